"""Meshes whose shells know their panel, written as the Nastran decks that yards make."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from tests.support.meshes import Mesh, Z
from tests.support.nastran_files import CQUAD4, CTRIA3, Op2Writer, card, write_deck


class Bar(NamedTuple):
    kind: str  # flat, angle, tee, or a rod of the flat bar's area
    height: float
    tw: float
    bf: float = 0.0
    tf: float = 0.0
    up: np.ndarray = -Z
    offset: bool = True


class YardMesh(Mesh):
    """Each shell takes the present `tag`. Those whose tag is None are left out of the deck."""

    def __init__(self, triangles=0.0, random=None):
        super().__init__(triangles)
        self._random = random or self._random
        self.tag, self.tags, self.bars = "", [], []

    def shell(self, corners, t, apart=False):
        super().shell(corners, t, apart)
        self.tags += [self.tag] * (len(self.shells) - len(self.tags))

    def line(self, points, bar):
        self.bars += [(ends, bar) for ends in pairwise(map(self.node, points))]
        return self


def beam_section(bar, tee):
    """The PBARL shape, its dimensions, and which of the element's axes points up."""
    h, tw, bf, tf = bar[1:5]
    return {
        "flat": ("BAR", (tw, h), "y"),
        "angle": ("L", (bf, h, tf, tw), "-y"),
        "tee": {
            "T": ("T", (bf, h, tf, tw), "y"),
            "T1": ("T1", (bf, h - tf, tf, tw), "z"),
            "I": ("I", (h, tw, bf, tw, 1.0, tf), "y"),
            "T2": ("T2", (bf, h, tf, tw), "-y"),
        }[tee],
    }[bar.kind]


def _lift(bar, element):
    """From the plating to the centroid, or for a CBEAM to the shear centre."""
    h, tw, bf, tf = bar[1:5]
    if bar.kind == "flat":
        return h / 2
    if element == "CBEAM":
        return h - tf / 2
    return (tw * (h - tf) ** 2 / 2 + bf * tf * (h - tf / 2)) / (tw * (h - tf) + bf * tf)


def write_yard_deck(
    path, mesh, seed=0, metres=False, far=0.0, style="large", element="CBAR", tee="T", order=1
):
    """The mesh turned at random and moved up to `far` mm, with an OP2 of even compression.

    Gives the shells' tags in the order of their ids.
    """
    random, scale = np.random.default_rng(seed), 1e-3 if metres else 1.0
    turn = Rotation.random(random_state=seed).as_matrix() if seed else np.eye(3)
    points, middles, properties, cards = list(mesh.points), {}, {}, []

    def add(name, *values):
        cards.append(card(name, *values, style=style))

    def middle(one, other):
        if (key := frozenset((one, other))) not in middles:
            middles[key] = len(points)
            points.append((points[one] + points[other]) / 2)
        return middles[key]

    def property_id(name, *values):
        if (name, values) not in properties:
            properties[name, values] = len(properties) + 1
            add(name, len(properties), 1, *values)
        return properties[name, values]

    kept = [row for row in random.permutation(len(mesh.shells)) if mesh.tags[row] is not None]
    corners = []
    for number, row in enumerate(kept, 1):
        nodes, t = mesh.shells[row]
        nodes = np.roll([n for n in nodes if n >= 0], random.integers(4))[:: random.choice([-1, 1])]
        corners.append(len(nodes))
        if order == 2:
            nodes = np.append(nodes, list(map(middle, nodes, np.roll(nodes, -1))))
        name = {3: "CTRIA3", 4: "CQUAD4", 6: "CTRIA6", 8: "CQUAD8"}[len(nodes)]
        add(name, number, property_id("PSHELL", float(t * scale), 1), *(nodes + 1))

    bars = mesh.bars
    if order == 2:
        bars = [(half, bar) for (a, b), bar in bars for half in pairwise((a, middle(a, b), b))]
    for number, ((a, b), bar) in enumerate(bars, len(kept) + 1):
        if bar.kind == "rod":
            area = float(bar.height * bar.tw * scale**2)
            add("CROD", number, property_id("PROD", area), a + 1, b + 1)
            continue
        shape, sizes, axis = beam_section(bar, tee)
        sizes = [float(size * scale) for size in sizes]
        section = property_id(f"P{element[1:]}L", None, shape, *[None] * 4, *sizes)
        y_axis = {"y": bar.up, "-y": -bar.up, "z": np.cross(bar.up, points[b] - points[a])}[axis]
        offset = (turn @ bar.up * _lift(bar, element) * scale * bar.offset).round(6).tolist()
        y_axis = (turn @ y_axis / np.linalg.norm(y_axis)).round(5).tolist()
        add(element, number, section, a + 1, b + 1, *y_axis, None, None, None, *offset, *offset)

    shift = random.uniform(-far, far, 3)
    for number, point in enumerate((points @ turn.T + shift) * scale, 1):
        add("GRID", number, None, *point.round(9).tolist())
    add("MAT1", 1, 206000.0 / scale**2, None, 0.3)
    add("PLOAD2", 1, 0.01 / scale**2, 1)
    write_deck(path, cards, ("SUBCASE 1", "LOAD = 1"))
    if order == 1:
        thickness = np.array([mesh.shells[row][1] for row in kept]) * scale
        _write_stresses(path.with_suffix(".op2"), np.array(corners), thickness, scale)
    return [mesh.tags[row] for row in kept]


def _write_stresses(path, corners, thickness, scale):
    with Op2Writer(path) as op2:
        for count, element in ((4, CQUAD4), (3, CTRIA3)):
            ids = np.flatnonzero(corners == count) + 1
            if len(ids):
                stress = np.tile([-5.0, -5.0, 0.0], (len(ids), 1)) / scale**2
                op2.shell_stresses(1, ids, stress, thickness[ids - 1], element)
