"""The acceleration with which a free body balances its loads, under PARAM,INREL."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from readers.common.arrays import Floats, take
from readers.forces import Forces, Unresolved, about_origin
from readers.geometry import ShellGeometry, shell_geometry
from readers.model import Restraints
from readers.nastran.cards import Bulk
from readers.nastran.load_sets import Inertial, Mesh
from readers.nastran.masses import ModelMass
from readers.nastran.supports import components, read_restraints

SUPPORT_CARDS = ("SUPORT", "SUPORT1")

_NAME = "inertia relief"
_HELD = 1e-4  # of the stiffest restraint of a rigid motion: less is the rounding of coordinates


def support_count(bulk: Bulk, number: int | None) -> int:
    """The components on SUPORT cards, and on the SUPORT1 cards of this set or, for None, any."""
    count = 0
    for cards in bulk.present(SUPPORT_CARDS):
        first = int(cards.name == "SUPORT1")
        row, index, value, _ = cards.listed(first)
        chosen = (index - first) % 2 == 1
        if first and number is not None:
            chosen &= cards.ids(0)[row] == number
        count += int(components(np.nan_to_num(value[chosen]).astype(np.int64)).sum())
    return count


def free_motions(mesh: Mesh, constraint_sets: list[int], supported: int) -> Floats | None:
    """(6, n) translations and rotations about the origin that the constraints leave free.

    None where they are none, or not as many as the `supported` components.
    """
    used = np.zeros(len(mesh.grids.ids) + 1, bool)
    used[mesh.shells.nodes] = used[mesh.beams.beams.nodes] = True
    held = read_restraints(mesh.bulk, mesh.grids, dict(enumerate(constraint_sets))).common
    # Rotations are often held only because they have no stiffness, and so are unused grids.
    firm = used[held.node] & ~held.is_rotation
    for restraints in (take(held, firm), held):
        motions = _unhindered(restraints, mesh.grids.points)
        if motions.shape[1] == (supported or motions.shape[1]) > 0:
            return motions
    return None


def _unhindered(held: Restraints, points: Floats) -> Floats:
    middle, size = points.mean(axis=0), np.ptp(points, axis=0).max() or 1.0
    moving = held.direction * ~held.is_rotation[:, None]
    turning = held.direction - moving + np.cross((points[held.node] - middle) / size, moving)
    matrix = np.hstack([moving, turning])
    squares, vectors = np.linalg.eigh(matrix.T @ matrix)
    free = vectors[:, squares <= _HELD**2 * squares.max()].T
    return np.hstack([free[:, :3] + np.cross(middle, free[:, 3:] / size), free[:, 3:] / size]).T


@dataclass(frozen=True, eq=False)
class FreeBody:
    mass: ModelMass

    def relief(self, motions: Floats | None, pressure: Floats | None, forces: Forces) -> Forces:
        """The inertia forces that balance these loads in the free motions."""
        if motions is None:
            return _unknown("whose SUPORT cards and constraints do not fit together")
        if pressure is None or forces.unresolved or self._matrix is None:
            return _unknown("of loads or masses that are not known")
        geometry = self._geometry
        pressed = (pressure * geometry.area)[:, None] * geometry.normal
        applied = self._resultant(forces) + about_origin(geometry.centre, pressed)
        matrix, wanted = motions.T @ self._matrix @ motions, -motions.T @ applied
        if not np.isfinite(wanted).all() or np.linalg.matrix_rank(matrix, rtol=1e-9) < len(wanted):
            return _unknown("of a model without mass")
        return self.mass.forces([(_rigid(motions @ np.linalg.solve(matrix, wanted)), 1.0)])

    @cached_property
    def _geometry(self) -> ShellGeometry:
        return shell_geometry(self.mass.lumps.points, self.mass.lumps.shell_nodes)

    @cached_property
    def _matrix(self) -> Floats | None:
        """The resultant of each of six unit accelerations."""
        columns = []
        for motion in np.eye(6):
            if (forces := self.mass.forces([(_rigid(motion), 1.0)])).unresolved:
                return None
            columns.append(self._resultant(forces))
        return np.transpose(columns) if np.isfinite(columns).all() else None

    def _resultant(self, forces: Forces) -> Floats:
        lumps = self.mass.lumps
        parts = forces.placed(lumps.points, self._geometry.centre, lumps.beam_nodes)
        couples = np.append(np.zeros(3), forces.moments.values.sum(axis=0))
        return sum((about_origin(*part) for part in parts), couples)


def _rigid(motion: Floats) -> Inertial:
    turn = np.cross(motion[3:], np.eye(3))
    return Inertial(_NAME, motion[:3], lambda places: places @ turn, motion[3:])


def _unknown(cause: str) -> Forces:
    return Forces(unresolved=(Unresolved(f"{_NAME} {cause}"),))
