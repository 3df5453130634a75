"""A table written back with its results, whole or not at all. The user's text stays text."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np

from fepost.commands.record import REPORT_FILES, digest_of, has_report, mark_of
from fepost.commands.table.result_names import distinct_headers
from fepost.commands.table.run import record_path
from fepost.writers.csv_table import write_columns
from fepost.writers.json_file import Json, write_json_file
from fepost.writers.staging import staged_directory
from fepost.writers.workbook import Worksheet, WorksheetColumn
from readers.cells.spreadsheet import TEXT, Sheet
from readers.common.arrays import Array, Table
from readers.common.errors import InputError

SUFFIXES = (".csv", ".txt", ".xlsx")
_ALL_DIGITS = 16


def require_format(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"{path}: a table is written as CSV or xlsx. End the name in one of them.")


def is_workbook(path: Path) -> bool:
    return path.suffix.lower() == ".xlsx"


def write_results(
    path: Path, sheet: Sheet, results: Table, record: Json, read: Sequence[Path]
) -> str:
    """With the run's record beside them. Returns their SHA-256."""
    if path.is_dir():
        raise InputError(f"{path}: this is a folder. Give the name of a file to write.")
    own, added = distinct_headers(sheet.headers, results)
    typed = list(sheet.columns)
    if is_workbook(path) or sheet.decimal_mark != ".":  # the output has decimal points
        for name, (index, _) in sheet.found.items():
            if sheet.known_columns[name] != TEXT:
                typed[index] = sheet.typed_numbers(name)
    columns = [*typed, *results.values()]
    with staged_directory(path.parent, _outdated(path, read)) as stage:
        staged = stage / path.name
        if is_workbook(path):
            _write_workbook(staged, path, own + added, columns)
        else:
            write_columns(staged, own + added, [columns], len(typed))
        digest = digest_of(staged)
        write_json_file(record_path(staged), record | {"results_sha256": digest})
    return digest


def _outdated(path: Path, read: Sequence[Path]) -> list[str]:
    """The report of the results that are replaced could show a pass that is no more."""
    names = REPORT_FILES if has_report(path.parent, mark_of(path)) else ()
    inputs = {file.resolve() for file in read}
    return [name for name in names if (path.parent / name).resolve() not in inputs]


def _write_workbook(staged: Path, path: Path, headers: list[str], columns: list[Array]) -> None:
    """What the format cannot hold is refused, since a user's table must come back whole."""
    from fepost.writers.xlsx import LONGEST_TEXT, MOST_ROWS, write_xlsx  # slow to import

    cure = "Write a .csv file instead."
    if len(columns[0]) > MOST_ROWS:
        raise InputError(f"{path}: a workbook holds {MOST_ROWS:,} rows. {cure}")
    for header, cells in zip(headers, columns, strict=True):
        lengths = [len(str(cell)) for cell in cells.tolist()] if cells.dtype.kind in "OTU" else [0]
        if max(lengths) > LONGEST_TEXT:
            raise InputError(
                f"Row {np.argmax(lengths) + 1}, column {header!r}: a workbook's cell holds at most "
                f"{LONGEST_TEXT} characters. {cure}"
            )
    listed = map(partial(WorksheetColumn, digits=_ALL_DIGITS), headers, columns)
    write_xlsx(staged, [Worksheet("Results", tuple(listed))])
