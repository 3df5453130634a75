"""UR S21 [2]: the design loads from the ship's particulars. Lengths in m, pressures in kN/m²."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from readers.common.arrays import Floats

G = 9.81
LEAST_WEATHER_PRESSURE = G / 76 * (1.1 * 24 + 87.6)  # Tab 1, for the shortest ship in position 2
LEAST_HORIZONTAL_PRESSURE = 15.0  # Tab 2
FORWARD_QUARTER = 0.75
FREEBOARDS = ("B", "less-than-B")
FRONTS = ("unprotected", "raised", "protected")
SIDES = ("front", "side", "aft")
_FAR_ABOVE = 100.0  # m; only the least pressure of Tab 2 reaches so high


@dataclass(frozen=True)
class Ship:
    """As the job file's [s21] has them."""

    load_line_length: float
    position: int
    x: float | None = None
    freeboard: str | None = None
    raised_deck: bool = False
    rule_length: float | None = None
    speed: float | None = None
    block_coefficient: float | None = None
    height: float | None = None
    coaming_breadth: float | None = None
    ship_breadth: float | None = None
    front: str | None = None

    @property
    def length(self) -> float:
        """L of UR S2."""
        return self.rule_length or self.load_line_length


def weather_pressure(ship: Ship, x: Floats) -> Floats:
    """[2.1], Tab 1: P_HC at x from the aft end of the load line length."""
    length, share = ship.load_line_length, np.clip(x / ship.load_line_length, 0, 1)
    if ship.position == 2:
        long = G * (2.1 if ship.raised_deck else 2.6)
        return np.full(len(x), G / 76 * (1.1 * length + 87.6) if length <= 100 else long)
    l1 = min(length, 340)
    if length <= 100:
        aft = G / 76 * (1.5 * length + 116)
        forward = G / 76 * ((4.28 * length + 28) * share - 1.71 * length + 95)
    else:
        aft = G * 3.5
        type_b = G * ((0.0296 * l1 + 3.04) * share - 0.0222 * l1 + 1.22)
        less = G * ((0.1452 * l1 - 8.52) * share - 0.1089 * l1 + 9.89)
        forward = {"B": type_b, "less-than-B": less}.get(
            ship.freeboard or "", np.fmax(less, type_b)
        )
    return np.where((share > FORWARD_QUARTER) & (not ship.raised_deck), forward, aft)


def wave_coefficient(length: float) -> float:
    """[2.2.1]: c_L C_w."""
    if length < 90:
        return float((length / 25 + 4.1) * (length / 90) ** 0.5)
    return float(10.75 - (max(300 - length, 0) / 100) ** 1.5 - (max(length - 350, 0) / 150) ** 1.5)


def horizontal_terms(
    length: float, x: Floats, side: str, front: str, block: float, breadths: float, z: float
) -> Floats:
    """[2.2.1]: rows of P_A, f_n, f_c, f_b, c_L C_w, z and P_A-min. `breadths` is b'/B'."""
    l1, share, block = min(length, 300), np.clip(x / length, 0, 1), min(max(block, 0.6), 0.8)
    is_open = side == "front" and front != "protected"
    f_n = np.full(len(x), (10 if front == "raised" else 20) + l1 / 12 if is_open else 5 + l1 / 15)
    blocks = np.full(len(x), block)
    if side == "aft":
        f_n = l1 / 100 + np.where(share < 0.5, 7 - 8 * share, 5 - 4 * share)
        blocks = np.where(share > 0.5, 0.8, block)
    f_b = 1 + np.where(share < 0.45, 1.0, 1.5) * ((share - 0.45) / (blocks + 0.2)) ** 2
    f_c = 0.3 + 0.7 * max(breadths, 0.25)
    least = min(max(25 + length / 10, 30), 50) / (1 if is_open else 2)
    wave = wave_coefficient(length)
    pressure = np.maximum(f_n * f_c * (f_b * wave - z), least)
    return np.array(np.broadcast_arrays(pressure, f_n, f_c, f_b, wave, z, least))


def horizontal_bounds(ship: Ship, x: Floats | None, facing: Floats) -> tuple[Floats, Floats]:
    """`horizontal_terms` at their least and their most, over all that the job file leaves open.

    `facing` is the forward part of each plate's outward normal, NaN if that is not known.
    """
    known = ship.coaming_breadth and ship.ship_breadth
    places = [np.full(len(facing), share * ship.length) for share in (0, 0.45, 0.5, 0.51, 1)]
    choices = product(
        places if x is None else [x],
        [ship.front] if ship.front else FRONTS,
        [ship.block_coefficient] if ship.block_coefficient else (0.6, 0.8),
        [(ship.coaming_breadth or 0) / (ship.ship_breadth or 1)] if known else (0.25, 1.0),
        (0.0, _FAR_ABOVE) if ship.height is None else [ship.height],
    )
    # A plate that stands aslant takes the worse of the sides between which it lies.
    is_on = {"front": ~(facing < 0.3), "side": ~(abs(facing) > 0.95), "aft": ~(facing > -0.3)}
    found = np.array(
        [
            [
                np.where(is_on[side], horizontal_terms(ship.length, at, side, *others), np.nan)
                for side in SIDES
            ]
            for at, *others in choices
        ]
    )
    plate = np.arange(len(facing))
    side = np.where(
        np.isnan(facing), np.nanargmin(found[:, :, 0], axis=1), np.nanargmax(found[:, :, 0], axis=1)
    )
    lows = np.take_along_axis(found, side[:, None, None], axis=1)[:, 0]
    highs = np.concatenate(found)
    return (
        lows[lows[:, 0].argmin(axis=0), :, plate].T,
        highs[np.nanargmax(highs[:, 0], axis=0), :, plate].T,
    )


def vertical_acceleration(length: float, speed: float, x: float) -> tuple[float, float, float]:
    """[2.3.1]: a_v in g, with F and m. The speed is in knots."""
    f, share = 0.11 * max(speed / length**0.5, 1.0), min(x / length, 1.0)
    m0 = 1.5 + f
    m = 1 + (m0 - 1) * max(1 - 5 * share, 0) + (m0 + 1) / 0.3 * max(share - 0.7, 0)
    return f * m, f, m


def foot_loads(mass: float, a_v: float, lever: float | None) -> tuple[float, float, float]:
    """[2.4.2], [2.4.3]: A_z, B_z and B_y in kN, of a stack in tonnes. Heeled, `lever` is h_m/b."""
    weight = G * mass * (1 + a_v)
    if lever is None:
        return weight / 4, weight / 4, 0.0
    return weight / 2 * (0.45 - 0.42 * lever), weight / 2 * (0.45 + 0.42 * lever), 2.4 * mass
