"""UR S21 [3.6.2] and [3.1.1] on the girders' flanges, and [3.4] on girders meshed as beams."""

from collections.abc import Iterator, Sequence

import numpy as np

from fepost.s21.cover import Cover
from fepost.s21.criteria import equivalent_stress
from fepost.s21.flanges import Flanges, beam_widths
from fepost.s21.requirements.demand import Demand, stress_along
from fepost.s21.requirements.plates import ALLOWABLE, GIRDER_WEB, SPACING, web_thickness
from fepost.s21.requirements.table import Kind, Marks, Requirements, Term, distinct_marks, judged
from fepost.s21.statement import GirderSetting
from panel_extraction.log import require_effect
from readers.common.arrays import Bools, Floats, Ints, take
from readers.common.groups import best_rows, first_rows, least, marked
from readers.geometry import closed_corners, dot, norm, unit
from readers.model import OPEN_KINDS

_LONGEST_FREE_SPAN = 3000.5  # mm, with room for rounded coordinates
_UNEVEN = 0.1  # of a flange's width, between its outstands
FLANGE_WIDTH = Kind(
    "3.6.2",
    "girder flange width",
    "mm",
    "0.4 h where l is over 3 m",
    "a crossing web, bracket or beam holds the flange only where it reaches it. The narrowest "
    "place counts, but not within a tenth of the span from its ends. h is the web as meshed",
)
EDGE_STRESS = Kind(
    "3.1.1",
    "edge stress of an unsymmetrical flange",
    "N/mm²",
    "σ_a",
    "the stress along the girder is that at the element's centre, plus E times the difference in "
    "strain to its worse edge, from the displacements. It is made for every mesh",
    at_most=True,
)
_SPAN = Term("l", "span without lateral support", "mm")
_DEPTH = Term("h", "depth of the girder", "mm")


def required_flange_width(depth: Floats, span: Floats) -> Floats:
    """[3.6.2], in mm."""
    return np.where(span <= _LONGEST_FREE_SPAN, 0.0, 0.4 * depth)


def _stated(
    settings: Sequence[GirderSetting], name: str, owner: Ints, element: Ints, count: int
) -> Floats:
    """The user's value for each of `count` owners, by pairs of an owner and its element."""
    values = np.full(count, np.nan)
    for setting in settings:
        if getattr(setting, name) is not None:
            chosen = np.append(setting.selection.shells, setting.selection.beams)
            values[owner[chosen[element]]] = getattr(setting, name)
    return values


def _elements(cover: Cover, of: Flanges) -> tuple[Ints, Ints]:
    """Pairs of a piece and an element of its flange, but not of a flange that crosses it."""
    outstand = _outstands_of_spans(of)[of.span[of.crossed.piece], of.crossed.side]
    own = take(of.crossed, of.crossed.reach <= 1.5 * outstand)
    with_beam = np.flatnonzero(of.beam >= 0)
    beams = len(cover.model.shells) + of.beam[with_beam]
    return np.append(own.piece, with_beam), np.append(own.shell, beams)


def _outstands_of_spans(of: Flanges) -> Floats:
    inner, count = ~of.minor, of.span.max(initial=-1) + 1
    inner |= ~marked(of.span[inner], count)[of.span]
    return np.column_stack([least(of.span[inner], side[inner], count) for side in of.outstands.T])


def flange_requirements(
    cover: Cover, of: Flanges, settings: Sequence[GirderSetting]
) -> list[Requirements]:
    found = [_flange_widths(cover, of, settings), *_beam_girders(cover, settings)]
    named = np.concatenate([of.web, *(part.elements.target for part in found)])
    for setting in settings:
        if setting.flange_width or setting.tripping_span:
            chosen = np.append(setting.selection.shells, setting.selection.beams)[named]
            require_effect(chosen, setting.selection.source, "it selects no girder's flange")
    return found


def _flange_widths(cover: Cover, of: Flanges, settings: Sequence[GirderSetting]) -> Requirements:
    count, pieces = of.span.max(initial=-1) + 1, np.arange(len(of.span))
    piece, element = _elements(cover, of)
    pairs = np.append(piece, pieces), np.append(element, of.web), len(pieces)
    given = _stated(settings, "flange_width", *pairs)
    width = np.where(np.isnan(given), of.width, given)
    length = np.fmin(of.length, _stated(settings, "tripping_span", *pairs))
    depth = cover.webs.depth[of.web]
    required = required_flange_width(depth, length)
    usage = np.nan_to_num(0.4 * depth / width, nan=1.0).round(6) * np.where(required > 0, 1, 1e-6)
    at = best_rows(of.span, np.where(of.minor, -1.0, usage), count)
    first = first_rows(piece, len(pieces))
    named = np.where(first < 0, of.web, np.append(element, 0)[first])
    cure = "the flange is a rod; give flange_width in the job file's [[girder]]"
    return judged(
        FLANGE_WIDTH,
        *(named[at], width[at], required[at], {_SPAN: length[at], _DEPTH: depth[at]}),
        doubt=np.where(np.isnan(width[at]) & (required[at] > 0), cure, ""),
        panels=distinct_marks(of.span, cover.structure.shells.panel[of.web]),
        elements=distinct_marks(of.span[piece], element),
    )


