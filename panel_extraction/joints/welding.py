"""The model in which the members on both sides of every seam share their nodes."""

from dataclasses import dataclass, replace

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.joints.contacts import Partners, find_partners, keys
from panel_extraction.joints.cutting import Cutter
from panel_extraction.joints.seams import Seams, Sides, find_seams
from panel_extraction.regions.restraints import holds
from readers.common.arrays import Bools, Floats, Ints, stacked, take
from readers.common.groups import best_rows, components, join, largest, marked
from readers.connectivity import collapse_quads, distinct_rows
from readers.geometry import closed_corners, dot, norm, unit
from readers.links import ON_FACE, Links
from readers.model import Beams, Model, Restraints
from readers.proximity import nearest_of, on_faces, on_sides


@dataclass(frozen=True, eq=False)
class Welded:
    """The pieces of a cut element follow each other, and all have its id."""

    model: Model
    shell: Ints  # for each of its shells, the row in the user's model
    beam: Ints
    node: Ints  # for each of the user's nodes, the row in `model`
    # The rest has the user's rows, as in Seams.
    sheet: Ints
    places: Floats
    joined: Sides
    unclear: Sides


def weld(model: Model) -> Welded | None:
    """None if no link runs along a shell."""
    if len(model.links.node) == 0 or len(model.shells) == 0:
        return None
    if len((partners := find_partners(model)).node) == 0:
        return None
    seams = find_seams(model, partners)
    if len(seams.sides.host) + len(seams.unclear.host) == 0:
        return None
    points, sides = _closed_gaps(model, seams, partners)
    contacts, (contact, shell), edges = seams.contacts, seams.nearby, seams.edges
    used = marked(contacts.find(sides.nodes, sides.host[:, None]), len(contacts.node))
    welds = _are_welds(model, seams, used)
    links = take(model.links, ~welds)
    held = {id(own): own for own in (model.restraints, *model.case_restraints.values())}
    bound = marked(np.concatenate([links.node, *(own.node for own in held.values())]), len(points))
    rims = edges.nodes[bound[edges.nodes].all(axis=1)]

    cutter = Cutter(points, model.shells.nodes, np.vstack([model.beams.nodes, sides.nodes, rims]))
    cutter.insert(contacts.node, contact[used[contact]], shell[used[contact]])
    lines = len(model.beams) + np.arange(len(sides.host))
    failed = cutter.follow(lines, sides.host, sides.element, seams.sheet)

    rim = cutter.line_of - len(model.beams) - len(lines)
    on_rims = cutter.lines[rim >= 0].ravel(), rims[rim[rim >= 0]].repeat(2, axis=0)
    restraints = {key: _restraints(own, cutter.node, *on_rims) for key, own in held.items()}
    nodes, shell = _pieces(cutter)
    beams, beam = _beams(model, cutter, sides)
    added = np.arange(len(cutter.points) - len(points)) + model.node_ids[-1] + 1
    joined = replace(
        model,
        node_ids=np.append(model.node_ids, added),
        points=cutter.points,
        shells=replace(take(model.shells, shell), nodes=nodes),
        beams=beams,
        restraints=restraints[id(model.restraints)],
        case_restraints={case: restraints[id(own)] for case, own in model.case_restraints.items()},
        links=_links(links, cutter.node, *on_rims),
        shell_offset=None if model.shell_offset is None else model.shell_offset[shell],
    )
    unclear = stacked(seams.unclear, take(sides, failed))
    sides = take(sides, ~failed & (sides.moves | (sides.guest == sides.host)))
    return Welded(joined, shell, beam, cutter.node, seams.sheet, seams.places, sides, unclear)


def _closed_gaps(model: Model, seams: Seams, partners: Partners) -> tuple[Floats, Sides]:
    """The points with the guests' nodes on their hosts, and the seams that are then closed."""
    contacts, sides, points = seams.contacts, seams.sides, seams.places.copy()
    ends = contacts.find(sides.nodes, sides.host[:, None])
    moving = np.flatnonzero(marked(ends[sides.moves], len(contacts.node)) & ~contacts.shared)
    stays = ~marked(contacts.node[moving], len(points))
    points[stays] = model.points[stays]
    turn = np.arange(len(moving)) - np.searchsorted(contacts.node[moving], contacts.node[moving])
    # A node may lie on several hosts, and a host may itself be a guest.
    for number in np.tile(np.unique(turn), 4):
        rows = moving[turn == number]
        foot, corners = _feet(model, seams, points, rows)
        places = points[corners]
        size = np.minimum(seams.shortest[contacts.node[rows]], seams.shortest[corners].min(axis=1))
        snap = np.minimum(
            limits.ON_MESH_LINE[0] * contacts.thickness[rows], limits.ON_MESH_LINE[1] * size
        )
        for choices in (on_sides(foot, places), places):
            nearest = nearest_of(foot, choices)
            foot = np.where((norm(nearest - foot) <= snap)[:, None], nearest, foot)
        points[contacts.node[rows]] = foot
    points = _gathered(seams, partners, points)
    # The other way round, a seam counts only where it has come to lie on its host.
    back = ~sides.moves & (sides.guest != sides.host)
    rows = np.flatnonzero(marked(ends[back], len(contacts.node)) & ~contacts.shared)
    gap = norm(_feet(model, seams, points, rows)[0] - points[contacts.node[rows]])
    is_open = marked(rows[gap > limits.TOUCHING], len(contacts.node))
    return points, take(sides, ~(back & is_open[ends].any(axis=1)))


