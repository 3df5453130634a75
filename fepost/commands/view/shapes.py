"""The model as faces and lines to draw. An owner is a row among the shells, then the beams."""

from dataclasses import dataclass

import numpy as np

from panel_extraction.structure import Rectangles, Structure
from readers.common.arrays import Bools, Floats, Ints, take
from readers.common.groups import best_rows, ratio, sums
from readers.geometry import dot, unit
from readers.model import Model

# Lines: along girders and folds, under a stiffener, otherwise between panels, and on no panel.
GIRDER, STIFFENER, SEAM, TRIM = range(4)
_FOLD = np.cos(np.radians(20))
_FACETS = 12  # of a tube
_UNKNOWN_DEPTH = 60.0  # mm, for a beam without a size


@dataclass(frozen=True, eq=False)
class Shapes:
    points: Floats
    faces: Ints  # (n, 4); a triangle repeats its last corner
    face_owner: Ints
    face_normal: Floats
    lines: Ints  # (n, 2); once for each shell on it, and these rows lie together
    line_owner: Ints
    line_kind: Ints
    line_number: Ints  # the same in the rows of one line


def model_shapes(model: Model, structure: Structure) -> Shapes:
    nodes, shells = model.shells.nodes, len(model.shells)
    corners = np.where(nodes < 0, nodes[:, 2:3], nodes)
    lines, owner, kind, number = _outlines(corners, model, structure)
    ribbons, beam, normal = _ribbons(model)
    faces = len(model.points) + np.arange(4 * len(ribbons)).reshape(-1, 4)
    edges = faces.reshape(-1, 2)
    return Shapes(
        np.vstack([model.points, ribbons.reshape(-1, 3)]),
        np.vstack([corners, faces]),
        np.concatenate([np.arange(shells), shells + beam]),
        np.vstack([model.geometry.normal, normal]),
        np.vstack([lines, edges]),
        np.concatenate([owner, shells + beam.repeat(2)]),
        np.concatenate([kind, np.full(len(edges), TRIM)]),
        np.concatenate([number, 4 * shells + np.arange(len(edges))]),
    )


def _outlines(corners: Ints, model: Model, structure: Structure) -> tuple[Ints, Ints, Ints, Ints]:
    """The shells' edges, but for those inside a panel or inside another plane part."""
    start, end = corners.ravel().astype(np.int64), np.roll(corners, -1, axis=1).ravel()
    key = np.minimum(start, end) * len(model.points) + np.maximum(start, end)
    order = np.argsort(key)
    order = order[(start != end)[order]]
    shell, is_first = order // 4, np.diff(key[order], prepend=-1) != 0
    first, number = np.flatnonzero(is_first), np.cumsum(is_first) - 1
    count = np.diff(first, append=len(order))
    one, other = shell[first], shell[first + count - 1]
    panel, role, normal = structure.shells.panel, structure.shells.role, model.geometry.normal
    fold = np.abs(dot(normal[one], normal[other])) < _FOLD
    inside = (count == 2) & (panel[one] == panel[other]) & ((panel[one] >= 0) | ~fold)

    def on_line(chosen: Bools) -> Ints:
        return np.bincount(number, chosen[shell], len(first)).astype(int)

    plates = on_line((panel >= 0) & ~np.isin(role, ("u-web", "u-face")))
    seam = (plates == 0) | (plates == 2) & ~(fold & (count == 2))
    beam_ends = np.sort(model.beams.nodes[structure.beams.role == "stiffener"]).astype(np.int64)
    stiffened = np.isin(key[order[first]], beam_ends @ [len(model.points), 1])
    stiffened |= on_line(np.isin(role, ("stiffener", "u-web"))) > 0
    kind = np.select(
        [on_line(panel >= 0) == 0, ~seam, stiffened & (plates == 2)],
        [TRIM, GIRDER, STIFFENER],
        SEAM,
    )
    kept = ~inside[number]
    rows, number = order[kept], number[kept]
    return np.column_stack([start[rows], end[rows]]), shell[kept], kind[number], number


