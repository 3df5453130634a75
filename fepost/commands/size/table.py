"""sizing.csv, column by column. docs/sizing.md explains each."""

import numpy as np

from fepost.commands.size import floors
from fepost.commands.size.assumption import stress_factor
from fepost.commands.size.outcome import Checked, Outcome
from fepost.commands.size.proposals import STEP, THICKEST, steps_up
from fepost.commands.size.steel import plate_mass
from fepost.commands.size.trial import PRESENT, passes
from fepost.common.verdict import FAIL, NOT_ASSESSED, status_words
from fepost.output.columns import STRESSES, case_ids, mode_words
from fepost.s21.stiffeners import SIZES
from fepost.store import Run
from readers.common.arrays import Array, Bools, Floats, Notes, Table, Words, joined_notes, no_notes
from readers.common.groups import largest, least

ACTIONS = ("keep", "thin", "thicken", "new profile", "no cure", "not sized")
BELOW_S21 = "thinner than UR S21 asks of a hatch cover"


def sizing_table(outcome: Outcome) -> Table:
    run, present, t_required = outcome.subject.run, outcome.present, outcome.t_required
    panels, count = run.structure.panels, len(t_required)
    t_built = np.where(outcome.sufficient, np.fmin(t_required, present.t), t_required)
    mass = plate_mass(run.structure, t_built - present.t)
    violation = present.worst.violation.copy()
    violation[outcome.required.panel] = outcome.required.worst.violation
    violated = violation.astype(bool)
    action = _actions(outcome, t_built, violated)
    doubtful = present.worst.status == NOT_ASSESSED
    return {
        "panel": np.arange(1, count + 1),
        "element": panels.element,
        "role": panels.role,
        "t": present.t,
        "t_required": t_required,
        "action": action,
        "governs": _governs(outcome),
        "mass_change": mass,
        "eta_now": np.where(doubtful, np.nan, present.worst.eta).astype(float),
        "status_now": status_words(present.worst.status),
        "eta_sized": _by_panel(outcome.required, outcome.required.worst.eta, count),
        "eta_thinner": _by_panel(outcome.thinner, outcome.thinner.worst.eta, count),
        **_calculation(run, outcome.required, count),
        "yield_utilisation": _yield_utilisation(outcome),
        **_profile_columns(outcome, mass),
        "violation": violation,
        "reason": _reasons(outcome, violated),
        "remark": _remarks(outcome),
        **dict(zip("xyz", panels.centre.T.round(1), strict=True)),
    }


def _by_panel(checked: Checked, values: Array, count: int) -> Array:
    whole = no_notes(count) if values.dtype.kind in "UO" else np.full(count, np.nan)
    whole[checked.panel] = values
    return whole


def _actions(outcome: Outcome, t_built: Floats, violated: Bools) -> Words:
    present = outcome.present
    incurable = np.isnan(t_built) | violated
    cases = [
        ~present.assessed
        | (np.isnan(t_built) & present.gap.astype(bool) & (outcome.profile == PRESENT)),
        incurable & (outcome.profile == PRESENT),
        incurable,
        t_built > present.t,
        t_built < present.t,
    ]
    return np.select(cases, ACTIONS[:0:-1], ACTIONS[0])


def _governs(outcome: Outcome) -> Notes:
    """What rules out the next thinner plate."""
    thinner, t_required = outcome.thinner, outcome.t_required
    worst = thinner.worst
    why = np.select(
        [
            worst.status == FAIL,
            worst.status == NOT_ASSESSED,
            ~passes(worst, outcome.present.violated[thinner.panel]),
        ],
        [mode_words(worst, outcome.subject.run.modes.values()), "range of the rule", "violation"],
        "",
    )
    governs = _by_panel(thinner, why, len(t_required))
    for name, floor in outcome.floors.applied.items():
        governs[(governs == "") & (floor > 0) & (steps_up(floor) * STEP >= t_required)] = name
    governs[(governs == "") & (t_required == STEP)] = "no load"
    return governs


def _calculation(run: Run, checked: Checked, count: int) -> Table:
    worst = checked.worst
    columns = {
        "allowable": worst.allowable,
        "mode": mode_words(worst, run.modes.values()),
        **({"rule": np.array(list(run.modes))[worst.rule]} if len(run.modes) > 1 else {}),
        "load_case": case_ids(run, worst.case),
        **{n: getattr(checked.trial.rectangles, n)[worst.rectangle] for n in ("model", "a", "b")},
        **{name: getattr(worst.loads, name) for name in (*STRESSES, "pressure")},
    }
    return {name: _by_panel(checked, values, count) for name, values in columns.items()}


def _yield_utilisation(outcome: Outcome) -> Floats:
    run = outcome.subject.run
    t_new = np.append(outcome.t_required, np.nan)[run.structure.shells.panel]
    factor = stress_factor(outcome.subject.keep, run.model.shells.thickness / t_new)
    return floors.worst_shell(run, factor)


def _profile_columns(outcome: Outcome, mass_of_plate_alone: Floats) -> Table:
    checked, catalogue = outcome.with_profile, outcome.subject.catalogue
    row, t = outcome.profile[checked.panel], outcome.t_with_profile
    columns = {
        "profile_required": catalogue.name[row],
        **{name: getattr(catalogue, name)[row] for name in ("profile", *SIZES)},
        "t_with_profile": t[checked.panel],
        "eta_with_profile": checked.worst.eta,
    }
    mass = plate_mass(outcome.subject.run.structure, t - outcome.present.t) + outcome.stiffener_mass
    return {
        **{name: _by_panel(checked, values, len(t)) for name, values in columns.items()},
        "mass_change_with_profile": np.where(outcome.profile == PRESENT, mass_of_plate_alone, mass),
    }


def _reasons(outcome: Outcome, violated: Bools) -> Notes:
    present = outcome.present
    reason = no_notes(len(present.t))
    reason[np.isnan(outcome.t_required)] = (
        f"no thickness up to {THICKEST:g} mm or b/2 passes with the present stiffeners"
    )
    reason[violated & (reason == "")] = "no thickness cures the violation"
    unchecked = np.isnan(outcome.t_required) & present.gap.astype(bool)
    reason[unchecked] = present.gap[unchecked]
    return reason


def _remarks(outcome: Outcome) -> Notes:
    run, present, t_required = outcome.subject.run, outcome.present, outcome.t_required
    panel, thickness = run.structure.shells.panel, run.model.shells.thickness
    thinnest, thickest = (
        pick(panel, thickness, len(t_required) + 1)[:-1] for pick in (least, largest)
    )
    without_profile = ~np.isnan(outcome.t_with_profile) & (outcome.profile == PRESENT)
    found: dict[str, Bools] = {
        BELOW_S21: outcome.below_s21,
        "passes as it is, between two steps": outcome.sufficient & (t_required > present.t),
        "fails as it is, but passes when thinner": (present.worst.status == FAIL)
        & (t_required < present.t),
        "its shells differ in thickness, and all get the new one": (thickest > 1.001 * thinnest)
        & ~np.isnan(t_required),
        "no profile of the catalogue passes": without_profile & present.replaceable,
        "a U-type or unknown stiffener is not replaced": without_profile & ~present.replaceable,
        "does not pass with the profiles that its neighbours ask for": outcome.clashes,
    }
    return joined_notes(found)
