"""An .rst file as a model, and as static load cases: the last substep of each load step."""

from functools import partial
from pathlib import Path

import numpy as np

from readers.ansys.assembly import build_model
from readers.ansys.database import Database
from readers.ansys.rst_database import ResultFile, boundary_table, read_database
from readers.ansys.rst_fields import MISCELLANEOUS, STRESSES, SetReader
from readers.common.arrays import Floats, rows_of
from readers.common.errors import InputError
from readers.common.scanning import damage_refused
from readers.connectivity import nodal_force_warning
from readers.model import Field, LoadCase, Model, Results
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
        return build_model(read_database(ResultFile(path)), "Ansys result file")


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
        # An archive holds one state of loads, which can stand for one load step only.
        archived = model.load_cases[0].pressure if len(last) == len(model.load_cases) == 1 else None
        cases = [_case(file, reader, model, *item, archived) for item in starts.items()]
        warnings = _warnings(file, reader, starts, archived is not None)
    failed = [LoadCase(step) for step in last if step not in starts]
    warnings += [f"{path.name}: load step {case.id} did not converge." for case in failed]
    return Results((*cases, *failed), tuple(warnings))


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


def _case(
    file: ResultFile, reader: SetReader, model: Model, step: int, start: int, archived: Field | None
) -> LoadCase:
    own, header = reader.model, file.integers(start, 200)
    has_stress = reader.offsets(file, start, own.shells.ids, STRESSES)[1].any()
    has_translations = header[10] and {1, 2, 3} <= set(header[20 : 20 + header[19]].tolist())
    moved = partial(reader.displacements, start) if has_translations else None
    is_offset = any(getattr(s, "is_offset", False) for s in _sections(model))

    def pressure() -> Floats:
        stored = reader.pressure(start)
        return np.where(np.isnan(stored), archived(), stored) if archived else stored

    return LoadCase(
        step,
        stress=partial(reader.stress, start) if has_stress else None,
        pressure=pressure,
        beam_stress=partial(reader.beam_stress, start) if len(own.beams) else None,
        displacements=rows_onto(moved, own.node_ids, model.node_ids)
        if has_stress or not is_offset
        else None,
    )


def _sections(model: Model) -> list[object]:
    return list(model.native.sections.values()) if isinstance(model.native, Database) else []


def _warnings(
    file: ResultFile, reader: SetReader, starts: dict[int, int], has_archive: bool
) -> list[str]:
    if not starts:
        return []
    model, name, warnings = reader.model, file.path.name, []
    first = next(iter(starts.values()))
    offsets = reader.offsets(file, first, model.shells.ids, MISCELLANEOUS, STRESSES)[1]
    if not has_archive and (count := int(((offsets[:, 0] == 0) | reader.under_surface).sum())):
        warnings.append(
            f"{name}: the pressure on {count} shells is not known. The file holds it only with "
            "OUTRES,MISC, and not where SURF154 elements carry it. For one load step, give the "
            ".cdb as the model."
        )
    if len(offsets) and not offsets[:, 1].any():
        warnings.append(
            f"{name}: it holds no shell stresses, and its displacements give them only for shells "
            "that are not offset from their nodes. Solve with OUTRES,STRS."
        )
    volume, expected = reader.volumes(file, first), model.geometry.area * model.shells.thickness
    if (odd := (volume > 0) & (np.abs(volume - expected) > _VOLUME_TOLERANCE * volume)).any():
        warnings.append(
            f"{name}: the solver's volume of {odd.sum()} shells, such as "
            f"{model.shells.ids[odd][0]}, is not their area times the thickness that was read. "
            "Look for thicknesses given by a function, and for strongly curved elements."
        )
    for step, start in starts.items():
        loaded = rows_of(model.node_ids, boundary_table(file, start, 3)[:, 0])
        size = len(model.points)
        if found := nodal_force_warning(model.shells.nodes, loaded, size, f"load case {step}"):
            return warnings + found
    return warnings
