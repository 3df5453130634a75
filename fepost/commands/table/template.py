"""A table to fill in, and the list of all columns."""

import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from fepost.commands.table import columns as names
from fepost.commands.table.result_names import FURTHER, MAIN
from fepost.commands.table.writing import is_workbook, require_format, write_csv
from fepost.rules.interface import Column, Rule
from fepost.writers.sheet.model import CalculationSheet, Line, Section, show
from readers.common.errors import InputError

_EXAMPLES = {
    "name": ("Example: stiffened plating", "Example: girder web"),
    "model": ("SP-A", "UP-B"),
    "a": (3200, 1600),
    "b": (600, 700),
    "t": (10, 10),
    "yield": (355, 355),
    "sigma_x": (110, 60),
    "sigma_y": (20, 0),
    "tau": (15, 70),
    "psi_x": (1, -0.5),
    "psi_y": (1, 1),
    "pressure": (34.3, 0),
    "profile": ("angle", None),
    "hw": (150, None),
    "tw": (8, None),
    "bf": (90, None),
    "tf": (10, None),
    "ends": ("continuous", None),
    "yield_stiffener": (355, None),
}
_ROWS_WITH_LISTS = 5000
_LONGEST_LIST = 255  # characters in a workbook's drop-down list


def write_template(path: Path, rules: Sequence[Rule], own_columns: bool) -> None:
    """The usual columns with two examples; then, if asked for, the rules' own columns."""
    require_format(path)
    if path.exists():
        raise InputError(f"{path}: this exists, and may hold your panels. Choose another name.")
    known = {"name": Column("name", ""), **names.input_columns(rules)}
    own = [column.name for rule in rules for column in rule.columns] if own_columns else []
    chosen = dict.fromkeys([*_EXAMPLES, *own])
    columns = [known[name] for name in chosen]
    headers = [f"{c.name} [{c.unit}]" if c.unit else c.name for c in columns]
    cells = [np.array(_EXAMPLES.get(name, (None, None)), object) for name in chosen]
    if not is_workbook(path):
        # Excel reads a CSV file in the local code page, and would garble the ².
        write_csv(path, [unicodedata.normalize("NFKC", header) for header in headers], cells)
        return
    from fepost.writers.workbook import add_table, new_workbook

    with new_workbook(path) as book:
        sheet = add_table(book, "Panels", headers, zip(*cells, strict=True))
        sheet.set_column(0, 0, 28)
        for at, column in enumerate(columns):
            if 0 < len(",".join(column.choices)) <= _LONGEST_LIST:
                choices = {"validate": "list", "source": list(column.choices)}
                sheet.data_validation(1, at, _ROWS_WITH_LISTS, at, choices)
        lines = [(part.title, line) for part in legend(rules).sections for line in part.lines]
        rows = [(line.symbol, line.shown, title, line.meaning) for title, line in lines]
        listed = add_table(book, "Columns", ("Column", "Unit", "Group", "Meaning"), rows)
        listed.set_column(0, 2, 26)


def legend(rules: Sequence[Rule]) -> CalculationSheet:
    name = Line("name", "Your name for the panel", ("text",))
    sections = [
        Section("Required", _lines(names.PLATE)),
        Section("Loads", _lines(names.LOADS), notes=("A load without a column is taken as 0.",)),
        Section("Stiffener", _lines(names.STIFFENER), notes=(_SECOND_EDGE,)),
        Section("Optional", (name, *_lines(names.FURTHER))),
        *(Section(f"Optional for {rule.name}", _lines(rule.columns)) for rule in rules),
        Section("Results", _lines(Column(*entry) for entry in (MAIN | FURTHER).items())),
        *(Section(f"Results of {rule.name}", _lines(rule.outputs)) for rule in rules),
    ]
    summary = ("Each column with its unit. Any other column is yours, and is written back.",)
    return CalculationSheet("Columns of a panel table", "", summary, tuple(filter(None, sections)))


_SECOND_EDGE = (
    f"Where the second long edge differs, repeat a column with {names.SECOND_EDGE} after its "
    f"name, such as hw{names.SECOND_EDGE}."
)


def _lines(columns: Iterable[Column]) -> tuple[Line, ...]:
    return tuple(
        Line(column.name, _meaning(column), ("word" if column.choices else column.unit or "-",))
        for column in columns
    )


def _meaning(column: Column) -> str:
    text = column.meaning + f": {', '.join(column.choices)}" * bool(column.choices)
    default = show(column.default)
    return text if default in ("", "-") else f"{text}; {default} if blank"
