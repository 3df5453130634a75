"""Where the true panel differs from the meshed one: slots, symmetry planes and lumping."""

from dataclasses import replace

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.framing.framing import Framing
from panel_extraction.rectangles.attachments import Attachments
from panel_extraction.rectangles.drafts import Drafts
from panel_extraction.regions.supports import SUPPORTED, SYMMETRY
from readers.common.arrays import Bools, Ints, stacked, take, updated
from readers.common.groups import join, largest, least
from readers.geometry import dot, norm

# Per side: the direction out of the rectangle in its own axes, and the dimension that it bounds.
_OUTWARDS, _DIMENSION = np.array([-1j, 1j, -1, 1]), np.array([1, 1, 0, 0])


def trim_slotted(framing: Framing, drafts: Drafts, side: Ints) -> tuple[Drafts, Ints]:
    """UR S35 Sec 5 [2.4.3]: a web starts half the passing stiffeners' height from the plating.

    Also names the regions that were trimmed.
    """
    regions, borders = framing.regions, framing.regions.borders
    pairs = (framing.passing & (side < 0))[regions.one]
    border, rise = regions.one[pairs], framing.rise[borders.region[regions.other[pairs]]]
    row, draft = join(borders.region[border], np.where(drafts.regular, drafts.region, -1))
    keep = norm(rise[row]) > 0
    border, rise, draft = border[row[keep]], rise[row[keep]], draft[keep]
    region, back = drafts.region[draft], drafts.heading[draft].conj()
    up = (dot(rise, regions.surfaces.u[region]) + 1j * dot(rise, regions.surfaces.v[region])) * back
    start, end = ((z[border] - drafts.centre[draft]) * back for z in (borders.start, borders.end))
    count, trimmed = len(drafts.region), []
    size, centre, window = drafts.size.copy(), drafts.centre.copy(), drafts.window.copy()
    for outwards, dimension in zip(_OUTWARDS, _DIMENSION, strict=True):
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


def mirror(drafts: Drafts) -> tuple[Drafts, Ints]:
    """Doubles the rectangles that end on a symmetry plane, and names their regions.

    Where that doubles the length, the modelled half is kept too: its stresses can be fitted.
    """
    mirrored = []
    for opposite, side in ((1, 0), (0, 1), (3, 2), (2, 3)):
        dimension = _DIMENSION[side]
        rows = np.flatnonzero(
            (drafts.hold[:, side] == SYMMETRY) & (drafts.hold[:, opposite] != SYMMETRY)
        )
        if len(rows) == 0:
            continue
        size = drafts.size[rows]
        halves = take(drafts, rows[drafts.regular[rows] & (size[:, dimension] >= size.max(axis=1))])
        halves = updated(halves, np.s_[:, side], hold=SUPPORTED)
        shift = _OUTWARDS[side] * drafts.heading[rows] * size[:, dimension] / 2
        drafts = updated(drafts, rows, centre=drafts.centre[rows] + shift)
        drafts = updated(drafts, (rows, dimension), size=2 * size[:, dimension])
        far = rows, opposite
        drafts = updated(drafts, (rows, side), hold=drafts.hold[far], sides=drafts.sides[far])
        mirrored.append(drafts.region[rows])
        drafts = stacked(drafts, replace(halves, half=~halves.half))
    return drafts, np.concatenate([np.empty(0, int), *mirrored])


def unlump(framing: Framing, drafts: Drafts, attached: Attachments) -> tuple[Drafts, Ints]:
    """Narrows the rectangles beside lumped stiffeners to the true spacing; names their regions."""
    lumping = framing.profiles.lumping[attached.profile]
    if not (lumping != 1).any():
        return drafts, np.empty(0, int)
    count, narrowed = len(drafts.region), np.zeros(len(drafts.region), bool)
    draft, side, found = attached.on_sides(drafts, slice(4))
    factor = least(4 * draft + side, lumping[found], 4 * count).reshape(-1, 2, 2)
    factor[np.isinf(factor)] = 1.0
    width, span = drafts.size[draft, _DIMENSION[side]], attached.span[found]
    widest = largest(span, width * (drafts.strip[draft] == 0), len(framing.spans.length))
    beside = largest(2 * draft + side // 2, widest[span] * (lumping[found] > 1), 2 * count, 0.0)
    for pair, dimension in enumerate((1, 0)):
        lower, higher = factor[:, pair].min(axis=1), factor[:, pair].max(axis=1)
        meshed = drafts.size[:, dimension]
        # Beside a girder the meshed width is no whole number of spacings: the next panel's is.
        one_sided = np.minimum(meshed, beside[pair::2] / higher)
        rows: Bools = (higher > 1) & (drafts.strip == 0)
        spacing = np.where(lower > 1, meshed / lower, one_sided)
        drafts = updated(drafts, (rows, dimension), size=spacing[rows])
        narrowed |= rows
    return drafts, drafts.region[narrowed]
