"""From regions to the structure's members: what is plating, web, flange and stiffener."""

from dataclasses import dataclass, replace

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.framing.flanges import outstand_widths
from panel_extraction.framing.profiles import Bars, Profiles, beam_bars
from panel_extraction.framing.rim_beams import edge_stiffeners, face_plates, rim_stiffeners
from panel_extraction.framing.roles import (
    FLANGE,
    PLATING,
    STIFFENER,
    U_FACE,
    U_WEB,
    Roles,
    tell_webs_from_plating,
)
from panel_extraction.framing.shell_profiles import upstand_bars
from panel_extraction.framing.shell_stiffeners import Upstands, find_upstands, flanges_of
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
from panel_extraction.log import require_effect
from panel_extraction.mesh.edges import Edges
from panel_extraction.mesh.placed_beams import PlacedBeams, stated
from panel_extraction.overrides import Overrides
from panel_extraction.regions.gaps import bridge_gaps
from panel_extraction.regions.regions import Regions, find_regions
from panel_extraction.regions.supports import SUPPORTED, find_lines
from readers.common.arrays import Bools, Floats, Ints, stacked, take, updated
from readers.common.groups import join, marked
from readers.geometry import dot, norm
from readers.model import Model

# What a beam is. AT_JOINT lies where shells already hold each other.
NO_PART, BEAM_STIFFENER, BEAM_FLANGE, BEAM_GIRDER, AT_JOINT = range(5)
_NO_SUCH_MEMBER = (
    "it selects no beam on an edge of the shells, and no shells that can play this role"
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
    outstand_width: Floats  # per region
    rise: Floats  # (regions, 3) from the plating to the top of a stiffener's web; else 0
    passing: Bools  # per border: it lies on a stiffener that passes through the region


def find_framing(
    model: Model, edges: Edges, sound: Bools, beams: PlacedBeams, overrides: Overrides
) -> Framing:
    regions, troughs = _regions_and_troughs(model, edges, sound, beams, overrides)
    part = _beam_parts(regions, beams, overrides)
    width = outstand_widths(regions)
    outstand = np.isfinite(width) | regions.stated(overrides, "flange")
    trough = trough_rise(regions, troughs)
    upstands = find_upstands(regions, outstand, _heights(regions, part, norm(trough)), overrides)
    outstand &= ~upstands.found
    web, flange = (regions.borders.region[rows] for rows in flanges_of(regions, upstands, outstand))

    role = np.full(regions.count, PLATING)
    stocky = (width <= limits.WIDEST_OUTSTAND * regions.t) & ~regions.stated(overrides, "girder")
    role[outstand & stocky | regions.stated(overrides, "flange")] = FLANGE
    role[upstands.found] = role[flange] = STIFFENER
    role[troughs.webs], role[troughs.face] = U_WEB, U_FACE
    part = np.where(_on_tips(regions, upstands, len(part)), BEAM_FLANGE, part)
    roles = tell_webs_from_plating(regions, role, outstand, part == BEAM_FLANGE)
    part = _settled_beams(regions, roles, beams, part, overrides)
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
    rise = trough + upstands.up * (upstands.height * upstands.found)[:, None]
    passing = _passing(regions, roles)
    return Framing(regions, roles, beams, part, bars, profiles, spans, width, rise, passing)


def _regions_and_troughs(
    model: Model, edges: Edges, sound: Bools, beams: PlacedBeams, overrides: Overrides
) -> tuple[Regions, Troughs]:
    lines = bridge_gaps(edges, find_lines(model, edges, beams, overrides))
    regions = find_regions(model, edges, lines, sound)
    troughs = find_troughs(regions, overrides)
    crossings = np.append(girder_crossings(regions, troughs), closed_ends(regions, troughs))
    if len(crossings) == 0:
        return regions, troughs
    lines = updated(lines, crossings, bounds=True, over_girder=True, hold=SUPPORTED)
    regions = find_regions(model, edges, lines, sound)
    return regions, find_troughs(regions, overrides)


def _heights(regions: Regions, part: Ints, trough: Floats) -> Floats:
    """Per border, the height of the beam stiffener or trough along it; infinite if there is none.

    `trough` has the height of each region that is a trough's web.
    """
    height = regions.model.sections.height[regions.model.beams.section]
    height = np.where((part == BEAM_STIFFENER) & (height > 0), height, np.inf)
    borders = regions.borders
    on_edge = np.append(height, np.inf)[regions.lines.beam]
    rows = np.flatnonzero((trough > 0)[borders.region] & regions.lengthwise)
    on_edge[borders.edge[rows]] = trough[borders.region[rows]]
    return on_edge[borders.edge]


def _on_tips(regions: Regions, upstands: Upstands, count: int) -> Bools:
    """Per beam: it lies on the tip of a stiffener's web."""
    borders = regions.borders
    on_tip = regions.lines.beam[borders.edge[upstands.tip & upstands.found[borders.region]]]
    return marked(on_tip[on_tip >= 0], count)


def _settled_beams(
    regions: Regions, roles: Roles, beams: PlacedBeams, part: Ints, overrides: Overrides
) -> Ints:
    """The beams' `part`, corrected where it depends on the shells' roles."""
    part, faces = part.copy(), face_plates(regions, roles, beams)
    part[faces[(part[faces] == BEAM_STIFFENER) & ~beams.named[faces]]] = BEAM_FLANGE

    rim = rim_stiffeners(regions, roles, beams, part == BEAM_STIFFENER)
    flange = (part == BEAM_FLANGE) & ~stated(overrides, "flange", "beams", len(part))
    part[rim[flange[rim]]] = BEAM_STIFFENER
    return part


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
    if upstands.found.any():
        found.append(upstand_bars(regions, upstands, outstand))
    if len(troughs.face):
        found.append(trough_bars(regions, troughs))
    firsts = np.cumsum([0, *(len(profiles.kind) for _, profiles in found)])
    bars = (replace(bars, profile=bars.profile + firsts[k]) for k, (bars, _) in enumerate(found))
    return _over_gaps(stacked(*bars), regions), stacked(*(profiles for _, profiles in found))


def _beam_parts(regions: Regions, beams: PlacedBeams, overrides: Overrides) -> Ints:
    model, edges = regions.model, regions.edges
    shells = np.append(edges.count, 0)[beams.edge]
    on_plating = (shells == 2) & (np.append(edges.bend, 0)[beams.edge] > limits.NEARER_PARALLEL)
    on_plating |= edge_stiffeners(regions, beams)
    deep = model.sections.height[model.beams.section] > limits.DEEPEST_STIFFENER
    deep &= (abs(beams.upright) > limits.NEARER_PARALLEL) & ~beams.named
    part = np.select(
        [on_plating & deep, on_plating, shells == 1],
        [BEAM_GIRDER, BEAM_STIFFENER, BEAM_FLANGE],
        AT_JOINT,
    )
    stated_parts = {"stiffener": BEAM_STIFFENER, "girder": BEAM_GIRDER, "flange": BEAM_FLANGE}
    for name, named in stated_parts.items():
        part[stated(overrides, name, "beams", len(part))] = named
    harmless = (part == AT_JOINT) & (shells > 1) & ~stated(overrides, "ignored", "beams", len(part))
    return np.where(beams.holds | harmless, part, NO_PART)


def _check_member_settings(
    regions: Regions, roles: Roles, part: Ints, overrides: Overrides
) -> None:
    for setting in overrides.members:
        chosen, beams = regions.having(setting.selection.shells), setting.selection.beams
        source = setting.selection.source
        if setting.role == "ignored":
            require_effect(beams, source, "only beams can be ignored; shells are excluded")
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
