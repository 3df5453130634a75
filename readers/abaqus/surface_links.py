"""Couplings, ties, contact and foundations, which join surfaces."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from readers.abaqus.axes import read_orientation
from readers.abaqus.bodies import Bodies
from readers.abaqus.keywords import Block
from readers.abaqus.mesh import Mesh
from readers.abaqus.scopes import Scope
from readers.abaqus.surfaces import FIRST_EDGE, NEGATIVE, POSITIVE, Surface, Surfaces
from readers.common.arrays import Bools, Floats, Ints, take
from readers.face_links import face_links, face_sizes
from readers.forces import Unresolved
from readers.geometry import closed_corners, norm, shell_geometry
from readers.links import (
    ALL_FREEDOMS,
    FLEXIBLE,
    ON_FACE,
    RIGID,
    TRANSLATIONS,
    Links,
    in_global_axes,
    links,
    lone_links,
)
from readers.proximity import faces_near

_TIES = ("TIE", "SHELLTOSOLIDCOUPLING")
_CONTACTS = ("CONTACTPAIR", "CONTACTINCLUSIONS")
_WITHIN_A_FACE = 0.6  # no point of a face is further from its nodes, in the face's longest span
_OFF_FACE = " of nodes further from the named face than its POSITION TOLERANCE"
_TIE_TOLERANCE = (
    0.025  # of a face's size, where the deck gives none: CalculiX's, which is the least
)
# The share of a distributing coupling's weight at a distance, in that of the furthest node.
_FALLING = {"LINEAR": (-1, 1), "QUADRATIC": (-1, 0, 1), "CUBIC": (2, -3, 0, 1)}


def freedom_range(block: Block, first: str = "", last: str = "") -> int:
    """The bits of a coupling's line, which ties all six if it names none."""
    if not first:
        return ALL_FREEDOMS
    low = block.number(first)
    return sum(1 << k for k in range(6) if low <= k + 1 <= max(low, block.number(last)))


def kinematic_links(mesh: Mesh, scope: Scope, block: Block, found: Links) -> Links:
    """A coupling's freedoms are those of its ORIENTATION. Axes that are not found are 0."""
    if not (name := block.name("ORIENTATION")):
        return found
    axes: Floats = np.zeros((len(found.node), 3, 3))
    for owner in (*mesh.scopes, scope):
        for defined in (b for b in owner.each("ORIENTATION") if b.name("NAME") == name):
            system = read_orientation(owner, defined)
            axes = system.at(mesh.points[found.node]) * (not system.degrees)
    return in_global_axes(found, lambda _, vectors: np.einsum("ni,nij->nj", vectors, axes))


