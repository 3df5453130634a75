"""The shapes of PBARL and PBEAML as sections. Pairs are (y, z) in the element's axes."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from readers.beam_shapes import Shape, hat_shape
from readers.sections import Section, open_section

Pair = tuple[float, float]

_Y, _Z, _MINUS_Y, _MINUS_Z = (1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)
_UNKNOWN = (np.nan,) * 4
_EVEN = (0.25,) * 4
_NO_FLANGE = 0.01  # of the area: an I with so little of one flange is a way to write a T


class Profile(NamedTuple):
    # The ways in which the shape can stand on a plate: its section, and the direction "up".
    # An element takes the one along its offset, and the first if it has none.
    stances: tuple[tuple[Section, Pair], ...]
    centroid: Pair = (0.0, 0.0)  # from the shear centre, which a CBEAM's offset leads to
    weights: tuple[float, ...] = _EVEN  # of the stresses at C, D, E and F in the axial stress


UNKNOWN_PROFILE = Profile(((Section("general"), _Y),), weights=_UNKNOWN)


def weights_at(points: Sequence[Pair] | np.ndarray, centroid: Pair) -> tuple[float, ...]:
    """Stress is linear over a section, so that at the centroid follows from four points."""
    arms = np.asarray(points, float) - centroid
    if not np.isfinite(arms).all():
        return _UNKNOWN
    matrix = np.vstack([np.ones(4), arms.T / (np.abs(arms).max() or 1.0)])
    weights = np.linalg.lstsq(matrix, [1.0, 0.0, 0.0], rcond=1e-6)[0]
    return tuple(weights) if np.allclose(matrix @ weights, [1, 0, 0], atol=1e-3) else _UNKNOWN


def _any_way(upright: Section, lying: Section) -> tuple[tuple[Section, Pair], ...]:
    return (upright, _Y), (upright, _MINUS_Y), (lying, _Z), (lying, _MINUS_Z)


def general(area: float, inertia: float, lateral: float) -> tuple[tuple[Section, Pair], ...]:
    upright = Section("general", area=area, inertia=inertia, lateral_inertia=lateral)
    return _any_way(upright, upright._replace(inertia=lateral, lateral_inertia=inertia))


def _bar(width: float, height: float) -> Profile:
    upright, lying = (
        open_section("flat", "", height, width),
        open_section("flat", "", width, height),
    )
    return Profile(_any_way(upright, lying))


def _tee(up: Pair, width: float, height: float, flange: float, web: float) -> Profile:
    """The shear centre lies in the middle of the flange."""
    section = open_section("tee", "", height, web, (width, flange))
    below = web * (height - flange) * height / 2 / section.area
    return Profile(((section, up),), (-below * up[0], -below * up[1]), _UNKNOWN)


def _angle(width: float, height: float, bottom: float, side: float) -> Profile:
    """The heel lies at -y and -z, and the shear centre where the legs' middle lines meet."""
    upright = open_section("angle", "", height, side, (width, bottom))
    lying = open_section("angle", "", width, bottom, (height, side))
    y = side * (height - bottom) * height / 2 / upright.area
    z = bottom * (width - side) * width / 2 / upright.area
    top, base, back = height - bottom / 2, -bottom / 2, -side / 2
    points = [(top, side / 2), (base, width + back), (base, back), (top, back)]
    stances = ((upright, _MINUS_Y), (lying, _MINUS_Z))
    return Profile(
        stances if height >= width else stances[::-1], (y, z), weights_at(points, (y, z))
    )


def _i(height: float, low: float, top: float, web: float, t_low: float, t_top: float) -> Profile:
    upright = open_section("i", "", height, web, (top, t_top), (low, t_low))
    inverted = open_section("i", "", height, web, (low, t_low), (top, t_top))
    clear = height - t_low - t_top
    moment = low * t_low**2 / 2 + web * clear * (t_low + clear / 2)
    y = (moment + top * t_top * (height - t_top / 2)) / upright.area  # above the bottom
    share = t_top * top**3 / (t_top * top**3 + t_low * low**3)
    shear_centre = t_low / 2 + share * (height - (t_low + t_top) / 2)
    weights = (y / height / 2, (1 - y / height) / 2, (1 - y / height) / 2, y / height / 2)
    stances: tuple[tuple[Section, Pair], ...] = ((upright, _Y), (inverted, _MINUS_Y))
    if (low - web) * t_low < _NO_FLANGE * upright.area < (top - web) * t_top:
        stances = ((open_section("tee", "", height, web, (top, t_top)), _Y),)
    elif (top - web) * t_top < _NO_FLANGE * upright.area < (low - web) * t_low:
        stances = ((open_section("tee", "", height, web, (low, t_low)), _MINUS_Y),)
    return Profile(stances, (y - shear_centre, 0.0), weights)


def _even_i(outstands: float, web: float, clear: float, height: float) -> Profile:
    flange = (height - clear) / 2
    return _i(height, outstands + web, outstands + web, web, flange, flange)


def _h(clear: float, flanges: float, width: float, web: float) -> Profile:
    section = _even_i(width - web, web, clear, clear + flanges).stances[0][0]
    return Profile(((section, _Z), (section, _MINUS_Z)))


def _channel(width: float, height: float, web: float, flange: float) -> Profile:
    """The flanges point to +z; the shear centre lies behind the web."""
    section = open_section("channel", "", height, web, (width, flange), (width, flange))
    z = flange * (width - web) * width / section.area  # from the middle of the web
    arm = width - web / 2
    behind = 3 * flange * arm**2 / (6 * flange * arm + (height - flange) * web)
    toe = (z + web / 2) / width
    weights = (toe / 2, toe / 2, (1 - toe) / 2, (1 - toe) / 2)
    return Profile(((section, _Y), (section, _MINUS_Y)), (0.0, z + behind), weights)


