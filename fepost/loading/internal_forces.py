"""Each element's deformations, and the forces that go with them. Their products are work in N mm.

The files do not say how stiff a solver made its elements in shear and in torsion. So the work of
an element has a part that is sure, and parts that are there in full, in part or not at all.
"""

import numpy as np

from readers.common.arrays import Floats, Ints, take
from readers.geometry import closed_corners, dot, norm, unit
from readers.model import EQUIVALENT_ANGLE, OPEN_KINDS, Model
from readers.strain import Gauges, Motion, curvature, hooke, poisson

PARTS = 3  # of the work: the sure one, that in shear, and that in torsion or in a shell's plane

_SHEAR_MODULUS = 1 / 2.6  # over Young's modulus
_SHEAR_FACTOR = 5 / 6
_LEAST_SHEAR_AREA = 1 / 3  # of the area of a section whose web is not known


class ShellSet:
    """Deformations: membrane strain (3), curvature (3), bending in the plane (2), kinks (4).

    The last two kinds vanish at the centre, and are measured along the edges.
    """

    def __init__(self, model: Model, rows: Ints) -> None:
        self.rows, self._model = rows, model
        self._shells, self._axes = shells, axes = (
            take(model.shells, rows),
            take(model.geometry, rows),
        )
        self._corners = closed_corners(shells.nodes)
        edge = _onward(model.points[self._corners]) - model.points[self._corners]
        squared, normal = dot(edge, edge), axes.normal[:, None]
        inverse = 1 / np.where(squared > 0, squared, np.inf)[..., None]
        self._stretching = edge * inverse * (shells.nodes[:, 3:, None] >= 0)
        self._lifting, self._turning = normal * inverse, np.cross(edge, normal) * inverse / 2

        t, area = shells.thickness[:, None], axes.area[:, None]
        rigidity = (shells.modulus / (1 - poisson(shells) ** 2))[:, None]
        # Along a long edge, a shell may lock: in its plane by shear, and out of it as a short one.
        aspect = squared / np.where(area > 0, area, np.inf)
        locking = _SHEAR_MODULUS * shells.modulus[:, None] * aspect[:, :2] ** 2
        self._volume, self._inertia = area * t, area * t**3 / 12
        self._in_plane = self._volume / 12 * (rigidity + locking)
        self._kinking = 6 * self._inertia * rigidity * np.fmax(aspect, 1)

    def deformations(self, motion: Motion) -> Floats:
        assert motion.turned is not None
        moved, turned = (each.take(self._corners, axis=0) for each in (motion.moved, motion.turned))
        move = _onward(moved) - moved
        stretch = dot(move, self._stretching)
        found = np.hstack(
            [
                motion.shell_strain(self._model, self.rows, self._axes),
                curvature(self._model.points, self._shells.nodes, self._axes, motion.turned),
                stretch[:, :2] - stretch[:, 2:],
                dot(move, self._lifting) - dot(_onward(turned) + turned, self._turning),
            ]
        )
        return np.where(self._axes.area[:, None] > 0, found, 0.0)

    def forces(self, deformations: Floats, motion: Motion, stress: Floats) -> Floats:
        """(n, 12, PARTS). The membrane stresses are the solver's, where it gives them."""
        stress = stress[self.rows]
        if np.isnan(stress).any():
            thermal = None if motion.thermal is None else motion.thermal[self.rows]
            derived = hooke(self._shells, deformations[:, :3], thermal)
            stress = np.where(np.isnan(stress), derived, stress)
        forces = np.zeros((len(stress), 12, PARTS))
        forces[:, :3, 0] = self._volume * stress
        forces[:, 3:6, 0] = self._inertia * hooke(self._shells, deformations[:, 3:6])
        forces[:, 6:8, 2] = self._in_plane * deformations[:, 6:8]
        forces[:, 8:, 1] = self._kinking * deformations[:, 8:]
        return forces


def _onward(at_corners: Floats) -> Floats:
    return at_corners[:, [1, 2, 3, 0]]


