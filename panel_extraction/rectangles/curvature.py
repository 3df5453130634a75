"""Curved panels, told from knuckles and slight camber."""

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.regions.regions import Regions
from readers.common.arrays import Bools, Floats
from readers.common.groups import largest, marked


def curvature(regions: Regions) -> tuple[Floats, Bools]:
    """Per region: the radius, NaN if it counts as plane, and whether it is a single field."""
    surfaces, edges = regions.surfaces, regions.edges
    borders, count = regions.borders, regions.count
    curved = surfaces.largest_radius <= limits.FLATTEST * regions.t
    if not curved.any():
        return np.full(count, np.nan), curved
    folds = np.flatnonzero((edges.bend < 1 - 1e-6) & ~regions.lines.bounds)
    angle = np.arccos(edges.bend[folds])
    sharpest = largest(regions.of_shell[edges.a_shell(folds)], angle, count, 0.0)
    # Two flat parts always fit a cylinder. They are an arc only if the next plating bends on.
    step = borders.end - borders.start
    straight = (abs(step.real) > abs(step.imag)) & ~borders.inner
    rows = np.flatnonzero(straight & (borders.onward >= 0) & curved[borders.region])
    own, other = (surfaces.normal[side[rows]] for side in (borders.region, borders.onward))
    between = np.arccos(np.minimum(abs((own * other).sum(axis=1)), 1))
    bends_on = largest(borders.region[rows], between, count, 0.0) > limits.BENDS_ON * sharpest
    curved &= (surfaces.turn > limits.SEVERAL_FOLDS * sharpest) | bends_on
    arc = surfaces.turn + sharpest
    curved &= arc >= limits.LEAST_ARC

    plane = (borders.onward >= 0) & (surfaces.turn[borders.onward] < limits.SLIGHT_BEND)
    single = curved & (arc >= limits.LEAST_SINGLE_FIELD) & ~surfaces.closed
    single &= ~marked(borders.region[straight & ~plane], count)
    return np.where(curved, surfaces.largest_radius, np.nan), single
