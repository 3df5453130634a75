"""The warnings of a check: what its verdict does not cover."""

from collections.abc import Iterator, Mapping

import numpy as np

from fepost.assessment.gaps import Group
from fepost.assessment.load_case_flow import NOT_CARRYING, Outcome
from fepost.inputs.record import Inputs
from fepost.rules import load_rule
from fepost.s21.criteria import HIGHEST_YIELD_STRESS
from fepost.s21.mesh import SLENDER
from fepost.store import Run
from readers.common.arrays import Ints


def check_warnings(run: Run, inputs: Inputs, outcome: Outcome, mesh: list[Group]) -> list[str]:
    return [
        *_skipped(inputs.skipped_cases),
        *_unloaded(run, outcome.unloaded),
        *_bending(run, outcome.overloaded),
        *(_beams_without_yield_check(run) if not outcome.doubt else ()),
        *_unused_options(run, inputs),
        *_coarse(mesh, judged=run.requirements is not None),
        *(_of_s21(run, outcome) if run.counts_yield else ()),
    ]


def _skipped(reasons: Mapping[int, str]) -> list[str]:
    cases: dict[str, list[str]] = {}
    for number, reason in reasons.items():
        cases.setdefault(reason, []).append(str(number))
    return [f"The job file skips load case {', '.join(ids)}: {why}" for why, ids in cases.items()]


def _unloaded(run: Run, cases: list[int]) -> list[str]:
    """Where all are unloaded, the run is not assessed and says so."""
    if len(cases) in (0, len(run.cases)):
        return []
    return [
        f"No shell has a membrane stress in load case {', '.join(map(str, cases))}. Check that "
        "its loads reached the solver."
    ]


def _bending(run: Run, panels: Ints) -> list[str]:
    if len(panels) == 0:
        return []
    return [
        f"The pressure alone bends the stiffeners of {len(panels)} panels beyond their allowable "
        f"stress, such as that of element {run.structure.panels.element[panels[0]]}. This is no "
        "buckling, and not in the verdict: check their section modulus (UR S21 [3.3])."
    ]


def _beams_without_yield_check(run: Run) -> list[str]:
    """With load types these are not assessed, and the run says so."""
    carrying = ~np.isin(run.structure.beams.role, NOT_CARRYING)
    ids = run.model.beams.ids[carrying & np.isnan(run.s21.beams.utilisation)]
    if run.counts_yield or len(ids) == 0:
        return []
    return [
        f"The axial stress of {len(ids)} beams, such as {ids[0]}, was not held against the yield "
        "stress: one of the two is missing. Give the beams' stresses with the results."
    ]


def _unused_options(run: Run, inputs: Inputs) -> list[str]:
    used = {column.name for rule in run.modes for column in load_rule(rule).columns}
    return [
        f"{selection.source}: no rule of this run uses the option {name}."
        for selection, values in inputs.rule_options
        for name in values
        if name not in used
    ]


def _coarse(mesh: list[Group], judged: bool) -> list[str]:
    """Where the requirements are judged, only the aspect ratio is left to a warning."""
    return [
        f"The mesh is coarser than UR S21 asks in {group.count} panels, such as that of "
        f"element {group.first_element}: {group.reason}."
        for group in mesh
        if group.reason == SLENDER or not judged
    ]


def _of_s21(run: Run, outcome: Outcome) -> Iterator[str]:
    if untyped := [str(case.id) for case in run.cases if not case.load_type]:
        yield (f"The job file names no load type for load case {', '.join(untyped)}.")
    if not outcome.deflection:
        yield ("No load case is of the type weather, so no deflection was checked.")
    if not run.requirements and (run.structure.stiffeners.ends != "continuous").any():
        yield ("Some stiffeners are sniped, which UR S21 [1.4] does not allow in a cover.")
    if (run.model.shells.yield_stress > HIGHEST_YIELD_STRESS + 0.5).any():
        yield (
            f"Above {HIGHEST_YIELD_STRESS:g} N/mm², UR S21 leaves the yield stress that may be "
            "used to the classification society."
        )
