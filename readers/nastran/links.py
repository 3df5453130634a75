"""Rigid and interpolation elements, equations, springs and unread elements as pairs of nodes."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from readers.common.arrays import Bools, Floats, Ints, repeat_counts, rows_of
from readers.links import (
    ALL_FREEDOMS,
    FLEXIBLE,
    IMBALANCE,
    INTERPOLATED,
    RIGID,
    TRANSLATIONS,
    Links,
    all_links,
    equation_freedoms,
    freedom_bits,
    in_global_axes,
    links,
    lone_links,
)
from readers.nastran.cards import LARGEST_ID, Bulk, Cards
from readers.nastran.grids import Grids
from readers.nastran.numbers import INTEGER, REAL, TEXT
from readers.nastran.supports import components

# Card -> the fields that name its grids.
UNREAD_ELEMENTS = {
    **dict.fromkeys(("CHEXA", "CPENTA", "CTETRA", "CPYRAM", "CPYRA"), range(2, 22)),
    **dict.fromkeys(("CSHEAR", "CPLSTS4", "CPLSTN4", "CQUADX4", "CQUAD4K"), range(2, 6)),
    **dict.fromkeys(("CPLSTS3", "CPLSTN3", "CTRAX3", "CTRIA3K", "CBEAM3"), range(2, 5)),
    **dict.fromkeys(("CPLSTS6", "CPLSTN6", "CTRAX6", "CTRIAX", "CTRIAX6"), range(2, 8)),
    **dict.fromkeys(("CPLSTS8", "CPLSTN8", "CQUADX8"), range(2, 10)),
    **dict.fromkeys(("CQUAD", "CQUADX"), range(2, 11)),
    **dict.fromkeys(("CBEND", "CCABLE", "CPIPE"), range(2, 4)),
}
SPRINGS = {
    **dict.fromkeys(("CBUSH", "CBUSH1D", "CBUSH2D", "CGAP"), range(2, 4)),
    **dict.fromkeys(("CELAS1", "CELAS2"), range(2, 5, 2)),
}
RIGID_BARS = {
    **dict.fromkeys(("RBAR", "RBAR1", "RROD", "RJOINT"), range(1, 3)),
    **dict.fromkeys(("RTRPLT", "RTRPLT1"), range(1, 4)),
}
GRID_FIELDS = UNREAD_ELEMENTS | SPRINGS | RIGID_BARS
# Card -> the fields that list its dependent components. Where they are blank, all six are.
DEPENDENT_FIELDS = {"RBAR": (5, 6), "RBAR1": (3,), "RJOINT": (3,)}


class Terms(NamedTuple):
    """The terms of all MPC cards."""

    card: Ints
    node: Ints  # -1 for a scalar point
    component: Floats
    factor: Floats


def read_links(bulk: Bulk, grids: Grids) -> Links:
    found = all_links(
        *(_of_fields(cards, grids) for cards in bulk.present(GRID_FIELDS)),
        *(_LISTS[cards.name](cards, grids) for cards in bulk.present(_LISTS)),
    )
    return in_global_axes(found, grids.from_output_system)


def node_rows(grids: Grids, ids: Floats) -> Ints:
    """-1 for what is no grid: a blank, a word or a scalar point."""
    return rows_of(grids.ids, np.where(np.abs(ids) < LARGEST_ID, ids, -1).astype(np.int64))


def _of_fields(cards: Cards, grids: Grids) -> Links:
    """A spring with one grid leads to the ground, or to a scalar point."""
    weight = RIGID if cards.name in RIGID_BARS else FLEXIBLE
    fields = [index for index in GRID_FIELDS[cards.name] if index < cards.sizes.max()]
    first, *others = (node_rows(grids, cards.parse(index).value) for index in fields)
    parts, alone, tied = [], np.ones(len(cards), bool), np.zeros(len(cards), int)
    if cards.name in DEPENDENT_FIELDS:
        for index in DEPENDENT_FIELDS[cards.name]:
            tied |= _freedoms(cards.parse(index).value)
        tied[tied == 0] = ALL_FREEDOMS
    for nodes in others:
        first = np.where(first < 0, nodes, first)
        paired = (nodes >= 0) & (nodes != first)
        parts.append(links(first[paired], nodes[paired], weight, tied[paired]))
        alone &= ~paired
    return all_links(*parts, lone_links(first[alone]))


def _to_first(card: Ints, nodes: Ints, tied: Ints) -> Links:
    """Each card's nodes, joined rigidly to the first of them."""
    card, nodes, tied = card[nodes >= 0], nodes[nodes >= 0], tied[nodes >= 0]
    first = np.searchsorted(card, card)
    is_only = np.searchsorted(card, card, "right") == first + 1
    kept = (first != np.arange(len(card))) | is_only
    return links(nodes[first[kept]], nodes[kept], RIGID, (tied & tied[first] * ~is_only)[kept])


def _rigid_bodies(cards: Cards, grids: Grids) -> Links:
    """RBE2: a grid, components, grids, then perhaps real numbers."""
    row, index, value, kind = cards.listed(1)
    nodes = np.where((kind == INTEGER) & (index != 2), node_rows(grids, value), -1)
    thru = np.flatnonzero((kind == TEXT)[:-1])
    thru = thru[(cards.words(index[thru], row[thru]) == "THRU") & (nodes[thru - 1] >= 0)]
    which, rank = repeat_counts(np.maximum(nodes[thru + 1] - nodes[thru - 1] - 1, 0))
    at = thru[which]
    row, nodes = np.insert(row, at, row[at]), np.insert(nodes, at, nodes[at - 1] + 1 + rank)
    return _to_first(row, nodes, _freedoms(cards.parse(2).value)[row])


