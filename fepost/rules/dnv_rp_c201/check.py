"""Joins the checks of plating and stiffeners, and says what lies outside the document."""

from collections.abc import Callable

import numpy as np

from fepost.rules.dnv_rp_c201.columns import ETA_PRESSURE, ETA_SHEAR_FORCE
from fepost.rules.dnv_rp_c201.plate import LEAST_PSI
from fepost.rules.dnv_rp_c201.plate_check import PlateCheck
from fepost.rules.dnv_rp_c201.stiffener_check import check_stiffeners
from fepost.rules.dnv_rp_c201.stiffener_model import StiffenerModel
from fepost.rules.findings import (
    any_stiffener,
    first_note,
    from_compressed_ends,
    governing,
    not_steel,
    of_plate,
    uncovered_plates,
    uncovered_stiffeners,
    unknown_pressure,
    worst_stiffener,
)
from fepost.rules.interface import Loads, Plates, Stiffeners, Utilisations
from fepost.rules.trace import NO_TRACE, Trace

MODES = ("plate buckling", "plate under pressure", "stiffener", "stiffener shear force")


def prepare(
    plates: Plates, stiffeners: Stiffeners, trace: Trace = NO_TRACE
) -> Callable[[Loads], Utilisations]:
    """Find the strengths that no load changes."""
    stiffened = any_stiffener(plates, stiffeners)
    shapes, profiles = uncovered_plates(plates), uncovered_stiffeners(plates, stiffeners)
    uncovered, odd_profile = shapes != "", profiles != ""
    trace = NO_TRACE if uncovered.all() else trace
    plate_check = PlateCheck(plates, stiffened, trace)
    model = StiffenerModel(plates, stiffeners, trace)
    fixed_findings = (
        not_steel(plates),
        (
            any_stiffener(plates, stiffeners, model.slender_web),
            "the stiffener's web is more slender than 42 ε (9.1)",
        ),
        (
            any_stiffener(plates, stiffeners, model.slender_flange),
            "the stiffener's flange outstand is more slender than 14 ε, or 15 ε if rolled (9.1)",
        ),
    )

    def check(loads: Loads) -> Utilisations:
        loads = from_compressed_ends(loads)
        state = plate_check(loads)
        found = check_stiffeners(model, plate_check, state, loads)
        buckling, pressure, interaction, shear_force = (
            np.where(uncovered, np.nan, eta)
            for eta in (
                of_plate(plates, state.eta_buckling),
                of_plate(plates, state.eta_pressure),
                worst_stiffener(plates, stiffeners, found.eta),
                worst_stiffener(plates, stiffeners, found.eta_shear_force),
            )
        )
        eta, mode = governing(buckling, pressure, interaction, shear_force)
        unreduced = (found.eta_shear_force > 0.5) & ~model.shear_reduction
        return Utilisations(
            eta_plate=np.fmax(buckling, pressure),
            eta_overall=np.full(len(plates), np.nan),
            eta_stiffener=interaction,
            eta=eta,
            mode=mode,
            unchecked=first_note(
                (uncovered, shapes),
                (odd_profile, profiles),
                unknown_pressure(loads),
            ),
            out_of_range=first_note(
                *fixed_findings,
                (
                    any_stiffener(plates, stiffeners, unreduced),
                    "the stiffener's shear force exceeds half its resistance, so its section "
                    "must be reduced (7.8): set shear_reduction to yes",
                ),
                (
                    ~stiffened & (loads.sigma_x > 0) & (loads.psi_x < LEAST_PSI),
                    f"ψx is below {LEAST_PSI:.0f}, where the table of 6.6 ends",
                ),
            ),
            violation=np.full(len(plates), "", object),
            columns={ETA_PRESSURE.name: pressure, ETA_SHEAR_FORCE.name: shear_force},
        )

    return check
