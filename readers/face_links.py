"""Ties, glue and bonded contact: nodes that are linked to the faces of a surface."""

import numpy as np

from readers.common.arrays import Floats, Ints
from readers.common.groups import best_rows
from readers.geometry import closed_corners, norm
from readers.links import ALL_FREEDOMS, ON_FACE, Links, links
from readers.proximity import faces_near

_NEARLY = 0.1  # of a face's size: the most that a solver adds to the reach of its own accord


def face_links(
    points: Floats,
    nodes: Ints,
    faces: Ints,
    reach: Floats | float,
    weight: float,
    freedoms: int = ALL_FREEDOMS,
) -> Links:
    """Each node with the nearest corner of the nearest face, if that has it within its `reach`.

    Whether the solver ties a node just beyond is not known: its link has no freedoms. `faces`
    are as Shells.nodes; an edge or a point repeats its corners.
    """
    nodes, corners = np.setdiff1d(nodes, np.append(faces, -1)), closed_corners(faces)
    reach = np.broadcast_to(reach, len(faces))
    widest = 2 * reach + _NEARLY * face_sizes(points, faces)
    search = np.full(len(nodes), widest.max(initial=0))
    row, face, gap = faces_near(points[nodes], search, points, faces)
    best = best_rows(row, -gap, len(nodes))
    best = best[best >= 0]
    best = best[gap[best] <= widest[face[best]]]
    nodes, face = nodes[row[best]], face[best]
    nearest = norm(points[corners[face]] - points[nodes, None]).argmin(axis=1)
    is_tied = gap[best] <= 1.001 * reach[face]
    return links(corners[face, nearest], nodes, weight, ON_FACE | freedoms * is_tied)


def face_sizes(points: Floats, faces: Ints) -> Floats:
    """The longest side."""
    corners = points[closed_corners(faces)]
    return norm(corners - np.roll(corners, 1, axis=1)).max(axis=1)
