"""What a script gets back from a table, and the one screen that sums it up."""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np

from fepost.commands.table.checking import verdict_of_rows
from fepost.commands.table.result_names import ALLOWABLE, distinct_headers
from fepost.commands.table.run import TableRun
from fepost.common.text_codes import tally
from fepost.common.verdict import FAIL, NOT_ASSESSED, PASS, STATUSES
from fepost.rules.interface import Notes
from fepost.writers.screen_text import aligned, blocks, counted, paragraphs, verdict_line
from readers.cells.spreadsheet import TEXT
from readers.cells.texts import as_text
from readers.common.arrays import Table

_WORST_SHOWN = 5
_REASONS_SHOWN = 5
_LONGEST_NAME = 30


class TableResult:
    """Made by `check_table`. `print` it for a summary."""

    def __init__(self, run: TableRun, results: Table) -> None:
        self._run, self._results = run, results
        self._table, self._rules, self._by_rule = run.table, run.rules, run.by_rule
        self._verdict = verdict_of_rows(run.by_rule)

    @cached_property
    def panels(self) -> Table:
        """The table's columns, then the results, as arrays: `pandas.DataFrame(result.panels)`."""
        sheet = self._table.sheet
        columns = [
            np.array(cells, object if cells.dtype.kind == "T" else None) for cells in sheet.columns
        ]
        for name, (index, _) in sheet.found.items():
            if sheet.known_columns[name] != TEXT:
                columns[index] = np.array(sheet.typed_numbers(name))
        own, added = distinct_headers(sheet.headers, self._results)
        return dict(zip(own + added, [*columns, *self._results.values()], strict=True))

    @property
    def verdict(self) -> str:
        """One of "pass", "fail" and "not assessed". A violation fails the table, not its row."""
        return self._verdict.word

    @property
    def exit_status(self) -> int:
        """That of `fepost table`."""
        return self._verdict.exit_status

    def __repr__(self) -> str:
        heading, findings = _paragraphs(self._heading()), _paragraphs(self._findings())
        verdict = verdict_line(self.verdict, self._failures())
        return blocks(heading, self._worst_rows(), findings, [verdict])

    def _heading(self) -> Iterator[tuple[str, str]]:
        yield "Table", f"{self._table.sheet.source}: {counted(len(self._table), 'rows')}"
        for rule in self._rules:
            found = self._by_rule[rule.name]
            counts = np.bincount(found.status, minlength=len(STATUSES))
            limits = dict.fromkeys(f"{limit(found.allowable):g}" for limit in (np.min, np.max))
            yield "Rule", f"{rule.title}, allowable {' to '.join(limits)}"
            yield "", ", ".join(f"{counts[s]} {STATUSES[s]}" for s in (PASS, FAIL, NOT_ASSESSED))

    def _worst_rows(self) -> list[str]:
        results, sheet = self._results, self._table.sheet
        used = results["eta"] / results[ALLOWABLE]
        worst = np.argsort(-used, kind="stable")[: min(_WORST_SHOWN, np.sum(used >= 0))]
        names = sheet.columns[sheet.found["name"][0]][worst] if "name" in sheet else worst * np.nan
        titles, rows = ("row", "name", "eta", "status", "mode", "rule"), []
        for row, name in zip(worst, as_text(names).tolist(), strict=True):
            words = (results[column][row] for column in titles[3:])
            short = " ".join(name.split())[:_LONGEST_NAME]
            rows.append((str(row + 1), short, f"{results['eta'][row]:.3f}", *words))
        return aligned("Worst rows", titles, rows)

    def _findings(self) -> Iterator[tuple[str, str]]:
        yield from _grouped("Not met", self._results["violation"])
        for name, found in self._by_rule.items():
            rule = f" ({name})" * (len(self._rules) > 1)
            reasons = np.where(found.status == NOT_ASSESSED, found.reason, "")
            yield from _grouped("Not assessed", reasons, rule)
        for text, rows in self._table.remarks.items():
            yield "Assumed", f"{_rows(int(rows.sum()), int(rows.argmax()))}: {text}"
        yield from (("Note", note) for note in self._table.notes)

    def _failures(self) -> list[str]:
        causes = {
            "utilisation": np.count_nonzero(self._results["status"] == STATUSES[FAIL]),
            "other requirements": np.count_nonzero(self._results["violation"]),
        }
        return [f"{cause} in {counted(int(n), 'rows')}" for cause, n in causes.items() if n]


def table_run_of(result: TableResult) -> TableRun:
    return result._run


def _rows(count: int, first: int) -> str:
    return f"row {first + 1}" + f" and {count - 1} more" * (count > 1)


def _grouped(label: str, reasons: Notes, suffix: str = "") -> Iterator[tuple[str, str]]:
    groups = tally(reasons)
    for text, count, first in groups[:_REASONS_SHOWN]:
        yield label, f"{_rows(count, first)}: {text}{suffix}"
    if len(groups) > _REASONS_SHOWN:
        yield label, f"{len(groups) - _REASONS_SHOWN} more findings; see the results"


def _paragraphs(entries: Iterator[tuple[str, str]]) -> list[str]:
    """A label that repeats is shown once."""
    pairs = pairwise([("", ""), *entries])
    return paragraphs([(label * (label != before), text) for (before, _), (label, text) in pairs])
