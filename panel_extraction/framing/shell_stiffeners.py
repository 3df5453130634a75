"""Open stiffeners meshed as shells, told apart from girders."""

from dataclasses import dataclass, replace

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.overrides import Overrides
from panel_extraction.regions.regions import Regions
from panel_extraction.regions.supports import FREE
from readers.common.arrays import Bools, Complexes, Floats, Ints
from readers.common.groups import largest, least, marked, means, medians, ratio, sums
from readers.geometry import dot, unit


@dataclass(frozen=True, eq=False)
class Upstands:
    """Long, low regions that stand on plating. `found` holds for those that are stiffeners."""

    found: Bools
    height: Floats  # between the plating's mid-plane and the tip or the flange's mid-plane
    least_height: Floats  # where it tapers
    up: Floats  # (n, 3)
    # Per border:
    root: Bools
    tip: Bools
    start: Complexes  # along the upstand, and height above its root
    end: Complexes


def find_upstands(
    regions: Regions, outstand: Bools, beam_height: Floats, overrides: Overrides
) -> Upstands:
    """`beam_height` is, per border, that of a beam stiffener or trough along it, or infinite."""
    borders = regions.borders
    region, ends = borders.region, borders.onward < 0
    shells = regions.edges.count[borders.edge]
    tip = regions.lengthwise & ((shells == 1) | regions.meets(outstand[region]))
    on_plating = regions.lengthwise & ~tip & regions.meets(~ends & ~outstand[region])
    root = on_plating | regions.lengthwise & ~tip & ends & (shells == 2)
    upstands = _measure(regions, root, tip)

    named = upstands.found & regions.stated(overrides, "stiffener")
    found = upstands.found & (upstands.height <= limits.DEEPEST_STIFFENER)
    found &= regions.boxes.length >= limits.SHORTEST_STIFFENER * upstands.height
    if found.any():
        inboard = regions.total(on_plating) >= limits.MAJORITY * regions.total(root)
        found = found & ~_is_girder(regions, replace(upstands, found=found), inboard, beam_height)
        in_row = _matches_neighbour(regions, replace(upstands, found=found), inboard)
        found = found & (inboard | in_row)
    found |= named & ~(outstand & _on_tip(regions, upstands, named & ~outstand))
    for role in ("girder", "flange"):
        found &= ~regions.stated(overrides, role)
    return replace(upstands, found=found)


def _measure(regions: Regions, root: Bools, tip: Bools) -> Upstands:
    """The regions with a root along one side, and a tip at an even height along the other."""
    borders, count = regions.borders, regions.count
    foot = regions.covered(root)
    found = abs(foot) > limits.ROOT_COVER
    found &= regions.covered(tip) * np.sign(foot) < -limits.MAJORITY
    rows = np.flatnonzero(found[borders.region])
    owner, run, on_root = borders.region[rows], regions.run[rows], root[rows]
    heading = sums(owner, (borders.end[rows] - borders.start[rows]) * on_root, count)
    heading = ratio(heading, abs(heading))
    start, end = (z[rows] * heading.conj()[owner] for z in (borders.start, borders.end))
    base = 1j * means(owner, (start + end).imag / 2, run * on_root, count)[owner]
    start, end = start - base, end - base

    def rise(chosen: Bools) -> Floats:
        group, levels = np.tile(owner[chosen], 2), np.append(start[chosen], end[chosen]).imag
        return np.maximum(largest(group, levels, count) - least(group, levels, count), 0)

    # Brackets and web stiffeners in the upstand's own plane rise beyond its usual height.
    level, camber = (start + end).imag / 2, rise(on_root)
    usual = medians(owner[tip[rows]], level[tip[rows]], abs(run[tip[rows]]), count)
    on_tip = tip[rows] & (abs(level - usual[owner]) <= (camber + limits.TIP_SCATTER * usual)[owner])
    tip = marked(rows[on_tip], len(tip))
    height = means(owner, level, run * on_tip, count)
    found &= (regions.covered(tip) * np.sign(foot) < -limits.MAJORITY) & (height > 0)
    found &= regions.area < limits.FULLEST_UPSTAND * regions.boxes.length * height
    taper = np.clip(rise(on_tip) - camber, 0, None)
    starts, ends = np.zeros((2, len(tip)), complex)
    starts[rows], ends[rows] = start, end
    up = regions.surfaces.direction(np.arange(count), 1j * heading)
    return Upstands(found, height, height - taper / 2, up, root, tip, starts, ends)


def _on_tip(regions: Regions, upstands: Upstands, webs: Bools) -> Bools:
    region = regions.borders.region
    return marked(region[regions.meets(upstands.tip & webs[region])], regions.count)


def plating_under(regions: Regions, root: Bools) -> tuple[Ints, Ints]:
    """Pairs of a region with one of the borders `root`, and a region of plating there."""
    region, pairs = regions.borders.region, root[regions.one]
    keys = np.unique(region[regions.one[pairs]] * regions.count + region[regions.other[pairs]])
    return np.divmod(keys, max(regions.count, 1))


