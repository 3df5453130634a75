"""The whole section from a table or an FE model, with what the user should know about it."""

from copy import deepcopy
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from fepost.commands.hull.crossing import SKEW, Crossing, cross, skew_share
from fepost.commands.hull.cut import Source, shell_lines
from fepost.commands.hull.cut_stiffeners import cut_longitudinals
from fepost.commands.hull.elastic import section_properties
from fepost.commands.hull.section import UNKNOWN, Section, join
from fepost.commands.hull.symmetry import CERTAIN, LIKELY, mirrored, sign_of_a_half
from fepost.commands.hull.table import read_section_table
from fepost.inputs.record import Inputs
from readers.common.arrays import Floats, Notes, take
from readers.common.errors import InputError
from readers.model import LoadCase, Model

_NOTABLE_SHARE = 0.1
_SAME_MODULUS = 1e-3  # relative


@dataclass
class Remarks:
    basis: list[str] = field(default_factory=list)  # how the input was understood
    warnings: list[str] = field(default_factory=list)
    left_out: dict[str, str] = field(default_factory=dict)  # member -> reason
    doubts: list[str] = field(default_factory=list)  # keep a check under loads from passing

    def leave_out(self, names: Notes, reason: str) -> None:
        self.left_out.update(dict.fromkeys(names.tolist(), reason))


def place(point: Floats) -> str:
    y, z = point.round(0) + 0.0
    return f"y = {y:g}, z = {z:g} mm"


def section_from_table(
    path: Path, yield_stress: float | None, corrosion: float, half: bool | None
) -> tuple[Section, Remarks]:
    joined = join(*read_section_table(path, yield_stress, corrosion))
    if twice := len(joined.overlapping):
        raise InputError(
            f"{path}: {joined.overlapping.name[0]!r} overlaps another plate at "
            f"{place(joined.overlapping.start[0])}{' and elsewhere' * (twice > 1)}. "
            "Give each plate once."
        )
    remarks = Remarks()
    section = _whole(path, joined.section, half, None, remarks)
    apart = section.part[section.nodes[:, 0]] != np.bincount(section.part).argmax()
    if apart.any():
        row = apart.argmax()
        raise InputError(
            f"{path}: {section.plating.name[row]!r}, from {place(section.plating.start[row])}, "
            "is not joined to the rest of the section. Let its end meet another plate's mid-plane."
        )
    free = section.points[section.degree == 1]
    if len(free):
        places = "; ".join(map(place, free[:8])) + "; ..." * (len(free) > 8)
        remarks.basis.append(f"Plating ends free at {places}.")
    return section, remarks


def section_from_model(
    inputs: Inputs, at: float, corrosion: float, half: bool | None, pressure_case: int | None
) -> tuple[Section, Remarks]:
    # A table needs none of these.
    from fepost.assessment.doubts import not_understood
    from fepost.assessment.loads import LoadFinder
    from fepost.assessment.rule_inputs import obstacles
    from panel_extraction import extract

    model, solved = inputs.model, inputs.as_read
    path, length = solved.files[0], solved.units.length
    crossing = cross(model, at * solved.units.mm)
    if not len(crossing.shell):
        aft, fore = np.percentile(model.points[:, 0], [0, 100]) / solved.units.mm
        raise InputError(
            f"{path}: no longitudinal plating lies at x = {at:g} {length}. The model reaches from "
            f"{aft:g} to {fore:g} {length}; give --at between them, with x along the ship."
        )
    crossings = [crossing]
    if crossing.side == "forward":
        behind = cross(model, crossing.x, aft_side=True)
        crossings += [behind] * bool(len(behind.shell))
    for crossing in crossings:
        _require_properties(path, model, crossing)
    remarks = Remarks([f"Units {solved.units} ({solved.units_source})."], [*inputs.warnings])
    # A section has one strength, so rods of unknown stiffness take the weaker reading.
    structure = extract(model, replace(inputs.overrides, rods_may_hold=False))
    case = _pressure_case(inputs, pressure_case)
    pressure: Floats = np.zeros(len(model.shells))
    if case:
        rows = np.flatnonzero((obstacles(structure) == "")[structure.rectangles.panel])
        pressure = LoadFinder(model, structure, rows).lateral.by_shell(case)
    source = Source(*_in_section(inputs), structure, corrosion, pressure)
    crossing, section, remarks = _weaker_side(path, source, crossings, remarks)
    settled = inputs.made_whole or any(abs(cut.normal[1]) > np.cos(SKEW) for cut in inputs.cuts)
    section = _whole(path, section, half, model, remarks, halved=not settled)
    if skew_share(model, crossing) > _NOTABLE_SHARE:
        remarks.doubts.append(
            f"Many members at the cut lie more than {np.degrees(SKEW):.0f}° off the x axis, so "
            "beam theory overrates the section. The ship must run along x."
        )
    if model.unread_elements and not inputs.unread_accepted:
        kinds = ", ".join(f"{count} {kind}" for kind, count in model.unread_elements.items())
        remarks.doubts.append(f"The model's {kinds} are not read, and so are not in the section.")
    remarks.doubts += [f"{not_understood(entry)}." for entry in model.unknown]
    return section, remarks


