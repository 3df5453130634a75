"""Tables with their headings and units, which the page and the workbook both show."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from fepost.rules import load_rule, rule_suffix
from fepost.writers.workbook import Worksheet, WorksheetColumn
from readers.common.arrays import Array

STRESS = "N/mm²"

# Name in the CSV files -> label, unit and decimals. Without decimals, up to six digits show.
_HEADINGS: dict[str, tuple[str, str, int | None]] = {
    **{name: (name, "mm", 0) for name in ("a", "b", "x", "y", "z", "radius")},
    **{name: (name, "mm", 1) for name in ("t", "hw", "tw", "bf", "tf")},
    **{f"f{axis}": (f"F{axis}", "kN", 1) for axis in "xyz"},
    "sigma_x": ("σx", STRESS, 1),
    "sigma_x_mean": ("σx mean", STRESS, 1),
    "sigma_y": ("σy", STRESS, 1),
    "psi_y": ("ψy", "", 2),
    "tau": ("τ", STRESS, 1),
    "stress": ("stress", STRESS, 1),
    "yield": ("yield stress", STRESS, None),
    "pressure": ("P", "kN/m²", 1),
    "eta": ("η", "", 3),
    "usage": ("η / allowable", "", 3),
    "slenderness": ("slenderness", "", 3),
    "eta_reduced_flange": ("η, flange cut", "", 3),
    "yield_utilisation": ("η yield", "", 3),
    **{f"m{axis}": (f"M{axis}", "kNm", 1) for axis in "xyz"},
    "imbalance": ("imbalance", "%", 2),
    "overall_status": ("overall", "", None),
    **{
        name: (name, "mm", None)
        for name in ("net", "addition", "gross", "renewal", "height", "width")
    },
    **{
        name: (name.replace("_", " "), "mm", 2)
        for name in ("required_net", "offered_net", "required_gross", "offered_gross")
    },
    "actual_gross": ("actual gross", "mm", 2),
    **{
        f"{part}_{name}": (f"{part} {name}", "mm", None)
        for part in ("web", "flange")
        for name in ("net", "gross", "renewal")
    },
    "area": ("area", "m²", 2),
    "length": ("length", "m", 1),
    "mass": ("net mass", "t", 2),
    "size": ("size", "bytes", None),
    "sha256": ("SHA-256", "", None),
}


def table(
    title: str, columns: Mapping[str, Any], note: str = "", rules: Iterable[str] = ()
) -> Worksheet:
    """Columns are arrays or lists; None is a missing number. `rules` explain their own columns."""
    headings = _rule_headings(rules) | _HEADINGS
    made = []
    for name, values in columns.items():
        label, decimals = name.replace("_", " "), None
        if name.startswith("eta_"):
            label, decimals = "η" + label.removeprefix("eta"), 3
        made.append(
            WorksheetColumn(name, _array(values), *headings.get(name, (label, "", decimals)))
        )
    return Worksheet(title, tuple(made), note)


def records(
    title: str, names: Iterable[str], rows: Iterable[Iterable[Any]], note: str = ""
) -> Worksheet:
    """A table from its rows."""
    listed = [tuple(row) for row in rows]
    return table(title, {name: [row[i] for row in listed] for i, name in enumerate(names)}, note)


def relabelled(sheet: Worksheet, **labels: str) -> Worksheet:
    columns = (replace(one, label=labels.get(one.name, one.label)) for one in sheet.columns)
    return replace(sheet, columns=tuple(columns))


def with_partial_statuses(sheet: Worksheet) -> Worksheet:
    """Of its statuses, only `overall_status` may show a row as passing or as not assessed."""
    columns = (replace(one, partial=one.name != "overall_status") for one in sheet.columns)
    return replace(sheet, columns=tuple(columns))


def _array(values: Any) -> Array:
    if isinstance(values, np.ndarray):
        return values
    return np.array(values, object if any(isinstance(value, str) for value in values) else float)


def _rule_headings(rules: Iterable[str]) -> dict[str, tuple[str, str, int | None]]:
    headings: dict[str, tuple[str, str, int | None]] = {}
    for rule in rules:
        suffix = rule_suffix(rule)
        headings[f"eta_{suffix}"] = (f"η {rule}", "", 3)
        headings[f"status_{suffix}"] = (f"status {rule}", "", None)
        for output in load_rule(rule).outputs:
            for name in (output.name, f"{output.name}_{suffix}") if output.unit else ():
                headings.setdefault(name, (name.replace("_", " "), output.unit, 2))
    return headings
