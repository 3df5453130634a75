"""All checks of some plates joined, with the reason for each one that is not made."""

from dataclasses import fields

import numpy as np

from fepost.rules.findings import Finding, any_stiffener, first_note, of_plate
from fepost.rules.interface import Bools, Floats, Loads, Notes, Plates, Stiffeners, Utilisations
from fepost.rules.s35.applied import Basis
from fepost.rules.s35.columns import MEMBER, REDUCED_FLANGE, SECTION_2, SLENDERNESS, chosen
from fepost.rules.s35.corrugation import ColumnCheck
from fepost.rules.s35.hat_walls import HatWalls
from fepost.rules.s35.options import option_obstacles
from fepost.rules.s35.plate_check import PlateCheck
from fepost.rules.s35.plate_model import is_stiffened
from fepost.rules.s35.slenderness import Slenderness, with_effective_flange
from fepost.rules.s35.stiffener_check import StiffenerCheck, StiffenerUse
from fepost.rules.s35.stiffener_steps import record_cut_flange, record_stiffeners
from fepost.rules.trace import Trace

MODES = ("plate", "overall", "stiffener-induced", "plate-induced", "column", "slender-flange")
_CUT = MODES.index("slender-flange")
_TOO_WEAK = "the stiffener's moment of inertia is below s t³/12, the least of Sec 5 [2.3.4]"
_FIELDS = tuple(field.name for field in fields(Stiffeners))


