"""The mesh's edges and every stiffener, for rules on members. A run does not store them."""

from dataclasses import dataclass

import numpy as np

from panel_extraction.framing.framing import Framing
from panel_extraction.framing.profiles import PROFILES
from panel_extraction.framing.stated_profiles import ENDS
from panel_extraction.mesh.edges import Edges
from panel_extraction.results.stiffeners import LUMPED
from readers.common.arrays import Bools, Floats, Ints, Notes, Words, take, with_reasons
from readers.common.groups import join, least, marked
from readers.geometry import unit

_SIZES = ("hw", "tw", "bf", "tf", "df", "b1", "b2")


@dataclass(frozen=True, eq=False)
class Stiffeners:
    """A row per span and section, also where no buckling model has it. As in EdgeStiffeners."""

    element: Ints
    profile: Words
    hw: Floats
    tw: Floats
    bf: Floats
    tf: Floats
    df: Floats
    b1: Floats
    b2: Floats
    span: Floats
    ends: Words
    overhanging: Bools  # an end rests on nothing
    yield_stress: Floats
    reason: Notes  # why its section is not known


@dataclass(frozen=True, eq=False)
class Roots:
    """A row per side of a panel's shell on which a stiffener stands."""

    stiffener: Ints
    shell: Ints
    along: Floats  # (n, 3) unit vector
    length: Floats
    rise: Floats  # (n, 3) from the plate towards the stiffener; 0 if the mesh does not tell


@dataclass(frozen=True, eq=False)
class Members:
    edges: Edges
    edge_of_beam: Ints  # -1 if it lies on none
    stiffeners: Stiffeners
    roots: Roots
    # Pairs of a stiffener and an element of its web: a row among the shells, then the beams.
    web_of: Ints
    web_element: Ints


def member_tables(framing: Framing, panel: Ints, wanted: Bools) -> Members:
    """`panel` is per shell, and `wanted` per bar."""
    regions, bars, spans = framing.regions, framing.bars, framing.spans
    borders, edges = regions.borders, regions.edges
    sides = np.flatnonzero(marked(bars.edge, len(edges))[borders.edge])
    sides = sides[(panel[borders.shell[sides]] >= 0)]
    sides = sides[~framing.roles.in_stiffener[borders.region[sides]]]
    side, bar = join(borders.edge[sides], bars.edge)
    side, bar = sides[side[wanted[bar]]], bar[wanted[bar]]

    every = framing.profiles
    sections = np.column_stack([every.kind, *(getattr(every, name) for name in _SIZES[:5])])
    section = np.unique(np.nan_to_num(sections).round(1), axis=0, return_inverse=True)[1].ravel()
    keys = spans.of_bar[bar] * len(section) + section[bars.profile[bar]]
    _, first, stiffener = np.unique(keys, return_index=True, return_inverse=True)
    span, profiles = spans.of_bar[bar[first]], take(every, bars.profile[bar[first]])
    stated = profiles.snipes >= 0
    stiffeners = Stiffeners(
        element=least(stiffener, bars.element[bar], len(first), np.iinfo(bars.element.dtype).max),
        profile=PROFILES[profiles.kind],
        **{name: getattr(profiles, name) for name in _SIZES},
        span=spans.length[span],
        ends=ENDS[np.where(stated, profiles.snipes, spans.snipes[span])],
        overhanging=spans.overhanging[span] & ~stated,
        yield_stress=spans.yield_stress[span],
        reason=with_reasons(profiles.reason, (profiles.lumped_by_name, LUMPED)),
    )
    along, rise = unit(edges.vectors(bars.edge[bar])), bars.normal[bar] * bars.side[bar, None]
    roots = Roots(stiffener, borders.shell[side], along, borders.length[side], rise)

    webs = np.unique(np.column_stack([stiffener, bars.web[bar]])[bars.web[bar] >= 0], axis=0)
    row, shell = join(webs[:, 1], regions.of_shell)
    beam = bars.beam[bar]
    return Members(
        edges,
        framing.beams.edge,
        stiffeners,
        roots,
        np.append(webs[row, 0], stiffener[beam >= 0]),
        np.append(shell, len(panel) + beam[beam >= 0]),
    )
