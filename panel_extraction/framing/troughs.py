"""U-type stiffeners: two webs on the same plating, closed by a face plate."""

from dataclasses import dataclass

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.framing.girder_signs import carries_stiffeners, neighbours
from panel_extraction.framing.profiles import TROUGH, Bars, Profiles, profiles_of
from panel_extraction.framing.roles import NO_STIFFENER
from panel_extraction.framing.shell_profiles import root_bars
from panel_extraction.framing.upstands import plating_under
from panel_extraction.overrides import Overrides
from panel_extraction.regions.regions import Regions
from panel_extraction.regions.supports import FREE
from readers.common.arrays import Bools, Floats, Ints, updated
from readers.common.groups import best_rows, join, largest, marked, ratio
from readers.geometry import dot, unit


@dataclass(frozen=True, eq=False)
class Troughs:
    """Regions, a row per span of a trough."""

    face: Ints
    webs: Ints  # (n, 2)
    inside: Ints  # the plating between the webs
    root: Bools  # per border: a web stands on the plating there


def find_troughs(regions: Regions, beam_height: Floats, overrides: Overrides) -> Troughs:
    """`beam_height` is, per mesh edge, that of a beam stiffener on it, or infinite."""
    borders, count = regions.borders, regions.count
    region, ends = borders.region, borders.onward < 0
    long_ = regions.boxes.length >= limits.SHORTEST_STIFFENER * regions.boxes.width
    long_ &= ~regions.stated(overrides, *NO_STIFFENER)
    lengthwise = regions.lengthwise & long_[region] & ends
    fold = lengthwise & (regions.edges.count[borders.edge] == 2)
    root = lengthwise & regions.meets(~ends & ~borders.inner)
    foot = regions.covered(root)
    web = (abs(foot) > limits.TROUGH_ROOT) & (foot * regions.covered(fold) < -limits.MAJORITY)
    if web.any():
        on_web = np.where(root & web[region], region, -1)
        web &= ~_in_box_girder(regions, on_web, beam_height) | regions.stated(
            overrides, "stiffener"
        )

    pairs = fold[regions.one] & (fold & web[region])[regions.other]
    one, other = regions.one[pairs], regions.other[pairs]
    best = best_rows(
        2 * region[one] + (regions.run[one] < 0), regions.area[region[other]], 2 * count
    )
    webs = np.append(region[other], -1)[best].reshape(-1, 2)
    face = np.flatnonzero((webs >= 0).all(axis=1) & ~web)
    webs = webs[face]

    standing, plate, *_ = plating_under(regions, np.where(root & web[region], region, -1))
    under = (join(side, standing) for side in webs.T)
    left, right = (row * count + plate[found] for row, found in under)
    shared = np.intersect1d(left, right)
    row, inside = np.divmod(shared, max(count, 1))
    best = best_rows(row, regions.area[inside], len(face))
    face, webs, inside = face[best >= 0], webs[best >= 0], inside[best[best >= 0]]
    return Troughs(face, webs, inside, root & marked(webs, count)[region])


def _in_box_girder(regions: Regions, root: Ints, beam_height: Floats) -> Bools:
    """Per region: unlike a trough's web, it carries stiffeners or towers over those beside it."""
    height = regions.boxes.width
    near = neighbours(regions, root, height, beam_height, np.full(len(beam_height), np.inf))
    compact = height <= limits.COMPACT_WEB * regions.t
    return carries_stiffeners(near.crossing, compact) | (
        height >= limits.DEEPER * near.beside_beams
    )


