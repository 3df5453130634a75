"""An .rst file as a model, and as static load cases: the last substep of each load step."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from readers.ansys.assembly import build_model, restraints_of
from readers.ansys.cdb import Archived
from readers.ansys.database import Database, Scope, members
from readers.ansys.doubts import DEAD, unknown
from readers.ansys.loads import Loads
from readers.ansys.rst_database import ResultFile, held_by_step, read_database
from readers.ansys.rst_fields import PLASTIC, ROTATIONS, STRESSES, TRANSLATIONS, SetReader
from readers.ansys.rst_loads import SetLoads
from readers.common.arrays import Ints, rows_of, take
from readers.common.errors import InputError
from readers.common.scanning import damage_refused
from readers.forces import Forces, Unresolved, Vectors, total
from readers.model import LoadCase, Model, Restraints, Results, Unknown
from readers.restraints import CaseRestraints, case_restraints
from readers.same_mesh import require_same_mesh, rows_onto

_ANALYSES = {
    1: "buckling",
    2: "modal",
    3: "harmonic (complex)",
    4: "transient",
    5: "transient",
    6: "harmonic (complex)",
    7: "substructure",
    8: "spectrum",
}
_NOT_CONVERGED = 999_999
_VOLUME_TOLERANCE = 0.1


def read_rst_model(path: Path) -> Model:
    with damage_refused(path):
        data = read_database(file := ResultFile(path))
        model = build_model(data, "Ansys result file")
        held = _restraints(file, data, model)
    return replace(model, restraints=held.common, case_restraints=held.by_case)


def _restraints(file: ResultFile, data: Database, model: Model) -> CaseRestraints:
    """On the nodes of `model`, which may come from an archive."""

    def table(keys: Ints) -> Restraints:
        held = restraints_of(data, np.column_stack(divmod(keys, 64)))
        held = replace(held, node=rows_of(model.node_ids, data.node_ids[held.node]))
        return take(held, held.node >= 0)

    return case_restraints(held_by_step(file), table)


def read_rst_results(path: Path, model: Model) -> Results:
    own = model if model.files[0] == path else read_rst_model(path)
    assert isinstance(own.native, Database)
    with damage_refused(path):
        file = ResultFile(path)
        _require_static(file)
        if own is not model:
            require_same_mesh(own, model)
        orders = (file.integers(file.pointer(*halves)) for halves in ((13, 44), (14, 45)))
        reader = SetReader(own, own.native, *orders)
        last = {step: (substep, start) for step, substep, start in file.result_sets()}
        starts = {step: start for step, (sub, start) in last.items() if sub != _NOT_CONVERGED}
        archived = model.native if isinstance(model.native, Archived) else None
        if archived:
            _take_added_masses(own.native, archived.data)
        loads = SetLoads(reader, archived, is_one_step=len(last) == 1)
        cases = [_case(file, loads, model, *item) for item in starts.items()]
        warnings = _warnings(file, loads, starts)
        doubts = _unknown(file, loads, starts) + (() if own is model else own.unknown)
        held = {} if own is model else _restraints(file, own.native, model).by_case
    failed = [LoadCase(step) for step in last if step not in starts]
    warnings += [f"{path.name}: load step {case.id} did not converge." for case in failed]
    return Results((*cases, *failed), tuple(warnings), unknown=doubts, case_restraints=held)


def _take_added_masses(data: Database, archive: Database) -> None:
    """Only an archive tells those of beams, and the sections of pipes."""
    for number, section in archive.sections.items():
        own = data.sections.get(number, section)
        data.sections[number] = own._replace(added_mass=section.added_mass)


def _require_static(file: ResultFile) -> None:
    header = file.header
    if header[7] != 0:
        kind = _ANALYSES.get(header[7], "non-static")
    elif header[32] or header[20] > 1:
        kind = "complex" if header[32] else "cyclic-symmetry"
    else:
        return
    raise InputError(
        f"{file.path}: the file holds {kind} results. fepost checks static stresses: give the "
        "results of a static analysis (ANTYPE,STATIC) of the whole model."
    )


def _case(file: ResultFile, loads: SetLoads, model: Model, step: int, start: int) -> LoadCase:
    reader, own, header = loads.reader, loads.reader.model, file.integers(start, 200)
    stored = reader.offsets(file, start, own.shells.ids, STRESSES, PLASTIC)[1]
    freedoms = set(header[20 : 20 + header[19]].tolist() if header[10] else ())
    moved, turned = (
        partial(reader.displacements, start, wanted) if freedoms >= set(wanted) else None
        for wanted in (TRANSLATIONS, ROTATIONS)
    )
    reactions = partial(loads.reactions, start) if loads.has_reactions(file, start) else None
    rows = rows_of(model.node_ids, own.node_ids)
    nonlinear = "the material has yielded" if (stored[:, 1] > 0).any() else ""
    return LoadCase(
        step,
        stress=partial(reader.stress, start) if stored[:, 0].any() else None,
        pressure=partial(loads.pressure, start),
        beam_stress=partial(reader.beam_stress, start) if len(own.beams) else None,
        displacements=rows_onto(moved, own.node_ids, model.node_ids),
        rotations=rows_onto(turned, own.node_ids, model.node_ids),
        forces=partial(_forces, loads, start, rows),
        reactions=reactions and partial(_onto, reactions, rows),
        thermal_strain=partial(loads.thermal_strain, start)
        if loads.expansion.is_possible
        else None,
        nonlinear="the solution has NLGEOM" if file.header[34] else nonlinear,
    )


def _forces(loads: SetLoads, start: int, rows: Ints) -> Forces:
    parts = [_onto(partial(loads.forces, start), rows)]
    if loads.archived and loads.same and len(loads.only_archived.element):
        rest = Loads(faces=loads.only_archived, unknown_faces=loads.same.unknown_faces)
        parts.append(loads.archived.applied.forces(rest))
    return total(parts)


def _onto(read: Callable[[], Forces], rows: Ints) -> Forces:
    """`rows` holds the model's row of each node of the result file, or -1."""
    forces = read()
    gaps = [
        gap if gap.nodes is None or (rows[gap.nodes] >= 0).all() else Unresolved(gap.name)
        for gap in forces.unresolved
    ]
    gaps = [gap if gap.nodes is None else gap._replace(nodes=rows[gap.nodes]) for gap in gaps]
    parts = []
    for part in (forces.at_nodes, forces.moments):
        own = rows[part.rows]
        parts.append(Vectors(own[own >= 0], part.values[own >= 0]))
        if part.values[own < 0].any():
            gaps.append(Unresolved("a load on a node that only the .rst file has"))
    return replace(forces, at_nodes=parts[0], moments=parts[1], unresolved=tuple(gaps))


