"""Stiffeners edge by edge, whether meshed as beams or as shells, with their profiles."""

from dataclasses import dataclass, fields

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.log import FindingLog
from panel_extraction.mesh.placed_beams import PROFILED, PlacedBeams
from panel_extraction.structure import JOB_FILE, SHELLS
from readers.common.arrays import Bools, Floats, Ints, Notes, no_notes, rows_of, take, with_reasons
from readers.common.groups import first_rows, marked, ratio
from readers.geometry import dot, norm
from readers.model import EQUIVALENT_ANGLE, Model, Sections
from readers.profiles.matching import SIZE
from readers.profiles.names import meaning_of

PROFILES = np.array([*PROFILED, "L2", "U", "unknown"])
FLAT, BULB, ANGLE, TEE, L2, TROUGH, UNKNOWN = range(len(PROFILES))
NAME_A_PROFILE = "name its profile in the job file"
LUMPED_BY = ("width", "thickness")  # of the flange; either multiplies the web's thickness too
_HAT_AS_BEAM = "the U-type stiffener is a beam, where UR S21 [3.5.1] asks for shells"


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
    b2: Floats  # beside this web of the trough; 0 for a hat, whose rectangles tell
    inside: Ints  # the region of plating inside the trough, or -1
    reason: Notes
    source: Notes  # as in EdgeStiffeners
    of_bulb: Bools  # the angle is known to stand for a bulb
    corrosion: Floats  # what the job file has deducted from its thicknesses, where lumping needs it
    lumping: Floats  # the user's, or 1
    named_lumping: Floats  # as its name and sizes prove it, or NaN
    kept_single: Bools  # so that an entry's lumping went only to the lumped ones beside it
    lumped_by: Ints  # row of LUMPED_BY, or -1 if unknown
    lumped_by_name: Bools  # and the user has not said what it stands for
    awaits_factor: Bools  # the same, even if the user has given its profile
    upright: Floats  # `hw` over the web's true height, which is more if the web leans
    other_tf: Floats  # where `lumped_by` stays unknown, t_f if it was the thickness; else 0
    snipes: Ints  # the user's number of sniped ends, or -1
    tripping_span: Floats  # the user's, or NaN


def profiles_of(kind: Ints, **given: np.ndarray) -> Profiles:
    blanks = {"inside": -1, "lumping": 1.0, "upright": 1.0, "snipes": -1, "tripping_span": np.nan}
    blanks |= dict.fromkeys(("of_bulb", "lumped_by_name", "awaits_factor", "kept_single"), False)
    blanks |= {"lumped_by": -1, "named_lumping": np.nan}
    columns = {f.name: np.full(len(kind), blanks.get(f.name, 0.0)) for f in fields(Profiles)}
    columns |= {"reason": no_notes(len(kind)), "source": np.full(len(kind), SHELLS, object)}
    return Profiles(**{**columns, "kind": kind, **given})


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
    # An offset along the web shows that it truly stands so askew, and is not just turned wrongly.
    up, offset = beams.up[rows], beams.offset[rows]
    askew = off_centre & (dot(up, offset) > limits.IN_LINE * norm(offset))
    lying = lean > np.where(askew, 90 - limits.UPRIGHT, limits.LEANING)
    stance = ((section * 91 + lean) * 2 + inverted) * 2 + lying
    stances, profile = np.unique(stance, return_inverse=True)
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
    return bars, _beam_profiles(
        model, section[sample], lean[sample], lying[sample], inverted[sample]
    )


def _flange_on_nodes(sections: Sections, section: Ints, lift: Floats) -> Bools:
    """A solver that puts the shear centre on the nodes leaves a beam without offset so."""
    height, tf = sections.height, sections.flange_thickness
    below = ratio(sections.web_thickness * (height - tf) * height / 2, sections.area)
    return abs(lift + below[section]) < limits.SHEAR_CENTRE * tf[section]


