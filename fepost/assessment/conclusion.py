"""The verdict of a run, and all that it rests on. Everything later only shows it."""

from dataclasses import dataclass

import numpy as np

from fepost.assessment.cautions import check_warnings
from fepost.assessment.gaps import Group, gaps_of_check, grouped
from fepost.assessment.load_case_flow import Outcome
from fepost.assessment.panel_results import across_rules
from fepost.common.verdict import FAIL, NOT_ASSESSED, NOT_COUNTED, PASS, StatusCounts, Verdict
from fepost.inputs.record import Inputs
from fepost.loading.equilibrium import Balance
from fepost.s21.deflection import GirderDeflection
from fepost.s21.yielding import YieldResults
from fepost.store.run import Run
from readers.common.arrays import Floats


@dataclass(frozen=True)
class WorstYield:
    element: int
    load_case: int
    stress: float  # N/mm²
    utilisation: float
    allowable: float


@dataclass(frozen=True)
class Conclusion:
    verdict: Verdict
    panels: StatusCounts  # each by its worst rule
    by_rule: dict[str, StatusCounts]
    violations: list[Group]
    yield_status: int  # index in STATUSES, or NOT_COUNTED
    yield_counts: StatusCounts
    worst_yield: WorstYield | None
    deflection: GirderDeflection | None  # None without a weather load case
    coarse_mesh: list[Group]
    balances: list[Balance]
    up: Floats
    doubt: str
    gaps: list[Group]
    warnings: list[str]


def conclude(run: Run, inputs: Inputs, outcome: Outcome) -> Conclusion:
    worst, elements = across_rules(run.governing), run.s21.elements
    ids, deflection = run.structure.panels.element, outcome.deflection
    violations, mesh = grouped("panels", worst.violation, ids), grouped("panels", run.s21.mesh, ids)
    gaps = list(gaps_of_check(run, inputs, outcome))
    yielding = int(elements.status.max(initial=PASS if run.counts_yield else NOT_COUNTED))
    required = run.requirements.rows.status.max() if run.requirements else PASS
    statuses = (
        worst.status.max(initial=PASS),
        yielding,
        required,
        deflection.status if deflection else PASS,
    )
    return Conclusion(
        Verdict(FAIL in statuses or bool(violations), NOT_ASSESSED in statuses or bool(gaps)),
        panels=StatusCounts.of(worst.status),
        by_rule={name: StatusCounts.of(found.status) for name, found in run.governing.items()},
        violations=violations,
        yield_status=yielding,
        yield_counts=StatusCounts.of(elements.status),
        worst_yield=_worst_yield(run, elements),
        deflection=deflection,
        coarse_mesh=mesh,
        balances=outcome.balances,
        up=outcome.up,
        doubt=outcome.doubt,
        gaps=gaps,
        warnings=[*inputs.warnings, *check_warnings(run, inputs, outcome, mesh)],
    )


def _worst_yield(run: Run, found: YieldResults) -> WorstYield | None:
    allowable = run.yield_allowables[found.case]
    ranked = (found.status != NOT_COUNTED) | (found.status == NOT_COUNTED).all()
    used = np.fmax(np.where(ranked, found.utilisation / allowable, -1), -1)
    row = int(used.argmax())
    if used[row] < 0:
        return None
    element, case = run.model.element_ids[row], run.cases[found.case[row]]
    return WorstYield(element, case.id, found.stress[row], found.utilisation[row], allowable[row])