def _beam_girders(cover: Cover, settings: Sequence[GirderSetting]) -> Iterator[Requirements]:
    """A row per section of the beams that stand for a whole girder."""
    model, edges = cover.model, cover.members.edges
    at_web = marked(edges.edge[~cover.level[edges.shell]], len(edges) + 1)
    edge = cover.members.edge_of_beam
    beam = np.flatnonzero((cover.structure.beams.role == "girder") & ~at_web[edge] & (edge >= 0))
    section, first, row = np.unique(
        model.beams.section[beam], return_index=True, return_inverse=True
    )
    sections, element = take(model.sections, section), len(model.shells) + beam
    depth = np.where(np.isin(sections.kind, (*OPEN_KINDS, "box")), sections.height, np.nan)
    marks = Marks(row, element)
    thickness = sections.web_thickness, web_thickness(depth)
    yield judged(GIRDER_WEB, element[first], *thickness, {SPACING: depth}, elements=marks)

    across = unit(np.cross(edges.vectors(edge[beam[first]]), cover.up))
    given = _stated(settings, "flange_width", row, element, len(first))
    width = np.where(np.isnan(given), beam_widths(cover, beam[first], across), given)
    span = _stated(settings, "tripping_span", row, element, len(first))
    in_doubt = np.isnan(span) & ~(width >= 0.4 * depth)
    cure = "the girder is meshed as a beam; give tripping_span in the job file's [[girder]]"
    required = np.where(in_doubt, np.nan, required_flange_width(depth, span))
    yield judged(
        FLANGE_WIDTH,
        *(element[first], width, required, {_SPAN: span, _DEPTH: depth}),
        doubt=np.where(in_doubt, cure, ""),
        elements=marks,
    )


class FlangeEdges:
    """The flanges that stand out more on one side of their web. A row per span."""

    def __init__(self, cover: Cover, of: Flanges) -> None:
        self._cover, model = cover, cover.model
        outstands = _outstands_of_spans(of)
        uneven = (abs(outstands @ [1, -1]) > _UNEVEN * outstands.sum(axis=1))[of.span]
        across = np.cross(cover.webs.along[of.web], cover.up)
        aside = abs(dot(np.vstack([model.beams.offset, np.zeros(3)])[of.beam], across))
        piece, element = _elements(cover, of)
        is_shell = element < len(model.shells)
        kept: Bools = np.where(is_shell, uneven[piece], (aside > _UNEVEN / 2 * of.width)[piece])
        piece, self._element, self._is_shell = piece[kept], element[kept], is_shell[kept]
        self._row = np.unique(of.span[piece], return_inverse=True)[1]
        self._panels = distinct_marks(self._row, cover.structure.elements.panel[self._element])
        self._along = unit(model.points[of.nodes[piece, 1]] - model.points[of.nodes[piece, 0]])
        # A beam's one edge is the line of its nodes.
        corners = closed_corners(model.shells.nodes[np.where(self._is_shell, self._element, 0)])
        self._first = np.where(self._is_shell[:, None], corners, of.nodes[piece][:, [0, 1, 1, 1]])
        self._second = np.roll(self._first, -1, axis=1)
        self._sides = model.points[self._second] - model.points[self._first]
        self._lengthwise = abs(dot(unit(self._sides), self._along[:, None])) > 0.95

    def __call__(self, demand: Demand) -> Requirements:
        model, is_shell, element = self._cover.model, self._is_shell, self._element
        stress = np.zeros((len(element), 3))
        stress[is_shell] = stress_along(
            model.geometry, demand.stress, element[is_shell], self._along[is_shell]
        )
        stress[~is_shell, 0] = demand.beam_stress[element[~is_shell] - len(model.shells)]
        modulus = np.append(model.shells.modulus, model.beams.modulus)[element]
        allowable = demand.allowable * model.yield_stress[element]
        edge, doubt = stress[:, 0], "the results lack the displacements"
        if (moved := demand.displacements) is not None:
            stretch = dot(moved[self._second] - moved[self._first], unit(self._sides))
            of_edges = modulus[:, None] * stretch / np.maximum(norm(self._sides), 1e-9)
            count = self._lengthwise.sum(axis=1)
            mean = (of_edges * self._lengthwise).sum(axis=1) / np.maximum(count, 1)
            # A shell with two such edges gives the centre's stress itself, temperature and all.
            of_edges += ((stress[:, 0] - mean) * (is_shell & (count > 1)))[:, None]
            of_edges = np.column_stack([np.where(self._lengthwise, of_edges, edge[:, None]), edge])
            tried = [equivalent_stress(np.column_stack([one, stress[:, 1:]])) for one in of_edges.T]
            edge, doubt = of_edges[np.arange(len(edge)), np.argmax(tried, axis=0)], ""
        found = equivalent_stress(np.column_stack([edge, stress[:, 1:]]))
        usage = np.nan_to_num(found / allowable, nan=1.0).round(6)
        at = best_rows(self._row, usage, self._row.max(initial=-1) + 1)
        terms = {
            Term("σ_centre", "along the girder; tension is positive", "N/mm²"): stress[at, 0],
            Term("σ_edge", "the same at the edge", "N/mm²"): edge[at],
            Term("σ_y", "across it, at the centre", "N/mm²"): stress[at, 1],
            Term("τ", "at the centre", "N/mm²"): stress[at, 2],
            ALLOWABLE: allowable[at],
        }
        return judged(
            EDGE_STRESS,
            *(element[at], found[at], allowable[at], terms),
            case=demand.case,
            doubt=doubt,
            panels=self._panels,
            elements=Marks(self._row, element),
        )
