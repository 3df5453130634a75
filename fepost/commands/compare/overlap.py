"""How much of each panel of one mesh lies on each panel of another, from points on its shells."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from readers.common.arrays import Floats, Ints
from readers.common.groups import least, sums
from readers.geometry import cosine, dot, norm

_PARALLEL = cosine(30)
# Off the plane: a mid-plane that moved with the thickness, and the facets of a curved plate.
_GAP, _GAP_PER_SIZE = 15.0, 0.07  # mm; of the larger shell's size
_AS_NEAR = 0.5  # mm
_TOWARDS_CORNER = 0.55  # not a half, which would put the points on a finer mesh's edges
_SHELLS_AT_ONCE = 20_000


@dataclass(frozen=True, eq=False)
class Facets:
    """Shells, in mm."""

    panel: Ints
    corners: Floats  # (n, 4, 3); a triangle repeats its first
    centre: Floats
    normal: Floats
    area: Floats


def overlap(source: Facets, target: Facets) -> tuple[Ints, Ints, Floats]:
    """Panels of `source`, panels of `target`, and the area of the first that lies on the second."""
    points, weight = _samples(source)
    found = list(_hits(points, source, target))
    if not found:
        return np.empty(0, int), np.empty(0, int), np.empty(0)
    point, shell, gap = (np.concatenate(column) for column in zip(*found, strict=True))
    nearest = gap <= least(point, gap, len(points))[point] + _AS_NEAR
    count = target.panel.max() + 1
    point, panel = np.divmod(np.unique((point * count + target.panel[shell])[nearest]), count)
    pairs, pair = np.unique(source.panel[point // 4] * count + panel, return_inverse=True)
    return *np.divmod(pairs, count), sums(pair, weight[point], len(pairs))


def _samples(of: Facets) -> tuple[Floats, Floats]:
    """Four points a shell with the areas that they stand for; a triangle's last has none."""
    centre = of.centre[:, None]
    points = centre + _TOWARDS_CORNER * (of.corners - centre)
    triangle = (of.corners[:, 3] == of.corners[:, 0]).all(axis=1)
    shares = np.where(triangle[:, None], [1 / 3, 1 / 3, 1 / 3, 0.0], 0.25)
    return points.reshape(-1, 3), (shares * of.area[:, None]).ravel()


def _hits(points: Floats, source: Facets, target: Facets) -> Iterator[tuple[Ints, Ints, Floats]]:
    """Points, the target's shells that they lie over, and how far off their planes."""
    if not (len(points) and len(target.area)):
        return
    tree = cKDTree(points, balanced_tree=False)
    radius = np.linalg.norm(target.corners - target.centre[:, None], axis=2).max(axis=1)
    size = np.sqrt(target.area)
    # A point of a coarser mesh may lie further off; those of this mesh then find that one.
    reach = np.hypot(radius, _GAP + _GAP_PER_SIZE * size)
    grade = np.ceil(4 * np.log2(reach))
    for alike in (np.flatnonzero(grade == value) for value in np.unique(grade)):
        for shells in np.array_split(alike, len(alike) // _SHELLS_AT_ONCE + 1):
            near = cKDTree(target.centre[shells], balanced_tree=False).sparse_distance_matrix(
                tree, reach[shells].max(), output_type="ndarray"
            )
            shell, point = shells[near["i"]], near["j"]
            normal = target.normal[shell]
            gap = np.abs(dot(points[point] - target.centre[shell], normal))
            larger = np.maximum(size[shell], np.sqrt(source.area[point // 4]))
            kept = gap <= _GAP + _GAP_PER_SIZE * larger
            kept &= np.abs(dot(normal, source.normal[point // 4])) > _PARALLEL
            rows = np.flatnonzero(kept)
            rows = rows[_within(points[point[rows]], target.corners[shell[rows]], normal[rows])]
            yield point[rows], shell[rows], gap[rows]


def _within(points: Floats, corners: Floats, normal: Floats) -> Ints:
    """The rows whose point lies over its shell."""
    rows = np.arange(len(points))
    for corner in range(4):
        start = corners[rows, corner]
        edge = corners[rows, (corner + 1) % 4] - start
        inwards = dot(np.cross(edge, points[rows] - start), normal[rows])
        rows = rows[inwards >= -0.01 * norm(edge)]
    return rows
