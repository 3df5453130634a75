"""Find a model's elements by their property, their material or a list of ids."""

import re

import numpy as np

from readers.common.arrays import Bools, Ints, rows_of
from readers.model import Model
from readers.nastran.cards import Bulk

_LIST_ENTRY = re.compile(r"(EXCEPT[ ,]*)?(\d{1,15})(?: *THRU *(\d{1,15})(?: *BY *(\d{1,9}))?)?")


class ElementIndex:
    """The model's shells and beams together."""

    def __init__(self, model: Model) -> None:
        def column(name: str) -> Ints:
            return np.concatenate([getattr(model.shells, name), getattr(model.beams, name)])

        self.ids = np.sort(column("ids"))
        self._sorted = {}
        for name in ("property_id", "material_id"):
            order = np.argsort(column(name), kind="stable")
            self._sorted[name] = column(name)[order], column("ids")[order]

    def having(self, name: str, number: int) -> Ints:
        values, ids = self._sorted[name]
        return ids[slice(*np.searchsorted(values, [number, number + 1]))]


def listed_ids(ids: Ints, text: str) -> Ints:
    """Of the ascending ids, those in a list such as 1, 5 THRU 20 BY 5 or 1 THRU 9 EXCEPT 7, 8."""
    if text.strip().upper() == "ALL":
        return ids
    chosen: Bools = np.zeros(len(ids), bool)
    singles, last, excepted_until = [], 0, 0
    for excepts, first, until, step in _LIST_ENTRY.findall(text.upper()):
        excepted_until = last if excepts else excepted_until
        low, high = int(first), int(until or first)
        wanted = low > excepted_until
        if wanted and not until:
            singles.append(low)
            continue
        rows = slice(*np.searchsorted(ids, [low, high + 1]))
        chosen[rows][(ids[rows] - low) % (int(step or 1) or 1) == 0] = wanted
        last = high
    found = rows_of(ids, np.array(singles, int))
    chosen[found[found >= 0]] = True
    return ids[chosen]


def set_card_list(bulk: Bulk, number: int, kind: str) -> str:
    """The list on a SET3 or on OptiStruct's SET, if it is one of that kind: GRID or ELEM."""
    for cards in bulk.present(("SET", "SET3")):
        for row in np.flatnonzero(cards.parse(0).value == number):
            fields = np.arange(1, cards.sizes[row])
            held, *words = cards.words(fields, np.full(len(fields), row)).tolist()
            if held == kind and (cards.name == "SET3" or words[0] in ("LIST", "")):
                return " ".join(words)
    return ""
