from pathlib import Path
from typing import Any

import click

from fepost.cli import options
from fepost.cli.check import check_and_show

YIELD_STRESS = 355.0


@click.command()
@options.out_folder
@click.option("--s21", is_flag=True, help="Check a cover that meets UR S21, with its job file.")
@options.allowable
@options.rule
@options.all_cases
@options.time_steps
def command(s21: bool, **arguments: Any) -> int:
    """Check a hatch cover that comes with fepost."""
    package, cover = Path(__file__).resolve().parents[1], "s21_cover" if s21 else "beam_stiffened"
    # A wheel carries a copy of the examples; a checkout has only the originals.
    folder = package / "demo"
    if not folder.is_dir():
        folder = package.parent / "example_models" / cover
    stated = {"job": folder / "job.toml"} if s21 else {"yield_stress": YIELD_STRESS}
    return check_and_show(folder / f"{cover}.bdf", folder / f"{cover}.op2", **stated, **arguments)
