from pathlib import Path
from typing import Any

import click

from fepost.cli import options


@click.command()
@click.argument("result", type=options.PATH, metavar="OUT")
@click.option(
    "-o", "--out", type=options.PATH, metavar="FOLDER", help="Where to write; OUT unless given."
)
@click.option(
    "--keep",
    type=click.Choice(["forces", "stresses", "worse"], case_sensitive=False),
    default="forces",
    help="What stays as a plate's thickness changes: its forces per unit width (the default), "
    "its stresses, or whichever gives the higher stress.",
)
@click.option("--min-thickness", type=float, metavar="MM", help="Propose no thinner plate.")
@click.option(
    "--catalogue",
    type=options.PATH,
    metavar="FILE",
    help="Your profiles, as CSV or xlsx with the columns name, profile, hw, tw, bf, tf.",
)
@click.option(
    "--corrosion",
    type=float,
    default=0.0,
    metavar="MM",
    help="Deduct this from the thicknesses of the catalogue's profiles.",
)
def command(result: Path, out: Path | None, **arguments: Any) -> int:
    """Find each panel's least thickness, and lightest stiffener.

    Exit status: 0 every panel has a size that passes; 1 something has no cure; 2 input refused;
    3 something was not assessed, and so not sized.
    """
    from fepost.commands.size.api import size
    from fepost.output.derived import default_folder

    folder = out or default_folder(result)
    sizing = size(result, out=folder, progress=True, **arguments)
    click.echo(f"{sizing}\n\nWritten to {folder}: sizing.csv, .vtu, .json and sizing_check.csv.")
    return int(sizing.summary["exit_status"])
