"""The axes from which a model is looked at, and what is seen from above."""

from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import ArrayLike

from fepost.commands.view.settings import AXES, CAMERAS
from fepost.common.orientation import find_up, level_axes
from panel_extraction.structure import Structure
from readers.common.arrays import Bools, Floats, Ints
from readers.common.groups import marked
from readers.geometry import closed_corners
from readers.model import Model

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


def find_frame(
    model: Model, structure: Structure, up: str | None, checked: ArrayLike | None = None
) -> Frame:
    """`up` is an axis such as "-y", where the user states one; `checked` is the checks' up."""
    stated = np.eye(3)[AXES.index(up[-1])] * (-1 if up[0] == "-" else 1) if up else checked
    vertical = find_up(model, structure, stated)
    return Frame(*level_axes(structure, vertical), vertical)


def top_plate(model: Model, structure: Structure, frame: Frame, anchor: Ints) -> Bools:
    """By panel: level plating with no other above it. `anchor` is a shell of each panel."""
    shells, geometry = structure.shells, model.geometry
    level = (np.abs(geometry.normal @ frame.up) > _FACING_UP) & (shells.role == "plating")
    panels, rows = np.flatnonzero(level[anchor]), np.flatnonzero(level)
    plan = np.column_stack([frame.along, frame.across])
    nodes = closed_corners(model.shells.nodes[rows])
    outlines = shapely.polygons(model.points[nodes] @ plan)
    centres = geometry.centre[anchor[panels]]
    below, above = shapely.STRtree(outlines).query(shapely.points(centres @ plan), "intersects")
    normal = geometry.normal[rows[above]]
    rise = ((geometry.centre[rows[above]] - centres[below]) * normal).sum(axis=1)
    covered = rise / (normal @ frame.up) > _SAME_LEVEL
    return marked(np.delete(panels, below[covered]), len(anchor))
