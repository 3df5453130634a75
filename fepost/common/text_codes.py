"""Columns of text as integer codes. Such columns hold few distinct texts, mostly in runs."""

import numpy as np
from numpy.typing import NDArray

from readers.common.arrays import Array


def factorise(
    column: Array, known: dict[str, int] | None = None
) -> tuple[NDArray[np.int32], list[str]]:
    """Each row's code, and the texts in order of appearance. `known` is continued, if given."""
    codes = {} if known is None else known
    changes = np.ones(len(column), bool)
    changes[1:] = column[1:] != column[:-1]
    starts = np.flatnonzero(changes)
    texts = column[starts].tolist()
    for text in dict.fromkeys(texts):
        codes.setdefault(text, len(codes))
    run_codes = np.fromiter(map(codes.__getitem__, texts), np.int32, len(texts))
    return np.repeat(run_codes, np.diff(starts, append=len(column))), list(codes)


def tally(column: Array) -> list[tuple[str, int, int]]:
    """Each text but the empty one with its count and first row, the commonest first."""
    codes, texts = factorise(column)
    _, first, counts = np.unique(codes, return_index=True, return_counts=True)
    found = [(text, int(n), int(row)) for text, n, row in zip(texts, counts, first, strict=True)]
    return sorted((entry for entry in found if entry[0]), key=lambda entry: -entry[1])
