"""Equivalent rectangles of irregular and triangular outlines, UR S35 Sec 4 [2.3.2] and [2.3.3]."""

from dataclasses import replace

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.rectangles.drafts import Drafts, drafts_of
from panel_extraction.rectangles.outlines import Outlines, cross, straight_sides
from readers.common.arrays import Bools, Complexes, Floats, Ints, stacked, take, updated
from readers.common.groups import best_rows, first_rows, largest, marked, means, ratio, sums


class Polygons:
    """Outlines with their corners. `free` marks the pieces that nothing holds."""

    def __init__(self, outlines: Outlines, free: Bools, count: int) -> None:
        self.outlines, self.count = outlines, count
        region, start, end = outlines.region, outlines.start, outlines.end
        self.turn = outlines.turns()
        self.straight, self._on_straight = straight_sides(outlines)
        self.area = sums(region, cross(start, end) / 2, count)
        self.centre = ratio(sums(region, (start + end) * cross(start, end) / 6, count), self.area)
        self.triangular, tips = self._triangles(free)
        self.mean_width = ratio(2 * self.area, sums(region, abs(end - start), count))
        self.winding, ends = self._winding()
        self.triangular &= ~self.winding
        self.corner = np.select(
            [self.winding[region], self.triangular[region]],
            [ends, tips],
            self._nearest_right_angles(),
        )
        self.corners = self._counted(self.corner)
        before = np.cumsum(self.corner)
        before -= (before - self.corner)[first_rows(region, count)[region]]
        self.side = (before - 1) % np.maximum(self.corners[region], 1)

    def _counted(self, rows: Bools) -> Ints:
        return np.bincount(self.outlines.region[rows], minlength=self.count)

    def _fill(self, corner: Bools) -> Floats:
        """Each outline's area over that of the polygon through some of its vertices."""
        region, points = self.outlines.region[corner], self.outlines.start[corner]
        ahead = np.roll(points, -1)
        ahead[np.diff(region, append=-1) != 0] = points[np.diff(region, prepend=-1) != 0]
        return ratio(self.area, sums(region, cross(points, ahead) / 2, self.count))

    def _triangles(self, free: Bools) -> tuple[Bools, Bools]:
        region, free_before = self.outlines.region, free[self.outlines.previous]
        kinks, sharp = abs(self.turn) > limits.KINK, self.turn > limits.CORNER
        fill = self._fill(sharp)
        triangle = (self._counted(sharp) == 3) & (self._counted(kinks) != 4)
        triangle &= (fill > limits.TRIANGLE_AREA[0]) & (fill < limits.TRIANGLE_AREA[1])
        exact = (self._counted(kinks) == 3) & (abs(self._fill(kinks) - 1) < limits.EXACT_TRIANGLE)
        # A bracket: two held legs, and one free edge that may have toes or be curved.
        toes = free != free_before
        tips = toes | kinks & ~free & ~free_before
        bracket = (self._counted(toes) == 2) & (self._counted(tips) == 3)
        bracket &= (self._fill(tips) > 0) & (self._fill(tips) < limits.BRACKET_AREA)
        corner = np.select([bracket[region], exact[region]], [tips, kinks], sharp)
        return triangle | exact | bracket, corner

    def _winding(self) -> tuple[Bools, Bools]:
        """Strips whose two ends have no plate midway between them, and those ends' corners."""
        outlines, sides = self.outlines, self.straight
        behind = self._on_straight[outlines.previous[sides.first]]
        ahead = sides.first[np.argsort(behind)]
        turns = np.stack([self.turn[sides.first], self.turn[ahead]])
        end = (turns.min(axis=0) > limits.CORNER) & (turns.sum(axis=0) > np.pi - limits.CORNER)
        end &= abs(sides.chord) < limits.WIDEST_END * self.mean_width[sides.region]
        shortest = np.zeros(len(end), bool)
        for _ in range(2):
            score = np.where(end & ~shortest, -abs(sides.chord), -np.inf)
            best = best_rows(sides.region, score, self.count)
            shortest[best[best >= 0]] = True
        end &= shortest
        corner = marked(np.append(sides.first[end], ahead[end]), len(self.turn))
        midway = sums(sides.region, (sides.start + sides.chord / 2) * end / 2, self.count)
        start, finish = (z - midway[outlines.region] for z in (outlines.start, outlines.end))
        outside = sums(outlines.region, np.angle(finish * start.conj()), self.count) < np.pi / 2
        bulging = self._counted((self.turn > limits.KINK) & ~corner) > 0
        return (self._counted(corner) == 4) & bulging & outside, corner

    def _nearest_right_angles(self) -> Bools:
        """Step a). Among equal angles the corners farthest from the centroid are taken."""
        region = self.outlines.region
        reach = abs(self.outlines.start - self.centre[region])
        favour = limits.FAR_CORNER * reach / largest(region, reach, self.count)[region]
        miss = abs(self.turn - np.pi / 2) - favour
        order = np.lexsort((miss, region))
        rank = np.arange(len(region)) - first_rows(region, self.count)[region]
        return marked(order[rank < 4], len(region)) & (self.turn > limits.KINK)

    def doubtful(self) -> Bools:
        """Outlines that four corners describe badly: round, L-shaped or deeply notched."""
        fill = self._fill(self.corner)
        hollow = sums(self.outlines.region, np.minimum(self.turn, 0), self.count) < -limits.HOLLOW
        odd = (fill < limits.FAITHFUL[0]) | (fill > limits.FAITHFUL[1]) | hollow
        return (odd | (self.corners != 4)) & ~self.triangular

    def triangle_drafts(self, chosen: Bools) -> Drafts:
        """[2.3.3]; one rectangle for each of the longest medians. Side k follows corner k."""
        region = np.flatnonzero(chosen)
        tips = self.outlines.start[self.corner & chosen[self.outlines.region]].reshape(-1, 3)
        medians = (tips.sum(axis=1, keepdims=True) - 3 * tips) / 2
        row, tip = np.nonzero(abs(medians) >= (1 - limits.TIE) * abs(medians).max(axis=1)[:, None])
        region, median = region[row], medians[row, tip]
        l1 = abs(median)
        l2 = self.area[region] / l1
        c_tri = limits.C_TRI[0] * l2 / l1 + limits.C_TRI[1]
        drafts = drafts_of(region, self.centre[region], median / l1, l1 * c_tri, l2 / c_tri)
        sides = np.stack([tip, (tip + 2) % 3, np.full_like(tip, 3), (tip + 1) % 3], axis=1)
        return replace(drafts, sides=sides)

    def quadrilateral_drafts(self, chosen: Bools) -> Drafts:
        """[2.3.2] b) to e); both pairs of sides where their lengths are equal."""
        region = np.flatnonzero(chosen)
        lengths, middles = self._sides(chosen)
        pair = lengths[:, :2] + lengths[:, 2:]
        found = []
        for first in (0, 1):
            line = middles[:, first + 2] - middles[:, first]
            a = abs(line)
            centre, b = middles[:, first] + line / 2, ratio(self.area[region], a)
            drafts = drafts_of(region, centre, ratio(line, a), a, b)
            drafts = updated(drafts, slice(None), sides=(first + np.array([1, 3, 0, 2])) % 4)
            found.append(take(drafts, pair[:, first] <= (1 + limits.TIE) * pair[:, 1 - first]))
        return stacked(*found)

    def _sides(self, chosen: Bools) -> tuple[Floats, Complexes]:
        """(n, 4) each side's length along the outline, and its point at half that length."""
        rows = np.flatnonzero(chosen[self.outlines.region])
        region, corner = self.outlines.region[rows], self.corner[rows]
        group, count = 4 * (np.cumsum(chosen) - 1)[region] + self.side[rows], 4 * int(chosen.sum())
        # The last side wraps round the start of the loop: its first rows come last.
        wrapped = np.arange(len(rows)) < np.flatnonzero(corner)[group]
        order = np.lexsort((wrapped, group))
        group, rows = group[order], rows[order]
        start, end = self.outlines.start[rows], self.outlines.end[rows]
        length = abs(end - start)
        total, before = sums(group, length, count), np.cumsum(length) - length
        half = (before[first_rows(group, count)] + total / 2)[group]
        share = (half - before) / length
        here = ((share > -1e-9) & (share < 1 + 1e-9)).astype(float)
        middles = means(group, start + share * (end - start), here, count)
        return total.reshape(-1, 4), middles.reshape(-1, 4)
