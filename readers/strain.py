"""Stresses from displacements: where a load case has no others, and as a check where it has."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from readers.common.arrays import Floats, Ints, take
from readers.geometry import ShellGeometry, dot, shell_geometry
from readers.model import Field, LoadCase, Model, Results, Shells

USUAL_POISSON = 0.3  # of steel, where a model gives none

_SAMPLE = 2000  # shells in each load case that is compared
_SHELLS_READ = 200_000  # further load cases are compared while fewer rows than these were read
_MOST_CASES = 10
_FEW_SHELLS = 100
_DIGITS_KEPT = 2e-5  # displacements may have been printed with five or six digits
# Shares of a shell's stress. First-order shells agree closely; stresses averaged at the nodes, and
# corner nodes that stand in for a second-order shell, only roughly.
_CLOSE, _ROUGH = 0.07, 0.35
_SOME_MIDSIDES, _MOSTLY_MIDSIDES = 1.1, 2.0  # nodes for each corner node
_MOST_DISAGREEING = 0.25  # share of the sample's stress
_MOST_WITH_MIDSIDES = 0.6  # a coarse mesh of six-node shells reaches 0.45, and wrong axes 0.9


def membrane_stress(points: Floats, shells: Shells, axes: ShellGeometry, moved: Floats) -> Floats:
    """Plane stress at each shell's centre, by linear theory and Hooke's law.

    The two diagonals span the plane of the axes even in a warped quad, so that a rigid rotation
    strains nothing. A triangle counts as a quad whose last corner is its first.
    """
    first, second, third, fourth = shells.nodes.T
    fourth = np.where(fourth < 0, first, fourth)

    def diagonals(vectors: Floats) -> list[Floats]:
        spans = (
            vectors.take(end, axis=0) - vectors.take(start, axis=0)
            for start, end in ((first, third), (second, fourth))
        )
        return [dot(span, axis) for span in spans for axis in (axes.x_axis, axes.y_axis)]

    (x1, y1, x2, y2), (u1, v1, u2, v2) = diagonals(points), diagonals(moved)
    usable = (axes.area > 0) & (np.abs(shells.modulus) > 0) & ~shells.unsupported.astype(bool)
    doubled_area = np.where(usable, 2 * axes.area, np.nan)
    along_x, along_y = u1 * y2 - u2 * y1, v2 * x1 - v1 * x2
    shear = u2 * x1 - u1 * x2 + v1 * y2 - v2 * y1
    nu = np.where(np.abs(shells.poisson) < 1, shells.poisson, USUAL_POISSON)
    stress = [along_x + nu * along_y, along_y + nu * along_x, (1 - nu) / 2 * shear]
    return np.column_stack(stress) * (shells.modulus / (1 - nu**2) / doubled_area)[:, None]


def axial_stress(model: Model, moved: Floats) -> Floats:
    """NaN for a beam that is offset from its nodes, whose strain depends on their rotations."""
    first, second = model.beams.nodes.T
    span = model.points[second] - model.points[first]
    squared = dot(span, span)
    centred = dot(model.beams.offset, model.beams.offset) <= 1e-12 * squared
    squared[~centred | (squared == 0)] = np.nan
    return model.beams.modulus * dot(moved[second] - moved[first], span) / squared


def completed(model: Model, cases: Sequence[LoadCase]) -> tuple[list[LoadCase], list[str]]:
    """The load cases, with stresses for those that have displacements alone, and a warning."""
    bare = [case.id for case in cases if case.displacements and not case.stress]
    if not bare or model.shells.unsupported.astype(bool).all():
        return list(cases), []
    warning = (
        f"Load case{'s' * (len(bare) > 1)} {_some(bare)}: the files hold no shell stresses, so "
        "the membrane stresses were computed from the displacements of the corner nodes. That "
        "holds for a linear analysis without temperature loads or shell offsets."
    )
    if np.isnan(model.shells.poisson[~model.shells.unsupported.astype(bool)]).any():
        warning += f" Poisson's ratio is taken as {USUAL_POISSON} where the model gives none."
    return [_with_stresses(model, case) for case in cases], [warning]


def _with_stresses(model: Model, case: LoadCase) -> LoadCase:
    if case.stress or not (read := case.displacements):
        return case
    return replace(
        case,
        stress=lambda: membrane_stress(model.points, model.shells, model.geometry, read()),
        beam_stress=case.beam_stress or (lambda: axial_stress(model, read())),
    )


def disagreements(
    model: Model, cases: Sequence[LoadCase], sources: Collection[Results] = ()
) -> list[str]:
    """A warning if the stresses of a sample of shells are not those of the displacements."""
    both = [(c.id, c.stress, c.displacements) for c in cases if c.stress and c.displacements]
    if not both or not len(model.shells):
        return []
    nodes_per_corner = _nodes_per_corner(model)
    has_midsides = nodes_per_corner > _MOSTLY_MIDSIDES
    if has_midsides and len(model.shells) < _FEW_SHELLS:
        return []
    is_rough = nodes_per_corner > _SOME_MIDSIDES or any(found.rough for found in sources)
    count = min(max(_SHELLS_READ // len(model.shells), 1), _MOST_CASES, len(both))
    chosen = [both[row] for row in np.linspace(0, len(both) - 1, count, dtype=int)]
    share = partial(
        disagreeing_share, model, _sample(model, sources), _ROUGH if is_rough else _CLOSE
    )
    shares = {number: share(stress, moved) for number, stress, moved in chosen}
    limit = _MOST_WITH_MIDSIDES if has_midsides else _MOST_DISAGREEING
    if not (off := [number for number in shares if shares[number] > limit]):
        return []
    return [
        f"Load case{'s' * (len(off) > 1)} {_some(off)}: the stresses disagree with the "
        "displacements in a sample of shells. Check the stresses' axes, sign and units, and that "
        "the results belong to this model. Temperature loads, shell offsets and large "
        "deflections also cause this."
    ]


def _nodes_per_corner(model: Model) -> float:
    is_corner = np.zeros(len(model.points) + 1, bool)
    is_corner[model.shells.nodes] = True
    return len(model.points) / int(np.count_nonzero(is_corner[:-1]))


def _sample(model: Model, sources: Collection[Results]) -> Ints:
    rows = np.linspace(0, len(model.shells) - 1, min(len(model.shells), _SAMPLE), dtype=int)
    for found in sources:
        rows = rows[~np.isin(model.shells.nodes[rows], found.shifted_nodes).any(axis=1)]
    return rows


def disagreeing_share(
    model: Model, rows: Ints, agreement: float, stress: Field, displacements: Field
) -> float:
    """The part of these shells' summed stress that lies in shells where the two disagree."""
    shells, moved = take(model.shells, rows), displacements()
    axes = shell_geometry(model.points, shells.nodes)
    given, derived = stress()[rows], membrane_stress(model.points, shells, axes, moved)
    # Rounded displacements strain a shell that only bends or moves.
    travel = np.abs(moved[shells.nodes[:, :3]]).max(axis=(1, 2))
    side = np.sqrt(np.where(axes.area > 0, axes.area, np.nan))
    noise = _DIGITS_KEPT * shells.modulus * travel / side
    size = np.maximum(_size(given), _size(derived))
    off = _size(given - derived) > agreement * size + noise
    total = np.nansum(size)
    return float(size[off].sum() / total) if total > 0 else 0.0


def _size(stress: Floats) -> Floats:
    return np.sqrt(np.square(stress, dtype=float) @ [1.0, 1.0, 2.0])


def _some(numbers: list[int]) -> str:
    more = f" and {len(numbers) - 10} more" if len(numbers) > 10 else ""
    return ", ".join(map(str, numbers[:10])) + more
