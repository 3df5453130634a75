"""Half sections: noticing one, and completing it."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fepost.commands.hull.section import JOINING_DISTANCE, Longitudinals, Plating, Section
from readers.common.arrays import Bools, Floats, stacked, take
from readers.model import Model

_HELD_SHARE = 0.8  # of the nodes on a plane of symmetry
_LOPSIDED = 0.03  # the centroid's distance from mid-breadth, as a share of the breadth
POSSIBLE, LIKELY, CERTAIN = range(3)


class HalfSign(NamedTuple):
    plane: float  # y
    why: str
    strength: int


def _on(y: Floats, plane: float) -> Bools:
    return abs(y - plane) <= JOINING_DISTANCE


def sign_of_a_half(section: Section, model: Model | None = None) -> HalfSign | None:
    """Where and why the section seems to be cut in half; the strongest sign first."""
    y, plating = section.points[:, 0], section.plating
    sides = np.array([y.min(), y.max()])
    free = np.array([_on(y[section.degree == 1], side).any() for side in sides])
    held, clamped = np.transpose([_held(model, side) for side in sides])
    centre = (plating.start + plating.end)[:, 0] / 2
    centroid = np.average(centre, weights=plating.length * plating.t)
    lopsided = abs(centroid - sides.mean()) > _LOPSIDED * np.ptp(sides)
    at_zero = _on(sides, 0.0)
    for found, why, strength in (
        (held & clamped, "the model has the restraints of a plane of symmetry at", CERTAIN),
        (free & at_zero & (model is None) & ~free.all(), "plating ends free at", CERTAIN),
        (held, "the model is held sideways along", LIKELY),
        (free, "plating ends free at", LIKELY),
        (at_zero & lopsided, "it lies to one side of", LIKELY),
        (at_zero, "it starts at", POSSIBLE),
    ):
        if found.sum() == 1:
            plane = float(sides[found][0]) * (not at_zero[found][0]) + 0.0
            return HalfSign(plane, f"{why} y = {plane:g} mm", strength)
    return None


def _held(model: Model | None, plane: float) -> tuple[bool, bool]:
    """Whether the nodes on a plane are held sideways, and against turning about x."""
    if model is None:
        return False, False
    restraints, on_plane = model.restraints, _on(model.points[:, 1], plane)
    least = max(_HELD_SHARE * on_plane.sum(), 3)

    def count(kind: Bools, axis: int) -> int:
        nodes = restraints.node[kind & (abs(restraints.direction[:, axis]) > 0.99)]
        return int(on_plane[np.unique(nodes)].sum())

    return count(~restraints.is_rotation, 1) >= least, count(restraints.is_rotation, 0) >= least


def mirrored(section: Section, plane: float, *, halved: bool) -> tuple[Plating, Longitudinals]:
    """The whole section. What lies on the plane is there once; if `halved`, at twice its area."""
    plating, bars = section.plating, section.longitudinals
    central = _on(plating.start[:, 0], plane) & _on(plating.end[:, 0], plane)
    central_bar = _on(bars.foot[:, 0], plane)

    def reflect(points: Floats) -> Floats:
        return points * [-1, 1] + [2 * plane, 0]

    other, other_bars = take(plating, ~central), take(bars, ~central_bar)
    other = replace(other, start=reflect(other.start), end=reflect(other.end))
    other_bars = replace(
        other_bars,
        foot=reflect(other_bars.foot),
        centre=reflect(other_bars.centre),
        direction=other_bars.direction * [-1, 1],
    )
    if halved:
        plating = replace(plating, t=plating.t * (1 + central))
        twice = 1 + central_bar
        bars = replace(bars, area=bars.area * twice, inertia=bars.inertia * twice)
    return stacked(plating, other), stacked(bars, other_bars)
