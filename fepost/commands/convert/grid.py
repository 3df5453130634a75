"""A model with its load cases, laid out as readers/mesh/description.py says."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields
from functools import partial
from typing import Any

import numpy as np

from fepost.writers.vtu import Grid, cells_of
from readers.common.arrays import Array, Table
from readers.forces import Forces
from readers.geometry import global_tensor
from readers.mesh.description import (
    CASE_ARRAYS,
    DESCRIPTION,
    FORCE_KINDS,
    PRESSURE_SCALE,
    Case,
    Description,
    ForceTable,
    UnknownInput,
    UnresolvedLoad,
)
from readers.model import LoadCase, Model
from readers.reading import Solved
from readers.sections import Section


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


def grid_of(solved: Solved) -> Grid:
    model = solved.model
    cases = sorted([*solved.load_cases, *solved.unsolved], key=lambda case: case.id)
    reasons = list(dict.fromkeys(["", *model.shells.unsupported]))
    description = _description(solved, cases, reasons)
    on_cells: dict[str, Callable[[], Array]] = {}
    on_points: dict[str, Callable[[], Array]] = {}
    for case in cases:
        for name in _fields_of(case):
            target = on_points if name in ("displacements", "rotations") else on_cells
            target[f"{CASE_ARRAYS[name]}_{case.id}"] = partial(_case_array, model, case, name)
    linked = np.isin(np.arange(len(model.points)), model.linked_nodes)
    tables = {
        f"{name}_{case.id}": partial(_force_table, model, getattr(case, name))
        for case, entry in zip(cases, description.load_cases, strict=True)
        for name in ("forces", "reactions")
        if getattr(entry, name) and getattr(entry, name).rows
    }
    return Grid(
        model.points,
        cells_of(model.shells.nodes, model.beams.nodes),
        _OnDemand(_element_arrays(model, reasons), on_cells),
        _OnDemand({"node_id": model.node_ids, "linked": linked}, on_points),
        _OnDemand(_tables(model, description), tables),
        active="thickness",
    )


def _fields_of(case: LoadCase) -> list[str]:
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
    offsets = model.shell_offset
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
        **({} if offsets is None else {"shell_offset": _of_shells(model, offsets)}),
    }


def _case_array(model: Model, case: LoadCase, name: str) -> Array:
    values = np.asarray(getattr(case, name)(), float)
    if name == "stress":
        values = global_tensor(values, model.geometry.x_axis, model.geometry.y_axis)
        return _of_shells(model, values)
    if name in ("pressure", "stated_pressure"):
        return _of_shells(model, values * PRESSURE_SCALE)
    return _of_beams(model, values) if name == "beam_stress" else values


def _force_table(model: Model, read: Callable[[], Forces]) -> Array:
    forces, parts = read(), []
    numbers = (model.node_ids, model.node_ids, model.shells.ids, model.beams.ids)
    for code, (kind, ids) in enumerate(zip(FORCE_KINDS, numbers, strict=True)):
        own = getattr(forces, kind)
        zero = np.zeros(len(own.rows))
        stretch = (own.start, own.end) if kind == "on_beams" else (zero, zero)
        parts.append(np.column_stack([zero + code, ids[own.rows], own.values, *stretch]))
    return np.concatenate(parts)


def _described_forces(model: Model, read: Callable[[], Forces] | None) -> ForceTable | None:
    if read is None:
        return None
    forces = read()
    return ForceTable(
        rows=sum(len(getattr(forces, kind).rows) for kind in FORCE_KINDS),
        unresolved=[
            UnresolvedLoad(name=name, nodes=None if rows is None else model.node_ids[rows].tolist())
            for name, rows in forces.unresolved
        ],
        driven=forces.driven,
    )


def _described_case(model: Model, case: LoadCase) -> Case:
    return Case(
        id=case.id,
        label=case.label,
        fields=_fields_of(case),
        forces=_described_forces(model, case.forces),
        reactions=_described_forces(model, case.reactions),
        nonlinear=case.nonlinear,
    )


def _description(solved: Solved, cases: list[LoadCase], reasons: list[str]) -> Description:
    model = solved.model
    columns = [getattr(model.sections, column.name).tolist() for column in fields(model.sections)]
    return Description(
        source_format=model.format,
        source_files=[file.name for file in solved.files],
        source_units=f"{solved.units} ({solved.units_source})",
        load_cases=[_described_case(model, case) for case in cases],
        sections=[Section(*row) for row in zip(*columns, strict=True)],
        unsupported=reasons,
        sets={name: len(in_set) for name, in_set in model.sets.items()},
        ignored=dict(model.ignored),
        unread_elements=dict(model.unread_elements),
        warnings=list(solved.warnings),
        doubt=model.doubt,
        unknown=[
            UnknownInput(name=name, place=place, elements=None if ids is None else ids.tolist())
            for name, place, ids in model.unknown
        ],
        links=len(model.links.node),
        has_freedoms=True,
        has_offsets=model.shell_offset is not None,
        size=(len(model.element_ids), len(model.points)),
    )


def _tables(model: Model, description: Description) -> Table:
    links, ids = model.links, model.node_ids
    states = list({id(held): held for held in model.case_restraints.values()}.values())
    tables = {
        DESCRIPTION: np.frombuffer(description.model_dump_json().encode(), np.uint8),
        "set_members": np.concatenate([np.empty(0, int), *model.sets.values()]),
        "links": np.column_stack([ids[links.reference], ids[links.node], links.weight]),
        "link_freedoms": np.column_stack([links.freedoms, links.axis]),
        "case_restraints": np.array(
            [(case, states.index(held)) for case, held in model.case_restraints.items()], int
        ),
    }
    for suffix, held in (("", model.restraints), *((f"_{k}", of) for k, of in enumerate(states))):
        columns = [ids[held.node], held.direction, held.is_rotation]
        tables[f"restraints{suffix}"] = np.column_stack(columns)
    return {name: values for name, values in tables.items() if len(values)}
