"""Flanges meshed as shells: narrow outstands on the edge of a web."""

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.regions.regions import Regions
from panel_extraction.regions.supports import FREE
from readers.common.arrays import Bools, Floats
from readers.common.groups import largest, ratio


def outstand_widths(regions: Regions) -> Floats:
    """Per region, its width if it stands out from the edge of a web; else NaN."""
    borders = regions.borders
    free = borders.hold >= FREE
    ends = borders.onward < 0
    # Where a plate runs through the joint, the region is a stiffener on it and no flange.
    on_web = regions.meets(ends) & ~free
    free_length, root = regions.total(free), regions.total(on_web)
    held = regions.total(~free & ~borders.inner & (ends | regions.meets(~ends) | on_web))
    # Round a bay, the root is a little longer than the free edge.
    mean_length = np.minimum(free_length + root, limits.ROOT_AND_RIM * free_length) / 2
    width = ratio(regions.area, np.minimum(root, mean_length))
    boxes = regions.boxes
    fills_box = regions.area > limits.NEARLY_REGULAR * boxes.length * boxes.width
    width = np.where(fills_box & (width > 0), np.maximum(width, regions.area / boxes.length), width)
    depth = regions.boxes.width[borders.region[regions.other]]
    depth = largest(borders.region[regions.one], depth, regions.count)
    found = (root > limits.FLANGE_ROOT * held) & (free_length > limits.FLANGE_RIM * held)
    found &= (width > 0) & (
        (width <= limits.WIDEST_OUTSTAND * regions.t) | (width < (1 - limits.TIE) * depth)
    )
    # Plating that overhangs its last girder continues a panel, not the other half of a flange.
    beside_panel = on_web & ~ends & ~found[borders.onward]
    found &= regions.total(beside_panel) < (limits.MAJORITY - limits.TIE) * root
    found &= regions.total(regions.meets(~found[borders.region])) > 0
    return np.where(found, width, np.nan)


def is_stocky(regions: Regions, width: Floats) -> Bools:
    """UR S35 Sec 2 [2.1.1] b): an outstand so narrow needs no check as a plate."""
    strength = regions.least(regions.model.shells.yield_stress)
    return width <= limits.STOCKY_OUTSTAND * steel_factor(strength) * regions.t


def steel_factor(yield_stress: Floats) -> Floats:
    """UR S35 Sec 2 [2.1.1]: how the limits of slenderness fall with the yield stress in N/mm²."""
    return np.sqrt(limits.MILD_STEEL / np.fmax(yield_stress, limits.MILD_STEEL))
