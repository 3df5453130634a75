"""The elements that an entry of the job file selects. A name or id without a match is refused."""

from collections.abc import Sequence
from difflib import get_close_matches
from functools import cached_property

import numpy as np

from fepost.inputs.job.schema import Selecting
from panel_extraction.overrides import Selection
from readers.common.arrays import Bools, Floats, Ints
from readers.common.errors import InputError
from readers.model import Model

_COLUMNS = {"property": "property_id", "material": "material_id", "elements": "ids"}
_BOX_MARGIN = 0.5  # mm, so that a box of no height holds a deck with rounded coordinates


def in_ranges(ids: Ints, ranges: Sequence[tuple[int, int]], place: str, what: str) -> Bools:
    first, last = np.array(ranges).T
    order = np.argsort(ids, kind="stable")
    start, stop = np.searchsorted(ids[order], first), np.searchsorted(ids[order], last, "right")
    if (start == stop).any():
        low, high = ranges[int((start == stop).argmax())]
        known = np.unique(ids)
        listed = ", ".join(map(str, known)) if len(known) <= 20 else f"{known[0]} to {known[-1]}"
        raise InputError(
            f"{place}: there is no {what} {low}{f' to {high}' * (high > low)}. "
            f"The model has {listed or 'none'}."
        )
    bins = len(ids) + 1
    covered = np.cumsum(np.bincount(start, minlength=bins) - np.bincount(stop, minlength=bins))
    chosen = np.empty(len(ids), bool)
    chosen[order] = covered[:-1] > 0
    return chosen


class Selector:
    def __init__(self, model: Model) -> None:
        self._model = model

    def __call__(self, place: str, entry: Selecting, *, of_shells: bool = False) -> Selection:
        """`of_shells` is for an entry that means nothing to a beam."""
        count = len(self._model.shells)
        chosen = np.ones(count + len(self._model.beams), bool)
        for key, column in _COLUMNS.items():
            if ranges := getattr(entry, key):
                what = "shell or beam" if key == "elements" else key
                chosen &= in_ranges(self._column(column), ranges, place, what)
        if entry.set:
            in_sets = np.concatenate([self._set(name, place) for name in entry.set])
            chosen &= np.isin(self._column("ids"), in_sets)
        if entry.box:
            chosen &= self._in_box(np.array(entry.box), place)
        chosen[:count] &= entry.only != "beams"
        chosen[count:] &= entry.only != "shells"
        if not (chosen[:count] if of_shells else chosen).any():
            raise InputError(
                f"{place}: it selects no {'shell' if of_shells else 'element'}. An element must "
                "meet every selecting key of the entry; correct them, or remove the entry."
            )
        return Selection(place, chosen[:count], chosen[count:])

    def _column(self, name: str) -> Ints:
        return np.append(getattr(self._model.shells, name), getattr(self._model.beams, name))

    def _set(self, name: str, place: str) -> Ints:
        sets = self._model.sets
        alike = [known for known in sets if known.strip().casefold() == name.casefold()]
        if name in sets or len(alike) == 1:
            return sets[name if name in sets else alike[0]]
        nearest = get_close_matches(name, list(sets), 8, 0.0)
        raise InputError(
            f"{place}: there is no set {name!r}. "
            + (f"The nearest names are {', '.join(nearest)}." if sets else "The model has no sets.")
        )

    @cached_property
    def _centres(self) -> Floats:
        model = self._model
        return np.vstack([model.geometry.centre, model.points[model.beams.nodes].mean(axis=1)])

    def _in_box(self, corners: Floats, place: str) -> Bools:
        low, high = corners.min(axis=0) - _BOX_MARGIN, corners.max(axis=0) + _BOX_MARGIN
        inside = ((self._centres >= low) & (self._centres <= high)).all(axis=1)
        if not inside.any():
            points = self._model.points
            extent = [[round(value) for value in end] for end in (points.min(0), points.max(0))]
            raise InputError(
                f"{place}: no element has its centre in the box. Give two opposite corners in mm, "
                f"whatever the model's units; the model fills {extent}."
            )
        return inside
