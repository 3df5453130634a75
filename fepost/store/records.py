"""The results that a run keeps. `assessment` makes them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fepost.common.verdict import NOT_ASSESSED
from fepost.rules.interface import Loads
from fepost.s21.yielding import YieldResults
from readers.common.arrays import Bools, Floats, Ints, Notes, Table, stacked


@dataclass(frozen=True)
class Case:
    """A load case that was checked."""

    id: int  # the solver's number, or the combination's
    label: str
    load_type: str | None
    allowables: Mapping[str, float]  # by rule
    yield_allowable: float


@dataclass(frozen=True, eq=False)
class RuleResults:
    """A row per plate: a rule's utilisations, judged against their allowable."""

    eta_plate: Floats
    eta_overall: Floats
    eta_stiffener: Floats
    eta: Floats  # NaN where a check is missing and none fails
    allowable: Floats
    severity: Floats  # orders the rows by status, then by η over its allowable
    status: Ints  # index in STATUSES
    mode: Ints  # index in Rule.modes, or -1
    rule: Ints  # among the rules that were compared; 0 for one rule's results
    reason: Notes
    violation: Notes
    own: Table  # the rule's own columns, Rule.outputs

    @property
    def usage(self) -> Floats:
        """η over its allowable, for ranking: -1 where there is none."""
        return np.fmax(self.eta / self.allowable, -1.0)

    @property
    def worst_assessed(self) -> int | None:
        """The row that uses most of its allowable, of those whose utilisation counts."""
        used = np.where(self.status == NOT_ASSESSED, -1.0, self.usage)
        return int(used.argmax()) if (used >= 0).any() else None


@dataclass(frozen=True, eq=False)
class PanelResults(RuleResults):
    """A row per panel, at its governing rectangle."""

    rectangle: Ints  # row of Rectangles
    case: Ints  # row of the run's load cases
    loads: Loads


@dataclass(frozen=True, eq=False)
class S21Results:
    shells: YieldResults
    beams: YieldResults
    mesh: Notes  # per panel, where it is coarser than the rule asks
    deflection: Floats | None  # per shell, in mm; None without a weather load case

    @property
    def elements(self) -> YieldResults:
        """The shells, then the beams."""
        return stacked(self.shells, self.beams)


@dataclass(frozen=True, eq=False)
class Supports:
    """A row per degree of freedom that is held, and per node on a spring."""

    node: Ints  # row of Model.points
    direction: Floats  # (n, 3); 0 for a spring
    is_rotation: Bools
    is_spring: Bools


@dataclass(frozen=True, eq=False)
class PointLoads:
    """The largest nodal forces of each load case."""

    case: Ints  # row of the run's load cases
    place: Floats  # (n, 3)
    force: Floats  # (n, 3) in N
