"""The longitudinals of a section cut from an FE model, whether beams or shells.

Areas and centres are those of the mesh. Profiles, spans and ends are those of the extracted
panels, which follow the job file; a longitudinal that no panel lists keeps its meshed profile.
"""

from dataclasses import replace

import numpy as np
import shapely

from fepost.commands.hull.crossing import Crossing, beam_runs
from fepost.commands.hull.cut import Lines, Source
from fepost.commands.hull.section import FACE, JOINING_DISTANCE, UNKNOWN, Longitudinals
from fepost.rules.s11a.profiles import Profiles, built_up
from fepost.rules.s11a.scantlings import SECTION_SHARE, net_profiles
from readers.common.arrays import (
    Bools,
    Floats,
    Ints,
    Notes,
    no_notes,
    stacked,
    take,
    updated,
)
from readers.common.groups import components, largest, least, sums
from readers.geometry import dot, unit
from readers.model import Sections

_DEEPEST = 0.5  # of the section
_OPEN_PROFILES = ("flat", "bulb", "angle", "tee")
_NO_PROFILE = "its profile is not known; state it in the job file"


def cut_longitudinals(
    source: Source, crossing: Crossing, lines: Lines
) -> tuple[Longitudinals, Bools, Notes]:
    """The longitudinals, which of the lines are part of them, and those too short to count."""
    beams, beam_deducted = _beams(source, crossing, lines.shortest_run)
    shells, body, line_body, shell_deducted = _shell_stiffeners(source, lines)
    bars = stacked(beams, shells)
    bar, line = _plating_at_feet(bars, lines)
    span = largest(bar, lines.plating.span[line], len(bars), 0.0)
    bars = replace(bars, span=span, pressure=_pressures(source, bars, bar, lines.shell[line]))

    row = _listed_stiffeners(source, crossing.x, bars, bar, lines.shell[line])
    short = bars.ends == "sniped"
    bars = _as_listed(source, bars, row, np.concatenate([beam_deducted, shell_deducted]))
    bars = replace(
        bars,
        ends=np.where(short & (bars.ends == "continuous"), "sniped", bars.ends),
        reason=np.where((bars.profile == UNKNOWN) & (bars.reason == ""), _NO_PROFILE, bars.reason),
    )
    dropped = short & (row < 0)  # it stiffens a transverse member
    # Shells of no known profile, or too deep to count as one element, remain plating.
    depth = np.ptp([lines.plating.start[:, 1], lines.plating.end[:, 1]])
    unfit = (bars.profile == UNKNOWN) | (bars.hw * abs(bars.direction[:, 1]) > _DEEPEST * depth)
    whole = ~np.isin(body, body[(unfit | dropped)[len(beams) :]])
    kept = np.append(~dropped[: len(beams)], whole)
    return take(bars, kept), np.isin(line_body, body[whole]), bars.name[dropped]


def _unplaced(count: int) -> dict[str, np.ndarray]:
    sizes = {name: np.zeros(count) for name in ("span", "pressure")}
    return {**sizes, "reason": no_notes(count), "as_flat": np.zeros(count, bool)}


def _beam_profiles(sections: Sections) -> tuple[Profiles, Bools]:
    """Any other section than an open profile becomes the flat bar of its area and inertia."""
    known = np.isin(sections.kind, _OPEN_PROFILES) & (sections.height > sections.web_thickness)
    flanged = known & np.isin(sections.kind, ("angle", "tee"))
    bf, tf = np.where(flanged, [sections.flange_width, sections.flange_thickness], 0.0)
    height = np.sqrt(12 * np.where(sections.inertia > 0, sections.inertia, np.nan) / sections.area)
    hw = np.where(known, sections.height - tf, height)
    tw = np.where(known, sections.web_thickness, sections.area / height)
    kind = np.select([known, np.isfinite(height)], [sections.kind, "flat"], UNKNOWN)
    return Profiles(kind, hw, tw, bf, tf), ~known


