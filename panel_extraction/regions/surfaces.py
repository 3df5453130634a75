"""Each region's plane or cylinder, and the map that lays it flat. Flat points are complex."""

from dataclasses import dataclass

import numpy as np

from panel_extraction import thresholds as limits
from readers.common.arrays import Bools, Complexes, Floats, Ints, rows_of, updated
from readers.common.groups import first_rows, largest, least, means, ratio, sums
from readers.geometry import closed_corners, dot, unit
from readers.model import Model


@dataclass(frozen=True, eq=False)
class Surfaces:
    """A row per region. `u` is the flat x axis and, in a bent region, the straight direction."""

    origin: Floats  # (n, 3) the centroid, or the point of a cylinder's surface above it
    u: Floats
    v: Floats
    normal: Floats  # on a cylinder: outwards
    stretch: Floats  # true over projected width along v
    radius: Floats  # NaN unless the nodes lie on a cylinder
    turn: Floats  # radians between the extreme shells' normals
    closed: Bools  # a whole tube
    unfit: Bools  # bent too far to be laid flat

    def flatten(self, region: Ints, points: Floats) -> Complexes:
        offset = points - self.origin.take(region, axis=0)
        flat = np.empty(len(region), complex)
        flat.real = dot(offset, self.u.take(region, axis=0))
        flat.imag = dot(offset, (self.v * self.stretch[:, None]).take(region, axis=0))
        rows = np.flatnonzero(np.isfinite(self.radius)[region])
        radius, rise = self.radius[region[rows]], dot(offset[rows], self.normal[region[rows]])
        flat.imag[rows] = radius * np.arctan2(flat.imag[rows], radius + rise)
        return flat

    def direction(self, region: Ints, flat: Complexes) -> Floats:
        return self.u[region] * flat.real[:, None] + self.v[region] * flat.imag[:, None]

    def point(self, region: Ints, flat: Complexes) -> Floats:
        radius = self.radius[region]
        across = np.where(
            np.isnan(radius), flat.imag / self.stretch[region], radius * np.sin(flat.imag / radius)
        )
        drop = np.nan_to_num(radius * (1 - np.cos(flat.imag / radius)))
        moved = self.direction(region, flat.real + 1j * across)
        return self.origin[region] + moved - self.normal[region] * drop[:, None]

    def normal_at(self, region: Ints, points: Floats) -> Floats:
        normal = self.normal.take(region, axis=0)
        rows = np.flatnonzero(np.isfinite(self.radius)[region])
        at = region[rows]
        outwards = points[rows] - self.origin[at] + normal[rows] * self.radius[at, None]
        normal[rows] = unit(outwards - self.u[at] * dot(outwards, self.u[at])[:, None])
        return normal


def fit_surfaces(model: Model, shells: Ints, region: Ints, centroid: Floats) -> Surfaces:
    """`region` numbers each of `shells`; `centroid` is per region."""
    geometry, count = model.geometry, len(centroid)
    first = shells[first_rows(region, count)]
    normal, u = geometry.normal[first], geometry.x_axis[first]
    stretch, radius, turn = np.ones(count), np.full(count, np.nan), np.zeros(count)
    v, never = np.cross(normal, u), np.zeros(count, bool)
    surfaces = Surfaces(centroid, u, v, normal, stretch, radius, turn, closed=never, unfit=never)
    alike = abs(dot(geometry.normal.take(shells, axis=0), normal.take(region, axis=0)))
    bent = np.flatnonzero(least(region, alike, count) < limits.PLANE)
    if len(bent) == 0:
        return surfaces
    group = rows_of(bent, region)
    fitted = _fit_bent(model, centroid[bent], shells[group >= 0], group[group >= 0])
    return updated(surfaces, bent, **vars(fitted))


def _fit_bent(model: Model, origin: Floats, shells: Ints, group: Ints) -> Surfaces:
    count, area, normals = len(origin), model.geometry.area[shells], model.geometry.normal[shells]
    scatter = means(group, (normals[:, :, None] * normals[:, None]).reshape(-1, 9), area, count)
    axes = np.linalg.eigh(scatter.reshape(-1, 3, 3)).eigenvectors
    u, normal = axes[..., 0], axes[..., 2]
    v = np.cross(normal, u)
    facing = dot(normals, normal[group])
    slope = np.arctan2(dot(normals, v[group]) * np.sign(facing), abs(facing))

    owner = np.repeat(group, 4)
    offset = model.points[closed_corners(model.shells.nodes[shells]).ravel()]
    offset -= origin[owner]
    section = dot(offset, v[owner]) + 1j * dot(offset, normal[owner])
    centre, radius = _fit_circles(owner, section, count)
    miss = largest(owner, abs(abs(section - centre[owner]) - radius[owner]), count)
    rise = largest(owner, section.imag, count) - least(owner, section.imag, count)
    round_ = miss < limits.OFF_CIRCLE * rise

    closed = round_ & (abs(centre) < limits.TUBE_CENTRE * radius)
    outwards = np.where(closed, 1j, ratio(-centre, abs(centre)))
    crown = np.where(round_, centre + radius * outwards, 0)
    origin = origin + (v * crown.real[:, None] + normal * crown.imag[:, None])
    outwards = np.where(round_, outwards, 1j)
    normal = v * outwards.real[:, None] + normal * outwards.imag[:, None]
    stretch = np.where(round_, 1.0, 1 / means(group, abs(facing), area, count))
    turn = largest(group, slope, count) - least(group, slope, count)
    unfit = ~round_ & (least(group, abs(facing), count) < limits.STEEPEST)
    radius = np.where(round_, radius, np.nan)
    return Surfaces(origin, u, np.cross(normal, u), normal, stretch, radius, turn, closed, unfit)


def _fit_circles(group: Ints, points: Complexes, count: int) -> tuple[Complexes, Floats]:
    """Least squares on |z|² = 2 z·c + k, which is linear in the centre c."""
    even = np.ones(len(group))
    middle = means(group, points, even, count)
    z = points - middle[group]
    square = abs(z) ** 2
    size, skew, moment = (sums(group, values, count) for values in (square, z * z, z * square))
    centre = ratio(size * moment - skew * moment.conj(), size**2 - abs(skew) ** 2)
    return middle + centre, means(group, abs(z - centre[group]), even, count)
