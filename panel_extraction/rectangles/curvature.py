"""Curved panels, told from knuckles and slight camber."""

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.regions.regions import Regions
from readers.common.arrays import Bools, Floats
from readers.common.groups import largest, marked, ratio, sums
from readers.geometry import dot, norm


def curvature(regions: Regions) -> tuple[Floats, Bools]:
    """Per region: the radius, NaN if it counts as plane, and whether it is a single field."""
    surfaces, edges = regions.surfaces, regions.edges
    borders, count = regions.borders, regions.count
    radius = np.where(np.isnan(surfaces.radius), _flattest(regions), surfaces.radius)
    curved = radius <= limits.FLATTEST * regions.t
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
    return np.where(curved, radius, np.nan), single


def _flattest(regions: Regions) -> Floats:
    """Per region that is no cylinder but bends evenly one way, as a tapered bilge does: its
    largest radius between two shells. Else NaN."""
    surfaces, edges, model, count = regions.surfaces, regions.edges, regions.model, regions.count
    asked = np.isnan(surfaces.radius) & (surfaces.turn >= limits.LEAST_ARC) & ~surfaces.unfit
    if not asked.any():
        return np.full(count, np.nan)
    rows = np.flatnonzero(~regions.lines.bounds)
    rows = rows[asked[regions.of_shell[edges.a_shell(rows)]]]
    pair = edges.shell[edges.first[rows] + np.arange(2)[:, None]]
    region, vector = regions.of_shell[pair[0]], edges.vectors(rows)
    length, angle = norm(vector), np.arccos(np.minimum(edges.bend[rows], 1))
    axial = abs(dot(vector, surfaces.u[region])) > limits.IN_LINE * length
    widths = model.geometry.area[pair] * (1 + (model.shells.nodes[pair, 3] < 0)) / length
    girth, turn = widths.mean(axis=0) * axial, angle * axial
    flattest = largest(region, girth / (turn + 1e-9), count)
    mean = ratio(sums(region, girth, count), sums(region, turn, count))
    # Folds to and fro add up to more than the whole turn, and double curvature folds across.
    step = dot(np.diff(model.geometry.centre[pair], axis=0)[0], surfaces.v[region])
    facing = dot(model.geometry.normal[pair], surfaces.normal[region])
    slope = dot(model.geometry.normal[pair], surfaces.v[region]) / facing
    sense = sums(region, np.sign(step * (slope[1] - slope[0])) * axial, count)
    even = abs(sense) == sums(region, axial.astype(float), count)
    even &= sums(region, angle * ~axial, count) < limits.MAJORITY * sums(region, turn, count)
    return np.where(asked & even & (flattest < limits.UNEVEN_ARC * mean), flattest, np.nan)
