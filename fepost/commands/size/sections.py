"""What a stiffener's section does beside resisting buckling. Lengths in mm."""

from dataclasses import replace
from typing import Any

import numpy as np

from fepost.s21.stiffeners import open_profile, pressure_at_yield, section_modulus
from panel_extraction.structure import EdgeStiffeners, Rectangles
from readers.common.arrays import Floats
from readers.common.groups import least, means


def section_area(of: Any) -> Floats:
    """In mm², of a table that `open_profile` takes."""
    return open_profile(of).area


def shed_force(plates: Rectangles, old: EdgeStiffeners, new: EdgeStiffeners) -> Floats:
    """By plate, how σx rises as a lighter stiffener leaves its force to the rest of the section."""
    plate, alike = plates.b * plates.t, np.ones(len(new.hw))
    before, after = (
        plate + means(new.rectangle, section_area(of), alike, len(plate)) for of in (old, new)
    )
    return np.fmax(before / after, 1.0)


def yield_pressure(plates: Rectangles, old: EdgeStiffeners, new: EdgeStiffeners) -> Floats:
    """By plate, the pressure in kN/m² that yields a stiffener that is weaker than the old one."""
    before = section_modulus(plates, replace(old, rectangle=new.rectangle))
    weaker = section_modulus(plates, new) < before
    pressure = np.where(weaker, pressure_at_yield(plates, new), np.inf)
    return least(new.rectangle, pressure, len(plates.t))
