"""Write the report of a run, whole or not at all."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from fepost.commands.check.result import Result, run_of
from fepost.commands.report.content import content_of
from fepost.commands.report.governing import require_panels
from fepost.commands.report.html import write_html
from fepost.commands.report.workbook import write_workbook
from fepost.common.arguments import AnyPath
from fepost.common.progress import shown
from fepost.output.derived import folder_for
from fepost.writers.staging import staged_directory
from readers.common.errors import InputError

PAGE, WORKBOOK = "report.html", "report.xlsx"


class ReportFiles(NamedTuple):
    page: Path
    workbook: Path


def write_report(
    source: Result | AnyPath,
    out: AnyPath | None = None,
    *,
    title: str | None = None,
    panels: Iterable[int] = (),
    progress: bool = False,
) -> ReportFiles:
    """Write report.html and report.xlsx for a Result or an output folder; return their paths.

    They go into the folder `out`, by default the run's own. `title` replaces the model's name,
    and `panels` are numbers of panels that get a calculation sheet beside the governing ones.
    """
    run, asked = run_of(source), list(panels)
    run.require_checked()
    require_panels(run, asked)
    if out is not None:
        folder = Path(out)
    elif isinstance(run.source, Path):
        folder = run.source.parent
    else:
        raise InputError("This result has no output folder. Give `out`, a folder for the report.")
    if folder.is_file() or (folder.suffix.lower() in (".html", ".xlsx") and not folder.is_dir()):
        raise InputError(f"{folder}: this names a file. Give a folder for {PAGE} and {WORKBOOK}.")
    folder_for(run, folder, (PAGE, WORKBOOK))
    with shown(progress) as step, staged_directory(folder) as stage:
        step(f"Writing {PAGE}")
        content = content_of(run, title)
        write_html(stage / PAGE, run, content, asked)
        step(f"Writing {WORKBOOK}")
        write_workbook(stage / WORKBOOK, run, content)
    return ReportFiles(folder / PAGE, folder / WORKBOOK)
