"""Equivalent rectangles, UR S35 Sec 4 [2.3], and curved plating."""

import numpy as np
import pytest

from tests.support.meshes import (
    TEE,
    Cover,
    Mesh,
    X,
    Z,
    bilge,
    bracketed_frame,
    corrugated_bulkhead,
    stations,
    walled,
)
from tests.support.panels import Found, distinct


@pytest.mark.parametrize(
    ("size", "triangles"), [(3000, 0), (3000, 1), (600, 0), (450, 0.4), (150, 0)]
)
def test_fine_and_coarse_meshes_give_the_same_panels(size, triangles):
    found = Found(Cover(size, triangles=triangles).with_beams())
    assert distinct(found.rectangles, "model", "a", "b", "t", "long_edges", "short_edges") == {
        ("SP-A", 3000, 600, 8, "supported", "supported"),
        ("UP-B", 3000, 800, 10, "supported", "supported"),
        ("UP-B", 2400, 800, 10, "supported", "supported"),
    }
    assert np.unique(found.panels.role, return_counts=True)[1].tolist() == [8, 7]
    assert set(found.panels.shape) == {"regular"}
    assert found.kinds() == set()
    assert found.at(1500, 900, 0).field_width == pytest.approx(2400)


def test_thickness_is_the_mean_and_yield_stress_the_least():
    model = Cover().with_beams().model()
    insert = model.geometry.centre[:, 0] < 1200
    model.shells.thickness[insert], model.shells.yield_stress[insert] = 13, 235
    panel = Found(model).at(2000, 900, 0)
    assert (panel.a, panel.t, panel.yield_stress) == pytest.approx((3000, 0.4 * 13 + 0.6 * 8, 235))


def test_skewed_end():
    found = Found(
        Cover().with_beams().model(lambda x, y, z: (x + np.maximum(x - 3000, 0) * y / 6000, y, z))
    )
    panel = found.at(4500, 900, 0)
    assert (panel.shape, panel.model) == ("irregular", "UP-B")
    assert panel.size == pytest.approx((3450, 600))
    assert abs(panel.x_axis) == pytest.approx(X)
    assert panel.rectangles.name.tolist() == ["", "stiffener"]
    assert sorted(panel.stiffeners.span) == pytest.approx([3450, 3600])
    assert found.at(1500, 900, 0).rectangles.model.tolist() == ["SP-A"]


def test_trapezoid_runs_between_the_middles_of_its_shorter_sides():
    panel = Found(walled([(0, 0), (3000, 0), (3000, 500), (0, 900)])).at(1500, 300, 0)
    a = np.hypot(3000, 200)
    assert panel.size == pytest.approx((a, 3000 * 700 / a))
    assert abs(panel.x_axis) == pytest.approx([3000 / a, 200 / a, 0])
    assert panel.centre[2] == pytest.approx(0)


def test_sides_are_swapped_where_the_rule_gives_a_below_b():
    # The sides on y = 0 and 800 sum to 2200 and the others to 2262, but lie only 800 apart.
    panel = Found(walled([(0, 0), (1900, 0), (1100, 800), (800, 800)])).at(950, 300, 0)
    assert panel.size == pytest.approx((1100, 800))
    assert abs(panel.x_axis) == pytest.approx(X)


def test_triangle_gives_the_checked_value():
    panel = Found(walled([(0, 0), (1200, 0), (0, 900), (0, 900)], free=[2])).at(300, 300, 0)
    assert (panel.shape, panel.model, panel.long_edges) == ("triangular", "UP-B", "supported")
    assert panel.size == pytest.approx((937.5, 576.0), abs=0.05)


@pytest.mark.parametrize(
    "outline", [[(0, 0), (900, 0), (900, 900), (0, 900)], [(0, 0), (900, 0), (0, 900), (0, 900)]]
)
def test_axes_that_tie_are_taken_both_ways(outline):
    first, second = Found(walled(outline)).at(200, 200, 0).rectangles.x_axis
    assert abs(first[[1, 0, 2]]) == pytest.approx(abs(second))


@pytest.mark.parametrize(("off", "shape"), [(15, "regular"), (25, "irregular")])
def test_tolerance_of_a_rectangle(off, shape):
    panel = Found(walled([(0, 0), (3000, 0), (3000 - off, 600), (0, 600)])).at(1500, 300, 0)
    assert panel.shape == shape
    assert panel.a * panel.b == pytest.approx(600 * (3000 - off / 2))


def test_l_shaped_panel_is_no_narrower_than_its_widest_part():
    grid = stations(0, 3000, size=500)
    mesh = Mesh().plane(grid, grid, 0.0, 10).remove(lambda x, y, z: min(x, y) > 1000)
    mesh.hold(lambda x, y, z: min(x, y) in (0, 1000) or max(x, y) == 3000, [Z])
    panel = Found(mesh).at(500, 500, 0)
    assert panel.shape == "irregular"
    assert panel.b >= 1000
    assert panel.a * panel.b >= 5e6 * 0.7


