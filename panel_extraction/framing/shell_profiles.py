"""Profiles of the stiffeners that are meshed as shells, measured between mid-planes."""

from dataclasses import replace

import numpy as np

from panel_extraction import thresholds as limits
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
from panel_extraction.framing.shell_stiffeners import Upstands, flanges_of, loose_tips
from panel_extraction.regions.regions import Regions
from readers.common.arrays import Bools, Floats, Ints, Notes, no_notes, take, updated, with_reasons
from readers.common.groups import best_rows, largest, least, marked, means, ratio, sums
from readers.geometry import dot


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


def upstand_bars(regions: Regions, upstands: Upstands, outstand: Bools) -> tuple[Bars, Profiles]:
    borders, shells, count = regions.borders, regions.model.shells, regions.count
    region = borders.region
    thinnest, strength = regions.least(shells.thickness), regions.least(shells.yield_stress)
    tip, flange_root = flanges_of(regions, upstands, outstand)
    web, flange = region[tip], region[flange_root]
    outstands = _outstands(regions, tip, flange_root)
    wide, narrow = outstands.max(axis=1), outstands.min(axis=1)
    tf = np.where(wide > 0, least(web, thinnest[flange], count), 0.0)
    strength = np.minimum(strength, least(web, strength[flange], count))
    element = least(web, regions.element[flange], count, shells.ids[-1])
    element = np.minimum(regions.element, element)
    symmetric = wide - narrow < limits.SYMMETRIC_FLANGE * wide
    kind = np.select([wide == 0, narrow == 0, symmetric], [FLAT, ANGLE, TEE], L2)

    root = np.flatnonzero(upstands.root & upstands.found[region])
    at_root = (upstands.root & upstands.found[region])[regions.one]
    under = regions.other[at_root]
    standing = region[regions.one[at_root]]
    tp = means(standing, shells.thickness[borders.shell[under]], borders.length[under], count)
    profiles = profiles_of(
        kind,
        hw=upstands.least_height - tp / 2 - tf / 2,
        tw=thinnest,
        bf=wide + np.where(kind == ANGLE, thinnest / 2, narrow),
        tf=tf,
        df=np.where(kind == L2, np.maximum(narrow - thinnest / 2, 0), 0.0),
    )
    profiles, of_flange = _with_beam_flanges(regions, upstands, profiles)
    strength = np.minimum(strength, of_flange)
    reason = _unusable(regions, profiles, web, flange)
    profiles = updated(replace(profiles, reason=reason), reason != "", kind=UNKNOWN)
    sniped = _sniped_roots(regions, upstands, root, profiles.kind != FLAT)
    profiles, profile = take(profiles, upstands.found), np.cumsum(upstands.found) - 1
    bars = root_bars(regions, root, profile, upstands.up, profiles, element, strength)
    return replace(bars, sniped=sniped), profiles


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
    long_enough = covered > limits.MAJORITY * regions.boxes.length[:, None]
    return np.where(long_enough, widths.reshape(-1, 2), 0.0)


def _with_beam_flanges(
    regions: Regions, upstands: Upstands, profiles: Profiles
) -> tuple[Profiles, Floats]:
    """Also gives, per region, the least yield stress of the beams on its tip."""
    model, borders, count = regions.model, regions.borders, regions.count
    beam = regions.lines.beam[borders.edge]
    bare = upstands.found & (profiles.kind == FLAT)
    rows = np.flatnonzero(upstands.tip & (beam >= 0) & bare[borders.region])
    owner, beam = borders.region[rows], beam[rows]
    strength = least(owner, model.beams.yield_stress[beam], count)
    area = np.nan_to_num(model.sections.area[model.beams.section[beam]])
    lightest = best_rows(owner, -area, count)
    long_enough = sums(owner, borders.length[rows], count) > limits.MAJORITY * regions.boxes.length
    web = np.flatnonzero((lightest >= 0) & long_enough)
    beam = beam[lightest[web]]
    section, normal = take(model.sections, model.beams.section[beam]), regions.surfaces.normal[web]
    across = abs(dot(model.beams.up[beam], normal)) > limits.NEARER_PARALLEL
    bf = np.where(across, section.height, section.web_thickness)
    tf = np.where(across, section.web_thickness, section.height)
    offset = model.beams.offset[beam]
    back = bf / 2 - abs(dot(offset, normal)) - profiles.tw[web] / 2
    centred = abs(dot(offset, normal)) < limits.SYMMETRIC_FLANGE * bf / 2
    flush = back < limits.FLUSH_FLANGE
    kind = np.select([section.kind != "flat", centred, flush], [UNKNOWN, TEE, ANGLE], L2)
    hw = profiles.hw[web] + (dot(offset, upstands.up[web]) - tf / 2)
    df = np.where(kind == L2, back, 0.0)
    return updated(profiles, web, kind=kind, hw=hw, bf=bf, tf=tf, df=df), strength


def _unusable(regions: Regions, profiles: Profiles, web: Ints, flange: Ints) -> Notes:
    odd = regions.having(regions.model.shells.unsupported.astype(bool))
    odd |= marked(web[odd[flange]], regions.count)
    faults = {
        "the stiffener has shells that no check can use": odd,
        "the stiffener's flange is a beam that is no flat bar": profiles.kind == UNKNOWN,
        "the stiffener's web has no height or thickness": ~((profiles.hw > 0) & (profiles.tw > 0)),
    }
    cases = ((rows, f"{text}: {NAME_A_PROFILE}") for text, rows in faults.items())
    return with_reasons(no_notes(regions.count), *cases)


def _sniped_roots(regions: Regions, upstands: Upstands, root: Ints, flanged: Bools) -> Bools:
    """(roots, 2) marks the first and the last border of a web's root where that end is sniped."""
    region, count = regions.borders.region, regions.count
    loose = np.flatnonzero(loose_tips(regions, upstands, flanged))
    sniped = np.zeros((len(root), 2), bool)
    middle = (upstands.start + upstands.end).real / 2
    heights, parts = limits.SNIPE_REACH
    reach = np.minimum(heights * upstands.height, regions.boxes.length / parts)
    for column, sense in enumerate((1, -1)):
        outermost = np.maximum(sense * upstands.start.real, sense * upstands.end.real)
        gap = largest(region[root], outermost[root], count, 0.0)
        gap -= largest(region[loose], outermost[loose], count)
        last = best_rows(region[root], sense * middle[root], count)
        sniped[last[(gap < reach) & (last >= 0)], column] = True
    return sniped
