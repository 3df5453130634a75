"""Roles follow from what holds a member and what it holds, whatever its size."""

from dataclasses import replace

import numpy as np
import pytest

from panel_extraction.overrides import MemberSetting, StiffenerSetting
from readers.common.errors import InputError
from readers.sections import Section, open_section
from tests.support.meshes import (
    TEE,
    Cover,
    Mesh,
    X,
    Y,
    Z,
    bilge,
    flat_bar,
    select,
    shell_stiffened,
    stations,
    trough_stiffened,
)
from tests.support.panels import Found, distinct

MIDDLE = (1500, 900, 0)


def double_bottom(depth, width=2400.0):
    """Three bays each way, with upright bars on the floors and level ones on the girders."""
    xs, ys = stations(0, 9000, size=750), stations(0, 3 * width, size=width / 3)
    zs, mesh = stations(0, depth, size=depth / 4), Mesh()
    mesh.plane(xs, ys, 0.0, 16).plane(xs, ys, depth, 16)
    for x in xs[::4]:
        mesh.plane(x, ys, zs, 12)
        for y in np.delete(ys, np.s_[::3]):
            mesh.beam((x, y, 0), (x, y, depth), flat_bar(150, 12), X)
    for y in ys[::3]:
        mesh.plane(xs, y, zs, 14)
        for z in zs[1:-1]:
            mesh.beam((0, y, z), (9000, y, z), flat_bar(150, 12), Y)
    for y in np.delete(ys, np.s_[::3]):
        mesh.beam((0, y, 0), (9000, y, 0), TEE, Z).beam((0, y, depth), (9000, y, depth), TEE)
    return mesh, xs, ys


@pytest.mark.parametrize("depth", [1000.0, 2600.0, 2800.0, 4000.0, 6000.0])
def test_floors_and_girders_take_method_b_at_any_depth(depth):
    found = Found(double_bottom(depth)[0])
    for place in ((3000, 3600, depth / 2), (4500, 2400, depth / 3)):
        assert (found.at(*place).role, found.at(*place).model) == ("web", "SP-B")
    assert (found.at(4500, 3600, 0).role, found.at(4500, 3600, 0).model) == ("plating", "SP-A")


@pytest.mark.parametrize(("lean", "model"), [(0, "SP-A"), (45, "SP-A"), (80, "SP-B")])
def test_girder_with_plating_in_line_behind_it_takes_method_a(lean, model):
    mesh, xs, _ = double_bottom(2000.0)
    way = np.array([0, -np.sin(np.radians(lean)), np.cos(np.radians(lean))])
    mesh.surface(lambda x, s: x * X + 2000 * Z + s * way, xs, stations(0, 9000, size=1500), 14)
    mesh.hold(lambda x, y, z: z > 2000, [X, Y, Z])
    assert Found(mesh).at(4500, 0, 750).model == model


@pytest.mark.parametrize(("sides", "facets", "role"), [(20, 1, "web"), (12, 3, "plating")])
def test_wall_of_a_flat_box_is_a_web_unless_it_is_curved(sides, facets, role):
    """With 18 degrees a fold, even the flat-sided box has one smooth wall all round."""
    angles = np.linspace(0, 2 * np.pi, sides * facets + 1)
    mesh = Mesh().surface(
        lambda a, z: (6000 * np.cos(a), 6000 * np.sin(a), z), angles, [0, 2400], 14
    )
    for z in (0, 2400):
        mesh.surface(lambda a, r, z=z: (r * np.cos(a), r * np.sin(a), z), angles, [0, 6000], 14)
    for a in angles[:-1:facets]:
        out = np.array([np.cos(a), np.sin(a), 0])
        mesh.beam(6000 * out, 6000 * out + 2400 * Z, TEE, -out)
    assert Found(mesh).at(5950, 500, 1200).role == role


def test_diaphragm_over_a_girder_leaves_it_method_b():
    mesh, xs, ys = double_bottom(2000.0)
    zs = [2000, 3000, 4000]
    mesh.plane(3000.0, ys, zs, 14).plane(6000.0, ys, zs, 14).plane(xs[4:9], ys, 4000.0, 14)
    assert Found(mesh.plane(xs[4:9], 2400.0, zs, 12)).at(4500, 2400, 750).model == "SP-B"


