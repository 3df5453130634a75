"""Webs that stiffeners pass through."""

from dataclasses import replace

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.framing.framing import Framing
from panel_extraction.framing.roles import WEB
from panel_extraction.rectangles.drafts import DIMENSION, OUTWARDS, Drafts
from readers.common.arrays import Ints
from readers.common.groups import join, largest, least
from readers.geometry import dot, norm


def trim_slotted(framing: Framing, drafts: Drafts, side: Ints) -> tuple[Drafts, Ints]:
    """UR S35 Sec 5 [2.4.3]: a web starts half the passing stiffeners' height from the plating.

    Also names the regions that were trimmed.
    """
    regions, borders = framing.regions, framing.regions.borders
    pairs = (framing.passing & (side < 0) & (framing.roles.role == WEB)[borders.region])[
        regions.one
    ]
    border, rise = regions.one[pairs], framing.rise[borders.region[regions.other[pairs]]]
    row, draft = join(borders.region[border], np.where(drafts.regular, drafts.region, -1))
    keep = norm(rise[row]) > 0
    border, rise, draft = border[row[keep]], rise[row[keep]], draft[keep]
    region, back = drafts.region[draft], drafts.heading[draft].conj()
    up = (dot(rise, regions.surfaces.u[region]) + 1j * dot(rise, regions.surfaces.v[region])) * back
    start, end = ((z[border] - drafts.centre[draft]) * back for z in (borders.start, borders.end))
    count, trimmed = len(drafts.region), []
    size, centre, window = drafts.size.copy(), drafts.centre.copy(), drafts.window.copy()
    for outwards, dimension in zip(OUTWARDS, DIMENSION, strict=True):
        depth, length = drafts.size[:, dimension], drafts.size[:, 1 - dimension]
        foot = np.maximum((start / outwards).real, (end / outwards).real)
        rooted = foot > (1 / 2 - limits.OFF_RECTANGLE) * depth[draft]
        rooted &= -(up / outwards).real > limits.SLOT_UPRIGHT * abs(up)
        owner, position = draft[rooted], (start / outwards).imag[rooted]
        rows = np.unique(owner)
        owner = np.concatenate([owner, rows, rows])
        position = np.concatenate([position, -length[rows] / 2, length[rows] / 2])
        order = np.lexsort((position, owner))
        spacing = largest(owner[order][1:], np.diff(position[order]), count)
        rows = rows[spacing[rows] <= limits.WIDEST_SLOT_SPACING]
        height = least(draft[rooted], abs(up[rooted]), count)
        cut = np.minimum(limits.SLOT_TRIM * height, limits.MOST_TRIMMED * depth)[rows]
        size[rows, dimension] -= cut
        centre[rows] -= outwards * drafts.heading[rows] * cut / 2
        sense = (outwards.real + outwards.imag) > 0
        limit = centre[rows] * drafts.heading[rows].conj() + outwards * size[rows, dimension] / 2
        window[rows, 2 * dimension + sense] = limit.imag if dimension else limit.real
        trimmed.append(drafts.region[rows])
    return replace(drafts, size=size, centre=centre, window=window), np.concatenate(trimmed)
