"""Images that lie over the 3D scene, and the labels that follow it as it turns."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product

import numpy as np
import pyvista
from PIL import Image
from vtkmodules.vtkRenderingCore import vtkActor2D, vtkImageMapper, vtkRenderer

from fepost.commands.view.content import Tag
from fepost.commands.view.drawing import INK, MUTED, PAPER, Canvas, Point
from readers.common.arrays import Floats

Box = tuple[float, float, float, float]  # left, top, right, bottom in points
_TAG_HEIGHT = 24
_REACHES = (38, 66, 98, 134, 176, 224, 280, 350)
_HEADINGS = np.radians([-90, -60, -120, -30, -150, 0, 180, 30, 150, 60, 120, 90])


class Overlay:
    """`redraw` is called in each frame, once the scene under it has been rendered."""

    def __init__(self, plotter: pyvista.Plotter, redraw: Callable[[], None]) -> None:
        self._renderer = vtkRenderer()
        window = plotter.render_window
        self._renderer.SetLayer(window.GetNumberOfLayers())
        self._renderer.InteractiveOff()
        window.SetNumberOfLayers(window.GetNumberOfLayers() + 1)
        window.AddRenderer(self._renderer)
        plotter.renderer.AddObserver("EndEvent", lambda *_: redraw())
        self._groups: dict[str, list[vtkActor2D]] = {}

    def put(self, group: str, images: Sequence[tuple[Image.Image, Point]], level: int) -> None:
        """Replace a group's images; each comes with its top left corner in pixels."""
        for actor in self._groups.pop(group, ()):
            self._renderer.RemoveViewProp(actor)
        height = self._renderer.GetSize()[1]
        self._groups[group] = [_sprite(image, x, height - y) for image, (x, y) in images]
        for actor in self._groups[group]:
            actor.SetLayerNumber(level)
            self._renderer.AddViewProp(actor)


def _sprite(image: Image.Image, left: float, top: float) -> vtkActor2D:
    data = pyvista.ImageData(dimensions=(*image.size, 1))
    data.point_data["colour"] = np.asarray(image)[::-1].reshape(-1, 4)
    mapper = vtkImageMapper()
    mapper.SetInputData(data)
    mapper.SetColorWindow(255)
    mapper.SetColorLevel(127.5)
    actor = vtkActor2D()
    actor.SetMapper(mapper)
    actor.SetPosition(round(left), round(top) - image.height)
    return actor


def place_tags(anchors: Sequence[Point], widths: Sequence[float], room: Box) -> list[Box | None]:
    """For each anchor the nearest box in `room` that covers no other box and no anchor."""
    taken: list[Box] = [(x - 9, y - 9, x + 9, y + 9) for x, y in anchors]
    placed: list[Box | None] = []
    for anchor, width in zip(anchors, widths, strict=True):
        free = (
            box
            for box in _boxes_around(anchor, width)
            if _inside(box, room) and not any(_overlap(box, other) for other in taken)
        )
        box = next(free, None) if _inside((*anchor, *anchor), room) else None
        placed.append(box)
        if box:
            # The leader too is kept free, as a chain of small boxes.
            end = ((box[0] + box[2]) / 2, (box[1] + box[3]) / 2)
            taken += [box, *((x, y, x, y) for x, y in np.linspace(anchor, end, 8))]
    return placed


def _boxes_around(anchor: Point, width: float) -> Iterator[Box]:
    for reach, heading in product(_REACHES, _HEADINGS):
        x = anchor[0] + (reach + width / 2 - _TAG_HEIGHT / 2) * np.cos(heading)
        y = anchor[1] + reach * np.sin(heading)
        yield x - width / 2, y - _TAG_HEIGHT / 2, x + width / 2, y + _TAG_HEIGHT / 2


def _inside(box: Box, room: Box) -> bool:
    return room[0] <= box[0] and room[1] <= box[1] and box[2] <= room[2] and box[3] <= room[3]


def _overlap(one: Box, other: Box, gap: float = 4) -> bool:
    return all(one[i] < other[i + 2] + gap and other[i] < one[i + 2] + gap for i in (0, 1))


def draw_tags(
    tags: Sequence[Tag], anchors: Sequence[Point], seen: Sequence[bool], room: Box, scale: float
) -> list[tuple[Image.Image, Point]]:
    """The leaders, then the labels. A panel that lies behind others says so."""
    ruler = Canvas(1, 1, scale)
    names = [tag.name + ("" if ok else ", behind") for tag, ok in zip(tags, seen, strict=True)]
    widths = [
        ruler.width_of(name, 13) + ruler.width_of(tag.value, 13, True) + 34
        for tag, name in zip(tags, names, strict=True)
    ]
    leaders, labels = [], []
    boxes = place_tags(anchors, widths, room)
    for tag, name, anchor, ok, box in zip(tags, names, anchors, seen, boxes, strict=True):
        if box is None:
            continue
        leaders.append(_leader(anchor, box, ok, scale))
        width = box[2] - box[0]
        canvas = Canvas(width + 1, _TAG_HEIGHT + 1, scale)
        canvas.box((0, 0), (width, _TAG_HEIGHT), PAPER, INK, 4)
        canvas.box((5, 5), (11, _TAG_HEIGHT - 5), tag.colour, radius=1)
        canvas.text((17, _TAG_HEIGHT / 2), tag.value, 13, bold=True)
        canvas.text((width - 8, _TAG_HEIGHT / 2), name, 13, MUTED, anchor="rm")
        labels.append((canvas.image, (box[0] * scale, box[1] * scale)))
    return leaders + labels


def _leader(anchor: Point, box: Box, seen: bool, scale: float) -> tuple[Image.Image, Point]:
    ends = np.array([anchor, ((box[0] + box[2]) / 2, (box[1] + box[3]) / 2)])
    corner = ends.min(axis=0) - 6
    start, end = ends - corner
    width, height = np.ptp(ends, axis=0) + 12
    canvas = Canvas(width, height, scale)
    canvas.line([start, end], PAPER, 3)
    steps = np.linspace(start, end, 2 if seen else 2 * int(np.hypot(*(end - start)) / 8) + 2)
    for dash in steps.reshape(-1, 2, 2):
        canvas.line(list(dash), INK, 1.3)
    canvas.dot(start, 4.5, *((INK, PAPER) if seen else (PAPER, INK)))
    return canvas.image, tuple(corner * scale)


def draw_triad(right: Floats, up: Floats, scale: float) -> Image.Image:
    """The global axes, for a camera with these directions."""
    canvas = Canvas(96, 96, scale)
    for name, x, y in zip("xyz", right, -up, strict=True):
        if np.hypot(x, y) > 0.15:
            canvas.line([(48, 48), (48 + 30 * x, 48 + 30 * y)], MUTED, 1.6)
            beyond = 30 + 9 / np.hypot(x, y)
            canvas.text((48 + beyond * x, 47 + beyond * y), name, 13, MUTED, anchor="mm")
    return canvas.image
