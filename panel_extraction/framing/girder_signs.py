"""Stiffener or girder: what an upstand carries, what it rests on, and what stands beside it."""

from dataclasses import dataclass

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.framing.flanges import steel_factor
from panel_extraction.framing.upstands import Upstands, plating_under
from panel_extraction.regions.regions import Regions
from panel_extraction.regions.supports import FREE
from readers.common.arrays import Bools, Floats, Ints
from readers.common.groups import least, marked, means, medians, pairs_within, ratio, sums
from readers.geometry import dot, unit


@dataclass(frozen=True, eq=False)
class Reading:
    """Per upstand. Where both hold, the mesh does not tell, and it is checked as either."""

    stiffener: Bools
    girder: Bools
    could_stiffen: Bools  # on the user's word: it carries none, and its web is not too thin


@dataclass(frozen=True, eq=False)
class Neighbours:
    """Per member, what the plating under it shows."""

    on_short_edges: Bools  # of panels that are no longitudinal's between its carlings
    crossing: Floats  # span over spacing of the lower stiffeners that cross it; else 0
    beside_beams: Floats  # the height of the lowest beam or trough beside it, or infinite
    beside_shells: Floats  # the same for upstands


def carries_stiffeners(crossing: Floats, compact: Bools) -> Bools:
    """As opposed to carlings, whose panels are nearly square, and which rest on stiffeners."""
    return crossing >= np.where(compact, limits.SURELY_CARRIED, limits.CARLING_PANEL)


def sec2_height(t: Floats, yield_stress: Floats, flanged: Bools | bool) -> Floats:
    """UR S35 Sec 2 [2.1.1]: the highest web that a stiffener may have, in mm."""
    return np.where(flanged, *limits.STIFFENER_WEB) * t * steel_factor(yield_stress)


def read_upstands(regions: Regions, upstands: Upstands, beam_height: Floats) -> Reading:
    """`beam_height` is, per mesh edge, that of a beam stiffener or trough on it, or infinite."""
    strips, borders, count = upstands.strips, regions.borders, len(upstands)
    height, t = strips.height, regions.t[strips.region]
    inboard = np.append(strips.inboard, False)[upstands.root]
    shell_height = least(borders.edge[inboard], height[upstands.root[inboard]], len(beam_height))
    near = neighbours(regions, upstands.root, height, beam_height, shell_height)
    flanged = marked(upstands.tip[(upstands.tip >= 0) & (borders.hold < FREE)], count)
    strength = regions.least(regions.model.shells.yield_stress)[strips.region]
    slender = height > sec2_height(t, strength, flanged)
    compact = (height <= limits.COMPACT_WEB * t) & ~slender
    level, carried = _ends(regions, upstands)
    in_row = _in_row(regions, upstands, strips.inboard)
    stiffened = _stiffened(regions, upstands, beam_height, shell_height)
    share = sums(regions.sheet[strips.region], height * strips.length, regions.count)
    share = ratio(share, sums(regions.sheet, regions.area, regions.count))
    part_of_web = (share[regions.sheet[strips.region]] < limits.PART_OF_WEB) & ~in_row

    # No stiffener check reaches a member on short edges, which only a flat carling can spare.
    across = (near.crossing >= limits.CARLING_PANEL) | near.on_short_edges & (flanged | ~compact)
    towers = height >= limits.DEEPER * near.beside_shells

    # Signs of a girder. A compact web cannot buckle, so a weak sign alone changes no check.
    strong = [
        stiffened,
        strips.ringed,
        across | (near.crossing > 0) & slender,
        height >= limits.DEEPER_THAN_BEAMS * near.beside_beams,
        towers & flanged,
    ]
    weak = [level, part_of_web, towers & ~flanged, _with_bare_rods(regions, upstands)]
    signs = np.sum([*strong, *weak], axis=0)
    stubby = (strips.length < limits.STUBBY * height) & ~carried & (~compact | stiffened)
    carries = carries_stiffeners(near.crossing, compact)
    girder = carries | (signs > 1)
    too_thin = height > limits.STIFFENER_WEB[0] * t
    girder |= (signs > 0) & (too_thin | slender & ~in_row | stubby)
    girder |= ~in_row & ~carried & (stubby | (height > limits.GIRDER_WEB * t))
    # A girder stays one between its tripping brackets.
    sheet = regions.sheet[strips.region]
    along_girder = means(sheet, girder.astype(float), strips.length, regions.count)[sheet]
    girder |= (along_girder > limits.MAJORITY) & ~compact & ~in_row
    doubt = ~girder & (np.any(strong, axis=0) | (signs > 0) & ~compact | too_thin)
    # On the plating's rim, only one of a row of stiffeners is none of its edge girders.
    on_rim = ~strips.inboard
    last_of_row = _in_row(regions, upstands, strips.inboard & ~girder & ~doubt)
    girder |= on_rim & ~last_of_row
    return Reading(~girder, girder | doubt & ~on_rim, ~carries & ~too_thin & ~on_rim)


