"""Which face is seen in each pixel: a depth buffer on whole arrays, so no OpenGL is needed."""

from collections.abc import Iterator

import numpy as np

from readers.common.arrays import Floats, Ints, repeat_counts

_AT_ONCE = 1 << 19  # rows of faces, or pixels
_DEPTH_BITS, _FACE_BITS = 26, 32
_EMPTY = np.iinfo(np.int64).max


def visible_faces(corners: Floats, height: int, width: int, layer: Ints | None = None) -> Ints:
    """(height, width) rows of `corners`, or -1 for the background.

    `corners` is (n, 4, 3): column, row and distance of convex faces. A face of a lower `layer`,
    from 0 to 15, hides one of a higher, wherever they lie.
    """
    x, y, z = (np.ascontiguousarray(corners[..., axis]) for axis in range(3))
    z = 1 + (z - z.min()) * ((1 << _DEPTH_BITS) - 4) / (np.ptp(z) or 1.0)
    if layer is not None:
        z += (layer.astype(np.int64) << _DEPTH_BITS)[:, None]
    nearest = np.full(height * width, _EMPTY)
    top, bottom = _pixel(y.min(axis=1), height), _pixel(y.max(axis=1), height)
    for face, below in _counted_out(bottom - top):
        row = top[face] + below
        left, right, z_left, z_right = _spans(x[face], y[face], z[face], row + 0.5)
        first = _pixel(left, width)
        slope = (z_right - z_left) / np.maximum(right - left, 1e-9)
        z_first, start = z_left + (first + 0.5 - left) * slope, row * width + first
        for span, step in _counted_out(_pixel(right, width) - first):
            depth = (z_first[span] + step * slope[span]).astype(np.int64)
            np.minimum.at(nearest, start[span] + step, depth << _FACE_BITS | face[span])
    faces = np.where(nearest == _EMPTY, -1, nearest & ((1 << _FACE_BITS) - 1))
    return faces.reshape(height, width)


def _pixel(position: Floats, size: int) -> Ints:
    """The first pixel whose centre is not before the position."""
    return np.clip(np.ceil(position - 0.5), 0, size).astype(np.int64)


def _counted_out(counts: Ints) -> Iterator[tuple[Ints, Ints]]:
    """Each index as often as its count, and 0, 1, 2... beside it; in batches."""
    ends = np.cumsum(counts)
    cuts = np.searchsorted(ends, np.arange(_AT_ONCE, ends[-1], _AT_ONCE))
    for batch in np.split(np.arange(len(counts)), cuts):
        row, number = repeat_counts(counts[batch])
        if len(row):
            yield batch[row], number


def _spans(x: Floats, y: Floats, z: Floats, line: Floats) -> tuple[Floats, ...]:
    """Where each face's outline crosses its line: the least and largest x, and z at both."""
    x_next, y_next, z_next = (np.roll(values, -1, axis=1) for values in (x, y, z))
    crosses = (y <= line[:, None]) != (y_next <= line[:, None])
    share = np.divide(line[:, None] - y, y_next - y, out=np.zeros_like(y), where=crosses)
    x_at, z_at = x + share * (x_next - x), z + share * (z_next - z)
    rows = np.arange(len(line))
    left = np.where(crosses, x_at, np.inf).argmin(axis=1)
    right = np.where(crosses, x_at, -np.inf).argmax(axis=1)
    return x_at[rows, left], x_at[rows, right], z_at[rows, left], z_at[rows, right]
