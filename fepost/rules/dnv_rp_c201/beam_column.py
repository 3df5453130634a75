"""Which equations of 7.7 apply to a stiffener, by its ends and the side of the pressure."""

from dataclasses import dataclass
from functools import partial, reduce

import numpy as np

from fepost.rules.dnv_rp_c201 import interaction
from fepost.rules.dnv_rp_c201.interaction import Lines, Resistances
from fepost.rules.dnv_rp_c201.stiffener_model import StiffenerModel
from fepost.rules.findings import ratio
from fepost.rules.interface import Floats
from fepost.rules.open_section import Section


@dataclass(frozen=True, eq=False)
class Actions:
    force: Floats  # N_Sd ≥ 0, in N
    tension: Floats  # tensile σx over f_d
    u: Floats
    on_plate_side: Floats  # q_Sd in N/mm; NaN if no load comes from that side
    on_stiffener_side: Floats


def largest_interaction(
    m: StiffenerModel, section: Section, actions: Actions, r: Resistances
) -> Floats:
    """The largest value of eq. (7.50) to (7.64) that applies; inf from the Euler load upwards."""
    lines = interaction.interaction_lines(actions.force, actions.tension, actions.u, r)
    stable = actions.force < r.n_e
    values: list[Floats] = [np.full(len(stable), np.nan)]
    for side, q in (("plate", actions.on_plate_side), ("stiffener", actions.on_stiffener_side)):
        case = _Case(m, section, lines, actions.force, np.where(stable, q, np.nan), side)
        if m.continuous.any():
            values += case.continuous()
        if not m.continuous.all():
            values += case.sniped()
        if not (m.continuous | m.sniped).all():
            values += case.held_end()
    eta = np.where(stable, reduce(np.fmax, values), np.inf)
    shown = np.where(np.isnan(r.n_e), np.nan, eta)
    m.trace.record("Stiffener", "η", "largest value; inf if N_Sd ≥ N_E", shown, "", "7.7")
    return shown


class _Case:
    """The line load q from one side."""

    def __init__(
        self, m: StiffenerModel, section: Section, lines: Lines, force: Floats, q: Floats, side: str
    ) -> None:
        self.m, self.section, self.lines, self.force = m, section, lines, force
        self.on_plate = side == "plate"
        self.moment = q * m.l**2
        self.note = partial(m.trace.record, f"Interaction, pressure on the {side} side")
        self.note("q_Sd", "line load", q, "N/mm", "eq. (7.8)")

    def continuous(self) -> list[Floats]:
        """7.7.1, with z* as given, or the best one within the depth of the section."""
        moment = np.where(self.m.continuous, self.moment, np.nan)
        support, span = moment / 12, moment / 24
        if self.on_plate:
            flange, falling, rising = self.lines.flange_at_support, support, span
        else:
            flange, falling, rising = self.lines.flange_in_span, span, support
        best = interaction.best_offset_moment(flange, falling, self.lines.plate, rising)
        optimum = np.clip(ratio(best, self.force), -self.section.z_top, self.section.z_plate)
        z_star = np.where(np.isnan(self.m.z_star), optimum * (self.force > 0), self.m.z_star)
        offset = self.force * z_star
        lowered = [line.at(falling - offset) for line in flange]
        raised = [line.at(rising + offset) for line in self.lines.plate]
        self.note("M_1,Sd", "moment at the support, q l²/12", support / 1e6, "kN·m", "7.7.1")
        self.note("M_2,Sd", "moment at mid-span, q l²/24", span / 1e6, "kN·m", "7.7.1")
        self.note("z*", "offset of N_Sd towards the plate", z_star + 0 * moment, "mm", "7.7.1")
        at_support, in_span = (lowered, raised) if self.on_plate else (raised, lowered)
        first = 50 if self.on_plate else 54
        self._record("support", first, at_support)
        self._record("mid-span", first + 2, in_span)
        return lowered + raised

    def sniped(self) -> list[Floats]:
        """7.7.2, with N_Sd in the mid-plane of the plate."""
        bending = np.where(self.m.continuous, np.nan, self.moment / 8)
        eccentric = self.force * self.section.z_plate
        moment = eccentric + bending if self.on_plate else eccentric - bending
        values = list(interaction.sniped_values(self.lines, moment))
        self.note("M_0", "moment at mid-span, q l²/8", bending / 1e6, "kN·m", "7.7.2")
        self.note(
            "N_Sd z*", "moment of N_Sd, z* = z_p", (eccentric + 0 * bending) / 1e6, "kN·m", "7.7.2"
        )
        if self.on_plate:
            self._record("mid-span", 59, values)
        elif self.m.trace.enabled:
            self._record("mid-span", 61, [np.where(moment <= 0, v, np.nan) for v in values])
            self._record("mid-span", 63, [np.where(moment > 0, v, np.nan) for v in values])
        return values

    def held_end(self) -> list[Floats]:
        """The continuous end of a stiffener with one sniped end: 7.7.1 with q l²/8 and z* = 0."""
        moment = np.where(self.m.continuous | self.m.sniped, np.nan, self.moment / 8)
        fibres = self.lines.flange_at_support if self.on_plate else self.lines.plate
        values = [line.at(moment) for line in fibres]
        self._record("continuous end, q l²/8", 50 if self.on_plate else 54, values)
        return values

    def _record(self, place: str, first: int, values: list[Floats]) -> None:
        for number, side, value in zip(
            (first, first + 1), ("stiffener", "plate"), values, strict=True
        ):
            self.note(f"η(7.{number})", f"{side} side at {place}", value, "", f"eq. (7.{number})")
