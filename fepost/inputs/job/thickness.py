"""The entries that give the true thickness of what the mesh has halved, or has an equivalent of."""

from dataclasses import replace

import numpy as np

from fepost.inputs.halving import EXACT, plane_members
from fepost.inputs.job.document import Document
from fepost.inputs.job.schema import Job
from fepost.inputs.job.selecting import Selector
from fepost.inputs.record import Inputs
from fepost.inputs.rescaling import with_same_forces
from fepost.inputs.whole_members import with_whole_members
from panel_extraction.log import require_effect
from readers.common.arrays import Floats
from readers.common.errors import InputError


def with_true_thicknesses(inputs: Inputs, job: Job, document: Document, select: Selector) -> Inputs:
    model, members = inputs.model, plane_members(inputs.model, inputs.cuts)
    count, meshed, inside = len(model.shells), model.shells.thickness, members.cut >= 0
    halved, true = members.halved.copy(), np.full(count, np.nan)
    stated, told = np.zeros((2, len(halved)), bool)
    for place, entry in document.placed("thickness", job.thickness):
        chosen = select(place, entry, of_shells=entry.thickness is not None)
        rows = np.append(chosen.shells, chosen.beams)
        if entry.halved is not None:
            cause = "none of its elements lies in a plane of symmetry"
            require_effect(rows & (inside | halved) | entry.halved, place, cause)
            # Of a selection that reaches into a plane, only that part is meant.
            rows &= inside | halved | ~(rows & inside).any()
            halved[rows], stated[rows], told[rows] = entry.halved, True, True
        if entry.thickness is not None:
            if (unknown := chosen.shells & ~(meshed > 0)).any():
                raise InputError(
                    f"{place}: element {model.shells.ids[unknown][0]} has no thickness in the "
                    "model, so its forces are not known. Give it one there, or select fewer shells."
                )
            differs = abs(entry.thickness / meshed[chosen.shells] - 1) > EXACT**2
            cause = f"the selected shells are {entry.thickness:g} mm thick already"
            require_effect(differs | (inside | halved)[:count][chosen.shells], place, cause)
            true[chosen.shells] = entry.thickness
            # A shell in the plane carries half the force, whatever thickness it was given.
            shells = np.flatnonzero(chosen.shells)
            own = (inside & ~told)[shells]
            halved[shells[own]], stated[shells[own]] = differs[own], True
    inputs = with_whole_members(inputs, replace(members, halved=halved), stated)
    return _with_thicknesses(inputs, true)


def _with_thicknesses(inputs: Inputs, true: Floats) -> Inputs:
    """`true` is NaN where the thickness stays."""
    shells = inputs.model.shells
    changed = abs(true - shells.thickness) > 0
    if not changed.any():
        return inputs
    thickness = np.where(changed, true, shells.thickness)
    inputs, factor = with_same_forces(
        inputs, replace(inputs.model, shells=replace(shells, thickness=thickness))
    )
    factors = factor[: len(shells)][changed]
    amount = " to ".join(dict.fromkeys(f"{value:.2f}" for value in (factors.min(), factors.max())))
    warning = (
        f"{changed.sum()} shells, such as {shells.ids[changed][0]}, have their true thickness from "
        f"the job file. They keep their forces, so their stresses were multiplied by {amount}."
    )
    if factors.max() > 1:
        warning += f" The deflections were raised by {factors.max():.2f}."
    if factors.min() < 1:
        warning += (
            " The yield check keeps the higher stresses of the mesh. An opening that the thinner "
            "shells stand for counts only if it is given as an [[opening]]."
        )
    relief = np.minimum(factor[: len(shells)], 1.0)
    return replace(inputs, warnings=(*inputs.warnings, warning), relief=relief)
