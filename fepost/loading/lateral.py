"""Each rectangle's lateral pressure in a load case, from loads of every kind, in kN/m²."""

from dataclasses import dataclass
from threading import Lock

import numpy as np

from fepost.loading.bending import Bending
from fepost.loading.load_paths import LoadPaths
from fepost.loading.panel_nodes import STIFFENER_ROLES, panel_nodes
from fepost.loading.welded_loads import WeldedLoads
from fepost.rules.findings import KN_PER_M2
from panel_extraction.structure import Rectangles, ShellShares, Structure
from readers.common.arrays import Bools, Floats, Ints, Notes, no_notes, rows_of, with_reasons
from readers.common.groups import best_rows, join, marked, means, ratio, sums
from readers.forces import BeamForces, Forces, Vectors
from readers.geometry import dot
from readers.model import LoadCase, Model
from reference_stress import StressMap

# A load that can only be bounded is added to the pressure up to this size, or this share of it.
SMALL_PRESSURE, SMALL_SHARE = 5.0, 0.1
_ROUNDING = 1e-3  # kN/m²; what forces in a panel's plane leave across it

_UNSURE = "a moment, or a load that springs, beams or a fitting share out, bends the stiffener"
_OPPOSED = "loads bend the stiffeners of this panel in opposite senses"
_CURE = "give the pressure in the job file"


@dataclass(frozen=True, eq=False)
class Lateral:
    pressure: Floats  # along the rectangle's normal; NaN where it is not known
    reason: Notes | None = None  # why not, where a load is to blame


