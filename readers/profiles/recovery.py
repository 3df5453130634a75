"""Gives the sections of a model in mm the profiles that their names and numbers agree on."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from readers.common.arrays import Bools, Floats, Ints, rows_of
from readers.common.groups import marked, ratio
from readers.geometry import dot, unit
from readers.model import EQUIVALENT_ANGLE, Model, Sections
from readers.profiles.matching import Match, best_match, drawn, is_nameable, is_same_size
from readers.profiles.names import Meaning, Nominal, meaning_of
from readers.sections import Section, is_bulbs_angle, section_rows, section_table

_MM_PER_UNIT = (1.0, 10.0, 25.4, 1000.0)  # of a name, which need not be the model's
_SHAPELESS = ("general", "rod")
_NET = "it is thinner, and is checked so, as a net section"


def with_profiles(model: Model) -> Model:
    """Areas and inertias stay the solver's. Call it again after a change of the sections."""
    rows = section_rows(model.sections)
    names = [[row.name] if meaning_of(row.name).profiles else [] for row in rows]
    for row, name in _covering_sets(model):
        names[row].append(name)
    found = [
        next(filter(None, (_match(row, name) for name in own or [row.name])), None)
        for row, own in zip(rows, names, strict=True)
    ]
    # Less than both inertias cannot tell corrosion from a wrong name, but other sections can.
    is_net = any(one and one.is_net and one.is_full for one in found)
    for k, one in enumerate(found):
        if one and one.is_net and not one.is_full and rows[k].kind in _SHAPELESS:
            found[k] = one if is_net or meaning_of(one.section.name).net else None
    rows = [_settled(row, one) for row, one in zip(rows, found, strict=True)]
    return with_sections(model, rows, np.array([bool(one and one.turned) for one in found], bool))


def with_sections(model: Model, rows: list[Section], turned: Bools) -> Model:
    """In place of the model's own. The web of a `turned` one lies across its beams' `up`."""
    sections = section_table(rows)
    up = _up(model, sections, turned)
    return replace(model, sections=sections, beams=replace(model.beams, up=up))


def _covering_sets(model: Model) -> Iterator[tuple[int, str]]:
    """Sections without a shape, each with the sets that name a profile and hold all its beams."""
    shapeless, section = np.isin(model.sections.kind, _SHAPELESS), model.beams.section
    counts = np.bincount(section, minlength=len(shapeless))
    for name, ids in model.sets.items() if shapeless[section].any() else ():
        if meaning_of(name).profiles:
            rows = rows_of(model.beams.ids, np.unique(ids))
            held = np.bincount(section[rows[rows >= 0]], minlength=len(counts))
            covered = np.flatnonzero(shapeless & (held == counts) & (held > 0))
            yield from ((row, name) for row in covered.tolist())


def _match(section: Section, name: str) -> Match | None:
    meaning = meaning_of(name)
    if not is_nameable(section):
        return None
    nominals = [_in_mm(nominal, section.area / meaning.factor) for nominal in meaning.profiles]
    if section.kind == "angle" and "bulb" in meaning.kinds and not nominals:
        nominals = [Nominal("bulb", section.height, section.web_thickness / meaning.factor)]
    section = section._replace(name=name)
    found = best_match(section, nominals, dict.fromkeys((meaning.factor, 1.0)))
    if found is None and meaning.factor == 1:
        found = _as_lumped(section, nominals, meaning)
    return found


def _in_mm(nominal: Nominal, area: float) -> Nominal:
    """In the unit that brings it nearest to the area, which lumping may have raised."""
    own = nominal.height * nominal.web + nominal.width * nominal.flange
    scale = min(_MM_PER_UNIT, key=lambda mm: abs(math.log(2 * own * mm**2 / area)))
    return Nominal(nominal.kind, *(size * scale for size in nominal[1:]))


def _as_lumped(section: Section, nominals: list[Nominal], meaning: Meaning) -> Match | None:
    """A whole number of the named profile. Unless the name says so, the area alone is no proof."""
    if not (meaning.lumped or section.bends):
        return None
    shares = [section.area / area for one in nominals if (area := drawn(one).area) > 0]
    factors = {float(whole(share)) for share in shares for whole in (round, math.ceil)}
    found = best_match(section, nominals, sorted(n for n in factors if n > 1))
    return found if found and (meaning.lumped or not found.is_net) else None


