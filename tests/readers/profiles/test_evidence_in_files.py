"""Stress points, shape comments, names and hats, as each format writes them."""

import numpy as np
import pytest

from readers.reading import read
from readers.sections import section_rows
from readers.units import Units
from tests.support import sesam
from tests.support.abaqus import PLATE
from tests.support.ansys import archive, element_block
from tests.support.nastran_files import card, write_deck

# A web 200 x 10 under a flange 100 x 20: the centroid is 155 from the foot.
AREA, STRONG, WEAK_TEE, WEAK_ANGLE = 4000.0, 18_833_333.0, 1_683_333.0, 3_708_333.0
TEE, ANGLE, FLAT = ("tee", 220, 10, 100, 20), ("angle", 220, 10, 100, 20), ("flat", 150, 12, 0, 0)
TEE_POINTS = (65.0, -50.0, 65.0, 50.0, -155.0, 5.0, -155.0, -5.0)
ANGLE_POINTS = (65.0, -27.5, 65.0, 72.5, -155.0, -17.5, -155.0, -27.5)


def first_beam(path, unit="mm"):
    """Its section, the section's shape, and its direction up."""
    model = read(path, units=Units(unit, "N"), with_results=False).model
    section = section_rows(model.sections)[model.beams.section[0]]
    return section, (section.kind, *np.round(section[2:6], 1)), model.beams.up[0].round(6).tolist()


def nastran(folder, *lines, element="CBAR", rise=160.0, size=1.0):
    """A beam along x, whose y is the global z."""
    corners = [(0, 0), (900, 0), (900, 600), (0, 600)]
    turned = () if element == "CROD" else (0.0, 0.0, 1.0, None, None, None, *(0.0, 0.0, rise) * 2)
    bulk = [
        *(card("GRID", n, None, x * size, y * size, 0.0) for n, (x, y) in enumerate(corners, 1)),
        card("MAT1", 1, 206000.0 / size**2, None, 0.3),
        card("PSHELL", 1, 1, 10.0 * size, 1),
        card("CQUAD4", 1, 1, 1, 2, 3, 4),
        card(element, 2, 2, 1, 2, *turned),
    ]
    return write_deck(folder / "deck.bdf", [*bulk, *lines])


def pbar(first, second, points=()):
    return card("PBAR", 2, 1, AREA, first, second, 1.0, None, None, *points, style="free")


@pytest.mark.parametrize(
    ("weak", "points", "shape", "up"),
    [
        (WEAK_TEE, TEE_POINTS, TEE, 1),
        (WEAK_TEE, [-value for value in TEE_POINTS], TEE, -1),
        (WEAK_ANGLE, ANGLE_POINTS, ANGLE, 1),
        (1.015 * WEAK_TEE, TEE_POINTS, TEE, 1),
    ],
)
def test_stress_points_give_the_profile_and_its_flange_side(tmp_path, weak, points, shape, up):
    section, found, direction = first_beam(nastran(tmp_path, pbar(STRONG, weak, points)))
    assert (found, direction, section.origin) == (shape, [0, 0, up], "stress points")
    assert (section.inertia, section.lateral_inertia) == pytest.approx((STRONG, weak))


@pytest.mark.parametrize(
    ("weak", "points"),
    [
        (1.025 * WEAK_TEE, TEE_POINTS),
        (WEAK_ANGLE, TEE_POINTS),
        (WEAK_TEE, (110.0, 50.0, 110.0, -50.0, -110.0, 50.0, -110.0, -50.0)),
        (WEAK_TEE, [value / 2 for value in TEE_POINTS]),
    ],
)
def test_stress_points_that_disagree_give_nothing(tmp_path, weak, points):
    assert first_beam(nastran(tmp_path, pbar(STRONG, weak, points)))[0].kind == "general"


def test_stress_points_of_a_pbeam_count_from_the_shear_centre(tmp_path):
    points = (10.0, -50.0, 10.0, 50.0, -210.0, 5.0, -210.0, -5.0)
    values = (AREA, STRONG, WEAK_TEE, None, 1.0, None, *points, *[None] * 12, -55.0, 0.0)
    deck = nastran(
        tmp_path, card("PBEAM", 2, 1, *values, style="free"), element="CBEAM", rise=215.0
    )
    assert first_beam(deck)[1:] == (TEE, [0, 0, 1])


@pytest.mark.parametrize(
    ("comment", "weak", "shape"),
    [
        ("$ Femap PropShape 2 : 12,0,220.,100.,0.,20.,0.,10.", WEAK_TEE, TEE),
        ("$ Femap with NX Nastran PropShape 2 : 11,1,220.,0.,100.,0.,20.,10.", WEAK_ANGLE, ANGLE),
        ("$* Section: web = 200, thickness = 10\n$* flange = 100, thickness = 20", WEAK_TEE, TEE),
        ("\n".join(f"$HMNAME BEAMSECTS  PARAMETERS {n}.0 1.0" for n in TEE[1:]), WEAK_TEE, TEE),
        ("$ Femap PropShape 2 : 12,0,220.,100.,0.,16.,0.,12.", WEAK_TEE, None),
        ("$ Femap PropShape 2 : 10,0,220.,100.,0.,20.,0.,10.", 2.5e6, None),
        ("$ Femap PropShape 3 : 12,0,220.,100.,0.,20.,0.,10.", WEAK_TEE, None),
    ],
)
def test_shape_comments(tmp_path, comment, weak, shape):
    section, found, up = first_beam(nastran(tmp_path, comment, pbar(STRONG, weak), rise=-160.0))
    assert section.origin == ("shape comment" if shape else "")
    assert shape is None or (found, up) == (shape, [0, 0, -1])


