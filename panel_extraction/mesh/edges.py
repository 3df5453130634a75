"""The edges of the shell mesh: which shells meet on each, and at what angle."""

from dataclasses import dataclass

import numpy as np

from panel_extraction import thresholds as limits
from readers.common.arrays import Bools, Floats, Ints, rows_of, updated
from readers.common.groups import best_rows, components, join, marked, pairs_within
from readers.geometry import closed_corners, dot, norm, unit
from readers.model import Model


@dataclass(frozen=True, eq=False)
class Edges:
    """A row per edge, then a row per "half": one shell's side of an edge, ordered by edge."""

    points: Floats
    nodes: Ints  # (n, 2) the lower row first
    first: Ints  # its first half
    count: Ints  # of shells
    bend: Floats  # cosine of the angle by which the surface turns; 1 unless two shells meet

    shell: Ints
    edge: Ints
    forward: Bools  # the shell's nodes run from the edge's first node to its second
    onward: Ints  # the half that carries the same surface on across the edge, or -1

    def __len__(self) -> int:
        return len(self.first)

    def ends(self, rows: Ints) -> tuple[Floats, Floats]:
        nodes = self.nodes.take(rows, axis=0)
        return self.points.take(nodes[:, 0], axis=0), self.points.take(nodes[:, 1], axis=0)

    def vectors(self, rows: Ints) -> Floats:
        start, end = self.ends(rows)
        return end - start

    def middles(self, rows: Ints) -> Floats:
        start, end = self.ends(rows)
        return (start + end) / 2

    def a_shell(self, rows: Ints) -> Ints:
        return self.shell[self.first[rows]]

    def sheets(self, shells: int) -> Ints:
        """Numbers the smooth surfaces, for each of so many shells."""
        linked = np.flatnonzero(self.onward >= 0)
        return components(shells, self.shell[linked], self.shell[self.onward[linked]])[1]

    def between(self, nodes: Ints) -> Ints:
        """The edge that joins each pair of nodes, or -1."""
        size = len(self.points)
        low, high = np.minimum(*nodes.T), np.maximum(*nodes.T)
        return rows_of(
            self.nodes[:, 0] * size + self.nodes[:, 1], low.astype(np.int64) * size + high
        )

    def leaving(self, nodes: Ints, among: Bools | None = None) -> tuple[Ints, Ints, Floats]:
        """The edges at each of some nodes: row of `nodes`, edge, and vector away from the node."""
        wanted = marked(nodes, len(self.points))
        at = np.arange(len(self)) if among is None else np.flatnonzero(among)
        row, end = np.divmod(np.flatnonzero(wanted[self.nodes.take(at, axis=0)]), 2)
        at = at[row]
        row, found = join(nodes, self.nodes[at, end])
        return row, at[found], self.vectors(at[found]) * (1 - 2 * end[found])[:, None]


def find_edges(model: Model, sound: Bools) -> Edges:
    """The edges of the shells marked as `sound`."""
    corners = closed_corners(model.shells.nodes).astype(np.int64, copy=False)
    start, end = corners.ravel(), np.roll(corners, -1, axis=1).ravel()
    keys = np.minimum(start, end) * len(model.points) + np.maximum(start, end)
    keys[(start == end) | np.repeat(~sound, 4)] = -1
    order = np.argsort(keys)[np.count_nonzero(keys < 0) :]
    keys = keys[order]
    new = np.diff(keys, prepend=-1) > 0
    first = np.flatnonzero(new)
    count = np.diff(first, append=len(keys))
    nodes = np.stack(np.divmod(keys[first], max(len(model.points), 1)), axis=1)
    edges = Edges(
        model.points,
        nodes,
        first,
        count,
        bend=np.ones(len(first)),
        shell=order >> 2,
        edge=np.cumsum(new) - 1,
        forward=(start < end)[order],
        onward=np.full(len(order), -1),
    )
    return _with_junctions(_with_pairs(edges, model), model.geometry.normal)


