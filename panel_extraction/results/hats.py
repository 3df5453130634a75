"""Hat sections: a beam on one line of nodes stands for a trough with a plate on either side."""

from dataclasses import replace

import numpy as np

from panel_extraction.structure import Structure
from readers.common.arrays import stacked, take, updated, with_reasons
from readers.common.groups import join, largest

_CROWDED = "the hat sections are as wide as their spacing: mesh them as shells"
_REMARK = "it is parted into the plates between and inside its hat sections"


def with_hat_plates(structure: Structure) -> Structure:
    """Narrows the rectangles beside hats to b2, and adds one of the width b1 inside each hat.

    Both take the stresses of the whole panel, since the mesh does not part them.
    """
    plates, stiffeners, hat = (
        structure.rectangles,
        structure.stiffeners,
        structure.stiffeners.is_hat,
    )
    if not hat.any():
        return structure
    count, owner = len(plates.a), stiffeners.rectangle
    feet = largest(2 * owner[hat] + stiffeners.edge[hat], stiffeners.b1[hat], 2 * count, 0.0)
    between = plates.b - feet.reshape(-1, 2).sum(axis=1) / 2
    fits = between > 0
    plates = updated(plates, fits, b=between[fits])
    stiffeners = replace(
        stiffeners,
        b2=np.where(hat, np.maximum(between, 0.0)[owner], stiffeners.b2),
        reason=with_reasons(stiffeners.reason, (hat & ~fits[owner], _CROWDED)),
    )

    troughs = take(stiffeners, hat & fits[owner])
    _, first = np.unique(
        np.column_stack([troughs.rectangle, troughs.b1, troughs.hw, troughs.tw, troughs.span]),
        axis=0,
        return_index=True,
    )
    troughs, added = take(troughs, first), np.arange(len(first))
    inside = take(plates, troughs.rectangle)
    inside = replace(
        inside,
        name=np.full(len(added), "inside the hat"),
        b=np.minimum(troughs.b1, inside.a),
        long_edges=np.full(len(added), "supported"),
        rigid_girders=np.zeros((len(added), 2), bool),
    )
    plates = stacked(plates, inside)
    order = np.argsort(plates.panel, kind="stable")
    new_row = np.argsort(order)

    sides = updated(take(troughs, added.repeat(2)), slice(None), inside_trough=True)
    sides = replace(sides, rectangle=count + added.repeat(2), edge=np.tile([0, 1], len(added)))
    stiffeners = stacked(stiffeners, sides)
    stiffeners = replace(stiffeners, rectangle=new_row[stiffeners.rectangle])
    source = np.append(np.arange(count), troughs.rectangle)[order]
    rectangle, share = join(source, structure.shares.rectangle)
    remark, parted = structure.panels.remark.copy(), np.unique(inside.panel)
    remark[parted] = [f"{text}; {_REMARK}" if text else _REMARK for text in remark[parted]]
    return replace(
        structure,
        panels=replace(structure.panels, remark=remark),
        rectangles=take(plates, order),
        shares=replace(take(structure.shares, share), rectangle=rectangle),
        stiffeners=take(stiffeners, np.argsort(stiffeners.rectangle, kind="stable")),
    )
