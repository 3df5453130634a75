"""`fepost check`, `panels` and `demo`, and their Python forms, from the outside."""

import hashlib
import json
import os
import pickle
import re
import shutil
import subprocess
import sys
from dataclasses import replace

import meshio
import numpy as np
import pytest

import fepost
from fepost.inputs import reading as inputs
from tests.support.paths import cover
from tests.support.results import checked, contents, in_case, numbers, rows, with_job

DECK, OP2 = cover("beam_stiffened")


def test_the_files_agree_with_each_other(cli, tmp_path):
    outcome = cli("check", DECK, OP2, "--yield", 355, "--all-cases", "-o", tmp_path)
    panels, cases = rows(tmp_path / "panels.csv"), rows(tmp_path / "cases.csv")
    elements = rows(tmp_path / "elements.csv")
    summary = json.loads((tmp_path / "summary.json").read_text())
    eta = numbers(panels, "eta")

    assert eta == pytest.approx(numbers(cases, "eta").reshape(3, -1).max(axis=0), rel=1e-5)
    assert [row["status"] == "fail" for row in panels] == list(eta > 0.8)
    assert len(elements) == 3712
    assert all(row["panel"] or row["role"] == "flange" for row in elements)
    assert summary["worst"]["eta"] == pytest.approx(eta.max(), rel=1e-5)
    assert summary["exit_status"] == outcome.status
    assert [entry["sha256"] for entry in summary["inputs"]] == [
        hashlib.sha256(path.read_bytes()).hexdigest() for path in (DECK, OP2)
    ]
    for text in ("mm,N", "allowable 0.8", f"{eta.max():.3f}", "Verdict"):
        assert text in outcome.out

    fields = meshio.read(tmp_path / "results.vtu").cell_data
    painted = dict(zip(*(np.concatenate(fields[n]) for n in ("element_id", "eta")), strict=True))
    expected = [eta[int(row["panel"]) - 1] if row["panel"] else np.nan for row in elements]
    found = [painted[int(row["element"])] for row in elements]
    assert found == pytest.approx(expected, rel=1e-5, nan_ok=True)


@pytest.mark.parametrize(("factor", "status"), [(1.001, 0), (0.999, 1)])
def test_the_exit_status_turns_at_the_allowable(cli, tmp_path, factor, status):
    allowable = checked().panels["eta"].max() * factor
    assert cli("demo", "--allowable", allowable, "-o", tmp_path).status == status


def test_python_gives_the_table_and_a_grid(tmp_path):
    result = fepost.check(DECK, OP2, yield_stress=355, out=tmp_path)
    grid = result.to_pyvista()
    assert grid.active_scalars_name == "eta"
    assert np.nanmax(grid["eta"]) == pytest.approx(result.panels["eta"].max())
    assert np.nanmax(result.to_pyvista(3)["eta"]) == pytest.approx(in_case(result, 3)["eta"].max())
    np.testing.assert_equal(fepost.load(tmp_path).panels, result.panels)


def test_python_takes_numpy_scalars_and_plain_text(tmp_path):
    given = {"yield_stress": np.int64(355), "allowable": np.float32(0.8), "rule": None}
    result = fepost.check(str(DECK), str(OP2), out=str(tmp_path), **given)
    np.testing.assert_equal(result.panels, checked().panels)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"stress_sign": "compression"}, "Choose from tension-positive"),
        ({"stress_axes": "local"}, "Choose from global"),
        ({"yield_stress": [235, 355]}, "no number"),
        ({"allowable": True}, "no number"),
        ({"units": 1000}, "not understood"),
        ({"job": {"yield": 355}}, "no path"),
    ],
)
def test_python_refuses_an_argument_of_the_wrong_kind(arguments, message):
    with pytest.raises(fepost.InputError, match=message):
        fepost.check(DECK, OP2, **{"yield_stress": 355, **arguments})


