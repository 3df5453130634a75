from pathlib import Path
from typing import Any

import click

from fepost.cli import options


@click.command()
@click.argument("before", type=options.PATH, metavar="OUT1")
@click.argument("after", type=options.PATH, metavar="OUT2")
@click.option(
    "-o", "--out", type=options.PATH, metavar="FOLDER", help="Where to write; OUT2 unless given."
)
@click.option(
    "--shift",
    default="0,0,0",
    metavar="X,Y,Z",
    help="Move the earlier model by so many mm, where the origins differ.",
)
@click.option(
    "--changes-only", is_flag=True, help="Let only what got worse count in the exit status."
)
def command(before: Path, after: Path, out: Path | None, **arguments: Any) -> int:
    """Show what changed from the run OUT1 to the run OUT2.

    Exit status: 0 everything in OUT2 passes; 1 something in it fails; 2 input refused;
    3 something in it is not assessed, or it lacks a check that OUT1 had.
    """
    from fepost.commands.compare.api import compare
    from fepost.output.derived import default_folder

    folder = out or default_folder(after)
    comparison = compare(before, after, out=folder, progress=True, **arguments)
    click.echo(f"{comparison}\nWritten to {folder}: comparison.csv and comparison.vtu.")
    return int(comparison.summary["exit_status"])
