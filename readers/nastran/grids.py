"""Grid points in the basic system, through chains of CORD1 and CORD2 coordinate systems."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from readers.common.arrays import Floats, Ints, rows_of
from readers.geometry import unit
from readers.nastran.cards import Bulk, Cards, ascending

SYSTEM_CARDS = tuple(f"CORD{points}{shape}" for points in "12" for shape in "RCS")

_UNDEFINED = "refers to coordinate system {}, which is not defined. Add its CORD1 or CORD2 card."
_NO_GRID = "refers to grid {}, which is not defined. Add the GRID, or the INCLUDE that holds it."


@dataclass(frozen=True, eq=False)
class Systems:
    """Coordinate systems, ids ascending; the basic system 0 is the first."""

    ids: Ints
    shape: np.ndarray  # R, C or S
    origin: Floats
    axes: Floats  # (n, 3, 3), a unit vector in each row

    def rows(self, cards: Cards, ids: Ints) -> Ints:
        rows = rows_of(self.ids, ids)
        cards.refuse_any(rows < 0, _UNDEFINED, ids)
        return rows

    def to_basic(self, rows: Ints, coordinates: Floats) -> Floats:
        """Points given as (x, y, z), (r, θ, z) or (r, θ, φ), angles in degrees."""
        local, shape = coordinates.copy(), self.shape[rows]
        if (curved := shape != "R").any():
            r, second, third = coordinates[curved].T
            theta, phi = np.radians(second), np.radians(third)
            ring = r * np.sin(theta)
            cylinder = np.stack([r * np.cos(theta), ring, third], axis=1)
            sphere = np.stack([ring * np.cos(phi), ring * np.sin(phi), r * np.cos(theta)], axis=1)
            local[curved] = np.where((shape[curved] == "C")[:, None], cylinder, sphere)
        return self.origin[rows] + np.einsum("ni,nij->nj", local, self.axes[rows])

    def directions(self, rows: Ints, points: Floats) -> Floats:
        """(n, 3, 3): the three component directions of each system at a basic point."""
        axes, shape = self.axes[rows], self.shape[rows]
        if (curved := shape != "R").any():
            own = axes[curved]
            x, y, z = np.einsum("nij,nj->in", own, points[curved] - self.origin[rows[curved]])
            phi, theta = np.arctan2(y, x)[:, None], np.arctan2(np.hypot(x, y), z)[:, None]
            outward = np.cos(phi) * own[:, 0] + np.sin(phi) * own[:, 1]
            around = np.cross(own[:, 2], outward)
            radial = np.sin(theta) * outward + np.cos(theta) * own[:, 2]
            cylinder = np.stack([outward, around, own[:, 2]], axis=1)
            sphere = np.stack([radial, np.cross(around, radial), around], axis=1)
            axes[curved] = np.where((shape[curved] == "C")[:, None, None], cylinder, sphere)
        return axes


@dataclass(frozen=True, eq=False)
class Grids:
    ids: Ints  # ascending
    points: Floats
    output_system: Ints  # CD, as a row of `systems`
    held: Ints  # PS: the digits of the components that are always held
    systems: Systems

    def rows(self, cards: Cards, ids: Ints, optional: bool = False) -> Ints:
        """Rows of the grids that these cards name. An optional grid may be 0, and is then -1."""
        rows = rows_of(self.ids, ids)
        cards.refuse_any((rows < 0) & ((ids != 0) | (not optional)), _NO_GRID, ids)
        return rows

    def from_output_system(self, rows: Ints, vectors: Floats) -> Floats:
        """Vectors at these grids, from components in each grid's CD system to basic ones."""
        turned = np.flatnonzero(self.output_system[rows])
        if len(turned) == 0:
            return vectors
        at = rows[turned]
        directions = self.systems.directions(self.output_system[at], self.points[at])
        vectors = vectors.copy()
        vectors[turned] = np.einsum("ni,nij->nj", vectors[turned], directions)
        return vectors


class _Definition(NamedTuple):
    """A system by its origin, a point on its z axis and a point in its xz plane."""

    cards: Cards
    row: int
    references: list[int]  # the system that each point is given in
    points: list[list[float]]


