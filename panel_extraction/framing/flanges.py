"""Flanges meshed as shells: narrow outstands on the edge of a web."""

import numpy as np

from panel_extraction.log import FindingLog
from panel_extraction.regions.regions import WIDEST_WEB, Regions
from panel_extraction.regions.supports import FREE
from readers.common.arrays import Bools, Floats
from readers.common.groups import largest, ratio

WIDEST_OUTSTAND = 20.0  # thicknesses; a wider one is checked as a plate with a free edge
_STOCKY_OUTSTAND = 12.0  # thicknesses at 235 N/mm², as UR S35 Sec 2 asks of stiffeners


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
    width = ratio(
        regions.area, np.minimum(root, np.minimum(free_length + root, 2.2 * free_length) / 2)
    )
    depth = regions.boxes.width[borders.region[regions.other]]
    depth = largest(borders.region[regions.one], depth, regions.count)
    found = (root > 0.4 * held) & (free_length > 0.25 * held) & (width > 0)
    found &= (width <= WIDEST_OUTSTAND * regions.t) | (width < depth)
    # Plating that overhangs its last girder continues a panel, not the other half of a flange.
    beside_panel = on_web & ~ends & ~found[borders.onward]
    found &= regions.total(beside_panel) < root / 2
    found &= regions.total(regions.meets(~found[borders.region])) > 0
    # What is folded from the rim of plating is a skirt: a girder's web.
    on_rim = regions.meets((regions.sheet_width > WIDEST_WEB)[borders.region]) & on_web & ends
    found &= regions.total(on_rim) < np.minimum(root, free_length) / 2
    return np.where(found, width, np.nan)


def report_slender_flanges(regions: Regions, flange: Bools, width: Floats, log: FindingLog) -> None:
    strength = np.fmax(regions.least(regions.model.shells.yield_stress), 235.0)
    slender = flange & (width > _STOCKY_OUTSTAND * np.sqrt(235 / strength) * regions.t)
    log.add(
        "slender flange",
        "a girder flange stands out by more than 12 t √(235/ReH), and UR S21 gives flanges no "
        'buckling check; with the role "girder" it is checked as a plate with a free edge',
        regions.element[slender],
        regions.centre[slender],
    )
