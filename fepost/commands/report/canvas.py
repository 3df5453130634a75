"""A picture of faces in bands of colour, with what the page lays over it as lines and text."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass
from io import BytesIO
from typing import NamedTuple

import numpy as np
from PIL import Image

from fepost.commands.report.raster import visible_faces
from fepost.commands.report.scene import Faces
from fepost.writers import colours
from readers.common.arrays import Bools, Floats, Ints

_SIDE, _HEAD, _FOOT, _AXES = 30, 50, 20, 140  # pixels around the model; the head holds flags
_MOST_SHADES = 8
_DARK = 115  # brightness, of 255, below which a colour takes white text and outlines


class View(NamedTuple):
    title: str
    turn: float  # degrees about the vertical
    tilt: float  # degrees above the horizon
    see_through: bool = False


ABOVE, BELOW = View("From above", -28, 38), View("From below", -28, -42)


class Label(NamedTuple):
    x: float
    y: float
    text: str
    upright: bool = False  # reads upwards
    light: bool = False


class Symbols(NamedTuple):
    path: str  # of an SVG
    fill: str


@dataclass(frozen=True)
class Picture:
    title: str
    png: str  # base64
    width: int
    height: int
    arrows: list[Label]  # the global axes, as directions on the page
    figures: Sequence[Label] = ()  # on the faces
    markers: Sequence[Label] = ()  # flags
    symbols: Sequence[Symbols] = ()


def camera(axes: Floats, turn: float, tilt: float) -> Floats:
    """Rows: the global directions of rightwards, downwards and away from the eye."""
    across, up = axes
    into = np.cross(up, across)
    turn, tilt = np.radians([turn, tilt])
    right = np.cos(turn) * across + np.sin(turn) * into
    level = np.cross(up, right)
    away = np.cos(tilt) * level - np.sin(tilt) * up
    return np.stack([right, np.cross(away, right), away])


class Canvas:
    """The faces from one side, within `size`: the width and the greatest height in pixels."""

    def __init__(self, shape: Faces, view: View, size: tuple[int, int]) -> None:
        self._shape, self.width = shape, size[0]
        self.eye = camera(shape.axes, view.turn, view.tilt)
        points = shape.points @ self.eye.T
        extent = np.maximum(np.ptp(points, axis=0), 1e-9)
        foot = _AXES if abs(view.tilt) == 90 else _FOOT  # an oblique view leaves a corner free
        self._scale = ((np.array(size) - [2 * _SIDE, _HEAD + foot]) / extent[:2]).min()
        self.height = int(extent[1] * self._scale) + _HEAD + foot
        middle = np.array([self.width, self.height + _HEAD - foot, 0]) / 2
        self._shift = middle - (points.min(axis=0) + extent / 2) * self._scale
        self._points = self.project(shape.points)
        self._facing = np.abs(shape.normal @ self.eye[2])

    def project(self, points: Floats) -> Floats:
        """Column, row and distance."""
        return points @ self.eye.T * self._scale + self._shift

    def seen(self, layer: Ints | None = None, kept: Bools | None = None) -> Ints:
        """The face in each pixel, or -1. A face of a lower `layer` hides one of a higher."""
        rows = np.arange(len(self._facing)) if kept is None else np.flatnonzero(kept)
        layer = None if layer is None else layer[rows]
        corners = self._points[self._shape.faces[rows]]
        return np.append(rows, -1)[visible_faces(corners, self.height, self.width, layer)]

    def picture(self, title: str, seen: Ints, band: Ints, palette: Sequence[str]) -> Picture:
        """`band` is each face's index in `palette`."""
        rgb = colours.rgb(tuple(palette))
        # A PNG's palette holds each colour in each shade, the same under an outline, and the paper.
        shades = np.linspace(0.8, 1.0, min(_MOST_SHADES, 127 // len(rgb)))
        fills = (rgb[:, None] * shades[:, None]).reshape(-1, 3)
        shade = (self._facing * (len(shades) - 1)).round().astype(int)
        index = np.append(band * len(shades) + shade, 2 * len(fills)).astype(np.uint8)[seen]
        edge = _outlines(np.append(self._shape.group, -1)[seen]) & (seen >= 0)
        index[edge] += len(fills)
        # Outlines fade where panels are so small that they would hide the colours.
        ink = np.clip(0.85 - 2 * edge.sum() / max((seen >= 0).sum(), 1), 0.1, 0.8)
        inked = fills * (1 - ink) + outline_colours(rgb).repeat(len(shades), axis=0) * ink
        image, file = Image.fromarray(index), BytesIO()
        image.putpalette(np.vstack([fills, inked, [[255] * 3]]).round().astype(np.uint8).tobytes())
        image.save(file, "png")
        axes = zip(self.eye.T, "xyz", strict=True)
        arrows = [Label(x, y, name) for (x, y, z), name in axes if abs(z) < 0.99]
        png = base64.b64encode(file.getvalue()).decode()
        return Picture(title, png, self.width, self.height, arrows)


def is_dark(rgb: Ints) -> Bools:
    return rgb @ [0.3, 0.59, 0.11] < _DARK


def outline_colours(rgb: Ints) -> Ints:
    """Red, green and blue of the outline on each colour."""
    return np.where(is_dark(rgb)[:, None], 255, colours.rgb((colours.OUTLINE,)))


def _outlines(group: Ints) -> Bools:
    """One pixel wide, and on the model's side of its silhouette."""
    edge = np.zeros(group.shape, bool)
    for axis in (0, 1):
        edge |= group > np.roll(group, 1, axis)
        edge |= group > np.roll(group, -1, axis)
    return edge
