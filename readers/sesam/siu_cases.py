"""The result cases of a SIU that are laid out like the first, read without walking their blocks."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from readers.common.arrays import Floats, Ints
from readers.sesam.records import Records, mapped_part, unaligned

_FIRST_FIELD = 9  # bytes before it: the block's length and the record's name
_CASE = _FIRST_FIELD + 4
_PROBES = 64


def _bytes_before(fields: Ints) -> Ints:
    """Four fields follow the name; the others come in blocks of 32, each between two lengths."""
    return _FIRST_FIELD + 4 * fields + 2 * ((fields + 28) // 32)


class _RecordsInPlace(Records):
    """`values` has the number that starts at each byte, and `start` counts bytes."""

    def _fetch(self, start: Ints, fields: Ints) -> Floats:
        return self.values[(start + _bytes_before(fields)).clip(0, len(self.values) - 1)]

    def _bytes_before(self, fields: Ints) -> Ints:
        return _bytes_before(fields)


@dataclass(frozen=True, eq=False)
class CaseLayout:
    """The records of one kind in one case, where they follow each other without a gap."""

    path: Path
    name: str
    start: Ints  # bytes from the first record
    count: Ints  # of fields
    size: int
    heads: Ints  # (2, records): the eight bytes from each one's start, and up to its case

    def case_at(self, offset: int) -> int | None:
        """The case whose records start here, judged by a sample. `records` checks them all."""
        if offset + self.size >= self.path.stat().st_size:
            return None
        rows = np.linspace(0, len(self.start) - 1, _PROBES).astype(int)
        return self._case(mapped_part(self.path, offset, self.size), rows)

    def records(self, offset: int, case: int) -> Records | None:
        """None unless they are laid out like this."""
        data = mapped_part(self.path, offset, self.size)
        if self._case(data, slice(None)) != case:
            return None
        return _RecordsInPlace(self.path, self.name, unaligned(data, "<f4"), self.start, self.count)

    def _case(self, data: memoryview, rows: Ints | slice) -> int | None:
        heads, cases = _heads(data, self.start[rows])
        case = float(cases[0])
        is_case = case.is_integer() and 0 < case < 2**31 and (cases == cases[0]).all()
        return int(case) if is_case and np.array_equal(heads, self.heads[:, rows]) else None


def layout_of(path: Path, name: str, offsets: Ints, end: int) -> CaseLayout | None:
    """From where each record of a case starts. None unless their blocks are as Sestra cuts them."""
    start, size = offsets - offsets[0], end - int(offsets[0])
    data, sizes = mapped_part(path, int(offsets[0]), size), np.diff(start, append=size)
    if sizes.min() < _bytes_before(np.array(5)):
        return None
    letters = np.frombuffer(data, np.uint8)
    with np.errstate(invalid="ignore"):
        count = unaligned(data, "<f4")[start + _FIRST_FIELD].astype(int).clip(0, size)
    second_block = np.minimum(4 * (count - 4), 129)
    as_usual = (letters[start] == 24) & (letters[start + 26] == second_block)
    if not (as_usual & (_bytes_before(count - 1) + 5 == sizes)).all():
        return None
    return CaseLayout(path, name, start, count, size, _heads(data, start)[0])


def _heads(data: memoryview, start: Ints) -> tuple[Ints, Floats]:
    """Two words that hold each record's first length, name and field count; and its case."""
    rows = unaligned(data, f"V{_CASE + 4}")[start]

    def column(dtype: str, offset: int) -> np.ndarray:
        return np.ndarray(len(rows), dtype, rows, offset, (rows.itemsize,))

    return np.stack([column("<i8", 0), column("<i8", _CASE - 8)]), column("<f4", _CASE).copy()
