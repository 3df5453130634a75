"""The reference stresses of UR S35 App 1, from the fitted curves.

Stresses are in N/mm², compression positive. Lengths are in mm, x from one short edge.
"""

from dataclasses import dataclass

import numpy as np

from readers.common.arrays import Bools, Floats, Ints

# Of the panel's length. Without it, rounded coordinates would decide for centres on a border.
_BORDER = 1e-4


@dataclass(frozen=True, eq=False)
class Fit:
    """σx = C x² + D x + E and σy = A + B x, with the means. Unfitted panels have constants."""

    C: Floats
    D: Floats
    E: Floats
    A: Floats
    B: Floats
    sigma_x_mean: Floats
    sigma_y_mean: Floats
    tau_mean: Floats  # signed


@dataclass(frozen=True, eq=False)
class ReferenceStresses:
    sigma_x: Floats
    sigma_x_mean: Floats
    sigma_y: Floats
    psi_y: Floats
    tau: Floats  # magnitude


def centres_allow_fit(position: Floats, rectangle: Ints, starts: Ints) -> Bools:
    """App 1 [1.2.1]: a centre in each third, the middle one a/4 from one in both outer thirds.

    `position` is x/a of each element's centre; `starts` is each rectangle's first element.
    """
    first, last = np.minimum.reduceat(position, starts), np.maximum.reduceat(position, starts)
    apart = np.minimum(position - first[rectangle], last[rectangle] - position) >= 1 / 4 - _BORDER
    in_middle = np.abs(position - 1 / 2) <= 1 / 6 + _BORDER
    outer = np.maximum(first, 1 - last) <= 1 / 3 + _BORDER
    return outer & np.logical_or.reduceat(apart & in_middle, starts)


def longitudinal_candidates(fit: Fit, a: Floats, b: Floats) -> tuple[Floats, Floats, Floats]:
    """App 1 [2.1.1]: σx1, σx2 and σx3, the means over a length b; σx3 is NaN where ignored."""

    def mean_around(x: Floats) -> Floats:
        return (x * x + b * b / 12) * fit.C + x * fit.D + fit.E

    vertex = np.divide(-fit.D, 2 * fit.C, out=np.full(len(a), np.nan), where=fit.C != 0)
    vertex[(vertex < b / 2) | (vertex > a - b / 2)] = np.nan
    return mean_around(b / 2), mean_around(a - b / 2), mean_around(vertex)


def transverse_stress(fit: Fit, a: Floats) -> tuple[Floats, Floats]:
    """App 1 [2.1.2]: σy at the more compressed short edge, and the edge stress ratio ψy."""
    start, end = fit.A, fit.A + fit.B * a
    larger = np.maximum(start, end)
    unit_ratio = np.where(np.isnan(larger), np.nan, 1.0)
    return larger, np.divide(np.minimum(start, end), larger, out=unit_ratio, where=larger > 0)


def reference_stresses(fit: Fit, a: Floats, b: Floats) -> ReferenceStresses:
    """App 1 [2.1], which gives the means of [2.2] where the curves are constants."""
    first, second, third = longitudinal_candidates(fit, a, b)
    sigma_x = np.fmax(np.maximum(first, second), third)
    return ReferenceStresses(
        sigma_x, fit.sigma_x_mean, *transverse_stress(fit, a), np.abs(fit.tau_mean)
    )
