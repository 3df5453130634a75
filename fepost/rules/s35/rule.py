"""UR S35 as a rule for `fepost check` and `fepost table`."""

from collections.abc import Callable

import numpy as np

from fepost.rules.interface import Loads, Plates, Rule, Stiffeners, Utilisations
from fepost.rules.s35.check import MODES, Check
from fepost.rules.s35.columns import INPUTS, REDUCED_FLANGE, SLENDERNESS
from fepost.rules.trace import NO_TRACE, Trace


def prepare(
    plates: Plates, stiffeners: Stiffeners, trace: Trace = NO_TRACE
) -> Callable[[Loads], Utilisations]:
    with np.errstate(all="ignore"):
        prepared = Check(plates, stiffeners, trace)

    def check(loads: Loads) -> Utilisations:
        with np.errstate(all="ignore"):
            return prepared(loads)

    return check


RULE = Rule(
    name="s35",
    title="IACS UR S35, buckling strength assessment (Feb 2023, Corr.1)",
    default_allowable=0.8,
    modes=MODES,
    prepare=prepare,
    assumptions=(
        "Scantlings are net, compression is positive, and Poisson's ratio is 0.3.",
        "The rule is written for steel; another modulus is used as given.",
        "Plate edges are simply supported unless they are free or named as clamped.",
        "A girder on a long edge gives F_long 1.0, or 1.4 if it is named as rigid; the two long "
        "edges are averaged.",
        "Each stiffener is checked with this panel's width, thickness, pressure and mean σx, and "
        "the worse one counts.",
        "A continuous stiffener end is fixed, and a sniped end simply supported.",
        "b_eff uses σx before the Poisson correction of Sec 5 [2.3.6]; σa and M2 use it after.",
        "Tensile stresses count as 0 in γ_GEB and keep their sign in γ_ReH.",
        "Z for plate-induced failure is taken at the outer face of the plate.",
        "A stiffener that the pressure alone brings to yield fails, with an infinite utilisation.",
        "Table 3 has no case for compression normal to a free edge: a small one counts against a "
        "lower bound of the elastic buckling stress, and a larger one leaves the panel not "
        "assessed.",
        "The slenderness of Sec 2 is reported beside the utilisations. With a flange that is too "
        "slender, the overall and stiffener checks are made as built and again with the flange cut "
        "to its largest allowed outstand; the panel fails if either exceeds the allowable.",
        "Pressure acts on stiffeners alone: the rule checks no plate in bending.",
    ),
    columns=INPUTS,
    outputs=(SLENDERNESS, REDUCED_FLANGE),
)
