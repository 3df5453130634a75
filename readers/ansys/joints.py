"""What joins nodes beside shells and beams: equations, springs, solids and contact."""

import numpy as np

from readers.ansys import element_types as kinds
from readers.ansys.database import Database
from readers.common.arrays import Bools, Floats, Ints, rows_of
from readers.common.groups import first_rows, largest, sums
from readers.connectivity import distinct_rows
from readers.face_links import face_links
from readers.geometry import norm, shell_geometry
from readers.links import (
    ALL_FREEDOMS,
    FLEXIBLE,
    RIGID,
    Links,
    all_links,
    equation_freedoms,
    freedom_bits,
    in_global_axes,
    links,
    lone_links,
)

_PILOT_SHAPE = 99
_BONDED = (5, 6)  # KEYOPT(12) of a contact element
_PINBALL = 5  # among its real constants
_APART = (*kinds.ALL_SHELLS, *kinds.BEAMS, *kinds.RODS, *kinds.WITHOUT_STIFFNESS, *kinds.CONTACTS)


def read_links(data: Database) -> Links:
    rows = np.flatnonzero(~np.isin(data.routine, _APART))
    is_rigid = (data.routine[rows] == kinds.MULTIPOINT) & (data.option(1, rows) <= 1)
    ends, nodes = _hub_first(data.node_rows(rows[is_rigid], 2)), data.node_rows(rows[~is_rigid])
    is_alone = (nodes[:, 1:] < 0).all(axis=1) | (nodes[:, 0] < 0)
    coupled = rows_of(data.node_ids, data.coupled[:, :2].astype(int))
    is_beam = data.option(1, rows[is_rigid]) == 1  # a rigid link only keeps its length
    found = all_links(
        links(ends[:, 0], ends[:, 1], RIGID, ALL_FREEDOMS * is_beam),
        links(nodes[:, :1], nodes[:, 1:], FLEXIBLE),
        lone_links(nodes[is_alone]),
        links(coupled[:, 0], coupled[:, 1], data.coupled[:, 2], data.coupled[:, 3].astype(int)),
        lone_links(np.unique(data.node_rows(_bedded(data), 8))),
        *_contact_links(data),
    )
    return in_global_axes(found, data.to_global)


def reaches_ground(data: Database) -> bool:
    """Whether anything but the supports may take load: then the reactions need not balance it."""
    others = np.flatnonzero(~np.isin(data.routine, _APART))
    nodes = data.node_rows(others)
    if len(_bedded(data)) or ((nodes[:, 1:] < 0).all(axis=1) | (nodes[:, 0] < 0)).any():
        return True
    # Ansys fixes a rigid target by itself. Unlike a pilot, it has several nodes of its own.
    targets = data.node_rows(data.of_kind(*kinds.TARGETS), 2)
    solid = np.flatnonzero(~np.isin(data.routine, (*kinds.WITHOUT_STIFFNESS, *kinds.CONTACTS)))
    targets = targets[targets[:, 1] >= 0]
    return bool(len(targets)) and not np.isin(targets, data.node_rows(solid)).all()


def _hub_first(pairs: Ints) -> Ints:
    """The node that more pairs share is the reference of each."""
    _, which, counts = np.unique(pairs.ravel(), return_inverse=True, return_counts=True)
    shared = counts[which].reshape(-1, 2)
    return np.where(shared[:, 1:] > shared[:, :1], pairs[:, ::-1], pairs)


def _bedded(data: Database) -> Ints:
    """Elements on an elastic foundation."""
    found = [np.empty(0, int)]
    for number, routine in kinds.ROUTINES.items():
        if routine.foundation and len(rows := data.of_kind(number)):
            values = data.constants(rows, max(routine.foundation) + 1)
            found.append(rows[values[:, routine.foundation].any(axis=1)])
    return np.concatenate(found)


def _pilots(data: Database, contacts: Ints) -> Ints:
    """The row of the node that steers each contact element as a constraint, or -1."""
    own, targets = data.elements, data.of_kind(*kinds.TARGETS)
    sets, first, counts = np.unique(own.real[targets], return_index=True, return_counts=True)
    nodes = data.node_rows(targets[first], 2)
    is_pilot = (counts == 1) & ((own.shape[targets[first]] == _PILOT_SHAPE) | (nodes[:, 1] < 0))
    pilot = np.append(np.where(is_pilot, nodes[:, 0], -1), -1)[rows_of(sets, own.real[contacts])]
    return np.where(np.isin(data.option(12, contacts), _BONDED), pilot, -1)


