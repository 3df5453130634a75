"""What a row's result does not cover, although a reader might take it so."""

from collections.abc import Sequence

import numpy as np

from fepost.rules.findings import STEEL_MODULI
from fepost.rules.interface import Bools, Rule
from readers.common.arrays import Table

_WEAKEST_STEEL = 200.0  # N/mm²; hull steels start at 235


def remarks_on(
    values: Table, edges: tuple[Table, Table], rules: Sequence[Rule], has_modulus: Bools
) -> dict[str, Bools]:
    """Each text with the rows for which it holds."""
    remarks = {
        "the webs and flange of a U-type are not checked here: give each a row as UP-B": (
            (edges[0]["profile"] == "U") | (edges[1]["profile"] == "U")
        ),
        "modulus is not given, and taken as that of steel despite the low yield stress": (
            ~has_modulus & (values["yield"] < _WEAKEST_STEEL)
        ),
    }
    return remarks | (_on_s35(values, edges) if any(r.name == "s35" for r in rules) else {})


def _on_s35(values: Table, edges: tuple[Table, Table]) -> dict[str, Bools]:
    sigma_x, sigma_y, modulus = values["sigma_x"], values["sigma_y"], values["modulus"]
    across = np.where(values["axis_along_a"] == "yes", sigma_y, sigma_x)
    no_stiffener = (edges[0]["hw"] == 0) & (edges[1]["hw"] == 0)
    far_end = np.minimum(
        np.maximum(sigma_x, 0) * values["psi_x"], np.maximum(sigma_y, 0) * values["psi_y"]
    )
    curved = np.where(np.isfinite(values["radius"]), np.minimum(sigma_x, sigma_y), 0)
    return {
        "UR S35 does not use the pressure on a plate without stiffeners": (
            no_stiffener & (values["pressure"] != 0)
        ),
        "beside an opening, UR S35 does not use the stress across the girder": (
            (values["beside_opening"] == "yes") & (across != 0)
        ),
        "a tension exceeds yield, which UR S35 does not check at an edge or in a curved plate": (
            np.minimum(far_end, curved) < -values["yield"]
        ),
        "UR S35 is written for steel, and is applied with the modulus given": (
            (modulus < STEEL_MODULI[0]) | (modulus > STEEL_MODULI[1])
        ),
    }
