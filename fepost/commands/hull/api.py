"""`fepost hull` as a function."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from fepost.commands.hull import tables
from fepost.commands.hull.analysis import Analysis, HullSummary, analyse, summarise
from fepost.commands.hull.loads import HullLoads
from fepost.commands.hull.run import RECORD, SUMMARY, write_record
from fepost.commands.hull.sheets import governing_sheets
from fepost.commands.hull.sources import Remarks, section_from_model, section_from_table
from fepost.commands.record import REPORT_FILES
from fepost.common.arguments import AnyPath, require_yield_stress
from fepost.common.hashing import hashing
from fepost.inputs.reading import read_inputs
from fepost.rules.s11a.scantlings import LARGEST_CORROSION
from fepost.writers.csv_table import write_csv
from fepost.writers.json_file import write_json_file
from fepost.writers.staging import recover, require_folder, staged_directory
from readers.common.errors import InputError

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm")


def hull_girder(
    source: AnyPath,
    out: AnyPath | None = None,
    *,
    at: float | None = None,
    yield_stress: float | None = None,
    units: str | None = None,
    job: AnyPath | None = None,
    corrosion: float = 0.0,
    half: bool | None = None,
    hogging: float | None = None,
    sagging: float | None = None,
    shear: float | None = None,
    still_max: float | None = None,
    still_min: float | None = None,
    pressure_case: int | None = None,
) -> HullSummary:
    """Assess a hull section to UR S11A, and return the content of summary.json.

    `source` is a section table, or an FE model that is cut at x = `at`, in its own length unit.
    Moments are in kNm and the shear force in kN; the other arguments are the flags of
    `fepost hull`. Files are written only if `out` names a folder. Raises `InputError`.
    """
    path, loads = Path(source), HullLoads(hogging, sagging, shear, still_max, still_min)
    if not 0 <= corrosion <= LARGEST_CORROSION:
        raise InputError(f"--corrosion: give t_c in mm, from 0 to {LARGEST_CORROSION:g}.")
    if yield_stress is not None:
        require_yield_stress(yield_stress, "--yield")
    if out is not None:
        _require_no_run(Path(out))
    title_block: dict[str, str] = {}
    of_model = {"at": at, "units": units, "job": job, "pressure-case": pressure_case}
    if path.suffix.lower() in _TABLE_SUFFIXES and (at is None or path.suffix.lower() != ".txt"):
        if flags := [f"--{flag}" for flag, value in of_model.items() if value is not None]:
            raise InputError(
                f"{path}: this is a section table, and {flags[0]} is for an FE model. Leave it "
                "out. A table is in mm, unless a header states a unit, as in 'y1 [m]'."
            )
        section, remarks = section_from_table(path, yield_stress, corrosion, half)
        files = [path]
    elif at is None or not math.isfinite(at):
        raise InputError(
            f"{path}: give --at X, the place of the section in the model's length unit, or a "
            "section table that ends in .csv or .xlsx."
        )
    else:
        inputs = read_inputs(
            path,
            units=units,
            yield_stress=yield_stress,
            job=job,
            with_results=False,
            as_part=half is not False,
        )
        section, remarks = section_from_model(inputs, at, corrosion, half, pressure_case)
        files = [*inputs.as_read.files, *([Path(job)] if job else [])]
        title_block = dict(inputs.title_block)

    analysis = analyse(section, loads)
    options = {"at": at, "yield": yield_stress, "units": units, "corrosion": corrosion}
    options |= {"half": half, "pressure_case": pressure_case, **asdict(loads)}
    options["job"] = str(job) if job else None
    with hashing() as hashes:
        digests = {file["path"]: file["sha256"] for file in hashes.of(files)}
    summary = summarise(analysis, remarks, options, digests)
    if out is not None:
        _write(Path(out), analysis, remarks, summary, files, title_block)
    return summary


def _require_no_run(out: Path) -> None:
    recover(out)
    if (out / "results.h5").exists():
        raise InputError(f"{out}: this holds the output of `fepost check`. Choose another folder.")


def _write(
    folder: Path,
    analysis: Analysis,
    remarks: Remarks,
    summary: HullSummary,
    read: Sequence[Path],
    title_block: dict[str, str],
) -> None:
    from fepost.commands.hull import pictures  # matplotlib is slow to import

    found = tables.output_tables(analysis, remarks)
    # An earlier run's report could show a pass that is no more.
    outdated = (*tables.OPTIONAL_FILES, *REPORT_FILES * (folder / SUMMARY).exists())
    require_folder(folder, (*found, RECORD, *outdated), read, "Rename it.")
    with staged_directory(folder, (*outdated, *pictures.OPTIONAL_FILES)) as stage:
        for name, table in found.items():
            write_csv(stage / name, table)
        pictures.draw_all(analysis, stage)
        write_json_file(stage / SUMMARY, summary)
        write_record(stage, governing_sheets(analysis, remarks), title_block)
