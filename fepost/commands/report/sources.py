"""The run that a user means: of a model, of a panel table or of a hull section."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from fepost.commands.check.result import run_of
from fepost.commands.hull import run as hull
from fepost.commands.hull.api import hull_girder
from fepost.commands.record import as_written, read_json, require_unchanged
from fepost.commands.table.result import TableResult, table_run_of
from fepost.commands.table.run import TableRun, reopen
from fepost.commands.table.writing import SUFFIXES
from fepost.common.arguments import AnyPath
from fepost.store import RESULTS_FILE, Run
from fepost.writers.staging import recover
from readers.common.errors import InputError

AnyRun = Run | TableRun | hull.HullRun


def opened(source: Any, out: AnyPath | None) -> AnyRun:
    if isinstance(source, TableResult):
        return table_run_of(source)
    if isinstance(source, Mapping):
        return _hull_of(source, out)
    if isinstance(source, str | PathLike) and (found := _other_than_model(Path(source))):
        return found
    run = run_of(source)
    run.require_checked()
    return run


def _other_than_model(path: Path) -> AnyRun | None:
    folder = path if path.is_dir() else path.parent
    recover(folder)
    if not path.exists() or (path.is_dir() and not _holds_run(path)):
        raise InputError(
            f"{path}: no run is there. Give the folder that `fepost check` or `fepost hull` wrote, "
            "or the file that `fepost table -o` wrote."
        )
    if path.is_file() and path.suffix.lower() in SUFFIXES:
        return reopen(path)
    if not (path.is_dir() or path.name == hull.SUMMARY) or not hull.holds_hull(folder):
        return None
    if path.is_dir() and (path / RESULTS_FILE).exists():
        raise InputError(
            f"{path}: this holds a run of `fepost check` and one of `fepost hull`. Give "
            f"{path / RESULTS_FILE} or {path / hull.SUMMARY}, and another folder with -o."
        )
    return hull.reopen(folder)


def _holds_run(folder: Path) -> bool:
    return (folder / RESULTS_FILE).exists() or hull.holds_hull(folder)


def _hull_of(summary: Mapping[str, Any], out: AnyPath | None) -> hull.HullRun:
    """A summary lacks the members and pictures, so the section is calculated again."""
    if out is None:
        raise InputError("A hull's summary has no folder. Give `out`, or give the run's folder.")
    if hull.holds_hull(Path(out)) and read_json(Path(out) / hull.SUMMARY) == summary:
        return hull.reopen(Path(out))
    cure = "Give the run's output folder, or call hull_girder again."
    with TemporaryDirectory() as folder:
        with as_written("The summary", cure):
            for path, digest in summary["inputs"].items():
                require_unchanged(Path(path), digest, cure)
            options = dict(summary["options"])
            options["yield_stress"] = options.pop("yield")
            again = hull_girder(next(iter(summary["inputs"])), folder, **options)
        if again != summary:
            raise InputError(f"The summary is not what its inputs give. {cure}")
        return replace(hull.reopen(Path(folder)), folder=None)