def _beams(source: Source, crossing: Crossing, shortest: float) -> tuple[Longitudinals, Floats]:
    """The beams, short ones as sniped, and what the job file deducted from their thicknesses."""
    beams, built = take(source.model.beams, crossing.beam), take(source.built.beams, crossing.beam)
    sections = take(source.built.sections, built.section)
    thinned = source.model.sections.web_thickness[beams.section]
    deducted = np.nan_to_num(sections.web_thickness - thinned)
    corrosion = source.additions(deducted)

    profiles, as_flat = _beam_profiles(sections)
    net = built_up(net_profiles(profiles, SECTION_SHARE * corrosion))
    left = np.nan_to_num(net.area / built_up(profiles).area, nan=1.0)

    up, offset = unit(built.up[:, 1:]), built.offset[:, 1:]
    inertia = sections.inertia * up[:, 1] ** 2 + sections.lateral_inertia * up[:, 0] ** 2
    is_face = source.structure.beams.role[crossing.beam] == "flange"
    bars = Longitudinals(
        name=np.array([f"element {number}" for number in beams.ids], object),
        foot=crossing.point,
        direction=up * np.where(dot(up, offset) < 0, -1, 1)[:, None],
        profile=np.where(is_face, FACE, profiles.kind),
        hw=profiles.hw,
        tw=profiles.tw,
        bf=profiles.bf,
        tf=profiles.tf,
        corrosion=corrosion,
        area=sections.area * left,
        centre=crossing.point + offset,
        inertia=np.nan_to_num(inertia) * left,
        yield_stress=beams.yield_stress,
        modulus=beams.modulus,
        ends=np.where(beam_runs(source.model, crossing) < shortest, "sniped", "continuous"),
        **_unplaced(len(beams)),
    )
    return updated(bars, as_flat, reason=_NO_PROFILE, as_flat=True), deducted


def _shell_stiffeners(source: Source, lines: Lines) -> tuple[Longitudinals, Ints, Ints, Floats]:
    """One for each foot of a body of stiffener shells; those too short for the girder as sniped.

    With them come the body of each, the body of each line or -1, and what the job file deducted.
    """
    rows = np.flatnonzero(lines.stiffener & (lines.nodes[:, 0] != lines.nodes[:, 1]))
    parts, nodes = take(lines.plating, rows), lines.nodes[rows]
    on_plate = np.isin(nodes, lines.nodes[~lines.stiffener])
    part, end = np.nonzero(~on_plate)
    count = len(rows) + lines.nodes.max() + 1
    body = components(count, part, len(rows) + nodes[part, end])[1][: len(rows)]
    root, end = np.nonzero(on_plate)  # the line at each foot
    foot = np.where(end[:, None] == 0, parts.start[root], parts.end[root])
    heading = unit(parts.end - parts.start)
    direction = heading[root] * (1 - 2 * end)[:, None]
    size = len(rows) + 1
    feet = np.bincount(body[root], minlength=size)[body[root]]

    def total(values: Floats) -> Floats:
        """Over the whole body of each foot."""
        return sums(body, values, size)[body[root]]

    area, middle = parts.length * parts.t_net, (parts.start + parts.end) / 2
    centre = np.column_stack([total(area * axis) for axis in middle.T]) / total(area)[:, None]
    base = np.column_stack([np.bincount(body[root], axis, size)[body[root]] for axis in foot.T])
    shift = foot - base / feet[:, None]
    about_origin = total(area * (middle[:, 1] ** 2 + (parts.end - parts.start)[:, 1] ** 2 / 12))
    inertia = (about_origin - total(area) * (centre[:, 1] ** 2 + shift[:, 1] ** 2)) / feet

    web_heading = np.zeros((size, 2))
    web_heading[body[root]] = direction
    in_web = abs(dot(heading, web_heading[body])) > 0.9
    hw, bf = total(parts.length * in_web), total(parts.length * ~in_web)
    tw, tf = total(parts.length * parts.t * in_web) / hw, total(parts.length * parts.t * ~in_web)
    sideways = abs(dot(centre - foot, direction[:, ::-1] * [1, -1]))
    kind = np.select([feet > 1, bf == 0, sideways < 0.02 * bf], [UNKNOWN, "flat", "tee"], "angle")
    bars = Longitudinals(
        name=parts.name[root],
        foot=foot,
        direction=direction,
        profile=kind,
        hw=hw,
        tw=tw,
        bf=bf,
        tf=tf / np.maximum(bf, 1e-9),
        corrosion=parts.corrosion[root],
        area=total(area) / feet,
        centre=centre + shift,
        inertia=np.maximum(inertia, 0.0),
        yield_stress=least(body, parts.yield_stress, size)[body[root]],
        modulus=parts.modulus[root],
        ends=np.where(total(area * lines.short[rows]) > total(area) / 2, "sniped", "continuous"),
        **_unplaced(len(root)),
    )
    line_body = np.full(len(lines.shell), -1)
    line_body[rows] = body
    deducted = parts.t[root] - source.model.shells.thickness[lines.shell[rows[root]]]
    return bars, body[root], line_body, deducted


