"""Array types, and helpers for tables that hold one array per column."""

from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Complexes = NDArray[np.complexfloating[Any, Any]]  # points and directions in a plane
Words = NDArray[np.str_]  # from a small fixed vocabulary
Notes = NDArray[np.object_]  # free text; "" where there is nothing to say

Table = dict[str, Array]  # columns by name, as users see them
Record = TypeVar("Record")  # a dataclass with an array per column


def no_notes(count: int) -> Notes:
    return np.full(count, "", dtype=object)


def with_reasons(reasons: Notes, *cases: tuple[Ints | Bools | slice, str | Notes]) -> Notes:
    """A copy with a text for each case's rows. The first reason stands."""
    reasons = reasons.copy()
    for rows, text in cases:
        reasons[rows] = np.where(reasons[rows] == "", text, reasons[rows])
    return reasons


def joined_notes(found: Mapping[str, Bools]) -> Notes:
    """For each row, all the texts that hold there."""
    notes = no_notes(len(next(iter(found.values()))))
    for text, rows in found.items():
        notes[rows] = np.where(notes[rows] == "", text, notes[rows] + f"; {text}")
    return notes


def updated(table: Record, rows: Any, **columns: Any) -> Record:
    """A copy of the table with other values in some rows of the named columns."""
    copies = {name: getattr(table, name).copy() for name in columns}
    for name, values in columns.items():
        copies[name][rows] = values
    return replace(cast(Any, table), **copies)


def with_rows(table: Record, rows: Ints, new: Record) -> Record:
    """A copy of the table with the rows of a like table in place of some of its own."""

    def column(old: Array, values: Array) -> Array:
        copy = old.astype(np.result_type(old, values))  # texts may be of another width
        copy[rows] = values
        return copy

    return by_column(column, table, new)


def by_column(function: Callable[..., Any], *tables: Record) -> Record:
    """The function of each column of like tables, which may hold further tables and mappings."""
    every: Any = tables
    first = every[0]
    if isinstance(first, np.ndarray):
        return function(*tables)
    if isinstance(first, Mapping):
        return cast(Any, {key: by_column(function, *(t[key] for t in every)) for key in first})
    columns = {f.name: [getattr(table, f.name) for table in tables] for f in fields(first)}
    return replace(first, **{name: by_column(function, *each) for name, each in columns.items()})


def take(table: Record, rows: Ints | Bools | slice) -> Record:
    """Some rows of a table."""
    return by_column(lambda column: column[rows], table)


def stacked(*tables: Record) -> Record:
    """The rows of like tables, one table after the other."""
    return by_column(lambda *columns: np.concatenate(columns), *tables)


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
