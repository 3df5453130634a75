"""Read a model with its results, in mm and N."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from readers.common.errors import InputError
from readers.common.text import read_bytes
from readers.derived_stresses import completed
from readers.disagreement import disagreements
from readers.formats import HEAD_BYTES, identify
from readers.joining import join
from readers.model import LoadCase, Model, Results
from readers.options import ReadOptions
from readers.profiles.recovery import with_profiles
from readers.scaling import scale_model
from readers.unit_choice import choose_units, without_impossible_shells
from readers.units import Units


@dataclass(frozen=True, eq=False)
class Solved:
    model: Model
    load_cases: tuple[LoadCase, ...]  # those with stresses, ids ascending
    unsolved: tuple[LoadCase, ...]  # those that the files name but give no stresses for
    files: tuple[Path, ...]
    units: Units  # of the files
    units_source: str
    warnings: tuple[str, ...]


def read(
    model_path: Path,
    result_paths: Sequence[Path] = (),
    units: Units | None = None,
    options: ReadOptions | None = None,
    *,
    with_results: bool = True,
    assessed: bool = True,
) -> Solved:
    """Read the files. Without `result_paths`, the model file's own results are used, if any."""
    options = options or ReadOptions()
    family, content = identify(model_path)
    if content == "results":
        raise InputError(
            f"{model_path}: this file holds results but no model. Give the model file first, "
            "then the result files."
        )
    model = family.read_model(model_path, options)
    if assessed and not (units or model.declared_units):
        require_shells(model)  # rather than ask for units that would not help
    if not result_paths and content == "both" and with_results:
        result_paths = [model_path]
    results = {
        path: Results(())
        if _is_unused_dat(path, result_paths)
        else _read_results(path, model, options)
        for path in result_paths
    }
    choice = choose_units(model, units, assessed=assessed)
    model = scale_model(model, choice.units)
    cases, warnings = join(model, results, choice.units)
    remarks, contradiction = disagreements(model, cases, results.values())
    doubts = [model.doubt, *(found.doubt for found in results.values()), contradiction]
    unknown = (*model.unknown, *(entry for found in results.values() for entry in found.unknown))
    model = replace(model, doubt=next(filter(None, doubts), ""), unknown=unknown)
    if held := {n: own for found in results.values() for n, own in found.case_restraints.items()}:
        model = replace(model, case_restraints=held)
    cases, notes = completed(model, cases)
    return Solved(
        with_profiles(without_impossible_shells(model)),
        tuple(case for case in cases if case.stress),
        tuple(case for case in cases if not case.stress),
        tuple(dict.fromkeys([*model.files, *result_paths])),
        choice.units,
        choice.source,
        tuple(dict.fromkeys([*choice.doubts, *model.warnings, *warnings, *remarks, *notes])),
    )


def require_shells(model: Model) -> None:
    if len(model.shells) == 0:
        found = [f"{count} {name}" for name, count in model.unread_elements.items()]
        raise InputError(
            f"{model.files[0]}: the model has no shell elements, only "
            f"{', '.join([f'{len(model.beams)} beams', *found])}. fepost checks plate panels: "
            "give a model whose plating is meshed with shells."
        )


def _is_unused_dat(path: Path, paths: Sequence[Path]) -> bool:
    """CalculiX leaves an empty .dat beside the .frd when no step asks for printed results."""
    is_beside = path.suffix == ".dat" and path.with_suffix(".frd") in paths
    return is_beside and not read_bytes(path, HEAD_BYTES).strip()


def _read_results(path: Path, model: Model, options: ReadOptions) -> Results:
    family, content = identify(path)
    if content == "model":
        raise InputError(
            f"{path}: this file holds a model but no results. Give one model file, then the "
            "result files."
        )
    return family.read_results(path, model, options)
