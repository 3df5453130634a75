"""Where a report goes. It never stands beside another run, whose report it would seem to be."""

from pathlib import Path

from fepost.commands.hull.run import SUMMARY, HullRun, holds_hull
from fepost.commands.record import (
    PAGE,
    REPORT_FILES,
    TABLE_MARK,
    WORKBOOK,
    digest_of,
    has_report,
    read_json,
)
from fepost.commands.report.sources import AnyRun
from fepost.commands.table.run import TableRun
from fepost.common.arguments import AnyPath
from fepost.output.derived import folder_for
from fepost.store import RESULTS_FILE, Run
from fepost.writers.staging import require_folder
from readers.common.errors import InputError


def folder_of(run: AnyRun, out: AnyPath | None) -> Path:
    """`out`, or else the run's own folder."""
    folder = _own_folder(run) if out is None else Path(out)
    if folder is None:
        raise InputError("This result has no output folder. Give `out`, a folder for the report.")
    if folder.is_file() or (folder.suffix.lower() in (".html", ".xlsx") and not folder.is_dir()):
        raise InputError(f"{folder}: this names a file. Give a folder for {PAGE} and {WORKBOOK}.")
    if isinstance(run, Run):
        folder_for(run, folder, REPORT_FILES)
    else:
        require_folder(folder, REPORT_FILES, _files(run), "Choose another folder with -o.")
    if _holds_another(folder, run):
        raise InputError(
            f"{folder}: this folder holds another run, whose {PAGE} it would seem to be. Choose "
            "another folder with -o."
        )
    # A table's folder is the user's own, and was not made for fepost's output.
    if isinstance(run, TableRun) and out is None and not has_report(folder, TABLE_MARK):
        for path in filter(Path.exists, (folder / name for name in REPORT_FILES)):
            raise InputError(
                f"{path}: the report would replace this file. Move it, or give a folder with -o."
            )
    return folder


def _own_folder(run: AnyRun) -> Path | None:
    if isinstance(run, HullRun):
        return run.folder
    file = run.source if isinstance(run, Run) else run.path
    return file.parent if isinstance(file, Path) else None


def _files(run: TableRun | HullRun) -> list[Path]:
    if isinstance(run, HullRun):
        return [*map(Path, run.summary["inputs"])]
    return [*filter(None, [run.path]), *(Path(file["path"]) for file in run.inputs)]


def _holds_another(folder: Path, run: AnyRun) -> bool:
    if holds_hull(folder) and not (
        isinstance(run, HullRun) and read_json(folder / SUMMARY) == run.summary
    ):
        return True
    if not isinstance(run, Run) and (folder / RESULTS_FILE).exists():
        return True
    if isinstance(run, TableRun) and run.path and (results := folder / run.path.name).is_file():
        return digest_of(results) != run.digest
    return False
