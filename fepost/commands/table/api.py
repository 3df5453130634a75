"""Check a table of panels. The command `fepost table` calls this."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from fepost.commands.table.reading import read_table
from fepost.commands.table.result import TableResult
from fepost.commands.table.run import checked, record_of
from fepost.commands.table.source import PanelColumns
from fepost.commands.table.writing import require_format, write_results
from fepost.common.arguments import AnyPath, require_allowable, rule_names
from fepost.common.hashing import hashing
from fepost.rules import RULE_NAMES, load_rule
from fepost.rules.interface import Rule
from readers.common.errors import InputError


def check_table(
    table: AnyPath | PanelColumns,
    *,
    out: AnyPath | None = None,
    rule: str | Sequence[str] = (),
    allowable: float | None = None,
    worksheet: str | None = None,
) -> TableResult:
    """Check panels without an FE model; the arguments are those of `fepost table`.

    `table` is the path of a CSV or xlsx file, a DataFrame, or a mapping from column names to
    arrays and single values. It is never modified. Refused input raises `InputError`.
    """
    rules = chosen_rules(rule)
    if allowable is not None:
        require_allowable(allowable, "--allowable")
    files = [Path(table)] if isinstance(table, str | os.PathLike) else []
    if out is not None:
        require_format(Path(out))
        _refuse_overwriting(files, Path(out))
    panels = read_table(table, rules, worksheet)
    with hashing() as hashes:
        hashes.start(files)
        run = checked(panels, rules, allowable)
        record = record_of(run, hashes.of(files), worksheet)
    run, results = replace(run, record=record), run.results
    if out is not None:
        digest = write_results(Path(out), panels.sheet, results, record, files)
        run = replace(run, path=Path(out).absolute(), digest=digest)
    return TableResult(run, results)


def chosen_rules(names: str | Sequence[str]) -> list[Rule]:
    return [load_rule(name) for name in rule_names(names) or RULE_NAMES[:1]]


def _refuse_overwriting(files: Sequence[Path], out: Path) -> None:
    """Titles, remarks, formulas and other worksheets would be lost."""
    if out.is_file() and any(path.is_file() and out.samefile(path) for path in files):
        raise InputError(f"{out}: this is the table that is read. Give the results another name.")
