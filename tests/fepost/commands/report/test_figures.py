"""Scantlings, supports, loads and stresses, against the example cover as its deck has it."""

import gzip
import re

import numpy as np
import pytest

from fepost.commands.check.result import run_of
from fepost.commands.report.api import write_report
from fepost.commands.report.case_figures import case_figures
from fepost.commands.report.figures import Sides
from fepost.commands.report.load_cases import RankedCase, ranked_cases
from fepost.commands.report.model_figures import support_figure, thickness_figures
from fepost.commands.report.scantlings import plate_table, profile_table
from fepost.commands.report.scene import element_faces
from tests.support.paths import ROOT
from tests.support.results import checked, with_job

WEATHER, CONTAINERS, BALLAST = range(3)


@pytest.fixture(scope="module")
def run():
    return run_of(checked())


@pytest.fixture(scope="module")
def sides(run):
    return Sides(element_faces(run, np.eye(3)[[0, 2]], np.empty((0, 3))))


def figures(run, sides, case):
    return case_figures(run, sides, RankedCase(case, [])).figures


def outlines(symbols):
    """Each arrow's corners, the tip first."""
    numbers = np.array(re.findall(r"-?\d+", symbols.path), float)
    return numbers.reshape(-1, 7, 2)


def test_without_a_job_file_no_gross_thickness_is_made_up(run):
    plates, profiles = plate_table(run), profile_table(run)
    assert list(zip(plates["member"], plates["net"], strict=True)) == [
        ("plating", 7),
        ("web", 9),
        ("flange", 25),
    ]
    assert plates["mass"][0] == pytest.approx(12.8 * 12 * 0.007 * 7.85)
    # 16 tees of 150 x 7 + 80 x 10 over 12.8 m
    assert profiles["length"] == pytest.approx([204.8])
    assert profiles["mass"] == pytest.approx([204.8 * 1850e-6 * 7.85])
    assert not [c for c in (*plates.columns, *profiles.columns) if "gross" in c.name]


def test_gross_and_renewal_follow_table_8(reported):
    """A single skin has 2 mm, and is renewed below net + 0.5."""
    run = run_of(reported.result)
    plates, profiles = plate_table(run), profile_table(run)
    top = plates.rows(plates["member"] == "top plating")
    assert [top[name][0] for name in ("net", "addition", "gross", "renewal")] == [7, 2, 9, 7.5]
    assert set(profiles["web_gross"]) >= {9}
    assert set(profiles["flange_renewal"]) >= {10.5}


def test_a_profile_that_the_job_file_states_is_listed_beside_the_models(reported):
    profiles = profile_table(run_of(reported.result))
    sizes = zip(profiles["profile"], profiles["height"], profiles["web_net"], strict=True)
    assert list(sizes) == [("tee", 160, 7), ("flat", 300, 10)]


def test_stiffeners_of_shells_have_a_profile_and_are_weighed_once():
    run = run_of(checked("shell_stiffened"))
    profiles, shells = profile_table(run), run.model.shells
    assert set(profiles["profile"]) == {"angle"}
    assert np.isnan(profiles["mass"]).all()
    volume = run.model.geometry.area @ shells.thickness
    assert plate_table(run)["mass"].sum() == pytest.approx(volume * 7.85e-9)


def test_each_thickness_has_its_own_colour(run, sides):
    fills, meanings = zip(*thickness_figures(run, sides)[0].legend.used_swatches(), strict=True)
    assert (len(set(fills)), meanings) == (3, ("7 mm", "9 mm", "25 mm"))


def test_the_supports_are_those_of_the_deck(run, sides):
    figure = support_figure(run, sides)
    assert [meaning for _, meaning in figure.legend.used_swatches()] == [
        "held along z: 14 nodes",
        "held along y, z: 1 node",
        "held along x, y, z: 1 node",
    ]
    assert [symbols.path.count("M") for symbols in figure.pictures[1].symbols] == [14, 1, 1]


@pytest.mark.parametrize(("case", "downwards"), [(WEATHER, True), (BALLAST, False)])
def test_the_arrows_point_the_way_that_the_pressure_acts(run, sides, case, downwards):
    arrows = outlines(figures(run, sides, case)[0].pictures[0].symbols[0])
    assert len(arrows) > 10
    assert ((arrows[:, 0, 1] > arrows[:, 3, 1]) == downwards).all()


def test_each_container_foot_has_an_arrow(run, sides):
    loads = figures(run, sides, CONTAINERS)[0]
    assert len(outlines(loads.pictures[0].symbols[1])) == 6
    assert f"{950 * np.hypot(1, 0.25):.1f} kN" in loads.caption


def test_the_largest_stress_is_flagged_where_it_lies_though_it_is_hidden(run, sides):
    worst = run.summary["s21"]["yield"]["worst"]
    stress = figures(run, sides, run.case_row(worst["load_case"]))[1]
    assert f"{worst['stress']:.1f} N/mm² in element {worst['element']}," in stress.caption
    (flag,) = stress.pictures[0].markers
    place = run.model.geometry.centre[run.model.shells.ids == worst["element"]][0]
    assert (flag.x, flag.y) == pytest.approx(sides.above.project(place)[:2], abs=1)
    assert float(stress.legend.bar.ticks[-1][1]) >= worst["stress"]


def test_of_many_load_cases_those_that_govern_are_drawn_and_the_rest_are_counted(tmp_path):
    factors = {number: 0.1 if number != 27 else 3.0 for number in range(10, 30)}
    job = (f"[[combination]]\nid = {n}\nfactors = {{ 1 = {f} }}\n" for n, f in factors.items())
    result = with_job(tmp_path, "".join(job))
    run = run_of(result)
    assert run.cases[ranked_cases(run)[0].row].id == 27
    page = write_report(result, tmp_path).page.read_text("utf-8")
    assert "These are 6 of the 23 load cases" in page
    assert page.count("von Mises stress [") == 6
    assert "Load case 27: von Mises" in page


def test_an_old_run_says_what_it_lacks(tmp_path):
    packed = ROOT / "tests/fepost/store/format_1/results.h5.gz"
    (tmp_path / "results.h5").write_bytes(gzip.decompress(packed.read_bytes()))
    page = write_report(tmp_path).page.read_text("utf-8")
    for lacking in ("supports", "displacements", "forces on nodes"):
        assert f"did not store the {lacking}" in page
    assert "Load case 1: von Mises stress" in page
