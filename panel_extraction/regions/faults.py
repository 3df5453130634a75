"""Faults of the mesh that would change a panel."""

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.log import FindingLog
from panel_extraction.regions.regions import Regions
from panel_extraction.regions.supports import FREE
from readers.common.arrays import Bools, Floats, Ints, Notes, no_notes, with_reasons
from readers.common.groups import marked, ratio
from readers.geometry import closed_corners, dot, norm, unit
from readers.proximity import within_spheres


def region_faults(
    regions: Regions, doubled: Ints, asked: Bools, outer: Bools, log: FindingLog
) -> Notes:
    """Why each region's stresses cannot be trusted. Free borders are looked at where `asked`.

    `doubled` are shells with a duplicate; `outer` marks the borders that are no cut-out.
    """
    borders, ids = regions.borders, regions.model.shells.ids
    faulty = {"it has a duplicate element": regions.of_shell[doubled]}

    def report(kind: str, text: str, rows: Ints) -> None:
        places = regions.edges.middles(borders.edge[rows])
        log.add(kind, text, ids[borders.shell[rows]], places, borders.region[rows])

    text = "one shell lies on top of another on this edge"
    report("overlapping elements", text, regions.overlapping)
    faulty["its shells overlap"] = borders.region[regions.overlapping]
    free = np.flatnonzero(
        (borders.hold >= FREE) & asked[borders.region] & ~regions.lines.stated[borders.edge]
    )
    if len(free):
        touching, short = _near_other_shells(regions, free)
        text = "a free edge touches another shell without sharing its nodes; merge them"
        report("unmerged nodes", text, free[touching])
        faulty["its mesh has unmerged nodes"] = borders.region[free[touching]]
        text = "a free edge ends just short of another plate, so neither holds the other"
        report("web stops short", text, free[short & ~touching & outer[free]])
    cases = ((rows, f"{text}; see the findings") for text, rows in faulty.items())
    return with_reasons(no_notes(regions.count), *cases)


def _near_other_shells(regions: Regions, rows: Ints) -> tuple[Bools, Bools]:
    """The borders whose middle touches another shell, and those that point at one close by."""
    model, borders, geometry = regions.model, regions.borders, regions.model.geometry
    edge = borders.edge[rows]
    middle, along = regions.edges.middles(edge), unit(regions.edges.vectors(edge))
    row, shell = _candidates(regions, middle)
    own, normal = borders.shell[rows][row], geometry.normal[shell]
    height = dot(middle[row] - geometry.centre[shell], normal)
    keep = (shell != own) & (abs(height) <= limits.STOPS_SHORT)
    keep &= abs(dot(along[row], normal)) < limits.RUNS_BESIDE
    row, shell, own, normal, height = (values[keep] for values in (row, shell, own, normal, height))
    corners = model.points[closed_corners(model.shells.nodes[shell])]
    sides = np.roll(corners, -1, axis=1) - corners
    inwards = unit(np.cross(normal[:, None], sides))
    slack = np.minimum(limits.TOUCHING, borders.length[rows][row] / limits.TOUCHING_SHARE)
    over = (dot(middle[row, None] - corners, inwards) >= -slack[:, None]).all(axis=1)
    outwards = middle[row] - geometry.centre[own]
    outwards = unit(outwards - along[row] * dot(outwards, along[row])[:, None])
    approach = -dot(outwards, normal) * np.sign(height)
    aimed = (approach > limits.AIMED) & (ratio(abs(height), approach) < limits.STOPS_SHORT)
    touching = abs(height) <= slack
    return marked(row[over & touching], len(rows)), marked(row[over & aimed], len(rows))


def _candidates(regions: Regions, points: Floats) -> tuple[Ints, Ints]:
    """Pairs of a point and a shell whose bounding sphere comes near it."""
    model, boxes = regions.model, regions.boxes
    reach = np.hypot(boxes.length, boxes.width) / 2 + abs(boxes.centre) + limits.STOPS_SHORT
    near = marked(within_spheres(points, regions.centre, reach)[1], regions.count)
    shells = regions.shells[near[regions.of_shell[regions.shells]]]
    centre = model.geometry.centre[shells]
    corners = model.points[closed_corners(model.shells.nodes[shells])]
    reach = np.hypot(
        norm(corners - centre[:, None]).max(axis=1) + limits.TOUCHING, limits.STOPS_SHORT
    )
    row, found = within_spheres(points, centre, reach)
    return row, shells[found]
