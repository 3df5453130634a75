"""The figures of IACS UR S21 Rev.6 that a finite-element check of a hatch cover needs."""

import numpy as np

from readers.common.arrays import Floats

# Tab 4 and Tab 6: the allowable stress over yield stress, and equally the buckling utilisation.
ALLOWABLES = {"weather": 0.80, "static+dynamic": 0.90, "static": 0.72}
HIGHEST_YIELD_STRESS = 355.0  # N/mm², [3.1.1]
DEFLECTION_OVER_SPAN = 0.0056  # [3.1.2], under weather pressure only

# [3.5.1]
LARGEST_ASPECT_RATIO = 3.0
LEAST_ELEMENTS_OVER_WEB = 3

# Tab 8, in mm: single skin; outer plating of a double skin; its internal structure.
CORROSION_ADDITIONS = {
    "container": (1.0, 1.0, 1.0),  # also car carriers, paper carriers and passenger ships
    "type-2": (2.0, 2.0, 1.5),  # bulk, ore and combination carriers
    "other": (2.0, 1.5, 1.0),
}


def equivalent_stress(stress: Floats) -> Floats:
    """[3.1.1]: von Mises stress of membrane stresses (n, 3) xx, yy, xy, in their unit."""
    xx, yy, xy = stress.T
    with np.errstate(over="ignore", invalid="ignore"):
        return np.sqrt((xx - yy) ** 2 + xx * yy + 3 * xy * xy)
