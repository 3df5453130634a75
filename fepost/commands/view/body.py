"""The actors of the model itself: faces, outlines, and the marks of the recognition."""

import numpy as np
import pyvista
from numpy.typing import NDArray

from fepost.commands.view import shapes
from fepost.commands.view.actors import IN_FRONT, Actors, loose, mesh_of
from fepost.commands.view.content import Content
from fepost.commands.view.parts import ARROW, FINDING, GHOST, RECTANGLE, Parts
from fepost.commands.view.settings import Slab
from fepost.writers import colours
from readers.common.arrays import Bools, Floats, Ints

# Kind, colour, width in points and opacity, in the order of drawing.
_LINES = {
    "trim": (shapes.TRIM, "#7d7255", 0.8, 0.7),
    "seams": (shapes.SEAM, colours.OUTLINE, 0.9, 0.7),
    "casing": (shapes.STIFFENER, colours.OUTLINE, 2.6, 0.55),
    "stiffeners": (shapes.STIFFENER, colours.NO_PANEL, 1.2, 1.0),
    "girders": (shapes.GIRDER, "#10161d", 1.7, 1.0),
}
_SHADE = np.array([0.90, 0.95, 1.0])  # of faces that look along, across and up


class Body:
    """Rows are the shells, then the beams."""

    def __init__(self, plotter: pyvista.Plotter, parts: Parts) -> None:
        self.actors, self._parts, frame = Actors(plotter), parts, parts.frame
        self._points = pyvista.vtk_points(parts.shapes.points, deep=False)
        # Shaded here and not by lights, so that plating has just the colours of the legend.
        axes = np.column_stack([frame.along, frame.across, frame.up])
        self._shade = ((parts.shapes.face_normal @ axes) ** 2 @ _SHADE).astype(np.float32)
        self._face_owner: Ints = np.empty(0, int)

    def draw(self, content: Content) -> None:
        parts, put, solid = self._parts, self.actors.put, content.solid
        found, paint = parts.shapes, content.layer.paint
        rows = np.flatnonzero(solid[found.face_owner])
        self._face_owner = found.face_owner[rows]
        palette = colours.rgb(paint.palette)
        colour = _shaded(palette[paint.band[self._face_owner]], self._shade[rows, None])
        put("faces", mesh_of(self._points, found.faces[rows], "faces"), depth=1, fill=colour)
        for name, (kind, ink, width, opacity) in _LINES.items():
            put(name, self._lines(solid, kind), width=width, opacity=opacity, color=ink)
        put("ghost", self._lines(content.faint, shapes.GIRDER), width=0.9, color=GHOST)
        marked = content.marked_panels
        diamonds = loose(parts.diamonds(marked), "faces")
        put("diamonds", diamonds, fill=palette[content.layer.diamond[marked]])
        arrows, frames, places = parts.recognition(solid, content.settings.recognition)
        put("arrows", loose(arrows, "lines"), width=1.4, color=ARROW)
        put("frames", loose(frames, "lines"), width=2.0, color=RECTANGLE)
        dots = pyvista.PolyData(places) if len(places) else pyvista.PolyData()
        put("findings", dots, -4, 11, color=FINDING, render_points_as_spheres=True)

    def select(self, rows: Bools) -> None:
        """Outline these elements, in front of all others."""
        lines = self._lines(rows)
        self.actors.put("halo", lines, IN_FRONT, width=6.5, color="white")
        self.actors.put("selection", lines, IN_FRONT, width=3.0, color="black")

    def clip(self, slabs: tuple[Slab, ...], solid: Bools) -> None:
        """With a line where the planes cut the `solid` elements."""
        found = self._parts.shapes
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

    def _lines(self, elements: Bools, kind: int | None = None) -> pyvista.PolyData:
        return mesh_of(self._points, self._parts.lines(elements, kind), "lines")


def _shaded(colour: NDArray[np.uint8], shade: Floats) -> NDArray[np.uint8]:
    """The weak channels dim most, or a pale blue would turn as grey as what is not assessed."""
    weakness = 1 - colour / np.maximum(colour.max(axis=1, keepdims=True), 1).astype(np.float32)
    return (colour * shade ** (1 + np.minimum(4 * weakness, 0.6)) + 0.5).astype(np.uint8)
