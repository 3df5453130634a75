"""Stiffeners as beams and as shells: profiles, sides, spans and ends."""

from dataclasses import replace

import numpy as np
import pytest

from readers.sections import Section, open_section
from tests.support.meshes import (
    TEE,
    Cover,
    Mesh,
    X,
    Y,
    Z,
    flat_bar,
    shell_stiffened,
    stations,
    trough_stiffened,
)
from tests.support.panels import Found, distinct

SIZES = ("profile", "hw", "tw", "bf", "tf", "df")
MIDDLE = (1500, 900, 0)


@pytest.mark.parametrize(
    ("section", "expected"),
    [
        (TEE, ("tee", 150, 7, 80, 10, 0)),
        (flat_bar(120, 10), ("flat", 120, 10, 0, 0, 0)),
        (open_section("angle", "", 160, 8, (90, 10)), ("angle", 150, 8, 90, 10, 0)),
        (Section("bulb", "", 200, 9, 37, 20, 2360, 9.4e6, 1e5), ("bulb", 200, 9, 0, 0, 0)),
    ],
)
def test_beam_profiles(section, expected):
    found = Found(Cover().with_beams(section))
    assert distinct(found.stiffeners, *SIZES) == {expected}
    assert found.at(*MIDDLE).stiffeners.edge.tolist() == [0, 1]
    assert len(found.at(1500, 300, 0).stiffeners.edge) == 1
    assert found.at(*MIDDLE).normal == pytest.approx(-Z)


def test_flat_bar_may_be_given_on_its_side():
    model = Cover().with_beams(flat_bar(10, 120), up=Y, lift=0).model()
    assert distinct(Found(model).stiffeners, *SIZES, "side") == {("flat", 120, 10, 0, 0, 0, 0)}


def test_stiffeners_on_either_side_of_the_plating():
    panel = Found(Cover().with_beams(lines=[600, 1800]).with_beams(lines=[1200], up=Z)).at(*MIDDLE)
    assert sorted(panel.stiffeners.side) == [-1, 1]
    lower = panel.stiffeners.element.argmin()
    assert panel.stiffeners.side[lower] * panel.normal == pytest.approx(-Z)


@pytest.mark.parametrize(
    ("section", "how", "cause"),
    [
        (Section("general", area=1850, inertia=5e6, lateral_inertia=4e5), {}, "no dimensions"),
        (open_section("i", "", 200, 8, (100, 10), (100, 10)), {}, "none of the rule's"),
        (TEE, {"up": Z, "lift": -50}, "flange faces the plating"),
        (open_section("tee", "", 200, 9, (150, 15)), {"up": Y, "lift": 0}, "lies along"),
    ],
)
def test_no_profile_is_invented(section, how, cause):
    panel = Found(Cover().with_beams(section, **how)).at(*MIDDLE)
    assert (panel.model, panel.b, panel.reason) == ("SP-A", pytest.approx(600), "")
    assert set(panel.stiffeners.profile) == {"unknown"}
    assert all(cause in reason for reason in panel.stiffeners.reason)


@pytest.mark.parametrize(
    ("section", "how"),
    [
        (Section("rod", area=20), {}),
        (Section("general", area=1, inertia=1, lateral_inertia=1), {}),
        (Section("general"), {}),
        (TEE, {"modulus": 1.0}),
    ],
)
def test_weak_beams_hold_nothing(section, how):
    found = Found(Cover().with_beams(section, **how))
    assert found.at(*MIDDLE).size == pytest.approx((3000, 2400))
    assert found.findings.kind.tolist() == ["weak beam"] * 3
    assert set(found.beams.role) == {"flange", "ignored"}


@pytest.mark.parametrize(("height", "a"), [(80, 1500), (25, 3000)])
def test_carling_shortens_the_plate_but_not_the_stiffeners_span(height, a):
    cover = Cover(750).with_beams().beam((1500, 0, 0), (1500, 2400, 0), flat_bar(height, 6))
    found = Found(cover)
    panel = found.at(700, 900, 0)
    assert panel.size == pytest.approx((a, 600))
    assert distinct(panel.stiffeners, "profile", "span") == {("tee", 3000)}
    assert found.kinds() == {"stiffener not checked" if a == 1500 else "weak beam"}


