"""What joins nodes beside shells and beams."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from readers.common.arrays import Bools, Floats, Ints, stacked
from readers.common.groups import first_rows, sums

RIGID = np.inf  # a rigid element, kinematic coupling, tie or equation: it stores no energy
FLEXIBLE = np.nan  # a spring, gap, contact or element that is not read

# Links.freedoms has a bit for each degree of freedom, from the lowest: x, y, z, then the rotations.
TRANSLATIONS, ALL_FREEDOMS = 0b111, 0b111111
INTERPOLATED = 6  # three bits from here on: the reference's translations follow its nodes together
ON_FACE = 1 << 9  # the node is tied to a face, for which the reference is only the nearest node
IMBALANCE = 1e-3  # of an equation's terms; an eight-column factor has five digits or more

_ODD_AXIS = np.append(np.zeros((1, 3)), np.eye(3), axis=0)[[0, 1, 2, 3, 3, 2, 1, 0]]
_TIED_COUNT = np.array([0, 1, 1, 2, 1, 2, 2, 3])


@dataclass(frozen=True, eq=False)
class Links:
    """A row per pair of joined nodes, which are rows of Model.points.

    A link of many nodes pairs each with one of them, its reference. A node that is joined to
    the ground, or to a partner that is not known, is paired with itself. A pair may have several
    rows, as with an equation for each degree of freedom.
    """

    reference: Ints
    node: Ints
    # RIGID, FLEXIBLE, or the node's weight in an interpolation element such as an RBE3.
    weight: Floats
    # What is known to be tied, in the node's own axes. 0 for springs, RBE3 and sliding contact.
    freedoms: Ints
    # (n, 3) the global direction of the only translation that is tied, or of the only free one.
    axis: Floats

    @property
    def tied_translations(self) -> Floats:
        """(n, 3, 3) projects a global vector on the directions in which each pair is tied."""
        count = _TIED_COUNT[self.freedoms & TRANSLATIONS][:, None, None]
        odd = self.axis[:, :, None] * self.axis[:, None]
        is_known = (odd != 0).any(axis=(1, 2), keepdims=True) | (count == 3)
        return np.where(count > 1, np.eye(3) - odd, odd) * is_known


def links(
    reference: Ints | int, node: Ints, weight: Floats | float, freedoms: Ints | int = 0
) -> Links:
    """The arguments broadcast. A pair with the row -1, which is no node, is left out."""
    first, second, weights, bits = np.broadcast_arrays(reference, node, weight, freedoms)
    real = (first >= 0) & (second >= 0)
    first, second, bits = (column[real].astype(int) for column in (first, second, bits))
    return Links(first, second, weights[real].astype(float), bits, _ODD_AXIS[bits & TRANSLATIONS])


def lone_links(nodes: Ints) -> Links:
    """Nodes of which only is known that they are joined to something."""
    return links(nodes, nodes, FLEXIBLE)


def all_links(*parts: Links) -> Links:
    return stacked(links(0, np.empty(0, int), RIGID), *parts)


def in_global_axes(found: Links, to_global: Callable[[Ints, Floats], Floats]) -> Links:
    """For a format whose nodes have axes of their own, which `to_global(nodes, vectors)` turns."""
    return replace(found, axis=np.nan_to_num(to_global(found.node, found.axis)))


def freedom_bits(tied: Bools) -> Ints:
    """From (..., 6) marks."""
    return tied @ (1 << np.arange(6))


def equation_freedoms(equation: Ints, node: Ints, freedom: Ints, factor: Floats) -> Ints:
    """What the equation of each term ties. Equations and freedoms count from 0.

    That is the first term's freedom, if a translation of all its nodes satisfies the equation.
    """
    count = int(equation.max(initial=-1)) + 1
    lead = first_rows(equation, count)[equation]
    own = freedom[lead].clip(0, 5)
    parts = (freedom[:, None] == np.arange(6)) * factor[:, None]
    parts[own < 3, 3:] = 0  # rotations carry a translation across an offset
    rest, size = (sums(equation, each, count)[equation] for each in (parts, np.abs(parts)))
    ties = np.abs(rest).sum(axis=1) < IMBALANCE * size.sum(axis=1)
    ties &= sums(equation, (node == node[lead]) & parts.any(axis=1), count)[equation] == 1
    distinct = np.unique(np.column_stack([equation, node]), axis=0)
    is_mean = np.bincount(distinct[:, 0], minlength=count)[equation] > 2
    return np.where(is_mean, (own < 3) << own + INTERPOLATED, 1 << own) * ties
