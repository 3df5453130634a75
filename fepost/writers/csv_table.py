"""CSV from whole columns. The csv module formats cell by cell, which would dominate a run.

Each column becomes a matrix of bytes padded with zeros; the padding is dropped in one pass.
"""

import math
import re
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import chain
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from fepost.common.text_codes import factorise
from readers.common.arrays import Array, Table

Bytes = NDArray[np.uint8]

_DIGITS = 6  # significant ones; whole numbers keep all of theirs
_DECIMALS = 8
_GROUP = 10_000  # digits are looked up four at a time
_ROWS_AT_ONCE = 1 << 15
_LARGEST = 1e15
_MOST_BYTES = 1 << 25  # of a matrix, which one long remark would make very wide
_SIGNED_NUMBER = re.compile(r"(?s)(?!.{101})\s*[+-]\s*([\d.,]+([eE][+-]?\d+)?|inf)?\s*")
# In cells joined by NUL: what may need quotation marks, or may start a formula.
_SUSPECT = re.compile(r'[,;"\r\n\t=@]|[+-](?![\d.]*\x00)')


def write_csv(path: Path, tables: Table | Iterable[Table]) -> None:
    """Write one table, or several with the same columns below each other. NaN is left blank."""
    parts = iter([tables] if isinstance(tables, dict) else tables)
    first = next(parts)
    write_columns(path, list(first), (list(table.values()) for table in chain([first], parts)))


def write_columns(
    path: Path, headers: Sequence[str], parts: Iterable[Sequence[Array]], typed: int = 0
) -> None:
    """The first `typed` columns are a user's own: all digits stay, and -5 is no formula."""
    with path.open("wb") as file:
        file.write(b",".join(_quoted(header, typed > 0) for header in headers) + b"\n")
        for columns in parts:
            for start in range(0, len(columns[0]), _ROWS_AT_ONCE):
                file.write(_lines([c[start : start + _ROWS_AT_ONCE] for c in columns], typed))


def _lines(columns: list[Array], typed: int) -> bytes:
    count, own = len(columns[0]), [_as_typed(column) for column in columns[:typed]]
    if count > 1 and count * sum(max(map(len, fields)) for fields in own) > _MOST_BYTES:
        halves = slice(count // 2), slice(count // 2, None)
        return b"".join(_lines([column[half] for column in columns], typed) for half in halves)
    cells = [*([_padded(fields)] for fields in own), *map(_cells, columns[typed:])]
    comma = np.full((count, 1), ord(","), np.uint8)
    matrix = np.hstack([part for of_column in cells for part in (*of_column, comma)])
    matrix[:, -1] = ord("\n")
    return matrix.tobytes().translate(None, b"\0")


def _as_typed(column: Array) -> list[bytes]:
    texts = (column.astype(str) if column.dtype.kind in "mM" else column).tolist()
    if column.dtype.kind not in "TU":
        texts = list(map(_text, texts))
    distinct = set(texts)
    if _SUSPECT.search("\0".join(distinct) + "\0"):
        return list(map({text: _quoted(text, True) for text in distinct}.__getitem__, texts))
    # Faster than cell by cell. No text holds a comma, or it would be suspect.
    return ",".join(texts).encode(errors="replace").split(b",")


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return "" if math.isnan(cell) else f"{cell:.15g}"
    return "" if cell is None else str(cell)


def _padded(fields: list[bytes]) -> Bytes:
    return np.array(fields, bytes)[:, None].view(np.uint8)


def _cells(column: Array) -> list[Bytes]:
    if column.dtype.kind in "iub":
        return [*_sign(column < 0), _whole(np.abs(column.astype(np.int64)))]
    if column.dtype.kind == "f":
        return _numbers(column.astype(float))
    codes, words = factorise(column)
    return [_padded([_quoted(word) for word in words])[codes]]


def _quoted(text: str, typed: bool = False) -> bytes:
    """With an apostrophe before what a spreadsheet would run as a formula."""
    is_number = typed and _SIGNED_NUMBER.fullmatch(text)
    if text.lstrip().startswith(("=", "+", "-", "@")) and not is_number:
        text = f"'{text}"
    if any(mark in text for mark in ',;"\r\n\t'):
        text = '"' + text.replace('"', '""') + '"'
    return text.encode(errors="replace")


def _numbers(values: NDArray[np.float64]) -> list[Bytes]:
    size = np.abs(values)
    ordinary = size < _LARGEST
    size = np.where(ordinary, size, 0.0)
    decimals = np.clip(_DIGITS - 1 - np.floor(np.log10(size + 1e-30)), 0, _DECIMALS).astype(int)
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
