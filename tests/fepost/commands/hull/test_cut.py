"""A section cut from a mesh must equal the same section typed in a table."""

import csv
from functools import cache
from itertools import pairwise, product
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pytest

from fepost.commands.hull.api import hull_girder
from readers.common.errors import InputError
from readers.reading import read
from tests.support.hull import TEE, Deck, box, plate, write_table
from tests.support.paths import COVERS, cover

FIGURES = (
    "area_m2",
    "neutral_axis_m",
    "inertia_m4",
    "ultimate_hogging_knm",
    "ultimate_sagging_knm",
)
LOADS = {"hogging": 6000, "sagging": 8000, "shear": 900}
STATIONS = np.arange(0, 9001, 750.0)
HALF, DEPTH = 2100, 1400
FEET = np.arange(-1400, 1401, 700.0)


def girder(stiffeners="beams", aft=-HALF, wall=False, **options):
    """Three bays of a box, or its part from y = `aft`, with tees under the deck."""
    deck = Deck(**options)
    parts = (HALF - aft) // 350
    deck.strake(STATIONS, (aft, 0), (HALF, 0), 24, parts)
    deck.strake(STATIONS, (aft, DEPTH), (HALF, DEPTH), 10, parts)
    levels = [0, 350, 700, 1050, DEPTH - 211, DEPTH]
    upwards = [(0, 0, z) for z in levels]
    along = [(x, 0, 0) for x in STATIONS]
    for y in (-HALF, HALF):
        if y >= aft:
            deck.patch((0, y, 0), along, upwards, 16)
    if wall:
        deck.patch((0, 0, 0), along, upwards, 7 if aft == 0 else 14)
    for x in STATIONS[::4]:
        deck.patch((x, 0, 0), [(0, y, 0) for y in np.linspace(aft, HALF, parts + 1)], upwards, 12)
    for y in FEET[(aft <= FEET) & ((FEET != 0) | (not wall))] if stiffeners else ():
        if stiffeners == "beams":
            deck.tee(STATIONS, (y, DEPTH), -1, 10)
        else:
            deck.strake(STATIONS, (y, DEPTH), (y, DEPTH - 211), 8, 1)
            deck.strake(STATIONS, (y - 50, DEPTH - 211), (y + 50, DEPTH - 211), 12, 2)
    return deck


@cache
def typed(stiffened=True, wall=False, pressure=0, **loads):
    rows = box(2 * HALF, DEPTH, 16)
    rows[0]["t"] = 24
    tees = {**TEE, "count": 2 if wall else 5, "side": "down"} if stiffened else {}
    ends = [(-HALF, 0), (0, HALF)] if wall else [(-HALF, HALF)]
    rows[2:3] = [plate(a, DEPTH, b, DEPTH, 10, **tees, pressure=pressure) for a, b in ends]
    with TemporaryDirectory() as folder:
        rows += [plate(0, 0, 0, DEPTH, 14)] * wall
        return hull_girder(write_table(Path(folder), rows), **loads)


def cut(folder, deck, at=4400, control="", **options):
    return hull_girder(deck.write(folder / "box.bdf", control), at=at, yield_stress=315, **options)


def assert_same(found, expected, rel):
    for name in FIGURES:
        assert found[name] == pytest.approx(expected[name], rel=rel), name
    for name, check in expected["checks"].items():
        assert found["checks"][name]["eta"] == pytest.approx(check["eta"], rel=2 * rel), name
    assert (found["verdict"], found["cells"]) == (expected["verdict"], expected["cells"])


@pytest.mark.parametrize("at", [4400, 4500, 3000, 0, 9000], ids=str)
def test_between_nodes_on_nodes_on_a_frame_and_at_the_ends(tmp_path, at):
    assert_same(cut(tmp_path, girder(), at, **LOADS), typed(**LOADS), 1e-4)


@pytest.mark.parametrize(("aft", "forward", "side"), [(20, 60, "aft"), (60, 20, "forward")])
def test_a_cut_on_a_step_in_thickness_takes_the_weaker_side(tmp_path, aft, forward, side):
    deck = Deck()
    for (stations, t), row in product(
        ((STATIONS[:5], aft), (STATIONS[4:], forward)), box(2000, 1000, 0)
    ):
        deck.strake(stations, (row["y1"], row["z1"]), (row["y2"], row["z2"]), t, 4)
    found = cut(tmp_path, deck, 3000)
    assert found["area_m2"] == pytest.approx(6 * 0.020)
    assert f"{side} of it, which have the smaller section modulus" in found["basis"][1]