def _settled(section: Section, match: Match | None) -> Section:
    if match is None:
        section = section._replace(doubt=_disagreement(section), lumping=np.nan, thickened=False)
        if section.kind == "angle" and is_nameable(section) and is_bulbs_angle(*section[2:6]):
            return section._replace(kind="bulb", origin=EQUIVALENT_ANGLE)
        return section
    doubt = _NET if match.is_net and not meaning_of(match.section.name).net else ""
    found = match.section._replace(doubt=doubt)
    if found.kind == "bulb" and section.kind in ("angle", "bulb") and is_same_size(section, found):
        section = section._replace(lumping=found.lumping, thickened=found.thickened, doubt=doubt)
        return section._replace(kind="bulb", origin=section.origin or EQUIVALENT_ANGLE)
    if found.kind == section.kind != "bulb":
        return found
    return found._replace(origin="name less corrosion" if match.is_net else "name")


def _disagreement(section: Section) -> str:
    """How the section differs from what its name tells, where the name is clear enough."""
    meaning, shapeless = meaning_of(section.name), section.kind in _SHAPELESS
    is_clear = meaning.kinds or shapeless or any(one.flange for one in meaning.profiles)
    if not (meaning.profiles and is_clear and is_nameable(section)):
        return ""
    named = drawn(_in_mm(meaning.profiles[0], section.area), factor=meaning.factor)
    if not shapeless:
        sizes = " x ".join(f"{size:.4g}" for size in section[2:6] if size > 0)
        return f"it is checked as the model has it: {section.kind}, {sizes} mm overall"
    text = f"it gets no profile, since its area is {section.area:.5g} mm² against {named.area:.5g}"
    if section.bends:
        inertia = np.fmax(section.inertia, section.lateral_inertia)
        text += f", and its inertia {inertia / 1e4:.5g} cm⁴ against {named.inertia / 1e4:.5g}"
    return text


def _up(model: Model, sections: Sections, turned: Bools) -> Floats:
    """Of each beam. Numbers do not tell which end of the web has the flange; the offset does."""
    beams = model.beams
    named = (sections.kind != model.sections.kind) & (sections.origin != EQUIVALENT_ANGLE)
    rows = np.flatnonzero(named[beams.section])
    if len(rows) == 0:
        return beams.up
    up, section, nodes = beams.up.copy(), beams.section[rows], beams.nodes[rows]
    along = unit(model.points[nodes[:, 1]] - model.points[nodes[:, 0]])
    own = np.where(turned[section, None], np.cross(along, up[rows]), up[rows])
    rod = sections.is_rod[section]
    own[rod] = _shell_normals(model, nodes[rod])
    lift, height, flange = dot(own, beams.offset[rows]), sections.height, sections.flange_thickness
    # A solver that puts the shear centre on the nodes leaves the centroid below the flange.
    below = ratio(sections.web_thickness * (height - flange) * height / 2, sections.area)
    hanging = abs(abs(lift) - below[section]) < flange[section] / 4
    up[rows] = np.where(((lift < 0) != hanging)[:, None], -own, own)
    return up


def _shell_normals(model: Model, nodes: Ints) -> Floats:
    """Of a shell at each pair of nodes, preferably one that has both; 0 without any."""
    if len(nodes) == 0:
        return np.empty((0, 3))
    count, corners = len(model.points) + 1, model.shells.nodes
    near = np.flatnonzero(marked(nodes, count)[corners].any(axis=1))
    keys = (corners[near, :, None] % count) * count + corners[near, None, :] % count
    keys, first = np.unique(keys, return_index=True)
    pairs = ((0, 1), (0, 0), (1, 1))
    both, one, other = (rows_of(keys, nodes[:, a] * count + nodes[:, b]) for a, b in pairs)
    found = np.where(both >= 0, both, np.maximum(one, other))
    return np.vstack([model.geometry.normal[near[first // 16]], np.zeros(3)])[found]
