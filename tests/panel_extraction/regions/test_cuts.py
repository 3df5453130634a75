"""A part model has the panels and stiffeners of the whole one."""

from functools import cache

import numpy as np
import pytest

from panel_extraction.overrides import EdgeLine
from panel_extraction.regions.cuts import find_cuts
from readers.common.arrays import take
from tests.support.meshes import X, Y, Z, flat_bar, walled
from tests.support.panels import Found, distinct
from tests.support.part_models import ANTISYMMETRIC, SYMMETRIC, centre_cover, cut, made_whole

PATTERNS = {
    "symmetric": [SYMMETRIC],
    "by load case": [SYMMETRIC, ANTISYMMETRIC],
    "antisymmetric": [ANTISYMMETRIC],
}
RECTANGLE = [(0, 0), (3000, 0), (3000, 800), (0, 800)]


def checked(found):
    """What the rules get, without the modelled halves."""
    rectangles, whole = found.rectangles, found.rectangles.name == ""
    plates = distinct(take(rectangles, whole), "a", "b", "t", "long_edges", "short_edges")
    bars = distinct(found.stiffeners, "profile", "hw", "tw", "bf", "tf", "span", "ends", "reason")
    return plates, bars, set(found.panels.reason)


@cache
def of_whole(centre):
    return checked(Found(centre_cover(centre, whole=True)))


@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize("centre", [None, "beam", "shell", "girder"])
def test_half_has_what_the_whole_has(centre, pattern):
    model = cut(centre_cover(centre), *PATTERNS[pattern], seed=len(pattern))
    found = Found(made_whole(model))
    assert checked(found) == of_whole(centre)
    assert ("cut or support" in found.kinds()) == (
        pattern == "antisymmetric" and centre != "girder"
    )


@pytest.mark.parametrize("across", [([X], [Y, Z]), ([Y, Z], [X])], ids=["symmetric", "anti"])
@pytest.mark.parametrize("centre", [None, "beam", "girder"])
def test_quarter_has_what_the_whole_has(centre, across):
    mesh = centre_cover(centre, length=4500).hold(lambda x, y, z: x == 4500, *across)
    assert checked(Found(made_whole(cut(mesh, SYMMETRIC, seed=3)))) == of_whole(centre)


def test_rotations_may_be_left_out_where_they_have_no_stiffness_or_a_member_lies():
    mesh = centre_cover().hold(lambda x, y, z: y == 0 and z == 0, [], [X])
    mesh.hold(lambda x, y, z: y == 0 and -400 <= z < 0, [], [Z])
    assert checked(Found(cut(mesh, ([Y], [])))) == of_whole(None)
    assert checked(Found(cut(centre_cover(), ([X, Z], [])))) == of_whole(None)
    assert checked(Found(made_whole(cut(centre_cover("girder"), ([Y], []))))) == of_whole("girder")


def test_a_free_edge_that_is_only_held_across_stays_free():
    assert Found(cut(centre_cover(), ([Y], []))).at(1500, 100, 0).long_edges == "one-free"


def test_a_load_case_that_leaves_the_plane_loose_makes_its_edges_free():
    assert Found(cut(centre_cover(), SYMMETRIC, ([], []))).at(1500, 100, 0).long_edges == "one-free"


@pytest.mark.parametrize("patterns", [[SYMMETRIC], [SYMMETRIC, ANTISYMMETRIC]])
def test_a_support_on_the_plane_is_one(patterns):
    mesh = centre_cover().hold(lambda x, y, z: y == z == 0 and x <= 3000, [Z])
    found = Found(cut(mesh, *patterns))
    assert [found.at(x, 100, 0).b for x in (1500, 4500)] == pytest.approx([300, 600])


def test_the_plane_holds_no_free_edge_of_a_plate_in_it():
    mesh = centre_cover("girder")
    mesh.beams = [beam for beam in mesh.beams if beam[1] != mesh.sections.index(flat_bar(125, 20))]
    assert Found(cut(mesh, SYMMETRIC)).at(1500, 0, -700).long_edges == "one-free"


def test_a_support_across_the_end_holds_a_plate_in_the_plane_too():
    mesh = centre_cover("girder", length=4500).hold(lambda x, y, z: x == 4500, [X, Y, Z])
    assert Found(cut(mesh, SYMMETRIC)).at(4400, 0, -200).short_edges == "supported"


def test_a_stiffener_runs_on_over_a_weaker_one_in_the_plane():
    mesh = centre_cover(length=4500).beam((4500, 300, 0), (4500, 900, 0), flat_bar(80, 4))
    found = Found(cut(mesh, ([X], [Y, Z]), where=lambda x, y, z: x == 4500))
    assert set(found.at(4000, 600, 0).stiffeners.span.round()) == {3000}


@pytest.mark.parametrize(("degrees", "width"), [(17, 1600), (18, 800)])
def test_a_plate_that_meets_its_image_in_a_fold_is_held(degrees, width):
    angle, mesh = np.radians(degrees), walled(RECTANGLE, free=[0])
    model = mesh.hold(lambda x, y, z: y == 0, *SYMMETRIC).model(
        lambda x, y, z: (x, y * np.cos(angle), z + y * np.sin(angle))
    )
    panel = Found(model).at(1500, 400, 130)
    assert (panel.b, panel.long_edges) == (pytest.approx(width), "supported")


@pytest.mark.parametrize(
    ("condition", "widths"), [(None, {800, 1600}), ("symmetry", {1600}), ("supported", {800})]
)
def test_a_line_settles_a_doubtful_plane(condition, widths):
    lines = [EdgeLine("the line", (0, 0, 0), (500, 0, 0), condition)] * bool(condition)
    found = Found(cut(walled(RECTANGLE, free=[0]), ANTISYMMETRIC), lines=lines)
    assert set(found.at(1500, 400, 0).rectangles.b.round()) == widths
    assert ("cut or support" in found.kinds()) == (condition is None)


@pytest.mark.parametrize(
    ("where", "pattern"),
    [
        pytest.param(lambda x, y, z: x in (0, 3000), ([Y, Z], [X]), id="forks at both ends"),
        pytest.param(lambda x, y, z: x == 0, ([Y, Z], []), id="a simple support across the end"),
        pytest.param(lambda x, y, z: x == 0, ([X, Y, Z], [X, Y, Z]), id="a clamped end"),
    ],
)
def test_supports_are_no_cut(where, pattern):
    model = cut(walled(RECTANGLE, free=[1, 3]), pattern, where=where)
    assert find_cuts(model) == ()
    assert Found(model).at(1500, 400, 0).a == pytest.approx(3000)
