"""The strips of plate beside an opening, UR S35 Sec 5 [2.4] and Table 6."""

from dataclasses import dataclass, replace

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.framing.beam_parts import BEAM_FLANGE
from panel_extraction.framing.framing import Framing
from panel_extraction.framing.roles import FLANGE, PLATING, WEB
from panel_extraction.log import require_effect
from panel_extraction.overrides import Opening
from panel_extraction.rectangles.drafts import REGULAR, Drafts, turned, turned_limits
from panel_extraction.rectangles.rings import convex, ring_strips
from panel_extraction.rectangles.shapes import Shapes
from panel_extraction.regions.supports import FREE, SUPPORTED
from readers.common.arrays import Bools, Floats, Ints, stacked, take, updated
from readers.common.errors import InputError
from readers.common.groups import first_rows, largest, least, marked, ratio, sums
from readers.geometry import norm


@dataclass(frozen=True, eq=False)
class _Cuts:
    """A row per opening."""

    bay: Ints  # row of the bays
    extent: Floats  # (n, 4) as Drafts.window
    reinforced: Bools
    meshed: Bools


def with_openings(
    framing: Framing, shapes: Shapes, stiffened: Bools, stated: tuple[Opening, ...]
) -> Drafts:
    """The drafts, with the strips beside each opening added.

    The whole bay stays too, as an opening cannot make it stronger, unless little of it is left
    and it has no stiffener to be checked with.
    """
    holes, regions = shapes.traced.holes, framing.regions
    if len(holes.region) == 0 and not stated:
        return shapes.drafts
    first = first_rows(shapes.drafts.region, regions.count)
    bays, bay_of = take(shapes.drafts, first[first >= 0]), np.cumsum(first >= 0) - 1
    bays, along_girder = _along_girders(framing, bays, shapes.side)
    borders, outer = regions.borders, shapes.side >= 0
    owner = bay_of[np.tile(borders.region[outer], 2)]
    corners = np.concatenate([borders.start[outer], borders.end[outer]])
    window = _extents(owner, corners * bays.heading[owner].conj(), len(bays.region))
    bays = replace(bays, window=window)

    bay = bay_of[holes.region]
    voids = _extents(holes.hole, holes.point * bays.heading[bay[holes.hole]].conj(), len(bay))
    share = (_sizes(voids) / _sizes(bays.window[bay])).min(axis=1)
    hollow = marked(holes.region[share > limits.MOSTLY_OPENING], regions.count)
    # In a hopper's or wing tank's web, strips along the bay would lie mostly off the plate.
    askew = bays.size[bay].prod(axis=1) < limits.ASKEW_BAY * _sizes(bays.window[bay]).prod(axis=1)
    ring = hollow | marked(holes.region[askew & (share > limits.RING_OPENING)], regions.count)
    ring &= (shapes.shape != REGULAR) | shapes.traced.brim
    ring &= convex(shapes.traced, regions.count)
    ring &= np.bincount(holes.region, minlength=regions.count) == 1
    cuts = stacked(
        take(_Cuts(bay, voids, holes.reinforced, np.ones(len(bay), bool)), ~ring[holes.region]),
        *(_locate(framing, bays, opening) for opening in stated),
    )
    strips = stacked(
        _strips(take(bays, cuts.bay), cuts, along_girder[cuts.bay]),
        ring_strips(regions, shapes.traced, ring),
    )
    strips = take(strips, np.argsort(strips.region, kind="stable"))
    number = np.arange(len(strips.region)) - np.searchsorted(strips.region, strips.region) + 1
    dropped = (hollow | ring) & ~stiffened & marked(strips.region, regions.count)
    return stacked(
        take(shapes.drafts, ~dropped[shapes.drafts.region]), replace(strips, strip=number)
    )


def _strips(bays: Drafts, cuts: _Cuts, along_girder: Bools) -> Drafts:
    """Above and below each opening; beside it too where it is deep, or lies in plating."""
    strips = _beside(bays, cuts.extent, cuts)
    posts = ~along_girder | (_sizes(cuts.extent) > limits.DEEP_OPENING * _sizes(bays.window))[:, 1]
    bays = updated(turned(take(bays, posts)), slice(None), girder_along=True)
    cuts = take(cuts, posts)
    return stacked(strips, _beside(bays, turned_limits(cuts.extent), cuts))


