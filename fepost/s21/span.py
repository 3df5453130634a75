"""UR S21 [3.1.2]: the longest span of the girders. Too long a one would allow too much."""

from collections.abc import Sequence

import numpy as np

from panel_extraction.regions.cuts import Cut, find_cuts
from panel_extraction.structure import Structure
from readers.common.arrays import Floats, Ints
from readers.geometry import closed_corners, dot, unit
from readers.model import Model

WEB_ROLES = ("web", "slotted-web")
_ON_GIRDER = 20.0  # mm between a support and the plane of a web
_BESIDE_GIRDER = 300.0  # the same for a pad that may carry the girder by its flange or a bracket
_ALONG = 0.9  # cosine between directions that count as the same
_SQUARE = 0.99999  # cosine between a girder and the normal of a plane that mirrors it into itself
_ASLANT = 0.1  # the least cosine between the vertical and a restraint that may carry


def longest_span(model: Model, structure: Structure, vertical: Floats) -> tuple[float, float]:
    """l_g in mm between the sure supports, and between all that may be one. NaN without two.

    Those that may be one are restraints aslant or beside a web, springs and rigid elements.
    """
    held = model.restraints
    shifts = ~held.is_rotation
    # Restraints along several axes hold the vertical together, however the cover is turned.
    share = np.bincount(held.node[shifts], (held.direction[shifts] @ vertical) ** 2)
    sure = np.flatnonzero(share > _ALONG**2)
    possible = np.union1d(np.flatnonzero(share > _ASLANT**2), model.linked_nodes)
    cuts = [cut for cut in find_cuts(model) if cut.sure]
    return (
        _longest(model, structure, vertical, sure, _ON_GIRDER, cuts),
        _longest(model, structure, vertical, possible, _BESIDE_GIRDER, cuts),
    )


def _longest(
    model: Model,
    structure: Structure,
    vertical: Floats,
    nodes: Ints,
    reach: float,
    cuts: Sequence[Cut],
) -> float:
    supports, rectangles = model.points[nodes], structure.rectangles
    webs = np.isin(structure.panels.role[rectangles.panel], WEB_ROLES)
    along = unit(np.cross(rectangles.normal[webs], vertical))
    across = np.cross(vertical, along)
    offset = dot(across, rectangles.centre[webs])
    planes = np.column_stack([across.round(3), (offset / _ON_GIRDER).round()])
    longest = 0.0
    for web in np.unique(planes, axis=0, return_index=True)[1]:
        on_girder = supports[np.abs(supports @ across[web] - offset[web]) <= reach]
        # A girder that crosses a plane of symmetry runs on to the mirror images of its supports.
        planes_at = [
            cut.level / facing for cut in cuts if abs(facing := cut.normal @ along[web]) > _SQUARE
        ][:1]
        stations = on_girder @ along[web]
        stations = np.sort(np.append(stations, [2 * at - stations for at in planes_at]))
        if np.diff(stations).max(initial=0.0) > longest + 1e-6:
            starts, ends = _girders_in_plane(model, along[web], across[web], offset[web])
            for at in planes_at:
                starts = np.where(abs(starts - at) < _ON_GIRDER, 2 * at - ends, starts)
                ends = np.where(abs(ends - at) < _ON_GIRDER, 2 * at - starts, ends)
            spans = np.diff(np.clip(stations, starts[:, None], ends[:, None]))
            longest = max(longest, spans.max(initial=0.0))
    return float(longest) if longest > _ON_GIRDER else np.nan


def _girders_in_plane(
    model: Model, along: Floats, across: Floats, offset: float
) -> tuple[Floats, Floats]:
    """Where each unbroken run of web starts and ends: the way to the next cover is no span."""
    geometry = model.geometry
    in_plane = np.abs(geometry.centre @ across - offset) <= _BESIDE_GIRDER
    nodes = model.shells.nodes[in_plane & (np.abs(geometry.normal @ across) > _ALONG)]
    corners = model.points[closed_corners(nodes)] @ along
    starts, ends = np.sort(corners.min(axis=1)), np.sort(corners.max(axis=1))
    gaps = starts[1:] > ends[:-1] + _ON_GIRDER
    return np.append(starts[:1], starts[1:][gaps]), np.append(ends[:-1][gaps], ends[-1:])
