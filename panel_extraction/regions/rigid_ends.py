"""Rigid elements that tie the free edges of an end section, and so hold its plates."""

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.mesh.edges import Edges
from readers.common.arrays import Bools, Floats, Ints, take
from readers.common.groups import join, marked, sums
from readers.links import RIGID
from readers.model import Model, Restraints


def rigid_ends(model: Model, edges: Edges) -> tuple[Ints, Restraints]:
    """The free edges that a rigid element holds out of plane, and its ties as restraints.

    The element must tie both ends of a free edge, and must itself be held in two places: where
    shells meet at an angle, or by restraints. Else it may move with the edge that it is on.
    """
    count = len(model.points)
    reference, node, tied = _ties(model)
    rim = np.flatnonzero((edges.count == 1) & marked(node, count)[edges.nodes].all(axis=1))
    end, tie = join(edges.nodes[rim].ravel(), node)
    normal = model.geometry.normal[edges.a_shell(rim[end // 2])]
    holding = np.einsum("ni,nij,nj->n", normal, tied[tie], normal) > limits.HELD
    pairs, ends = np.unique((rim[end // 2] * count + reference[tie])[holding], return_counts=True)
    edge, body = np.divmod(pairs[ends == 2], count)
    firm = _is_firm(model, edges, reference, node) & marked(body, count)
    # Where several rigid elements tie a node, it is held no more than once.
    nodes, at = np.unique(node[firm[reference]], return_inverse=True)
    projector = sums(at, tied[firm[reference]].reshape(-1, 9), len(nodes)).reshape(-1, 3, 3)
    size, axes = np.linalg.eigh(projector)
    row, axis = np.nonzero(size > limits.HELD)
    return edge[firm[body]], Restraints(nodes[row], axes[row, :, axis], np.zeros(len(row), bool))


def _ties(model: Model) -> tuple[Ints, Ints, Floats]:
    """Each reference with each of its nodes and with itself, and the projector on what is tied."""
    links, count = take(model.links, model.links.weight == RIGID), len(model.points)
    keys = links.reference * count + np.array([links.node, links.reference])
    pairs, pair = np.unique(keys.ravel(), return_inverse=True)
    tied = sums(pair, np.tile(links.tied_translations.reshape(-1, 9), (2, 1)), len(pairs))
    return pairs // count, pairs % count, tied.reshape(-1, 3, 3)


def _is_firm(model: Model, edges: Edges, reference: Ints, node: Ints) -> Bools:
    """Per node, as the reference of a rigid element."""
    held, count = model.restraints, len(model.points)
    junctions = (edges.count > 1) & ((edges.count > 2) | (edges.onward[edges.first] < 0))
    anchor = marked(np.append(edges.nodes[junctions], held.node[~held.is_rotation]), count)
    anchors = np.bincount(reference[anchor[node]], minlength=count)
    clamped = np.bincount(held.node[held.is_rotation], minlength=count) > 1
    return anchors + (anchor & clamped) > 1
