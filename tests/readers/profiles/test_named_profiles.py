"""Names give a profile only where the numbers agree. Those of bulbs and rolled angles are from
the tables of EN 10067 and JIS G 3192; the others are worked out here from rectangles."""

import numpy as np
import pytest

from readers.profiles.names import meaning_of
from readers.profiles.recovery import with_profiles
from readers.sections import Section, open_section, section_rows
from tests.support.meshes import Cover, Mesh, Y, Z
from tests.support.panels import Found, distinct

SIZES = ("profile", "hw", "tw", "bf", "tf")


def numbers(hw, tw, bf=0.0, tf=0.0, angle=False):
    """Area and both inertias."""
    web, flange = hw * tw, bf * tf
    mutual = web * flange / (web + flange)
    strong = (web * hw**2 + flange * tf**2) / 12 + mutual * ((hw + tf) / 2) ** 2
    weak = (web * tw**2 + flange * bf**2) / 12 + mutual * ((bf - tw) / 2) ** 2 * angle
    return web + flange, strong, weak


def beam(name, area, inertia, lateral=1.0):
    return Section("general", name, area=area, inertia=inertia, lateral_inertia=lateral)


def rod(name, area):
    return Section("rod", name, 0.0, 0.0, 0.0, 0.0, area, 0.0, 0.0)


def recovered(*sections):
    mesh = Mesh().plane([0, 900], [0, 600], 0.0, 10)
    for section in sections:
        mesh.beam((0, 0, 0), (900, 0, 0), section, lift=0)
    return section_rows(with_profiles(mesh.model()).sections)[0]


FLAT, TEE = numbers(150, 12), numbers(350, 11, 150, 16)
NAMES = {
    ("flat", 150, 12, 0, 0): (
        FLAT,
        "FB150x12|FL 150*12|flat_12x150|150x12|AH36_FB150X12_ROD|FB 150mm x 12mm|FB_150_12|"
        "FB0.15x0.012|FB 0,15x0,012|Deck 2 long. 14 (150×12) A|FB150x12_1|FB15x1.2",
    ),
    ("flat", 152.4, 12.7, 0, 0): (numbers(152.4, 12.7), 'FB 6x0.5|FB 6"x1/2"'),
    ("bulb", 300, 12): ((4970, 4460e4), "HP300x12|HP 300*12|300x12 HP|BF300x12 NV36|bulb-300-12"),
    ("bulb", 200, 11.5): ((2860, 1126e4), "HP200x11.5|HP 200x11,5|HP200x11_5|hp200x11p5"),
    ("bulb", 100, 7): ((874, 85.3e4), "HP100x7"),
    ("bulb", 430, 15): ((9410, 17260e4), "HP430x15|BSRAbulb430x15x62x20x20x4"),
    ("tee", 366, 11, 150, 16): (
        TEE,
        "T350x11+150x16|T350x11x150x16 A|350x11/150x16|T366x150x11x16|T_350x11_150x16|"
        "W350x11 F150x16|11x350 + 16x150|150x16+350x11|T 350 11 150 16",
    ),
    ("angle", 366, 11, 150, 16): (numbers(350, 11, 150, 16, True), "350x11+150x16|L366x150x11x16"),
    ("angle", 200, 9, 90, 14): ((2966, 1210e4, 200e4), "L200x90x9/14|IA 200x90x9x14|A_200x90x9x14"),
    ("angle", 125, 10, 75, 10): ((1900, 299e4, 80.8e4), "L125x75x10"),
    ("angle", 100, 10, 100, 10): ((1900, 175e4, 175e4), "L100x10|L100x100x10"),
}


@pytest.mark.parametrize(
    ("name", "given", "expected"),
    [(name, given, sizes) for sizes, (given, names) in NAMES.items() for name in names.split("|")],
)
def test_spellings(name, given, expected):
    found = recovered(beam(name, *given))
    assert (found.kind, found.origin, found.doubt) == (expected[0], "name", "")
    assert found[2 : 1 + len(expected)] == pytest.approx(expected[1:])
    assert (found.area, found.inertia) == given[:2]


@pytest.mark.parametrize(
    "section",
    [
        beam("FB150x12", *numbers(120, 15)),
        beam("FB150x12", *numbers(150, 14)),
        beam("FB150x12 HALF", *numbers(150, 6)),
        beam("HP300x12", *numbers(300, 12)),
        beam("T350x11+150x16", TEE[0], 3 * TEE[1]),
        beam("T350x11+150x16", *numbers(350, 11, 150, 11)),
        beam("T350x11+150x16", *numbers(350, 11, 100, 16)),
        rod("FB150x12", 1500),
        rod("FB150x12", 3600),
        rod("T350x11+150x16", 350 * 11),
    ],
    ids=lambda section: f"{section.name} of {section.area:g}",
)
def test_a_name_that_disagrees_gives_no_profile(section):
    found = recovered(section)
    assert found.kind == section.kind
    assert f"{section.area:g} mm²" in found.doubt


@pytest.mark.parametrize("name", ["", "Stiffener 12", "RHS 150x12", "I150x12", "Frame 150/12"])
def test_numbers_alone_give_no_profile(name):
    found = recovered(beam(name, *FLAT))
    assert (found.kind, found.doubt) == ("general", "")


@pytest.mark.parametrize(
    ("area", "inertia", "agrees"),
    [(1.03, 1, True), (1.04, 1, False), (1, 1.045, True), (1, 1.055, False), (1, 0.945, False)],
)
def test_tolerances(area, inertia, agrees):
    found = recovered(beam("FB150x12", area * FLAT[0], inertia * FLAT[1]))
    assert (found.kind == "flat") == agrees