def _in_section(inputs: Inputs) -> tuple[Model, Model]:
    """Before and after corrosion. A plate that is meshed thinner for its openings stays so."""
    gross = inputs.gross or inputs.model
    lacking = gross.shells.thickness * (0.0 if inputs.relief is None else 1 - inputs.relief)
    built, net = (
        replace(model, shells=replace(model.shells, thickness=model.shells.thickness - lacking))
        for model in (gross, inputs.model)
    )
    return built, net


def _weaker_side(
    path: Path, source: Source, crossings: list[Crossing], so_far: Remarks
) -> tuple[Crossing, Section, Remarks]:
    """Scantlings change at frames, so of two sides the one with less section modulus counts."""
    remarks = [deepcopy(so_far) for _ in crossings]
    sections = [_cut(path, source, *side) for side in zip(crossings, remarks, strict=True)]
    moduli = [_least_modulus(section) for section in sections]
    differ = 0 < min(moduli) < (1 - _SAME_MODULUS) * max(moduli)
    chosen = int(np.argmin(moduli)) if differ else int(moduli[0] == 0 < moduli[-1])
    if side := crossings[chosen].side:
        why = ", which have the smaller section modulus" * differ
        remarks[chosen].basis.append(
            f"The cut lies on nodes: it takes the elements {side} of it{why}."
        )
    return crossings[chosen], sections[chosen], remarks[chosen]


def _least_modulus(section: Section) -> float:
    if not _has_depth(section):
        return 0.0
    of = section_properties(section)
    return of.inertia / max(of.top - of.neutral_axis, of.neutral_axis - of.bottom)


def _has_depth(section: Section) -> bool:
    return bool(np.ptp(section.points[:, 1]) > section.plating.t.max())


def _require_properties(path: Path, model: Model, crossing: Crossing) -> None:
    shells, beams = take(model.shells, crossing.shell), take(model.beams, crossing.beam)
    ids = np.concatenate([shells.ids, beams.ids])
    needs = (
        ("thickness or area", shells.thickness, model.sections.area[beams.section], "the model"),
        ("modulus", shells.modulus, beams.modulus, "the model"),
        ("yield stress", shells.yield_stress, beams.yield_stress, "--yield or a job file"),
    )
    for what, of_shells, of_beams, cure in needs:
        lacking = ids[~(np.concatenate([of_shells, of_beams]) > 0)]
        if len(lacking):
            others = f", like {len(lacking) - 1} others at the cut" * (len(lacking) > 1)
            raise InputError(
                f"{path}: element {lacking[0]} has no {what}{others}. Give it in {cure}."
            )


