"""What a table may hold, and what reaches the rules."""

import numpy as np
import pytest

from fepost.commands.table.api import check_table, chosen_rules
from fepost.commands.table.reading import read_table
from fepost.commands.table.rule_inputs import rule_inputs
from readers.common.errors import InputError
from tests.support.tables import DECK, WEB, write_rows


def inputs(row):
    return rule_inputs(read_table(row, chosen_rules(())), slice(None))


@pytest.mark.parametrize(
    ("column", "value"),
    [
        ("a", 700), ("t", 0), ("t", -8), ("t", 900), ("t", ""), ("b", "inf"), ("sigma_x", "NaN"),
        ("tau", ""), ("model", "SP-C"), ("profile", "zed"), ("profile", ""), ("hw", ""), ("tf", 0),
        ("tw", 300), ("ends", "loose"), ("yield", 355e6), ("modulus", 206), ("psi_x", 1.5),
        ("pressure", "nan"), ("allowable", 80), ("radius", 5), ("tripping_span", 9000),
    ],
)  # fmt: skip
def test_an_impossible_row_is_named_by_line_and_column(tmp_path, column, value):
    path = write_rows(tmp_path / "panels.csv", DECK, DECK | {column: value})
    with pytest.raises(InputError, match=f"panels.csv, line 3, column '{column}'"):
        check_table(path)


@pytest.mark.parametrize(
    ("column", "typed"),
    [
        ("pressure", "presure"), ("pressure", "P"), ("pressure", "load [kPa]"), ("tau", "tua"),
        ("tau", "tau_xy"), ("sigma_y", "sigam_y"), ("sigma_y", "sy"), ("sigma_x", "sigmax"),
        ("psi_y", "psy_y"), ("modulus", "E"), ("yield_stiffener", "yield_stiffner"),
        ("t", "thickness"),
    ],
)  # fmt: skip
def test_a_misspelt_column_is_refused(column, typed):
    row = {name: value for name, value in DECK.items() if name != column} | {typed: 1}
    with pytest.raises(InputError, match=f"'{column}'"):
        check_table(row)


def test_usual_columns_of_users_are_not_taken_for_slips():
    words = ("id", "frame", "deck", "tank", "zone", "note", "comment", "remark", "load case",
             "drawing", "weight", "area", "x", "y", "z", "revision", "side", "case", "material",
             "grade", "location", "member", "panel", "element", "date", "by")  # fmt: skip
    for value in ("text", 7):
        assert check_table(WEB | dict.fromkeys(words, value)).verdict == "pass"


def test_words_in_any_case_and_defaults():
    plates, stiffeners, loads = inputs(DECK | {"model": "sp a", "profile": "T", "tau": -30})
    assert (plates.model, plates.modulus, plates.long_edges) == ("SP-A", 206_000, "supported")
    assert (stiffeners.profile, stiffeners.ends) == ("tee", "continuous")
    assert (stiffeners.span, stiffeners.yield_stress, stiffeners.side) == (2400, 315, 1)
    assert (loads.tau, loads.psi_x, loads.sigma_x_mean) == (30, 1, 60.5)


def test_the_second_edge_repeats_what_is_not_given():
    _, stiffeners, _ = inputs(DECK | {"hw_2": 300})
    assert stiffeners.hw.tolist() == [250, 300]
    assert stiffeners.bf.tolist() == [100, 100]
    plates, stiffeners, _ = inputs(DECK | {"profile_2": "rigid girder"})
    assert plates.rigid_girders.tolist() == [[False, True]]
    assert stiffeners.edge.tolist() == [0]


def test_the_plate_of_a_trough_is_told_by_its_width():
    trough = DECK | {"profile": "U", "b1": 300, "b2": 400, "t": 8}
    assert inputs(trough | {"b": [300, 400]})[1].inside_trough.tolist() == [True, False]
    with pytest.raises(InputError, match="neither b1 nor b2"):
        inputs(trough)


def test_what_is_assumed_is_said_in_its_row():
    rows = DECK | {"model": ["SP-A", "SP-A", "UP-B"], "pressure": [20, np.nan, 0]}
    assert check_table(rows).panels["assumed"].tolist() == [
        "",
        "pressure is not given, and taken as 0",
        "the model is unstiffened, so the stiffener given is not checked",
    ]


@pytest.mark.parametrize(
    ("row", "remark"),
    [
        (DECK | {"profile": "U", "b1": 300, "b2": 800}, "webs and flange of a U-type"),
        (DECK | {"yield": 125}, "taken as that of steel"),
        (DECK | {"yield": 125, "modulus": 70_000}, "written for steel"),
        (WEB | {"pressure": 500}, "does not use the pressure"),
        (DECK | {"psi_x": -6}, "tension exceeds yield"),
        (DECK | {"radius": 900, "axis_along_a": "no", "sigma_y": -400}, "tension exceeds yield"),
        (DECK | {"radius": 900}, "axis is taken along a"),
        (DECK | {"beside_opening": "yes"}, "stress across the girder"),
    ],
)
def test_what_a_result_does_not_cover_is_said(row, remark):
    [assumed] = check_table(row).panels["assumed"]
    assert remark in assumed
    assert "; " not in assumed


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (WEB | {"t": [8, 9], "a": [900, 1000, 1100]}, "differ in length"),
        (WEB | {"t": []}, "no rows"),
        (WEB | {"t": np.ones((2, 2))}, "shape"),
        (WEB | {"sigma_x": np.array([1.0, np.nan])}, "position 1, column 'sigma_x'"),
        (WEB | {"t": np.ma.masked_array([8.0, 9.0], [False, True])}, "position 1, column 't'"),
        ({name: WEB[name] for name in ("model", "a", "b", "t", "yield")}, "no load"),
        ([1, 2], "no panel table"),
    ],
)
def test_refusals_in_python(table, message):
    with pytest.raises(InputError, match=message):
        check_table(table)
