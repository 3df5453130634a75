"""E 2.2.2: the section divided into hard corners, stiffener elements and plate elements."""

from dataclasses import dataclass

import numpy as np

from fepost.commands.hull.panels import CORNER, FREE, STIFFENER, SectionPanels
from fepost.commands.hull.section import Section
from readers.common.arrays import Floats, Ints, Notes, Words, repeat_counts, stacked, take
from readers.common.groups import sums

HARD, STIFFENED, PLATE, OUTSTAND, TIE = "hard corner", "stiffener", "plate", "outstand", "tie"
_CORNER_THICKNESSES = 20
_SLICES_IN_DEPTH = 50  # tall plating is sliced, since its strain varies over its height


@dataclass(frozen=True, eq=False)
class Elements:
    """Net values in mm. A TIE is a longitudinal of unknown profile: it takes tension alone."""

    name: Notes
    kind: Words
    centre: Floats  # (n, 2)
    area: Floats
    yield_stress: Floats  # R_eHA
    modulus: Floats
    plate_yield: Floats
    width: Floats  # of the attached plating; for a plate or outstand, of its whole panel
    t: Floats
    span: Floats
    longitudinal: Ints  # its row, or -1

    def __len__(self) -> int:
        return len(self.area)


@dataclass(frozen=True, eq=False)
class Division:
    elements: Elements
    lines: Floats  # (pieces, 2, 2) the plating, for drawing
    line_element: Ints  # the element that each piece belongs to


def divide(section: Section, panels: SectionPanels) -> Division:
    plating, bars = section.plating, section.longitudinals
    segment, zone, fractions = _pieces(section, panels)
    panel = panels.of_segment[segment]
    lines = np.stack([plating.at(segment, part) for part in fractions.T], axis=1)
    width = plating.length[segment] * abs(fractions[:, 1] - fractions[:, 0])
    node = panels.nodes[panel, zone // 2]
    attached = (zone != 1) & (panels.support[node] == STIFFENER)
    hard = (zone != 1) | plating.hard[segment] | panels.bilge[panel]
    outstand = (panels.ends == FREE).any(axis=1)[panel]
    pieces = Elements(
        plating.name[segment],
        np.select([hard, outstand], [HARD, OUTSTAND], PLATE),
        lines.mean(axis=1),
        width * plating.t_net[segment],
        plating.yield_stress[segment],
        plating.modulus[segment],
        plating.yield_stress[segment],
        np.where(attached, width, panels.width[panel]),
        np.where(attached, plating.t_net[segment], panels.t_net[panel]),
        panels.span[panel],
        np.full(len(segment), -1),
    )
    rows = np.flatnonzero(bars.effective_area > 0)
    stiffeners = _stiffener_elements(section, panels, rows, take(pieces, attached), node[attached])
    at_node = np.zeros(len(section.points), int)
    at_node[section.foot_node[rows]] = np.arange(len(rows))
    owner = np.where(attached, at_node[node], len(rows) + np.cumsum(~attached) - 1)
    return Division(stacked(stiffeners, take(pieces, ~attached)), lines, owner)


def _reaches(panels: SectionPanels) -> Floats:
    """(panels, 2) how far the hard corner or stiffener element at each end reaches. E Fig 2."""
    own, other = panels.ends, panels.ends[:, ::-1]
    width, longitudinal = panels.width[:, None], panels.longitudinal[:, None]
    room = np.where(other == FREE, width, width / 2)
    stocky = np.minimum(_CORNER_THICKNESSES * panels.t_net[:, None], room)
    regular = longitudinal & (other != FREE)
    spacing = np.zeros(len(panels.support))  # of the longitudinal framing at each node
    np.maximum.at(spacing, panels.nodes, np.where(regular, width, 0.0))
    beyond = spacing[panels.nodes]
    return np.select(
        [
            regular & ((own == STIFFENER) | ((own == CORNER) & (other == STIFFENER))),
            (own == STIFFENER) & (other != FREE) & (beyond > 0),
            own >= STIFFENER,
        ],
        [width / 2, np.minimum(beyond / 2, room), stocky],
        0.0,
    )


def _pieces(section: Section, panels: SectionPanels) -> tuple[Ints, Ints, Floats]:
    """Each piece's segment, its zone (0 and 2 the panel's ends, 1 between) and its two ends."""
    reach, width = _reaches(panels), panels.width
    borders = np.column_stack([0 * width, reach[:, 0], width - reach[:, 1], width])
    start, end = panels.place[:, :1], panels.place[:, 1:]
    cuts = np.clip((borders[panels.of_segment] - start) / (end - start), 0, 1)
    segment, zone = np.nonzero(abs(np.diff(cuts)) > 1e-9)
    first, extent = cuts[segment, zone], np.diff(cuts)[segment, zone]
    height = abs(extent * (section.plating.end - section.plating.start)[segment, 1])
    slices = np.ceil(_SLICES_IN_DEPTH * height / np.ptp(section.points[:, 1]) - 1e-6)
    slices = np.maximum(slices, 1).astype(int)
    piece, number = repeat_counts(slices)
    steps = (number[:, None] + np.arange(2)) / slices[piece, None]
    return segment[piece], zone[piece], first[piece, None] + extent[piece, None] * steps


def _stiffener_elements(
    section: Section, panels: SectionPanels, rows: Ints, plating: Elements, node: Ints
) -> Elements:
    """An element per longitudinal, with the plating that `node` gives to its foot. E Fig 5."""
    bars, feet = take(section.longitudinals, rows), section.foot_node[rows]
    count = len(panels.support)
    at_corner = panels.support[feet] == CORNER
    stiffened = bars.has_profile & ~at_corner
    # Longitudinals on both faces of a plate share it.
    share = stiffened / np.maximum(np.bincount(feet, stiffened, count), 1)[feet]

    def total(values: Floats) -> Floats:
        return sums(node, values, count)[feet]

    whole = np.where(stiffened, total(plating.area), np.nan)
    width = np.where(stiffened, total(plating.width), np.nan)
    area = bars.area + share * total(plating.area)

    def mean(of_bar: Floats, of_plating: Floats) -> Floats:
        return (bars.area * of_bar + share * total(plating.area * of_plating)) / area

    return Elements(
        bars.name,
        np.select([stiffened, at_corner], [STIFFENED, HARD], TIE),
        np.column_stack([mean(bars.centre[:, i], plating.centre[:, i]) for i in range(2)]),
        area,
        mean(bars.yield_stress, plating.yield_stress),
        mean(bars.modulus, plating.modulus),
        total(plating.area * plating.yield_stress) / whole,
        width,
        whole / width,
        bars.span,
        rows,
    )
