"""Open stiffeners meshed as shells, told apart from girders."""

from dataclasses import dataclass

import numpy as np

from panel_extraction.overrides import Overrides
from panel_extraction.regions.regions import Regions
from panel_extraction.regions.supports import FREE
from readers.common.arrays import Bools, Floats, Ints
from readers.common.groups import (
    Complexes,
    cosine,
    largest,
    least,
    marked,
    means,
    medians,
    ratio,
    sums,
)
from readers.geometry import dot, unit

DEEPEST_STIFFENER = 700.0  # mm
_SURELY_STIFFENER = 250.0  # mm; a deeper strip is a girder on any sign of being one
_SLENDER_GIRDER = (400.0, 75.0)  # depth in mm, and over the thickness
_DEEPER = 2.0  # times the stiffeners beside it
_DEEPER_THAN_UNLIKE = 1.25  # the same, where they are beams or troughs
_LONG_MEMBER = (2000.0, 6.0)  # in mm, or in heights of the strip that ends on it


@dataclass(frozen=True, eq=False)
class Strips:
    """Long, low regions that stand on plating. `found` holds for those that are stiffeners."""

    found: Bools
    height: Floats  # between the plating's mid-plane and the tip or the flange's mid-plane
    least_height: Floats  # where it tapers
    up: Floats  # (n, 3)
    # Per border:
    root: Bools
    tip: Bools
    start: Complexes  # along the strip, and height above its root
    end: Complexes


def find_strips(
    regions: Regions, outstand: Bools, beam_height: Floats, overrides: Overrides
) -> Strips:
    """`beam_height` is, per border, that of a beam stiffener or trough along it, or infinite."""
    borders = regions.borders
    region, ends = borders.region, borders.onward < 0
    shells = regions.edges.count[borders.edge]
    tip = regions.lengthwise & ((shells == 1) | regions.meets(outstand[region]))
    on_plating = regions.lengthwise & ~tip & regions.meets(~ends & ~outstand[region])
    root = on_plating | regions.lengthwise & ~tip & ends & (shells == 2)
    strips = _measure(regions, root, tip)

    found = strips.found
    named = found & regions.stated(overrides, "stiffener")
    found &= (regions.boxes.length >= 1.5 * strips.height) & (strips.height <= DEEPEST_STIFFENER)
    if found.any():
        inboard = regions.total(on_plating) >= regions.total(root) / 2
        found &= ~_is_girder(regions, strips, inboard, beam_height)
        found &= inboard | _matches_neighbour(regions, strips, inboard)
    found |= named & ~(outstand & _on_tip(regions, strips, named & ~outstand))
    for role in ("girder", "flange"):
        found &= ~regions.stated(overrides, role)
    return strips


def _measure(regions: Regions, root: Bools, tip: Bools) -> Strips:
    """The regions with a root along one side, and a tip at an even height along the other."""
    borders, count = regions.borders, regions.count
    foot = regions.covered(root)
    found = (abs(foot) > 0.7) & (regions.covered(tip) * np.sign(foot) < -0.5)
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

    # Brackets and web stiffeners in the strip's own plane rise beyond its usual height.
    level, camber = (start + end).imag / 2, rise(on_root)
    usual = medians(owner[tip[rows]], level[tip[rows]], abs(run[tip[rows]]), count)
    on_tip = tip[rows] & (abs(level - usual[owner]) <= (camber + usual / 4)[owner])
    tip = marked(rows[on_tip], len(tip))
    height = means(owner, level, run * on_tip, count)
    found &= (regions.covered(tip) * np.sign(foot) < -0.5) & (height > 0)
    found &= regions.area < 2 * regions.boxes.length * height
    taper = np.clip(rise(on_tip) - camber, 0, None)
    starts, ends = np.zeros((2, len(tip)), complex)
    starts[rows], ends[rows] = start, end
    up = regions.surfaces.direction(np.arange(count), 1j * heading)
    return Strips(found, height, height - taper / 2, up, root, tip, starts, ends)


def _on_tip(regions: Regions, strips: Strips, webs: Bools) -> Bools:
    region = regions.borders.region
    return marked(region[regions.meets(strips.tip & webs[region])], regions.count)


def _standing_on(regions: Regions, strips: Strips) -> tuple[Ints, Ints]:
    """Pairs of a strip and a region of plating at its root."""
    region = regions.borders.region
    pairs = (strips.root & strips.found[region])[regions.one]
    keys = np.unique(region[regions.one[pairs]] * regions.count + region[regions.other[pairs]])
    return np.divmod(keys, regions.count)


