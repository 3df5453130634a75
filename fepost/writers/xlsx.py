"""Tables as a workbook. XlsxWriter makes its frame; the rows are spliced in, column by column.

XlsxWriter's own cell-by-cell writing would take a minute for a large ship. Every text is an
inline string, which a spreadsheet never runs as a formula.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, time
from io import BytesIO
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
from xlsxwriter import Workbook
from xlsxwriter.utility import xl_rowcol_to_cell

from fepost.common.text_codes import factorise
from fepost.writers import colours
from fepost.writers.workbook import Worksheet, WorksheetColumn
from readers.common.arrays import Array

MOST_ROWS = 2**20 - 1  # below the header; the format's own limits
LONGEST_TEXT = 32_767
_LONGEST_LIST = 255  # characters in a drop-down list
_ROWS_WITH_LISTS = 5000
_CELLS_AT_ONCE = 1 << 19
_CELLS_IN_PLAIN_ZIP = 1 << 23  # a larger sheet may pass 2 GB
_NARROW_SHEET = 8  # columns; a wider one keeps its first in view
_WIDEST = 100  # characters
_TALLEST = 409  # points; the format's limit
_WRAPPED_ROWS = 1000  # a longer table keeps one line to a row
_HEADER = {"bold": True, "bottom": 1, "bg_color": "#EEF2F6"}
_TIMES = {datetime: "yyyy-mm-dd hh:mm:ss", date: "yyyy-mm-dd", time: "hh:mm:ss"}
# Text that a number reproduces, so that ids such as 007 and 1.10 stay text.
_PLAIN_NUMBER = re.compile(r"(?!.{16})(0|-?([1-9]\d*|(0|[1-9]\d*)\.\d*[1-9]))", re.ASCII)
# What XML cannot hold, and text that would be read as the format's escape for it.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_PATTERN_ROW = re.compile(r'<row r="1".*?</row>')


def write_xlsx(path: Path, tables: Sequence[Worksheet], most_rows: int = MOST_ROWS) -> None:
    """A worksheet per table; one with more than `most_rows` goes on in further sheets."""
    sheets = [sheet for table in tables for sheet in _split(table, most_rows)]
    frame = BytesIO()
    with Workbook(frame, {"in_memory": True}) as book:
        for sheet in sheets:
            _add_frame(book, sheet)
    parts = {f"xl/worksheets/sheet{number}.xml": sheet for number, sheet in enumerate(sheets, 1)}
    with ZipFile(frame) as source, ZipFile(path, "w", ZIP_DEFLATED, compresslevel=2) as target:
        for name in source.namelist():
            cells = len(parts[name]) * len(parts[name].columns) if name in parts else 0
            with target.open(name, "w", force_zip64=cells > _CELLS_IN_PLAIN_ZIP) as part:
                text = source.read(name).decode()
                for piece in _filled(text, parts[name]) if name in parts else [text]:
                    part.write(piece.encode())


def _split(table: Worksheet, most_rows: int) -> Iterator[Worksheet]:
    for number, start in enumerate(range(0, max(len(table), 1), most_rows), 1):
        title = table.title + f" ({number})" * (number > 1)
        yield replace(table.rows(slice(start, start + most_rows)), title=title)


def _add_frame(book: Workbook, table: Worksheet) -> None:
    """One row of blank cells shows the styles: of the header, of times, and of each column."""
    sheet, count = book.add_worksheet(table.title), len(table)
    times = ({"num_format": pattern} for pattern in _TIMES.values())
    for at, style in enumerate([_HEADER, *times, *(_style(one, count) for one in table.columns)]):
        sheet.write_blank(0, at, None, book.add_format(style))
    for at, column in enumerate(table.columns):
        texts = set(column.values) if column.textual else map(str, column.values[:_WRAPPED_ROWS])
        longest = len(_missing(column)) if column.numeric else max(map(len, texts), default=0)
        sheet.set_column(at, at, min(max(len(_header(column)) + 4, longest + 3, 9), _WIDEST))
        for criterion, value, status in _shadings(column) if count else ():
            shade = book.add_format({"bg_color": colours.STATUS[status].wash})
            rule = {"type": "cell", "criteria": criterion, "value": value, "format": shade}
            sheet.conditional_format(1, at, count, at, rule | {"stop_if_true": True})
        if 0 < len(",".join(column.choices)) <= _LONGEST_LIST:
            choices = {"validate": "list", "source": list(column.choices)}
            sheet.data_validation(1, at, _ROWS_WITH_LISTS, at, choices)
    sheet.freeze_panes(1, int(table.columns[0].numeric or len(table.columns) > _NARROW_SHEET))
    sheet.autofilter(0, 0, count, len(table.columns) - 1)
    sheet.set_landscape()
    sheet.repeat_rows(0)
    sheet.fit_to_pages(1, 0)


def _header(column: WorksheetColumn) -> str:
    return column.name + f" [{column.unit}]" * bool(column.unit)


def _shadings(column: WorksheetColumn) -> list[tuple[str, Any, str]]:
    """The first that holds counts."""
    if column.allowable:
        texts = [("==", '"not assessed"', "not assessed"), ("==", '"inf"', "fail")]
        return [*texts, (">", column.allowable, "fail")]
    return [("==", f'"{status}"', status) for status in column.badges]


def _style(column: WorksheetColumn, rows: int) -> dict[str, Any]:
    if column.textual:
        placed = {"valign": "top", "align": "left", "indent": 1}
        return placed | {"num_format": "@", "text_wrap": rows <= _WRAPPED_ROWS}
    pattern = "General" if column.decimals is None else f"{0:.{column.decimals}f}"
    return {"valign": "top", "num_format": pattern} | ({"align": "right"} if column.numeric else {})


def _filled(frame: str, table: Worksheet) -> Iterator[str]:
    head, tail = _PATTERN_ROW.split(frame)
    bold, *styles = re.findall(r' s="(\d+)"', frame[len(head) : -len(tail)])
    times, styles = dict(zip(_TIMES, styles, strict=False)), styles[len(_TIMES) :]
    corner = xl_rowcol_to_cell(len(table), len(styles) - 1)
    yield re.sub('<dimension ref="[^"]*"', f'<dimension ref="A1:{corner}"', head)
    yield f'<row r="1">{"".join(_text_cell(_header(one), bold) for one in table.columns)}</row>'
    step = max(_CELLS_AT_ONCE // len(styles), 1)
    for start in range(0, len(table), step):
        some = table.rows(slice(start, start + step))
        cells = np.empty((len(some), len(styles) + 2), object)
        heights = _heights(some) if len(table) <= _WRAPPED_ROWS else [""] * len(some)
        cells[:, 0] = [f'<row r="{row}"{tall}>' for row, tall in enumerate(heights, start + 2)]
        cells[:, -1] = "</row>"
        for at, (column, style) in enumerate(zip(some.columns, styles, strict=True), 1):
            cells[:, at] = _cells(column, style, times)
        yield "".join(cells.ravel().tolist())
    yield tail


def _heights(table: Worksheet) -> list[str]:
    """Attributes for the rows whose text wraps, since not every program grows them itself."""
    texts = (column.texts() for column in table.columns if column.textual)
    longest = np.max([[0] * len(table), *(list(map(len, column)) for column in texts)], axis=0)
    points = np.minimum(15 * (1 + longest // _WIDEST), _TALLEST)
    return [f' ht="{height}" customHeight="1"' * (height > 15) for height in points.tolist()]


def _cells(column: WorksheetColumn, style: str, times: dict[type, str]) -> Any:
    """Each distinct value is formatted once. Cells need no address, as none is left out."""
    if not (column.numeric or column.textual):
        return [_any_cell(value, style, times) for value in _mixed_values(column.values)]
    if column.textual:
        codes, texts = factorise(column.values)
        return np.array([_text_cell(str(text), style) for text in texts], object)[codes]
    values, places = np.unique(column.values, return_inverse=True)
    whole = values.dtype.kind != "f" or not (values[np.isfinite(values)] % 1).any()
    pattern = f'<c s="{style}"><v>%.{16 if whole else column.digits}g</v></c>'
    cells = np.array(list(map(pattern.__mod__, values.tolist())), object)
    for at in np.flatnonzero(~np.isfinite(values)):
        cells[at] = _text_cell(_missing(column) if np.isnan(values[at]) else str(values[at]), style)
    return cells[places]


def _mixed_values(cells: Array) -> list[Any]:
    if cells.dtype.kind == "T":  # from a CSV file, which does not tell numbers from text
        return [float(text) if _PLAIN_NUMBER.fullmatch(text) else text for text in cells.tolist()]
    return (cells.astype(str) if cells.dtype.kind in "mM" else cells).tolist()


def _any_cell(value: Any, style: str, times: dict[type, str]) -> str:
    if value is None or value != value:  # the last is NaN
        return "<c/>"
    if isinstance(value, bool):
        return f'<c s="{style}" t="b"><v>{value:d}</v></c>'
    if type(value) in times:
        from openpyxl.utils.datetime import to_excel  # slow to import

        local = value if type(value) is date else value.replace(tzinfo=None)
        style, value = times[type(value)], to_excel(local)
    if isinstance(value, int | float | np.number) and math.isfinite(value):
        return f'<c s="{style}"><v>{value:.16g}</v></c>'
    return _text_cell(str(value), style)


def _missing(column: WorksheetColumn) -> str:
    return "not assessed" if column.allowable else ""


def _text_cell(text: str, style: str) -> str:
    if not text:
        return "<c/>"
    if len(text) > LONGEST_TEXT:
        text = text[: LONGEST_TEXT - 1] + "…"
    text = _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(text))
    return f'<c s="{style}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
