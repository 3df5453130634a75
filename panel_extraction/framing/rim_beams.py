"""Beams on the free edges of shells: a web's flange, or the plating's last stiffener."""

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.framing.roles import PLATING, Roles
from panel_extraction.mesh.edges import find_joints
from panel_extraction.mesh.placed_beams import PlacedBeams, needed_inertia
from panel_extraction.regions.regions import Regions
from readers.common.arrays import Bools, Ints
from readers.common.groups import components, marked, means, sums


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
    beside_hole = ~_runs(regions, beams)[1][beam_on_rim] & (kind != "rod")
    found = like_its_neighbour | beside_hole | standing & (profiled | flat_bar)
    return marked(beam_on_rim[found], len(section))


def rim_beams(regions: Regions, chosen: Bools) -> tuple[Ints, Ints]:
    """The beams on a free edge of the chosen regions, and those regions."""
    borders = regions.borders
    rows = np.flatnonzero(regions.edges.count[borders.edge] == 1)
    beam, region = regions.lines.beam[borders.edge[rows]], borders.region[rows]
    found = (beam >= 0) & chosen[region]
    return beam[found], region[found]


def _centred_flats(regions: Regions, beams: PlacedBeams) -> Bools:
    """Per beam: a flat bar that stands out as far on one side of the plate as on the other."""
    sections, section = regions.model.sections, regions.model.beams.section
    centred = abs(beams.lift) <= limits.CENTRED_FLAT * sections.height[section]
    return (sections.kind == "flat")[section] & centred


def _runs(regions: Regions, beams: PlacedBeams) -> tuple[Ints, Bools]:
    """Per beam: its straight run of one section, and whether that follows a free edge.

    A stiffener that only passes a manhole does not: it lies mostly within the plate, or partly,
    as the others of its section do wholly.
    """
    model, edges = regions.model, regions.edges
    on_rim = beams.holds & np.append((edges.count == 1) & ~regions.lines.on_cut, False)[beams.edge]
    run, share = np.full(len(on_rim), -1), np.zeros(len(on_rim))
    section, count = model.beams.section, len(model.sections)
    rows = np.flatnonzero(beams.holds & marked(section[on_rim], count)[section])
    joints = find_joints(edges, beams.edge[rows])
    one, other = joints.one[joints.straight] // 2, joints.other[joints.straight] // 2
    alike = section[rows[one]] == section[rows[other]]
    runs, run[rows] = components(len(rows), one[alike], other[alike])
    within = (edges.count == 2)[beams.edge[rows]] & (
        edges.onward[edges.first[beams.edge[rows]]] >= 0
    )
    weights = joints.length * (on_rim[rows] | within)
    share[rows] = means(run[rows], on_rim[rows].astype(float), weights, runs)[run[rows]]
    inner = rows[(share[rows] == 0) & within]
    length = model.beam_lengths
    usually_within = sums(section[inner], length[inner], count) > sums(
        section[on_rim], length[on_rim], count
    )
    return run, share > np.where(usually_within[section], 1 - limits.TIE, limits.MAJORITY)


def face_plates(regions: Regions, roles: Roles, beams: PlacedBeams) -> Bools:
    """Per beam: a rod or centred flat bar on a web's free edge, or one that carries such a face
    plate on under a bracket or across another web."""
    run, follows_rim = _runs(regions, beams)
    rim, _ = rim_beams(regions, roles.role != PLATING)
    rod = (regions.model.sections.kind == "rod")[regions.model.beams.section]
    return (_centred_flats(regions, beams) | rod) & follows_rim & np.isin(run, run[rim])


def rim_stiffeners(regions: Regions, roles: Roles, beams: PlacedBeams, stiffener: Bools) -> Ints:
    """The profiles on the plating's free edges, and the stiff flat bars if it has stiffeners."""
    model, (rim, region) = regions.model, rim_beams(regions, roles.role == PLATING)
    kind = model.sections.kind[model.beams.section[rim]]
    stiffened = np.append(stiffener, False)[regions.lines.beam[regions.borders.edge]]
    standing = (regions.total(stiffened & regions.lengthwise) > 0)[region]
    standing &= abs(beams.upright[rim]) > limits.NEARER_PARALLEL
    standing &= beams.inertia[rim] >= needed_inertia(regions.t, regions.boxes.length)[region]
    return rim[(kind != "rod") & ((kind != "flat") | standing)]
