"""Continuation lines that stand away from their card, and are tied to it by a name."""

import numpy as np

from readers.common.arrays import Bools, Ints, repeat_counts
from readers.common.errors import InputError
from readers.nastran.deck_lines import Source
from readers.nastran.numbers import BLANKS, as_bytes, eight_bytes

DATA_COLUMNS = 72  # the tenth field, from here to column 80, only names a continuation


def reading_order(
    source: Source,
    commas: Ints,
    start: Ints,
    end: Ints,
    comma: Ints,
    head: np.ndarray,
    continues: Bools,
) -> Ints | None:
    """The order that puts each named continuation behind the line naming it; None if all are."""

    def announced(rows: Ints) -> np.ndarray:
        last_comma = commas[np.searchsorted(commas, end[rows]) - 1]
        at = np.where(comma[rows] < 0, start[rows] + DATA_COLUMNS, last_comma + 1)
        at = np.minimum(at, end[rows])
        return eight_bytes(source.buffer, at, end[rows] - at)

    def tags(words: np.ndarray) -> list[bytes]:
        return [text.upper().strip().lstrip(b"+*").strip() for text in as_bytes(words)]

    named = np.flatnonzero(continues & (head >> 8 != BLANKS >> 8))
    strays = named[announced(named - 1) >> 8 != head[named] >> 8]
    pairs = zip(strays.tolist(), tags(head[strays]), tags(announced(strays - 1)), strict=True)
    wanted = {row: tag for row, tag, before in pairs if tag and tag != before}
    if not wanted:
        return None
    names = announced(np.arange(len(start)))
    is_mark = np.isin(names & 0xFF, list(b"+*"))
    naming = np.flatnonzero((names != BLANKS) & ((comma < 0) | is_mark))
    parents = dict(zip(tags(names[naming]), naming.tolist(), strict=True))
    child = {parents[tag]: row for row, tag in wanted.items() if tag in parents}
    if not child:
        return None
    # Runs of lines that stay together: each starts with a card or with a moved continuation.
    is_run_start = ~continues
    is_run_start[[0, *child.values()]] = True
    run_start = np.flatnonzero(is_run_start)
    run_end = np.append(run_start[1:], len(start))
    run_of = dict(zip(run_start.tolist(), range(len(run_start)), strict=True))
    runs = []
    for row in np.flatnonzero(~continues).tolist():
        runs.append(run_of[row])
        while (moved := child.pop(int(run_end[runs[-1]]) - 1, None)) is not None:
            runs.append(run_of[moved])
    if len(runs) < len(run_start):
        lost = run_start[np.setdiff1d(np.arange(len(run_start)), runs)[0]]
        raise InputError(
            f"{source.place(int(start[lost]))}: it is not clear which card this line continues. "
            "Put it directly after that card."
        )
    run, rank = repeat_counts((run_end - run_start)[runs])
    return run_start[runs][run] + rank
