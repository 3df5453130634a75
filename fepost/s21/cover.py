"""A model seen as a hatch cover: which way is up, and the part that each panel plays."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from fepost.common.orientation import find_up
from fepost.s21.span import WEB_ROLES
from fepost.s21.webs import Webs, find_webs
from panel_extraction.overrides import Point
from panel_extraction.regions.supports import is_held
from panel_extraction.results.members import Members
from panel_extraction.structure import Structure
from readers.common.arrays import Bools, Floats, Ints, Words, repeat_counts
from readers.common.groups import best_rows, components, largest, least, marked, means, sums
from readers.geometry import closed_corners, dot, unit
from readers.model import Model

TOP, BOTTOM, WEB, EDGE = "top plating", "bottom plating", "girder web", "edge girder"
_PLATES = ("plating", *WEB_ROLES)
_LEVEL = 0.5  # cosine between the vertical and the normal of a plate that is no web
_BENEATH = 50.0  # mm between two skins, at least
_MARGIN = 0.55  # of a rectangle's size, from its centre: so that neighbours leave no gap
_PROBES = np.array([(0, 0), (-0.3, -0.3), (-0.3, 0.3), (0.3, -0.3), (0.3, 0.3)])


@dataclass(frozen=True, eq=False)
class Cover:
    model: Model
    structure: Structure
    members: Members
    up: Floats
    webs: Webs
    level: Bools  # per shell: it is nearer to level than to upright
    # The rest has a row per panel.
    part: Words  # blank for a trough, a bracket or a wide flange
    rectangle: Ints  # its widest
    spacing: Floats  # s in mm: its width between stiffeners or girders
    outward: Floats  # (n, 3) away from the cover, for an edge girder

    def shells_of(self, *parts: str) -> Bools:
        return np.append(np.isin(self.part, parts), False)[self.structure.shells.panel]

    def is_mirrored(self, halves: Ints) -> Bools:
        return _in_symmetry_plane(self.model, self.members, self.webs, halves)


def find_cover(
    model: Model,
    structure: Structure,
    members: Members,
    vertical: Point | None = None,
    weather: Floats | None = None,
) -> Cover:
    """`weather` is the resultant of the weather load, which may tell the top of a double skin."""
    panels, rectangles, shells = structure.panels, structure.rectangles, structure.shells
    geometry, count = model.geometry, len(panels.element)
    axis = find_up(model, structure, vertical, cover=True)
    level = abs(geometry.normal @ axis) > _LEVEL
    rectangle = best_rows(rectangles.panel, np.nan_to_num(rectangles.b), count)
    is_plate = np.isin(panels.role, _PLATES)
    lying = means(shells.panel + 1, level * 1.0, geometry.area, count + 1)[1:] > 0.5
    free = np.strings.endswith(rectangles.long_edges[rectangle], "free")
    free |= np.strings.endswith(rectangles.short_edges[rectangle], "free")

    skin = lying & (panels.role == "plating") & ~free
    up = axis * _sense(model, structure, axis, skin, is_plate & ~lying, vertical, weather)
    covered = _covered(structure, rectangle, is_plate & lying, up)
    top = is_plate & lying & ~covered & (skin | _in_upper_half(model, structure, up))
    upright = ~level & np.isin(shells.role, (*_PLATES, "excluded")) & (geometry.area > 0)
    webs = find_webs(model, members.edges, upright, up)
    outward = _outward(model, structure, members, webs, level, free, up)
    parts = {
        TOP: top,
        BOTTOM: is_plate & lying & ~free,
        EDGE: is_plate & ~lying & outward.any(axis=1),
        WEB: is_plate & ~lying,
    }
    part = np.select(list(parts.values()), list(parts), "")
    spacing = _spacing(model, structure, rectangle)
    return Cover(model, structure, members, up, webs, level, part, rectangle, spacing, outward)


def is_double_skin(cover: Cover) -> bool:
    """The bottom plating closes most of it."""
    top, bottom = (cover.structure.panels.area[cover.part == part].sum() for part in (TOP, BOTTOM))
    return bool(bottom > top / 2)


def _sense(
    model: Model,
    structure: Structure,
    axis: Floats,
    skin: Bools,
    is_web: Bools,
    vertical: Point | None,
    weather: Floats | None,
) -> float:
    """-1 where the cover lies upside down along the axis."""
    panels, pressed_along = structure.panels, weather is not None and weather @ axis > 0
    if not (skin.any() and is_web.any()):
        return -1.0 if pressed_along and (vertical is not None or axis[2] < 0.999) else 1.0
    height = panels.centre @ axis
    plating, webs = (np.average(height[of], weights=panels.area[of]) for of in (skin, is_web))
    depth = np.ptp(model.points[model.shells.nodes[:, :3]] @ axis)
    spread = np.average(abs(height[skin] - plating), weights=panels.area[skin])
    if abs(plating - webs) > max(spread / 2, 0.05 * depth):  # the webs hang from a single skin
        return -1.0 if plating < webs and (vertical is None or pressed_along) else 1.0
    # A double skin stands on its supports. Where z is its normal, they must show that z is down.
    held = model.restraints
    feet = model.points[held.node[~held.is_rotation & (abs(held.direction @ axis) > _LEVEL)]]
    above = (np.mean(feet @ axis) - plating) / depth if len(feet) else 0.0
    return -1.0 if pressed_along and above > (0.1 if axis[2] > 0.999 else -0.1) else 1.0


def _covered(structure: Structure, rectangle: Ints, lying: Bools, up: Floats) -> Bools:
    """The panels that have other plating above all of them."""
    of, rows = structure.rectangles, np.flatnonzero(lying)
    rows = rows[np.isfinite((of.a * of.b)[rectangle[rows]])]
    at = rectangle[rows]
    if len(rows) == 0:
        return np.zeros(len(lying), bool)
    centre, normal = of.centre[at], of.normal[at]
    axes = np.stack([of.x_axis[at], np.cross(normal, of.x_axis[at])], axis=1)
    size = np.column_stack([of.a[at], of.b[at]])
    probes = (centre[:, None] + (_PROBES * size[:, None]) @ axes).reshape(-1, 3)
    plan = np.eye(3) - np.outer(up, up)
    near = KDTree(probes @ plan).query_ball_point(centre @ plan, _MARGIN * np.hypot(*size.T))
    roof, _ = repeat_counts(np.fromiter(map(len, near), int))
    probe = np.concatenate(near).astype(int)
    gap = dot(centre[roof] - probes[probe], normal[roof]) / (normal[roof] @ up)
    on_roof = probes[probe] + gap[:, None] * up - centre[roof]
    inside = (abs(dot(on_roof[:, None], axes[roof])) <= _MARGIN * size[roof]).all(axis=1)
    under = marked(probe[inside & (gap > _BENEATH)], len(probes)).reshape(len(rows), -1)
    return marked(rows[under.all(axis=1)], len(lying))


def _in_upper_half(model: Model, structure: Structure, up: Floats) -> Bools:
    """Per panel, of the shells that hang together with it, such as a leaf of a folding cover."""
    nodes = closed_corners(model.shells.nodes)
    count, leaf = components(len(model.points), nodes.ravel(), nodes[:, 0].repeat(4))
    height = model.points @ up
    middle = (largest(leaf, height, count) + least(leaf, height, count)) / 2
    upper = model.geometry.centre @ up >= middle[leaf[nodes[:, 0]]] - _BENEATH
    return marked(structure.shells.panel[upper], len(structure.panels.element) + 1)[:-1]


def _in_symmetry_plane(model: Model, members: Members, webs: Webs, halves: Ints) -> Bools:
    """The halves of webs that are held across their plane at both ends, and against turning."""
    shell = members.edges.shell[halves].repeat(2)
    nodes = members.edges.nodes[members.edges.edge[halves]].ravel()
    held = is_held(model, nodes, model.geometry.normal[shell])
    held &= is_held(model, nodes, webs.along[shell], rotation=True)
    return held[::2] & held[1::2]


def _outward(
    model: Model,
    structure: Structure,
    members: Members,
    webs: Webs,
    level: Bools,
    free: Bools,
    up: Floats,
) -> Floats:
    """Per panel, 0 unless it is of a web that has plating on one side only, or an overhang."""
    edges, geometry, shells = members.edges, model.geometry, structure.shells
    inboard = level & ~np.append(free, False)[shells.panel] & (shells.role != "flange")
    halves = np.flatnonzero(
        inboard[edges.shell] & marked(edges.edge[webs.top], len(edges))[edges.edge]
    )
    inwards = geometry.centre[edges.shell[halves]] - edges.middles(edges.edge[halves])
    edge, shell = edges.edge[webs.top], edges.shell[webs.top]
    across = np.cross(webs.along[shell], up)
    side = np.sign(dot(sums(edges.edge[halves], inwards, len(edges))[edge], across))
    side *= np.bincount(edges.edge[halves], minlength=len(edges))[edge] == 1
    side *= ~_in_symmetry_plane(model, members, webs, webs.top)

    # Each shell of a web is as the piece of its top line that is nearest along it.
    rows = np.flatnonzero((webs.girder >= 0) & (shells.panel >= 0))
    count = len(structure.panels.element)
    if len(rows) == 0 or len(edge) == 0:
        return np.zeros((count, 3))

    def placed(points: Floats, of: Ints) -> Floats:
        return np.column_stack([dot(points, webs.along[of]), 1e7 * webs.girder[of]])

    nearest = KDTree(placed(edges.middles(edge), shell)).query(placed(geometry.centre[rows], rows))[
        1
    ]
    found = means(
        shells.panel[rows], -(side[:, None] * across)[nearest], geometry.area[rows], count
    )
    return unit(found) * (dot(found, found) > 0.1)[:, None]


def _spacing(model: Model, structure: Structure, rectangle: Ints) -> Floats:
    """A web counts whole where buckling takes strips of it: beside an opening or below slots."""
    panels, of, panel = structure.panels, structure.rectangles, structure.shells.panel
    whole = np.append((panels.shape == "opening") | (panels.role == "slotted-web"), False)
    shells = np.flatnonzero(whole[panel])
    at, corners = rectangle[panel[shells]], model.points[closed_corners(model.shells.nodes[shells])]
    sizes = []
    for axis in (of.x_axis[at], np.cross(of.normal[at], of.x_axis[at])):
        place, group = dot(corners, axis[:, None]).ravel(), panel[shells].repeat(4)
        sizes.append(largest(group, place, len(rectangle)) - least(group, place, len(rectangle)))
    return np.maximum(of.b[rectangle], np.minimum(*sizes))
