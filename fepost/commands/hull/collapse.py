"""E 2.2: moment against curvature by the incremental-iterative method, in N and mm."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.optimize import brentq

from fepost.commands.hull.elements import OUTSTAND, PLATE, STIFFENED, TIE, Elements
from fepost.commands.hull.section import Longitudinals
from fepost.rules.s11a import curves
from fepost.rules.s11a.profiles import built_up
from fepost.rules.s11a.scantlings import SECTION_SHARE
from readers.common.arrays import Bools, Floats, Ints, Words, take

MODES = ("yield", "beam column", "torsional", "web", "flat bar", "plate", "outstand", "unknown")
_STEP = 0.01  # E 2.2.1 c, as a share of the curvature at first yield
_FINAL = 3.0  # E 2.1: χ_F, likewise
_LONG_STEP, _FARTHEST = 0.1, 20.0  # beyond χ_F, while the moment still rises
_WEAK_COLUMN = 0.75  # of the strength in the other modes; see the validation in docs/hull.md
# The curves are tabulated at even steps of ε/(1 + ε), which puts their kink at ε = 1 on a point.
_POINTS = 512
_STRAINS = np.maximum(np.arange(_POINTS) / (_POINTS - np.arange(_POINTS)), 1e-9)


@dataclass(frozen=True, eq=False)
class Responses:
    """Each element's load-end shortening curve."""

    share: Floats  # (_POINTS, elements) its stress in shortening over Φ R_eHA
    peak_strain: Floats  # relative
    peak_stress: Floats
    mode: Words  # of MODES: the lowest curve at that peak
    weak_column: Bools  # column buckling, not local buckling, takes much of its strength


@dataclass(frozen=True, eq=False)
class Collapse:
    """One sense of bending. Curvatures and moments are magnitudes, from 0."""

    curvature: Floats
    moment: Floats
    neutral_axis: Floats
    peak: int  # the step of the ultimate moment
    strain: Floats  # each element's relative strain at that step, positive in shortening
    stress: Floats
    failure_step: Ints  # at which it passes its own peak, or yields in tension; -1 if never
    failure_mode: Words

    @property
    def ultimate(self) -> float:
        return float(self.moment[self.peak])

    @property
    def order(self) -> Ints:
        """1 for the elements that fail first, 2 for those of the next step...; 0 if never."""
        steps = np.unique(self.failure_step[self.failure_step >= 0])
        return np.searchsorted(steps, self.failure_step, side="right")


def element_responses(elements: Elements, bars: Longitudinals) -> Responses:
    """E 2.3.1: the least of the curves that apply to each element."""
    strain = _STRAINS[:, None]
    plastic = curves.edge_function(strain) * elements.yield_stress
    stress, mode = plastic.copy(), np.zeros(plastic.shape, np.int8)

    def offer(name: str, rows: Ints, found: Floats) -> None:
        lower = found < stress[:, rows] * (1 - 1e-9)
        mode[:, rows] = np.where(lower, MODES.index(name), mode[:, rows])
        stress[:, rows] = np.where(lower, found, stress[:, rows])

    rows = np.flatnonzero(elements.kind == STIFFENED)
    some, bar = take(elements, rows), elements.longitudinal[rows]
    profiles = built_up(bars.profiles(bar, SECTION_SHARE))
    of = curves.StiffenerElements(
        profiles, some.width, some.t, some.span, some.plate_yield, bars.yield_stress[bar],
        some.modulus,
    )  # fmt: skip
    flat, closed = profiles.kind == "flat", profiles.kind == "U"
    offer("torsional", rows, np.where(closed, np.inf, curves.torsional(strain, of)))
    offer("web", rows, np.where(flat, np.inf, curves.flanged_web(strain, of)))
    offer("flat bar", rows, np.where(flat, curves.flat_bar(strain, of), np.inf))
    column, weak = curves.beam_column(strain, of), np.zeros(len(elements), bool)
    weak[rows] = column.max(axis=0) < _WEAK_COLUMN * stress[:, rows].max(axis=0)
    offer("beam column", rows, column)

    for kind in (PLATE, OUTSTAND):
        rows = np.flatnonzero(elements.kind == kind)
        some = take(elements, rows)
        shape = {"width": some.width, "t": some.t, "r_eh": some.yield_stress}
        if kind == PLATE:
            offer(
                kind, rows, curves.plate_buckling(strain, span=some.span, e=some.modulus, **shape)
            )
        else:
            offer(kind, rows, curves.outstand(strain, **shape))
    offer("unknown", np.flatnonzero(elements.kind == TIE), np.zeros_like(strain))

    peak_stress = stress.max(axis=0)
    peak = (stress >= peak_stress * (1 - 1e-9)).argmax(axis=0)
    modes = np.array(MODES)[mode[peak, np.arange(len(elements))]]
    return Responses(stress / plastic, _STRAINS[peak], peak_stress, modes, weak)


