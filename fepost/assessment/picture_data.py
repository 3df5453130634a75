"""What a run keeps only so that its supports and loads can be drawn."""

import numpy as np

from fepost.store.records import PointLoads, Supports
from readers.common.arrays import stacked
from readers.common.groups import sums
from readers.forces import Forces
from readers.geometry import norm
from readers.model import Model

_MOST_POINT_LOADS = 500  # of a load case


def supports_of(model: Model) -> Supports:
    """A spring to the ground, or to a node without elements, has no direction."""
    held, links = model.restraints, model.links
    flexible = np.isnan(links.weight)
    ends = np.column_stack([links.reference[flexible], links.node[flexible]])
    meshed = np.zeros(len(model.points) + 1, bool)
    meshed[model.shells.nodes], meshed[model.beams.nodes] = True, True
    grounded = ~meshed[ends[:, ::-1]] | (ends[:, :1] == ends[:, 1:])
    sprung = np.unique(ends[meshed[ends] & grounded])
    flags = np.ones(len(sprung), bool)
    return stacked(
        Supports(held.node, held.direction, held.is_rotation, np.zeros(len(held.node), bool)),
        Supports(sprung, np.zeros((len(sprung), 3)), ~flags, flags),
    )


def point_loads(model: Model, case: int, forces: Forces) -> PointLoads:
    nodes, at = np.unique(forces.at_nodes.rows, return_inverse=True)
    force = sums(at, forces.at_nodes.values, len(nodes))
    size = norm(force)
    kept = np.argsort(-size, kind="stable")[: min(_MOST_POINT_LOADS, np.count_nonzero(size))]
    return PointLoads(np.full(len(kept), case), model.points[nodes[kept]], force[kept])
