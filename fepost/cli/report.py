from pathlib import Path
from typing import Any

import click

from fepost.cli import options


@click.command()
@click.argument("source", type=options.PATH, metavar="OUT")
@click.option("-o", "--out", type=options.PATH, metavar="DIR", help="Write here, not into OUT.")
@click.option("--title", metavar="TEXT", help="The heading; the model's name unless given.")
@click.option(
    "--panel",
    "panels",
    type=int,
    multiple=True,
    metavar="N",
    help="Add this panel's calculation sheet to those of the governing ones. May be repeated.",
)
def command(source: Path, **arguments: Any) -> int:
    """Write report.html and report.xlsx for the run in OUT."""
    from fepost.commands.check.api import load
    from fepost.commands.report.api import write_report

    result = load(source)
    page, workbook = write_report(result, progress=True, **arguments)
    click.echo(f"Verdict: {result.verdict.upper()}\nWritten: {page}\n         {workbook}")
    return 0
