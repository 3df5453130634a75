"""The elementary plate panels of a section: runs of segments from one support to the next."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fepost.commands.hull.section import FACE, Section
from readers.common.arrays import Bools, Floats, Ints
from readers.common.groups import best_rows, components, largest, least, sums
from readers.geometry import dot, unit

# What holds the plate at a node. A LINE supports the plate but adds no strength to the girder:
# a sniped stiffener, one of unknown profile, the end of a bilge, or a slight fold between panels.
NONE, FREE, LINE, STIFFENER, CORNER = range(5)
KNUCKLE = np.radians(30.0)  # E 2.2.2
_CURVED_SHARE = 2 / 3  # of its width, for a panel to count as curved
_WIDEST_BILGE = np.radians(100.0)
_LEAST_ROUNDING = np.radians(45.0)  # for an arc to support the flats that it runs into
_STRAIGHT = np.radians(0.5)


@dataclass(frozen=True, eq=False)
class SectionPanels:
    support: Ints  # per node
    of_segment: Ints
    place: Floats  # (segments, 2) distance of its start and end from the panel's first node
    nodes: Ints  # (panels, 2)
    width: Floats
    span: Floats
    t_net: Floats  # mean
    radius: Floats  # NaN if plane

    def __len__(self) -> int:
        return len(self.width)

    @cached_property
    def ends(self) -> Ints:
        """(panels, 2) the support at each end."""
        return self.support[self.nodes]

    @cached_property
    def longitudinal(self) -> Bools:
        """The longer side lies along the ship."""
        return self.width <= self.span

    @cached_property
    def bilge(self) -> Bools:
        """A single curved field that turns a corner."""
        turn = self.width / self.radius
        return (turn > KNUCKLE) & (turn <= _WIDEST_BILGE) & (self.ends != FREE).all(axis=1)

    def total(self, values: Floats) -> Floats:
        return sums(self.of_segment, values, len(self))

    def least(self, values: Floats) -> Floats:
        return least(self.of_segment, values, len(self))

    @cached_property
    def middle(self) -> tuple[Ints, Floats]:
        """The segment that holds each panel's mid-point, and how far along it that lies."""
        half = self.width[self.of_segment] / 2
        fraction = (half - self.place[:, 0]) / np.diff(self.place).ravel()
        rows = best_rows(self.of_segment, -abs(fraction - 0.5), len(self))
        return rows, fraction[rows]

    def beside(self, nodes: Ints) -> Ints:
        """(n, 2) the two widest panels that end at each node; -1 where there are fewer."""
        order = np.lexsort((-np.repeat(self.width, 2), self.nodes.ravel()))
        at, panel = np.append(self.nodes.ravel()[order], [-1, -1]), np.append(order // 2, [0, 0])
        rows = np.searchsorted(at[:-2], nodes)[:, None] + np.arange(2)
        return np.where(at[rows] == nodes[:, None], panel[rows], -1)


def find_section_panels(section: Section) -> SectionPanels:
    # Segment ends, numbered 2 * segment + end, and those that meet at nodes with two of them.
    order = np.argsort(section.nodes.ravel(), kind="stable")
    pairs = order[section.degree[section.nodes.ravel()[order]] == 2].reshape(-1, 2)
    support = _supports(section, pairs)
    panels = _panels(section, pairs, support.copy(), section.plating.radius)
    plane = np.isnan(panels.radius)[panels.of_segment[pairs[:, 0] // 2]]
    passing = support[section.nodes.ravel()[pairs[:, 0]]] == NONE
    tangents, rounded = _roundings(section, pairs[plane & passing])
    if not len(tangents):
        return panels
    support[tangents] = LINE
    radius = np.where(np.isnan(rounded), section.plating.radius, rounded)
    return _panels(section, pairs, support, radius)


def _panels(section: Section, pairs: Ints, support: Ints, radii: Floats) -> SectionPanels:
    plating = section.plating
    onward = np.full(2 * len(plating), -1)
    passing = pairs[support[section.nodes.ravel()[pairs[:, 0]]] == NONE]
    onward[passing] = passing[:, ::-1]
    of_segment, place, outer = _walk(onward, plating.length)
    nodes = section.nodes.ravel()[outer]
    support[nodes[support[nodes] == NONE]] = LINE  # where a ring starts

    width = sums(of_segment, plating.length)
    span = largest(of_segment, plating.span, len(width), 0.0)
    curved = np.bincount(of_segment, plating.length * np.isfinite(radii))
    turn = np.bincount(of_segment, np.nan_to_num(plating.length / radii))
    radius = width / np.where(curved >= _CURVED_SHARE * width, turn, np.nan)
    t_net = np.bincount(of_segment, plating.length * plating.t_net) / width
    return SectionPanels(support, of_segment, place, nodes, width, span, t_net, radius)


def _away(section: Section, pairs: Ints) -> Floats:
    """(pairs, 2, 2) the directions in which both segments leave their common node."""
    nodes = section.nodes.ravel()
    return unit(section.points[nodes[pairs ^ 1]] - section.points[nodes[pairs]])


def _roundings(section: Section, pairs: Ints) -> tuple[Ints, Floats]:
    """E 2.2.2 a: a bilge or gunwale is a corner, also where no stiffener parts it from the flats.

    Gives the nodes at which such arcs run into flats, and the radius of their segments, else NaN.
    """
    length, node = section.plating.length, section.nodes.ravel()[pairs[:, 0]]
    sides = pairs // 2
    bend = _away(section, pairs).sum(axis=1)  # along an arc, they add up to its net turn

    def angle(change: Floats) -> Floats:
        return 2 * np.arcsin(np.minimum(np.hypot(*change.T) / 2, 1.0))

    facet = components(len(length), *sides[angle(bend) < _STRAIGHT].T)[1]
    widths = sums(facet, length)[facet[sides]]
    tangent = widths.max(axis=1) > 2 * widths.min(axis=1)
    arc = components(len(length), *sides[~tangent].T)[1]
    owner, count = arc[sides[np.arange(len(sides)), widths.argmin(axis=1)]], arc.max() + 1
    turn = angle(np.column_stack([sums(owner, axis, count) for axis in bend.T]))
    is_round = (turn >= _LEAST_ROUNDING) & (sums(owner, angle(bend), count) <= _WIDEST_BILGE)
    is_round &= sums(owner, 1.0 * tangent, count) > 0
    radius = sums(arc, length) / np.where(is_round, turn, np.nan)
    return node[tangent & is_round[owner]], radius[arc]


def _supports(section: Section, pairs: Ints) -> Ints:
    plating, bars, feet = section.plating, section.longitudinals, section.foot_node
    support = np.select([section.degree == 1, section.degree == 2], [FREE, NONE], CORNER)
    between = section.nodes.ravel()[pairs[:, 0]]
    panel = plating.panel[pairs // 2]
    support[between[(panel[:, 0] != panel[:, 1]) & (panel >= 0).all(axis=1)]] = LINE
    away = _away(section, pairs)
    support[between[-dot(away[:, 0], away[:, 1]) < np.cos(KNUCKLE) - 1e-9]] = CORNER
    offered = np.select(
        [bars.profile == FACE, bars.has_profile & (bars.effective_area > 0), bars.has_profile],
        [CORNER, STIFFENER, LINE],
        NONE,
    )
    np.maximum.at(support, feet, offered)
    return support


def _walk(onward: Ints, length: Floats) -> tuple[Ints, Floats, Ints]:
    """Each segment's panel and place in it, and the segment ends that bound each panel."""
    panel, place = np.full(len(length), -1), np.zeros(onward.shape)
    outer: list[tuple[int, int]] = []
    # Supported ends come first. What is left after them is a ring, which starts anywhere.
    for first in np.argsort(onward >= 0, kind="stable").tolist():
        entry, distance = first, 0.0
        while entry >= 0 and panel[entry // 2] < 0:
            last = entry ^ 1
            panel[entry // 2], place[entry] = len(outer), distance
            place[last] = distance = distance + length[entry // 2]
            entry = onward[last]
        if distance:
            outer.append((first, last))
    return panel, place.reshape(-1, 2), np.array(outer)
