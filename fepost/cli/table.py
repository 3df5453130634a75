import sys
from pathlib import Path
from typing import Any

import click

from fepost.cli import options

worksheet = click.option(
    "--worksheet", metavar="NAME", help="The sheet to read, if a workbook has several tables."
)


@click.command()
@click.argument("table", type=options.PATH, required=False)
@click.option(
    "-o", "--out", type=options.PATH, metavar="FILE", help="The file to write: .csv or .xlsx."
)
@options.rule
@options.allowable
@worksheet
@click.option("--template", is_flag=True, help="Write a table to fill in, and check nothing.")
@click.option("--columns", is_flag=True, help="List every column that is read or written.")
def command(
    table: Path | None, out: Path | None, template: bool, columns: bool, **arguments: Any
) -> int:
    """Check panels typed in a CSV or xlsx table, without an FE model."""
    from fepost.commands.table.api import check_table, chosen_rules
    from fepost.commands.table.template import legend, write_template
    from fepost.writers.sheet.spelling import spelt_out
    from fepost.writers.sheet.text import render

    encoding = sys.stdout.encoding or "ascii"
    if columns:
        click.echo(render(legend(chosen_rules(arguments["rule"])), encoding=encoding), nl=False)
        return 0
    if template:
        target = out or table
        if target is None or (out and table):
            raise click.UsageError("Name one file for the template: --template -o panels.xlsx")
        write_template(target, chosen_rules(arguments["rule"]), bool(arguments["rule"]))
        click.echo(f"Written to {target}. Replace its examples, then give it to fepost table.")
        return 0
    if table is None:
        raise click.UsageError("Give a table to check, or start one: --template -o panels.xlsx")
    result = check_table(table, out=out, **arguments)
    written = f"Written to {out}." if out else "Nothing is written without -o."
    further = "fepost report, or " * bool(out) + "fepost explain, with --row or --name"
    for line in f"{result}\n{written} Next: {further}.".split("\n"):
        click.echo(spelt_out(line, encoding))
    return result.exit_status
