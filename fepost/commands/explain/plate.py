"""The sections that a plate has whether it comes from a mesh or a table: inputs, steps, result."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fepost.common.verdict import reported
from fepost.rules.interface import Loads, Plates, Rule, Stiffeners, Utilisations
from fepost.rules.trace import Trace
from fepost.writers.sheet.model import Line, Listing, Section, Value, show

STRESS = "N/mm²"
_MODELS = {
    "SP-A": "stiffened panel; edges held straight (method A)",
    "SP-B": "stiffened panel; edges free to pull in (method B)",
    "UP-A": "unstiffened panel; edges held straight (method A)",
    "UP-B": "unstiffened panel; edges free to pull in (method B)",
}
_DIMENSIONS = {
    "hw": ("h_w", "web height"),
    "tw": ("t_w", "web thickness"),
    "bf": ("b_f", "flange width"),
    "tf": ("t_f", "flange thickness"),
    "df": ("d_f", "overhang of the flange behind the web"),
    "b1": ("b_1", "plate width inside the trough"),
    "b2": ("b_2", "plate width between troughs"),
}
_PRESSED_SIDE = {1: "plate", -1: "stiffener", 0: "either"}


def line(symbol: str, meaning: str, values: ArrayLike, unit: str = "", clause: str = "") -> Line:
    listed = np.ravel(values).tolist()
    plain = [("yes" if value else "no") if isinstance(value, bool) else value for value in listed]
    return Line(symbol, meaning, tuple(plain), unit, clause)


def section(
    title: str,
    lines: Sequence[Line] = (),
    notes: Sequence[str] = (),
    listing: Listing | None = None,
) -> Section:
    """Without the lines that hold no value, and without empty notes."""
    return Section(title, tuple(filter(_has_value, lines)), listing, tuple(filter(None, notes)))


def _has_value(entry: Line) -> bool:
    return any(show(value) not in ("", "-") for value in entry.values)


def listing(columns: Mapping[str, ArrayLike]) -> Listing:
    cells = [np.ravel(column).tolist() for column in columns.values()]
    return Listing(tuple(columns), tuple(zip(*cells, strict=True)))


def sentence(label: str, text: str) -> str:
    """Such as "Not assessed: no stress."; "" without a text."""
    return f"{label}: {text.rstrip('.')}." if text else ""


def against(eta: float, limit: float) -> str:
    """With as many digits as tell η from its limit."""
    digits = next((n for n in range(3, 9) if round(eta, n) != round(limit, n)), 3)
    return f"η = {eta:.{digits}f} {'>' if eta > limit else '≤'} {limit:g}"


def outcome(status: str, eta: float, allowable: float, mode: str) -> str:
    """The verdict in one sentence."""
    if np.isnan(eta):
        return f"{status.upper()}: there is no utilisation."
    return f"{status.upper()}: {against(eta, allowable)} allowable; governing mode: {mode}."


def outcomes(whole: str, status: str, eta: float, allowable: float, mode: str) -> tuple[str, ...]:
    """The same, led by the status in all checks where that is worse."""
    text = outcome(status, eta, allowable, mode)
    if whole == status:
        return (text,)
    alone = f"This utilisation alone: {text.replace(status.upper(), status, 1)}"
    return f"{whole.upper()}: by all checks together.", alone


def findings(status: str, reason: str, violation: str) -> tuple[str, ...]:
    label = "Not assessed" if status == "not assessed" else "Also in doubt"
    return tuple(filter(None, (sentence(label, reason), sentence("Also NOT MET", violation))))


def plate_lines(plates: Plates) -> list[Line]:
    model = str(plates.model[0])
    lines = [
        line("model", _MODELS.get(model, ""), model),
        line("a", "longer side", plates.a, "mm"),
        line("b", "shorter side", plates.b, "mm"),
        line("t", "thickness of the plate", plates.t, "mm"),
        line("R_eH_P", "yield stress of the plate", plates.yield_stress, STRESS),
        line("E", "Young's modulus", plates.modulus, STRESS),
        line("long edges", "their support", plates.long_edges),
        line("short edges", "their support", plates.short_edges),
        line("R", "radius of curvature", plates.radius, "mm"),
        line("B", "width of the stiffened field between girders", plates.field_width, "mm"),
    ]
    curved, strip = bool(np.isfinite(plates.radius[0])), bool(plates.beside_opening[0])
    switches = (
        ("rigid girders", "on each long edge", plates.rigid_girders, plates.rigid_girders.any()),
        ("single field", "the curved plate lies between plane ones", plates.single_field, curved),
        ("strip", "the plate is a strip of web beside an opening", strip, strip),
        ("along a", "the axis or the girder runs along a", plates.axis_along_a, curved or strip),
    )
    lines += [line(symbol, meaning, value) for symbol, meaning, value, shown in switches if shown]
    bay, opening = plates.unmeshed_opening[0].reshape(2, 2)
    for name, sizes in (("bay", bay), ("opening", opening)):
        lines.append(line(f"{name} length", "the stresses ignore the opening", sizes[0], "mm"))
        lines.append(line(f"{name} depth", "", sizes[1], "mm"))
    return lines


def stiffener_section(stiffeners: Stiffeners, first: Sequence[Line] = ()) -> Section:
    """Several stiffeners stand side by side, in the same order as in the later sections."""
    found = stiffeners
    troughs = found.inside_trough if (found.profile == "U").any() else np.nan
    lines = [
        *first,
        line("edge", "the long edge it lies on", [("1", "2", "both")[e] for e in found.edge]),
        line("profile", "", found.profile),
        *(
            line(symbol, meaning, getattr(found, name), "mm")
            for name, (symbol, meaning) in _DIMENSIONS.items()
            if (getattr(found, name) > 0).any()
        ),
        line("in trough", "the plate lies inside the trough", troughs),
        line("ℓ", "span", found.span, "mm"),
        line("ℓ_tor", "distance between supports against tripping", found.tripping_span, "mm"),
        line("ends", "end connections", found.ends),
        line("R_eH_S", "yield stress of the stiffener", found.yield_stress, STRESS),
        line("side", "where a positive pressure acts", [_PRESSED_SIDE[s] for s in found.side]),
    ]
    notes = [sentence("Cannot be assessed", reason) for reason in dict.fromkeys(found.reason)]
    if len(found) > 1:
        notes.append("Here and below, values that differ between the stiffeners are parted by |.")
    return section("Stiffeners", lines, notes)


def load_lines(loads: Loads, clauses: Mapping[str, str] | None = None) -> list[Line]:
    described = {
        "sigma_x": ("σx", "stress along a, for the plate", STRESS),
        "sigma_x_mean": ("σx,mean", "mean stress along a, for stiffeners and the field", STRESS),
        "psi_x": ("ψx", "edge stress ratio of σx", ""),
        "sigma_y": ("σy", "stress along b, at the more compressed end", STRESS),
        "psi_y": ("ψy", "edge stress ratio of σy", ""),
        "tau": ("τ", "shear stress, its magnitude", STRESS),
        "pressure": ("P", "lateral pressure", "kN/m²"),
        "field_sigma_x": ("σx,field", "mean over the stiffened field between girders", STRESS),
        "field_sigma_y": ("σy,field", "mean over that field", STRESS),
    }
    return [
        line(symbol, meaning, getattr(loads, name), unit, (clauses or {}).get(name, ""))
        for name, (symbol, meaning, unit) in described.items()
    ]


def option_section(rule: Rule, plates: Plates) -> Section:
    """The rule's own inputs that are set otherwise than by default."""
    lines = [
        line(column.name, column.meaning, plates.options[column.name], column.unit)
        for column in rule.columns
        if column.name in plates.options and plates.options[column.name][0] != column.default
    ]
    return section("Options of the rule", lines)


