"""The least-squares fits of UR S35 App 1 as sparse matrices, built once for all load cases."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.sparse import csr_array

from panel_extraction.structure import Rectangles, ShellShares
from readers.common.arrays import Floats, Ints
from readers.geometry import ShellGeometry
from reference_stress.appendix1 import Fit, centres_allow_fit
from reference_stress.axes import share_axes

_NEGLIGIBLE = 1e-12


class StressMap:
    """Each rectangle needs at least one share. A shell without a value makes its rectangle NaN.

    The fits use polynomials 1, u and u² - skew·u - spread of u = x - mean x. These are orthogonal
    under the area weights, so each coefficient is a weighted sum and nothing is solved.
    """

    def __init__(
        self, geometry: ShellGeometry, rectangles: Rectangles, shares: ShellShares
    ) -> None:
        row, count, shells = shares.rectangle, len(rectangles.a), len(geometry.area)
        bounds = np.searchsorted(row, np.arange(count + 1)).astype(np.int32)
        starts = bounds[:-1]
        self.axes = share_axes(geometry, rectangles, shares, starts)
        x = self.axes.x
        self.fitted = rectangles.regular & ~rectangles.beside_opening & np.isnan(rectangles.radius)
        self.fitted &= centres_allow_fit(x / rectangles.a[row], row, starts)

        self.area = np.add.reduceat(shares.area, starts)
        weight = shares.area / np.where(self.area > 0, self.area, np.nan)[row]

        def mean(values: Floats) -> Floats:
            return np.add.reduceat(weight * values, starts)

        def inverse(values: Floats) -> Floats:
            return np.divide(1.0, values, out=np.zeros(count), where=self.fitted)

        self._mean_x = mean(x)
        u = x - self._mean_x[row]
        self._spread = mean(u * u)
        self._skew = mean(u * u * u) * inverse(self._spread)
        parabola = u * (u - self._skew[row]) - self._spread[row]
        slope = weight * u * inverse(self._spread)[row]
        bend = weight * parabola * inverse(mean(parabola**2))[row]

        shell = shares.shell.astype(np.int32)
        to_x, to_y, to_tau = self.axes.turning()
        self._stress = [
            matrix
            for turn, weights in (
                (to_x, (weight, slope, bend)),
                (to_y, (weight, slope)),
                (to_tau, (weight,)),
            )
            for matrix in _weighted_sums(turn, weights, shell, bounds, shells)
        ]
        self._pressure = csr_array((weight * self.axes.facing, shell, bounds), (count, shells))

    def fit(self, stress: Floats) -> Fit:
        """The curves and means for membrane stresses (shells, 3) in the shells' own axes."""
        flat = np.ascontiguousarray(stress, float).ravel()
        sums = np.array([matrix @ flat for matrix in self._stress])
        sums[:, np.isnan(sums).any(axis=0)] = np.nan
        sigma_x, slope, bend, sigma_y, slope_y, tau = sums
        middle = self._mean_x
        linear = slope - bend * self._skew
        return Fit(
            C=bend,
            D=linear - 2 * bend * middle,
            E=sigma_x - linear * middle + bend * (middle**2 - self._spread),
            A=sigma_y - slope_y * middle,
            B=slope_y,
            sigma_x_mean=sigma_x,
            sigma_y_mean=sigma_y,
            tau_mean=tau,
        )

    def mean_pressure(self, pressure: Floats) -> Floats:
        """Sec 4 [2.5.1]: kN/m² pushing along the rectangle's normal, from N/mm² on the shells."""
        return 1000 * (self._pressure @ pressure)

    def share_stresses(self, stress: Floats) -> Floats:
        """σx, σy and τ of each share in its rectangle's axes, from (shares, 3) in its own."""
        return np.stack([(turn * stress).sum(axis=1) for turn in self.axes.turning()], axis=1)


def _weighted_sums(
    turn: Floats, weights: Sequence[Floats], shell: Ints, bounds: Ints, shells: int
) -> Iterator[csr_array]:
    """For each weighting, the matrix from the shells' stresses to one turned stress's sum."""
    # Most shells lie square to their panel, which leaves one factor in three.
    used = np.flatnonzero(~(np.abs(turn) < _NEGLIGIBLE)).astype(np.int32)
    share, component = np.divmod(used, 3)
    factors, columns = turn.take(used), 3 * shell[share] + component
    ends = np.searchsorted(used, 3 * bounds).astype(np.int32)
    for weight in weights:
        yield csr_array((weight[share] * factors, columns, ends), (len(ends) - 1, 3 * shells))
