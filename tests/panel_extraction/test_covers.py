"""The example covers, whose panels are known from how they were built."""

import csv
from functools import cache

import numpy as np
import pytest

from readers.common.arrays import rows_of
from readers.reading import read
from tests.support.panels import Found, distinct
from tests.support.paths import COVERS, EXAMPLES, cover


@cache
def found(name):
    return Found(read(cover(name)[0], with_results=False).model)


@pytest.mark.parametrize("name", COVERS)
def test_panels_are_the_expected_ones(name):
    with (EXAMPLES / name / "expected.csv").open(newline="") as file:
        expected = [row for row in csv.DictReader(file) if row["load_case"] == "1"]
    panels, rectangles = found(name).panels, found(name).rectangles
    assert sorted(int(row["element"]) for row in expected) == panels.element.tolist()
    for row in expected:
        panel = rows_of(panels.element, np.array([int(row["element"])]))[0]
        first = np.searchsorted(rectangles.panel, panel)
        assert panels.elements[panel] == int(row["elements"])
        assert row["role"] in (panels.role[panel], panels.shape[panel])
        if row["a"]:
            assert (panels.shape[panel], rectangles.model[first]) == (row["shape"], row["model"])
            sizes = [getattr(rectangles, size)[first] for size in "abt"]
            assert sizes == pytest.approx([float(row[size]) for size in "abt"], rel=1e-4)


@pytest.mark.parametrize("name", COVERS)
def test_nothing_is_left_in_doubt(name):
    structure = found(name)
    assert "unassessed" not in {*structure.shells.role, *structure.beams.role}
    assert {*structure.panels.reason, *structure.stiffeners.reason} == {""}
    assert structure.kinds() == set()


@pytest.mark.parametrize(
    ("name", "profiles"),
    [
        ("beam_stiffened", {("tee", 150, 7, 80, 10)}),
        ("untidy", {("tee", 125, 7, 75, 9), ("flat", 300, 25, 0, 0)}),
        ("shell_stiffened", {("angle", 118, 7, 75, 7)}),
        ("u_stiffened", {("U", 232.4, 6, 170, 6)}),
        ("double_skin", {("flat", 120, 10, 0, 0)}),
    ],
)
def test_stiffeners_have_the_decks_dimensions(name, profiles):
    stiffeners = found(name).stiffeners
    assert distinct(stiffeners, "profile", "hw", "tw", "bf", "tf") == profiles
    assert distinct(stiffeners, "ends", "side") == {("continuous", 1)}
    assert stiffeners.span == pytest.approx(found(name).rectangles.a[stiffeners.rectangle])


def test_slotted_web_starts_half_a_stiffener_below_the_plating():
    structure = found("shell_stiffened")
    slotted = structure.panels.role[structure.rectangles.panel] == "slotted-web"
    assert structure.rectangles.b[slotted] == pytest.approx(700 - 125 / 2)
    area = np.bincount(structure.shares.rectangle, structure.shares.area)
    assert area[slotted] == pytest.approx(2400 * (700 - 125 / 2))
