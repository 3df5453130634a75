"""Faults of the mesh that would change a panel."""

from dataclasses import dataclass

import numpy as np

from panel_extraction.log import FindingLog, give_reason
from panel_extraction.mesh.edges import FOLD, closed_corners
from panel_extraction.regions.regions import Regions
from panel_extraction.regions.supports import FREE
from readers.common.arrays import Bools, Floats, Ints, Notes, no_notes
from readers.common.groups import cosine, marked, norm, ratio
from readers.geometry import dot, unit
from readers.model import Model

_TOUCHING = 1.0  # mm
_SHORT = 60.0  # mm: a free edge this near to a plate was meant to reach it
_SLIVER = 1e-5  # of the square of a shell's size


@dataclass(frozen=True, eq=False)
class ShellFaults:
    degenerate: Bools
    original: Ints  # for a shell that repeats an earlier one, that shell; else -1

    @property
    def sound(self) -> Bools:
        return ~self.degenerate & (self.original < 0)


def find_shell_faults(model: Model, excluded: Bools, log: FindingLog) -> ShellFaults:
    """Of shells on the same nodes one is kept: not an excluded one, if there is a choice."""
    geometry, ids, corners = model.geometry, model.shells.ids, closed_corners(model.shells.nodes)
    reach = model.points.take(corners[:, 0], axis=0) - geometry.centre
    degenerate = ~(geometry.area > _SLIVER * dot(reach, reach) + 1e-6)
    degenerate |= (corners[:, 0] == corners[:, 2]) | (corners[:, 1] == corners[:, 3])
    # Equal sums of random numbers drawn per node mean equal nodes, in any order.
    drawn = np.random.default_rng(0).integers(1 << 60, size=len(model.points))
    terms = np.where(corners == np.roll(corners, 1, axis=1), 0, drawn[corners])
    signature = terms[:, 0] + terms[:, 1] + terms[:, 2] + terms[:, 3]
    original = np.full(len(ids), -1)
    if (np.diff(np.sort(signature)) == 0).any():
        rows = np.flatnonzero(~degenerate)
        rows = rows[np.argsort(excluded[rows], kind="stable")]
        _, first, same = np.unique(signature[rows], return_index=True, return_inverse=True)
        original[rows] = rows[first[same]]
        original[rows[first]] = -1
    places = geometry.centre
    log.add("degenerate element", "the shell has no area", ids[degenerate], places[degenerate])
    twice = original >= 0
    log.add("duplicate element", "another shell lies on the same nodes", ids[twice], places[twice])
    return ShellFaults(degenerate, original)


def region_faults(
    regions: Regions, doubled: Ints, asked: Bools, outer: Bools, log: FindingLog
) -> Notes:
    """Why each region's stresses cannot be trusted. Free borders are looked at where `asked`.

    `doubled` are shells with a duplicate; `outer` marks the borders that are no cut-out.
    """
    borders, ids = regions.borders, regions.model.shells.ids
    reason = no_notes(regions.count)
    give_reason(reason, regions.of_shell[doubled], "it has a duplicate element; see the findings")

    def report(kind: str, text: str, rows: Ints) -> None:
        places = regions.edges.middles(borders.edge[rows])
        log.add(kind, text, ids[borders.shell[rows]], places, borders.region[rows])

    report(
        "overlapping elements", "one shell lies on top of another on this edge", regions.overlapping
    )
    give_reason(reason, borders.region[regions.overlapping], "its shells overlap; see the findings")
    free = np.flatnonzero(
        (borders.hold >= FREE) & asked[borders.region] & ~regions.lines.stated[borders.edge]
    )
    if len(free):
        touching, short = _near_other_shells(regions, free)
        text = "a free edge touches another shell without sharing its nodes; merge them"
        report("unmerged nodes", text, free[touching])
        give_reason(
            reason, borders.region[free[touching]], "its mesh has unmerged nodes; see the findings"
        )
        text = "a free edge ends just short of another plate, so neither holds the other"
        report("web stops short", text, free[short & ~touching & outer[free]])
    return reason


def _near_other_shells(regions: Regions, rows: Ints) -> tuple[Bools, Bools]:
    """The borders whose middle touches another shell, and those that point at one close by."""
    model, borders, geometry = regions.model, regions.borders, regions.model.geometry
    middle, along = (
        regions.edges.middles(borders.edge[rows]),
        unit(regions.edges.vectors(borders.edge[rows])),
    )
    row, shell = _candidates(regions, middle)
    own, normal = borders.shell[rows][row], geometry.normal[shell]
    height = dot(middle[row] - geometry.centre[shell], normal)
    keep = (
        (shell != own) & (abs(height) <= _SHORT) & (abs(dot(along[row], normal)) < 1 - cosine(25))
    )
    row, shell, own, normal, height = (values[keep] for values in (row, shell, own, normal, height))
    corners = model.points[closed_corners(model.shells.nodes[shell])]
    sides = np.roll(corners, -1, axis=1) - corners
    inwards = unit(np.cross(normal[:, None], sides))
    slack = np.minimum(_TOUCHING, borders.length[rows][row] / 50)
    over = (dot(middle[row, None] - corners, inwards) >= -slack[:, None]).all(axis=1)
    outwards = middle[row] - geometry.centre[own]
    outwards = unit(outwards - along[row] * dot(outwards, along[row])[:, None])
    approach = -dot(outwards, normal) * np.sign(height)
    aimed = (approach > FOLD / 2) & (ratio(abs(height), approach) < _SHORT)
    return marked(row[over & (abs(height) <= slack)], len(rows)), marked(
        row[over & aimed], len(rows)
    )


def _candidates(regions: Regions, points: Floats) -> tuple[Ints, Ints]:
    """Pairs of a point and a shell whose bounding sphere comes near it."""
    from scipy.spatial import cKDTree  # slow to import, and most models have no free panel edge

    model, boxes, tree = regions.model, regions.boxes, cKDTree(points)
    reach = np.hypot(boxes.length, boxes.width) / 2 + abs(boxes.centre) + _SHORT
    near = tree.query(regions.centre)[0] <= reach
    shells = regions.shells[near[regions.of_shell[regions.shells]]]
    centre = model.geometry.centre[shells]
    corners = model.points[closed_corners(model.shells.nodes[shells])]
    reach = np.hypot(norm(corners - centre[:, None]).max(axis=1) + _TOUCHING, _SHORT)
    close = tree.query(centre, distance_upper_bound=reach.max(initial=0))[0] <= reach
    found = tree.query_ball_point(centre[close], reach[close], return_sorted=False)
    counts = np.fromiter(map(len, found), int, len(found))
    return np.concatenate([np.empty(0, int), *found]).astype(int), np.repeat(shells[close], counts)
