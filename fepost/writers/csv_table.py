"""CSV from whole columns. The csv module formats cell by cell, which would dominate a run.

Each column becomes a matrix of bytes padded with zeros; the padding is dropped in one pass.
"""

from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.common.text_codes import factorise

Columns = Mapping[str, NDArray[Any]]
Bytes = NDArray[np.uint8]

DIGITS = 6  # significant ones; whole numbers keep all of theirs
_DECIMALS = 8
_GROUP = 10_000  # digits are looked up four at a time
_ROWS_AT_ONCE = 1 << 15
_LARGEST = 1e15


def inert(text: str) -> str:
    """The text, marked so that a spreadsheet never runs it as a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def write_csv(path: Path, tables: Columns | Iterable[Columns]) -> None:
    """Write one table, or several with the same columns below each other. NaN is left blank."""
    with path.open("wb") as file:
        for table in [tables] if isinstance(tables, Mapping) else tables:
            if file.tell() == 0:
                file.write(b",".join(map(_quoted, table)) + b"\n")
            columns = list(table.values())
            for start in range(0, len(columns[0]), _ROWS_AT_ONCE):
                file.write(_lines([column[start : start + _ROWS_AT_ONCE] for column in columns]))


def _lines(columns: list[NDArray[Any]]) -> bytes:
    comma = np.full((len(columns[0]), 1), ord(","), np.uint8)
    parts = [part for column in columns for part in (*_cells(column), comma)]
    matrix = np.hstack(parts)
    matrix[:, -1] = ord("\n")
    return matrix.tobytes().translate(None, b"\0")


def _cells(column: NDArray[Any]) -> list[Bytes]:
    if column.dtype.kind in "iub":
        return [*_sign(column < 0), _whole(np.abs(column.astype(np.int64)))]
    if column.dtype.kind == "f":
        return _numbers(column.astype(float))
    codes, words = factorise(column)
    return [np.array([_quoted(word) for word in words], bytes)[codes, None].view(np.uint8)]


def _quoted(text: str) -> bytes:
    text = inert(text)
    if any(mark in text for mark in ',;"\r\n\t'):
        text = '"' + text.replace('"', '""') + '"'
    return text.encode(errors="replace")


def _numbers(values: NDArray[np.float64]) -> list[Bytes]:
    size = np.abs(values)
    ordinary = size < _LARGEST
    size = np.where(ordinary, size, 0.0)
    decimals = np.clip(DIGITS - 1 - np.floor(np.log10(size + 1e-30)), 0, _DECIMALS).astype(int)
    powers = 10 ** np.arange(_DECIMALS + 1, dtype=np.int64)
    scale = powers[decimals]
    rounded = np.rint(size * scale).astype(np.int64)
    whole, rest = np.divmod(rounded, scale)
    digits = _whole(whole)
    if not ordinary.all():
        digits[~ordinary] = 0
        digits[~ordinary & ~np.isnan(values), -3:] = np.frombuffer(b"inf", np.uint8)
    negative = (values < 0) & ((rounded > 0) | ~ordinary)
    return [*_sign(negative), digits, *_fraction(rest * powers[_DECIMALS - decimals])]


def _sign(negative: NDArray[np.bool_]) -> list[Bytes]:
    return [negative[:, None] * np.uint8(ord("-"))] if negative.any() else []


def _whole(values: NDArray[np.int64]) -> Bytes:
    full, no_leading, _ = _digit_groups()
    groups: list[NDArray[np.uint32]] = []
    higher = values
    while not groups or higher.any():
        higher, group = np.divmod(higher, _GROUP)
        groups.insert(0, np.where(higher > 0, full[group], no_leading[group]))
    digits = np.stack(groups, axis=1).view(np.uint8)
    digits[values == 0, -1] = ord("0")
    return digits


def _fraction(values: NDArray[np.int64]) -> list[Bytes]:
    if not values.any():
        return []
    full, _, no_trailing = _digit_groups()
    first, second = np.divmod(values, _GROUP)
    groups = [np.where(second > 0, full[first], no_trailing[first]), no_trailing[second]]
    return [(values > 0)[:, None] * np.uint8(ord(".")), np.stack(groups, axis=1).view(np.uint8)]


@cache
def _digit_groups() -> tuple[NDArray[np.uint32], ...]:
    """The four characters of 0 to 9999: all, without leading zeros, and without trailing ones."""
    digits = np.arange(_GROUP)[:, None] // np.array([1000, 100, 10, 1]) % 10
    after_first = np.cumsum(digits, axis=1) > 0
    before_last = np.cumsum(digits[:, ::-1], axis=1)[:, ::-1] > 0
    return tuple(
        np.ascontiguousarray((digits + ord("0")) * kept, np.uint8).view(np.uint32).ravel()
        for kept in (True, after_first, before_last)
    )
