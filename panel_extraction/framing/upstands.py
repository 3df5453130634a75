"""Upstands: strips that stand on plating and have a tip beside it, as stiffeners and girders do."""

from dataclasses import dataclass, replace

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.regions.regions import Regions
from panel_extraction.regions.supports import FREE, SYMMETRY, TIED
from readers.common.arrays import Bools, Complexes, Floats, Ints, take, updated
from readers.common.groups import (
    best_rows,
    components,
    join,
    largest,
    least,
    marked,
    means,
    medians,
    ratio,
    sums,
)


@dataclass(frozen=True, eq=False)
class Strips:
    """A row per region and surface that it stands on: a frame with its deck beam has two."""

    region: Ints
    origin: Complexes  # where the root starts, in the region laid flat
    heading: Complexes
    length: Floats  # of the root
    height: Floats  # from the plating's mid-plane to the tip, clear of end brackets
    least_height: Floats  # where it tapers
    inboard: Bools  # the plating runs on beyond it
    ringed: Bools  # its tip is part of a closed loop


@dataclass(frozen=True, eq=False)
class Upstands:
    strips: Strips
    # Per border, a row of the strips or -1:
    root: Ints
    tip: Ints

    def __len__(self) -> int:
        return len(self.strips.region)

    def only(self, kept: Bools) -> "Upstands":
        row = np.append(np.where(kept, np.cumsum(kept) - 1, -1), -1)
        return Upstands(take(self.strips, kept), row[self.root], row[self.tip])

    def up(self, regions: Regions) -> Floats:
        return regions.surfaces.direction(self.strips.region, 1j * self.strips.heading)

    def beside(self, regions: Regions, chosen: Bools) -> tuple[Ints, Ints, Complexes, Complexes]:
        """Pairs of a strip and a chosen border of its region, with that border's start and end
        as the way along the root and the height above it."""
        borders, strips, rows = regions.borders, self.strips, np.flatnonzero(chosen)
        strip, found = join(strips.region, borders.region[rows])
        start, end = (
            (z[rows[found]] - strips.origin[strip]) * strips.heading[strip].conj()
            for z in (borders.start, borders.end)
        )
        return strip, rows[found], start, end


def find_upstands(regions: Regions, outstand: Bools, named: Bools) -> Upstands:
    """`named` marks the regions that the user calls stiffeners, whatever their proportions."""
    borders, region = regions.borders, regions.borders.region
    on_rim = (regions.edges.count[borders.edge] == 1) & ~np.isin(borders.hold, (SYMMETRY, TIED))
    on_rim &= ~regions.lines.restrained[borders.edge] & ~borders.runs_on
    # A flange that is a beam runs on between the web and a bracket.
    has_rim = regions.total(on_rim) > 0
    bracket = np.append(regions.is_tapered & (regions.chord(borders.hold == FREE) > 0), False)
    flange = (regions.lines.beam[borders.edge] >= 0) & regions.lengthwise & has_rim[region]
    on_rim |= flange & bracket[borders.onward]
    open_ = (on_rim | regions.meets(outstand[region])) & ~borders.inner
    hole = _round_holes(regions, open_)
    open_ &= ~hole | (borders.hold != FREE)
    found = _roots(
        regions, ~open_ & ~borders.inner & marked(region[open_], regions.count)[region], outstand
    )
    if len(found) == 0:
        return found
    found, cover = _with_tips(regions, found, open_)
    strips = found.strips
    ringed = marked(found.tip[hole & (found.tip >= 0)], len(found))
    found = replace(found, strips=replace(strips, ringed=ringed))
    fits = cover > np.where(ringed, limits.RING_COVER, limits.MAJORITY)
    fits &= strips.length >= limits.SHORTEST_STIFFENER * strips.height
    # A flange stands on its web only where a bracket continues that.
    fits &= ~outstand[strips.region] | (strips.length > regions.boxes.length[strips.region] / 2)
    longest = best_rows(strips.region, strips.length * (strips.height > 0), regions.count)
    insisted = marked(longest[named & ~marked(strips.region[fits], regions.count)], len(found) + 1)
    return found.only((fits | insisted[:-1]) & (strips.least_height > 0))


def _round_holes(regions: Regions, open_: Bools) -> Bools:
    """The open borders that form a closed loop."""
    borders, rows = regions.borders, np.flatnonzero(open_)
    region = borders.region[rows] * len(regions.model.points)
    one, other = join(region + borders.end_node[rows], region + borders.start_node[rows])
    count, chain = components(len(rows), one, other)
    broken = marked(chain[~marked(one, len(rows))], count)
    return marked(rows[~broken[chain]], len(open_))


