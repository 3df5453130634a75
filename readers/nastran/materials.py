"""Isotropic materials: MAT1, with a yield stress from MATS1 or from its own stress limits."""

from dataclasses import dataclass

import numpy as np

from readers.common.arrays import Bools, Floats, Ints, rows_of
from readers.nastran.cards import Bulk, ascending, pick

# Yield stresses of hull and structural steels in N/mm². None is a usual tensile strength.
_STEEL_GRADES = (235, 265, 275, 315, 355, 390, 420, 460)
_STEEL_MODULUS = (185e3, 220e3)


@dataclass(frozen=True, eq=False)
class Materials:
    ids: Ints  # ascending
    values: Floats  # (n, 3) modulus, Poisson's ratio, yield stress
    warnings: tuple[str, ...]

    def of(self, ids: Ints) -> Floats:
        """(3, n) values of these materials; NaN where one is not a MAT1."""
        return np.ascontiguousarray(pick(self.values, rows_of(self.ids, ids)).T)


def read_materials(bulk: Bulk) -> Materials:
    cards = bulk["MAT1"]
    ids, given = cards.ids(0), cards.matrix((1, 2, 3))
    order = ascending([cards], ids, given)
    modulus, shear, poisson = given[order].T
    with np.errstate(all="ignore"):
        # Any two give the third; with the modulus alone, Nastran takes a ratio of 0.
        modulus = np.where(np.isnan(modulus), 2 * shear * (1 + poisson), modulus)
        derived = np.where(shear > 0, modulus / (2 * shear) - 1, 0.0)
    poisson = np.where(np.isnan(poisson), derived, poisson)
    modulus = np.where(modulus > 0, modulus, np.nan)
    stated = _yield_stress(bulk, ids[order])
    limits = np.stack([cards.parse(index).value[order] for index in (8, 9)])
    limit = np.fmin.reduce(np.where(limits > 0, limits, np.nan))
    taken = np.isnan(stated) & _is_steel_grade(limit, modulus)
    values = np.column_stack([modulus, poisson, np.where(taken, limit, stated)])
    listed = ", ".join(map(str, ids[order][taken][:10]))
    warning = (
        f"The stress limit of MAT1 {listed} is the yield stress of a standard steel, and counts as "
        "the file's yield stress."
    )
    return Materials(ids[order], values, (warning,) if listed else ())


def _is_steel_grade(limit: Floats, modulus: Floats) -> Bools:
    """ST and SC may as well be strengths or allowables, so only a known grade counts."""
    scale = 10.0 ** np.round(np.log10(_STEEL_MODULUS[0] / modulus))  # to N/mm² from metric units
    is_steel = (modulus * scale >= _STEEL_MODULUS[0]) & (modulus * scale <= _STEEL_MODULUS[1])
    return is_steel & np.isin(np.round(limit * scale, 2), _STEEL_GRADES)


def _yield_stress(bulk: Bulk, ids: Ints) -> Floats:
    """LIMIT1 of a von Mises or Tresca MATS1."""
    cards = bulk["MATS1"]
    rows, limit = rows_of(ids, cards.ids(0)), cards.parse(6).value
    is_metal = np.isin(np.nan_to_num(cards.parse(4).value, nan=1), (1, 2))
    usable = (rows >= 0) & (cards.words(2) == "PLASTIC") & is_metal & (limit > 0)
    found = np.full(len(ids), np.nan)
    np.fmin.at(found, rows[usable], limit[usable])
    return found
