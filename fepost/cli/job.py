from pathlib import Path
from typing import Any

import click

from fepost.cli import options


@click.command()
@options.model
@options.results
@click.option(
    "-o", "--out", required=True, type=options.PATH, metavar="JOB.toml", help="File to write."
)
@options.yield_stress
@options.units
def command(model: Path, results: tuple[Path, ...], out: Path, **arguments: Any) -> int:
    """Write a commented job file for a model."""
    from fepost.inputs.job.template import job_template
    from fepost.inputs.reading import read_inputs
    from fepost.writers.staging import staged_file
    from readers.common.errors import InputError

    if out.is_file():
        raise InputError(f"{out}: it exists, and may hold your work. Delete it or name another.")
    inputs = read_inputs(model, results, **arguments)
    with staged_file(out) as staged:
        staged.write_text(job_template(inputs), "utf-8")
    click.echo(f"Written to {out}. Edit it, then give it to `fepost check` with --job.")
    return 0
