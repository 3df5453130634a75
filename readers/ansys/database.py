"""What a .cdb archive and an .rst file both say of a model, in Ansys's own terms."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from readers.ansys.element_types import ROUTINES, SECTIONED_SHELLS
from readers.beam_shapes import Pair, Shape
from readers.common.arrays import Array, Floats, Ints, rows_of
from readers.connectivity import distinct_rows
from readers.units import Units

MOST_NODES = 20  # of one element
MOST_OPTIONS = 18
DEGREES_OF_FREEDOM = ("UX", "UY", "UZ", "ROTX", "ROTY", "ROTZ")

UNIT_SYSTEMS = {
    "SI": Units("m", "N"),
    "MKS": Units("m", "N"),
    "MPA": Units("mm", "N"),
    "BIN": Units("in", "lbf"),
    "BFT": Units("ft", "lbf"),
}


@dataclass(frozen=True, eq=False)
class Elements:
    number: Ints
    material: Ints
    type: Ints
    real: Ints
    section: Ints
    system: Ints  # ESYS
    dead: Ints
    shape: Ints  # of a contact target
    nodes: Ints  # (n, MOST_NODES) numbers, 0 for none


def element_table(attributes: Ints, nodes: Ints) -> Elements:
    """`attributes` has a column for each field of `Elements` before the nodes."""
    number, material, kind, real, section, system, dead, shape = np.ascontiguousarray(attributes.T)
    return Elements(number, material, kind, real, section, system, dead, shape, nodes)


class ShellSection(NamedTuple):
    thickness: float
    layers: tuple[tuple[float, int], ...]  # thickness, and a material or 0 for the element's
    offset: float = 0.0  # of the mid-plane from the nodes
    added_mass: float = 0.0


class BeamSection(NamedTuple):
    shape: Shape
    offset: Pair  # of the centroid from the nodes
    added_mass: float = 0.0


class System(NamedTuple):
    kind: int = 0  # 0 Cartesian, 1 cylindrical
    origin: tuple[float, ...] = (0.0, 0.0, 0.0)
    angles: tuple[float, ...] = (0.0, 0.0, 0.0)


class Scope(NamedTuple):
    """The elements that have one of these numbers in a column of `Elements`."""

    column: str
    numbers: tuple[int, ...]


@dataclass(eq=False)
class Database:
    """Whatever is cached may be asked for only once the mesh is whole and sorted."""

    path: Path
    node_ids: Ints
    node_values: Floats  # (n, 6) x, y, z and the three angles of the node's axes
    elements: Elements
    types: dict[int, list[int]] = field(default_factory=dict)  # element routine, then key options
    reals: dict[int, Floats] = field(default_factory=dict)
    materials: dict[int, dict[str, float]] = field(default_factory=dict)  # by MP label, and YIELD
    varying: dict[int, set[str]] = field(default_factory=dict)  # labels that follow temperature
    sections: dict[int, ShellSection | BeamSection] = field(default_factory=dict)
    systems: dict[int, System] = field(default_factory=lambda: {0: System(), 1: System(1)})
    components: dict[str, Ints] = field(default_factory=dict)  # a negative number closes a range
    held: Ints = field(default_factory=lambda: np.empty((0, 2), int))  # node, freedom from 0
    # Reference node, node, weight and freedoms, as in `Links`.
    coupled: Floats = field(default_factory=lambda: np.empty((0, 4)))
    # What is not understood, and what it bears on (None for all) -> where it stands.
    doubts: dict[tuple[str, Scope | None], str] = field(default_factory=dict)
    units: Units | None = None

    @cached_property
    def _types(self) -> tuple[Ints, Ints]:
        numbers, which = np.unique(self.elements.type, return_inverse=True)
        rows = [[*self.types.get(n, ()), *[0] * 19][:19] for n in numbers.tolist()]
        return np.array(rows, int).reshape(-1, 19), which

    @cached_property
    def routine(self) -> Ints:
        return self.option(0, slice(None))

    def option(self, index: int, rows: Ints | slice) -> Ints:
        """KEYOPT(index) of these elements."""
        table, which = self._types
        return table[which[rows], index]

    def of_kind(self, *routines: int) -> Ints:
        return np.flatnonzero(np.isin(self.routine, routines))

    def node_rows(self, rows: Ints, count: int = MOST_NODES) -> Ints:
        """The first nodes of these elements; -1 for none."""
        return rows_of(self.node_ids, self.elements.nodes[rows, :count])

    def real(self, number: int, count: int) -> Floats:
        return np.append(self.reals.get(number, ()), np.zeros(count))[:count]

    def constants(self, rows: Ints, count: int) -> Floats:
        numbers, which = np.unique(self.elements.real[rows], return_inverse=True)
        return np.array([self.real(n, count) for n in numbers.tolist()]).reshape(-1, count)[which]

    def named_constant(self, routine: int, real: int, name: str) -> float:
        """The real constant that a field of `Routine` points to; 0 if the routine has none."""
        index = getattr(ROUTINES.get(routine), name, None)
        return 0.0 if index is None else float(self.real(real, index + 1)[index])

    def each(self, rows: Ints, function: Callable[[int, int, int, int], Any]) -> Array:
        """A function of routine, material, real set and section, for each of these elements."""
        own = self.elements
        columns = (self.routine, own.material, own.real, own.section)
        keys = np.column_stack([column[rows] for column in columns])
        first, which = distinct_rows(keys)
        return np.array([function(*key) for key in keys[first].tolist()], float)[which]

    def shell_section(self, routine: int, number: int) -> ShellSection | None:
        section = self.sections.get(number)
        return (
            section if routine in SECTIONED_SHELLS and isinstance(section, ShellSection) else None
        )

    def density(self, material: int) -> float:
        return self.materials.get(material, {}).get("DENS", 0.0)

    def to_global(self, nodes: Ints, vectors: Floats) -> Floats:
        """Vectors (n, 3) in the axes of these rows of nodes."""
        angles = self.node_values[nodes, 3:]
        turned, vectors = np.flatnonzero(angles.any(axis=1)), vectors.copy()
        vectors[turned] = np.einsum("ni,nij->nj", vectors[turned], euler_axes(angles[turned]))
        return vectors

    def element_axes(self, rows: Ints, places: Floats) -> Floats:
        """(n, 3, 3) of each element's ESYS at a place; NaN unless Cartesian or cylindrical."""
        axes, numbers = np.full((len(rows), 3, 3), np.nan), self.elements.system[rows]
        for number in np.unique(numbers).tolist():
            system, own = self.systems.get(number), numbers == number
            if system and system.kind in (0, 1):
                base = euler_axes(np.array(system.angles))
                x, y, _ = base @ (places[own] - system.origin).T
                turn = np.outer(np.degrees(np.arctan2(y, x)) * system.kind, [1, 0, 0])
                axes[own] = euler_axes(turn) @ base
        return axes


def members(listed: Ints, ids: Ints) -> Ints:
    """Those of the ascending `ids` that a component lists."""
    high = np.abs(listed)
    low = np.where(listed < 0, np.roll(high, 1), listed)
    steps = np.bincount(np.searchsorted(ids, low), minlength=len(ids) + 1)
    steps -= np.bincount(np.searchsorted(ids, high, "right"), minlength=len(ids) + 1)
    return ids[np.cumsum(steps[:-1]) > 0]


def at_temperature(temperatures: Floats, values: Floats, temperature: float) -> float:
    """Ansys interpolates, and keeps the end values beyond the table."""
    order = np.argsort(temperatures)
    return float(np.interp(temperature, temperatures[order], values[order]))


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
