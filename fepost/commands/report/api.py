"""Write the report of a run, whole or not at all."""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from fepost.commands.check.result import Result
from fepost.commands.hull import run as hull
from fepost.commands.hull.analysis import HullSummary
from fepost.commands.record import PAGE, WORKBOOK, as_written
from fepost.commands.report import folders
from fepost.commands.report.content import content_of
from fepost.commands.report.document import Document, write_document
from fepost.commands.report.governing import require_panels
from fepost.commands.report.html import write_html
from fepost.commands.report.of_hull import hull_document
from fepost.commands.report.of_table import table_document
from fepost.commands.report.sources import opened
from fepost.commands.report.workbook import write_workbook
from fepost.commands.table.result import TableResult
from fepost.commands.table.run import TableRun
from fepost.common.arguments import AnyPath
from fepost.common.progress import shown
from fepost.inputs.job import load_job
from fepost.store import Run
from fepost.writers.staging import staged_directory
from readers.common.errors import InputError


class ReportFiles(NamedTuple):
    page: Path
    workbook: Path


def write_report(
    source: Result | TableResult | HullSummary | AnyPath,
    out: AnyPath | None = None,
    *,
    title: str | None = None,
    panels: Iterable[int] = (),
    job: AnyPath | None = None,
    progress: bool = False,
) -> ReportFiles:
    """Write report.html and report.xlsx for a run; return their paths.

    `source` is what `check`, `check_table` or `hull_girder` returned, the output folder of a
    model or a hull section, or a table's file of results. The report goes into the folder `out`,
    by default the run's own. `title` replaces the input's name, and `panels` are numbers of
    panels, or of a table's rows, that get a calculation sheet beside the governing ones. Of the
    job file `job`, only the title block in `[report]` is used.
    """
    return reported(source, out, title, list(panels), job, progress)[1]


def reported(
    source: Result | TableResult | HullSummary | AnyPath,
    out: AnyPath | None,
    title: str | None,
    panels: Sequence[int],
    job: AnyPath | None,
    progress: bool,
) -> tuple[str, ReportFiles]:
    """The run's verdict too."""
    block = None if job is None else _title_block(Path(job))
    run = opened(source, out)
    folder = folders.folder_of(run, out)
    with shown(progress) as step, staged_directory(folder) as stage:
        step(f"Writing {PAGE}")
        if isinstance(run, Run):
            require_panels(run, panels)
            run = _amended(run, block)
            content = content_of(run, title)
            write_html(stage / PAGE, run, content, panels)
            step(f"Writing {WORKBOOK}")
            write_workbook(stage / WORKBOOK, run, content)
            verdict = run.summary["verdict"]
        else:
            document = _document(run, title, panels)
            front = replace(document.front, title_block=block or document.front.title_block)
            write_document(stage, replace(document, front=front))
            verdict = front.verdict
    return verdict, ReportFiles(folder / PAGE, folder / WORKBOOK)


def _title_block(job: Path) -> dict[str, str]:
    if block := load_job(job)[0].report.model_dump(exclude_none=True):
        return block
    raise InputError(
        f"{job}: there is no title block. Add the table [report], with a line such as project = "
        '"Hull 512", or leave out --job.'
    )


def _amended(run: Run, block: Mapping[str, str] | None) -> Run:
    """A copy, since the caller's Result keeps its summary."""
    amended = copy(run)
    amended.summary = run.summary | ({"title_block": block} if block else {})
    if isinstance(run.source, Path) and (run.source.parent / "moment_curvature.csv").exists():
        earlier = "Files of an earlier `fepost hull` lie beside this run, and are not reported."
        amended.summary["warnings"] = [*run.summary["warnings"], earlier]
    return amended


def _document(run: TableRun | hull.HullRun, title: str | None, panels: Sequence[int]) -> Document:
    if isinstance(run, TableRun):
        return table_document(run, title, panels)
    if panels:
        raise InputError("--panel: a hull section has the sheets that its run kept. Leave it out.")
    with as_written(run.folder or hull.SUMMARY, hull.CURE):
        return hull_document(run, title)
