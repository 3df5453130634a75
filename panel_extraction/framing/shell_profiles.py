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
from panel_extraction.framing.upstands import Upstands, flanges_of
from panel_extraction.regions.regions import Regions
from panel_extraction.regions.supports import FREE
from readers.common.arrays import Bools, Floats, Ints, Notes, no_notes, take, updated, with_reasons
from readers.common.groups import best_rows, least, marked, means, ratio, sums
from readers.geometry import dot


def root_bars(
    regions: Regions, root: Ints, profiles: Profiles, up: Floats, element: Ints, strength: Floats
) -> Bars:
    """`root` is the row of the profiles that stands on each border, or -1. The other arguments
    have a row per profile."""
    borders, rows = regions.borders, np.flatnonzero(root >= 0)
    profile = root[rows]
    plating = np.zeros(len(root), int)
    plating[regions.one] = borders.shell[regions.other]
    through = borders.onward[regions.other] >= 0
    plating[regions.one[through]] = borders.shell[regions.other[through]]
    normal = regions.model.geometry.normal[plating[rows]]
    inertia = profiles.hw**2 * (profiles.hw * profiles.tw / 3 + profiles.bf * profiles.tf)
    return Bars(
        borders.edge[rows],
        profile,
        beam=np.full(len(rows), -1),
        web=borders.region[rows],
        element=element[profile],
        normal=normal,
        side=np.sign(dot(normal, up[profile])),
        inertia=np.nan_to_num(inertia)[profile],
        yield_stress=strength[profile],
        sniped=np.zeros((len(rows), 2), bool),
    )


def upstand_bars(regions: Regions, upstands: Upstands, outstand: Bools) -> tuple[Bars, Profiles]:
    borders, shells, count = regions.borders, regions.model.shells, len(upstands)
    region = upstands.strips.region
    thinnest, strength = regions.least(shells.thickness), regions.least(shells.yield_stress)
    tip, flange_root = flanges_of(regions, upstands, outstand)
    web, flange = upstands.tip[tip], borders.region[flange_root]
    outstands = _outstands(regions, upstands, tip, flange_root)
    wide, narrow = outstands.max(axis=1), outstands.min(axis=1)
    tw, tf = thinnest[region], np.where(wide > 0, least(web, thinnest[flange], count), 0.0)
    strength = np.minimum(strength[region], least(web, strength[flange], count))
    element = least(web, regions.element[flange], count, shells.ids[-1])
    element = np.minimum(regions.element[region], element)
    symmetric = wide - narrow < limits.SYMMETRIC_FLANGE * wide
    kind = np.select([wide == 0, narrow == 0, symmetric], [FLAT, ANGLE, TEE], L2)

    at_root = (upstands.root >= 0)[regions.one]
    standing, under = upstands.root[regions.one[at_root]], regions.other[at_root]
    tp = means(standing, shells.thickness[borders.shell[under]], borders.length[under], count)
    profiles = profiles_of(
        kind,
        hw=upstands.strips.least_height - tp / 2 - tf / 2,
        tw=tw,
        bf=wide + np.where(kind == ANGLE, tw / 2, narrow),
        tf=tf,
        df=np.where(kind == L2, np.maximum(narrow - tw / 2, 0), 0.0),
    )
    profiles, of_flange = _with_beam_flanges(regions, upstands, profiles)
    odd = regions.having(shells.unsupported.astype(bool))
    reason = _unusable(profiles, odd[region] | marked(web[odd[flange]], count))
    profiles = updated(replace(profiles, reason=reason), reason != "", kind=UNKNOWN)
    up, strength = upstands.up(regions), np.minimum(strength, of_flange)
    bars = root_bars(regions, upstands.root, profiles, up, element, strength)
    return replace(bars, sniped=_sniped_roots(regions, upstands, profiles.kind != FLAT)), profiles


def _outstands(regions: Regions, upstands: Upstands, tip: Ints, flange_root: Ints) -> Floats:
    """(upstands, 2) the flange's width on either side of each web."""
    borders, count = regions.borders, len(upstands)
    web, flange = upstands.tip[tip], borders.region[flange_root]
    on_web = regions.meets(marked(borders.region[tip], regions.count)[borders.region])
    width = ratio(regions.area, regions.total(on_web))
    centre = regions.model.geometry.centre[borders.shell[flange_root]]
    normal = regions.surfaces.normal[borders.region[tip]]
    side = 2 * web + (dot(centre - regions.edges.middles(borders.edge[tip]), normal) > 0)
    covered = sums(side, borders.length[tip], 2 * count).reshape(-1, 2)
    long_enough = covered > limits.MAJORITY * upstands.strips.length[:, None]
    widths = np.where(long_enough, least(side, width[flange], 2 * count).reshape(-1, 2), 0.0)
    halved = marked(web[regions.lines.on_cut[borders.edge[tip]]], count)  # by a symmetry plane
    return np.where(halved[:, None], widths.max(axis=1, keepdims=True), widths)


