"""The records of an Ansys binary file. Damage raises ValueError or IndexError.

A record is its length in 4-byte words, a word of flags, the data and the length again. Sparse
records leave out zeros: by a bit mask, or by windows of consecutive or equal values.
"""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from readers.common.arrays import Array, Floats, Ints, repeat_counts
from readers.common.errors import InputError
from readers.common.scanning import follow_chain

_MASKED, _WINDOWED, _DEFLATED = 0x08, 0x10, 0x20
_TYPES = {0x00: "<f8", 0x40: "<f4", 0x80: "<i4", 0xC0: "<i2"}
_MOST_WINDOWS = 2000  # in one of the many small records
_BATCH = 10_000


class RecordFile:
    """Maps the file for as long as the object lives. Pointers count words."""

    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            size = path.stat().st_size // 4
            self.words: Ints = np.asarray(np.memmap(path, "<i4", "r", shape=size))
        except OSError as error:
            raise InputError(
                f"{path}: cannot be read ({error.strerror}). Close any program that holds it."
            ) from error

    def after(self, pointer: int) -> int:
        return pointer + int(self.words[pointer]) + 3

    def integers(self, pointer: int, least: int = 0) -> Ints:
        """One record of integers, filled with zeros up to `least`."""
        values = self._record(pointer)
        if values.dtype.kind != "i":
            raise ValueError(f"the record at word {pointer} holds no integers")
        return np.pad(values.astype(np.int64), (0, max(0, least - len(values))))

    def reals(self, pointer: int) -> Floats:
        return _finite(self._record(pointer))

    def pointers(self, pointer: int) -> Ints:
        """One record of 64-bit integers."""
        halves = self.integers(pointer).reshape(-1, 2)
        return joined(halves[:, 0], halves[:, 1])

    def run(self, pointer: int, count: int, longest: int) -> Ints:
        """Pointers to `count` records in a row, of at most `longest` words each."""
        lengths = self.words[pointer : pointer + max(count, 0) * (longest + 3)].astype(np.int64)
        starts = follow_chain(lengths + 3)[:count]
        if len(starts) != count:
            raise ValueError(f"records are missing after word {pointer}")
        return pointer + starts

    def columns(self, pointers: Ints, columns: Ints) -> tuple[Floats, Ints]:
        """These items of many records, 0 past a record's end; and each record's size."""
        values, sizes = np.zeros((len(pointers), len(columns))), np.zeros(len(pointers), int)
        flags = self._flags(pointers)
        for flag in np.unique(flags).tolist():
            alike = np.flatnonzero(flags == flag)
            for rows in np.split(alike, range(_BATCH, len(alike), _BATCH)):
                found, sizes[rows] = self._gather(pointers[rows], columns, flag)
                values[rows] = _finite(found)
        return values, sizes

    def _flags(self, pointers: Ints) -> Ints:
        lengths = self.words[pointers]
        if (pointers < 0).any() or (lengths < 0).any():
            raise ValueError("a pointer leads to no record")
        if (self.words[pointers + lengths + 2] != lengths).any():
            raise ValueError("a record does not end where it should")
        flags = self.words[pointers + 1] >> 24 & 0xF8
        if (flags & _DEFLATED).any():
            raise InputError(
                f"{self.path}: the file is compressed with zlib, or damaged. Solve again with "
                "/FCOMP,RST,SPARSE or /FCOMP,RST,0."
            )
        return flags

    def _items(self, flag: int) -> Array:
        """The item of the record's type that starts at each half word of the file."""
        kind = np.dtype(_TYPES[flag & 0xC0])
        count = (self.words.nbytes - kind.itemsize) // 2 + 1
        return np.ndarray(count, kind, self.words.data, strides=(2,))

    def _gather(self, pointers: Ints, columns: Ints, flag: int) -> tuple[Array, Ints]:
        items, data = self._items(flag), pointers + 2
        halves = items.itemsize // 2
        if flag & _WINDOWED:
            sizes, (places, stored) = self.words[data], self._windows(data, columns, halves)
        elif flag & _MASKED:
            sizes, mask = self.words[data], self.words[data + 1, None].astype(np.int64)
            bits = 1 << np.minimum(columns, 32)
            before = np.bitwise_count(mask & (bits - 1)).astype(np.int64)
            places, stored = 2 * (data[:, None] + 2) + halves * before, mask & bits != 0
        else:
            sizes = 2 * self.words[pointers].astype(np.int64) // halves
            places, stored = 2 * data[:, None] + halves * columns, np.array(True)
        stored = stored & (columns < sizes[:, None])
        return np.where(stored, items[places * stored], 0), sizes

    def _windows(self, data: Ints, columns: Ints, halves: int) -> tuple[Ints, NDArray[np.bool_]]:
        """Step through the windows of all the records at once."""
        places, counts, at = (
            np.zeros((len(data), len(columns)), int),
            self.words[data + 1],
            data + 2,
        )
        if halves < 2 or counts.max() > _MOST_WINDOWS:
            raise ValueError("a sparse record has an unknown layout")
        for window in range(counts.max()):
            rows = np.flatnonzero(counts > window)
            first, size, stride, lead = _window(self.words[at[rows]], self.words[at[rows] + 1])
            index = columns - first[:, None]
            place = 2 * (at[rows] + lead)[:, None] + halves * stride[:, None] * index
            places[rows] = np.where((index >= 0) & (index < size[:, None]), place, places[rows])
            at[rows] += lead + halves // 2 * np.where(stride, size, 1)
        return places, places > 0

    def _record(self, pointer: int) -> Array:
        flag = int(self._flags(np.array([pointer]))[0])
        data, kind = self.words[pointer + 2 : self.after(pointer) - 1], _TYPES[flag & 0xC0]
        if not flag & (_MASKED | _WINDOWED):
            return data.view(kind).copy()
        size = int(data[0])
        if not 0 <= size <= 8 * len(self.words):
            raise ValueError(f"the record at word {pointer} is larger than its file")
        if not flag & _WINDOWED:
            return self._gather(np.array([pointer]), np.arange(size), flag)[0][0]
        if not flag & _MASKED:
            return self._unpack(pointer + 3, self.after(pointer), size, flag)[0]
        # Both flags: a matrix whose groups of columns are packed one after the other.
        widths = data[2 : 2 + min(max(int(data[1]), 0), 32)].tolist()
        if min(widths) < 1:
            raise ValueError(f"the record at word {pointer} has an unknown layout")
        at, groups = pointer + 4 + len(widths), []
        for width in widths:
            values, at = self._unpack(at, self.after(pointer), size // sum(widths) * width, flag)
            groups.append(values.reshape(-1, width))
        if at != self.after(pointer) - 1:
            raise ValueError(f"the record at word {pointer} has an unknown layout")
        return np.hstack(groups).ravel()

    def _unpack(self, at: int, end: int, size: int, flag: int) -> tuple[Array, int]:
        """A count of windows at `at`, then the windows. Returns the values and the next word."""
        items, words = self._items(flag), self.words[at + 1 : end]
        width, count = items.itemsize // 4, int(self.words[at])
        first, length, stride, lead = _window(words[:-1], words[1:])
        steps = lead + width * np.where(stride, length, 1)
        starts = follow_chain(steps)[: max(count, 0)]
        first, length, stride = first[starts], length[starts], stride[starts]
        if len(starts) != count or length.sum() > size or not width:
            raise ValueError(f"the sparse record before word {end} is not whole")
        _, index = repeat_counts(length)
        places = np.repeat(at + 1 + starts + lead[starts], length)
        places += width * np.repeat(stride, length) * index
        values = np.zeros(size, items.dtype)
        values[np.repeat(first, length) + index] = items[2 * places]
        return values, at + 1 + int(steps[starts].sum())


def _window(place: Ints, count: Ints) -> tuple[Ints, Ints, Ints, Ints]:
    """First item, number of items, 0 if they are all one value else 1, and words before them.

    A positive place has one value. Any other is negated and followed by a count, which is
    negative if one value repeats.
    """
    single, count = place > 0, count.astype(np.int64)
    size = np.where(single, 1, np.abs(count))
    return np.abs(place.astype(np.int64)), size, (single | (count > 0)) * 1, 2 - single * 1


def _finite(values: Array) -> Floats:
    if not np.isfinite(values).all() or np.abs(values).max(initial=0) > 1e35:
        raise ValueError("a value is not finite")
    return values.astype(float)


def joined(low: Any, high: Any) -> Any:
    """A 64-bit pointer from its halves."""
    return low % 2**32 + high * 2**32


def text_of(words: Ints) -> str:
    """Four characters to a word, the first in its highest byte."""
    return words.astype(">i4").tobytes().decode("latin-1").strip(" \0")
