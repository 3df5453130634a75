"""A Grid as a PyVista mesh. Importing this loads VTK."""

import numpy as np
import pyvista

from fepost.writers.vtu import Grid, vtk_cells


def to_pyvista(grid: Grid) -> "pyvista.UnstructuredGrid":
    _, corners, types = vtk_cells(grid.cells)
    counted = np.column_stack([corners, grid.cells])
    mesh = pyvista.UnstructuredGrid(counted[counted >= 0], types, np.array(grid.points, float))
    for target, arrays in (
        (mesh.cell_data, grid.cell_data),
        (mesh.point_data, grid.point_data),
        (mesh.field_data, grid.field_data),
    ):
        for name, values in arrays.items():
            target[name] = values
    mesh.set_active_scalars(grid.active, preference="cell")
    return mesh
