"""What was read, unassessed, as one VTU from which `fepost check` gives the same results."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import fields, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from fepost.inputs.reading import read_inputs
from fepost.writers.staging import staged_file
from fepost.writers.vtu import Grid, cells_of, write_vtu
from readers.common.arrays import Array, Table
from readers.common.errors import InputError
from readers.geometry import global_tensor
from readers.mesh.description import CASE_ARRAYS, DESCRIPTION, PRESSURE_SCALE, Case, Description
from readers.mesh.seal import seal
from readers.model import LoadCase, Model
from readers.reading import Solved
from readers.sections import Section


def convert(model: Path, results: Sequence[Path], out: Path, **arguments: Any) -> Solved:
    """Write `out`, and return what it holds. The arguments are those of `read_inputs`."""
    if out.suffix.lower() != ".vtu":
        raise InputError(f"{out}: the output is a VTU file. Give a name that ends in .vtu.")
    inputs = read_inputs(model, results, assessed=False, **arguments)
    # Only the yield stress is taken over: a job file's corrosion and load combinations would
    # be applied twice when the output is checked with the same job file.
    read = inputs.as_read.model
    shells = replace(read.shells, yield_stress=inputs.model.shells.yield_stress)
    beams = replace(read.beams, yield_stress=inputs.model.beams.yield_stress)
    solved = replace(inputs.as_read, model=replace(read, shells=shells, beams=beams))
    if out.exists() and any(out.samefile(file) for file in solved.files):
        raise InputError(f"{out}: this is one of the input files. Give the output another name.")
    if len(shells) + len(beams) == 0:
        found = "".join(f", only {n} {kind}" for kind, n in read.unread_elements.items())
        raise InputError(f"{model}: no shells or beams{found}. Give a model of plated structure.")
    with staged_file(out) as path:
        write_vtu(path, _grid(solved))
        seal(path)
    return solved


def report(solved: Solved) -> str:
    """What was read, in a few lines."""
    model = solved.model
    lines = [
        f"{model.files[0].name}: {model.format}",
        f"Units: {solved.units} ({solved.units_source}); written in mm, N/mm² and kN/m²",
        f"Nodes {len(model.points):,}, shells {len(model.shells):,}, beams {len(model.beams):,}, "
        f"sets {len(model.sets):,}",
    ]
    listed = {
        "Load cases with stresses": [str(case.id) for case in solved.load_cases] or ["none"],
        "Load cases without": [str(case.id) for case in solved.unsolved],
        "Elements not read": [f"{n} {kind}" for kind, n in model.unread_elements.items()],
        "Shells that cannot be checked": sorted(set(model.shells.unsupported) - {""}),
    }
    for title, items in listed.items():
        if items:
            more = f" and {len(items) - 20} more" if len(items) > 20 else ""
            lines.append(f"{title}: {', '.join(items[:20])}{more}")
    return "\n".join([*lines, *(f"Warning: {text}" for text in solved.warnings)])


class _OnDemand(Mapping[str, Array]):
    """Arrays that are made as they are written, so that one load case is in memory at a time."""

    def __init__(self, ready: Table, makers: Mapping[str, Callable[[], Array]]) -> None:
        self._entries: dict[str, Any] = {**ready, **makers}

    def __getitem__(self, name: str) -> Array:
        entry = self._entries[name]
        return entry() if callable(entry) else entry

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)


def _grid(solved: Solved) -> Grid:
    model = solved.model
    cases = sorted([*solved.load_cases, *solved.unsolved], key=lambda case: case.id)
    reasons = list(dict.fromkeys(["", *model.shells.unsupported]))
    on_cells: dict[str, Callable[[], Array]] = {}
    on_points: dict[str, Callable[[], Array]] = {}
    for case in cases:
        for name in _fields_of(case):
            target = on_points if name == "displacements" else on_cells
            target[f"{CASE_ARRAYS[name]}_{case.id}"] = partial(_case_array, model, case, name)
    linked = np.isin(np.arange(len(model.points)), model.linked_nodes)
    return Grid(
        model.points,
        cells_of(model.shells.nodes, model.beams.nodes),
        _OnDemand(_element_arrays(model, reasons), on_cells),
        _OnDemand({"node_id": model.node_ids, "linked": linked}, on_points),
        _tables(model, _description(solved, cases, reasons)),
        active="thickness",
    )


def _fields_of(case: LoadCase) -> list[Any]:
    return [name for name in CASE_ARRAYS if getattr(case, name)]


def _of_shells(model: Model, values: Array, blank: float = np.nan) -> Array:
    blanks = np.full((len(model.beams), *values.shape[1:]), blank, values.dtype)
    return np.concatenate([values, blanks])


def _of_beams(model: Model, values: Array, blank: float = np.nan) -> Array:
    blanks = np.full((len(model.shells), *values.shape[1:]), blank, values.dtype)
    return np.concatenate([blanks, values])


def _element_arrays(model: Model, reasons: list[str]) -> Table:
    shells, beams = model.shells, model.beams
    index = {reason: row for row, reason in enumerate(reasons)}
    unsupported = np.fromiter(map(index.__getitem__, shells.unsupported), np.int32, len(shells))
    shared = ("modulus", "yield_stress", "property_id", "material_id")
    return {
        "element_id": np.concatenate([shells.ids, beams.ids]),
        "thickness": _of_shells(model, shells.thickness),
        **{name: np.append(getattr(shells, name), getattr(beams, name)) for name in shared},
        "poisson": _of_shells(model, shells.poisson),
        "unsupported": _of_shells(model, unsupported, 0),
        "section": _of_beams(model, beams.section.astype(np.int32), -1),
        "beam_up": _of_beams(model, beams.up),
        "beam_offset": _of_beams(model, beams.offset),
        "beam_pinned": _of_beams(model, beams.pinned, 0),
    }


def _case_array(model: Model, case: LoadCase, name: str) -> Array:
    values = np.asarray(getattr(case, name)(), float)
    if name == "stress":
        values = global_tensor(values, model.geometry.x_axis, model.geometry.y_axis)
        return _of_shells(model, values)
    if name == "pressure":
        return _of_shells(model, values * PRESSURE_SCALE)
    return _of_beams(model, values) if name == "beam_stress" else values


def _description(solved: Solved, cases: list[LoadCase], reasons: list[str]) -> Description:
    model = solved.model
    columns = [getattr(model.sections, column.name).tolist() for column in fields(model.sections)]
    return Description(
        source_format=model.format,
        source_files=[file.name for file in solved.files],
        source_units=f"{solved.units} ({solved.units_source})",
        load_cases=[Case(id=case.id, label=case.label, fields=_fields_of(case)) for case in cases],
        sections=[Section(*row) for row in zip(*columns, strict=True)],
        unsupported=reasons,
        sets={name: len(in_set) for name, in_set in model.sets.items()},
        ignored=dict(model.ignored),
        unread_elements=dict(model.unread_elements),
        warnings=list(solved.warnings),
        doubt=model.doubt,
    )


def _tables(model: Model, description: Description) -> Table:
    held = model.restraints
    tables = {
        DESCRIPTION: np.frombuffer(description.model_dump_json().encode(), np.uint8),
        "set_members": np.concatenate([np.empty(0, int), *model.sets.values()]),
        "restraints": np.column_stack(
            [model.node_ids[held.node], held.direction, held.is_rotation]
        ),
    }
    return {name: values for name, values in tables.items() if len(values)}