def collapse(elements: Elements, responses: Responses, *, hogging: bool) -> Collapse:
    """Raise the curvature step by step, each time moving the neutral axis to equilibrium."""
    z, area = elements.centre[:, 1], elements.area
    yield_strain = elements.yield_stress / elements.modulus
    sense, columns = (-1.0 if hogging else 1.0), np.arange(len(elements))

    def state(axis: float, curvature: float) -> tuple[Floats, Floats]:
        strain = sense * curvature * (z - axis) / yield_strain
        place = np.clip(_POINTS * strain / (1 + abs(strain)), 0, _POINTS - 1.001)
        below = place.astype(int)
        low, high = responses.share[below, columns], responses.share[below + 1, columns]
        share = np.where(strain > 0, low + (place - below) * (high - low), 1.0)
        return strain, share * curves.edge_function(strain) * elements.yield_stress

    def force(axis: float, curvature: float) -> float:
        return sense * float(state(axis, curvature)[1] @ area)

    axis = float(np.average(z, weights=area * elements.modulus))
    first_yield = min(yield_strain[row] / abs(z[row] - axis) for row in (z.argmin(), z.argmax()))
    steps = [(0.0, 0.0, axis)]
    failure_step, shortened = np.full(len(z), -1), np.zeros(len(z), bool)
    while _goes_on(steps, first_yield):
        beyond = steps[-1][0] > (_FINAL - _STEP / 2) * first_yield
        curvature = steps[-1][0] + (_LONG_STEP if beyond else _STEP) * first_yield
        axis = _balance(partial(force, curvature=curvature), axis, z)
        strain, stress = state(axis, curvature)
        fails = (failure_step < 0) & ((strain >= responses.peak_strain) | (strain <= -1))
        failure_step[fails], shortened[fails] = len(steps), strain[fails] > 0
        steps.append((curvature, sense * float(stress * area @ (z - axis)), axis))

    curvatures, moments, axes = np.array(steps).T
    peak = int(moments.argmax())
    mode = np.select([failure_step < 0, shortened], ["", responses.mode], "yield in tension")
    at_peak = state(axes[peak], curvatures[peak])
    return Collapse(curvatures, moments, axes, peak, *at_peak, failure_step, mode)


def _goes_on(steps: list[tuple[float, float, float]], first_yield: float) -> bool:
    """E 2.1: up to χ_F, and beyond it until the peak is passed."""
    reached = steps[-1][0] / first_yield + _STEP / 2
    return reached < _FINAL or (reached < _FARTHEST and steps[-1][1] > steps[-2][1] * (1 + 1e-6))


def _balance(force: Callable[[float], float], last: float, z: Floats) -> float:
    """The nearest level to the last neutral axis at which the net force is 0."""
    depth = float(np.ptp(z))
    reach = 0.002 * depth
    # With the axis below or above every element, all stresses have one sign, so this ends.
    while force(last - reach) * force(last + reach) > 0:
        reach *= 2
    return float(brentq(force, last - reach, last + reach, xtol=1e-7 * depth))
