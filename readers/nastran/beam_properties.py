"""PBARL, PBEAML, PBAR, PBEAM, PROD and PTUBE as profiles."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from readers.beam_shapes import Shape
from readers.common.arrays import Floats, Ints
from readers.nastran.cards import Bulk, Cards, ascending
from readers.nastran.profiles import (
    SHAPES,
    UNKNOWN_PROFILE,
    Profile,
    general,
    library_profile,
    weights_at,
)
from readers.profiles.fibres import outlined
from readers.sections import Section

BEAM_PROPERTY_CARDS = ("PBARL", "PBEAML", "PBAR", "PBEAM", "PROD", "PTUBE")
STATION_WORDS = ("YES", "YESA", "NO")  # each starts a further station of a beam

_MOST_FIELDS = 200  # eleven stations of a PBEAM fit in these


@dataclass(frozen=True, eq=False)
class BeamProperties:
    ids: Ints  # ascending
    material: Ints
    profiles: list[Profile]
    tapered: int  # how many vary along the element
    mean_area: Floats  # of the stations


def rod(area: float) -> Profile:
    return Profile(((Section("rod", "", 0.0, 0.0, 0.0, 0.0, area, 0.0, 0.0), (0.0, 0.0)),))


def read_beam_properties(bulk: Bulk) -> BeamProperties:
    tables = bulk.present(BEAM_PROPERTY_CARDS) or [bulk["PROD"]]
    stations = [found for cards in tables for found in _READERS[cards.name](cards)]
    profiles = [min(found, key=_stiffness) for found in stations]
    ids, material = (np.concatenate([cards.ids(k, 0) for cards in tables]) for k in (0, 1))
    numbers = np.array([profile.stances[0][0][2:9] for profile in profiles]).reshape(-1, 7)
    order = ascending(tables, ids, np.column_stack([material, numbers]))
    tapered = sum(
        min(map(_stiffness, found)) < 0.99 * max(map(_stiffness, found)) for found in stations
    )
    areas = np.array([np.mean([own.stances[0][0].area for own in found]) for found in stations])
    profiles = [profiles[row] for row in order]
    return BeamProperties(ids[order], material[order], profiles, tapered, areas[order])


def _stiffness(profile: Profile) -> float:
    section = profile.stances[0][0]
    return section.inertia + section.lateral_inertia


def _all_fields(cards: Cards) -> Floats:
    """The cards' numbers, NaN where a field is blank or holds a word."""
    row, index, value, _ = cards.listed(0)
    values = np.full((len(cards), min(int(cards.sizes.max()), _MOST_FIELDS) + 40), np.nan)
    kept = index < _MOST_FIELDS
    values[row[kept], index[kept]] = value[kept]
    return values


def _library(cards: Cards) -> Iterator[list[Profile]]:
    """A profile for each station of each card."""
    profile_of, values = cache(library_profile), _all_fields(cards)
    is_standard = np.isin(cards.words(2), ["", "MSCBML0", "MSCBMLO"])
    for row, shape in enumerate(cards.words(3).tolist()):
        if shape not in SHAPES or not is_standard[row]:
            yield [UNKNOWN_PROFILE]
            continue
        count = SHAPES[shape][0]
        first = values[row, 8 : 8 + count]
        if np.isnan(first).any() and shape != "DBOX":
            cards.refuse_field(row, 8 + int(np.isnan(first).argmax()), f"a dimension of {shape}")
        stations = [first]
        if cards.name == "PBEAML":
            for start in range(11 + count, min(cards.sizes[row], _MOST_FIELDS), count + 3):
                given = values[row, start : start + count]
                stations.append(np.where(given > 0, given, first))
        yield [profile_of(shape, tuple(station.tolist())) for station in stations]


def _bars(cards: Cards) -> Iterator[list[Profile]]:
    points = cards.matrix(range(8, 16), 0.0)
    for numbers, own in zip(cards.matrix((2, 3, 4), 0.0).tolist(), points, strict=True):
        yield [Profile(outlined(Shape(general(*numbers)), own).stances)]


def _beams(cards: Cards) -> Iterator[list[Profile]]:
    """After end A come its stress points, further stations, and two lines of other values."""
    values, ends = _all_fields(cards), cards.matrix((2, 3, 4), 0.0)
    lines = range(0, values.shape[1], 8)
    starts = np.stack([cards.words(index) for index in lines], axis=1).tolist()
    weights_of = cache(weights_at)
    for row, words in enumerate(starts):
        card, stations = np.nan_to_num(values[row]).reshape(-1, 8), [ends[row]]
        has_points = words[1] not in STATION_WORDS
        points, line = (card[1], 2) if has_points else (np.zeros(8), 1)
        while line < len(card) - 3 and words[line] in STATION_WORDS:
            stations.append(np.where(card[line, 2:5] > 0, card[line, 2:5], ends[row]))
            line += 2 if words[line] == "YES" else 1
        at_a, at_b = card[line + 1, 4:6], values[row, 8 * line + 14 : 8 * line + 16]
        y, z = (at_a + np.where(np.isnan(at_b), at_a, at_b)) / 2
        weights = weights_of(tuple(zip(points[::2], points[1::2], strict=True)), tuple(at_a))
        fibres = (points.reshape(4, 2) - at_a) * points.any()
        shapes = (outlined(Shape(general(*station)), fibres) for station in stations)
        yield [Profile(shape.stances, (y, z), weights) for shape in shapes]


def _rods(cards: Cards) -> Iterator[list[Profile]]:
    for area in cards.numbers(2).tolist():
        yield [rod(area)]


def _tubes(cards: Cards) -> Iterator[list[Profile]]:
    diameter, wall = cards.numbers(2), cards.numbers(3)
    wall = np.where(wall > 0, wall, diameter / 2)
    for area in (np.pi * wall * (diameter - wall)).tolist():
        yield [rod(area)]


_READERS = dict(
    zip(BEAM_PROPERTY_CARDS, (_library, _library, _bars, _beams, _rods, _tubes), strict=True)
)
