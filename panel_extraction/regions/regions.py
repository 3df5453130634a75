"""Regions: the pieces into which the bounding lines cut the shells, each with its border."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.mesh.edges import Edges, pair_turning
from panel_extraction.mesh.placed_beams import stated
from panel_extraction.overrides import Overrides
from panel_extraction.regions.supports import Lines
from panel_extraction.regions.surfaces import Surfaces, fit_surfaces
from readers.common.arrays import Bools, Complexes, Floats, Ints
from readers.common.groups import (
    components,
    first_rows,
    largest,
    least,
    marked,
    means,
    pairs_within,
    ratio,
    sums,
)
from readers.geometry import dot
from readers.model import Model


@dataclass(frozen=True, eq=False)
class Borders:
    """A row per shell side that lies on a bounding line. Each runs anticlockwise in its region."""

    region: Ints
    edge: Ints
    shell: Ints
    start_node: Ints
    end_node: Ints
    start: Complexes  # in the region laid flat
    end: Complexes
    length: Floats
    hold: Ints  # as in Lines
    onward: Ints  # the region that continues the surface across the line, or -1
    inner: Bools  # that is the same region: the line stops inside it
    runs_on: Bools  # into that region, or into its mirror image


@dataclass(frozen=True, eq=False)
class Boxes:
    """The rectangle round each region, along its borders' prevailing direction."""

    centre: Complexes
    heading: Complexes  # unit, along the length
    length: Floats
    width: Floats  # at most the length


@dataclass(frozen=True, eq=False)
class Regions:
    model: Model
    edges: Edges
    lines: Lines
    count: int
    of_shell: Ints  # -1 for a faulty shell
    shells: Ints  # the others
    element: Ints  # per region, its lowest element id
    area: Floats
    t: Floats
    centre: Floats
    surfaces: Surfaces
    borders: Borders
    boxes: Boxes
    # Pairs of borders whose shells meet at an angle on one edge, in both orders.
    one: Ints
    other: Ints
    bend: Floats  # cosine of the angle by which the one turns into the other
    overlapping: Ints  # borders of an edge on which one shell lies on top of another

    def total(self, chosen: Bools) -> Floats:
        """Per region, the length of some of its borders."""
        rows = np.flatnonzero(chosen)
        return sums(self.borders.region[rows], self.borders.length[rows], self.count)

    def meets(self, chosen: Bools) -> Bools:
        """The borders that meet one of the chosen borders at an angle."""
        return marked(self.one[chosen[self.other]], len(chosen))

    def having(self, shells: Bools) -> Bools:
        """The regions with one of these shells."""
        return marked(self.of_shell[shells], self.count + 1)[:-1]

    def chord(self, chosen: Bools) -> Floats:
        """Per region, how far the chosen borders lead. Those round an opening lead nowhere."""
        borders, rows = self.borders, np.flatnonzero(chosen)
        return abs(sums(borders.region[rows], borders.end[rows] - borders.start[rows], self.count))

    def stated(self, overrides: Overrides, *roles: str) -> Bools:
        """The regions with a shell to which the user gives one of these roles."""
        if not overrides.members:
            return np.zeros(self.count, bool)
        count = len(self.of_shell)
        return self.having(np.any([stated(overrides, r, "shells", count) for r in roles], axis=0))

    def least(self, of_shells: Floats) -> Floats:
        return least(self.of_shell[self.shells], of_shells[self.shells], self.count)

    @cached_property
    def long_axis(self) -> Floats:
        return self.surfaces.direction(np.arange(self.count), self.boxes.heading)

    @cached_property
    def run(self) -> Floats:
        """Per border, how far it runs along its region's length: + on one side, - on the other."""
        borders = self.borders
        return ((borders.end - borders.start) * self.boxes.heading.conj()[borders.region]).real

    @cached_property
    def lengthwise(self) -> Bools:
        return (abs(self.run) > limits.LENGTHWISE * self.borders.length) & ~self.borders.inner

    def covered(self, chosen: Bools) -> Floats:
        """Per region, the signed share of its length along which the chosen borders run."""
        rows = np.flatnonzero(chosen)
        return ratio(sums(self.borders.region[rows], self.run[rows], self.count), self.boxes.length)

    @cached_property
    def sheet(self) -> Ints:
        """Numbers the smooth surfaces, which run on across stiffeners and junctions."""
        borders = self.borders
        linked = borders.onward > borders.region
        return components(self.count, borders.region[linked], borders.onward[linked])[1]

    @cached_property
    def is_tapered(self) -> Bools:
        return self.area < limits.TAPERED * self.boxes.length * self.boxes.width

    @cached_property
    def is_alone(self) -> Bools:
        """Per region: no other lies in its sheet."""
        return np.bincount(self.sheet, minlength=self.count)[self.sheet] == 1

    @cached_property
    def sheet_width(self) -> Floats:
        """Per region, the width of the rectangle with its sheet's area and perimeter."""
        area = sums(self.sheet, self.area, self.count)
        quarter = sums(self.sheet, self.total(self.borders.onward < 0), self.count) / 4
        width = quarter - np.sqrt(np.maximum(quarter**2 - area, 0))
        return np.where(quarter**2 > area, width, np.sqrt(area))[self.sheet]

    @cached_property
    def in_long_sheet(self) -> Bools:
        """Per region: its sheet is too long for a bracket's."""
        area = sums(self.sheet, self.area, self.count)[self.sheet]
        return area > (limits.LONGEST_BRACKET - limits.TIE) * self.sheet_width**2


