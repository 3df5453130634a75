"""The flanges on the girders' lower edges, and the spans over which nothing holds them sideways."""

from dataclasses import dataclass

import numpy as np

from fepost.s21.cover import BOTTOM, Cover
from panel_extraction.regions.cuts import supports_beside
from panel_extraction.regions.restraints import holds_both
from panel_extraction.regions.supports import is_held
from readers.common.arrays import Bools, Floats, Ints, stacked
from readers.common.groups import best_rows, join, largest, least, marked, spread, sums
from readers.geometry import dot, norm, unit

_ACROSS = 0.9  # cosine between a girder and what holds its flange, at most
_OFF_NODE = 0.47  # along an edge; a ray from its middle would often meet a node
_WIDEST = 2000.0  # mm; a ray that goes further runs along a crossing flange
_MOST_STEPS = 60
_BETWEEN_PADS = 1500.0  # mm; a longer edge between two supports is a span
_MINOR = 0.1  # of a span
_NEAR = 1.0  # mm


@dataclass(frozen=True, eq=False)
class Crossed:
    """The shells of the flanges. A row per piece of a lower edge and shell across it."""

    piece: Ints
    shell: Ints
    side: Ints  # 0 or 1
    reach: Floats  # mm from the web to the shell's far edge


@dataclass(frozen=True, eq=False)
class Flanges:
    """A row per mesh edge at the foot of a web, unless plating or supports hold it all along."""

    web: Ints  # the shell above it
    beam: Ints  # the widest beam on it, or -1
    nodes: Ints  # (n, 2)
    outstands: Floats  # (n, 2) of the shells on either side; mirrored in a symmetry plane
    width: Floats  # the web's thickness without a flange; NaN for a beam of unknown width
    span: Ints  # numbers the unsupported spans
    length: Floats  # of that span
    minor: Bools  # within a tenth of its span from a support, or over a scallop
    crossed: Crossed


def find_flanges(cover: Cover) -> Flanges:
    model, edges, webs = cover.model, cover.members.edges, cover.webs
    halves = webs.bottom[cover.structure.shells.panel[edges.shell[webs.bottom]] >= 0]
    nodes = edges.nodes[edges.edge[halves]]
    skin = cover.shells_of(BOTTOM) | np.isin(cover.structure.shells.role, ("u-web", "u-face"))
    plated = marked(edges.edge[skin[edges.shell]], len(edges))[edges.edge[halves]]
    supports = supports_beside(model, edges, cover.cuts)
    pads = holds_both(supports, nodes, np.tile(cover.up, (len(nodes), 1)))
    length = norm(edges.vectors(edges.edge[halves]))
    held = plated | pads & (length < _BETWEEN_PADS)
    span, extent, share = _spans(cover, edges.shell[halves], nodes, held)
    span, extent, share = (
        np.unique(span[~held], return_inverse=True)[1],
        extent[~held],
        share[~held],
    )
    halves, nodes, length = halves[~held], nodes[~held], length[~held]
    web, edge, mirrored = edges.shell[halves], edges.edge[halves], cover.is_mirrored(halves)
    across = np.cross(webs.along[web], cover.up)

    crossed = _march(cover, edge, across)
    outstands = largest(2 * crossed.piece + crossed.side, crossed.reach, 2 * len(edge), 0.0)
    outstands = outstands.reshape(-1, 2)
    outstands[mirrored] = outstands[mirrored].max(axis=1, keepdims=True)
    piece, beam = join(edge, cover.members.edge_of_beam)
    carries = ~np.isin(cover.structure.beams.role[beam], ("ignored", "excluded"))
    piece, beam = piece[carries], beam[carries]
    widths = beam_widths(cover, beam, across[piece])
    widest = best_rows(piece, np.nan_to_num(widths), len(edge))
    width = np.maximum(outstands.sum(axis=1), model.shells.thickness[web])
    of_beam = np.append(widths, 0.0)[widest]
    width = np.where(outstands.any(axis=1), np.fmax(width, of_beam), np.maximum(width, of_beam))
    bare = ~outstands.any(axis=1) & (widest < 0)
    minor = (share < _MINOR) | bare & (sums(span, length * bare)[span] < _MINOR * extent)
    beam = np.append(beam, -1)[widest]
    return Flanges(web, beam, nodes, outstands, width, span, extent, minor, crossed)