def test_coaming_and_hatch_end_beam_are_webs_though_the_deck_ends_on_them():
    xs, mesh = stations(0, 6000, size=750), Mesh()
    mesh.plane(xs, stations(0, 8000, size=800), 0.0, 12).plane(xs, 0.0, [-900, 0, 1200], 12)
    for z in (-900, 1200):
        mesh.beam((0, 0, z), (6000, 0, z), Section("rod", area=5000))
    found = Found(mesh.hold(lambda x, y, z: x in (0, 6000) or y == 8000, [X, Y, Z]))
    for z in (-450, 600):
        assert (found.at(3000, 0, z).role, found.at(3000, 0, z).long_edges) == ("web", "supported")


def framed_side(knee):
    """Frames 300 deep and deck beams 200 deep, 700 apart, each pair meshed as one plate."""
    xs, mesh = stations(0, 2800, size=700), Mesh()
    ys, zs = stations(0, 300, 600, 4000, size=500), stations(-4000, -500, -200, 0, size=500)
    mesh.plane(xs, ys, 0.0, 10).plane(xs, 0.0, zs, 12)
    mesh.plane(xs, 4000.0, zs, 12).plane(xs, ys, -4000.0, 12)
    mesh.plane(0.0, ys, zs, 10).plane(2800.0, ys, zs, 10)
    for x in xs[1:-1]:
        mesh.plane(x, ys[:2], zs, 18).plane(x, ys[1:], zs[-2:], 18)
        if knee:
            mesh.shell([(x, 300, -200), (x, 600, -200), (x, 300, -500)], 18)
    return mesh


@pytest.mark.parametrize("knee", [False, True])
def test_frame_and_its_deck_beam_are_two_stiffeners(knee):
    found = Found(framed_side(knee))
    sizes = ("profile", "hw", "span", "ends")
    assert distinct(found.at(1050, 0, -2000).stiffeners, *sizes) == {
        ("flat", 294, 4000, "continuous")
    }
    assert distinct(found.at(1050, 2000, 0).stiffeners, *sizes) == {
        ("flat", 195, 4000, "continuous")
    }


@pytest.mark.parametrize("as_shells", [False, True])
@pytest.mark.parametrize("pitch", [300, 500, 750])
@pytest.mark.parametrize("carlings_as_shells", [False, True])
def test_carlings_leave_the_longitudinals_their_span(as_shells, pitch, carlings_as_shells):
    xs = np.arange(pitch, 3000, pitch)
    ys = [y + 50 * side for y in Cover.LINES for side in (-1, 1)]
    cover = Cover(750, xs, ys, zs=(-80, -300))
    if as_shells:
        cover.with_shells(300, (50, 50))
    else:
        cover.with_beams(open_section("tee", "", 302, 8, (100, 12)))
    for x in xs:
        if carlings_as_shells:
            cover.plane(float(x), cover.ys, [-80, 0], 8)
        else:
            cover.beam((x, 0, 0), (x, 2400, 0), flat_bar(76, 8))
    found = Found(cover)
    panel = found.at(pitch * 1.5, 900, 0)
    assert (panel.model, panel.size) == ("SP-A", pytest.approx(sorted([pitch, 600])[::-1]))
    tees = found.stiffeners.profile == "tee"
    assert set(found.stiffeners.span[tees].round()) == {3000}
    assert set(found.rectangles.b[found.stiffeners.rectangle[tees]].round()) == {600}
    assert "tee" in panel.stiffeners.profile
    assert "unassessed" not in found.structure.elements.role


@pytest.mark.parametrize("as_shells", [False, True])
def test_flat_bars_on_both_sides_are_checked_as_one_of_their_inertia(as_shells):
    cover = Cover(zs=(-100,))
    for y in Cover.LINES:
        for up in (Z, -Z):
            if as_shells:
                cover.plane(cover.xs, y, [0, 100 * up[2]], 8)
            else:
                cover.beam((0, y, 0), (6000, y, 0), flat_bar(96, 8), up, lift=52)
    stiffeners = Found(cover).at(*MIDDLE).stiffeners
    assert stiffeners.hw == pytest.approx(96 * 2 ** (1 / 3), abs=0.1)
    assert distinct(stiffeners, "tw", "span", "side") == {(8, 3000, 0)}


