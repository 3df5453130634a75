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
from panel_extraction.thresholds import IN_LINE
from readers.common.arrays import Bools, Floats, Ints, take
from readers.common.groups import components, marked, medians, sums
from readers.geometry import TENSOR_ORDER, closed_corners, dot, unit
from readers.model import Model

HALVED_UP_TO = 0.8  # of its like; a centre girder is often half as thick again as a side girder
END_HALVED_UP_TO = 0.6  # the same in an end section, where a whole bulkhead is as likely
STOCKY_FLAT = 15.0  # height over thickness; doubled, it would be stockier than is usual
EXACT = 0.01  # relative; what rounding leaves between equal sizes
_NEAREST = 16
_BESIDE = 0.25  # of an element's size, between the like that is nearest and the others that count
_NAMED_HALF = re.compile(r"(?<![a-z])(hal(f|ved?|b|biert)(?![a-z]))|(?<![\d/])1/2(?!\d)|½", re.I)


@dataclass(frozen=True, eq=False)
class PlaneMembers:
    """A row per shell, then per beam."""

    cut: Ints  # the plane in which it lies, or -1
    halved: Bools
    lighter: Bools  # clearly so than its like, or it has none
    on_plate: Bools  # a beam within a plate that lies in the plane


def plane_members(model: Model, cuts: Sequence[Cut]) -> PlaneMembers:
    if not cuts:
        nowhere = np.zeros(len(model.element_ids), bool)
        return PlaneMembers(np.full(len(nowhere), -1), nowhere, nowhere, nowhere)
    count, corners = len(model.shells), closed_corners(model.shells.nodes)
    nodes = np.vstack([corners, model.beams.nodes.repeat(2, axis=1)])
    cut = np.full(len(nodes), -1)
    for number, plane in enumerate(cuts):
        cut[plane.on[nodes].all(axis=1)] = number
    inside = cut >= 0
    if not inside.any():
        return PlaneMembers(cut, inside, inside, inside)
    share, named = _shares_of_the_like(model, cuts, cut), _named_half(model, inside)
    of_plate, of_strake = _by_plate_and_strake(model, cut, share)
    limit = np.array([HALVED_UP_TO if plane.lengthwise else END_HALVED_UP_TO for plane in cuts])
    lighter, thinner = inside & ~(of_plate > limit[cut]), ~(of_strake > 1 - EXACT)
    # Where the restraints may well be supports, only a size of just half counts.
    likely = np.array([plane.likely for plane in cuts])[cut]
    halved = lighter & thinner & (likely | _is_just_half(of_plate)) | named

    # A beam on such a plate goes with it, unless it is plainly whole.
    touched = marked(nodes[inside], len(model.points))[corners]
    edges = find_edges(model, touched.sum(axis=1) > 1)
    edge = edges.between(model.beams.nodes)
    every, in_plane, of_half = (
        np.append(sums(edges.edge, shells[edges.shell], len(edges)), 0)[edge]
        for shells in (np.ones(count), inside, halved)
    )
    follows = (of_half > 0) & (thinner[count:] | (every == 1))
    beams = np.where(in_plane > 0, follows, halved[count:])
    beams &= ~_looks_whole(model, in_plane > 1) | _is_just_half(share[count:])
    halved[count:] = beams & ~_used_elsewhere(model, inside[count:]) | named[count:]
    return PlaneMembers(cut, halved, lighter, np.append(np.zeros(count, bool), in_plane > 1))


def _by_plate_and_strake(model: Model, cut: Ints, share: Floats) -> tuple[Floats, Floats]:
    """Each shell's share as the median of its plate, and of that plate's shells as thick."""
    rows = np.flatnonzero(cut[: len(model.shells)] >= 0)
    corners = closed_corners(model.shells.nodes[rows])
    joined = components(len(model.points), corners.ravel(), corners[:, 0].repeat(4))[1]
    keys = np.column_stack([joined[corners[:, 0]], cut[rows], model.shells.thickness[rows]])
    of_plate, of_strake = share.copy(), share.copy()
    for found, key in ((of_plate, keys[:, :2]), (of_strake, keys)):
        group = np.unique(key, axis=0, return_inverse=True)[1].ravel()
        found[rows] = medians(group, share[rows], model.geometry.area[rows], len(rows))[group]
    return of_plate, of_strake


def _looks_whole(model: Model, on_plate: Bools) -> Bools:
    """Per beam: it is the profile of its name, or a flat bar that is stocky already."""
    own = take(model.sections, model.beams.section)
    stocky = (own.kind == "flat") & (own.height <= STOCKY_FLAT * own.web_thickness)
    return (own.lumping == 1) | stocky & on_plate


def _is_just_half(share: Floats) -> Bools:
    return abs(2 * share - 1) < EXACT


def _shares_of_the_like(model: Model, cuts: Sequence[Cut], cut: Ints) -> Floats:
    """Each thickness or area in a plane over the least of its like; NaN where it has none.

    In an end section, a member without a parallel like counts as whole.
    """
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
            share[own] = np.nan if plane.lengthwise else 1.0
            if len(own) and len(like):
                tree = KDTree(place[like], balanced_tree=False)
                far, found = tree.query(
                    np.nan_to_num(place[own]), np.arange(_NEAREST)[: len(like)] + 1
                )
                beside = far <= far[:, :1] + reach[own, None]
                least = size[like[found]].min(axis=1, where=beside, initial=np.inf)
                known = (abs(dot(axis[own], axis[like[found[:, 0]]])) > IN_LINE) | plane.lengthwise
                share[own[known]] = (size[own] / least)[known]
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
