"""A panel table from a file, a mapping of columns or a DataFrame."""

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from fepost.commands.table.columns import ALIASES, units_of
from fepost.commands.table.unread.surroundings import read_sheet_in_file
from fepost.common.arguments import AnyPath
from fepost.rules.interface import Column
from fepost.writers.staging import recover
from readers.cells.grid import Cells
from readers.cells.spreadsheet import Sheet, make_sheet
from readers.common.arrays import Array
from readers.common.errors import InputError


class PanelColumns(Protocol):
    """A DataFrame, or a mapping from column names to arrays or single values."""

    def items(self) -> Iterable[tuple[Any, Any]]: ...


def open_table(
    table: AnyPath | PanelColumns, columns: Iterable[Column], worksheet: str | None = None
) -> Sheet:
    known = units_of(columns)
    if isinstance(table, str | os.PathLike):
        recover(Path(table).parent)  # it may be an output, such as sizing_check.csv
        return read_sheet_in_file(Path(table), known, ALIASES, worksheet)
    if not hasattr(table, "items"):
        raise InputError(
            f"A {type(table).__name__} is no panel table. Give a path, a DataFrame, or a mapping "
            "from column names to arrays or single values."
        )
    named = [(str(name), _as_cells(name, values)) for name, values in table.items()]
    lengths = {len(cells): name for name, cells in named if cells.ndim}
    if len(lengths) > 1:
        sizes = ", ".join(f"{name!r} has {length}" for length, name in lengths.items())
        raise InputError(f"The columns differ in length: {sizes}. Give each one value per row.")
    count = next(iter(lengths), 1)
    if count == 0:
        raise InputError("The table has no rows. Add some.")
    cells = Cells(
        source="table",
        headers=[name for name, _ in named],
        # Copies, so that a later report shows what was checked.
        columns=[np.broadcast_to(cells.copy(), count) for _, cells in named],
        lines=np.arange(count),
    )
    return replace(make_sheet(cells, known, ALIASES), line_word="position")


def _as_cells(name: object, values: Any) -> Array:
    if hasattr(values, "isna"):  # a Series; pandas has several kinds of missing value
        plain = isinstance(values.dtype, np.dtype) and values.dtype.kind in "fiu"
        return values.to_numpy() if plain else values.astype(object).to_numpy(na_value=None)
    if np.ma.isMaskedArray(values):
        values = values.tolist()  # masked values become None
    cells = np.asarray(values, object if isinstance(values, list | tuple) else None)
    if cells.ndim > 1:
        raise InputError(f"Column {name!r} has the shape {cells.shape}. Flatten it.")
    if cells.dtype == object and set(map(type, cells.flat)) <= {int, float}:
        return np.array(cells.tolist())
    return cells.astype(str) if cells.dtype.kind == "S" else cells
