"""VTU files. Written here because meshio cannot name the active field and VTK is slow to load."""

import base64
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO
from xml.sax.saxutils import quoteattr

import numpy as np

from readers.common.arrays import Array, Floats, Ints

_VTK_TYPE_BY_CORNERS = np.array([0, 1, 3, 5, 9], np.uint8)  # vertex, line, triangle, quad
_PIECE = 3 << 16  # bytes; base64 joins without padding at multiples of three
_VTK_NUMBER = {"f": "Float", "i": "Int", "u": "UInt"}


@dataclass(frozen=True, eq=False)
class Grid:
    """Cells with numeric fields. Text has no place here, since meshio could not read it back."""

    points: Floats
    cells: Ints  # (n, 4) rows of `points`, padded with -1 for triangles and lines
    cell_data: Mapping[str, Array]
    point_data: Mapping[str, Array] = field(default_factory=dict)
    field_data: Mapping[str, Array] = field(default_factory=dict)
    active: str | None = None


def cells_of(shell_nodes: Ints, beam_nodes: Ints) -> Ints:
    """The shells, then the beams, as Grid.cells."""
    return np.vstack([shell_nodes, np.pad(beam_nodes, ((0, 0), (0, 2)), constant_values=-1)])


def vtk_cells(cells: Ints) -> tuple[Ints, Ints, Ints]:
    """Connectivity, corner counts and VTK cell types."""
    used = cells >= 0
    corners = used.sum(axis=1)
    return cells[used], corners, _VTK_TYPE_BY_CORNERS[corners]


def write_vtu(path: Path, grid: Grid) -> None:
    connectivity, corners, types = vtk_cells(grid.cells)
    topology = {
        "connectivity": connectivity.astype(np.int32),
        "offsets": np.cumsum(corners, dtype=np.int32),
        "types": types,
    }
    with path.open("wb") as file:
        file.write(
            b'<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile type="UnstructuredGrid" '
            b'version="1.0" byte_order="LittleEndian" header_type="UInt64">\n<UnstructuredGrid>\n'
        )
        _write_group(file, "FieldData", grid.field_data)
        sizes = f'NumberOfPoints="{len(grid.points)}" NumberOfCells="{len(grid.cells)}"'
        file.write(f"<Piece {sizes}>\n".encode())
        _write_group(file, "Points", {"Points": grid.points})
        _write_group(file, "Cells", topology)
        _write_group(file, "PointData", grid.point_data)
        _write_group(file, "CellData", grid.cell_data, grid.active)
        file.write(b"</Piece>\n</UnstructuredGrid>\n</VTKFile>\n")


def _write_group(
    file: BinaryIO, tag: str, arrays: Mapping[str, Array], active: str | None = None
) -> None:
    if not arrays:
        return
    file.write((f"<{tag} Scalars={quoteattr(active)}>\n" if active else f"<{tag}>\n").encode())
    for name, given in arrays.items():
        values = given.astype(np.uint8) if given.dtype == bool else given
        kind = f"{_VTK_NUMBER[values.dtype.kind]}{8 * values.itemsize}"
        shape = f' NumberOfComponents="{values.shape[1]}"' if values.ndim > 1 else ""
        shape += f' NumberOfTuples="{len(values)}"' if tag == "FieldData" else ""
        file.write(
            f'<DataArray type="{kind}" Name={quoteattr(name)}{shape} format="binary">'.encode()
        )
        _write_encoded(file, np.ascontiguousarray(values).reshape(-1).view(np.uint8).data)
        file.write(b"</DataArray>\n")
    file.write(f"</{tag}>\n".encode())


def _write_encoded(file: BinaryIO, data: memoryview) -> None:
    """Its size and the data as one base64 text, in pieces so that other threads get their turn."""
    file.write(base64.b64encode(len(data).to_bytes(8, "little") + data[:1]))
    for start in range(1, len(data), _PIECE):
        file.write(base64.b64encode(data[start : start + _PIECE]))
