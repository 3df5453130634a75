"""The tables of a panel table's report."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from fepost.assessment.panel_results import UTILISATIONS, across_rules
from fepost.commands.report.document import Heading, Part, view, with_headings
from fepost.commands.report.tables import records, relabelled, table, with_partial_statuses
from fepost.commands.table import columns as names
from fepost.commands.table.edges import given
from fepost.commands.table.result_names import ALLOWABLE, distinct_headers, side_by_side
from fepost.commands.table.run import TableRun
from fepost.common.text_codes import tally
from fepost.common.verdict import FAIL, NOT_ASSESSED, STATUSES
from fepost.rules.defaults import STEEL_MODULUS
from fepost.rules.interface import PROFILES
from fepost.store.records import RuleResults
from fepost.writers.workbook import Worksheet, WorksheetColumn, number
from readers.cells.texts import as_text
from readers.common.arrays import Bools, Ints, Notes

_ROW = ("row", "name")
_SIZES = ("model", "a", "b", "t", "yield", "profile", "hw", "tw", "bf", "tf", "ends")
_LOADS = ("sigma_x", "psi_x", "sigma_y", "psi_y", "tau", "pressure")
_HEADINGS: dict[str, Heading] = {
    "psi_x": ("ψx", "", 2),
    ALLOWABLE: ("allowable", "", None),
    "overall_status": ("status", "", None),
}
_CAUSES = np.array(["", "buckling", "a requirement", "buckling; a requirement"], object)
_DERIVED = {
    "modulus": number(STEEL_MODULUS),
    "sigma_x_mean": "sigma_x",
    "yield_stiffener": "the plate's yield stress",
    "span": "a",
    "tripping_span": "the span",
}
_WORST_SHOWN, _ROWS_NAMED, _RULES_ABREAST = 8, 12, 3


@dataclass(frozen=True, eq=False)
class Rows:
    sheet: Worksheet  # the inputs as they were understood, the results, and the user's own columns
    worst: RuleResults  # of the rules
    order: Ints  # the failing, the unassessed, the passing; the worst first

    @property
    def assessed(self) -> Ints:
        """Those with a utilisation that counts, the highest first."""
        rows = np.flatnonzero(self.worst.status != NOT_ASSESSED)
        return rows[np.argsort(-self.worst.usage[rows], kind="stable")]

    @property
    def violations(self) -> int:
        return int(np.count_nonzero(self.worst.violation))

    @property
    def printed(self) -> Worksheet:
        """In the table's order, unless the page has no room for all."""
        return self.sheet if len(self.order) <= Part.most else self.sheet.rows(self.order)

    def name(self, row: int) -> str:
        return f"row {row + 1}" + f" ({self.sheet['name'][row]})" * bool(self.sheet["name"][row])


def rows_of(run: TableRun) -> Rows:
    panels, sheet, worst = run.table, run.table.sheet, across_rules(run.by_rule)
    known = names.input_columns(run.rules)
    overall = np.where(worst.violation != "", FAIL, worst.status)
    values = {
        name: column
        for name, column in (panels.values | panels.options).items()
        if name in sheet or name in ("model", "a", "b", "t", "yield", *_LOADS)
    }
    if "ends" in values:  # its default is for a stiffener
        values["ends"] = np.where(given(panels.values["profile"]), values["ends"], "")
    results = run.results | {"usage": worst.eta / worst.allowable}
    results["overall_status"] = np.array(STATUSES, object)[overall]
    results["fails_in"] = _CAUSES[(worst.status == FAIL) + 2 * (worst.violation != "")]
    columns = {"row": np.arange(len(panels)) + 1, "name": sheet.texts("name").astype(object)}
    made = table("Rows", columns | values | results, rules=run.by_rule)
    units = {
        column.name: (column.label, known[column.name].unit, column.decimals)
        for column in made.columns
        if column.name in values and column.name in known
    }
    made = with_partial_statuses(with_headings(made, units | _HEADINGS))
    read = {index for index, _ in sheet.found.values()}
    headers = distinct_headers(sheet.headers, ())[0]
    own = (
        WorksheetColumn(f"{header} (not read)", cells, digits=16)
        for index, (header, cells) in enumerate(zip(headers, sheet.columns, strict=True))
        if index not in read
    )
    order = np.lexsort((-np.fmax(results["usage"], -1.0), -overall))
    return Rows(replace(made, columns=(*made.columns, *own)), worst, order)


def worst(rows: Rows) -> Worksheet:
    shown = [*_ROW, "model", "t", "eta", ALLOWABLE, "mode", "overall_status"]
    shown += ["fails_in"] * bool(rows.violations)
    note = "Failing rows first, then those not assessed. η is the utilisation."
    return view(rows.sheet.rows(rows.order[:_WORST_SHOWN]), "Worst rows", shown, note)


