"""Check panels of a run with other scantlings, by the run's rules and allowables."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from fepost.assessment.loads import without_gaps
from fepost.assessment.panel_results import across_rules, judged, worse_of
from fepost.assessment.rule_inputs import rule_inputs
from fepost.commands.size.assumption import stress_factor
from fepost.commands.size.catalogue import Catalogue
from fepost.commands.size.sections import shed_force, yield_pressure
from fepost.common.verdict import PASS
from fepost.rules import load_rule
from fepost.rules.interface import Loads, Utilisations
from fepost.s21.stiffeners import SIZES
from fepost.store import Run
from fepost.store.records import PanelResults
from panel_extraction.structure import EdgeStiffeners, Rectangles
from readers.common.arrays import Bools, Floats, Ints, Table, no_notes, take, updated
from readers.common.groups import best_rows, join, marked

PRESENT = -1  # in place of a row of the catalogue
_ALONG = ("sigma_x", "sigma_x_mean", "field_sigma_x")
_OTHERS = ("sigma_y", "tau", "field_sigma_y")


@dataclass(frozen=True, eq=False)
class Designs:
    """A panel may come several times."""

    panel: Ints
    t: Floats
    profile: Ints  # the row of the catalogue for all of the panel's stiffeners, or PRESENT


def with_thickness(panel: Ints, t: Floats) -> Designs:
    return Designs(panel, t, np.full(len(panel), PRESENT))


def with_profiles(stiffeners: EdgeStiffeners, catalogue: Catalogue, rows: Ints) -> EdgeStiffeners:
    if (rows == PRESENT).all():
        return stiffeners
    changed = {
        name: np.where(rows == PRESENT, getattr(stiffeners, name), getattr(catalogue, name)[rows])
        for name in ("profile", *SIZES)
    }
    return replace(stiffeners, **changed)


@dataclass(frozen=True, eq=False)
class Subject:
    """The run that is sized."""

    run: Run
    catalogue: Catalogue
    keep: str
    stiffeners: EdgeStiffeners  # the run's, or the same rows with other profiles
    at_yield: Floats  # by panel, the thickness at which its present forces reach the limit
    on_case: Callable[[int], None]  # hears of each load case that is read

    @property
    def rectangles(self) -> Rectangles:
        return self.run.structure.rectangles

    @cached_property
    def options(self) -> dict[str, Table]:
        return {rule: self.run.options(rule) for rule in self.run.modes}

    @cached_property
    def allowables(self) -> dict[str, Floats]:
        run = self.run
        return {rule: np.array([case.allowables[rule] for case in run.cases]) for rule in run.modes}

    @cached_property
    def yield_limits(self) -> Floats:
        """By load case, the share of the yield stress that may be used."""
        counted = self.run.counts_yield
        return np.array([case.yield_allowable if counted else 1.0 for case in self.run.cases])


class Trial:
    """Its rows are the rectangles of the designs."""

    def __init__(self, subject: Subject, designs: Designs, plate_only: bool = False) -> None:
        self._subject, self._plate_only, self._count = subject, plate_only, len(designs.panel)
        self.design, self.rectangle = join(designs.panel, subject.rectangles.panel)
        present, t = take(subject.rectangles, self.rectangle), designs.t[self.design]
        owner, rows = join(self.rectangle, subject.stiffeners.rectangle)
        self.rectangles = replace(present, t=t)
        self.stiffeners = with_profiles(
            replace(take(subject.stiffeners, rows), rectangle=owner),
            subject.catalogue,
            designs.profile[self.design[owner]],
        )
        shed: Floats = np.ones(len(t))
        self._yield_pressure: Floats = np.full(len(t), np.inf)
        own = subject.run.structure.stiffeners
        if subject.stiffeners is not own or (designs.profile != PRESENT).any():
            sections = self.rectangles, take(own, rows), self.stiffeners
            self._yield_pressure = yield_pressure(*sections)
            shed = stress_factor(subject.keep, shed_force(*sections))
        thinning = stress_factor(subject.keep, present.t / t)
        self._factors = dict.fromkeys(_ALONG, shed * thinning) | dict.fromkeys(_OTHERS, thinning)
        self._yields = (shed > 1) & ~(shed * subject.at_yield[present.panel] <= t)
        self._checks = {}
        for rule, options in subject.options.items():
            chosen = {name: values[self.rectangle] for name, values in options.items()}
            inputs = rule_inputs(self.rectangles, self.stiffeners, chosen, np.arange(len(t)))
            self._checks[rule] = load_rule(rule).prepare(*inputs)

    def check(self, stored: Loads, case: Ints) -> PanelResults:
        """Each row in its own load case; `stored` has the run's rectangles."""
        loads = take(stored, self.rectangle)
        loads = replace(loads, **{n: getattr(loads, n) * by for n, by in self._factors.items()})
        complete, no_stress = without_gaps(loads)
        by_rule = {}
        for rule, check in self._checks.items():
            found, allowable = check(complete), self._subject.allowables[rule][case]
            found = _plate_alone(found) if self._plate_only else found
            by_rule[rule] = judged(found, allowable, no_stress)
        worst = across_rules(by_rule)
        bent = np.abs(loads.pressure) > self._yield_pressure * self._subject.yield_limits[case]
        worst = updated(worst, self._yields | bent, violation="the lighter section yields")
        return PanelResults(**vars(worst), rectangle=np.arange(len(case)), case=case, loads=loads)

    def in_all_cases(self) -> PanelResults:
        """Each design at its worst row and load case."""
        worst = reduce(worse_of, map(self._in_case, range(len(self._subject.run.cases))))
        row = best_rows(self.design, worst.severity, self._count)
        violated = best_rows(self.design, worst.violation.astype(bool) * 1.0, self._count)
        return replace(take(worst, row), violation=worst.violation[violated])

    def _in_case(self, case: int) -> PanelResults:
        self._subject.on_case(case)
        return self.check(self._subject.run.loads(case), np.full(len(self.design), case))

    def rejected(self, found: PanelResults, tolerated: Bools) -> Bools:
        """The designs with a row of `check` that does not pass. `tolerated` is by design."""
        return marked(self.design[~passes(found, tolerated[self.design])], self._count)


def passes(found: PanelResults, tolerated: Bools | bool = False) -> Bools:
    """`tolerated` marks where a violation does not count."""
    return (found.status == PASS) & (tolerated | ~found.violation.astype(bool))


def _plate_alone(found: Utilisations) -> Utilisations:
    blank = no_notes(len(found.eta))
    return replace(found, eta=found.eta_plate, unchecked=blank, out_of_range=blank, violation=blank)
