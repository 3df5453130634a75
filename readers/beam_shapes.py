"""Beam sections drawn as rectangles in a beam's own (y, z) axes, and how they stand on a plate."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from readers.common.arrays import Bools, Floats, Ints
from readers.sections import Section, as_hat, open_section

Pair = tuple[float, float]
Rectangle = tuple[float, float, float, float]  # y from, y to, z from, z to

_MOST_RECTANGLES = 400
_SAME_EDGE = 2e-4  # of the largest coordinate
_UPS: tuple[Pair, ...] = ((0.0, 1.0), (0.0, -1.0), (1.0, 0.0), (-1.0, 0.0))


class Shape(NamedTuple):
    stances: tuple[tuple[Section, Pair], ...]  # the section as seen with each possible "up"
    centroid: Pair = (0.0, 0.0)


def general_shape(
    name: str, area: float = np.nan, along_z: float = np.nan, along_y: float = np.nan
) -> Shape:
    """`along_z` is the inertia for bending that deflects along z."""
    upright = Section("general", name, area=area, inertia=along_z, lateral_inertia=along_y)
    lying = upright._replace(inertia=along_y, lateral_inertia=along_z)
    return Shape(tuple(zip((upright, upright, lying, lying), _UPS, strict=True)))


def rod_shape(name: str, area: float) -> Shape:
    return Shape(((Section("rod", name, 0.0, 0.0, 0.0, 0.0, area, 0.0, 0.0), (0.0, 0.0)),))


def round_shape(name: str, outer: float, inner: float = 0.0) -> Shape:
    if not 0 <= inner < outer < 1e12:
        return general_shape(name)
    area, inertia = np.pi * (outer**2 - inner**2), np.pi / 4 * (outer**4 - inner**4)
    section = Section("round", name, 2 * outer, outer - inner, 0.0, 0.0, area, inertia, inertia)
    return Shape(tuple((section, up) for up in _UPS))


def drawn_shape(name: str, rectangles: Sequence[Rectangle] | Floats) -> Shape:
    """The union of the rectangles, recognised as a flat, angle, tee, I, channel or box."""
    boxes = np.sort(np.array(rectangles, float).reshape(-1, 2, 2), axis=2)
    if not (np.abs(boxes) < 1e12).all() or len(boxes) > _MOST_RECTANGLES:
        return general_shape(name)
    boxes = np.stack([_snapped(boxes[:, axis]) for axis in (0, 1)], axis=1)
    boxes = boxes[(boxes[..., 1] > boxes[..., 0]).all(axis=1)]
    if len(boxes) == 0:
        return general_shape(name)
    edges = [np.unique(boxes[:, axis]) for axis in (0, 1)]
    middles = [(edge[1:] + edge[:-1]) / 2 for edge in edges]
    in_y, in_z = ((boxes[:, k, :1] < middles[k]) & (middles[k] < boxes[:, k, 1:]) for k in (0, 1))
    filled = in_y.T.astype(int) @ in_z > 0
    areas = np.outer(np.diff(edges[0]), np.diff(edges[1])) * filled
    bands = areas.sum(axis=1), areas.sum(axis=0)
    y, z = (float(bands[k] @ middles[k] / areas.sum()) for k in (0, 1))
    stances = sorted(_open_stances(name, filled, edges), key=lambda stance: -stance[0].height)
    if not stances:
        along_y, along_z = (
            float(bands[k] @ (np.diff(edges[k]) ** 2 / 12 + (middles[k] - centre) ** 2))
            for k, centre in enumerate((y, z))
        )
        closed = filled[[0, -1]].all() and filled[:, [0, -1]].all()
        stances = [
            (section._replace(kind="box", height=np.ptp(edges[up[0] == 0])), up)
            if closed
            else (section, up)
            for section, up in general_shape(name, float(areas.sum()), along_z, along_y).stances
        ]
    return Shape(tuple(stances), (y, z))


def hat_shape(
    shape: Shape, up: Pair, height: float, web: float, top: Pair, foot: float | None = None
) -> Shape:
    """The shape as a hat whose top lies towards `up`, if these sizes are a hat's."""
    section = next((section for section, own in shape.stances if own == up), None)
    hat = section and as_hat(section, height, web, top, foot)
    return shape._replace(stances=((hat, up),)) if hat and hat.kind == "hat" else shape


