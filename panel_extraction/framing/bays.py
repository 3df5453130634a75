"""Bays: the stretches of a surface between the plates that it meets, across its stiffeners."""

from dataclasses import dataclass

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.regions.regions import Regions
from panel_extraction.regions.supports import FREE, SYMMETRY
from readers.common.arrays import Array, Bools, Complexes, Floats
from readers.common.groups import best_rows, components, first_rows, marked, means, ratio, sums
from readers.geometry import dot, norm, unit


class Bays:
    """Each method takes a mask of borders, and gives a value for every region: its bay's."""

    def __init__(self, regions: Regions, within: Bools) -> None:
        """`within` marks the borders across which a bay runs on."""
        borders, surfaces = regions.borders, regions.surfaces
        self._regions, self._rim = regions, ~within & ~borders.inner
        self._count, self._of = components(
            regions.count, borders.region[within], borders.onward[within]
        )
        # The way out of each border, in the axes of its bay's largest region.
        chief = best_rows(self._of, regions.area, self._count)[self._of]
        along = regions.long_axis[chief]
        across = np.cross(surfaces.normal[chief], along)
        u, v = (dot(axis, along) + 1j * dot(axis, across) for axis in (surfaces.u, surfaces.v))
        step = borders.end - borders.start
        self._out: Array = step.imag * u[borders.region] - step.real * v[borders.region]
        self.perimeter = self.length(borders.hold != SYMMETRY)
        self.area = sums(self._of, regions.area, self._count)[self._of]
        width = means(self._of, regions.boxes.width, regions.area, self._count)
        self.panel_width = np.where(width > 0, width, np.inf)[self._of]

    def _sum(self, chosen: Bools, values: Array) -> Array:
        rows = np.flatnonzero(chosen & self._rim)
        bay = self._of[self._regions.borders.region[rows]]
        return sums(bay, values[rows], self._count)[self._of]

    def length(self, chosen: Bools) -> Floats:
        return self._sum(chosen, self._regions.borders.length)

    def net(self, chosen: Bools) -> Complexes:
        """The length and direction of the side that the borders make. A hole makes none."""
        return self._sum(chosen, self._out)

    def opposite(self, side: Complexes, chosen: Bools) -> Floats:
        """The length of the borders that lie opposite a side."""
        back = ratio(side, abs(side)).conj()[self._regions.borders.region]
        return self._sum(chosen, np.maximum(-(self._out * back).real, 0))

    def facing(self, chosen: Bools, side: Complexes) -> Floats:
        """The length of the borders and of a further side that lie opposite each other, in the
        direction in which most do."""
        spread = self._sum(chosen, abs(self._out.real) + 1j * abs(self._out.imag))
        net = self.net(chosen) + side
        return np.maximum(
            spread.real + abs(side.real) - abs(net.real),
            spread.imag + abs(side.imag) - abs(net.imag),
        )


@dataclass(frozen=True, eq=False)
class Webs:
    """A row per region."""

    web: Bools
    between_skins: Bools  # without a flange or a free side
    stands: Bools  # some of its bay ends on another plate
    stub: Bools  # short, undivided, and with an open edge
    flanged: Bools