def _unknown(file: ResultFile, loads: SetLoads, starts: dict[int, int]) -> tuple[Unknown, ...]:
    """Elements that are not what the file's model says, in any load step."""
    reader, data, model, name = loads.reader, loads.data, loads.reader.model, file.path.name
    varying = (loads.archived.data if loads.archived else data).varying
    doubts: dict[tuple[str, Scope | None], str] = {}
    for start in starts.values():
        header = file.integers(start, 200)
        if header[122]:
            dead = members(file.integers(file.part(start, 123)), data.elements.number)
            doubts[DEAD, Scope("number", tuple(dead.tolist()))] = name
        if header[147] > 1:
            doubts["a mesh that changes during the solution", None] = name
        if varying:
            doubts |= loads.expansion.doubts(loads.temperatures(file, start), varying)
    for start in list(starts.values())[:1]:
        volume, expected = reader.volumes(file, start), model.geometry.area * model.shells.thickness
        odd = model.shells.ids[
            (volume > 0) & (np.abs(volume - expected) > _VOLUME_TOLERANCE * volume)
        ]
        doubts["a shell volume that is not area times thickness", Scope("number", tuple(odd))] = (
            name
        )
    return unknown(data, model.shells, model.beams, doubts)


def _warnings(file: ResultFile, loads: SetLoads, starts: dict[int, int]) -> list[str]:
    if not starts:
        return []
    reader, name, warnings = loads.reader, file.path.name, []
    first = next(iter(starts.values()))
    if not loads.same and (count := int(np.isnan(loads.pressure(first)).sum())):
        warnings.append(
            f"{name}: the pressure on {count} shells is not known. The file holds it only with "
            "OUTRES,MISC. For one load step, the .cdb gives it too."
        )
    offsets = reader.offsets(file, first, reader.model.shells.ids, STRESSES)[1]
    if len(offsets) and not offsets.any():
        warnings.append(f"{name}: it holds no shell stresses. Solve with OUTRES,STRS.")
    return warnings
