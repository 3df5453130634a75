"""Results by panel: from its rectangles, over the load cases, and across rules.

They are held as a dict of columns, since each rule adds its own:
`case` (row of the run's load cases), `rectangle` (the governing one), the UTILISATIONS,
`allowable`, `severity`, `status`, `mode` (indices), `reason`, `violation`, and `own/<name>`.
"""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.common.verdict import NOT_ASSESSED, judge, reported
from fepost.rules.interface import Utilisations
from readers.common.arrays import Bools, Floats, Ints, Notes

Table = dict[str, NDArray[Any]]

PARTS = ("eta_plate", "eta_overall", "eta_stiffener")
UTILISATIONS = (*PARTS, "eta")
OWN = "own/"
NO_STRESS = "an element has no stress in this load case"


def severity(status: Ints, eta: Floats, allowable: Floats | float) -> Floats:
    """Orders results by status, then by how much of the allowable they use; within [0, 3)."""
    used = np.fmax(eta, 0.0) / allowable
    return status + 0.99 * (1 - 1 / (1 + used))


def judged(found: Utilisations, allowable: Floats | float, no_stress: Bools) -> Table:
    """A row per rectangle."""
    found = reported(found, allowable)
    status, eta, reason = judge(found, allowable)
    table: Table = {
        **{name: getattr(found, name) for name in PARTS},
        "eta": eta,
        "severity": severity(status, found.eta, allowable),
        "status": status.astype(np.int8),
        "mode": np.where(np.isnan(eta), -1, found.mode).astype(np.int8),
        "reason": reason,
        "violation": found.violation,
        **{OWN + name: values for name, values in found.columns.items()},
    }
    if no_stress.any():
        kept = ("violation", *(name for name in table if table[name].dtype.kind == "U"))
        for name in table.keys() - kept:
            blank = NO_STRESS if name == "reason" else _blank(name, table[name])
            table[name] = np.where(no_stress, np.array(blank, table[name].dtype), table[name])
    return table


def _blank(name: str, like: NDArray[Any]) -> Any:
    """What a column holds where nothing was assessed."""
    if name in ("status", "severity"):
        return NOT_ASSESSED
    return {"f": np.nan, "i": -1, "b": False}.get(like.dtype.kind, "")


class PanelReducer:
    """From the checked rectangles to a row for every panel."""

    def __init__(self, panel_of_rectangle: Ints, rows: Ints, obstacles: Notes) -> None:
        self._rows, self._obstacles = rows, obstacles
        panel = panel_of_rectangle[rows]
        self._panels, self._starts, self._group = np.unique(
            panel, return_index=True, return_inverse=True
        )
        self._first_rectangle = np.searchsorted(panel_of_rectangle, np.arange(len(obstacles)))

    def __call__(self, table: Table) -> Table:
        table = {**table, "rectangle": self._rows}
        if len(self._panels) < len(self._rows):
            table = self._worst_of_each_panel(table)
        if len(self._panels) == len(self._obstacles):
            return table
        start = {"reason": self._obstacles, "rectangle": self._first_rectangle}
        whole = {}
        for name, values in table.items():
            whole[name] = np.empty(len(self._obstacles), values.dtype)
            whole[name][:] = start.get(name, _blank(name, values))
            whole[name][self._panels] = values
        return whole

    def _worst_of_each_panel(self, table: Table) -> Table:
        worst = self._row_of_largest(table["severity"])
        reduced = {name: values[worst] for name, values in table.items()}
        for name in PARTS:
            reduced[name] = np.fmax.reduceat(table[name], self._starts)
        violated = self._row_of_largest(table["violation"].astype(bool))
        reduced["violation"] = table["violation"][violated]
        return reduced

    def _row_of_largest(self, values: NDArray[Any]) -> Ints:
        is_largest = values == np.maximum.reduceat(values, self._starts)[self._group]
        rows = np.where(is_largest, np.arange(len(values)), len(values))
        return np.minimum.reduceat(rows, self._starts)


def keep_worse(worst: Table, other: Table, envelopes: Collection[str] = ()) -> Bools:
    """Take over the rows where `other` is worse, and say which. A violation is never dropped.

    The columns in `envelopes` keep the larger value instead.
    """
    for name in envelopes:
        worst[name] = np.maximum(worst[name], other[name])
    worse = other["severity"] > worst["severity"]
    rows = np.flatnonzero(worse)
    for name in worst.keys() & other.keys() - {"violation", *envelopes}:
        if worst[name].dtype != other[name].dtype:  # texts of another width
            worst[name] = worst[name].astype(np.result_type(worst[name], other[name]))
        worst[name][rows] = other[name][rows]
    new = other["violation"].astype(bool) & ~worst["violation"].astype(bool)
    worst["violation"][new] = other["violation"][new]
    return worse


def copied(table: Table) -> Table:
    return {name: np.array(values) for name, values in table.items()}


def across_rules(tables: Mapping[str, Table]) -> Table:
    """Each panel's worst result, with `rule` as the index of the rule that gives it."""
    first, *others = tables.values()
    worst = {name: values for name, values in first.items() if not name.startswith(OWN)}
    worst = {**(copied(worst) if others else worst), "rule": np.zeros(len(first["eta"]), np.int8)}
    for index, other in enumerate(others, start=1):
        worst["rule"][keep_worse(worst, other)] = index
    return worst
