"""What a link on an end section holds."""

from dataclasses import replace

import numpy as np
import pytest

from readers.links import ALL_FREEDOMS, FLEXIBLE, RIGID, all_links, links
from tests.support.meshes import Mesh, X, Y, Z, stations
from tests.support.panels import Found, distinct
from tests.support.part_models import SYMMETRIC, centre_cover, made_whole


def tied(mesh, x, weight=RIGID, bits=(ALL_FREEDOMS,), held=()):
    nodes = np.flatnonzero(np.array(mesh.points)[:, 0] == x)
    point = mesh.node((x, 0, -333))
    mesh.hold(lambda x, y, z: z == -333, *held)
    return replace(mesh.model(), links=all_links(*(links(point, nodes, weight, b) for b in bits)))


@pytest.mark.parametrize("bits", [[ALL_FREEDOMS], [0b111], [0b1110], [0b10, 0b100]], ids=str)
@pytest.mark.parametrize("centre", ["beam", "shell", "girder"])
def test_rigid_end_holds_the_plates_and_carries_the_stiffeners(centre, bits):
    mesh = centre_cover(centre, length=4500)
    mesh.hold(lambda x, y, z: y == 0 and x < 4500, *SYMMETRIC)
    found = Found(made_whole(tied(mesh, 4500, bits=bits, held=SYMMETRIC)))
    assert distinct(found.rectangles, "long_edges", "short_edges") == {("supported", "supported")}
    assert set(found.panels.reason) == {""}
    assert distinct(found.stiffeners, "span", "ends", "reason") == {
        (span, "continuous", "") for span in (1500, 3000)
    }


@pytest.mark.parametrize(
    ("weight", "bits"), [(RIGID, 0b110001), (RIGID, 0b11), (1.0, 0), (FLEXIBLE, 0)], ids=str
)
def test_link_that_leaves_the_direction_free_holds_nothing(weight, bits):
    panel = Found(tied(centre_cover(whole=True, length=4500), 4500, weight, [bits])).at(4400, 0, 0)
    assert panel.reason != ""
    assert (panel.stiffeners.reason != "").all()


@pytest.mark.parametrize(
    ("sides", "held", "holds"),
    [((0,), (), False), ((0, 800), (), True), ((), ([X, Y, Z], [X, Y, Z]), True)],
)
def test_rigid_element_must_be_held_itself(sides, held, holds):
    mesh = Mesh().plane(stations(0, 3000, size=500), stations(0, 800, size=200), 0.0, 10)
    mesh.hold(lambda x, y, z: x == 0 or y in sides, [Z])
    mesh.hold(lambda x, y, z: y == 0 and x < 3000, [Z])
    assert (Found(tied(mesh, 3000, held=held)).at(1500, 400, 0).short_edges == "supported") == holds
