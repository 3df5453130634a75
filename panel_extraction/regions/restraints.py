"""The directions in which nodes are held."""

import numpy as np

from panel_extraction import thresholds as limits
from readers.common.arrays import Bools, Floats, Ints
from readers.common.groups import join, sums
from readers.geometry import dot
from readers.model import Restraints


def holds(held: Restraints, nodes: Ints, direction: Floats, rotation: bool = False) -> Bools:
    """Whether each node is held along its direction, or else about it."""
    rows = np.flatnonzero(held.is_rotation == rotation)
    asked = np.flatnonzero(np.isin(nodes, held.node[rows], kind="table"))
    row, found = join(nodes[asked], held.node[rows])
    share = dot(held.direction[rows[found]], direction[asked[row]]) ** 2
    return sums(asked[row], share, len(nodes)) > limits.HELD


def holds_both(held: Restraints, ends: Ints, direction: Floats, rotation: bool = False) -> Bools:
    """The same for pairs of nodes."""
    found = holds(held, ends.ravel(), direction.repeat(2, axis=0), rotation)
    return found[::2] & found[1::2]


def held_about_plane(held: Restraints, normal: Floats, count: int) -> tuple[Bools, Ints]:
    """Per node: it is held across a plane; and in how many directions within the plane."""
    node = held.node[~held.is_rotation]
    across = (held.direction[~held.is_rotation] @ normal) ** 2
    within = sums(node, 1 - across, count) + 1 - limits.HELD
    return sums(node, across, count) > limits.HELD, within.astype(int)
