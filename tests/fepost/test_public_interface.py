"""What `import fepost` offers, also beside a user's own modules."""

import inspect
import subprocess
import sys
from typing import Any, get_args, get_type_hints

import pytest

import fepost
from tests.support.paths import EXAMPLES, cover
from tests.support.results import checked

PUBLIC = {name: getattr(fepost, name) for name in fepost.__all__}
FIRST_RELEASE = {
    *("InputError", "Result", "check", "check_table", "compare", "explain", "find_panels"),
    *("hull_girder", "load", "size", "write_report"),
}


def test_no_released_name_is_gone():
    assert PUBLIC.keys() >= FIRST_RELEASE


def within(hint):
    yield hint
    for part in get_args(hint):
        yield from within(part)


@pytest.mark.parametrize("name", [name for name in PUBLIC if inspect.isfunction(PUBLIC[name])])
def test_a_function_takes_and_returns_exported_types(name):
    hints = get_type_hints(PUBLIC[name])
    assert hints.keys() == {*inspect.signature(PUBLIC[name]).parameters, "return"}
    assert hints["return"] in PUBLIC.values()
    kinds = {kind for hint in hints.values() for kind in within(hint)}
    assert Any not in kinds
    assert {kind for kind in kinds if kind.__module__.startswith("fepost")} <= {*PUBLIC.values()}


def test_the_hull_summary_is_a_plain_dict_with_the_declared_keys():
    summary = fepost.hull_girder(EXAMPLES / "container_ship" / "section.csv", half=True)
    assert type(summary) is dict
    assert list(summary) == list(get_type_hints(fepost.HullSummary))


def test_the_report_files_unpack_as_a_pair(tmp_path):
    page, workbook = files = fepost.write_report(checked("untidy"), tmp_path)
    assert (files.page, files.workbook) == (page, workbook)
    assert (page.name, workbook.name) == ("report.html", "report.xlsx")


def python(folder, *arguments):
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


@pytest.mark.parametrize(
    ("own", "first"),
    [
        ("readers.py", ""),
        ("readers.py", "import readers"),
        ("readers/__init__.py", ""),
        ("panel_extraction.py", ""),
        ("reference_stress.py", ""),
    ],
)
def test_a_module_that_hides_one_of_ours_is_named(tmp_path, own, first):
    (tmp_path / own).parent.mkdir(exist_ok=True)
    (tmp_path / own).write_text("def read(): ...")
    (tmp_path / "script.py").write_text(f"{first}\nfrom fepost import check")
    script, command = python(tmp_path, "script.py"), python(tmp_path, "-m", "fepost", "demo")
    assert command.returncode == 2  # not 1, which would read as a verdict
    for done in (script, command):
        last = done.stderr.splitlines()[-1]
        assert str(tmp_path / own) in last
        assert "Rename it" in last


def test_a_folder_of_data_with_such_a_name_does_no_harm(tmp_path):
    (tmp_path / "readers").mkdir()
    script = (
        f"import fepost; print(len(fepost.find_panels({str(cover('untidy')[0])!r}).panels['a']))"
    )
    assert python(tmp_path, "-c", script).stdout.split() == ["82"]
