"""What colour each element gets; no OpenGL is needed."""

import gzip
import shutil
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fepost
from fepost.commands.check.result import run_of
from fepost.commands.view import captions, cards, scales
from fepost.commands.view.api import content_of
from fepost.commands.view.fields import Fields
from fepost.commands.view.layers import layer_of
from fepost.commands.view.settings import Settings
from fepost.writers import colours
from tests.support.paths import ROOT, cover
from tests.support.results import checked, in_case, numbers, rows, with_job


def colours_of(paint):
    return np.array(paint.palette)[paint.band]


def by_panel(fields, name, load_case=None):
    painted = colours_of(layer_of(fields, name, load_case).paint)
    first = np.searchsorted(fields.run.model.shells.ids, fields.run.structure.panels.element)
    return painted[first]


@pytest.mark.parametrize("load_case", [None, 1, 4])
def test_the_colour_breaks_at_each_load_cases_own_allowable(out, load_case):
    result = fepost.load(out)
    table = result.panels if load_case is None else in_case(result, load_case)
    fails = table["eta"] > table["allowable"]
    painted = by_panel(Fields(run_of(result)), "eta", load_case)
    assert 0 < fails.sum() < len(fails)
    assert np.array_equal(np.isin(painted, colours.FAILING), fails)
    assert np.isin(painted[~fails], (*colours.PASSING, colours.FAILS_OTHERWISE)).all()


def test_the_legend_names_the_allowable_or_else_shares_of_it():
    eta, failed = np.array([0.7, np.inf]), np.array([False, True])
    same = scales.utilisation(eta, np.array([0.72, 0.72]), failed)
    mixed = scales.utilisation(eta, np.array([0.72, 0.8]), failed)
    assert dict(same.bar.ticks)[same.bar.limit] == "0.72"
    assert dict(mixed.bar.ticks)[mixed.bar.limit] == "100%"
    assert list(colours_of(same)) == [colours.PASSING[-1], colours.FAILING[-1]]


@given(st.lists(st.integers(-4000, 4000).map(lambda n: n / 8), min_size=1, max_size=40))
def test_a_number_lies_between_the_ticks_of_its_band(values):
    paint = scales.numbers(np.array(values))
    for value, band in zip(values, paint.band, strict=True):
        for place, text in paint.bar.ticks:
            if place == band + 0.5:
                assert float(text) == pytest.approx(value, rel=1e-3, abs=0.2)
            else:
                assert value >= float(text) - 0.06 if place <= band else value <= float(text) + 0.06


@pytest.mark.parametrize("count", [1, 11, 36])
def test_each_thickness_has_a_colour_and_a_line_in_the_legend(count):
    values = 6 + np.arange(count)[::-1] / 2
    paint = scales.thicknesses(np.append(values, values + 1e-5))
    legend = dict(paint.used_swatches())
    assert [legend[colour] for colour in colours_of(paint)] == [f"{t:g} mm" for t in values] * 2
    assert len(legend) == count


def test_very_many_thicknesses_lie_within_the_ranges_of_the_legend():
    values = np.linspace(5, 40, 701)
    paint = scales.thicknesses(values)
    legend = dict(paint.used_swatches())
    ends = np.array([legend[colour].split()[::2] for colour in colours_of(paint)], float)
    assert len(legend) == 18
    assert ((ends[:, 0] - 1e-6 <= values) & (values <= ends[:, 1] + 1e-6)).all()


def with_a_doubt(**changes):
    """The demo cover, with these values for its first panel."""
    fields = Fields(run_of(checked()))
    for name, value in changes.items():
        column = fields.table(None)[name].astype(object if name in ("reason", "status") else float)
        column[0] = value
        fields.table(None)[name] = column
    return fields


@pytest.mark.parametrize("name", ["eta", "eta_plate", "eta_stiffener", "status", "mode", "model"])
def test_a_figure_outside_the_rules_validity_is_grey_and_unlabelled(name):
    fields = with_a_doubt(status="not assessed", reason="too slender for the rule", eta=0.3)
    assert by_panel(fields, name)[0] == colours.NOT_ASSESSED
    assert np.isnan(layer_of(fields, name, None).rank[fields.panel == 0]).all()


def test_a_missing_check_of_a_failing_panel_is_grey_and_a_needless_one_is_not():
    fields = with_a_doubt(
        status="fail", reason="unknown section", eta=2, eta_plate=2, eta_stiffener=np.nan
    )
    assert by_panel(fields, "eta_plate")[0] == colours.FAILING[-1]
    stiffener = by_panel(fields, "eta_stiffener")
    assert stiffener[0] == colours.NOT_ASSESSED
    assert set(stiffener[fields.table(None)["role"] == "web"]) == {scales.NO_VALUE}


def test_flanges_exclusions_and_unassessed_elements_differ(tmp_path):
    job = '[[exclude]]\nelements = [1]\nreason = "doubler"'
    fields = Fields(run_of(with_job(tmp_path, job)))
    fields.role[-1] = "unassessed"
    paint = layer_of(fields, "eta", None).paint
    meaning = dict(paint.used_swatches())
    found = {
        role: {meaning[colour] for colour in colours_of(paint)[fields.role == role]}
        for role in ("flange", "excluded", "unassessed")
    }
    assert found == {
        "flange": {"stiffeners and flanges"},
        "excluded": {"excluded"},
        "unassessed": {"not assessed"},
    }


