"""Rows with an opening: strips and whole bays."""

import pytest

from fepost.commands.table.api import check_table
from readers.common.errors import InputError
from tests.support.tables import WEB

HOLE = {"opening_length": 600, "opening_depth": 400}
BAY = {"bay_length": 2400, "bay_depth": 800}
SHEARED = WEB | {"sigma_x": 0, "sigma_y": 0}
DEEP = SHEARED | {"a": 900, "b": 500, "beside_opening": "yes", "sigma_y": 300}


@pytest.mark.parametrize("bay", [{}, BAY])
def test_a_plate_as_large_as_its_bay_takes_case_17(bay):
    sigma_e = 0.90381 * 206_000 * (12.5 / 800) ** 2
    k = 3**0.5 * (5.34 + 4 / 9) * 0.75 * 0.5
    tau_c = 0.84 * (k * sigma_e / 315) ** 0.5 * 315 / 3**0.5
    assert check_table(SHEARED | HOLE | bay).panels["eta"] == pytest.approx(30 / tau_c, rel=1e-4)
    compressed = check_table(WEB | HOLE | bay)
    assert compressed.exit_status == 3
    assert "check the strips" in compressed.panels["reason"][0]


def test_a_smaller_plate_is_a_strip_that_carries_the_shear_of_the_bay():
    found = check_table(SHEARED | HOLE | BAY | {"b": 200}).panels["eta"]
    assert found == pytest.approx(60 / (315 / 3**0.5))


def test_a_deep_strip_keeps_its_stress():
    assert check_table(DEEP | {"axis_along_a": "no"}).verdict == "fail"


@pytest.mark.parametrize(
    ("row", "column"),
    [
        (WEB | {"opening_length": 600}, "opening_depth"),
        (WEB | BAY, "opening_length"),
        (WEB | HOLE | {"bay_length": 2400}, "bay_depth"),
        (WEB | HOLE | {"beside_opening": "yes"}, "bay_length"),
        (WEB | HOLE | {"opening_depth": 800}, "opening_depth"),
        (WEB | HOLE | BAY | {"b": 500}, "opening_depth"),
        (WEB | HOLE | BAY | {"beside_opening": "yes"}, "opening_depth"),
        (DEEP, "axis_along_a"),
        (DEEP | {"sigma_y": 0, "short_edges": "one-free"}, "axis_along_a"),
    ],
)
def test_an_opening_that_is_not_clear_is_refused(row, column):
    with pytest.raises(InputError, match=f"column '{column}'"):
        check_table(row)
