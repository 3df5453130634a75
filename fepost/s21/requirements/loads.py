"""UR S21 [2.1], [2.3] and [2.4]: the model's loads, held to those of the rule."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from fepost.common.verdict import NOT_ASSESSED, NOT_COUNTED
from fepost.s21.cover import TOP, Cover
from fepost.s21.requirements.plates import Plates
from fepost.s21.requirements.table import Kind, Requirements, Term, judged, one_each
from fepost.s21.ship import LEAST_WEATHER_PRESSURE, G, foot_loads, vertical_acceleration
from fepost.s21.ship import weather_pressure as rule_pressure
from fepost.s21.statement import Cargo, Statement
from panel_extraction.log import require_effect
from readers.common.arrays import Floats, Ints
from readers.common.groups import best_rows
from readers.geometry import norm, unit

_TYPED = 0.005  # a load that was typed with three digits is the rule's
_NO_SHIP = "that is the least of any ship; P_HC needs load_line_length, position and x in [s21]"
_NO_SPEED = "that is with the least acceleration; a_v needs the ship, with x and speed, in [s21]"
_UNKNOWN = "the model's load is not known"
WEATHER_PRESSURE = Kind(
    "2.1",
    "weather pressure",
    "kN/m²",
    "P_HC of Tab 1",
    "each weather load case must press every shell of the top plating downwards, with at least "
    "99.5 % of P_HC. Nodal forces count with their mean over the panel. The job file's "
    "[[pressure]] counts only where the model has no loads, since it changes no stress",
)
_ACCELERATION = "a static load case has a_v = 0. x is the same for both of the ship's lengths"
_AT_REST = Term("P_cargo", "the cargo at rest", "kN/m²")
CARGO_PRESSURE = Kind("2.3", "cargo pressure", "kN/m²", "P_cargo (1 + a_v)", _ACCELERATION)
_SUM = (
    "the sum of the model's loads counts, without the weight of its steel; where each stands, "
    "and the partial loadings of [2.4.4], are the designer's. A static load case has a_v = 0"
)
POINT_LOADS = Kind("2.3", "sum of the cargo loads", "kN", "9.81 M (1 + a_v)", _SUM)
STACKS = Kind("2.4", "sum of the container loads", "kN", "2 (A_z + B_z) for each stack", _SUM)
SIDEWAYS = Kind("2.4", "sum of the containers' side loads", "kN", "2 B_y for each stack")


@dataclass(frozen=True, eq=False)
class Applied:
    """The loads that gave one load case its stresses; NaN where they are not known."""

    case: int
    pressure: Floats  # kN/m² downwards on each shell of the top plating
    force: Floats  # their resultant in kN, without the weight of the steel


def places_along_ship(cover: Cover, stated: Statement) -> Floats | None:
    """Each panel's x in m. Without the way forward, all have that of the cover's middle."""
    if stated.ship is None or stated.ship.x is None:
        return None
    if stated.forward is None:
        return np.full(len(cover.part), stated.ship.x)
    forward = unit(np.array(stated.forward, float))
    ends = cover.model.points[cover.model.shells.nodes[:, :3]] @ forward
    middle = (ends.min() + ends.max()) / 2
    return stated.ship.x + (cover.structure.panels.centre @ forward - middle) / 1000


class TopLoads:
    def __init__(self, cover: Cover, stated: Statement) -> None:
        self._cover, self._ship, self._top = cover, stated.ship, Plates(cover, cover.part == TOP)
        places = places_along_ship(cover, stated)
        self._x = np.full(len(cover.part), np.nan) if places is None else places
        self.p_hc = np.full(len(cover.part), LEAST_WEATHER_PRESSURE)
        if stated.ship:
            self.p_hc = rule_pressure(stated.ship, self._x)

    def weather(self, applied: Applied | None) -> Requirements:
        """Without a weather load case, `applied` is None."""
        top, ship = self._top, self._ship
        if len(top.panels) == 0:
            return judged(WEATHER_PRESSURE, -1, np.nan, np.nan, doubt="no top plating was found")
        pressure = applied.pressure[top.shell] if applied else np.full(len(top.shell), np.nan)
        required = self.p_hc[top.panels]
        at = top.weakest(1 + (1 - _TYPED) * self.p_hc[top.panel] - pressure)
        doubt = np.where(np.isnan(pressure[at]), _UNKNOWN, "" if ship else _NO_SHIP)
        terms = {
            Term("L_LL", "load line length", "m"): ship.load_line_length if ship else np.nan,
            Term("position", "by [1.2.2]"): ship.position if ship else np.nan,
            Term("x", "from the aft end of L_LL", "m"): self._x[top.panels],
        }
        return judged(
            WEATHER_PRESSURE,
            *(top.shell[at], pressure[at], required, terms),
            case=applied.case if applied else -1,
            doubt=doubt if applied else "no load case has the type weather",
            in_doubt=NOT_ASSESSED if ship else NOT_COUNTED,
            slack=_TYPED,
            panels=one_each(top.panels),
        )

    def cargo(
        self, cargoes: Sequence[Cargo], applied: Applied, dynamic: bool, doubt: str
    ) -> Iterator[Requirements]:
        """Of the cargoes of one load case."""
        ship, (a_v, f, m), in_doubt = self._ship, (0.0, np.nan, np.nan), NOT_ASSESSED
        if dynamic:
            a_v, f, m = vertical_acceleration(1.0, 0.0, 0.5)  # the least of any ship
            if ship:
                x = ship.length / 2 if ship.x is None else ship.x
                a_v, f, m = vertical_acceleration(ship.length, ship.speed or 0.0, x)
            if not ship or ship.x is None or ship.speed is None:
                doubt, in_doubt = _NO_SPEED, NOT_COUNTED
        row = partial(judged, case=applied.case, doubt=doubt, in_doubt=in_doubt, slack=_TYPED)
        terms = {
            Term("F", "0.11 v_0/√L, with v_0 at least √L"): f,
            Term("m", "for the place along the ship"): m,
            Term("a_v", "vertical acceleration, F m", "g"): a_v,
        }
        top, at_rest = self._top, np.zeros(len(self._top.shell))
        for cargo in cargoes:
            if cargo.shells is not None:
                require_effect(cargo.shells[top.shell], cargo.source, "it selects no top plating")
            at_rest += (cargo.pressure or 0.0) * (cargo.shells is None or cargo.shells[top.shell])
        if any(cargo.pressure for cargo in cargoes):
            panels, at = self._least_pressed(at_rest, applied)
            figures = top.shell[at], applied.pressure[top.shell[at]], at_rest[at] * (1 + a_v)
            resting: dict[Term, ArrayLike] = {_AT_REST: at_rest[at], **terms}
            yield row(CARGO_PRESSURE, *figures, resting, panels=one_each(panels))
        weight = at_rest @ self._cover.model.geometry.area[top.shell] / 1e6
        weight += G * sum(cargo.mass or 0.0 for cargo in cargoes)
        stacks = [cargo for cargo in cargoes if cargo.stack_mass]
        feet = np.array([foot_loads(c.stack_mass or 0.0, a_v, c.lever) for c in stacks]).reshape(
            -1, 3
        )
        sums = 2 * np.array([cargo.stacks for cargo in stacks]) @ feet
        down = -applied.force @ self._cover.up
        if stacks:
            heaviest = feet[feet[:, 1].argmax()]
            names = ("A_z", "on the high side"), ("B_z", "on the low side"), ("B_y", "sideways")
            terms |= {
                Term(symbol, f"at a foot of the heaviest stack, {where}", "kN"): value
                for (symbol, where), value in zip(names, heaviest, strict=True)
            }
        if stacks or any(cargo.mass for cargo in cargoes):
            required = weight * (1 + a_v) + sums[0] + sums[1]
            yield row(STACKS if stacks else POINT_LOADS, -1, down, required, terms)
        if sums[2]:
            sideways = norm(applied.force + down * self._cover.up)
            yield row(SIDEWAYS, -1, sideways, sums[2], terms)

    def _least_pressed(self, at_rest: Floats, applied: Applied) -> tuple[Ints, Ints]:
        """The panels under cargo, and the row of the shell of each that bears least of it."""
        top, rows = self._top, np.flatnonzero(at_rest > 0)
        panels, group = np.unique(top.panel[rows], return_inverse=True)
        share = np.nan_to_num(applied.pressure[top.shell[rows]] / at_rest[rows], nan=1.0)
        return panels, rows[best_rows(group, -share.round(6), len(panels))]