def beam_widths(cover: Cover, beam: Ints, across: Floats) -> Floats:
    """A section of area and inertia alone counts as the flat bar that has them."""
    beams, sections = cover.model.beams, cover.model.sections
    at, lying = beams.section[beam], abs(dot(beams.up[beam], across)) > 0.7
    breadth = np.fmax(sections.flange_width, sections.web_thickness)
    breadth = np.where(sections.kind == "round", sections.height, breadth)
    inertia = np.where(lying, sections.inertia[at], sections.lateral_inertia[at])
    with np.errstate(all="ignore"):
        of_flat = np.sqrt(12 * inertia / sections.area[at])
    width = np.where(lying, sections.height[at], breadth[at])
    width = np.where(sections.kind[at] == "general", of_flat, width)
    return np.where((width > 0) & (sections.kind[at] != "rod"), width, np.nan)


def _march(cover: Cover, edge: Ints, across: Floats) -> Crossed:
    """Follows a ray from each edge over the level shells on it, to their rim."""
    edges, centre = cover.members.edges, cover.model.geometry.centre
    by_shell = np.argsort(edges.shell, kind="stable")
    bounds = np.searchsorted(edges.shell[by_shell], np.arange(len(centre) + 1))
    piece, half = spread(edges.first[edge], edges.count[edge])
    is_level = cover.level[edges.shell[half]]
    piece, shell = piece[is_level], edges.shell[half[is_level]]
    first, second = edges.ends(edge)
    start, along = first + _OFF_NODE * (second - first), np.cross(cover.up, across)
    side = (dot(centre[shell] - start[piece], across[piece]) > 0).astype(int)
    reach, found = np.zeros(len(piece)), []
    for _ in range(_MOST_STEPS):
        ray, at = spread(bounds[shell], np.diff(bounds)[shell])
        half, of = by_shell[at], piece[ray]
        ends = np.stack(edges.ends(edges.edge[half])) - start[of]
        u, w = dot(ends, along[of]), dot(ends, across[of]) * (2 * side[ray] - 1)
        with np.errstate(all="ignore"):
            met = np.where(u[0] * u[1] < 0, w[0] + (w[1] - w[0]) * u[0] / (u[0] - u[1]), 0.0)
        way_out = best_rows(ray, met, len(piece))
        found.append(Crossed(piece, shell, side, np.maximum(met[way_out], reach)))
        onward = edges.onward[half[way_out]]
        goes_on = (onward >= 0) & (met[way_out] > reach) & (met[way_out] < _WIDEST)
        piece, side, reach = piece[goes_on], side[goes_on], met[way_out][goes_on]
        shell = edges.shell[onward[goes_on]]
        if len(piece) == 0:
            break
    return stacked(*found)


def _spans(cover: Cover, web: Ints, nodes: Ints, held: Bools) -> tuple[Ints, Floats, Floats]:
    """From a crossing web, bracket or beam that reaches the flange to the next, or to its end.

    Each edge's span, its length, and the share of it from the edge to its nearer end.
    """
    model, webs, role = cover.model, cover.webs, cover.structure.shells.role
    node, girder, along = nodes.ravel(), webs.girder[web].repeat(2), webs.along[web].repeat(2, 0)
    holders = np.flatnonzero(~cover.level & ~np.isin(role, ("stiffener", "flange", "degenerate")))
    beams = np.flatnonzero(cover.structure.beams.role != "ignored")
    struts = model.points[model.beams.nodes[beams, 1]] - model.points[model.beams.nodes[beams, 0]]
    struts = unit(struts)
    not_upright = abs(struts @ cover.up) < _ACROSS
    beams, struts = beams[not_upright], struts[not_upright]
    headings = np.vstack(
        [
            unit(np.cross(model.geometry.normal[holders], cover.up)).repeat(4, axis=0),
            unit(struts - np.outer(struts @ cover.up, cover.up)).repeat(2, axis=0),
        ]
    )
    end, holder = join(node, np.append(model.shells.nodes[holders], model.beams.nodes[beams]))
    crossing = abs(dot(headings[holder], along[end])) < _ACROSS
    supported = marked(end[crossing], len(node)) | held.repeat(2)

    place = dot(model.points[node], along) + girder * (4 * np.ptp(model.points) + 10 * _NEAR)
    count = webs.girder.max(initial=-1) + 1
    is_end = place == least(girder, place, count)[girder]
    is_end |= place == largest(girder, place, count)[girder]
    stops = np.unique(place[supported | is_end])
    middle = place.reshape(-1, 2).mean(axis=1)
    span = np.clip(np.searchsorted(stops, middle), 1, max(len(stops) - 1, 1))
    start, stop = stops[span - 1], stops[span]
    # A span that ends on a symmetry plane goes on beyond it.
    cut = place[is_end & ~supported & (is_held(model, node, along) | cover.is_cut(node, along))]
    open_start, open_stop = np.isin(start, cut), np.isin(stop, cut)
    start, stop = start - open_start * (stop - start), stop + open_stop * (stop - start)
    return span, stop - start, np.minimum(middle - start, stop - middle) / (stop - start)
