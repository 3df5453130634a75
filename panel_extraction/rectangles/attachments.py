"""Which stiffeners lie on which side of each panel."""

from dataclasses import dataclass

import numpy as np

from panel_extraction.framing.framing import Framing
from panel_extraction.rectangles.drafts import Drafts
from readers.common.arrays import Floats, Ints
from readers.common.groups import join, marked
from readers.geometry import dot


@dataclass(frozen=True, eq=False)
class Attachments:
    """A row per side of a region, span and profile."""

    region: Ints
    side: Ints  # as in Drafts.sides
    bar: Ints  # one of the span's bars on that side
    span: Ints
    profile: Ints
    facing: Floats  # +1 where the stiffener is on the side of the region's normal, -1, or 0

    def on_sides(self, drafts: Drafts, columns: slice) -> tuple[Ints, Ints, Ints]:
        """Rows of the drafts, which of the given sides, and rows of the attachments there."""
        keys = 4 * drafts.region[:, None] + drafts.sides[:, columns]
        row, found = join(keys.ravel(), 4 * self.region + self.side)
        return *np.divmod(row, keys.shape[1]), found


def attach(framing: Framing, side: Ints) -> Attachments:
    """`side` is per border."""
    regions, bars = framing.regions, framing.bars
    borders, span = regions.borders, framing.spans.of_bar
    rows = np.flatnonzero(marked(bars.edge, len(regions.edges))[borders.edge] & (side >= 0))
    rows = rows[~framing.roles.in_stiffener[borders.region[rows]]]
    row, bar = join(borders.edge[rows], bars.edge)
    border, bar = (of[borders.region[rows[row]] != bars.web[bar]] for of in (rows[row], bar))
    kinds, kind = np.unique(span * len(framing.profiles.kind) + bars.profile, return_inverse=True)
    keys = (4 * borders.region[border] + side[border]) * len(kinds) + kind[bar]
    first = np.unique(keys, return_index=True)[1]
    border, bar = border[first], bar[first]
    region = borders.region[border]
    normal = regions.surfaces.normal_at(region, regions.edges.middles(bars.edge[bar]))
    facing = bars.side[bar] * np.sign(dot(normal, bars.normal[bar]))
    return Attachments(region, side[border], bar, span[bar], bars.profile[bar], facing)
