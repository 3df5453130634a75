"""Sesam interface files: FEM models, and results as SIF (text), SIU or SIN (binary)."""

from pathlib import Path

from readers.formats import Content
from readers.model import Model, Results
from readers.options import ReadOptions
from readers.sesam.container import container_of


def identify(path: Path, head: bytes) -> Content | None:
    # Result files repeat the model first, so the start does not tell the two apart.
    return "both" if container_of(head) else None


def read_model(path: Path, options: ReadOptions) -> Model:
    from readers.sesam.mesh import read_mesh

    return read_mesh(path)


def read_results(path: Path, model: Model, options: ReadOptions) -> Results:
    from readers.sesam.results import read_cases

    return read_cases(path, model)
