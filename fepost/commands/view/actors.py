"""The named actors of a plotter: their order in depth, their clipping and their line widths."""

from typing import Any

import numpy as np
import pyvista
from vtkmodules.vtkCommonDataModel import vtkPlane
from vtkmodules.vtkRenderingCore import vtkCellPicker

from fepost.commands.view.parts import CLIP_MARGIN
from fepost.commands.view.settings import Slab
from readers.common.arrays import Array, Floats, Ints

IN_FRONT = -1e5  # a depth offset beyond the whole range of depths
# The power of the fading by which each grows faint where panels are small on the screen.
_FADING = {"trim": 1, "seams": 1, "casing": 1, "stiffeners": 3, "girders": 0.5, "ghost": 0.2}
_FADING |= {"arrows": 0.7, "frames": 0.3}


class Actors:
    def __init__(self, plotter: pyvista.Plotter) -> None:
        self._plotter = plotter
        self._actors: dict[str, pyvista.Actor] = {}
        self._widths: dict[str, tuple[float, float]] = {}
        self._clip: tuple[Slab, ...] = ()

    def put(
        self,
        name: str,
        mesh: pyvista.PolyData,
        depth: float = 0,
        width: float = 1,
        fill: Array | None = None,
        **style: Any,
    ) -> None:
        """Of things in one plane, that of the least `depth` is seen. `fill` colours each cell."""
        if name in self._actors:
            self._plotter.renderer.RemoveActor(self._actors.pop(name))
            del self._widths[name]
        if mesh.n_cells == 0:
            return
        if fill is not None:
            mesh.cell_data["colour"] = fill
            style |= {"scalars": "colour", "rgb": True}
        actor = self._plotter.add_mesh(
            mesh, lighting=False, reset_camera=False, render=False, show_scalar_bar=False, **style
        )
        actor.force_opaque = True  # blended in the order of drawing, with no second pass
        actor.mapper.SetResolveCoincidentTopologyToPolygonOffset()
        actor.mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(depth, depth)
        actor.mapper.SetRelativeCoincidentTopologyLineOffsetParameters(0, 4 * depth)
        self._apply_clip(actor)
        self._actors[name], self._widths[name] = actor, (width, style.get("opacity", 1.0))

    def clip(self, slabs: tuple[Slab, ...]) -> None:
        self._clip = slabs
        for actor in self._actors.values():
            self._apply_clip(actor)

    def weigh_lines(self, scale: float, detail: float) -> None:
        """`detail` is a panel's breadth in points: outlines fade before they cover the colours."""
        fade = float(np.clip(detail / 22, 0.12, 1.0))
        for name, (width, opacity) in self._widths.items():
            prop, power = self._actors[name].prop, _FADING.get(name, 0)
            prop.line_width = max(width * scale * max(fade**power, 0.5), 1.0)
            prop.point_size = width * scale
            prop.opacity = opacity * fade**power

    def pick(self, name: str, x: float, y: float) -> int | None:
        """That actor's cell at this pixel, counted from the bottom left."""
        if name not in self._actors:
            return None
        picker = vtkCellPicker()
        picker.SetTolerance(1e-6)
        picker.PickFromListOn()
        picker.AddPickList(self._actors[name])
        picker.Pick(x, y, 0, self._plotter.renderer)
        return picker.GetCellId() if picker.GetCellId() >= 0 else None

    def _apply_clip(self, actor: pyvista.Actor) -> None:
        actor.mapper.RemoveAllClippingPlanes()
        for slab in self._clip:
            for end, sign in ((slab.low, 1), (slab.high, -1)):
                if np.isfinite(end):
                    plane, axis = vtkPlane(), np.eye(3)[slab.axis]
                    plane.SetOrigin(*axis * (end - sign * CLIP_MARGIN))
                    plane.SetNormal(*axis * sign)
                    actor.mapper.AddClippingPlane(plane)


def mesh_of(points: Any, cells: Ints, kind: str) -> pyvista.PolyData:
    """Cells of the kind "faces" or "lines" on vtkPoints, which are shared and not copied."""
    mesh = pyvista.PolyData()
    if len(cells):
        mesh.SetPoints(points)
        array = pyvista.CellArray.from_regular_cells(cells, deep=True)
        (mesh.SetPolys if kind == "faces" else mesh.SetLines)(array)
    return mesh


def loose(corners: Floats, kind: str) -> pyvista.PolyData:
    """The same from the corners (n, corners, 3) of each."""
    cells = np.arange(corners[..., 0].size).reshape(corners.shape[:2])
    return mesh_of(pyvista.vtk_points(corners.reshape(-1, 3)), cells, kind)
