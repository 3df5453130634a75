"""A small hatch cover to vary, checked with stresses of the test's choice. Units are mm and N.

Its plating lies on z = 0, with stiffeners along x, 600 mm apart. Girders run along x = 0, 3200
and 6400 and y = 0, 2400 and 4800.
"""

from itertools import product

import numpy as np
from scipy.spatial.transform import Rotation

import fepost
from tests.support.meshes import X, Y, Z, stations
from tests.support.nastran_files import card, write_deck
from tests.support.yard_decks import Bar, YardMesh, beam_section

XS, YS = np.arange(0, 6401, 400.0), np.arange(0, 4801, 300.0)
TEE = Bar("tee", 160.0, 7.0, 80.0, 10.0)
WEATHER = "[[load_case]]\nid = 1\ntype = 'weather'\n"
SHIP = "[s21]\nload_line_length = 200\nposition = 1\nx = 100\n"
P_HC = 9.81 * 3.5


class SmallCover(YardMesh):
    """`flange` is a Bar whose height is its width, or None. `bottom` closes a double skin."""

    def __init__(self, depth=600.0, flange=(260.0, 16.0), bar=TEE, bottom=None, xs=XS, **more):
        super().__init__(more.get("triangles", 0.0))
        self.depth, self.zs = depth, more.get("zs", stations(-depth, 0, size=depth / 3))
        for z, stiffener in ((0.0, bar), (-depth, bottom and bottom._replace(up=Z))):
            if stiffener:
                self.plane(xs, YS, z, more.get("t", 8.0))
                for y in np.setdiff1d(YS[::2], YS[::8]):
                    self.line([(x, y, z) for x in xs], stiffener)
        for y in YS[::8]:
            self.plane(xs, y, self.zs, 8.0)
        for x in xs[::8]:
            inner = 0 < x < 6400 and "crossing" in more
            self.plane(x, YS, self.zs[self.zs >= -more["crossing"]] if inner else self.zs, 8.0)
        if flange and not bottom:
            kind = more.get("kind", "flat")
            for y in YS[::8]:
                self.line([(x, y, -depth) for x in xs], Bar(kind, *flange, up=Y, offset=False))
            for x in xs[::8][:: 1 + ("crossing" in more)]:
                self.line([(x, y, -depth) for y in YS], Bar(kind, *flange, up=X, offset=False))
        pads = product((0, 6400), YS[::8])
        self.held += [(self.node((x, y, -depth)), Z, False) for x, y in pads if x <= xs[-1]]


def on_top(pressure):
    """A load for `checked_cover`: kN/m² downwards on the top plating."""
    return lambda x, y, z: -pressure * Z * (z == 0)


def checked_cover(
    folder, mesh, job=WEATHER, loads=None, forces=(), stress=(1, 1, 0), turn=None, **more
):
    """`loads` has a function per load case, from a shell's centre to a pressure as a vector.

    `forces` has (load case, point, vector), and `stress` is σx, σy and τ of every shell.
    """
    loads, turn = loads or [on_top(P_HC)], np.eye(3) if turn is None else turn.as_matrix()
    points = np.array([more.get("warp", lambda *point: point)(*point) for point in mesh.points])
    cards = list(more.get("cards", [card("MAT1", 1, 206000.0, None, 0.3)]))
    for node, point in enumerate((points @ turn.T).round(4).tolist(), 1):
        cards.append(card("GRID", node, None, *point, style="free"))
    for number, (corners, t) in enumerate(mesh.shells, 1):
        nodes = [node for node in corners if node >= 0][:: (-1) ** number]
        cards.append(card("PSHELL", number, 1, float(t), 1))
        cards.append(card(("CTRIA3", "CQUAD4")[len(nodes) - 3], number, number, *np.add(nodes, 1)))
        a, b, c = points[nodes[:3]]
        normal = np.cross(b - a, c - a) / np.linalg.norm(np.cross(b - a, c - a))
        for case, load in enumerate(loads, 1):
            pressure = float(load(*np.mean([mesh.points[n] for n in nodes], axis=0)) @ normal)
            cards.append(card("PLOAD2", case, pressure / 1000, number, style="free"))
    for number, ((a, b), bar) in enumerate(mesh.bars, 10001):
        if bar.kind == "rod":
            cards += [
                card("CROD", number, number, a + 1, b + 1),
                card("PROD", number, 1, bar.height * bar.tw),
            ]
            continue
        shape, sizes, _ = beam_section(bar, "T")
        up = (turn @ bar.up).round(5)
        offset = (up * 0.6 * bar.height * bar.offset).round(3).tolist()
        cards.append(card("PBARL", number, 1, None, shape, *[None] * 4, *map(float, sizes)))
        cards.append(
            card("CBAR", number, number, a + 1, b + 1, *up.tolist(), None, None, None, *offset * 2)
        )
    for case, point, force in forces:
        cards.append(
            card(
                "FORCE",
                case,
                mesh.node(point) + 1,
                None,
                1.0,
                *(turn @ force).tolist(),
                style="free",
            )
        )
    for node, direction, is_rotation in mesh.held:
        axes = np.flatnonzero(abs(turn @ direction) > 0.01) + 1 + 3 * is_rotation
        cards.append(card("SPC1", 1, int("".join(map(str, axes))), node + 1))
    cases = range(1, len(loads) + 1)
    control = ["SPC = 1", *(f"SUBCASE {case}\nLOAD = {case}" for case in cases)]
    deck = write_deck(folder / "cover.bdf", cards, control)
    rows = product(range(1, len(mesh.shells) + 1), cases)
    table = [f"{shell},{case},{','.join(map(str, stress))}" for shell, case in rows]
    (folder / "stresses.csv").write_text(
        "\n".join(["element,load_case,sigma_x,sigma_y,tau_xy", *table])
    )
    (folder / "job.toml").write_text(f'yield = 355\nunits = "mm,N"\n{job}')
    how = {"stress_axes": "element", "stress_sign": "tension-positive", "out": more.get("out")}
    return fepost.check(deck, folder / "stresses.csv", job=folder / "job.toml", **how)


def turned(seed):
    return Rotation.random(random_state=seed)


def rows_of(result, requirement):
    """The rows of requirements.csv whose requirement has this in its name."""
    table = result.requirements
    own = np.strings.find(table["requirement"], requirement) >= 0
    return {column: values[own] for column, values in table.items()}


def failing(result):
    return set(result.requirements["requirement"][result.requirements["status"] == "fail"])
