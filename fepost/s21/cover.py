"""A model seen as a hatch cover: which way is up, and the part that each panel plays."""

from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from fepost.common.orientation import find_up
from fepost.s21.span import WEB_ROLES
from fepost.s21.webs import find_webs
from panel_extraction.joints.tracing import with_shared_nodes
from panel_extraction.overrides import Point
from panel_extraction.regions.cuts import Cut, find_cuts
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
_FAR = 1e7  # mm, more than any girder is long
_PROBES = np.array([(0, 0), (-0.3, -0.3), (-0.3, 0.3), (0.3, -0.3), (0.3, 0.3)])


class Cover:
    """Each part is worked out when first asked for: a ship needs only those for its mesh."""

    def __init__(
        self,
        model: Model,
        structure: Structure,
        members: Members,
        vertical: Point | None = None,
        weather: Floats | None = None,
    ) -> None:
        """`weather` is the weather load's resultant, which may tell the top of a double skin."""
        model = with_shared_nodes(model, structure)
        self.model, self.structure, self.members = model, structure, members
        panels, of, shells = structure.panels, structure.rectangles, structure.shells
        geometry, count = model.geometry, len(panels.element)
        axis = find_up(model, structure, vertical, cover=True)
        self.level: Bools = abs(geometry.normal @ axis) > _LEVEL  # per shell; else it is upright
        self.rectangle = best_rows(of.panel, of.plate_width, count)  # each panel's widest
        lying = means(shells.panel + 1, self.level * 1.0, geometry.area, count + 1)[1:] > 0.5
        is_plate = np.isin(panels.role, _PLATES)
        self._lying, self._standing = is_plate & lying, is_plate & ~lying
        self._free = np.strings.endswith(of.long_edges[self.rectangle], "free")
        self._free |= np.strings.endswith(of.short_edges[self.rectangle], "free")
        self._skin = lying & (panels.role == "plating") & ~self._free
        self.up: Floats = axis * self._sense(axis, vertical is not None, weather)
        upright = ~self.level & np.isin(shells.role, (*_PLATES, "excluded")) & (geometry.area > 0)
        self.webs = find_webs(model, members.edges, upright, self.up)

    @cached_property
    def part(self) -> Words:
        """Per panel; blank for a trough, a bracket or a wide flange."""
        top = self._lying & ~_covered(self.structure, self.rectangle, self._lying, self.up)
        parts = {
            TOP: top & (self._skin | _in_upper_half(self.model, self.structure, self.up)),
            BOTTOM: self._lying & ~self._free,
            EDGE: self._standing & self.outward.any(axis=1),
            WEB: self._standing,
        }
        return np.select(list(parts.values()), list(parts), "")

    def shells_of(self, *parts: str) -> Bools:
        return np.append(np.isin(self.part, parts), False)[self.structure.shells.panel]

    @property
    def is_double_skin(self) -> bool:
        """The bottom plating closes most of it."""
        top, bottom = (self.structure.panels.area[self.part == at].sum() for at in (TOP, BOTTOM))
        return bool(bottom > top / 2)

    @cached_property
    def spacing(self) -> Floats:
        """s in mm: each panel's width between stiffeners or girders.

        A web counts whole where buckling takes strips of it: beside an opening, or below slots.
        """
        panels, of, panel = (
            self.structure.panels,
            self.structure.rectangles,
            self.structure.shells.panel,
        )
        whole = np.append((panels.shape == "opening") | (panels.role == "slotted-web"), False)
        shells, count = np.flatnonzero(whole[panel]), len(self.rectangle)
        at, group = self.rectangle[panel[shells]], panel[shells].repeat(4)
        corners = self.model.points[closed_corners(self.model.shells.nodes[shells])]
        sizes = []
        for axis in (of.x_axis[at], np.cross(of.normal[at], of.x_axis[at])):
            place = dot(corners, axis[:, None]).ravel()
            sizes.append(largest(group, place, count) - least(group, place, count))
        return np.maximum(of.b[self.rectangle], np.minimum(*sizes))

    @cached_property
    def outward(self) -> Floats:
        """Per panel, away from the cover. 0 but for a web with plating on one side only, or
        with an overhang."""
        edges, geometry, webs = self.members.edges, self.model.geometry, self.webs
        shells, count = self.structure.shells, len(self.rectangle)
        edge, shell = edges.edge[webs.top], edges.shell[webs.top]
        rows = np.flatnonzero((webs.girder >= 0) & (shells.panel >= 0))
        if len(rows) == 0 or len(edge) == 0:
            return np.zeros((count, 3))
        inboard = (
            self.level & ~np.append(self._free, False)[shells.panel] & (shells.role != "flange")
        )
        halves = np.flatnonzero(inboard[edges.shell] & marked(edge, len(edges))[edges.edge])
        inwards = geometry.centre[edges.shell[halves]] - edges.middles(edges.edge[halves])
        across = np.cross(webs.along[shell], self.up)
        side = np.sign(dot(sums(edges.edge[halves], inwards, len(edges))[edge], across))
        side *= np.bincount(edges.edge[halves], minlength=len(edges))[edge] == 1
        side *= ~self.is_mirrored(webs.top)

        def placed(points: Floats, of: Ints) -> Floats:
            return np.column_stack([dot(points, webs.along[of]), _FAR * webs.girder[of]])

        # Each shell of a web is as the piece of its top line that is nearest along it.
        top_line = KDTree(placed(edges.middles(edge), shell))
        of_shells = -(side[:, None] * across)[
            top_line.query(placed(geometry.centre[rows], rows))[1]
        ]
        found = means(shells.panel[rows], of_shells, geometry.area[rows], count)
        return unit(found) * (dot(found, found) > 0.1)[:, None]

    @cached_property
    def cuts(self) -> tuple[Cut, ...]:
        return find_cuts(self.model)

    def is_cut(self, nodes: Ints, across: Floats) -> Bools:
        """Each node lies on a plane of symmetry that faces in its direction."""
        found = np.zeros(len(nodes), bool)
        for cut in self.cuts:
            found |= cut.on[nodes] & (abs(across @ cut.normal) > _LEVEL) & cut.likely
        return found

    def is_mirrored(self, halves: Ints) -> Bools:
        """These sides of web shells lie in a symmetry plane."""
        edges, model = self.members.edges, self.model
        shell, nodes = edges.shell[halves].repeat(2), edges.nodes[edges.edge[halves]].ravel()
        held = is_held(model, nodes, model.geometry.normal[shell])
        held &= is_held(model, nodes, self.webs.along[shell], rotation=True)
        held |= self.is_cut(nodes, model.geometry.normal[shell])
        return held[::2] & held[1::2]

    def _sense(self, axis: Floats, stated: bool, weather: Floats | None) -> float:
        """-1 where the cover lies upside down along the axis, or the user gave the way down."""
        model, panels, skin = self.model, self.structure.panels, self._skin
        pressed_along = weather is not None and weather @ axis > 0
        if not (skin.any() and self._standing.any()):
            return -1.0 if pressed_along and (stated or axis[2] < 0.999) else 1.0
        height = panels.centre @ axis
        plating, webs = (
            np.average(height[of], weights=panels.area[of]) for of in (skin, self._standing)
        )
        depth = np.ptp((model.points @ axis)[model.shells.nodes[:, :3]])
        spread = np.average(abs(height[skin] - plating), weights=panels.area[skin])
        if abs(plating - webs) > max(spread / 2, 0.05 * depth):  # the webs hang from a single skin
            return -1.0 if plating < webs and (pressed_along or not stated) else 1.0
        # A double skin stands on its supports. With z as its normal, they must show z to be down.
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
