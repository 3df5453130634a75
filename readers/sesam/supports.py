"""What holds the nodes, and what joins them beside shells and beams."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from readers.common.arrays import Ints, take
from readers.common.groups import sums
from readers.links import (
    FLEXIBLE,
    INTERPOLATED,
    RIGID,
    TRANSLATIONS,
    Links,
    all_links,
    freedom_bits,
    links,
    lone_links,
)
from readers.model import Restraints
from readers.sesam.elements import Others
from readers.sesam.node_axes import NodeAxes
from readers.sesam.numbering import Lookup
from readers.sesam.records import Records
from readers.sesam.screening import Screened

_FIXED, _PRESCRIBED, _DEPENDENT = 1, 2, 3  # codes of BNBCD; the next is that of a supernode
_GROUND_SPRING = 18


class Supports(NamedTuple):
    restraints: Restraints
    links: Links
    held_unseen: bool  # by springs or by other superelements, which give no reactions
    has_supernodes: bool  # at which other superelements act on this one


def read_supports(archive: Screened, nodes: Lookup, axes: NodeAxes, others: Others) -> Supports:
    records, dependences = archive.records("BNBCD"), archive.records("BLDEP")
    archive.flag_repeats(records)
    internal = records.integers(0)
    rows = nodes.required(internal, records, "a node")
    given = np.arange(6) < records.integers(1)[:, None]
    codes = records.whole(np.where(given, records.block(2, 6), 0))
    record, is_rotation, axis = np.nonzero(np.isin(codes, (_FIXED, _PRESCRIBED)).reshape(-1, 2, 3))
    directions = axes.of(internal)[record, is_rotation, :, axis]
    ties = _ties(dependences, nodes, axes)
    supernodes = rows[(codes > _DEPENDENT).any(axis=1)]
    if "RSUPTRAN" not in archive.counts:  # older programs mark the leaders of BLDEP so
        supernodes = np.setdiff1d(supernodes, nodes.rows(dependences.integers(1)))
    unexplained = np.setdiff1d(rows[(codes == _DEPENDENT).any(axis=1)], [ties.reference, ties.node])
    return Supports(
        Restraints(rows[record], directions, is_rotation == 1),
        all_links(
            ties,
            _flexible(take(others, others.has_stiffness)),
            lone_links(np.union1d(supernodes, unexplained)),
        ),
        bool(len(supernodes) or len(unexplained) or (others.types == _GROUND_SPRING).any()),
        bool(len(supernodes)),
    )


def _ties(records: Records, nodes: Lookup, axes: NodeAxes) -> Links:
    """A node follows one other rigidly, or several as their weighted mean."""
    dependent, leader = (nodes.required(records.integers(n), records, "a node") for n in (0, 1))
    record, values = records.tails(4, np.maximum(3 + 4 * records.integers(3), 4))
    position = np.arange(len(record)) - np.searchsorted(record, record)
    first = np.flatnonzero(position % 4 == 0)
    own, other, factor = (values[first + step] for step in range(3))
    along = np.where((own == other) & (own <= 3), factor, 0.0)
    weight = np.bincount(record[first], along, len(records)).clip(0) / 3
    is_mean = np.bincount(dependent, weight > 0)[dependent] > 1
    listed = (own[:, None] == np.arange(1, 7)) & (factor != 0)[:, None]
    tied = freedom_bits(sums(record[first], listed, len(records)) > 0)
    rigid = links(leader[~is_mean], dependent[~is_mean], RIGID, tied[~is_mean])
    own_axes = axes.of(records.integers(0)[~is_mean])[:, 0]
    return all_links(
        replace(rigid, axis=np.einsum("nij,nj->ni", own_axes, rigid.axis)),
        links(
            dependent[is_mean],
            leader[is_mean],
            weight[is_mean],
            (tied[is_mean] & TRANSLATIONS) << INTERPOLATED,
        ),
    )


def _flexible(others: Others) -> Links:
    """Each element's first node with its others, or with itself if that is all it has."""
    first: Ints = np.searchsorted(others.ids, others.ids)
    is_alone = np.bincount(first)[first] == 1
    kept = (first != np.arange(len(first))) | is_alone
    return links(others.nodes[first[kept]], others.nodes[kept], FLEXIBLE)
