"""Seams: the sides of shells, and the beams, that are tied to a sheet of shells along it.

The sheet is the seam's host, and the member that has the side is its guest.
"""

from dataclasses import dataclass, replace

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.joints.contacts import (
    Contacts,
    Partners,
    beam_roots,
    find_contacts,
    keys,
    shortest_sides,
)
from panel_extraction.mesh.edges import Edges, find_edges
from readers.common.arrays import Bools, Floats, Ints, rows_of, stacked, take
from readers.common.groups import components, first_rows, join, largest, marked, sums
from readers.geometry import closed_corners, dot, norm, unit
from readers.model import Model
from readers.proximity import faces_near


@dataclass(frozen=True, eq=False)
class Sides:
    """Sides of shells and loose beams, each with a sheet that it may be joined to."""

    nodes: Ints  # (n, 2)
    element: Ints  # row among the shells, then the beams
    guest: Ints  # the element's sheet; the loose beams that hang together are one more
    free: Bools  # no other shell has it
    rim: Bools  # the element's sheet ends there
    host: Ints
    under: Ints  # (n, 2) a shell of the host at each end
    moves: Bools  # the guest closes the gap, and not the host


@dataclass(frozen=True, eq=False)
class Seams:
    edges: Edges
    sheet: Ints  # per shell
    places: Floats  # per node, see beam_roots
    shortest: Floats  # per node, see shortest_sides
    contacts: Contacts
    nearby: tuple[Ints, Ints]  # pairs of a contact and a shell
    sides: Sides
    unclear: Sides  # linked along a sheet, but no seam


def find_seams(model: Model, partners: Partners) -> Seams:
    count = len(model.points)
    edges = find_edges(model, model.geometry.area > 0)
    sheet = edges.sheets(len(model.shells))
    loose = np.flatnonzero(edges.between(model.beams.nodes) < 0)
    every = _linked_sides(model, edges, sheet, loose, marked(partners.node, count))
    places, shortest = beam_roots(model, loose, partners), shortest_sides(model, edges)
    contacts, nearby = find_contacts(model, sheet, partners, every.nodes, places, shortest)
    sides, ends = _along_sheets(model, every, contacts, places)

    held = model.restraints
    # Solvers tie no node twice, nor one that is restrained: so a seam's last node may be left out.
    fixed = marked(np.append(partners.node[partners.tied], held.node[~held.is_rotation]), count)
    is_seam = contacts.tied[ends].any(axis=1)
    is_seam &= (fixed[sides.nodes] | contacts.shared[ends]).all(axis=1)
    is_seam &= ~_lapped(model, sides, contacts) & ~is_long_beam(model, sides)
    seams = take(sides, is_seam)
    pair = keys(sides.guest, sides.host)
    joined = np.append(pair[is_seam], keys(seams.host, seams.guest))
    touching = np.column_stack([pair.repeat(2), ends.ravel()])[contacts.linked[ends.ravel()]]
    pairs, points = np.unique(np.unique(touching, axis=0)[:, 0], return_counts=True)
    unclear = ~is_seam & np.where(
        np.isin(pair, joined), sides.free, np.isin(pair, pairs[points > 1])
    )
    touches = marked(contacts.node[contacts.linked], count)
    long = partners.stiff & ~touches[partners.node] & ~touches[partners.other]
    far = _on_long_links(model, every, take(partners, long), sheet)
    far = take(far, ~np.isin(keys(far.guest, far.host), joined))
    return Seams(
        *(edges, sheet, places, shortest, contacts, nearby),
        replace(seams, moves=_gives_way(model, seams)),
        stacked(take(sides, unclear), far),
    )


def is_long_beam(model: Model, sides: Sides) -> Bools:
    """Such as a rail or a brace, which holds the plating only at its ends."""
    length = norm(model.points[sides.nodes[:, 1]] - model.points[sides.nodes[:, 0]])
    size = np.sqrt(model.geometry.area[sides.under]).max(axis=1)
    is_beam: Bools = sides.element >= len(model.shells)
    return is_beam & (length > limits.LONGEST_TIED_BEAM * size)


def _linked_sides(model: Model, edges: Edges, sheet: Ints, loose: Ints, linked: Bools) -> Sides:
    """Those with a linked end, as yet without a host."""
    halves = np.flatnonzero(np.take(linked[edges.nodes].any(axis=1), edges.edge))
    edge, shell = edges.edge[halves], edges.shell[halves]
    beams = loose[linked[model.beams.nodes[loose]].any(axis=1)]
    ends = model.beams.nodes[beams]
    row = components(len(linked), *ends.T)[1][ends[:, 0]]
    nodes = np.vstack([edges.nodes[edge], ends])
    return Sides(
        nodes,
        np.append(shell, len(sheet) + beams),
        np.append(sheet[shell], len(sheet) + row),
        np.append(edges.count[edge] == 1, np.ones(len(beams), bool)),
        np.append(edges.onward[halves] < 0, np.ones(len(beams), bool)),
        np.full(len(nodes), -1),
        np.full_like(nodes, -1),
        np.zeros(len(nodes), bool),
    )


