"""The cells of a CSV file or a workbook, from its header row down."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any

import numpy as np

from readers.cells.numbers import STRING, to_floats
from readers.common.arrays import Array, Ints
from readers.common.errors import InputError
from readers.common.text import as_ascii_superset, decode, read_bytes

MAX_BYTES = 2**30  # of a CSV file, or of a workbook once unpacked
MAX_CELLS = 200_000_000
MAX_WORKBOOK_CELLS = 30_000_000
MAX_COLUMNS = 1000
MAX_TITLE_ROWS = 100
_SURELY_A_HEADER = 6  # known columns in one row
_CHUNK_ROWS = 500  # short-lived rows keep the garbage collector idle
_DELIMITERS = (",", ";", "\t")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"

Score = Callable[[Sequence[str]], int]  # how many known columns a row names


class Uncalculated(str):
    """The text of a formula whose value the workbook does not hold."""


@dataclass(frozen=True, eq=False)
class Cells:
    source: str
    headers: list[str]
    columns: list[Array]  # STRING from a CSV file, objects from a workbook
    lines: Ints
    delimiter: str = ""


def read_cells(path: Path, score: Score, worksheet: str | None) -> Cells | None:
    """The table below the row that scores best; None if no row names a known column."""
    if path.is_file() and path.stat().st_size > MAX_BYTES:
        raise _too_large(path, f"{MAX_BYTES >> 30} GiB")
    data = read_bytes(path, MAX_BYTES)
    if data.startswith(_OLD_OFFICE):
        raise InputError(
            f"{path}: this is an old .xls workbook, or one with a password. Save it as .xlsx "
            "without a password, or as CSV."
        )
    if data.startswith(b"PK\x03\x04"):
        return _read_workbook(path, data, score, worksheet)
    return _read_csv(path, as_ascii_superset(data), score)


def _too_large(source: object, limit: str) -> InputError:
    return InputError(f"{source}: the table exceeds the limit of {limit}. Split it into parts.")


def _find_header(rows: Sequence[Sequence[str]], score: Score) -> tuple[int, int]:
    """The best score, and the header: a table above a wider one must not pass for its title."""
    scores = [score(row[:MAX_COLUMNS]) for row in rows] or [0]
    enough = min(max(scores), _SURELY_A_HEADER)
    return max(scores), next(i for i, known in enumerate(scores) if known >= enough)


def _read_csv(path: Path, data: bytes, score: Score) -> Cells | None:
    if not data.isascii():
        data = decode(data).encode()

    def reader(delimiter: str) -> Any:
        text = io.TextIOWrapper(io.BytesIO(data), "utf-8")
        return csv.reader(text, delimiter=delimiter, skipinitialspace=True)

    stated = re.match(rb'\s*"?sep=([^\w\r\n"])', data[:100], re.IGNORECASE)
    found = {}
    for delimiter in (stated[1].decode("latin-1"),) if stated else _DELIMITERS:
        top: list[list[str]] = []
        with suppress(csv.Error):  # the full reading names the line
            top.extend(islice(reader(delimiter), MAX_TITLE_ROWS + 1))
        found[delimiter] = _find_header(top, score)
    delimiter = max(found, key=lambda candidate: found[candidate][0])
    known, header_row = found[delimiter]
    if not known:
        return None
    rows = reader(delimiter)
    headers = next(islice(rows, header_row, None))
    if len(headers) > MAX_COLUMNS:
        raise _too_large(path, f"{MAX_COLUMNS} columns")
    blocks: list[Array] = [np.empty((0, len(headers)), STRING)]
    lines: list[Ints] = [np.empty(0, int)]
    try:
        for block, block_lines in _blocks(path, rows, len(headers), delimiter):
            blocks.append(block)
            lines.append(block_lines)
    except csv.Error as error:
        raise InputError(
            f"{path}, line {rows.line_num}: a cell is too long ({error}). Look above this line "
            "for a quotation mark that is never closed."
        ) from error
    columns = [np.concatenate([block[:, i] for block in blocks]) for i in range(len(headers))]
    return Cells(str(path), headers, columns, np.concatenate(lines), delimiter)


def _blocks(path: Path, reader: Any, width: int, delimiter: str) -> Iterator[tuple[Array, Ints]]:
    """Blocks of rows of one width, each with the lines on which its rows start."""
    first, cells = reader.line_num + 1, 0
    while rows := list(islice(reader, _CHUNK_ROWS)):
        lines = np.arange(first, first + len(rows))
        if reader.line_num != lines[-1]:
            breaks = np.array(["".join(row).count("\n") for row in rows])
            lines += np.cumsum(breaks) - breaks
            for i in np.flatnonzero(breaks):
                _refuse_swallowed_rows(f"{path}, line {lines[i]}", rows[i], delimiter, width)
        if set(map(len, rows)) != {width}:
            lines = lines[[bool(row) for row in rows]]
            rows = [
                _fit(path, line, row, width)
                for line, row in zip(lines, filter(None, rows), strict=True)
            ]
        cells += width * len(rows)
        if cells > MAX_CELLS:
            raise _too_large(path, f"{MAX_CELLS:,} cells")
        yield np.array(rows, STRING).reshape(-1, width), lines
        first = reader.line_num + 1


def _refuse_swallowed_rows(place: str, row: list[str], delimiter: str, width: int) -> None:
    """A stray quotation mark would hide the rows below it inside one cell."""
    inner_lines = [line for cell in row for line in cell.split("\n")[1:]]
    if any(line.count(delimiter) >= max(width - 1, 2) for line in inner_lines):
        raise InputError(
            f"{place}: a quotation mark opens a cell that takes in the rows below it. "
            "Close the quotation, or remove the mark."
        )


def _fit(path: Path, line: int, row: list[str], width: int) -> list[str]:
    """A row of another width than the header's. A remark may hold separators; "#1" is a name."""
    if row[0].startswith("#") and np.isfinite(to_floats(np.array(row, STRING))).sum() < 3:
        return [""] * width
    if "".join(row[width:]).strip():
        raise InputError(
            f"{path}, line {line}: {len(row)} cells under a header of {width}. Give every column "
            "a header, and put quotation marks round a cell that holds the separator, such as a "
            "number with a decimal comma."
        )
    return (row + [""] * width)[:width]


