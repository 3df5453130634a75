"""The model as it is drawn, in a window or in a notebook. Rows are the shells, then the beams."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from fepost.commands.view import shapes
from fepost.commands.view.frame import Frame, top_plate
from fepost.commands.view.settings import Slab
from fepost.store import Run
from readers.common.arrays import Bools, Floats, Ints
from readers.common.groups import marked
from readers.geometry import dot

CLIP_MARGIN = 0.5  # mm; keeps a plate that lies in the clipping plane
RECTANGLE, FINDING, ARROW, GHOST = "#d6249f", "#e8600c", "#10161d", "#b4bec8"


class Recognition(NamedTuple):
    arrows: Floats  # (n, 5, 3)
    frames: Floats  # (n, 5, 3)
    findings: Floats  # (n, 3)


class Parts:
    def __init__(self, run: Run, frame: Frame) -> None:
        self._run, self.frame = run, frame
        model = run.model
        self.shapes = shapes.model_shapes(model, run.structure)
        self.anchors = shapes.central_shells(model, run.structure)
        self.centres = np.vstack([model.geometry.centre, model.points[model.beams.nodes].mean(1)])

    @cached_property
    def top(self) -> Bools:
        """The top plate with the beams that stiffen it."""
        model, structure = self._run.model, self._run.structure
        panels = top_plate(model, structure, self.frame, self.anchors)
        shells = np.append(panels, False)[structure.shells.panel]
        on_top = marked(model.shells.nodes[shells], len(model.points) + 1)
        beams = on_top[model.beams.nodes].all(axis=1) & (structure.beams.role == "stiffener")
        return np.concatenate([shells, beams])

    def within(self, clip: tuple[Slab, ...], partly: bool = False) -> Bools:
        """The elements whose centres, or else any of whose parts, are not clipped away."""
        inside = np.ones(len(self.centres), bool)
        found = self.shapes
        for slab in clip:
            low, high = slab.low - CLIP_MARGIN, slab.high + CLIP_MARGIN
            if partly:
                corners = found.points[:, slab.axis][found.faces]
                cut = (corners.max(axis=1) >= low) & (corners.min(axis=1) <= high)
                inside &= np.bincount(found.face_owner, cut, len(inside)) > 0
            else:
                inside &= (self.centres[:, slab.axis] >= low) & (self.centres[:, slab.axis] <= high)
        return inside

    def corners(self, clip: tuple[Slab, ...]) -> Floats:
        """The points that a camera must take in."""
        found = self.shapes
        faces = found.faces[self.within(clip, partly=True)[found.face_owner]]
        used = marked(faces, len(found.points))
        points = found.points[used if used.any() else slice(None)].copy()
        for slab in clip:
            points[:, slab.axis] = points[:, slab.axis].clip(slab.low, slab.high)
        return points

    def lines(self, elements: Bools, kind: int | None = None) -> Ints:
        """(n, 2) rows of the points: the outlines of these elements, each once."""
        found = self.shapes
        chosen = elements[found.line_owner] & (kind is None or found.line_kind == kind)
        rows = np.flatnonzero(chosen)
        return found.lines[rows[np.diff(found.line_number[rows], prepend=-1) != 0]]

    def diamonds(self, panels: Bools) -> Floats:
        """(n, 4, 3): a mark in the middle of each of these panels."""
        geometry, rectangles = self._run.model.geometry, self._run.structure.rectangles
        shell = self.anchors[panels]
        first = np.searchsorted(rectangles.panel, np.flatnonzero(panels))
        size = np.fmax(rectangles.b[first] / 4, np.sqrt(geometry.area[shell]) / 4)[:, None]
        x, y = geometry.x_axis[shell] * size, geometry.y_axis[shell] * size
        # At the panel's centre where that lies on the shell's own plane, and so not in an opening.
        away = self._run.structure.panels.centre[panels] - geometry.centre[shell]
        near = dot(away, away) < geometry.area[shell]
        near &= np.abs(dot(away, geometry.normal[shell])) < 1
        centre = geometry.centre[shell] + away * near[:, None]
        return shapes.in_plane(centre, x, y, [(1, 0), (0, 1), (-1, 0), (0, -1)])

    def recognition(self, solid: Bools, wanted: bool) -> Recognition:
        """The marks on the `solid` elements; none unless they are `wanted`."""
        structure = self._run.structure
        rectangles = structure.rectangles
        frames, arrows = shapes.rectangle_frames(rectangles), shapes.axis_arrows(rectangles)
        assessed = solid[self.anchors] & ~structure.panels.reason.astype(bool) & wanted
        drawn = assessed[rectangles.panel] & np.isfinite(frames).all(axis=(1, 2))
        stands_in = drawn & (structure.panels.shape[rectangles.panel] != "regular")
        places = structure.findings.place
        return Recognition(
            arrows[drawn], frames[stands_in], places[np.isfinite(places).all(axis=1) & wanted]
        )
