"""Convert a model and its load cases from the files' units to mm and N."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from readers.forces import Forces
from readers.model import Field, LoadCase, Model
from readers.units import Units

_SECTION_SIZES = ("height", "web_thickness", "flange_width", "flange_thickness", "foot_width")


def scale_model(model: Model, units: Units) -> Model:
    mm, stress = units.mm, units.megapascals
    if mm == stress == 1:
        return model
    material = {"modulus": stress, "yield_stress": stress}
    sizes = dict.fromkeys(_SECTION_SIZES, mm)
    return replace(
        model,
        points=model.points * mm,
        shell_offset=None if model.shell_offset is None else model.shell_offset * mm,
        shells=_times(model.shells, thickness=mm, **material),
        beams=_times(model.beams, offset=mm, **material),
        sections=_times(model.sections, **sizes, area=mm**2, inertia=mm**4, lateral_inertia=mm**4),
        load_cases=tuple(scale_load_case(case, units) for case in model.load_cases),
    )


def _times(table: Any, **factors: float) -> Any:
    return replace(table, **{name: getattr(table, name) * by for name, by in factors.items()})


def scale_load_case(case: LoadCase, units: Units) -> LoadCase:
    return replace(
        case,
        stress=_scaled(case.stress, units.megapascals),
        pressure=_scaled(case.pressure, units.megapascals),
        beam_stress=_scaled(case.beam_stress, units.megapascals),
        displacements=_scaled(case.displacements, units.mm),
        forces=_scaled_forces(case.forces, units),
        reactions=_scaled_forces(case.reactions, units),
        strain_energy=_scaled(case.strain_energy, units.newtons * units.mm),
        stated_pressure=_scaled(case.stated_pressure, units.megapascals),
    )


def _scaled_forces(read: Callable[[], Forces] | None, units: Units) -> Callable[[], Forces] | None:
    if read is None or units.newtons == units.mm == 1:
        return read
    return lambda: read().times(units.newtons, units.mm)


def _scaled(read: Field | None, factor: float) -> Field | None:
    if read is None or factor == 1:
        return read
    return lambda: read() * factor
