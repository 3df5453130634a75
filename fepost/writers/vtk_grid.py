"""A Grid as a PyVista mesh. Importing this loads VTK."""

import numpy as np
import pyvista

from fepost.writers.vtu import Grid, vtk_cells


def to_pyvista(grid: Grid) -> "pyvista.UnstructuredGrid":
    _, corners, types = vtk_cells(grid.cells)
    counted = np.column_stack([corners, grid.cells])
    mesh = pyvista.UnstructuredGrid(counted[counted >= 0], types, np.array(grid.points, float))
    for kind in ("cell_data", "point_data", "field_data"):
        for name, values in getattr(grid, kind).items():
            getattr(mesh, kind)[name] = values
    mesh.set_active_scalars(grid.active, preference="cell")
    return mesh
