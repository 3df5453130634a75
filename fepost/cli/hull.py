"""`fepost hull`."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import click

from fepost.cli import options


def _load(flag: str, unit: str, text: str) -> Any:
    return click.option(flag, type=float, metavar=unit, help=text)


@click.command()
@click.argument("source", type=options.PATH, metavar="MODEL|SECTION.csv")
@options.out_folder
@click.option("--at", type=float, metavar="X", help="Where to cut a model, in its length unit.")
@options.yield_stress
@options.units
@options.job
@click.option(
    "--corrosion", default=0.0, metavar="MM", help="Corrosion addition of members that have none."
)
@click.option("--half/--whole", default=None, help="Mirror a half section, or take it as it is.")
@_load("--hogging", "KNM", "Hogging moment, still water plus wave.")
@_load("--sagging", "KNM", "Sagging moment, still water plus wave, of either sign.")
@_load("--shear", "KN", "Vertical shear force, still water plus wave.")
@_load("--still-max", "KNM", "Still-water part of --hogging; hogging positive.")
@_load("--still-min", "KNM", "Still-water part of --sagging; hogging positive.")
@click.option(
    "--pressure-case", type=int, metavar="N", help="The model's load case with the static pressure."
)
def command(source: Path, out: Path, **stated: Any) -> int:
    """Hull girder strength of one section, to UR S11A.

    Gives the section's properties, shear flow and ultimate moments, with x along the ship and z
    up. With bending moments and a shear force, it checks those, and every plate and stiffener
    for buckling.
    """
    from fepost.commands.hull.api import hull_girder

    summary = hull_girder(source, out, **stated)
    click.echo("\n".join(_lines(summary)))
    for warning in summary["warnings"]:
        click.echo(f"Warning: {warning}", err=True)
    click.echo(f"Verdict: {summary['verdict']}. Tables and pictures are in {out}")
    click.echo(f"Next: fepost report {out}")
    return summary["exit_status"]


def _figure(value: float) -> str:
    return f"{value:,.0f}".replace(",", " ") if abs(value) >= 1e4 else f"{value:.5g}"


def _lines(summary: Mapping[str, Any]) -> Iterator[str]:
    yield from summary["basis"]
    for label, key, unit in (
        ("Area", "area_m2", "m²"),
        ("Neutral axis, z", "neutral_axis_m", "m"),
        ("Moment of inertia", "inertia_m4", "m^4"),
        ("Ultimate hogging moment", "ultimate_hogging_knm", "kNm"),
        ("Ultimate sagging moment", "ultimate_sagging_knm", "kNm"),
    ):
        yield f"  {label:<25}{_figure(summary[key]):>12} {unit}"
    if summary["checks"]:
        yield "Utilisations, of which 1 is allowed:"
    for name, check in summary["checks"].items():
        line = f"  {name.replace('_', ' ').capitalize():<25}"
        line += f"{float(check['eta']):>12.3f}" if "eta" in check else " " * 12
        if "pass" in check:
            counts = (f"{check[key]} {key}" for key in ("pass", "fail", "not_assessed"))
            line += f"  {', '.join(counts).replace('_', ' ')}."
        if "worst" in check:
            line += f"  Worst: {', '.join(check['worst'].values())}"
        yield line
    yield from (f"Not assessed: {gap}" for gap in summary["not_assessed"])
