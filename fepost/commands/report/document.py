"""The report of a hull section or a panel table: tables, pictures and sheets, in chapters."""

import base64
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from fepost import __version__
from fepost.commands.record import PAGE, WORKBOOK
from fepost.commands.report.frame import DISCLAIMER, TITLE_FIELDS, Front, write_page
from fepost.commands.report.tables import records
from fepost.common.verdict import NOT_CHECKED
from fepost.writers.json_file import Json
from fepost.writers.sheet.text import CalculationSheet
from fepost.writers.workbook import Worksheet
from fepost.writers.xlsx import write_xlsx

Heading = tuple[str, str, int | None]  # label, unit and decimals


@dataclass(frozen=True)
class Part:
    """A table under its title."""

    table: Worksheet
    most: int = 400  # rows on the page
    style: str = ""
    otherwise: str = "None."

    @property
    def headed(self) -> bool:
        return self.style != "pairs" and len(self.table.columns) > 1


class Picture(NamedTuple):
    title: str
    png: bytes

    @property
    def address(self) -> str:
        return f"data:image/png;base64,{base64.b64encode(self.png).decode()}"


class Chapter(NamedTuple):
    title: str
    parts: Sequence[Part]
    pictures: Sequence[Picture] = ()


@dataclass(frozen=True)
class Document:
    front: Front
    checks: Worksheet
    not_judged: Sequence[str]
    overview: Chapter  # the rest of page 1
    basis: Worksheet
    chapters: Sequence[Chapter]
    sheets: Sequence[tuple[CalculationSheet, str]]  # each with why it is shown
    on_sheets: str
    worksheets: Sequence[Worksheet]
    mark: str = ""  # by which a later run knows its own stale report


def write_document(folder: Path, document: Document) -> None:
    write_page(folder / PAGE, "document.html", document.front, document=document)
    write_xlsx(folder / WORKBOOK, [_summary(document), *document.worksheets])


def _summary(document: Document) -> Worksheet:
    front, checks, basis = document.front, document.checks, document.basis
    block = front.title_block
    rows = [
        (front.kind, "", front.title),
        *((name.capitalize(), "", block[name]) for name in TITLE_FIELDS if block.get(name)),
        ("Verdict", front.verdict, front.causes),
        *zip(checks["check"], checks["status"], checks["finding"], strict=True),
        *(("Not judged", NOT_CHECKED, text) for text in document.not_judged),
        ("Run", "", front.origin),
        *((item, "", value) for item, value in zip(basis["item"], basis["value"], strict=True)),
        ("Blank cells", "", "A check that does not apply or was not made; see status and reason."),
        ("inf", "", "An infinite utilisation, which is a failure. It stands as text."),
        ("Approval", "", DISCLAIMER),
    ]
    return records("Summary", ("item", "status", "finding"), rows)


def check_table(rows: Iterable[tuple[str, str, str]]) -> Worksheet:
    return records("Checks", ("check", "status", "finding"), rows)


def basis_table(items: dict[str, str]) -> Worksheet:
    every = items | {"Reported": f"by fepost {__version__}"}
    return records("Basis", ("item", "value"), ((key, text) for key, text in every.items() if text))


def checked_by(record: Json) -> str:
    time = f" {record['created'][:16].replace('T', ' ')} UTC" if "created" in record else ""
    return f"Checked{time} by fepost {record['version']}"


def with_headings(sheet: Worksheet, headings: dict[str, Heading]) -> Worksheet:
    columns = [
        replace(column, label=own[0], unit=own[1], decimals=own[2])
        if (own := headings.get(column.name))
        else column
        for column in sheet.columns
    ]
    return replace(sheet, columns=tuple(columns))


def view(sheet: Worksheet, title: str, names: Iterable[str], note: str = "") -> Worksheet:
    """Those of the columns that the sheet has."""
    return replace(sheet.only(names), title=title, note=note)