def _sizes(extent: Floats) -> Floats:
    return extent[:, 1::2] - extent[:, ::2]


def _extents(group: Ints, points: np.ndarray, count: int) -> Floats:
    ends = [f(group, part, count) for part in (points.real, points.imag) for f in (least, largest)]
    return np.stack(ends, axis=1)


def _along_girders(framing: Framing, bays: Drafts, side: Ints) -> tuple[Drafts, Bools]:
    """The web bays headed along their plating and flange, and where there is such a way."""
    regions, borders, role = framing.regions, framing.regions.borders, framing.roles.role
    chord = regions.meets(np.isin(role, (PLATING, FLANGE))[borders.region])
    chord |= np.append(framing.beam_part == BEAM_FLANGE, False)[regions.lines.beam[borders.edge]]
    chord &= (side >= 0) & (role == WEB)[borders.region]
    step = borders.end - borders.start
    prevailing = sums(borders.region, ratio(step * step, borders.length) * chord, regions.count)
    agreement = ratio(prevailing, regions.total(chord))[bays.region] * bays.heading.conj() ** 2
    clear = abs(agreement.real) > limits.ALONG_GIRDER
    bays = turned(bays, np.where(clear, agreement.real < 0, bays.size[:, 1] > bays.size[:, 0]))
    return updated(bays, slice(None), girder_along=True), clear


def _locate(framing: Framing, bays: Drafts, opening: Opening) -> _Cuts:
    surfaces, extent = framing.regions.surfaces, bays.window
    centre = np.tile(np.array(opening.centre, float), (len(bays.region), 1))
    flat = surfaces.flatten(bays.region, centre)
    gap = centre - surfaces.point(bays.region, flat)
    off, at = norm(gap), flat * bays.heading.conj()
    point = np.stack([at.real, at.real, at.imag, at.imag], axis=1)
    sense = np.array([-1, 1, -1, 1])
    within = (sense * (extent - point) > 0).all(axis=1) & (off <= limits.OFF_PLANE)
    require_effect(within, opening.source, "its centre lies in no panel")
    bay = np.argmin(np.where(within, off, np.inf), keepdims=True)
    void = point[bay] + sense * np.repeat([opening.length, opening.height], 2) / 2
    if (sense * (extent[bay] - void) < np.repeat([0, limits.NARROWEST_STRIP], 2)).any():
        length, depth = _sizes(extent[bay])[0]
        element = framing.regions.element[bays.region[bay[0]]]
        raise InputError(
            f"{opening.source} reaches beyond the panel of element {element}, which is "
            f"{length:.0f} mm long and {depth:.0f} mm deep. Correct the opening's centre or size."
        )
    return _Cuts(bay, void, np.array([opening.reinforced]), np.array([False]))


def _beside(bays: Drafts, void: Floats, cuts: _Cuts) -> Drafts:
    """The strips on the right and left of each void. The bays' windows hold their extents."""
    sizes = np.column_stack([_sizes(bays.window), _sizes(void)])
    bays = updated(bays, ~cuts.meshed, unmeshed_opening=sizes[~cuts.meshed])
    found = []
    for outer, inner in ((0, 1), (1, 0)):
        window, hold = bays.window.copy(), bays.hold.copy()
        window[:, 2 + inner] = void[:, 2 + outer]
        middle, size = window.reshape(-1, 2, 2).mean(axis=2), _sizes(window)
        window[:, [0, 1, 2 + outer]] = -np.inf, np.inf, (-np.inf, np.inf)[outer]
        hold[:, inner] = np.where(cuts.reinforced, SUPPORTED, FREE)
        centre = (middle[:, 0] + 1j * middle[:, 1]) * bays.heading
        strips = replace(bays, centre=centre, size=size, hold=hold, window=window)
        found.append(take(strips, size[:, 1] >= limits.NARROWEST_STRIP))
    return updated(stacked(*found), slice(None), regular=False)
