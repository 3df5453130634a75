"""Open a mesh file. meshio reads VTU, legacy VTK and XDMF."""

import mmap
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.etree import ElementTree

import meshio
import numpy as np

from readers.common.arrays import Array
from readers.common.text import decode, read_bytes
from readers.formats import HEAD_BYTES
from readers.mesh.container import container_of
from readers.mesh.raw import MeshField, RawMesh, refusing_damage, unreadable
from readers.mesh.seal import is_seal_broken

_VTU_TAG = re.compile(rb"<(Piece|DataArray|Array|AppendedData)\b([^<>]*)>")
_TEXT_ARRAY = re.compile(rb'<((?:Data)?Array) [^<>]*type="String"[^<>]*(?:/>|>[^<]*</\1>)')
_ATTRIBUTE = re.compile(r"(\w+)\s*=\s*[\"']([^\"']*)")


def read_mesh(path: Path) -> RawMesh:
    container = container_of(path, read_bytes(path, HEAD_BYTES))
    with refusing_damage(path):
        if container == "MED":
            from readers.mesh.med import read_med

            return read_med(path)
        # Not meshio.read, which ends the process on a file that it cannot read.
        if container == "VTK":
            return _from_meshio(path, "legacy VTK", meshio.vtk.read(path))
        return _read_vtu(path) if container == "VTU" else _read_xdmf(path)


def _read_vtu(path: Path) -> RawMesh:
    pieces, components = [], {}
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        if is_seal_broken(data):
            raise unreadable(path, "its content differs from the checksum on its last line")
        tags = _VTU_TAG.findall(data)
    for tag, text in tags:
        given = dict(_ATTRIBUTE.findall(decode(text)))
        if tag == b"AppendedData":
            break
        if tag == b"Piece":
            pieces.append(given)
        elif "ComponentName0" in given:
            count = sum(key.startswith("ComponentName") for key in given)
            names = (given.get(f"ComponentName{index}", "") for index in range(count))
            components[given.get("Name")] = tuple(names)
    # meshio would drop all pieces but the last, and cells of a type that it does not know.
    if len(pieces) > 1:
        raise unreadable(path, "the grid is in several pieces")
    has_text = any(b'type="String"' in text for _, text in tags)
    mesh = _from_meshio(path, "VTU", _without_text(path) if has_text else meshio.vtu.read(path))
    if len(mesh.corners) != int(pieces[0]["NumberOfCells"]):
        raise unreadable(path, "some cells are of an unknown type")
    named = {
        name: replace(found, components=components.get(name, ()))
        for name, found in mesh.fields.items()
    }
    return replace(mesh, fields=named)


def _without_text(path: Path) -> meshio.Mesh:
    """PyVista and ParaView may add arrays of text, at which meshio stops."""
    with TemporaryDirectory() as folder:
        copy = Path(folder, path.name)
        copy.write_bytes(_TEXT_ARRAY.sub(b"", read_bytes(path)))
        return meshio.vtu.read(copy)


def _read_xdmf(path: Path) -> RawMesh:
    root = ElementTree.parse(path).getroot()
    stores = [item.text or "" for item in root.iter("DataItem") if item.get("Format") == "HDF"]
    files = [path.parent / store.strip().rpartition(":")[0] for store in stores]
    for file in set(files):
        read_bytes(file, 1)  # refuses a missing one by its name
    if root.find(".//Grid[@CollectionType='Temporal']") is None:
        mesh = _from_meshio(path, "XDMF", meshio.xdmf.read(path))
    else:
        with meshio.xdmf.TimeSeriesReader(path) as series:
            whole = meshio.Mesh(*series.read_points_cells())
            for step in range(series.num_steps):
                _, on_points, on_cells = series.read_data(step)
                for target, found in ((whole.point_data, on_points), (whole.cell_data, on_cells)):
                    target |= {f"{name}@{step + 1}": values for name, values in found.items()}
        mesh = _from_meshio(path, "XDMF", whole)
    return replace(mesh, files=tuple(dict.fromkeys([path, *files])))


def _from_meshio(path: Path, name: str, mesh: meshio.Mesh) -> RawMesh:
    blocks = [(block.type, np.asarray(block.data, np.int64)) for block in mesh.cells]
    cells = sum(len(nodes) for _, nodes in blocks)
    on_points = {name: [values] for name, values in mesh.point_data.items()}
    with np.errstate(invalid="ignore"):
        points = np.pad(mesh.points.astype(float), ((0, 0), (0, 3 - mesh.points.shape[1])))
    fields = _fields(path, on_points, len(points), on_points=True)
    fields |= _fields(path, mesh.cell_data, cells, on_points=False)
    return RawMesh((path,), name, points, blocks, fields, mesh.field_data)


def _fields(
    path: Path, arrays: Mapping[str, Sequence[Array]], rows: int, *, on_points: bool
) -> dict[str, MeshField]:
    for name, parts in arrays.items():
        if sum(map(len, parts)) != rows:
            raise unreadable(path, f"the field {name} has too few or too many values")
    return {name: MeshField(partial(_joined, parts), on_points) for name, parts in arrays.items()}


def _joined(parts: Sequence[Array]) -> Array:
    values = np.concatenate(parts)
    return values.reshape(len(values), np.prod(values.shape[1:], dtype=int))
