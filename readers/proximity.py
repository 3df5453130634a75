"""The nearest point of a face, and the faces near a point."""

from typing import NamedTuple

import numpy as np

from readers.common.arrays import Floats, Ints
from readers.geometry import closed_corners, dot, norm


class Near(NamedTuple):
    """A row per place and face within its reach."""

    row: Ints
    face: Ints
    gap: Floats


def on_segments(places: Floats, start: Floats, end: Floats) -> Floats:
    """The nearest point of each segment. The arguments broadcast."""
    step = end - start
    share = dot(places - start, step) / np.maximum(dot(step, step), 1e-30)
    return start + share.clip(0, 1)[..., None] * step


def on_sides(places: Floats, corners: Floats) -> Floats:
    """(n, k, 3) the nearest point of each side of polygons (n, k, 3)."""
    return on_segments(places[:, None], corners, np.roll(corners, -1, axis=1))


def nearest_of(places: Floats, choices: Floats) -> Floats:
    """Of the choices (n, k, 3) for each place."""
    return choices[np.arange(len(places)), norm(choices - places[:, None]).argmin(axis=1)]


def on_faces(places: Floats, corners: Floats) -> Floats:
    """The nearest point of each face (n, 4, 3), which may repeat corners.

    A warped face is the two triangles beside the diagonal from its first corner.
    """
    choices = []
    for triangle in (corners[:, :3], corners[:, [0, 2, 3]]):
        sides = np.roll(triangle, -1, axis=1) - triangle
        normal = np.cross(sides[:, 0], sides[:, 1])
        turn = dot(np.cross(sides, places[:, None] - triangle), normal[:, None])
        height = dot(places - triangle[:, 0], normal) / np.maximum(dot(normal, normal), 1e-30)
        rim = nearest_of(places, on_sides(places, triangle))
        inside = (turn > 0).all(axis=1, keepdims=True)
        choices.append(np.where(inside, places - height[:, None] * normal, rim))
    return nearest_of(places, np.stack(choices, axis=1))


def within_spheres(places: Floats, centres: Floats, radii: Floats) -> tuple[Ints, Ints]:
    """Pairs of a place and a sphere that holds it."""
    from scipy.spatial import KDTree  # slow to import, and most models never need it

    tree = KDTree(places)
    nearest = tree.query(centres, distance_upper_bound=2 * radii.max(initial=0))[0]
    close = np.flatnonzero(nearest <= radii)
    found = tree.query_ball_point(centres[close], radii[close], return_sorted=False)
    counts = np.fromiter(map(len, found), int, len(found))
    return np.concatenate([np.empty(0, int), *found]).astype(int), np.repeat(close, counts)


def faces_near(places: Floats, reach: Floats, points: Floats, faces: Ints) -> Near:
    """`faces` (n, 4) are rows of `points`, as in Shells.nodes. `reach` is per place."""
    corners = points[closed_corners(faces)]
    centres = corners.mean(axis=1)
    radii = norm(corners - centres[:, None]).max(axis=1) + reach.max(initial=0)
    row, face = within_spheres(places, centres, radii)
    gap = norm(on_faces(places[row], corners[face]) - places[row])
    near = gap <= reach[row]
    return Near(row[near], face[near], gap[near])
