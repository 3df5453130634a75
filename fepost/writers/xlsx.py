"""Tables as a workbook. XlsxWriter makes its frame; the rows are spliced in, column by column.

XlsxWriter's own cell-by-cell writing would take a minute for a large ship. Every text is an
inline string, which a spreadsheet never runs as a formula.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
from xlsxwriter import Workbook
from xlsxwriter.utility import xl_rowcol_to_cell

from fepost.commands.report.tables import Column, Table
from fepost.common.text_codes import factorise
from fepost.writers import colours
from fepost.writers.workbook import LONGEST_TEXT, MOST_ROWS

_CELLS_AT_ONCE = 1 << 19
_WIDEST = 100  # characters
_TALLEST = 409  # points; the format's limit
_WRAPPED_ROWS = 1000  # a longer table keeps one line to a row
_SHADES = {"pass": colours.PASSING[0], "fail": colours.FAILING[0], "not assessed": "#D0D0D0"}
# What XML cannot hold, and text that would be read as the format's escape for it.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_PATTERN_ROW = re.compile(r'<row r="2".*?</row>')


def write_xlsx(path: Path, tables: Sequence[Table], most_rows: int = MOST_ROWS) -> None:
    """A worksheet per table; one with more than `most_rows` goes on in further sheets."""
    sheets = [sheet for table in tables for sheet in _split(table, most_rows)]
    frame = BytesIO()
    with Workbook(frame, {"in_memory": True}) as book:
        for sheet in sheets:
            _add_frame(book, sheet)
    parts = {f"xl/worksheets/sheet{number}.xml": sheet for number, sheet in enumerate(sheets, 1)}
    with ZipFile(frame) as source, ZipFile(path, "w", ZIP_DEFLATED, compresslevel=2) as target:
        for name in source.namelist():
            with target.open(name, "w") as part:
                text = source.read(name).decode()
                for piece in _filled(text, parts[name]) if name in parts else [text]:
                    part.write(piece.encode())


def _split(table: Table, most_rows: int) -> Iterator[Table]:
    for number, start in enumerate(range(0, max(len(table), 1), most_rows), 1):
        title = table.title + f" ({number})" * (number > 1)
        yield replace(table.rows(slice(start, start + most_rows)), title=title)


def _add_frame(book: Workbook, table: Table) -> None:
    """The header, and one row of blank cells that shows each column's style."""
    sheet, count = book.add_worksheet(table.title), len(table)
    bold = book.add_format({"bold": True, "bottom": 1, "bg_color": "#EEF2F6"})
    for at, column in enumerate(table.columns):
        header = column.name + f" [{column.unit}]" * bool(column.unit)
        sheet.write_string(0, at, header, bold)
        sheet.write_blank(1, at, None, book.add_format(_style(column, count)))
        texts = [_missing(column)] if column.numeric else map(str, set(column.values))
        longest = max(map(len, texts), default=0)
        sheet.set_column(at, at, min(max(len(header) + 4, longest + 3, 9), _WIDEST))
        for criterion, value, status in _shadings(column) if count else ():
            shade = book.add_format({"bg_color": _SHADES[status]})
            rule = {"type": "cell", "criteria": criterion, "value": value, "format": shade}
            sheet.conditional_format(1, at, count, at, rule | {"stop_if_true": True})
    sheet.freeze_panes(1, int(table.columns[0].numeric))
    sheet.autofilter(0, 0, count, len(table.columns) - 1)
    sheet.set_landscape()
    sheet.repeat_rows(0)
    sheet.fit_to_pages(1, 0)


def _shadings(column: Column) -> list[tuple[str, Any, str]]:
    """The first that holds counts."""
    if column.allowable:
        texts = [("==", '"not assessed"', "not assessed"), ("==", '"inf"', "fail")]
        return [*texts, (">", column.allowable, "fail")]
    return [("==", f'"{status}"', status) for status in _SHADES if column.holds_status]


def _style(column: Column, rows: int) -> dict[str, Any]:
    if not column.numeric:
        placed = {"valign": "top", "align": "left", "indent": 1}
        return placed | {"num_format": "@", "text_wrap": rows <= _WRAPPED_ROWS}
    pattern = "General" if column.decimals is None else f"{0:.{column.decimals}f}"
    return {"valign": "top", "align": "right", "num_format": pattern}


def _filled(frame: str, table: Table) -> Iterator[str]:
    head, tail = _PATTERN_ROW.split(frame)
    styles = re.findall(r' s="(\d+)"', frame[len(head) : -len(tail)])
    corner = xl_rowcol_to_cell(len(table), len(styles) - 1)
    yield re.sub('<dimension ref="[^"]*"', f'<dimension ref="A1:{corner}"', head)
    step = max(_CELLS_AT_ONCE // len(styles), 1)
    for start in range(0, len(table), step):
        some = table.rows(slice(start, start + step))
        cells = np.empty((len(some), len(styles) + 2), object)
        heights = _heights(some) if len(table) <= _WRAPPED_ROWS else [""] * len(some)
        cells[:, 0] = [f'<row r="{row}"{tall}>' for row, tall in enumerate(heights, start + 2)]
        cells[:, -1] = "</row>"
        for at, (column, style) in enumerate(zip(some.columns, styles, strict=True), 1):
            cells[:, at] = _cells(column, style)
        yield "".join(cells.ravel().tolist())
    yield tail


def _heights(table: Table) -> list[str]:
    """Attributes for the rows whose text wraps, since not every program grows them itself."""
    texts = (column.texts() for column in table.columns if not column.numeric)
    longest = np.max([[0] * len(table), *(list(map(len, column)) for column in texts)], axis=0)
    points = np.minimum(15 * (1 + longest // _WIDEST), _TALLEST)
    return [f' ht="{height}" customHeight="1"' * (height > 15) for height in points.tolist()]


def _cells(column: Column, style: str) -> Any:
    """Each distinct value is formatted once. Cells need no address, as none is left out."""
    if not column.numeric:
        codes, texts = factorise(column.values)
        return np.array([_text_cell(str(text), style) for text in texts], object)[codes]
    values, places = np.unique(column.values, return_inverse=True)
    whole = values.dtype.kind != "f" or not (values[np.isfinite(values)] % 1).any()
    pattern = f'<c s="{style}"><v>%.{15 if whole else 7}g</v></c>'
    cells = np.array(list(map(pattern.__mod__, values.tolist())), object)
    for at in np.flatnonzero(~np.isfinite(values)):
        cells[at] = _text_cell(_missing(column) if np.isnan(values[at]) else str(values[at]), style)
    return cells[places]


def _missing(column: Column) -> str:
    return "not assessed" if column.allowable else ""


def _text_cell(text: str, style: str) -> str:
    if not text:
        return "<c/>"
    if len(text) > LONGEST_TEXT:
        text = text[: LONGEST_TEXT - 1] + "…"
    text = _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(text))
    return f'<c s="{style}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
