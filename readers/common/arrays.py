"""Array types, and helpers for tables that hold one array per column."""

from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Words = NDArray[np.str_]  # from a small fixed vocabulary
Notes = NDArray[np.object_]  # free text; "" where there is nothing to say

Table = TypeVar("Table")


def no_notes(count: int) -> Notes:
    return np.full(count, "", dtype=object)


def take(table: Table, rows: Ints | Bools | slice) -> Table:
    """Some rows of a dataclass whose fields are all arrays of one length."""
    columns: Any = table
    return replace(columns, **{f.name: getattr(table, f.name)[rows] for f in fields(columns)})


def rows_of(ids: Ints, wanted: Ints) -> Ints:
    """Row of each wanted id in the ascending `ids`; -1 where it is absent."""
    if len(ids) == 0:
        return np.full(np.shape(wanted), -1)
    first, span = int(ids[0]), int(ids[-1]) - int(ids[0]) + 1
    if span <= 4 * np.size(wanted):  # a look-up table beats a search where ids are dense
        table = np.full(span + 2, -1)
        table[ids - first + 1] = np.arange(len(ids))
        return table.take(wanted - (first - 1), mode="clip")
    rows = np.minimum(np.searchsorted(ids, wanted), len(ids) - 1)
    return np.where(ids[rows] == wanted, rows, -1)


def repeat_counts(counts: Ints) -> tuple[Ints, Ints]:
    """Each row as often as its count, and the number of each copy from 0."""
    row = np.repeat(np.arange(len(counts)), counts)
    return row, np.arange(len(row)) - (np.cumsum(counts) - counts)[row]
