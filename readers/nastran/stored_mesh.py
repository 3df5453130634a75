"""Compare a model with the copy of its mesh that a result file carries."""

import numpy as np

from readers.common.arrays import rows_of
from readers.model import Model
from readers.nastran.cards import Bulk
from readers.nastran.shells import SHELL_CARDS

MESH_CARDS = ("GRID", *SHELL_CARDS)

_TOLERANCE = 1e-4  # of the largest coordinate; an eight-column field has five digits or more


def mesh_difference(model: Model, stored: Bulk) -> str:
    """A difference in words, or "". Solvers add grids of their own, and may store only a part."""
    grids = stored["GRID"]
    ids, points = grids.ids(0), grids.matrix((2, 3, 4), 0.0)
    rows = rows_of(model.node_ids, ids)
    compared = np.flatnonzero((rows >= 0) & (grids.ids(1, 0) == 0))
    if len(compared):
        gap = np.abs(points[compared] - model.points[rows[compared]]).max(axis=1)
        if gap.max() > _TOLERANCE * np.abs(model.points).max():
            return f"grid {ids[compared[gap.argmax()]]} lies {gap.max():.4g} from its place there"
    for cards in stored.present(SHELL_CARDS):
        ids, corners = cards.ids(0), SHELL_CARDS[cards.name].corners
        rows = rows_of(model.shells.ids, ids)
        given = np.stack([cards.ids(2 + corner) for corner in range(corners)], axis=1)[rows >= 0]
        own = model.node_ids[model.shells.nodes[rows[rows >= 0], :corners]]
        if (differs := (given != own).any(axis=1)).any():
            return f"element {ids[rows >= 0][differs.argmax()]} has other corners there"
    return ""
