"""The colours of every picture: blues pass, orange to dark red fails, grey is not assessed.

The scale measures η over its allowable, so the break stays in one place where load cases differ
in their allowables. Blue against orange stays distinct in every common colour blindness.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from readers.common.arrays import Floats, Ints, Words

# The bands' upper ends, as shares of the allowable. A band holds its upper end; the last has none.
BAND_ENDS = (0.2, 0.4, 0.6, 0.8, 0.9, 1.0, 1.1, 1.25)
PASSING = ("#dcecf9", "#b5d8f2", "#84bce6", "#5199d6", "#2a72bb", "#12468f")
FAILING = ("#ffb02e", "#e8600c", "#9e1a0e")
FAILS_OTHERWISE = "#c2188f"  # fails in a check that the picture's scale does not show
NOT_ASSESSED = "#8c8c8c"
NO_PANEL = "#e9e2d0"  # shells that are checked as part of a stiffener, or need no check
OUTLINE = "#26303a"


class StatusColours(NamedTuple):
    ink: str  # for text, and behind white text
    fill: str  # on a model
    wash: str  # behind dark text


STATUS = {
    "pass": StatusColours(PASSING[-1], PASSING[3], PASSING[0]),
    "fail": StatusColours(FAILING[-1], FAILING[1], "#ffd9a8"),
    "not assessed": StatusColours("#626262", NOT_ASSESSED, "#dcdcdc"),
}
PALETTE = (*PASSING, *FAILING, NOT_ASSESSED, NO_PANEL, FAILS_OTHERWISE)
NOT_ASSESSED_BAND, NO_PANEL_BAND, OTHERWISE_BAND = range(len(PALETTE))[-3:]


def bands(eta: Floats, allowable: Floats | float, status: Words | None = None) -> Ints:
    """Each row's index in PALETTE. A status overrules the figure, which may be out of range."""
    band = np.searchsorted(BAND_ENDS, eta / allowable)
    if status is None:
        return np.where(np.isnan(eta), NOT_ASSESSED_BAND, band)
    # A stored η is rounded, and may fall on the other side of its allowable.
    passing, failing = np.minimum(band, len(PASSING) - 1), np.maximum(band, len(PASSING))
    return np.select([status == "pass", status == "fail"], [passing, failing], NOT_ASSESSED_BAND)


def rgb(colours: tuple[str, ...] = PALETTE) -> NDArray[np.uint8]:
    """(n, 3) red, green and blue, from 0 to 255."""
    return np.array([list(bytes.fromhex(colour[1:])) for colour in colours], np.uint8)
