"""Beams on the free edges of shells: a web's flange, or the plating's last stiffener."""

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.framing.roles import BRACKET, PLATING, WEB, Roles
from panel_extraction.mesh.placed_beams import PlacedBeams, needed_inertia
from panel_extraction.regions.regions import Regions
from readers.common.arrays import Bools, Ints
from readers.common.groups import marked


def edge_stiffeners(regions: Regions, beams: PlacedBeams) -> Bools:
    """Per beam: it lies on the plating's free edge as a stiffener does, not as a flange."""
    model, borders = regions.model, regions.borders
    beam = regions.lines.beam[borders.edge]
    alone = regions.edges.count[borders.edge] == 1
    rim, within = (np.flatnonzero((beam >= 0) & where) for where in (alone, borders.onward >= 0))
    section, sections = model.beams.section, model.sections
    beam_on_rim, kind = beam[rim], sections.kind[section[beam[rim]]]
    standing = abs(beams.upright[beam_on_rim]) > limits.NEARER_PARALLEL
    within = within[marked(borders.region[rim], regions.count)[borders.region[within]]]
    key = borders.region * len(sections)
    like_its_neighbour = np.isin(
        key[rim] + section[beam_on_rim], key[within] + section[beam[within]]
    )
    lifted = ~_centred_flats(regions, beams)[beam_on_rim]
    stiffened = marked(borders.region[within], regions.count)[borders.region[rim]]
    on_shells = marked(borders.region[regions.one], regions.count)[borders.region[rim]]
    flat_bar = (kind == "flat") & lifted & (stiffened | ~on_shells)
    profiled = np.isin(kind, ("bulb", "angle", "tee"))
    return marked(beam_on_rim[like_its_neighbour | standing & (profiled | flat_bar)], len(section))


def rim_beams(regions: Regions, roles: Roles) -> tuple[Ints, Ints]:
    """The beams on a free edge of plating, as opposed to a web, and that plating's regions."""
    borders = regions.borders
    rows = np.flatnonzero(regions.edges.count[borders.edge] == 1)
    beam, region = regions.lines.beam[borders.edge[rows]], borders.region[rows]
    found = (beam >= 0) & (roles.role[region] == PLATING)
    return beam[found], region[found]


def _centred_flats(regions: Regions, beams: PlacedBeams) -> Bools:
    """Per beam: a flat bar that stands out as far on one side of the plate as on the other."""
    sections, section = regions.model.sections, regions.model.beams.section
    centred = abs(beams.lift) <= limits.CENTRED_FLAT * sections.height[section]
    return (sections.kind == "flat")[section] & centred


def face_plates(regions: Regions, roles: Roles, beams: PlacedBeams) -> Ints:
    """The flat bars centred on a web's free edge, and their like within it, as under a bracket."""
    borders, section = regions.borders, regions.model.beams.section
    beam = regions.lines.beam[borders.edge]
    rows = np.flatnonzero(np.append(_centred_flats(regions, beams), False)[beam])
    rows = rows[np.isin(roles.role[borders.region[rows]], (WEB, BRACKET))]
    key = borders.region[rows] * len(regions.model.sections) + section[beam[rows]]
    on_rim = regions.edges.count[borders.edge[rows]] == 1
    return beam[rows[np.isin(key, key[on_rim]) & (on_rim | (borders.onward[rows] >= 0))]]


def rim_stiffeners(regions: Regions, roles: Roles, beams: PlacedBeams, stiffener: Bools) -> Ints:
    """The profiles on the plating's free edges, and the stiff flat bars if it has stiffeners."""
    model, (rim, region) = regions.model, rim_beams(regions, roles)
    kind = model.sections.kind[model.beams.section[rim]]
    stiffened = np.append(stiffener, False)[regions.lines.beam[regions.borders.edge]]
    standing = (regions.total(stiffened & regions.lengthwise) > 0)[region]
    standing &= abs(beams.upright[rim]) > limits.NEARER_PARALLEL
    standing &= beams.inertia[rim] >= needed_inertia(regions.t, regions.boxes.length)[region]
    return rim[(kind != "rod") & ((kind != "flat") | standing)]
