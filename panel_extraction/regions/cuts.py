"""The planes of symmetry on which a part model ends, as its restraints show them.

In a symmetric load case such a plane is held across itself and against turning out of it. In an
antisymmetric one it is held within itself, just as a simple support may be.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.mesh.edges import Edges, find_edges
from panel_extraction.overrides import EdgeLine
from panel_extraction.regions.restraints import held_about_plane, holds_both
from readers.common.arrays import Bools, Floats, Ints, take
from readers.common.groups import components, marked
from readers.geometry import closed_corners, norm, unit
from readers.model import Model, Restraints

# What a plane's restraints are in one load case. HINGED is SYMMETRIC without the rotations, and
# SLIDING is ANTISYMMETRIC without them.
LOOSE, FIXED, HINGED, SYMMETRIC, SLIDING, ANTISYMMETRIC = range(6)
_PARITY = {HINGED: 1, SYMMETRIC: 1, SLIDING: -1, ANTISYMMETRIC: -1}


@dataclass(frozen=True, eq=False)
class Cut:
    normal: Floats  # into the model
    level: float  # of the plane along it
    on: Bools  # per node: it lies on the plane, and on no edge that the restraints leave out
    # 1 for a symmetric load case, -1 for an antisymmetric one, else 0; the key None stands for all.
    parity: Mapping[int | None, int]
    lengthwise: bool  # it is longer than the model is deep behind it, as a centre plane is
    sure: bool  # else the restraints may as well be supports
    likely: bool  # sure, or lengthwise with the rotations of a cut

    @property
    def name(self) -> str:
        axis = int(abs(self.normal).argmax())
        if abs(self.normal[axis]).round(6) == 1:
            return f"{'xyz'[axis]} = {round(self.level * self.normal[axis])} mm"
        point = ", ".join(str(round(value)) for value in self.level * self.normal)
        normal = ", ".join(f"{value:g}" for value in self.normal.round(3) + 0.0)
        return f"through ({point}) mm with the normal ({normal})"

    def parity_of(self, case: int) -> int:
        """0 where it is not known."""
        return self.parity.get(case, self.parity.get(None, 0))

    @property
    def is_ever_symmetric(self) -> bool:
        return 1 in self.parity.values()


def find_cuts(model: Model, lines: Sequence[EdgeLine] = ()) -> tuple[Cut, ...]:
    """A line of the job file in a doubtful plane settles all of it."""
    cases: Mapping[int | None, Restraints] = {None: model.restraints}
    if model.case_restraints:
        cases = dict(model.case_restraints.items())
    states = list({id(held): held for held in cases.values()}.values())
    found = [_cut(model, *plane, cases, lines) for plane in _outer_planes(model, states)]
    cuts = [cut for cut in found if cut]
    # Two that face each other are the ends of a span: its supports, unless they are sure.
    facing = [any(cut.normal @ other.normal < -limits.IN_LINE for other in cuts) for cut in cuts]
    return tuple(
        replace(cut, lengthwise=cut.lengthwise and not is_end)
        for cut, is_end in zip(cuts, facing, strict=True)
        if cut.sure or not is_end
    )


def _outer_planes(
    model: Model, states: list[Restraints]
) -> Iterator[tuple[Floats, float, float, Bools]]:
    """The planes that touch the shells in several restrained nodes: normal, level, the depth of
    the model behind each, and its nodes."""
    count = len(model.points)
    restrained = marked(np.concatenate([held.node for held in states]), count)
    if not (restrained.any() and len(model.shells)):
        return
    meshed = marked(model.shells.nodes, count + 1)[:-1]
    for axis in _directions(states):
        levels = model.points @ axis
        for normal, height in ((axis, levels), (-axis, -levels)):
            level = float(height.min(where=meshed, initial=np.inf))
            on = abs(height - level) <= limits.ON_LINE
            if np.count_nonzero(on & restrained) > 2:
                yield normal, level, float(np.ptp(height[meshed])), on


def _directions(states: list[Restraints]) -> Floats:
    """Those of the translations, and those square to two of one node."""
    parts = []
    for held in states:
        rows = np.flatnonzero(~held.is_rotation)
        rows = rows[np.argsort(held.node[rows], kind="stable")]
        own, pairs = held.direction[rows], np.flatnonzero(np.diff(held.node[rows]) == 0)
        parts += [own, np.cross(own[pairs], own[pairs + 1])]
    vectors = np.concatenate(parts)
    vectors = unit(vectors[norm(vectors) > limits.HELD])
    _, first, counts = np.unique((vectors @ [1, np.e, np.pi]).round(4) ** 2, True, False, True)
    commonest = vectors[first[np.argsort(-counts, kind="stable")[: limits.MOST_DIRECTIONS]]]
    return commonest[~np.tril(abs(commonest @ commonest.T) > limits.PLANE, -1).any(axis=1)]


def _cut(
    model: Model,
    normal: Floats,
    level: float,
    depth: float,
    on: Bools,
    cases: Mapping[int | None, Restraints],
    lines: Sequence[EdgeLine],
) -> Cut | None:
    near_plane = np.bincount(np.flatnonzero(np.append(on, False)[model.shells.nodes]) // 4) > 1
    model = replace(model, shells=take(model.shells, np.flatnonzero(near_plane)))
    corners = on[closed_corners(model.shells.nodes)]
    edges = find_edges(model, np.ones(len(corners), bool))
    halves = np.flatnonzero(on[edges.nodes[edges.edge]].all(axis=1))
    halves = halves[~corners[edges.shell[halves]].all(axis=1)]
    crossed = marked(edges.nodes[edges.edge[halves]], len(on))
    # The dependent nodes of a rigid element can have no restraints.
    linked = marked(model.linked_nodes, len(on))
    halves = halves[~linked[edges.nodes[edges.edge[halves]]].any(axis=1)]
    if len(halves) == 0:
        return None
    bare = edges.count == 1
    bare &= ~marked(edges.between(model.beams.nodes), len(edges) + 1)[:-1]
    kinds, loose = {}, np.zeros(len(on), bool)
    for key, held in {id(held): held for held in cases.values()}.items():
        across, within = held_about_plane(held, normal, len(on))
        kinds[key] = _kind(model, edges, halves, bare, normal, held, (across, within > 1))
        loose |= ~across & (within < 2)
    found = set(kinds.values())
    if LOOSE in found or found == {FIXED}:
        return None

    near = [
        line.condition
        for line in lines
        if (abs(np.array([line.start, line.end]) @ normal - level) <= limits.ON_LINE).all()
    ]
    sure = SYMMETRIC in found or "symmetry" in near
    sure |= HINGED in found and max(found) >= SLIDING
    lengthwise = bool(_extent(model.points[crossed]) > depth)
    if max(found) == HINGED:  # only a plate that fills the plane makes up for the rotations
        possible = not bare[edges.edge[halves]].any() and not (loose & on & ~linked).any()
    else:
        possible = ANTISYMMETRIC in found or lengthwise
    if not (sure or (possible and {"supported", "clamped"}.isdisjoint(near))):
        return None
    parity = {case: _PARITY.get(kinds[id(held)], 0) for case, held in cases.items()}
    likely = sure or (ANTISYMMETRIC in found and lengthwise)
    return Cut(normal, level, on & ~(crossed & loose & ~linked), parity, lengthwise, sure, likely)


def _kind(
    model: Model,
    edges: Edges,
    halves: Ints,
    bare: Bools,
    normal: Floats,
    held: Restraints,
    at_nodes: tuple[Bools, Bools],
) -> int:
    """`halves` are those of the shells that end on the plane; `at_nodes` marks the nodes that are
    held across it, and in both directions within it."""
    edge = edges.edge[halves]
    ends, vectors = edges.nodes[edge], edges.vectors(edge)
    # Where a member lies in the plane, the rotations matter little and are often left out.
    telling = bare[edge] | ~bare[edge].any()

    def mostly(chosen: Bools, among: Bools | bool = True) -> bool:
        return bool(np.average(chosen, weights=norm(vectors) * among) > limits.MAJORITY)

    across, within = (mostly(nodes[ends[:, 0]] & nodes[ends[:, 1]]) for nodes in at_nodes)
    if not across:
        twisting = holds_both(held, ends, np.tile(normal, (len(ends), 1)), rotation=True)
        return LOOSE if not within else ANTISYMMETRIC if mostly(twisting, telling) else SLIDING
    facing = model.geometry.normal[edges.shell[halves]]
    if mostly(holds_both(held, ends, unit(facing - np.outer(facing @ normal, normal)))):
        return FIXED
    turning = holds_both(held, ends, unit(vectors), rotation=True)
    return SYMMETRIC if mostly(turning, telling) else HINGED


def _extent(points: Floats) -> float:
    """About the largest distance between two of them."""
    far = points[norm(points - points[0]).argmax()]
    return float(norm(points - far).max())


def supports_beside(model: Model, edges: Edges, cuts: Sequence[Cut]) -> Restraints:
    """The model's restraints, less the translations that only make a cut.

    A support that runs up to a cut keeps its last node, and goes on along a member in the plane
    as far as that has further restraints.
    """
    held, count = model.restraints, len(model.points)
    if not cuts:
        return held
    off = ~np.any([cut.on for cut in cuts], axis=0)
    dropped = np.zeros(len(held.node), bool)
    for cut in cuts:
        across, within = held_about_plane(held, cut.normal, count)
        own, further = (across, within > 0) if cut.is_ever_symmetric else (within > 0, across)
        kept = marked(edges.nodes[(own & off)[edges.nodes[:, ::-1]]], count)
        rim = edges.nodes[(edges.count == 1) & (own & further)[edges.nodes].all(axis=1)]
        runs, run = components(count, *rim.T)
        kept = marked(run[kept], runs)[run]
        if cut.is_ever_symmetric and not cut.likely:  # the plate may as well lie on a bed
            kept[edges.nodes[(edges.count == 1) & cut.on[edges.nodes].all(axis=1)]] = True
        is_across = (held.direction @ cut.normal) ** 2 > limits.MAJORITY
        dropped |= (cut.on & ~kept)[held.node] & (is_across == cut.is_ever_symmetric)
    return take(held, ~dropped | held.is_rotation)
