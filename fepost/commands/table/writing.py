"""A table written back with its results, whole or not at all. The user's text stays text."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.commands.table.result_names import distinct_headers
from fepost.writers.csv_table import DIGITS, inert
from fepost.writers.staging import staged_file
from readers.cells.spreadsheet import TEXT, Sheet
from readers.common.errors import InputError

_ROWS_AT_ONCE = 5000
_ALL_DIGITS = 15
_SIGNED_NUMBER = re.compile(r"\s*[+-]\s*([\d.,]+([eE][+-]?\d+)?|inf)?\s*")
_NEEDS_QUOTES = re.compile(r'[,;"\r\n\t]')
# In cells joined by NUL: what may need quotation marks, or may start a formula.
_SUSPECT = re.compile(r'[,;"\r\n\t=@]|[+-](?![\d.]*\x00)')


def require_format(path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".txt", ".xlsx"):
        raise InputError(f"{path}: a table is written as CSV or xlsx. End the name in one of them.")


def is_workbook(path: Path) -> bool:
    return path.suffix.lower() == ".xlsx"


def write_results(path: Path, sheet: Sheet, results: Mapping[str, NDArray[Any]]) -> None:
    own, added = distinct_headers(sheet.headers, results)
    typed = list(sheet.columns)
    if is_workbook(path) or sheet.decimal_mark != ".":  # the output has decimal points
        for name, (index, _) in sheet.found.items():
            if sheet.known_columns[name] != TEXT:
                typed[index] = sheet.typed_numbers(name)
    if is_workbook(path):
        from fepost.writers.workbook import write_result_workbook

        write_result_workbook(path, own + added, [*typed, *results.values()])
    else:
        write_csv(path, own + added, typed, list(results.values()))


def write_csv(
    path: Path,
    headers: Sequence[str],
    typed: Sequence[NDArray[Any]],
    results: Sequence[NDArray[Any]] = (),
) -> None:
    """Typed numbers keep all their digits, and a negative one is not taken for a formula."""
    columns = [*((cells, _ALL_DIGITS) for cells in typed), *((cells, DIGITS) for cells in results)]
    with (
        staged_file(path) as staged,
        staged.open("w", encoding="utf-8", errors="replace", newline="") as file,
    ):
        file.write(",".join(map(_field, headers)) + "\n")
        for start in range(0, len(typed[0]), _ROWS_AT_ONCE):
            rows = slice(start, start + _ROWS_AT_ONCE)
            fields = [_fields(cells[rows], digits) for cells, digits in columns]
            file.write("\n".join(map(",".join, zip(*fields, strict=True))) + "\n")


def _fields(cells: NDArray[Any], digits: int) -> list[str]:
    if cells.dtype.kind == "f":
        known = ~np.isnan(cells)
        fields = np.full(len(cells), "", object)
        fields[known] = list(map(f"%.{digits}g".__mod__, cells[known].tolist()))
        return fields.tolist()
    texts = (cells.astype(str) if cells.dtype.kind in "mM" else cells).tolist()
    if cells.dtype.kind not in "TU" and set(map(type, texts)) != {str}:
        texts = [_text(cell) for cell in texts]
    distinct = set(texts)
    if not _SUSPECT.search("\0".join(distinct) + "\0"):
        return texts
    return list(map({text: _field(text) for text in distinct}.__getitem__, texts))


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return "" if np.isnan(cell) else f"{cell:.{_ALL_DIGITS}g}"
    return "" if cell is None else str(cell)


def _field(text: str) -> str:
    if not _SIGNED_NUMBER.fullmatch(text[:100]) or len(text) > 100:
        text = inert(text)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
