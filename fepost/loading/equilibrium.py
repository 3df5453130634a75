"""Do a load case's results belong to its loads? Any comparison that disagrees decides."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fepost.loading.findings import STATES, VERIFIED, VIOLATED, Finding, not_verified
from fepost.loading.reactions import ReactionAudit
from fepost.loading.resultants import Loading, Summation
from fepost.loading.work import WorkAudit
from readers.common.arrays import Floats
from readers.forces import Forces
from readers.model import MAY_YIELD, LoadCase, Model

_ELASTIC = 0.65  # of the yield stress, as a root mean square; half of an element yields above it


@dataclass(frozen=True, eq=False)
class Balance:
    force: Floats  # N; NaN where a load is not known
    moment: Floats  # N mm, about the origin
    finding: Finding


def combined(parts: list[tuple[float, int, Balance]]) -> Balance:
    """Of a sum of load cases, each with its factor and id: as sound as the least sound."""
    number, worst = max(
        ((number, part.finding) for _, number, part in parts),
        key=lambda entry: (STATES.index(entry[1].state), np.nan_to_num(entry[1].imbalance)),
    )
    return Balance(
        np.sum([factor * part.force for factor, _, part in parts], axis=0),
        np.sum([factor * part.moment for factor, _, part in parts], axis=0),
        replace(worst, reason=worst.reason and f"in its load case {number}, {worst.reason}"),
    )


class Audit:
    """Takes the model and its load cases as they were solved, without the user's changes."""

    def __init__(self, model: Model) -> None:
        self._model, self._sum = model, Summation(model)
        self._by_work = WorkAudit(model, self._sum)

    @cached_property
    def _by_reactions(self) -> ReactionAudit:
        return ReactionAudit(self._model)

    @np.errstate(all="ignore")  # a solver's overflow ends as a load case that is not verified
    def __call__(self, case: LoadCase, stress: Floats | None = None) -> Balance:
        """`stress` saves reading it again."""
        pressure = case.pressure() if case.pressure else None
        forces = case.forces() if case.forces else None
        if pressure is None or forces is None or forces.unresolved or np.isnan(pressure).any():
            cause = "the files do not give all the loads"
            if forces and forces.unresolved:
                cause = f"a load is not known: {forces.unresolved[0].name}"
            return Balance(np.full(3, np.nan), np.full(3, np.nan), not_verified(cause))
        loading = Loading(forces, pressure)
        applied, findings = self._sum.resultant(loading), []
        if case.reactions:
            held = self._sum.resultant(Loading(case.reactions()))
            findings.append(self._by_reactions(applied, held))
        if cause := _without_work(self._model, case, forces):
            findings.append(not_verified(cause))
        elif self._by_work.is_due or not any(found.state == VERIFIED for found in findings):
            assert case.stress
            stress = case.stress() if stress is None else stress
            findings += self._by_work(case, stress, loading, int(applied.gross.argmax()))
        return Balance(applied.force, applied.moment, _decisive(findings))


def _without_work(model: Model, case: LoadCase, forces: Forces) -> str:
    lacking = "the results hold no " + "complete reactions, and no " * (not case.reactions)
    causes = {
        forces.driven: True,
        case.nonlinear: case.nonlinear and not _stays_elastic(model, case),
        f"{lacking}displacements": not case.displacements,
        "there is a temperature load": case.thermal_strain
        and (case.strain_energy or not case.rotations),
    }
    return next((text for text, holds in causes.items() if text and holds), "")


def _stays_elastic(model: Model, case: LoadCase) -> bool:
    """By the stress that each element's energy stands for, which includes its bending."""
    if not (case.nonlinear == MAY_YIELD and case.strain_energy and case.displacements):
        return False
    shells, beams, length = model.shells, model.beams, model.beam_lengths
    volume = np.append(
        model.geometry.area * shells.thickness, model.sections.area[beams.section] * length
    )
    limit = _ELASTIC * model.yield_stress
    most = volume * limit**2 / (2 * np.append(shells.modulus, beams.modulus))
    return not (case.strain_energy() > most).any()


def _decisive(findings: list[Finding]) -> Finding:
    for state in (VIOLATED, VERIFIED):
        if found := [finding for finding in findings if finding.state == state]:
            return found[0]
    reasons = "; ".join(finding.reason for finding in findings)
    return replace(next((f for f in findings if f.method), findings[0]), reason=reasons)