def _pressure_case(inputs: Inputs, number: int | None) -> LoadCase | None:
    if number is None:
        return None
    every = (*inputs.as_read.unsolved, *inputs.as_read.load_cases, *inputs.load_cases)
    loaded = {
        case.id: case for case in every if case.pressure or case.stated_pressure or case.parts
    }
    if number not in loaded:
        known = ", ".join(map(str, sorted(loaded)[:20])) or "none"
        raise InputError(
            f"{inputs.as_read.files[0]}: load case {number} gives no pressures. Choose "
            f"--pressure-case from those that do ({known})."
        )
    return loaded[number]


def _cut(path: Path, source: Source, crossing: Crossing, remarks: Remarks) -> Section:
    lines = shell_lines(source, crossing)
    bars, in_bars, too_short = cut_longitudinals(source, crossing, lines)
    kept = ~lines.short & ~in_bars
    plating = take(lines.plating, kept)
    worn = (plating.t <= plating.corrosion).any() or (bars.tw <= bars.corrosion).any()
    if worn or not len(plating):
        raise InputError(
            f"{path}: corrosion leaves no thickness in a member at the cut. Reduce it."
        )
    joined = join(plating, bars)
    section = joined.section
    brief = f"runs less than {lines.shortest_run:.0f} mm along the ship"
    remarks.leave_out(np.append(lines.plating.name[lines.short & ~in_bars], too_short), brief)
    remarks.leave_out(joined.overlapping.name, "overlaps a plate that is at least as thick")
    remarks.leave_out(joined.loose.name, "stands on no plating of the section")
    area = lines.plating.length * lines.plating.t
    if (share := area[lines.short & ~in_bars].sum() / area.sum()) > _NOTABLE_SHARE:
        remarks.warnings.append(
            f"{share:.0%} of the plating at the cut {brief}, and is left out as transverse."
        )
    if lines.opening[kept].any():
        remarks.warnings.append(
            "The cut passes through a panel with an opening. Only what the mesh lacks at this x "
            "is deducted; a section nearby may be weaker."
        )
    if len(joined.loose):
        remarks.doubts.append(
            f"{len(joined.loose)} longitudinals, such as {joined.loose.name[0]}, stand on no "
            "plating of the section, and are left out."
        )
    remarks.warnings += _idealisations(section)
    return section


def _idealisations(section: Section) -> list[str]:
    """Where the ultimate moments rest on less than the model should give."""
    bars = section.longitudinals
    unknown = np.count_nonzero(bars.profile == UNKNOWN)
    as_flat = np.count_nonzero(bars.has_profile & bars.as_flat)
    sentences = {
        f"{unknown} longitudinals have no known profile. Except at a hard corner they carry no "
        "compression in the ultimate moments, which are therefore too low.": unknown,
        f"{as_flat} beams have no known profile. In the ultimate moments each is the flat bar of "
        "its area and moment of inertia.": as_flat,
        "Panels at the cut end free, fore or aft. The ultimate moments take them as supported "
        "there.": section.plating.open_end.any(),
    }
    return [sentence for sentence, holds in sentences.items() if holds]


def _whole(
    path: Path,
    section: Section,
    half: bool | None,
    model: Model | None,
    remarks: Remarks,
    *,
    halved: bool = False,
) -> Section:
    if not _has_depth(section):
        raise InputError(f"{path}: the section's plating has no depth. Give it with z upwards.")
    sign = sign_of_a_half(section, model)
    if half:
        if sign is None:
            raise InputError(f"{path}: the section ends at no plane of symmetry. Leave out --half.")
        central = "are taken as meshed at half their thickness" if halved else "count once"
        remarks.basis.append(f"Mirrored about y = {sign.plane:g} mm; members there {central}.")
        return join(*mirrored(section, sign.plane, halved=halved)).section
    if half is None and sign:
        cure = "Give --half to mirror it there, or --whole to take it as it is."
        if sign.strength == CERTAIN:
            raise InputError(f"{path}: this looks like half a section, since {sign.why}. {cure}")
        said = remarks.warnings if sign.strength == LIKELY else remarks.basis
        said.append(
            f"The section is taken as whole, though {sign.why}. If it is half, give --half."
        )
    return section