def test_python_takes_a_panel_number_from_the_table_of_elements():
    panel = checked().elements["panel"][0]
    assert isinstance(panel, float)
    sheets = (fepost.explain(checked(), panel=number) for number in (panel, int(panel)))
    assert len(set(map(str, sheets))) == 1
    with pytest.raises(fepost.InputError, match="no whole number"):
        fepost.explain(checked(), panel=np.nan)


def test_a_result_can_pass_between_processes():
    result = pickle.loads(pickle.dumps(fepost.check(*cover("untidy"), yield_stress=355)))
    np.testing.assert_equal(result.cases, checked("untidy").cases)


def test_every_public_name_loads():
    assert all(callable(getattr(fepost, name)) for name in fepost.__all__)


def test_panels_need_no_results_and_show_no_utilisation(cli, tmp_path):
    assert cli("panels", DECK, "-o", tmp_path).status == 0
    panels = rows(tmp_path / "panels.csv")
    assert list(numbers(panels, "element")) == list(checked().panels["element"])
    assert not {"eta", "status"} & {*panels[0], *meshio.read(tmp_path / "results.vtu").cell_data}


def test_a_stiffener_without_a_profile_is_named_before_solving_and_never_passes(tmp_path):
    text, count = re.subn(r"PBARL.*\n\+.*", "PBAR,101,1,1850.,5.e6,5.e6", DECK.read_text())
    assert count == 1
    (tmp_path / "bars.bdf").write_text(text)
    assert "80 panels" in str(fepost.find_panels(tmp_path / "bars.bdf"))

    result = fepost.check(tmp_path / "bars.bdf", OP2, yield_stress=355, allowable=2)
    plating = {
        name: column[result.panels["role"] == "plating"] for name, column in result.panels.items()
    }
    assert result.verdict == "not assessed"
    assert set(plating["status"]) == {"not assessed"}
    assert (plating["eta_plate"] > 0).all()
    assert np.isnan([plating["eta_stiffener"], plating["eta"]]).all()


def with_changed_cases(monkeypatch, change, yield_stress=355):
    read = inputs.read
    monkeypatch.setattr(inputs, "read", lambda *given, **named: change(read(*given, **named)))
    return fepost.check(DECK, OP2, yield_stress=yield_stress, allowable=2)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("lost", [np.nan, np.inf])
def test_a_missing_stress_leaves_its_panel_unassessed_in_that_case(monkeypatch, lost):
    def lose_one(solved):
        first, second, third = solved.load_cases
        stress = second.stress().copy()
        stress[solved.model.shells.ids == checked().panels["element"][0]] = lost
        return replace(solved, load_cases=(first, replace(second, stress=lambda: stress), third))

    result = with_changed_cases(monkeypatch, lose_one)
    assert [in_case(result, case)["status"][0] for case in (1, 2)] == ["pass", "not assessed"]
    assert list(result.panels["status"]) == ["not assessed"] + 119 * ["pass"]
    assert np.isnan(result.panels["eta"][0])
    assert "no stress" in result.panels["reason"][0]
    assert result.summary["exit_status"] == 3


def test_a_beams_impossible_yield_stress_passes_no_stiffener(monkeypatch):
    def rigid_material(solved):
        shells, beams = solved.model.shells, solved.model.beams
        model = replace(
            solved.model,
            shells=replace(shells, yield_stress=np.full(len(shells), 355.0)),
            beams=replace(beams, yield_stress=np.full(len(beams), 1e20)),
        )
        return replace(solved, model=model)

    result = with_changed_cases(monkeypatch, rigid_material, yield_stress=None)
    assert set(result.panels["status"][result.panels["role"] == "plating"]) == {"not assessed"}
    assert "1e+20" in result.summary["warnings"][0]


def test_a_skipped_load_case_stands_beside_the_verdict(tmp_path):
    result = with_job(tmp_path, "[[load_case]]\nid = [1, 2]\nskip = 'unit loads'")
    assert "skips load case 1, 2: unit loads" in str(result)


