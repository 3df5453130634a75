"""Array operations on rows that belong to numbered groups."""

from typing import Any

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from readers.common.arrays import Array, Bools, Floats, Ints, repeat_counts


def sums(group: Ints, values: Array, count: int = 0) -> Array:
    """The sum of the values in each of at least `count` groups."""
    if values.ndim == 2:
        return np.stack([sums(group, column, count) for column in values.T], axis=1)
    if values.dtype.kind == "c":
        return sums(group, values.real, count) + 1j * sums(group, values.imag, count)
    return np.bincount(group, values, count).astype(float, copy=False)


def ratio(above: Array, below: Array) -> Array:
    """0 where the divisor is 0."""
    return above / np.where(below == 0, np.inf, below)


def means(group: Ints, values: Array, weights: Floats, count: int) -> Array:
    """0 for a group without weight."""
    total = sums(group, weights, count)
    if values.ndim == 2:
        weights, total = weights[:, None], total[:, None]
    return ratio(sums(group, values * weights, count), total)


def medians(group: Ints, values: Floats, weights: Floats, count: int) -> Floats:
    """The lowest value with half of its group's weight at or below it; 0 for an empty group."""
    order = np.lexsort((values, group))
    group, values, weights = group[order], values[order], weights[order]
    total = sums(group, weights, count)
    reached = np.cumsum(weights) >= (np.cumsum(total) - 0.501 * total)[group]
    return np.append(values[reached], 0.0)[first_rows(group[reached], count)]


def least(group: Ints, values: Array, count: int, empty: float = np.inf) -> Array:
    """NaN where a value of the group is NaN."""
    return _reduced(np.minimum, group, values, np.full(count, empty, values.dtype))


def largest(group: Ints, values: Array, count: int, empty: float = -np.inf) -> Array:
    return _reduced(np.maximum, group, values, np.full(count, empty, values.dtype))


def _reduced(keep: np.ufunc, group: Ints, values: Array, start: Array) -> Any:
    with np.errstate(invalid="ignore"):
        keep.at(start, group, values)
    return start


def marked(rows: Ints | Bools, count: int) -> Bools:
    mask = np.zeros(count, bool)
    mask[rows] = True
    return mask


def first_rows(group: Ints, count: int) -> Ints:
    """Each group's first row; -1 if it has none."""
    first = least(group, np.arange(len(group)), count, len(group))
    return np.where(first < len(group), first, -1)


def best_rows(group: Ints, score: Floats, count: int) -> Ints:
    """Each group's row of the highest score; -1 if it has none."""
    top = np.flatnonzero(score == largest(group, score, count)[group])
    return np.append(top, -1)[first_rows(group[top], count)]


def components(count: int, one: Ints, other: Ints) -> tuple[int, Ints]:
    """The number of connected groups among `count` items, and each item's group."""
    links = coo_array((np.ones(len(one)), (one, other)), shape=(count, count))
    found, label = connected_components(links, directed=False)
    return found, label.astype(np.intp)


def spread(first: Ints, count: Ints) -> tuple[Ints, Ints]:
    """The ranges first…first + count laid end to end: each entry's range, and its value."""
    owner, number = repeat_counts(count)
    return owner, first[owner] + number


def join(left: Ints, right: Ints) -> tuple[Ints, Ints]:
    """All pairs of rows whose keys are equal, ordered by the left row."""
    order = np.argsort(right, kind="stable")
    keys = right[order]
    first = np.searchsorted(keys, left)
    rows, found = spread(first, np.searchsorted(keys, left, "right") - first)
    return rows, order[found]


def pairs_within(group: Ints) -> tuple[Ints, Ints]:
    """Every two different rows of one group, first in one order and then in the other."""
    order = np.argsort(group, kind="stable")
    keys = np.append(group[order], -1)
    rows, step = np.arange(len(group)), 0
    ones, others = [rows[:0]], [rows[:0]]
    while len(rows):
        step += 1
        rows = rows[keys[rows] == keys[rows + step]]
        ones.append(order[rows])
        others.append(order[rows + step])
    return np.concatenate(ones + others), np.concatenate(others + ones)
