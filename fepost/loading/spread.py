"""The loads of a load case as they are spread over the plating, whatever they bend. In kN/m²."""

from dataclasses import replace

import numpy as np

from fepost.loading.lateral import LateralLoads
from fepost.rules.findings import KN_PER_M2
from readers.common.arrays import Bools, Floats, Ints
from readers.common.groups import means, ratio, sums
from readers.forces import Forces, shared
from readers.geometry import closed_corners
from readers.model import LoadCase, Model


class SpreadLoads:
    """Forces on the nodes of some level shells count as pressure, by each node's area."""

    def __init__(
        self, model: Model, panel: Ints, lateral: LateralLoads, level: Bools, down: Floats
    ) -> None:
        self._model, self._lateral, self._down = model, lateral, down
        self._shells = np.flatnonzero(level)
        self._panel, self._area = panel[level], model.geometry.area[level]
        self._corners = closed_corners(model.shells.nodes[level])
        areas = shared(model.shells.nodes[level], self._area[:, None])
        self._node_area = sums(areas.rows, areas.values[:, 0], len(model.points))
        self._facing = np.where(level, np.sign(model.geometry.normal @ down), 1.0)

    def even(self, case: LoadCase) -> Floats:
        """The size on each shell. Forces count only as far as all its corners have them."""
        surface, nodal = self._parts(case)
        least = np.sort(nodal, axis=1)[:, [0, -1]]
        surface[self._shells] += np.clip(0.0, *least.T)
        return abs(surface)

    def applied(self, case: LoadCase) -> Floats:
        """Downwards on each level shell, by the loads that were solved. Forces count with their
        mean over the panel. What the user states counts only where the files tell no load."""
        if case.parts:
            own = np.sum([factor * self.applied(part) for factor, part in case.parts], axis=0)
        else:
            own, nodal = self._parts(replace(case, stated_pressure=None))
            forces = case.forces() if case.forces else Forces()
            unloaded = not (own.any() or nodal.any()) and case.stated_pressure is not None
            count = self._panel.max(initial=-1) + 1
            own[self._shells] += means(self._panel, nodal.mean(axis=1), self._area, count)[
                self._panel
            ]
            own[self._shells[self._reached(forces)]] = np.nan
            own = np.full(len(own), np.nan) if unloaded else own
        if case.stated_pressure is None:
            return own
        return np.where(np.isnan(own), self._facing * case.stated_pressure() / KN_PER_M2, own)

    def _reached(self, forces: Forces) -> Bools:
        """The level shells on which a load of unknown size may act."""
        touched = np.zeros(len(self._node_area), bool)
        for load in forces.unresolved:
            touched[slice(None) if load.nodes is None else load.nodes] = True
        return touched[self._corners].sum(axis=1) > 0

    def _parts(self, case: LoadCase) -> tuple[Floats, Floats]:
        """The pressure on each shell, and that from forces at each corner of the level ones."""
        if any(part.stated_pressure for _, part in case.parts):
            found = [[factor * of for of in self._parts(part)] for factor, part in case.parts]
            surface, nodal = (np.sum(each, axis=0) for each in zip(*found, strict=True))
        else:
            pressure, forces = self._lateral.at_shells_and_nodes(
                replace(case, stated_pressure=None)
            )
            at_nodes = sums(forces.rows, forces.values @ self._down, len(self._node_area))
            surface = self._facing * pressure / KN_PER_M2
            nodal = ratio(at_nodes, self._node_area)[self._corners] / KN_PER_M2
        if case.stated_pressure is None:
            return surface, nodal
        stated = self._facing * case.stated_pressure() / KN_PER_M2
        return np.where(np.isnan(stated), surface, stated), nodal * np.isnan(
            stated[self._shells, None]
        )
