"""Tables as .xlsx workbooks. Every text is stored as text, so none becomes a formula."""

import datetime
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from fepost.writers.staging import staged_file
from readers.common.errors import InputError

MOST_ROWS = 2**20 - 1  # below the header; the format's own limits
LONGEST_TEXT = 32_767
_ROWS_AT_ONCE = 5000
# Text that a number reproduces, so that ids such as 007 and 1.10 stay text.
_PLAIN_NUMBER = re.compile(r"0|-?([1-9]\d*|(0|[1-9]\d*)\.\d*[1-9])", re.ASCII)
_MOST_DIGITS = 15
_STATUS_COLOURS = {"pass": "#C6EFCE", "fail": "#FFC7CE", "not assessed": "#D9D9D9"}
_TIME_FORMATS = {
    datetime.datetime: "yyyy-mm-dd hh:mm:ss",
    datetime.date: "yyyy-mm-dd",
    datetime.time: "hh:mm:ss",
}


@contextmanager
def new_workbook(path: Path) -> Iterator[Workbook]:
    with staged_file(path) as staged:
        options = {"constant_memory": True, "tmpdir": staged.parent, "remove_timezone": True}
        try:
            with Workbook(staged, {**options, "use_zip64": True}) as book:
                yield book
        except FileCreateError as error:
            raise OSError(str(error)) from error


def add_table(
    book: Workbook, title: str, headers: Sequence[str], rows: Iterable[Sequence[Any]]
) -> Any:
    """A worksheet with a header that stays in view."""
    sheet = book.add_worksheet(title)
    bold = book.add_format({"bold": True, "bottom": 1})
    times = {kind: book.add_format({"num_format": text}) for kind, text in _TIME_FORMATS.items()}
    sheet.freeze_panes(1, 1)
    for column, header in enumerate(headers):
        sheet.set_column(column, column, min(max(len(header) + 4, 12), 40))
        sheet.write_string(0, column, header, bold)
    for row, cells in enumerate(rows, 1):
        for column, cell in enumerate(cells):
            if cell is None or cell == "" or cell != cell:  # the last is NaN
                continue
            if isinstance(cell, bool):
                sheet.write_boolean(row, column, cell)
            elif isinstance(cell, int | float | np.number) and math.isfinite(cell):
                sheet.write_number(row, column, cell)
            elif type(cell) in times:
                sheet.write_datetime(row, column, cell, times[type(cell)])
            elif len(text := str(cell)) > LONGEST_TEXT:
                raise InputError(
                    f"Row {row}, column {headers[column]!r}: a workbook's cell holds at most "
                    f"{LONGEST_TEXT} characters. Write a .csv file instead."
                )
            elif text.startswith("<r>") and text.endswith("</r>"):  # xlsxwriter takes it for XML
                sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:])
            else:
                sheet.write_string(row, column, text)
    return sheet


def write_result_workbook(
    path: Path, headers: Sequence[str], columns: Sequence[NDArray[Any]]
) -> None:
    count = len(columns[0])
    if count > MOST_ROWS:
        raise InputError(f"{path}: a workbook holds {MOST_ROWS:,} rows. Write a .csv file instead.")
    with new_workbook(path) as book:
        sheet = add_table(book, "Results", headers, _rows(columns))
        sheet.autofilter(0, 0, count, len(headers) - 1)
        at = headers.index("status")
        for status, colour in _STATUS_COLOURS.items():
            shade = book.add_format({"bg_color": colour})
            rule = {"type": "cell", "criteria": "==", "value": f'"{status}"', "format": shade}
            sheet.conditional_format(1, at, count, at, rule)


def _rows(columns: Sequence[NDArray[Any]]) -> Iterator[tuple[Any, ...]]:
    for start in range(0, len(columns[0]), _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        yield from zip(*(_values(cells[rows]) for cells in columns), strict=True)


def _values(cells: NDArray[Any]) -> list[Any]:
    if cells.dtype.kind == "T":  # from a CSV file, which does not tell numbers from text
        return [
            float(text) if len(text) <= _MOST_DIGITS and _PLAIN_NUMBER.fullmatch(text) else text
            for text in cells.tolist()
        ]
    return (cells.astype(str) if cells.dtype.kind in "mM" else cells).tolist()
