"""Whole-array scanning of solver output: fixed columns of text, and chains of records."""

import mmap
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from readers.common.arrays import Floats, Ints
from readers.common.errors import InputError

Characters = NDArray[np.uint8]

_BLANK, _ZERO, _MINUS, _PLUS = b" 0-+"
_SCIENTIFIC = re.compile(rb" *[-+ ]\d\.(\d{1,14})[ED][-+](\d{2,3})")
_BARE_EXPONENT = re.compile(rb"(?<=\d)(?=[-+]\d{3}$)")  # Fortran drops the E from 1e-100 on
_CHAIN_WINDOW = 1 << 20


@contextmanager
def mapped(path: Path) -> Iterator[mmap.mmap]:
    """The file in memory. Slices of it are copies, so that no lock outlasts the block."""
    try:
        with path.open("rb") as file:
            memory = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    except (OSError, ValueError) as error:
        raise InputError(
            f"{path}: cannot be read ({error}). Close any program that holds the file."
        ) from error
    with memory:
        yield memory


@contextmanager
def damage_refused(path: Path) -> Iterator[None]:
    """Text that is no number, or a record that ends early, is a damaged file."""
    try:
        yield
    except InputError:
        raise
    except (ValueError, IndexError, OverflowError) as error:
        raise InputError(
            f"{path}: the file is damaged or cut short ({str(error)[:100]}). Let the solver "
            "finish, or solve the model again."
        ) from error


def character_rows(data: bytes, width: int) -> Characters:
    """A row of `width` characters for each line, cut or filled with blanks."""
    length = data.find(b"\n") + 1
    if length > width and len(data) % length == 0:
        rows = np.frombuffer(data, np.uint8).reshape(-1, length)
        if (rows[:, -1] == 10).all() and data.count(b"\n") == len(rows):
            return rows[:, :width]
    rows = np.array(data.splitlines(), f"S{width}").view(np.uint8).reshape(-1, width)
    return np.where(rows == 0, np.uint8(_BLANK), rows)


def whole_numbers(fields: Characters) -> Ints:
    """The integer in each field along the last axis; blank is 0. Raises ValueError."""
    digits = fields - np.uint8(_ZERO)
    is_digit = digits < 10
    aligned = (is_digit[..., 1:] >= is_digit[..., :-1]).all()
    if aligned and fields.shape[-1] < 19 and (is_digit | (fields == _BLANK)).all():
        return _from_digits(digits * is_digit)
    values = real_numbers(fields)
    if (values != np.rint(values)).any() or (np.abs(values) > 2**53).any():
        raise ValueError("a whole number is expected")
    return values.astype(np.int64)


def real_numbers(fields: Characters) -> Floats:
    """The finite number in each field along the last axis; blank is 0. Raises ValueError."""
    flat = np.ascontiguousarray(fields).reshape(-1, fields.shape[-1])
    values = _scientific(flat) if len(flat) else np.empty(0)
    if values is None:
        flat = np.where((flat | 32) == ord("d"), np.uint8(ord("E")), flat)
        flat[(flat <= _BLANK).all(axis=1), 0] = _ZERO
        texts = flat.view(f"S{flat.shape[1]}")[:, 0]
        try:
            values = texts.astype(float)
        except ValueError:
            values = np.array([float(_BARE_EXPONENT.sub(b"E", text)) for text in texts.tolist()])
    if not np.isfinite(values).all():
        raise ValueError("a value is not finite")
    return values.reshape(fields.shape[:-1])


def _from_digits(digits: Characters) -> Ints:
    total = np.zeros(digits.shape[:-1], np.int64)
    for column in range(digits.shape[-1]):
        total *= 10
        total += digits[..., column]
    return total


def _scientific(fields: Characters) -> Floats | None:
    """By arithmetic on the digits, where every field is laid out like -1.234E+05."""
    if not (layout := _SCIENTIFIC.fullmatch(fields[0].tobytes())):
        return None
    point, end = layout.start(1) - 1, layout.end(1)
    columns = np.ascontiguousarray(fields.T)
    fixed = [*range(point - 2), point, end]
    mantissa = columns[[point - 1, *range(point + 1, end)]] - np.uint8(_ZERO)
    exponent = columns[end + 2 :] - np.uint8(_ZERO)
    negative, small = columns[point - 2] == _MINUS, columns[end + 1] == _MINUS
    if (
        (columns[fixed] != fields[0, fixed, None]).any()
        or max(mantissa.max(), exponent.max()) > 9
        or not (negative | (columns[point - 2] == _BLANK)).all()
        or not (small | (columns[end + 1] == _PLUS)).all()
    ):
        return None
    power = _from_digits(exponent.T) * np.where(small, -1, 1) - (end - point - 1)
    if np.abs(power).max() > 290:
        return None
    scale = (10.0 ** np.arange(291))[np.abs(power)]
    digits = _from_digits(mantissa.T) * np.where(negative, -1.0, 1.0)
    return np.where(power < 0, digits / scale, digits * scale)


def follow_chain(lengths: Ints) -> Ints:
    """Starts of the records that follow each other from position 0.

    `lengths` gives the length that a record would have at each position. The chain ends with the
    first record that reaches the end, or whose length is not positive.
    """
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order

    found, start = [np.empty(0, np.int64)], 0
    while start < len(lengths):
        steps = lengths[start : start + _CHAIN_WINDOW].astype(np.int64)
        size = len(steps)
        targets = np.where(steps > 0, np.minimum(np.arange(size) + steps, size), size)
        links = (np.ones(size), targets, np.append(np.arange(size + 1), size))
        graph = csr_array(links, shape=(size + 1, size + 1))
        visited = breadth_first_order(graph, 0, return_predecessors=False)[:-1]
        found.append(visited.astype(np.int64) + start)
        if steps[visited[-1]] <= 0:
            break
        start += int(visited[-1] + steps[visited[-1]])
    return np.concatenate(found)
