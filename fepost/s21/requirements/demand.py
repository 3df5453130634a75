"""What one load case asks of a cover."""

from dataclasses import dataclass

import numpy as np

from readers.common.arrays import Floats, Ints
from readers.geometry import ShellGeometry, dot, turn_stress


@dataclass(frozen=True, eq=False)
class Demand:
    """Pressures are in kN/m², and NaN where they are not known."""

    case: int  # row of the run's load cases; -1 for the weather pressure that none stands for
    allowable: float  # σ_a over the yield stress
    stress: Floats  # as in LoadCase
    beam_stress: Floats
    displacements: Floats | None
    # Per panel.
    even: Floats  # the size of what is spread over at least half of it
    bending: Floats  # that bends its stiffeners, towards the inside of the cover


def stress_along(geometry: ShellGeometry, stress: Floats, shell: Ints, along: Floats) -> Floats:
    """Some shells' stresses in axes whose x has the given directions; tension is positive."""
    cos, sin = dot(along, geometry.x_axis[shell]), dot(along, geometry.y_axis[shell])
    length = np.maximum(np.hypot(cos, sin), 1e-9)
    return turn_stress(stress[shell].astype(float), cos / length, sin / length)