def find_regions(model: Model, edges: Edges, lines: Lines, sound: Bools) -> Regions:
    half = edges.first[~lines.bounds]
    count, label = components(len(sound), edges.shell[half], edges.shell[half + 1])
    shells = np.flatnonzero(sound)
    kept = marked(label[shells], count)
    of_shell = np.where(sound, np.cumsum(kept)[label] - 1, -1)
    count, region, area = int(kept.sum()), of_shell[shells], model.geometry.area[shells]
    centre = means(region, model.geometry.centre.take(shells, axis=0), area, count)
    surfaces = fit_surfaces(model, shells, region, centre)

    halves = np.flatnonzero(lines.bounds[edges.edge])
    borders = _borders(model, edges, lines, halves, of_shell, surfaces)
    angled = np.flatnonzero((edges.count[borders.edge] > 2) | (borders.onward < 0))
    one, other = (angled[rows] for rows in pairs_within(borders.edge[angled]))
    bend = pair_turning(edges, model.geometry.normal, halves[one], halves[other])
    meeting = abs(bend) <= limits.FOLD
    doubled = marked(borders.edge[one[bend < -limits.ON_TOP]], len(edges))
    meeting |= (bend < 0) & (bend >= -limits.ON_TOP)
    return Regions(
        model,
        edges,
        lines,
        count,
        of_shell,
        shells,
        element=model.shells.ids[shells[first_rows(region, count)]],
        area=sums(region, area, count),
        t=means(region, model.shells.thickness[shells], area, count),
        centre=centre,
        surfaces=surfaces,
        borders=borders,
        boxes=fit_boxes(borders.region, borders.start, borders.end, ~borders.inner, count),
        one=one[meeting],
        other=other[meeting],
        bend=bend[meeting],
        overlapping=angled[doubled[borders.edge[angled]]],
    )


def _borders(
    model: Model, edges: Edges, lines: Lines, halves: Ints, of_shell: Ints, surfaces: Surfaces
) -> Borders:
    shell, edge, onward = edges.shell[halves], edges.edge[halves], edges.onward[halves]
    region, geometry = of_shell[shell], model.geometry
    facing = surfaces.normal_at(region, geometry.centre.take(shell, axis=0))
    forward = edges.forward[halves] == (dot(geometry.normal.take(shell, axis=0), facing) > 0)
    nodes = edges.nodes.ravel()
    start_node, end_node = nodes[2 * edge + ~forward], nodes[2 * edge + forward]
    start, end = (
        surfaces.flatten(region, model.points.take(node, axis=0)) for node in (start_node, end_node)
    )
    seam = np.flatnonzero(surfaces.closed[region])
    girth = 2 * np.pi * surfaces.radius[region[seam]]
    end.imag[seam] -= girth * np.round((end - start).imag[seam] / girth)
    onward = np.where(onward < 0, -1, of_shell[edges.shell[onward]])
    return Borders(
        region,
        edge,
        shell,
        start_node,
        end_node,
        start,
        end,
        length=abs(end - start),
        hold=lines.hold[edge],
        onward=onward,
        inner=onward == region,
        runs_on=(onward >= 0) | lines.mirrored[halves] & lines.on_cut[edge],
    )


def fit_boxes(group: Ints, start: Complexes, end: Complexes, guiding: Bools, count: int) -> Boxes:
    """Boxes round groups of segments, turned as the `guiding` segments are."""
    step = end - start
    square, length = step * step, abs(step)
    # The fourth power makes all four sides of a rectangle point the same way.
    prevailing = sums(group, square * square * ratio(guiding, length * length * length), count)
    heading = np.exp(1j * (np.angle(prevailing) / 4))
    local = start * heading.conj()[group]
    low, high = (
        np.nan_to_num(extreme(group, local.real, count), posinf=0, neginf=0)
        + 1j * np.nan_to_num(extreme(group, local.imag, count), posinf=0, neginf=0)
        for extreme in (least, largest)
    )
    size = high - low
    return Boxes(
        (low + high) / 2 * heading,
        np.where(size.imag > size.real, 1j * heading, heading),
        np.maximum(size.real, size.imag),
        np.minimum(size.real, size.imag),
    )