@pytest.mark.parametrize("facets", [4, 12])
def test_stocky_box_with_round_bilges_reaches_its_plastic_moment(tmp_path, facets):
    turn = np.linspace(0, np.pi / 2, facets + 1)
    side = np.column_stack([500 + 500 * np.sin(turn), 500 - 500 * np.cos(turn)]).round(2)
    side = np.vstack([side, [1000, 1500]])
    deck = Deck()
    for start, end in pairwise([*side, *(side[::-1] * [-1, 1]), side[0]]):
        deck.strake(STATIONS, start, end, 100, 1 + int(np.hypot(*(end - start)) // 400))
    found = cut(tmp_path, deck)
    # Half of the area lies below z: the bottom, both quarter circles, and part of the sides.
    z = 500 + (5000 + 500 * np.pi) / 4 - 500 - 250 * np.pi
    lever = 1000 * z + 500 * np.pi * (z - 500 + 1000 / np.pi) + 2000 * (1500 - z)
    plastic = 315 * 100 * (lever + (z - 500) ** 2 + (1500 - z) ** 2) / 1e6
    assert found["ultimate_hogging_knm"] == pytest.approx(plastic, rel=5e-3)


def test_metres_and_triangles(tmp_path):
    found = cut(tmp_path, girder(scale=1e-3, triangles=True), 4.4, **LOADS)
    assert_same(found, typed(**LOADS), 1e-4)
    assert "m,N" in found["basis"][0]


@pytest.mark.parametrize("at", [4400, 6000])
def test_stiffeners_meshed_as_shells(tmp_path, at):
    found = cut(tmp_path, girder("shells"), at, **LOADS)
    assert found["area_m2"] == pytest.approx((4200 * 34 + 2800 * 16 + 5 * (211 * 8 + 1200)) / 1e6)
    assert_same(found, typed(**LOADS), 0.01)  # the mesh's webs reach the mid-planes


def test_plain_box(tmp_path):
    assert_same(cut(tmp_path, girder(None), **LOADS), typed(False, **LOADS), 1e-4)


@pytest.mark.parametrize(("b", "d", "t"), [(1000, 800, 40), (300, 200, 12)])
@pytest.mark.parametrize("closed", [False, True])
def test_stocky_tube_reaches_its_plastic_moment(tmp_path, b, d, t, closed):
    deck = Deck()
    for row in box(b, d, t):
        deck.strake(STATIONS, (row["y1"], row["z1"]), (row["y2"], row["z2"]), t, 4)
    for x in STATIONS[::4] if closed else ():
        sides = (np.linspace((0, 0, 0), far, 5) for far in ((0, b, 0), (0, 0, d)))
        deck.patch((x, -b / 2, 0), *sides, t)
    plastic = 315 * t * (b * d + d**2 / 2) / 1e6
    assert cut(tmp_path, deck)["ultimate_sagging_knm"] == pytest.approx(plastic, rel=1e-3)


@pytest.mark.parametrize("bottom", [300, 1200])
def test_stocky_i_girder(tmp_path, bottom):
    deck = Deck()
    deck.strake(STATIONS, (-bottom / 2, 0), (bottom / 2, 0), 12_000 / bottom, 4)
    deck.strake(STATIONS, (-150, 300), (150, 300), 40, 2)
    deck.strake(STATIONS, (0, 0), (0, 300), 20, 2)
    plastic = 315 * (12_000 * 300 + 20 * 300**2 / 4) / 1e6
    assert cut(tmp_path, deck)["ultimate_sagging_knm"] == pytest.approx(plastic, rel=1e-3)


def test_half_model_is_mirrored_only_when_asked(tmp_path):
    deck = girder(aft=0, wall=True)
    deck.cards += [f"SPC1,1,246,{node}" for (_, y, _), node in deck.nodes.items() if y == 0]
    with pytest.raises(InputError, match=r"half a section.*--half"):
        cut(tmp_path, deck, control="SPC=1\n")
    expected = typed(wall=True, **LOADS)
    assert_same(cut(tmp_path, deck, control="SPC=1\n", half=True, **LOADS), expected, 1e-4)
    as_it_is = cut(tmp_path, deck, control="SPC=1\n", half=False)
    assert as_it_is["area_m2"] == pytest.approx(expected["area_m2"] / 2)


def test_half_model_without_restraints_is_warned_of(tmp_path):
    assert "--half" in cut(tmp_path, girder(None, aft=0))["warnings"][0]


def test_a_bracket_is_left_out_and_listed(tmp_path):
    deck = girder()
    deck.strake([3000, 3400], (350, 0), (350, 350), 12, 1)
    found = cut(tmp_path, deck, 3200, out=tmp_path / "out")
    assert found["area_m2"] == pytest.approx(typed()["area_m2"])
    (row,) = csv.DictReader((tmp_path / "out" / "left_out.csv").read_text().splitlines())
    assert row["name"] == f"element {deck.count}"
    assert "runs less than" in row["reason"]


def test_a_beam_on_no_plating_keeps_the_section_from_passing(tmp_path):
    deck = girder()
    deck.tee(STATIONS, (0, 700), 1, 0)
    found = cut(tmp_path, deck, **LOADS)
    assert found["verdict"] == "not assessed"
    assert "no plating" in found["not_assessed"][0]


def test_a_carling_adds_no_area(tmp_path):
    deck = girder()
    deck.tee([3000, 3750], (350, 0), 1, 24)
    assert cut(tmp_path, deck, 3200)["area_m2"] == pytest.approx(typed()["area_m2"])


def test_one_open_bay_collapses_like_one_between_frames(tmp_path):
    deck = Deck()
    for row, t in zip(box(2 * HALF, DEPTH, 0), (24, 16, 10, 16), strict=True):
        deck.strake(STATIONS[:5], (row["y1"], row["z1"]), (row["y2"], row["z2"]), t, 6)
    for y in FEET:
        deck.tee(STATIONS[:5], (y, DEPTH), -1, 10)
    found = cut(tmp_path, deck, 1500)
    assert_same(found, typed(), 1e-4)
    assert "end free" in found["warnings"][0]
    assert cut(tmp_path, deck, 1500, **LOADS)["verdict"] == "not assessed"


def on_deck(section, card):
    deck = girder(None)
    deck.cards.append(section)
    for y, ends in product(FEET, pairwise(STATIONS)):
        deck.cards.append(card.format(deck.number(), *(deck.node((x, y, DEPTH)) for x in ends)))
    return deck


def test_beams_without_a_profile_keep_their_area_and_never_pass(tmp_path):
    bar, loads = "CBAR,{},9001,{},{},0.,0.,1.", dict.fromkeys(LOADS, 10)
    flat = cut(tmp_path, on_deck("PBARL,9001,1,,BAR\n,12.,150.", bar), **loads)
    general = cut(tmp_path, on_deck("PBAR,9001,1,1800.,3.375e6,2.16e4", bar), **loads)
    rods = cut(tmp_path, on_deck("PROD,9001,1,1800.", "CROD,{},9001,{},{}"), **loads)
    assert [general[name] for name in FIGURES] == pytest.approx([flat[name] for name in FIGURES])
    assert rods["area_m2"] == pytest.approx(flat["area_m2"])
    assert rods["ultimate_sagging_knm"] < 0.7 * flat["ultimate_sagging_knm"]
    assert [found["exit_status"] for found in (flat, general, rods)] == [0, 3, 3]


@pytest.mark.parametrize("name", [name for name in COVERS if name != "untidy"])
def test_a_hatch_cover_keeps_all_of_its_steel(name):
    """Between its girders a cover is prismatic: its area is a slice's volume over its length."""
    model = read(cover(name)[0], with_results=False).model
    x, nodes = model.geometry.centre[:, 0], model.shells.nodes
    row = np.where(abs(model.geometry.normal[:, 0]) < 0.1, abs(x - 0.43 * x.max()), np.inf).argmin()
    length, inside = np.ptp(model.points[nodes[row], 0]), abs(x - x[row]) < 1
    area = model.geometry.area[inside] @ model.shells.thickness[inside] / length
    beams = abs(model.points[model.beams.nodes, 0].mean(axis=1) - x[row]) < 1
    area += model.sections.area[model.beams.section[beams]].sum()
    found = hull_girder(cover(name)[0], at=x[row], yield_stress=355)
    assert found["area_m2"] == pytest.approx(area / 1e6)


def test_a_model_that_is_turned_off_the_x_axis_is_warned_of():
    found = hull_girder(cover("untidy")[0], at=51.5, yield_stress=355)
    assert "off the x axis" in found["warnings"][0]


def test_a_job_file_deducts_as_the_flag_does(tmp_path):
    (tmp_path / "job.toml").write_text("[[corrosion]]\nall = true\ndeduction = 2\n")
    for stiffeners in ("beams", "shells"):
        found = cut(tmp_path, girder(stiffeners), job=tmp_path / "job.toml", **LOADS)
        assert_same(found, cut(tmp_path, girder(stiffeners), corrosion=2, **LOADS), 5e-3)


def test_pressure_comes_from_a_load_case(tmp_path):
    deck = girder()
    loaded = [card.split(",")[1] for card in deck.cards if card.startswith("CQUAD4")][144:288]
    deck.cards += [f"PLOAD4,7,{shell},-0.15" for shell in loaded]  # their normals point up
    found = cut(tmp_path, deck, control="SUBCASE 3\nLOAD=7\n", pressure_case=3, **LOADS)
    assert_same(found, typed(pressure=150, **LOADS), 1e-4)


def test_corrosion_is_half_deducted_from_the_section(tmp_path):
    found = cut(tmp_path, girder(), corrosion=2)
    tee = 201 * 7 + 99 * 11
    assert found["area_m2"] == pytest.approx((4200 * 32 + 2800 * 15 + 5 * tee) / 1e6)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--at", 9500, "--yield", 315], "from 0 to 9000 mm"),
        (["--at", 4400], "no yield stress"),
        (["--yield", 315], "give --at"),
        (["--at", 4400, "--yield", 315, "--half"], "no plane of symmetry"),
        (["--at", 4400, "--yield", 315, "--corrosion", 9], "leaves no thickness"),
        (["--at", 4400, "--yield", 315, "--pressure-case", 3], "gives no pressures"),
    ],
)
def test_refusals(cli, tmp_path, arguments, words):
    done = cli("hull", girder().write(tmp_path / "box.bdf"), "-o", tmp_path / "out", *arguments)
    assert (done.status, (tmp_path / "out").exists()) == (2, False)
    assert words in done.err
