"""Which way is up in a model of any orientation, and which way its panels run."""

import numpy as np
from numpy.typing import ArrayLike

from panel_extraction.structure import Structure
from readers.common.arrays import Floats
from readers.geometry import unit
from readers.model import Model

_FLAT = 0.35  # depth over breadth, below which a model is a cover or a deck
_LOW = 0.25  # share of the depth; the plating of a double skin lies about the middle


def find_up(
    model: Model, structure: Structure, stated: ArrayLike | None = None, *, cover: bool = False
) -> Floats:
    """A unit vector. Up is z, but for a flat model that lies otherwise: its plating is on top.

    For a `cover` it is the plating's normal at any depth, in the sense of the nearest global axis.
    """
    if stated is not None:
        return unit(np.array(stated, float))
    normal, plating = _plating_normal(structure), structure.shells.role == "plating"
    if cover:
        return normal
    if plating.any() and normal[2] < 0.999:
        axes = np.column_stack([*level_axes(structure, normal), normal])
        place = model.points[model.shells.nodes[:, :3]].reshape(-1, 3) @ axes
        length, breadth, depth = np.ptp(place, axis=0)
        if depth < _FLAT * min(length, breadth):
            height, area = model.geometry.centre @ normal, model.geometry.area
            middle = np.average(height[plating], weights=area[plating])
            return -normal if middle < height.min() + _LOW * np.ptp(height) else normal
    return np.array([0.0, 0.0, 1.0])


def level_axes(structure: Structure, up: Floats) -> tuple[Floats, Floats]:
    """Along and across the panels, as near to the first level global axis as they allow."""
    first = np.eye(3)[0 if abs(up[0]) < 0.9 else 1]
    first = unit(first - (first @ up) * up)
    second = np.cross(up, first)
    rectangles = structure.rectangles
    heading = np.nan_to_num(rectangles.x_axis @ first + 1j * (rectangles.x_axis @ second))
    # The fourth power makes directions at right angles agree.
    angle = np.angle(heading**4 @ np.nan_to_num(rectangles.a * rectangles.b)) / 4
    along = np.cos(angle) * first + np.sin(angle) * second
    return along, np.cross(up, along)


def _plating_normal(structure: Structure) -> Floats:
    """The direction that most of the plating faces."""
    rectangles = structure.rectangles
    plating = structure.panels.role[rectangles.panel] == "plating"
    normal = np.nan_to_num(rectangles.normal[plating])
    area = np.nan_to_num((rectangles.a * rectangles.b)[plating])
    direction = np.linalg.eigh((normal * area[:, None]).T @ normal).eigenvectors[:, -1]
    return direction * np.sign(direction[np.abs(direction).argmax()])
