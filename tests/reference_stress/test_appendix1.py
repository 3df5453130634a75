from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from panel_extraction.structure import ShellShares
from readers.geometry import plane_stress, shell_geometry
from reference_stress import Fit, StressMap, reference_stresses
from reference_stress.appendix1 import longitudinal_candidates

A, B = np.array([3000.0]), np.array([750.0])


def curves(**coefficients):
    zero = dict.fromkeys(Fit.__dataclass_fields__, 0.0)
    return Fit(**{name: np.array([value]) for name, value in (zero | coefficients).items()})


def strip(borders, starts=None, flipped=None, regular=True):
    """A plate meshed along x at the given borders; elements start and face as they like."""
    count = len(borders) - 1
    points = np.array([[x, y, 0.0] for x in borders for y in (0, B[0])])
    nodes = 2 * np.arange(count)[:, None] + [0, 2, 3, 1]
    for row in range(count if starts is not None else 0):
        nodes[row] = np.roll(nodes[row], starts[row])[:: -1 if flipped[row] else 1]
    geometry = shell_geometry(points, nodes)
    rectangle = SimpleNamespace(
        a=A,
        centre=np.array([[A[0] / 2, B[0] / 2, 0]]),
        x_axis=np.array([[1.0, 0, 0]]),
        normal=np.array([[0, 0, 1.0]]),
        regular=np.array([regular]),
        radius=np.array([np.nan]),
        beside_opening=np.array([False]),
        axis_along_a=np.array([True]),
    )
    shares = ShellShares(np.zeros(count, int), np.arange(count), geometry.area)
    return geometry, StressMap(geometry, rectangle, shares)


def in_element_axes(geometry, compression):
    tensor = np.zeros((len(compression), 6))
    tensor[:, [0, 1, 3]] = -compression
    return plane_stress(tensor, geometry.x_axis, geometry.y_axis)


def test_candidates_equal_the_means_of_the_parabola_over_a_length_b():
    parabola = np.polynomial.Polynomial([100, 0.04, -1.2e-5])
    means = [np.diff(parabola.integ()([x - 375, x + 375])) / 750 for x in (375, 2625, 5000 / 3)]
    found = longitudinal_candidates(curves(C=-1.2e-5, D=0.04, E=100), A, B)
    assert np.ravel(found) == pytest.approx(np.ravel(means))
    assert np.ravel(found) == pytest.approx([112.75, 121.75, 132.77], abs=0.005)


def test_a_peak_within_half_a_width_of_the_end_is_ignored():
    fit = curves(C=-1e-5, D=2e-5 * 200, E=100)
    first, _, third = longitudinal_candidates(fit, A, B)
    assert np.isnan(third)
    assert reference_stresses(fit, A, B).sigma_x == first


@pytest.mark.parametrize(
    ("start", "end", "sigma_y", "psi_y"),
    [(40, 10, 40, 0.25), (-20, 40, 40, -0.5), (-20, -5, -5, 1), (0, 0, 0, 1)],
)
def test_transverse_stress_is_that_of_the_more_compressed_end(start, end, sigma_y, psi_y):
    found = reference_stresses(curves(A=start, B=(end - start) / 3000), A, B)
    assert (found.sigma_y[0], found.psi_y[0]) == pytest.approx((sigma_y, psi_y))


@given(st.integers(0, 2**32 - 1), st.integers(6, 20))
def test_fit_equals_weighted_least_squares_in_any_element_axes(seed, count):
    random = np.random.default_rng(seed)
    borders = np.cumsum([0, *random.uniform(1, 1.5, count)])
    geometry, stress_map = strip(
        borders * A / borders[-1], random.integers(0, 4, count), random.random(count) < 0.5
    )
    compression = random.uniform(-200, 200, (count, 3))
    fit = stress_map.fit(in_element_axes(geometry, compression))

    x, weight = geometry.centre[:, 0], np.sqrt(geometry.area)
    assert np.ravel([fit.C, fit.D, fit.E]) == pytest.approx(
        np.polyfit(x, compression[:, 0], 2, w=weight)
    )
    assert np.ravel([fit.B, fit.A]) == pytest.approx(np.polyfit(x, compression[:, 1], 1, w=weight))
    mean = np.average(compression, axis=0, weights=geometry.area)
    assert (fit.sigma_x_mean[0], abs(fit.tau_mean[0])) == pytest.approx((mean[0], abs(mean[2])))
    assert stress_map.mean_pressure(0.05 * geometry.normal[:, 2]) == pytest.approx(50)


@pytest.mark.parametrize(
    ("borders", "regular", "fitted"),
    [
        ([0, 1000, 2000, 3000], True, True),
        ([0, 1500, 3000], True, False),
        ([0, 1800, 2000, 3000], True, False),  # the middle centre is under a/4 from the last
        ([0, 1000, 2000, 3000], False, False),
    ],
)
def test_a_coarse_or_irregular_panel_takes_the_means(borders, regular, fitted):
    geometry, stress_map = strip(borders, regular=regular)
    rising = np.outer(geometry.centre[:, 0] / 30, [1, 1, 0])
    found = reference_stresses(stress_map.fit(in_element_axes(geometry, rising)), A, B)
    expected = (87.5, 100, 0) if fitted else (50, 50, 1)
    assert np.ravel([found.sigma_x, found.sigma_y, found.psi_y]) == pytest.approx(
        expected, abs=1e-9
    )


def test_one_missing_stress_leaves_the_panel_without_any():
    _, stress_map = strip([0, 1000, 2000, 3000])
    stress = np.ones((3, 3))
    stress[1] = np.nan
    assert np.isnan(list(vars(reference_stresses(stress_map.fit(stress), A, B)).values())).all()
