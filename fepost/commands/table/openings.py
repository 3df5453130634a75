"""What a row with an opening stands for: a strip beside it, or the whole web bay."""

import numpy as np

from fepost.commands.table.columns import OPENING
from fepost.commands.table.edges import ROUNDING, given
from fepost.rules.interface import Bools
from readers.cells.spreadsheet import Sheet
from readers.common.arrays import Table

_SIDES = ("length", "depth")


def read_openings(sheet: Sheet, values: Table) -> dict[str, Bools]:
    """Fill in the bay, `beside_opening` and `axis_along_a`; and give remarks by row."""
    if not any(name in sheet for name in (*OPENING, "beside_opening", "radius", "axis_along_a")):
        values["axis_along_a"] = np.broadcast_to("yes", len(sheet))
        return {}
    stated, along_a = given(values["axis_along_a"]), values["axis_along_a"] != "no"
    strip = values["beside_opening"] == "yes"
    opened = np.any([given(values[name]) for name in OPENING], axis=0)
    if opened.any():
        strip = strip | _strips(sheet, values, opened, strip, along_a)
    # Only the stress along the girder counts in a strip, so a wrong default would drop the load.
    free_short_edge = np.isin(values["short_edges"], ("one-free", "clamped-free"))
    across = values["sigma_y"] > np.fmax(values["sigma_x"], 0)
    sheet.refuse(
        strip & ~stated & (free_short_edge | across),
        "axis_along_a",
        "will not do for this strip beside an opening. Say yes if the girder runs along a, so "
        "that sigma_x counts, or no for sigma_y",
    )
    values["beside_opening"] = np.where(strip, "yes", "no")
    values["axis_along_a"] = np.where(along_a, "yes", "no")
    return {
        "axis_along_a is not given: the cylinder's axis is taken along a": (
            ~stated & np.isfinite(values["radius"])
        )
    }


def _strips(sheet: Sheet, values: Table, opened: Bools, named: Bools, along_a: Bools) -> Bools:
    """The rows that are smaller than their bay. Without a bay, the plate is the bay."""
    a, b = values["a"], values["b"]
    own = dict(zip(_SIDES, np.where(along_a, [a, b], [b, a]), strict=True))
    in_bay = opened & (named | given(values["bay_length"]) | given(values["bay_depth"]))
    for of, needed in (("opening", opened), ("bay", in_bay)):
        cure = f"will not do here. Give both {of}_length and {of}_depth"
        for side in _SIDES:
            sheet.refuse(needed & ~given(values[f"{of}_{side}"]), f"{of}_{side}", cure)
    for side in _SIDES:
        bay = values[f"bay_{side}"] = np.where(opened & ~in_bay, own[side], values[f"bay_{side}"])
        too_large = values[f"opening_{side}"] >= bay
        sheet.refuse(
            too_large, f"opening_{side}", f"is not less than the bay's {side}. Correct one"
        )
    bay = np.sort([values["bay_depth"], values["bay_length"]], axis=0)
    strip = opened & (named | ~np.isclose(bay, [b, a], rtol=ROUNDING).all(axis=0))
    sheet.refuse(
        strip & (own["depth"] + values["opening_depth"] > (1 + ROUNDING) * values["bay_depth"]),
        "opening_depth",
        "leaves no room in bay_depth for this strip. Give a and b of the strip above or below "
        "the opening, and axis_along_a = no if it is deeper than long",
    )
    return strip