class Check:
    """Call it, and build it, with numpy's warnings off: rows that a formula misses hold NaN."""

    def __init__(self, plates: Plates, stiffeners: Stiffeners, trace: Trace) -> None:
        self._plates, self._trace = plates, trace
        self._basis = Basis(plates)
        self._plate = PlateCheck(plates, stiffeners, trace)
        if not trace.enabled:
            stiffeners = _rows(stiffeners, ~_repeats(stiffeners))
        limited = ~chosen(plates, SECTION_2, "waived")
        self._slenderness = Slenderness(plates, _rows(stiffeners, limited[stiffeners.plate]))
        stiffeners = _rows(stiffeners, is_stiffened(plates)[stiffeners.plate])
        self._stiffeners, unknown = _known(plates, stiffeners)
        self._stiffener = StiffenerCheck(plates, self._stiffeners)
        has_hats = self._stiffeners.is_hat.any()
        self._walls = HatWalls(plates, self._stiffener.model) if has_hats else None
        effective = with_effective_flange(self._stiffeners)
        cut = (effective.bf < self._stiffeners.bf) & limited[effective.plate]
        # A sheet shows the plate's stiffeners side by side in both calculations.
        self._cut = _rows(effective, cut | trace.enabled)
        self._cut_check = StiffenerCheck(plates, self._cut) if cut.any() else None
        corrugated = chosen(plates, MEMBER, "horizontal-corrugation").any()
        self._column = ColumnCheck(plates) if corrugated else None

        cases = self._plate.model.cases
        obstacles = first_note(*option_obstacles(plates, stiffeners), *cases.obstacles)
        self._blocked = obstacles.astype(bool)
        self._unchecked = first_note(
            (self._blocked, obstacles),
            (unknown.astype(bool), unknown),
            *(self._column.gaps if self._column else ()),
        )
        beside_free_edge = cases.has_free_edge & any_stiffener(plates, stiffeners)
        self._out_of_range = first_note(
            (beside_free_edge, "the stiffener check takes the plate's free edge as supported")
        )

    def __call__(self, loads: Loads) -> Utilisations:
        loads, obstacles, doubts = self._basis(loads)
        modes = len(MODES) - (self._cut_check is None)  # most models have no slender flange
        etas = np.full((modes, len(self._plates)), np.nan)
        etas[0], gaps = self._plate(loads)
        etas[0] = of_plate(self._plates, etas[0])
        if self._trace.enabled and not np.isnan(self._slenderness.ratio).all():
            self._slenderness.record(self._trace)
        violation = self._slenderness.violation
        if len(self._stiffeners):
            use = self._check_stiffeners(loads, etas[1:4])
            gaps += self._stiffener_gaps(use)
            weak = self._on_plates((use.too_weak > 1, _TOO_WEAK))
            doubts, violation = doubts + weak, _with(violation, weak)
        if self._cut_check:
            self._check_cut_flanges(self._cut_check, loads, etas[_CUT])
        if self._column:
            etas[4] = self._column(loads.sigma_x_mean, self._trace)
        gaps.append((np.isnan(etas[0]), "the plate's sizes or stresses give no utilisation"))
        for blocked in (self._blocked, *(holds for holds, _ in obstacles)):
            etas[:, np.flatnonzero(blocked)] = np.nan
        return self._joined(etas, obstacles + gaps, doubts, violation)

    def _check_stiffeners(self, loads: Loads, worst: Floats) -> StiffenerUse:
        """Fill in `worst` with each plate's η_overall, η_SI and η_PI, as built."""
        use = self._stiffener(loads)
        for of_plates, each in zip(worst, (use.overall.eta, *use.etas), strict=True):
            np.fmax.at(of_plates, self._stiffeners.plate, each)
        if self._trace.enabled:
            record_stiffeners(self._trace, self._stiffener.model, use)
        if self._walls:
            np.fmax.at(worst[1], self._stiffeners.plate, self._walls(loads, self._trace))
        return use

    def _check_cut_flanges(self, check: StiffenerCheck, loads: Loads, worst: Floats) -> None:
        """Sec 2 [2.1.1]: the largest of the same three, with each slender flange cut."""
        use = check(loads)
        each = np.fmax(use.overall.eta, np.fmax(*use.etas))
        np.fmax.at(worst, self._cut.plate, each)
        if self._trace.enabled:
            record_cut_flange(self._trace, check.model, use, each)

    def _stiffener_gaps(self, use: StiffenerUse) -> list[Finding]:
        missing = np.isnan(use.etas[0] + use.etas[1])
        if not missing.any():
            return []
        no_web = self._stiffener.model.flat & np.isnan(use.too_weak)
        return self._on_plates(
            (no_web, "the flat bar is so tall for its spacing that Sec 5 [2.3.2] leaves it no web"),
            (np.isnan(use.pressure), "the pressure on the stiffener is not known"),
            (missing, "the stiffener's sizes give no section"),
        )

    def _on_plates(self, *findings: Finding) -> list[Finding]:
        return [
            (any_stiffener(self._plates, self._stiffeners, holds), text)
            for holds, text in findings
            if holds.any()
        ]

    def _joined(
        self, etas: Floats, gaps: list[Finding], doubts: list[Finding], violation: Notes
    ) -> Utilisations:
        eta = np.fmax.reduce(etas[:_CUT])
        mode = np.full(len(eta), -1, np.int8)
        for index in reversed(range(_CUT)):
            mode += (index - mode) * (etas[index] == eta)
        cut = etas[_CUT] if self._cut_check else np.full(len(eta), np.nan)
        return Utilisations(
            eta_plate=etas[0],
            eta_overall=np.fmax(etas[1], etas[4]),
            eta_stiffener=np.fmax(etas[2], etas[3]),
            eta=np.fmax(eta, cut),
            mode=np.where(cut > eta, _CUT, mode),
            unchecked=_with(self._unchecked, gaps),
            out_of_range=_with(self._out_of_range, doubts),
            violation=violation.copy(),
            columns={SLENDERNESS.name: self._slenderness.ratio.copy(), REDUCED_FLANGE.name: cut},
            mode_of_parts=mode,
        )


def _with(notes: Notes, findings: list[Finding]) -> Notes:
    """The notes, and where they say nothing, the first finding that holds."""
    findings = [finding for finding in findings if finding[0].any()]
    return first_note((notes.astype(bool), notes), *findings) if findings else notes.copy()


def _rows(of: Stiffeners, keep: Bools) -> Stiffeners:
    return of if keep.all() else Stiffeners(**{name: getattr(of, name)[keep] for name in _FIELDS})


def _repeats(of: Stiffeners) -> Bools:
    """The stiffeners that differ from the one before only in their edge."""
    same = np.zeros(len(of), bool)
    same[1:] = of.plate[1:] == of.plate[:-1]
    if same.any():
        for values in (getattr(of, name) for name in _FIELDS if name != "edge"):
            same[1:] &= values[1:] == values[:-1]
    return same


def _known(plates: Plates, of: Stiffeners) -> tuple[Stiffeners, Notes]:
    """The stiffeners without a reason against them, and those reasons by plate."""
    unknown, reasons = of.reason != "", np.full(len(plates), "", object)
    reasons[of.plate[unknown]] = of.reason[unknown]
    return _rows(of, ~unknown), reasons
