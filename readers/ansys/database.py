"""What a .cdb archive and an .rst file both say of a model, in Ansys's own terms."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from readers.beam_shapes import Pair, Shape
from readers.common.arrays import Floats, Ints
from readers.units import Units

MOST_NODES = 20  # of one element
ELEMENT_COLUMNS = 5 + MOST_NODES
DEGREES_OF_FREEDOM = ("UX", "UY", "UZ", "ROTX", "ROTY", "ROTZ")

SHELLS = (43, 63, 93, 143, 181, 281)
SECTIONED_SHELLS = (181, 281)
LAYERED_SHELLS = (91, 99)
BEAMS = (4, 44, 188, 189, 288, 289)
RODS = (8, 180)
PRESSURE_SURFACE = 154
CONTACTS = tuple(range(171, 179))
# Springs, dampers, joints, rigid links and the contact side of a contact pair.
LINKS = (11, 12, 14, 27, 37, 39, 40, 52, 179, 184, 214, 250, *CONTACTS)
# Masses, carriers of load, contact targets and mesh facets.
WITHOUT_STIFFNESS = (21, 151, 152, 153, PRESSURE_SURFACE, 156, 169, 170, 200, 201)
SOLIDS = (45, 46, 65, 92, 95, 185, 186, 187, 285)

UNIT_SYSTEMS = {
    "SI": Units("m", "N"),
    "MKS": Units("m", "N"),
    "MPA": Units("mm", "N"),
    "BIN": Units("in", "lbf"),
    "BFT": Units("ft", "lbf"),
}


class ShellSection(NamedTuple):
    thickness: float
    layers: int
    material: int  # 0 leaves it to the element
    is_offset: bool = False


class BeamSection(NamedTuple):
    shape: Shape
    offset: Pair  # of the centroid from the nodes


@dataclass(eq=False)
class Database:
    path: Path
    node_ids: Ints
    node_values: Floats  # (n, 6) x, y, z and the three angles of the node's axes
    elements: Ints  # (n, ELEMENT_COLUMNS) number, material, type, real set, section, nodes
    types: dict[int, list[int]] = field(default_factory=dict)  # element routine, then key options
    reals: dict[int, Floats] = field(default_factory=dict)
    materials: dict[int, dict[str, float]] = field(default_factory=dict)  # by MP label, and YIELD
    sections: dict[int, ShellSection | BeamSection] = field(default_factory=dict)
    components: dict[str, Ints] = field(default_factory=dict)  # a negative number closes a range
    held: Ints = field(default_factory=lambda: np.empty((0, 2), int))  # node, freedom from 0
    coupled: list[int] = field(default_factory=list)  # nodes
    units: Units | None = None

    def option(self, index: int) -> Ints:
        """KEYOPT(index) of each element; index 0 gives its routine, such as 181."""
        numbers, which = np.unique(self.elements[:, 2], return_inverse=True)
        options = [[*self.types.get(number, ()), *[0] * 20] for number in numbers.tolist()]
        return np.array([row[index] for row in options], int)[which]

    def real(self, number: int, count: int) -> Floats:
        return np.append(self.reals.get(number, ()), np.zeros(count))[:count]


def euler_axes(degrees: Floats) -> Floats:
    """(..., 3, 3), an axis in each row, after turns about z, then x, then y."""
    angles = np.moveaxis(np.radians(degrees), -1, 0)
    (c1, c2, c3), (s1, s2, s3) = np.cos(angles), np.sin(angles)
    rows = (
        (c1 * c3 - s1 * s2 * s3, s1 * c3 + c1 * s2 * s3, -c2 * s3),
        (-s1 * c2, c1 * c2, s2),
        (c1 * s3 + s1 * s2 * c3, s1 * s3 - c1 * s2 * c3, c2 * c3),
    )
    return np.moveaxis(np.array(rows), (0, 1), (-2, -1))
