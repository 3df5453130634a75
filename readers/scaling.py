"""Convert a model and its load cases from the files' units to mm and N."""

from dataclasses import replace
from typing import Any

from readers.model import Field, LoadCase, Model
from readers.units import Units


def scale_model(model: Model, units: Units) -> Model:
    mm, stress = units.mm, units.megapascals
    if mm == stress == 1:
        return model
    material = {"modulus": stress, "yield_stress": stress}
    sizes = dict.fromkeys(("height", "web_thickness", "flange_width", "flange_thickness"), mm)
    return replace(
        model,
        points=model.points * mm,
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
    )


def _scaled(read: Field | None, factor: float) -> Field | None:
    if read is None or factor == 1:
        return read
    return lambda: read() * factor
