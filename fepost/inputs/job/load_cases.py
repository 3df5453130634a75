"""The entries about load cases: types, allowables, pressures, combinations and part F."""

from collections.abc import Sequence
from dataclasses import fields, replace

import numpy as np

from fepost.inputs.combining import combined
from fepost.inputs.job import schema
from fepost.inputs.job.document import Document
from fepost.inputs.job.selecting import Selector, in_ranges
from fepost.inputs.record import CaseSetting, Inputs
from fepost.rules.s11a.load_cases import Declaration, DeclaredCase, missing_load_cases
from readers.common.arrays import Bools, Floats
from readers.common.errors import InputError
from readers.geometry import unit
from readers.model import LoadCase, Model

_EDGE_ON = 0.1  # cosine between a shell's normal and a pressure's direction


def with_load_cases(
    inputs: Inputs, job: schema.Job, document: Document, select: Selector
) -> Inputs:
    solved = {case.id: case for case in inputs.load_cases}
    combinations = _combinations(inputs, job, document)
    ids = [*solved, *(case.id for case in inputs.as_read.unsolved), *combinations]
    pressures: dict[int, list[tuple[Bools, Floats]]] = {}
    for place, entry in document.placed("pressure", job.pressure):
        shells = select(place, entry, of_shells=True).shells
        setting = shells, _along_normals(inputs.model, shells, entry, place)
        for number in _named(ids, entry.load_case, place):
            pressures.setdefault(number, []).append(setting)

    cases = {number: _pressed(case, pressures.get(number)) for number, case in solved.items()}
    for number, combination in combinations.items():
        parts = tuple((factor, cases[part]) for part, factor in combination.factors.items())
        cases[number] = _pressed(combined(number, parts), pressures.get(number))

    stated = _statements(job, document, ids)
    skipped = {number: entry.skip for number, entry in stated.items() if entry.skip}
    checked = {
        number: replace(case, label=stated[number].label or case.label)
        if number in stated
        else case
        for number, case in sorted(cases.items())
        if number not in skipped
    }
    if cases and not checked:
        raise InputError(f"{document.place('load_case')}: every load case is skipped. Keep one.")
    return replace(
        inputs,
        load_cases=tuple(checked.values()),
        case_settings={n: CaseSetting(entry.type, entry.allowable) for n, entry in stated.items()},
        skipped_cases=skipped,
        skipped=tuple(cases[number] for number in skipped if number in solved),
        missing_loads=_part_f(job.s11a, [stated[number] for number in checked if number in stated]),
    )


def _named(ids: list[int], ranges: Sequence[tuple[int, int]], place: str) -> list[int]:
    known = np.array(ids, int)
    return list(known[in_ranges(known, ranges, place, "load case")].tolist())


def _statements(job: schema.Job, document: Document, ids: list[int]) -> dict[int, schema.LoadCase]:
    """What is stated of each load case; a later entry changes only the keys that it gives."""
    entries: list[tuple[list[int], schema.CaseEntry]] = [([c.id], c) for c in job.combination]
    for place, entry in document.placed("load_case", job.load_case):
        entries.append((_named(ids, entry.id, place), entry))
    stated: dict[int, schema.LoadCase] = {}
    for numbers, given in entries:
        keys = given.model_dump(exclude_unset=True, exclude={"id", "factors"})
        for number in numbers:
            earlier = stated.get(number) or schema.LoadCase.model_validate({"id": number})
            stated[number] = earlier.model_copy(update=keys)
    return stated


def _combinations(
    inputs: Inputs, job: schema.Job, document: Document
) -> dict[int, schema.Combination]:
    solved = {case.id for case in inputs.load_cases}
    taken = solved | {case.id for case in inputs.as_read.unsolved}
    found: dict[int, schema.Combination] = {}
    for place, entry in document.placed("combination", job.combination):
        if entry.id in taken or entry.id in found:
            raise InputError(f"{place}: there is a load case {entry.id} already. Choose a new id.")
        if lacking := sorted(entry.factors.keys() - solved):
            raise InputError(
                f"{place}: the result files have no stresses for load case {lacking[0]}. "
                "Combine solved load cases only."
            )
        found[entry.id] = entry
    return found


def _along_normals(model: Model, shells: Bools, entry: schema.Pressure, place: str) -> Floats:
    """The selected shells' pressures as LoadCase holds them."""
    if not entry.direction:
        return np.zeros(shells.sum())
    facing = model.geometry.normal[shells] @ unit(np.array(entry.direction, float))
    edge_on = (np.abs(facing) < _EDGE_ON) & (model.geometry.area[shells] > 0)
    if edge_on.any():
        raise InputError(
            f"{place}: the direction lies in the plane of {edge_on.sum()} selected shells, such "
            f"as {model.shells.ids[shells][edge_on][0]}, so their loaded side is unknown. Select "
            "only the plating that faces the pressure."
        )
    return np.sign(facing) * entry.value / 1000


def _pressed(case: LoadCase, settings: Sequence[tuple[Bools, Floats]] | None) -> LoadCase:
    if not settings:
        return case

    def pressure() -> Floats:
        unknown = np.full(len(settings[0][0]), np.nan)
        values = np.array(case.stated_pressure(), float) if case.stated_pressure else unknown
        for shells, given in settings:
            values[shells] = given
        return values

    return replace(case, stated_pressure=pressure)


def _part_f(ship: schema.S11a | None, checked: Sequence[schema.LoadCase]) -> tuple[str, ...]:
    if ship is None:
        return ()
    keys = {column.name for column in fields(DeclaredCase)}
    cases = [DeclaredCase(str(case.id[0][0]), **case.model_dump(include=keys)) for case in checked]
    declared = Declaration(cases=cases, **ship.model_dump())
    return tuple(f"UR S11A {text}" for text in missing_load_cases(declared))