def girder_crossings(regions: Regions, troughs: Troughs) -> Ints:
    """Mesh edges in the plating inside a trough, over a girder that carries the trough."""
    borders, edges = regions.borders, regions.edges
    open_ended = marked(borders.region[borders.hold >= FREE], regions.count)
    shared = np.bincount(troughs.inside, minlength=regions.count) > 1
    rows = shared[troughs.inside]
    if not rows.any():
        return np.empty(0, int)
    inside, face = troughs.inside[rows], troughs.face[rows]

    def station(region: Ints, points: Floats) -> Floats:
        """Ascends along each region, and from one region to the next."""
        along = dot(points - regions.centre[region], regions.long_axis[region])
        return region + along / (4 * regions.boxes.length[region])

    middle = regions.surfaces.point(face, regions.boxes.centre[face])
    starts = station(
        inside, middle - regions.long_axis[inside] * regions.boxes.length[face, None] / 2
    )
    order = np.argsort(starts)
    later = order[1:][np.diff(inside[order]) == 0]
    earlier = order[:-1][np.diff(inside[order]) == 0]
    starts = starts[later[~open_ended[face[later]] | ~open_ended[face[earlier]]]]
    shells = regions.shells[shared[regions.of_shell[regions.shells]]]
    span = np.zeros(len(regions.of_shell), int)
    centres = regions.model.geometry.centre[shells]
    span[shells] = np.searchsorted(starts, station(regions.of_shell[shells], centres))
    smooth = np.flatnonzero(~regions.lines.bounds)
    half = edges.first[smooth]
    return smooth[span[edges.shell[half]] != span[edges.shell[half + 1]]]


def closed_ends(regions: Regions, troughs: Troughs) -> Ints:
    """Free edges of the plating inside a trough, where the trough ends on a girder."""
    borders = regions.borders
    crosswise = ~regions.lengthwise
    free = np.flatnonzero(crosswise & (borders.hold == FREE) & ~regions.lines.stated[borders.edge])
    row, trough = join(borders.region[free], troughs.inside)
    held = np.flatnonzero(crosswise & regions.meets(np.ones(len(crosswise), bool)))
    pair, end = join(troughs.face[trough], borders.region[held])
    edge, trough = borders.edge[free[row[pair]]], trough[pair]
    apart = regions.edges.middles(edge) - regions.edges.middles(borders.edge[held[end]])
    return edge[abs(dot(apart, regions.long_axis[troughs.face[trough]])) < limits.TROUGH_END]


def trough_rise(regions: Regions, troughs: Troughs) -> Floats:
    """(regions, 3) for a trough's web, the way from the plating square to the face."""
    normal = regions.surfaces.normal[troughs.inside]
    depth = dot(regions.centre[troughs.face] - regions.centre[troughs.inside], normal)
    rise = np.zeros((regions.count, 3))
    rise[troughs.webs] = (normal * depth[:, None])[:, None]
    return rise


def trough_bars(regions: Regions, troughs: Troughs) -> tuple[Bars, Profiles]:
    shells, count = regions.model.shells, regions.count
    web = troughs.webs.ravel()
    face, inside = np.repeat(troughs.face, 2), np.repeat(troughs.inside, 2)
    parts = np.column_stack([troughs.face, troughs.webs]).repeat(2, axis=0)

    sides = regions.total(regions.lengthwise)
    ends = regions.total(~regions.lengthwise & ~regions.borders.inner)

    def width(region: Ints, beside: Ints) -> Floats:
        parallel = abs(dot(*regions.long_axis[[region, beside]])) > limits.NEARER_PARALLEL
        return ratio(2 * regions.area[region], np.where(parallel, sides[region], ends[region]))

    profile = np.full(count, -1)
    profile[web] = np.arange(len(web))
    root = np.where(troughs.root, profile[regions.borders.region], -1)
    standing, plate, *_ = plating_under(regions, root)
    outside = plate != inside[standing]
    standing, plate = standing[outside], plate[outside]
    thinnest = regions.least(shells.thickness)
    profiles = profiles_of(
        np.full(len(web), TROUGH),
        hw=width(web, face),
        tw=thinnest[troughs.webs].min(axis=1).repeat(2),
        bf=width(face, web),
        tf=thinnest[face],
        b1=width(inside, face),
        b2=largest(standing, width(plate, web[standing]), len(web), 0.0),
        inside=inside,
    )
    text = "the U-type stiffener lacks a thickness, or plating on one side"
    profiles = updated(profiles, ~(profiles.b2 * profiles.tw * profiles.tf > 0), reason=text)
    element, strength = (
        values[parts].min(axis=1)
        for values in (regions.element, regions.least(shells.yield_stress))
    )
    up = unit(trough_rise(regions, troughs))[web]
    return root_bars(regions, root, profiles, up, element, strength), profiles
