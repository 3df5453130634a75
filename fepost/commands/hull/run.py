"""The output folder of a hull section, read back for its report."""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, fields
from pathlib import Path

import numpy as np

from fepost.commands import record as records
from fepost.commands.hull.loads import HullLoads
from fepost.common.verdict import FAIL, NOT_ASSESSED, STATUSES, Verdict
from fepost.writers.json_file import Json, write_json_file
from fepost.writers.sheet.model import Line, Section
from fepost.writers.sheet.text import CalculationSheet
from readers.common.arrays import Table
from readers.common.errors import InputError
from readers.common.text import read_bytes

SUMMARY, RECORD = "summary.json", "hull_run.json"
CURE = "Run `fepost hull` again."
_TABLES = ("segments", "longitudinals", "collapse_elements", "moment_curvature")
_PICTURES = ("shear_flow", "collapse_order", "moment_curvature")
_TEXTS = (
    *("name", "profile", "ends", "kind", "curve", "hogging_mode", "sagging_mode", "sense"),
    *("framing", "case", "status", "reason"),
)
_FORMULA_GUARD = re.compile(r"^'(?=\s*[-+=@])")


@dataclass(frozen=True, eq=False)
class HullRun:
    folder: Path | None  # None once it is gone
    summary: Json
    record: Json  # empty for the output of the first release
    loads: HullLoads
    tables: dict[str, Table]  # by the file's name without its suffix, as are the pictures
    pictures: dict[str, bytes]
    sheets: list[CalculationSheet]

    @property
    def members(self) -> dict[str, Table]:
        """The tables of the buckling checks that were made."""
        return {name: table for name, table in self.tables.items() if "status" in table}

    @property
    def in_doubt(self) -> bool:
        """Whether something keeps the whole section from passing, beside loads and members."""
        of_members = sum(
            len(set(table["reason"][table["status"] == STATUSES[NOT_ASSESSED]]))
            for table in self.members.values()
        )
        return len(self.summary["not_assessed"]) > len(self.loads.absent) + of_members


def write_record(
    folder: Path, sheets: Sequence[CalculationSheet], title_block: dict[str, str]
) -> None:
    """Last, since it vouches for the other files in the folder."""
    digests = {path.name: records.digest_of(path) for path in sorted(folder.iterdir())}
    plain = [*map(_plain, sheets)]
    record = records.new_record(title_block=title_block, sha256=digests, sheets=plain)
    write_json_file(folder / RECORD, record)


def holds_hull(folder: Path) -> bool:
    path = folder / SUMMARY
    return path.is_file() and b'"ultimate_hogging_knm":' in read_bytes(path)


def reopen(folder: Path) -> HullRun:
    with records.as_written(folder, CURE):
        record = records.read_json(folder / RECORD) if (folder / RECORD).exists() else {}
        for name, digest in record["sha256"].items() if record else ():
            records.require_unchanged(folder / name, digest, CURE)
        summary = records.read_json(folder / SUMMARY)
        loads = HullLoads(*(summary["options"][field.name] for field in fields(HullLoads)))
        names = [*_TABLES, *("plate_buckling", "stiffener_buckling") * loads.given]
        names += ["left_out"] * (folder / "left_out.csv").exists()
        shown = ("buckling",) * loads.given + _PICTURES
        run = HullRun(
            folder,
            summary,
            record,
            loads,
            {name: _read_table(folder / f"{name}.csv") for name in names},
            {name: read_bytes(folder / f"{name}.png") for name in shown},
            [*map(_sheet, record.get("sheets", []))],
        )
        if not _agrees(run):
            raise InputError(f"{folder}: {SUMMARY} and the tables are not of one run. {CURE}")
    return run


def _agrees(run: HullRun) -> bool:
    """All that can be told of output without a record."""
    summary, checks = run.summary, run.summary["checks"]
    failed = any(check["fail"] or float(check.get("eta", 0)) > 1 for check in checks.values())
    verdict = Verdict(failed, incomplete=bool(summary["not_assessed"]))
    counted = all(
        np.count_nonzero(table["status"] == word)
        == checks.get(name, {}).get(word.replace(" ", "_"), 0)
        for name, table in run.members.items()
        for word in STATUSES
    )
    hidden = any(
        ((table["eta"] > 1) & (table["status"] != STATUSES[FAIL])).any()
        for table in run.members.values()
    )
    stated = summary["verdict"] == (verdict.word if run.loads.given else "no loads given")
    return counted and stated and not hidden and summary["exit_status"] == verdict.exit_status


def _read_table(path: Path) -> Table:
    header, *rows = csv.reader(io.StringIO(read_bytes(path).decode("utf-8-sig"), newline=""))
    table: Table = {}
    for at, name in enumerate(header):
        if name in _TEXTS:
            table[name] = np.array([_FORMULA_GUARD.sub("", row[at]) for row in rows], object)
        else:
            table[name] = np.array([row[at] or "nan" for row in rows], float)
    return table


def _plain(sheet: CalculationSheet) -> Json:
    """Values stand as they are printed, since JSON has no infinity."""

    def lines(part: Section) -> list[Json]:
        return [vars(line) | {"values": [line.shown]} for line in part.lines]

    sections = [vars(part) | {"lines": lines(part)} for part in sheet.sections]
    return vars(sheet) | {"sections": sections}


def _sheet(plain: Json) -> CalculationSheet:
    sections = [
        Section(**part | {"lines": [Line(**line) for line in part["lines"]]})
        for part in plain["sections"]
    ]
    return CalculationSheet(plain["title"], plain["status"], plain["summary"], tuple(sections))
