"""The part that each region plays: plating, web, bracket, flange, or a piece of a stiffener."""

from dataclasses import dataclass

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.regions.regions import Regions
from panel_extraction.regions.supports import FREE
from readers.common.arrays import Bools, Floats, Ints
from readers.common.groups import components, marked, sums

ROLES = np.array(
    ["plating", "web", "slotted-web", "bracket", "u-web", "u-face", "stiffener", "flange"]
)
PLATING, WEB, SLOTTED_WEB, BRACKET, U_WEB, U_FACE, STIFFENER, FLANGE = range(len(ROLES))


@dataclass(frozen=True, eq=False)
class Roles:
    """A row per region."""

    role: Ints  # row of ROLES
    between_skins: Bools  # a web without a flange of its own

    @property
    def in_stiffener(self) -> Bools:
        return np.isin(self.role, (U_WEB, U_FACE, STIFFENER))

    @property
    def is_panel(self) -> Bools:
        return self.role < STIFFENER


def tell_webs_from_plating(
    regions: Regions, role: Ints, outstand: Bools, flange_beam: Bools
) -> Roles:
    """In `role`, all but flanges and stiffeners are PLATING so far.

    A web ends on other plates and on its flange for a greater length than plates end on it.
    """
    borders, sheet, count = regions.borders, regions.sheet, regions.count
    plate, ends = (role == PLATING)[borders.region], borders.onward < 0

    def along(chosen: Bools) -> Floats:
        return sums(sheet, regions.total(chosen & plate), count)

    beam_flanged = np.append(flange_beam, False)[regions.lines.beam[borders.edge]]
    on_flange = beam_flanged | ends & regions.meets((role == FLANGE)[borders.region])
    flanged = along(on_flange)
    standing = along(ends & regions.meets(plate & ~ends))
    carrying = along(~ends & regions.meets(plate & ends)) / 2
    area, perimeter = sums(sheet, regions.area * (role == PLATING), count), along(ends)
    attached = along(regions.meets(plate | (role == FLANGE)[borders.region])) > 0
    divided = np.bincount(sheet, minlength=count) > 1
    skirt, skirted = _skirts(regions, plate, area)
    web = (standing + flanged > carrying + skirted) & (attached | ~divided) | skirt
    web &= 2 * area < limits.WIDEST_WEB * perimeter

    open_length = flanged + along(borders.hold >= FREE)
    boxes = regions.boxes
    tapered = regions.area < limits.TAPERED * boxes.length * boxes.width
    tapered &= _chord(regions, borders.hold >= FREE) > limits.MAJORITY * boxes.width
    tapered &= _plates_met(regions, plate, tapered) <= limits.BRACKET_LEGS
    bracket = (web & ~divided & (area < limits.LARGEST_BRACKET) & (open_length > 0))[sheet]
    bracket |= tapered & web[sheet] & (regions.area < limits.LARGEST_TAPERED_BRACKET)
    bracket &= boxes.length < limits.LONGEST_BRACKET * boxes.width
    found = np.select([bracket & attached[sheet], web[sheet]], [BRACKET, WEB], PLATING)
    open_ = on_flange | (borders.hold >= FREE) | ends & regions.meets(outstand[borders.region])
    between_skins = web[sheet] & _enclosed(regions, plate, open_)
    return Roles(np.where(role == PLATING, found, role), between_skins)


def _chord(regions: Regions, chosen: Bools) -> Floats:
    """Per region, how far the chosen borders lead. Those round an opening lead nowhere."""
    borders, rows = regions.borders, np.flatnonzero(chosen)
    return abs(sums(borders.region[rows], borders.end[rows] - borders.start[rows], regions.count))


def _plates_met(regions: Regions, plate: Bools, asked: Bools) -> Ints:
    """Per region that is asked for, the number of sheets that it meets at an angle."""
    region, count = regions.borders.region, regions.count
    pairs = asked[region][regions.one] & plate[regions.other]
    own, other = region[regions.one[pairs]], region[regions.other[pairs]]
    return np.bincount(np.unique(own * count + regions.sheet[other]) // count, minlength=count)


def _enclosed(regions: Regions, plate: Bools, open_: Bools) -> Bools:
    """Per region: its bay, which runs on across stiffeners, ends on other plates all round."""
    borders, count = regions.borders, regions.count
    within = (borders.onward >= 0) & ~regions.meets(plate)
    bay = components(count, borders.region[within], borders.onward[within])[1]
    perimeter = sums(bay, regions.total(~within), count)
    return (sums(bay, _chord(regions, open_), count) < limits.OPEN_BAY * perimeter)[bay]


def _skirts(regions: Regions, plate: Bools, area: Floats) -> tuple[Bools, Floats]:
    """Narrow sheets folded from a much larger one, as a cover's edge girders are, and per sheet
    the length of the folds to such skirts."""
    borders, sheet = regions.borders, regions.sheet
    folds = (regions.edges.count[borders.edge] == 2) & plate
    pairs = np.flatnonzero(folds[regions.one] & folds[regions.other])
    own, other = (sheet[borders.region[rows[pairs]]] for rows in (regions.one, regions.other))
    narrow = marked(sheet[regions.sheet_width < limits.WIDEST_WEB], regions.count)
    smaller, larger = (
        (area[skirt] < limits.SKIRT * area[plating]) & narrow[skirt]
        for skirt, plating in ((own, other), (other, own))
    )
    length = borders.length[regions.one[pairs]]
    return marked(own[smaller], regions.count), sums(own, length * larger, regions.count)
