"""Sheets of the panels of solved covers."""

import shutil

import h5py
import numpy as np
import pytest

import fepost
from fepost.commands.explain.api import explain
from tests.support.paths import cover
from tests.support.tables import values_of


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    fepost.check(*cover("beam_stiffened"), yield_stress=355, out=folder)
    return folder


def part(sheet, title):
    return next(section for section in sheet.sections if title in section.title)


def test_the_default_is_the_worst_panel_in_its_worst_case(cli, out):
    worst = fepost.load(out).summary["worst"]
    shown = cli("explain", out)
    assert shown.status == 0
    assert shown.out.startswith(
        f"Panel {worst['panel']} (element {worst['element']}), load case {worst['load_case']}"
    )
    assert f"η = {worst['eta']:.3f}" in shown.out
    assert "WARNING" not in shown.out


def test_the_steps_repeat_the_stored_result_of_each_load_case(out):
    cases = fepost.load(out).cases
    for row in np.linspace(0, len(cases["eta"]) - 1, 7).astype(int):
        sheet = explain(out, element=cases["element"][row], load_case=cases["load_case"][row])
        assert sheet.status == cases["status"][row]
        assert values_of(sheet, "η", "Result") == pytest.approx([cases["eta"][row]], rel=1e-6)


def test_the_fit_follows_from_the_listed_element_stresses(out):
    panels = fepost.load(out).panels
    sheet = explain(out, panel=int(np.argmax(panels["sigma_x"] * (panels["model"] == "SP-A"))) + 1)
    _, x, area, sigma_x, sigma_y, tau, *_ = np.transpose(part(sheet, "Element").listing.rows)
    for symbols, stress in (("CDE", sigma_x), ("BA", sigma_y)):
        listed = np.ravel([values_of(sheet, symbol, "fit") for symbol in symbols])
        fitted = np.polyfit(x, stress, len(symbols) - 1, w=np.sqrt(area))
        assert np.polyval(listed, x) == pytest.approx(np.polyval(fitted, x), abs=0.02)
    mean = abs(np.average(tau, weights=area))
    assert values_of(sheet, "τ", "Reference") == pytest.approx([mean], abs=0.002)


def test_the_yield_finding_is_that_of_the_panel(out):
    expected = fepost.load(out).panels["yield_utilisation"][4]
    assert values_of(explain(out, panel=5), "η_yield") == pytest.approx([expected])


def test_a_yield_failure_heads_the_sheet_of_a_panel_that_does_not_buckle(tmp_path):
    job = tmp_path / "job.toml"
    job.write_text('[[load_case]]\nid = [1, 2, 3]\ntype = "weather"\n')
    result = fepost.check(*cover("beam_stiffened"), yield_stress=355, job=job)
    panels = result.panels
    row = np.flatnonzero((panels["status"] == "pass") & (panels["yield_status"] == "fail"))[0]
    sheet = explain(result, panel=row + 1)
    assert "The yield check FAILS" in " ".join(sheet.summary)
    assert values_of(sheet, "η_all", "Yield") == (0.8,)


def test_a_passing_sheet_says_that_another_load_case_fails():
    result = fepost.check(*cover("beam_stiffened"), yield_stress=355, allowable=0.3)
    cases = result.cases
    fails_somewhere = result.panels["status"][cases["panel"] - 1] == "fail"
    row = np.flatnonzero(fails_somewhere & (cases["status"] == "pass"))[0]
    sheet = explain(result, panel=cases["panel"][row], load_case=cases["load_case"][row])
    assert sheet.status == "pass"
    assert "it FAILS in load case" in " ".join(sheet.summary)


def test_each_rule_of_a_run_has_its_sheet():
    result = fepost.check(*cover("beam_stiffened"), yield_stress=355, rule="s35,dnv-rp-c201")
    sheet = explain(result, rule="dnv-rp-c201")
    worst = np.nanmax(result.panels["eta_dnv_rp_c201"])
    assert values_of(sheet, "η", "Result") == pytest.approx([worst], rel=1e-6)
    assert "DNV" in sheet.summary[0]


def test_a_web_with_an_opening_shows_its_strips():
    result = fepost.check(*cover("untidy"), yield_stress=355)
    row = np.flatnonzero(result.panels["shape"] == "opening")[0]
    sheet = explain(result, panel=row + 1)
    strips = part(sheet, "Strips").listing.rows
    assert len(strips) > 1
    assert max(strip[-2] for strip in strips) == pytest.approx(result.panels["eta"][row], rel=1e-6)
    for name, *_, eta, _ in strips:
        assert values_of(sheet, "η", f"{name}: Result") == (eta,)


def test_a_stiffener_points_to_its_panels(out):
    panel = int(np.argmax(fepost.load(out).panels["model"] == "SP-A")) + 1
    sheet = explain(out, element=values_of(explain(out, panel=panel), "element", "Stiffeners")[0])
    assert sheet.status == "stiffener"
    assert "Panels on its edges" in " ".join(sheet.summary)


def test_panels_without_results_show_their_geometry():
    result = fepost.find_panels(cover("beam_stiffened")[0])
    sheet = explain(result, panel=1)
    assert sheet.status == "not assessed"
    assert values_of(sheet, "a") == (result.panels["a"][0],)


def test_steps_that_differ_from_the_stored_result_are_flagged(out, tmp_path):
    altered = shutil.copy(out / "results.h5", tmp_path)
    with h5py.File(altered, "r+") as file:
        file["by_case/s35/eta"][...] *= 0.9
    assert "WARNING" in " ".join(explain(altered).summary)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--element", 10**20), "no shell or beam"),
        (("--panel", 0), "numbered from 1"),
        (("--load-case", 999), "no load case 999"),
        (("--rule", "abs"), "the run applied s35"),
        (("--row", 1), "--row does not apply"),
    ],
)
def test_refusals(cli, out, options, message):
    refused = cli("explain", out, *options)
    assert refused.status == 2
    assert message in refused.err
