"""Figures of a value by element: pictures from two or more sides, with one legend."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fepost.commands.report.canvas import ABOVE, BELOW, Canvas, Label, Picture, Symbols
from fepost.commands.report.scene import Faces
from fepost.commands.view.scales import Paint
from readers.common.arrays import Bools, Floats, Ints
from readers.common.threads import in_order

_SIZE = (1100, 760)  # pixels; two stand side by side
_IN_FRONT = 3  # bands of a scale that show through the model

Overlay = Callable[[Canvas, Ints], Sequence[Symbols]]  # from the element in each pixel


@dataclass(frozen=True)
class Figure:
    title: str
    caption: str
    pictures: Sequence[Picture] = ()  # without any, the caption says why
    legend: Paint | None = None


class Peak(NamedTuple):
    elements: Ints  # those on which it lies
    place: Floats
    text: str


class Sides:
    """The mesh from above and below. What each pixel shows is found once, for all figures."""

    def __init__(self, mesh: Faces) -> None:
        self.mesh = mesh
        self.above, self.below = (Canvas(mesh, view, _SIZE) for view in (ABOVE, BELOW))
        self._seen = list(in_order(Canvas.seen, (self.above, self.below)))

    def centres(self, elements: Ints) -> Floats:
        return self.mesh.points[self.mesh.faces[elements]].mean(axis=-2)

    def pair(
        self, paint: Paint, peak: Peak | None = None, overlay: Overlay | None = None
    ) -> list[Picture]:
        """Where the peak is hidden from both sides, the highest values show through the rest."""
        titles, seen = [ABOVE.title, BELOW.title], list(self._seen)
        shows = [bool(peak and np.isin(side, peak.elements).any()) for side in seen]
        if peak and paint.bar and not any(shows):
            below_top = len(paint.bar.colours) - 1 - paint.band  # negative for a swatch
            in_front = (below_top >= 0) & (below_top < _IN_FRONT)
            in_front[peak.elements] = True
            front = self.above.seen(np.clip(below_top, 0, _IN_FRONT), in_front)
            titles[0] += ", with the highest values in front"
            seen[0], shows[0] = np.where(front >= 0, front, seen[0]), True
        pictures = []
        for at, canvas in enumerate((self.above, self.below)):
            drawn = canvas.picture(titles[at], seen[at], paint.band, paint.palette)
            if peak and shows[at]:
                x, y, _ = canvas.project(peak.place).round(1)
                drawn = replace(drawn, markers=[Label(x, y, peak.text)])
            pictures.append(replace(drawn, symbols=overlay(canvas, seen[at]) if overlay else ()))
        return pictures

    def part(self, title: str, paint: Paint, kept: Bools) -> Picture:
        """Some of the elements, from above."""
        return self.above.picture(title, self.above.seen(kept=kept), paint.band, paint.palette)