def turning(edges: Edges, normal: Floats, one: Ints, other: Ints) -> Floats:
    """Cosine of the turn from one half's shell into another's, whichever way their normals face."""
    alike = dot(normal.take(edges.shell[one], axis=0), normal.take(edges.shell[other], axis=0))
    return np.where(edges.forward[one] == edges.forward[other], -alike, alike)


def pair_turning(edges: Edges, normal: Floats, one: Ints, other: Ints) -> Floats:
    """`turning` for the pairs of `pairs_within`, whose second half mirrors the first."""
    half = len(one) // 2
    return np.tile(turning(edges, normal, one[:half], other[:half]), 2)


def _with_pairs(edges: Edges, model: Model) -> Edges:
    pairs = np.flatnonzero(edges.count == 2)
    half = edges.first[pairs]
    bend = turning(edges, model.geometry.normal, half, half + 1)
    smooth = bend > limits.FOLD
    doubtful = ~smooth & (bend > limits.COARSE_ARC)
    if doubtful.any():
        folded = np.flatnonzero((bend > limits.COARSE_ARC) & (bend < limits.SLIGHT_FOLD))
        smooth[folded] |= _in_arc(edges, model, pairs[folded])
    half = half[smooth]
    edges = updated(edges, pairs, bend=bend)
    return updated(edges, np.append(half, half + 1), onward=np.append(half + 1, half))


def _in_arc(edges: Edges, model: Model, folds: Ints) -> Bools:
    """Folds that lie one mesh edge from a parallel fold of the same sense."""
    geometry, half = model.geometry, edges.first[folds]
    along = unit(edges.vectors(folds))
    inwards: Floats = np.zeros((len(folds), 3))
    for shell in (edges.shell[half], edges.shell[half + 1]):
        away = geometry.centre[shell] - edges.middles(folds)
        inwards += unit(away - along * dot(away, along)[:, None])
    inwards = unit(inwards)
    nodes = edges.nodes[folds].ravel()
    end, step, vector = edges.leaving(nodes)
    across = abs(dot(unit(vector), along[end // 2])) < limits.IN_LINE
    end, step = end[across], step[across]
    row, reached = join(edges.nodes[step].sum(axis=1) - nodes[end], nodes)
    one, other = end[row] // 2, reached // 2
    alike = (abs(dot(along[one], along[other])) > limits.IN_LINE) & (
        dot(inwards[one], inwards[other]) > 0
    )
    return marked(one[alike], len(folds))


def _with_junctions(edges: Edges, normal: Floats) -> Edges:
    halves = np.flatnonzero((edges.count > 2)[edges.edge])
    one, other = pairs_within(edges.edge[halves])
    bend = pair_turning(edges, normal, halves[one], halves[other])
    smooth = bend > limits.FOLD
    one, other, bend = one[smooth], other[smooth], bend[smooth]
    best = best_rows(one, bend, len(halves))
    return updated(edges, halves[best >= 0], onward=halves[other[best[best >= 0]]])


@dataclass(frozen=True, eq=False)
class Joints:
    """How some edges meet at their nodes. Edge i has the ends 2i and 2i + 1."""

    length: Floats  # per edge
    node: Ints  # per end
    direction: Floats  # per end, from its node into the edge
    one: Ints  # pairs of ends at one node, in both orders
    other: Ints
    straight: Bools  # per pair: one edge continues the other

    def runs(self, broken: Bools | None = None) -> tuple[int, Ints]:
        """Numbers the straight lines, which also stop at the `broken` ends."""
        linked = self.straight & (self.one < self.other)
        if broken is not None:
            linked &= ~broken[self.one] & ~broken[self.other]
        return components(len(self.length), self.one[linked] // 2, self.other[linked] // 2)


def find_joints(edges: Edges, rows: Ints) -> Joints:
    vector = edges.vectors(rows)
    along = unit(vector)
    node = edges.nodes.take(rows, axis=0).ravel()
    direction = np.stack([along, -along], axis=1).reshape(-1, 3)
    one, other = pairs_within(node)
    first, second = (direction.take(ends[: len(one) // 2], axis=0) for ends in (one, other))
    straight = np.tile(dot(first, second) < -limits.IN_LINE, 2)
    return Joints(norm(vector), node, direction, one, other, straight)
