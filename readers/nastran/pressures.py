"""The mean pressure on each shell in a subcase, from PLOAD, PLOAD2 and PLOAD4 through LOAD."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from readers.common.arrays import Bools, Floats, Ints, repeat_counts, rows_of
from readers.geometry import dot, shell_geometry, unit
from readers.model import Field, Shells
from readers.nastran.cards import BACKWARDS, Bulk, Cards, ascending
from readers.nastran.case_control import Subcase
from readers.nastran.grids import Grids
from readers.nastran.numbers import TEXT

PRESSURE_CARDS = ("PLOAD", "PLOAD2", "PLOAD4")
# Loads that put no pressure on a shell. Only their set ids are read.
OTHER_LOAD_CARDS = (
    *("FORCE", "FORCE1", "FORCE2", "MOMENT", "MOMENT1", "MOMENT2", "SLOAD", "SPCD"),
    *("GRAV", "ACCEL", "ACCEL1", "ACCEL2", "RFORCE", "RFORCE1", "RFORCE2"),
    *("PLOAD1", "PLOAD3", "PLOADB3", "PLOADE1", "PLOADX", "PLOADX1"),
)
COMBINATION_CARDS = ("LOAD", "LOADADD")

_LOADED_PARTS = ("", "SURF", "LINE")
_DEEPEST_COMBINATION = 20
_MOST_DIRECTED = 20_000_000  # elements in the THRU ranges of PLOAD4 cards with a direction


class _Entries(NamedTuple):
    """Pressures on the shells in rows first to last - 1, or on row `first` if `last` is None."""

    first: Ints
    last: Ints | None
    value: Floats
    only: Bools | None = None  # the shells within the ranges to which the values apply

    def add_to(self, total: Floats, factor: float) -> None:
        if self.last is None:
            np.add.at(total, self.first, factor * self.value)
            return
        rows = slice(self.first.min(), self.last.max())
        first, last, size = self.first - rows.start, self.last - rows.start, len(total[rows]) + 1
        steps = np.bincount(first, self.value, size) - np.bincount(last, self.value, size)
        open_ranges = np.bincount(first, None, size) - np.bincount(last, None, size)
        loaded = np.cumsum(open_ranges[:-1]) > 0  # elsewhere the steps leave only rounding errors
        if self.only is not None:
            loaded &= self.only[rows]
        total[rows] += np.cumsum(steps[:-1]) * (factor * loaded)


@dataclass
class Pressures:
    """The load sets of a model."""

    shell_count: int
    entries: dict[int, list[_Entries]] = field(default_factory=lambda: defaultdict(list))
    combinations: dict[int, list[tuple[int, float]]] = field(default_factory=dict)
    known: set[int] = field(default_factory=set)  # sets that hold some load card
    unread: set[int] = field(default_factory=set)  # sets with a pressure card of another kind
    strays: list[int] = field(default_factory=list)  # loaded elements that are no shells

    def of(self, subcase: Subcase) -> Field | None:
        """The subcase's pressure; None where it cannot be known."""
        if subcase.loads is None:
            return None
        pending, factors = list(subcase.loads), defaultdict[int, float](float)
        for _ in range(_DEEPEST_COMBINATION):
            deeper = defaultdict[int, float](float)
            for number, factor in pending:
                if number in self.unread or not (
                    number in self.known or number in self.combinations
                ):
                    return None
                if number not in self.combinations:  # which hides other cards of its id
                    factors[number] += factor
                for part, scale in self.combinations.get(number, ()):
                    deeper[part] += factor * scale
            if not (pending := list(deeper.items())):
                return partial(self._sum, factors)
        return None

    def _sum(self, factors: dict[int, float]) -> Floats:
        total = np.zeros(self.shell_count)
        for number, factor in factors.items():
            for entries in self.entries.get(number, ()):
                entries.add_to(total, factor)
        return total

    def add(self, sets: Ints, entries: _Entries) -> None:
        order = np.argsort(sets, kind="stable")
        for rows in np.split(order, np.flatnonzero(np.diff(sets[order])) + 1) if len(sets) else ():
            last = None if entries.last is None else entries.last[rows]
            part = _Entries(
                entries.first[rows].astype(np.int32), last, entries.value[rows], entries.only
            )
            self.entries[int(sets[rows[0]])].append(part)


def read_pressures(bulk: Bulk, grids: Grids, shells: Shells) -> Pressures:
    pressures = Pressures(len(shells))
    for name, cards in bulk.tables.items():
        if name in PRESSURE_CARDS:
            sets = cards.ids(0)
            _READERS[name](pressures, cards, sets, grids, shells)
            pressures.known.update(np.unique(sets).tolist())
        elif name in OTHER_LOAD_CARDS:
            pressures.known.update(np.unique(cards.ids(0)).tolist())
        elif name.startswith(("PLOAD", "PRES")):
            pressures.unread.update(np.unique(cards.ids(0, 0)).tolist())
    for cards in bulk.present(COMBINATION_CARDS):
        pressures.combinations.update(_combinations(cards))
    return pressures


def _combinations(cards: Cards) -> dict[int, list[tuple[int, float]]]:
    """LOAD: an overall factor, then pairs of a factor and a load set."""
    ids, overall = cards.ids(0), cards.numbers(1)
    ascending([cards], ids)
    cards.refuse_any(np.isnan(overall), "has no overall factor. Give one in field 3.")
    row, index, value, kind = cards.listed(2)
    factor = index % 2 == 0
    paired = np.append((index[1:] == index[:-1] + 1) & factor[:-1], False)
    whole = factor | (value == np.rint(value))
    if (bad := (kind == TEXT) | ~(paired | np.roll(paired, 1)) | ~whole).any():
        at = int(bad.argmax())
        cards.refuse_field(int(row[at]), int(index[at]), "a pair of a factor and a load set")
    found: dict[int, list[tuple[int, float]]] = {number: [] for number in ids.tolist()}
    for card, scale, number in zip(row[factor], value[factor], value[~factor], strict=True):
        if number:
            found[int(ids[card])].append((int(number), float(overall[card] * scale)))
    return found


