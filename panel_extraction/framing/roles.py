"""The part that each region plays: plating, web, bracket, flange, or a piece of a stiffener."""

from dataclasses import dataclass

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.framing.bays import Webs, find_webs
from panel_extraction.framing.flanges import is_stocky
from panel_extraction.overrides import Overrides
from panel_extraction.regions.regions import Regions
from panel_extraction.regions.supports import FREE, SYMMETRY, TIED
from readers.common.arrays import Bools, Floats, Ints
from readers.common.groups import marked

ROLES = np.array(
    ["plating", "web", "slotted-web", "bracket", "u-web", "u-face", "stiffener", "flange"]
)
PLATING, WEB, SLOTTED_WEB, BRACKET, U_WEB, U_FACE, STIFFENER, FLANGE = range(len(ROLES))

NO_STIFFENER = ("plating", "web", "girder", "flange")  # roles of the job file


@dataclass(frozen=True, eq=False)
class Roles:
    """A row per region."""

    role: Ints  # row of ROLES
    between_skins: Bools  # a web without a flange of its own
    stands: Bools  # a web that ends on a plate, as opposed to beams alone
    outstand: Bools  # a flange, or a plate in the place of one
    stiffens: Bools  # a web that is also checked as a stiffener

    @property
    def in_stiffener(self) -> Bools:
        return np.isin(self.role, (U_WEB, U_FACE, STIFFENER))

    @property
    def is_panel(self) -> Bools:
        return self.role < STIFFENER


def plate_roles(
    regions: Regions,
    role: Ints,
    stiffens: Bools,
    width: Floats,
    flange_beam: Bools,
    overrides: Overrides,
) -> Roles:
    """In `role`, all but stiffeners are PLATING so far. `width` is that of each outstand."""
    borders, region = regions.borders, regions.borders.region
    undecided = role == PLATING
    outstand = np.isfinite(width) & undecided
    found = find_webs(regions, undecided & ~outstand & ~stiffens, outstand, flange_beam)
    as_web, as_plating = (
        regions.stated(overrides, "girder", "web"),
        regions.stated(overrides, "plating"),
    )
    # What is folded from the rim of plating is a skirt: a girder's web.
    on_plating = regions.meets((undecided & ~outstand & ~stiffens & ~found.web)[region])
    folded = regions.total(
        on_plating & (borders.onward < 0) & (regions.edges.count[borders.edge] == 2)
    )
    skirt = folded > limits.MAJORITY * regions.total(borders.hold >= FREE)
    flange = outstand & ~skirt & is_stocky(regions, width)
    wide_flange = outstand & marked(
        region[(borders.onward >= 0) & outstand[borders.onward] & regions.lengthwise], regions.count
    )
    web = found.web | stiffens | outstand & (skirt | ~wide_flange)
    bracket = found.web & (folded == 0) & _bracket_shaped(regions, undecided & ~flange, found)
    cases = {
        FLANGE: regions.stated(overrides, "flange") | flange & ~as_web & ~as_plating,
        BRACKET: bracket & ~as_web & ~as_plating,
        WEB: (web | as_web) & ~as_plating,
    }
    decided = np.select(list(cases.values()), list(cases), PLATING)
    role = np.where(undecided, decided, role)
    return Roles(role, found.between_skins & (role == WEB), found.stands, outstand, stiffens)


def _bracket_shaped(regions: Regions, plate: Bools, webs: Webs) -> Bools:
    """Short, with an open edge between at most two plates, and too slight to carry stiffeners."""
    borders, boxes, count = regions.borders, regions.boxes, regions.count
    tapered = regions.is_tapered & (
        regions.chord(borders.hold >= FREE) > limits.MAJORITY * boxes.width
    )
    found = (tapered | webs.stub) & (boxes.length < limits.LONGEST_BRACKET * boxes.width)
    own, other = borders.region[regions.one], borders.region[regions.other]
    pairs = found[own] & plate[other]
    own, other = np.divmod(np.unique(own[pairs] * count + other[pairs]), max(count, 1))
    legs, panels = np.unique(own * count + regions.sheet[other], return_counts=True)
    leg_of = legs // max(count, 1)
    legs = np.bincount(leg_of, minlength=count)
    held = (
        regions.total(
            regions.lines.restrained[borders.edge] | np.isin(borders.hold, (SYMMETRY, TIED))
        )
        > 0
    )
    found &= (tapered | (legs > 0)) & (legs + 2 * held <= limits.BRACKET_LEGS)
    most = np.where(webs.flanged, *limits.BRACKET_PANELS)
    return found & ~marked(leg_of[panels > most[leg_of]], count)