def read_grids(bulk: Bulk) -> Grids:
    cards, defaults = bulk["GRID"], bulk["GRDSET"]
    given, cd, held = (cards.ids(f, int(defaults.ids(f, 0)[:1].sum())) for f in (1, 5, 6))
    ids, points = cards.ids(0), cards.matrix((2, 3, 4), 0.0)
    order = ascending([cards], ids, np.column_stack([given, points, cd]))
    systems = _resolve(_definitions(bulk, ids[order], given[order], points[order]))
    if len(local := np.flatnonzero(given)):
        points[local] = systems.to_basic(systems.rows(cards, given)[local], points[local])
    output = systems.rows(cards, np.maximum(cd, 0))  # -1 marks a fluid grid
    return Grids(ids[order], points[order], output[order], held[order], systems)


def _definitions(bulk: Bulk, ids: Ints, given: Ints, points: Floats) -> dict[int, _Definition]:
    found: dict[int, _Definition] = {}

    def define(number: int, new: _Definition) -> None:
        old = found.setdefault(number, new)
        if number <= 0 or (old.cards, *old[2:]) != (new.cards, *new[2:]):
            new.cards.refuse(new.row, f"defines system {number} a second time. Renumber it.")

    for cards in bulk.present(SYSTEM_CARDS[3:]):
        three = cards.matrix(range(2, 11), 0.0).reshape(-1, 3, 3).tolist()
        for row, (number, reference) in enumerate(zip(cards.ids(0), cards.ids(1, 0), strict=True)):
            define(int(number), _Definition(cards, row, [int(reference)] * 3, three[row]))
    for cards in bulk.present(SYSTEM_CARDS[:3]):
        for first in (0, 4):  # a card may hold two systems
            numbers = cards.ids(first, 0)
            grids = np.stack([cards.ids(first + k, 0) for k in (1, 2, 3)], axis=1)
            for row in np.flatnonzero(numbers).tolist():
                at = rows_of(ids, grids[row])
                if at.min() < 0:
                    cards.refuse(row, _NO_GRID.format(grids[row, at.argmin()]))
                definition = _Definition(cards, row, given[at].tolist(), points[at].tolist())
                define(int(numbers[row]), definition)
    return found


def _resolve(definitions: dict[int, _Definition]) -> Systems:
    """Place each system once those that it is given in are placed."""
    ids = np.array([0, *sorted(definitions)])
    listed = [definitions[number] for number in ids[1:].tolist()]
    shape = np.array(["R", *(definition.cards.name[-1] for definition in listed)])
    systems = Systems(ids, shape, np.zeros((len(ids), 3)), np.tile(np.eye(3), (len(ids), 1, 1)))
    wanted = np.array([definition.references for definition in listed], int).reshape(-1, 3)
    points = np.array([definition.points for definition in listed]).reshape(-1, 3, 3)
    references = rows_of(ids, wanted)

    def refuse(index: int, fault: str) -> None:
        listed[index].cards.refuse(listed[index].row, fault)

    for index, point in np.argwhere(references < 0).tolist():
        refuse(index, _UNDEFINED.format(wanted[index, point]))
    placed = ids == 0
    while not placed.all():
        ready = np.flatnonzero(~placed[1:] & placed[references].all(axis=1))
        if len(ready) == 0:
            refuse(int(placed.argmin()) - 1, "rests on a loop of coordinate systems. Break it.")
        basic = systems.to_basic(references[ready].ravel(), points[ready].reshape(-1, 3))
        origin, on_z, in_xz = basic.reshape(-1, 3, 3).swapaxes(0, 1)
        z = unit(on_z - origin)
        y = np.cross(z, unit(in_xz - origin))
        for index in ready[np.linalg.norm(y, axis=1) < 1e-9].tolist():
            refuse(index, "has its three points on one line. Correct them.")
        systems.origin[ready + 1] = origin
        systems.axes[ready + 1] = np.stack([np.cross(unit(y), z), unit(y), z], axis=1)
        placed[ready + 1] = True
    return systems