class LateralLoads:
    """For some rectangles. May be called from several threads at once."""

    def __init__(
        self,
        model: Model,
        structure: Structure,
        rows: Ints,
        parts: tuple[Rectangles, ShellShares, StressMap],
    ) -> None:
        """`parts` are those of these rows of the structure's rectangles."""
        self._model, self._structure, self._rows = model, structure, rows
        self._rectangles, self._shares, self._map = parts
        # The shells whose pressure may reach other panels: any, if they can stand on links.
        may_ride = np.isin(structure.shells.role, (*STIFFENER_ROLES, "flange", "excluded"))
        self._may_ride = np.flatnonzero(may_ride | bool(len(model.links.node)))
        self._welded = WeldedLoads(model, structure)
        self._lock = Lock()
        self._built: tuple[LoadPaths, Bending] | None = None

    def __call__(self, case: LoadCase) -> Lateral:
        if any(part.stated_pressure for _, part in case.parts):
            return self._by_parts(case)
        forces = case.forces() if case.forces else Forces()
        pressure, kept = self._on_shells(case, forces), self._unstated(case)
        surface = self._map.mean_pressure(pressure)
        loads = (forces.at_nodes, forces.moments, forces.on_shells, forces.on_beams)
        is_plain = not (forces.unresolved or any(len(part.rows) for part in loads))
        if (is_plain and not pressure[self._may_ride].any()) or np.isnan(surface).all():
            return Lateral(surface)
        return self._with_forces(surface, pressure, forces, kept)

    def by_shell(self, case: LoadCase) -> Floats:
        """Along each shell's normal. What other loads add to a panel is spread over it."""
        own = self._on_shells(case, case.forces() if case.forces else Forces())
        total, surface = self(case).pressure, self._map.mean_pressure(own)
        shares, count = self._shares, len(own)
        own = np.where(marked(shares.shell[np.isnan(surface)[shares.rectangle]], count), 0.0, own)
        added = (total - np.nan_to_num(surface))[shares.rectangle] * self._map.axes.facing
        worst = best_rows(shares.shell, np.nan_to_num(np.abs(added), nan=np.inf), count)
        return own / KN_PER_M2 + np.append(added, 0.0)[worst]

    def at_shells_and_nodes(self, case: LoadCase) -> tuple[Floats, Vectors]:
        """The pressure on each shell in N/mm², and the other loads where they reach the plating."""
        forces = case.forces() if case.forces else Forces()
        pressure = self._on_shells(case, forces)
        if len(forces.at_nodes.rows) + len(forces.on_beams.rows) == 0:
            return pressure, Vectors()
        nodal = self._prepared()[0].follow(*self._welded.loads(np.nan_to_num(pressure), forces))
        return pressure, self._welded.at_given_nodes(nodal.forces)

    def _on_shells(self, case: LoadCase, forces: Forces) -> Floats:
        """In N/mm²."""
        geometry, rows, count = self._model.geometry, forces.on_shells.rows, len(self._model.shells)
        pressure = case.pressure() if case.pressure else np.full(count, np.nan)
        if len(rows):
            across = dot(forces.on_shells.values, geometry.normal.take(rows, axis=0))
            pressure = pressure + ratio(sums(rows, across, count), geometry.area)
        if case.stated_pressure is None:
            return pressure
        stated = case.stated_pressure()
        return np.where(np.isnan(stated), pressure, stated)

    def _unstated(self, case: LoadCase) -> Floats:
        """The share of each rectangle whose pressure the user leaves to the model."""
        if case.stated_pressure is None:
            return np.ones(len(self._rows))
        shares, unstated = self._shares, np.isnan(case.stated_pressure())
        return means(shares.rectangle, unstated[shares.shell], shares.area, len(self._rows))

    def _by_parts(self, case: LoadCase) -> Lateral:
        """A pressure that is stated for one part replaces the loads of that part alone."""
        found = [(factor, self(part)) for factor, part in case.parts]
        total = np.sum([factor * part.pressure for factor, part in found], axis=0)
        if case.stated_pressure:
            kept, stated = self._unstated(case), np.nan_to_num(case.stated_pressure())
            total = np.where(kept > 0, total * kept, 0.0) + self._map.mean_pressure(stated)
        texts = [
            (np.isnan(total), part.reason[np.isnan(total)])
            for _, part in found
            if part.reason is not None
        ]
        return Lateral(total, with_reasons(no_notes(len(total)), *texts) if texts else None)

    def _with_forces(
        self, surface: Floats, pressure: Floats, forces: Forces, kept: Floats
    ) -> Lateral:
        paths, bending = self._prepared()
        nodal = paths.follow(*self._welded.loads(pressure, forces))
        whole_spans = self._on_whole_spans(forces.on_beams, bending) * kept
        total, opposed = bending.pressure(surface + whole_spans, nodal.forces, kept)
        bound = bending.bound(nodal.doubts, nodal.moments) * kept
        small = np.maximum(SMALL_PRESSURE, SMALL_SHARE * np.abs(total))
        causes: list[tuple[Bools, str]] = [(bound > small, _UNSURE), (opposed > small, _OPPOSED)]
        for load in nodal.unresolved:
            reached = kept > 0
            if load.nodes is not None:
                reached &= bending.reached_by(load.nodes)
            causes.insert(0, (reached, f"the pressure is not known because of {load.name}"))
        total += np.where(total < 0, -bound, bound)
        total = np.where(np.abs(total - surface) < _ROUNDING, surface, total)
        unknown = np.any([rows for rows, _ in causes], axis=0)
        if not unknown.any():
            return Lateral(total)
        texts = ((rows, f"{text}; {_CURE}") for rows, text in causes)
        return Lateral(np.where(unknown, np.nan, total), with_reasons(no_notes(len(total)), *texts))

    def _prepared(self) -> tuple[LoadPaths, Bending]:
        """Only for a model with other loads than pressure, and once."""
        with self._lock:
            if self._built is None:
                model, structure = self._welded.model, self._welded.structure
                rectangles = self._rectangles
                shares = self._welded.shares(self._rows, self._shares, self._map.axes.facing)
                nodes = panel_nodes(model, structure, rectangles, *shares)
                stiffened = marked(structure.stiffeners.rectangle, len(structure.rectangles.a))
                self._built = (
                    LoadPaths(model, structure, nodes, stiffened[self._rows]),
                    Bending(nodes, rectangles, stiffened[self._rows], len(model.points)),
                )
            return self._built

    def _on_whole_spans(self, loads: BeamForces, bending: Bending) -> Floats:
        """From loads on stiffeners that are one beam long: the larger of a rectangle's."""
        stiffeners, count = self._structure.stiffeners, len(self._rows)
        if len(loads.rows) == 0:
            return np.zeros(count)
        rectangle = rows_of(self._rows, stiffeners.rectangle)
        chosen = np.flatnonzero(np.append(bending.coarse, False)[rectangle])
        if len(chosen) == 0:
            return np.zeros(count)
        rectangle = rectangle[chosen]
        row, load = join(rows_of(self._model.beams.ids, stiffeners.element[chosen]), loads.rows)
        across = dot(loads.values[load], self._rectangles.normal[rectangle[row]])
        force = sums(row, across * _influence(loads.start[load], loads.end[load]), len(chosen))
        worst = np.append(force, 0.0)[best_rows(rectangle, np.abs(force), count)]
        return ratio(worst, bending.area) / KN_PER_M2


def _influence(start: Floats, end: Floats) -> Floats:
    """The moment at mid-span from a load between two places, over that from the same load
    spread over the whole span: the larger, for clamped and for pinned ends."""
    start, end = np.minimum(start, end - 1e-6), np.maximum(end, start + 1e-6)
    shares = []
    for power in (2, 3):
        swept = [
            np.where(x < 0.5, (2 * x) ** power, 2 - (2 - 2 * x) ** power) / 2 for x in (start, end)
        ]
        shares.append((swept[1] - swept[0]) / (end - start))
    return np.maximum(*shares)