def neighbours(
    regions: Regions, root: Ints, height: Floats, beam_height: Floats, shell_height: Floats
) -> Neighbours:
    """`root` is the member on each border, or -1. The last two heights are per mesh edge."""
    borders, count = regions.borders, len(height)
    member, plate, length, along = plating_under(regions, root)
    rows = np.flatnonzero(marked(plate, regions.count)[borders.region])
    lengthwise = abs(regions.run[rows]) > limits.NEARER_PARALLEL * borders.length[rows]
    beams, shells = (
        least(2 * borders.region[rows] + lengthwise, of[borders.edge[rows]], 2 * regions.count)
        for of in (beam_height, shell_height)
    )
    parallel, across = 2 * plate + along, 2 * plate + ~along
    lower = np.minimum(beams, shells)[across] * (1 + limits.SAME_HEIGHT) < height[member]
    aspect = ratio(regions.area[plate], length**2)
    crossed = np.bincount(member, minlength=count) > limits.MOST_PANELS_CROSSED
    return Neighbours(
        medians(member, aspect, length, count)
        >= np.where(crossed, limits.CARLING_PANEL, 1 + limits.TIE),
        medians(member, aspect * lower, length, count) * crossed,
        least(member, beams[parallel], count),
        least(member, shells[parallel], count),
    )


def _in_row(regions: Regions, upstands: Upstands, known: Bools) -> Bools:
    """Upstands with one of the known, of their own height, on the other side of a panel."""
    strip, plate, _, along = plating_under(regions, upstands.root)
    one, other = (strip[rows] for rows in pairs_within(2 * plate + along))
    height, sheet = upstands.strips.height, regions.sheet[upstands.strips.region]
    alike = abs(height[one] - height[other]) < limits.SAME_HEIGHT * height[one]
    return marked(one[alike & known[other] & (sheet[one] != sheet[other])], len(upstands))


def _stiffened(
    regions: Regions, upstands: Upstands, beam_height: Floats, shell_height: Floats
) -> Bools:
    """Upstands with a stiffener across their web. A flange runs along it, as under a bracket."""
    borders = regions.borders
    support = np.minimum(beam_height, shell_height)[borders.edge]
    on_web = np.isfinite(beam_height)[borders.edge] | regions.meets(upstands.root >= 0)
    strip, border, start, end = upstands.beside(regions, on_web & (borders.onward >= 0))
    across = abs((end - start).real) < limits.IN_LINE * abs(end - start)
    across &= support[border] * (1 + limits.SAME_HEIGHT) < upstands.strips.height[strip]
    return marked(strip[across], len(upstands))


def _with_bare_rods(regions: Regions, upstands: Upstands) -> Bools:
    """Upstands whose flange is a rod without a profile, as analysts mesh a girder's face plate."""
    model, beam = regions.model, regions.lines.beam[regions.borders.edge]
    rod = np.append((model.sections.kind == "rod")[model.beams.section], False)[beam]
    return marked(upstands.tip[rod & (upstands.tip >= 0)], len(upstands))


def _ends(regions: Regions, upstands: Upstands) -> tuple[Bools, Bools]:
    """Upstands that end on a member no deeper than they are, as the girders of a grillage do;
    and those that end on a deeper one. Brackets are neither."""
    borders, strips = regions.borders, upstands.strips
    whole = ~regions.is_tapered | regions.in_long_sheet
    joined = regions.meets(whole[borders.region] & (upstands.root < 0)) & (upstands.tip < 0)
    strip, border, start, end = upstands.beside(regions, joined)
    top, height = np.maximum(start.imag, end.imag), strips.height[strip]
    at_tip = (upstands.root[border] != strip) & (top > limits.AT_TIP * height)
    at_tip &= abs((end - start).real) < limits.NEARER_PARALLEL * abs(end - start)
    node = np.where(start.imag > end.imag, borders.start_node[border], borders.end_node[border])
    strip, node, top, height = (values[at_tip] for values in (strip, node, top, height))
    row, _, vector = regions.edges.leaving(node)
    rises = dot(unit(vector), upstands.up(regions)[strip[row]]) > limits.RISES_ON
    # An even upstand is deeper at its end only by a bracket in its own plane.
    even = strips.least_height[strip] > limits.EVEN_HEIGHT * height
    deeper = marked(row[rises], len(node)) | even & (top > limits.END_BRACKET * height)
    return marked(strip[~deeper], len(upstands)), marked(strip[deeper], len(upstands))