def _with_beam_flanges(
    regions: Regions, upstands: Upstands, profiles: Profiles
) -> tuple[Profiles, Floats]:
    """Also gives, per upstand, the least yield stress of the beams on its tip."""
    model, borders, count = regions.model, regions.borders, len(upstands)
    beam = regions.lines.beam[borders.edge]
    rows = np.flatnonzero((beam >= 0) & np.append(profiles.kind == FLAT, False)[upstands.tip])
    owner, beam = upstands.tip[rows], beam[rows]
    strength = least(owner, model.beams.yield_stress[beam], count)
    area = np.nan_to_num(model.sections.area[model.beams.section[beam]])
    lightest = best_rows(owner, -area, count)
    covered = sums(owner, borders.length[rows], count)
    web = np.flatnonzero(covered > limits.MAJORITY * upstands.strips.length)
    beam = beam[lightest[web]]
    section = take(model.sections, model.beams.section[beam])
    normal = regions.surfaces.normal[upstands.strips.region[web]]
    across = abs(dot(model.beams.up[beam], normal)) > limits.NEARER_PARALLEL
    bf = np.where(across, section.height, section.web_thickness)
    tf = np.where(across, section.web_thickness, section.height)
    offset = model.beams.offset[beam]
    back = bf / 2 - abs(dot(offset, normal)) - profiles.tw[web] / 2
    centred = abs(dot(offset, normal)) < limits.SYMMETRIC_FLANGE * bf / 2
    flush = back < limits.FLUSH_FLANGE
    kind = np.select([section.kind != "flat", centred, flush], [UNKNOWN, TEE, ANGLE], L2)
    hw = profiles.hw[web] + (dot(offset, upstands.up(regions)[web]) - tf / 2)
    df = np.where(kind == L2, back, 0.0)
    return updated(profiles, web, kind=kind, hw=hw, bf=bf, tf=tf, df=df), strength


def _unusable(profiles: Profiles, odd: Bools) -> Notes:
    faults = {
        "the stiffener has shells that no check can use": odd,
        "the stiffener's flange is a beam that is no flat bar": profiles.kind == UNKNOWN,
        "the stiffener's web has no height or thickness": ~((profiles.hw > 0) & (profiles.tw > 0)),
    }
    cases = ((rows, f"{text}: {NAME_A_PROFILE}") for text, rows in faults.items())
    return with_reasons(no_notes(len(odd)), *cases)


def _sniped_roots(regions: Regions, upstands: Upstands, flanged: Bools) -> Bools:
    """(roots, 2) marks the first and the last border of a web's root where that end is sniped:
    the web's end is free, or its flange stops short."""
    borders, model, strips, count = regions.borders, regions.model, upstands.strips, len(upstands)
    fixed = marked(np.append(regions.lines.supports.node, model.linked_nodes), len(model.points))
    loose = (borders.hold == FREE) & ~(fixed[borders.start_node] & fixed[borders.end_node])
    strip, _, start, end = upstands.beside(regions, loose)
    high, low = np.maximum(start.imag, end.imag), np.minimum(start.imag, end.imag)
    steep = high - low > (1 - limits.SNIPE_FALL) * strips.least_height[strip]
    falling = steep & (low < limits.SNIPE_FALL * strips.least_height[strip])
    shown = (high > limits.SNIPE_LEVEL * strips.height[strip]) & (flanged[strip] | falling)
    # The free edge of an end bracket lies above the stiffener.
    shown &= high < (1 + limits.TIP_SCATTER) * strips.height[strip]

    root = np.flatnonzero(upstands.root >= 0)
    owner, sniped = upstands.root[root], np.zeros((len(root), 2), bool)
    position = (borders.start[root] * strips.heading[owner].conj()).real
    heights, parts = limits.SNIPE_REACH
    reach = np.minimum(heights * strips.height, strips.length / parts)
    gaps = (
        strips.length[strip] - np.maximum(start.real, end.real),
        np.minimum(start.real, end.real),
    )
    for column, (sense, gap) in enumerate(zip((1, -1), gaps, strict=True)):
        near = least(strip[shown], gap[shown], count) < reach
        sniped[best_rows(owner, sense * position, count)[near], column] = True
    return sniped
