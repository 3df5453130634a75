"""A commented job file for a given model."""

import json
import re
from collections.abc import Iterable
from importlib.resources import files
from string import Template

import numpy as np

from fepost.inputs.job.schema import FORMAT_VERSION
from fepost.inputs.record import GIVEN, Inputs
from readers.common.arrays import Ints
from readers.common.text import printable
from readers.model import LoadCase, Model

_LISTED = 200  # lines of each list
_WEATHER = re.compile(r"weather|green.?(sea|water)|p_?hc|icll|wetter", re.IGNORECASE)


def job_template(inputs: Inputs) -> str:
    """As written, it changes no result: every choice is commented out."""
    model, solved = inputs.model, inputs.as_read
    cases = sorted([*solved.load_cases, *solved.unsolved], key=lambda case: case.id)
    stress = model.shells.yield_stress
    given = inputs.yield_source == GIVEN and len(stress)
    numbers = [case.id for case in cases] or [1]
    text = files("fepost.inputs.job").joinpath("template.toml").read_text("utf-8")
    return Template(text).substitute(
        name=_one_line(model.files[0].name),
        format=FORMAT_VERSION,
        units=solved.units,
        units_source=_one_line(solved.units_source),
        yield_stress=f"yield = {stress[0]:g}" if given else "#yield = 355",
        contents="\n".join(_contents(model)),
        load_cases="\n\n".join(map(_load_case, cases or [LoadCase(1)])),
        material=_first(model.shells.material_id),
        property=_first(model.shells.property_id),
        thickness=f"{np.nan_to_num(model.shells.thickness[:1]).sum() + 2:.0f}",
        beam_property=_first(model.beams.property_id),
        element=_first(model.shells.ids),
        case=numbers[0],
        factors=", ".join(f"{number} = 1.0" for number in numbers[:2]),
        new_case=max(numbers) + 100,
    )


def _first(ids: Iterable[int]) -> int:
    return next(iter(ids), 1)


def _one_line(text: str) -> str:
    return printable(text).strip()


def _load_case(case: LoadCase) -> str:
    label = f"  # {_one_line(case.label)}" if case.label.strip() else ""
    kind = "weather" if _WEATHER.search(case.label) else "static+dynamic"
    return f'#[[load_case]]\n#id = {case.id}{label}\n#type = "{kind}"'


def _contents(model: Model) -> list[str]:
    extent = [[round(value) for value in end] for end in (model.points.min(0), model.points.max(0))]
    sets = [
        f"{json.dumps(name, ensure_ascii=False)}: {len(ids)} elements"
        for name, ids in model.sets.items()
    ]
    lines = [f"# The model fills the box {extent}."]
    for title, entries in (
        ("Materials", _materials(model)),
        ("Shell properties", _shell_properties(model)),
        ("Beam properties, as hw x tw + bf x tf", _beam_properties(model)),
        ("Sets", sets),
    ):
        if entries:
            more = [f"and {len(entries) - _LISTED} more"] if len(entries) > _LISTED else []
            lines += [f"# {title}:", *(f"#   {_one_line(e)}" for e in [*entries[:_LISTED], *more])]
    return lines


def _materials(model: Model) -> list[str]:
    ids = np.append(model.shells.material_id, model.beams.material_id)
    stress = model.yield_stress
    return [
        f"{ids[row]}: {count} elements, "
        + (f"yield {stress[row]:g}" if stress[row] > 0 else "no yield stress")
        for _, row, count in zip(*_distinct(ids), strict=True)
    ]


def _shell_properties(model: Model) -> list[str]:
    shells = model.shells
    return [
        f"{number}: {count} shells, "
        + (shells.unsupported[row] or f"{shells.thickness[row]:.4g} mm")
        for number, row, count in zip(*_distinct(shells.property_id), strict=True)
    ]


def _beam_properties(model: Model) -> list[str]:
    return [
        f"{number}: {count} beams, {_section(model, model.beams.section[row])}"
        for number, row, count in zip(*_distinct(model.beams.property_id), strict=True)
    ]


def _section(model: Model, row: int) -> str:
    sections = model.sections
    size = f"area {sections.area[row]:.0f} mm2, no profile"
    flanged = sections.flange_width[row] > 0 and sections.kind[row] != "bulb"
    tf = sections.flange_thickness[row] if flanged else 0.0
    if sections.height[row] > 0:
        size = f"{sections.height[row] - tf:.4g} x {sections.web_thickness[row]:.4g}"
    if flanged:
        size += f" + {sections.flange_width[row]:.4g} x {tf:.4g}"
    name = f" ({sections.name[row]})" if sections.name[row] else ""
    return f"{sections.kind[row]} {size}{name}"


def _distinct(ids: Ints) -> tuple[Ints, Ints, Ints]:
    return np.unique(ids, return_index=True, return_counts=True)
