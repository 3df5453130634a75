"""The midside nodes of second-order elements, which a Model holds as nodes of no element."""

from dataclasses import dataclass

import numpy as np

from readers.common.arrays import Bools, Floats, Ints, rows_of, stacked
from readers.common.groups import marked
from readers.forces import Vectors
from readers.geometry import closed_corners, norm, shell_edges
from readers.model import Model

_OFF_MIDDLE = 0.2  # of an edge's length; a curved edge bulges this far over 85°
_MOSTLY = 0.5  # such nodes per shell, from which a mesh is searched for them


@dataclass(frozen=True, eq=False)
class Midsides:
    of_shells: Ints  # (n, 4) the node after each corner, or -1
    node: Ints  # ascending
    ends: Ints  # (n, 2) the nodes that it lies between

    def to_corners(self, loads: Vectors) -> Vectors:
        """The loads, and those of these nodes once more in halves at their ends."""
        middle = rows_of(self.node, loads.rows)
        halves = np.repeat(loads.values[middle >= 0] / 2, 2, axis=0)
        return stacked(loads, Vectors(self.ends[middle[middle >= 0]].ravel(), halves))


def in_elements(model: Model) -> Bools:
    nodes = np.append(closed_corners(model.shells.nodes), model.beams.nodes)
    return marked(nodes, len(model.points))


def may_be_second_order(model: Model) -> bool:
    return bool(np.count_nonzero(~in_elements(model)) > _MOSTLY * len(model.shells))


def find_midsides(model: Model) -> Midsides:
    from scipy.spatial import KDTree  # slow to import

    spare = np.flatnonzero(~in_elements(model))
    edges = np.column_stack(shell_edges(model.shells.nodes))
    ends = np.concatenate([edges, model.beams.nodes])
    first, second = model.points[ends[:, 0]], model.points[ends[:, 1]]
    miss: Floats = np.full(len(ends), np.inf)
    nearest = np.zeros(len(ends), int)
    if len(spare):
        miss, nearest = KDTree(model.points[spare]).query((first + second) / 2)
    node = np.where(miss < _OFF_MIDDLE * norm(second - first), np.append(spare, -1)[nearest], -1)
    rows = np.flatnonzero(node >= 0)
    rows = rows[np.argsort(miss[rows], kind="stable")]
    rows = rows[np.unique(node[rows], return_index=True)[1]]
    return Midsides(node[: len(edges)].reshape(-1, 4), node[rows], ends[rows])
