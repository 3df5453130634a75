"""Plain meshes with fields (VTU, legacy VTK, XDMF, MED), and the VTU of `fepost convert`."""

from pathlib import Path

from readers.formats import Content
from readers.mesh.container import container_of
from readers.model import Model, Results
from readers.options import ReadOptions


def identify(path: Path, head: bytes) -> Content | None:
    return "both" if container_of(path, head) else None


def read_model(path: Path, options: ReadOptions) -> Model:
    from readers.mesh import converted, files, plain

    mesh = files.read_mesh(path)
    if converted.is_converted(mesh):
        return converted.read_model(mesh, options)
    return plain.read_model(mesh, options)


def read_results(path: Path, model: Model, options: ReadOptions) -> Results:
    from readers.mesh import plain_results

    if isinstance(model.native, Results) and path == model.files[0]:
        return model.native
    return plain_results.read_results(path, model, options)
