"""The actors of the model itself: faces, outlines, and the marks of the recognition."""

from functools import cached_property

import numpy as np
import pyvista
from numpy.typing import NDArray

from fepost.commands.view import shapes
from fepost.commands.view.actors import CLIP_MARGIN, IN_FRONT, Actors, loose, mesh_of
from fepost.commands.view.frame import Frame, top_plate
from fepost.commands.view.layers import Layer
from fepost.commands.view.settings import Settings, Slab
from fepost.store import Run
from fepost.writers import colours
from readers.common.arrays import Bools, Floats, Ints
from readers.common.groups import marked
from readers.geometry import dot

VIOLATION, RECTANGLE, FINDING, ARROW = "#c2188f", "#d6249f", "#e8600c", "#10161d"
# Kind, colour, width in points and opacity, in the order of drawing.
_LINES = {
    "trim": (shapes.TRIM, "#7d7255", 0.8, 0.7),
    "seams": (shapes.SEAM, colours.OUTLINE, 0.9, 0.7),
    "casing": (shapes.STIFFENER, colours.OUTLINE, 2.6, 0.55),
    "stiffeners": (shapes.STIFFENER, colours.NO_PANEL, 1.2, 1.0),
    "girders": (shapes.GIRDER, "#10161d", 1.7, 1.0),
}
_GHOST = "#b4bec8"
_SHADE = np.array([0.90, 0.95, 1.0])  # of faces that look along, across and up