def _plating_at_feet(bars: Longitudinals, lines: Lines) -> tuple[Ints, Ints]:
    """Pairs of a longitudinal and a line of plating that it stands on."""
    rows = np.flatnonzero(~lines.stiffener & ~lines.short)
    ends = np.stack([lines.plating.start[rows], lines.plating.end[rows]], axis=1)
    tree = shapely.STRtree(shapely.linestrings(ends))
    bar, line = tree.query(shapely.points(bars.foot), "dwithin", JOINING_DISTANCE)
    return bar, rows[line]


def _pressures(source: Source, bars: Longitudinals, bar: Ints, shell: Ints) -> Floats:
    """The mean on the plating at each foot, positive where it pushes towards the stiffener."""
    facing = dot(source.model.geometry.normal[shell, 1:], bars.direction[bar])
    attached = abs(facing) > 0.3
    pushing = (source.pressure[shell] * np.sign(facing))[attached]
    count = np.maximum(np.bincount(bar[attached], minlength=len(bars)), 1)
    return np.bincount(bar[attached], pushing, len(bars)) / count


def _listed_stiffeners(
    source: Source, x: float, bars: Longitudinals, bar: Ints, shell: Ints
) -> Ints:
    """Each longitudinal's row among the stiffeners of the panels beside it, or -1."""
    model, structure = source.model, source.structure
    listed, rectangles = structure.stiffeners, structure.rectangles
    near = np.flatnonzero(
        np.isin(rectangles.panel[listed.rectangle], structure.shells.panel[shell])
        & (abs(rectangles.x_axis[listed.rectangle, 0]) > np.sqrt(0.5))
    )
    panel = rectangles.panel[listed.rectangle[near]]
    pair, row = np.nonzero(structure.shells.panel[shell][:, None] == panel)
    bar, row = bar[pair], near[row]

    centres = np.vstack([model.geometry.centre, model.points[model.beams.nodes].mean(axis=1)])
    member = centres[model.element_rows(listed.element[row])]
    plate = take(rectangles, listed.rectangle[row])
    across = np.cross(plate.normal, plate.x_axis)
    foot = dot(np.insert(bars.foot[bar], 0, x, axis=1) - plate.centre, across) / plate.b
    on_edge = (abs(foot) > 0.25) & (foot * dot(member - plate.centre, across) > 0)
    trough = (listed.profile[row] == "U") & ~listed.is_hat[row]
    fits = np.where(trough, bars.profile[bar] == UNKNOWN, on_edge) & (bars.profile[bar] != FACE)

    area = (listed.hw * listed.tw + listed.bf * listed.tf)[row] / np.where(trough, 2, 1)
    misfit = np.nan_to_num(abs(area / bars.area[bar] - 1), nan=np.inf)
    order = np.lexsort((listed.span[row], -misfit.round(3)))
    order = order[fits[order]][::-1]  # the best fit first, and then the longest span
    found = np.full(len(bars), -1)
    matched, first = np.unique(bar[order], return_index=True)
    found[matched] = row[order[first]]
    return found


def _as_listed(source: Source, bars: Longitudinals, row: Ints, deducted: Floats) -> Longitudinals:
    """Where a listed stiffener cannot be assessed, the mesh still gives its profile."""
    rows = np.flatnonzero(row >= 0)
    listed = take(source.structure.stiffeners, row[rows])
    trough, sound = listed.profile == "U", (listed.reason == "") & ~listed.is_hat
    slant = np.where(trough, (listed.b1 - listed.bf) / 2, 0.0)
    depth, bf = np.sqrt(listed.hw**2 - slant**2), listed.bf / np.where(trough, 2, 1)
    built = net_profiles(Profiles(listed.profile, depth, listed.tw, bf, listed.tf), -deducted[rows])
    values = {
        "profile": (built.kind, sound),
        **{name: (getattr(built, name), sound) for name in ("hw", "tw", "bf", "tf")},
        "ends": (listed.ends, sound),
        "as_flat": (~sound, sound),
        "span": (listed.span, listed.span > 0),
        "reason": (listed.reason, sound | (bars.reason[rows] == "")),
    }
    columns = {}
    for name, (new, taken) in values.items():
        columns[name] = getattr(bars, name).astype(np.result_type(getattr(bars, name), new))
        columns[name][rows[taken]] = new[taken]
    return replace(bars, **columns)
