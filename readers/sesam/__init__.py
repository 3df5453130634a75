"""Sesam interface files: FEM models, and results as SIF (text), SIU or SIN (binary)."""

import re
from pathlib import Path

from readers.common.text import as_ascii_superset
from readers.formats import Content
from readers.model import Model, Results
from readers.options import ReadOptions

_TEXT_RECORD = re.compile(
    rb"(?:^|[\r\n])(?:IDENT   |HIERARCH|DATE    |TEXT    |GNODE   |GCOORD  )"
    rb"(?: +-?\d+\.\d*(?:[ED][-+]\d\d)?){3}",
    re.IGNORECASE,
)


def container_of(head: bytes) -> str | None:
    """How the records are stored: "SIN", "SIU" or "text"."""
    if head[4:12] == b"NORSAM  ":
        return "SIN"
    if re.match(rb"K\x18[A-Z][A-Z0-9 ]{7}", head):
        return "SIU"
    return "text" if _TEXT_RECORD.search(as_ascii_superset(head[:4096])) else None


def identify(path: Path, head: bytes) -> Content | None:
    # Result files repeat the model first, so the start does not tell the two apart.
    return "both" if container_of(head) else None


def read_model(path: Path, options: ReadOptions) -> Model:
    from readers.sesam.mesh import read_mesh

    return read_mesh(path)


def read_results(path: Path, model: Model, options: ReadOptions) -> Results:
    from readers.sesam.results import read_cases

    return read_cases(path, model)
