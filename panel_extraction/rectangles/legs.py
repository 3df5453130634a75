"""Webs that turn corners, as an L, a U or an open ring: a rectangle for each straight leg.

The axis of UR S35 Sec 4 [2.3.2] would leave such a plate, and its legs' stresses would cancel.
"""

from dataclasses import replace

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.rectangles.drafts import Drafts
from panel_extraction.rectangles.outlines import Sides
from panel_extraction.rectangles.polygons import Polygons
from panel_extraction.rectangles.rings import strips_along
from readers.common.arrays import Bools, take
from readers.common.groups import join, largest, marked, medians, sums


def leg_drafts(polygons: Polygons, chosen: Bools) -> Drafts:
    """Each leg follows a straight piece of a side that bends outwards."""
    outlines, straight, count = polygons.outlines, polygons.straight, polygons.count
    key = 4 * outlines.region + polygons.side
    bulging = marked(key[(polygons.turn > limits.KINK) & ~polygons.corner], 4 * count)
    rows = np.flatnonzero((chosen[outlines.region] & bulging[key])[straight.first])
    legs: Sides = take(straight, rows)
    side = polygons.side[legs.first]

    leg, piece = join(4 * legs.region + (side + 2) % 4, key)
    start, end = (
        (z[piece] - legs.start[leg]) / legs.chord[leg] for z in (outlines.start, outlines.end)
    )
    facing = np.clip(start.real, 0, 1) - np.clip(end.real, 0, 1)
    level = (start + end).imag / 2 * abs(legs.chord[leg])
    facing *= ((start - end).real > abs((start - end).imag)) & (level > 0)
    mean_depth = polygons.mean_width[legs.region]
    depth = np.where(
        sums(leg, facing, len(rows)) > 0, medians(leg, level, facing, len(rows)), mean_depth
    )
    reach = np.maximum(depth, largest(leg, level * (facing > 0), len(rows)))
    sides = (side[:, None] + np.array([0, 2, 3, 1])) % 4
    return replace(strips_along(legs, depth, reach), sides=sides)
