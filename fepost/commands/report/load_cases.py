"""The load cases: their results, the sums of their loads, and which of them govern."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fepost.assessment.panel_results import across_rules
from fepost.commands.report.tables import records, table
from fepost.common.verdict import FAIL, NOT_ASSESSED
from fepost.output.loads import load_table
from fepost.output.requirements import governing_rows
from fepost.store import Run
from fepost.writers.screen_text import counted
from fepost.writers.workbook import Worksheet

_OF_LOADS = ("fx", "fy", "fz", "equilibrium")


class RankedCase(NamedTuple):
    row: int  # of the run's load cases
    governs: list[str]  # empty for one that governs nothing


def case_table(run: Run) -> Worksheet:
    """A row per load case and rule."""
    typed, several = run.has_load_types, len(run.modes) > 1
    loads = {row["load_case"]: row for row in run.summary.get("loads", [])}
    names = {
        **{"load_case": True, "label": True, "load_type": typed, "allowable_yield": typed},
        **dict.fromkeys(_OF_LOADS, "loads" in run.summary),
        **{"rule": several, "allowable": True, "eta": True, "failing_panels": True},
    }
    rows = (
        (
            *(case.id, case.label, case.load_type or "", case.yield_allowable),
            *(loads.get(case.id, {}).get(name) for name in _OF_LOADS),
            *(rule, case.allowables[rule], *_in_case(run, rule, at)),
        )
        for at, case in enumerate(run.cases)
        for rule in run.modes
    )
    note = (
        "η and the failing panels are those of buckling; η is the largest of the panels that "
        "were assessed in that load case."
    )
    return records("Load cases", names, rows, note).only(filter(names.get, names))


def _in_case(run: Run, rule: str, case: int) -> tuple[float, int]:
    eta, status = (run.column(f"by_case/{rule}", name, case) for name in ("eta", "status"))
    return np.fmax.reduce(eta[status != NOT_ASSESSED], initial=np.nan), (status == FAIL).sum()


def sum_table(run: Run) -> Worksheet:
    columns = load_table(run.summary)
    note = (
        "Sums of all loads in the model's axes, with moments about its origin; blank where a load "
        "is not known. The audit compares the loads with the results by the method named, and "
        "the imbalance is their difference as a share of the load."
    )
    return table("Load sums", columns | {"imbalance": 100 * columns["imbalance"]}, note)


def ranked_cases(run: Run) -> list[RankedCase]:
    """First those that give a worst result, then by the panels that they fail and govern."""
    governs: dict[int, list[str]] = {}
    for row, what in _worst_results(run):
        governs.setdefault(int(row), []).append(what)
    found, count = across_rules(run.governing), len(run.cases)
    panels = np.bincount(found.case[found.usage >= 0], minlength=count)
    failing = np.bincount(found.case[found.status == FAIL], minlength=count)
    for row in np.lexsort((-panels, -failing)).tolist():
        most = [f"buckling of {counted(panels[row], 'panels')}"] * bool(panels[row])
        governs.setdefault(row, []).extend(most)
    return [RankedCase(*entry) for entry in governs.items()]


def _worst_results(run: Run) -> Iterator[tuple[int, str]]:
    for rule, found in run.governing.items():
        if (found.usage >= 0).any():
            by_rule = f" by {rule}" * (len(run.modes) > 1)
            yield found.case[found.usage.argmax()], f"the worst buckling{by_rule}"
    s21 = run.summary["s21"]
    for name, worst in (("yield", s21["yield"]["worst"]), ("deflection", s21["deflection"])):
        if worst and worst.get("load_case") is not None:
            yield run.case_row(worst["load_case"]), name
    if run.requirements:
        cases = run.requirements.rows.case[governing_rows(run)]
        for row, count in zip(*np.unique(cases[cases >= 0], return_counts=True), strict=True):
            yield row, f"{counted(count, 'requirements')} of UR S21"
