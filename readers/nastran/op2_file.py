"""The framing of an OP2 file: tables of records, each stored in one or more Fortran blocks."""

import mmap
import os
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import BinaryIO, NamedTuple, NoReturn

import numpy as np

from readers.common.arrays import Floats, Ints
from readers.common.errors import InputError

# The first block holds one word: its length tells the word size and the byte order.
WORD_TYPES = {
    struct.pack(f"{order}i", size): np.dtype(f"{order}i{size}") for order in "<>" for size in (4, 8)
}
_MARKER_BYTES = 4  # the length before and after each block, also in 64-bit files


class Record(NamedTuple):
    offsets: list[int]  # of each block's data in the file
    lengths: list[int]  # words in each block

    @property
    def words(self) -> int:
        return sum(self.lengths)


class DataBlock(NamedTuple):
    name: str
    records: list[Record]  # the data, without the table's trailer and header


@dataclass(frozen=True, eq=False)
class Op2:
    path: Path
    word: np.dtype
    tables: list[DataBlock]
    stamp: tuple[int, int]  # size and time of the file when it was indexed
    is_closed: bool  # by its end mark, which a few solutions leave out
    is_autodesk: bool

    @cached_property
    def real(self) -> np.dtype:
        return np.dtype(self.word.str.replace("i", "f"))

    def mapped(self) -> "MappedOp2":
        """A view of the file, which is released with the last array taken from it."""
        try:
            with self.path.open("rb") as file:
                if _stamp(file) == self.stamp:
                    return MappedOp2(self, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
        except OSError:
            pass
        raise InputError(
            f"{self.path}: the file changed or vanished while it was read. Let the solver finish, "
            "then run again."
        )

    def text(self, words: Ints) -> str:
        """Four characters to a word; 64-bit files pad each word with four blanks."""
        letters = np.ascontiguousarray(words, self.word).view(np.uint8).reshape(len(words), -1)
        return letters[:, :4].tobytes().decode("latin-1").strip(" \0")

    def reals(self, words: Ints) -> Floats:
        return words.view(self.real)

    def refuse_damage(self, what: str) -> NoReturn:
        raise InputError(f"{self.path}: {what}, so the file is damaged. Solve or copy it again.")


@dataclass(frozen=True, eq=False)
class MappedOp2:
    op2: Op2
    memory: mmap.mmap

    def words(self, record: Record, most: int | None = None) -> Ints:
        """A copy of the record, or of its first words."""
        word = self.op2.word
        blocks = zip(record.offsets, record.lengths, strict=True)
        parts = [np.frombuffer(self.memory, word, n, at)[:most] for at, n in blocks]
        return np.concatenate(parts, dtype=word)[:most]

    def rows(self, record: Record, width: int, wanted: int, step: int) -> Iterator[Ints]:
        """The first `wanted` words of each row of `width`, some `step` rows at a time."""
        word, count = self.op2.word, record.words // width
        size = word.itemsize
        if len(record.offsets) == 1:
            whole = np.frombuffer(self.memory, word, count * width, record.offsets[0])
            for first in range(0, count, step):
                yield whole.reshape(count, width)[first : first + step, :wanted]
            return
        ends = np.cumsum(record.lengths)
        shifts = np.array(record.offsets) - size * (ends - record.lengths)
        starting = np.diff(-(-ends // width), prepend=0)  # rows that start in each block
        positions = np.repeat(shifts, starting) + np.arange(0, count * width * size, width * size)
        broken = np.unique(ends[(ends % width > 0) & (ends % width < wanted)] // width)
        index = broken[:, None] * width + np.arange(wanted)
        mended = self._at(shifts[np.searchsorted(ends, index, "right")] + size * index, 1)
        positions[broken] = 0
        for first in range(0, count, step):
            rows = self._at(positions[first : first + step, None], wanted)
            here = slice(*np.searchsorted(broken, [first, first + step]))
            rows[broken[here] - first] = mended[here]
            yield rows

    def _at(self, positions: Ints, count: int) -> Ints:
        size = count * self.op2.word.itemsize
        every = np.ndarray(len(self.memory) - size + 1, f"V{size}", self.memory, strides=(1,))
        return every[positions].view(self.op2.word)


def refuse_cut(path: Path, size: int) -> NoReturn:
    raise InputError(
        f"{path}: the file is cut short at byte {size}. Let the solver finish, or copy the file "
        "again."
    )


def _stamp(file: BinaryIO) -> tuple[int, int]:
    status = os.fstat(file.fileno())
    return status.st_size, status.st_mtime_ns


def index_op2(path: Path) -> Op2:
    """Find every record, reading only the markers between them."""
    with path.open("rb") as file:
        word, stamp = WORD_TYPES[file.read(_MARKER_BYTES)], _stamp(file)
        walk = _Walk(path, file, word, stamp[0])
        tables: list[DataBlock] = []
        header, closed = b"", False
        while walk.position < stamp[0]:
            length = walk.number()
            closed = length == 0
            if length == 3:
                header = walk.header()
            elif length:
                tables.append(walk.table(length))
    # Autodesk Nastran may write neither a header nor the mark that closes the file.
    is_bare = not (closed or header) and tables[0].name == "GEOM1"
    return Op2(path, word, tables, stamp, closed, is_bare or header.startswith(b"NE  "))


class _Walk:
    """A block of one word announces what follows: so many words of data, or, if it is negative,
    the next record. Zero ends a table, and a second zero the file."""

    def __init__(self, path: Path, file: BinaryIO, word: np.dtype, size: int) -> None:
        self.path, self.file, self.size, self.position = path, file, size, 0
        self.word_bytes = word.itemsize
        order, code = word.str[0], "i" if word.itemsize == 4 else "q"
        self.single, self.marker = struct.Struct(f"{order}i{code}i"), struct.Struct(f"{order}i")

    def refuse_damage(self) -> NoReturn:
        raise InputError(
            f"{self.path}: the records are damaged at byte {self.position}. Solve again, or copy "
            "the file again in binary mode."
        )

    def _unpack(self, layout: struct.Struct, position: int) -> tuple[int, ...]:
        if position + layout.size > self.size:
            refuse_cut(self.path, self.size)
        self.file.seek(position)
        return layout.unpack(self.file.read(layout.size))

    def number(self) -> int:
        before, value, after = self._unpack(self.single, self.position)
        if not before == after == self.word_bytes:
            self.refuse_damage()
        self.position += self.single.size
        return value

    def block(self) -> tuple[int, int]:
        """Pass over a block, and give the offset and the words of its data."""
        (length,), start = self._unpack(self.marker, self.position), self.position + _MARKER_BYTES
        if length < 0 or self._unpack(self.marker, start + length) != (length,):
            self.refuse_damage()
        self.position = start + length + _MARKER_BYTES
        return start, length // self.word_bytes

    def header(self) -> bytes:
        """Pass over the date and a fixed text, and give the start of the solver's version."""
        start, _ = self.block()
        while length := self.number():
            if length > 0:
                start, _ = self.block()
        self.file.seek(start)
        return self.file.read(4)

    def table(self, name_words: int) -> DataBlock:
        start, words = self.block()
        self.file.seek(start)
        name = self.file.read(min(words, 8) * self.word_bytes).replace(b" ", b"").rstrip(b"\0")
        if words != name_words or not name.replace(b"_", b"").isalnum():
            self.refuse_damage()
        records: list[Record] = []
        while length := self.number():
            if length < 0:
                records.append(Record([], []))
                if length < -1:  # a word follows that tells tables from matrices
                    self.number()
                    self.block()
            elif records:
                start, words = self.block()
                records[-1].offsets.append(start)
                records[-1].lengths.append(words)
            else:
                self.block()  # MSC's version, which follows the name since 2014
        return DataBlock(name.decode(), [record for record in records[2:] if record.offsets])
