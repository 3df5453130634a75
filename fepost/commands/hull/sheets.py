"""Calculation sheets of what governs each check of a hull section."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fepost.commands.explain.plate import STRESS, against, line, section, sentence, trace_sections
from fepost.commands.hull import loads as factors
from fepost.commands.hull.analysis import Analysis, section_doubts
from fepost.commands.hull.buckling import Buckling
from fepost.commands.hull.sources import Remarks, place
from fepost.commands.hull.yielding import BENDING_FACTOR, SHEAR_FACTOR, reference_stress
from fepost.common.verdict import Verdict
from fepost.rules.defaults import make_loads
from fepost.rules.s11a.plate import PlateCheck
from fepost.rules.s11a.stiffener import stiffener_capacity, stiffener_use
from fepost.rules.trace import Trace
from fepost.writers.sheet.model import Section
from fepost.writers.sheet.text import CalculationSheet
from readers.common.arrays import Table, take

# Column of the CSV files -> symbol, meaning and unit.
_PLATE = {
    "framing": ("framing", "", ""),
    "free_edges": ("free edges", "their number", ""),
    "a": ("a", "longer side", "mm"),
    "b": ("b", "shorter side", "mm"),
    "t": ("t", "net thickness", "mm"),
    "yield": ("R_eH_P", "yield stress", STRESS),
    "case": ("case", "1: σ with 0.7 τ; 2: 0.7 σ with τ", ""),
    "sigma": ("σ", "hull girder stress; compression is positive", STRESS),
    "psi": ("ψ", "edge stress ratio", ""),
    "tau": ("τ", "hull girder shear stress", STRESS),
}
_STIFFENER = {
    "profile": ("profile", "a bulb stands as its equivalent angle", ""),
    "hw": ("h_w", "web height", "mm"),
    "tw": ("t_w", "net web thickness", "mm"),
    "bf": ("b_f", "flange width", "mm"),
    "tf": ("t_f", "net flange thickness", "mm"),
    "ends": ("ends", "end connections", ""),
    "span": ("ℓ", "span", "mm"),
    "s": ("s", "spacing", "mm"),
    "t": ("t", "net thickness of the plating", "mm"),
    "yield": ("R_eH_P", "yield stress of the plating", STRESS),
    "yield_stiffener": ("R_eH_S", "yield stress of the stiffener", STRESS),
    **{name: _PLATE[name] for name in ("case", "sigma", "tau")},
}


@dataclass(frozen=True)
class _Working:
    title: str
    eta: float
    sections: Sequence[Section]
    reason: str = ""
    under_all_loads: bool = False
    stress: float = 0.0  # the member's utilisation in [3.3], which can fail it too


def governing_sheets(analysis: Analysis, remarks: Remarks) -> list[CalculationSheet]:
    doubts = section_doubts(analysis, remarks)
    absent = [f"--{name} is not given" for name in analysis.loads.absent]
    sheets = []
    for one in _workings(analysis):
        reasons = [*filter(None, [one.reason]), *absent * one.under_all_loads, *doubts]
        status = Verdict(one.eta > 1 or one.stress > 1, incomplete=bool(reasons)).word
        outcome = f"{status.upper()}: {against(one.eta, 1)}."
        if one.stress > 1 >= one.eta:
            outcome += f" But the member's stress exceeds its limit, with η = {one.stress:.3f}."
        summary = (outcome, *(sentence("In doubt", reason) for reason in reasons))
        sheets.append(CalculationSheet(one.title, status, summary, tuple(one.sections)))
    return sheets


def _workings(analysis: Analysis) -> Iterator[_Working]:
    loads, buckling = analysis.loads, analysis.buckling
    yield from (_ultimate(analysis, sense) for sense in loads.moments)
    if loads.moments:
        yield _bending(analysis)
    if loads.shear is not None:
        yield _shear(analysis)
    if buckling:
        found = analysis.yielding
        of_plates = -analysis.panels.least(-np.maximum(found.bending, found.shear))
        for row in _worst_rows(buckling.plates):
            yield replace(_plate(buckling, row), stress=of_plates[row])
        of_stiffeners = found.longitudinals[buckling.stiffeners["stiffener"] - 1]
        for row in _worst_rows(buckling.stiffeners):
            yield replace(_stiffener(buckling, row), stress=of_stiffeners[row])


def _worst_rows(table: Table) -> list[int]:
    """The worst member that hogging governs and the worst that sagging does, the worse first."""
    order = np.argsort(-table["eta"], kind="stable")[: np.count_nonzero(table["eta"] >= 0)]
    senses = np.array([case.split()[0] for case in table["case"][order].tolist()])
    return [int(row) for row in order[np.sort(np.unique(senses, return_index=True)[1])]]


def _ultimate(analysis: Analysis, sense: str) -> _Working:
    loads, found = analysis.loads, analysis.collapses[sense]
    still, capacity = loads.still_water(sense) or 0.0, found.ultimate / 1e6
    eta = loads.ultimate_utilisation(sense, capacity)
    demand = [
        line("M_S", "still-water moment; hogging is positive", still, "kNm"),
        line("M_W", "wave moment", loads.moments[sense] - still, "kNm"),
        line("γ_W", "factor on the wave moment", factors.WAVE_FACTOR, "", "[5.2]"),
        line("M", "|M_S + γ_W M_W|", loads.design_moment(sense), "kNm", "[5.2]"),
    ]
    strength = [
        line("χ", "curvature at the peak", 1e6 * found.curvature[found.peak], "1/km", "E 2.2"),
        line("z_NA", "neutral axis at the peak", found.neutral_axis[found.peak] / 1e3, "m"),
        line("M_U", "ultimate moment", capacity, "kNm", "E 2.2"),
        line("γ_M", "factor on the capacity", factors.CAPACITY_FACTOR, "", "[5.4]"),
        line("γ_DB", "for the double bottom", factors.DOUBLE_BOTTOM_FACTOR[sense], "", "[5.4]"),
        line("η", "γ_M γ_DB M / M_U", eta, "", "[5.4]"),
    ]
    sections = [section("Moment", demand), section("Capacity", strength)]
    return _Working(f"Ultimate strength in {sense}", eta, sections)


def _bending(analysis: Analysis) -> _Working:
    plating, bars = analysis.section.plating, analysis.section.longitudinals
    of, found = analysis.properties, analysis.yielding
    etas = np.append(found.bending, found.longitudinals)
    row, count = int(etas.argmax()), len(plating)
    members, at = (plating, row) if row < count else (bars, row - count)
    points = [plating.start[at], plating.end[at]] if row < count else [bars.centre[at]]
    point = max(points, key=lambda yz: abs(yz[1] - of.neutral_axis))
    moment = max(map(abs, analysis.loads.moments.values()))
    stress = abs(of.compression(1e6 * moment, point[1], members.modulus[at]))
    lines = [
        line("M", "the larger bending moment", moment, "kNm"),
        line("I", "net moment of inertia", of.inertia / 1e12, "m⁴"),
        line("z_n", "neutral axis", of.neutral_axis / 1e3, "m"),
        line("z", "height of the point", point[1] / 1e3, "m"),
        line("n", "its modulus over that of the section", members.modulus[at] / of.modulus),
        line("σ", "n M |z - z_n| / I", stress, STRESS, "[2.5]"),
    ]
    limit = _limit("σ", BENDING_FACTOR, members.yield_stress[at], etas[row])
    sections = [section("Stress", lines, [f"At {place(point)}."]), limit]
    return _Working(f"Bending stress: {members.name[at]}", etas[row], sections, "", True)


def _shear(analysis: Analysis) -> _Working:
    plating, found = analysis.section.plating, analysis.yielding
    row, force = int(found.shear.argmax()), abs(analysis.loads.shear or 0.0)
    lines = [
        line("F", "vertical shear force", force, "kN"),
        line("q_v", "greatest shear flow under a unit force", 1e3 * found.flow[row], "1/m", "C"),
        line("t", "net thickness", plating.t_net[row], "mm"),
        line("τ", "F q_v / t", 1e3 * force * found.flow[row] / plating.t_net[row], STRESS, "[2.5]"),
    ]
    where = f"From {place(plating.start[row])} to {place(plating.end[row])}."
    limit = _limit("√3 τ", SHEAR_FACTOR, plating.yield_stress[row], found.shear[row])
    sections = [section("Stress", lines, [where]), limit]
    title = f"Shear stress: {plating.name[row]}"
    return _Working(title, found.shear[row], sections, stress=found.bending[row])


def _limit(symbol: str, factor: float, r_eh: float, eta: float) -> Section:
    reference = reference_stress(np.array([r_eh]))
    lines = [
        line("R_eH", "yield stress", r_eh, STRESS),
        line("235/k", "with the material factor k", reference, STRESS, "UR S4"),
        line("σ_perm", f"235 / ({factor:g} k)", reference / factor, STRESS, "[3.3]"),
        line("η", f"{symbol} / σ_perm", eta, "", "[3.3]"),
    ]
    return section("Limit", lines)


def _plate(buckling: Buckling, row: int) -> _Working:
    of, trace = take(buckling.plates, slice(row, row + 1)), Trace()
    plate = take(buckling.rule_plates, slice(row, row + 1))
    along = of["framing"] == "longitudinal"
    stresses = {"sigma_x": of["sigma"] * along, "sigma_y": of["sigma"] * ~along, "tau": of["tau"]}
    loads = make_loads(1, psi_x=of["psi"], psi_y=of["psi"], **stresses)
    PlateCheck(plate, of["f_long"], trace)(loads)
    ends = (place(1e3 * np.append(of[f"y{end}_m"], of[f"z{end}_m"])) for end in "12")
    lines = [line(*about[:2], of[name], about[2]) for name, about in _PLATE.items()]
    lines.append(line("E", "Young's modulus", plate.modulus, STRESS))
    inputs = section("Plate and stresses", lines, [f"From {' to '.join(ends)}."])
    return _member("plate", of, inputs, trace)


def _stiffener(buckling: Buckling, row: int) -> _Working:
    of, trace = take(buckling.stiffeners, slice(row, row + 1)), Trace()
    stiffener = take(buckling.rule_stiffeners, slice(row, row + 1))
    capacity = stiffener_capacity(stiffener, trace)
    pressure = max(
        buckling.pressures[row, :, None],
        key=lambda one: np.max(stiffener_use(capacity, of["sigma"], of["tau"], one)),
    )
    stiffener_use(capacity, of["sigma"], of["tau"], pressure, trace)
    lines = [line(*about[:2], of[name], about[2]) for name, about in _STIFFENER.items()]
    lines.append(line("P", "pressure, positive on the plate's side", pressure, "kN/m²"))
    lines.append(line("E", "Young's modulus", stiffener.modulus, STRESS))
    where = f"At {place(1e3 * np.append(of['y_m'], of['z_m']))}."
    return _member("stiffener", of, section("Stiffener and stresses", lines, [where]), trace)


def _member(kind: str, of: Table, inputs: Section, trace: Trace) -> _Working:
    result = section("Result", [line("η", "the governing utilisation", of["eta"], "", "[4.2]")])
    title = f"Buckling of {kind} {of[kind][0]}: {of['name'][0]}"
    sections = [inputs, *filter(None, trace_sections(trace)), result]
    return _Working(title, of["eta"][0], sections, of["reason"][0], True)
