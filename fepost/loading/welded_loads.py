"""Loads on a model with tied members, moved to its twin in which they share their nodes."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from fepost.loading.midsides import Midsides, find_midsides, may_be_second_order
from panel_extraction.joints.contacts import keys
from panel_extraction.joints.tracing import JoinedStructure
from panel_extraction.structure import ShellShares, Structure
from readers.common.arrays import Floats, Ints, rows_of, stacked, take
from readers.common.groups import join, marked, ratio, sums
from readers.forces import BeamForces, Forces, Vectors
from readers.geometry import closed_corners, dot, norm
from readers.model import Model


class WeldedLoads:
    """Changes nothing for a model without such members."""

    def __init__(self, model: Model, structure: Structure) -> None:
        self._given, self.model, self.structure, self._welded = model, model, structure, None
        if isinstance(structure, JoinedStructure):
            self._welded = structure.welded
            self.model, self.structure = structure.welded.model, structure.of_welded

    def shares(self, rows: Ints, given: ShellShares, facing: Floats) -> tuple[ShellShares, Floats]:
        """Those of some rectangles, and their `facing`, for the pieces of the shells."""
        if (welded := self._welded) is None:
            return given, facing
        rectangle = rows_of(rows, self.structure.shares.rectangle)
        shares = take(replace(self.structure.shares, rectangle=rectangle), rectangle >= 0)
        whole = keys(shares.rectangle, welded.shell[shares.shell])
        return shares, facing[rows_of(keys(given.rectangle, given.shell), whole)]

    def loads(self, pressure: Floats, forces: Forces) -> tuple[Floats, Forces]:
        if (welded := self._welded) is None:
            return pressure, forces
        name, area = welded.node, self.model.geometry.area
        at_nodes, moments = map(self._off_midsides, (forces.at_nodes, forces.moments))
        stretch = ratio(sums(welded.shell, area), self._given.geometry.area)[welded.shell]
        load, piece = join(forces.on_shells.rows, welded.shell)
        share = ratio(area, stretch * self._given.geometry.area[welded.shell])[piece, None]
        arms = self._given.points[at_nodes.rows] - self.model.points[name[at_nodes.rows]]
        moved = np.flatnonzero(arms.any(axis=1))
        couples = Vectors(at_nodes.rows[moved], np.cross(arms[moved], at_nodes.values[moved]))
        moments = stacked(moments, couples)
        return ratio(pressure[welded.shell], stretch), Forces(
            Vectors(name[at_nodes.rows], at_nodes.values),
            Vectors(name[moments.rows], moments.values),
            Vectors(piece, forces.on_shells.values[load] * share),
            self._on_beams(forces.on_beams, welded.beam, name),
            tuple(
                each._replace(nodes=None if each.nodes is None else name[each.nodes])
                for each in forces.unresolved
            ),
        )

    @cached_property
    def _midsides(self) -> Midsides | None:
        return find_midsides(self._given) if may_be_second_order(self._given) else None

    def _off_midsides(self, loads: Vectors) -> Vectors:
        """A side that is moved or cut no longer has its node in the middle."""
        if len(loads.rows) == 0 or self._midsides is None:
            return loads
        loads = self._midsides.to_corners(loads)
        return take(loads, ~np.isin(loads.rows, self._midsides.node))

    def _on_beams(self, loads: BeamForces, whole: Ints, name: Ints) -> BeamForces:
        load, piece = join(loads.rows, whole)
        points = self.model.points
        ends = points[name[self._given.beams.nodes[whole[piece]]]]
        along, places = ends[:, 1] - ends[:, 0], points[self.model.beams.nodes[piece]] - ends[:, :1]
        first, last = ratio(dot(places, along[:, None]), dot(along, along)[:, None]).T
        start, end = np.sort([loads.start[load], loads.end[load]], axis=0)
        start, end = (start - 1e-9).clip(first, last), (end + 1e-9).clip(first, last)
        share = ratio(end - start, sums(load, end - start)[load])[:, None]
        start, end = (ratio(place - first, last - first) for place in (start, end))
        return BeamForces(piece, loads.values[load] * share, start, end)

    def at_given_nodes(self, forces: Vectors) -> Vectors:
        """As `with_shared_nodes` has them: from a node within a shell or a side, to the corners."""
        if (welded := self._welded) is None:
            return forces
        given, count = self._given, len(self.model.points)
        pieces = closed_corners(self.model.shells.nodes)
        wholes = welded.node[closed_corners(given.shells.nodes)[welded.shell]]
        is_added = (pieces[:, :, None] != wholes[:, None]).all(axis=2)
        piece, corner = np.nonzero(is_added)
        node, target = pieces[piece, corner].repeat(4), wholes[piece].ravel()
        first = np.unique(keys(node, target), return_index=True)[1]
        node, target = node[first], target[first]
        weight = 1 / (norm(self.model.points[node] - given.points[target]) ** 2 + 1e-6)
        load, at = join(forces.rows, node)
        spread = forces.values[load] * (weight / sums(node, weight)[node])[at, None]
        return stacked(take(forces, ~marked(node, count)[forces.rows]), Vectors(target[at], spread))
