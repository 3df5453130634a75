"""Stiffeners that no plate describes, as between carlings or beside a bilge.

They get a rectangle of their span and spacing, with the stresses along it, but no plate check.
"""

from dataclasses import replace

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.framing.framing import Framing
from panel_extraction.framing.girder_signs import carries_stiffeners
from panel_extraction.framing.profiles import FLAT
from panel_extraction.framing.roles import PLATING
from panel_extraction.rectangles.attachments import Attachments
from panel_extraction.rectangles.buckling_models import (
    SP_A,
    SP_B,
    UP_A,
    BucklingModels,
    running_past,
)
from panel_extraction.rectangles.drafts import Drafts, turned
from panel_extraction.regions.regions import Regions
from panel_extraction.regions.supports import SUPPORTED
from readers.common.arrays import Floats, Ints, stacked, take, updated
from readers.common.groups import components, first_rows, largest, marked, means
from readers.geometry import dot, unit


def with_spans(
    framing: Framing, models: BucklingModels, attached: Attachments, radius: Floats
) -> BucklingModels:
    """`radius` is per region."""
    crossed, span = _between_carlings(framing, models, attached)
    bilges, spacings = _beside_arcs(framing, models, attached, radius)
    if len(crossed) + len(bilges) == 0:
        return models
    regions = framing.regions
    across, along = turned(take(models.drafts, crossed)), take(models.drafts, bilges)
    group = _along_spans(regions, across, span)
    middle = means(group, regions.centre[across.region], regions.area[across.region], len(group))
    across = replace(across, centre=regions.surfaces.flatten(across.region, middle[group]))
    length = np.maximum(framing.spans.length[span], across.size[:, 1])
    drafts = stacked(
        updated(across, np.s_[:, 0], size=length),
        updated(updated(along, np.s_[:, 1], size=spacings), slice(None), regular=False),
    )
    extra = take(models, np.append(crossed, bilges))
    by_role = np.where(framing.roles.role[drafts.region] == PLATING, SP_A, SP_B)
    extra = replace(
        updated(extra, slice(None), stiffeners_only=True, for_stiffener=False),
        drafts=updated(drafts, slice(None), hold=SUPPORTED),
        model=np.where(extra.model < UP_A, extra.model, by_role),
        along_span=np.append(group, np.full(len(bilges), -1)),
    )
    return stacked(updated(models, bilges, plate_only=True), extra)


def _along_spans(regions: Regions, drafts: Drafts, span: Ints) -> Ints:
    """Numbers the rows of neighbouring regions that lie on one side of a span."""
    region, axis = drafts.region, regions.surfaces.direction(drafts.region, drafts.heading)
    borders, row = regions.borders, np.full(regions.count + 1, -1)
    row[region] = np.arange(len(region))
    one, other = row[borders.region], row[borders.onward]
    linked = (one >= 0) & (other >= 0)
    one, other = one[linked], other[linked]
    step = regions.centre[region[one]] - regions.centre[region[other]]
    beside = abs(dot(unit(step), axis[one])) > limits.NEARER_PARALLEL
    return components(
        len(region), *(rows[(span[one] == span[other]) & beside] for rows in (one, other))
    )[1]


def _between_carlings(
    framing: Framing, models: BucklingModels, attached: Attachments
) -> tuple[Ints, Ints]:
    """The rectangles with such a stiffener on a short edge, and the shortest span there."""
    drafts, bars, roles, count = models.drafts, framing.bars, framing.roles, len(models.model)
    draft, found = running_past(framing, drafts, attached)
    region, span = drafts.region[draft], attached.span[found]
    on_long, _, lengthwise = attached.on_sides(drafts, slice(2))
    # Of two families that cross, carlings have less inertia, and are less stiff over their span.
    inertia = bars.inertia[attached.bar]
    stiffness = inertia / framing.spans.length[attached.span] ** 3
    carling, of_carling = (
        largest(on_long, of[lengthwise], count, 0.0)[draft] for of in (inertia, stiffness)
    )
    keep = (inertia[found] > (1 - limits.TIE) * carling) | (stiffness[found] > of_carling)
    keep &= (roles.role == PLATING)[region] | roles.between_skins[region]
    # A panel of no regular field checks it only where no other does.
    stiffened = models.model < UP_A
    checked = marked(attached.span[lengthwise[stiffened[on_long]]], len(framing.spans.length))
    checked[span[keep & stiffened[draft]]] = True
    keep &= stiffened[draft] | ~models.stated[draft] & ~checked[span]
    keep &= ~models.for_stiffener[draft] & ~drafts.half[draft]
    profiles = take(framing.profiles, attached.profile[found])
    compact = (profiles.hw <= limits.COMPACT_WEB * profiles.tw) | (profiles.kind == FLAT)
    aspect = drafts.size[draft, 0] / drafts.size[draft, 1]
    beam = bars.beam[attached.bar[found]]
    girder = np.append(~framing.beams.named, False)[beam] & framing.spans.carrying[span]
    girder &= (carling > 0) & carries_stiffeners(aspect, compact)
    keep &= ~girder
    order = np.flatnonzero(keep)[np.lexsort((span[keep], framing.spans.length[span[keep]].round()))]
    draft, span = draft[order], span[order]
    shortest = first_rows(draft, count)
    return np.flatnonzero(shortest >= 0), span[shortest[shortest >= 0]]


def _beside_arcs(
    framing: Framing, models: BucklingModels, attached: Attachments, radius: Floats
) -> tuple[Ints, Floats]:
    """The curved rectangles that are much wider than the plane ones beyond their stiffeners,
    and that width. An arc carries its own pressure, so its girth is no spacing."""
    drafts, count = models.drafts, len(models.model)
    curved = np.isfinite(radius)[drafts.region]
    if not curved.any():
        return np.empty(0, int), np.empty(0)
    draft, _, found = attached.on_sides(drafts, slice(2))
    span, plane = attached.span[found], ~curved[draft] & (drafts.strip[draft] == 0)
    beyond = largest(span[plane], drafts.size[draft[plane], 1], len(framing.spans.length), 0.0)
    spacing = largest(draft, beyond[span], count, 0.0)
    wide = curved & (abs(drafts.heading.real) > limits.NEARER_PARALLEL) & (spacing > 0)
    wide &= drafts.size[:, 1] > limits.WIDE_ARC * spacing
    rows = np.flatnonzero(wide & (models.model < UP_A) & marked(draft, count))
    return rows, spacing[rows]