def test_round_plate_is_as_wide_as_its_diameter():
    angles = np.linspace(0, 2 * np.pi, 25)
    mesh = Mesh().surface(
        lambda r, a: (r * np.cos(a), r * np.sin(a), 0), [0, 500, 1000], angles, 10
    )
    mesh.hold(lambda x, y, z: np.hypot(x, y) > 999, [Z])
    assert Found(mesh).at(0, 0, 0).size == pytest.approx((2000, 2000), rel=0.02)


@pytest.mark.parametrize("toe", [0, 25, 120])
def test_bracketed_frame(toe):
    found = Found(bracketed_frame(toe))
    bracket = found.at(0, 950, -850)
    assert (bracket.role, bracket.shape, bracket.reason) == ("bracket", "triangular", "")
    assert (bracket.model, bracket.long_edges, bracket.short_edges) == (
        "UP-B",
        "one-free",
        "supported",
    )
    assert bracket.a * bracket.b == pytest.approx(1200 * 900 / 2 + toe * (1200 + 900 - toe) / 2)
    if not toe:
        assert bracket.size == pytest.approx((937.5, 576.0), abs=0.05)
    frame = found.at(0, 2000, -300)
    assert (frame.role, frame.model, frame.long_edges) == ("web", "UP-B", "supported")
    assert frame.b >= 600
    assert frame.a >= 3400


@pytest.mark.parametrize("size", [1000, 250])
def test_corrugated_bulkhead(size):
    found = Found(corrugated_bulkhead(size=size))
    strips = found.rectangles.t.round() == 14
    assert sorted(found.rectangles.b[strips]) == pytest.approx([800] * 6 + [1000] * 6)
    assert found.rectangles.a[strips] == pytest.approx(4000)
    assert set(found.rectangles.long_edges[strips]) | set(found.rectangles.short_edges[strips]) == {
        "supported"
    }
    assert np.isnan(found.rectangles.radius).all()
    assert found.findings.kind.tolist() == ["corrugation"]


@pytest.mark.parametrize("facets", [3, 4, 6, 24])
def test_bilge(facets):
    found = Found(bilge(facets))
    panel = found.at(1200, 1414, -1414)
    assert (panel.shape, panel.model, panel.single_field) == ("curved", "UP-B", True)
    assert panel.radius == pytest.approx(2000)
    assert panel.size == pytest.approx((facets * 4000 * np.sin(np.pi / 4 / facets), 2400))
    assert not panel.axis_along_a
    assert np.cross(panel.x_axis, panel.normal) ** 2 == pytest.approx(X)
    assert found.at(1200, -350, -2000).shape == "regular"


def test_bilge_that_runs_into_flat_plating_is_checked_unrolled():
    panel = Found(bilge(12, flat=700)).at(1200, 1414, -1414)
    assert np.isnan(panel.radius)
    assert panel.size == pytest.approx((1000 * np.pi + 1400, 2400), rel=2e-3)
    assert "unrolled" in panel.remark


@pytest.mark.parametrize(("stringers", "girth"), [(0, 1), (2, 1 / 2), (12, 1 / 12)])
def test_column(stringers, girth):
    angles, mesh = np.linspace(0, 2 * np.pi, 25), Mesh()

    def place(angle, z, r=2500):
        return r * np.cos(angle), r * np.sin(angle), z

    mesh.surface(place, angles, stations(0, 2000, size=500), 20)
    for z in (0, 2000):
        mesh.surface(lambda a, r, z=z: place(a, z, r), angles, [1900, 2200, 2500], 15)
    for angle in np.linspace(0, 2 * np.pi, stringers, endpoint=False):
        mesh.beam(place(angle, 0), place(angle, 2000), TEE, np.array(place(angle, 0, -1)))
    found = Found(mesh)
    panel = found.at(*place(0.2, 1000))
    assert (panel.shape, panel.reason, panel.single_field) == ("curved", "", False)
    assert panel.radius == pytest.approx(2500)
    assert sorted(panel.size) == pytest.approx(
        sorted([2000, 24 * 5000 * np.sin(np.pi / 24) * girth])
    )
    assert panel.axis_along_a == (stringers == 12)
    ring = found.at(2050, 200, 0)
    assert (ring.shape, ring.reason) == ("opening", "")
    assert distinct(ring.rectangles, "b", "long_edges") == {(594.9, "one-free")}


def test_camber_leaves_panels_plane():
    found = Found(
        Cover(200)
        .with_beams()
        .model(lambda x, y, z: (x, y, z - (y - 1200) ** 2 / 30000 * (1 + z / 800)))
    )
    panel = found.at(1500, 900, 0)
    assert (panel.shape, panel.model) == ("regular", "SP-A")
    assert panel.size == pytest.approx((3000, 600), rel=1e-3)
    assert distinct(found.stiffeners, "profile", "hw", "span") == {("tee", 150, 3000)}


@pytest.mark.parametrize(("angle", "width"), [(8, 600), (18, 600), (25, 300)])
def test_only_a_sharp_knuckle_holds_the_plating(angle, width):
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))

    def bend(x, y, z):
        beyond = np.maximum(y - 900, 0)
        return x, y + beyond * (cos - 1), z + beyond * sin

    panel = Found(Cover(300).with_beams().model(bend)).at(1500, 700, 0)
    assert panel.shape == "regular"
    assert panel.size == pytest.approx((3000, width))
