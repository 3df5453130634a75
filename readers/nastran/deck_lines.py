"""The lines of a deck and of the files it includes, as positions in one buffer."""

import os
import re
from bisect import bisect_right
from dataclasses import dataclass, field
from pathlib import Path
from typing import NoReturn

import numpy as np

from readers.common.arrays import Ints
from readers.common.errors import InputError
from readers.common.text import as_ascii_superset, decode, read_bytes
from readers.nastran.numbers import SPACE, WIDEST, Bytes, characters, windows

DEEPEST_INCLUDE = 50
MOST_INCLUDES = 10_000

_SCAN_BYTES = 1 << 20
_TAIL = b"\n" + b" " * (2 * WIDEST)
_KEYWORDS = np.frombuffer(b"INCLBEGICENDENDD", "<u4")
_INCLUDE = re.compile(
    rb"""INCLUDE(?![A-Z0-9])[ ,=]*(?:'([^']{0,2000})'|"([^"]{0,2000})"|([^\r\n$]*))""", re.I
)
_BEGIN_BULK = re.compile(rb"BEGIN? *(BULK)? *", re.I)


@dataclass(frozen=True, eq=False)
class Source:
    """The text of all files, end to end."""

    data: bytes
    files: list[Path]
    offsets: list[int]  # where each file starts

    @property
    def buffer(self) -> Bytes:
        return np.frombuffer(self.data, np.uint8)

    def place(self, position: int) -> str:
        index = bisect_right(self.offsets, position) - 1
        return _place(self.files[index], self.data, position, self.offsets[index])


@dataclass(frozen=True, eq=False)
class DeckLines:
    """Rows of (start, end) in reading order. Lines are cut at their comment, and none is blank."""

    source: Source
    control: Ints  # executive and case control
    bulk: Ints
    comments: Ints  # (start, end, how many control and bulk lines come before it)
    lacks_end: bool  # BEGIN BULK has no ENDDATA
    warnings: tuple[str, ...]


def find_bytes(buffer: Bytes, code: int, compare: np.ufunc = np.equal) -> Ints:
    found = [
        np.flatnonzero(compare(buffer[first : first + _SCAN_BYTES], code)) + first
        for first in range(0, len(buffer), _SCAN_BYTES)
    ]
    return np.concatenate(found)


def refuse_open_end(path: Path) -> NoReturn:
    raise InputError(
        f"{path}: there is no ENDDATA, and the deck seems cut short. Export it again or, if it is "
        "whole, end it with a line ENDDATA."
    )


def read_lines(path: Path) -> DeckLines:
    reader = _Reader()
    reader.read(path, ())
    if reader.bulk_from is None and reader.has_cend:
        raise InputError(
            f"{path}: there is no BEGIN BULK, so the deck is cut short. Export it again."
        )
    lacks_end = reader.bulk_from is not None and not reader.ended
    if lacks_end and not reader.texts[0].removesuffix(_TAIL).endswith((b"\n", b"\r")):
        refuse_open_end(path)
    source = Source(b"".join(reader.texts), reader.files, reader.offsets)
    lines, split = np.concatenate(reader.lines, axis=1).T, reader.bulk_from or 0
    comments = np.concatenate(reader.comments, axis=1).T
    return DeckLines(
        source, lines[:split], lines[split:], comments, lacks_end, tuple(reader.warnings)
    )


@dataclass
class _Reader:
    files: list[Path] = field(default_factory=list)
    texts: list[bytes] = field(default_factory=list)
    offsets: list[int] = field(default_factory=list)
    lines: list[Ints] = field(default_factory=list)
    comments: list[Ints] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    size: int = 0
    line_count: int = 0
    bulk_from: int | None = None
    has_cend: bool = False
    ended: bool = False

    def read(self, path: Path, parents: tuple[Path, ...]) -> None:
        data, offset = _load(path), self.size
        self.files.append(path)
        self.texts.append(data)
        self.offsets.append(offset)
        self.size += len(data)
        lines, comments, keywords = _split(path, data)
        done = 0  # position up to which lines are kept or passed over
        for start, end in keywords.tolist():
            text = data[start:end].upper()
            if start < done:
                continue
            if text.startswith(b"CEND"):
                self.has_cend |= text.strip() == b"CEND"
                continue
            include = _INCLUDE.match(data, start)
            if not (include or text.startswith((b"BEGIN", b"ENDDATA"))):
                continue
            self._keep(lines, comments, done, start, offset)
            done = max(end, include.end()) if include else end
            if include:
                self._include(include, (*parents, path))
                if self.ended and np.count_nonzero(lines[1] > done) > 1:
                    self.warnings.append(
                        f"{_place(path, data, start)}: the included file holds ENDDATA, so the "
                        "lines after this one are left out, as Nastran leaves them out."
                    )
            elif text.startswith(b"ENDDATA"):
                self.ended = True
            elif not _BEGIN_BULK.fullmatch(text):
                raise InputError(
                    f"{_place(path, data, start)}: {decode(text).strip()!r} starts a separate part "
                    "of the model, such as a superelement. Export the model as one bulk section."
                )
            elif self.bulk_from is None:
                self.bulk_from = self.line_count
            if self.ended:
                return
        self._keep(lines, comments, done, len(data), offset)

    def _keep(self, lines: Ints, comments: Ints, after: int, until: int, offset: int) -> None:
        """Keep the lines and comments that end after one position and by another."""
        kept, notes = (
            spans[:, slice(*np.searchsorted(spans[1], [after, until], "right"))]
            for spans in (lines, comments)
        )
        before = np.searchsorted(kept[1], notes[0], "right") + self.line_count
        self.lines.append(kept + offset if offset else kept)
        self.comments.append(np.vstack([notes + offset, before]))
        self.line_count += kept.shape[1]

    def _include(self, statement: re.Match[bytes], parents: tuple[Path, ...]) -> None:
        written = next(group for group in statement.groups() if group is not None)
        name = "".join(part.strip() for part in decode(written).splitlines())
        found = _locate(name, [parents[-1].parent, parents[0].parent])
        if found is None:
            fault = "is not found. Put that file beside the deck, or correct the name"
        elif any(found.samefile(parent) for parent in parents):
            chain = " > ".join(path.name for path in (*parents, found))
            fault = f"makes a loop ({chain}). Remove that INCLUDE"
        elif len(parents) > DEEPEST_INCLUDE or len(self.files) > MOST_INCLUDES:
            fault = (
                f"goes past the limit of {DEEPEST_INCLUDE} levels or {MOST_INCLUDES} files. "
                "Export the model in fewer files"
            )
        else:
            if _is_absolute(name) and not os.path.isfile(name):  # noqa: PTH113
                self.warnings.append(f"INCLUDE {name!r} is not there; {found} is read instead.")
            return self.read(found, parents)
        place = _place(parents[-1], statement.string, statement.start())
        raise InputError(f"{place}: INCLUDE {name[:200]!r} {fault}.")


