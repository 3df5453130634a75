"""The outlines of regions that are no plain rectangle: loops, small cut-outs and holes."""

from dataclasses import dataclass

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.regions.regions import Regions
from panel_extraction.regions.supports import FREE
from readers.common.arrays import Bools, Complexes, Floats, Ints
from readers.common.groups import best_rows, components, first_rows, largest, marked, sums


@dataclass(frozen=True, eq=False)
class Outlines:
    """The outer loops in order, a row per piece. A cut-out is one piece, straight across it."""

    region: Ints
    border: Ints
    start: Complexes
    end: Complexes
    cut_out: Bools
    previous: Ints  # row

    def turns(self) -> Floats:
        """The angle by which each piece turns left from the one before."""
        step = self.end - self.start
        return np.angle(step * step[self.previous].conj())


@dataclass(frozen=True, eq=False)
class Sides:
    """The straight sides of outlines."""

    region: Ints
    first: Ints  # row of Outlines
    start: Complexes
    chord: Complexes


def straight_sides(outlines: Outlines) -> tuple[Sides, Ints]:
    """Also gives the side of each piece. An outline without a kink has a side for every piece."""
    region, rows = outlines.region, np.arange(len(outlines.region))
    kink = abs(outlines.turns()) > limits.KINK
    kink |= ~np.isin(region, region[kink])
    count, side = components(len(rows), rows[~kink], outlines.previous[~kink])
    first = rows[kink][np.argsort(side[kink])]
    chord = sums(side, outlines.end - outlines.start, count)
    return Sides(region[first], first, outlines.start[first], chord), side


@dataclass(frozen=True, eq=False)
class Holes:
    """A row per border of an opening, then a row per opening."""

    hole: Ints
    point: Complexes
    region: Ints
    reinforced: Bools


@dataclass(frozen=True, eq=False)
class Traced:
    outlines: Outlines
    holes: Holes
    # Per region:
    tangled: Bools  # no single outline was found
    pierced: Bools  # it has a cut-out or a hole too small to count
    brim: Bools  # its outline is free all round, so only what it encloses can hold it


def cross(one: Complexes, other: Complexes) -> Floats:
    return (one.conj() * other).imag


def trace(regions: Regions, chosen: Bools, passing: Bools) -> Traced:
    """Outlines of the chosen regions. `passing` marks borders on stiffeners that pass through."""
    borders = regions.borders
    rows = np.flatnonzero(chosen[borders.region] & ~borders.inner)
    following, tangled = _following(regions, rows)
    keep = ~tangled[borders.region[rows]]
    rows, following = rows[keep], (np.cumsum(keep) - 1)[following[keep]]
    count, loop = components(len(rows), np.arange(len(rows)), following)
    start, end = borders.start[rows], borders.end[rows]
    area = sums(loop, cross(start, end) / 2, count)
    region = borders.region[rows[first_rows(loop, count)]]
    outer = best_rows(region, area, regions.count)[region] == np.arange(count)
    tangled[region[outer != (area > 1e-6 * regions.area[region])]] = True

    step = end - start
    winding = sums(loop, np.angle(step[following] * step.conj()), count) / (2 * np.pi)
    tangled[region[outer & (abs(winding - 1) > 1 / 2)]] = True

    middle = sums(loop, start, count) / np.bincount(loop, minlength=count)
    size = 2 * largest(loop, abs(start - middle[loop]), count)
    brim = marked(region[outer & ~marked(loop[borders.hold[rows] < FREE], count)], regions.count)
    void = marked(loop[borders.onward[rows] < 0], count) | brim[region]
    void &= ~outer & ~tangled[region]
    perforated = sums(region, -area * void, regions.count) > limits.MOST_IN_HOLES * regions.area
    large = size > limits.SMALL_HOLE * regions.boxes.width[region]
    opening = void & (large | perforated[region])
    opening &= marked(loop[~passing[rows]], count)
    bare = marked(loop[borders.hold[rows] >= FREE], count)
    on_hole = opening[loop]
    holes = Holes(
        (np.cumsum(opening) - 1)[loop[on_hole]], start[on_hole], region[opening], ~bare[opening]
    )

    order = np.lexsort((-_steps_to_last(loop, following, count), borders.region[rows]))
    order = order[(outer & ~tangled[region])[loop[order]]]
    outlines = _across_cut_outs(regions, rows[order], passing[rows[order]])
    kept = marked(outlines.border[~outlines.cut_out], len(passing))
    cut = order[(borders.hold[rows[order]] == FREE) & ~kept[rows[order]]]
    pierced = marked(np.append(region[void & bare & ~opening], region[loop[cut]]), regions.count)
    tangled |= chosen & ~marked(region, regions.count)
    return Traced(outlines, holes, tangled, pierced, brim)


