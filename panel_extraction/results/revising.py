"""Adds rectangles to a finished structure, and keeps the rows that refer to them in step."""

from dataclasses import replace
from typing import TypeVar

import numpy as np

from panel_extraction.structure import EdgeStiffeners, Rectangles, ShellShares, Structure
from readers.common.arrays import Ints, stacked, take
from readers.common.groups import join

_Part = TypeVar("_Part", ShellShares, EdgeStiffeners)


def parts_of(table: _Part, rectangles: Ints) -> _Part:
    """The rows that belong to these rectangles, which are numbered anew from 0."""
    rectangle, rows = join(rectangles, table.rectangle)
    return replace(take(table, rows), rectangle=rectangle)


def with_rectangles(
    structure: Structure,
    added: Rectangles,
    shares: ShellShares,
    stiffeners: EdgeStiffeners,
    remark: str,
) -> Structure:
    """`shares` and `stiffeners` refer to the rows of `added`, whose panels get the remark."""

    def appended(own: _Part, new: _Part) -> _Part:
        return stacked(own, replace(new, rectangle=len(structure.rectangles.a) + new.rectangle))

    remarks, changed = structure.panels.remark.copy(), np.unique(added.panel)
    remarks[changed] = [f"{text}; {remark}" if text else remark for text in remarks[changed]]
    grown = replace(
        structure,
        panels=replace(structure.panels, remark=remarks),
        rectangles=stacked(structure.rectangles, added),
        shares=appended(structure.shares, shares),
        stiffeners=appended(structure.stiffeners, stiffeners),
    )
    return in_panel_order(grown)


def in_panel_order(structure: Structure) -> Structure:
    """With the rectangles ordered by their panel, and without those of the panel -1."""
    panel = structure.rectangles.panel
    rows = np.argsort(panel, kind="stable")[np.count_nonzero(panel < 0) :]
    return replace(
        structure,
        rectangles=take(structure.rectangles, rows),
        shares=parts_of(structure.shares, rows),
        stiffeners=parts_of(structure.stiffeners, rows),
    )
