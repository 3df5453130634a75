"""Loads from wherever the model has them to the nodes of the plating."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from fepost.loading.carriers import Carriers
from fepost.loading.midsides import Midsides, find_midsides, in_elements, may_be_second_order
from fepost.loading.panel_nodes import STIFFENER_ROLES, PanelNodes
from panel_extraction.structure import Structure
from readers.common.arrays import Bools, Floats, Ints, stacked, take
from readers.common.groups import marked
from readers.forces import Forces, Unresolved, Vectors, shared
from readers.geometry import closed_corners, dot, norm, shell_edges
from readers.model import Model


@dataclass(frozen=True, eq=False)
class NodalLoads:
    forces: Vectors
    moments: Vectors
    doubts: Vectors  # (n, 1) N that may or may not act there, in any direction
    unresolved: tuple[Unresolved, ...]


class LoadPaths:
    def __init__(
        self, model: Model, structure: Structure, nodes: PanelNodes, has_stiffeners: Bools
    ) -> None:
        """`has_stiffeners` is per rectangle."""
        self._model, count = model, len(model.points)
        in_stiffener = np.isin(structure.shells.role, STIFFENER_ROLES)
        self._foot = _stiffener_feet(model, in_stiffener)
        bent = marked(nodes.node[nodes.reach > 0], count)[self._foot]
        stiffened = marked(nodes.node[has_stiffeners[nodes.rectangle]], count)[self._foot]
        self._carriers = Carriers(model, nodes, stiffened, bent)
        self._onward = bent | self._carriers.nodes  # a load elsewhere is on a girder or a support
        self._in_elements = in_elements(model)
        self._spare = ~self._in_elements & ~marked(model.linked_nodes, count)
        self._second_order = may_be_second_order(model)
        carried = np.append(self._carriers.nodes, False)[model.shells.nodes].any(axis=1)
        # These shells hand their own load on to the plating.
        self._is_rider = in_stiffener | carried
        self._riders = np.flatnonzero(self._is_rider)

    @cached_property
    def _midsides(self) -> Midsides:
        return find_midsides(self._model)

    def follow(self, pressure: Floats, forces: Forces) -> NodalLoads:
        """`pressure` has all that acts across each shell. That on panels is left where it is."""
        model, carriers, unresolved = self._model, self._carriers, forces.unresolved
        parts = forces.at_nodes, *self._from_beams(forces), self._from_shells(pressure, forces)
        force, moment = stacked(*parts), forces.moments
        doubt = Vectors(np.empty(0, int), np.empty((0, 1)))
        if len(blank := self._riders[np.isnan(pressure[self._riders])]):
            corners = closed_corners(model.shells.nodes[blank]).ravel()
            unresolved += (Unresolved("the unknown pressure on a stiffener or fitting", corners),)
        carried = [_some(loads, carriers.nodes) for loads in (force, moment)]
        loaded = np.concatenate([loads.rows[loads.values.any(axis=1)] for loads in carried])
        if len(loaded):
            *added, doubt = carriers.passed_on(*carried)
            stays = self._in_elements | carriers.afloat
            force, moment = (
                stacked(_some(own, stays), more)
                for own, more in zip((force, moment), added, strict=True)
            )
            lost = loaded[carriers.afloat[loaded] & ~self._in_elements[loaded]]
            if self._second_order or self._spare[lost].any():
                force, moment = map(self._midsides.to_corners, (force, moment))
                lost = np.setdiff1d(lost, self._midsides.node)
            if len(lost := np.setdiff1d(lost, model.restraints.node)):
                name = f"a load on node {model.node_ids[lost[0]]}, which is joined to no shell"
                unresolved += (Unresolved(name),)
        above = take(force, self._foot[force.rows] != force.rows)
        arms = model.points[above.rows] - model.points[self._foot[above.rows]]
        moment = stacked(moment, Vectors(above.rows, np.cross(arms, above.values)))
        force, moment, doubt = (
            Vectors(self._foot[each.rows], each.values) for each in (force, moment, doubt)
        )
        reached = tuple(load._replace(nodes=self._reached(load.nodes)) for load in unresolved)
        return NodalLoads(force, moment, doubt, reached)

    def _from_beams(self, forces: Forces) -> tuple[Vectors, Vectors]:
        """A beam that spans from support to support has no node to take its load."""
        beams = forces.on_beams
        first, second = self._model.beams.nodes.take(beams.rows, axis=0).T
        kept = self._onward[first] | self._onward[second]
        share = beams.middle
        return (
            Vectors(first, beams.values * (kept * (1 - share))[:, None]),
            Vectors(second, beams.values * (kept * share)[:, None]),
        )

    def _from_shells(self, pressure: Floats, forces: Forces) -> Vectors:
        """Those of stiffeners and fittings; a force along a panel's plane bends nothing."""
        geometry, rows = self._model.geometry, self._riders
        own = _some(forces.on_shells, self._is_rider)
        along = (
            own.values
            - geometry.normal[own.rows] * dot(own.values, geometry.normal[own.rows])[:, None]
        )
        rows = rows[np.abs(pressure[rows]) > 0]
        across = (pressure[rows] * geometry.area[rows])[:, None] * geometry.normal[rows]
        nodes = self._model.shells.nodes[np.append(own.rows, rows)]
        return shared(nodes, np.vstack([along, across]))

    def _reached(self, nodes: Ints | None) -> Ints | None:
        if nodes is None:
            return None
        nodes = np.append(nodes, self._carriers.feet_under(nodes))
        if not self._in_elements[nodes].all():
            middle = self._midsides
            nodes = np.append(nodes, middle.ends[np.isin(middle.node, nodes)])
        return self._foot[nodes]


def _some(loads: Vectors, chosen: Bools) -> Vectors:
    return take(loads, np.flatnonzero(chosen[loads.rows]))


def _stiffener_feet(model: Model, in_stiffener: Bools) -> Ints:
    """For a node of a stiffener's shells, the nearest that it stands on. Others are their own."""
    count, corners = len(model.points), closed_corners(model.shells.nodes)
    own = corners[in_stiffener]
    feet = np.flatnonzero(marked(own, count) & marked(corners[~in_stiffener], count))
    if len(feet) == 0:
        return np.arange(count)
    first, second = shell_edges(own)
    keys = np.unique(np.minimum(first, second) * count + np.maximum(first, second))
    first, second = np.divmod(keys, count)
    lengths = norm(model.points[second] - model.points[first])
    edges = (lengths, (first.astype(np.int32), second.astype(np.int32)))
    graph = coo_array(edges, (count, count)).tocsr()
    source = dijkstra(graph, False, feet, return_predecessors=True, min_only=True)[2]
    return np.where(source < 0, np.arange(count), source)
