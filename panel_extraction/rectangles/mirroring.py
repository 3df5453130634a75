"""Panels that a symmetry plane cuts."""

from dataclasses import replace

import numpy as np

from panel_extraction.framing.framing import Framing
from panel_extraction.rectangles.drafts import DIMENSION, OUTWARDS, Drafts
from panel_extraction.regions.supports import SUPPORTED, SYMMETRY
from readers.common.arrays import Ints, stacked, take, updated


def mirror(framing: Framing, drafts: Drafts) -> tuple[Drafts, dict[str, Ints]]:
    """Doubles the rectangles that end on a symmetry plane, and gives remarks with their regions.

    Where that doubles the length, the modelled half is kept too: its stresses can be fitted.
    """
    mirrored = []
    for opposite, side in ((1, 0), (0, 1), (3, 2), (2, 3)):
        dimension = DIMENSION[side]
        rows = np.flatnonzero(
            (drafts.hold[:, side] == SYMMETRY) & (drafts.hold[:, opposite] != SYMMETRY)
        )
        if len(rows) == 0:
            continue
        size = drafts.size[rows]
        halves = take(drafts, rows[drafts.regular[rows] & (size[:, dimension] >= size.max(axis=1))])
        halves = updated(halves, np.s_[:, side], hold=SUPPORTED)
        shift = OUTWARDS[side] * drafts.heading[rows] * size[:, dimension] / 2
        drafts = updated(drafts, rows, centre=drafts.centre[rows] + shift)
        drafts = updated(drafts, (rows, dimension), size=2 * size[:, dimension])
        far = rows, opposite
        drafts = updated(drafts, (rows, side), hold=drafts.hold[far], sides=drafts.sides[far])
        mirrored.append(drafts.region[rows])
        drafts = stacked(drafts, replace(halves, half=~halves.half))
    regions = np.concatenate([np.empty(0, int), *mirrored])
    return drafts, {"mirrored about a symmetry plane": regions}
