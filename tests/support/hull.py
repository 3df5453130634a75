"""Section tables and extruded Nastran decks for the hull girder tests."""

import csv
from itertools import pairwise

import numpy as np

from fepost.commands.hull.analysis import analyse
from fepost.commands.hull.loads import HullLoads
from fepost.commands.hull.sources import section_from_table

TEE = {"profile": "tee", "hw": 200, "tw": 8, "bf": 100, "tf": 12}


def plate(y1, z1, y2, z2, t, **more):
    return {"y1": y1, "z1": z1, "y2": y2, "z2": z2, "t": t, "span": 3000, "yield": 315, **more}


def box(breadth, depth, t, deck=None, **more):
    """Bottom, port side, deck and starboard side, anticlockwise."""
    y = breadth / 2
    return [
        plate(-y, 0, y, 0, t, **more),
        plate(y, 0, y, depth, t, **more),
        plate(y, depth, -y, depth, **{"t": t, **more, **(deck or {})}),
        plate(-y, depth, -y, 0, t, **more),
    ]


def write_table(folder, rows, name="section.csv"):
    with (folder / name).open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list({key: None for row in rows for key in row}))
        writer.writeheader()
        writer.writerows(rows)
    return folder / name


def analysed(folder, rows, half=False, **loads):
    section, _ = section_from_table(write_table(folder, rows), None, 0.0, half)
    return analyse(section, HullLoads(**loads))


def flow_at(analysis, y, z):
    """The shear flow, in N/mm per N, as a (y, z) vector at a point inside a segment."""
    plating = analysis.section.plating
    heading = (plating.end - plating.start) / plating.length[:, None]
    fraction = np.clip((([y, z] - plating.start) * heading).sum(axis=1) / plating.length, 0, 1)
    rows = np.arange(len(plating))
    row = np.hypot(*(plating.at(rows, fraction) - [y, z]).T).argmin()
    return analysis.flow.at(rows, fraction)[row] * heading[row]


class Deck:
    """A Nastran deck of flat patches, in mm and N or in m and N."""

    def __init__(self, scale=1.0, triangles=False):
        self.scale, self.triangles = scale, triangles
        self.nodes, self.count = {}, 0
        self.cards = [f"MAT1,1,{206000 / scale**2:.6e},,0.3"]

    def node(self, point):
        return self.nodes.setdefault(tuple(np.round(point, 3) + 0.0), len(self.nodes) + 1)

    def number(self):
        self.count += 1
        return self.count

    def patch(self, corner, first, second, t, skip=()):
        """Shells from `corner`, with nodes at the offsets `first` one way, `second` the other."""
        pid = self.number()
        self.cards.append(f"PSHELL,{pid},1,{t * self.scale:.6e},1")
        for i, (a, b) in enumerate(pairwise(first)):
            for j, (c, d) in enumerate(pairwise(second)):
                if (i, j) in skip:
                    continue
                n = [self.node(np.add(corner, u) + v) for u, v in ((a, c), (b, c), (b, d), (a, d))]
                for some in (n[:3], [n[0], *n[2:]]) if self.triangles else [n]:
                    card = "CQUAD4" if len(some) == 4 else "CTRIA3"
                    self.cards.append(",".join(map(str, [card, self.number(), pid, *some])))

    def strake(self, stations, start, end, t, parts, skip=()):
        across = np.linspace((0, 0, 0), (0, *np.subtract(end, start)), parts + 1)
        self.patch((0, *start), [(x, 0, 0) for x in stations], across, t, skip)

    def tee(self, stations, foot, up, plate_t):
        """The TEE profile as bars, offset to stand on the plate."""
        pid, s = self.number(), self.scale
        sizes = ",".join(f"{size * s:.6e}" for size in (100, 212, 12, 8))
        self.cards += [f"PBARL,{pid},1,,T", f",{sizes}"]
        offset = (plate_t / 2 + (1600 * 100 + 1200 * 206) / 2800) * s * up
        for ends in pairwise(stations):
            a, b = (self.node((x, *foot)) for x in ends)
            self.cards.append(f"CBAR,{self.number()},{pid},{a},{b},0.,0.,{float(up)}")
            self.cards.append(f",,,0.,0.,{offset:.6e},0.,0.,{offset:.6e}")

    def write(self, path, control=""):
        grids = [
            f"GRID,{number},," + ",".join(f"{value * self.scale:.7e}" for value in point)
            for point, number in self.nodes.items()
        ]
        path.write_text(
            "\n".join([f"SOL 101\nCEND\n{control}BEGIN BULK", *grids, *self.cards, "ENDDATA\n"])
        )
        return path
