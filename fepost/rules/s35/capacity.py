"""Sec 5 Table 3 for plates of mixed cases: K, λ and C for one of σx, σy and τ."""

from typing import NamedTuple

import numpy as np

from fepost.rules.interface import Bools, Floats, Ints
from fepost.rules.s35 import reduction_factors as curves
from fepost.rules.s35.buckling_factors import BUCKLING_FACTORS, CASE_6_OR_7

FREE_EDGE_CASES = (3, 4, 5, 6, 7, 8, CASE_6_OR_7)
SHEAR_CASES = (15, 16, 17, 18, 19)


class Buckling(NamedTuple):
    """What Table 3 needs to know of each plate, for one stress."""

    alpha: Floats
    sigma_e: Floats
    r_eh: Floats
    factor: Floats  # on K in cases 1, 2, 12 and 17: F_long, F_tran or the opening's r
    method_b: Bools
    c1: Floats
    trough_factor: Floats  # F_tran under U-type stiffeners, else 1

    def take(self, rows: Ints) -> "Buckling":
        return Buckling(*(values.take(rows) for values in self))  # type: ignore[arg-type]


class Reduction(NamedTuple):
    k: Floats
    slenderness: Floats
    c: Floats
    parts: curves.TransverseReduction | None = None


def reduction(case: int, of: Buckling, psi: Floats) -> Reduction:
    """One case of Table 3, in compression or shear."""
    k = BUCKLING_FACTORS[case](of.alpha, psi)
    if case in (1, 2, 12, 17):
        k = k * of.factor
    slenderness = curves.reference_slenderness(of.r_eh, k, of.sigma_e)
    if case in (2, 12):
        parts = curves.transverse_reduction(slenderness, psi, k / of.trough_factor, of.c1)
        c = parts.c_y if case == 2 else curves.clamped_ends_reduction(parts.c_y, of.alpha)
        return Reduction(k, slenderness, c, parts)
    if case == 1:
        c = curves.longitudinal_reduction(slenderness, psi)
    elif case in SHEAR_CASES:
        c = curves.shear_reduction(slenderness)
    elif case in FREE_EDGE_CASES or case < 0:
        # A bound takes the curve of method B, which stays below the elastic buckling stress.
        c = curves.free_edge_reduction(slenderness, of.method_b | (case < 0))
    else:
        c = curves.clamped_reduction(slenderness)
    return Reduction(k, slenderness, c)


class Capacity:
    """The reduction factor of each plate. That for a uniform stress is found once."""

    def __init__(self, case: Ints, of: Buckling) -> None:
        self.case, self.of = case, of
        self._groups = [(int(number), case == number) for number in np.unique(case)]
        count = len(case)
        self.uniform = self._update(np.empty(count), np.ones(count), np.ones(count, bool))

    def __call__(self, sigma: Floats, psi: Floats) -> Floats:
        varying = (psi != 1) & (sigma > 0)
        return self._update(self.uniform.copy(), psi, varying) if varying.any() else self.uniform

    def _update(self, c: Floats, psi: Floats, wanted: Bools) -> Floats:
        for case, in_case in self._groups:
            rows = np.flatnonzero(in_case & wanted)
            if len(rows):
                c[rows] = reduction(case, self.of.take(rows), psi.take(rows)).c
        return c
