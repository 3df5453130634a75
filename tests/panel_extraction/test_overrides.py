"""The user's word wins, and an entry without effect is refused."""

import numpy as np
import pytest

from panel_extraction.overrides import (
    EdgeLine,
    Exclusion,
    MemberSetting,
    Opening,
    PanelSetting,
    Profile,
    StiffenerSetting,
)
from readers.common.errors import InputError
from readers.sections import Section, open_section
from tests.support.meshes import Cover, Z, select, shell_stiffened, trough_stiffened, walled
from tests.support.panels import Found, distinct

MIDDLE = (1500, 900, 0)
SIZES = ("profile", "hw", "tw", "bf", "tf")


def on_plating(x, y, z):
    return z == 0


def in_middle_panel(x, y, z):
    return (z == 0) & (x < 3000) & (abs(y - 900) < 300)


def with_setting(model, **setting):
    return Found(model, stiffeners=[StiffenerSetting(select(model, beams=on_plating), **setting)])


@pytest.fixture(scope="module")
def model():
    return Cover(300).with_beams().model()


def test_excluded_web_still_supports_the_plating(model):
    found = Found(
        model, exclusions=[Exclusion(select(model, lambda x, y, z: abs(x - 3000) < 1), "dummy")]
    )
    assert len(found.panels.element) == 14
    assert distinct(found.shells, "role", "reason") >= {("excluded", "dummy")}
    assert found.at(*MIDDLE).size == pytest.approx((3000, 600))


def test_partly_excluded_panel_keeps_its_size(model):
    found = Found(
        model,
        exclusions=[Exclusion(select(model, lambda x, y, z: (x < 300) & (z == 0)), "at a pad")],
    )
    panel = found.at(*MIDDLE)
    assert (panel.size, panel.elements) == (pytest.approx((3000, 600)), 18)
    assert np.count_nonzero(found.shares.rectangle == panel.rows[0]) == 18


def test_excluded_stiffener_is_not_checked(model):
    found = Found(
        model, exclusions=[Exclusion(select(model, beams=lambda x, y, z: y == 600), "by hand")]
    )
    assert (found.at(*MIDDLE).b, len(found.at(*MIDDLE).stiffeners.edge)) == (pytest.approx(600), 1)
    assert found.kinds() == set()


def test_excluding_a_duplicate_clears_its_panel():
    model = Cover().with_beams().plane([1800, 1200], [600, 1200], 0.0, 8).model()
    last = select(model)
    last.shells[-1] = True
    assert Found(model, exclusions=[Exclusion(last, "a doubler")]).at(300, 900, 0).reason == ""


def test_later_panel_settings_win(model):
    settings = [
        PanelSetting(select(model, on_plating), "SP-B", long_edges="clamped"),
        PanelSetting(select(model, in_middle_panel), "UP-A", short_edges="clamped-free"),
    ]
    found = Found(model, panels=settings)
    panel = found.at(*MIDDLE)
    assert (panel.model, panel.long_edges, panel.short_edges) == ("UP-A", "clamped", "clamped-free")
    assert len(panel.stiffeners.edge) == 0
    assert found.at(4500, 900, 0).model == "SP-B"
    assert "the entry" in panel.remark


def test_stated_edges_make_a_loose_plate_assessable():
    model = walled([(0, 0), (3000, 0), (3000, 800), (0, 800)], free=range(4)).model()
    setting = PanelSetting(
        select(model, on_plating), long_edges="supported", short_edges="supported"
    )
    assert Found(model, panels=[setting]).at(*MIDDLE).reason == ""


def test_girder_of_high_rigidity(model):
    setting = MemberSetting(select(model, lambda x, y, z: abs(y) < 1), high_rigidity=True)
    found = Found(model, members=[setting])
    panel = found.at(1500, 300, 0)
    assert panel.rigid_girders.tolist() == [edge not in panel.stiffeners.edge for edge in (0, 1)]
    assert found.rectangles.rigid_girders.sum() == 2


