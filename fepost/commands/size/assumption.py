"""How a panel's stresses follow its thickness: the choices of --keep."""

import numpy as np

from readers.common.arrays import Floats

KEEP = {
    "forces": "Each panel's loads stay as they are: its forces per unit width and its pressure. "
    "Its stresses change by t / t_required; a lighter profile raises sigma_x further.",
    "stresses": "Each panel's stresses and pressure stay as they are. That is on the safe side "
    "for a thicker plate, and unsafe for a thinner one.",
    "worse": "A thicker plate keeps its stresses. A thinner one keeps its forces per unit width, "
    "so its stresses rise by t / t_required; a lighter profile raises sigma_x further.",
}


def stress_factor(keep: str, old_over_new: Floats) -> Floats:
    """New over old stress, where a thickness or an area changes in that ratio."""
    if keep == "forces":
        return old_over_new
    return np.clip(old_over_new, 1.0, np.inf if keep == "worse" else 1.0)