def _read_workbook(path: Path, data: bytes, score: Score, worksheet: str | None) -> Cells | None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > MAX_BYTES:
                raise _too_large(path, f"{MAX_BYTES >> 30} GiB unpacked")
            # Scripts that write formulas store 0 as their value, and ask for a recalculation.
            stale = re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml"))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl remarks on styles that it does not know
            return _read_worksheet(path, data, score, worksheet, bool(stale))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no error class of its own for a damaged file
        raise InputError(
            f"{path}: this is no readable .xlsx workbook ({error}). Open it in a spreadsheet "
            "program and save it as .xlsx or CSV."
        ) from error


def _read_worksheet(
    path: Path, data: bytes, score: Score, worksheet: str | None, stale: bool
) -> Cells | None:
    from openpyxl import load_workbook

    with closing(load_workbook(io.BytesIO(data), read_only=True)) as book:
        chosen = _choose_worksheet(path, book, score, worksheet)
        if chosen is None:
            return None
        title, header_row = chosen
        source = f"{path}, sheet {title!r}"
        rows = _rows(source, book[title])
    if any(_is_formula(cell) for row in rows for cell in row):
        with closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as book:
            rows = _with_values(rows, book[title], stale)
    columns = list(zip_longest(*rows[header_row:]))
    return Cells(
        source,
        _as_headers([column[0] for column in columns]),
        [np.array(column[1:], object) for column in columns],
        np.arange(header_row + 2, len(rows) + 1),
    )


def _choose_worksheet(
    path: Path, book: Any, score: Score, wanted: str | None
) -> tuple[str, int] | None:
    """The title of the one worksheet that holds such a table, and its header row."""
    found = {}
    for sheet in book.worksheets:
        if sheet.title.lower() == wanted.lower() if wanted else sheet.sheet_state == "visible":
            sheet.reset_dimensions()
            top = islice(sheet.iter_rows(values_only=True), MAX_TITLE_ROWS + 1)
            found[sheet.title] = _find_header([_as_headers(row) for row in top], score)
    if wanted and not found:
        raise InputError(f"{path}: no sheet {wanted!r}. Choose from {', '.join(book.sheetnames)}.")
    best = max((known for known, _ in found.values()), default=0)
    tables = [
        title for title, (known, _) in found.items() if known >= min(best, _SURELY_A_HEADER) > 0
    ]
    if len(tables) > 1:
        raise InputError(
            f"{path}: the sheets {', '.join(map(repr, tables))} each hold such a table. Name the "
            "sheet to read, or save it as a file of its own."
        )
    return (tables[0], found[tables[0]][1]) if tables else None


def _as_headers(row: Sequence[object]) -> list[str]:
    return ["" if cell is None else str(cell) for cell in row]


def _rows(source: str, sheet: Any) -> list[list[Any]]:
    rows, cells = [], 0
    for stored in sheet.iter_rows(values_only=True):
        row = list(stored)
        while row and row[-1] is None:
            row.pop()
        rows.append(row)
        cells = max(cells, len(row) * len(rows))
        if len(row) > MAX_COLUMNS or cells > MAX_WORKBOOK_CELLS or len(rows) > 2**20:
            raise _too_large(source, f"{MAX_COLUMNS} columns or {MAX_WORKBOOK_CELLS:,} cells")
    while rows and not rows[-1]:
        rows.pop()
    return rows


def _is_formula(cell: object) -> bool:
    return cell.startswith("=") if isinstance(cell, str) else "Formula" in type(cell).__name__


def _with_values(rows: list[list[Any]], sheet: Any, stale: bool) -> list[list[Any]]:
    """The rows with each formula replaced by the value that was saved with it."""
    sheet.reset_dimensions()
    for row, saved in zip(rows, sheet.iter_rows(), strict=False):
        for i, cell in enumerate(row):
            if _is_formula(cell):
                value = saved[i].value
                empty_text = saved[i].data_type == "str"
                missing = (value is None and not empty_text) or (stale and value == 0)
                row[i] = Uncalculated(getattr(cell, "text", cell)) if missing else value
    return rows
