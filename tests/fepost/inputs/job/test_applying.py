"""Each entry has the effect that it promises. The cover has 7 mm plating as property 1."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fepost import InputError
from fepost.inputs.job.selecting import in_ranges
from tests.support.results import checked, in_case, with_job


def plating():
    return checked().panels["role"] == "plating"


@given(st.lists(st.integers(0, 60), min_size=1), st.data())
def test_ranges_select_what_a_comparison_selects(ids, data):
    starts = data.draw(st.lists(st.sampled_from(ids), min_size=1))
    ranges = [(start, start + data.draw(st.integers(0, 20))) for start in starts]
    expected = [any(low <= number <= high for low, high in ranges) for number in ids]
    assert list(in_ranges(np.array(ids), ranges, "", "")) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[material]]\nproperty = [1, 7]\nyield = 235", "no property 7. The model has 1, 2, 3"),
        ("[[material]]\nset = 'deck'\nyield = 235", "no set 'deck'"),
        ("[[material]]\nbox = [[1, 1, 1], [9, 9, 9]]\nyield = 235", "corners in mm"),
        ("[[material]]\nproperty = 1\nonly = 'beams'\nyield = 235", "selects no element"),
        ("[[panel]]\nproperty = 101\nmodel = 'UP-B'", "selects no shell"),
        ("[[panel]]\nall = true\noptions = { colour = 1 }", "unknown key colour"),
        ("[[panel]]\nproperty = 3\noptions = { safety_factor = 1.1 }", "has no effect"),
        ("[[corrosion]]\nall = true\ndeduction = 7", "leaves nothing"),
        ("[[load_case]]\nid = 4\ntype = 'static'", "no load case 4"),
        ("[[load_case]]\nid = '1-3'\nskip = 'why'", "every load case is skipped"),
        ("[[combination]]\nid = 3\nfactors = { 1 = 1 }", "load case 3 already"),
        ("[[combination]]\nid = 9\nfactors = { 8 = 1 }", "no stresses for load case 8"),
        ("[[pressure]]\nall = true\nload_case = 1\nvalue = 9\ndirection = [0, 0, 1]", "side"),
    ],
)
def test_an_entry_without_a_match_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=rf"job\.toml, line 2.*{re.escape(message)}"):
        with_job(tmp_path, text)


def test_yield_stress_by_selection(tmp_path):
    panels = with_job(tmp_path, "[[material]]\nproperty = 1\nyield = 235").panels
    assert list(panels["yield"]) == list(np.where(plating(), 235, 355))


def test_a_box_takes_mm_in_a_model_in_metres(tmp_path):
    before = checked("untidy").panels
    row = np.flatnonzero((before["role"] == "plating") & (before["shape"] == "regular"))[0]
    centre = np.array([before[axis][row] for axis in "xyz"])
    box = [(centre - 300).tolist(), (centre + 300).tolist()]
    panels = with_job(tmp_path, f"[[material]]\nbox = {box}\nyield = 235", "untidy").panels
    assert panels["yield"][row] == 235
    assert (panels["yield"] == 235).sum() <= 3


def test_corrosion_thins_the_steel_and_keeps_its_forces(tmp_path):
    result = with_job(tmp_path, "[[corrosion]]\nall = true\ndeduction = 1.5")
    net, gross = in_case(result, 1), in_case(checked(), 1)
    assert net["t"] == pytest.approx(gross["t"] - 1.5)
    for name in ("sigma_x", "sigma_y", "tau"):
        assert net[name] * net["t"] == pytest.approx(gross[name] * gross["t"], abs=0.01)
    for name in ("tw", "tf"):
        found, before = (run.panels[name][plating()] for run in (result, checked()))
        assert found == pytest.approx(before - 1.5)
    assert "Corrosion of up to 1.5 mm" in str(result)


def test_a_combination_is_the_sum_of_its_parts(tmp_path):
    result = with_job(
        tmp_path,
        "[[combination]]\nid = 10\nfactors = { 1 = 0.5, 3 = -2 }\n"
        "[[combination]]\nid = 11\nfactors = { 2 = 1.5 }\n"
        "[[load_case]]\nid = '1-3'\nskip = 'parts only'",
    )
    assert set(result.cases["load_case"]) == {10, 11}
    one, two, three = (in_case(checked(), case) for case in (1, 2, 3))
    for name in ("sigma_x_mean", "pressure"):
        expected = (0.5 * one[name] - 2 * three[name])[plating()]
        assert in_case(result, 10)[name][plating()] == pytest.approx(expected, abs=1e-3)
    assert in_case(result, 11)["eta_plate"] == pytest.approx(1.5 * two["eta_plate"], rel=1e-4)


@pytest.mark.parametrize(("z", "signed"), [(-1, 20), (1, -20)])
def test_a_pressure_replaces_the_models_on_the_side_given(tmp_path, z, signed):
    text = f"[[pressure]]\nproperty = 1\nload_case = 2\nvalue = 20\ndirection = [0, 0, {z}]"
    result = with_job(tmp_path, text)
    assert in_case(result, 2)["pressure"] == pytest.approx(signed * plating())
    assert list(in_case(result, 1)["pressure"]) == list(in_case(checked(), 1)["pressure"])


def test_allowables_follow_the_case_then_its_type_then_the_run(tmp_path):
    text = (
        "allowable = 0.5\n[[load_case]]\nid = [1, 2]\ntype = 'static'\n"
        "[[load_case]]\nid = 2\nallowable = 0.95"
    )
    result = with_job(tmp_path, text, allowable=0.6)
    assert [in_case(result, case)["allowable"][0] for case in (1, 2, 3)] == [0.72, 0.95, 0.6]


def test_an_exclusion_is_listed_with_its_reason(tmp_path):
    result = with_job(tmp_path, "[[exclude]]\nproperty = 2\nreason = 'in the local model'")
    assert set(result.panels["role"]) == {"plating"}
    excluded = result.elements["role"] == "excluded"
    assert all("in the local model" in text for text in set(result.elements["reason"][excluded]))
    assert excluded.sum() == checked().panels["elements"][~plating()].sum()
    assert '[[exclude]] property = 2, reason = "in the local model"' in result.summary["overruled"]


def test_a_model_and_a_profile_overrule_the_recognition(tmp_path):
    panels = with_job(
        tmp_path,
        "[[panel]]\nproperty = 1\nmodel = 'sp-b'\n"
        "[[stiffener]]\nproperty = 101\nprofile = 'bulb'\nhw = 200\ntw = 9\nends = 'sniped'",
    ).panels
    found = {name: set(panels[name][plating()]) for name in ("model", "profile", "hw", "ends")}
    assert found == {"model": {"SP-B"}, "profile": {"bulb"}, "hw": {200}, "ends": {"sniped"}}


def test_part_f_names_what_the_load_cases_lack(tmp_path):
    text = "allowable = 2\n[s11a]\nanalysis = 'global-1'\nship_length = 140\nnorth_atlantic = true"
    result = with_job(tmp_path, f"{text}\n[[load_case]]\nid = 1\nwave = 'torsion'")
    missing = " ".join(gap["reason"] for gap in result.summary["not_assessed"])
    assert result.verdict == "not assessed"
    assert "wave condition head-hogging" in missing
    assert "wave condition torsion" not in missing


def test_a_combination_takes_any_id_that_the_tables_can_hold(tmp_path):
    text = "[[combination]]\nid = {}\nfactors = {{ 1 = 2 }}"
    assert 10**15 - 1 in with_job(tmp_path, text.format(10**15 - 1)).panels["load_case"]
    with pytest.raises(InputError, match=r"line 3.*less than"):
        with_job(tmp_path, text.format(10**15))
