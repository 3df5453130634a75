"""Openings, UR S35 Sec 5 [2.4], and the cut-outs that are none."""

import numpy as np
import pytest

from tests.support.meshes import Cover, X, flat_bar
from tests.support.panels import Found, distinct

WEB = (3000, 2200, -700)


def pierced(ys, zs, **more):
    """The middle girder with a rectangular piece cut out."""
    cover = Cover(ys=(*ys, *more.pop("more_ys", ())), zs=zs, **more).with_beams()
    return cover.remove(lambda x, y, z: x == 3000 and ys[0] < y < ys[1] and zs[0] < z < zs[1])


@pytest.mark.parametrize("triangles", [0, 1])
def test_strips_above_and_below_an_opening(triangles):
    found = Found(pierced((900, 1500), (-550, -150), triangles=triangles))
    panel = found.at(*WEB)
    assert (panel.shape, panel.reason) == ("opening", "")
    assert panel.rectangles.name.tolist() == ["", "P1", "P2"]
    assert distinct(
        panel.rectangles, "a", "b", "model", "long_edges", "beside_opening", "axis_along_a"
    ) == {
        (2400, 800, "UP-B", "supported", False, True),
        (2400, 250, "UP-B", "one-free", True, True),
        (2400, 150, "UP-B", "one-free", True, True),
    }
    area = np.bincount(found.shares.rectangle, found.shares.area)[panel.rows[1:]]
    assert area == pytest.approx(2400 * panel.rectangles.b[1:])
    assert sorted(panel.rectangles.centre[1:, 2]) == pytest.approx([-675, -75])


def test_reinforced_opening():
    cover = pierced((900, 1500), (-550, -150))
    rim = [(3000, 900, -550), (3000, 1500, -550), (3000, 1500, -150), (3000, 900, -150)]
    for k in range(4):
        cover.beam(rim[k - 1], rim[k], flat_bar(100, 12), X, lift=0)
    panel = Found(cover).at(*WEB)
    assert distinct(panel.rectangles, "b", "long_edges") == {
        (b, "supported") for b in (800, 250, 150)
    }


def test_strips_follow_the_girder_in_a_bay_that_is_deeper_than_long():
    cover = pierced((800, 1000), (-700, -100 - 300))
    for y in (600, 1200):
        cover.beam((3000, y, -800), (3000, y, 0), flat_bar(100, 10), X)
    strips = Found(cover).at(3000, 900, -100).rectangles
    assert {(600, 400), (600, 100)} <= distinct(strips, "a", "b")
    assert abs(strips.x_axis[strips.beside_opening, 1]) == pytest.approx(1)


def test_strip_that_is_deeper_than_long_has_a_free_short_edge():
    cover = pierced((700, 900), (-700, -550), more_ys=(1000,))
    for y in (600, 1000):
        cover.beam((3000, y, -800), (3000, y, 0), flat_bar(100, 10), X)
    strips = Found(cover).at(3000, 800, -100).rectangles
    assert (550, 400, "supported", "one-free", False) in distinct(
        strips, "a", "b", "long_edges", "short_edges", "axis_along_a"
    )


def test_opening_in_plating_has_strips_both_ways():
    cover = Cover(xs=(1200, 1800), ys=(750, 1050)).with_beams()
    panel = Found(cover.remove(lambda x, y, z: 1200 < x < 1800 and 750 < y < 1050)).at(500, 900, 0)
    assert distinct(panel.rectangles, "model", "a", "b") == {
        ("SP-A", 3000, 600),
        ("UP-B", 3000, 150),
        ("UP-B", 1200, 600),
    }


def test_web_that_is_mostly_opening_is_checked_by_its_strips():
    panel = Found(pierced((150, 2250), (-700, -100))).at(3000, 1200, -750)
    assert distinct(panel.rectangles, "a", "b") == {(2400, 100), (800, 150)}


@pytest.mark.parametrize(
    ("ys", "zs"),
    [
        pytest.param((1150, 1250), (-450, -350), id="drain hole"),
        pytest.param((1200, 1320), (-200, 0), id="slot"),
        pytest.param((0, 50), (-50, 0), id="scallop"),
        pytest.param((0, 80), (-200, 0), id="slot in a corner"),
    ],
)
def test_small_cut_outs_are_no_opening(ys, zs):
    found = Found(pierced(ys, zs))
    panel = found.at(*WEB)
    assert (panel.shape, panel.long_edges, panel.short_edges) == (
        "regular",
        "supported",
        "supported",
    )
    assert panel.size == pytest.approx((2400, 800))
    assert "cut-outs" in panel.remark
    assert distinct(found.rectangles, "model", "a", "b") >= {("SP-A", 3000, 600)}
    assert len(found.panels.element) == 15
    assert distinct(found.stiffeners, "span", "ends") == {(3000, "continuous")}
    assert found.kinds() == set()


def test_large_notch_frees_its_edge():
    panel = Found(pierced((900, 1500), (-800, -400))).at(*WEB)
    assert panel.long_edges == "one-free"
    assert panel.b > 650
