"""A mesh of a ship that notes, for each element, the piece of structure that it was built as."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise, product
from math import dist

import numpy as np

from readers.common.arrays import stacked, take
from readers.links import RIGID, TRANSLATIONS, all_links, links
from readers.model import Restraints
from readers.sections import Section, open_section
from tests.support.meshes import E, Mesh, X, Y, Z, disguised
from tests.support.random_covers import within

CHECKED, STIFFENER, FLANGE = ("checked",), ("stiffener",), ("flange",)


@dataclass
class Piece:
    """A true panel, or the elements of a stiffener or flange."""

    member: str
    roles: tuple = CHECKED  # those that are accepted
    models: tuple = ()  # by UR S35 and the CSR, for a rectangle with a stiffener on a long edge
    t: float = np.nan
    sides: tuple = ()  # the nodes along each of four sides, if it has four
    mirrored: bool = False  # its first side lies on the centre plane, and it runs on beyond
    shape: str = ""  # curved or opening
    free_edge: bool = False
    trim: float = 0.0  # what shell stiffeners that pass through may take off, Sec 5 [2.4.3]
    stiffener: tuple = ()  # overall height and span of those that are to be checked with it


def profile(kind, height, tw, bf=0.0, tf=0.0):
    flange = (0.0, 0.0) if kind == "flat" else (bf, tf)
    return open_section(kind, "", height, tw, flange)


def rod(height, thickness, named=False):
    name = f"FB{height:.0f}x{thickness:.0f}" if named else ""
    return Section("rod", name, 0.0, 0.0, 0.0, 0.0, height * thickness, 0.0, 0.0)


def halved(s, up):
    """Cut along its web if that lies in the centre plane, else half as thick."""
    if s.kind == "rod":
        return s._replace(area=s.area / 2)
    flange = np.array([s.flange_width, s.flange_thickness]) / ((1, 2) if up[1] else (2, 1))
    return profile(s.kind, s.height, s.web_thickness / 2, *flange)


WEB_BAR = profile("flat", 150, 12)


class ShipMesh(Mesh):
    """Members are given for y >= 0, and built on the current `side`."""

    def __init__(self, half, triangles):
        super().__init__(triangles)
        self.half, self.side = half, 1
        self.pieces, self.shell_piece, self.beam_piece = [], [], []
        self.stiffened, self.bare_rods = set(), set()  # mesh edges
        self._crossing, self._built, self._web_bars = {}, set(), []

    def row(self, point):
        return self.node((point[0], self.side * point[1], point[2]))

    def grid(self, place, us, vs):
        return np.array([[self.row(place(u, v)) for v in vs] for u in us])

    def piece(self, member, roles=CHECKED, **truth):
        self.pieces.append(Piece(member, roles, **truth))
        return len(self.pieces) - 1

    def cells(self, grid, t, piece, but=()):
        """Shells on a grid of nodes. One that exists, as where face plates cross, is left out."""
        for i, j in np.ndindex(len(grid) - 1, len(grid[0]) - 1):
            corners = grid[i, j], grid[i + 1, j], grid[i + 1, j + 1], grid[i, j + 1]
            nodes = list(dict.fromkeys(corners))
            if len(nodes) < 3 or (i, j) in but or frozenset(nodes) in self._built:
                continue
            self._built.add(frozenset(nodes))
            split = len(nodes) == 4 and self._random.random() < self._triangles
            for own in (nodes[:3], [nodes[0], *nodes[2:]]) if split else (nodes,):
                self.shells.append(([*own, -1][:4], t / 2 if self._is_halved(own) else t))
                self.shell_piece.append(piece)

    def _is_halved(self, nodes):
        return self.half and all(self.points[node][1] == 0 for node in nodes)

    def panel(self, member, grid, t, but=(), **truth):
        sides = grid[0], grid[:, -1], grid[-1, ::-1], grid[::-1, 0]
        if truth.get("mirrored") and self.side < 0:
            piece = self._crossing[tuple(grid[0])]
        else:
            piece = self._crossing[tuple(grid[0])] = self.piece(member, t=t, sides=sides, **truth)
        self.cells(grid, t, piece, but)

    def panels(self, member, place, us, vs, u_cuts, v_cuts, t, holes=(), mirrored=False, **truth):
        """A panel between each two cuts or ends, with a manhole if it holds one of `holes`."""
        for (u0, u1), (v0, v1) in product(bays(us, u_cuts), bays(vs, v_cuts)):
            own = within(us, u0, u1), within(vs, v0, v1)
            grid = self.grid(place, *own)
            if any(u0 < u < u1 and v0 < v < v1 for u, v in holes):
                self._with_manhole(member, grid, own, t, truth)
            else:
                crosses = mirrored and u0 == 0 and 0 not in u_cuts
                self.panel(member, grid, t, mirrored=crosses, **truth)

    def _with_manhole(self, member, grid, stations, t, truth):
        """A hole about 700 long, which parts the panel unless the mesh leaves a rim."""
        if np.ptp(stations[0]) < np.ptp(stations[1]):
            grid, stations = grid.T, stations[::-1]
        along, across = (s - s[0] for s in stations)
        i0, i1 = (abs(along - along[-1] / 2 - reach).argmin() for reach in (-340, 350))
        j0, j1 = (abs(across - share * across[-1]).argmin() for share in (0.2, 0.8))
        clear = min(along[i0], along[-1] - along[i1]) - truth.get("trim", 0)
        if i0 == i1 or clear < 250:
            return self.panel(member, grid, t, **truth)
        truth = truth | {"free_edge": True}
        if 0 < j0 < j1 < len(across) - 1 and len(across) % 2 == 0:
            hole = set(product(range(i0, i1), range(j0, j1)))
            return self.panel(member, grid, t, hole, **truth | {"shape": "opening"})
        truth["models"] = ("UP-B",)
        self.panel(member, grid[: i0 + 1], t, **truth)
        return self.panel(member, grid[i1:], t, **truth)

    def bars(self, member, points, section, up, roles=STIFFENER, on_web=False):
        """Beams through the points. A flange lies on its nodes, and has its width along `up`."""
        nodes, piece = [self.row(point) for point in points], self.piece(member, roles)
        up = up * [1, self.side, 1] * (section.kind != "rod")
        lift = 0 if "flange" in roles else np.nan_to_num(0.55 * section.height)
        for ends in pairwise(nodes):
            edge = frozenset(ends)
            if len(edge) < 2 or (self.side < 0 and all(self.points[n][1] == 0 for n in ends)):
                continue
            own = halved(section, up) if self._is_halved(ends) else section
            if own not in self.sections:
                self.sections.append(own)
            if on_web:
                self._web_bars.append(len(self.beams))
            self.beams.append((ends, self.sections.index(own), up, lift * up, (False, False), E))
            self.beam_piece.append(piece)
            if roles == STIFFENER:
                bare = section.kind == "rod" and not section.name
                (self.bare_rods if bare else self.stiffened).add(edge)

    def _bars_at_shells(self):
        """The elements of webs' stiffeners that give way to a member of shells."""
        count = Counter()  # of shells on each edge, in the whole ship
        for nodes, _ in self.shells:
            own = [node for node in nodes if node >= 0]
            for ends in pairwise([*own, own[0]]):
                count[frozenset(ends)] += 1 + (self._is_halved(ends) and not self._is_halved(own))
        edges = [frozenset(ends) for ends, *_ in self.beams]
        gone = {row for row in self._web_bars if count[edges[row]] > 2}
        at_joint = self.piece("longitudinal under a web", (*STIFFENER, "girder"))
        at_hole = self.piece("stiffener on a manhole's rim", STIFFENER + FLANGE)
        for row, edge in enumerate(edges):
            if self.pieces[self.beam_piece[row]].roles == STIFFENER and count[edge] != 2:
                self.beam_piece[row] = at_joint if count[edge] > 2 else at_hole
            if count[edge] > 2:
                self.stiffened.discard(edge)
                self.bare_rods.discard(edge)
        return gone

    def _as_sniped_shells(self, rows):
        """Meshes flat bars as shells, which are cut back at every member that they meet."""
        points, touching = np.array(self.points), defaultdict(set)
        for nodes, _ in self.shells:
            for node in nodes:
                touching[node] |= {*nodes} - {-1}
        reached = Counter(
            (self.beam_piece[row], node) for row in rows for node in self.beams[row][0]
        )
        for row in rows:
            (ends, section, up, *_), piece, tips = self.beams[row], self.beam_piece[row], []
            for node, other in (ends, ends[::-1]):
                run = points[other] - points[node]
                meets = abs((points[[*touching[node]]] - points[node]) @ up).max() > 1
                back = min(0.45, 150 / np.linalg.norm(run)) * (meets or reached[piece, node] == 1)
                tips.append(self.node(points[node] + back * run + 150 * up, apart=piece + 2))
            self.cells(np.array([ends, tips]), self.sections[section].web_thickness, piece)

    def finish(self, length, ends, warp, sniped_shells):
        """The model, with its supports. `ends` is rigid, held or open."""
        gone = self._bars_at_shells()
        if sniped_shells:
            bar = [row for row, own in enumerate(self.sections) if own == WEB_BAR]
            flat = [row for row in {*self._web_bars} - gone if self.beams[row][1] in bar]
            reach = Counter()  # a stub, as under a girder, leaves no room for the snipes
            for row in flat:
                reach[self.beam_piece[row]] += dist(*(self.points[n] for n in self.beams[row][0]))
            flat = sorted(row for row in flat if reach[self.beam_piece[row]] > 300)
            self._as_sniped_shells(flat)
            gone |= {*flat}
        self.beam_piece = [p for row, p in enumerate(self.beam_piece) if row not in gone]
        self.beams = [beam for row, beam in enumerate(self.beams) if row not in gone]
        x = np.array(self.points)[:, 0]
        if self.half:
            self.hold(lambda x, y, z: y == 0, [Y], [X, Z])
        if ends == "held":
            self.hold(lambda x, y, z: x in (0, length), [X, Y, Z])
        tied = []
        for end in (0.0, length) if ends == "rigid" else ():
            centre = self.node((end, 0, 5000), apart=True)
            self.held += [(centre, Y, False), (centre, Z, False), (centre, X, True)]
            tied.append(links(centre, np.flatnonzero(x == end), RIGID, TRANSLATIONS))
        model = self.model(warp)
        beams = model.beams
        axis = np.diff(model.points[beams.nodes], axis=1)[:, 0] / model.beam_lengths[:, None]
        up = beams.up - axis * (beams.up * axis).sum(axis=1, keepdims=True)
        up /= np.maximum(np.linalg.norm(up, axis=1, keepdims=True), 1e-9)
        offset = up * np.linalg.norm(beams.offset, axis=1, keepdims=True)
        return replace(model, beams=replace(beams, up=up, offset=offset), links=all_links(*tied))


def bays(stations, cuts):
    inner = within(np.asarray(cuts, float), stations[0], stations[-1])
    return list(pairwise(np.unique([stations[0], *inner, stations[-1]])))


def disguised_ship(model, seed):
    """As `disguised`, with the links kept. Also gives the old row of each new shell and beam."""
    tied, held = model.links, model.restraints
    nodes = np.append(tied.reference, tied.node)
    # The links' nodes travel as restraints, and the beams' rows as their materials.
    riders = Restraints(nodes, np.zeros((len(nodes), 3)), np.zeros(len(nodes), bool))
    beams = replace(model.beams, material_id=np.arange(len(model.beams)))
    moved, old_shell = disguised(
        replace(model, restraints=stacked(held, riders), beams=beams), seed
    )
    own = np.arange(len(moved.restraints.node)) < len(held.node)
    plain = replace(
        moved,
        restraints=take(moved.restraints, own),
        links=links(*np.split(moved.restraints.node[~own], 2), tied.weight, tied.freedoms),
        beams=replace(moved.beams, material_id=model.beams.material_id),
    )
    return plain, old_shell, moved.beams.material_id
