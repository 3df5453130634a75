"""The constraints of the subcases."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from readers.common.arrays import Bools, Ints
from readers.model import Restraints
from readers.nastran.cards import Bulk, Cards
from readers.nastran.grids import Grids
from readers.nastran.id_lists import listed_ids, set_card_list
from readers.restraints import CaseRestraints, case_restraints

CONSTRAINT_CARDS = ("SPC", "SPC1", "SPCADD")


def read_restraints(bulk: Bulk, grids: Grids, set_of_case: Mapping[int, int]) -> CaseRestraints:
    """What the grids' PS fields hold, and what each subcase's constraint set holds.

    Without case control to choose among the sets, all that no SPCADD gathers count.
    """
    sets, fixed, first, last = _constraints(bulk, grids)
    unions = united_sets(bulk["SPCADD"], sets)
    size = len(grids.ids) + 1

    def held_by(number: int) -> Ints:
        chosen = np.isin(sets, unions.get(number, [number]))
        steps = np.zeros((size, 6), np.int32)
        np.add.at(steps, first[chosen], fixed[chosen])
        np.subtract.at(steps, last[chosen], fixed[chosen])
        return np.flatnonzero(permanent | (np.cumsum(steps[:-1], axis=0, dtype=np.int32) > 0))

    def table(freedoms: Ints) -> Restraints:
        node, component = np.divmod(freedoms, 6)
        direction = grids.from_output_system(node, np.eye(3)[component % 3])
        return Restraints(node, direction, component > 2)

    permanent = components(grids.held)
    gathered = {one for number, own in unions.items() for one in own if one != number}
    # The keys that stand in for subcases are negative, so that no load case has them.
    every = {-number: number for number in {*np.unique(sets).tolist(), *unions} - gathered}
    chosen = set_of_case or every or {0: 0}
    held = {number: held_by(number) for number in set(chosen.values())}
    return case_restraints({case: held[number] for case, number in chosen.items()}, table)


def united_sets(cards: Cards, defined: Ints) -> dict[int, list[int]]:
    """For each SPCADD or MPCADD, the sets that it gathers, also through others of its kind."""
    known = np.union1d(defined, cards.ids(0))
    direct = defaultdict[int, set[int]](set)
    row, low, high = cards.ranges(1)
    for number, *ends in zip(cards.ids(0)[row].tolist(), low, high + 1, strict=True):
        direct[number].update(known[slice(*np.searchsorted(known, ends))].tolist())
    unions = {}
    for number, own in direct.items():
        found, new = set(own), own
        while new := {one for part in new for one in direct.get(part, ())} - found:
            found |= new
        unions[number] = sorted(found)
    return unions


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
    return sets, components(digits).astype(np.int32), first, last


def components(digits: Ints) -> Bools:
    """(n, 6) from numbers such as 1235."""
    held = np.zeros((len(digits), 6), bool)
    rows = np.flatnonzero(digits)
    each = digits[rows, None] // 10 ** np.arange(6) % 10
    held[rows] = (each[:, :, None] == np.arange(1, 7)).any(axis=1)
    return held
