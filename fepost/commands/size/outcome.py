"""Search both remedies, then check what is proposed once more for the figures to show."""

from dataclasses import dataclass, replace

import numpy as np

from fepost.commands.size import proposals, steel
from fepost.commands.size.catalogue import Catalogue
from fepost.commands.size.floors import Floors, find_floors
from fepost.commands.size.proposals import STEP, Present
from fepost.commands.size.trial import (
    PRESENT,
    Designs,
    Subject,
    Trial,
    passes,
    with_profiles,
    with_thickness,
)
from fepost.common.progress import Progress
from fepost.common.verdict import PASS
from fepost.store import Run
from fepost.store.records import PanelResults
from readers.common.arrays import Bools, Floats, Ints
from readers.common.groups import marked


@dataclass(frozen=True)
class Settings:
    keep: str
    min_thickness: float | None
    catalogue: str | None  # the user's file
    corrosion: float


@dataclass(frozen=True, eq=False)
class Checked:
    """Some panels with other scantlings, each at its worst load case."""

    panel: Ints
    trial: Trial
    worst: PanelResults  # its `rectangle` is a row of the trial


@dataclass(frozen=True, eq=False)
class Outcome:
    """The arrays have a row per panel."""

    subject: Subject
    present: Present
    floors: Floors
    t_required: Floats
    sufficient: Bools  # it passes as it is, and is not below a floor
    t_with_profile: Floats  # NaN unless the stiffener governs
    profile: Ints  # row of the catalogue, or PRESENT
    stiffener_mass: Floats
    clashes: Bools  # it does not pass with the profiles that its neighbours ask for
    required: Checked
    thinner: Checked
    with_profile: Checked

    @property
    def below_s21(self) -> Bools:
        """The panels that would become thinner than UR S21 allows in a hatch cover."""
        return self.t_required < np.minimum(self.present.t, self.floors.s21_minimum - 1e-6)


def size_panels(run: Run, catalogue: Catalogue, settings: Settings, progress: Progress) -> Outcome:
    present = proposals.as_checked(run)
    floors = find_floors(run, present.t, settings.keep, settings.min_thickness)

    def subject_for(stage: str) -> Subject:
        def on_case(case: int) -> None:
            progress(stage, case, len(run.cases))

        stiffeners = run.structure.stiffeners
        return Subject(run, catalogue, settings.keep, stiffeners, floors.at_yield, on_case)

    floor = floors.highest
    t_required = proposals.least_thickness(subject_for("Sizing plates"), present, floor)
    subject = subject_for("Choosing profiles")
    t_with_profile = proposals.thickness_for_profile(subject, present, floor, t_required)
    profile = proposals.lightest_profile(subject, present, t_with_profile)

    subject = subject_for("Checking the proposals")
    passing = present.worst.status == PASS
    needed = present.violated | ~(passing | (t_required <= t_with_profile))
    fitted, stiffener_mass = steel.shared_profiles(run.structure, catalogue, profile, needed)
    t_fitted = np.where(profile == PRESENT, t_required, t_with_profile)
    return Outcome(
        subject,
        present,
        floors,
        t_required,
        sufficient=passing & (floor <= present.t),
        t_with_profile=t_with_profile,
        profile=profile,
        stiffener_mass=stiffener_mass,
        clashes=_clashes(subject, fitted, t_fitted, present.violated & (profile == PRESENT)),
        required=_checked(subject, t_required),
        thinner=_checked(subject, t_required - STEP),
        with_profile=_checked(subject, np.where(profile == PRESENT, np.nan, t_fitted), profile),
    )


def _checked(subject: Subject, t: Floats, profile: Ints | None = None) -> Checked:
    panel = np.flatnonzero(t > 0)
    if profile is None:
        trial = Trial(subject, with_thickness(panel, t[panel]))
    else:
        trial = Trial(subject, Designs(panel, t[panel], profile[panel]))
    return Checked(panel, trial, trial.in_all_cases())


def _clashes(subject: Subject, fitted: Ints, t: Floats, tolerated: Bools) -> Bools:
    """`fitted` has a row of the catalogue for each of the run's stiffeners."""
    stiffeners = with_profiles(subject.stiffeners, subject.catalogue, fitted)
    touched = marked(subject.rectangles.panel[stiffeners.rectangle[fitted != PRESENT]], len(t))
    found = _checked(replace(subject, stiffeners=stiffeners), np.where(touched, t, np.nan))
    return marked(found.panel[~passes(found.worst, tolerated[found.panel])], len(t))
