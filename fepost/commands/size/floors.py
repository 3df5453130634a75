"""What keeps a plate from being thinner, beside buckling. Thicknesses in mm, a row per panel."""

from dataclasses import dataclass

import numpy as np

from fepost.rules.findings import KN_PER_M2
from fepost.s21.requirements.edge_girders import EDGE_GIRDER, HORIZONTAL_PRESSURE
from fepost.s21.requirements.plates import (
    BOTTOM_PLATING,
    GIRDER_WEB,
    TOP_PLATING,
    top_thickness,
    web_thickness,
)
from fepost.s21.requirements.table import Requirements
from fepost.store import Run
from readers.common.arrays import Bools, Floats
from readers.common.groups import largest, least, marked

_OF_PLATES = (TOP_PLATING, BOTTOM_PLATING, GIRDER_WEB, EDGE_GIRDER, HORIZONTAL_PRESSURE)
_CHECKS_PRESSURE = "classnk"


@dataclass(frozen=True, eq=False)
class Floors:
    applied: dict[str, Floats]  # by the word that the column `governs` shows
    s21_minimum: Floats
    at_yield: Floats  # under the present forces

    @property
    def highest(self) -> Floats:
        return np.max(list(self.applied.values()), axis=0)


def find_floors(run: Run, t: Floats, keep: str, given: float | None) -> Floors:
    """Only `given`, the yield check and the requirements of UR S21 ever ask for more than `t`."""
    counted, at_yield = run.counts_yield, _yield_thickness(run)
    s, pressure, r_eh = _plates_under_pressure(run)
    role = run.structure.panels.role
    s21 = s21_minimum(s, pressure, r_eh, plating=role == "plating")
    for_yield = np.where(at_yield <= t, 0.0, t) if keep == "stresses" else at_yield
    curable = keep == "forces"  # else no thickness lowers the stress
    applied = {
        "part of a trough": np.where(np.isin(role, ("u-web", "u-face")), t, 0.0),
        "given minimum": np.full(len(t), given or 0.0),
        "yield": np.where(np.isnan(for_yield), t, for_yield) if curable else np.fmin(for_yield, t),
    }
    if run.requirements:
        applied["S21 minimum"] = s21 = _required_thickness(run.requirements, len(t))
    elif counted:
        applied["S21 minimum"] = np.fmin(s21, t)
    if _CHECKS_PRESSURE not in run.modes:
        applied["pressure"] = np.fmin(first_yield_thickness(s, pressure, r_eh), t)
    return Floors(applied, s21, at_yield)


def first_yield_thickness(s: Floats, pressure: Floats, r_eh: Floats) -> Floats:
    """Of a clamped strip of span `s` under a pressure in kN/m², from σ = p s²/(2 t²)."""
    return s * np.sqrt(pressure * KN_PER_M2 / (2 * r_eh))


def s21_minimum(s: Floats, pressure: Floats, r_eh: Floats, plating: Bools) -> Floats:
    """UR S21 [3.2] to [3.4]: plating as top plating with F_p = 1.5, the rest as girder webs."""
    return np.where(
        plating, top_thickness(s, pressure, r_eh, np.full(len(s), 1.5)), web_thickness(s)
    )


def is_of_plate(found: Requirements) -> Bools:
    """The rows that a thicker plate cures."""
    kinds = [kind.name in {of.name for of in _OF_PLATES} for kind in found.kinds]
    return np.array(kinds)[found.rows.kind] & marked(found.panels.row, len(found.rows.kind))


def _required_thickness(found: Requirements, count: int) -> Floats:
    """The pressure that an edge girder can bear is a part of its thickness."""
    thick = np.array([kind.is_thickness for kind in found.kinds])[found.rows.kind]
    required = np.where(is_of_plate(found) & thick, np.nan_to_num(found.rows.required), 0.0)
    return largest(found.panels.target, required[found.panels.row], count, 0.0)


def worst_shell(run: Run, factor: Floats | float) -> Floats:
    """Each panel's largest yield utilisation, times a factor by shell; NaN if one is unknown."""
    utilisation = run.s21.shells.utilisation
    panel, count = run.structure.shells.panel, len(run.structure.panels.element)
    return largest(panel, utilisation * factor, count + 1)[:-1]  # the last: shells of no panel


def _yield_thickness(run: Run) -> Floats:
    """At which a shell reaches its allowable stress, or without load types its yield stress."""
    allowables = run.yield_allowables[:-1]
    # The stored case uses most of its allowable; another may have a higher stress.
    scale = 1.0 if run.counts_yield else allowables.max()
    allowable = allowables[run.s21.shells.case]
    return worst_shell(run, run.model.shells.thickness * scale / allowable)


def _plates_under_pressure(run: Run) -> tuple[Floats, Floats, Floats]:
    """Each panel's width, its largest pressure in any load case, and its yield stress."""
    rectangles, count = run.structure.rectangles, len(run.structure.panels.element)
    pressure = np.zeros(len(rectangles.a))
    for case in range(len(run.cases)):
        pressure = np.fmax(pressure, np.abs(run.loads(case).pressure))
    s, pressure = (
        largest(rectangles.panel, values, count) for values in (rectangles.plate_width, pressure)
    )
    r_eh = least(rectangles.panel, rectangles.yield_stress, count)
    return s, pressure, np.where(r_eh > 0, r_eh, np.nan)
