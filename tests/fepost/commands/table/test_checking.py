"""Results, verdicts and exit statuses."""

import runpy

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fepost.assessment import rule_inputs
from fepost.commands.table.api import check_table
from fepost.rules import RULE_NAMES, load_rule
from fepost.rules.s11a.rule import COMPARTMENT
from tests.support.paths import shared
from tests.support.tables import DECK, EXAMPLE, WEB, read_rows, write_rows

STOCKY = WEB | {"t": 60, "sigma_x": 157.5, "sigma_y": 0, "tau": 0}  # yields: η = 157.5 / 315


def test_worked_panels_go_through_as_they_are(cli, tmp_path):
    source = shared("rules/worked_panels.csv")
    assert cli("table", source, "-o", tmp_path / "out.csv").status == 1
    for typed, row in zip(read_rows(source), read_rows(tmp_path / "out.csv"), strict=True):
        assert typed.items() <= row.items()
        for name in ("eta_plate", "eta_overall", "eta_stiffener"):
            found, expected = (float(row[key] or "nan") for key in (name, f"expected_{name}"))
            assert found == pytest.approx(expected, rel=2e-3, nan_ok=True), row["name"]


@pytest.mark.parametrize(
    ("row", "options", "status", "exit_status"),
    [
        (STOCKY, (), "pass", 0),
        (STOCKY, ("--allowable", 0.49), "fail", 1),
        (STOCKY | {"allowable": 0.51}, ("--allowable", 0.49), "pass", 0),
        (STOCKY | {"radius": 5000}, ("--rule", "dnv-rp-c201"), "not assessed", 3),
    ],
)
def test_status_and_exit_status(cli, tmp_path, row, options, status, exit_status):
    table, out = write_rows(tmp_path / "in.csv", row), tmp_path / "out.csv"
    assert cli("table", table, "-o", out, *options).status == exit_status
    [found] = read_rows(out)
    assert found["status"] == status
    assert (found["eta"], bool(found["reason"])) == (
        ("", True) if exit_status == 3 else ("0.5", False)
    )


def test_slenderness_fails_the_table_but_not_its_row():
    light = {"sigma_x": 5, "sigma_y": 0, "tau": 0, "pressure": 0}
    result = check_table(DECK | light | {"hw": 600, "tw": 6, "bf": 200, "tf": 16})
    assert result.panels["status"] == ["pass"]
    assert result.panels["violation"][0] in " ".join(str(result).split())
    assert (result.verdict, result.exit_status) == ("fail", 1)


@pytest.mark.parametrize("row", [WEB, DECK])
def test_a_stress_given_by_its_tensile_end_passes_only_if_its_other_end_does(row):
    found = check_table(
        row | {"t": 7, "sigma_x": 0, "sigma_y": [-10, -180, 180], "psi_y": -1}
    ).panels
    assert found["status"].tolist() == ["pass", "not assessed", "fail"]
    assert "compressed end" in found["reason"][1]


def test_rules_stand_side_by_side_and_the_worst_leads():
    together = check_table(EXAMPLE, rule=RULE_NAMES).panels
    rank = {"pass": 0, "not assessed": 1, "fail": 2}.get
    for name in RULE_NAMES:
        alone, suffix = check_table(EXAMPLE, rule=name).panels, name.replace("-", "_")
        np.testing.assert_array_equal(together[f"eta_{suffix}"], alone["eta"])
        assert together[f"status_{suffix}"].tolist() == alone["status"].tolist()
        assert all(
            rank(a) >= rank(b) for a, b in zip(together["status"], alone["status"], strict=True)
        )
        leads = together["rule"] == name
        for column in ("eta", "eta_plate", "mode", "allowable_used"):
            np.testing.assert_array_equal(together[column][leads], alone[column][leads])
        assert {column.name for column in load_rule(name).outputs} <= together.keys()


def test_a_rule_s_own_column_reaches_it():
    found = check_table(STOCKY | {"material_factor": [1.0, np.nan, 1.3]}, rule="dnv-rp-c201")
    assert found.panels["eta"] == pytest.approx(0.5 * np.array([1.0, 1.15, 1.3]))


def test_a_load_that_only_another_rule_reads_is_never_dropped():
    rows = DECK | {
        "basis": "prescriptive",
        "lower_pressure": [None, 90],
        "upper_pressure": [None, 50],
    }
    for rules in ("dnv-rp-c201", "dnv-rp-c201,s35"):
        found = check_table(rows, rule=rules).panels
        assert found["status"].tolist() == ["pass", "not assessed"]
        assert "lower_pressure" in found["reason"][1]


def test_as_built_thickness_is_not_taken_as_net_by_another_rule():
    found = check_table(STOCKY | {"compartment": COMPARTMENT.choices[0]}, rule="s35,s11a").panels
    assert (found["status_s35"], found["status_s11a"]) == ("not assessed", "pass")


def test_a_data_frame_gives_the_result_of_its_file_and_is_not_modified():
    frame = pd.read_csv(EXAMPLE).set_axis(list("fedcba"))
    before = frame.copy()
    expected = check_table(EXAMPLE).panels
    for table in (frame, frame.convert_dtypes()):
        found = pd.DataFrame(check_table(table).panels)
        assert list(found) == list(expected)
        for name in ("eta", "t", "drawing"):
            assert found[name].tolist() == expected[name].tolist()
    pd.testing.assert_frame_equal(frame, before)


@given(order=st.permutations(range(6)), at_once=st.integers(1, 6))
def test_a_row_s_result_does_not_depend_on_the_others(order, at_once):
    frame = pd.read_csv(EXAMPLE)
    expected = check_table(frame).panels["eta"][order]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rule_inputs, "BLOCK", at_once)
        assert check_table(frame.iloc[order]).panels["eta"] == pytest.approx(expected, rel=1e-6)


def test_the_example_script(capsys):
    runpy.run_path(str(EXAMPLE.with_name("thickness_study.py")))
    printed = capsys.readouterr().out
    assert "Verdict: PASS" in printed
    assert "PASS: η = " in printed


def test_only_a_rule_for_plating_does_without_the_profile(cli, tmp_path):
    row = {"model": "SP-A", "a": 2400, "b": 800, "t": 20, "yield": 315, "sigma_x": 200}
    write_rows(tmp_path / "in.csv", row | {"pressure": 300})
    arguments = ("table", tmp_path / "in.csv", "-o", tmp_path / "out.csv", "--rule", "classnk")
    assert cli(*arguments).status == 0
    (found,) = read_rows(tmp_path / "out.csv")
    assert float(found["pressure_two_hinge"]) == pytest.approx(527, abs=0.5)  # as in the paper
    assert "526.89" in cli("explain", tmp_path / "out.csv").out
    assert cli("explain", tmp_path / "in.csv").status == 2
    assert cli(*arguments, "--rule", "s35").status == 2
