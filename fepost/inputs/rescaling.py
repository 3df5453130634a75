"""Other scantlings than those that were solved. Each element keeps the force that it carries."""

from dataclasses import replace
from functools import partial

import numpy as np

from fepost.inputs.record import Inputs
from readers.common.arrays import Floats
from readers.model import Field, Model


def with_same_forces(inputs: Inputs, model: Model) -> tuple[Inputs, Floats]:
    """The inputs on `model`, and the factor on the stress of each shell and then each beam.

    Deflections rise by the largest factor, and never fall.
    """
    factor = size_ratio(sizes(inputs.model), sizes(model))
    shells, beams = np.split(factor, [len(model.shells)])
    largest = factor.max(initial=1.0)
    cases = tuple(
        replace(
            case,
            stress=case.stress and partial(times, case.stress, shells[:, None]),
            beam_stress=case.beam_stress and partial(times, case.beam_stress, beams),
            displacements=case.displacements and partial(times, case.displacements, largest),
        )
        for case in inputs.load_cases
    )
    return replace(inputs, model=model, load_cases=cases), factor


def sizes(model: Model) -> Floats:
    """Each shell's thickness, then each beam's area."""
    return np.append(model.shells.thickness, model.sections.area[model.beams.section])


def size_ratio(old: Floats, new: Floats) -> Floats:
    return np.divide(old, new, out=np.ones(len(old)), where=new > 0)


def times(read: Field, factor: Floats) -> Floats:
    return read() * factor