def inputs(run: TableRun, rows: Rows) -> list[Part]:
    printed, sheet = rows.printed, run.table.sheet
    parts = [
        Part(view(printed, "Plates and stiffeners", (*_ROW, *_SIZES)), style="dense"),
        Part(view(printed, "Loads", (*_ROW, *_LOADS)), style="dense"),
    ]
    first = printed.first(Part.most)
    at, read = first["row"] - 1, {index for index, _ in sheet.found.values()}
    further = [
        index for name, (index, _) in sheet.found.items() if name not in (*_ROW, *_SIZES, *_LOADS)
    ]
    others = [index for index in range(len(sheet.headers)) if index not in read]
    for title, chosen in (("Further inputs", further), ("Columns that are not read", others)):
        cells = [(sheet.headers[i].strip(), as_text(sheet.columns[i][at])) for i in chosen]
        texts = [
            "; ".join(f"{header} = {column[row]}" for header, column in cells if column[row])
            for row in range(len(at))
        ]
        if any(texts):
            listed = table(title, {"row": first["row"], "name": first["name"], "as_typed": texts})
            parts.append(Part(listed.rows(listed["as_typed"] != ""), style="dense"))
    return parts


def results(run: TableRun, rows: Rows) -> list[Part]:
    several = len(run.rules) > 1
    shown = [*_ROW, *UTILISATIONS, ALLOWABLE, "mode", *["rule"] * several]
    shown += ["slenderness", "overall_status"]
    note = (
        "A row fails where η exceeds the allowable, or where chapter 2 lists a requirement that it "
        "does not meet. A blank is a check that does not apply or was not made."
    )
    parts = [Part(view(rows.printed, "Results", shown, note), style="dense")]
    rules, note = [*run.by_rule] * several, "Each rule defines its own η and allowable."
    for first in range(0, len(rules), _RULES_ABREAST):
        some = rules[first : first + _RULES_ABREAST]
        beside = [side_by_side(name, rule) for rule in some for name in ("eta", "status")]
        found = view(rows.printed, f"Buckling by {', '.join(some)}", (*_ROW, *beside), note)
        found = relabelled(found, **dict.fromkeys(beside[1::2], "status"))
        parts.append(Part(found, style="dense abreast"))
    return parts


def reasons(run: TableRun) -> Notes:
    """For each row, the first reason why a rule's check is missing or in doubt."""
    each = (found.reason for found in run.by_rule.values())
    return reduce(lambda first, other: np.where(first != "", first, other), each)


def not_assessed(run: TableRun) -> Worksheet:
    listed = (
        (name, *_which(found.reason == reason), reason)
        for name, found in run.by_rule.items()
        for reason, _, _ in tally(found.reason)
    )
    note = "A row that fails may stand here too, where its check is incomplete."
    return records("Not assessed", ("rule", "count", "rows", "reason"), listed, note)


def violations(rows: Rows) -> Worksheet:
    unmet = rows.sheet.rows(rows.worst.violation != "")
    return view(unmet, "Requirements not met", (*_ROW, "slenderness", "violation"))


def remarks(run: TableRun) -> Worksheet:
    listed = ((*_which(rows), text) for text, rows in run.table.remarks.items())
    return records("Assumed or not covered", ("count", "rows", "remark"), listed)


def defaults(run: TableRun) -> Worksheet:
    listed = ((name, value, *_which(rows)) for name, value, rows in _blanks(run) if rows.any())
    return records("Defaults that were taken", ("column", "taken_as", "count", "rows"), listed)


def _blanks(run: TableRun) -> Iterator[tuple[str, str, Bools]]:
    panels = run.table
    applies = dict.fromkeys(
        (column.name for column in names.STIFFENER), np.isin(panels.edges[0]["profile"], PROFILES)
    )
    applies["single_field"] = given(panels.values["radius"])
    applies["column_ends"] = ~panels.sheet.blank("column_area")
    loads = dict.fromkeys((*names.STRESSES, "pressure"), "0")
    for name, column in names.input_columns(run.rules).items():
        default = column.default if isinstance(column.default, str) else number(column.default)
        if value := (_DERIVED | loads).get(name, default):
            yield name, value, panels.sheet.blank(name) & applies.get(name, True)


def _which(rows: Bools) -> tuple[int, str]:
    """How many, and their numbers."""
    count, first = int(rows.sum()), np.flatnonzero(rows)[:_ROWS_NAMED] + 1
    more = ", ..." * (count > _ROWS_NAMED)
    return count, "all" if rows.all() else ", ".join(map(str, first)) + more
