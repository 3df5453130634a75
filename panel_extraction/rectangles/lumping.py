"""Panels beside stiffeners that each stand for several."""

import numpy as np

from panel_extraction.framing.framing import Framing
from panel_extraction.rectangles.attachments import Attachments
from panel_extraction.rectangles.drafts import DIMENSION, Drafts
from readers.common.arrays import Bools, Ints, stacked, take, updated
from readers.common.groups import largest, least


def unlump(
    framing: Framing, drafts: Drafts, attached: Attachments
) -> tuple[Drafts, dict[str, Ints]]:
    """Narrows the rectangles beside lumped stiffeners to the true spacing; gives remarks.

    Where they run both ways, the true ones need not cross, so each way gives a rectangle.
    """
    lumping = framing.profiles.lumping[attached.profile]
    if not (lumping != 1).any():
        return drafts, {}
    count = len(drafts.region)
    draft, side, found = attached.on_sides(drafts, slice(4))
    factor = least(4 * draft + side, lumping[found], 4 * count).reshape(-1, 2, 2)
    factor[np.isinf(factor)] = 1.0
    width, span = drafts.size[draft, DIMENSION[side]], attached.span[found]
    widest = largest(span, width * (drafts.strip[draft] == 0), len(framing.spans.length))
    beside = largest(2 * draft + side // 2, widest[span] * (lumping[found] > 1), 2 * count, 0.0)
    ways, narrowed = [], []
    for pair, dimension in enumerate((1, 0)):
        lower, higher = factor[:, pair].min(axis=1), factor[:, pair].max(axis=1)
        meshed = drafts.size[:, dimension]
        # Beside a girder the meshed width is no whole number of spacings: the next panel's is.
        one_sided = np.minimum(meshed, beside[pair::2] / higher)
        rows: Bools = (higher > 1) & (drafts.strip == 0)
        spacing = np.where(lower > 1, meshed / lower, one_sided)
        ways.append(updated(drafts, (rows, dimension), size=spacing[rows]))
        narrowed.append(rows)
    along, across = narrowed
    remark = {
        "its width is the true spacing of the lumped stiffeners": drafts.region[along | across]
    }
    return stacked(take(ways[0], along | ~across), take(ways[1], across)), remark


def across_lumped(framing: Framing, drafts: Drafts, attached: Attachments) -> Ints:
    """The regions with a stiffener on a short edge that would be a long one by its true spacing."""
    draft, _, found = attached.on_sides(drafts, slice(2, 4))
    return drafts.region[draft[framing.profiles.awaits_factor[attached.profile[found]]]]
