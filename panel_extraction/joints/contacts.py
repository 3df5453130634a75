"""Which linked nodes lie on which sheets of shells, and whether they are tied there."""

from dataclasses import dataclass

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.mesh.edges import Edges
from readers.common.arrays import Bools, Floats, Ints, rows_of, stacked, take
from readers.common.groups import best_rows, components, join, largest, least, marked
from readers.geometry import closed_corners, dot, norm, unit
from readers.links import INTERPOLATED, ON_FACE, RIGID, TRANSLATIONS
from readers.model import Model
from readers.proximity import faces_near


@dataclass(frozen=True, eq=False)
class Partners:
    """A row per pair of linked nodes, in both orders."""

    node: Ints
    other: Ints
    tied: Bools  # in all three translations
    stiff: Bools  # by a link of their own that stores no energy
    on_face: Bools  # `other` only stands for the face that `node` is tied to


@dataclass(frozen=True, eq=False)
class Contacts:
    """A row per node and sheet that it lies on or next to, ordered by both."""

    node: Ints
    sheet: Ints
    shell: Ints  # the nearest
    shared: Bools  # the node is one of the sheet's, and lies on no further shell of it
    close: Bools  # across no more than the gap of a weld
    linked: Bools  # to a node of that sheet nearby
    tied: Bools
    thickness: Floats  # of the thicker of the plates that meet

    def find(self, node: Ints, sheet: Ints) -> Ints:
        return rows_of(keys(self.node, self.sheet), keys(node, sheet))


def keys(first: Ints, second: Ints) -> Ints:
    """One number for each pair of rows."""
    return first.astype(np.int64) * (np.iinfo(np.int32).max + 1) + second


def find_partners(model: Model) -> Partners:
    """A link to a node of no element counts only where that may be a mid-side node."""
    links, count = model.links, len(model.points)
    links = take(links, links.reference != links.node)
    ends = np.sort(np.column_stack([links.reference, links.node]), axis=1)
    _, first, pair = np.unique(keys(*ends.T), return_index=True, return_inverse=True)
    ends, bits = ends[first], np.zeros(len(first), int)
    np.bitwise_or.at(bits, pair, links.freedoms)
    tied = (bits | bits >> INTERPOLATED) & TRANSLATIONS == TRANSLATIONS
    stiff = marked(pair[links.weight == RIGID], len(first)) | (bits > 0)
    rigid = bits & (TRANSLATIONS | ON_FACE) == TRANSLATIONS

    on_beam = marked(model.beams.nodes, count)
    meshed = on_beam | marked(closed_corners(model.shells.nodes), count)
    widest = limits.JOINT_GAP * np.nan_to_num(model.shells.thickness).max(initial=0)
    close = norm(model.points[ends[:, 0]] - model.points[ends[:, 1]]) <= widest
    bodies = _in_one_body(model, ends[rigid], meshed, widest)
    # A node of no element stands for the one that it is tied to close by, unless it is a hub.
    name, short = np.arange(count), ends[close & rigid & (meshed[ends].sum(axis=1) == 1)]
    spare, own = short[~meshed[short]], short[meshed[short]]
    in_chain = np.bincount(ends.ravel(), minlength=count)[spare] == 2
    name[spare[in_chain]] = own[in_chain]
    node, other = name[ends].T
    kept = close | (bits >> INTERPOLATED > 0) | meshed[node] & meshed[other]
    kept = (kept | on_beam[node] | on_beam[other]) & (node != other)
    found = stacked(take(Partners(node, other, tied, stiff, bits & ON_FACE > 0), kept), bodies)
    both = stacked(found, Partners(found.other, found.node, found.tied, found.stiff, found.on_face))
    return take(both, meshed[both.node])


def _in_one_body(model: Model, rigid: Ints, meshed: Bools, widest: float) -> Partners:
    """Nodes close together that are tied through others, as by one RBE2 for a whole weld."""
    pairs = np.empty((0, 2), int)
    body = components(len(meshed), *rigid.T)[1]
    nodes = np.flatnonzero(meshed & (np.bincount(body) > 2)[body])
    if len(nodes):
        from scipy.spatial import KDTree

        places = np.column_stack([model.points[nodes], body[nodes] * 2 * (widest + 1)])
        pairs = nodes[KDTree(places).query_pairs(widest, output_type="ndarray")]
    every = np.ones(len(pairs), bool)
    return Partners(pairs[:, 0], pairs[:, 1], every, ~every, ~every)


