"""What holds or joins grids in ways that are not followed: contact, matrices, chosen equations."""

from collections.abc import Iterator, Sequence
from functools import reduce

import numpy as np

from readers.common.arrays import Bools, Ints
from readers.model import Model, Unknown
from readers.nastran.cards import Bulk, Cards
from readers.nastran.grids import Grids
from readers.nastran.id_lists import set_card_list
from readers.nastran.links import equation_terms, node_rows
from readers.nastran.numbers import TEXT
from readers.nastran.supports import united_sets
from readers.nastran.vetting.card_names import names
from readers.nastran.vetting.reach import elements_at, elements_of, touched

# Cards that bring regions into contact or glue them.
CONTACT_PAIRS = names("""
    BCBODY BCBODY1 BCONECT BCONP BCTABL1 BCTABLE BCTADD BCTSET BGADD BGSET BSCONP CONTACT TIE
""")
_SHELL_REGIONS = {"BSURF": "element", "BCPROP": "property"}
_SOLID_REGIONS = names("BCPROPS BSURFS")
_UNREAD_REGIONS = names("BCBOX BCGRID BCMATL BCSEG BCSURF BEDGE BLSEG BSSEG SURF")
CONTACT_REGIONS = _SOLID_REGIONS | _UNREAD_REGIONS | _SHELL_REGIONS.keys()


def in_contact(model: Model, bulk: Bulk) -> Ints | None:
    """The elements of all contact regions; None if some are not known."""
    held = {*bulk.tables, *bulk.undecoded}
    # OptiStruct's own cards may name any set of elements.
    unread = _UNREAD_REGIONS | {"CONTACT", "TIE"} | (_SHELL_REGIONS.keys() - bulk.tables.keys())
    if held & unread or not held & CONTACT_REGIONS:
        return None
    found = [np.empty(0, int)]
    for cards in bulk.present(_SHELL_REGIONS):
        if not (cards.is_legible and lists_ranges(cards)):
            return None
        subject = _SHELL_REGIONS[cards.name]
        properties = np.append(model.shells.property_id, model.beams.property_id)
        ids = np.unique(model.element_ids if subject == "element" else properties)
        found.append(elements_of(model, subject, ids[in_ranges(ids, *cards.ranges(1)[1:])]))
    return np.concatenate(found)


def lists_ranges(cards: Cards) -> bool:
    """Whether THRU is their only word."""
    row, index, _, kind = cards.listed(1)
    return bool((cards.words(index[kind == TEXT], row[kind == TEXT]) == "THRU").all())


def in_ranges(ids: Ints, low: Ints, high: Ints) -> Bools:
    return np.searchsorted(np.sort(low), ids, "right") > np.searchsorted(np.sort(high), ids)


def corners_of(model: Model, elements: Ints) -> Ints:
    tables = model.shells, model.beams
    rows = [own.nodes[np.isin(own.ids, elements)].ravel() for own in tables]
    return np.unique(np.concatenate(rows))


def matrix_nodes(cards: Cards, grids: Grids) -> Ints:
    """Each DMIG but a matrix's header names a column's grid, then a row's in every fourth field."""
    if not cards.is_legible:
        return np.empty(0, int)
    row, index, value, _ = cards.listed(1)
    is_grid = ((index == 1) | (index % 4 == 0)) & (cards.parse(1).value[row] > 0)
    return np.unique(node_rows(grids, value[is_grid]))


def idle_equations(
    model: Model, bulk: Bulk, grids: Grids, sets: Sequence[int]
) -> Iterator[Unknown]:
    """An MPC counts as holding its grids, which it does only in the subcases that select it."""
    for cards in bulk.present(["MPC"] if sets else []):
        terms, unions = equation_terms(cards, grids), united_sets(bulk["MPCADD"], cards.ids(0))
        numbers = cards.ids(0)[terms.card]
        tied = (terms.node[np.isin(numbers, unions.get(one, [one]))] for one in set(sets))
        idle = np.isin(terms.node, reduce(np.intersect1d, tied), invert=True) & (terms.node >= 0)
        if len(elements := elements_at(model, terms.node[idle])):
            place = cards.place(int(terms.card[idle.argmax()]))
            yield Unknown("MPC that a subcase does not select", place, elements)


def unread_supports(model: Model, bulk: Bulk) -> Iterator[Unknown]:
    """OptiStruct's SPC on a set of grids that is no plain list."""
    cards = bulk["SPC"]
    rows = np.flatnonzero(cards.words(8) == "GSET")
    named = np.stack([cards.ids(1, 0)[rows], cards.ids(4, 0)[rows]], axis=1) if len(rows) else rows
    unread = [n for n in np.unique(named).tolist() if n and not set_card_list(bulk, n, "GRID")]
    if unread:
        yield from touched(model, cards, rows[np.isin(named, unread).any(axis=1)], "SPC, GSET")
