"""Inputs that can be read, but not checked."""

from dataclasses import replace

import numpy as np

from fepost.common.arguments import YIELD_STRESS
from fepost.common.text_codes import tally
from fepost.inputs.record import Inputs
from readers.common.arrays import Bools, Floats
from readers.common.errors import InputError


def require_stresses(inputs: Inputs) -> None:
    model = inputs.model
    if model.shells.unsupported.astype(bool).all():
        causes = "; ".join(reason for reason, _, _ in tally(model.shells.unsupported)[:3])
        raise InputError(
            f"{model.files[0]}: no shell can be checked ({causes}). fepost needs isotropic "
            "shells with a thickness and a modulus."
        )
    if not inputs.load_cases:
        raise InputError(
            f"{inputs.as_read.files[-1]}: no load case has shell stresses or displacements. Give "
            "the result file after the model, and have the solver write the shells' stresses. "
            "`fepost panels` shows the panels of a model that is not solved yet."
        )


def _plausible(yield_stress: Floats) -> Bools:
    return (yield_stress >= YIELD_STRESS[0]) & (yield_stress <= YIELD_STRESS[1])


def without_false_yield(inputs: Inputs) -> Inputs:
    """A beam's yield stress that no metal has counts as none. It may be a dummy, so no refusal."""
    beams = inputs.model.beams
    false = (beams.yield_stress > 0) & ~_plausible(beams.yield_stress)
    if not false.any():
        return inputs
    warning = (
        f"The yield stress of {false.sum()} beams is not used: element {beams.ids[false][0]} has "
        f"{beams.yield_stress[false][0]:g} N/mm². Give it with --yield or in a job file."
    )
    beams = replace(beams, yield_stress=np.where(false, np.nan, beams.yield_stress))
    return replace(
        inputs, model=replace(inputs.model, beams=beams), warnings=(*inputs.warnings, warning)
    )


def require_yield(inputs: Inputs) -> None:
    shells = inputs.model.shells
    needed = ~shells.unsupported.astype(bool)
    for exclusion in inputs.overrides.exclusions:
        needed &= ~exclusion.selection.shells
    rows = np.flatnonzero(needed & ~_plausible(shells.yield_stress))
    if len(rows):
        value = shells.yield_stress[rows[0]]
        fault = "no yield stress" if np.isnan(value) else f"a yield stress of {value:g} N/mm²"
        materials = ", ".join(map(str, np.unique(shells.material_id[rows])[:10]))
        raise InputError(
            f"{inputs.model.files[0]}: material {materials} (element {shells.ids[rows[0]]}) has "
            f"{fault}. Give it in N/mm², such as --yield 355, or by material in a job file."
        )
