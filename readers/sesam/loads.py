"""Pressures on shells, from BEUSLO."""

from collections import defaultdict
from collections.abc import Mapping
from functools import partial
from typing import cast

import numpy as np

from readers.common.arrays import Floats, Ints
from readers.geometry import dot
from readers.model import Field, Model
from readers.sesam.numbering import Numbering
from readers.sesam.records import Records

_NORMAL, _COMPONENTS, _WETTED = 1, 2, 3  # kinds of BEUSLO; negative if they follow the deformation
_FIRST_VALUE = 8
# Each begins with its load case.
_OTHER_LOADS = ("BNLOAD", "BGRAV", "BELOAD1", "BELLO2", "BNDISPL", "BNACCLO", "BEISTE", "BRIGAC")


class Pressures:
    """The mean pressure on each shell in each load case of a model's own file."""

    def __init__(self, model: Model) -> None:
        numbering = cast(Numbering, model.native)
        self._parts: dict[int, list[tuple[Ints, Floats]]] = defaultdict(list)
        wetted, pressed = np.zeros((2, len(model.shells)), bool)
        for batch in numbering.archive.batches("BEUSLO"):
            shells, marks = numbering.shells.rows(batch.integers(4)), batch.integers(1) == _WETTED
            wetted[shells[marks & (shells >= 0)]] = True
            own = ~marks & (shells >= 0)
            pressed[shells[own]] = True
            self._add(batch[own], model, shells[own])
        # A wetted face that never gets a pressure here has it in a load file.
        self._unknown = wetted & ~pressed
        self.has_pressures = bool(self._parts)
        self.loaded_cases = set(self._parts)
        for name in _OTHER_LOADS:
            for batch in numbering.archive.batches(name):
                self.loaded_cases.update(np.unique(batch.integers(0)).tolist())

    def _add(self, records: Records, model: Model, shells: Ints) -> None:
        cases, values = records.integers(0), _mean_pressures(records, model, shells)
        order = np.argsort(cases, kind="stable")
        for rows in (
            np.split(order, np.flatnonzero(np.diff(cases[order])) + 1) if len(cases) else ()
        ):
            part = shells[rows].astype(np.int32), values[rows].astype(np.float32)
            self._parts[int(cases[rows[0]])].append(part)

    def field(self, factors: Mapping[int, float]) -> Field | None:
        """A sum of load cases; None if the file holds no load at all of one of them."""
        return partial(self._sum, factors) if set(factors) <= self.loaded_cases else None

    def _sum(self, factors: Mapping[int, float]) -> Floats:
        total = np.where(self._unknown, np.nan, 0.0)
        for case, factor in factors.items():
            for shells, values in self._parts.get(case, ()):
                np.add.at(total, shells, factor * values.astype(float))
        return total


def _mean_pressures(records: Records, model: Model, shells: Ints) -> Floats:
    """Along the shell's normal, whichever side the record names; NaN for a complex load."""
    kinds, counts = np.abs(records.integers(1)), records.integers(5)
    by_component = kinds == _COMPONENTS
    records.require(
        (kinds == _NORMAL) & (counts >= 1) & (counts <= 8)
        | by_component & np.isin(counts, (3, 9, 12, 18, 24)),
        "has an unknown load type or a wrong count",
    )
    means = np.empty(len(records))
    for count in np.unique(counts[~by_component]):
        rows = (counts == count) & ~by_component
        means[rows] = records[rows].numbers(_FIRST_VALUE, count).mean(axis=1)
    for count in np.unique(counts[by_component]):
        rows = (counts == count) & by_component
        vectors = records[rows].numbers(_FIRST_VALUE, count).reshape(-1, count // 3, 3)
        means[rows] = dot(vectors.mean(axis=1), model.geometry.normal[shells[rows]])
    return np.where(records.column(2) == 0, means, np.nan)
