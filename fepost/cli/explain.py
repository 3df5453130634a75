import shutil
import sys
from pathlib import Path
from typing import Any

import click

from fepost.cli import options
from fepost.cli.table import worksheet

WIDEST = 120


@click.command()
@click.argument("source", type=options.PATH, metavar="OUT|TABLE")
@click.option("--element", type=int, metavar="ID", help="Of a run: the panel with this element.")
@click.option("--panel", type=int, metavar="N", help="Of a run: the panel of this number.")
@click.option("--load-case", type=int, metavar="ID", help="Of a run; the worst unless given.")
@click.option("--clause", metavar="N", help="Of a run: a clause of UR S21, such as 3.3, or all.")
@click.option("--row", type=int, metavar="N", help="Of a table: its Nth panel, counted from 1.")
@click.option("--name", metavar="NAME", help="Of a table: the panel of this name.")
@click.option("--rule", metavar="RULE", help="The rule that governs the result, unless given.")
@click.option("--allowable", type=float, metavar="ETA", help="Of a table: allowable utilisation.")
@worksheet
def command(source: Path, **arguments: Any) -> int:
    """Print the calculation sheet of one panel of a run or a table; by default the worst."""
    from fepost.commands.explain.api import explain
    from fepost.writers.sheet.text import render

    sheet = explain(source, **arguments)
    width = min(shutil.get_terminal_size().columns - 1, WIDEST) if sys.stdout.isatty() else WIDEST
    click.echo(render(sheet, width, sys.stdout.encoding or "ascii"), nl=False)
    return 0
