"""UR S11A [4]: the prescriptive buckling check of every plate and stiffener of a section."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fepost.commands.hull.elastic import Properties, ShearFlow
from fepost.commands.hull.loads import HullLoads
from fepost.commands.hull.panels import CORNER, FREE, SectionPanels
from fepost.commands.hull.section import Section
from fepost.common.verdict import FAIL, NOT_ASSESSED, PASS, status_words
from fepost.rules.defaults import make_loads, make_plates
from fepost.rules.findings import first_note
from fepost.rules.interface import Plates
from fepost.rules.s11a import stiffener
from fepost.rules.s11a.plate import PlateCheck
from fepost.rules.s11a.profiles import built_up
from fepost.rules.s11a.scantlings import BUCKLING_SHARE
from fepost.rules.s35.effective_width import plating_reduction
from fepost.rules.s35.prescriptive import edge_stresses
from readers.common.arrays import Floats, Ints, Notes, Table, no_notes


class _Case(NamedTuple):
    name: str
    moment: float  # N mm, hogging positive
    force: float  # N


@dataclass(frozen=True, eq=False)
class Buckling:
    """A row per member at its governing stress combination, as the CSV files give it."""

    plates: Table  # a row per panel
    stiffeners: Table
    # What the rule was given, row by row, from which a calculation sheet is made:
    rule_plates: Plates
    rule_stiffeners: stiffener.StiffenedPlates
    pressures: Floats  # (stiffeners, 2); the worse counts


@dataclass(frozen=True, eq=False)
class _Girder:
    section: Section
    panels: SectionPanels
    properties: Properties
    flow: ShearFlow


def check_buckling(
    section: Section,
    panels: SectionPanels,
    properties: Properties,
    flow: ShearFlow,
    loads: HullLoads,
) -> Buckling:
    girder, cases = _Girder(section, panels, properties, flow), list(_cases(loads))
    plates, f_long = _plates(section, panels), _f_long(section, panels)
    stiffeners, of, pressures = _check_stiffeners(girder, plates, f_long, cases)
    return Buckling(_check_plates(girder, plates, f_long, cases), stiffeners, plates, of, pressures)


def _cases(loads: HullLoads) -> Iterator[_Case]:
    """[4.4.1]: each of bending and shear in full, with 0.7 of the other."""
    force = 1e3 * abs(loads.shear or 0.0)
    for name, moment in (loads.moments or {"shear": 0.0}).items():
        yield _Case(f"{name} 1", 1e6 * moment, 0.7 * force)
        yield _Case(f"{name} 2", 0.7e6 * moment, force)


def _thickness(section: Section) -> Floats:
    return section.plating.t - BUCKLING_SHARE * section.plating.corrosion


def _plates(section: Section, panels: SectionPanels) -> Plates:
    """D 1.2: the least thickness, with an equivalent width where the framing is longitudinal."""
    plating, thickness = section.plating, _thickness(section)
    t = panels.least(thickness)
    equivalent = panels.total(plating.length * (t[panels.of_segment] / thickness) ** 1.5)
    width = np.where(panels.longitudinal & np.isnan(panels.radius), equivalent, panels.width)
    edges = np.where((panels.ends == FREE).any(axis=1), "one-free", "supported")
    return make_plates(
        len(panels),
        a=np.maximum(panels.span, width),
        b=np.minimum(panels.span, width),
        t=t,
        yield_stress=panels.least(plating.yield_stress),
        modulus=panels.least(plating.modulus),
        long_edges=np.where(panels.longitudinal, edges, "supported"),
        short_edges=np.where(panels.longitudinal, "supported", edges),
        radius=panels.radius,
        single_field=panels.bilge,
        axis_along_a=panels.longitudinal,
    )


def _f_long(section: Section, panels: SectionPanels) -> Floats:
    """D 2.1.4: the mean of both edges; 1 on another plate, and for transverse framing."""
    bars, t = section.longitudinals, panels.least(_thickness(section))
    rows = np.flatnonzero(bars.has_profile)
    at_node = np.full(len(section.points), -1)
    at_node[section.foot_node[rows]] = np.arange(len(rows))
    panel, end = np.nonzero((at_node[panels.nodes] >= 0) & panels.longitudinal[:, None])
    bar = rows[at_node[panels.nodes[panel, end]]]
    tw = bars.profiles(bar, BUCKLING_SHARE).tw
    factors = np.ones((len(panels), 2))
    factors[panel, end] = stiffener.edge_factor(bars.profile[bar], bars.ends[bar], tw, t[panel])
    return factors.mean(axis=1)


def _check_plates(girder: _Girder, plates: Plates, f_long: Floats, cases: list[_Case]) -> Table:
    plating, panels = girder.section.plating, girder.panels
    levels = girder.section.points[girder.section.nodes, 1]
    low, high = panels.least(levels.min(axis=1)), -panels.least(-levels.max(axis=1))
    middle, along = panels.middle, panels.longitudinal
    flow = girder.flow.at(*middle)
    check = PlateCheck(plates, f_long)

    def load(case: _Case) -> Table:
        edges = girder.properties.compression(case.moment, np.array([low, high]), plates.modulus)
        sigma, psi = edge_stresses(*edges.round(9))  # rounding keeps ψ finite
        tau = case.force * abs(flow) / panels.least(plating.t_net)
        stresses = {"sigma_x": sigma * along, "sigma_y": sigma * ~along, "tau": tau}
        found = check(make_loads(len(plates), psi_x=psi, psi_y=psi, **stresses))
        sigma_c = np.where(along, found.sigma_cx, found.sigma_cy)
        applied = {"sigma": sigma, "psi": psi, "tau": tau}
        return {**applied, "sigma_c": sigma_c, "tau_c": found.tau_c, "eta": found.eta}

    reason = no_notes(len(panels))
    reason[(panels.ends == FREE).all(axis=1)] = "both of its edges are free"
    stated = plating.reason.astype(bool)
    reason[panels.of_segment[stated]] = plating.reason[stated]
    (y1, z1), (y2, z2) = girder.section.points[panels.nodes].transpose(1, 2, 0) / 1e3
    return {
        "plate": np.arange(len(panels)) + 1,
        "name": plating.name[middle[0]],
        **{"y1_m": y1, "z1_m": z1, "y2_m": y2, "z2_m": z2},
        "framing": np.where(along, "longitudinal", "transverse"),
        "free_edges": (panels.ends == FREE).sum(axis=1),
        **{"a": plates.a, "b": plates.b, "t": plates.t, "radius": plates.radius},
        "yield": plates.yield_stress,
        "f_long": f_long,
        "unit_shear_flow_per_m": 1e3 * abs(flow),
        **_judged(_governing(cases, [load(case) for case in cases]), reason),
    }


def _attached_widths(panels: SectionPanels, beside: Ints) -> tuple[Floats, Floats]:
    """(n, 2) the widths of the panels beside each stiffener: for D 4.3, and under pressure.

    As in E 2.2.2, a transversely framed or curved field counts as wide as the panel opposite.
    """
    real = np.where(beside >= 0, np.minimum(panels.width, panels.span)[beside], 0.0)
    regular = (panels.longitudinal & ~panels.bilge)[beside] & (beside >= 0)
    widths = np.where(~regular & regular[:, ::-1], np.minimum(real, real[:, ::-1]), real)
    return widths, np.where(panels.bilge[beside], widths, real)


def _check_stiffeners(
    girder: _Girder, plates: Plates, f_long: Floats, cases: list[_Case]
) -> tuple[Table, stiffener.StiffenedPlates, Floats]:
    section, bars = girder.section, girder.section.longitudinals
    at_corner = girder.panels.support[section.foot_node] == CORNER
    rows = np.flatnonzero(bars.has_profile | ~at_corner)
    reason = first_note(
        (bars.reason != "", bars.reason),
        (bars.profile == "U", "UR S11A has no check of a U-type stiffener"),
    )[rows]
    node = section.foot_node[rows]
    beside = girder.panels.beside(node)
    b, loaded = _attached_widths(girder.panels, beside)
    beside = np.where(beside >= 0, beside, beside[:, :1])
    t, r_eh = plates.t[beside], plates.yield_stress[beside]
    c_x = plating_reduction(np.fmax(b, 1), t, r_eh, plates.modulus[beside], f_long[beside])
    profiles = built_up(bars.profiles(rows, BUCKLING_SHARE))
    known = bars.has_profile[rows]
    profiles = replace(profiles, tw=np.where(known, profiles.tw, np.nan))
    of = stiffener.StiffenedPlates(
        profiles=profiles,
        s=np.where(known, b.mean(axis=1), np.nan),
        b_eff1=(c_x * b).mean(axis=1),
        t=t.mean(axis=1),
        a=bars.span[rows],
        span=bars.span[rows],
        ends=bars.ends[rows],
        plate_yield=r_eh.min(axis=1),
        stiffener_yield=bars.yield_stress[rows],
        modulus=bars.modulus[rows],
    )
    capacity = stiffener.stiffener_capacity(of)
    pressure = bars.pressure[rows] * loaded.mean(axis=1) / of.s
    unit_tau = np.zeros(len(section.points))
    at_ends = abs(np.column_stack([girder.flow.start, girder.flow.end]))
    np.maximum.at(unit_tau, section.nodes, at_ends / section.plating.t_net[:, None])
    y, z = section.points[node].T
    # A beam without an offset does not show which face it stands on, so the worse one counts.
    concentric = np.hypot(*(bars.centre - bars.foot)[rows].T) < of.t / 2
    pressures = (pressure, np.where(concentric, -pressure, pressure))

    def load(case: _Case) -> Table:
        sigma, tau = (
            girder.properties.compression(case.moment, z, of.modulus),
            case.force * unit_tau[node],
        )
        use = np.max([stiffener.stiffener_use(capacity, sigma, tau, p) for p in pressures], axis=0)
        etas = dict(zip(("eta_overall", "eta_si", "eta_pi"), use, strict=True))
        etas = {name: np.where(reason == "", eta, np.nan) for name, eta in etas.items()}
        sigma_a = sigma * capacity.axial
        eta = np.max([*etas.values()], axis=0)
        return {"sigma": sigma, "tau": tau, "sigma_a": sigma_a, **etas, "eta": eta}

    found = _governing(cases, [load(case) for case in cases])
    table = {
        "stiffener": rows + 1,
        "name": bars.name[rows],
        **{"y_m": y / 1e3, "z_m": z / 1e3, "profile": profiles.kind, "ends": of.ends},
        **{"hw": profiles.hw, "tw": profiles.tw, "bf": profiles.bf, "tf": profiles.tf},
        **{"span": of.span, "s": of.s, "t": of.t, "b_eff1": of.b_eff1},
        **{"yield": of.plate_yield, "yield_stiffener": of.stiffener_yield, "pressure": pressure},
        **{"c_f": capacity.support, "sigma_w": capacity.sigma_w},
        **_judged(found, first_note((reason != "", reason), *capacity.out_of_range)),
    }
    return table, of, np.column_stack(pressures)


def _governing(cases: list[_Case], tables: list[Table]) -> Table:
    worst = np.nan_to_num([table["eta"] for table in tables], nan=-1).argmax(axis=0)
    columns = {name: np.choose(worst, [table[name] for table in tables]) for name in tables[0]}
    return {"case": np.array([case.name for case in cases])[worst], **columns}


def _judged(table: Table, reason: Notes) -> Table:
    """[4.2]: η may reach 1. A member in doubt never passes, and then shows no η."""
    eta = table["eta"]
    status = np.select([eta > 1, (eta <= 1) & (reason == "")], [FAIL, PASS], NOT_ASSESSED)
    shown = np.where(status == NOT_ASSESSED, np.nan, eta)
    return {**table, "eta": shown, "status": status_words(status), "reason": reason}
