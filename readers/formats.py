"""Tell a file's format from its content, and find the subpackage that reads it."""

from importlib import import_module
from pathlib import Path
from typing import Literal, Protocol, cast

from readers.common.errors import InputError
from readers.common.text import read_bytes
from readers.model import Model, Results
from readers.options import ReadOptions

HEAD_BYTES = 1 << 18
FAMILIES = ("nastran", "sesam", "abaqus", "ansys", "mesh", "stress_table")
_PACKED = (b"\x1f\x8b\x08", b"BZh91AY", b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!\x1a")

Content = Literal["model", "results", "both"]


class Family(Protocol):
    """What each subpackage in FAMILIES offers. Importing one loads no heavy library."""

    def identify(self, path: Path, head: bytes) -> Content | None:
        """What the file holds, judged by its first bytes; None if it is not of this family."""

    def read_model(self, path: Path, options: ReadOptions) -> Model:
        """The model, in the file's units."""

    def read_results(self, path: Path, model: Model, options: ReadOptions) -> Results:
        """The load cases, in the file's units. Results of another model are refused."""


def identify(path: Path) -> tuple[Family, Content]:
    head = read_bytes(path, HEAD_BYTES)
    if not head.strip():
        raise InputError(f"{path}: the file is empty. Export or solve the model again.")
    if head.startswith(_PACKED):
        raise InputError(f"{path}: the file is compressed. Unpack it, and give the file inside.")
    for name in FAMILIES:
        family = cast(Family, import_module(f"readers.{name}"))
        if content := family.identify(path, head):
            return family, content
    raise InputError(
        f"{path}: its start matches no format that fepost reads, or the file is damaged. Give a "
        "Nastran, Sesam, Abaqus, CalculiX or Ansys file, a mesh such as VTU, or a table of "
        "element stresses."
    )
