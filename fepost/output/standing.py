"""Whether a panel or an element fails, by every check of a run together, and in what."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fepost.assessment.panel_results import across_rules
from fepost.common.verdict import FAIL, NOT_ASSESSED, NOT_COUNTED, PASS
from fepost.store import Run
from readers.common.arrays import Bools, Floats, Ints, Notes, joined_notes
from readers.common.groups import largest

BUCKLING, PROPORTIONS, YIELD = "buckling", "slenderness or the like", "yield"
Checks = dict[str, Ints]  # a status per row, by the name of the check


@dataclass(frozen=True, eq=False)
class Standing:
    status: Ints  # index in STATUSES; NOT_COUNTED for an element that has no check
    failed: dict[str, Bools]  # by the name of the check

    @cached_property
    def causes(self) -> Notes:
        """The checks in which it fails. Made when asked for: the fields need only the status."""
        return joined_notes(self.failed)


def panel_standing(run: Run, case: int | None = None) -> Standing:
    """`case` is a row of the run's load cases. A requirement that fails does so in each."""
    panel, count = run.structure.shells.panel, len(run.structure.panels.element)
    shells = yield_in(run, case)[1][: len(panel)]
    checks = _of_panels(run, case) | {YIELD: largest(panel, shells, count + 1, NOT_COUNTED)[:-1]}
    return _standing(checks | _of_requirements(run, "panels", count))


def element_standing(run: Run, case: int | None = None) -> Standing:
    """The shells, then the beams. A shell shares all but the yield check with its panel."""
    elements, panels = run.structure.elements, len(run.structure.panels.element)
    own = _of_requirements(run, "elements", len(elements.panel))
    shared = _of_panels(run, case) | _of_requirements(run, "panels", panels)
    checks = {name: np.append(of, NOT_COUNTED)[elements.panel] for name, of in shared.items()}
    checks[BUCKLING][elements.role == "unassessed"] = NOT_ASSESSED
    checks |= {name: np.maximum(checks[name], of) for name, of in own.items()}
    return _standing(checks | {YIELD: yield_in(run, case)[1]})


def yield_in(run: Run, case: int | None = None) -> tuple[Floats, Ints]:
    """Each element's stress over its yield stress, and its status: in one load case, or in all.

    What does not pass in all load cases for want of something does not pass in one either.
    """
    found = run.s21.elements
    if case is None:
        return found.utilisation, found.status
    strength = run.model.yield_stress
    used = np.where(found.case == case, found.utilisation, run.von_mises(case) / strength)
    used = np.where(found.status == NOT_ASSESSED, np.nan, used)
    allowable = run.cases[case].yield_allowable if run.counts_yield else 1.0
    below = PASS if run.counts_yield else NOT_COUNTED
    of_failing = np.select([np.isnan(used), used > allowable], [NOT_ASSESSED, FAIL], below)
    of_failing[(of_failing == PASS) & bool(run.summary.get("doubt"))] = NOT_ASSESSED
    of_failing[found.case == case] = FAIL
    return used, np.where(found.status == FAIL, of_failing, found.status)


def _of_panels(run: Run, case: int | None) -> Checks:
    by_rule = run.governing if case is None else {r: run.results(r, case) for r in run.modes}
    worst = across_rules(by_rule)
    return {
        BUCKLING: worst.status,
        PROPORTIONS: np.where(worst.violation.astype(bool), FAIL, NOT_COUNTED),
    }


def _of_requirements(run: Run, what: str, count: int) -> Checks:
    if run.requirements is None:
        return {}
    rows, marks = run.requirements.rows, getattr(run.requirements, what)
    kind, status = rows.kind[marks.row], rows.status[marks.row]
    return {
        of.name: largest(marks.target[kind == number], status[kind == number], count, NOT_COUNTED)
        for number, of in enumerate(run.requirements.kinds)
    }


def _standing(checks: Checks) -> Standing:
    status = np.max(list(checks.values()), axis=0).astype(np.int8)
    return Standing(status, {name: of == FAIL for name, of in checks.items()})