def _load(path: Path) -> bytes:
    data = as_ascii_superset(read_bytes(path)).rstrip(b"\x1a")  # DOS ends a text with Ctrl-Z
    return (data.expandtabs(8) if b"\t" in data else data) + _TAIL


def _place(path: Path, data: bytes, position: int, first: int = 0) -> str:
    ends = max(data.count(end, first, position) for end in (b"\n", b"\r"))
    return f"{path}, line {ends + 1}"


def _split(path: Path, data: bytes) -> tuple[Ints, Ints, Ints]:
    """(2, n) starts and ends of data lines and of comments, and (n, 2) of possible keywords."""
    buffer = np.frombuffer(data, np.uint8)
    end = find_bytes(buffer, ord("\r"), np.less_equal)
    if len(damaged := end[buffer[end] < ord("\n")]):
        raise InputError(
            f"{_place(path, data, int(damaged[0]))}: this is not text, so the file is damaged. "
            "Export it again."
        )
    start = np.concatenate([[0], end[:-1] + 1])
    comments = np.empty((2, 0), int)
    if b"$" in data:
        dollars = find_bytes(buffer, ord("$"))
        line, first = np.unique(np.searchsorted(end, dollars), return_index=True)
        comments = np.stack([dollars[first], end[line]])
        end[line] = dollars[first]
    lead = _first_characters(buffer, start, end)
    word = windows(buffer, lead, 4).view("<u4")[:, 0]
    is_remark = ((word & 0xFF) == ord("#")) | ((word & 0xFFFF) == 0x2F2F)  # OptiStruct's # and //
    used = (lead < end) & ~is_remark
    keyword = np.flatnonzero(used & np.isin(word & 0xDFDFDFDF, _KEYWORDS))
    lines = np.stack([start, end] if used.all() else [start[used], end[used]])
    return lines, comments, np.stack([lead[keyword], end[keyword]], axis=1)


def _first_characters(buffer: Bytes, start: Ints, end: Ints) -> Ints:
    """Where each line's text begins; at or past its end if it is blank in all ten fields."""
    lead = start.copy()
    rows = np.flatnonzero(buffer[start] == SPACE)
    for _ in range(5):
        filled = characters(buffer, lead[rows], end[rows] - lead[rows], 16) != SPACE
        found = filled.any(axis=0)
        lead[rows] += np.where(found, filled.argmax(axis=0), 16)
        rows = rows[~found & (lead[rows] < end[rows])]
    lead[rows] = end[rows]
    return lead


def _is_absolute(name: str) -> bool:
    return bool(re.match(r"[\\/]|\w+:", name))


def _locate(name: str, folders: list[Path]) -> Path | None:
    """The included file, also where the deck comes from Windows or from another folder."""
    parts = [part for part in re.split(r"[\\/:]", name) if part]
    if _is_absolute(name) and os.path.isfile(name):  # noqa: PTH113 (never raises, unlike Path's)
        return Path(name)
    for first in range(len(parts) if _is_absolute(name) else 1):
        for folder in folders:
            found = folder
            for part in parts[first:]:
                found = _in_any_case(found, part)
            if os.path.isfile(found):  # noqa: PTH113
                return found
    return None


def _in_any_case(folder: Path, name: str) -> Path:
    try:
        if not (folder / name).exists():
            alike = [path for path in folder.iterdir() if path.name.lower() == name.lower()]
            if len(alike) == 1:
                return alike[0]
    except (OSError, ValueError):
        pass
    return folder / name
