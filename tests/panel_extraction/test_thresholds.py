"""The numbers of the recognition stand in one place, each with its unit and its source."""

import ast
import re

import pytest

from panel_extraction import extract
from readers.reading import read
from tests.support.paths import ROOT, cover

PACKAGE = ROOT / "panel_extraction"
THRESHOLDS = PACKAGE / "thresholds.py"
UNIT = r"(mm|mm²|N/mm²|t|t⁴|degrees|radians|cosine|share|ratio|count)"
ENTRY = re.compile(rf"(\w+) = .+  # {UNIT}( and {UNIT})?, (ours|Sec \d[^:]*): \w.*")
OTHERS = [path for path in PACKAGE.rglob("*.py") if path != THRESHOLDS]


def test_each_has_a_unit_a_source_and_a_use():
    lines = re.findall(r"(?m)^[A-Z_]+ = .*", THRESHOLDS.read_text("utf-8"))
    assert [line for line in lines if not ENTRY.fullmatch(line)] == []
    source = "".join(path.read_text("utf-8") for path in OTHERS)
    assert {line.split()[0] for line in lines} == set(re.findall(r"\blimits\.([A-Z_]+)", source))


def is_threshold(value):
    """Not so: counts of corners and sides, the factors of formulas, and guards of rounding."""
    if isinstance(value, float):
        return value not in (0, 1) and value > 1e-6
    return type(value) is int and value > 6 and value not in (9, 12, 60, 90, 91)


def test_no_other_file_holds_one():
    found = [
        f"{path.name}:{node.lineno}: {node.value}"
        for path in OTHERS
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Constant) and is_threshold(node.value)
    ]
    assert found == []


def test_the_tables_are_read_only_in_these_tests():
    structure = extract(read(cover("untidy")[0]).model)
    with pytest.raises(ValueError, match="read-only"):
        structure.rectangles.a[0] = 1