def test_a_load_case_without_any_stress_is_pointed_out(tmp_path):
    result = with_job(tmp_path, "[[combination]]\nid = 7\nfactors = { 1 = 0 }")
    assert "No shell has a membrane stress in load case 7" in result.summary["warnings"][0]


def test_a_load_case_without_results_keeps_the_run_from_passing(monkeypatch):
    result = with_changed_cases(
        monkeypatch, lambda s: replace(s, load_cases=s.load_cases[:2], unsolved=s.load_cases[2:])
    )
    assert result.verdict == "not assessed"
    assert "no stresses for 3" in str(result)


def test_several_rules_stand_side_by_side_and_the_worst_decides():
    both = fepost.check(DECK, OP2, yield_stress=355, rule="s35,s11a").panels
    alone = fepost.check(DECK, OP2, yield_stress=355, rule="s11a").panels
    np.testing.assert_equal(both["eta_s35"], checked().panels["eta"])
    np.testing.assert_equal(both["eta_s11a"], alone["eta"])
    failing = (both["status_s35"] == "fail") | (both["status_s11a"] == "fail")
    assert list(both["status"] == "fail") == list(failing)


def test_the_panels_listed_as_not_assessed_are_those_counted_so():
    summary = fepost.check(DECK, OP2, yield_stress=355, rule="s11a").summary
    listed = {"panels": 0, "failing panels": 0}
    for gap in summary["not_assessed"]:
        listed[gap["what"]] += gap["count"]
    assert listed["panels"] == summary["counts"]["not_assessed"]
    assert 0 < listed["failing panels"] <= summary["counts"]["fail"]


def test_the_required_thickness_covers_every_load_case():
    result = fepost.check(DECK, OP2, yield_stress=355, rule="classnk")
    largest = result.cases["t_required"].reshape(3, -1).max(axis=0)
    assert result.panels["t_required"] == pytest.approx(largest)


def test_a_console_without_symbols_gets_them_spelt_out(tmp_path):
    command = [sys.executable, "-m", "fepost", "demo", "-o", tmp_path / "dæk"]
    environment = {**os.environ, "PYTHONIOENCODING": "cp866"}
    done = subprocess.run(command, capture_output=True, env=environment, check=False)
    assert (done.returncode, b"Traceback" in done.stderr) == (1, False)
    assert b"N/mm^2" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([DECK, OP2], "no yield stress"),
        ([DECK, OP2, "--yield", 355e6], "N/mm²"),
        ([DECK, OP2, "--yield", "nan"], "N/mm²"),
        ([DECK, OP2, "--yield", 355, "--allowable", 80], "fraction"),
        ([DECK, OP2, "--yield", 355, "--units", "m,N"], "m,N"),
        ([DECK, OP2, "--yield", 355, "--rule", "csr"], "no rule"),
        ([DECK, "--yield", 355], "result file"),
        ([OP2, DECK, "--yield", 355], "model"),
        ([DECK, cover("double_skin")[1], "--yield", 355], "double_skin.op2"),
        ([DECK, 300 * "x", "--yield", 355], "xxx"),
        ([DECK, "absent.op2", "--yield", 355], "absent.op2"),
    ],
)
def test_a_refusal_names_the_cause_and_keeps_the_output(cli, tmp_path, arguments, message):
    (tmp_path / "panels.csv").write_text("earlier")
    outcome = cli("check", *arguments, "-o", tmp_path)
    assert outcome.status == 2
    assert message in outcome.err
    assert contents(tmp_path) == {"panels.csv": b"earlier"}


def test_an_input_is_never_replaced(cli, tmp_path):
    model = shutil.copy(DECK, tmp_path / "results.vtu")
    assert cli("check", model, OP2, "--yield", 355, "-o", tmp_path).status == 2
    assert contents(tmp_path) == {"results.vtu": DECK.read_bytes()}