def _add_ranges(
    pressures: Pressures,
    shells: Shells,
    sets: Ints,
    bounds: tuple[Ints, Ints],
    on_quad: Floats,
    on_triangle: Floats,
) -> None:
    """Pressures on the shells whose ids lie within the bounds, both included."""
    low, high = bounds
    is_triangle = shells.nodes[:, 3] < 0
    row = rows_of(shells.ids, low)
    single = (high <= low) & (row >= 0)
    pressures.strays += low[(high <= low) & (row < 0)].tolist()
    value = np.where(is_triangle[row[single]], on_triangle[single], on_quad[single])
    pressures.add(sets[single], _Entries(row[single], None, value))
    if (ranged := high > low).any():
        first = np.searchsorted(shells.ids, low[ranged])
        last = np.searchsorted(shells.ids, high[ranged], "right")
        for values, only in ((on_quad, ~is_triangle), (on_triangle, is_triangle)):
            pressures.add(sets[ranged], _Entries(first, last, values[ranged], only))


def _pload2(pressures: Pressures, cards: Cards, sets: Ints, grids: Grids, shells: Shells) -> None:
    value = cards.numbers(1)
    cards.refuse_any(np.isnan(value), "has no pressure. Give one in field 3.")
    row, low, high = cards.ranges(2)
    _add_ranges(pressures, shells, sets[row], (low, high), value[row], value[row])


def _pload4(pressures: Pressures, cards: Cards, sets: Ints, grids: Grids, shells: Shells) -> None:
    """Corner pressures, along the normal or along a vector. A load on an edge is no pressure."""
    low, first = cards.ids(1), cards.numbers(2, 0.0)
    three = cards.numbers(3, first) + cards.numbers(4, first) - 2 * first
    on_quad, on_triangle = first + (three + cards.numbers(5, first) - first) / 4, first + three / 3
    high, thru = low, np.flatnonzero(cards.parse(6).kind == TEXT)
    if len(thru):
        if (bad := cards.words(6, thru) != "THRU").any():
            cards.refuse_field(int(thru[bad.argmax()]), 6, "THRU or a grid")
        high = low.copy()
        high[thru] = cards.ids(7, 0)[thru]
        cards.refuse_any(high < low, BACKWARDS)
    plain: Bools | slice = slice(None)
    if cards.sizes.max() > 8:
        # OptiStruct's keywords, such as ELSET, give the element field another meaning.
        row, index, _, kind = cards.listed(8)
        pressures.unread.update(sets[row[(kind == TEXT) & (index != 12) & (index != 13)]].tolist())
        pressures.unread.update(sets[~np.isin(surface := cards.words(12), _LOADED_PARTS)].tolist())
        vector = np.nan_to_num(np.stack([cards.parse(k).value for k in (9, 10, 11)], axis=1))
        vector, on_surface = unit(vector), surface != "LINE"
        directed = np.flatnonzero(vector.any(axis=1) & on_surface)
        plain = ~vector.any(axis=1) & on_surface
        system = grids.systems.rows(cards, np.nan_to_num(cards.parse(8).value).astype(int))
        card, shell = _pressed_shells(cards, directed, shells, low, high)
        geometry = shell_geometry(grids.points, shells.nodes[shell])
        axes = grids.systems.directions(system[card], geometry.centre)
        share = dot(np.einsum("ni,nij->nj", vector[card], axes), geometry.normal)
        value = np.where(shells.nodes[shell, 3] < 0, on_triangle[card], on_quad[card])
        pressures.add(sets[card], _Entries(shell, None, share * value))
    bounds = low[plain], high[plain]
    _add_ranges(pressures, shells, sets[plain], bounds, on_quad[plain], on_triangle[plain])


def _pressed_shells(
    cards: Cards, rows: Ints, shells: Shells, low: Ints, high: Ints
) -> tuple[Ints, Ints]:
    """Card and shell of each pair in the ranges of these cards."""
    first = np.searchsorted(shells.ids, low[rows])
    counts = np.searchsorted(shells.ids, high[rows], "right") - first
    if counts.sum() > len(rows) + _MOST_DIRECTED:
        cards.refuse(
            int(rows[counts.argmax()]),
            f"and others with a direction cover over {_MOST_DIRECTED} elements. Split the deck's "
            "load cases over several runs.",
        )
    group, rank = repeat_counts(counts)
    return rows[group], first[group] + rank


def _pload(pressures: Pressures, cards: Cards, sets: Ints, grids: Grids, shells: Shells) -> None:
    """Pressure on three or four grids. Where they are no shell's corners, it is not known."""
    value = cards.numbers(1, 0.0)
    corners = [grids.rows(cards, cards.ids(2 + k, 0), optional=k == 3) for k in range(4)]
    faces = np.stack(corners, axis=1)
    keys = np.sort(np.concatenate([shells.nodes, faces]), axis=1)
    _, first, which = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    shell = first[which[len(shells) :]]
    found = shell < len(shells)
    normals = (
        shell_geometry(grids.points, n).normal for n in (faces[found], shells.nodes[shell[found]])
    )
    pressures.add(sets[found], _Entries(shell[found], None, value[found] * np.sign(dot(*normals))))
    pressures.unread.update(sets[~found].tolist())


_READERS = dict(zip(PRESSURE_CARDS, (_pload, _pload2, _pload4), strict=True))