def _contact_links(data: Database) -> tuple[Links, ...]:
    """KEYOPT(4) = 1 spreads a pilot node's load by area or length; else the surface is rigid."""
    rows = data.of_kind(*kinds.CONTACTS)
    pilot, nodes, routine = _pilots(data, rows), data.node_rows(rows, 8), data.routine[rows]
    points = data.node_values[:, :3]
    size = np.select(
        [np.isin(routine, kinds.FACE_CONTACTS), nodes[:, 1] >= 0],
        [
            shell_geometry(points, nodes[:, :4]).area,
            norm(points[nodes[:, 1]] - points[nodes[:, 0]]),
        ],
        1.0,
    )
    share = size / np.maximum((nodes >= 0).sum(axis=1), 1)
    every = links(pilot[:, None], nodes, np.where(data.option(4, rows) == 1, share, RIGID)[:, None])
    first, which = distinct_rows(np.column_stack([every.reference, every.node]))
    weight = sums(which, every.weight)
    # KEYOPT(4) of the pilot has a digit for each freedom that it ties, UX last; 0 ties them all.
    targets, digits = data.of_kind(*kinds.TARGETS), np.zeros(len(points) + 1, int)
    digits[data.node_rows(targets, 1)[:, 0]] = data.option(4, targets)
    tied = freedom_bits(digits[every.reference[first], None] // 10 ** np.arange(6) % 10 > 0)
    tied = np.where(tied > 0, tied, ALL_FREEDOMS) * (weight == RIGID)
    steered = links(every.reference[first], every.node[first], weight, tied)
    bonded = _bonded(data, rows[(pilot < 0) & np.isin(data.option(12, rows), _BONDED)])
    return steered, bonded, lone_links(np.setdiff1d(nodes[pilot < 0], bonded.node))


def _bonded(data: Database, contacts: Ints) -> Links:
    """Each pair's nodes within the pinball of its targets, if those lie on shells.

    Without PINB, the pinball has about the shells' thickness; a positive one is in four of those.
    """
    own, targets, found = data.elements, data.of_kind(*kinds.TARGETS), []
    if len(contacts) == 0:
        return all_links()

    def thick(routine: int, _: int, real: int, number: int) -> float:
        section = data.shell_section(routine, number)
        return np.nan_to_num(section.thickness if section else data.real(real, 1)[0])

    shells, count = data.of_kind(*kinds.ALL_SHELLS), len(data.node_ids) + 1
    corners = data.node_rows(shells, 4).ravel() % count
    thickness = largest(corners, data.each(shells, thick).repeat(4), count, 0.0)
    for real in np.unique(own.real[contacts]).tolist():
        faces = data.node_rows(targets[own.real[targets] == real], 4)
        faces = np.where(faces < 0, faces[:, :1], faces)
        faces = faces[(faces[:, 0] >= 0) & (thickness[faces[:, 0]] > 0)]
        pinball = data.real(real, _PINBALL + 1)[_PINBALL]
        reach = -pinball if pinball < 0 else (4 * pinball or 1) * thickness[faces[:, 0]]
        nodes = data.node_rows(contacts[own.real[contacts] == real], 8)
        found.append(face_links(data.node_values[:, :3], nodes, faces, reach, FLEXIBLE))
    return all_links(*found)


def pressed_by_contact(data: Database) -> Ints:
    """Nodes of the pairs that can press on plating: all but pilots' and bonded edges."""
    rows = data.of_kind(*kinds.CONTACTS)
    is_face = np.isin(data.routine[rows], kinds.FACE_CONTACTS)
    rows = rows[(_pilots(data, rows) < 0) & (is_face | ~np.isin(data.option(12, rows), _BONDED))]
    both = data.of_kind(*kinds.CONTACTS, *kinds.TARGETS)
    both = both[np.isin(data.elements.real[both], data.elements.real[rows])]
    return np.setdiff1d(data.node_rows(both), -1)


def equation_pairs(equation: Ints, node: Ints, freedom: Ints, factor: Floats) -> Floats:
    """Rows for `Database.coupled` from the terms of constraint equations, numbered from 0.

    An equation between two nodes is rigid, as CERIG writes it. One that makes a translation of
    its first node a mean of that of several others interpolates, as RBE3 writes it.
    """
    count = int(equation.max(initial=-1)) + 1
    lead = first_rows(equation, count)[equation]
    is_other = node != node[lead]
    distinct = distinct_rows(np.column_stack([equation, node]))[0]
    size = np.bincount(equation[distinct], minlength=count)[equation]
    share = np.where(is_other & (freedom == freedom[lead]), -factor / factor[lead], 0.0)
    is_mean: Bools = np.isclose(sums(equation, share, count), 1, atol=1e-4)[equation]
    is_mean &= (size > 2) & (freedom[lead] < 3)
    pairs = np.column_stack([node[lead], node])
    spreads = np.isin(node[lead], node[lead][is_mean]) & (size > 2) & is_other
    which = np.unique(pairs[spreads], axis=0, return_inverse=True)[1].ravel()
    weights = np.maximum(sums(which, (share * is_mean)[spreads]), 0.0)
    tied = equation_freedoms(equation, node, freedom, factor)
    two, of_two = united(pairs[:, ::-1], tied, is_other & (size == 2))
    many, of_many = united(pairs, tied, is_other & (size > 2) & ~spreads)
    rigid, alone = np.concatenate([_hub_first(two), many]), node[size == 1]
    means, of_means = united(pairs, tied, spreads)
    return np.concatenate(
        [
            np.column_stack([means, weights, of_means]),
            weighted_pairs(rigid[:, 0], rigid[:, 1], RIGID, np.append(of_two, of_many)),
            weighted_pairs(alone, alone, FLEXIBLE),  # such an equation holds a node to the ground
        ]
    )


def united(pairs: Ints, freedoms: Ints, chosen: Bools | slice = slice(None)) -> tuple[Ints, Ints]:
    """The distinct pairs among those chosen, each with the freedoms of all its rows."""
    distinct, which = np.unique(pairs[chosen], axis=0, return_inverse=True)
    tied = np.zeros(len(distinct), int)
    np.bitwise_or.at(tied, which.ravel(), freedoms[chosen])
    return distinct, tied


def weighted_pairs(
    reference: Ints | int, node: Ints, weight: Floats | float, freedoms: Ints | int = 0
) -> Floats:
    """Rows for `Database.coupled`."""
    return np.column_stack(np.broadcast_arrays(reference, node, weight, freedoms)).astype(float)
