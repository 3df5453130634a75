"""Web frames, brims and skirts: plates whose outline or part is not that of a girder's bay."""

from itertools import pairwise

import numpy as np
import pytest

from tests.support.meshes import (
    Cover,
    Mesh,
    X,
    Z,
    bracketed_frame,
    flat_bar,
    shell_stiffened,
    stations,
)
from tests.support.panels import Found, distinct


def frame(outer, inner):
    """A flanged web on x = 0 between two chains of (y, z), with plating round the outer one."""
    mesh, steps = Mesh(), np.linspace(0, 1, 5)
    chains = (np.array([(0, *point) for point in chain], float) for chain in (outer, inner))
    for (a, b), (c, d) in zip(*map(pairwise, chains), strict=True):
        corners = np.array([a, b, c, d])
        mesh.surface(
            lambda u, v, p=corners: np.outer([1 - v, v], [1 - u, u]).ravel() @ p, steps, [0, 1], 12
        )
        mesh.surface(lambda u, x, a=a, b=b: a + u * (b - a) + x * X, steps, [-3000, 0, 3000], 12)
        mesh.beam(c, d, flat_bar(200, 15), X, lift=0)
    return mesh


def rectangles_of_web(mesh):
    found = Found(mesh)
    on_web = abs(found.model.geometry.centre[:, 0]) < 1
    (panel,) = set(found.shells.panel[on_web])
    rows = found.rectangles.panel == panel
    covered = found.shares.shell[rows[found.shares.rectangle]]
    assert set(covered) == set(np.flatnonzero(on_web))
    return found.rectangles, rows


@pytest.mark.parametrize("sides", [2, 3, 5])
def test_web_that_turns_corners_has_a_rectangle_for_each_leg(sides):
    angles = np.arange(sides + 1) * np.pi / 3
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    rectangles, rows = rectangles_of_web(frame(7000 * circle, 6000 * circle))
    assert rectangles.a[rows] == pytest.approx([7000] * sides)
    assert rectangles.b[rows] == pytest.approx([1000 * np.sin(np.pi / 3)] * sides)
    along = abs(rectangles.x_axis[rows, 1:] @ np.diff(circle, axis=0).T)
    assert along.max(axis=0) == pytest.approx(1)


def test_hopper_web_has_a_strip_along_each_side():
    outer = np.array([(0, 0), (6000, 0), (6000, 4500), (0, 0)])
    centre = np.array([4500, 1500])  # of the inscribed circle, whose radius is 1500
    rectangles, rows = rectangles_of_web(frame(outer, centre + (outer - centre) * 0.5))
    assert np.sort(rectangles.a[rows]) == pytest.approx([4500, 6000, 7500])
    assert rectangles.b[rows] == pytest.approx(750)


@pytest.mark.parametrize("width", [50, 300])
def test_plating_that_overhangs_all_round_is_four_outstands(width):
    cover = Cover().with_beams().remove(lambda x, y, z: z == 0)
    cover.plane([-width, *cover.xs, 6000 + width], [-width, *cover.ys, 2400 + width], 0.0, 8)
    brim = Found(cover).at(1500, -width, 0)
    assert brim.reason == ""
    assert distinct(brim.rectangles, "a", "b", "long_edges", "short_edges") == {
        (length + 2 * width, width, "one-free", "supported") for length in (2400, 6000)
    }


def test_face_plate_runs_on_under_a_bracket():
    found = Found(bracketed_frame(25))
    assert set(found.beams.role) == {"flange"}
    assert len(found.stiffeners.edge) == 0


def test_web_that_is_cut_away_under_an_angle_still_holds_the_plating():
    cover = shell_stiffened(150, (0, 80), 300)
    cover.remove(lambda x, y, z: x == 3000 and z > -150 and y > 600 and y % 600 < 80)
    panel = Found(cover).at(1500, 900, 0)
    assert panel.size == pytest.approx((3000, 600))
    assert distinct(panel.stiffeners, "span", "ends") == {(3000, "continuous")}


def test_floor_is_between_skins_though_its_frame_has_a_flange_elsewhere():
    cover = Cover(zs=(-400,)).with_beams()
    cover.plane(cover.xs, 1200.0, cover.zs, 10).plane(cover.xs, cover.ys[:3], -800.0, 8)
    found = Found(cover.beam((3000, 0, -400), (3000, 2400, -400), flat_bar(100, 10), X))
    assert [found.at(3000, y, -200).model for y in (300, 2100)] == ["SP-B", "UP-B"]


def test_frame_in_the_plane_of_a_web_is_a_stiffener_like_its_neighbours():
    xs, ys = stations(0, 3200, size=800), stations(0, 9000, size=1000)
    mesh = Mesh().plane(xs, ys, 0.0, 14).plane(xs, 0.0, [-500, -250, 0, 3000], 14)
    for x in xs[1:-1]:
        mesh.plane(x, ys[:6], [-400, 0], 12)
        mesh.beam((x, 0, -400), (x, 5000, -400), flat_bar(120, 15), X, lift=0)
    mesh.plane(xs, 5000.0, [-3000, -400, 0], 14).plane(1600.0, ys[5:], [-3000, -400, 0], 12)
    found = Found(mesh.hold(lambda x, y, z: z == 0 and x in (0, 3200), [Z]))
    assert found.at(1200, 2500, 0).stiffeners.edge.tolist() == [0, 1]


def test_plate_that_cannot_be_laid_flat_is_called_curved():
    angles = np.linspace(0, 1.5 * np.pi, 40)
    mesh = Mesh().surface(lambda x, a: (x, 900 * np.cos(a), 500 * np.sin(a)), [0, 900], angles, 8)
    panel = Found(mesh).at(0, 900, 0)
    assert (panel.shape, panel.remark) == ("curved", "")
    assert "laid flat" in panel.reason
