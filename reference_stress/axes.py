"""How each shell's own axes lie in those of its rectangle."""

from dataclasses import dataclass

import numpy as np

from panel_extraction.structure import Rectangles, ShellShares
from readers.common.arrays import Bools, Floats, Ints
from readers.geometry import ShellGeometry, dot

_WIDE_ARC = 0.5  # cosine between a shell's normal and its panel's: an arc of over 120°


@dataclass(frozen=True, eq=False)
class ShareAxes:
    """A row per row of ShellShares."""

    x: Floats  # of the shell's centre, in mm from the rectangle's first short edge
    cos: Floats  # the rectangle's x in the shell's axes
    sin: Floats
    facing: Floats  # +1 where the shell's normal is on the side of the rectangle's, else -1

    def turning(self) -> tuple[Floats, Floats, Floats]:
        """(n, 3) factors on a shell's xx, yy, xy that give σx, σy, τ; compression is positive."""
        cc, ss, cs = self.cos**2, self.sin**2, self.cos * self.sin
        return (
            np.stack([-cc, -ss, -2 * cs], axis=1),
            np.stack([-ss, -cc, 2 * cs], axis=1),
            np.stack([-cs, cs, cc - ss], axis=1) * self.facing[:, None],
        )


def share_axes(
    geometry: ShellGeometry, rectangles: Rectangles, shares: ShellShares, starts: Ints
) -> ShareAxes:
    row, shell = shares.rectangle, shares.shell
    centre = geometry.centre.take(shell, axis=0)
    along = rectangles.x_axis.take(row, axis=0)
    x = rectangles.a[row] / 2 + dot(centre - rectangles.centre.take(row, axis=0), along)
    normal = geometry.normal.take(shell, axis=0)
    alignment = dot(normal, rectangles.normal.take(row, axis=0))
    curved = np.isfinite(rectangles.radius)
    wide = curved & (np.minimum.reduceat(np.abs(alignment), starts) < _WIDE_ARC)
    if wide.any():
        around = _around_arc(rectangles, shares, starts, centre, normal)
        alignment = np.where(wide[row], around, alignment)
    facing = np.where(alignment < 0, -1.0, 1.0)
    # Where x runs round a cylinder, only the axis keeps its direction from shell to shell.
    hoop: Bools = (curved & ~rectangles.axis_along_a)[row]
    axis = np.cross(rectangles.normal[row[hoop]], along[hoop])
    along[hoop] = np.cross(axis, normal[hoop] * facing[hoop, None])
    cos = dot(along, geometry.x_axis.take(shell, axis=0))
    sin = dot(along, geometry.y_axis.take(shell, axis=0))
    length = np.hypot(cos, sin)
    length[length == 0] = np.nan  # no direction, so no stress
    return ShareAxes(x, cos / length, sin / length, facing)


def _around_arc(
    rectangles: Rectangles, shares: ShellShares, starts: Ints, centre: Floats, normal: Floats
) -> Floats:
    """Positive where a shell faces as its rectangle does, be that inwards or outwards."""
    row = shares.rectangle
    centroid = np.add.reduceat(centre * shares.area[:, None], starts)
    centroid /= np.add.reduceat(shares.area, starts)[:, None]
    outwards = np.sign(dot(centre - centroid[row], normal))
    bulge = np.add.reduceat(normal * (outwards * shares.area)[:, None], starts)
    return outwards * np.where(dot(bulge, rectangles.normal) < 0, -1.0, 1.0)[row]
