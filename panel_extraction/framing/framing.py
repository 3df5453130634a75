"""From regions to the structure's members: what is plating, web, flange and stiffener."""

from dataclasses import dataclass, replace

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.framing.beam_parts import (
    BEAM_FLANGE,
    BEAM_GIRDER,
    BEAM_STIFFENER,
    NO_PART,
    beam_heights,
    beam_parts,
    settled_parts,
)
from panel_extraction.framing.flanges import outstand_widths
from panel_extraction.framing.girder_signs import read_upstands
from panel_extraction.framing.pairs import with_pairs
from panel_extraction.framing.profiles import Bars, Profiles, beam_bars
from panel_extraction.framing.roles import (
    NO_STIFFENER,
    PLATING,
    STIFFENER,
    U_FACE,
    U_WEB,
    Roles,
    plate_roles,
)
from panel_extraction.framing.shell_profiles import upstand_bars
from panel_extraction.framing.spans import Spans, find_spans, girder_edges
from panel_extraction.framing.stated_profiles import apply_settings
from panel_extraction.framing.troughs import (
    Troughs,
    closed_ends,
    find_troughs,
    girder_crossings,
    trough_bars,
    trough_rise,
)
from panel_extraction.framing.upstands import Upstands, find_upstands, flanges_of
from panel_extraction.log import require_effect
from panel_extraction.mesh.edges import Edges
from panel_extraction.mesh.placed_beams import PlacedBeams
from panel_extraction.overrides import Overrides
from panel_extraction.regions.gaps import bridge_gaps
from panel_extraction.regions.regions import Regions, find_regions
from panel_extraction.regions.supports import SUPPORTED, find_lines
from readers.common.arrays import Bools, Floats, Ints, stacked, take, updated
from readers.common.groups import join, marked, sums
from readers.geometry import dot, norm
from readers.model import Model

_NO_SUCH_MEMBER = (
    "it selects no beam on an edge of the shells, and no shells that can play this role; "
    "a stiffener stands on plating, and has a free or flanged edge beside it"
)


@dataclass(frozen=True, eq=False)
class Framing:
    regions: Regions
    roles: Roles
    beams: PlacedBeams
    beam_part: Ints
    bars: Bars
    profiles: Profiles
    spans: Spans
    rise: Floats  # (regions, 3) from the plating to the top of a stiffener's web; else 0
    passing: Bools  # per border: it lies on a stiffener that passes through the region


def find_framing(
    model: Model, edges: Edges, sound: Bools, beams: PlacedBeams, overrides: Overrides
) -> Framing:
    regions, troughs = _regions_and_troughs(model, edges, sound, beams, overrides)
    part = beam_parts(regions, beams, overrides)
    width, rise = outstand_widths(regions), trough_rise(regions, troughs)
    outstand = np.isfinite(width) | regions.stated(overrides, "flange")
    heights = _with_troughs(regions, beam_heights(regions, beams, part), norm(rise))
    upstands, stiffens = _shell_stiffeners(regions, outstand, heights, overrides)
    stiffener = marked(upstands.strips.region, regions.count) & ~stiffens
    outstand &= ~stiffener & ~stiffens
    web, flange = (regions.borders.region[rows] for rows in flanges_of(regions, upstands, outstand))

    role = np.full(regions.count, PLATING)
    role[stiffener] = role[flange[stiffener[web]]] = STIFFENER
    role[regions.stated(overrides, *NO_STIFFENER)] = PLATING
    role[troughs.webs], role[troughs.face] = U_WEB, U_FACE
    on_tip = regions.lines.beam[regions.borders.edge[upstands.tip >= 0]]
    part = np.where(marked(on_tip, len(part) + 1)[:-1], BEAM_FLANGE, part)
    width = np.where(outstand, np.nan_to_num(width), np.nan)
    roles = plate_roles(regions, role, stiffens, width, part == BEAM_FLANGE, overrides)
    part = settled_parts(regions, roles, beams, part, overrides)
    _check_member_settings(regions, roles, part, overrides)

    bars, profiles = _all_bars(regions, beams, part, upstands, outstand, troughs)
    girders = girder_edges(regions, roles, np.isin(part, (BEAM_FLANGE, BEAM_GIRDER)))
    spans = find_spans(regions, roles, bars, girders)
    webs = troughs.webs.ravel()
    pieces = (
        np.concatenate([web, webs, webs]),
        np.concatenate([flange, troughs.face.repeat(2), troughs.webs[:, ::-1].ravel()]),
    )
    settings = overrides.stiffeners
    bars, profiles = apply_settings(regions, bars, profiles, pieces, spans.of_bar, settings)
    rise[upstands.strips.region] = upstands.up(regions) * upstands.strips.height[:, None]
    passing = _passing(regions, roles)
    return Framing(regions, roles, beams, part, bars, profiles, spans, rise, passing)


def _regions_and_troughs(
    model: Model, edges: Edges, sound: Bools, beams: PlacedBeams, overrides: Overrides
) -> tuple[Regions, Troughs]:
    lines = bridge_gaps(edges, find_lines(model, edges, beams, overrides))
    regions = find_regions(model, edges, lines, sound)
    heights = beam_heights(regions, beams, np.full(len(model.beams), BEAM_STIFFENER))
    troughs = find_troughs(regions, heights, overrides)
    crossings = np.append(girder_crossings(regions, troughs), closed_ends(regions, troughs))
    if len(crossings) == 0:
        return regions, troughs
    lines = updated(lines, crossings, bounds=True, over_girder=True, hold=SUPPORTED)
    regions = find_regions(model, edges, lines, sound)
    return regions, find_troughs(regions, heights, overrides)


