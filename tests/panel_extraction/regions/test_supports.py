"""Free edges, flanges, boundary conditions and symmetry planes."""

import numpy as np
import pytest

from readers.sections import Section
from tests.support.meshes import TEE, Cover, Mesh, X, Y, Z, flat_bar, stations, walled
from tests.support.panels import Found, distinct

RECTANGLE = [(0, 0), (3000, 0), (3000, 800), (0, 800)]


def plate(length=3000, width=800, size=200):
    return Mesh().plane(stations(0, length, size=size), stations(0, width, size=size), 0.0, 10)


@pytest.mark.parametrize(
    ("free", "long", "short"),
    [
        ([], "supported", "supported"),
        ([0], "one-free", "supported"),
        ([1], "supported", "one-free"),
    ],
)
def test_free_edge_chooses_the_case(free, long, short):
    panel = Found(walled(RECTANGLE, free=free)).at(1500, 400, 0)
    assert (panel.long_edges, panel.short_edges, panel.reason) == (long, short, "")


@pytest.mark.parametrize("free", [[0, 1], [0, 2], [1, 3], [0, 1, 2, 3]])
def test_several_free_edges_are_not_assessed(free):
    assert "free" in Found(walled(RECTANGLE, free=free)).at(1500, 400, 0).reason


def test_edge_that_is_partly_free_is_free():
    mesh = walled(RECTANGLE).remove(lambda x, y, z: y == 0 and 1000 < x < 1500)
    assert Found(mesh).at(1500, 400, 0).long_edges == "one-free"


@pytest.mark.parametrize(("area", "edges"), [(3000, "supported"), (10, "one-free")])
def test_rod_is_the_flange_of_a_web(area, edges):
    cover = Cover()
    cover.beams.clear()
    cover.beam((3000, 0, -800), (3000, 2400, -800), Section("rod", area=area), 0 * X)
    assert Found(cover).at(3000, 1200, -400).long_edges == edges


def test_rod_does_not_hold_the_edge_of_plating():
    cover = Cover().with_beams().remove(lambda x, y, z: y == 0)
    found = Found(cover.beam((0, 0, 0), (6000, 0, 0), Section("rod", area=3000), 0 * X))
    assert found.at(1500, 300, 0).long_edges == "one-free"
    assert "weak beam" in found.kinds()


@pytest.mark.parametrize(("t", "role"), [(25, "flange"), (12, None), (6, None)])
def test_shell_flange(t, role):
    cover = (
        Cover(xs=(2800, 3200))
        .with_beams()
        .plane([2800, 3000, 3200], stations(0, 2400, size=600), -800.0, t)
    )
    found = Found(cover)
    flange = found.model.shells.thickness == t
    assert found.at(3000, 1200, -400).long_edges == "supported"
    assert found.kinds() == set()
    if role:
        assert set(found.shells.role[flange]) == {role}
    else:
        assert (
            found.at(3100, 1200, -800).reason or found.at(3100, 1200, -800).long_edges == "one-free"
        )


def test_overhanging_plating_is_a_panel():
    cover = Cover().with_beams().plane(stations(0, 6000, size=600), [-100, 0], 0.0, 8)
    assert Found(cover).at(1500, -50, 0).b == pytest.approx(100)


@pytest.mark.parametrize("rotations", [[], [X, Y, Z]])
def test_restrained_edges_are_simply_supported(rotations):
    mesh = plate().hold(lambda x, y, z: x in (0, 3000) or y in (0, 800), [X, Y, Z], rotations)
    panel = Found(mesh).at(1500, 400, 0)
    assert (panel.long_edges, panel.short_edges, panel.reason) == ("supported", "supported", "")
    assert ("clamp" in panel.remark) == bool(rotations)


@pytest.mark.parametrize(
    ("where", "directions"),
    [
        pytest.param(lambda x, y, z: True, [Z], id="plane stress"),
        pytest.param(lambda x, y, z: x in (0, 3000) or y in (0, 800), [X, Y], id="in plane only"),
        pytest.param(lambda x, y, z: x in (0, 3000) and y in (0, 800), [Z], id="corners"),
    ],
)
def test_restraints_that_are_no_support(where, directions):
    assert "free" in Found(plate().hold(where, directions)).at(1500, 400, 0).reason


def test_end_of_a_plate_one_element_wide_stays_free():
    mesh = plate(size=800).hold(lambda x, y, z: y in (0, 800), [Z])
    assert "free" in Found(mesh).at(1500, 400, 0).reason