def test_each_rule_is_painted_against_its_own_allowable():
    result = fepost.check(*cover("beam_stiffened"), yield_stress=355, rule=["s35", "abs"])
    fields, second = Fields(run_of(result)), in_case(result, 2)
    assert (second["status_s35"] != second["status_abs"]).any()
    for rule in ("s35", "abs"):
        fails = np.isin(by_panel(fields, f"eta_{rule}", 2), colours.FAILING)
        assert np.array_equal(fails, second[f"status_{rule}"] == "fail")


def test_yield_fails_where_the_table_says(out):
    layer = layer_of(Fields(run_of(out)), "yield_utilisation", None)
    listed = rows(out / "elements.csv") + rows(out / "beams.csv")
    fails = np.array([row["yield_status"] == "fail" for row in listed])
    assert fails.any()
    assert np.array_equal(np.isin(colours_of(layer.paint), colours.FAILING), fails)


@pytest.mark.parametrize("solved", [True, False])
def test_every_field_colours_every_element_and_fills_a_card(solved):
    result = checked("untidy") if solved else fepost.find_panels(cover("untidy")[0])
    fields = Fields(run_of(result))
    assert ("eta" in fields.names()) == solved
    for name in fields.names():
        assert len(colours_of(layer_of(fields, name, None).paint)) == len(fields.panel)
        for row in (0, len(fields.panel) - 1):
            assert "nan" not in str(cards.card(fields, Settings(name), row).rows)


def test_a_run_of_the_first_format_shows_what_it_holds_and_names_what_it_lacks(tmp_path):
    packed = ROOT / "tests" / "fepost" / "store" / "format_1" / "results.h5.gz"
    (tmp_path / "results.h5").write_bytes(gzip.decompress(packed.read_bytes()))
    run = run_of(tmp_path)
    case = run.cases[0].id
    shells = np.arange(len(run.model.element_ids)) < len(run.model.shells)
    for name in ("von_mises", "yield_utilisation"):
        paint = content_of(run, Settings(name, case)).layer.paint
        assert paint.has(colours.NOT_ASSESSED, colours.FAILS_OTHERWISE)[~shells].all()
        assert not paint.has(colours.NOT_ASSESSED)[shells].all()
    with pytest.raises(fepost.InputError, match="no displacements of load case"):
        content_of(run, Settings("deflection", case))


def test_the_view_stands_as_the_job_file_says(tmp_path):
    job = '[s21]\nscantlings = "net"\nvertical = [0, 0.28, 0.96]\n'
    job += '[[load_case]]\nid = [1, 2, 3]\ntype = "weather"'
    run = run_of(with_job(tmp_path, job))
    assert content_of(run, Settings("eta")).parts.frame.up == pytest.approx([0, 0.28, 0.96])
    assert content_of(run, Settings("eta"), "y").parts.frame.up.tolist() == [0, 1, 0]


def test_the_heading_counts_the_failures_that_are_left_out():
    fields = Fields(run_of(checked("shell_stiffened")))
    table, layer = fields.table(None), layer_of(fields, "eta", None)
    fails = table["status"] == "fail"
    others = (table["violation"].astype(bool) & ~fails).sum()
    nothing = np.zeros(len(fields.panel), bool)
    heading = captions.heading(fields, replace(Settings("eta"), hide_top=True), layer, nothing)
    assert f"not drawn: {fails.sum() + others} failing panels" in heading.lines[1]
    assert heading.cause.startswith(f"buckling of {fails.sum()} panels; other requirements")


def test_sizing_is_painted_on_the_right_panels_of_a_mesh_with_triangles(cli, tmp_path):
    fepost.check(*cover("untidy"), yield_stress=355, out=tmp_path)
    cli("size", tmp_path)
    fields, sized = Fields(run_of(tmp_path)), rows(tmp_path / "sizing.csv")
    assert fields.resolve("sizing") == "sizing.t_change"
    required = fields.spread(numbers(sized, "t_required"))
    assert fields.derived("sizing.t_required").values == pytest.approx(required, nan_ok=True)
    meaning = dict(layer_of(fields, "sizing.action", None).paint.used_swatches())
    actions = [meaning[colour] for colour in by_panel(fields, "sizing.action")]
    assert actions == [row["action"] for row in sized]


@pytest.mark.parametrize("content", ["empty", "cut short", "another mesh"])
def test_a_damaged_or_foreign_file_beside_the_run_is_refused(out, tmp_path, content):
    shutil.copy(out / "results.h5", tmp_path)
    whole = (out / "results.vtu").read_bytes()
    if content == "another mesh":
        checked("untidy").to_pyvista().save(tmp_path / "comparison.vtu")
    else:
        (tmp_path / "comparison.vtu").write_bytes(whole[: len(whole) // 2 * (content != "empty")])
    with pytest.raises(fepost.InputError, match="fepost compare"):
        Fields(run_of(tmp_path)).resolve("comparison")
