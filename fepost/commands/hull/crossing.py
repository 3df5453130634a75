"""Where the plane at x crosses a mesh, and how far the crossed plating runs along the ship."""

from dataclasses import dataclass

import numpy as np

from readers.common.arrays import Bools, Floats, Ints
from readers.common.groups import components, largest, least
from readers.geometry import closed_corners, dot, unit
from readers.model import Model

ON_PLANE = 1.0  # mm
SKEW = np.radians(15.0)
_STEEPEST = np.sqrt(0.5)  # 45°: beyond it a member is transverse, and a fold ends a run
_MOST_STEPS = 5000


@dataclass(frozen=True, eq=False)
class Crossing:
    """The longitudinal elements that the plane passes through. Points are (y, z)."""

    x: float
    shell: Ints
    start: Floats
    end: Floats
    beam: Ints
    point: Floats
    side: str  # "forward" or "aft" if the plane lies on nodes, whose elements there are taken

    @property
    def middle(self) -> Floats:
        """(n, 3) of the shells' lines."""
        return np.insert((self.start + self.end) / 2, 0, self.x, axis=1)


def _longitudinal(model: Model) -> Bools:
    return (abs(model.geometry.normal[:, 0]) < _STEEPEST) & (model.geometry.area > 0)


def _lengthwise(model: Model) -> Floats:
    """The cosine of each beam's angle to the x axis."""
    first, second = model.beams.nodes.T
    return abs(unit(model.points[second] - model.points[first])[:, 0])


def cross(model: Model, x: float, *, aft_side: bool = False) -> Crossing:
    """On a row of nodes, the elements forward of it, unless `aft_side` or the model ends there."""
    along = model.points[:, 0]
    rows = np.flatnonzero(_longitudinal(model))
    corners = closed_corners(model.shells.nodes[rows])
    aft_side = aft_side or not (along[corners] > x + ON_PLANE).any()
    aft = along < x - ON_PLANE if aft_side else along <= x + ON_PLANE

    def meet(first: Ints, second: Ints) -> Floats:
        share = np.clip((x - along[first]) / (along[second] - along[first]), 0, 1)[:, None]
        return (1 - share) * model.points[first, 1:] + share * model.points[second, 1:]

    crossed = aft[corners].any(axis=1) & ~aft[corners].all(axis=1)
    rows, corners = rows[crossed], corners[crossed]
    following = np.roll(corners, -1, axis=1)
    edges, each = aft[corners] != aft[following], np.arange(len(rows))
    start, end = (
        meet(corners[each, edge], following[each, edge])
        for edge in (edges.argmax(axis=1), 3 - edges[:, ::-1].argmax(axis=1))
    )
    wide = np.hypot(*(end - start).T) > 1e-6  # else the plane only touches a corner

    first, second = model.beams.nodes.T
    beams = np.flatnonzero((aft[first] != aft[second]) & (_lengthwise(model) > _STEEPEST))
    on_nodes = (abs(along[corners] - x) <= ON_PLANE).any()
    side = "" if not on_nodes else "aft" if aft_side else "forward"
    point = meet(first[beams], second[beams])
    return Crossing(x, rows[wide], start[wide], end[wide], beams, point, side)


def skew_share(model: Model, crossing: Crossing) -> float:
    """The share of the crossed beams, or of the plating's area, that is far off the x axis."""
    area = np.hypot(*(crossing.end - crossing.start).T) * model.shells.thickness[crossing.shell]
    shells = abs(model.geometry.normal[crossing.shell, 0]) > np.sin(SKEW)
    beams = _lengthwise(model)[crossing.beam] < np.cos(SKEW)
    return max(float(area @ shells / area.sum()), beams.sum() / max(len(beams), 1))


def beam_runs(model: Model, crossing: Crossing) -> Floats:
    """How far along x the chain of longitudinal beams reaches that each crossed one is part of."""
    along, nodes = model.points[:, 0], model.beams.nodes
    count, chain = components(len(along), *nodes[_lengthwise(model) > _STEEPEST].T)
    reach = largest(chain, along, count) - least(chain, along, count)
    return reach[chain[nodes[crossing.beam, 0]]]


def run_lengths(model: Model, crossing: Crossing, far: float) -> Floats:
    """How far along x the plating runs unbroken through each line, looking `far` each way."""
    rows = np.flatnonzero(_longitudinal(model))
    along = model.points[closed_corners(model.shells.nodes[rows]), 0]
    rows = rows[(along.max(axis=1) >= crossing.x - far) & (along.min(axis=1) <= crossing.x + far)]
    nodes, normal = closed_corners(model.shells.nodes[rows]), model.geometry.normal[rows]
    neighbour = _smooth_neighbours(nodes, normal)

    # Two tracers leave the middle of each line, one each way, and cross one shell a step.
    count = len(crossing.shell)
    shell = np.tile(np.searchsorted(rows, crossing.shell), 2)
    place, sense = np.tile(crossing.middle, (2, 1)), np.repeat([1.0, -1.0], count)
    moving = np.arange(2 * count)
    for _ in range(_MOST_STEPS):
        if not len(moving):
            break
        here = shell[moving]
        edge, place[moving] = _leave(
            model.points[nodes[here]], normal[here], place[moving], sense[moving]
        )
        shell[moving] = np.where(edge >= 0, neighbour[here, edge], -1)
        moving = moving[(shell[moving] >= 0) & (abs(place[moving, 0] - crossing.x) < far)]
    place[moving, 0] = crossing.x + sense[moving] * far
    return np.minimum(abs(place[:, 0] - crossing.x), far).reshape(2, -1).sum(axis=0)


def _smooth_neighbours(nodes: Ints, normal: Floats) -> Ints:
    """(n, 4) the shell that best continues each shell beyond each edge, or -1."""
    following = np.roll(nodes, -1, axis=1)
    low, high = np.minimum(nodes, following).astype(np.int64), np.maximum(nodes, following)
    keys = (low * (int(nodes.max()) + 1) + high).ravel()
    order = np.argsort(keys)
    best, neighbour = np.full(len(keys), _STEEPEST), np.full(len(keys), -1)
    for gap in (1, 2, 3):  # up to four shells share an edge
        same = keys[order[:-gap]] == keys[order[gap:]]
        one, other = order[:-gap][same], order[gap:][same]
        flatness = abs(dot(normal[one // 4], normal[other // 4]))
        for edge, beyond in ((one, other), (other, one)):
            better = flatness > best[edge]
            best[edge[better]], neighbour[edge[better]] = flatness[better], beyond[better] // 4
    return neighbour.reshape(-1, 4)


def _leave(corners: Floats, normal: Floats, place: Floats, sense: Floats) -> tuple[Ints, Floats]:
    """The edge by which a line along the ship leaves each shell, or -1, and the point on it."""
    across = unit(np.cross(normal, [1.0, 0.0, 0.0]))
    # The slight shift keeps a tracer off the corners, where it could not tell which shell is next.
    offset = dot(corners - place[:, None], across[:, None]) - 1e-4
    next_offset, next_corners = np.roll(offset, -1, axis=1), np.roll(corners, -1, axis=1)
    crossed = (offset > 0) != (next_offset > 0)
    share = np.divide(offset, offset - next_offset, out=np.zeros(offset.shape), where=crossed)
    points = corners + share[..., None] * (next_corners - corners)
    edge = np.where(crossed, sense[:, None] * points[..., 0], -np.inf).argmax(axis=1)
    found = crossed.any(axis=1)
    reached = points[np.arange(len(edge)), edge]
    return np.where(found, edge, -1), np.where(found[:, None], reached, place)
