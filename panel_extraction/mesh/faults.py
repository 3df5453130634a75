"""Shells that are left out of the mesh: those without area, and duplicates."""

from dataclasses import dataclass

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.log import FindingLog
from readers.common.arrays import Bools, Ints
from readers.geometry import closed_corners, dot
from readers.model import Model


@dataclass(frozen=True, eq=False)
class ShellFaults:
    degenerate: Bools
    original: Ints  # for a shell that repeats an earlier one, that shell; else -1

    @property
    def sound(self) -> Bools:
        return ~self.degenerate & (self.original < 0)


def find_shell_faults(model: Model, excluded: Bools, log: FindingLog) -> ShellFaults:
    """Of shells on the same nodes one is kept: not an excluded one, if there is a choice."""
    geometry, ids, corners = model.geometry, model.shells.ids, closed_corners(model.shells.nodes)
    reach = model.points.take(corners[:, 0], axis=0) - geometry.centre
    degenerate = ~(geometry.area > limits.SLIVER * dot(reach, reach) + 1e-6)
    degenerate |= (corners[:, 0] == corners[:, 2]) | (corners[:, 1] == corners[:, 3])
    # Equal sums of random numbers drawn per node mean equal nodes, in any order.
    drawn = np.random.default_rng(0).integers(1 << 60, size=len(model.points))
    terms = np.where(corners == np.roll(corners, 1, axis=1), 0, drawn[corners])
    signature = terms[:, 0] + terms[:, 1] + terms[:, 2] + terms[:, 3]
    original = np.full(len(ids), -1)
    if (np.diff(np.sort(signature)) == 0).any():
        rows = np.flatnonzero(~degenerate)
        rows = rows[np.argsort(excluded[rows], kind="stable")]
        _, first, same = np.unique(signature[rows], return_index=True, return_inverse=True)
        original[rows] = rows[first[same]]
        original[rows[first]] = -1
    places = geometry.centre
    log.add("degenerate element", "the shell has no area", ids[degenerate], places[degenerate])
    twice = original >= 0
    log.add("duplicate element", "another shell lies on the same nodes", ids[twice], places[twice])
    return ShellFaults(degenerate, original)
