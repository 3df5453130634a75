"""The two remedies: another thickness, and where the stiffener governs, another profile."""

from dataclasses import dataclass

import numpy as np

from fepost.assessment.loads import without_gaps
from fepost.assessment.panel_results import across_rules
from fepost.commands.size.search import NONE, Candidates, first_passing
from fepost.commands.size.trial import Designs, Subject, with_thickness
from fepost.common.verdict import NOT_ASSESSED
from fepost.store import Run
from fepost.store.records import PanelResults
from readers.common.arrays import Bools, Floats, Ints, Notes
from readers.common.groups import least, marked, means, sums

STEP = 0.5  # mm
THICKEST = 100.0  # mm, unless the plate is thicker already
_ROUNDING = 1e-3  # of a step: single precision, and models in metres


@dataclass(frozen=True, eq=False)
class Present:
    """The panels as they were checked."""

    t: Floats  # the mean by area
    worst: PanelResults
    assessed: Bools
    gap: Notes  # why a check was not made; a failing panel may have one too
    violated: Bools
    stiffened: Bools
    replaceable: Bools  # all its stiffeners are open profiles that the rules can check


def as_checked(run: Run) -> Present:
    structure, worst = run.structure, across_rules(run.governing)
    rectangles, stiffeners, count = structure.rectangles, structure.stiffeners, len(worst.eta)
    area = sums(structure.shares.rectangle, structure.shares.area, len(rectangles.t))
    t = means(rectangles.panel, rectangles.t, area, count).round(4)
    owner = rectangles.panel[stiffeners.rectangle]
    stiffened = marked(owner, count)
    fixed = marked(owner[(stiffeners.profile == "U") | (stiffeners.reason != "")], count)
    no_stress = np.zeros(count, bool)
    for case in range(len(run.cases)):
        no_stress[rectangles.panel[without_gaps(run.loads(case))[1]]] = True
    unexplained = no_stress & ~worst.reason.astype(bool)
    sound = not run.summary.get("doubt")  # a size that cures too low a stress would not do
    return Present(
        t=np.where(t > 0, t, np.nan),
        worst=worst,
        assessed=(worst.status != NOT_ASSESSED) & ~no_stress & (t > 0) & sound,
        gap=np.where(unexplained, "an element has no stress in some load case", worst.reason),
        violated=worst.violation.astype(bool),
        stiffened=stiffened,
        replaceable=stiffened & ~fixed,
    )


def steps_up(t: Floats) -> Ints:
    """The number of steps of the least thickness on the grid that is no thinner."""
    return np.ceil(np.nan_to_num(t).clip(STEP, 1e6) / STEP - _ROUNDING).astype(int)


def least_thickness(subject: Subject, present: Present, floor: Floats) -> Floats:
    """With the present stiffeners; NaN if none passes. A violation that was there may stay."""
    candidates = Candidates(
        steps_up(floor),
        _most_steps(subject, present),
        lambda panel, steps: with_thickness(panel, steps * STEP),
        tolerated=present.violated,
    )
    steps = first_passing(subject, present.assessed, candidates, present.worst.case)
    return np.where(steps == NONE, np.nan, steps * STEP)


def _most_steps(subject: Subject, present: Present) -> Ints:
    width = least(subject.rectangles.panel, subject.rectangles.b, len(present.t))
    return steps_up(np.fmax(np.fmin(THICKEST, width / 2), present.t))


def thickness_for_profile(
    subject: Subject, present: Present, floor: Floats, t_required: Floats
) -> Floats:
    """Where the stiffener governs, the plate on which to choose a profile; else NaN.

    That is `t_required` if it is no thicker than now. Else it is the present plate, thickened
    only as far as the plate's own check asks.
    """
    worst, chosen = present.worst, present.assessed & present.stiffened
    thickened = chosen & ~(t_required <= present.t)
    lowest = np.fmax(present.t, np.where(floor > present.t, steps_up(floor) * STEP, 0.0))
    candidates = Candidates(
        steps_up(lowest) - 1,
        _most_steps(subject, present),
        lambda panel, steps: with_thickness(panel, np.maximum(steps * STEP, lowest[panel])),
        tolerated=present.violated,
        plate_only=True,
    )
    steps = first_passing(subject, thickened, candidates, worst.case)
    for_plate = np.where(steps == NONE, np.nan, np.maximum(steps * STEP, lowest))
    governs = present.violated | (np.fmax(worst.eta_stiffener, worst.eta_overall) >= worst.eta)
    governs |= thickened & ~(t_required <= steps_up(for_plate) * STEP)
    return np.where(chosen & governs, np.where(thickened, for_plate, t_required), np.nan)


def lightest_profile(subject: Subject, present: Present, t: Floats) -> Ints:
    """The row of the catalogue that passes on a plate of `t`, with no violation; or NONE."""
    count = len(t)
    candidates = Candidates(
        np.zeros(count, int),
        np.full(count, len(subject.catalogue) - 1),
        lambda panel, row: Designs(panel, t[panel], row),
        tolerated=np.zeros(count, bool),
    )
    wanted = present.replaceable & ~np.isnan(t)
    return first_passing(subject, wanted, candidates, present.worst.case)
