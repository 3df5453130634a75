"""Ring frames: webs that are mostly opening, and follow a convex outline of any shape."""

from dataclasses import replace

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.rectangles.drafts import Drafts, drafts_of
from panel_extraction.rectangles.outlines import Sides, Traced, straight_sides
from panel_extraction.regions.regions import Regions
from panel_extraction.regions.supports import FREE, SUPPORTED
from readers.common.arrays import Bools, Floats, take, updated
from readers.common.groups import first_rows, join, largest, least, marked, ratio


def convex(traced: Traced, count: int) -> Bools:
    return ~marked(traced.outlines.region[traced.outlines.turns() < -limits.KINK], count)


def strips_along(sides: Sides, depth: Floats, reach: Floats) -> Drafts:
    """A strip inside each side, with the stresses of the shells within `reach` of it."""
    length = abs(sides.chord)
    heading = ratio(sides.chord, length)
    centre = sides.start + sides.chord / 2 + 1j * (depth / 2) * heading
    along = np.maximum(length, limits.LONG_LEG * depth)
    strips = drafts_of(sides.region, centre, heading, along, depth)
    origin = sides.start * heading.conj()
    window = origin.real, origin.real + length, origin.imag - reach, origin.imag + reach
    return replace(strips, window=np.stack(window, axis=1))


def ring_strips(regions: Regions, traced: Traced, ring: Bools) -> Drafts:
    """A strip along each straight side of the chosen regions, which have one opening each."""
    outlines, holes, borders = traced.outlines, traced.holes, regions.borders
    sides, side = straight_sides(outlines)
    held, count = ~outlines.cut_out, len(sides.region)
    hold = largest(side[held], borders.hold[outlines.border[held]], count, -1)
    chosen = ring[sides.region] & (hold >= 0)
    sides, hold = take(sides, chosen), hold[chosen]

    strip, point = join(sides.region, holes.region[holes.hole])
    back = ratio(sides.chord, abs(sides.chord)).conj()
    level = ((holes.point[point] - sides.start[strip]) * back[strip]).imag
    mean_depth = ratio(2 * regions.area, regions.total(~borders.inner))
    depth = np.maximum(least(strip, level, len(hold)), mean_depth[sides.region])
    strips = strips_along(sides, depth, depth)
    reinforced = holes.reinforced[first_rows(holes.region, regions.count)[sides.region]]
    long_edges = np.maximum(hold, SUPPORTED), np.where(reinforced, SUPPORTED, FREE)
    return updated(strips, np.s_[:, :2], hold=np.stack(long_edges, axis=1))
