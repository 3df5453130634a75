"""The sheets of a workbook: columns with their headings. The report's page shows them too."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from fepost.common.verdict import FAIL, STATUSES
from readers.common.arrays import Array


@dataclass(frozen=True, eq=False)
class WorksheetColumn:
    name: str
    values: Array
    label: str = ""  # on a page
    unit: str = ""
    decimals: int | None = None  # shown; without, up to six digits
    digits: int = 7  # significant ones that a workbook keeps
    choices: tuple[str, ...] = ()  # offered in a drop-down list
    allowable: float | None = None  # of a utilisation without a status: NaN is then not assessed
    partial: bool = False  # the status of one check among several, which is no verdict on the row

    @property
    def numeric(self) -> bool:
        return self.values.dtype.kind in "fiu"

    @cached_property
    def textual(self) -> bool:
        """A user's column may be neither this nor numeric."""
        kind = self.values.dtype.kind
        return kind == "U" or (kind == "O" and set(map(type, self.values)) <= {str, np.str_})

    @property
    def badges(self) -> tuple[str, ...]:
        """The words of a status that are shown in their colours."""
        if "status" not in self.name.split("_"):
            return ()
        return (STATUSES[FAIL],) if self.partial else STATUSES

    def texts(self) -> list[str]:
        """The values as the page prints them."""
        if not self.numeric:
            return [str(value) for value in self.values.tolist()]
        return [number(value, self.decimals) for value in self.values.tolist()]


@dataclass(frozen=True, eq=False)
class Worksheet:
    title: str
    columns: tuple[WorksheetColumn, ...]
    note: str = ""

    def __len__(self) -> int:
        return len(self.columns[0].values)

    def __getitem__(self, name: str) -> Array:
        return {column.name: column.values for column in self.columns}[name]

    def rows(self, rows: Any) -> "Worksheet":
        columns = (replace(column, values=column.values[rows]) for column in self.columns)
        return replace(self, columns=tuple(columns))

    def first(self, count: int) -> "Worksheet":
        return self.rows(slice(count))

    def only(self, names: Iterable[str]) -> "Worksheet":
        """Those of the named columns that it has, in the order given."""
        known = {column.name: column for column in self.columns}
        return replace(self, columns=tuple(known[name] for name in names if name in known))

    def without(self, *names: str) -> "Worksheet":
        return self.only(column.name for column in self.columns if column.name not in names)


def number(value: float, decimals: int | None = None) -> str:
    if math.isnan(value):
        return ""
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if decimals is None:
        return f"{value:z.0f}" if 1e5 <= abs(value) < 1e15 else f"{value:z.6g}"
    return f"{value:z.{decimals}f}" if abs(value) < 1e15 else f"{value:.3e}"
