"""Which way is up in a model of any orientation, and what is seen from there."""

from dataclasses import dataclass

import numpy as np
import shapely

from fepost.commands.view.settings import AXES, CAMERAS
from fepost.s21.deflection import plating_normal
from panel_extraction.structure import Structure
from readers.common.arrays import Bools, Floats, Ints
from readers.geometry import unit
from readers.model import Model

_FLAT = 0.35  # depth over breadth, below which a model is a cover or a deck
_LOW = 0.25  # share of the depth; the plating of a double skin lies about the middle
_FACING_UP = 0.6  # cosine
_SAME_LEVEL = 5.0  # mm


@dataclass(frozen=True, eq=False)
class Frame:
    """Unit vectors in global axes, right-handed."""

    along: Floats
    across: Floats
    up: Floats

    def towards_camera(self, camera: str) -> Floats:
        around, above = np.radians(CAMERAS[camera])
        level = np.cos(around) * self.along + np.sin(around) * self.across
        return np.cos(above) * level + np.sin(above) * self.up


def find_frame(model: Model, structure: Structure, up: str | None) -> Frame:
    """Up is z, but for a flat model that lies otherwise: there its plating is on top."""
    if up is not None:
        vertical = np.eye(3)[AXES.index(up[-1])] * (-1 if up[0] == "-" else 1)
        return _levelled(structure, vertical)
    plating = structure.shells.role == "plating"
    if plating.any():
        frame = _levelled(structure, plating_normal(structure))
        axes = np.column_stack([frame.along, frame.across, frame.up])
        place = model.points[model.shells.nodes[:, :3]].reshape(-1, 3) @ axes
        length, breadth, depth = np.ptp(place, axis=0)
        if depth < _FLAT * min(length, breadth) and frame.up[2] < 0.999:
            height, area = model.geometry.centre @ frame.up, model.geometry.area
            middle = np.average(height[plating], weights=area[plating])
            upside_down = middle < height.min() + _LOW * np.ptp(height)
            return _levelled(structure, -frame.up) if upside_down else frame
    return _levelled(structure, np.array([0.0, 0.0, 1.0]))


def _levelled(structure: Structure, up: Floats) -> Frame:
    """Its length follows the panels' axes, as near to the first level global axis as they allow."""
    first = np.eye(3)[0 if abs(up[0]) < 0.9 else 1]
    first = unit(first - (first @ up) * up)
    second = np.cross(up, first)
    rectangles = structure.rectangles
    heading = np.nan_to_num(rectangles.x_axis @ first + 1j * (rectangles.x_axis @ second))
    # The fourth power makes directions at right angles agree.
    angle = np.angle(heading**4 @ np.nan_to_num(rectangles.a * rectangles.b)) / 4
    along = np.cos(angle) * first + np.sin(angle) * second
    return Frame(along, np.cross(up, along), up)


def top_plate(model: Model, structure: Structure, frame: Frame, anchor: Ints) -> Bools:
    """By panel: level plating with no other above it. `anchor` is a shell of each panel."""
    shells, geometry = structure.shells, model.geometry
    level = (np.abs(geometry.normal @ frame.up) > _FACING_UP) & (shells.role == "plating")
    panels, rows = np.flatnonzero(level[anchor]), np.flatnonzero(level)
    plan = np.column_stack([frame.along, frame.across])
    nodes = model.shells.nodes[rows]
    outlines = shapely.polygons(model.points[np.where(nodes < 0, nodes[:, :1], nodes)] @ plan)
    centres = geometry.centre[anchor[panels]]
    below, above = shapely.STRtree(outlines).query(shapely.points(centres @ plan), "intersects")
    normal = geometry.normal[rows[above]]
    rise = ((geometry.centre[rows[above]] - centres[below]) * normal).sum(axis=1)
    covered = rise / (normal @ frame.up) > _SAME_LEVEL
    top = np.zeros(len(anchor), bool)
    top[panels] = True
    top[panels[below[covered]]] = False
    return top
