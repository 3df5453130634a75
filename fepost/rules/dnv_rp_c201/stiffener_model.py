"""What no load changes about each stiffener: its section, shear strength and proportions."""

from functools import partial

import numpy as np

from fepost.rules.defaults import option
from fepost.rules.dnv_rp_c201 import columns, stiffener
from fepost.rules.findings import field_width, ratio
from fepost.rules.interface import Floats, Plates, Stiffeners
from fepost.rules.open_section import (
    flange_eccentricity,
    flange_outstand,
    open_profiles,
    with_plating,
)
from fepost.rules.trace import NO_TRACE, Trace

# The torsional lengths of N_ks, M_s1 and M_s2 (7.7.3), as shares of the span.
TORSIONAL_LENGTHS = (1.0, 0.4, 0.8)


class StiffenerModel:
    """A row per stiffener, NaN where it is no open profile. Units are mm and N."""

    def __init__(self, plates: Plates, stiffeners: Stiffeners, trace: Trace) -> None:
        self.profile = profile = open_profiles(stiffeners)
        self.trace = trace = NO_TRACE if np.isnan(profile.hw).all() else trace
        self.row = row = stiffeners.plate
        self.l, self.s, self.t = stiffeners.span, plates.b[row], plates.t[row]
        self.e, self.plate_fy = plates.modulus[row], plates.yield_stress[row]
        self.fy = np.minimum(self.plate_fy, stiffeners.yield_stress)
        self.gamma = option(plates, columns.MATERIAL_FACTOR)[row]
        self.fd = self.fy / self.gamma
        self.side, self.z_star = stiffeners.side, option(plates, columns.Z_STAR)[row]
        self.continuous, self.sniped = stiffeners.ends == "continuous", stiffeners.ends == "sniped"
        self.tension_field, self.shear_reduction, restraint, rolled = (
            (option(plates, switch) == "yes")[row]
            for switch in (
                columns.TENSION_FIELD,
                columns.SHEAR_REDUCTION,
                columns.PLATE_RESTRAINT,
                columns.ROLLED,
            )
        )
        self.restrained = restraint & (self.s <= self.l)
        self.full = with_plating(profile, self.s, self.t)
        self.k_c = stiffener.support_factor(self.s, self.t, self.full.inertia)
        net_height = np.maximum(profile.hw - option(plates, columns.CUT_OUT)[row], 0.0)
        self.v_rd = net_height * profile.tw * self.fd / np.sqrt(3)

        eccentricity = flange_eccentricity(stiffeners, profile)
        self.i_z = stiffener.lateral_inertia(profile, eccentricity)
        self.torsional_lengths = [
            np.fmin(share * self.l, stiffeners.tripping_span) for share in TORSIONAL_LENGTHS
        ]
        self.unrestrained = self.torsional_strengths(np.ones(len(row)))

        epsilon = np.sqrt(235 / stiffeners.yield_stress)
        outstand = flange_outstand(profile, eccentricity)
        self.slender_web = profile.hw > 42 * epsilon * profile.tw
        flange_limit = np.where(rolled | (stiffeners.profile == "bulb"), 15, 14) * epsilon
        self.slender_flange = outstand > flange_limit * profile.tf

        note = partial(trace.record, "Stiffener section")
        note("f_y", "yield stress, the lower of plate and stiffener", self.fy, "N/mm²", "7.7.3")
        note("h_w", "web height; a bulb as its equivalent angle", profile.hw, "mm", "Fig. 7-3")
        note("b", "flange width", profile.bf, "mm", "Fig. 7-3")
        note("t_f", "flange thickness", profile.tf, "mm", "Fig. 7-3")
        note("e_f", "flange eccentricity", eccentricity, "mm", "Fig. 7-3")
        note("A_s", "area without plating", profile.area, "mm²", "7.2")
        note("I_s", "moment of inertia with the full plate", self.full.inertia, "mm⁴", "7.2")
        note("I_z", "sideways moment of inertia", self.i_z, "mm⁴", "eq. (7.33)")
        note("h_w/t_w", "web slenderness", profile.hw / profile.tw, "", "9.1")
        note("42 ε", "its limit", 42 * epsilon, "", "9.1")
        flanged = np.where(profile.tf > 0, 1.0, np.nan)
        note("c/t_f", "flange slenderness", flanged * ratio(outstand, profile.tf), "", "9.1")
        note("14 ε", "its limit; 15 ε if rolled", flanged * flange_limit, "", "9.1")
        self._set_shear_strengths(field_width(plates)[row])

    def _set_shear_strengths(self, girder_span: Floats) -> None:
        l, s, t, e = self.l, self.s, self.t, self.e
        self.tau_crl = stiffener.critical_shear_stress(l, s, t, e)
        # An endless girder gives the least τ_crg, and so the largest tension field force.
        l_g = np.where(np.isnan(girder_span), np.inf, girder_span)
        self.tau_crg = stiffener.critical_shear_stress(l_g, l, t, e)
        tau_crs = stiffener.panel_shear_stress(l, s, t, e, self.full.inertia)
        least = np.minimum(self.plate_fy / np.sqrt(3), np.minimum(self.tau_crl, tau_crs))
        self.tau_rd = least / self.gamma
        note = partial(self.trace.record, "Shear strength of the panel")
        note("L_G", "girder span", girder_span, "mm", "7.2")
        note("τ_crl", "critical stress between stiffeners", self.tau_crl, "N/mm²", "eq. (7.6)")
        note("τ_crg", "critical stress without stiffeners", self.tau_crg, "N/mm²", "eq. (7.4)")
        note("τ_crs", "critical stress of the stiffened panel", tau_crs, "N/mm²", "eq. (7.48)")
        note("τ_Rd", "least of f_y/√3, τ_crl and τ_crs, over γ_M", self.tau_rd, "N/mm²", "7.6")

    def torsional_strengths(self, beta: Floats) -> list[tuple[Floats, Floats]]:
        """f_ET and f_T at each of the torsional lengths."""
        elastic = [
            stiffener.elastic_torsional_strength(self.profile, self.i_z, length, self.e, beta)
            for length in self.torsional_lengths
        ]
        return [(f_et, stiffener.torsional_strength(f_et, self.fy)) for f_et in elastic]
