"""Flanges meshed as shells: narrow outstands on the edge of a web."""

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.log import FindingLog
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
    depth = regions.boxes.width[borders.region[regions.other]]
    depth = largest(borders.region[regions.one], depth, regions.count)
    found = (root > limits.FLANGE_ROOT * held) & (free_length > limits.FLANGE_RIM * held)
    found &= (width > 0) & ((width <= limits.WIDEST_OUTSTAND * regions.t) | (width < depth))
    # Plating that overhangs its last girder continues a panel, not the other half of a flange.
    beside_panel = on_web & ~ends & ~found[borders.onward]
    found &= regions.total(beside_panel) < limits.MAJORITY * root
    found &= regions.total(regions.meets(~found[borders.region])) > 0
    # What is folded from the rim of plating is a skirt: a girder's web.
    on_rim = (
        regions.meets((regions.sheet_width > limits.WIDEST_WEB)[borders.region]) & on_web & ends
    )
    found &= regions.total(on_rim) < limits.MAJORITY * np.minimum(root, free_length)
    return np.where(found, width, np.nan)


def report_slender_flanges(regions: Regions, flange: Bools, width: Floats, log: FindingLog) -> None:
    strength = np.fmax(regions.least(regions.model.shells.yield_stress), limits.MILD_STEEL)
    widest = limits.STOCKY_OUTSTAND * np.sqrt(limits.MILD_STEEL / strength) * regions.t
    slender = flange & (width > widest)
    log.add(
        "slender flange",
        "a girder flange stands out by more than 12 t √(235/ReH), and UR S21 gives flanges no "
        'buckling check; with the role "girder" it is checked as a plate with a free edge',
        regions.element[slender],
        regions.centre[slender],
    )
