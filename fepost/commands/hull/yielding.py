"""UR S11A [3.3]: bending and shear stresses against their permissible values."""

from typing import NamedTuple

import numpy as np

from fepost.commands.hull.elastic import Properties, ShearFlow
from fepost.commands.hull.loads import HullLoads
from fepost.commands.hull.section import Section
from readers.common.arrays import Floats

_MATERIAL_FACTORS = {390: 0.68, 355: 0.72, 315: 0.78}  # k of UR S4, from this yield stress up
_MILD_STEEL = 235.0
BENDING_FACTOR, SHEAR_FACTOR = 1.24, 1.13


class Yielding(NamedTuple):
    """Utilisations under the larger moment and the shear force."""

    bending: Floats  # per segment
    shear: Floats
    longitudinals: Floats  # in bending, each at its centroid
    flow: Floats  # per segment, the greatest shear flow under a force of 1 N, in N/mm


def reference_stress(r_eh: Floats) -> Floats:
    """235/k in N/mm². A steel between two grades counts as the lower one."""
    grades = [r_eh >= grade - 0.5 for grade in _MATERIAL_FACTORS]
    stresses = [_MILD_STEEL / k for k in _MATERIAL_FACTORS.values()]
    return np.select(grades, stresses, np.minimum(r_eh, _MILD_STEEL))


def check_yielding(
    section: Section, properties: Properties, flow: ShearFlow, loads: HullLoads
) -> Yielding:
    plating, bars = section.plating, section.longitudinals
    moment = 1e6 * max(map(abs, loads.moments.values()), default=0.0)

    def bending(z: Floats, modulus: Floats, r_eh: Floats) -> Floats:
        stress = abs(properties.compression(moment, z, modulus))
        return BENDING_FACTOR * stress / reference_stress(r_eh)

    z = section.points[section.nodes, 1].T
    # The flow is greatest at an end of a segment, or where that crosses the neutral axis.
    rise = np.where(z[0] == z[1], np.inf, z[1] - z[0])
    crossing = np.clip((properties.neutral_axis - z[0]) / rise, 0, 1)
    q = np.abs([flow.start, flow.end, flow.at(np.arange(len(plating)), crossing)]).max(axis=0)
    tau = 1e3 * abs(loads.shear or 0.0) * q / plating.t_net
    return Yielding(
        bending(z, plating.modulus, plating.yield_stress).max(axis=0),
        SHEAR_FACTOR * np.sqrt(3) * tau / reference_stress(plating.yield_stress),
        bending(bars.centre[:, 1], bars.modulus, bars.yield_stress) * (bars.effective_area > 0),
        q,
    )
