"""Corrugated walls. Their webs and flanges are plates, and a slender one is also a column."""

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.framing.framing import Framing
from panel_extraction.log import FindingLog
from panel_extraction.regions.regions import Regions
from readers.common.arrays import Bools, Floats, Ints
from readers.common.groups import components, largest, marked, means, ratio, sums
from readers.geometry import dot

AS_COLUMN = (
    "the corrugation is weaker as a column than as a plate; state its model in the job file, "
    'with the option member_kind = "horizontal-corrugation" or "vertical-corrugation"'
)


def slender_corrugations(framing: Framing, log: FindingLog) -> Bools:
    """Reports each corrugated wall, and marks the regions that would first fail as a column.

    A corrugation's web is folded one way on one side, and the other way on the other.
    """
    regions, borders, count = framing.regions, framing.regions.borders, framing.regions.count
    fold = (regions.edges.count[borders.edge] == 2) & regions.lengthwise
    fold &= (framing.roles.is_panel & ~framing.roles.in_stiffener)[borders.region]
    pairs = fold[regions.one] & fold[regions.other]
    own, other = (borders.region[rows[pairs]] for rows in (regions.one, regions.other))
    length = borders.length[regions.one[pairs]]
    above = dot(regions.centre[other] - regions.centre[own], regions.surfaces.normal[own]) > 0
    sides = sums(2 * own + above, length, 2 * count).reshape(-1, 2)
    web = sides.min(axis=1) > limits.MAJORITY * regions.boxes.length
    wall = components(count, own, other)[1]
    web &= np.bincount(wall[web], minlength=count)[wall] > 1
    if not web.any():
        return web
    text = "each strip of the corrugation is checked as a plate; its buckling as a column is not"
    log.add("corrugation", text, regions.element[web], regions.centre[web], wall[web])
    slender = web & (_column_share(regions, own, other, length) < limits.WEAKER_AS_COLUMN)
    return slender | marked(other[slender[own]], count)


def _column_share(regions: Regions, web: Ints, flange: Ints, length: Floats) -> Floats:
    """Per web, the strength as a pinned column that deflects out of the wall (UR S35 Sec 5 [3.1])
    over that of its weakest plate (Table 3 case 1). The arguments have a row per fold."""
    count, width, shells = regions.count, regions.boxes.width, regions.model.shells
    rise = abs(dot(regions.centre[web] - regions.centre[flange], regions.surfaces.normal[flange]))
    flange_area = means(web, (width * regions.t)[flange], length, count)
    web_area = width * regions.t
    gyration = means(web, rise, length, count) * np.sqrt(
        ratio(flange_area + web_area / 3, flange_area + web_area)
    )
    strength = np.fmax(regions.least(shells.yield_stress), limits.MILD_STEEL)
    strain = strength / regions.least(shells.modulus)
    square = (ratio(regions.boxes.length, gyration) / np.pi) ** 2 * strain
    column = np.where(square < 2, 1 - square / 4, ratio(np.ones(count), square))
    thin = ratio(width, regions.t)
    thin = np.maximum(thin, largest(web, thin[flange], count))
    c, knock_down, stocky = limits.PLATE_CURVE
    plate = np.fmax(thin / limits.PLATE_SLENDERNESS * np.sqrt(strain), stocky)
    return column / (c * (1 / plate - knock_down / plate**2))
