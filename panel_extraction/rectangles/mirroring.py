"""Panels that a symmetry plane cuts."""

from dataclasses import replace

import numpy as np

from panel_extraction.framing.framing import Framing
from panel_extraction.log import FindingLog
from panel_extraction.rectangles.drafts import DIMENSION, OUTWARDS, Drafts
from panel_extraction.regions.regions import Regions
from panel_extraction.regions.supports import SUPPORTED, SYMMETRY
from readers.common.arrays import Ints, stacked, take, updated
from readers.common.groups import marked


def mirror(framing: Framing, drafts: Drafts) -> tuple[Drafts, dict[str, Ints]]:
    """Doubles the rectangles that end on a symmetry plane, and gives remarks with their regions.

    Where that doubles the length, the modelled half is kept too: its stresses can be fitted.
    So it is where the plane may as well be a support.
    """
    regions, borders = framing.regions, framing.regions.borders
    in_doubt = regions.lines.doubted[borders.edge] & (borders.hold == SYMMETRY)
    doubted = marked(borders.region[in_doubt], regions.count)
    mirrored = []
    for opposite, side in ((1, 0), (0, 1), (3, 2), (2, 3)):
        dimension = DIMENSION[side]
        rows = np.flatnonzero(
            (drafts.hold[:, side] == SYMMETRY) & (drafts.hold[:, opposite] != SYMMETRY)
        )
        if len(rows) == 0:
            continue
        size = drafts.size[rows]
        longer = drafts.regular[rows] & (size[:, dimension] >= size.max(axis=1))
        halves = take(drafts, rows[longer | doubted[drafts.region[rows]]])
        halves = updated(halves, np.s_[:, side], hold=SUPPORTED)
        shift = OUTWARDS[side] * drafts.heading[rows] * size[:, dimension] / 2
        drafts = updated(drafts, rows, centre=drafts.centre[rows] + shift)
        drafts = updated(drafts, (rows, dimension), size=2 * size[:, dimension])
        far = rows, opposite
        drafts = updated(drafts, (rows, side), hold=drafts.hold[far], sides=drafts.sides[far])
        mirrored.append(drafts.region[rows])
        drafts = stacked(drafts, replace(halves, half=np.ones_like(halves.half)))
    return drafts, {
        "mirrored about a symmetry plane": np.concatenate([np.empty(0, int), *mirrored]),
        "also checked as simply supported there": np.flatnonzero(doubted),
    }


def report_doubted_cuts(regions: Regions, log: FindingLog) -> None:
    edges, lines = regions.edges, regions.lines
    rows = np.flatnonzero(lines.doubted & (lines.hold == SYMMETRY))
    log.add(
        "cut or support",
        "these restraints may be an antisymmetric cut or a simple support, so the worse counts; "
        'one [[line]] in their plane with the condition "symmetry" or "supported" settles it',
        regions.model.shells.ids[edges.a_shell(rows)],
        edges.middles(rows),
        np.zeros(len(rows), int),
    )