def test_stiff_beam_carries_the_stiffeners():
    girder = open_section("tee", "", 500, 10, (200, 20))
    found = Found(Cover(750).with_beams().beam((1500, 0, 0), (1500, 2400, 0), girder))
    assert distinct(found.at(700, 900, 0).stiffeners, "hw", "span") == {(150, 1500)}
    assert np.count_nonzero(found.beams.role == "unassessed") == 4
    assert found.kinds() == {"beam girder"}


def test_each_section_along_a_span_is_checked():
    cover = Cover().with_beams(end=1200).with_beams(flat_bar(120, 10), start=1200)
    stiffeners = Found(cover).at(*MIDDLE).stiffeners
    assert distinct(stiffeners, "edge", "profile", "span") == {
        (edge, profile, 3000) for edge in (0, 1) for profile in ("flat", "tee")
    }


def test_pinned_beam_ends_are_sniped():
    cover = (
        Cover()
        .with_beams(end=3000, pinned=(True, True))
        .with_beams(start=3000, pinned=(False, True))
    )
    found = Found(cover)
    assert set(found.at(*MIDDLE).stiffeners.ends) == {"sniped"}
    assert set(found.at(4500, 900, 0).stiffeners.ends) == {"one-sniped"}


@pytest.mark.parametrize("as_shells", [False, True])
def test_stiffener_that_ends_just_short_of_a_girder_is_sniped(as_shells):
    xs = (20, 40, 5950)
    cover = (
        shell_stiffened(150, xs=xs, start=40) if as_shells else Cover(xs=xs).with_beams(start=40)
    )
    found = Found(cover)
    assert found.at(*MIDDLE).size == pytest.approx((3000, 600))
    assert distinct(found.at(*MIDDLE).stiffeners, "ends", "span", "reason") == {
        ("one-sniped", 3000, "")
    }
    assert set(found.at(4500, 900, 0).stiffeners.ends) == {"continuous"}
    assert found.kinds() == {"end gap"}


@pytest.mark.parametrize("outstands", [(0, 0), (0, 80)])
def test_sniped_shell_stiffener(outstands):
    cover = shell_stiffened(150, outstands, xs=(200, 5800))
    cover.remove(lambda x, y, z: abs(x - 3000) > 2800 and x % 3000 and 0 < y < 2400 and z < 0)
    for y in Cover.LINES:
        cover.shell([(0, y, 0), (200, y, 0), (200, y, -150)], 8)
        cover.shell([(6000, y, 0), (5800, y, 0), (5800, y, -150)], 8)
    stiffeners = Found(cover).stiffeners
    assert distinct(stiffeners, "ends", "span", "hw") == {
        ("one-sniped", 3000, 140 if any(outstands) else 146)
    }


def test_stiffener_that_stops_inside_a_panel_is_no_support():
    found = Found(Cover().with_beams(lines=[600, 1800]).with_beams(lines=[1200], start=1200))
    panel = found.at(*MIDDLE)
    assert (panel.model, panel.size) == ("UP-B", pytest.approx((3000, 1200)))
    assert found.kinds() == {"stiffener stops"}