def _with_troughs(regions: Regions, heights: Floats, trough: Floats) -> Floats:
    """The heights per mesh edge, with that of each region that is a trough's web."""
    borders, heights = regions.borders, heights.copy()
    rows = np.flatnonzero((trough > 0)[borders.region] & regions.lengthwise)
    heights[borders.edge[rows]] = trough[borders.region[rows]]
    return heights


def _shell_stiffeners(
    regions: Regions, outstand: Bools, heights: Floats, overrides: Overrides
) -> tuple[Upstands, Bools]:
    """The upstands that are checked as stiffeners, and their regions that are webs as well."""
    named, count = regions.stated(overrides, "stiffener"), regions.count
    upstands = find_upstands(regions, outstand, named)
    if len(upstands) == 0:
        return upstands, np.zeros(count, bool)
    strips, reading = upstands.strips, read_upstands(regions, upstands, heights)
    region = strips.region
    # An entry names a stiffener's flange along with its web.
    web, flange = (regions.borders.region[rows] for rows in flanges_of(regions, upstands, outstand))
    named = named & ~marked(flange[named[web] & ~outstand[web]], count)
    kept = reading.stiffener | named[region]
    # An entry that only suits one of the two readings settles which it is.
    for setting in overrides.stiffeners:
        chosen = regions.having(setting.selection.shells)[region]
        if not (setting.selection.beams.any() or (chosen & kept).any()):
            kept |= chosen & reading.could_stiffen
    for member in overrides.members:
        if member.high_rigidity:
            kept &= ~(regions.having(member.selection.shells)[region] & reading.girder)
    kept &= ~regions.stated(overrides, *NO_STIFFENER)[region]
    # Beside its end brackets, a region may hold a plate that needs a check of its own.
    strip_area = sums(region[kept], (strips.height * strips.length)[kept], count)
    as_web = marked(region[reading.girder], count)
    as_web |= regions.area > limits.FULLEST_UPSTAND * strip_area
    return upstands.only(kept), as_web & marked(region[kept], count) & ~named


def _all_bars(
    regions: Regions,
    beams: PlacedBeams,
    part: Ints,
    upstands: Upstands,
    outstand: Bools,
    troughs: Troughs,
) -> tuple[Bars, Profiles]:
    stiffest = marked(regions.lines.beam[regions.lines.beam >= 0], len(part))
    rows = np.flatnonzero((part == BEAM_STIFFENER) & stiffest)
    found = [beam_bars(regions.model, beams, regions.edges.nodes, rows)]
    if len(upstands):
        found.append(upstand_bars(regions, upstands, outstand))
    if len(troughs.face):
        found.append(trough_bars(regions, troughs))
    firsts = np.cumsum([0, *(len(profiles.kind) for _, profiles in found)])
    bars = (replace(bars, profile=bars.profile + firsts[k]) for k, (bars, _) in enumerate(found))
    every = stacked(*(profiles for _, profiles in found))
    return with_pairs(regions, beams, _over_gaps(stacked(*bars), regions), every)


def _check_member_settings(
    regions: Regions, roles: Roles, part: Ints, overrides: Overrides
) -> None:
    for setting in overrides.members:
        chosen, beams = regions.having(setting.selection.shells), setting.selection.beams
        source = setting.selection.source
        if setting.role == "ignored":
            require_effect(beams, source, "only beams can be ignored; shells are excluded")
        elif setting.role in ("plating", "web"):
            require_effect(chosen, source, "it selects no shells")
        elif setting.role:
            fits = roles.in_stiffener if setting.role == "stiffener" else True
            effective = (chosen & fits).any() or (beams & (part != NO_PART)).any()
            require_effect(effective, source, _NO_SUCH_MEMBER)


def _over_gaps(bars: Bars, regions: Regions) -> Bars:
    """Lengthens the stiffeners that stop just short of their support. Such an end is sniped."""
    edges, bridges = regions.edges, regions.lines.bridges
    gaps = np.flatnonzero(bridges >= 0)
    if len(gaps) == 0:
        return bars
    row, bar = join(bridges[gaps], bars.edge)
    at_end = ~regions.lines.under_slot[gaps[row]]
    touching = edges.nodes[gaps[row]][:, :, None] == edges.nodes[bars.edge[bar]][:, None]
    extra = replace(take(bars, bar), edge=gaps[row], sniped=touching.any(axis=2) & at_end[:, None])
    return stacked(updated(bars, bar[at_end], sniped=False), extra)  # counted on the gap instead


def _passing(regions: Regions, roles: Roles) -> Bools:
    region = regions.borders.region
    pairs = roles.in_stiffener[region[regions.other]] & ~roles.in_stiffener[region[regions.one]]
    one, other = regions.one[pairs], regions.other[pairs]
    square = abs(dot(regions.surfaces.normal[region[one]], regions.long_axis[region[other]]))
    return marked(one[square > limits.PASSES_THROUGH], len(region))
