"""Profiles of the stiffeners that are meshed as shells, measured between mid-planes."""

import numpy as np

from panel_extraction.framing.profiles import (
    ANGLE,
    FLAT,
    L2,
    NAME_A_PROFILE,
    TEE,
    UNKNOWN,
    Bars,
    Profiles,
    profiles_of,
)
from panel_extraction.framing.shell_stiffeners import Strips, flanges_of, loose_tips
from panel_extraction.log import give_reason
from panel_extraction.regions.regions import Regions
from readers.common.arrays import Bools, Floats, Ints, no_notes, take
from readers.common.groups import best_rows, cosine, largest, least, marked, means, ratio, sums
from readers.geometry import dot

_SYMMETRIC = 0.05  # of a flange's width, between its two outstands


def root_bars(
    regions: Regions,
    root: Ints,
    profile: Ints,
    up: Floats,
    profiles: Profiles,
    element: Ints,
    strength: Floats,
) -> Bars:
    """Bars on the borders `root`. `profile`, `up`, `element` and `strength` are per region."""
    borders = regions.borders
    web, edge = borders.region[root], borders.edge[root]
    plating = np.zeros(len(borders.edge), int)
    plating[regions.one] = borders.shell[regions.other]
    through = borders.onward[regions.other] >= 0
    plating[regions.one[through]] = borders.shell[regions.other[through]]
    normal = regions.model.geometry.normal[plating[root]]
    inertia = profiles.hw**2 * (profiles.hw * profiles.tw / 3 + profiles.bf * profiles.tf)
    return Bars(
        edge,
        profile[web],
        beam=np.full(len(root), -1),
        web=web,
        element=element[web],
        normal=normal,
        side=np.sign(dot(normal, up[web])),
        inertia=np.nan_to_num(inertia)[profile[web]],
        yield_stress=strength[web],
        sniped=np.zeros((len(root), 2), bool),
    )


def strip_bars(regions: Regions, strips: Strips, outstand: Bools) -> tuple[Bars, Profiles]:
    borders, shells, count = regions.borders, regions.model.shells, regions.count
    region = borders.region
    thinnest, strength = regions.least(shells.thickness), regions.least(shells.yield_stress)
    tip, flange_root = flanges_of(regions, strips, outstand)
    web, flange = region[tip], region[flange_root]
    outstands = _outstands(regions, tip, flange_root)
    wide, narrow = outstands.max(axis=1), outstands.min(axis=1)
    tf = np.where(wide > 0, least(web, thinnest[flange], count), 0.0)
    strength = np.minimum(strength, least(web, strength[flange], count))
    element = np.minimum(
        regions.element, least(web, regions.element[flange], count, shells.ids[-1])
    )
    kind = np.select(
        [wide == 0, narrow == 0, wide - narrow < _SYMMETRIC * wide], [FLAT, ANGLE, TEE], L2
    )

    root = np.flatnonzero(strips.root & strips.found[region])
    at_root = (strips.root & strips.found[region])[regions.one]
    under = regions.other[at_root]
    tp = means(
        region[regions.one[at_root]],
        shells.thickness[borders.shell[under]],
        borders.length[under],
        count,
    )
    profiles = profiles_of(
        kind,
        hw=strips.least_height - tp / 2 - tf / 2,
        tw=thinnest,
        bf=wide + np.where(kind == ANGLE, thinnest / 2, narrow),
        tf=tf,
        df=np.where(kind == L2, np.maximum(narrow - thinnest / 2, 0), 0.0),
    )
    _add_beam_flanges(regions, strips, profiles, strength)
    profiles.reason[:] = _unusable(regions, profiles, web, flange)
    profiles.kind[profiles.reason != ""] = UNKNOWN
    sniped = _sniped_roots(regions, strips, root, profiles.kind != FLAT)
    profiles = take(profiles, strips.found)
    bars = root_bars(
        regions, root, np.cumsum(strips.found) - 1, strips.up, profiles, element, strength
    )
    bars.sniped[:] = sniped
    return bars, profiles


