"""Outlines, stiffeners, and the model's vertical; no OpenGL is needed."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from fepost.commands.check.result import run_of
from fepost.commands.view import shapes
from fepost.commands.view.frame import find_frame, top_plate
from fepost.commands.view.overlay import place_tags
from tests.support.results import checked


def turned(name, degrees):
    run, turn = run_of(checked(name)), Rotation.from_euler("xyz", degrees, degrees=True)
    old = run.structure.rectangles
    rectangles = replace(old, x_axis=turn.apply(old.x_axis), normal=turn.apply(old.normal))
    panels = replace(run.structure.panels, centre=turn.apply(run.structure.panels.centre))
    model = replace(run.model, points=turn.apply(run.model.points))
    return model, replace(run.structure, rectangles=rectangles, panels=panels), turn


def test_a_panels_outline_is_its_perimeter_without_mesh_lines():
    run = run_of(checked())
    found = shapes.model_shapes(run.model, run.structure)
    lengths = np.linalg.norm(np.diff(found.points[found.lines], axis=1)[:, 0], axis=1)
    of_panel = np.isin(found.line_owner, np.flatnonzero(run.structure.shells.panel == 1))
    assert lengths[of_panel].sum() == pytest.approx(2 * (3200 + 600))
    assert lengths[of_panel & (found.line_kind == shapes.STIFFENER)].sum() == pytest.approx(6400)


def test_a_beam_is_drawn_with_its_web_under_the_plate_and_its_flange():
    run = run_of(checked())
    found = shapes.model_shapes(run.model, run.structure)
    web, flange = found.points[found.faces[found.face_owner == len(run.model.shells)]]
    assert np.ptp(web[:, 2]) == pytest.approx(150 + 10)
    assert web[:, 2].max() == pytest.approx(0, abs=4)  # within half the plate
    assert (np.ptp(flange[:, 1]), *set(flange[:, 2])) == pytest.approx((80, web[:, 2].min()))


def test_a_plane_cuts_a_quad_and_a_triangle():
    quad = [[0, 0, 0], [4, 0, 0], [4, 2, 0], [0, 2, 0]]
    triangle = [[0, 0, 1], [4, 0, 1], [0, 4, 1], [0, 4, 1]]
    lines = shapes.section_lines(np.array([quad, triangle], float), 0, 1.0)
    assert lines.tolist() == [[[1, 0, 0], [1, 2, 0]], [[1, 0, 1], [1, 3, 1]]]


@pytest.mark.parametrize("degrees", [(0, 0, 0), (90, 0, 0), (-90, 0, 20), (35, -50, 110)])
def test_a_cover_has_its_plating_on_top_however_it_lies(degrees):
    model, structure, turn = turned("beam_stiffened", degrees)
    frame = find_frame(model, structure, None)
    assert frame.up == pytest.approx(turn.apply([0, 0, 1]), abs=1e-6)
    assert np.abs(turn.inv().apply(frame.along)).max() == pytest.approx(1)


def test_a_given_vertical_overrules():
    model, structure, _ = turned("beam_stiffened", (0, 0, 0))
    assert find_frame(model, structure, "-y").up.tolist() == [0, -1, 0]


@pytest.mark.parametrize("degrees", [(0, 0, 0), (20, 10, 70)])
def test_the_top_plate_of_a_double_skin_is_the_upper_one(degrees):
    model, structure, _ = turned("double_skin", degrees)
    frame, anchors = find_frame(model, structure, None), shapes.central_shells(model, structure)
    panels = checked("double_skin").panels
    upper = (panels["role"] == "plating") & (panels["z"] == panels["z"].max())
    assert upper.sum() < (panels["role"] == "plating").sum()
    assert np.array_equal(top_plate(model, structure, frame, anchors), upper)


def test_crowded_labels_cover_no_label_and_no_anchor():
    anchors = [tuple(point) for point in np.random.default_rng(1).uniform(300, 360, (10, 2))]
    boxes = np.array(place_tags(anchors, [120] * 10, (0, 0, 700, 700)))
    low, high = boxes[:, None, :2], boxes[:, None, 2:]
    assert np.array_equal(((low < high[:, 0]) & (low[:, 0] < high)).all(axis=2), np.eye(10))
    assert not ((low < anchors) & (anchors < high)).all(axis=2).any()
    assert 0 <= boxes.min() < boxes.max() <= 700