def _of_rectangles(kind: str, weights: tuple[float, ...], *parts: Sequence[float]) -> Profile:
    """Each part is (height, width, y, z). The shear centre is taken to be the centroid."""
    size, place = np.array(parts)[:, :2], np.array(parts)[:, 2:]
    areas = size.prod(axis=1)
    if size.min() <= 0:
        return UNKNOWN_PROFILE
    inertia = areas @ (size**2 / 12 + (place - areas @ place / areas.sum()) ** 2)
    extent = (place + size / 2).max(axis=0) - (place - size / 2).min(axis=0)
    stances = tuple(
        (section._replace(kind=kind, height=extent[0 if up[0] else 1]), up)
        for section, up in general(areas.sum(), *inertia)
    )
    return Profile(stances, weights=weights)


def _box(width: float, height: float, top: float, low: float, right: float, left: float) -> Profile:
    clear = height - top - low
    return _of_rectangles(
        "box",
        _EVEN if (top, right) == (low, left) else _UNKNOWN,
        (top, width, height - top / 2, width / 2),
        (low, width, low / 2, width / 2),
        (clear, left, low + clear / 2, left / 2),
        (clear, right, low + clear / 2, width - right / 2),
    )


def _zed(outstand: float, web: float, clear: float, height: float) -> Profile:
    flange, y, z = (height - clear) / 2, (height + clear) / 4, (outstand + web) / 2
    parts = (height, web, 0, 0), (flange, outstand, y, -z), (flange, outstand, -y, z)
    return _of_rectangles("general", _UNKNOWN, *parts)


def _cross(arms: float, web: float, height: float, arm: float) -> Profile:
    sides = [(arm, arms / 2, 0, side * (web / 2 + arms / 4)) for side in (-1, 1)]
    return _of_rectangles("general", _EVEN, (height, web, 0, 0), *sides)


def _trough(leg: float, base: float, height: float, width: float) -> Profile:
    legs = [(height - base, leg, height / 2, side * (width - leg) / 2) for side in (-1, 1)]
    drawn = _of_rectangles("general", _UNKNOWN, (base, width, 0, 0), *legs)
    return _as_hat(drawn, _MINUS_Y, height, leg, (width, base))


def _hat(height: float, wall: float, width: float, brim: float, plate: float = 0.0) -> Profile:
    """A HAT1 stands on a `plate` of its own, under its brims."""
    legs = [(height - wall, wall, -height / 2, side * (width - wall) / 2) for side in (-1, 1)]
    brims = [(wall, brim, wall - height, side * (width + brim) / 2) for side in (-1, 1)]
    under = [(plate, width + 2 * brim, (wall - plate) / 2 - height, 0)] if plate else []
    drawn = _of_rectangles("general", _UNKNOWN, (wall, width, 0, 0), *legs, *brims, *under)
    return _as_hat(drawn, _Y, height + plate, wall, (width, wall))


def _as_hat(drawn: Profile, up: Pair, height: float, web: float, top: Pair) -> Profile:
    return drawn._replace(stances=hat_shape(Shape(drawn.stances), up, height, web, top).stances)


def _tube(outer: float, inner: float) -> Profile:
    if not 0 <= inner < outer:
        return UNKNOWN_PROFILE
    area, inertia = np.pi * (outer**2 - inner**2), np.pi / 4 * (outer**4 - inner**4)
    section = Section("round", "", 2 * outer, outer - inner, 0.0, 0.0, area, inertia, inertia)
    return Profile(_any_way(section, section))


# Shape -> its number of dimensions, and its profile from DIM1, DIM2, ...
SHAPES: dict[str, tuple[int, Callable[..., Profile]]] = {
    "BAR": (2, _bar),
    "T": (4, lambda *dims: _tee(_Y, *dims)),
    "T1": (4, lambda width, web, flange, t: _tee(_Z, width, web + flange, flange, t)),
    "T2": (4, lambda *dims: _tee(_MINUS_Y, *dims)),
    "L": (4, _angle),
    "I": (6, _i),
    "I1": (4, _even_i),
    "H": (4, _h),
    "CHAN": (4, _channel),
    "CHAN1": (4, lambda out, web, clear, h: _channel(out + web, h, web, (h - clear) / 2)),
    "CHAN2": (4, _trough),
    "Z": (4, _zed),
    "CROSS": (4, _cross),
    "HAT": (4, _hat),
    "BOX": (4, lambda width, height, cover, side: _box(width, height, cover, cover, side, side)),
    "BOX1": (6, _box),
    "ROD": (1, lambda radius: _tube(radius, 0.0)),
    "TUBE": (2, _tube),
    "TUBE2": (2, lambda radius, wall: _tube(radius, radius - wall)),
    "HEXA": (3, lambda *_: UNKNOWN_PROFILE),
    "HAT1": (5, lambda b, h, top, wall, plate: _hat(h - plate, wall, top, (b - top) / 2, plate)),
    "DBOX": (10, lambda *_: UNKNOWN_PROFILE),
}


def library_profile(shape: str, dimensions: Sequence[float]) -> Profile:
    """The profile; without dimensions where these describe no real shape."""
    sizes = np.array(dimensions, float)
    if (
        not ((sizes > 0) | ((sizes == 0) & (shape in ("TUBE", "I")))).all()
        or not (sizes < 1e12).all()
    ):
        return UNKNOWN_PROFILE
    with np.errstate(all="ignore"):
        profile = SHAPES[shape][1](*sizes)
    is_real = profile.stances[0][0].area > 0 and np.isfinite(profile.centroid).all()
    return profile if is_real else UNKNOWN_PROFILE
