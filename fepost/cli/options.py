"""Arguments and options that several commands share, named as `read_inputs` names them."""

from pathlib import Path

import click

from fepost.common.arguments import STRESS_AXES, STRESS_SIGNS
from fepost.rules import RULE_NAMES

PATH = click.Path(path_type=Path, readable=False)

model = click.argument("model", type=PATH)
results = click.argument("results", nargs=-1, type=PATH)
out_folder = click.option(
    "-o", "--out", required=True, type=PATH, metavar="OUT", help="Folder for the output."
)
yield_stress = click.option(
    "--yield",
    "yield_stress",
    type=float,
    metavar="N/MM2",
    help="Yield stress of all members. Needed unless the model or the job file gives it.",
)
units = click.option(
    "--units",
    metavar="LENGTH,FORCE",
    help="The model's units, such as mm,N or in,lbf. Needed where the model does not show them.",
)
job = click.option("--job", type=PATH, metavar="JOB.toml", help="Job file; see `fepost job`.")
rule = click.option(
    "--rule",
    multiple=True,
    metavar="RULE",
    help=f"{', '.join(RULE_NAMES)}; s35 unless given. Name several to see them side by side.",
)
allowable = click.option(
    "--allowable", type=float, metavar="ETA", help="Allowable utilisation; 0.8 for s35 by default."
)
stress_axes = click.option(
    "--stress-axes",
    type=click.Choice(STRESS_AXES, case_sensitive=False),
    help="Axes of the stresses in a table or a plain mesh.",
)
stress_sign = click.option(
    "--stress-sign",
    type=click.Choice(STRESS_SIGNS, case_sensitive=False),
    help="Sign of the stresses in a table or a plain mesh.",
)
all_cases = click.option(
    "--all-cases", is_flag=True, help="Also write cases.csv: a row per panel and load case."
)
time_steps = click.option(
    "--time-steps", is_flag=True, help="Also write load_cases.pvd: every load case for ParaView."
)
