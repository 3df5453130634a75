"""The beam section library as shapes, with local 1 as y and local 2 as z."""

import numpy as np

from readers import beam_shapes
from readers.abaqus.keywords import Block
from readers.common.arrays import Floats

_MOST_SEGMENTS = 50


def size_lines(block: Block) -> int:
    """How many data lines give the section's sizes."""
    return max(1, int(block.line(0, 1)[0])) if block.name("SECTION") == "ARBITRARY" else 1


def read_shape(block: Block, name: str, values: list[float]) -> beam_shapes.Shape:
    """`values` are the seven sizes of the first data line. Those of a CIRC are both diameters."""
    kind = block.name("SECTION", "GENERAL")
    if kind == "ARBITRARY" and size_lines(block) <= _MOST_SEGMENTS:
        _, y, z, *first = block.line(0, 6)
        rows = np.array(
            [[y, z, 0.0], first, *(block.line(k, 3) for k in range(1, size_lines(block)))]
        )
        points, thickness = rows[:, :2], rows[1:, 2]
        shape = beam_shapes.drawn_shape(name, _walls(points, thickness))
        return _with_trough(shape, points, thickness)
    a, b, *walls = values
    if kind == "GENERAL":
        return beam_shapes.general_shape(name, a, b, values[3])
    if kind == "CIRC":
        return beam_shapes.round_shape(name, a / 2 if a == b else 0.0)
    if kind in ("PIPE", "THICK PIPE"):
        return beam_shapes.round_shape(name, a, a - b)
    rectangles: list[beam_shapes.Rectangle] = []
    if kind == "RECT":
        rectangles = [beam_shapes.centred(a, -b / 2, b / 2)]
    elif kind == "L":
        rectangles = [(0, a, 0, walls[0]), (0, walls[1], 0, b)]
    elif kind == "BOX":
        rectangles = beam_shapes.hollow(
            (-a / 2, a / 2), (-b / 2, b / 2), (walls[2], walls[0]), (walls[3], walls[1])
        )
    elif kind == "I":  # also a T, with one flange left out
        low, high = -a, b - a
        bottom, top, t_bottom, t_top, web = walls
        flanges = [
            beam_shapes.centred(bottom, low, low + t_bottom),
            beam_shapes.centred(top, high - t_top, high),
        ]
        rectangles = [beam_shapes.centred(web, low, high), *flanges]
    return beam_shapes.drawn_shape(name, rectangles)


def _with_trough(shape: beam_shapes.Shape, points: Floats, thickness: Floats) -> beam_shapes.Shape:
    """Two like webs and a top, with or without brims, are a hat. A channel may stand as either."""
    brims = (len(thickness) - 3) // 2
    if len(thickness) not in (3, 5) or not ((thickness > 0).all() and (abs(points) < 1e12).all()):
        return shape
    foot, left, right, other_foot = points[brims : brims + 4]
    rise, top = (left + right - foot - other_foot) / 2, right - left
    height, width, spread = (float(np.hypot(*way)) for way in (rise, top, other_foot - foot))
    if not (height > 0 and 0 < width <= 1.001 * spread):
        return shape
    up, across = (rise / height).round(3) + 0.0, top / width
    even = np.allclose(other_foot - foot, spread * across, atol=1e-3 * spread, rtol=0)
    level = np.ptp(points[[0, brims, -brims - 1, -1]] @ up) < 1e-3 * height
    if not (even and level and np.count_nonzero(up) == 1 and abs(up @ across) < 1e-3):
        return shape
    steps, middles = np.diff(points, axis=0), (points[1:] + points[:-1]) / 2
    areas = np.hypot(*steps.T) * thickness
    y, z = centroid = areas @ middles / areas.sum()
    along_y, along_z = areas @ (steps**2 / 12 + (middles - centroid) ** 2)
    drawn = beam_shapes.general_shape(shape.stances[0][0].name, areas.sum(), along_z, along_y)
    web, face = float(thickness[[brims, brims + 2]].min()), float(thickness[brims + 1])
    sizes = height + face / 2, web, (width + web, face), spread
    hat = beam_shapes.hat_shape(drawn._replace(centroid=(y, z)), tuple(up.tolist()), *sizes)
    is_channel = shape.stances[0][0].kind == "channel"
    return shape._replace(stances=shape.stances + hat.stances[:1]) if is_channel else hat


def _walls(points: Floats, thickness: Floats) -> list[beam_shapes.Rectangle]:
    """Thin walls along the local axes, with their corners filled. None if any wall slants."""
    starts, ends = points[:-1][thickness > 0], points[1:][thickness > 0]
    thickness, along = thickness[thickness > 0], starts != ends
    if (along.sum(axis=1) != 1).any():
        return []
    walls: list[beam_shapes.Rectangle] = []
    for start, end, half, axis in zip(starts, ends, thickness / 2, along, strict=True):
        for point in (start, end):
            meeting = (starts == point).all(axis=1) | (ends == point).all(axis=1)
            reach = thickness[meeting & (along != axis).any(axis=1)].max(initial=0.0) / 2
            low = np.where(axis, np.minimum(np.minimum(start, end), point - reach), point - half)
            high = np.where(axis, np.maximum(np.maximum(start, end), point + reach), point + half)
            walls.append((low[0], high[0], low[1], high[1]))
    return walls
