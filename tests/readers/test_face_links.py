"""Each format's way to tie a flat bar to plating, and how far it reaches."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from panel_extraction import extract
from readers.proximity import on_faces
from readers.reading import read
from readers.units import Units
from tests.support.ansys import element_block, node_block
from tests.support.nastran_files import card, write_deck
from tests.support.ties import Tied, calculix_deck

MESH = Tied().bar(700, 320, gap=8)
MODEL = MESH.glued()
FEET, PLATING = MODEL.node_ids[MODEL.links.node], 48
WELDED, LOOSE, UNCLEAR = "tied joint", "", "unclear joint"


def joint(path):
    model = read(path, units=Units("mm", "N")).model
    found = {kind for kind in extract(model).findings.kind.tolist() if kind.endswith("joint")}
    return "".join(found), [entry.name for entry in model.unknown]


def nastran(folder, cards, control=()):
    bulk = ["MAT1,1,206000.,,.3", "PSHELL,1,1,12.,1", "PSHELL,2,1,12.,1", *cards]
    bulk += [card("GRID", n, None, *place) for n, place in enumerate(MODEL.points.tolist(), 1)]
    for number, nodes in enumerate((MODEL.shells.nodes + 1).tolist(), 1):
        bulk.append(card("CQUAD4", number, 1 + (number > PLATING), *nodes))
    return joint(write_deck(folder / "m.bdf", bulk, control or ["SUBCASE 1"]))


EDGE = card("BLSEG", 5, *FEET.tolist())
CHOSEN = ["BGSET = 1", "SUBCASE 1"]


@pytest.mark.parametrize(
    ("cards", "control", "expected"),
    [
        (["BGSET,1,5,6", EDGE, "BSURF,6,1,THRU,48"], CHOSEN, (WELDED, [])),
        (["BGADD,1,2", "BGSET,2,5,6,9.", "BCPROP,5,2", "BCPROP,6,1"], CHOSEN, (WELDED, [])),
        (["BGSET,1,5,6,7.", EDGE, "BCPROP,6,1"], CHOSEN, (UNCLEAR, [])),
        (
            ["BGSET,1,5,6", EDGE, "BCPROP,6,1"],
            ["SUBCASE 1", *CHOSEN[:1], "SUBCASE 2"],
            (LOOSE, ["BGSET"]),
        ),
        (["BGSET,1,5,6", "BEDGE,5", "BCPROP,6,1"], CHOSEN, (LOOSE, ["BGSET"])),
        (["BCTSET,1,5,6", "BCPROP,5,2", "BCPROP,6,1"], (), (LOOSE, ["BCTSET"])),
    ],
)
def test_nastran_glue(tmp_path, cards, control, expected):
    assert nastran(tmp_path, cards, control) == expected


@pytest.mark.parametrize(("components", "expected"), [((1, 2, 3), WELDED), ((1, 2), UNCLEAR)])
def test_nastran_equations_that_interpolate(tmp_path, components, expected):
    cards = []
    for foot in FEET.tolist():
        weights = np.prod(
            (1 - abs(MODEL.points - MODEL.points[foot - 1])[:63, :2] / 400).clip(0), 1
        )
        for k in components:
            terms = [(foot, k, -1.0), *((n + 1, k, weights[n]) for n in np.flatnonzero(weights))]
            lines = [
                ",".join(f"{n},{c},{f:.4f}" for n, c, f in terms[i : i + 2])
                for i in range(0, len(terms), 2)
            ]
            cards.append("MPC,1," + "\n,,".join(lines))
    assert nastran(tmp_path, cards, ["MPC = 1", "SUBCASE 1"]) == (expected, [])


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("=10", "=2", WELDED),
        (", POSITION TOLERANCE=10", "", WELDED),
        ("=10", "=1", UNCLEAR),
        ("=10", "=7, NO THICKNESS", UNCLEAR),
        ("*TIE, NAME=WELD, POSITION TOLERANCE=10", "*CONTACT PAIR, INTERACTION=I", UNCLEAR),
    ],
)
def test_abaqus_measures_the_gap_from_the_face(tmp_path, old, new, expected):
    deck = calculix_deck(MODEL, tmp_path / "m.inp")
    deck.write_text(deck.read_text().replace(old, new))
    assert joint(deck)[0] == expected


@pytest.mark.parametrize(
    ("behaviour", "pinball", "expected"), [(5, 0, WELDED), (5, -7, UNCLEAR), (0, 0, LOOSE)]
)
def test_ansys_bonded_contact(tmp_path, behaviour, pinball, expected):
    shells = [tuple(nodes) for nodes in (MODEL.shells.nodes + 1).tolist()]
    elements = [(1, 1, 1, nodes) for nodes in shells]
    elements += [(2, 2, 1, (foot,)) for foot in FEET] + [
        (3, 2, 1, nodes) for nodes in shells[:PLATING]
    ]
    text = f"/PREP7\nET,1,63\nET,2,175\nKEYOPT,2,12,{behaviour}\nET,3,170\n"
    text += f"R,1,12\nR,2,,,,,,{pinball}\n"
    text += "MP,EX,1,206000\n" + node_block(dict(enumerate(MODEL.points.tolist(), 1)))
    text += element_block(*((number, *rest) for number, rest in enumerate(elements, 1)))
    (tmp_path / "m.cdb").write_text(text)
    assert joint(tmp_path / "m.cdb") == (expected, [])


def test_the_nearest_point_of_a_face():
    random = np.random.default_rng(0)
    triangles, places = random.normal(size=(50, 3, 3)), random.normal(size=(50, 3))
    u, v = np.mgrid[0:1:200j, 0:1:200j].reshape(2, -1)
    samples = np.column_stack([u, v * (1 - u), (1 - v) * (1 - u)]) @ triangles
    sampled = np.linalg.norm(samples - places[:, None], axis=2).min(axis=1)
    feet = on_faces(places, triangles[:, [0, 1, 2, 0]])
    assert_allclose(np.linalg.norm(feet - places, axis=1), sampled, atol=0.005)