@pytest.mark.parametrize(("loss", "agrees"), [(1.5, True), (3.6, True), (3.8, False)])
def test_a_gross_name_on_net_numbers_gives_the_net_profile(loss, agrees):
    found = recovered(beam("T350x11+150x16", *numbers(350 + loss, 11 - loss, 150, 16 - loss)))
    assert (found.origin == "name less corrosion") == agrees
    if agrees:
        assert "net" in found.doubt
        assert found[2:6] == pytest.approx((366, 11 - loss, 150, 16 - loss), abs=0.05)


def test_a_rod_is_net_only_with_further_evidence():
    assert recovered(rod("FB150x12 net", 1500))[2:4] == pytest.approx((150, 10))
    others = open_section("flat", "FB200x14", 200, 12)
    assert recovered(rod("FB150x12", 1500), others)[2:4] == pytest.approx((150, 10))


def test_random_profiles_come_back_or_stay_unknown():
    random = np.random.default_rng(14)
    for _ in range(60):
        hw, bf = 25 * random.integers(6, 24), 10 * random.integers(6, 14)
        tw, tf, angle = random.integers(7, 15), random.integers(10, 26), random.random() < 0.5
        name = f"{'L' if angle else 'T'}{hw}x{tw}+{bf}x{tf}"
        found = recovered(beam(name, *numbers(hw, tw, bf, tf, angle)))
        assert (found.kind == "angle", *found[2:6]) == (angle, hw + tf, tw, bf, tf)
        assert recovered(beam(name, *numbers(0.8 * hw, 1.25 * tw, bf, tf))).kind == "general"


@pytest.mark.parametrize(
    ("name", "factor"),
    [
        *(("A_4xLump", 4), ("L200x90x9x14_4x_Lump", 4), ("LUMP4", 4), ("lumped_x4", 4)),
        *(("HP300x12_lump3_333", 3.333), ("HP300x12 (lumped 2,5)", 2.5), ("DeckLump3", 3)),
        *(("HP300x12_Lump", 1), ("lumped HP300x12", 1), ("lump 300x12", 1), ("x3 lumping", 3)),
        *(("clump weight 4", None), ("CLUMP4", None), ("plump", None), ("not lumped", None)),
    ],
)
def test_spellings_of_lumping(name, factor):
    meaning = meaning_of(name)
    assert (meaning.factor if meaning.lumped else None) == factor


def on_cover(section, **how):
    return Found(with_profiles(Cover().with_beams(section, **how).model()))


@pytest.mark.parametrize(("up", "lift"), [(-Z, 250), (Z, -250)])
def test_the_flange_lies_away_from_the_plating(up, lift):
    found = on_cover(beam("T350x11+150x16", *TEE), up=up, lift=lift)
    expected = ("tee", 350, 11, 150, 16, "", "name")
    assert distinct(found.stiffeners, *SIZES, "reason", "source") == {expected}
    assert found.at(1500, 900, 0).normal == pytest.approx(-Z)


def test_the_inertias_tell_where_the_web_runs():
    swapped = beam("T350x11+150x16", TEE[0], TEE[2], TEE[1])
    assert set(on_cover(swapped, up=Y, lift=0).stiffeners.reason) == {""}
    lying = on_cover(swapped, lift=250).stiffeners
    assert all("lies along the plating" in reason for reason in lying.reason)


def test_a_named_rod_is_a_stiffener_on_either_side():
    found = on_cover(rod("FB150x12", 1800), up=0 * Z)
    assert distinct(found.stiffeners, *SIZES, "side") == {("flat", 150, 12, 0, 0, 0)}
    assert found.model.sections.is_rod[-1]


def test_a_rod_keeps_web_and_flange_in_the_order_of_its_name():
    assert recovered(rod("T150x10+200x20", 5500))[2:6] == (170, 10, 200, 20)


@pytest.mark.parametrize("name", ["lump0 FB0x12", "L1x1", "T0.000001x9x150", "HP9x9", "bulb"])
@pytest.mark.parametrize("value", [0.0, -1.0, np.nan, np.inf, 1e300])
def test_senseless_numbers_give_no_profile(name, value):
    assert recovered(beam(name, value, value)).kind == "general"


def test_a_name_that_disagrees_is_a_finding():
    found = on_cover(open_section("flat", "FB150x12", 120, 12))
    assert distinct(found.stiffeners, *SIZES, "reason") == {("flat", 120, 12, 0, 0, "")}
    assert found.findings.kind.tolist() == ["section name"]
    unknown = on_cover(beam("FB150x12", *numbers(120, 15)), lift=60)
    assert unknown.kinds() == {"section name"}
    assert all("disagrees with its name" in reason for reason in unknown.stiffeners.reason)


@pytest.mark.parametrize(
    ("name", "flange", "is_bulb"),
    [
        ("", (60.75, 34.96), True),  # HP340x12 by Sec 5 [2.3.3]
        ("", (61.9, 34.96), True),
        ("", (62.1, 34.96), False),
        ("", (60.75, 34.1), False),
        ("bulb 340x12", (61, 36.8), True),
        ("a bulb", (61, 36.8), True),
        ("HP340x12", (100, 17), False),
    ],
)
def test_an_equivalent_angle_is_its_bulb(name, flange, is_bulb):
    found = on_cover(open_section("angle", name, 340, 12, flange))
    bulb = {("bulb", 340, 12, 0, 0, "equivalent angle")}
    assert (distinct(found.stiffeners, *SIZES, "source") == bulb) == is_bulb
    assert ("bulb by name" in found.kinds()) == bool(name and not is_bulb)