def test_longitudinals_that_pass_through_a_bulkhead_do_not_divide_its_panel():
    xs, ys, zs = [-9000, 0, 9000], [0, 360, 620, 1240], stations(0, 2480, size=620)
    mesh = (
        Mesh()
        .plane(xs, 0.0, zs, 14)
        .plane(0.0, ys, zs, 12)
        .beam((0, 620, 0), (0, 620, 2480), TEE, X)
    )
    for z in zs[1:-1]:
        mesh.plane(xs, ys[:2], z, 22)
    model = mesh.hold(lambda x, y, z: z in (0, 2480), [X, Y, Z]).model(
        lambda x, y, z: (x, y + 0.04 * x, z)
    )
    assert Found(model).at(0, 490, 900).a == pytest.approx(2480)


def test_stiffener_that_is_low_over_one_long_shell_has_that_height():
    cover = Cover(3000, xs=[1790, 1800], zs=[-200]).with_shells(200)
    low = cover.model(lambda x, y, z: (x, y, np.where((z == -200) & (x > 1795), -80, z)))
    assert Found(low).at(*MIDDLE).stiffeners.hw == pytest.approx([76, 76])


def test_pair_is_no_more_slender_than_its_bars():
    cover = Cover().with_beams(flat_bar(140, 8)).with_beams(flat_bar(140, 8), up=Z)
    assert set(Found(cover).stiffeners.hw) == {143}  # 22 t √(235/355)


def test_rods_without_a_profile_are_read_both_ways():
    found = Found(Cover().with_beams(Section("rod", area=2000)))
    panel = found.at(*MIDDLE)
    assert distinct(panel.rectangles, "name", "a", "b") == {
        ("", 3000, 600),
        ("without rods", 3000, 2400),
    }
    assert np.bincount(found.shares.rectangle, found.shares.area)[panel.rows] == pytest.approx(
        [1.8e6, 7.2e6]
    )
    assert found.kinds() == {"rod without profile"}


def test_rod_on_a_plane_of_symmetry_is_read_both_ways():
    mesh = Mesh().plane(stations(0, 3000, size=750), [0, 300, 600], 0.0, 10)
    mesh.beam((0, 0, 0), (3000, 0, 0), Section("rod", area=1000))
    mesh.hold(lambda x, y, z: x in (0, 3000) or y == 600, [Z]).hold(
        lambda x, y, z: y == 0, [Y], [X, Z]
    )
    assert set(Found(mesh).rectangles.b.round()) == {600, 1200}


def test_longitudinals_are_checked_under_a_row_of_heavier_carlings():
    xs, ys = stations(0, 2400, size=600), stations(0, 8000, size=800)
    mesh = Mesh().plane(xs, ys, 0.0, 12).hold(lambda x, y, z: x in (0, 2400) or y in (0, 8000), [Z])
    for y in ys[1:-1]:
        mesh.beam((0, y, 0), (2400, y, 0), flat_bar(120, 12))
    for x in xs[1:-1]:
        mesh.beam((x, 0, 0), (x, 8000, 0), flat_bar(150, 12))
    assert (120, 2400) in distinct(Found(mesh).at(900, 3600, 0).stiffeners, "hw", "span")


def test_what_cannot_be_checked_without_its_rods_is_not_assessed():
    mesh = Mesh().plane(stations(0, 3000, size=750), [0, 600, 1200, 1800], 0.0, 10)
    for y in (600, 1200):
        mesh.beam((0, y, 0), (3000, y, 0), Section("rod", area=2000))
    found = Found(mesh.hold(lambda x, y, z: x in (0, 3000), [Z]))
    assert found.at(*MIDDLE).reason.startswith("without its rods, more than one")


@pytest.mark.parametrize("taper", [0.0, 0.05, 0.12, 0.25])
def test_bilge_is_curved_and_its_longitudinals_keep_their_spacing(taper):
    found = Found(bilge(6).model(lambda x, y, z: (1.5 * x, y * (1 - taper * x / 2400), z)))
    panel = found.at(1800, 1350, -1414)
    assert panel.shape == "curved"
    assert 1970 < panel.radius < 2001 / (1 - taper)  # the ellipse is flattest at its short axis
    assert found.rectangles.b[panel.stiffeners.rectangle] == pytest.approx(700, rel=0.01)
    assert panel.rectangles.for_stiffeners.tolist() == [False, True]


def test_arc_that_runs_on_into_flat_plating_is_plane_also_when_tapered():
    found = Found(bilge(6, flat=700.0).model(lambda x, y, z: (x, y * (1 - x / 24000), z)))
    assert np.isnan(found.at(1200, 1350, -1414).radius)


