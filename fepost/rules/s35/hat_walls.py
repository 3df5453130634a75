"""The webs and the face of a U-type stiffener that is meshed as a beam, so that no panel has them.

Each is a long, simply supported plate (Sec 5 Table 3 case 1) under the plating's σx and the
elastic bending of the stiffener. One that yields before it buckles is left to Sec 5 [2.3.4].
"""

import numpy as np

from fepost.rules.defaults import option
from fepost.rules.interface import Floats, Loads, Plates
from fepost.rules.s35.columns import SAFETY, STRESS
from fepost.rules.s35.reduction_factors import (
    longitudinal_reduction,
    reference_slenderness,
    reference_stress,
)
from fepost.rules.s35.stiffener_model import StiffenerModel, effective_section
from fepost.rules.trace import Trace

# Ends -> the moment that compresses the face, over P s l², for P on the plate's side and opposite.
_MOMENTS = {"continuous": (1 / 12, 1 / 24), "one-sniped": (1 / 8, 9 / 128), "sniped": (0.0, 1 / 8)}
_SHARES = {"face": 1.0, "web": 0.5}  # of the face's bending stress, as a mean over the wall


class HatWalls:
    """A row per stiffener; NaN for those that are no hats."""

    def __init__(self, plates: Plates, model: StiffenerModel) -> None:
        self._of = of = model.stiffeners
        sigma_e = reference_stress(np.stack([of.tf, of.tw]), np.stack([of.bf, of.hw]), model.e)
        slenderness = reference_slenderness(of.yield_stress, np.full(len(of), 4.0), sigma_e)
        self._c_x = np.where(
            of.is_hat, longitudinal_reduction(slenderness, np.ones(len(of))), np.nan
        )
        self._limit = of.yield_stress / option(plates, SAFETY)[of.plate]
        factors = np.select(
            [(of.ends == ends)[:, None] for ends in _MOMENTS], list(_MOMENTS.values())
        )
        self._bending = factors.T * model.s * of.span**2 / 1e3 / effective_section(model, True).z_si

    def __call__(self, loads: Loads, trace: Trace) -> Floats:
        of = self._of
        pressure = loads.pressure[of.plate]
        pressed = np.where(of.side == 0, abs(pressure), [pressure * of.side, -pressure * of.side])
        bending = np.maximum(pressed * self._bending, 0).max(axis=0)
        axial = np.maximum(loads.sigma_x[of.plate], 0)
        worst = np.full(len(of), np.nan)
        title, shown = "Walls of the hat section", np.where(of.is_hat, 1.0, np.nan)
        trace.record(
            title, "σ_b", "elastic bending stress of the face", bending * shown, STRESS, ""
        )
        for (wall, share), c_x in zip(_SHARES.items(), self._c_x, strict=True):
            stress = (axial + share * bending) * shown
            eta = np.where(c_x < 1, stress / (c_x * self._limit), np.nan)
            worst = np.fmax(worst, eta)
            trace.record(title, f"σ_{wall}", f"σx + {share:g} σ_b", stress, STRESS, "")
            trace.record(title, f"C_x,{wall}", "reduction factor", c_x, "", "Sec 5 Table 3 case 1")
            trace.record(title, f"η_{wall}", "σ S / (C_x R_eH); it counts as η_SI", eta, "", "")
        return worst