def _outstands(regions: Regions, tip: Ints, flange_root: Ints) -> Floats:
    """(regions, 2) the flange's width on either side of each web."""
    borders, count = regions.borders, regions.count
    web, flange = borders.region[tip], borders.region[flange_root]
    on_web = regions.meets(marked(web, count)[borders.region] & regions.lengthwise)
    width = ratio(regions.area, regions.total(on_web))
    centre = regions.model.geometry.centre[borders.shell[flange_root]]
    side = dot(centre - regions.edges.middles(borders.edge[tip]), regions.surfaces.normal[web]) > 0
    widths = least(2 * web + side, width[flange], 2 * count)
    covered = sums(2 * web + side, borders.length[tip], 2 * count).reshape(-1, 2)
    return np.where(covered > regions.boxes.length[:, None] / 2, widths.reshape(-1, 2), 0.0)


def _add_beam_flanges(
    regions: Regions, strips: Strips, profiles: Profiles, strength: Floats
) -> None:
    model, borders, count = regions.model, regions.borders, regions.count
    beam = regions.lines.beam[borders.edge]
    rows = np.flatnonzero(
        strips.tip & (beam >= 0) & (strips.found & (profiles.kind == FLAT))[borders.region]
    )
    owner, beam = borders.region[rows], beam[rows]
    strength[:] = np.minimum(strength, least(owner, model.beams.yield_stress[beam], count))
    lightest = best_rows(
        owner, -np.nan_to_num(model.sections.area[model.beams.section[beam]]), count
    )
    long_enough = sums(owner, borders.length[rows], count) > regions.boxes.length / 2
    web = np.flatnonzero((lightest >= 0) & long_enough)
    beam = beam[lightest[web]]
    section, normal = take(model.sections, model.beams.section[beam]), regions.surfaces.normal[web]
    across = abs(dot(model.beams.up[beam], normal)) > cosine(45)
    bf = np.where(across, section.height, section.web_thickness)
    tf = np.where(across, section.web_thickness, section.height)
    offset = model.beams.offset[beam]
    back = bf / 2 - abs(dot(offset, normal)) - profiles.tw[web] / 2
    centred = abs(dot(offset, normal)) < _SYMMETRIC * bf / 2
    kind = np.select([section.kind != "flat", centred, back < 1], [UNKNOWN, TEE, ANGLE], L2)
    profiles.kind[web], profiles.bf[web], profiles.tf[web] = kind, bf, tf
    profiles.df[web] = np.where(kind == L2, back, 0.0)
    profiles.hw[web] += dot(offset, strips.up[web]) - tf / 2


def _unusable(regions: Regions, profiles: Profiles, web: Ints, flange: Ints) -> np.ndarray:
    reason = no_notes(regions.count)
    odd = regions.having(regions.model.shells.unsupported.astype(bool))
    odd |= marked(web[odd[flange]], regions.count)
    for rows, text in (
        (odd, "the stiffener has shells that no check can use"),
        (profiles.kind == UNKNOWN, "the stiffener's flange is a beam that is no flat bar"),
        (
            ~((profiles.hw > 0) & (profiles.tw > 0)),
            "the stiffener's web has no height or thickness",
        ),
    ):
        give_reason(reason, rows, f"{text}: {NAME_A_PROFILE}")
    return reason


def _sniped_roots(regions: Regions, strips: Strips, root: Ints, flanged: Bools) -> Bools:
    """(roots, 2) marks the first and the last border of a web's root where that end is sniped."""
    region, count = regions.borders.region, regions.count
    loose = np.flatnonzero(loose_tips(regions, strips, flanged))
    sniped = np.zeros((len(root), 2), bool)
    middle = (strips.start + strips.end).real / 2
    reach = np.minimum(3 * strips.height, regions.boxes.length / 3)
    for column, sense in enumerate((1, -1)):
        outermost = np.maximum(sense * strips.start.real, sense * strips.end.real)
        gap = largest(region[root], outermost[root], count, 0.0)
        gap -= largest(region[loose], outermost[loose], count)
        last = best_rows(region[root], sense * middle[root], count)
        sniped[last[(gap < reach) & (last >= 0)], column] = True
    return sniped