def _along_sheets(
    model: Model, every: Sides, contacts: Contacts, places: Floats
) -> tuple[Sides, Ints]:
    """Each side with each sheet that both its ends lie on, and the ends' contacts."""
    row, first = join(every.nodes[:, 0], contacts.node)
    ends = np.column_stack([first, contacts.find(every.nodes[row, 1], contacts.sheet[first])])
    host = contacts.sheet[first]
    kept = (ends[:, 1] >= 0) & ~contacts.shared[ends].all(axis=1)
    kept &= (contacts.close | contacts.linked)[ends].all(axis=1)
    along = unit(np.diff(places[every.nodes[row]], axis=1))
    rise = dot(along, model.geometry.normal[contacts.shell[ends]])
    kept &= (1 - rise**2 > limits.IN_LINE**2).all(axis=1)  # else it bridges two parts of the sheet
    own = np.flatnonzero(kept & (host == every.guest[row]))
    kept[own] = every.free[row[own]] & _faces_a_shell(
        model, take(every, row[own]), contacts.thickness[first[own]]
    )
    side, ends = take(every, row[kept]), ends[kept]
    return replace(side, host=host[kept], under=contacts.shell[ends]), ends


def _faces_a_shell(model: Model, sides: Sides, thickness: Floats) -> Bools:
    """A sheet may be tied to itself, as a patch of finer shells is. Its rim is no such seam."""
    if len(thickness) == 0:
        return np.zeros(0, bool)
    ends = model.points[sides.nodes]
    reach = np.minimum(limits.JOINT_GAP * thickness, norm(ends[:, 1] - ends[:, 0]) / 3)
    row, shell, _ = faces_near(ends.mean(axis=1), reach, model.points, model.shells.nodes)
    return marked(row[shell != sides.element[row]], len(ends))


def _lapped(model: Model, sides: Sides, contacts: Contacts) -> Bools:
    """The sides of two sheets of which one lies flat on the other, as a doubler does."""
    rows = np.flatnonzero(sides.element < len(model.shells))
    shell, geometry = sides.element[rows], model.geometry
    corners = closed_corners(model.shells.nodes[shell])
    at = contacts.find(corners, sides.host[rows, None])
    flat = (at >= 0).all(axis=1) & (sides.guest != sides.host)[rows]
    if not flat.any():
        return np.zeros(len(sides.host), bool)
    rows, shell, at = rows[flat], shell[flat], at[flat]
    # A shell in a corner of the host has all its nodes on it too, but not its centre.
    reach = limits.JOINT_GAP * contacts.thickness[at].max(axis=1)
    row, under, _ = faces_near(geometry.centre[shell], reach, model.points, model.shells.nodes)
    alike = abs(dot(geometry.normal[shell[row]], geometry.normal[under])) > limits.IN_LINE
    rows = rows[row[alike & (under != shell[row])]]
    pair = keys(*np.sort([sides.guest, sides.host], axis=0))
    return np.isin(pair, pair[rows])


def _gives_way(model: Model, sides: Sides) -> Bools:
    """Of two sheets, the one with more of its rim on the other; else the one that stands off it."""
    ends, geometry = model.points[sides.nodes], model.geometry
    under = sides.under[:, 0]
    height = abs(dot(ends[:, 0] - geometry.centre[under], geometry.normal[under]))
    length = norm(ends[:, 1] - ends[:, 0])
    pairs, pair = np.unique(keys(sides.guest, sides.host), return_inverse=True)
    score = np.append(sums(pair, (length + height) * sides.rim, len(pairs)), -1.0)
    ours, theirs = score[pair], score[rows_of(pairs, keys(sides.host, sides.guest))]
    return (ours > theirs) | (ours == theirs) & (sides.guest > sides.host)


def _on_long_links(model: Model, sides: Sides, partners: Partners, sheet: Ints) -> Sides:
    """Free sides whose ends stand on two different nodes of another sheet, but off that sheet."""
    count, corners = len(model.points), closed_corners(model.shells.nodes)
    shell = first_rows(corners.ravel(), count) // 4
    stiff = take(partners, shell[partners.other] >= 0)
    other = largest(stiff.node, stiff.other, count, -1)[sides.nodes]
    under = shell[other]
    along, across = (np.diff(model.points[at], axis=1)[:, 0] for at in (sides.nodes, other))
    kept = sides.free & (other >= 0).all(axis=1) & (sheet[under[:, 0]] != sides.guest)
    kept &= dot(unit(along), unit(across)) > limits.NEARER_PARALLEL
    return take(replace(sides, nodes=other, free=~kept, host=sheet[under[:, 0]], under=under), kept)
