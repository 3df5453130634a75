"""Hat sections: a beam on one line of nodes stands for a trough with a plate on either side."""

from dataclasses import replace

import numpy as np

from panel_extraction.results.revising import parts_of, with_rectangles
from panel_extraction.structure import Structure
from readers.common.arrays import take, updated, with_reasons
from readers.common.groups import largest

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
    sides = replace(
        take(troughs, added.repeat(2)),
        rectangle=added.repeat(2),
        edge=np.tile([0, 1], len(added)),
        inside_trough=np.ones(2 * len(added), bool),
    )
    narrowed = replace(structure, rectangles=plates, stiffeners=stiffeners)
    shares = parts_of(structure.shares, troughs.rectangle)
    return with_rectangles(narrowed, inside, shares, sides, _REMARK)
