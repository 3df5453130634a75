"""Part C: properties of the net section, and its shear flow under a vertical force of 1 N."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, diags_array
from scipy.sparse.linalg import spsolve
from scipy.spatial import KDTree

from fepost.commands.hull.section import Section
from readers.common.arrays import Floats, Ints
from readers.common.groups import sums


@dataclass(frozen=True)
class Properties:
    """In mm. Where materials differ, each counts by its modulus against `modulus`."""

    area: float
    centroid_y: float
    neutral_axis: float
    inertia: float
    bottom: float  # z of the lowest plating
    top: float
    modulus: float  # that of the largest plate segment

    def compression(self, moment: float, z: Floats, modulus: Floats) -> Floats:
        """UR S11A [2.5] with the sign turned, for a moment in N mm, hogging positive."""
        return moment * (self.neutral_axis - z) / self.inertia * modulus / self.modulus


@dataclass(frozen=True, eq=False)
class ShearFlow:
    """q_v in N/mm, positive from a segment's start to its end, where it is a parabola."""

    start: Floats
    middle: Floats
    end: Floats
    # The parts of the vertical force, which add up to 1:
    in_plating: float
    in_stiffeners: float
    across_gaps: float

    def at(self, rows: Ints, fraction: Floats) -> Floats:
        start, middle, end = self.start[rows], self.middle[rows], self.end[rows]
        bulge = 4 * middle - 2 * (start + end)
        return start + fraction * (end - start + bulge * (1 - fraction))


def section_properties(section: Section) -> Properties:
    """C 4, with the continuous longitudinals."""
    plating, bars = section.plating, section.longitudinals
    plate_area = plating.length * plating.t_net
    modulus = float(plating.modulus[plate_area.argmax()])
    area = np.concatenate([plate_area, bars.effective_area])
    weight = area * np.concatenate([plating.modulus, bars.modulus]) / modulus
    centre = np.vstack([(plating.start + plating.end) / 2, bars.centre])
    y, z = weight @ centre / weight.sum()
    gyration = np.concatenate(
        [(plating.end - plating.start)[:, 1] ** 2 / 12, bars.inertia / bars.area]
    )
    inertia = weight @ (gyration + (centre[:, 1] - z) ** 2)
    levels = section.points[:, 1]
    figures = (area.sum(), y, z, inertia, levels.min(), levels.max())
    return Properties(*map(float, figures), modulus=modulus)  # type: ignore[misc]


def unit_shear_flow(section: Section, properties: Properties) -> ShearFlow:
    """C 2 and C 3, for any number of cells and open branches.

    C 3 asks that the integral of q/t round each cell is 0, so q/t is the slope of a potential
    (the warping). With that as the unknown at each node, the balance of flows at the nodes gives
    q_D + q_I at once, and no cell has to be found or slit.
    """
    plating, bars = section.plating, section.longitudinals
    t = plating.t_net * plating.modulus / properties.modulus
    z_i, z_k = section.points[section.nodes, 1].T - properties.neutral_axis
    scale = -t * plating.length / properties.inertia
    gain = scale * (z_i + z_k) / 2  # C 2: q at the end less q at the start
    mean_gain = scale * (2 * z_i + z_k) / 6  # C 3: the same for the mean of q

    ratio = bars.modulus / properties.modulus * bars.effective_area / bars.area
    lever = bars.centre[:, 1] - properties.neutral_axis
    bar_gain = -ratio * bars.area * lever / properties.inertia

    count, (first, last) = len(section.points), section.nodes.T
    inflow = sums(last, gain - mean_gain, count) + sums(first, mean_gain, count)
    inflow += sums(section.foot_node, bar_gain, count)
    bridges = _bridges(section)
    conductance = np.concatenate([t / plating.length, np.ones(len(bridges))])
    mean = _mean_flows(np.vstack([section.nodes, bridges]), conductance, inflow)
    mean, bridged = mean[: len(t)], mean[len(t) :]

    start = mean - mean_gain
    outreach = bars.centre[:, 1] - section.points[section.foot_node, 1]
    return ShearFlow(
        start,
        start + scale * (3 * z_i + z_k) / 8,
        start + gain,
        float(mean @ (z_k - z_i)),
        float(ratio @ bars.inertia / properties.inertia - bar_gain @ outreach),
        float(bridged @ np.diff(section.points[bridges, 1]).ravel()),
    )


def _mean_flows(nodes: Ints, conductance: Floats, inflow: Floats) -> Floats:
    """The flow in each branch of a connected network, from what enters at its nodes."""
    branch = np.repeat(np.arange(len(nodes)), 2)
    slope = coo_array((np.tile([-1.0, 1.0], len(nodes)), (branch, nodes.ravel()))).tocsc()[:, 1:]
    potential = spsolve((slope.T @ diags_array(conductance) @ slope).tocsc(), -inflow[1:])
    return conductance * (slope @ np.atleast_1d(potential))


def _bridges(section: Section) -> Ints:
    """The shortest links that join the parts that openings have cut apart."""
    reached = section.part == section.part[0]
    links = []
    while not reached.all():
        inside, outside = np.flatnonzero(reached), np.flatnonzero(~reached)
        distance, nearest = KDTree(section.points[inside]).query(section.points[outside])
        best = distance.argmin()
        links.append((inside[nearest[best]], outside[best]))
        reached |= section.part == section.part[outside[best]]
    return np.array(links, int).reshape(-1, 2)
