"""Stiffeners edge by edge, whether meshed as beams or as shells, with their profiles."""

import re
from dataclasses import dataclass, fields

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.log import FindingLog
from panel_extraction.mesh.placed_beams import PROFILED, PlacedBeams
from readers.common.arrays import Bools, Floats, Ints, Notes, no_notes, with_reasons
from readers.common.groups import first_rows, ratio
from readers.model import Model, Sections

PROFILES = np.array([*PROFILED, "L2", "U", "unknown"])
FLAT, BULB, ANGLE, TEE, L2, TROUGH, UNKNOWN = range(len(PROFILES))
NAME_A_PROFILE = "name its profile in the job file"
_NAMED_BULB = re.compile(r"bulb|(?<![a-z])hp[ _-]?\d", re.IGNORECASE)
_NAMED_LUMP = re.compile(r"(?<![a-z])lump", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Profiles:
    """Dimensions as in EdgeStiffeners. The user's settings make further rows."""

    kind: Ints  # row of PROFILES
    hw: Floats
    tw: Floats
    bf: Floats
    tf: Floats
    df: Floats
    b1: Floats
    b2: Floats  # beside this web of the trough
    inside: Ints  # the region of plating inside the trough, or -1
    reason: Notes
    lumping: Floats
    lumped_by_name: Bools  # and the user has not said what it stands for
    snipes: Ints  # the user's number of sniped ends, or -1
    tripping_span: Floats  # the user's, or NaN


def profiles_of(kind: Ints, **given: np.ndarray) -> Profiles:
    blanks = {"inside": -1, "lumping": 1.0, "snipes": -1, "tripping_span": np.nan}
    blanks["lumped_by_name"] = False
    columns = {f.name: np.full(len(kind), blanks.get(f.name, 0.0)) for f in fields(Profiles)}
    return Profiles(**{**columns, "reason": no_notes(len(kind)), "kind": kind, **given})


@dataclass(frozen=True, eq=False)
class Bars:
    """A row per mesh edge that a stiffener stands on."""

    edge: Ints
    profile: Ints  # row of Profiles
    beam: Ints  # row of the model's beams, or -1
    web: Ints  # region of a web meshed as shells, or -1
    element: Ints
    normal: Floats  # (n, 3) of the plating
    side: Floats  # +1 where the stiffener is on the side of that normal, -1, or 0 if unknown
    inertia: Floats
    yield_stress: Floats
    sniped: Bools  # (n, 2) at the edge's first and second node


def beam_bars(
    model: Model, placed: PlacedBeams, edge_nodes: Ints, rows: Ints
) -> tuple[Bars, Profiles]:
    """The stiffeners that the beams `rows` are."""
    beams, edge = model.beams, placed.edge[rows]
    upright, lift, section = placed.upright[rows], placed.lift[rows], beams.section[rows]
    least_lift, parts = limits.OFF_CENTRE
    off_centre = abs(lift) > np.fmax(model.sections.height[section] / parts, least_lift)
    lean = np.degrees(np.arccos(np.minimum(abs(upright), 1.0))).round().astype(int)
    lean[lean <= limits.UPRIGHT] = 0
    off_centre &= ~_flange_on_nodes(model.sections, section, lift * np.sign(upright))
    inverted = off_centre & (lift * upright < 0)
    stances, profile = np.unique((section * 91 + lean) * 2 + inverted, return_inverse=True)
    sample = first_rows(profile, len(stances))
    first, second = edge_nodes[edge].T
    nodes, pinned = beams.nodes[rows], beams.pinned[rows]
    reversed_ = (nodes[:, 0] == second) | (nodes[:, 1] == first)
    bars = Bars(
        edge,
        profile,
        beam=rows,
        web=np.full(len(rows), -1),
        element=beams.ids[rows],
        normal=placed.normal[rows],
        side=np.sign(lift) * off_centre,
        inertia=placed.inertia[rows],
        yield_stress=beams.yield_stress[rows],
        sniped=np.where(reversed_[:, None], pinned[:, ::-1], pinned),
    )
    return bars, _beam_profiles(model, section[sample], lean[sample], inverted[sample])


def _flange_on_nodes(sections: Sections, section: Ints, lift: Floats) -> Bools:
    """A solver that puts the shear centre on the nodes leaves a beam without offset so."""
    height, tf = sections.height, sections.flange_thickness
    below = ratio(sections.web_thickness * (height - tf) * height / 2, sections.area)
    return abs(lift + below[section]) < limits.SHEAR_CENTRE * tf[section]


def _beam_profiles(model: Model, section: Ints, lean: Ints, inverted: Bools) -> Profiles:
    sections = model.sections
    name = sections.kind[section]
    kind = np.select([name == known for known in PROFILED], range(len(PROFILED)), UNKNOWN)
    height, tw = sections.height[section], sections.web_thickness[section]
    flanged = np.isin(kind, (ANGLE, TEE))
    bf = np.where(flanged, sections.flange_width[section], 0.0)
    tf = np.where(flanged, sections.flange_thickness[section], 0.0)
    # A flat bar on its side is a flat bar still, and an angle of like legs an angle.
    like_legs = (kind == ANGLE) & (bf > limits.LIKE_LEGS * height)
    flat, angle = (lean > limits.LEANING) & [kind == FLAT, like_legs]
    height, tw = np.where(flat, (tw, height), (height, tw))
    height, tw, bf, tf = np.where(angle, (bf, tf, height, tw), (height, tw, bf, tf))
    lying = flat | angle
    lean = np.where(lying, 90 - lean, lean)
    hw = (height - tf) * np.where(lean > limits.UPRIGHT, np.cos(np.radians(lean)), 1.0)
    no_flange = flanged & ~(bf * tf > 0)
    faults = {
        "the stiffener's beam gives no dimensions:": np.isin(name, ("general", "rod")),
        "the beam is none of the rule's profiles: call it a girder, or": kind == UNKNOWN,
        "the stiffener's section lacks a dimension:": ~((hw > 0) & (tw > 0)) | no_flange,
        "the stiffener's web lies along the plating: turn the beam, or": lean > limits.LEANING,
        "the stiffener's flange faces the plating: turn the beam, or": inverted & flanged,
    }
    cases = ((rows, f"{text} {NAME_A_PROFILE}") for text, rows in faults.items())
    reason = with_reasons(no_notes(len(kind)), *cases)
    kind = np.where(reason == "", kind, UNKNOWN)
    lumped = np.array([bool(_NAMED_LUMP.search(label)) for label in sections.name], bool)[section]
    return profiles_of(kind, hw=hw, tw=tw, bf=bf, tf=tf, reason=reason, lumped_by_name=lumped)


def report_section_names(model: Model, bars: Bars, profiles: Profiles, log: FindingLog) -> None:
    """Bulbs and lumping that only a section's name tells of, unless the user has said so."""
    rows = bars.beam >= 0
    beam, profile = bars.beam[rows], bars.profile[rows]
    section = model.beams.section[beam]
    no_bulb = np.isin(profiles.kind, (FLAT, ANGLE, TEE))
    bulb = "is named as a bulb, but checked as it is meshed; the job file can call it a bulb"
    lumped = "is named as lumped, so its stiffeners wait for the lumping factor in the job file"
    doubts = (
        ("bulb by name", _NAMED_BULB, no_bulb, bulb),
        ("lumping by name", _NAMED_LUMP, profiles.lumped_by_name, lumped),
    )
    for kind, pattern, open_question, text in doubts:
        for row, name in enumerate(model.sections.name):
            if pattern.search(name):
                first = np.sort(beam[(section == row) & open_question[profile]])[:1]
                place = model.points[model.beams.nodes[first]].mean(axis=1)
                log.add(kind, f"section {name} {text}", model.beams.ids[first], place)