class Body:
    """Rows are the shells, then the beams."""

    def __init__(self, plotter: pyvista.Plotter, run: Run, frame: Frame) -> None:
        self.actors, self._run, self._frame = Actors(plotter), run, frame
        model = run.model
        self._shapes = shapes.model_shapes(model, run.structure)
        self._points = pyvista.vtk_points(self._shapes.points, deep=False)
        self.anchors = shapes.central_shells(model, run.structure)
        self.centres = np.vstack([model.geometry.centre, model.points[model.beams.nodes].mean(1)])
        # Shaded here and not by lights, so that plating has just the colours of the legend.
        axes = np.column_stack([frame.along, frame.across, frame.up])
        self._shade = ((self._shapes.face_normal @ axes) ** 2 @ _SHADE).astype(np.float32)
        self._face_owner: Ints = np.empty(0, int)

    @cached_property
    def top(self) -> Bools:
        """The top plate with the beams that stiffen it."""
        model, structure = self._run.model, self._run.structure
        panels = top_plate(model, structure, self._frame, self.anchors)
        shells = np.append(panels, False)[structure.shells.panel]
        on_top = marked(model.shells.nodes[shells], len(model.points) + 1)
        beams = on_top[model.beams.nodes].all(axis=1) & (structure.beams.role == "stiffener")
        return np.concatenate([shells, beams])

    def within(self, clip: tuple[Slab, ...], partly: bool = False) -> Bools:
        """The elements whose centres, or else any of whose parts, are not clipped away."""
        inside = np.ones(len(self.centres), bool)
        faces = self._shapes.faces
        for slab in clip:
            low, high = slab.low - CLIP_MARGIN, slab.high + CLIP_MARGIN
            if partly:
                corners = self._shapes.points[:, slab.axis][faces]
                cut = (corners.max(axis=1) >= low) & (corners.min(axis=1) <= high)
                inside &= np.bincount(self._shapes.face_owner, cut, len(inside)) > 0
            else:
                inside &= (self.centres[:, slab.axis] >= low) & (self.centres[:, slab.axis] <= high)
        return inside

    def corners(self, clip: tuple[Slab, ...]) -> Floats:
        """The points that a camera must take in."""
        faces = self._shapes.faces[self.within(clip, partly=True)[self._shapes.face_owner]]
        used = marked(faces, len(self._shapes.points))
        points = self._shapes.points[used if used.any() else slice(None)].copy()
        for slab in clip:
            points[:, slab.axis] = points[:, slab.axis].clip(slab.low, slab.high)
        return points

    def draw(self, layer: Layer, settings: Settings, present: Bools, solid: Bools) -> None:
        """What is `present` but not `solid` is drawn as a faint frame."""
        found = self._shapes
        rows = np.flatnonzero(solid[found.face_owner])
        self._face_owner = found.face_owner[rows]
        faces = mesh_of(self._points, found.faces[rows], "faces")
        colour = colours.rgb(layer.paint.palette)[layer.paint.band[self._face_owner]]
        faces.cell_data["colour"] = _shaded(colour, self._shade[rows, None])
        self.actors.put("faces", faces, depth=1, scalars="colour", rgb=True)
        for name, (kind, ink, width, opacity) in _LINES.items():
            lines = self._lines(solid[found.line_owner] & (found.line_kind == kind))
            self.actors.put(name, lines, width=width, opacity=opacity, color=ink)
        ghost = (present & ~solid)[found.line_owner] & (found.line_kind == shapes.GIRDER)
        self.actors.put("ghost", self._lines(ghost), width=0.9, color=_GHOST)
        self._draw_violations((layer.violates & solid)[self.anchors])
        self._draw_recognition(solid[self.anchors] & settings.recognition, settings.recognition)

    def select(self, rows: Bools) -> None:
        """Outline these elements, in front of all others."""
        lines = self._lines(rows[self._shapes.line_owner])
        self.actors.put("halo", lines, IN_FRONT, width=6.5, color="white")
        self.actors.put("selection", lines, IN_FRONT, width=3.0, color="black")

    def clip(self, slabs: tuple[Slab, ...], solid: Bools) -> None:
        """With a line where the planes cut the `solid` elements."""
        found = self._shapes
        cuts: list[Floats] = [np.empty((0, 2, 3))]
        for slab in slabs:
            along = found.points[:, slab.axis][found.faces]
            for end in filter(np.isfinite, (slab.low, slab.high)):
                cut = (along.min(axis=1) <= end) & (along.max(axis=1) > end)
                cut &= solid[found.face_owner]
                cuts.append(shapes.section_lines(found.points[found.faces[cut]], slab.axis, end))
        self.actors.clip(slabs)
        self.actors.put("cuts", loose(np.vstack(cuts), "lines"), width=1.3, color=colours.OUTLINE)

    def pick(self, x: float, y: float) -> int | None:
        """The element at this pixel, counted from the bottom left."""
        face = self.actors.pick("faces", x, y)
        return None if face is None else int(self._face_owner[face])

    def _draw_violations(self, panels: Bools) -> None:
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
        corners = shapes.in_plane(centre, x, y, [(1, 0), (0, 1), (-1, 0), (0, -1)])
        self.actors.put("violations", loose(corners, "faces"), color=VIOLATION)

    def _draw_recognition(self, panels: Bools, findings: bool) -> None:
        structure = self._run.structure
        rectangles = structure.rectangles
        frames, arrows = shapes.rectangle_frames(rectangles), shapes.axis_arrows(rectangles)
        assessed = panels & ~structure.panels.reason.astype(bool)
        drawn = assessed[rectangles.panel] & np.isfinite(frames).all(axis=(1, 2))
        stands_in = drawn & (structure.panels.shape[rectangles.panel] != "regular")
        self.actors.put("arrows", loose(arrows[drawn], "lines"), width=1.4, color=ARROW)
        self.actors.put("frames", loose(frames[stands_in], "lines"), width=2.0, color=RECTANGLE)
        places = structure.findings.place
        places = places[np.isfinite(places).all(axis=1) & findings]
        dots = pyvista.PolyData(places) if len(places) else pyvista.PolyData()
        self.actors.put("findings", dots, -4, 11, color=FINDING, render_points_as_spheres=True)

    def _lines(self, chosen: Bools) -> pyvista.PolyData:
        rows = np.flatnonzero(chosen)
        once = rows[np.diff(self._shapes.line_number[rows], prepend=-1) != 0]
        return mesh_of(self._points, self._shapes.lines[once], "lines")


def _shaded(colour: NDArray[np.uint8], shade: Floats) -> NDArray[np.uint8]:
    """The weak channels dim most, or a pale blue would turn as grey as what is not assessed."""
    weakness = 1 - colour / np.maximum(colour.max(axis=1, keepdims=True), 1).astype(np.float32)
    return (colour * shade ** (1 + np.minimum(4 * weakness, 0.6)) + 0.5).astype(np.uint8)
