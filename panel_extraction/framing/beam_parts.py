"""The part that each beam plays: stiffener, flange or girder."""

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.framing.girder_signs import sec2_height
from panel_extraction.framing.rim_beams import edge_stiffeners, face_plates, rim_stiffeners
from panel_extraction.framing.roles import BRACKET, Roles
from panel_extraction.mesh.placed_beams import PlacedBeams, stated
from panel_extraction.overrides import Overrides
from panel_extraction.regions.regions import Regions
from readers.common.arrays import Bools, Floats, Ints
from readers.common.groups import least, marked
from readers.model import Model

# AT_JOINT lies where shells already hold each other. SHAPELESS_ROD may hold the plating or not.
NO_PART, BEAM_STIFFENER, BEAM_FLANGE, BEAM_GIRDER, AT_JOINT, SHAPELESS_ROD = range(6)


def of_unknown_stiffness(model: Model) -> Bools:
    """Per beam: a rod without a profile, or a section without an inertia."""
    sections = model.sections
    unknown = (sections.kind == "rod") | (sections.kind == "general") & ~(sections.inertia > 0)
    return unknown[model.beams.section]


def beam_parts(regions: Regions, beams: PlacedBeams, overrides: Overrides) -> Ints:
    edges = regions.edges
    shells = np.append(edges.count, 0)[beams.edge]
    on_plating = (shells == 2) & (np.append(edges.bend, 0)[beams.edge] > limits.NEARER_PARALLEL)
    on_plating |= (shells == 1) & np.append(regions.lines.on_cut, False)[beams.edge]
    shapeless = on_plating & ~beams.named & of_unknown_stiffness(regions.model)
    on_plating |= edge_stiffeners(regions, beams)
    part = np.select(
        [shapeless, on_plating, shells == 1], [SHAPELESS_ROD, BEAM_STIFFENER, BEAM_FLANGE], AT_JOINT
    )
    part[_towering(regions, beams, part) & ~beams.named] = BEAM_GIRDER
    height = regions.model.sections.height[regions.model.beams.section]
    lowest = height.min(where=(part == BEAM_STIFFENER) & (height > 0), initial=np.inf)
    for member in overrides.members:
        chosen = member.selection.beams & (part == BEAM_STIFFENER)
        if member.high_rigidity and (height[chosen] >= limits.DEEPER * lowest).all():
            part[chosen] = BEAM_GIRDER
    stated_parts = {"stiffener": BEAM_STIFFENER, "girder": BEAM_GIRDER, "flange": BEAM_FLANGE}
    for name, named in stated_parts.items():
        part[stated(overrides, name, "beams", len(part))] = named
    harmless = (part == AT_JOINT) & (shells > 1) & ~stated(overrides, "ignored", "beams", len(part))
    return np.where(beams.holds | harmless, part, NO_PART)


def beam_heights(regions: Regions, beams: PlacedBeams, part: Ints) -> Floats:
    """Per mesh edge, the height of the stiffener on it; infinite if there is none. One without
    dimensions counts as the flat bar of its area and inertia."""
    sections, section = regions.model.sections, regions.model.beams.section
    with np.errstate(divide="ignore", invalid="ignore"):
        like_flat = np.sqrt(12 * sections.inertia / sections.area)
    like_flat = np.where(like_flat > 0, like_flat, np.sqrt(limits.ROD_FLANGE * abs(sections.area)))
    upright = abs(beams.upright) > limits.NEARER_PARALLEL
    height = np.where(
        upright,
        sections.height[section],
        np.fmax(sections.web_thickness, sections.flange_width)[section],
    )
    height = np.where(height > 0, height, like_flat[section])
    height = np.where(np.isin(part, (BEAM_STIFFENER, SHAPELESS_ROD)) & (height > 0), height, np.inf)
    return np.append(height, np.inf)[regions.lines.beam]


def _towering(regions: Regions, beams: PlacedBeams, part: Ints) -> Bools:
    """Beams with a web that no stiffener may have, of a section that somewhere is far deeper
    than the stiffeners on the same panel."""
    model, borders = regions.model, regions.borders
    sections, section = model.sections, model.beams.section
    tallest = sec2_height(sections.web_thickness[section], model.beams.yield_stress, flanged=True)
    slender = (part == BEAM_STIFFENER) & (sections.height[section] > tallest)
    if not slender.any():
        return slender
    height = beam_heights(regions, beams, part)[borders.edge]
    lowest = least(borders.region, height, regions.count)[borders.region]
    deep = np.isfinite(height) & (height >= limits.DEEPER * lowest)
    return slender & marked(section[regions.lines.beam[borders.edge[deep]]], len(sections))[section]


def settled_parts(
    regions: Regions, roles: Roles, beams: PlacedBeams, part: Ints, overrides: Overrides
) -> Ints:
    """The beams' `part`, corrected where it depends on the shells' roles."""
    part, faces = part.copy(), face_plates(regions, roles, beams)
    part[faces & np.isin(part, (BEAM_STIFFENER, SHAPELESS_ROD)) & ~beams.named] = BEAM_FLANGE

    # A stiffener runs on under the tripping bracket that stands on it.
    borders, edges = regions.borders, regions.edges
    foot = (roles.role == BRACKET)[borders.region] & regions.meets(borders.onward >= 0)
    under = regions.lines.beam[borders.edge[foot & (edges.count[borders.edge] == 3)]]
    part[
        marked(under, len(part) + 1)[:-1]
        & (part == AT_JOINT)
        & ~of_unknown_stiffness(regions.model)
    ] = BEAM_STIFFENER

    rim = rim_stiffeners(regions, roles, beams, part == BEAM_STIFFENER)
    flange = (part == BEAM_FLANGE) & ~stated(overrides, "flange", "beams", len(part))
    part[rim[flange[rim]]] = BEAM_STIFFENER
    return part
