"""The files of a run, read and completed with what the user states about them."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from fepost.common.arguments import AnyPath, require_yield_stress
from fepost.inputs.combining import with_other_sides
from fepost.inputs.halving import plane_members
from fepost.inputs.record import GIVEN, Inputs
from fepost.inputs.whole_members import with_whole_members
from panel_extraction.regions.cuts import find_cuts
from readers.options import ReadOptions
from readers.reading import read
from readers.units import parse_units


def read_inputs(
    model: AnyPath,
    results: Sequence[AnyPath] = (),
    *,
    units: str | None = None,
    yield_stress: float | None = None,
    job: AnyPath | None = None,
    stress_axes: str | None = None,
    stress_sign: str | None = None,
    with_results: bool = True,
    assessed: bool = True,
    as_part: bool = True,
) -> Inputs:
    """Read the files. An argument wins over the same general key of the job file.

    Without `as_part`, planes of symmetry change neither members nor load cases.
    """
    source = GIVEN
    options = ReadOptions()
    if job is not None:
        from fepost.inputs.job import (
            apply_job,
            load_job,  # pydantic is slow to import
        )

        stated, document = load_job(Path(job))
        units, options = units or stated.units, ReadOptions(**stated.input.model_dump())
        if yield_stress is None:
            yield_stress, source = stated.yield_stress, "job file"
    if yield_stress is not None:
        require_yield_stress(yield_stress, "--yield")
    flags: dict[str, Any] = {"stress_axes": stress_axes, "stress_sign": stress_sign}
    solved = read(
        Path(model),
        [Path(path) for path in results],
        parse_units(units) if units is not None else None,
        replace(options, **{name: value for name, value in flags.items() if value}),
        with_results=with_results,
        assessed=assessed,
    )
    inputs = Inputs(solved, solved.model, solved.load_cases, solved.warnings, "model file")
    if yield_stress is not None:
        inputs = _with_yield_stress(inputs, yield_stress, source)
    if job is not None:
        inputs = apply_job(inputs, stated, document, with_results, as_part)
    elif as_part and (cuts := find_cuts(inputs.model)):
        members = plane_members(inputs.model, cuts)
        unstated = np.zeros_like(members.halved)
        inputs = with_whole_members(replace(inputs, cuts=cuts), members, unstated)
    return with_other_sides(inputs)


def _with_yield_stress(inputs: Inputs, value: float, source: str) -> Inputs:
    shells, beams = inputs.model.shells, inputs.model.beams
    in_file = inputs.model.yield_stress
    differing = in_file[np.abs(in_file - value) > 0.5]
    warnings = inputs.warnings
    if len(differing):
        values = ", ".join(f"{stress:.4g}" for stress in np.unique(differing)[:6])
        warnings += (
            f"The yield stress {value:g} N/mm² ({source}) replaces the model's own "
            f"({values}) in {len(differing)} elements.",
        )
    model = replace(
        inputs.model,
        shells=replace(shells, yield_stress=np.full(len(shells), float(value))),
        beams=replace(beams, yield_stress=np.full(len(beams), float(value))),
    )
    return replace(inputs, model=model, warnings=warnings, yield_source=source)
