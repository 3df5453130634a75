"""The mesh edges that bound panels, and how each holds the plating."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.log import require_effect
from panel_extraction.mesh.edges import Edges, find_joints
from panel_extraction.mesh.placed_beams import PlacedBeams
from panel_extraction.overrides import EdgeLine, Overrides
from panel_extraction.regions.cuts import Cut, find_cuts, supports_beside
from panel_extraction.regions.restraints import holds, holds_both
from panel_extraction.regions.rigid_ends import rigid_ends
from readers.common.arrays import Bools, Floats, Ints, stacked, take, updated
from readers.common.groups import best_rows, marked
from readers.geometry import closed_corners, dot, norm, unit
from readers.model import Model, Restraints

# Ascending, so that the largest along a panel's side is the one that counts.
CLAMPED, SUPPORTED, SYMMETRY, FREE, TIED = range(5)
_CONDITIONS = {"clamped": CLAMPED, "supported": SUPPORTED, "symmetry": SYMMETRY, "free": FREE}


@dataclass(frozen=True, eq=False)
class Lines:
    """A row per mesh edge."""

    bounds: Bools
    hold: Ints  # CLAMPED … TIED; TIED is on links, of which it is not known what they hold
    beam: Ints  # the stiffest beam that holds the plating there, or -1
    stated: Bools  # `hold` is the user's
    restrained: Bools  # `hold` comes from the model's boundary conditions
    rotation_held: Bools  # and these also keep the edge from turning
    bridges: Ints  # the last edge of the member whose end gap this edge closes, or -1
    under_slot: Bools  # that gap is a slot, over which the member runs on
    over_girder: Bools  # inside a U-type stiffener, where a girder carries it
    on_cut: Bools  # a plate ends there on a plane of symmetry, and runs on as its mirror image
    doubted: Bools  # it ends on a plane that may be one of symmetry, or a support
    # No column: the restraints that carry, without those of a cut and with those of rigid ends.
    supports: Restraints
    mirrored: Bools  # per half of Edges: its shell is the plate that runs on across the plane


def find_lines(model: Model, edges: Edges, beams: PlacedBeams, overrides: Overrides) -> Lines:
    holding = np.flatnonzero(beams.holds)
    stiffest = best_rows(beams.edge[holding], beams.inertia[holding], len(edges))
    beam = np.append(holding, -1)[stiffest]
    marks = ("stated", "restrained", "rotation_held", "under_slot", "over_girder")
    cuts = find_cuts(model, overrides.lines)
    lines = Lines(
        bounds=(edges.count != 2) | (edges.onward[edges.first] < 0) | (beam >= 0),
        hold=np.where((edges.count == 1) & (beam < 0), FREE, SUPPORTED).astype(np.int8),
        beam=beam,
        bridges=np.full(len(edges), -1),
        supports=supports_beside(model, edges, cuts),
        mirrored=np.zeros(len(edges.shell), bool),
        **{name: np.zeros(len(edges), bool) for name in (*marks, "on_cut", "doubted")},
    )
    for cut in cuts:
        lines = _with_cut(model, edges, lines, cut)
    lines = _with_restrained_lines(model, edges, _with_restrained_edges(model, edges, lines))
    if len(model.links.node):
        lines = _with_links(model, edges, lines)
    for line in overrides.lines:
        rows = _along(edges, line)
        require_effect(len(rows) > 0, line.source, "no edge of the mesh lies along this line")
        lines = updated(lines, rows, hold=_CONDITIONS[line.condition], bounds=True, stated=True)
        lines = updated(lines, rows, restrained=False, rotation_held=False)
    return lines


def is_held(model: Model, nodes: Ints, direction: Floats, rotation: bool = False) -> Bools:
    return holds(model.restraints, nodes, direction, rotation)


def _with_cut(model: Model, edges: Edges, lines: Lines, cut: Cut) -> Lines:
    """A plate runs on into its mirror image, unless the two make a fold."""
    halves = np.flatnonzero((cut.on[edges.nodes[:, 0]] & cut.on[edges.nodes[:, 1]])[edges.edge])
    slant = (model.geometry.normal[edges.shell[halves]] @ cut.normal) ** 2
    square = halves[1 - 2 * slant > limits.COARSE_ARC]
    smooth, lines = edges.edge[square], updated(lines, square, mirrored=cut.likely)
    folded = np.setdiff1d(edges.edge[halves[2 * slant - 1 < limits.FOLD]], smooth)
    lines = updated(lines, smooth, on_cut=cut.likely, doubted=not cut.sure)
    lines = updated(lines, smooth[lines.hold[smooth] == FREE], hold=SYMMETRY)
    return updated(lines, folded[lines.hold[folded] == FREE], hold=SUPPORTED, restrained=True)


def _with_restrained_edges(model: Model, edges: Edges, lines: Lines) -> Lines:
    free = np.flatnonzero(lines.hold >= SYMMETRY)
    free = free[marked(lines.supports.node, len(model.points))[edges.nodes[free]].all(axis=1)]
    shell = edges.a_shell(free)
    along, normal = unit(edges.vectors(free)), model.geometry.normal[shell]
    both_ends = partial(holds_both, lines.supports, edges.nodes[free])
    turning_held = both_ends(along, rotation=True)
    supported = both_ends(normal) & ~_held_as_membrane(model, edges, lines, shell)
    # A single edge between two held corners is as likely to be the free end of a narrow plate.
    joints, facing = find_joints(edges, free[supported]), normal[supported]
    one, other = joints.one // 2, joints.other // 2
    runs_on = joints.straight | (abs(dot(facing[one], facing[other])) < limits.FOLD)
    supported[supported] = marked(one[runs_on], len(joints.length))
    # An edge can show symmetry by itself, where the model does not end on one plane.
    mirrored = turning_held & both_ends(np.cross(normal, along)) & ~both_ends(normal)
    lines = updated(lines, free[mirrored], hold=SYMMETRY)
    lines = updated(lines, free[supported], on_cut=False, doubted=False)
    clamped = turning_held[supported]
    return updated(lines, free[supported], hold=SUPPORTED, restrained=True, rotation_held=clamped)


def _with_links(model: Model, edges: Edges, lines: Lines) -> Lines:
    free = np.flatnonzero(lines.hold == FREE)
    linked = marked(model.linked_nodes, len(model.points))
    lines = updated(lines, free[linked[edges.nodes[free]].all(axis=1)], hold=TIED)
    rows, ties = rigid_ends(model, edges)
    lines = updated(lines, rows[lines.hold[rows] == TIED], hold=SUPPORTED, restrained=True)
    # A tie adds nothing in a direction that is restrained already.
    ties = take(ties, ~holds(lines.supports, ties.node, ties.direction))
    return replace(lines, supports=stacked(lines.supports, ties))


def _with_restrained_lines(model: Model, edges: Edges, lines: Lines) -> Lines:
    """Rows of nodes within the plating that are held out of plane, in place of a girder."""
    restrained = marked(lines.supports.node, len(model.points))
    rows = np.flatnonzero(restrained[edges.nodes[:, 0]])
    rows = rows[restrained[edges.nodes[rows, 1]] & ~lines.bounds[rows]]
    on_line, in_patch = np.ones((2, len(rows)), bool)
    for shell in (edges.shell[edges.first[rows] + side] for side in (0, 1)):
        normal = model.geometry.normal[shell]
        corners = closed_corners(model.shells.nodes[shell])
        held = holds(lines.supports, corners.ravel(), np.repeat(normal, 4, axis=0)).reshape(-1, 4)
        on_edge = (corners[:, :, None] == edges.nodes[rows][:, None]).any(axis=2)
        on_line &= (held | ~on_edge).all(axis=1)
        in_patch &= held.all(axis=1)
    rows = rows[on_line & ~in_patch]
    joints = find_joints(edges, rows)
    return updated(lines, rows[joints.one[joints.straight] // 2], bounds=True, restrained=True)


def _held_as_membrane(model: Model, edges: Edges, lines: Lines, shell: Ints) -> Bools:
    """A plane-stress model holds every node out of plane, which says nothing of its supports."""
    if len(shell) == 0:
        return np.zeros(0, bool)
    corners = closed_corners(model.shells.nodes[shell]).ravel()
    held = holds(lines.supports, corners, np.repeat(model.geometry.normal[shell], 4, axis=0))
    inside = ~marked(edges.nodes[lines.bounds], len(model.points))[corners]
    membrane = held.reshape(-1, 4).all(axis=1) & inside.reshape(-1, 4).any(axis=1)
    nearby = marked(corners.reshape(-1, 4)[membrane], len(model.points))
    return marked(np.flatnonzero(held & nearby[corners]) // 4, len(shell))


def _along(edges: Edges, line: EdgeLine) -> Ints:
    start, vector = np.array(line.start), np.subtract(line.end, line.start)
    offset = edges.points - start
    position = np.clip(offset @ unit(vector), 0, norm(vector))
    near = norm(offset - position[:, None] * unit(vector)) <= limits.ON_LINE
    return np.flatnonzero(near[edges.nodes[:, 0]] & near[edges.nodes[:, 1]])