def _is_girder(regions: Regions, strips: Strips, inboard: Bools, beam_height: Floats) -> Bools:
    borders, count, height = regions.borders, regions.count, strips.height
    strip, plate = _standing_on(regions, strips)
    parallel = abs(dot(regions.long_axis[strip], regions.long_axis[plate])) > cosine(45)
    parallel |= (regions.boxes.width > 0.99 * regions.boxes.length)[plate]
    carries = ~marked(strip[parallel], count) & (np.bincount(strip, minlength=count) > 2)

    lowest = least(borders.region, np.where(regions.lengthwise, beam_height, np.inf), count)
    beside = parallel & inboard[strip]
    lowest = np.minimum(
        _DEEPER_THAN_UNLIKE * lowest, _DEEPER * least(plate[beside], height[strip[beside]], count)
    )
    signs = height >= largest(strip, lowest[plate], count, 0.0)
    signs |= (height > _SLENDER_GIRDER[0]) & (height > _SLENDER_GIRDER[1] * regions.t)
    signs |= marked(borders.region[np.isfinite(beam_height)], count)
    signs |= _ends_level(regions, strips)
    deep = 2 * height - strips.least_height > _SURELY_STIFFENER
    stiffener = strips.found & ~carries & ~(deep & signs)
    share = means(regions.sheet, stiffener.astype(float), regions.area, count)[regions.sheet]
    # A deep strip in the plane of a girder is part of it, unless it is one of a row of frames.
    in_girder = deep & (share < 0.5)
    if (stiffener & in_girder).any():
        in_girder &= ~_matches_neighbour(regions, strips, stiffener & inboard & ~in_girder)
    return ~stiffener | in_girder


def _ends_level(regions: Regions, strips: Strips) -> Bools:
    """Strips that end on a long member no deeper than they are, as girders of a grillage do."""
    borders, region = regions.borders, regions.borders.region
    sheet_area = sums(regions.sheet, regions.area, regions.count)[regions.sheet]
    own, other = region[regions.one], region[regions.other]
    least_area = strips.height * np.minimum(_LONG_MEMBER[0], _LONG_MEMBER[1] * strips.height)
    long_member = marked(regions.one[sheet_area[other] > least_area[own]], len(region))
    rows = np.flatnonzero(long_member & strips.found[region] & ~regions.lengthwise)
    start, end = strips.start[rows].imag, strips.end[rows].imag
    node = np.where(start > end, borders.start_node[rows], borders.end_node[rows])
    at_tip = np.maximum(start, end) > 0.9 * strips.height[region[rows]]
    owner, node = region[rows[at_tip]], node[at_tip]
    row, _, vector = regions.edges.leaving(node)
    goes_on = marked(row[dot(unit(vector), strips.up[owner[row]]) > 0.5], len(node))
    # An even strip is deeper at its end only by a bracket in its own plane.
    even = strips.least_height > 0.95 * strips.height
    goes_on |= even[owner] & (np.maximum(start, end)[at_tip] > 1.1 * strips.height[owner])
    return marked(owner[~goes_on], regions.count)


def _matches_neighbour(regions: Regions, strips: Strips, stiffener: Bools) -> Bools:
    """Strips as high as a stiffener on the same panel."""
    strip, plate = _standing_on(regions, strips)
    known = stiffener[strip]
    height = largest(plate[known], strips.height[strip[known]], regions.count)[plate]
    return marked(
        strip[abs(strips.height[strip] - height) < 0.1 * strips.height[strip]], regions.count
    )


def flanges_of(regions: Regions, strips: Strips, outstand: Bools) -> tuple[Ints, Ints]:
    """Pairs of borders: the tip of a stiffener's web, and the root of its flange."""
    region = regions.borders.region
    pairs = (strips.tip & strips.found[region])[regions.one] & outstand[region[regions.other]]
    return regions.one[pairs], regions.other[pairs]


def loose_tips(regions: Regions, strips: Strips, flanged: Bools) -> Bools:
    """Borders that show a sniped end: the web's end is free, or its flange stops short."""
    borders, model = regions.borders, regions.model
    region = borders.region
    fixed = marked(np.append(model.restraints.node, model.linked_nodes), len(model.points))
    loose = (borders.hold == FREE) & ~(fixed[borders.start_node] & fixed[borders.end_node])
    high = np.maximum(strips.start.imag, strips.end.imag) > 0.6 * strips.height[region]
    falling = np.minimum(strips.start.imag, strips.end.imag) < 0.9 * strips.least_height[region]
    return loose & high & strips.found[region] & (flanged[region] | falling & ~strips.tip)
