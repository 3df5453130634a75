"""The proposed thickness passes and every thinner one fails, by paths that sizing does not use."""

from dataclasses import replace

import numpy as np
import pytest

import fepost
from fepost.commands.size import floors, search, trial
from fepost.commands.size.api import size
from fepost.rules import load_rule
from tests.support.decks import checked_deck
from tests.support.paths import COVERS
from tests.support.results import checked, with_job

CASES = [(150, 0, 10), (20, 45, 0), (0, 0, 90)]
LOADS = ("sigma_x", "sigma_x_mean", "sigma_y", "tau")
MODES = ("plate", "overall", "stiffener-induced", "plate-induced")
WEATHER = '[[load_case]]\nid = 1\ntype = "weather"\n'


def times(cases, factor):
    return [tuple(factor * stress for stress in case) for case in cases]


@pytest.mark.parametrize(
    ("t", "keep", "rule"),
    [
        (7, "forces", "s35"),
        (16, "forces", "s35"),
        (7, "stresses", "s35"),
        (7, "worse", "s35"),
        (16, "worse", "s35"),
        (8, "forces", "s35,abs"),
    ],
)
def test_a_model_rebuilt_with_the_proposal_passes_and_a_step_thinner_fails(tmp_path, t, keep, rule):
    cases = times(CASES, 8 / t)
    common = {"pressure": 20, "rule": rule, "bar": (200.0, 15.0)}
    found = size(checked_deck(tmp_path / "now", cases, t=t, **common), keep=keep).panels
    required = found["t_required"][1]
    assert found["action"][1] == ("thicken" if t < 10 else "thin")
    for new, status, column in (
        (required, "pass", "eta_sized"),
        (required - 0.5, "fail", "eta_thinner"),
    ):
        scaled = times(cases, {"forces": t / new, "stresses": 1, "worse": max(t / new, 1)}[keep])
        rebuilt = checked_deck(tmp_path / status, scaled, t=new, **common).panels
        assert rebuilt["status"][1] == status
        assert rebuilt["eta"][1] == pytest.approx(found[column][1], rel=1e-5)


def test_a_cover_against_a_typed_table_of_every_thickness_and_load_case():
    result = checked()
    found, panels, cases = size(result).panels, result.panels, result.cases
    grid = np.arange(1, 31) / 2
    row = np.repeat(np.arange(len(cases["panel"])), len(grid))
    t, panel = np.tile(grid, len(cases["panel"])), cases["panel"][row] - 1
    table = {name: cases[name][row] for name in ("model", "a", "b", "psi_y", "pressure")}
    table |= {name: cases[name][row] * cases["t"][row] / t for name in LOADS}
    table |= {name: panels[name][panel] for name in ("profile", "hw", "tw", "bf", "tf")}
    status = fepost.check_table({**table, "t": t, "yield": 355}).panels["status"]
    passing = (status == "pass").reshape(3, -1, len(grid)).all(axis=0)
    # The table has a stiffener on both edges, which the panels beside a girder lack.
    typed = fepost.check_table(
        {**table, "t": cases["t"][row], "yield": 355, **{n: cases[n][row] for n in LOADS}}
    )
    alike = np.isclose(typed.panels["eta_plate"], cases["eta_plate"][row], rtol=1e-4)
    rows = alike.reshape(3, -1, len(grid)).all(axis=(0, 2)) & np.isin(found["governs"], MODES)
    assert rows.sum() > 60
    assert found["t_required"][rows].tolist() == grid[passing.argmax(axis=1)][rows].tolist()


@pytest.mark.parametrize("name", COVERS)
def test_fepost_table_confirms_each_proposal(name, tmp_path):
    found = size(checked(name), out=tmp_path).panels
    confirmed = fepost.check_table(tmp_path / "sizing_check.csv").panels
    with_profile = found["eta_with_profile"][found["profile_required"] != ""]
    assert confirmed["eta"] == pytest.approx(np.append(found["eta_sized"], with_profile), rel=1e-4)
    assert (found["eta_sized"] <= 0.8).all()
    assert (found["eta_thinner"][np.isin(found["governs"], MODES)] > 0.8).all()
    assert (found["governs"] != "").all()


def test_a_thin_pass_below_a_range_that_fails_is_found(tmp_path, monkeypatch):
    """Bisection would miss it. Small batches make the search go round many times."""
    result = checked_deck(tmp_path / "now", [(5, 0, 0)], t=12)

    def prepare(plates, stiffeners):
        check = load_rule("s35").prepare(plates, stiffeners)
        eta = np.where((plates.t == 4.5) | (plates.t > 14), 0.5, 2.0)
        return lambda loads: replace(check(loads), eta=eta)

    monkeypatch.setattr(trial, "load_rule", lambda name: replace(load_rule(name), prepare=prepare))
    monkeypatch.setattr(search, "_DESIGNS_AT_ONCE", 12)
    assert size(result).panels["t_required"].tolist() == [4.5] * 4


def test_the_load_case_that_governs_when_thinner_need_not_govern_now(tmp_path):
    result = checked_deck(tmp_path / "now", [(-100, 0, 0), (0, 25, 0)], t=20)
    found = size(result).panels
    assert (result.panels["load_case"][1], found["load_case"][1]) == (1, 2)


