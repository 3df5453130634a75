"""What holds the shells besides each other: constraints, and elements that are not read."""

from collections import defaultdict
from collections.abc import Sequence
from functools import reduce

import numpy as np

from readers.common.arrays import Bools, Ints, rows_of
from readers.model import Restraints
from readers.nastran.cards import LARGEST_ID, Bulk, Cards
from readers.nastran.grids import Grids
from readers.nastran.id_lists import listed_ids, set_card_list
from readers.nastran.numbers import INTEGER, REAL

CONSTRAINT_CARDS = ("SPC", "SPC1", "SPCADD")

# Card -> the fields that name its grids.
UNREAD_ELEMENTS = {
    **dict.fromkeys(("CHEXA", "CPENTA", "CTETRA", "CPYRAM", "CPYRA"), range(2, 22)),
    **dict.fromkeys(("CSHEAR", "CPLSTS4", "CPLSTN4"), range(2, 6)),
    **dict.fromkeys(("CPLSTS3", "CPLSTN3"), range(2, 5)),
    "CQUAD": range(2, 11),
    "CBEND": range(2, 4),
    "CBEAM3": range(2, 5),
}
_LINKS = {
    **dict.fromkeys(("CBUSH", "CBUSH1D", "CGAP"), range(2, 4)),
    **dict.fromkeys(("CELAS1", "CELAS2"), range(2, 5, 2)),
    **dict.fromkeys(("RBAR", "RBAR1", "RROD", "RJOINT"), range(1, 3)),
    "RTRPLT": range(1, 4),
}
LINK_CARDS = (*_LINKS, "RBE1", "RBE2", "RBE3", "MPC")


def read_restraints(bulk: Bulk, grids: Grids, constraint_sets: Sequence[int]) -> Restraints:
    """What the grids' PS fields hold, and what every one of the constraint sets holds.

    Without case control to choose among the sets, all that no SPCADD gathers count.
    """
    unions = defaultdict(list)
    row, united, _ = bulk["SPCADD"].ranges(1)
    for number, one in zip(bulk["SPCADD"].ids(0)[row].tolist(), united.tolist(), strict=True):
        unions[number].append(one)
    sets, components, first, last = _constraints(bulk, grids)
    size = len(grids.ids) + 1

    def held_by(number: int) -> Bools:
        chosen = np.isin(sets, unions.get(number, [number]))
        steps = np.zeros((size, 6), np.int32)
        np.add.at(steps, first[chosen], components[chosen])
        np.subtract.at(steps, last[chosen], components[chosen])
        return np.cumsum(steps[:-1], axis=0, dtype=np.int32) > 0

    held = _components(grids.held)
    if chosen := set(constraint_sets) or {*np.unique(sets).tolist(), *unions} - {*united.tolist()}:
        held |= reduce(np.logical_and, map(held_by, chosen))
    node, component = np.divmod(np.flatnonzero(held), 6)
    return Restraints(node, grids.from_output_system(node, np.eye(3)[component % 3]), component > 2)


def _constraints(bulk: Bulk, grids: Grids) -> tuple[Ints, Ints, Ints, Ints]:
    """Set, components (n, 6) and the range of grid rows of each entry."""
    listed, pairs = bulk["SPC1"], bulk["SPC"]
    row, low, high = listed.ranges(2)
    parts = [(listed.ids(0)[row], listed.ids(1, 0)[row], low, high)]
    on_set = pairs.words(8) == "GSET"  # OptiStruct names a set in place of the grid
    for index in (1, 4):
        numbers, grid, digits = pairs.ids(0), pairs.ids(index, 0), pairs.ids(index + 1, 0)
        parts.append((numbers[~on_set], digits[~on_set], grid[~on_set], grid[~on_set]))
        for card in np.flatnonzero(on_set):
            own = listed_ids(grids.ids, set_card_list(bulk, grid[card], "GRID"))
            parts.append(
                (np.full_like(own, numbers[card]), np.full_like(own, digits[card]), own, own)
            )
    sets, digits, low, high = (np.concatenate(column) for column in zip(*parts, strict=True))
    first = np.searchsorted(grids.ids, low)
    last = np.maximum(np.searchsorted(grids.ids, high, "right"), first)
    return sets, _components(digits).astype(np.int32), first, last


def _components(digits: Ints) -> Bools:
    """(n, 6) from numbers such as 1235."""
    held = np.zeros((len(digits), 6), bool)
    rows = np.flatnonzero(digits)
    each = digits[rows, None] // 10 ** np.arange(6) % 10
    held[rows] = (each[:, :, None] == np.arange(1, 7)).any(axis=1)
    return held


def read_linked_nodes(bulk: Bulk, grids: Grids) -> Ints:
    linked = np.zeros(len(grids.ids) + 1, bool)  # the last entry takes what is no grid
    linked[rows_of(grids.ids, bulk.linked_grids)] = True
    for cards in bulk.present([*UNREAD_ELEMENTS, *LINK_CARDS]):
        if fields := (UNREAD_ELEMENTS | _LINKS).get(cards.name):
            named = [cards.parse(index).value for index in fields]
        else:
            named = [_listed_grids(cards)]
        for ids in named:
            linked[rows_of(grids.ids, ids[np.abs(ids) < LARGEST_ID].astype(int))] = True
    return np.flatnonzero(linked[:-1])


def _listed_grids(cards: Cards) -> np.ndarray:
    row, index, value, kind = cards.listed(1)
    is_grid = kind == INTEGER
    if cards.name == "RBE2":  # grid, components, grids, then perhaps real numbers
        is_grid &= index != 2
    elif cards.name == "RBE1":  # pairs of a grid and its components
        is_grid &= index % 2 == 1
    elif cards.name == "MPC":  # two triples of grid, component and factor on each line
        is_grid &= np.isin(index % 8, (1, 4))
    else:  # RBE3: grid, components, then weight, components and grids in turn, up to a keyword
        keywords = np.cumsum(np.isnan(value))
        is_grid &= keywords == keywords[np.searchsorted(row, row)]
        is_grid &= (index == 2) | ((index > 5) & (np.roll(kind, 1) != REAL))
    return value[is_grid]