def find_webs(regions: Regions, plate: Bools, outstand: Bools, flange_beam: Bools) -> Webs:
    """A web's bay has a flange or a free edge opposite a plate, or two opposite sides with
    nothing in line behind them. Any other bay is plating. `plate` marks the regions to tell."""
    borders, region, size = regions.borders, regions.borders.region, len(regions.borders.edge)
    ends, free = ~borders.runs_on, borders.hold == FREE
    beam, sections = regions.lines.beam[borders.edge], regions.model.sections
    at_outstand = regions.meets(outstand[region])
    flanged = np.append(flange_beam, False)[beam] | ends & at_outstand
    stub = marked(region[flanged | free], regions.count) & regions.is_alone
    stub &= regions.boxes.length < (limits.LONGEST_BRACKET - limits.TIE) * regions.boxes.width
    of_plate, firm = plate[region], (plate & ~stub)[region]
    within = (borders.onward >= 0) & of_plate & plate[borders.onward]
    bays = Bays(regions, within & ~regions.meets(firm) & ~at_outstand)

    one, other = regions.one, regions.other
    both_end = ends[one] & ends[other] & of_plate[other]
    knuckle = marked(one[both_end & firm[other] & (regions.bend > limits.KNUCKLE)], size)
    at_plate = regions.meets(of_plate & ~ends)
    widths = ratio(regions.sheet_width[region[one]], regions.sheet_width[region[other]])
    at_wider = marked(one[of_plate[other] & (widths < 1 - limits.TIE)], size)
    skirt = marked(one[both_end & (widths < limits.SKIRT)], size)
    skirt &= ~_of_envelope(regions)

    rim_stiffener = (beam >= 0) & ~flanged & ends & (regions.edges.count[borders.edge] == 1)
    flange, opening = bays.net(flanged), bays.net(free | rim_stiffener)
    least = limits.OPEN_BAY * bays.perimeter
    has_flange = bays.length(flanged) > least
    at_trough = ends & regions.meets((~plate & ~outstand)[region] & ends)
    web = bays.opposite(flange, at_plate | at_wider | at_trough) > limits.MAJORITY * abs(flange)
    web &= abs(flange) > least
    bare = bays.opposite(opening, ends & (at_plate | skirt)) > limits.MAJORITY * abs(opening)
    web |= bare & (abs(opening) > least)

    # Plating lies on flanged girders, or is many stiffener spacings wide, as a bulkhead is.
    is_girder = has_flange & regions.in_long_sheet
    on_girder = ~ends & regions.meets(of_plate & ends & is_girder[region])
    enough = np.maximum(2 * bays.length(on_girder), least)
    enough = np.maximum(enough, 2 * bays.area / (limits.DEEPEST_WEB * bays.panel_width))
    enough[bays.facing(on_girder, 0 * opening) > least] = np.inf
    # What is folded from plating is a skirt, so only a flange on both sides tells of a web.
    face_plate = flange_beam & np.isin(sections.kind, ("flat", "rod"))[regions.model.beams.section]
    loose = ends & (at_plate | skirt) & ~knuckle | np.append(face_plate, False)[beam]
    loose |= ends & regions.meets(outstand[region] & ~ends)
    web |= bays.facing(loose, opening) > enough
    # A web in line behind a side, as a diaphragm over a girder, does not keep it straight.
    loose |= (borders.onward >= 0) & (at_plate | at_outstand) & web[borders.onward]
    web |= bays.facing(loose, opening) > enough

    closed = (abs(opening) < least) & (bays.length(flanged & ~_closed(regions, flanged)) < least)
    stands = bays.length(at_plate | at_wider) > 0
    return Webs(web & plate, web & plate & closed & stands, stands, stub, has_flange)


def _of_envelope(regions: Regions) -> Bools:
    """The borders of a column's shell, which is curved throughout; and those that close lengthwise
    a sheet that bends round a corner, as a deck closes the hull."""
    borders, normal, sheet, count = (
        regions.borders,
        regions.surfaces.normal,
        regions.sheet,
        regions.count,
    )
    turn = np.cross(normal, normal[first_rows(sheet, count)[sheet]])
    axis = turn[best_rows(sheet, dot(turn, turn), count)[sheet]]
    wraps = norm(axis) > limits.NEARER_PARALLEL
    pairs = wraps[borders.region[regions.other]] & ~borders.runs_on[regions.other]
    one, other = regions.one[pairs], borders.region[regions.other[pairs]]
    along = (
        abs(dot(unit(regions.edges.vectors(borders.edge[one])), unit(axis[other]))) > limits.IN_LINE
    )
    curved = np.isfinite(regions.surfaces.radius).astype(float)
    round_ = means(sheet, curved, regions.area, count)[sheet] > limits.MAJORITY
    return (wraps & round_)[borders.region] | marked(one[along], len(borders.edge))


def _closed(regions: Regions, chosen: Bools) -> Bools:
    """The borders of regions in which the chosen ones lead nowhere, as round a manhole."""
    return (regions.chord(chosen) < limits.OPEN_BAY * regions.total(chosen))[regions.borders.region]