def test_each_load_case_keeps_its_own_allowable(tmp_path):
    job = "[[load_case]]\nid = 2\nallowable = 0.4\n"
    found = size(checked_deck(tmp_path / "now", [(90, 0, 0), (60, 0, 0)], job=job)).panels
    assert set(found["load_case"]) == {2}
    assert (found["eta_sized"] <= 0.4).all()
    assert (found["eta_thinner"] > 0.4).all()


def test_thinning_stops_where_the_worst_shell_would_yield(tmp_path):
    def peaked(y):
        return -250 if y % 600 < 75 else -20

    found = size(checked_deck(tmp_path / "now", [(peaked, 0, 0)], t=20, cells=(2, 8))).panels
    assert found["t_required"].tolist() == [14.5] * 4  # 20 x 250/355 = 14.08
    assert set(found["governs"]) == {"yield"}
    assert found["yield_utilisation"] == pytest.approx(20 * 250 / 14.5 / 355)


def test_with_load_types_yield_also_thickens(tmp_path):
    def peaked(y):
        return -320 if y % 600 < 75 else -20

    result = checked_deck(tmp_path / "now", [(peaked, 0, 0)], cells=(2, 8), job=WEATHER)
    assert size(result).panels["t_required"].tolist() == [11.5] * 4  # 10 x 320/(0.8 x 355) = 11.27
    kept = size(result, keep="stresses")
    assert kept.panels["t_required"].tolist() == [10] * 4
    assert kept.summary["exit_status"] == 1
    assert "yield of 8 elements" in str(kept)


def test_thinning_stops_where_the_pressure_would_yield_the_plate(tmp_path):
    result = checked_deck(tmp_path / "now", [(1, 0, 0)], t=15, pressure=200, bar=(300.0, 25.0))
    found = size(result).panels
    assert found["t_required"].tolist() == [10.5] * 4  # 600 √(0.2/710) = 10.07
    assert set(found["governs"]) == {"pressure"}


def test_minimum_thicknesses_are_applied_or_named(tmp_path):
    free = checked_deck(tmp_path / "free", [(5, 0, 0)])
    sized = size(free)
    assert (sized.panels["t_required"] < 6).all()
    assert all("UR S21" in remark for remark in sized.panels["remark"])
    assert "4 panels would be thinner than UR S21" in str(sized)
    given = size(free, min_thickness=11.2).panels
    assert (set(given["t_required"]), set(given["governs"])) == ({11.5}, {"given minimum"})
    typed = size(checked_deck(tmp_path / "typed", [(5, 0, 0)], job=WEATHER)).panels
    assert (set(typed["t_required"]), set(typed["governs"])) == ({6}, {"S21 minimum"})


def test_s21_minimum():
    s, pressure = np.array([600.0, 600, 800, 1000]), np.array([34.34, 137.36, 0, 0])
    found = floors.s21_minimum(s, pressure, 315.0, np.array([True, True, True, False]))
    assert found == pytest.approx([6, 2 * 4.82, 8, 6.5], abs=0.01)


def test_the_walls_of_a_trough_are_not_thinned():
    found = size(checked("u_stiffened")).panels
    walls = np.isin(found["role"], ("u-web", "u-face"))
    assert walls.any()
    assert (found["t_required"][walls] >= found["t"][walls]).all()
    assert not found["profile_required"].any()


def test_a_plate_between_two_steps_that_passes_adds_no_steel(tmp_path):
    found = size(checked_deck(tmp_path / "now", [(-283, 0, 0)], t=10.2)).panels
    assert (set(found["t_required"]), set(found["action"])) == ({10.5}, {"keep"})
    assert set(found["mass_change"]) == {0}


def test_a_panel_that_is_not_assessed_gets_no_size(tmp_path):
    gap = [(50, 0, 0), (lambda y: np.nan if y < 600 else 50, 0, 0)]
    sized = size(checked_deck(tmp_path / "now", gap))
    found = sized.panels
    assert np.isnan(found["t_required"]).tolist() == [True, False, False, False]
    assert (found["action"][0], found["governs"][0]) == ("not sized", "")
    assert "no stress" in found["reason"][0]
    assert sized.summary["exit_status"] == 3


def test_a_failing_panel_that_lacks_a_load_case_gets_no_size(tmp_path):
    gap = [(300, 0, 0), (lambda y: np.nan if y < 600 else 50, 0, 0)]
    sized = size(checked_deck(tmp_path / "now", gap))
    found = sized.panels
    assert sized.summary["exit_status"] == 1
    assert (found["status_now"][0], found["action"][0]) == ("fail", "not sized")
    assert np.isnan(found["t_required"][0])
    assert "no stress" in found["reason"][0]


def test_excluded_shells_have_no_row_and_no_field(tmp_path):
    job = '[[exclude]]\nbox = [[0, 0, -9], [3200, 600, 9]]\nonly = "shells"\nreason = "test"'
    result = with_job(tmp_path, job)
    mesh, checked_mesh = size(result).to_pyvista(), result.to_pyvista()
    assert np.isnan(mesh["t_required"]).tolist() == np.isnan(checked_mesh["eta"]).tolist()
