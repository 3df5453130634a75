"""The colour scale, the faces and the depth buffer."""

import base64
from copy import copy
from dataclasses import replace
from io import BytesIO

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from scipy.spatial.transform import Rotation

from fepost.commands.check.result import run_of
from fepost.commands.report.canvas import camera
from fepost.commands.report.content import content_of
from fepost.commands.report.pictures import VIEWS, picture
from fepost.commands.report.raster import visible_faces
from fepost.commands.report.scene import scene_of
from fepost.writers import colours
from panel_extraction.extraction import extract
from tests.support.results import checked

FIRST_FAILING = len(colours.PASSING)


def scene_and_panels(name):
    run = run_of(checked(name))
    panels = content_of(run).panels
    return scene_of(run, panels), panels


def test_the_scale_breaks_at_each_rows_own_allowable():
    eta = np.array([0.8, 0.8001, 0.85, np.inf, np.nan, 0.0])
    found = colours.bands(eta, np.array([0.8, 0.8, 0.9, 0.8, 0.8, 0.8]))
    last_passing, grey = FIRST_FAILING - 1, colours.NOT_ASSESSED_BAND
    assert found.tolist() == [last_passing, FIRST_FAILING, last_passing, grey - 1, grey, 0]


def test_a_status_overrules_the_figure():
    status = np.array(["not assessed", "fail", "pass"])
    found = colours.bands(np.array([0.1, 0.8, np.float32(0.8)]), 0.8, status)
    assert found.tolist() == [colours.NOT_ASSESSED_BAND, FIRST_FAILING, FIRST_FAILING - 1]


@given(st.integers(0, 2**32))
def test_the_depth_buffer_shows_the_nearest_triangle(seed):
    """Against shapely's test of each pixel, and each triangle's plane."""
    triangles = np.random.default_rng(seed).uniform(-10, 40, (6, 3, 3))
    rows, columns = np.mgrid[:24, :30] + 0.5
    depths = [np.full(rows.shape, 1e9)]
    for corners in triangles:
        a, b, c = np.linalg.solve(np.column_stack([corners[:, :2], np.ones(3)]), corners[:, 2])
        inside = shapely.contains_xy(shapely.Polygon(corners[:, :2]), columns, rows)
        depths.append(np.where(inside, a * columns + b * rows + c, np.inf))
    seen = visible_faces(triangles[:, [0, 1, 2, 0]], 24, 30)
    assert (seen == np.argmin(depths, axis=0) - 1).all()


@pytest.mark.parametrize("name", ["untidy", "double_skin"])
def test_fewer_faces_cover_the_same_panels(name):
    scene, _ = scene_and_panels(name)
    run, corners = run_of(checked(name)), scene.points[scene.faces]
    diagonals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    area, own = np.linalg.norm(diagonals, axis=1) / 2, scene.panel >= 0
    assert np.bincount(scene.panel[own], area[own]) == pytest.approx(
        run.structure.panels.area, rel=2e-3
    )
    assert own.sum() < (run.structure.shells.panel >= 0).sum()


def test_each_stiffener_is_one_face_below_the_plating():
    """The cover has 16 tees of 160 mm over its 12.8 m."""
    scene, _ = scene_and_panels("beam_stiffened")
    fins = scene.points[scene.faces[scene.element >= checked().summary["counts"]["shells"]]]
    assert np.ptp(fins, axis=1) == pytest.approx(np.tile([12800, 0, 160], (16, 1)), abs=1e-6)
    assert (fins[..., 2] < 0).all()


@pytest.mark.parametrize("view", VIEWS)
def test_no_view_is_mirrored_and_above_looks_down(view):
    eye = camera(np.eye(3)[[0, 2]], view.turn, view.tilt)
    assert np.linalg.det(eye) == pytest.approx(1)
    assert (eye[2, 2] > 0) == ("below" in view.title)


def test_the_see_through_picture_shows_a_failure_that_is_hidden_from_above():
    scene, panels = scene_and_panels("double_skin")
    figure = panels.only(["eta"]).columns[0]
    hidden = int(np.argmin(panels["z"] + 1e-3 * np.abs(panels["y"] - panels["y"].mean())))
    scene.band[:] = np.where(scene.panel == hidden, FIRST_FAILING, 0)

    def orange(view):
        image = Image.open(BytesIO(base64.b64decode(picture(scene, view, (), figure).png)))
        red, _, blue = np.asarray(image.convert("RGB")).T.astype(int)
        return (red > blue + 100).any()

    assert (orange(VIEWS[0]), orange(VIEWS[1])) == (True, False)


def test_the_plan_prints_the_utilisation_of_each_plate():
    scene, panels = scene_and_panels("beam_stiffened")
    plan = next(view for view in VIEWS if view.tilt == 90)
    labels = picture(scene, plan, (), panels.only(["eta"]).columns[0]).figures
    plates = panels.rows(panels["role"] == "plating")
    by_place = plates["eta"][np.lexsort((plates["x"], -plates["y"]))]
    printed = [float(label.text) for label in sorted(labels, key=lambda at: (at.y // 5, at.x))]
    assert printed == pytest.approx(by_place, abs=0.0051)


@pytest.mark.parametrize("degrees", [(0, 0, 0), (90, 0, 0), (35, -50, 110)])
def test_a_cover_is_drawn_with_its_plating_on_top_as_in_the_view(degrees):
    run, turn = run_of(checked("beam_stiffened")), Rotation.from_euler("xyz", degrees, degrees=True)
    model = replace(run.model, points=turn.apply(run.model.points))
    turned = copy(run)
    vars(turned).update(model=model, structure=extract(model))
    scene = scene_of(turned, content_of(run).panels)
    assert scene.axes[1] == pytest.approx(turn.apply([0, 0, 1]), abs=1e-6)