def _gathered(seams: Seams, partners: Partners, points: Floats) -> Floats:
    """Nodes that are tied to each other across a gap meet at the one that has moved least.

    Where many plates join, their nearest points on each other need not be the same.
    """
    contacts, count = seams.contacts, len(points)
    node, other = partners.node, partners.other
    t = largest(contacts.node, contacts.thickness, count, 0.0)[node]
    size = np.minimum(seams.shortest[node], seams.shortest[other])
    gap, left = (norm(at[node] - at[other]) for at in (seams.places, points))
    close = ~partners.on_face & (
        gap <= np.minimum(limits.JOINT_GAP * t, limits.JOINT_GAP_SHARE * size)
    )
    close |= left <= np.minimum(limits.ON_MESH_LINE[0] * t, limits.ON_MESH_LINE[1] * size)
    close &= partners.tied & np.isin(node, seams.sides.nodes) & np.isfinite(seams.shortest[other])
    groups, group = components(count, node[close], other[close])
    moved = norm(points - seams.places).round(3) + np.isinf(seams.shortest) * 1e-6
    return points[best_rows(group, -moved, groups)[group]]


def _feet(model: Model, seams: Seams, points: Floats, rows: Ints) -> tuple[Floats, Ints]:
    """For some contacts, the nearest point of the host and the corners of the shell there."""
    row, found = join(rows, seams.nearby[0])
    places = points[seams.contacts.node[rows[row]]]
    corners = closed_corners(model.shells.nodes[seams.nearby[1][found]])
    foot = on_faces(places, points[corners])
    best = best_rows(row, -norm(foot - places), len(rows))
    return foot[best], corners[best]


def _are_welds(model: Model, seams: Seams, used: Bools) -> Bools:
    """The links of the seams' nodes, but not those that lead far away, as an end section's do."""
    contacts, links, count = seams.contacts, model.links, len(model.points)
    rows = np.flatnonzero(used & contacts.tied)
    corners = model.points[closed_corners(model.shells.nodes[contacts.shell[rows]])]
    reach = np.full(count, -1.0)
    reach[contacts.node[rows]] = norm(np.ptp(corners, axis=1)) + contacts.thickness[rows]
    length = norm(seams.places[links.node] - seams.places[links.reference])
    is_near = length <= np.maximum(reach[links.node], reach[links.reference])
    is_spider = marked(links.reference[~is_near & (links.freedoms > 0)], count)
    is_spider &= ~marked(seams.edges.nodes, count)
    is_near &= ~is_spider[links.reference] & (links.node != links.reference)
    under = marked(closed_corners(model.shells.nodes[contacts.shell[used]]), count)
    return is_near | (links.freedoms & ON_FACE > 0) & under[links.reference]


def _pieces(cutter: Cutter) -> tuple[Ints, Ints]:
    """Without those that have lost their area, but one at least of each shell."""
    nodes, shell = cutter.shells, cutter.shell_of
    flat = (nodes[:, 3] < 0) & (nodes[:, :3] == np.roll(nodes[:, :3], 1, axis=1)).any(axis=1)
    rows = np.flatnonzero(~flat | ~marked(shell[~flat], len(shell))[shell])
    rows = rows[np.argsort(shell[rows], kind="stable")]
    nodes, is_quad = nodes[rows], nodes[rows, 3] >= 0
    nodes[is_quad] = collapse_quads(nodes[is_quad])
    return nodes, shell[rows]


def _beams(model: Model, cutter: Cutter, sides: Sides) -> tuple[Beams, Ints]:
    """A beam that is moved onto its plating stays in place by its offset."""
    given, rows = model.beams, np.flatnonzero(cutter.line_of < len(model.beams))
    rows = rows[np.argsort(cutter.line_of[rows], kind="stable")]
    beam, nodes = cutter.line_of[rows], cutter.lines[rows]
    before, after = model.points[given.nodes], cutter.points[cutter.node[given.nodes]]
    shift, along = (before - after).mean(axis=1), unit(after[:, 1] - after[:, 0])
    shift -= along * dot(shift, along)[:, None]
    shift *= marked(sides.element, len(model.element_ids))[len(model.shells) :, None]
    beams = take(replace(given, offset=given.offset + shift), beam)
    pinned = beams.pinned & (nodes == cutter.node[beams.nodes])
    return replace(beams, nodes=nodes, pinned=pinned), beam


def _restraints(held: Restraints, name: Ints, nodes: Ints, ends: Ints) -> Restraints:
    """A node on a side is held as both `ends` of that side are."""
    row, found = join(ends[:, 0], held.node)
    new = take(held, found)
    shifts, turns = (holds(held, ends[row, 1], new.direction, kind) for kind in (False, True))
    new = take(replace(new, node=nodes[row]), np.where(new.is_rotation, turns, shifts))
    every = stacked(replace(held, node=name[held.node]), new)
    columns = np.column_stack([every.node, every.is_rotation, every.direction.round(6)])
    return take(every, distinct_rows(columns)[0])


def _links(links: Links, name: Ints, nodes: Ints, ends: Ints) -> Links:
    """A node on a side is linked as both `ends` of that side are."""
    is_lone = links.node == links.reference
    partner = np.where(is_lone, len(name), links.reference)
    row, found = join(ends[:, 0], links.node)
    kept = np.isin(keys(ends[row, 1], partner[found]), keys(links.node, partner))
    kept &= (nodes[row, None] != name[ends[row]]).all(axis=1)
    row, found = row[kept], found[kept]
    first = np.unique(keys(nodes[row], found), return_index=True)[1]
    node, found = nodes[row[first]], found[first]
    links = replace(links, node=name[links.node], reference=name[links.reference])
    reference = np.where(is_lone[found], node, links.reference[found])
    return stacked(links, replace(take(links, found), node=node, reference=reference))
