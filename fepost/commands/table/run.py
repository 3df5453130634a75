"""A checked table, and the same again from its file of results."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from fepost.commands import record as records
from fepost.commands.table.checking import check_rows, result_columns, verdict_of_rows
from fepost.commands.table.columns import COMMON
from fepost.commands.table.reading import PanelTable, read_table
from fepost.commands.table.result_names import ALLOWABLE, earlier_results, side_by_side
from fepost.commands.table.source import open_table
from fepost.common.verdict import NOT_ASSESSED, PASS, STATUSES
from fepost.rules import RULE_NAMES, load_rule
from fepost.rules.interface import Rule
from fepost.store.records import RuleResults
from fepost.writers.json_file import Json
from fepost.writers.staging import recover
from readers.cells.numbers import to_floats
from readers.cells.texts import as_text
from readers.common.arrays import Bools, Table
from readers.common.errors import InputError

_ROUNDING = 2e-5  # relative; a CSV file keeps six digits
_CURE = "Check the table again with `fepost table`, and report the new results."


@dataclass(frozen=True, eq=False)
class TableRun:
    table: PanelTable
    rules: Sequence[Rule]
    allowable: float | None  # as given for all rows
    by_rule: Mapping[str, RuleResults]
    record: Json | None = None  # None for results that have none beside them
    path: Path | None = None  # of the results, if they were written
    digest: str = ""  # of that file

    @property
    def inputs(self) -> list[Json]:
        """The file that was read, with its SHA-256, where that is known."""
        return list(self.record["inputs"]) if self.record else []

    @property
    def results(self) -> Table:
        return result_columns(self.table, self.rules, self.by_rule)


def checked(table: PanelTable, rules: Sequence[Rule], allowable: float | None) -> TableRun:
    by_rule = {rule.name: check_rows(table, rule, allowable, range(len(table))) for rule in rules}
    return TableRun(table, rules, allowable, by_rule)


def record_path(results: Path) -> Path:
    return results.with_name(f"{results.name}.run.json")


def reopen(path: Path) -> TableRun:
    """The run that wrote these results. Each row is calculated again, and must come out alike."""
    recover(path.parent)
    record = None
    if record_path(path).is_file():
        with records.as_written(record_path(path), _CURE):
            record = records.read_json(record_path(path))
            records.require_unchanged(path, record["results_sha256"], _CURE)
            rules, allowables = [*map(load_rule, record["rules"])], [record["allowable"]]
    else:
        rules = _rules_shown(path)
    table = read_table(path, rules)
    differences = []
    with records.as_written(path, _CURE):
        table = replace(table, notes=record["notes"] if record else table.notes[1:])
        for allowable in allowables if record else _allowables_shown(table):
            run = _with_earlier_doubts(checked(table, rules, allowable))
            differences.append(min(_differences(run), default=None))
            if differences[-1] is None:
                return replace(run, record=record, path=path, digest=records.digest_of(path))
    row, name = max(filter(None, differences))
    raise InputError(
        f"{table.sheet.place(row)}: {name!r} is not what the row's inputs give. The file was "
        f"edited, or another version of fepost wrote it. {_CURE}"
    )


def record_of(run: TableRun, inputs: list[Json], worksheet: str | None) -> Json:
    return records.new_record(
        verdict=verdict_of_rows(run.by_rule).word,
        inputs=inputs,
        worksheet=worksheet,
        rules=[rule.name for rule in run.rules],
        allowable=None if run.allowable is None else float(run.allowable),
        notes=run.table.notes,
    )


def _rules_shown(path: Path) -> list[Rule]:
    sheet = open_table(path, COMMON)
    places = earlier_results(sheet.headers)
    if not {"rule", ALLOWABLE} <= places.keys():
        raise InputError(
            f"{path}: this holds no results. Give the file that `fepost table -o` wrote, or the "
            "folder of a run."
        )
    beside = {places.get(side_by_side("status", name)): name for name in RULE_NAMES}
    names = [beside[place] for place in places.values() if place in beside]
    names = names or as_text(sheet.columns[places["rule"]][:1]).tolist()
    if names[0] not in RULE_NAMES:
        raise InputError(f"{sheet.place(0)}: the row names no rule. {_CURE}")
    return [*map(load_rule, names)]


def _allowables_shown(table: PanelTable) -> list[float | None]:
    """The rules' own, or else that of the first row which states none itself."""
    used = to_floats(as_text(table.earlier[ALLOWABLE]))[np.isnan(table.values["allowable"])]
    return [None, *used[used > 0][:1].tolist()]


def _with_earlier_doubts(run: TableRun) -> TableRun:
    """The results lack the titles and other sheets that kept their rows from passing."""
    earlier, now = run.table.earlier, run.results
    reason = as_text(earlier["reason"]).astype(object)
    lost: Bools = now["reason"] == ""
    for name in _named(now, "status"):
        lost |= (as_text(earlier[name]) == STATUSES[NOT_ASSESSED]) & (now[name] == STATUSES[PASS])
    lost &= reason != ""
    if not lost.any():
        return run
    table = replace(run.table, doubts=np.where(lost, reason, run.table.doubts))
    return checked(table, run.rules, run.allowable)


def _differences(run: TableRun) -> Iterator[tuple[int, str]]:
    """Of each column in which the file and the calculation differ, the first such row."""
    now = run.results
    for name in (ALLOWABLE, "violation", *_named(now, "eta"), *_named(now, "status")):
        shown = as_text(run.table.earlier[name])
        if name == "violation":  # its wording may change
            alike = (shown == "") == (now[name] == "")
        elif now[name].dtype.kind == "f":
            alike = np.isclose(to_floats(shown), now[name], _ROUNDING, equal_nan=True)
        else:
            alike = shown.astype(object) == now[name]
        if not alike.all():
            yield int(alike.argmin()), name


def _named(results: Table, name: str) -> list[str]:
    """A column, and its fellows of each rule."""
    names = (name, *(side_by_side(name, rule) for rule in RULE_NAMES))
    return [one for one in names if one in results]
