"""A load case on each stiffener: effective section, loads and resistances (7.2 to 7.8)."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from fepost.rules.dnv_rp_c201 import stiffener
from fepost.rules.dnv_rp_c201.beam_column import Actions, largest_interaction
from fepost.rules.dnv_rp_c201.interaction import Resistances
from fepost.rules.dnv_rp_c201.plate_check import PlateCheck, PlateState
from fepost.rules.dnv_rp_c201.stiffener_model import StiffenerModel
from fepost.rules.findings import KN_PER_M2, Stress, ratio, von_mises
from fepost.rules.interface import Floats, Loads
from fepost.rules.open_section import Section, with_plating


@dataclass(frozen=True, eq=False)
class StiffenerState:
    eta: Floats  # the largest interaction value
    eta_shear_force: Floats


def check_stiffeners(
    model: StiffenerModel, plates: PlateCheck, state: PlateState, loads: Loads
) -> StiffenerState:
    """Section 7 for every stiffener, in the order of its clauses."""
    m, row = model, model.row
    stress = (loads.sigma_x_mean[row], state.sigma_y[row], np.abs(loads.tau[row]))
    pressure = state.pressure[row]
    s_e = _effective_width(m, stress, state.sigma_yr[row], plates.c_x[row], plates.c_i[row])
    section = with_plating(m.profile, s_e, m.t)
    _record_section(m, "Effective section", section)
    p_0 = _equivalent_pressure(m, section, loads.sigma_y[row], loads.psi_y[row])
    actions = _actions(m, stress, pressure, p_0)
    eta_shear = _shear_force(m, (np.abs(pressure) + p_0) * m.s)
    if m.shear_reduction.any():
        loss = np.where(m.shear_reduction, stiffener.web_loss(eta_shear), 0.0)
        section = with_plating(replace(m.profile, tw=m.profile.tw * (1 - loss)), s_e, m.t)
        title = "Section reduced for shear"
        m.trace.record(title, "ρ", "share of the web lost, (2 V_Sd/V_Rd − 1)²", loss, "", "7.8")
        _record_section(m, title, section)
    resistances = _resistances(m, section, pressure, _torsional_strengths(m, stress))
    eta = largest_interaction(m, section, actions, resistances)
    return StiffenerState(eta, eta_shear)


def _effective_width(
    m: StiffenerModel, stress: Stress, sigma_yr: Floats, c_xs: Floats, c_i: Floats
) -> Floats:
    c_ys = stiffener.transverse_width_factor(*stress[:2], sigma_yr, c_xs, c_i, m.plate_fy)
    s_e = m.s * np.minimum(c_xs * c_ys, 1.0)
    note = partial(m.trace.record, "Effective section")
    note("σ_x,Sd", "mean stress along the stiffener", stress[0], "N/mm²", "7.2")
    note("C_xs", "reduction for σx", c_xs, "", "eq. (7.14)")
    note("c_i", "interaction factor", c_i, "", "7.3")
    note("C_ys", "reduction for σy", c_ys, "", "eq. (7.16), (7.17)")
    note("s_e", "effective plate width", s_e, "mm", "eq. (7.13)")
    return s_e


def _record_section(m: StiffenerModel, title: str, section: Section) -> None:
    note = partial(m.trace.record, title)
    note("A_e", "area", section.area, "mm²", "7.7.3")
    note("I_e", "moment of inertia", section.inertia, "mm⁴", "7.7.3")
    note("z_p", "centroid to the plate's mid-plane", section.z_plate, "mm", "Fig. 7-3")
    note("z_t", "centroid to the top of the stiffener", section.z_top, "mm", "Fig. 7-3")
    note("W_ep", "section modulus, plate side", section.inertia / section.z_plate, "mm³", "7.7.3")
    note("W_es", "section modulus, stiffener side", section.inertia / section.z_top, "mm³", "7.7.3")


def _equivalent_pressure(
    m: StiffenerModel, section: Section, sigma_y: Floats, psi: Floats
) -> Floats:
    m_c = np.where(m.sniped, 8.9, 13.3)
    c_0 = section.inertia / section.z_top * m.fy * m_c / (m.k_c * m.e * m.t**2 * m.s)
    p_0 = stiffener.equivalent_pressure(c_0, sigma_y, psi)
    note = partial(m.trace.record, "Equivalent loads")
    note("k_c", "support factor", m.k_c, "", "eq. (7.12)")
    note("m_c", "factor for the ends", m_c, "", "7.2")
    note("C_0", "pressure per unit of σy", c_0, "", "eq. (7.11)")
    note("p_0", "pressure that stands for σy", p_0 / KN_PER_M2, "kN/m²", "eq. (7.9)")
    return p_0


def _actions(m: StiffenerModel, stress: Stress, pressure: Floats, p_0: Floats) -> Actions:
    sigma_x, _, tau = stress
    in_field = m.tension_field & (tau > m.tau_crl / m.gamma)
    tau_tf = np.where(in_field, np.maximum(tau - m.tau_crg, 0.0), 0.0)
    # p_0 acts with the pressure, and also against it where it is the larger of the two.
    towards_plate_side = [
        np.where(m.side == 0, np.abs(pressure), pressure * m.side * sign) for sign in (1, -1)
    ]
    on_plate, on_stiffener = (
        np.where(p + p_0 >= 0, (p + p_0) * m.s, np.nan) for p in towards_plate_side
    )
    actions = Actions(
        force=np.maximum(sigma_x, 0.0) * m.full.area + tau_tf * m.s * m.t,
        tension=np.maximum(-sigma_x, 0.0) / m.fd,
        u=np.where(tau_tf > 0, 0.0, (tau / m.tau_rd) ** 2),
        on_plate_side=on_plate,
        on_stiffener_side=on_stiffener,
    )
    note = partial(m.trace.record, "Equivalent loads")
    note("τ_tf", "shear carried by a tension field", tau_tf, "N/mm²", "eq. (7.2)")
    note("N_Sd", "axial compression", actions.force / 1e3, "kN", "eq. (7.1)")
    note("σ_t/f_d", "axial tension, added to a stretched fibre", actions.tension, "", "7.7")
    note("u", "(τ/τ_Rd)², or 0 with a tension field", actions.u, "", "eq. (7.58)")
    return actions


def _shear_force(m: StiffenerModel, line_load: Floats) -> Floats:
    force = line_load * m.l * np.where(m.continuous | m.sniped, 1 / 2, 5 / 8)
    eta = np.where(np.isnan(m.v_rd), np.nan, ratio(force, m.v_rd))
    note = partial(m.trace.record, "Shear force in the stiffener")
    note("V_Sd", "shear force at the support, from p + p_0", force / 1e3, "kN", "7.8")
    note("V_Rd", "resistance of the net web", m.v_rd / 1e3, "kN", "7.8")
    note("η", "V_Sd/V_Rd", eta, "", "7.8")
    return eta


def _torsional_strengths(m: StiffenerModel, stress: Stress) -> list[Floats]:
    """f_T for N_ks, M_s1 and M_s2."""
    note = partial(m.trace.record, "Torsional buckling")
    strengths, beta = m.unrestrained, np.array(1.0)
    if m.restrained.any():
        lambda_e = stiffener.equivalent_slenderness(stress, m.l, m.s, m.t, m.plate_fy, m.e)
        f_ep = stiffener.plate_buckling_strength(lambda_e, m.plate_fy)
        restraint = stiffener.plate_restraint(m.profile, m.s, m.t, von_mises(*stress) / f_ep)
        beta = np.where(m.restrained, restraint, 1.0)
        strengths = m.torsional_strengths(beta)
        note("λ_e", "equivalent slenderness of the plate", lambda_e, "", "eq. (7.40)")
        note("f_ep", "buckling strength of the plate", f_ep, "N/mm²", "eq. (7.39)")
    note("β", "restraint from the plate", beta, "", "eq. (7.35)")
    for use, length, (f_et, f_t) in zip(
        ("N_ks", "M_s1", "M_s2"), m.torsional_lengths, strengths, strict=True
    ):
        note(f"l_T({use})", f"torsional length for {use}", length, "mm", "7.7.3")
        note(f"f_ET({use})", "elastic torsional strength", f_et, "N/mm²", "eq. (7.32), (7.34)")
        if m.trace.enabled:
            lambda_t = stiffener.torsional_slenderness(f_et, m.fy)
            note(f"λ_T({use})", "torsional slenderness", lambda_t, "", "eq. (7.30)")
        note(f"f_T({use})", "torsional strength", f_t, "N/mm²", "eq. (7.27), (7.28)")
    return [f_t for _, f_t in strengths]


def _resistances(
    m: StiffenerModel, section: Section, pressure: Floats, f_t: list[Floats]
) -> Resistances:
    w_ep, w_es = section.inertia / section.z_plate, section.inertia / section.z_top
    p_f = 12 * np.minimum(w_ep, w_es) * m.fd / (m.l**2 * m.s)
    l_k = stiffener.buckling_length(m.l, pressure, p_f, m.continuous)
    i_e = np.sqrt(section.inertia / section.area)
    f_e = np.pi**2 * m.e * (i_e / l_k) ** 2
    note = partial(m.trace.record, "Column buckling")
    note("p_f", "pressure that yields the support", p_f / KN_PER_M2, "kN/m²", "eq. (7.75)")
    note("l_k", "buckling length", l_k, "mm", "eq. (7.74)")
    note("i_e", "radius of gyration", i_e, "mm", "eq. (7.73)")
    note("f_E", "Euler stress", f_e, "N/mm²", "eq. (7.24)")
    f_k = []
    for side, f_r, fibre in (
        ("plate", m.fy, section.z_plate),
        ("stiffener", f_t[0], section.z_top),
    ):
        slenderness, mu, strength = stiffener.column_strength(f_r, f_e, fibre, i_e)
        f_k.append(strength)
        note(f"λ({side})", f"slenderness, {side} side", slenderness, "", "eq. (7.23)")
        note(f"μ({side})", "imperfection", mu, "", "eq. (7.25), (7.26)")
        note(f"f_k({side})", "buckling strength", strength, "N/mm²", "eq. (7.21), (7.22)")
    r = Resistances(
        n_rd=section.area * m.fd,
        n_ks=section.area * f_k[1] / m.gamma,
        n_kp=section.area * f_k[0] / m.gamma,
        n_e=section.area * f_e,
        m_s1=w_es * f_t[1] / m.gamma,
        m_s2=w_es * f_t[2] / m.gamma,
        m_st=w_es * m.fd,
        m_p=w_ep * m.fd,
    )
    if m.trace.enabled:
        note = partial(m.trace.record, "Resistances")
        note("N_Rd", "axial, at yield", r.n_rd / 1e3, "kN", "eq. (7.65)")
        note("N_ks,Rd", "axial, stiffener side", r.n_ks / 1e3, "kN", "eq. (7.66)")
        note("N_kp,Rd", "axial, plate side", r.n_kp / 1e3, "kN", "eq. (7.67)")
        note("M_s1,Rd", "flange compressed at a support", r.m_s1 / 1e6, "kN·m", "eq. (7.68)")
        note("M_s2,Rd", "flange compressed in the span", r.m_s2 / 1e6, "kN·m", "eq. (7.69)")
        note("M_st,Rd", "flange in tension", r.m_st / 1e6, "kN·m", "eq. (7.70)")
        note("M_p,Rd", "plate side", r.m_p / 1e6, "kN·m", "eq. (7.71)")
        note("N_E", "Euler load", r.n_e / 1e3, "kN", "eq. (7.72)")
    return r