@pytest.mark.parametrize(("size", "triangles"), [(3000, 0), (600, 0.5), (140, 0)])
@pytest.mark.parametrize(
    ("height", "outstands", "expected"),
    [
        (150, (0, 0), ("flat", 146, 8, 0, 0, 0)),
        (150, (0, 80), ("angle", 140, 8, 84, 12, 0)),
        (400, (75, 75), ("tee", 390, 8, 150, 12, 0)),
        (250, (20, 80), ("L2", 240, 8, 100, 12, 16)),
    ],
)
def test_shell_profiles(height, outstands, expected, size, triangles):
    found = Found(shell_stiffened(height, outstands, size, triangles))
    assert distinct(found.stiffeners, *SIZES) == {expected}
    assert distinct(found.stiffeners, "span", "ends", "side") == {(3000, "continuous", 1)}
    assert len(found.panels.element) == 15
    assert found.at(*MIDDLE).size == pytest.approx((3000, 600))
    web = found.at(3000, 900, -700)
    assert (web.role, web.size) == ("slotted-web", pytest.approx((2400, 800 - height / 2)))
    assert found.kinds() == set()


@pytest.mark.parametrize(
    ("lift", "expected"), [(0, ("tee", 190, 8, 100, 12, 0)), (46, ("angle", 190, 8, 100, 12, 0))]
)
def test_shell_web_with_a_beam_flange(lift, expected):
    cover = shell_stiffened(200)
    for y in Cover.LINES:
        cover.beam((0, y, -200), (6000, y, -200), flat_bar(100, 12), Y, lift=lift)
    found = Found(cover)
    assert distinct(found.stiffeners, *SIZES, "ends") == {(*expected, "continuous")}
    assert set(found.beams.role) == {"flange"}


def test_deep_member_among_small_stiffeners_is_checked_as_girder_and_as_stiffener():
    cover = Cover(ys=(1100, 1300), zs=(-450,)).with_beams(lines=[600, 1800])
    found = Found(cover.with_shells(450, (100, 100), lines=[1200]))
    web = found.at(1500, 1200, -250)
    assert (web.role, web.size, web.long_edges) == ("web", pytest.approx((3000, 450)), "supported")
    assert distinct(found.stiffeners, "hw") == {(150,), (440,)}
    assert "flange" in found.shells.role
    assert found.kinds() == {"stiffener or girder"}


def test_shallow_grillage_has_girders():
    model = (
        Cover(zs=(-400,))
        .with_beams()
        .plane(stations(0, 6000, size=600), 1200.0, [-800, -600, -400, -200, 0], 10)
    )
    found = Found(model.model(lambda x, y, z: (x, y, z * 0.4)))
    assert found.at(1500, 1200, -150).role == "web"


def test_tripping_bracket():
    cover = shell_stiffened(300, (60, 60))
    cover.shell([(1200, 600, 0), (1200, 600, -300), (1200, 660, -300), (1200, 660, 0)], 8)
    cover.shell([(1200, 660, 0), (1200, 660, -300), (1200, 1140, 0)], 8)
    found = Found(cover)
    assert found.at(1200, 800, -100).role == "bracket"
    assert distinct(
        found.at(*MIDDLE).stiffeners, "profile", "bf", "span", "tripping_span", "ends"
    ) == {
        ("tee", 120, 3000, 1800, "continuous"),
        ("tee", 120, 3000, 3000, "continuous"),
    }


@pytest.mark.parametrize("size", [3000, 600, 200])
def test_trough_has_four_plates(size):
    found = Found(trough_stiffened(size))
    inside, between = found.at(1500, 750, 0), found.at(4500, 1200, 0)
    assert (inside.model, inside.size, inside.short_edges) == (
        "SP-A",
        pytest.approx((3000, 300)),
        "supported",
    )
    assert (between.model, between.size) == ("SP-A", pytest.approx((3000, 600)))
    assert inside.stiffeners.inside_trough.all()
    assert not between.stiffeners.inside_trough.any()
    assert distinct(found.stiffeners, "profile", "hw", "tw", "bf", "tf", "b1", "b2", "span") == {
        ("U", 255, 6, 200, 7, 300, 600, 3000)
    }
    roles = found.panels.role[found.rectangles.panel]
    assert found.rectangles.b[roles == "u-web"] == pytest.approx([np.hypot(250, 50)] * 8)
    assert found.rectangles.b[roles == "u-face"] == pytest.approx([200] * 4)
    assert found.at(3000, 1200, -600).size == pytest.approx((2400, 800 - 125))
    assert set(found.panels.reason) == {""}


