"""UR S21 [3.3]: stiffeners in bending, whose tensile flange no buckling rule checks."""

from typing import Any

import numpy as np

from fepost.rules.defaults import make_plates, make_stiffeners
from fepost.rules.findings import KN_PER_M2
from fepost.rules.open_section import OpenProfile, open_profiles, with_plating
from panel_extraction.structure import EdgeStiffeners, Rectangles, Structure
from readers.common.arrays import Floats, Ints, take

SIZES = ("hw", "tw", "bf", "tf", "df")


def open_profile(of: Any) -> OpenProfile:
    """Of a table with `profile` and SIZES. A bulb counts as its equivalent angle."""
    sizes = {name: getattr(of, name) for name in ("profile", *SIZES)}
    plate = make_plates(1, a=1.0, b=1.0, t=1.0, yield_stress=1.0)
    return open_profiles(make_stiffeners(plate, np.zeros(len(of.hw), int), **sizes))


def section_modulus(plates: Rectangles, of: EdgeStiffeners) -> Floats:
    """In mm³, at the flange, with the plating of one spacing."""
    section = with_plating(open_profile(of), plates.b[of.rectangle], plates.t[of.rectangle])
    return section.inertia / section.z_top


def pressure_at_yield(plates: Rectangles, of: EdgeStiffeners) -> Floats:
    """[3.3], in kN/m²: from M = p s l²/12, or /8 with a sniped end."""
    moment = section_modulus(plates, of) * of.yield_stress
    fixity = np.where(of.ends == "continuous", 12, 8)
    return fixity * moment / (plates.b[of.rectangle] * of.span**2) / KN_PER_M2


def overloaded_panels(structure: Structure, pressure: Floats) -> Ints:
    """The rows of the panels with an open-profile stiffener that yields under `pressure`."""
    every = structure.stiffeners
    known = take(
        every, (pressure[every.rectangle] > 0) & ~every.reason.astype(bool) & (every.profile != "U")
    )
    with np.errstate(all="ignore"):
        yields = pressure[known.rectangle] > pressure_at_yield(structure.rectangles, known)
    return np.unique(structure.rectangles.panel[known.rectangle[yields]])
