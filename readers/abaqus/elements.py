"""The element types of Abaqus and CalculiX, and the data lines of *ELEMENT."""

import re

import numpy as np

from readers.abaqus.keywords import Block, quick_table
from readers.common.arrays import Ints

SHELL_NODES = {
    **dict.fromkeys(("S3", "S3R", "S3RS", "STRI3", "S3T", "S3RT"), 3),
    **dict.fromkeys(("S4", "S4R", "S4R5", "S4RS", "S4RSW", "S4T", "S4RT"), 4),
    **dict.fromkeys(("S6", "STRI65"), 6),
    **dict.fromkeys(("S8", "S8R", "S8R5", "S8RT"), 8),
    "S9R5": 9,
}
BEAM_NODES = {
    **dict.fromkeys(("B31", "B31H", "B31R", "B31OS", "B31OSH", "B33", "B33H", "PIPE31"), 2),
    **dict.fromkeys(("B32", "B32H", "B32R", "B32OS", "B32OSH", "PIPE32"), 3),
    **dict.fromkeys(("T3D2", "T3D2H"), 2),
    **dict.fromkeys(("T3D3", "T3D3H"), 3),
}
# Elements that join or load the structure without being part of it.
_LINKS = ("SPRING", "DASHPOT", "CONN", "JOINT", "GAP", "DCOUP", "R3D", "RB3D", "SFM3D")
_MASSES = ("MASS", "ROTARYI", "HEATCAP")
_COUNTED = re.compile(r"(?:D?C3D|M3D|SFM3D|R3D|CPS|CPE|CAX|SC|CSS|COH3D)(\d+)")
_MOST_NODES = 64


def is_link(kind: str) -> bool:
    return kind.startswith(_LINKS)


def is_mass(kind: str) -> bool:
    return kind in _MASSES


def element_fields(block: Block) -> list[list[str]]:
    """The fields of each element, whose line runs on after a final comma until it is whole."""
    needed = _node_count(block.required("TYPE"))
    elements: list[list[str]] = []
    runs_on = False
    for line in block.text.upper().replace('"', "").split("\n"):
        fields = [text.strip() for text in line.rstrip(", \t").split(",")]
        if fields == [""]:
            continue
        if runs_on:
            elements[-1] += fields
        else:
            elements.append(fields)
        if len(elements[-1]) > _MOST_NODES:
            block.refuse(f"has an element with over {_MOST_NODES} nodes. Correct it.", line)
        is_full_line = len(fields) > 7 and line.rstrip().endswith(",")
        runs_on = len(elements[-1]) <= needed if needed else is_full_line
    return elements


def element_table(block: Block) -> Ints:
    """A row for each element: its number, then its nodes, filled with 0."""
    kind = block.required("TYPE")
    needed, table = _node_count(kind), quick_table(block.text)
    if table is None or table.shape[1] <= needed:
        rows = element_fields(block)
        width = max(map(len, rows), default=needed + 1)
        padded = [[*map(block.number, row), *[0.0] * (width - len(row))] for row in rows]
        table = np.array(padded).reshape(-1, width)
    most = needed + (kind in BEAM_NODES)  # a beam's extra node orients it
    if needed and (table.shape[1] <= needed or table[:, most + 1 :].any()):
        block.refuse(f"needs {needed} nodes for each {kind} element. Correct the lines under it.")
    block.ids(table[:, 0])
    return block.ids(table, least=0)


def _node_count(kind: str) -> int:
    """0 where the type's name does not tell."""
    counted = _COUNTED.match(kind)
    count = int(counted[1][:2]) if counted and "V" not in kind else 0
    return SHELL_NODES.get(kind) or BEAM_NODES.get(kind) or count
