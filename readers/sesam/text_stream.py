"""FEM and SIF: a name in columns 1-8, then four numbers of 16 columns on each line."""

from pathlib import Path

import numpy as np

from readers.common.arrays import Floats, Ints
from readers.common.text import as_ascii_superset, read_bytes
from readers.sesam.records import ranges, unaligned
from readers.sesam.sequential import PIECE_BYTES, DamageError, is_name

_NAME, _FIELD, _LONGEST_LINE = 8, 16, 80
_BLANK_NAME = int.from_bytes(b" " * _NAME, "little")
_EACH_BYTE = 0x0101010101010101
# The layout that Sesam's own programs write, such as " -1.23456789E+05".
_USUAL = np.dtype([("lead", "<u4"), ("digits", "<u8"), ("power", "<u4")])
_TENS = 10.0 ** np.arange(110)


class TextStream:
    format = "Sesam text (FEM, SIF)"
    is_binary = False

    def __init__(self, path: Path, head: bytes) -> None:
        self._path = path
        self._resaved = b""  # the whole text, where an editor has changed its encoding
        if as_ascii_superset(head) != head or b"\n" not in head:
            text = as_ascii_superset(read_bytes(path))
            self._resaved = text if b"\n" in text else text.replace(b"\r", b"\n")
        self.span = 0, len(self._resaved) or path.stat().st_size

    def read(self, start: int, end: int) -> bytes:
        if self._resaved:
            return self._resaved[start:end]
        return read_bytes(self._path, end - start, start)

    def split(self, data: bytes) -> "TextPiece":
        return TextPiece(data)

    def place(self, offset: int) -> str:
        starts = range(0, offset, PIECE_BYTES)
        lines = sum(self.read(at, min(at + PIECE_BYTES, offset)).count(b"\n") for at in starts)
        return f"line {lines + 1}"


class TextPiece:
    def __init__(self, data: bytes) -> None:
        size = len(data.rstrip(b"\x1a\0"))
        self._data = data = data[:size] + b"\n" + b" " * _LONGEST_LINE
        letters = np.frombuffer(data, np.uint8)
        ends = np.flatnonzero(letters == ord("\n"))
        starts = np.append(0, ends[:-1] + 1)
        ends -= letters[ends - 1] == ord("\r")
        keys = unaligned(data, "<i8")[starts]
        short = np.flatnonzero(ends - starts < _NAME)
        keys[short] = _blanked(keys[short], (ends - starts)[short])
        kept = (ends - starts > _NAME) | (keys != _BLANK_NAME)
        self._starts, self._ends, keys = starts[kept], ends[kept], keys[kept]
        heads = np.flatnonzero(keys != _BLANK_NAME)
        self.keys = np.frombuffer(keys[heads].tobytes().upper(), "<i8")
        self.offsets = self._starts[heads]
        self._heads, self._lines = heads, np.diff(heads, append=len(keys))
        if not (named := is_name(self.keys)).all():
            raise DamageError(self.offsets[np.argmin(named)], "does not begin with a record's name")

    def opening(self, rows: Ints) -> Floats:
        return self._numbers(self._heads[rows])

    def fields(self, rows: Ints) -> tuple[Floats, Ints]:
        lines = ranges(self._heads[rows], self._lines[rows])
        return self._numbers(lines).ravel(), 4 * self._lines[rows]

    def text(self, row: int) -> bytes:
        line = self._heads[row] + 1
        return self._data[self._starts[line] : self._ends[line]] if self._lines[row] > 1 else b""

    def _numbers(self, lines: Ints) -> Floats:
        starts, ends = self._starts[lines], self._ends[lines]
        for line in np.flatnonzero(ends - starts > _LONGEST_LINE):
            if self._data[starts[line] + _LONGEST_LINE : ends[line]].strip():
                raise DamageError(starts[line], f"is longer than {_LONGEST_LINE} columns")
        offsets = starts[:, None] + (_NAME + _FIELD * np.arange(4))
        widths = ends[:, None] - offsets
        present = widths > 0
        offsets, widths = offsets[present], widths[present]
        fields = unaligned(self._data, "S16")[offsets]
        values, usual = _usual_numbers(fields.view(_USUAL))
        other = np.flatnonzero(~usual)
        values[other] = _any_numbers(_blanked(fields[other], widths[other]), offsets[other])
        numbers = np.full(present.shape, np.nan)
        numbers[present] = values
        return numbers


def _blanked(fields: np.ndarray, widths: Ints) -> np.ndarray:
    """The fields with blanks after the end of their line."""
    letters = fields.view(np.uint8).reshape(-1, fields.itemsize)
    letters[np.arange(fields.itemsize) >= widths[:, None]] = ord(" ")
    return fields


def _usual_numbers(fields: np.ndarray) -> tuple[Floats, np.ndarray]:
    """Values, and whether each field has the usual layout. Eight digits convert in one step."""
    lead, power = fields["lead"].copy(), fields["power"].copy()
    digits = fields["digits"] ^ (ord("0") * _EACH_BYTE)
    sign, first = (lead >> 8) & 255, ((lead >> 16) & 255) ^ ord("0")
    power_sign, tens, ones = (power >> 8) & 255, ((power >> 16) & 255) ^ 48, (power >> 24) ^ 48
    negative, small = sign == ord("-"), power_sign == ord("-")
    usual = (
        ((lead & 0xFF0000FF) == int.from_bytes(b" \0\0.", "little"))
        & (negative | (sign == ord(" ")))
        & ((power & 255) == ord("E"))
        & (small | (power_sign == ord("+")))
        & ((first < 10) & (tens < 10) & (ones < 10))
        & ((digits | (digits + 6 * _EACH_BYTE)) & (0xF0 * _EACH_BYTE) == 0)
    )
    digits = (digits * 10 + (digits >> 8)) & 0x00FF00FF00FF00FF
    digits = (digits * 100 + (digits >> 16)) & 0x0000FFFF0000FFFF
    digits = (digits * 10_000 + (digits >> 32)) & 0xFFFFFFFF
    mantissa = first * 1e8 + digits.astype(np.int64)
    exponent = (tens * 10 + ones).astype(np.int32)
    exponent = np.where(small, -exponent, exponent) - 8
    # Dividing by an exact power of ten keeps whole numbers whole.
    values = mantissa * _TENS.take(exponent, mode="clip") / _TENS.take(-exponent, mode="clip")
    return np.negative(values, out=values, where=negative), usual


def _any_numbers(fields: np.ndarray, offsets: Ints) -> Floats:
    text = fields.tobytes().upper().replace(b"D", b"E").replace(b"\0", b"?").replace(b"_", b"?")
    fields = np.strings.strip(np.frombuffer(text, "S16"))
    fields = np.where(fields == b"", b"NAN", fields)
    try:
        with np.errstate(over="ignore"):
            return fields.astype(float)
    except ValueError:
        for field, offset in zip(fields, offsets, strict=True):
            try:
                float(field)
            except ValueError:
                shown = field.decode("ascii", "replace")
                raise DamageError(offset, f"has {shown!r} in place of a number") from None
        raise