@pytest.mark.parametrize(("double_skin", "model"), [(False, "UP-B"), (True, "SP-B")])
def test_stiffened_girder_web(double_skin, model):
    cover = Cover(zs=(-400,)).with_beams()
    if double_skin:
        cover.beams = [beam for beam in cover.beams if cover.sections[beam[1]] == TEE]
        cover.plane(cover.xs, cover.ys, -800.0, 8)
    panel = Found(cover.beam((3000, 0, -400), (3000, 2400, -400), flat_bar(100, 10), X)).at(
        3000, 900, -200
    )
    assert (panel.role, panel.model, panel.size) == ("web", model, pytest.approx((2400, 400)))
    assert distinct(panel.stiffeners, "hw", "span") == {(100, 2400)}


def test_stiffener_that_overhangs_is_not_assessed():
    mesh = Mesh().plane(stations(0, 3000, size=500), [0, 300, 600, 900, 1200], 0.0, 10)
    mesh.beam((0, 600, 0), (3000, 600, 0), TEE).hold(lambda x, y, z: x == 0 or y in (0, 1200), [Z])
    panel = Found(mesh).at(1500, 300, 0)
    assert panel.short_edges == "one-free"
    assert "rests on nothing" in panel.stiffeners.reason[0]


def test_names_that_tell_of_bulbs_and_lumping_are_pointed_out():
    section = open_section("angle", "HP200x9_lump3", 200, 27, (120, 20))
    found = Found(Cover().with_beams(section))
    assert found.findings.kind.tolist() == ["bulb by name", "lumping by name"]
    assert all("HP200x9_lump3" in message for message in found.findings.message)


def test_low_shell_carling_leaves_its_panels_unassessed():
    cover = Cover(750, zs=(-20,)).with_beams().plane(1500.0, [600, 1200], [-20, 0], 6)
    assert "too low" in Found(cover).at(700, 900, 0).reason


@pytest.mark.parametrize(
    "warp",
    [
        pytest.param(lambda x, y, z: (x, y, z - (y - 1200) ** 2 / 4e4), id="camber across"),
        pytest.param(lambda x, y, z: (x, y, z - (x - 3000) ** 2 / 6e4), id="camber along"),
        pytest.param(lambda x, y, z: (x + y / 3, y, z), id="skew"),
    ],
)
@pytest.mark.parametrize(
    ("build", "expected"),
    [
        (lambda: trough_stiffened(300), (255, 200, 300, 600, 3000)),
        (lambda: shell_stiffened(150, (0, 80), 300).model(), (140, 84, 0, 0, 3000)),
    ],
)
def test_camber_and_skew_leave_the_profile_as_it_is(build, expected, warp):
    model = build()
    found = Found(replace(model, points=np.column_stack(warp(*model.points.T))))
    assert len(found.stiffeners.hw) >= 12
    for sizes in distinct(found.stiffeners, "hw", "bf", "b1", "b2", "span"):
        assert sizes == pytest.approx(expected, rel=0.01)


def test_brackets_and_web_stiffeners_in_a_flat_bars_plane():
    cover = shell_stiffened(150, size=300, xs=(3100,))
    below = cover.zs[cover.zs <= -150]
    for y in Cover.LINES:
        cover.plane([3000, 3100], y, below, 8)
        cover.shell([(2700, y, -150), (3000, y, -150), (3000, y, below[-2])], 8)
    found = Found(cover)
    for x in (1500, 4500):
        assert distinct(found.at(x, 900, 0).stiffeners, "profile", "hw", "ends") == {
            ("flat", 146, "continuous")
        }
    assert set(found.panels.reason) == {""}


def test_tapered_stiffener_has_its_least_height():
    found = Found(shell_stiffened(200).model(lambda x, y, z: (x, y, z * (1 - x / 15000))))
    assert found.at(*MIDDLE).stiffeners.hw == pytest.approx([160 - 4] * 2)
