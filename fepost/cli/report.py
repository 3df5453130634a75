from pathlib import Path
from typing import Any

import click

from fepost.cli import options


@click.command()
@click.argument("source", type=options.PATH, metavar="OUT|RESULTS.csv")
@click.option("-o", "--out", type=options.PATH, metavar="DIR", help="Write here, not into OUT.")
@click.option("--title", metavar="TEXT", help="The heading; the input's name unless given.")
@click.option(
    "--job",
    type=options.PATH,
    metavar="JOB.toml",
    help="Take the title block from this job file's [report]. Nothing else in it is used.",
)
@click.option(
    "--panel",
    "panels",
    type=int,
    multiple=True,
    metavar="N",
    help="Add the calculation sheet of this panel, or row of a table. May be repeated.",
)
def command(source: Path, **arguments: Any) -> int:
    """Write report.html and report.xlsx for a run.

    OUT is the folder that `fepost check` or `fepost hull` wrote. The report of the results of
    `fepost table`, in a CSV or xlsx file, is written beside them.
    """
    from fepost.commands.report.api import reported

    verdict, (page, workbook) = reported(source, progress=True, **arguments)
    click.echo(f"Verdict: {verdict.upper()}\nWritten: {page}\n         {workbook}")
    return 0
