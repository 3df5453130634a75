"""The calculation sheet of one row of a panel table."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path

import numpy as np

from fepost import __version__
from fepost.assessment.panel_results import across_rules
from fepost.commands.explain import plate as parts
from fepost.commands.explain.plate import line, listing, section, sentence
from fepost.commands.table.api import chosen_rules
from fepost.commands.table.checking import check_rows
from fepost.commands.table.columns import GIRDERS
from fepost.commands.table.foreign import unread_inputs
from fepost.commands.table.reading import PanelTable, read_table
from fepost.commands.table.result_names import ALLOWABLE
from fepost.commands.table.rule_inputs import rule_inputs
from fepost.commands.table.run import reopen
from fepost.commands.table.source import PanelColumns
from fepost.common.arguments import AnyPath, require_allowable
from fepost.common.verdict import FAIL, STATUSES
from fepost.rules import RULE_NAMES
from fepost.rules.interface import Rule
from fepost.rules.trace import Trace
from fepost.store.records import RuleResults
from fepost.writers.sheet.model import Section
from fepost.writers.sheet.text import CalculationSheet
from readers.cells.headers import closest
from readers.cells.numbers import to_floats
from readers.cells.texts import as_text
from readers.common.errors import InputError


def row_sheet(
    source: AnyPath | PanelColumns,
    number: int | None,
    name: str | None,
    rule: str | Sequence[str],
    allowable: float | None,
    worksheet: str | None,
) -> CalculationSheet:
    """The row of that number or name, else the worst. A table of results tells its own criteria."""
    if allowable is not None:
        require_allowable(allowable, "--allowable")
    rules = chosen_rules(rule)
    # Until the table has told its rule, it need not meet the default one's demands.
    table = read_table(source, rules, worksheet, tentative=not rule)
    row = _chosen_row(table, number, name)
    if not rule:
        if {"rule", ALLOWABLE} <= table.earlier.keys():
            row, rule, limit = _earlier_criteria(table, row)
            allowable = allowable or limit
        rules = chosen_rules(rule)
        table = read_table(source, rules, worksheet)
    if row is None:
        worst = across_rules(_results(table, rules, allowable, range(len(table))))
        row = int(worst.usage.argmax())
    table = _with_recorded_doubts(table, source)
    return sheet_of_row(table, row, rules, _results(table, rules, allowable, range(row, row + 1)))


def _with_recorded_doubts(table: PanelTable, source: AnyPath | PanelColumns) -> PanelTable:
    """A file of results lacks the titles and sheets that kept its rows from passing."""
    if table.earlier and isinstance(source, str | PathLike):
        with suppress(InputError):  # it was edited since, and counts as a new table
            return replace(table, doubts=reopen(Path(source)).table.doubts)
    return table


def _results(
    table: PanelTable, rules: Sequence[Rule], allowable: float | None, rows: range
) -> dict[str, RuleResults]:
    return {rule.name: check_rows(table, rule, allowable, rows) for rule in rules}


def _chosen_row(table: PanelTable, number: int | None, name: str | None) -> int | None:
    sheet = table.sheet
    if number is not None and not 1 <= number <= len(table):
        raise InputError(f"{sheet.source}: no row {number}. Give 1 to {len(table)}.")
    if name is None:
        return None if number is None else number - 1
    sheet.require("name")
    names, wanted = sheet.texts("name"), str(name).strip()
    rows = np.flatnonzero(names == wanted)
    if len(rows) == 0:
        rows = np.flatnonzero(np.strings.lower(names) == wanted.lower())
    if len(rows) == 0:
        near = closest(wanted, names[:5000].tolist())
        cure = f"Is {near!r} meant?" if near else "Give a name from the column 'name', or --row."
        raise InputError(f"{sheet.source}: no panel {wanted!r}. {cure}")
    if len(rows) > 1:
        listed = ", ".join(map(str, rows[:10] + 1))
        raise InputError(f"{sheet.source}: rows {listed} are named {wanted!r}. Choose with --row.")
    return int(rows[0])


def _earlier_criteria(table: PanelTable, row: int | None) -> tuple[int, str, float]:
    """The row, by default the worst one in the file, with the rule and allowable that it shows."""
    eta, limits = (to_floats(as_text(table.earlier[name])) for name in ("eta", ALLOWABLE))
    if row is None:
        row = int(np.fmax(eta / np.where(limits > 0, limits, np.nan), -1.0).argmax())
    rule, place = as_text(table.earlier["rule"][row : row + 1])[0], table.sheet.place(row)
    if rule not in RULE_NAMES:
        raise InputError(f"{place}: the row names no rule. Give --rule, or check the table again.")
    require_allowable(limits[row], f"{place}, column {ALLOWABLE!r}")
    return row, rule, float(limits[row])


def sheet_of_row(
    table: PanelTable,
    row: int,
    rules: Sequence[Rule],
    by_rule: Mapping[str, RuleResults],
    whole: str = "",
) -> CalculationSheet:
    """`whole` is the row's status by further rules too."""
    worst = across_rules(by_rule)
    rule, status, allowable = rules[worst.rule[0]], STATUSES[worst.status[0]], worst.allowable[0]
    whole = whole or (STATUSES[FAIL] if worst.violation[0] else status)
    plates, stiffeners, loads = rule_inputs(table, slice(row, row + 1))
    trace = Trace()
    found = rule.prepare(plates, stiffeners, trace)(loads)
    calculation = (*parts.trace_sections(trace), parts.result_section(rule, found, allowable))
    assumed = [sentence("Assumed", text) for text, rows in table.remarks.items() if rows[row]]
    summary = (
        rule.title,
        *parts.outcomes(whole, status, worst.eta[0], allowable, (*rule.modes, "")[worst.mode[0]]),
        *parts.findings(status, worst.reason[0], worst.violation[0]),
        *assumed,
    )
    sections = (
        _row_section(table, row),
        section("Geometry and material", parts.plate_lines(plates)),
        parts.stiffener_section(stiffeners),
        parts.option_section(rule, plates),
        section("Loads", parts.load_lines(loads), ["Compression is positive."]),
        *(() if unread_inputs(plates, rule)[0] else calculation),
        _side_by_side(by_rule),
        parts.scope_section(rule),
    )
    name = table.sheet.texts("name")[row]
    title = f"Row {row + 1}" + f": {name}" * bool(name)
    return CalculationSheet(title, whole, summary, tuple(filter(None, sections)))


def _row_section(table: PanelTable, row: int) -> Section:
    sheet = table.sheet
    read = {index for index, _ in sheet.found.values()}
    own = [
        f"{header.strip()} = {text}"
        for index, header in enumerate(sheet.headers)
        if index not in read and (text := as_text(sheet.columns[index][row : row + 1])[0])
    ]
    edges = [str(edge["profile"][row]) for edge in table.edges]
    lines = [line("long edges", "what lies on each", edges)] if set(edges) & set(GIRDERS) else []
    notes = (
        f"From {sheet.place(row)}, by fepost {__version__}.",
        sentence("Columns that are not read", "; ".join(own)),
    )
    return section("Source", lines, notes)


def _side_by_side(by_rule: Mapping[str, RuleResults]) -> Section:
    results = by_rule.values()
    columns = {
        "rule": list(by_rule),
        "η": [found.eta[0] for found in results],
        "allowable": [found.allowable[0] for found in results],
        "status": [STATUSES[found.status[0]] for found in results],
    }
    return section("This row by each rule", listing=listing(columns) if len(by_rule) > 1 else None)
