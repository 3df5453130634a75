"""Each stiffener's spans: from one member that carries it to the next."""

from dataclasses import dataclass, replace

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.framing.profiles import Bars
from panel_extraction.framing.roles import BRACKET, Roles
from panel_extraction.mesh.edges import Joints, find_joints
from panel_extraction.regions.regions import Regions
from panel_extraction.regions.restraints import holds
from panel_extraction.regions.supports import FREE, SUPPORTED, SYMMETRY
from readers.common.arrays import Bools, Floats, Ints
from readers.common.groups import largest, least, marked, ratio, sums
from readers.geometry import dot, unit


@dataclass(frozen=True, eq=False)
class Spans:
    of_bar: Ints
    # The rest has a row per span.
    element: Ints
    length: Floats
    tripping: Floats  # the longest way between tripping brackets or the ends
    snipes: Ints  # 0, 1 or 2
    overhanging: Bools  # an end rests on nothing
    carrying: Bools  # other stiffeners span between it and its like
    yield_stress: Floats


def girder_edges(regions: Regions, roles: Roles, girder_beam: Bools) -> Bools:
    """Per mesh edge: a girder, a flange, a fold or a boundary condition makes it a firm line."""
    borders, lines = regions.borders, regions.lines
    firm = (~roles.in_stiffener & ~roles.stiffens & (roles.role != BRACKET))[borders.region]
    edges = marked(borders.edge[firm & regions.meets(firm)], len(regions.edges))
    edges |= np.append(girder_beam, False)[lines.beam] | lines.restrained
    edges |= (lines.bridges >= 0) & edges[lines.bridges]
    return edges & (lines.hold <= SUPPORTED)


def find_spans(regions: Regions, roles: Roles, bars: Bars, girders: Bools) -> Spans:
    lines = regions.lines
    joints = find_joints(regions.edges, bars.edge)
    # Two bars on opposite sides of the plate are one span.
    joints = replace(joints, length=joints.length / np.bincount(bars.edge)[bars.edge])
    ends = len(joints.node)
    one, other = joints.one[~joints.straight], joints.other[~joints.straight]
    carried = _crossed(regions, joints, girders)
    carried |= holds(lines.supports, joints.node, np.repeat(bars.normal, 2, axis=0))
    crossing = ~carried[one] & _same_plating(bars, one // 2, other // 2)
    one, other = one[crossing], other[crossing]
    stiffer = _carries(bars, joints, carried, other // 2, one // 2)
    carried[one[stiffer]] = True
    stiffer &= bars.inertia[other // 2] >= limits.CARRIER * bars.inertia[one // 2]
    count, span = joints.runs(carried)
    of_end = np.repeat(span, 2)

    loose = ~carried & ~marked(joints.one[joints.straight], ends)
    mirrored = loose & _crossed(
        regions, joints, lines.on_cut | (lines.hold == SYMMETRY), bars.normal
    )
    loose &= ~mirrored
    row, edge, _ = regions.edges.leaving(joints.node[loose], lines.bounds & (lines.hold < FREE))
    rows = np.flatnonzero(loose)[row]
    loose[rows[edge != bars.edge[rows // 2]]] = False
    halves = np.bincount(of_end[mirrored], minlength=count)
    factor = np.where(halves > 0, 2, 1)

    length = sums(span, joints.length, count) * factor
    tripping, bracketed = length, _bracketed(regions, roles, bars, joints)
    if bracketed.any():
        pieces, piece = joints.runs(carried | bracketed)
        doubled = marked(piece[np.flatnonzero(mirrored & ~bracketed) // 2], pieces)
        tripping = largest(span, (sums(piece, joints.length, pieces) * (1 + doubled))[piece], count)
    return Spans(
        span,
        element=least(span, bars.element, count, np.iinfo(bars.element.dtype).max),
        length=length,
        tripping=tripping,
        snipes=np.minimum(np.bincount(of_end[bars.sniped.ravel()], minlength=count) * factor, 2),
        overhanging=marked(of_end[loose], count) | (halves > 1),
        carrying=marked(of_end[other[stiffer]], count),
        yield_stress=least(span, bars.yield_stress, count),
    )


def _carries(bars: Bars, joints: Joints, on_girder: Bools, one: Ints, other: Ints) -> Bools:
    """Of two bars that cross, the first has far more inertia; or no less, and is far stiffer
    between its girders, as a longitudinal is than a row of carlings."""
    if len(one) == 0:
        return np.zeros(0, bool)
    count, run = joints.runs(on_girder)
    length = sums(run, joints.length, count)[run]
    inertia = ratio(bars.inertia[one], bars.inertia[other])
    stiffness = inertia * (length[other] / length[one]) ** 3
    return (inertia >= limits.CARRIER) | (inertia > 1 - limits.TIE) & (stiffness >= limits.CARRIER)


def _same_plating(bars: Bars, one: Ints, other: Ints) -> Bools:
    return abs(dot(bars.normal[one], bars.normal[other])) > limits.IN_LINE


def _crossed(
    regions: Regions, joints: Joints, chosen: Bools, normal: Floats | None = None
) -> Bools:
    """The ends at which one of the chosen mesh edges leaves at an angle; with a `normal` per
    bar, within its plating."""
    touched = marked(regions.edges.nodes[chosen], len(regions.model.points))
    asked = np.flatnonzero(touched[joints.node])
    row, _, vector = regions.edges.leaving(joints.node[asked], chosen)
    across = abs(dot(unit(vector), joints.direction[asked[row]])) < limits.IN_LINE
    if normal is not None:
        across &= abs(dot(unit(vector), normal[asked[row] // 2])) < limits.NEARER_PARALLEL
    return marked(asked[row[across]], len(joints.node))


def _bracketed(regions: Regions, roles: Roles, bars: Bars, joints: Joints) -> Bools:
    """The ends at which a bracket rises beside the stiffener's web."""
    borders = regions.borders
    of_bracket = marked(borders.edge[(roles.role == BRACKET)[borders.region]], len(regions.edges))
    if not of_bracket.any():
        return np.zeros(len(joints.node), bool)
    end, _, vector = regions.edges.leaving(joints.node, of_bracket)
    rise = dot(unit(vector), bars.normal[end // 2]) * bars.side[end // 2]
    across = abs(dot(unit(vector), joints.direction[end])) < limits.IN_LINE
    count = len(joints.node)
    foot = across & (abs(rise) < limits.BRACKET_FOOT)
    return marked(end[rise > limits.IN_LINE], count) & marked(end[foot], count)
