"""What keeps a plate from being thinner, beside buckling. Thicknesses in mm, a row per panel."""

from dataclasses import dataclass

import numpy as np

from fepost.rules.findings import KN_PER_M2
from fepost.store import Run
from readers.common.arrays import Bools, Floats
from readers.common.groups import largest, least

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
    """Only `given`, and the yield check, ever ask for more than `t`."""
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
    if counted:
        applied["S21 minimum"] = np.fmin(s21, t)
    if _CHECKS_PRESSURE not in run.modes:
        applied["pressure"] = np.fmin(first_yield_thickness(s, pressure, r_eh), t)
    return Floors(applied, s21, at_yield)


def first_yield_thickness(s: Floats, pressure: Floats, r_eh: Floats) -> Floats:
    """Of a clamped strip of span `s` under a pressure in kN/m², from σ = p s²/(2 t²)."""
    return s * np.sqrt(pressure * KN_PER_M2 / (2 * r_eh))


def s21_minimum(s: Floats, pressure: Floats, r_eh: Floats, plating: Bools) -> Floats:
    """UR S21 [3.2] to [3.4]: plating as top plating with F_p = 1.5, the rest as girder webs."""
    top = np.fmax(0.0158 * 1.5 * s * np.sqrt(pressure / (0.95 * r_eh)), np.fmax(0.01 * s, 6.0))
    return np.where(plating, top, np.fmax(0.0065 * s, 5.0))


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
    s, pressure = (largest(rectangles.panel, values, count) for values in (rectangles.b, pressure))
    r_eh = least(rectangles.panel, rectangles.yield_stress, count)
    return s, pressure, np.where(r_eh > 0, r_eh, np.nan)
