"""Stiffeners on both sides of a plate, which bend as one."""

from dataclasses import replace

import numpy as np

from panel_extraction.framing.girder_signs import sec2_height
from panel_extraction.framing.profiles import FLAT, Bars, Profiles
from panel_extraction.mesh.placed_beams import PlacedBeams
from panel_extraction.regions.regions import Regions
from readers.common.arrays import stacked, take, updated
from readers.common.groups import join, largest
from readers.geometry import dot


def with_pairs(
    regions: Regions, beams: PlacedBeams, bars: Bars, profiles: Profiles
) -> tuple[Bars, Profiles]:
    """Each bar with the inertia of the one opposite it.

    The rule knows no pair. A flat bar is therefore checked as one of the pair's inertia, but
    no higher than Sec 2 allows: its area, modulus and torsional strength are below the pair's.
    """
    if (
        np.bincount(
            np.append(bars.edge[bars.beam < 0], beams.edge[beams.edge >= 0]), minlength=1
        ).max()
        < 2
    ):
        return bars, profiles
    others = np.flatnonzero(beams.holds)
    edge = np.append(bars.edge, beams.edge[others])
    rise = np.vstack(
        [bars.normal * bars.side[:, None], beams.normal[others] * beams.lift[others, None]]
    )
    bar, found = join(bars.edge, edge)
    opposite = dot(rise[bar], rise[found]) < 0
    inertia = np.append(bars.inertia, beams.inertia[others])[found[opposite]]
    extra = largest(bar[opposite], inertia, len(bars.edge), 0.0)

    rows = np.flatnonzero((extra > 0) & (profiles.kind == FLAT)[bars.profile])
    growth = np.cbrt(1 + extra[rows] / bars.inertia[rows]).round(3)
    keys = np.column_stack([bars.profile[rows], growth, np.nan_to_num(bars.yield_stress[rows])])
    keys, profile = np.unique(keys, axis=0, return_inverse=True)
    flats = take(profiles, keys[:, 0].astype(int))
    tallest = np.maximum(np.floor(sec2_height(flats.tw, keys[:, 2], flanged=False)), flats.hw)
    flats = replace(flats, hw=np.minimum(flats.hw * keys[:, 1], tallest))
    flats = updated(flats, slice(None), source="a pair of flat bars, as one")
    bars = updated(bars, rows, profile=len(profiles.kind) + profile.ravel(), side=0.0)
    return replace(bars, inertia=bars.inertia + extra), stacked(profiles, flats)
