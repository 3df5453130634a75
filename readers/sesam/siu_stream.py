"""SIU: the lines of a SIF as binary blocks, each between two copies of its length byte."""

from pathlib import Path

import numpy as np

from readers.common.arrays import Floats, Ints
from readers.common.text import read_bytes
from readers.sesam.records import damaged, ranges, unaligned
from readers.sesam.sequential import DamageError, is_name

_FULL, _CONTINUED, _END_OF_FILE = 128, 129, b"\x82"
_STEP = [min(length, _FULL) + 2 for length in range(256)]
_PERIOD = 840  # blocks: a whole number of records, if each has up to eight
_NAME, _OPENING = 8, 24
_TD = int.from_bytes(b"TD", "little")
_BLANK_NAME = int.from_bytes(b" " * _NAME, "little")


class SiuStream:
    format = "Sesam SIU"
    is_binary = True

    def __init__(self, path: Path) -> None:
        self._path = path
        self.span = 1, path.stat().st_size - 1
        if read_bytes(path, 1, self.span[1]) != _END_OF_FILE:
            raise damaged(path, "the closing byte is missing")

    def read(self, start: int, end: int) -> bytes:
        return read_bytes(self._path, end - start, start)

    def split(self, data: bytes) -> "SiuPiece":
        return SiuPiece(data)

    def place(self, offset: int) -> str:
        return f"byte {offset}"


class SiuPiece:
    def __init__(self, data: bytes) -> None:
        blocks = _whole_blocks(data)
        self._data = data = data + bytes(_OPENING)
        letters = np.frombuffer(data, np.uint8)
        marks = letters[blocks]
        lengths = np.minimum(marks, _FULL).astype(int)
        if not (sound := (marks <= _CONTINUED) & (letters[blocks + lengths + 1] == marks)).all():
            raise DamageError(blocks[np.argmin(sound)], "starts a block with a wrong length")
        keys = unaligned(data, "<i8")[blocks + 1]
        opens = np.append(True, marks[:-1] != _CONTINUED) & (lengths > _NAME)
        named = opens & (lengths <= _OPENING) & (keys != _BLANK_NAME)
        named[named] = is_name(keys[named])
        # The name after a TD record, or the numbers of a long result record, may look like one.
        goes_on = named & (((keys & 0xFF) == ord("R")) | ((keys & 0xFFFF) == _TD))
        with np.errstate(invalid="ignore"):
            goes_on[goes_on] = unaligned(data, "<f4")[blocks[goes_on] + 1 + _NAME] > 4
        for block in np.flatnonzero(goes_on[:-1] & named[1:]):
            named[block + 1] = not named[block]
        self._heads = np.flatnonzero(named)
        self._sizes = np.diff(self._heads, append=len(blocks))
        self.keys, self.offsets = keys[self._heads], blocks[self._heads]
        skipped = _NAME * (named | (opens & (keys == _BLANK_NAME)))
        self._starts, self._lengths = blocks + 1 + skipped, lengths - skipped

    def opening(self, rows: Ints) -> Floats:
        offsets = self._starts[self._heads[rows], None] + 4 * np.arange(4)
        with np.errstate(invalid="ignore"):
            return unaligned(self._data, "<f4")[offsets].astype(float)

    def fields(self, rows: Ints) -> tuple[Floats, Ints]:
        sizes = self._sizes[rows]
        blocks = ranges(self._heads[rows], sizes)
        words = self._lengths[blocks] // 4
        values = unaligned(self._data, "<f4")[ranges(self._starts[blocks], words, 4)]
        return values, np.diff(np.cumsum(words)[np.cumsum(sizes) - 1], prepend=0)

    def text(self, row: int) -> bytes:
        if self._sizes[row] < 2:
            return b""
        block = self._heads[row] + 1
        return self._data[self._starts[block] :][: self._lengths[block]]


def _whole_blocks(data: bytes) -> Ints:
    """Where each block starts. Only its length leads to the next, but the lengths soon repeat."""
    parts, at, end = [np.empty(0, int)], 0, len(data)
    while at < end:
        walked = []
        for _ in range(_PERIOD):
            walked.append(at)
            if (at := at + _STEP[data[at]]) >= end:
                break
        repeats, at = _repeats(np.frombuffer(data, np.uint8), np.array(walked), at)
        parts += repeats
    blocks = np.concatenate(parts)
    return blocks if at == end else blocks[:-1]


def _repeats(letters: np.ndarray, blocks: Ints, at: int) -> tuple[list[Ints], int]:
    """These blocks, those from `at` on while they have the same lengths, and where they end."""
    found, size, times = [blocks], at - int(blocks[0]), 1
    while (times := min(times, (len(letters) - at) // size)) > 0:
        guess = blocks + (at - blocks[0] + size * np.arange(times))[:, None]
        if (wrong := letters[guess] != letters[blocks]).any():
            return [*found, guess.ravel()[: wrong.argmax()]], int(guess.ravel()[wrong.argmax()])
        found.append(guess.ravel())
        at, times = at + size * times, 2 * times
    return found, at