def _ribbons(model: Model) -> tuple[Floats, Ints, Floats]:
    """The web and flange of each beam, or its tube: corners (n, 4, 3), beam and normal."""
    beams = model.beams
    depth, foot, width, level = (size[beams.section, None] for size in _profiles(model))
    ends = model.points[beams.nodes] + np.nan_to_num(beams.offset)[:, None]
    axis = unit(ends[:, 1] - ends[:, 0])
    any_way = np.cross(axis, np.eye(3)[np.abs(axis).argmin(axis=1)])
    up = unit(np.where(dot(beams.up, beams.up)[:, None] > 0, beams.up, any_way))
    side = np.cross(axis, up)

    def ribbon(one: Floats, other: Floats) -> Floats:
        return np.stack(
            [ends[:, 0] + one, ends[:, 1] + one, ends[:, 1] + other, ends[:, 0] + other], 1
        )

    webs = ribbon(foot * up, (foot + depth) * up)
    flanges = ribbon(level * up - width / 2 * side, level * up + width / 2 * side)
    is_round = (model.sections.kind == "round")[beams.section]
    drawn = np.flatnonzero((np.concatenate([depth, width])[:, 0] > 0) & ~np.tile(is_round, 2))
    beam = np.tile(np.arange(len(beams)), 2)
    facets, tube, outwards = tubes(model)
    return (
        np.vstack([np.vstack([webs, flanges])[drawn], facets]),
        np.append(beam[drawn], tube),
        np.vstack([np.vstack([side, up])[drawn], outwards]),
    )


def tubes(model: Model) -> tuple[Floats, Ints, Floats]:
    """The facets (n, 4, 3) of the round beams, each with its beam and its normal."""
    rows = np.flatnonzero((model.sections.kind == "round")[model.beams.section])
    beams = take(model.beams, rows)
    # A beam keeps only its mean offset, so two that meet share theirs, or they would form steps.
    keys = (beams.nodes * len(model.sections) + beams.section[:, None]).ravel()
    _, joint, count = np.unique(keys, return_inverse=True, return_counts=True)
    offset = np.nan_to_num(beams.offset).repeat(2, axis=0)
    offset = np.where((count == 2)[joint, None], sums(joint, offset, len(count))[joint] / 2, offset)
    ends, diameter = (
        model.points[beams.nodes] + offset.reshape(-1, 2, 3),
        model.sections.height[beams.section],
    )
    axis = unit(ends[:, 1] - ends[:, 0])
    first = unit(np.cross(axis, [0.271, 0.618, 1.0]))  # askew, so that no member lies along it
    turns = np.linspace(0, 2 * np.pi, _FACETS + 1)
    spokes = in_plane(
        0 * axis, first, np.cross(axis, first), [(np.cos(a), np.sin(a)) for a in turns]
    )
    tail, head = (ends[:, end, None] + spokes * diameter[:, None, None] / 2 for end in (0, 1))
    facets = np.stack([tail[:, :-1], tail[:, 1:], head[:, 1:], head[:, :-1]], axis=2)
    outwards = unit((spokes[:, :-1] + spokes[:, 1:]).reshape(-1, 3))
    return facets.reshape(-1, 4, 3), rows.repeat(_FACETS), outwards