def _snapped(edges: Floats) -> Floats:
    """Edges that differ by rounding alone are one edge."""
    levels = np.unique(edges)
    gap = _SAME_EDGE * np.abs(levels).max(initial=0)
    levels = levels[np.diff(levels, prepend=-np.inf) > gap]
    return levels[np.searchsorted(levels, edges, "right") - 1]


def _open_stances(name: str, filled: Bools, edges: list[Floats]) -> Iterator[tuple[Section, Pair]]:
    for up in _UPS:
        rows = filled.T if up[1] else filled
        levels, across = edges[::-1] if up[1] else edges
        if sum(up) < 0:
            rows, levels = rows[::-1], -levels[::-1]
        if section := _open_section(name, rows, levels, across):
            yield section, up


def _open_section(name: str, rows: Bools, levels: Floats, across: Floats) -> Section | None:
    """The section whose layers, from its foot upward, are the rows of filled cells."""
    starts = np.flatnonzero(np.append(True, (rows[1:] != rows[:-1]).any(axis=1)))
    layers, depths = rows[starts], np.diff(np.append(levels[starts], levels[-1])).tolist()
    first, end = layers.argmax(axis=1), layers.shape[1] - layers[:, ::-1].argmax(axis=1)
    if len(layers) > 3 or (layers.sum(axis=1) != end - first).any():
        return None
    left, right = across[first], across[end]
    widths, height = (right - left).tolist(), sum(depths)
    if len(layers) == 1:
        return open_section("flat", name, height, widths[0])
    web = len(layers) - 2
    if min(widths[:web] + widths[web + 1 :]) <= widths[web]:
        return None
    centred = np.ptp(left + right) <= 1e-3 * widths[web]
    if not centred and np.ptp(first) and np.ptp(end):
        return None
    kind = (("angle", "tee"), ("channel", "i"))[web][bool(centred)]
    foot = (widths[0], depths[0]) if web else (0.0, 0.0)
    return open_section(kind, name, height, widths[web], (widths[-1], depths[-1]), foot)


def centred(width: float, low: float, high: float) -> Rectangle:
    return (-width / 2, width / 2, low, high)


def hollow(y: Pair, z: Pair, y_walls: Pair, z_walls: Pair) -> list[Rectangle]:
    """A box between these outer faces; each pair runs from the low side to the high."""
    return [
        (y[0], y[0] + y_walls[0], *z),
        (y[1] - y_walls[1], y[1], *z),
        (*y, z[0], z[0] + z_walls[0]),
        (*y, z[1] - z_walls[1], z[1]),
    ]


class Standing(NamedTuple):
    sections: list[Section]
    section: Ints  # of each beam
    up: Floats
    offset: Floats


def stand(
    shapes: Sequence[Shape], offsets: Sequence[Pair], which: Ints, y_axis: Floats, z_axis: Floats
) -> Standing:
    """Each beam has shape `which`, its centroid at that shape's offset from the nodes.

    A shape stands along its offset; without one it stands as tall as it can.
    """
    chosen = []
    for shape, offset in zip(shapes, offsets, strict=True):
        along = np.array([up for _, up in shape.stances]) @ np.nan_to_num(offset)
        size = np.sqrt(np.nan_to_num(abs(shape.stances[0][0].area)))
        lean = np.where(np.abs(along) > 1e-6 * size, np.abs(along) + 1e-3 * along, 0.0)
        chosen.append(shape.stances[int(lean.argmax())])
    up, offset = (
        local[:, :1] * y_axis + local[:, 1:] * z_axis
        for pairs in ([up for _, up in chosen], offsets)
        for local in [np.array(pairs, float).reshape(-1, 2)[which]]
    )
    return Standing([section for section, _ in chosen], which, up, offset)
