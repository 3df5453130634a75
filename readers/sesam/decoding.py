"""Decode one kind of result record, case after case, by a plan that is made once."""

from collections.abc import Callable, Iterable
from threading import Lock
from typing import NamedTuple

import numpy as np

from readers.common.arrays import Floats, Ints
from readers.sesam.records import LARGEST_NUMBER, Records

FIRST_VALUE = 5  # field of RVSTRESS, RVFORCES and RVNODDIS
_HEAD = np.array([0, 2, 3, 4])  # what precedes the values, without the result case
_ROWS_AT_A_TIME = 1 << 14


class Part(NamedTuple):
    """Records whose wanted values stand in the same fields."""

    rows: Ints
    fields: Ints
    targets: Ints  # rows of the model
    convert: Callable[[slice, Floats], Floats]  # some of them, (fields, n) -> (n, components)


class _Plan(NamedTuple):
    heads: Floats
    counts: Ints
    parts: list[Part]


class Decoder:
    """Result cases list their elements alike, so the plan for one mostly serves the next."""

    def __init__(self, plan: Callable[[Records], Iterable[Part]], shape: tuple[int, ...]) -> None:
        self._make_parts, self._shape = plan, shape
        self._plan: _Plan | None = None
        self._planning = Lock()

    @np.errstate(invalid="ignore", over="ignore")
    def __call__(self, records: Records) -> Floats:
        found = np.full(self._shape, np.nan, records.values.dtype)
        if not (len(records) and found.size):
            return found
        # Writing each row as one item is several times faster than writing its numbers.
        items = found.reshape(len(found), -1).view(f"V{found[:1].nbytes}")[:, 0]
        for part in self._parts(records):
            for first in range(0, len(part.rows), _ROWS_AT_A_TIME):
                some = slice(first, first + _ROWS_AT_A_TIME)
                values = records[part.rows[some]].stored(part.fields)
                if not np.abs(values).max() <= LARGEST_NUMBER:
                    values[np.abs(values) > LARGEST_NUMBER] = np.nan
                new = np.ascontiguousarray(part.convert(some, values), found.dtype)
                items[part.targets[some]] = new.view(items.dtype)[:, 0]
        return found

    def _parts(self, records: Records) -> list[Part]:
        records.require(records.count >= FIRST_VALUE, "is too short")
        heads = records.stored(_HEAD)
        with self._planning:
            plan = self._plan
            if not (
                plan
                and np.array_equal(plan.counts, records.count)
                and np.array_equal(plan.heads, heads)
            ):
                parts = [part for part in self._make_parts(records) if len(part.fields)]
                plan = self._plan = _Plan(heads, records.count, parts)
        return plan.parts
