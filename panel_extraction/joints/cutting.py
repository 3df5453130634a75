"""Cutting shells so that given nodes become their corners, and given lines their sides."""

from collections.abc import Callable, Iterator

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.joints.contacts import keys
from readers.common.arrays import Bools, Floats, Ints, rows_of
from readers.common.groups import best_rows, components, join, least, marked
from readers.geometry import closed_corners, dot, norm, unit
from readers.proximity import on_faces, on_sides


class Cutter:
    """A working copy of a mesh. Whatever has a side that is split, is split with it.

    Each round makes one cut in as many triangles as do not touch each other.
    """

    def __init__(self, points: Floats, shells: Ints, lines: Ints) -> None:
        self.points: Floats = points.copy()
        self.shells, self.lines = shells.copy(), lines.copy()
        self.shell_of, self.line_of = np.arange(len(shells)), np.arange(len(lines))
        self.node = np.arange(len(points))  # what has become of each node that was given
        self._pending = np.zeros(len(lines), bool)  # per piece of a line
        self._random = np.random.default_rng(0)

    def insert(self, nodes: Ints, row: Ints, shell: Ints) -> None:
        """Make each node a corner of the nearest of its shells, which `row` pairs with it."""
        waiting = marked(row, len(nodes))
        for _ in _rounds(waiting.sum):
            among: Ints = np.flatnonzero(marked(shell, len(self.shells))[self.shell_of])
            at, found = join(shell, self.shell_of[among])
            asking, piece = row[at], among.take(found)
            node, corners = self.node[nodes[asking]], closed_corners(self.shells[piece])
            done = marked(asking[(corners == node[:, None]).any(axis=1)], len(nodes))
            waiting &= ~done
            row, shell = row[waiting[row]], shell[waiting[row]]
            if len(row) == 0:
                return
            left = ~done[asking]
            asking, node, piece = asking[left], node[left], piece[left]
            foot = on_faces(self.points[node], self.points[corners[left]])
            best = best_rows(asking, -norm(foot - self.points[node]), len(nodes))
            best = best[best >= 0]
            self._place(node[best], piece[best], foot[best])

    def _place(self, node: Ints, piece: Ints, foot: Floats) -> None:
        corners = closed_corners(self.shells[piece])
        places, rows = self.points[corners], np.arange(len(node))
        size = norm(places[:, 1:3] - places[:, :2]).min(axis=1)
        apart = norm(places - foot[:, None])
        if (same := apart.min(axis=1) <= _slack(size)).any():
            self._merge(node[same], corners[rows, apart.argmin(axis=1)][same])
        elif (self.shells[piece, 3] >= 0).any():
            self._halve(piece)
        else:
            corners, places = corners[:, :3], places[:, :3]
            nearest = on_sides(foot, places)
            side = norm(nearest - foot[:, None]).argmin(axis=1)
            shift = nearest[rows, side] - foot
            start, end, apex = (places[rows, (side + k) % 3] for k in range(3))
            on_side = norm(shift) <= _slack(norm(np.cross(unit(end - start), apex - start)))
            # Two nodes must not be put into each other's sides at once.
            moving = np.where(np.isin(corners, node), corners, node[:, None])
            free = self._apart(np.column_stack([_side_keys(corners), -1 - node, -1 - moving]))
            ends = np.column_stack([corners[rows, side], corners[rows, (side + 1) % 3]])
            self.points[node[free & on_side]] += shift[free & on_side]
            inside = np.flatnonzero(free & ~on_side)
            first, second, third = corners[inside].T
            self._replace(
                piece[inside], node[inside], (first, second), (second, third), (third, first)
            )
            self._split(ends[free & on_side], node[free & on_side])

    def follow(self, lines: Ints, host: Ints, guest: Ints, sheet: Ints) -> Bools:
        """Lay lines into the shells of their `host` sheet other than `guest`. Marks the failures.

        `sheet` is per given shell. The lines' ends must be corners there.
        """
        self._pending = np.isin(self.line_of, lines)
        failed = np.zeros(len(lines), bool)
        for _ in _rounds(self._pending_length):
            self._pending &= self.lines[:, 0] != self.lines[:, 1]
            if len(rows := np.flatnonzero(self._pending)) == 0:
                break
            which, (start, end) = rows_of(lines, self.line_of[rows]), self.lines[rows].T
            among, corner = np.nonzero(
                np.append(marked(start, len(self.points)), False)[self.shells]
            )
            row, at = join(start, self.shells[among, corner])
            piece, corner, shell = among[at], corner[at], self.shell_of[among[at]]
            own = (sheet[shell] == host[which[row]]) & (shell != guest[which[row]])
            row, piece, corner = row[own], piece[own], corner[own]
            count = 4 - (self.shells[piece, 3] < 0)
            beside = self.shells[piece[:, None], (corner[:, None] + [1, -1]) % count[:, None]]
            done = marked(row[(beside == end[row, None]).any(axis=1)], len(rows))
            self._pending[rows[done]] = False
            row, piece, beside = (x[~done[row]] for x in (row, piece, beside))
            if (self.shells[piece, 3] >= 0).any():
                self._halve(piece)
                continue
            crossing, aim = self._crossings(start[row], end[row], beside)
            best = best_rows(row, aim, len(rows))
            lost = ~done & (np.append(aim, 0)[best] < limits.IN_LINE)
            failed[which[lost]], self._pending[rows[lost]] = True, False
            going = ~done & ~lost
            self._step(self.lines[rows[going]], beside[best[going]], crossing[best[going]])
        return failed | marked(rows_of(lines, self.line_of[self._pending]), len(lines))

    def _pending_length(self) -> float:
        start, end = self.points[self.lines[self._pending].T]
        return float(norm(end - start).sum())

    def _crossings(self, start: Ints, end: Ints, beside: Ints) -> tuple[Floats, Floats]:
        """Where a line leaves a triangle at its start, and the cosine by which that is its way."""
        origin = self.points[start]
        way, arms = self.points[end] - origin, self.points[beside] - origin[:, None]
        normal = np.cross(arms[:, 0], arms[:, 1])
        turns = np.stack([np.cross(arms[:, 0], way), np.cross(way, arms[:, 1])], axis=1)
        past = dot(turns, normal[:, None])
        nearer = dot(unit(arms), way[:, None]).argmax(axis=1)
        share = np.where((past > 0).all(axis=1), past[:, 0] / past.sum(axis=1).clip(1e-30), nearer)
        step = arms[:, 0] + share[:, None] * (arms[:, 1] - arms[:, 0])
        return origin + step, dot(unit(step), unit(way)) * (norm(step) < norm(way))

    def _step(self, ends: Ints, beside: Ints, crossing: Floats) -> None:
        triangle = np.column_stack([ends[:, 0], beside])
        free = self._apart(np.column_stack([_side_keys(triangle), _side_keys(ends)]))
        ends, beside, crossing = ends[free], beside[free], crossing[free]
        apart = norm(self.points[beside] - crossing[:, None])
        node = beside[np.arange(len(ends)), apart.argmin(axis=1)]
        new = apart.min(axis=1) > _slack(norm(self.points[ends] - crossing[:, None]).min(axis=1))
        node[new] = len(self.points) + np.arange(new.sum())
        self.points = np.vstack([self.points, crossing[new]])
        self._split(np.vstack([ends, beside[new]]), np.append(node, node[new]))

    def _apart(self, claims: Ints) -> Bools:
        """Some of the rows, of which no two claim the same."""
        distinct, claim = np.unique(claims.ravel(), return_inverse=True)
        rank = self._random.permutation(len(claims)).repeat(claims.shape[1])
        first = least(claim, rank, len(distinct), len(claims))
        return (first[claim] == rank).reshape(claims.shape).all(axis=1)

    def _merge(self, nodes: Ints, into: Ints) -> None:
        count, group = components(len(self.points), nodes, into)
        stays = ~marked(nodes, len(self.points))
        name = np.append(best_rows(group, stays * 1.0, count)[group], -1)
        self.shells, self.lines, self.node = name[self.shells], name[self.lines], name[self.node]

    def _halve(self, rows: Ints) -> None:
        """The quads among these pieces."""
        rows = np.unique(rows[self.shells[rows, 3] >= 0])
        first, second, third, fourth = self.shells[rows].T
        self._replace(rows, first, (second, third), (third, fourth))

    def _replace(self, rows: Ints, apex: Ints, *bases: tuple[Ints, Ints]) -> None:
        """Each of these pieces by a triangle on each base."""
        first, *others = (np.column_stack([*base, apex, np.full(len(rows), -1)]) for base in bases)
        self.shells[rows] = first
        self.shells = np.vstack([self.shells, *others])
        self.shell_of = np.append(self.shell_of, np.tile(self.shell_of[rows], len(others)))

    def _split(self, ends: Ints, nodes: Ints) -> None:
        """Distinct sides, each at a node."""
        wanted, first = np.unique(_side_keys(ends)[:, 0], return_index=True)
        nodes, touched = nodes[first], np.append(marked(ends, len(self.points)), False)
        for _ in range(6):  # halving and each of a triangle's sides take a turn
            rows = np.flatnonzero(touched[self.shells].sum(axis=1) > 1)
            found = rows_of(wanted, _side_keys(closed_corners(self.shells[rows])))
            rows, found = rows[(found >= 0).any(axis=1)], found[(found >= 0).any(axis=1)]
            if len(rows) == 0:
                break
            if (self.shells[rows, 3] >= 0).any():
                self._halve(rows)
                continue
            side = found.argmax(axis=1)
            start, end, apex = (self.shells[rows, (side + k) % 3] for k in range(3))
            middle = nodes[found.max(axis=1)]
            self._replace(rows, middle, (apex, start), (end, apex))
        found = rows_of(wanted, _side_keys(self.lines)[:, 0])
        rows = np.flatnonzero(found >= 0)
        rest = np.column_stack([nodes[found[rows]], self.lines[rows, 1]])
        self.lines[rows, 1] = rest[:, 0]
        self.lines = np.vstack([self.lines, rest])
        self.line_of = np.append(self.line_of, self.line_of[rows])
        self._pending = np.append(self._pending, self._pending[rows])


def _rounds(work: Callable[[], float]) -> Iterator[None]:
    """For as long as the work that is left goes on shrinking."""
    lowest, idle = np.inf, 0
    while idle < 12:
        idle = 0 if work() < lowest - 1e-6 else idle + 1
        lowest = min(lowest, work())
        yield


def _side_keys(corners: Ints) -> Ints:
    following = np.roll(corners, -1, axis=1)
    return keys(np.minimum(corners, following), np.maximum(corners, following))


def _slack(size: Floats) -> Floats:
    """Nothing thinner is cut off a shell."""
    return np.minimum(limits.TOUCHING, size / limits.TOUCHING_SHARE)
