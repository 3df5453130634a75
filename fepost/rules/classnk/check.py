"""The paper's formulas applied to plates: thickness, hinge loads and range of validity."""

from collections.abc import Callable
from functools import partial

import numpy as np

from fepost.rules.classnk import hinges, thickness
from fepost.rules.findings import (
    KN_PER_M2,
    POISSON,
    first_note,
    from_compressed_ends,
    governing,
    not_steel,
    of_plate,
    uncovered_plates,
    unknown_pressure,
)
from fepost.rules.interface import Column, Floats, Loads, Notes, Plates, Stiffeners, Utilisations
from fepost.rules.trace import NO_TRACE, Trace

NEGLIGIBLE = 0.05  # of the yield stress: a second stress up to this leaves the load uniaxial
OUTPUTS = (
    Column(
        "t_required",
        "net thickness that the pressure and in-plane stress need",
        "mm",
        envelope=True,
    ),
    Column("pressure_two_hinge", "pressure that forms two hinges in a clamped strip", "kN/m²"),
    Column("pressure_three_hinge", "pressure that forms three hinges", "kN/m²"),
    Column("deflection_two_hinge", "deflection of the strip at two hinges", "mm"),
    Column("deflection_three_hinge", "deflection of the strip at three hinges", "mm"),
)


def prepare(
    plates: Plates, stiffeners: Stiffeners, trace: Trace = NO_TRACE
) -> Callable[[Loads], Utilisations]:
    """The paper is about plating alone, so the stiffeners play no part."""
    return _Check(plates, trace)


