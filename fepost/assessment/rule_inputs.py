"""What the extraction found, in the terms of the rules."""

from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from typing import Any

import numpy as np

from fepost.rules.interface import Plates, Rule, Stiffeners
from panel_extraction.log import require_effect
from panel_extraction.overrides import Selection
from panel_extraction.structure import EdgeStiffeners, Rectangles, ShellShares, Structure
from readers.common.arrays import Bools, Ints, Notes, Table, rows_of, take, with_reasons

# Plates that a rule checks at once. Its intermediate arrays then stay in the processor's cache.
BLOCK = 25_000


def blocks(rows: range) -> list[slice]:
    """At least one, even of no rows."""
    return [slice(start, min(start + BLOCK, rows.stop)) for start in rows[::BLOCK] or [rows.start]]


def obstacles(structure: Structure) -> Notes:
    """Why each panel cannot be assessed in any load case; "" where it can."""
    rectangles = structure.rectangles
    sizes = np.stack([rectangles.a, rectangles.b, rectangles.t, rectangles.modulus])
    area = np.bincount(structure.shares.rectangle, structure.shares.area, len(rectangles.a))
    no_size = ~(np.isfinite(sizes) & (sizes > 0)).all(axis=0)
    return with_reasons(
        structure.panels.reason,
        (rectangles.panel[no_size], "no size, thickness or modulus"),
        (rectangles.panel[~(rectangles.yield_stress > 0)], "no yield stress"),
        (rectangles.panel[~(area > 0)], "no shell gives the stresses of a part of the panel"),
    )


def shares_of(shares: ShellShares, rows: Ints) -> ShellShares:
    """The shares of some rectangles (ascending), which are then numbered from 0."""
    renumbered = rows_of(rows, shares.rectangle)
    return take(replace(shares, rectangle=renumbered), renumbered >= 0)


def rule_inputs(
    rectangles: Rectangles, stiffeners: EdgeStiffeners, options: Table, rows: Ints
) -> tuple[Plates, Stiffeners]:
    """The plates of some rectangles (ascending), and the stiffeners on them."""
    plates = Plates(
        **_shared_columns(rectangles, Plates, rows),
        options={name: values[rows] for name, values in options.items()},
    )
    plate = rows_of(rows, stiffeners.rectangle)
    columns = _shared_columns(stiffeners, Stiffeners, plate >= 0)
    no_yield = ~(columns["yield_stress"] > 0) & (columns["reason"] == "")
    columns["reason"][no_yield] = "the stiffener has no yield stress"
    return plates, Stiffeners(plate=plate[plate >= 0], **columns)


def _shared_columns(table: object, kind: type, rows: Ints | Bools) -> dict[str, Any]:
    names = [column.name for column in fields(kind) if hasattr(table, column.name)]
    return {name: getattr(table, name)[rows] for name in names}


def rectangle_options(
    structure: Structure, rule: Rule, settings: Sequence[tuple[Selection, Mapping[str, Any]]]
) -> Table:
    """The rule's own inputs per rectangle. A setting holds for each panel with a selected shell."""
    options: Table = {}
    for selection, values in settings:
        chosen = np.isin(structure.rectangles.panel, structure.shells.panel[selection.shells])
        require_effect(chosen, selection.source, "none of its shells lies in a panel")
        for column in rule.columns:
            if column.name in values:
                earlier = options.get(column.name, column.default)
                options[column.name] = np.where(chosen, values[column.name], earlier)
    return options
