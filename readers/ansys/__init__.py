"""Ansys Mechanical APDL: the .cdb archive and the .rst result file."""

import re
from pathlib import Path

from readers.common.text import as_ascii_superset, read_bytes
from readers.formats import Content
from readers.model import Model, Results
from readers.options import ReadOptions

_CDB = re.compile(rb"(?:^|[\r\n])[ \t]*(?:/COM, ?ANSYS RELEASE|NBLOCK *,|/PREP7)", re.IGNORECASE)
# A first record of 100 words whose first word is the file number, 12 for structural results.
_RST = re.compile(rb"\x64\0\0\0\0\0\0\x80\x0c\0\0\0")


def identify(path: Path, head: bytes) -> Content | None:
    if _RST.match(head):
        return "both"
    text = as_ascii_superset(head)
    # Arrays of parameters may fill the whole head before the first command that tells.
    has_parameters = path.suffix.lower() == ".cdb" and b"*DIM," in text
    return "model" if has_parameters or _CDB.search(text) else None


def read_model(path: Path, options: ReadOptions) -> Model:
    from readers.ansys.cdb import read_cdb
    from readers.ansys.rst import read_rst_model

    return read_rst_model(path) if _RST.match(read_bytes(path, 12)) else read_cdb(path)


def read_results(path: Path, model: Model, options: ReadOptions) -> Results:
    from readers.ansys.rst import read_rst_results

    return read_rst_results(path, model)