def trace_sections(trace: Trace) -> Iterator[Section]:
    """The recorded steps by section, in the order of the calculation; a repeated step once."""
    grouped: dict[str, dict[Any, Line]] = {}
    for step in trace.steps:
        entry = line(step.symbol, step.meaning, step.values, step.unit, step.clause)
        identity = (entry.symbol, entry.meaning, entry.shown)
        grouped.setdefault(step.section, {}).setdefault(identity, entry)
    return (section(title, list(lines.values())) for title, lines in grouped.items())


def result_section(rule: Rule, found: Utilisations, allowable: float) -> Section:
    found = reported(found, allowable)
    mode: Value = rule.modes[found.mode[0]] if found.mode[0] >= 0 else ""
    lines = [
        line("η_plate", "utilisation of the plate", found.eta_plate),
        line("η_overall", "utilisation of the stiffened panel as a whole", found.eta_overall),
        line("η_stiffener", "utilisation of the worst stiffener", found.eta_stiffener),
        *(
            line(column.name, column.meaning, found.columns[column.name], column.unit)
            for column in rule.outputs
            if column.name in found.columns
        ),
        line("η", "the governing utilisation", found.eta),
        line("η_all", "allowable utilisation", allowable),
        line("mode", "the check that governs", mode),
    ]
    notes = (
        sentence("Not checked", found.unchecked[0]),
        sentence("Outside the rule's range, so never a pass", found.out_of_range[0]),
        sentence("Requirement not met", found.violation[0]),
    )
    return section("Result", lines, notes)


def scope_section(rule: Rule) -> Section:
    return section("Scope and readings of the rule", notes=rule.assumptions)