@pytest.mark.parametrize(("role", "b"), [("ignored", 1200), ("girder", 600)])
def test_beam_roles(model, role, b):
    chosen = select(model, beams=lambda x, y, z: (y == 600) & (z == 0))
    found = Found(model, members=[MemberSetting(chosen, role)])
    assert (found.at(*MIDDLE).b, len(found.at(*MIDDLE).stiffeners.edge)) == (pytest.approx(b), 1)
    assert set(found.beams.role[chosen.beams]) == {role}


def test_shell_stiffener_called_a_girder():
    model = shell_stiffened(300, (60, 60)).model()
    found = Found(
        model, members=[MemberSetting(select(model, lambda x, y, z: abs(y - 600) < 1), "girder")]
    )
    web = found.at(1500, 600, -150)
    assert (web.role, web.size, web.long_edges) == ("web", pytest.approx((3000, 300)), "supported")


def test_shell_girder_called_a_stiffener():
    cover = Cover(ys=(1100, 1300), zs=(-450,)).with_beams(lines=[600, 1800])
    model = cover.with_shells(450, (100, 100), lines=[1200]).model()
    chosen = select(
        model, lambda x, y, z: (abs(y - 1200) < 100) & (z < 0) & (abs(x % 3000 - 1500) < 1400)
    )
    found = Found(model, members=[MemberSetting(chosen, "stiffener")])
    assert ("tee", 440, 8, 200, 12) in distinct(found.stiffeners, *SIZES)


def test_shells_called_a_flange():
    model = Cover().plane([2700, 3000, 3300], np.arange(0, 2401, 600), -800.0, 6).model()
    chosen = select(model, lambda x, y, z: z < -799)
    assert set(
        Found(model, members=[MemberSetting(chosen, "flange")]).shells.role[chosen.shells]
    ) == {"flange"}


@pytest.mark.parametrize(
    "section",
    [Section("general", area=1850, inertia=5e6, lateral_inertia=4e5), Section("rod", area=1850)],
)
def test_profile_for_a_beam_without_dimensions(section):
    found = with_setting(
        Cover().with_beams(section).model(), profile=Profile("bulb", 200, 9), side=-Z
    )
    assert distinct(found.stiffeners, *SIZES, "side", "reason") == {("bulb", 200, 9, 0, 0, 1, "")}
    assert found.at(*MIDDLE).normal == pytest.approx(-Z)


def test_lumped_bulbs():
    section = open_section("angle", "bulb200x9_lump3", 200, 27, (120, 20))
    found = with_setting(Cover().with_beams(section).model(), lumping=3, as_bulb=True)
    assert distinct(found.stiffeners, *SIZES) == {("bulb", 200, 9, 0, 0)}
    assert found.at(*MIDDLE).size == pytest.approx((3000, 200))
    assert found.at(1500, 300, 0).size == pytest.approx((3000, 200))
    assert found.kinds() == set()


@pytest.mark.parametrize(
    ("profile", "expected"),
    [(None, ("tee", 150, 3.5, 40, 10)), (Profile("flat", 120, 10), ("flat", 120, 10, 0, 0))],
)
def test_lumping_narrows_only_a_meshed_profile(model, profile, expected):
    found = with_setting(model, lumping=2, lumped_by="width", profile=profile)
    assert distinct(found.stiffeners, *SIZES) == {expected}


def test_lumped_spacing_may_exceed_the_span():
    model = Cover().with_beams(lines=[1200]).model(lambda x, y, z: (x, 3 * y, z))
    panel = with_setting(model, lumping=4).at(*MIDDLE)
    assert (panel.model, panel.size) == ("SP-A", pytest.approx((3000, 900)))


