"""Rectangles while they are worked out, in their region's flat coordinates."""

from dataclasses import dataclass

import numpy as np

from panel_extraction.regions.supports import SUPPORTED
from readers.common.arrays import Bools, Complexes, Floats, Ints, updated

SHAPES = np.array(["regular", "irregular", "triangular", "curved", "opening"])
REGULAR, IRREGULAR, TRIANGULAR, CURVED, OPENING = range(len(SHAPES))

# Per side: the direction out of the rectangle in its own axes, and the dimension that it bounds.
OUTWARDS, DIMENSION = np.array([-1j, 1j, -1, 1]), np.array([1, 1, 0, 0])


@dataclass(frozen=True, eq=False)
class Drafts:
    """Sides 0 and 1 run along `heading`, on its right and left; 2 and 3 lie behind and ahead."""

    region: Ints
    centre: Complexes
    heading: Complexes
    size: Floats  # (n, 2) along the heading and across it
    hold: Ints  # (n, 4) per side, as in Lines
    sides: Ints  # (n, 4) the number that the region's borders know each side by
    regular: Bools
    # (n, 4) only the shells within these limits give the stresses: least and largest along the
    # heading, then across it, from the origin. Infinite for the whole region.
    window: Floats
    strip: Ints  # 1, 2, … for a strip beside an opening, else 0
    half: Bools  # the modelled half of a panel that is also checked mirrored
    girder_along: Bools  # of a strip: the girder runs along the heading
    unmeshed_opening: Floats  # (n, 4) as in Rectangles


def drafts_of(
    region: Ints, centre: Complexes, heading: Complexes, along: Floats, across: Floats
) -> Drafts:
    count = len(region)
    return Drafts(
        region,
        centre,
        heading,
        np.stack([along, across], axis=1),
        hold=np.full((count, 4), SUPPORTED),
        sides=np.tile(np.arange(4), (count, 1)),
        regular=np.zeros(count, bool),
        window=np.tile([-np.inf, np.inf, -np.inf, np.inf], (count, 1)),
        strip=np.zeros(count, int),
        half=np.zeros(count, bool),
        girder_along=np.ones(count, bool),
        unmeshed_opening=np.full((count, 4), np.nan),
    )


def turned(drafts: Drafts, rows: Bools | slice = slice(None)) -> Drafts:
    """The same rectangles, with the heading of some a quarter turn to the left."""
    return updated(
        drafts,
        rows,
        heading=drafts.heading[rows] * 1j,
        size=drafts.size[rows, ::-1],
        hold=drafts.hold[rows][:, [3, 2, 0, 1]],
        sides=drafts.sides[rows][:, [3, 2, 0, 1]],
        window=turned_limits(drafts.window[rows]),
        girder_along=~drafts.girder_along[rows],
    )


def turned_limits(window: Floats) -> Floats:
    """Limits as in Drafts.window, for a heading a quarter turn to the left."""
    return window[:, [2, 3, 1, 0]] * [1, 1, -1, -1]