class _Check:
    def __init__(self, plates: Plates, trace: Trace) -> None:
        self.uncovered = uncovered_plates(plates)
        self.covered = self.uncovered == ""
        self.plates, self.trace = plates, trace if self.covered.any() else NO_TRACE
        self.aspect = plates.b / plates.a
        self.aspect_factor = thickness.long_side_aspect_factor(self.aspect)
        self.full_moment = hinges.full_plastic_moment(plates.t, plates.yield_stress)
        self.rigidity = plates.modulus * plates.t**3 / 12
        self.euler_across = hinges.euler_force(plates.b, self.rigidity) / plates.t
        self.euler_along = 4 * self.euler_across / (1 - POISSON**2)  # of a long plate
        note = partial(self.trace.record, "Range of validity")
        note(
            "σ_Ey",
            "Euler stress of the strip, the limit of σy",
            self.euler_across,
            "N/mm²",
            "2.2.1",
        )
        note("σ_Ex", "Euler stress of the plate, the limit of σx", self.euler_along, "N/mm²", "4.2")
        note = partial(self.trace.record, "Aspect ratio")
        note("b/a", "short side over long side", self.aspect, "", "4.1")
        note("C_Aspect-L", "factor at the long side, used", self.aspect_factor, "", "eq. (25)")
        short_side = thickness.short_side_aspect_factor(self.aspect)
        note("C_Aspect-S", "factor at the short side, never larger", short_side, "", "eq. (26)")

    def __call__(self, loads: Loads) -> Utilisations:
        plates = self.plates
        loads = from_compressed_ends(loads)
        sigma_x, along = self._influence(
            "longitudinal framing (σx)", self.aspect, loads.sigma_x, loads.psi_x
        )
        sigma_y, across = self._influence(
            "transverse framing (σy)", 1 / self.aspect, loads.sigma_y, loads.psi_y
        )
        figures = (
            *self._hinges(sigma_x, sigma_y),
            self._required_thickness(loads.pressure, along * across),
        )
        *hinge_figures, required = (np.where(self.covered, value, np.nan) for value in figures)
        eta, mode = governing(of_plate(plates, (required / plates.t) ** 2))
        self.trace.record("Required thickness", "η", "(t_required/t)²", eta, "", "eq. (27)")
        values = (required, *hinge_figures)
        return Utilisations(
            eta_plate=eta,
            eta_overall=np.full(len(plates), np.nan),
            eta_stiffener=np.full(len(plates), np.nan),
            eta=eta,
            mode=mode,
            unchecked=first_note(
                (~self.covered, self.uncovered),
                unknown_pressure(loads),
            ),
            out_of_range=self._out_of_range(loads, eta, hinge_figures[0]),
            violation=np.full(len(plates), "", object),
            columns={column.name: value for column, value in zip(OUTPUTS, values, strict=True)},
        )

    def _hinges(self, sigma_x: Floats, sigma_y: Floats) -> tuple[Floats, ...]:
        """The two- and three-hinge pressures in kN/m², then their deflections."""
        span = self.plates.b
        z = hinges.axial_parameter(sigma_y * self.plates.t, span, self.rigidity)
        share = hinges.moment_ratio(sigma_x, sigma_y, self.plates.yield_stress)
        moment = self.full_moment * share
        two = hinges.two_hinges(moment, span, self.rigidity, z)
        three = hinges.three_hinges(moment, span, self.rigidity, z)
        w_two, w_three = two.pressure / KN_PER_M2, three.pressure / KN_PER_M2
        note = partial(self.trace.record, "Hinges in a clamped strip of span b")
        note("M_p0", "plastic moment, no in-plane stress", self.full_moment, "N·mm/mm", "eq. (1)")
        note("M_p/M_p0", "share left by in-plane stress", share, "", "eq. (3), (12)")
        note("M_p", "plastic moment", moment, "N·mm/mm", "eq. (1), (12)")
        note("EI", "bending rigidity, E t³/12", self.rigidity, "N·mm²/mm", "eq. (14)")
        note("βl", "b √(|σy| t/EI)", 2 * np.sqrt(np.abs(z)), "", "eq. (14)")
        note("w_2H", "pressure at two hinges", w_two, "kN/m²", "eq. (15), (19)")
        note("v_2H", "deflection at two hinges", two.deflection, "mm", "eq. (16), (20)")
        note("w_C", "pressure at three hinges", w_three, "kN/m²", "eq. (17), (21)")
        note("v_C", "deflection at three hinges", three.deflection, "mm", "eq. (18), (22)")
        return w_two, w_three, two.deflection, three.deflection

    def _influence(
        self, framing: str, s_over_l: Floats, stress: Floats, psi: Floats
    ) -> tuple[Floats, Floats]:
        """The worse end of a linearly varying stress, and its C_a."""
        ends = [stress, stress * psi]
        factors = [thickness.influence_factor(s_over_l, e, self.plates.yield_stress) for e in ends]
        factor = np.minimum(*factors)
        worse = np.where(factors[1] < factors[0], ends[1], ends[0])
        if self.trace.enabled:
            alpha, beta = thickness.influence_exponents(s_over_l, worse)
            note = partial(self.trace.record, f"In-plane stress, {framing}")
            note("σ_BM", "stress at the worse end", worse, "N/mm²", "4.1")
            note("s/l", "side across the stress over side along it", s_over_l, "", "Table 3")
            note("α", "inner exponent", alpha, "", "Table 3")
            note("β", "outer exponent", beta, "", "Table 3")
            note("C_a", "influence factor", factor, "", "eq. (24)")
        return worse, factor

    def _required_thickness(self, pressure: Floats, influence: Floats) -> Floats:
        plates = self.plates
        strip = thickness.strip_thickness(pressure * KN_PER_M2, plates.b, plates.yield_stress)
        required = np.divide(
            strip * self.aspect_factor,
            np.sqrt(influence),
            out=np.full(len(plates), np.inf),
            where=influence > 0,
        )
        note = partial(self.trace.record, "Required thickness")
        note("t_0∞", "for a long plate without in-plane stress", strip, "mm", "2.3.1")
        note("C_a", "product of both influence factors", influence, "", "eq. (24)")
        note("t_required", "t_0∞ C_Aspect-L/√C_a", required, "mm", "eq. (27)")
        return required

    def _out_of_range(self, loads: Loads, eta: Floats, two_hinges: Floats) -> Notes:
        plates = self.plates
        negligible = NEGLIGIBLE * plates.yield_stress
        peak_x = np.abs(loads.sigma_x) * np.maximum(np.abs(loads.psi_x), 1)
        peak_y = np.abs(loads.sigma_y) * np.maximum(np.abs(loads.psi_y), 1)
        limit = f"above {NEGLIGIBLE:.0%} of the yield stress"
        # 2.2.2 leaves thin plates, for which eq. (27) is too kind, to a buckling criterion.
        softened = (loads.sigma_y > 0) & (self.aspect_factor == 1) & (eta <= 1)
        return first_note(
            not_steel(plates),
            (loads.sigma_y >= self.euler_across, "σy exceeds the Euler stress of the plate strip"),
            (loads.sigma_x >= self.euler_along, "σx exceeds the Euler stress of the plate"),
            (
                np.minimum(peak_x, peak_y) > negligible,
                f"the formula is for one in-plane stress, and both σx and σy are {limit}",
            ),
            (np.abs(loads.tau) > negligible, f"the formula leaves out shear, and τ is {limit}"),
            (
                softened & (np.abs(loads.pressure) > two_hinges),
                "the pressure exceeds pressure_two_hinge: under this σy the plate is too thin "
                "for eq. (27)",
            ),
        )
