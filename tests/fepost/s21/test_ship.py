"""The design loads of UR S21 [2], against figures worked by hand from its formulae."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fepost.s21 import ship as rule
from fepost.s21.ship import Ship

lengths = st.floats(24, 500)


def p_hc(length, share, position=1, **more):
    return rule.weather_pressure(Ship(length, position, **more), np.array([share * length]))[0]


@pytest.mark.parametrize(
    ("length", "share", "more", "expected"),
    [
        (200, 0.75, {}, 34.34),
        (200, 0.9, {"freeboard": "B"}, 47.52),
        (200, 0.9, {"freeboard": "less-than-B"}, 64.53),
        (200, 0.9, {"raised_deck": True}, 34.34),
        (400, 1.0, {"freeboard": "B"}, 66.47),  # 9.81 (13.104 - 7.548 + 1.22)
        (80, 0.5, {}, 30.46),
        (80, 0.9, {}, 37.63),
        (80, 0.9, {"position": 2}, 22.67),
        (200, 0.9, {"position": 2}, 25.51),
        (200, 0.9, {"position": 2, "raised_deck": True}, 20.60),
    ],
)
def test_weather_pressure(length, share, more, expected):
    assert p_hc(length, share, **more) == pytest.approx(expected, abs=0.006)


@given(lengths, st.floats(0, 1), st.sampled_from((1, 2)), st.sampled_from(rule.FREEBOARDS))
def test_no_ship_has_less_than_the_least_and_none_jumps_at_its_forward_quarter(
    length, share, position, freeboard
):
    assert p_hc(length, share, position, freeboard=freeboard) >= rule.LEAST_WEATHER_PRESSURE
    before, after = (p_hc(length, at, freeboard=freeboard) for at in (0.75, 0.750001))
    assert after == pytest.approx(before, rel=1e-3)


KNOWN = {"block_coefficient": 0.7, "coaming_breadth": 15, "ship_breadth": 30}


@pytest.mark.parametrize(
    ("length", "x", "facing", "front", "z", "expected"),
    [
        # f_c = 0.65 throughout. C_w = 9.75, and f_b = 1 + 1.5 (0.35/0.9)² = 1.2269.
        (200, 160, 1, "unprotected", 4, 36.667 * 0.65 * (1.2269 * 9.75 - 4)),
        (200, 160, 1, "raised", 4, 26.667 * 0.65 * (1.2269 * 9.75 - 4)),
        (200, 160, 1, "protected", 4, 18.333 * 0.65 * (1.2269 * 9.75 - 4)),
        (200, 160, 0, "unprotected", 4, 18.333 * 0.65 * (1.2269 * 9.75 - 4)),
        (200, 160, -1, "unprotected", 0, 3.8 * 0.65 * 1.18375 * 9.75),  # C_B = 0.8
        (200, 40, -1, "unprotected", 0, 7.4 * 0.65 * 1.07716 * 9.75),
        (200, 160, 1, "unprotected", 20, 45),  # Tab 2
        (200, 160, 0, "unprotected", 20, 22.5),
        (60, 27, 1, "unprotected", 2, 25 * 0.65 * (0.8165 * 6.5 - 2)),
        (400, 180, 0, "unprotected", 2, 25 * 0.65 * (10.5576 - 2)),
    ],
)
def test_horizontal_pressure(length, x, facing, front, z, expected):
    ship = Ship(length, 1, height=z, front=front, **KNOWN)
    least, most = rule.horizontal_bounds(ship, np.array([x]), np.array([facing], float))
    assert [least[0, 0], most[0, 0]] == pytest.approx([expected] * 2, rel=1e-4)


@given(
    *(lengths, st.floats(0, 1), st.floats(-1, 1), st.floats(0, 30), st.floats(0.4, 0.95)),
    *(st.floats(1, 30), st.sampled_from(rule.FRONTS)),
)
def test_the_bounds_without_particulars_hold_every_ship(length, share, facing, z, block, b, front):
    ship = Ship(length, 2, None, None, False, None, None, block, z, b, 30, front)
    found = rule.horizontal_bounds(ship, np.array([share * length]), np.array([facing]))[0][0, 0]
    least, most = rule.horizontal_bounds(Ship(length, 2), None, np.array([np.nan]))
    assert rule.LEAST_HORIZONTAL_PRESSURE <= least[0, 0] <= found <= most[0, 0] * (1 + 1e-9)


@pytest.mark.parametrize(
    ("speed", "x", "expected"),
    [
        (20, 50, 0.22),
        (5, 50, 0.11),
        (20, 0, 0.22 * 1.72),
        (20, 10, 0.22 * 1.36),
        (20, 100, 0.22 * 3.72),
    ],
)
def test_vertical_acceleration(speed, x, expected):
    assert rule.vertical_acceleration(100, speed, x)[0] == pytest.approx(expected)


def test_foot_loads():
    assert rule.foot_loads(100, 0.2, None) == pytest.approx((294.3, 294.3, 0))
    assert rule.foot_loads(100, 0.2, 2) == pytest.approx((588.6 * -0.39, 588.6 * 1.29, 240))
