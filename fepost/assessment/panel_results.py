"""Results by panel: from its rectangles, over the load cases, and across rules."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import partial, reduce
from typing import Any, TypeVar

import numpy as np

from fepost.common.verdict import NOT_ASSESSED, judge, reported
from fepost.rules.interface import Loads, Utilisations
from fepost.store.records import PanelResults, RuleResults
from readers.common.arrays import (
    Array,
    Bools,
    Floats,
    Ints,
    Notes,
    by_column,
    take,
    updated,
    with_rows,
)

Judged = TypeVar("Judged", bound=RuleResults)

PARTS = ("eta_plate", "eta_overall", "eta_stiffener")
UTILISATIONS = (*PARTS, "eta")
NO_STRESS = "an element has no stress in this load case"
_BLANKS = {"f": np.nan, "i": -1, "b": False}  # by kind of number


def severity(status: Ints, eta: Floats, allowable: Floats | float) -> Floats:
    """Orders results by status, then by how much of the allowable they use; within [0, 3)."""
    used = np.fmax(eta, 0.0) / allowable
    return status + 0.99 * (1 - 1 / (1 + used))


def judged(found: Utilisations, allowable: Floats | float, no_stress: Bools) -> RuleResults:
    """A row per rectangle. Without a stress, only what no load changes is kept."""
    found = reported(found, allowable)
    status, eta, reason = judge(found, allowable)
    results = RuleResults(
        **{name: getattr(found, name) for name in PARTS},
        eta=eta,
        allowable=np.full(len(eta), allowable, float),
        severity=severity(status, found.eta, allowable),
        status=status.astype(np.int8),
        mode=np.where(np.isnan(eta), -1, found.mode).astype(np.int8),
        rule=np.zeros(len(eta), np.int8),
        reason=reason,
        violation=found.violation,
        own=dict(found.columns),
    )
    if not no_stress.any():
        return results
    blank = _unassessed(results, np.full(len(eta), NO_STRESS, object), allowable)
    words = {name: values for name, values in results.own.items() if values.dtype.kind == "U"}
    blank = replace(blank, violation=results.violation, own=blank.own | words)
    return by_column(partial(np.where, no_stress), blank, results)


def _unassessed(like: RuleResults, reason: Notes, allowable: Floats | float) -> RuleResults:
    blank = by_column(lambda c: np.full(len(reason), _BLANKS.get(c.dtype.kind, ""), c.dtype), like)
    blank = updated(blank, slice(None), status=NOT_ASSESSED, severity=NOT_ASSESSED, rule=0)
    return updated(blank, slice(None), reason=reason, allowable=allowable)


class PanelReducer:
    """From the checked rectangles to a row for every panel."""

    def __init__(self, panel_of_rectangle: Ints, rows: Ints, obstacles: Notes) -> None:
        self._rows, self._obstacles = rows, obstacles
        self._panels, self._starts, self._group = np.unique(
            panel_of_rectangle[rows], return_index=True, return_inverse=True
        )
        self._first_rectangle = np.searchsorted(panel_of_rectangle, np.arange(len(obstacles)))

    def __call__(
        self, found: RuleResults, allowable: float, loads: Loads, case: int
    ) -> PanelResults:
        """`loads` has a row for every rectangle, checked or not."""
        governing = self._rows
        if len(self._panels) < len(self._rows):
            worst = self._row_of_largest(found.severity)
            violation = found.violation[self._row_of_largest(found.violation.astype(bool))]
            parts: Any = {n: np.fmax.reduceat(getattr(found, n), self._starts) for n in PARTS}
            found = replace(take(found, worst), violation=violation, **parts)
            governing = governing[worst]
        if len(self._panels) < len(self._obstacles):
            blank = _unassessed(found, self._obstacles, allowable)
            found = with_rows(blank, self._panels, found)
            governing = with_rows(self._first_rectangle, self._panels, governing)
        cases = np.full(len(governing), case, np.int32)
        return PanelResults(
            **vars(found), rectangle=governing, case=cases, loads=take(loads, governing)
        )

    def _row_of_largest(self, values: Array) -> Ints:
        is_largest = values == np.maximum.reduceat(values, self._starts)[self._group]
        rows = np.where(is_largest, np.arange(len(values)), len(values))
        return np.minimum.reduceat(rows, self._starts)


def worse_of(one: Judged, other: Judged, envelopes: Collection[str] = ()) -> Judged:
    """Each row from where it is worse. A violation is never dropped.

    The rule's own columns in `envelopes` keep the larger value instead.
    """
    rows = np.flatnonzero(other.severity > one.severity)
    worse = with_rows(one, rows, take(other, rows))
    larger = {name: np.maximum(one.own[name], other.own[name]) for name in envelopes}
    violation = np.where(one.violation.astype(bool), one.violation, other.violation)
    return replace(worse, violation=violation, own=worse.own | larger)


def across_rules(by_rule: Mapping[str, Judged]) -> Judged:
    """Each row's worst result, without the rules' own columns."""
    numbered = (
        replace(found, rule=np.full_like(found.rule, index), own={})
        for index, found in enumerate(by_rule.values())
    )
    return reduce(worse_of, numbered)