def _general_bodies(cards: Cards, grids: Grids) -> Links:
    """RBE1: pairs of a grid and its components, the independent ones first."""
    row, index, value, kind = cards.listed(1)
    is_grid = (kind == INTEGER) & (index % 2 == 1)
    tied = _freedoms(cards.parse(index[is_grid] + 1, row[is_grid]).value)
    return _to_first(row[is_grid], node_rows(grids, value[is_grid]), tied)


def _averages(cards: Cards, grids: Grids) -> Links:
    """RBE3: groups of a weight, components and grids, up to a keyword.

    UM only chooses which of these motions the solver eliminates; the loads go the same way.
    """
    row, index, value, kind = cards.listed(4)
    keywords = np.cumsum(kind == TEXT)
    is_weight = (kind == REAL) | (index == 4)
    group = np.maximum.accumulate(np.where(is_weight, np.arange(len(row)), 0))
    is_grid = (keywords == keywords[np.searchsorted(row, row)]) & (np.arange(len(row)) > group + 1)
    row, group = row[is_grid], group[is_grid]
    reference = node_rows(grids, cards.parse(2).value)[row]
    takes_forces = _translations(cards.parse(3).value[row]).any(axis=1)
    weights = (
        _translations(value[group + 1]) * (np.nan_to_num(value[group]) * takes_forces)[:, None]
    )
    # A grid may stand in several groups, each for other directions.
    both = np.column_stack([reference, node_rows(grids, value[is_grid])])
    pairs, which = np.unique(both, axis=0, return_inverse=True)
    sums = np.zeros((len(pairs), 3))
    np.add.at(sums, which.ravel(), weights)
    largest = sums[np.arange(len(sums)), np.abs(sums).argmax(axis=1)]
    return links(pairs[:, 0], pairs[:, 1], largest)


def _components(digits: Floats) -> Bools:
    return components(np.where(np.abs(digits) < LARGEST_ID, digits, 0).astype(np.int64))


def _translations(digits: Floats) -> Bools:
    return _components(digits)[:, :3]


def _freedoms(digits: Floats) -> Ints:
    return freedom_bits(_components(digits))


def _splines(cards: Cards, grids: Grids) -> Links:
    """RSPLINE: a grid with components follows the nearest ones without, to either side."""
    row, index, value, _ = cards.listed(2)
    is_grid = (index == 2) | (index % 2 == 1)
    row, index, nodes = row[is_grid], index[is_grid], node_rows(grids, value[is_grid])
    digits = cards.parse(index + 1, row).value
    follows = (index > 2) & (digits > 0)
    tied = (_freedoms(digits[follows]) & TRANSLATIONS) << INTERPOLATED
    rank, steps = np.arange(len(row)), np.diff(grids.points[nodes], axis=0)
    before = np.maximum.accumulate(np.where(follows, 0, rank))[follows]
    after = np.minimum.accumulate(np.where(follows, len(row) - 1, rank)[::-1])[::-1][follows]
    along = np.append(0.0, np.cumsum(np.linalg.norm(steps, axis=1)))
    share = np.nan_to_num((along[rank[follows]] - along[before]) / (along[after] - along[before]))
    return all_links(
        links(nodes[follows], nodes[before], 1 - share, tied),
        links(nodes[follows], nodes[after], share, tied),
    )


def equation_terms(cards: Cards, grids: Grids) -> Terms:
    """Each line of an MPC holds two triples of a grid, a component and a factor."""
    row, index, value, _ = cards.listed(1)
    is_point = np.isin(index % 8, (1, 4)) & (value > 0)
    row, index = row[is_point], index[is_point]
    component, factor = (np.nan_to_num(cards.parse(index + k, row).value) for k in (1, 2))
    return Terms(row, node_rows(grids, value[is_point]), component, factor)


def _equations(cards: Cards, grids: Grids) -> Links:
    """An equation that a rigid motion of the model would break passes force to the ground."""
    terms = equation_terms(cards, grids)
    card, node, component, factor = Terms._make(column[terms.node >= 0] for column in terms)
    axes = np.eye(3)[(component.clip(1, 6).astype(int) - 1) % 3]
    vectors = grids.from_output_system(node, axes) * factor[:, None]
    first = node[np.searchsorted(card, card)]
    force = vectors * (component <= 3)[:, None]
    moment = vectors - force + np.cross(grids.points[node] - grids.points[first], force)
    grounded = np.zeros(len(cards), bool)
    grounded[terms.card[terms.node < 0]] = True
    for parts in (force, moment):
        rest = [np.bincount(card, column, len(cards)) for column in parts.T]
        size = np.bincount(card, np.linalg.norm(parts, axis=1), len(cards))
        grounded |= np.linalg.norm(rest, axis=0) > IMBALANCE * size
    tied = equation_freedoms(card, node, component.astype(int) - 1, factor)
    return all_links(_to_first(card, node, tied), lone_links(np.unique(first[grounded[card]])))


_LISTS: dict[str, Callable[[Cards, Grids], Links]] = {
    "RBE1": _general_bodies,
    "RBE2": _rigid_bodies,
    "RBE3": _averages,
    "RSPLINE": _splines,
    "MPC": _equations,
}