def _profiles(model: Model) -> tuple[Floats, Floats, Floats, Floats]:
    """By section: the web's depth and foot, the flange's width and level, from the centroid."""
    sections = model.sections
    height, tw, bf, tf, area, inertia = np.nan_to_num(
        [
            *(sections.height, sections.web_thickness),
            *(sections.flange_width, sections.flange_thickness),
            *(sections.area, sections.inertia),
        ]
    )
    web, flange = (height - tf) * tw, bf * tf
    moment = web * (height - tf) / 2 + flange * (height - tf / 2)
    one_flange = np.isin(sections.kind, ("tee", "angle", "bulb")) & (web + flange > 0)
    centroid = np.divide(moment, web + flange, out=height / 2, where=one_flange)
    # A section known by its properties alone is drawn as a cross of about its size.
    shapeless = height <= 0
    flat_bar = np.sqrt(
        np.divide(12 * inertia, area, out=np.zeros(len(area)), where=area > 0).clip(0)
    )
    girth = np.where(area > 0, np.sqrt(area.clip(0)), _UNKNOWN_DEPTH)
    depth = np.where(height > 0, height, np.maximum(flat_bar, girth))
    foot = np.where(shapeless, -depth / 2, -centroid)
    lying = (sections.kind == "flat") & (tw > height)
    width = np.select([shapeless, lying], [girth, tw], bf)
    return np.where(lying, 0, depth), foot, width, np.where(shapeless | lying, 0, foot + depth)


def section_lines(corners: Floats, axis: int, level: float) -> Floats:
    """(n, 2, 3): where the faces with these corners (m, 4, 3) cross a plane of a global axis."""
    height = corners[..., axis] - level
    crossing = (height > 0) != (np.roll(height, -1, axis=1) > 0)
    face, start = np.nonzero(crossing)
    end = (start + 1) % 4
    share = height[face, start] / (height[face, start] - height[face, end])
    points = corners[face, start] + share[:, None] * (corners[face, end] - corners[face, start])
    return points.reshape(-1, 2, 3)


def cut_faces(corners: Floats, beyond: Floats) -> tuple[Floats, Ints]:
    """What is left of faces (n, 4, 3) where `beyond` (n, 4) is not positive, and each one's row."""
    halves = [[0, 1, 2], [0, 2, 3]]
    start, height = corners[:, halves].reshape(-1, 3, 3), beyond[:, halves].reshape(-1, 3)
    end, next_height = np.roll(start, -1, axis=1), np.roll(height, -1, axis=1)
    crossing = start + ratio(height, height - next_height)[..., None] * (end - start)
    found = np.stack([start, crossing], axis=2).reshape(-1, 6, 3)
    kept = np.stack([height <= 0, (height > 0) != (next_height > 0)], axis=2).reshape(-1, 6)
    rows = np.flatnonzero(kept.any(axis=1))
    place = np.minimum(np.arange(4), kept[rows].sum(axis=1, keepdims=True) - 1)
    slots = np.take_along_axis(np.argsort(~kept[rows], axis=1, kind="stable"), place, axis=1)
    return found[rows[:, None], slots], rows // 2


def central_shells(model: Model, structure: Structure) -> Ints:
    """Each panel's shell that is nearest to its centre."""
    rows = np.flatnonzero(structure.shells.panel >= 0)
    panel = structure.shells.panel[rows]
    away = model.geometry.centre[rows] - structure.panels.centre[panel]
    return rows[best_rows(panel, -dot(away, away), len(structure.panels.area))]


def in_plane(centre: Floats, u: Floats, v: Floats, pattern: list[tuple[float, float]]) -> Floats:
    """(n, corners, 3): the pattern's points at each centre, in the axes u and v."""
    x, y = np.array(pattern, float).T[:, None, :, None]
    return centre[:, None] + x * u[:, None] + y * v[:, None]


def rectangle_frames(rectangles: Rectangles) -> Floats:
    """(n, 5, 3): a closed line round each rectangle."""
    x = rectangles.x_axis * rectangles.a[:, None] / 2
    y = np.cross(rectangles.normal, rectangles.x_axis) * rectangles.b[:, None] / 2
    return in_plane(rectangles.centre, x, y, [(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])


def axis_arrows(rectangles: Rectangles) -> Floats:
    """(n, 5, 3): an arrow along each rectangle's x, in one stroke."""
    size = np.minimum(rectangles.a * 0.3, rectangles.b * 0.6)[:, None]
    x, y = rectangles.x_axis * size, np.cross(rectangles.normal, rectangles.x_axis) * size
    return in_plane(rectangles.centre, x, y, [(-1, 0), (1, 0), (0.5, 0.22), (1, 0), (0.5, -0.22)])