def _is_girder(regions: Regions, upstands: Upstands, inboard: Bools, beam_height: Floats) -> Bools:
    borders, count, height = regions.borders, regions.count, upstands.height
    upstand, plate = plating_under(regions, upstands.root & upstands.found[regions.borders.region])
    parallel = (
        abs(dot(regions.long_axis[upstand], regions.long_axis[plate])) > limits.NEARER_PARALLEL
    )
    parallel |= (regions.boxes.width > limits.NEARLY_SQUARE * regions.boxes.length)[plate]
    carries = np.bincount(upstand, minlength=count) > limits.MOST_PANELS_CROSSED
    carries &= ~marked(upstand[parallel], count)

    lowest = least(borders.region, np.where(regions.lengthwise, beam_height, np.inf), count)
    beside = parallel & inboard[upstand]
    of_shells = least(plate[beside], height[upstand[beside]], count)
    lowest = np.minimum(limits.DEEPER_THAN_UNLIKE * lowest, limits.DEEPER * of_shells)
    signs = height >= largest(upstand, lowest[plate], count, 0.0)
    signs |= (height > limits.SLENDER_GIRDER[0]) & (height > limits.SLENDER_GIRDER[1] * regions.t)
    signs |= marked(borders.region[np.isfinite(beam_height)], count)
    signs |= _ends_level(regions, upstands)
    deep = 2 * height - upstands.least_height > limits.SURELY_STIFFENER
    stiffener = upstands.found & ~carries & ~(deep & signs)
    share = means(regions.sheet, stiffener.astype(float), regions.area, count)[regions.sheet]
    # A deep upstand in the plane of a girder is part of it, unless it is one of a row of frames.
    in_girder = deep & (share < limits.MAJORITY)
    if (stiffener & in_girder).any():
        in_girder &= ~_matches_neighbour(regions, upstands, stiffener & inboard & ~in_girder)
    return ~stiffener | in_girder


def _ends_level(regions: Regions, upstands: Upstands) -> Bools:
    """Upstands that end on a long member no deeper than they are, as girders of a grillage do."""
    borders, region = regions.borders, regions.borders.region
    sheet_area = sums(regions.sheet, regions.area, regions.count)[regions.sheet]
    own, other = region[regions.one], region[regions.other]
    least_area = upstands.height * np.minimum(
        limits.LONG_MEMBER[0], limits.LONG_MEMBER[1] * upstands.height
    )
    long_member = marked(regions.one[sheet_area[other] > least_area[own]], len(region))
    rows = np.flatnonzero(long_member & upstands.found[region] & ~regions.lengthwise)
    start, end = upstands.start[rows].imag, upstands.end[rows].imag
    node = np.where(start > end, borders.start_node[rows], borders.end_node[rows])
    at_tip = np.maximum(start, end) > limits.AT_TIP * upstands.height[region[rows]]
    owner, node = region[rows[at_tip]], node[at_tip]
    row, _, vector = regions.edges.leaving(node)
    goes_on = marked(row[dot(unit(vector), upstands.up[owner[row]]) > limits.RISES_ON], len(node))
    # An even upstand is deeper at its end only by a bracket in its own plane.
    even = upstands.least_height > limits.EVEN_HEIGHT * upstands.height
    raised = np.maximum(start, end)[at_tip] > limits.END_BRACKET * upstands.height[owner]
    goes_on |= even[owner] & raised
    return marked(owner[~goes_on], regions.count)


def _matches_neighbour(regions: Regions, upstands: Upstands, stiffener: Bools) -> Bools:
    """Upstands as high as a stiffener on the same panel."""
    upstand, plate = plating_under(regions, upstands.root & upstands.found[regions.borders.region])
    known = stiffener[upstand]
    height = largest(plate[known], upstands.height[upstand[known]], regions.count)[plate]
    own = upstands.height[upstand]
    return marked(upstand[abs(own - height) < limits.SAME_HEIGHT * own], regions.count)


def flanges_of(regions: Regions, upstands: Upstands, outstand: Bools) -> tuple[Ints, Ints]:
    """Pairs of borders: the tip of a stiffener's web, and the root of its flange."""
    region = regions.borders.region
    pairs = (upstands.tip & upstands.found[region])[regions.one] & outstand[region[regions.other]]
    return regions.one[pairs], regions.other[pairs]


def loose_tips(regions: Regions, upstands: Upstands, flanged: Bools) -> Bools:
    """Borders that show a sniped end: the web's end is free, or its flange stops short."""
    borders, model = regions.borders, regions.model
    region = borders.region
    fixed = marked(np.append(model.restraints.node, model.linked_nodes), len(model.points))
    loose = (borders.hold == FREE) & ~(fixed[borders.start_node] & fixed[borders.end_node])
    levels = upstands.start.imag, upstands.end.imag
    high = np.maximum(*levels) > limits.SNIPE_LEVEL * upstands.height[region]
    falling = np.minimum(*levels) < limits.SNIPE_FALL * upstands.least_height[region]
    return loose & high & upstands.found[region] & (flanged[region] | falling & ~upstands.tip)
