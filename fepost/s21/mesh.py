"""UR S21 [3.5.1]: where the mesh is coarser than the rule asks."""

import numpy as np

from fepost.s21.criteria import LARGEST_ASPECT_RATIO, LEAST_ELEMENTS_OVER_WEB
from fepost.s21.span import WEB_ROLES
from panel_extraction.structure import Structure
from readers.common.arrays import Floats, Ints, Notes, no_notes
from readers.common.groups import components, largest, least
from readers.geometry import closed_corners, dot
from readers.model import Model

_SLACK = 1.02  # rounded coordinates must not raise a warning
_SHALLOW_WEB = "an element is higher than a third of the web"
_WIDE = "an element is wider than the stiffener spacing"
_SLENDER = f"an element is over {LARGEST_ASPECT_RATIO:g} times as long as wide"


def coarse_mesh(model: Model, structure: Structure, vertical: Floats) -> Notes:
    """For each panel, the first requirement that one of its shells misses, or ""."""
    notes = no_notes(len(structure.panels.element))
    shells = np.flatnonzero(structure.shells.panel >= 0)
    if len(shells) == 0:
        return notes
    panel, nodes = structure.shells.panel[shells], closed_corners(model.shells.nodes[shells])
    corners = model.points[nodes]
    sides = corners - np.roll(corners, 1, axis=1)
    longest = np.sqrt(dot(sides, sides).max(axis=1))
    # A triangle counts as the quadrilateral of which it is half.
    triangle = nodes[:, 3] == nodes[:, 0]
    diagonal = np.sqrt(np.sort(dot(sides[triangle], sides[triangle]), axis=1)[:, 2])
    longest[triangle] = diagonal
    width = model.geometry.area[shells] * (1 + triangle) / np.maximum(longest, 1e-9)
    notes[panel[longest > _SLACK * LARGEST_ASPECT_RATIO * width]] = _SLENDER

    rectangles = structure.rectangles
    spacing = np.full(len(notes), np.inf)
    stiffened = structure.stiffeners.rectangle
    spacing[rectangles.panel[stiffened]] = rectangles.b[stiffened]
    notes[panel[width > _SLACK * spacing[panel]]] = _WIDE

    in_web = np.isin(structure.panels.role, WEB_ROLES)[panel]
    levels = corners[in_web] @ vertical
    depth = _web_depth(nodes[in_web], levels, model.geometry.normal[shells[in_web]])
    too_high = LEAST_ELEMENTS_OVER_WEB * np.ptp(levels, axis=1) > _SLACK * depth
    notes[panel[in_web][too_high]] = _SHALLOW_WEB
    return notes


def _web_depth(nodes: Ints, levels: Floats, normal: Floats) -> Floats:
    """For each web shell, the depth of its web: of the parallel shells that hang together."""
    if len(nodes) == 0:
        return np.empty(0)
    # Crossing webs share nodes, so a node is counted apart for each direction of web.
    _, direction = np.unique(np.abs(normal).round(1) @ [1.0, 20.0, 400.0], return_inverse=True)
    _, joints = np.unique(nodes * (direction.max() + 1) + direction[:, None], return_inverse=True)
    joints = joints.reshape(-1, 4)
    count, web_of_joint = components(joints.max() + 1, joints.ravel(), joints[:, 0].repeat(4))
    web = web_of_joint[joints[:, 0]]
    return (largest(web, levels.max(axis=1), count) - least(web, levels.min(axis=1), count))[web]
