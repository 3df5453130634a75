"""UR S21 [2.2] and [3.4.2]: the edge girders that the sea washes. In mm, N/mm² and kN/m²."""

import numpy as np

from fepost.common.verdict import NOT_ASSESSED, NOT_COUNTED
from fepost.s21.cover import EDGE, WEB, Cover
from fepost.s21.requirements.demand import Demand
from fepost.s21.requirements.loads import places_along_ship
from fepost.s21.requirements.plates import SPACING, STRENGTH, WEB_SPACING, Plates, bending_thickness
from fepost.s21.requirements.table import Kind, Requirements, Term, judged, one_each
from fepost.s21.ship import LEAST_HORIZONTAL_PRESSURE, horizontal_bounds
from fepost.s21.statement import Statement
from panel_extraction.log import require_effect
from readers.common.arrays import Floats
from readers.geometry import unit

_KEYS = ("x", "height", "block_coefficient", "coaming_breadth", "ship_breadth", "front")
EDGE_GIRDER = Kind(
    "3.4",
    "edge girder thickness",
    "mm",
    "max(0.0158 s √(P_A/(0.95 R_eH)), 0.0085 s, 5)",
    f"{WEB_SPACING}. Every web on the cover's rim is exposed, unless the job file says otherwise. "
    "P_A is the least that the particulars allow, or the model's pressure if that is more",
    is_thickness=True,
)
HORIZONTAL_PRESSURE = Kind(
    "2.2",
    "horizontal pressure that the edge girder can bear",
    "kN/m²",
    "P_A = f_n f_c (f_b c_L C_w − z), and Tab 2",
    "the actual figure is that of [3.4.2] solved for the pressure. P_A need not be in the model. "
    "Where particulars are missing, it passes with their worst values and fails with their best",
)


def edge_thickness(s: Floats, pressure: Floats, r_eh: Floats) -> Floats:
    """[3.4.2]."""
    return np.fmax(bending_thickness(s, pressure, r_eh), np.maximum(0.0085 * s, 5.0))


class EdgeGirders:
    def __init__(self, cover: Cover, stated: Statement) -> None:
        exposed = cover.part == EDGE
        for setting in stated.girders:
            if setting.exposed is not None:
                webs = setting.selection.shells & cover.shells_of(WEB, EDGE)
                require_effect(webs, setting.selection.source, "it selects no web")
                exposed[cover.structure.shells.panel[webs]] = setting.exposed
        self._plates, self._stated = Plates(cover, exposed), stated
        self._least = np.full((7, exposed.sum()), np.nan)
        self._most = self._least.copy()
        self._least[0] = LEAST_HORIZONTAL_PRESSURE
        if stated.ship:
            facing = cover.outward[exposed] @ unit(np.array(stated.forward or np.full(3, np.nan)))
            facing[~cover.outward[exposed].any(axis=1)] = np.nan
            x = places_along_ship(cover, stated)
            x = None if x is None else x[exposed]
            self._least, self._most = horizontal_bounds(stated.ship, x, facing)

    def __call__(self, demand: Demand) -> Requirements:
        of = self._plates
        of_rule = self._least[0][np.searchsorted(of.panels, of.panel)]
        pressure = np.fmax(demand.even[of.panel], of_rule)
        terms = {
            SPACING: of.s,
            Term("P_A", "horizontal pressure", "kN/m²"): pressure,
            STRENGTH: of.r_eh,
        }
        required = edge_thickness(of.s, pressure, of.r_eh)
        return of.thickness(EDGE_GIRDER, required, terms, case=demand.case)

    def under_the_sea(self) -> Requirements:
        """It must be settled once the job file gives the height."""
        ship = self._stated.ship
        keys = [key for key in _KEYS if getattr(ship, key) is None] if ship else []
        keys += ["forward"] * bool(ship and self._stated.forward is None)
        missing = ", ".join(keys) or "the ship's particulars"
        needed = ship and ship.height is not None
        of = self._plates
        bearable = 0.95 * of.r_eh * (of.t / (0.0158 * of.s)) ** 2
        at = of.weakest(1 / bearable)
        proved = bearable[at] >= self._most[0]
        figures = np.where(proved, self._most, self._least)
        terms = {
            SPACING: of.s[at],
            Term("t", "net thickness", "mm"): of.t[at],
            STRENGTH: of.r_eh[at],
            Term("f_n", "for the front, side or aft end"): figures[1],
            Term("f_c", "for the coaming's breadth"): figures[2],
            Term("f_b", "for the place along the ship"): figures[3],
            Term("c_L C_w", "wave coefficient", "m"): figures[4],
            Term("z", "height above the summer load line", "m"): figures[5],
            Term("P_A-min", "Tab 2", "kN/m²"): figures[6],
        }
        return judged(
            HORIZONTAL_PRESSURE,
            *(of.shell[at], bearable[at], figures[0], terms),
            doubt=np.where(proved, "", f"P_A needs {missing} in [s21]"),
            in_doubt=NOT_ASSESSED if needed else NOT_COUNTED,
            panels=one_each(of.panels),
        )
