"""The glue of Simcenter Nastran: BGSET between regions of shells and of their edges."""

import numpy as np

from readers.common.arrays import Ints
from readers.face_links import face_links
from readers.links import FLEXIBLE, Links, all_links
from readers.model import Model
from readers.nastran.cards import Bulk, Cards
from readers.nastran.supports import united_sets
from readers.nastran.vetting.connections import in_ranges, lists_ranges

GLUE_CARDS = ("BGSET", "BGADD", "BLSEG", "BSURF", "BCPROP")
_SEARCH_DISTANCE = 10.0  # where SDIST is blank


def read_glue(model: Model, bulk: Bulk, chosen: set[int]) -> Links | None:
    """`chosen` is what the subcases select. None unless that is one set, and all of it is read."""
    present = list(bulk.present(GLUE_CARDS))
    if len(chosen) != 1 or not all(cards.is_legible for cards in present):
        return None
    (number,), cards = chosen, bulk["BGSET"]
    sets = united_sets(bulk["BGADD"], cards.ids(0)).get(number, [number])
    row, index, source, _ = cards.listed(1)
    is_pair = (index % 8 == 1) & np.isin(cards.ids(0)[row], sets)
    target, reach = (cards.parse(index[is_pair] + k, row[is_pair]).value for k in (1, 2))
    if not is_pair.any() or not all(lists_ranges(bulk[name]) for name in GLUE_CARDS[2:]):
        return None
    found, reach = [], np.nan_to_num(reach, nan=_SEARCH_DISTANCE)
    for one, other, distance in zip(source[is_pair], target, reach, strict=True):
        edge = _members(bulk["BLSEG"], one, model.node_ids)
        nodes, faces = np.append(edge, _faces(model, bulk, one)), _faces(model, bulk, other)
        if len(nodes) == 0 or len(faces) == 0:
            return None
        found.append(face_links(model.points, nodes, faces, distance, FLEXIBLE))
    return all_links(*found)


def _faces(model: Model, bulk: Bulk, region: float) -> Ints:
    shells = model.shells
    listed = _members(bulk["BSURF"], region, shells.ids)
    return shells.nodes[np.union1d(listed, _members(bulk["BCPROP"], region, shells.property_id))]


def _members(cards: Cards, region: float, ids: Ints) -> Ints:
    """The rows of the ids that the region lists."""
    row, low, high = cards.ranges(1)
    own = cards.ids(0)[row] == region
    return np.flatnonzero(in_ranges(ids, low[own], high[own]))
