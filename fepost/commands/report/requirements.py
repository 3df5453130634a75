"""The requirements of UR S21: all their rows, and those that the page sets out."""

from dataclasses import dataclass

import numpy as np

from fepost.commands.explain.requirements import requirement_section
from fepost.commands.report.tables import relabelled, table
from fepost.common.verdict import FAIL, NOT_ASSESSED
from fepost.output.requirements import governing_rows, requirement_table
from fepost.store import Run
from fepost.writers.sheet.model import Section
from fepost.writers.workbook import Worksheet
from readers.common.arrays import Ints, Table
from readers.connectivity import distinct_rows

_UNMET = (FAIL, NOT_ASSESSED)
_AT_A_TIME = 12  # rows of one requirement
_WHAT = ("clause", "requirement")
_RESULT = ("actual", "required", "unit", "usage", "status")


@dataclass(frozen=True, eq=False)
class RequirementTables:
    every: Worksheet
    governing: Worksheet
    unmet: Worksheet
    thicknesses: Worksheet
    calculations: list[Section]


def requirement_tables(run: Run) -> RequirementTables | None:
    if (found := run.requirements) is None:
        return None
    columns, governing, rows = requirement_table(run), governing_rows(run), found.rows
    worst_first = np.lexsort((-found.severity, rows.kind))
    unmet = np.concatenate(
        [_in_turns(worst_first[rows.status[worst_first] == of], rows.kind) for of in _UNMET]
    )
    thick = np.array([kind.is_thickness for kind in found.kinds])[rows.kind]
    offered = _worst_of_each(worst_first[thick[worst_first]], columns, rows.kind)
    return RequirementTables(
        table("Requirements", columns),
        _governing(columns, governing, rows.kind, rows.status),
        _unmet(columns, unmet),
        _thicknesses(columns, offered),
        [requirement_section(run, row) for row in governing],
    )


def _table(columns: Table, note: str = "") -> Worksheet:
    return relabelled(table("", columns, note), usage="usage")


def _shown(columns: Table, rows: Ints, names: tuple[str, ...]) -> Table:
    """The figures are of many units, so they keep five digits."""
    shown = {name: columns[name][rows] for name in names}
    for name in {"actual", "required"} & set(shown):
        shown[name] = np.array([float(f"{value:.5g}") for value in shown[name].tolist()])
    return shown


def _governing(columns: Table, rows: Ints, kind: Ints, status: Ints) -> Worksheet:
    counts = {"members": np.bincount(kind), "failing": np.bincount(kind, status == FAIL)}
    shown = _shown(columns, rows, (*_WHAT, "element", "load_case", *_RESULT)) | counts
    note = "Usage is required over actual, or the reverse for an upper limit: above 1 it fails."
    return _table(shown, note)


def _in_turns(rows: Ints, kind: Ints) -> Ints:
    """Some rows of each kind, then some more, so that a list that is cut short has every kind."""
    place = np.arange(len(rows)) - np.searchsorted(kind[rows], kind[rows])
    return rows[np.argsort(place // _AT_A_TIME, kind="stable")]


def _unmet(columns: Table, rows: Ints) -> Worksheet:
    reason = ("reason",) * bool(columns["reason"][rows].astype(bool).any())
    return _table(
        _shown(columns, rows, (*_WHAT, "element", "panel", "load_case", *_RESULT, *reason))
    )


def _worst_of_each(rows: Ints, columns: Table, kind: Ints) -> Ints:
    """Of rows with the worst first, the first for each requirement and thickness offered."""
    sizes = (np.nan_to_num(columns[name][rows]).round(2) for name in ("actual_gross", "actual"))
    return rows[distinct_rows(np.column_stack([*sizes, kind[rows]]))[0]]


def _thicknesses(columns: Table, rows: Ints) -> Worksheet:
    named = {
        **{name: name for name in (*_WHAT, "element")},
        **{"required_net": "required", "offered_net": "actual"},
        **{"required_gross": "required_gross", "offered_gross": "actual_gross"},
        **{name: name for name in ("renewal", "status")},
    }
    note = "For each thickness that is offered, the member that needs most."
    if np.isnan(columns["actual_gross"][rows]).all():
        note += " Gross and renewal thicknesses need the ship's type and the skin, under [s21]."
    return table("", {name: columns[source][rows] for name, source in named.items()}, note)
