"""Which mesh edge each beam lies on, and whether it is stiff enough to hold the plating."""

from dataclasses import dataclass

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.mesh.edges import Edges
from panel_extraction.overrides import Overrides
from readers.common.arrays import Bools, Floats, Ints, take
from readers.geometry import dot, norm, unit
from readers.model import Model, Sections
from readers.profiles.names import meaning_of
from readers.sections import open_section, section_rows

PROFILED = ("flat", "bulb", "angle", "tee")


@dataclass(frozen=True, eq=False)
class PlacedBeams:
    """A row per beam of the model."""

    edge: Ints  # -1 if it lies on none
    normal: Floats  # (n, 3) of the plating under it
    upright: Floats  # cosine between the section's web and that normal
    lift: Floats  # offset along that normal
    inertia: Floats  # against deflection of the plating, scaled to the plate's modulus
    named: Bools  # the user has said that it is a structural member, or named it as lumped
    holds: Bools


def stated(overrides: Overrides, role: str, kind: str, count: int) -> Bools:
    """The "shells" or "beams" to which the user gave this role last."""
    chosen = np.zeros(count, bool)
    for setting in overrides.members:
        if setting.role:
            chosen[getattr(setting.selection, kind)] = setting.role == role
    return chosen


def needed_inertia(t: Floats, length: Floats) -> Floats:
    """Of a support that no check tests."""
    return limits.LEAST_RIGIDITY * np.nan_to_num(t) ** 3 / (12 * (1 - limits.POISSON**2)) * length


def place_beams(model: Model, edges: Edges, overrides: Overrides) -> PlacedBeams:
    beams, sections = model.beams, model.sections
    edge = _edge_under_beams(model, edges)
    on = np.flatnonzero(edge >= 0)
    normal, t, modulus = np.zeros((len(beams), 3)), np.zeros(len(beams)), beams.modulus.copy()
    # Where a bracket stands on the plating, the plating is what runs on.
    half = edges.first[edge[on]]
    half += (edges.count[edge[on]] == 3) & (edges.onward[half] < 0)
    paired = edges.first[edge[on]] + (edges.count[edge[on]] == 2)
    one = edges.shell[half]
    other = edges.shell[np.where(edges.count[edge[on]] == 2, paired, half)]
    first, second = (model.geometry.normal.take(shell, axis=0) for shell in (one, other))
    normal[on] = unit(first + second * np.where(dot(first, second) < 0, -1.0, 1.0)[:, None])
    t[on] = np.nan_to_num(np.fmin(model.shells.thickness[one], model.shells.thickness[other]))
    modulus[on] = np.fmax(model.shells.modulus[one], model.shells.modulus[other])

    row, profiled = beams.section, np.isin(sections.kind, PROFILED)
    profiled_rod = (profiled & sections.is_rod)[row]  # it is taken to stand square to the plating
    upright, lift = np.where(profiled_rod, 1.0, dot(beams.up, normal)), dot(beams.offset, normal)
    share, rod = upright**2, (sections.kind == "rod")[row]
    own = _inertia(sections)[row] * share
    own += np.nan_to_num(sections.lateral_inertia)[row] * (1 - share)
    on_free_edge = np.append(edges.count, 0)[edge] == 1
    own[rod] = (on_free_edge * limits.ROD_FLANGE / 12 * sections.area[row] ** 2)[rod]
    # A profile stands on the plating, even where the model leaves its offset out.
    standing = np.where(profiled, sections.height / 2, 0.0)[row]
    arm = np.fmax(abs(lift), standing * abs(upright))
    softness = np.nan_to_num(beams.modulus / np.where(modulus > 0, modulus, np.nan), nan=1.0)
    inertia = np.nan_to_num((own + sections.area[row] * arm**2) * softness)

    named = np.array([meaning_of(name).lumped for name in sections.name], bool)[row]
    for role in ("stiffener", "girder", "flange"):
        named |= stated(overrides, role, "beams", len(beams))
    for setting in overrides.stiffeners:
        if setting.profile:
            named |= setting.selection.beams
            web = setting.profile.hw**3 * setting.profile.tw / 3
            flange = setting.profile.bf * setting.profile.tf * setting.profile.hw**2
            inertia[setting.selection.beams] = web + flange
    least = np.where(profiled, limits.LEAST_OF_PROFILE, limits.LEAST_INERTIA)[row] * t**4
    holds = (named | (inertia > least)) & (edge >= 0)
    holds &= ~stated(overrides, "ignored", "beams", len(beams))
    return PlacedBeams(edge, normal, upright, lift, inertia, named, holds)


def _inertia(sections: Sections) -> Floats:
    """The solver's, but for a rod with a profile that profile's."""
    inertia = sections.inertia.copy()
    rows = np.isin(sections.kind, PROFILED) & sections.is_rod
    inertia[rows] = [
        open_section(one.kind, "", one.height, one.web_thickness, one[4:6]).inertia
        for one in section_rows(take(sections, rows))
    ]
    return inertia


def _edge_under_beams(model: Model, edges: Edges) -> Ints:
    """A beam from a corner to a mid-side node of second-order shells lies on that side."""
    edge = edges.between(model.beams.nodes)
    loose = np.flatnonzero(edge < 0)
    if len(loose) == 0:
        return edge
    nodes = model.beams.nodes[loose]
    inwards = (model.points[nodes[:, ::-1]] - model.points[nodes]).reshape(-1, 3)
    end, found, vector = edges.leaving(nodes.ravel())
    along = dot(unit(vector), unit(inwards[end])) > limits.HALF_BEAM_ALONG
    along &= abs(norm(inwards[end]) - norm(vector) / 2) < limits.HALF_BEAM_SLACK * norm(vector)
    beam, found = loose[end[along] // 2], found[along]
    both_halves = np.bincount(found)[found] > 1
    edge[beam[both_halves]] = found[both_halves]
    return edge