def scaled(model, by):
    sections = model.sections
    lengths = ("height", "web_thickness", "flange_width", "flange_thickness")
    powers = dict.fromkeys(lengths, 1) | {"area": 2, "inertia": 4, "lateral_inertia": 4}
    return replace(
        model,
        points=model.points * by,
        shells=replace(model.shells, thickness=model.shells.thickness * by),
        beams=replace(model.beams, offset=model.beams.offset * by),
        sections=replace(sections, **{n: getattr(sections, n) * by**k for n, k in powers.items()}),
    )


@pytest.mark.parametrize(
    "build",
    [
        double_bottom(2000.0)[0].model,
        shell_stiffened(300, (60, 60)).model,
        framed_side(knee=True).model,
        Cover().with_beams().model,
        trough_stiffened,
    ],
)
@pytest.mark.parametrize("by", [0.25, 4.0])
def test_size_changes_no_role(build, by):
    model = build()
    found, other = Found(model), Found(scaled(model, by))
    assert np.array_equal(found.structure.elements.role, other.structure.elements.role)
    assert np.array_equal(found.rectangles.model, other.rectangles.model)
    assert other.stiffeners.hw == pytest.approx(found.stiffeners.hw * by)


PLACES = {
    "plating": lambda x, y, z: z == 0,
    "web": lambda x, y, z: (abs(x - 3000) < 1) & (z > -800),
    "stiffener": lambda x, y, z: (abs(y - 600) < 1) & (z < 0),
    "flange": lambda x, y, z: (abs(z + 300) < 1) & (abs(y - 600) < 60),
}


@pytest.mark.parametrize("built", PLACES)
@pytest.mark.parametrize("role", ["plating", "web", "girder", "flange", "stiffener"])
def test_stated_role_is_taken_or_refused(built, role):
    model = shell_stiffened(300, (60, 60)).model()
    chosen = select(model, PLACES[built])
    if (built, role) == ("plating", "stiffener"):
        with pytest.raises(InputError, match="has no effect"):
            Found(model, members=[MemberSetting(chosen, role)])
        return
    found = Found(model, members=[MemberSetting(chosen, role)])
    roles = {name.removeprefix("slotted-") for name in found.shells.role[chosen.shells]}
    assert roles == {"web" if role == "girder" else role}


def test_floor_called_plating_takes_method_a():
    model = double_bottom(2000.0)[0].model()
    setting = MemberSetting(select(model, lambda x, y, z: abs(x - 3000) < 1), "plating")
    assert Found(model, members=[setting]).at(3000, 3600, 1000).model == "SP-A"


def test_part_of_an_entry_that_cannot_be_a_stiffener_is_named():
    model = shell_stiffened(300, (60, 60)).model()
    setting = MemberSetting(select(model, lambda x, y, z: abs(y - 600) < 300), "stiffener")
    assert "role not taken" in Found(model, members=[setting]).kinds()


@pytest.mark.parametrize("as_shells", [False, True])
def test_deep_member_of_high_rigidity_is_a_girder(as_shells):
    cover = Cover(ys=(1100, 1300), zs=(-450,)).with_beams(lines=[600, 1800])
    if as_shells:
        model = cover.with_shells(450, (100, 100), lines=[1200]).model()
    else:
        model = cover.with_beams(open_section("tee", "", 800, 20, (250, 25)), [1200]).model()
    chosen = select(model, *2 * [lambda x, y, z: (y == 1200) & (z > -450)])
    panel = Found(model, members=[MemberSetting(chosen, high_rigidity=True)]).at(*MIDDLE)
    assert (panel.rigid_girders.sum(), set(panel.stiffeners.hw)) == (1, {150})


def test_stiffener_entry_on_a_shallow_girder_adds_its_check_as_one():
    cover = Cover(ys=(1100, 1300)).with_beams(lines=[600, 1800])
    model = cover.with_shells(800, (100, 100), lines=[1200]).model(lambda x, y, z: (x, y, z * 0.3))
    assert set(Found(model).stiffeners.hw) == {150}
    entry = StiffenerSetting(select(model, lambda x, y, z: y == 1200), ends="sniped")
    found = Found(model, stiffeners=[entry])
    assert distinct(found.stiffeners, "hw", "ends") == {(150, "continuous"), (230, "sniped")}