def _beam_profiles(
    model: Model, section: Ints, lean: Ints, lying: Bools, inverted: Bools
) -> Profiles:
    sections = model.sections
    name, origin, factor = (
        sections.kind[section],
        sections.origin[section],
        sections.lumping[section],
    )
    lumped = np.array([meaning_of(label).lumped for label in sections.name[section]], bool)
    lumped |= factor > 1
    of_bulb = (name == "bulb") & (lumped | (origin == EQUIVALENT_ANGLE))
    name = np.where(of_bulb, "angle", name)  # until it is known to be a single one
    kind = np.select([name == known for known in PROFILED], range(len(PROFILED)), UNKNOWN)
    kind[name == "hat"] = TROUGH
    height, tw = sections.height[section], sections.web_thickness[section]
    flanged = np.isin(kind, (ANGLE, TEE, TROUGH))
    bf = np.where(flanged, sections.flange_width[section], 0.0)
    tf = np.where(flanged, sections.flange_thickness[section], 0.0)
    # A flat bar on its side is a flat bar still, and an angle of like legs an angle.
    like_legs = (kind == ANGLE) & (bf > limits.LIKE_LEGS * height)
    flat, angle = lying & [kind == FLAT, like_legs & ~of_bulb]
    height, tw = np.where(flat, (tw, height), (height, tw))
    height, tw, bf, tf = np.where(angle, (bf, tf, height, tw), (height, tw, bf, tf))
    hw, lean = height - tf, np.where(flat | angle, 90 - lean, lean)
    no_flange = flanged & ~(bf * tf > 0)
    shapeless, is_doubted = np.isin(name, ("general", "rod")), sections.doubt[section] != ""
    faults = {
        "the stiffener's section disagrees with its name:": shapeless & is_doubted,
        "the stiffener's beam gives no dimensions:": shapeless,
        "the beam is none of the rule's profiles: call it a girder, or": kind == UNKNOWN,
        "the stiffener's section lacks a dimension:": ~((hw > 0) & (tw > 0)) | no_flange,
        "the stiffener's web lies along the plating: turn the beam, or": lying & ~(flat | angle)
        | (kind == TROUGH) & (lean > 0),
        "the stiffener's flange faces the plating: turn the beam, or": inverted
        & (flanged | (kind == BULB)),
    }
    cases = ((rows, f"{text} {NAME_A_PROFILE}") for text, rows in faults.items())
    reason = with_reasons(no_notes(len(kind)), *cases)
    kind = np.where(reason == "", kind, UNKNOWN)
    # As a trough of shells would be: between the middles of its walls, and along its webs.
    hat = kind == TROUGH
    bf, b1 = bf - tw * hat, sections.foot_width[section] * hat
    return profiles_of(
        kind,
        hw=np.where(hat, np.hypot(hw + tf / 2, (b1 - bf) / 2), hw),
        tw=tw,
        bf=bf,
        tf=tf,
        b1=b1,
        reason=with_reasons(reason, (hat, _HAT_AS_BEAM)),
        source=np.where(kind == UNKNOWN, "", with_reasons(origin, (slice(None), "dimensions"))),
        of_bulb=of_bulb,
        upright=np.where(lean > limits.UPRIGHT, np.cos(np.radians(lean)), 1.0),
        corrosion=sections.corrosion[section],
        lumped_by=np.where(factor > 1, sections.thickened[section], -1),
        named_lumping=np.where(lumped & (factor == 1), np.nan, factor),
        lumped_by_name=lumped,
        awaits_factor=lumped,
    )


def report_section_names(model: Model, bars: Bars, profiles: Profiles, log: FindingLog) -> None:
    """One finding for each section and question that the user has not settled."""
    sections, beams, own = model.sections, model.beams, take(profiles, bars.profile)
    section = np.append(beams.section, -1)[bars.beam]
    named = [meaning_of(name).kinds == {"bulb"} for name in sections.name]
    named_bulb = np.append(named, False)[section]
    questions = {
        "bulb by name": (
            (named_bulb > 0) & np.isin(own.kind, (FLAT, ANGLE, TEE)) & (own.source != JOB_FILE),
            "is named as a bulb, but checked as it is meshed until the job file tells more",
        ),
        "lumping by name": (
            own.awaits_factor,
            "is lumped by its name, so its stiffeners wait for the lumping factor in the job file",
        ),
        "lumping factor": (
            (own.lumping > 1) & (abs(own.named_lumping / own.lumping - 1) > SIZE),
            "has another lumping factor by its name and sizes than the job file's, which is used",
        ),
        "not lumped": (
            own.kept_single,
            "is one profile by its name and sizes, so only an entry of its own can lump it",
        ),
        "lumping of flange": (
            own.other_tf > 0,
            "may be lumped by its flange's width or thickness, and the worse counts; "
            'give lumped_by = "width" or "thickness" in the job file',
        ),
    }
    for kind, (rows, text) in questions.items():
        for row in np.unique(section[rows]):
            first = bars.element[rows & (section == row)].min(keepdims=True)
            subject = f"section {sections.name[row]}".strip() if row >= 0 else "a shell stiffener"
            log.add(kind, f"{subject} {text}", first, _centres(model, first))

    stated = marked(bars.beam[(own.source == JOB_FILE) & (bars.beam >= 0)], len(beams))
    unsettled = np.flatnonzero(~stated & (sections.doubt != "")[beams.section])
    rows, first = np.unique(beams.section[unsettled], return_index=True)
    for row, element in zip(rows, beams.ids[unsettled[first], None], strict=True):
        text = f"section {sections.name[row]} disagrees with its name: {sections.doubt[row]}"
        cure = "the job file can give the profile"
        log.add("section name", f"{text}; {cure}", element, _centres(model, element))


def _centres(model: Model, elements: Ints) -> Floats:
    beam = rows_of(model.beams.ids, elements)
    if (beam < 0).any():
        return model.geometry.centre[rows_of(model.shells.ids, elements)]
    return model.points[model.beams.nodes[beam]].mean(axis=1)