def test_setting_on_one_element_holds_for_its_span():
    model = shell_stiffened(150, (0, 80)).model()
    flange = select(model, lambda x, y, z: (abs(x - 300) < 1) & (abs(y - 640) < 1) & (z < -149))
    found = Found(model, stiffeners=[StiffenerSetting(flange, ends="sniped", tripping_span=1000)])
    assert distinct(found.at(*MIDDLE).stiffeners, "ends", "tripping_span") == {
        ("sniped", 1000),
        ("continuous", 3000),
    }
    assert set(found.at(4500, 900, 0).stiffeners.ends) == {"continuous"}


def test_support_line_divides_the_plate_but_not_the_span(model):
    panel = Found(model, lines=[EdgeLine("line", (1200, -50, 0), (1200, 2500, 0), "supported")]).at(
        2000, 900, 0
    )
    assert panel.size == pytest.approx((1800, 600))
    assert set(panel.stiffeners.span) == {3000}


@pytest.mark.parametrize(
    ("condition", "edges", "b"),
    [
        ("supported", "supported", 800),
        ("clamped", "supported", 800),
        ("symmetry", "supported", 1600),
        ("free", "one-free", 800),
    ],
)
def test_line_on_a_free_edge(condition, edges, b):
    mesh = walled([(0, 0), (3000, 0), (3000, 800), (0, 800)], free=[0])
    panel = Found(mesh, lines=[EdgeLine("line", (0, 0, 0), (3000, 0, 0), condition)]).at(*MIDDLE)
    assert (panel.long_edges, panel.b) == (edges, pytest.approx(b))


def test_clamped_lines_on_both_edges(model):
    lines = [EdgeLine("line", (0, y, 0), (6000, y, 0), "clamped") for y in (600, 1200)]
    panel = Found(model, lines=lines).at(*MIDDLE)
    assert (panel.long_edges, len(panel.stiffeners.edge)) == ("clamped", 2)


@pytest.mark.parametrize(("reinforced", "edges"), [(False, "one-free"), (True, "supported")])
def test_opening_that_the_mesh_leaves_out(model, reinforced, edges):
    found = Found(model, openings=[Opening("hole", (3000, 1000, -350), 600, 400, reinforced)])
    panel = found.at(3000, 1000, -350)
    assert panel.shape == "opening"
    assert distinct(panel.rectangles, "b", "long_edges") == {
        (800, "supported"),
        (150, edges),
        (250, edges),
    }
    assert panel.rectangles.unmeshed_opening[1:] == pytest.approx(
        np.array([[2400, 800, 600, 400]] * 2)
    )
    area = np.bincount(found.shares.rectangle, found.shares.area)[panel.rows]
    assert area == pytest.approx(2400 * panel.rectangles.b)


def test_entries_without_effect_are_refused(model):
    plating, stiffeners = select(model, on_plating), select(model, beams=on_plating)
    for entry in (
        {"exclusions": [Exclusion(select(model), "nothing")]},
        {"panels": [PanelSetting(stiffeners, "UP-A")]},
        {"members": [MemberSetting(plating, "ignored")]},
        {"members": [MemberSetting(plating, "stiffener")]},
        {"members": [MemberSetting(stiffeners, high_rigidity=True)]},
        {"stiffeners": [StiffenerSetting(plating, ends="sniped")]},
        {"stiffeners": [StiffenerSetting(stiffeners, as_bulb=True)]},
        {"stiffeners": [StiffenerSetting(stiffeners, side=(1, 0, 0))]},
        {"lines": [EdgeLine("the entry", (0, 700, 0), (6000, 700, 0), "supported")]},
        {"openings": [Opening("the entry", (1000, 1000, -400), 600, 400)]},
        {"openings": [Opening("the entry", (3000, 1000, -400), 600, 900)]},
    ):
        with pytest.raises(InputError, match="the entry"):
            Found(model, **entry)


def test_trough_takes_no_profile():
    model = trough_stiffened()
    setting = StiffenerSetting(
        select(model, lambda x, y, z: abs(z + 250) < 1), Profile("flat", 100, 10)
    )
    with pytest.raises(InputError, match="U-type"):
        Found(model, stiffeners=[setting])