def shortest_sides(model: Model, edges: Edges) -> Floats:
    """Of the shells at each node; infinite at other nodes."""
    length = norm(edges.vectors(np.arange(len(edges))))
    return least(edges.nodes.ravel(), length.repeat(2), len(model.points))


def beam_roots(model: Model, loose: Ints, partners: Partners) -> Floats:
    """The points, but a loose beam's node on a rigid offset lies at the offset's other end.

    Offsets are links to one node each, whose row runs along the beam.
    """
    count, ends = len(model.points), model.beams.nodes[loose]
    on_shell = marked(closed_corners(model.shells.nodes), count)
    own = marked(ends, count) & ~on_shell
    rows = partners.tied & ~partners.on_face & own[partners.node] & ~own[partners.other]
    node, other = partners.node[rows], partners.other[rows]
    root = largest(node, other, count, -1)
    root = np.where(root == least(node, other, count, count), root, np.arange(count))
    along, across = (np.diff(model.points[at], axis=1)[:, 0] for at in (ends, root[ends]))
    askew = (dot(unit(along), unit(across)) < limits.IN_LINE) & (root[ends] != ends).all(axis=1)
    root[ends[askew]] = ends[askew]
    return model.points[root]


def find_contacts(
    model: Model, sheet: Ints, partners: Partners, nodes: Ints, places: Floats, shortest: Floats
) -> tuple[Contacts, tuple[Ints, Ints]]:
    """Of some nodes and all partners. Also gives pairs of a contact and each shell within reach.

    `places` and `shortest` are per node of the model.
    """
    count, corners = len(model.points), closed_corners(model.shells.nodes)
    nodes = np.union1d(nodes, partners.other)
    thickness = np.nan_to_num(model.shells.thickness)
    own_t = largest(corners.ravel(), thickness.repeat(4), count, 0.0)
    # A beam on nodes of its own may lie at its centroid.
    sections, row = model.sections, model.beams.section
    depth = np.fmax(sections.height, np.sqrt(12 * sections.inertia / sections.area.clip(1e-9)))
    depth = np.nan_to_num(np.fmax(depth, np.sqrt(sections.area)))[row]
    beyond = largest(model.beams.nodes.ravel(), depth.repeat(2), count, 0.0)
    beyond *= np.isinf(shortest) & (places == model.points).all(axis=1)

    def reach(node: Ints, t: Floats) -> Floats:
        return (
            np.minimum(limits.JOINT_GAP * t, limits.JOINT_GAP_SHARE * shortest[node])
            + beyond[node]
            + 1e-6
        )

    widest = reach(nodes, np.full(len(nodes), thickness.max()))
    row, shell, gap = faces_near(places[nodes], widest, model.points, model.shells.nodes)
    node, t = nodes[row], np.maximum(own_t[nodes[row]], thickness[shell])
    near = gap <= reach(node, t)
    node, shell, gap, t = node[near], shell[near], gap[near], t[near]
    shared = (corners[shell] == node[:, None]).any(axis=1)
    distinct, contact = np.unique(keys(node, sheet[shell]), return_inverse=True)
    best = best_rows(contact, np.where(shared, -np.inf, -gap), len(distinct))

    pair, at = join(partners.other, node)
    span = norm(np.ptp(model.points[corners[shell[at]]], axis=1))
    asking = partners.node[pair]
    counts = norm(places[asking] - model.points[node[at]]) <= span + reach(asking, t[at])
    counts &= shared[at] | ~marked(node[shared], count)[node[at]]
    reached = rows_of(distinct, keys(asking, sheet[shell[at]]))
    counts &= reached >= 0
    is_tied = partners.tied[pair] & (shared[at] | _at_mid_side(model, node[at], shell[at]))
    linked, tied = (
        marked(reached[rows], len(distinct)) & ~shared[best] for rows in (counts, counts & is_tied)
    )
    close, nearest = (gap <= limits.JOINT_GAP * t)[best], shell[best]
    found = Contacts(
        node[best], sheet[nearest], nearest, shared[best], close, linked, tied, t[best]
    )
    return found, (contact[~shared], shell[~shared])


def _at_mid_side(model: Model, node: Ints, shell: Ints) -> Bools:
    corners = model.points[closed_corners(model.shells.nodes[shell])]
    sides = np.roll(corners, -1, axis=1) - corners
    miss = norm(corners + sides / 2 - model.points[node, None])
    return (miss < limits.HALF_BEAM_SLACK * norm(sides)).sum(axis=1) > 0