def _following(regions: Regions, rows: Ints) -> tuple[Ints, Bools]:
    """The row that starts where each ends, and the regions in which that fails."""
    borders, size = regions.borders, len(regions.model.points)
    region = borders.region[rows]
    starts, ends = region * size + borders.start_node[rows], region * size + borders.end_node[rows]
    step = borders.end[rows] - borders.start[rows]
    by_start, by_end = np.argsort(starts), np.argsort(ends)
    following = np.empty(len(rows), int)
    following[by_end] = by_start
    tangled = marked(region[starts[following] != ends], regions.count)
    # Where the outline touches itself, keep to the void on its right: loops then stay simple.
    twice = np.flatnonzero(np.diff(ends[by_end]) == 0)
    one, other = by_end[twice], by_end[twice + 1]
    turn, other_turn = (np.angle(step[following[out]] * step[one].conj()) for out in (one, other))
    one, other = one[other_turn < turn], other[other_turn < turn]
    tangled[region[by_end[twice[:-1][np.diff(twice) == 1]]]] = True
    following[one], following[other] = following[other], following[one]
    return following, tangled


def _steps_to_last(loop: Ints, following: Ints, count: int) -> Ints:
    """Cuts each loop open at one row and counts the steps to it, doubling the stride."""
    last = first_rows(loop, count)
    ahead, steps = following.copy(), np.ones(len(loop), int)
    ahead[last], steps[last] = last, 0
    while (steps[ahead] > 0).any():
        steps, ahead = steps + steps[ahead], ahead[ahead]
    return steps


def _previous(region: Ints) -> Ints:
    previous = np.arange(len(region)) - 1
    previous[np.diff(region, prepend=-1) != 0] = np.flatnonzero(np.diff(region, append=-1))
    return previous


def _across_cut_outs(regions: Regions, rows: Ints, passing: Bools) -> Outlines:
    borders = regions.borders
    region, start, end = borders.region[rows], borders.start[rows], borders.end[rows]
    previous = _previous(region)
    gap = (borders.hold[rows] == FREE) | passing
    linked = gap & gap[previous]
    count, run = components(len(rows), np.flatnonzero(linked), previous[linked])
    is_first, is_last = ~linked, ~marked(previous[linked], len(rows))
    origin, finish = sums(run, start * is_first, count), sums(run, end * is_last, count)
    mouth, path = abs(finish - origin), sums(run, borders.length[rows], count)
    depth = largest(run, np.minimum(abs(start - origin[run]), abs(start - finish[run])), count)
    enclosed = sums(run, cross(start - origin[run], end - origin[run]) / 2, count)
    owner = region[first_rows(run, count)]

    def within(size: Floats, limit: tuple[float, float]) -> Bools:
        return size <= np.minimum(limit[0], limit[1] * regions.boxes.width[owner])

    notch = enclosed < -limits.NOTCH * path**2 / 4
    slot = within(mouth, limits.SLOT_MOUTH) & within(depth, limits.SLOT_DEPTH)
    slot |= ~marked(run[~passing], count)
    small = (notch & slot | within(path, limits.SCALLOP)) & marked(run[gap & is_first], count)
    unwelded = small & marked(run[~passing], count)
    cut_away = sums(owner, mouth * unwelded, regions.count)
    perimeter = sums(owner, np.where(small, mouth, path), regions.count)
    small &= ~unwelded | (cut_away <= limits.MOST_CUT_AWAY * perimeter)[owner]
    cut_out = small[run]
    keep = (~cut_out | is_first) & (np.where(cut_out, mouth[run], borders.length[rows]) > 1e-6)
    end = np.where(cut_out, finish[run], end)
    region = region[keep]
    return Outlines(region, rows[keep], start[keep], end[keep], cut_out[keep], _previous(region))
