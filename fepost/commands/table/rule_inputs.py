"""Some rows of a panel table as the inputs of a rule."""

from dataclasses import fields

import numpy as np

from fepost.commands.table.columns import DIMENSIONS, OPENING, SIDES
from fepost.commands.table.reading import PanelTable
from fepost.rules.defaults import make_plates, make_stiffeners
from fepost.rules.interface import BOTH_EDGES, PROFILES, Ints, Loads, Plates, Stiffeners
from readers.common.arrays import Table

Rows = slice | Ints

_PLATE_AS_TYPED = ("model", "a", "b", "t", "modulus", "long_edges", "short_edges", "radius",
                   "field_width")  # fmt: skip
_PLATE_SWITCHES = ("single_field", "axis_along_a", "beside_opening")
_STIFFENER_AS_TYPED = ("profile", *DIMENSIONS, "inside_trough", "span", "tripping_span", "ends")


def rule_inputs(table: PanelTable, rows: Rows) -> tuple[Plates, Stiffeners, Loads]:
    values, options, first, second = (
        {name: column[rows] for name, column in columns.items()}
        for columns in (table.values, table.options, *table.edges)
    )
    rigid = [edge["profile"] == "rigid-girder" for edge in (first, second)]
    plates = make_plates(
        len(values["a"]),
        options,
        yield_stress=values["yield"],
        rigid_girders=np.stack(rigid, axis=1),
        unmeshed_opening=np.stack([values[name] for name in OPENING], axis=1),
        **{name: values[name] for name in _PLATE_AS_TYPED},
        **{name: values[name] == "yes" for name in _PLATE_SWITCHES},
    )
    loads = Loads(**{field.name: values[field.name] for field in fields(Loads)})
    return plates, _stiffeners(plates, first, second), loads


def _stiffeners(plates: Plates, first: Table, second: Table) -> Stiffeners:
    """One stiffener for both edges where they are alike, else one for each edge that has one."""
    differ = np.any([first[name] != second[name] for name in first], axis=0)
    present = [np.isin(first["profile"], PROFILES), np.isin(second["profile"], PROFILES) & differ]
    plate, edge = np.nonzero(np.stack(present, axis=1))
    chosen = {name: column[plate] for name, column in first.items()}
    if edge.any():
        chosen = {name: np.where(edge, second[name][plate], chosen[name]) for name in chosen}
    return make_stiffeners(
        plates,
        plate,
        edge=np.where(differ[plate], edge, BOTH_EDGES),
        yield_stress=chosen["yield_stiffener"],
        side=np.select([chosen["pressure_side"] == side for side in SIDES], list(SIDES.values())),
        **{name: chosen[name] for name in _STIFFENER_AS_TYPED},
    )
