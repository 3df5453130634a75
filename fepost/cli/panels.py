from pathlib import Path
from typing import Any

import click

from fepost.cli import options


@click.command()
@options.model
@options.out_folder
@options.yield_stress
@options.units
@options.job
def command(model: Path, out: Path, **arguments: Any) -> int:
    """Find the panels alone, to look at before solving."""
    from fepost.commands.check.api import find_panels

    result = find_panels(model, out=out, progress=True, **arguments)
    click.echo(f"{result}\n\nNothing was checked. Written to {out}. Next: fepost view.")
    return 0
