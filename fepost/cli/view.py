from pathlib import Path
from typing import Any

import click

from fepost.cli import options


@click.command()
@click.argument("out", type=options.PATH)
@click.option(
    "--screenshot", type=options.PATH, metavar="FILE.png", help="Save a picture; needs no display."
)
@click.option(
    "--field",
    metavar="NAME",
    help="eta unless given. von_mises, deflection, thickness, sizing, comparison, or a column of "
    "panels.csv.",
)
@click.option("--load-case", type=int, metavar="ID", help="Each panel's worst unless given.")
@click.option("--failures", is_flag=True, help="Show only what fails, in any check.")
@click.option("--hide-top", is_flag=True, help="Hide the top plate, to see the webs.")
@click.option(
    "--clip", multiple=True, metavar="AXIS=FROM:TO", help="Keep this range in mm: x=0:6400, z=:-10."
)
@click.option("--recognition", is_flag=True, help="Show models, axes and equivalent rectangles.")
@click.option("--labels", type=int, default=5, metavar="N", help="Label the N worst panels.")
@click.option("--panel", type=int, metavar="N", help="Show the numbers of this panel.")
@click.option("--element", type=int, metavar="ID", help="The same for the panel of this element.")
@click.option(
    "--camera", default="above", metavar="FROM", help="above, below, top, bottom, side or end."
)
@click.option("--up", metavar="AXIS", help="The vertical, such as y or -z; found unless given.")
@click.option("--size", default="1600x1000", metavar="WxH", help="In pixels; 1600x1000 by default.")
def command(out: Path, **arguments: Any) -> int:
    """Show a run in 3D: in a window, or as a picture."""
    from fepost.commands.check.api import load

    image = load(out).plot(**arguments)
    if image and arguments["screenshot"]:
        if notice := image.info["notice"]:
            click.echo(notice)
        click.echo(f"Written to {arguments['screenshot']}.")
    return 0