def _roots(regions: Regions, possible: Bools, outstand: Bools) -> Upstands:
    """Without tips and heights."""
    borders, size = regions.borders, len(possible)
    one, other = (rows[possible[regions.one]] for rows in (regions.one, regions.other))
    runs_on = borders.runs_on[other] & ~outstand[borders.region[other]]
    stands = runs_on | (regions.edges.count[borders.edge[one]] == 2)
    rows, first = np.unique(one[stands], return_index=True)
    sheet, runs_on = regions.sheet[borders.region[other[stands][first]]], runs_on[stands][first]
    keys, strip = np.unique(borders.region[rows] * regions.count + sheet, return_inverse=True)
    count, length = len(keys), borders.length[rows]
    chord = sums(strip, borders.end[rows] - borders.start[rows], count)
    heading = ratio(chord, abs(chord))
    start, end = (z[rows] * heading.conj()[strip] for z in (borders.start, borders.end))
    origin = start[best_rows(strip, -start.real, count)]
    strips = Strips(
        keys // max(regions.count, 1),
        origin * heading,
        heading,
        largest(strip, end.real, count) - origin.real,
        height=np.zeros(count),
        least_height=np.zeros(count),
        ringed=np.zeros(count, bool),
        inboard=means(strip, runs_on.astype(float), length, count) >= limits.MAJORITY,
    )
    root = np.full(size, -1)
    root[rows] = strip
    straight = abs(chord) > limits.STRAIGHT_ROOT * sums(strip, length, count)
    return Upstands(strips, root, np.full(size, -1)).only(straight)


def _with_tips(regions: Regions, found: Upstands, open_: Bools) -> tuple[Upstands, Floats]:
    """Also gives the share of each root's length that has a tip above it, if some of
    that tip runs beside the root."""
    length, count = found.strips.length, len(found)
    strip, border, start, end = found.beside(regions, open_)
    run = np.clip(start.real, 0, length[strip]) - np.clip(end.real, 0, length[strip])
    levels = _above_root(regions, found, np.tile(strip, 2), np.append(start, end)).reshape(2, -1)
    slope = np.arctan2(abs(levels[0] - levels[1]), (start - end).real)
    level = levels.mean(axis=0)
    facing = (run > 0) & (np.cos(slope) > limits.STEEPEST_TIP) & (level > 0)
    # A border belongs to the root that it follows most closely.
    rows = best_rows(border, np.where(facing, -level * (1 + np.tan(slope)), -np.inf), len(open_))
    rows = rows[rows >= 0]
    rows = rows[facing[rows]]
    strip, run, slope, level = strip[rows], run[rows], slope[rows], level[rows]
    # Brackets rise above the stretch where the tip is parallel, and snipes fall below it.
    usual = medians(strip, level, run * np.where(slope < limits.KINK, 1, 1e-6), count)[strip]
    even = abs(level - usual) <= limits.TIP_SCATTER * usual
    gentle = even & (np.cos(slope) > limits.LENGTHWISE)
    reach, back, front = limits.SNIPE_REACH[0] * usual, end.real[rows], start.real[rows]
    clear = np.minimum(back, length[strip] - front) > reach
    clear |= (slope < limits.KINK) & (np.minimum(front, length[strip] - back) > reach)
    lowest = np.where(gentle | clear, levels[:, rows].min(axis=0), usual)
    strips = replace(
        found.strips,
        height=means(strip, level, run * even, count),
        least_height=np.nan_to_num(least(strip, lowest, count), posinf=0),
    )
    found = updated(replace(found, strips=strips), border[rows], tip=strip)
    return found, np.where(
        sums(strip, run * gentle, count) > strips.height / 2, sums(strip, run, count) / length, 0.0
    )


def _above_root(regions: Regions, found: Upstands, strip: Ints, points: Complexes) -> Floats:
    """The height of points above the root right under them, which may be cambered."""
    owner, border, start, end = found.beside(regions, found.root >= 0)
    own = found.root[border] == owner
    lean = np.tile(ratio((end - start).real, abs(end - start))[own], 2)
    owner, nodes = np.tile(owner[own], 2), np.append(start[own], end[own])

    def station(rows: Ints, at: Complexes) -> Floats:
        return np.clip(at.real / found.strips.length[rows], 0, 1) + rows * 2

    known, asked = station(owner, nodes), station(strip, points)
    order = np.argsort(known)
    base, cosine = (np.interp(asked, known[order], values[order]) for values in (nodes.imag, lean))
    return (points.imag - base) * cosine


def plating_under(regions: Regions, root: Ints) -> tuple[Ints, Ints, Floats, Bools]:
    """Pairs of a member and a region of plating, with the length along which they meet, and
    whether that is a long side of the plating. `root` is the member on each border, or -1."""
    borders, pairs = regions.borders, root[regions.one] >= 0
    member, border = root[regions.one[pairs]], regions.other[pairs]
    keys, pair = np.unique(member * regions.count + borders.region[border], return_inverse=True)
    length = sums(pair, borders.length[border], len(keys))
    along = sums(pair, abs(regions.run[border]), len(keys)) > limits.NEARER_PARALLEL * length
    member, plate = np.divmod(keys, max(regions.count, 1))
    return member, plate, length, along


def flanges_of(regions: Regions, upstands: Upstands, outstand: Bools) -> tuple[Ints, Ints]:
    """Pairs of borders: the tip of a web, and the root of its flange."""
    pairs = (upstands.tip >= 0)[regions.one] & outstand[regions.borders.region[regions.other]]
    return regions.one[pairs], regions.other[pairs]
