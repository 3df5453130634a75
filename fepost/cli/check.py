from pathlib import Path
from typing import Any

import click

from fepost.cli import options


@click.command()
@options.model
@options.results
@options.out_folder
@options.yield_stress
@options.allowable
@options.units
@options.rule
@options.job
@options.stress_axes
@options.stress_sign
@options.all_cases
@options.time_steps
def command(model: Path, results: tuple[Path, ...], **arguments: Any) -> int:
    """Check every plate panel of a solved model for buckling."""
    return check_and_show(model, *results, **arguments)


def check_and_show(*files: Path, out: Path, **arguments: Any) -> int:
    from fepost.commands.check.api import check

    result = check(*files, out=out, progress=True, **arguments)
    click.echo(f"{result}\nWritten to {out}. Next: fepost view, explain, report or size.")
    return int(result.summary["exit_status"])
