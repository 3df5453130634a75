"""requirements.csv: a row per requirement of UR S21 and member."""

import numpy as np

from fepost.common.verdict import FAIL, NOT_CHECKED, STATUSES
from fepost.store import Run
from fepost.writers.json_file import Json
from readers.common.arrays import Array, Floats, Ints, Table, Words
from readers.common.groups import best_rows, first_rows

REQUIREMENTS_FILE = "requirements.csv"
_TEXTS = ("clause", "requirement", "unit", "status", "reason")
_COLUMNS = (
    *("clause", "requirement", "element", "actual", "required", "unit", "status", "usage"),
    *("panel", "load_case", "actual_gross", "required_gross", "renewal", "reason"),
)


def requirement_table(run: Run) -> Table:
    """Without rows for a run that was not judged to UR S21."""
    found = run.requirements
    if found is None or run.corrosion is None:
        return {name: np.empty(0, str if name in _TEXTS else float) for name in _COLUMNS}
    rows = found.rows

    def of_kind(name: str) -> Array:
        return np.array([getattr(kind, name) for kind in found.kinds])[rows.kind]

    thick = np.where(of_kind("is_thickness"), rows.element, -1)
    addition = _at(run.corrosion.addition, thick)
    columns = (
        *(np.strings.add("S21 ", of_kind("clause")), of_kind("name")),
        *(_at(run.model.element_ids, rows.element), rows.actual, rows.required, of_kind("unit")),
        *(status_names(rows.status), found.usage),
        _at(found.panels.target + 1, first_rows(found.panels.row, len(rows.kind))),
        _at(np.array([case.id for case in run.cases]), rows.case),
        *(rows.actual + addition, rows.required + addition),
        rows.actual + _at(run.corrosion.renewal, thick),
        rows.reason,
    )
    return dict(zip(_COLUMNS, columns, strict=True))


def _at(values: Array, rows: Ints) -> Floats:
    return np.append(values, np.nan)[rows]


def status_names(status: Ints | int) -> Words:
    return np.array([*STATUSES, NOT_CHECKED])[status]


def governing_rows(run: Run) -> Ints:
    """The worst member of each requirement."""
    if (found := run.requirements) is None:
        return np.empty(0, int)
    return best_rows(found.rows.kind, found.severity, len(found.kinds))


def requirement_summary(run: Run) -> list[Json] | None:
    """For summary.json: each requirement's governing row, and the counts of its members."""
    if (found := run.requirements) is None:
        return None
    table, entries = requirement_table(run), []
    for kind, row in enumerate(governing_rows(run)):
        entry = {name: values[row] for name, values in table.items()}
        for name in ("element", "panel", "load_case"):
            entry[name] = None if np.isnan(entry[name]) else int(entry[name])
        status = found.rows.status[found.rows.kind == kind]
        counts = {"members": len(status), "fail": np.count_nonzero(status == FAIL)}
        entries.append(entry | counts | {"at_most": found.kinds[kind].at_most})
    return entries


def in_words(entry: Json) -> str:
    """An entry of `requirement_summary`."""
    actual, required = (entry[name] for name in ("actual", "required"))
    text = str(entry["requirement"])
    if actual is not None:
        text += f" {_short(actual)} {entry['unit']}".rstrip()
    if required is not None:
        text += f", {'at most' if entry['at_most'] else 'at least'} {_short(required)}"
        text += f" {entry['unit']}".rstrip() * (actual is None)
    if entry["element"] is not None:
        text += f" (element {entry['element']})"
    if entry["fail"] and entry["members"] > 1:
        text += f"; {entry['fail']} of {entry['members']} fail"
    return ": ".join(filter(None, (text, entry["reason"])))


def _short(value: float | str) -> str:
    number = float(value) + 0.0
    return f"{number:.0f}" if abs(number) >= 1000 else f"{number:.4g}"
