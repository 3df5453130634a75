"""Which members in a plane of symmetry the analyst meshed at half their thickness or section.

That is the custom, but a member that is doubled without cause would pass too easily. So each is
held against its like: the parallel members that lie beside it, off the plane.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from fepost.inputs.rescaling import sizes
from panel_extraction.mesh.edges import find_edges
from panel_extraction.regions.cuts import Cut
from readers.common.arrays import Bools, Floats, Ints
from readers.common.groups import components, marked, medians, sums
from readers.geometry import TENSOR_ORDER, closed_corners, unit
from readers.model import Model

HALVED_UP_TO = 0.8  # of its like; a centre girder is often half as thick again as a side girder
EXACT = 0.01  # relative; what rounding leaves between equal sizes
_NEAREST = 16
_BESIDE = 0.25  # of an element's size, between the like that is nearest and the others that count
_NAMED_HALF = re.compile(r"(?<![a-z])(hal(f|ved?|b|biert)(?![a-z]))|(?<![\d/])1/2(?!\d)|½", re.I)


@dataclass(frozen=True, eq=False)
class PlaneMembers:
    """A row per shell, then per beam."""

    cut: Ints  # the plane in which it lies, or -1
    halved: Bools
    on_plate: Bools  # a beam within a plate that lies in the plane


def plane_members(model: Model, cuts: Sequence[Cut]) -> PlaneMembers:
    if not cuts:
        nowhere = np.zeros(len(model.element_ids), bool)
        return PlaneMembers(np.full(len(nowhere), -1), nowhere, nowhere)
    count, corners = len(model.shells), closed_corners(model.shells.nodes)
    nodes = np.vstack([corners, model.beams.nodes.repeat(2, axis=1)])
    cut = np.full(len(nodes), -1)
    for number, plane in enumerate(cuts):
        cut[plane.on[nodes].all(axis=1)] = number
    inside = cut >= 0
    if not inside.any():
        return PlaneMembers(cut, inside, inside)
    share = _shares_of_the_like(model, cuts, cut)
    # Where the restraints may be supports, only a size of just half counts.
    sure = np.array([plane.sure for plane in cuts])[cut]

    def is_half(share: Floats) -> Bools:
        return np.where(sure, ~(share > HALVED_UP_TO), _is_just_half(share)) & inside

    named = _named_half(model, inside)
    rows = np.flatnonzero(inside[:count])
    plates, plate = components(len(model.points), corners[rows].ravel(), corners[rows, 0].repeat(4))
    plate, area = plate[corners[rows, 0]], model.geometry.area[rows]
    strake = np.unique(plate + 1j * model.shells.thickness[rows], return_inverse=True)[1]
    of_plate, of_strake = share.copy(), share.copy()
    of_plate[rows] = medians(plate, share[rows], area, plates)[plate]
    of_strake[rows] = medians(strake, share[rows], area, len(rows))[strake]
    thinner = ~(of_strake > 1 - EXACT)
    halved = is_half(of_plate) & thinner | named

    # A beam on such a plate goes with it, unless it is plainly whole.
    touched = marked(nodes[inside], len(model.points))[corners]
    edges = find_edges(model, touched.sum(axis=1) > 1)
    edge = edges.between(model.beams.nodes)
    in_plane, of_half = (
        np.append(sums(edges.edge, shells[edges.shell], len(edges)), 0)[edge]
        for shells in (inside, halved)
    )
    is_face = (in_plane == 1) & (np.append(edges.count, 0)[edge] == 1)
    follows = (of_half > 0) & (thinner[count:] | is_face)
    beams = np.where(in_plane > 0, follows, halved[count:]) & ~_used_elsewhere(
        model, inside[count:]
    )
    # A name that fits the section as it is meshed may have been made from its dimensions.
    beams &= (model.sections.lumping != 1)[model.beams.section] | _is_just_half(share[count:])
    halved[count:] = beams | named[count:]
    return PlaneMembers(cut, halved, np.append(np.zeros(count, bool), in_plane > 1))


def _is_just_half(share: Floats) -> Bools:
    return abs(2 * share - 1) < EXACT


def _shares_of_the_like(model: Model, cuts: Sequence[Cut], cut: Ints) -> Floats:
    """Each thickness or area in a plane over the least of its like; NaN where it has none."""
    geometry, ends = model.geometry, model.points[model.beams.nodes]
    size = sizes(model)
    centre = np.vstack([geometry.centre, ends.mean(axis=1)])
    axis = np.vstack([geometry.normal, unit(ends[:, 1] - ends[:, 0])])
    reach = _BESIDE * np.append(np.sqrt(geometry.area), model.beam_lengths)
    is_beam, share = np.arange(len(cut)) >= len(model.shells), np.full(len(cut), np.nan)
    # A member that is not parallel lies further off than any that is.
    turned = np.ptp(centre) * np.stack([axis[:, i] * axis[:, j] for i, j in TENSOR_ORDER], axis=1)
    for number, plane in enumerate(cuts):
        place = np.hstack([centre - np.outer(centre @ plane.normal, plane.normal), turned])
        usable = (cut < 0) & (size > 0) & np.isfinite(place).all(axis=1)
        for kind in (is_beam, ~is_beam):
            own, like = np.flatnonzero(kind & (cut == number)), np.flatnonzero(kind & usable)
            if len(own) and len(like):
                tree = KDTree(place[like], balanced_tree=False)
                far, found = tree.query(
                    np.nan_to_num(place[own]), np.arange(_NEAREST)[: len(like)] + 1
                )
                beside = far <= far[:, :1] + reach[own, None]
                share[own] = size[own] / size[like[found]].min(axis=1, where=beside, initial=np.inf)
    return share


def _named_half(model: Model, inside: Bools) -> Bools:
    """By the name of a beam's section, or of a set that holds nothing off the planes."""
    sections = np.array([bool(_NAMED_HALF.search(name)) for name in model.sections.name], bool)
    named = np.append(np.zeros(len(model.shells), bool), sections[model.beams.section])
    for name, ids in model.sets.items():
        if _NAMED_HALF.search(name) and inside[rows := model.element_rows(ids)].all():
            named[rows] = True
    return named & inside


def _used_elsewhere(model: Model, inside: Bools) -> Bools:
    """Per beam: one off the planes has a section of the same area and height."""
    sections = model.sections
    keys = np.nan_to_num(np.column_stack([sections.area, sections.height])).round(1)
    same = np.unique(keys, axis=0, return_inverse=True)[1].ravel()[model.beams.section]
    return marked(same[~inside], len(sections))[same]
