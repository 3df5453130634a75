"""UR S21 [3.5.1]: where the mesh is coarser than the rule asks. Lengths in mm."""

from collections.abc import Iterator

import numpy as np

from fepost.s21.cover import Cover
from fepost.s21.criteria import LARGEST_ASPECT_RATIO, LEAST_ELEMENTS_OVER_WEB
from fepost.s21.requirements.plates import SPACING
from fepost.s21.requirements.table import Kind, Requirements, Term, judged, one_each
from readers.common.arrays import Floats, Ints, Notes, no_notes
from readers.common.groups import best_rows, largest, marked
from readers.geometry import closed_corners, dot

_SLACK = 0.02  # for rounded coordinates
SLENDER = f"an element is over {LARGEST_ASPECT_RATIO:g} times as long as wide"
OVER_WEB = Kind(
    "3.5.1",
    "elements over the web",
    "",
    str(LEAST_ELEMENTS_OVER_WEB),
    "the girder's greatest depth at the panel, over the height of the panel's highest element",
)
ELEMENT_WIDTH = Kind(
    "3.5.1", "element width", "mm", "s", "an element's width is its short side", at_most=True
)
_MISSED = {
    ELEMENT_WIDTH.name: "an element is wider than the stiffener spacing",
    OVER_WEB.name: "an element is higher than a third of the web",
}


def mesh_requirements(cover: Cover) -> Iterator[Requirements]:
    structure, webs, count = cover.structure, cover.webs, len(cover.rectangle)
    panel = structure.shells.panel
    stiffened = marked(panel[cover.members.roots.shell], count + 1)
    shells = np.flatnonzero(stiffened[panel])
    width = _sizes(cover, shells)[1]
    panels, at = _worst(panel[shells], width)
    s = cover.spacing[panels]
    marks = one_each(panels)
    yield judged(ELEMENT_WIDTH, shells[at], width[at], s, {SPACING: s}, slack=_SLACK, panels=marks)

    shells = np.flatnonzero((webs.girder >= 0) & (panel >= 0))
    panels, at = _worst(panel[shells], webs.height[shells])
    depth, height = (
        largest(panel[shells], webs.depth[shells], count)[panels],
        webs.height[shells[at]],
    )
    terms = {
        Term("h", "depth of the web", "mm"): depth,
        Term("h_e", "element's height", "mm"): height,
    }
    figures = shells[at], depth / height, LEAST_ELEMENTS_OVER_WEB, terms
    yield judged(OVER_WEB, *figures, slack=_SLACK, panels=one_each(panels))


def coarse_mesh(cover: Cover, requirements: list[Requirements]) -> Notes:
    """For each panel, the gravest of `mesh_requirements` or the aspect ratio that it misses."""
    notes, panel = no_notes(len(cover.rectangle)), cover.structure.shells.panel
    shells = np.flatnonzero(panel >= 0)
    length, width = _sizes(cover, shells)
    notes[panel[shells[length > (1 + _SLACK) * LARGEST_ASPECT_RATIO * width]]] = SLENDER
    for found in requirements:
        notes[found.panels.target[found.usage > 1 + _SLACK]] = _MISSED[found.kinds[0].name]
    return notes


def _worst(panel: Ints, size: Floats) -> tuple[Ints, Ints]:
    panels, group = np.unique(panel, return_inverse=True)
    return panels, best_rows(group, size.round(3), len(panels))


def _sizes(cover: Cover, shells: Ints) -> tuple[Floats, Floats]:
    """Length and width. A triangle counts as the quadrilateral of which it is half."""
    nodes = closed_corners(cover.model.shells.nodes[shells])
    corners = cover.model.points[nodes]
    sides = corners - np.roll(corners, 1, axis=1)
    squares, triangle = np.sort(dot(sides, sides), axis=1), nodes[:, 3] == nodes[:, 0]
    length = np.sqrt(np.where(triangle, squares[:, 2], squares[:, 3]))
    return length, cover.model.geometry.area[shells] * (1 + triangle) / np.maximum(length, 1e-9)
