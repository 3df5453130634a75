"""What the report of a panel table says."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PureWindowsPath

import numpy as np

from fepost.commands.explain.row import sheet_of_row
from fepost.commands.record import mark_of
from fepost.commands.report import table_rows
from fepost.commands.report.document import (
    Chapter,
    Document,
    Part,
    basis_table,
    check_table,
    checked_by,
)
from fepost.commands.report.frame import Front
from fepost.commands.report.governing import MOST_ASKED, MOST_CHOSEN
from fepost.commands.report.table_rows import Rows
from fepost.commands.report.tables import STRESS, records, table
from fepost.commands.table.checking import verdict_of_rows
from fepost.commands.table.run import TableRun
from fepost.common.text_codes import tally
from fepost.common.verdict import NOT_ASSESSED, NOT_CHECKED, PASS, STATUSES, StatusCounts, Verdict
from fepost.rules.interface import Rule
from fepost.writers.screen_text import counted
from fepost.writers.sheet.text import CalculationSheet
from fepost.writers.workbook import Worksheet, number
from readers.common.arrays import take
from readers.common.errors import InputError

_NOT_JUDGED = (
    "The stresses, pressures and net sizes. They are taken as typed, not held against a model or "
    "a drawing.",
    "Panels and load cases that have no row in the table.",
    "Yield, deflection, least scantlings and the other requirements of UR S21 or a class rule, "
    "beyond what the buckling rule itself holds.",
)
_NO_RECORD = (
    "No record of the run lies beside these results, so it is not known which table they came "
    "from, or whether rows were removed. Every row was calculated again, with the rules and "
    "allowables that the file shows, and agrees."
)


def table_document(run: TableRun, title: str | None, asked: Sequence[int]) -> Document:
    if len(asked) > MOST_ASKED or any(row not in range(1, len(run.table) + 1) for row in asked):
        raise InputError(
            f"--panel: give up to {MOST_ASKED} rows. They are numbered from 1 to {len(run.table)}."
        )
    rows, record = table_rows.rows_of(run), run.record
    files = [(file["path"], file["sha256"]) for file in run.inputs]
    files += [(run.path.name, run.digest)] if run.path else []
    rules = "; ".join(rule.title for rule in run.rules)
    front = Front(
        "Panel table report",
        title or (PureWindowsPath(files[0][0]).name if files else "Panel table"),
        f"{checked_by(record)}, to {rules}." if record else f"Checked to {rules}. {_NO_RECORD}",
        verdict_of_rows(run.by_rule).word,
        _causes(rows),
    )
    inputs, basis = records("Input files", ("file", "sha256"), files), _basis(run)
    scopes = [
        table(f"Assumptions of {one.name}", {"assumption": one.assumptions}) for one in run.rules
    ]
    defaults, gaps = table_rows.defaults(run), table_rows.not_assessed(run)
    unmet, remarks = table_rows.violations(rows), table_rows.remarks(run)
    notes = table(
        "Notes", {"warning": [f"{note[0].upper()}{note[1:]}." for note in run.table.notes]}
    )
    buckling = [_buckling(run, rows, rule) for rule in run.rules]
    return Document(
        front=front,
        checks=check_table([*buckling, _requirements(run, rows), _completeness(run, rows)]),
        not_judged=_NOT_JUDGED,
        overview=Chapter("", [Part(table_rows.worst(rows))]),
        basis=basis,
        chapters=[
            Chapter(
                "Basis",
                [
                    Part(basis, style="pairs"),
                    Part(inputs, otherwise="None: the table was given in Python."),
                    Part(defaults),
                    *map(Part, scopes),
                ],
            ),
            Chapter(
                "Not assessed and warnings",
                [Part(gaps, otherwise="Nothing."), Part(unmet), Part(remarks), Part(notes)],
            ),
            Chapter("Inputs", table_rows.inputs(run, rows)),
            Chapter("Results", table_rows.results(run, rows)),
        ],
        sheets=_sheets(run, rows, asked),
        on_sheets="For any other row N: fepost report with --panel N.",
        worksheets=[rows.sheet, gaps, unmet, defaults, remarks, notes, inputs, *scopes],
        mark=mark_of(run.path) if run.path else "",
    )


def _causes(rows: Rows) -> str:
    counts = StatusCounts.of(rows.worst.status)
    causes = {"buckling": counts.failing, "slenderness or another requirement": rows.violations}
    failed = [f"{cause} in {counted(count, 'rows')}" for cause, count in causes.items() if count]
    gaps = bool(counts.not_assessed)
    if failed:
        return f"Fails by {'; '.join(failed)}." + " In addition, not every row was assessed." * gaps
    if gaps:
        return "Nothing fails, but not every row could be checked. This is not a pass."
    return "No row of the table exceeds its limit in buckling."


def _requirements(run: TableRun, rows: Rows) -> tuple[str, str, str]:
    name, texts = "Slenderness and other requirements", []
    judging = [found for found in run.by_rule.values() if "slenderness" in found.own]
    ratios = np.fmax.reduce([found.own["slenderness"] for found in judging], initial=np.nan)
    if rows.violations:
        texts.append(f"Not met in {counted(rows.violations, 'rows')}; see chapter 2.")
    if np.any(ratios >= 0):
        row = int(np.nanargmax(ratios))
        largest = number(ratios[row], 3)
        texts.append(f"Required over actual size is at most {largest}, in {rows.name(row)}.")
    if not texts:
        return name, NOT_CHECKED, "The rule gives no slenderness ratio for these rows."
    incomplete = any((found.reason != "").any() for found in judging)
    return name, Verdict(bool(rows.violations), incomplete).word, " ".join(texts)


def _completeness(run: TableRun, rows: Rows) -> tuple[str, str, str]:
    if gaps := tally(table_rows.reasons(run)):
        (reason, _, row), count = gaps[0], sum(gap[1] for gap in gaps)
        text = f"A check is missing for {counted(count, 'rows')}. In {rows.name(row)}: {reason}."
        return "Completeness", STATUSES[NOT_ASSESSED], text
    unread = ", ".join(run.table.sheet.other_headers)
    text = "Every row was checked." + f" Columns that are not read: {unread}." * bool(unread)
    return "Completeness", STATUSES[PASS], text


def _buckling(run: TableRun, rows: Rows, rule: Rule) -> tuple[str, str, str]:
    found = run.by_rule[rule.name]
    passing, unassessed, failing = StatusCounts.of(found.status)
    text = f"{passing} pass, {failing} fail, {unassessed} not assessed."
    if (row := found.worst_assessed) is not None:
        text += (
            f" Worst assessed: {rows.name(row)}, η = {number(found.eta[row], 3)} against "
            f"{found.allowable[row]:g}, {rule.modes[found.mode[row]]}."
        )
    return f"Buckling ({rule.name})", STATUSES[found.status.max()], text


def _basis(run: TableRun) -> Worksheet:
    own = int((run.table.values["allowable"] > 0).sum())
    limits = ", ".join(f"{rule.default_allowable:g} for {rule.name}" for rule in run.rules)
    limits = f"{run.allowable:g}, as given" if run.allowable else f"the rule's own: {limits}"
    return basis_table(
        {
            "Table": counted(len(run.table), "rows"),
            "Worksheet": (run.record or {}).get("worksheet") or "",
            "Rules": "; ".join(f"{rule.name}: {rule.title}" for rule in run.rules),
            "Allowable utilisation": limits
            + f"; stated in the table for {counted(own, 'rows')}" * bool(own),
            "Units of this report": f"mm, {STRESS} and kN/m²; compression is positive",
        }
    )


def _sheets(run: TableRun, rows: Rows, asked: Sequence[int]) -> list[tuple[CalculationSheet, str]]:
    """Each with why it is shown."""
    chosen: dict[tuple[int, int], list[str]] = {}
    for row, rule, why in _choices(run, rows):
        key = (row, int(rows.worst.rule[row]) if rule is None else rule)
        if key in chosen or len(chosen) < MOST_CHOSEN:
            chosen.setdefault(key, []).append(why)
    for row in dict.fromkeys(int(one) - 1 for one in asked):
        chosen.setdefault((row, int(rows.worst.rule[row])), []).append("asked for")
    return [(_row_sheet(run, rows, *key), "; ".join(why)) for key, why in chosen.items()]


def _choices(run: TableRun, rows: Rows) -> Iterator[tuple[int, int | None, str]]:
    """The row, the index of the rule unless it is the row's worst, and why."""
    assessed, worst = rows.assessed, rows.worst
    yield from ((int(row), None, "the worst of those assessed") for row in assessed[:1])
    for rule, (name, found) in enumerate(run.by_rule.items()) if len(run.rules) > 1 else ():
        if (row := found.worst_assessed) is not None:
            yield row, rule, f"the worst by {name}"
    unmet = rows.order[worst.violation[rows.order] != ""]
    yield from ((int(row), None, "a requirement is not met") for row in unmet[:1])
    for _, count, row in tally(np.where(worst.status == NOT_ASSESSED, worst.reason, ""))[:2]:
        yield row, None, f"{counted(count, 'rows')} not assessed for this reason"
    for kind in ("mode", "model"):
        values = rows.sheet[kind]
        first = np.sort(np.unique(values[assessed], return_index=True)[1])
        for row in assessed[first] if len(first) > 1 else ():
            yield int(row), None, f"the worst in its {kind}"


def _row_sheet(run: TableRun, rows: Rows, row: int, rule: int) -> CalculationSheet:
    """That of `fepost explain`, with the status of the row by all rules and requirements."""
    rules = run.rules if rule == rows.worst.rule[row] else [run.rules[rule]]
    by_rule = {one.name: take(run.by_rule[one.name], slice(row, row + 1)) for one in rules}
    sheet = sheet_of_row(run.table, row, rules, by_rule, rows.sheet["overall_status"][row])
    return replace(sheet, title=sheet.title + f", {run.rules[rule].name}" * (len(run.rules) > 1))
