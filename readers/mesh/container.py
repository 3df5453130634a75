"""The kind of a mesh file, told from its first bytes."""

import re
from pathlib import Path

_XML_ROOT = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:<[?!][^<]*>\s*)*<(VTKFile|Xdmf)\b")
_HDF5 = b"\x89HDF\r\n\x1a\n"


def container_of(path: Path, head: bytes) -> str | None:
    """One of "VTU", "VTK", "XDMF" and "MED"."""
    if root := _XML_ROOT.match(head[:4096]):
        return "VTU" if root[1] == b"VTKFile" else "XDMF"
    if head.startswith(b"# vtk DataFile"):
        return "VTK"
    is_med = b"ENS_MAA" in head or path.suffix.lower() in (".med", ".rmed")
    return "MED" if head.startswith(_HDF5) and is_med else None