class BeamSet:
    """Deformations: axial strain, twist, and for each plane the difference and the sum of the
    ends' rotations against the chord. Forces follow from beam theory."""

    def __init__(self, model: Model, rows: Ints) -> None:
        self.rows, self._shell_count = rows, len(model.shells)
        self._beams, self._gauges = beams, gauges = take(model.beams, rows), Gauges(model, rows)
        span = model.points[gauges.second] - model.points[gauges.first]
        length, self._along = norm(span), unit(span)
        inverse = 1 / np.where(length > 0, length, np.inf)[:, None]
        self._axes = np.stack([np.cross(self._along, beams.up), beams.up], axis=1)
        # The chord turns about these axes by so much of the ends' relative move and turn.
        self._by_moving = np.cross(self._axes, (self._along * inverse)[:, None])
        self._by_turning = np.cross(beams.offset[:, None], self._by_moving)
        is_rod = model.sections.is_rod[beams.section]
        self._counts = (length > 0)[:, None] & (~is_rod[:, None] | (np.arange(6) == 0))

        inertia, in_shear, polar = (values[beams.section] for values in _section_values(model))
        bending = inertia * inverse
        softness = 12 * bending * inverse / (_SHEAR_MODULUS * in_shear)
        stiffness = np.zeros((len(rows), 6, PARTS))
        stiffness[:, 0, 0] = model.sections.area[beams.section] * length
        stiffness[:, 1, 2] = _SHEAR_MODULUS * polar * inverse[:, 0]
        stiffness[:, 2::2, 0] = bending
        stiffness[:, 3::2, 0] = 3 * bending / (1 + softness)
        stiffness[:, 3::2, 1] = 3 * bending * softness / (1 + softness)
        self._stiffness = stiffness * beams.modulus[:, None, None]

    def deformations(self, motion: Motion) -> Floats:
        assert motion.turned is not None
        moved, turned = (
            each.take(self._beams.nodes, axis=0) for each in (motion.moved, motion.turned)
        )
        move, turn = moved[:, 1:] - moved[:, :1], turned[:, 1:] - turned[:, :1]
        chord = dot(move, self._by_moving) + dot(turn, self._by_turning)
        ends = dot(turned[:, None], self._axes[:, :, None]) - chord[..., None]  # plane, end
        # A pinned end turns back by half of what the other end turns.
        pinned = self._beams.pinned[:, None]
        ends = np.where(pinned, -0.5 * (ends * ~pinned)[..., ::-1], ends)
        found = np.column_stack(
            [
                motion.beam_strain(self._gauges),
                dot(turn[:, 0], self._along),
                (ends @ np.array([[-1.0, 1.0], [1.0, 1.0]])).reshape(-1, 4),
            ]
        )
        return np.where(self._counts, found, 0.0)

    def forces(self, deformations: Floats, motion: Motion, stress: Floats) -> Floats:
        """(n, 6, PARTS)"""
        elastic = deformations.copy()
        if motion.thermal is not None:
            elastic[:, 0] -= motion.thermal[self._shell_count + self.rows]
        return self._stiffness * elastic[..., None]


def _section_values(model: Model) -> tuple[Floats, Floats, Floats]:
    """Inertia and shear area in the two planes, and the most that may resist torsion."""
    section = model.sections
    # Of a profile that the solver was not given, shear area and torsion constant may be any.
    is_open = np.isin(section.kind, OPEN_KINDS) & np.isin(section.origin, ("", EQUIVALENT_ANGLE))
    is_open &= section.kind != "hat"  # which may be closed
    bends = ~section.is_rod
    web = section.height * section.web_thickness
    flange = np.where(section.kind == "flat", web, section.flange_width * section.flange_thickness)
    in_shear = _SHEAR_FACTOR * np.column_stack([web, flange])
    known = is_open[:, None] & (in_shear > 0)
    in_shear = np.where(known, in_shear, _LEAST_SHEAR_AREA * section.area[:, None])
    inertia = np.where(
        bends[:, None], np.column_stack([section.inertia, section.lateral_inertia]), 0.0
    )
    return inertia, np.where(in_shear > 0, in_shear, np.inf), inertia.sum(axis=1) * ~is_open


def work_of(forces: Floats, deformations: Floats) -> Floats:
    """(n, PARTS)"""
    return np.einsum("nkp,nk->np", forces, deformations)


class MembraneWork:
    """That of the stresses on their own elastic strains. It takes few steps, so all shells can
    afford it."""

    def __init__(self, model: Model) -> None:
        shells = model.shells
        softness = model.geometry.area * shells.thickness / shells.modulus
        softness = np.nan_to_num(softness, posinf=0).astype(np.float32)
        nu = poisson(shells).astype(np.float32)
        self._of_squares = np.column_stack([softness, softness, 2 * (1 + nu) * softness])
        self._of_product = -2 * nu * softness

    def each(self, stress: Floats, rows: Ints) -> Floats:
        some = np.nan_to_num(stress[rows])
        return (
            dot(some**2, self._of_squares[rows]) + some[:, 0] * some[:, 1] * self._of_product[rows]
        )

    def total(self, stress: Floats) -> float:
        stress = np.nan_to_num(stress) if np.isnan(stress.sum()) else stress
        squares = _inner((stress * stress).ravel(), self._of_squares.ravel())
        return squares + _inner(stress[:, 0] * stress[:, 1], self._of_product)


def _inner(one: Floats, other: Floats) -> float:
    return float(np.multiply(one, other, out=one).sum())  # pairwise, so single precision will do