class SurfaceLinks:
    def __init__(self, bodies: Bodies, surfaces: Surfaces) -> None:
        self._bodies, self._mesh, self._surfaces = bodies, bodies.mesh, surfaces
        self._pressed: dict[str, list[Ints]] = defaultdict(list)

    def read(self, scope: Scope) -> Iterator[Links]:
        blocks = list(scope.each("COUPLING", "KINEMATIC", "DISTRIBUTING"))
        for block, kind in zip(blocks, [*blocks[1:], None], strict=False):
            if block.keyword == "COUPLING":
                yield self._coupling(scope, block, kind)
        for block in scope.each(*_TIES, *_CONTACTS):
            for line in block.lines():
                yield self._pair(scope, block, *[*line, ""][:2])
        for block in scope.each("FOUNDATION"):
            rows = scope.named("element", [line[0] for line in block.lines()], block)[0]
            self._pressed[block.title].append(np.setdiff1d(self._mesh.nodes[rows], -1))
            yield lone_links(self._pressed[block.title][-1])

    def pressing(self) -> tuple[Unresolved, ...]:
        """Only the solver knows how hard."""
        return tuple(
            Unresolved(f"the pressure of {title}", np.unique(np.concatenate(nodes)))
            for title, nodes in self._pressed.items()
        )

    def _surface(self, scope: Scope, label: str, block: Block) -> Surface:
        surface = self._surfaces.named(scope, label, block)
        if len(surface.elements) and not len(surface.nodes):
            self._mesh.unknowns.add(block, " on a combined or cropped surface")
        return surface

    def _coupling(self, scope: Scope, block: Block, kind: Block | None) -> Links:
        reference = scope.named("node", [block.required("REFNODE")], block)[0][:1]
        if not len(reference):
            block.refuse("has an empty REF NODE. Put a node in that set.")
        label = block.required("SURFACE")
        surface = self._surface(scope, label, block)
        nodes = np.setdiff1d(surface.nodes, reference)
        distance = norm(self._mesh.points[nodes] - self._mesh.points[reference])
        near = distance <= block.value("INFLUENCERADIUS", np.inf)
        if near.any():
            nodes, distance = nodes[near], distance[near]
        if kind is None or kind.keyword != "DISTRIBUTING":
            lines = kind.lines() if kind and kind.keyword == "KINEMATIC" else []
            tied = np.bitwise_or.reduce([freedom_range(block, *line[:2]) for line in lines or [[]]])
            return kinematic_links(self._mesh, scope, block, links(reference, nodes, RIGID, tied))
        if self._bodies.on_structure[nodes].any():  # version 2.20 drops its load without a word
            self._mesh.unknowns.add(kind, " on shells", only_in="CalculiX")
        weights = self._areas(scope, label, surface)[nodes]
        if (falling := _FALLING.get(kind.name("WEIGHTINGMETHOD"))) and distance.any():
            weights *= np.polyval(falling, distance / distance.max()).clip(min=0)
        return links(reference, nodes, weights if weights.any() else 1.0)

    def _areas(self, scope: Scope, label: str, surface: Surface) -> Floats:
        """Each node's share of the faces, or of the edges' length, or what the deck states."""
        bodies, points = self._bodies, self._mesh.points
        areas = np.zeros(len(points) + 1)
        owner, blocks = self._surfaces.blocks(scope, label)
        for block in (block for block in blocks if block.name("TYPE") == "NODE"):
            lines = [[*line, ""] for line in block.lines()]
            nodes, source = owner.named("node", [line[0] for line in lines], block)
            areas[nodes] = np.array([block.number(line[1], 1.0) for line in lines])[source]
        corners = bodies.face_corners(surface.elements, surface.faces)
        faces = corners[corners[:, 0] >= 0]
        shares = shell_geometry(points, faces).area / (faces >= 0).sum(axis=1)
        np.add.at(areas, faces, shares[:, None])
        ends = self._edges(surface)[1]
        np.add.at(areas, ends, norm(points[ends[:, 0]] - points[ends[:, 1]])[:, None] / 2)
        return areas

    def _edges(self, surface: Surface) -> tuple[Bools, Ints]:
        """Which of its faces are edges of shells, and their ends."""
        bodies = self._bodies
        on_edge = bodies.is_sheet[surface.elements] & (surface.faces >= FIRST_EDGE)
        corners, edge = bodies.corners[surface.elements[on_edge]], surface.faces[on_edge]
        places = (edge[:, None] - FIRST_EDGE + [0, 1]) % (corners >= 0).sum(axis=1)[:, None]
        return on_edge, np.take_along_axis(corners, places, axis=1)

    def _tie(self, block: Block, nodes: Ints, surface: Surface, tolerance: float) -> Links:
        """To a surface of shells. The solvers measure the gap from the shells' faces."""
        bodies, points = self._bodies, self._mesh.points
        faces, (on_edge, ends) = bodies.corners[surface.elements, :4], self._edges(surface)
        faces[on_edge] = ends[:, [0, 1, 1, 0]]
        half = np.nan_to_num(bodies.shells.thickness[bodies.shell_of[surface.elements]]) / 2
        within = np.full(len(faces), tolerance or _TIE_TOLERANCE * face_sizes(points, faces))
        reach = within + half * ("NOTHICKNESS" not in block.parameters)
        turns = block.keyword == "TIE" and "NOROTATION" not in block.parameters
        found = face_links(
            points, nodes, faces, reach, RIGID, ALL_FREEDOMS if turns else TRANSLATIONS
        )
        if np.isin(surface.faces, (NEGATIVE, POSITIVE)).all():
            # CalculiX measures from the named face alone, and leaves the other nodes loose.
            normal = bodies.shell_geometry.normal[bodies.shell_of[surface.elements]]
            lift = np.where(surface.faces == POSITIVE, half, -half)[:, None] * normal
            corners = (points[closed_corners(faces)] + lift[:, None]).reshape(-1, 3)
            tied = take(found, found.freedoms != ON_FACE)
            search = np.full(len(tied.node), 2 * within.max())
            row, face, gap = faces_near(
                points[tied.node], search, corners, np.arange(len(corners)).reshape(-1, 4)
            )
            loose = np.delete(tied.reference, row[gap <= 1.001 * within[face]])
            under = surface.elements[np.isin(faces, loose).any(axis=1)]
            self._mesh.unknowns.add(block, _OFF_FACE, under, only_in="CalculiX")
        return found

    def _pair(self, scope: Scope, block: Block, first: str, second: str) -> Links:
        """Each node of the first surface that can reach the second, with the nearest node there."""
        from scipy.spatial import KDTree

        if not first:
            self._mesh.unknowns.add(block, " of every surface")
            return lone_links(np.empty(0, int))
        points, is_tie = self._mesh.points, block.keyword in _TIES or "TIED" in block.parameters
        nodes = np.unique(self._surface(scope, first, block).nodes)
        surface = self._surface(scope, second or first, block)
        others = np.unique(surface.nodes)
        if chosen := block.name("TIEDNSET"):
            nodes = np.intersect1d(nodes, scope.named("node", [chosen], block)[0])
        partners, gap = nodes, 0.0
        if len(nodes) and len(others) and second not in ("", first):
            distance, nearest = KDTree(points[others]).query(points[nodes])
            gap = distance.max() if chosen else block.value("POSITIONTOLERANCE")
            on_shells = self._bodies.shell_of[surface.elements] >= 0
            if is_tie and len(on_shells) and on_shells.all():
                return self._tie(block, nodes, surface, gap)
            spans = np.maximum(self._spans[others].max(), self._spans[nodes])
            near = distance <= gap + _WITHIN_A_FACE * spans + self._thickest
            near |= not is_tie and not near.any()  # it may close a wide gap
            near &= (others[nearest] != nodes) | (not is_tie)
            nodes, partners = nodes[near], others[nearest[near]]
        if not is_tie:
            self._pressed[block.title] += [nodes, partners]
        is_tied = is_tie & (partners != nodes)
        # To nodes, beams or solids, only a node with a partner at its side is surely tied.
        is_sure = is_tied & (norm(points[partners] - points[nodes]) <= gap + self._thickest / 2)
        return links(partners, nodes, np.where(is_tied, RIGID, FLEXIBLE), is_sure * TRANSLATIONS)

    @cached_property
    def _spans(self) -> Floats:
        """For each node, the longest diagonal of the box round an element on it."""
        corners, points = self._bodies.corners, self._mesh.points
        filled = np.where(corners < 0, corners[:, :1], corners)
        sides = [np.ptp(points[:, axis][filled], axis=1) for axis in range(3)]
        spans = np.zeros(len(points))
        np.maximum.at(spans, filled, norm(np.stack(sides, axis=1))[:, None])
        return spans

    @cached_property
    def _thickest(self) -> float:
        """The solvers measure a gap between the faces of shells."""
        return float(np.nan_to_num(self._bodies.shells.thickness).max(initial=0))
