"""Tell the files of Abaqus and CalculiX apart by their first bytes."""

import re
from pathlib import Path
from typing import Literal

from readers.common.errors import InputError
from readers.common.text import as_ascii_superset

Kind = Literal["inp", "frd", "dat", "fil", "binary fil"]

FIL_BLOCK_MARKER = (512 * 8).to_bytes(4, "little")

_INP = re.compile(
    rb"(?:^|[\r\n])[ \t]*\*[ \t]*"
    rb"(?:heading|preprint|part|node|element|include|material|parameter)[ \t]*[,\r\n]",
    re.IGNORECASE,
)
_FRD = re.compile(rb"\s*1C.*\s+(?:1U|2C)")
_DAT = re.compile(
    rb"(?:^|[\r\n]) +(?:[a-z ]+ \([^)\r\n]*\) ?for set .*time"
    rb"|E I G E N V A L U E   O U T P U T|B U C K L I N G   F A C T O R   O U T P U T)"
)
_ABAQUS_PRINT = re.compile(rb"[\s1]*Abaqus [^\r\n]* Date [^\r\n]* Time ", re.IGNORECASE)
_FIL = re.compile(rb"\s*\*I [ \d]\d+I 41921")
_OTHER_OUTPUT = (
    "Add *EL FILE with the data line S to each step, solve again and give the .fil file; or export "
    "the shells' mid-plane stresses from Abaqus/CAE (Report, Field Output) as a CSV table."
)


def file_kind(path: Path, head: bytes) -> Kind | None:
    if head[:4] == FIL_BLOCK_MARKER and head[12:16] == (1921).to_bytes(4, "little"):
        return "binary fil"
    text = as_ascii_superset(head)
    if _FRD.match(text):
        return "frd"
    if b"\0" in text:
        if path.suffix.lower() == ".odb" or b"HKSRD" in head[:64]:
            raise InputError(f"{path}: only Abaqus opens an .odb file. {_OTHER_OUTPUT}")
        return None
    if _ABAQUS_PRINT.match(text):
        raise InputError(f"{path}: the .dat file of Abaqus is not read. {_OTHER_OUTPUT}")
    if _FIL.match(text):
        return "fil"
    if _INP.search(text):
        return "inp"
    return "dat" if _DAT.search(text) else None
