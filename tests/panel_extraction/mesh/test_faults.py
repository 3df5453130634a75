"""Faults of the mesh, and models with little in them."""

import numpy as np
import pytest

from readers.sections import Section
from tests.support.meshes import TEE, Cover, Mesh, stations
from tests.support.panels import Found


def test_unmerged_nodes():
    cover = Cover().with_beams().remove(lambda x, y, z: z == 0 and x < 1200 and 600 < y < 1200)
    found = Found(cover.plane([0, 600, 1200], [600, 1200], 0.0, 8, apart=True))
    assert "unmerged" in found.at(300, 900, 0).reason
    assert "unmerged" in found.at(2000, 900, 0).reason
    assert found.at(4500, 900, 0).reason == ""
    assert (found.findings.place[found.findings.kind == "unmerged nodes", 0] <= 1200).all()


def test_hanging_nodes_where_a_fine_mesh_meets_a_coarse_one():
    cover = (
        Cover().with_beams().remove(lambda x, y, z: z == 0 and 1200 < x < 1800 and 600 < y < 1200)
    )
    found = Found(cover.plane([1200, 1800], [600, 900, 1200], 0.0, 8))
    assert "unmerged" in found.at(300, 900, 0).reason
    assert "unmerged" in found.at(1500, 750, 0).reason


def test_web_that_is_not_joined_to_the_plating():
    found = Found(Cover().plane([700, 1400, 2100], 900.0, [-700, 0], 10, apart=True))
    assert found.at(1500, 1500, 0).size == pytest.approx((3000, 2400))
    assert "unmerged" in found.at(1000, 900, -350).reason


def test_web_that_stops_short_of_the_plating():
    cover = Cover(zs=(-20,)).remove(lambda x, y, z: x == 3000 and z > -20)
    found = Found(cover)
    assert found.at(1500, 1500, 0).size == pytest.approx((6000, 2400))
    assert found.at(3000, 1200, -400).long_edges == "one-free"
    (place,) = found.findings.place[found.findings.kind == "web stops short"]
    assert place[[0, 2]] == pytest.approx([3000, -20])


def test_duplicate_element():
    cover = Cover().with_beams().plane([1800, 1200], [600, 1200], 0.0, 8)
    found = Found(cover)
    panel = found.at(300, 900, 0)
    assert panel.size == pytest.approx((3000, 600))
    assert "duplicate" in panel.reason
    assert found.shells.role[-1] == "unassessed"
    assert found.findings.place.tolist() == [[1500, 900, 0]]


def test_overlapping_element_is_no_support():
    cover = Cover().with_beams()
    cover.shell([(1200, 600, 0), (1200, 1200, 0), (1800, 1200, 0)], 8)
    found = Found(cover)
    assert "overlapping elements" in found.kinds()
    assert found.at(300, 900, 0).reason
    assert found.at(2700, 900, 0).reason or found.at(2700, 900, 0).a == pytest.approx(3000)


def test_degenerate_element():
    cover = Cover().with_beams()
    cover.shell([(0, 600, 0), (600, 600, 0), (1200, 600, 0)], 8)
    found = Found(cover)
    assert found.shells.role[-1] == "degenerate"
    assert found.findings.kind.tolist() == ["degenerate element"]
    assert (found.at(300, 900, 0).b, found.at(300, 900, 0).reason) == (pytest.approx(600), "")


def test_quadrilateral_with_a_repeated_node_is_a_triangle():
    model = Cover(triangles=0.5).with_beams().model()
    nodes = model.shells.nodes
    nodes[:, 3] = np.where(nodes[:, 3] < 0, nodes[:, 2], nodes[:, 3])
    found = Found(model)
    assert len(found.panels.element) == 15
    assert found.kinds() == set()


def test_shell_that_no_check_can_use_stops_its_panel():
    model = Cover().with_beams().model()
    model.shells.unsupported[0], model.shells.thickness[0] = "composite", np.nan
    assert Found(model).panels.reason.tolist() == ["composite"] + [""] * 14


def test_beam_off_the_shells_is_not_assessed():
    cover = Cover().with_beams()
    cover.node((3000, 1200, -3000))
    found = Found(cover.beam((3000, 1200, -800), (3000, 1200, -3000), Section("rod", area=900)))
    assert found.beams.role[-1] == "unassessed"
    assert found.kinds() == {"loose beam"}


def test_beams_to_mid_side_nodes_lie_on_the_edge():
    cover = Cover()
    for x in stations(300, 5700, size=600):
        cover.node((x, 1200, 0))
    found = Found(cover.with_beams(lines=[1200]))
    assert found.at(1500, 900, 0).size == pytest.approx((3000, 1200))
    assert set(found.beams.role) == {"flange", "stiffener"}


@pytest.mark.parametrize("kind", ["nothing", "a beam", "a degenerate shell"])
def test_model_without_a_sound_shell(kind):
    mesh = Mesh()
    if kind != "nothing":
        mesh.shell([(0, 0, 0), (500, 0, 0), (1000, 0, 0)], 8)
    if kind == "a beam":
        mesh.shells.clear()
        mesh.beam((0, 0, 0), (1000, 0, 0), TEE)
    found = Found(mesh)
    assert len(found.panels.element) == 0
    assert set(found.beams.role) <= {"unassessed"}


def test_single_shell():
    assert "free" in Found(Mesh().plane([0, 900], [0, 600], 0.0, 8)).at(0, 0, 0).reason