@pytest.mark.parametrize(
    "lines",
    [
        '$HMNAME PROP 2"FB150x12"\nPROD,2,1,.0018',
        '$ Pset: "FB150x12" will be imported as: "prod.2"\nPROD,2,1,.0018',
        "PROD,2,1,.0018 $ FB150x12\nPROD,3,1,.0018 $ FB120x15",
        "$* Section: FB150x12\n$* Property: PROD1\nPROD,2,1,.0018",
    ],
)
def test_a_rod_in_metres_is_named_in_mm_and_converted_whole(tmp_path, cli, lines):
    deck = nastran(tmp_path, lines, element="CROD", size=1e-3)
    section, found, up = first_beam(deck, "m")
    assert (found, up, section.inertia) == (FLAT, [0, 0, 1], 0)
    assert cli("convert", deck, "-o", tmp_path / "model.vtu", "--units", "m,N").status == 0
    again = first_beam(tmp_path / "model.vtu")
    assert (*again[1:], again[0].origin) == (FLAT, up, "name")


@pytest.mark.parametrize(
    ("shape", "sizes", "height", "area", "up"),
    [
        ("HAT", (200.0, 6.0, 300.0, 30.0), 200, 6 * (300 + 2 * 194 + 60), 1),
        ("HAT1", (360.0, 208.0, 300.0, 6.0, 8.0), 208, 6 * (300 + 2 * 194 + 60) + 360 * 8, 1),
        ("CHAN2", (6.0, 6.0, 200.0, 300.0), 200, 6 * (300 + 2 * 194), -1),
    ],
)
def test_nastran_hats(tmp_path, shape, sizes, height, area, up):
    lines = card("PBARL", 2, 1, None, shape, *[None] * 4, *sizes)
    section, found, direction = first_beam(nastran(tmp_path, lines))
    assert (found, direction) == (("hat", height, 6, 300, 6), [0, 0, up])
    assert (section.area, section.foot_width) == pytest.approx((area, 294))


def abaqus(folder, kind, name, text):
    path = folder / "model.inp"
    path.write_text(f"{PLATE}*Element, type={kind}, elset={name}\n9, 1, 2\n{text}\n")
    return first_beam(path)


GENERAL = (
    f"*Beam General Section, elset=%s\n{AREA}, {STRONG}, 0, {WEAK_TEE}, 1\n0, 1, 0\n206000, 8e4"
)


def test_abaqus_names_and_section_points(tmp_path):
    assert abaqus(tmp_path, "B31", "T200x10_100x20", GENERAL % "T200x10_100x20")[1] == TEE
    points = "\n*Section Points\n-50, -65, 50, -65, 0, 155"
    assert abaqus(tmp_path, "B31", "Bar", GENERAL % "Bar" + points)[1:] == (TEE, [0, 0, -1])
    truss = "*Solid Section, elset=Bar, material=Steel\n1800\n*Elset, elset=FB150x12\n9"
    assert abaqus(tmp_path, "T3D2", "Bar", truss)[1] == FLAT


def test_an_abaqus_trough_with_slanting_webs(tmp_path):
    walls = "3, -150, 0, -100, -120, 6\n100, -120, 8\n150, 0, 6\n0, 1, 0"
    text = f"*Beam Section, elset=Bar, material=Steel, section=ARBITRARY\n{walls}"
    section, found, up = abaqus(tmp_path, "B31", "Bar", text)
    assert (found, up) == (("hat", 124, 6, 206, 8), [0, 0, -1])
    assert (section.foot_width, section.area) == pytest.approx((300, 2 * 130 * 6 + 200 * 8))


@pytest.mark.parametrize(
    ("kind", "text", "shape"),
    [
        (188, f"SECTYPE,2,BEAM,ASEC,T200x10+100x20\nSECDATA,{AREA},{STRONG},0,{WEAK_TEE}", TEE),
        (188, "SECTYPE,2,BEAM,ASEC\nSECDATA,1800,3375000,0,21600,0,1,0,0,0,0,150,12", FLAT),
        (4, "R,2,1800,21600,3375000,150,12", FLAT),
        (180, "SECTYPE,2,LINK,,FB150x12\nSECDATA,1800", FLAT),
        (188, "SECTYPE,2,BEAM,HATS\nSECDATA,30,30,300,200,6,6,8,6,7", ("hat", 200, 6, 300, 8)),
    ],
)
def test_ansys(tmp_path, kind, text, shape):
    path = tmp_path / "model.cdb"
    path.write_text(archive(f"ET,2,{kind}\n{element_block((9, 2, 2, 2, (1, 2)))}{text}"))
    assert first_beam(path)[1] == shape


@pytest.mark.parametrize(
    ("name", "values", "shape"),
    [
        ("L220x100x10x20", [4e-3, 1e-7, STRONG / 1e12, WEAK_ANGLE / 1e12], ANGLE),
        ("Sct1", [18e-4, 1e-7, 3.375e-6, 2.16e-8, 0, 1e-6, 45e-6, 3.6e-6], FLAT),
    ],
)
def test_sesam(tmp_path, name, values, shape):
    records = sesam.changed(sesam.model_records(), "GLSEC")
    records = sesam.changed(records, "GBEAMG", ("GBEAMG", [2, 0, *values]))
    records = sesam.changed(records, "TDSECT", sesam.named("TDSECT", 2, name))
    assert first_beam(sesam.write(tmp_path / "T1.FEM", records), "m")[1] == shape