def test_cut_boundary_on_rigid_elements_is_not_assessed():
    mesh = walled(RECTANGLE, free=[1])
    mesh.linked = [row for row, point in enumerate(mesh.points) if point[0] == 3000]
    assert "rigid" in Found(mesh).at(1500, 400, 0).reason


def test_symmetry_plane_along_the_stiffeners():
    cover = Cover(300).with_beams(lines=[600, 1200]).remove(lambda x, y, z: y > 1500)
    panel = Found(cover.hold(lambda x, y, z: y == 1500, [Y], [X, Z])).at(1500, 1350, 0)
    assert (panel.model, panel.long_edges, panel.size) == (
        "SP-A",
        "supported",
        pytest.approx((3000, 600)),
    )
    assert panel.rectangles.centre == pytest.approx(np.array([[1500, 1500, 0]]))
    assert panel.stiffeners.edge.tolist() == [0, 1]


def test_symmetry_plane_across_the_stiffeners():
    cover = Cover(300).with_beams(end=4500).remove(lambda x, y, z: x > 4500)
    panel = Found(cover.hold(lambda x, y, z: x == 4500, [X], [Y, Z])).at(4000, 900, 0)
    assert distinct(panel.rectangles, "name", "model", "a", "b") == {
        ("", "SP-A", 3000, 600),
        ("half", "SP-A", 1500, 600),
    }
    assert distinct(panel.stiffeners, "span", "ends", "reason") == {(3000, "continuous", "")}


def test_plate_between_two_symmetry_planes_is_not_assessed():
    mesh = walled(RECTANGLE, free=[1, 3]).hold(lambda x, y, z: x in (0, 3000), [X], [Y, Z])
    assert "symmetry" in Found(mesh).at(1500, 400, 0).reason


def test_lone_stiffened_panel():
    mesh = plate(3000, 1800, 300).hold(lambda x, y, z: x in (0, 3000), [Z])
    for y in (0, 600, 1200, 1800):
        mesh.beam((0, y, 0), (3000, y, 0), TEE)
    found = Found(mesh)
    assert distinct(found.rectangles, "model", "a", "b") == {("SP-A", 3000, 600)}
    assert len(found.stiffeners.edge) == 6
    assert distinct(found.stiffeners, "span", "reason") == {(3000, "")}


@pytest.mark.parametrize(
    ("section", "edges", "unknown"),
    [
        (flat_bar(100, 10), "supported", 0),
        (flat_bar(40, 8), "one-free", 0),
        (Section("general", area=1850, inertia=5e6, lateral_inertia=4e5), "supported", 2),
    ],
)
def test_beam_on_the_free_edge_of_plating(section, edges, unknown):
    cover = Cover().with_beams().remove(lambda x, y, z: y == 0)
    found = Found(cover.beam((0, 0, 0), (6000, 0, 0), section, lift=0))
    assert found.at(1500, 300, 0).long_edges == edges
    assert np.count_nonzero(found.stiffeners.profile == "unknown") == unknown


@pytest.mark.parametrize("size", [600, 300])
def test_row_of_restraints_stands_for_a_girder(size):
    mesh = plate(9000, 1800, size)
    for y in (600, 1200):
        mesh.beam((0, y, 0), (9000, y, 0), TEE)
    found = Found(mesh.hold(lambda x, y, z: x % 3000 == 0 or y in (0, 1800), [Z]))
    assert distinct(found.rectangles, "model", "a", "b") == {("SP-A", 3000, 600)}
    assert distinct(found.stiffeners, "span", "reason") == {(3000, "")}


def test_restraints_in_the_plane_of_the_plating_bound_nothing():
    mesh = plate().hold(lambda x, y, z: x in (0, 3000) or y in (0, 800), [Z])
    found = Found(mesh.hold(lambda x, y, z: x == 1400, [X, Y]))
    assert distinct(found.rectangles, "a", "b") == {(3000, 800)}


@pytest.mark.parametrize("facets", [8, 12])
def test_restrained_rim_runs_on_round_folds(facets):
    angles = np.linspace(0, 2 * np.pi, facets + 1)
    mesh = Mesh().surface(
        lambda x, a: (x, 1000 * np.cos(a), 1000 * np.sin(a)), [0, 1500, 3000], angles, 10
    )
    found = Found(mesh.hold(lambda x, y, z: x != 1500, [Y, Z]))
    assert distinct(found.rectangles, "long_edges", "short_edges") == {("supported", "supported")}
