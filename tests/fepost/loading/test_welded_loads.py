"""Loads on tied members, against the same loads on their twins with shared nodes."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import fepost
from fepost.assessment.doubts import panel_doubts
from fepost.assessment.loads import LoadFinder
from panel_extraction import extract
from readers.forces import Forces, Vectors, along_beams, shared
from readers.model import LoadCase, Unknown
from tests.support.calculix import solve
from tests.support.meshes import Z
from tests.support.ties import Tied, calculix_deck, twin


def lateral(model, forces):
    structure = extract(model)
    case = LoadCase(1, pressure=lambda: np.zeros(len(model.shells)), forces=lambda: forces)
    finder = LoadFinder(model, structure, np.arange(len(structure.rectangles.a))).lateral
    order = np.argsort(structure.rectangles.centre[:, 1])
    downwards = -(finder(case).pressure * structure.rectangles.normal[:, 2])[order]
    return downwards, finder.at_shells_and_nodes(case)[1]


def on_the_tip(model):
    node = np.linalg.norm(model.points - [1600, 800, 186], axis=1).argmin()
    return Forces(Vectors(np.array([node]), -2e4 * Z[None]))


def test_a_point_load_on_a_tied_bar_is_not_spread_along_it():
    model, shared_nodes = Tied().bar(800, gap=6).bar(1600, gap=6).glued(), twin(800, 1600)
    expected = lateral(shared_nodes, on_the_tip(shared_nodes))[0]
    assert expected[0] > 2 * 2e4 / (3.2 * 800)
    assert_allclose(lateral(model, on_the_tip(model))[0], expected)


def test_forces_at_the_nodes_of_cut_shells_stand_for_their_pressure():
    model = Tied(200).bar(730, 160).bar(1550, 300).glued()
    top = model.geometry.centre[:, 2] == 0
    forces = shared(model.shells.nodes[top], -0.05 * model.geometry.area[top, None] * Z)
    pressure, at_nodes = lateral(model, Forces(forces))
    assert_allclose(pressure, 50, rtol=0.1)
    assert_allclose(at_nodes.values.sum(axis=0), -0.05 * 3200 * 2400 * Z, atol=1e-6)


@pytest.mark.parametrize("size", [400, 640])
def test_a_line_load_on_beams_that_are_cut(size):
    model = Tied().beams_above(800, 1600, size=size).glued(120)
    totals = np.tile(-40.0 * size * Z, (len(model.beams), 1))
    forces = Forces(on_beams=along_beams(np.arange(len(totals)), totals, totals))
    pressure, at_nodes = lateral(model, forces)
    assert_allclose(pressure.max(), 40 / 0.8, rtol=0.1)
    assert np.isin(at_nodes.rows, model.shells.nodes).all()


@pytest.mark.parametrize(("lines", "size"), [((800, 1600), 200), ((730, 1550), 160)])
def test_solved_with_a_tie(tmp_path, lines, size):
    tied = Tied(200).bar(lines[0], size, gap=6).bar(lines[1], size, gap=6).glued()
    found = []
    for name, model in (("tied", tied), ("twin", twin(*lines, size=200))):
        deck, out = calculix_deck(model, tmp_path / f"{name}.inp"), tmp_path / name
        fepost.check(deck, solve(deck)[1], yield_stress=355, units="mm,N", out=out)
        assert pd.read_csv(out / "loads.csv").equilibrium.tolist() == ["verified"]
        found.append(pd.read_csv(out / "panels.csv")[["b", "pressure", "sigma_x", "eta"]])
    assert_allclose(*found, rtol=0.015)


def test_a_force_on_the_mid_side_node_of_a_side_that_is_cut():
    tied = Tied().bar(700, 300)
    for row in range(48):
        corners = np.array(tied.points)[tied.shells[row][0]]
        for middle in (corners + np.roll(corners, 1, axis=0)) / 2:
            tied.node(middle, "middle")
    force = Vectors(np.array([tied.node((1600, 600, 0), "middle")]), -2e4 * Z[None])
    pressure, at_nodes = lateral(tied.glued(), Forces(force))
    assert pressure.max() > 2e4 / (3.2 * 1200)
    assert_allclose(at_nodes.values.sum(axis=0), -2e4 * Z, atol=1e-6)


def test_a_tie_that_calculix_leaves_loose_gives_no_pass(tmp_path):
    """The bars start at the mid-plane, 6 mm from the face, and the tolerance is 1 mm."""
    deck = calculix_deck(Tied(200).bar(800, 200).bar(1600, 200).glued(), tmp_path / "m.inp")
    deck.write_text(deck.read_text().replace("TOLERANCE=10", "TOLERANCE=1"))
    fepost.check(deck, solve(deck)[1], yield_stress=2000, units="mm,N", out=tmp_path / "out")
    panels = pd.read_csv(tmp_path / "out" / "panels.csv")
    assert "pass" not in set(panels.status)


def test_a_doubt_of_a_tied_bar_is_one_of_the_panels_beside_it():
    model = Tied().bar(700, 300).bar(1500, 300).glued()
    model = replace(model, unknown=(Unknown("FOO", elements=model.shells.ids[48:49]),))
    assert [bool(text) for text in panel_doubts(model, extract(model))] == [True, True, False]
