"""The view in a notebook: a page that the report's viewer draws, with no OpenGL and no server."""

import base64
import html
import json
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from importlib.resources import files
from io import BytesIO
from typing import Any

import numpy as np
from PIL import Image

from fepost.commands.view import shapes
from fepost.commands.view.cards import Cards, element_cards, panel_cards
from fepost.commands.view.content import Content
from fepost.commands.view.drawing import draw_legend
from fepost.commands.view.parts import ARROW, CLIP_MARGIN, FINDING, GHOST, RECTANGLE
from fepost.commands.view.settings import CAMERAS, Slab
from fepost.writers import colours
from fepost.writers.json_file import Json
from readers.common.arrays import Array, Floats, Ints
from readers.common.errors import InputError

_SCRIPTS = {"report": ("data.js", "raster.js", "viewer.js"), "view": ("notebook.js",)}
_GRID = 1 << 17  # steps across the model, to which its points are rounded
_LIFT = 4  # steps by which a diamond stands off each side of its panel
_LEGEND_WIDTH = 900  # points
_HINT = (
    "Drag to turn, and with Shift to pan. After a click on the model, the wheel zooms. "
    "If no model shows, run the cell again or trust the notebook."
)


class LiveImage(Image.Image):
    """A notebook shows the page. As a Pillow image, it is rendered when it is first used."""

    def __init__(self, page: str, size: tuple[int, int], still: Callable[[], Image.Image]) -> None:
        super().__init__()
        self._page, self._size, self._mode = page, size, "RGB"
        self._still: Callable[[], Image.Image] | None = still

    def load(self) -> Any:
        if still := getattr(self, "_still", None):  # a copy has only the pixels
            self.im, self._still = still().im, None
        return super().load()

    def _repr_html_(self) -> str:
        style = f"width:100%;max-width:{self.width}px;aspect-ratio:{self.width}/{self.height}"
        return (
            f'<iframe sandbox="allow-scripts" title="fepost" style="{style};min-height:620px;'
            f'border:0" srcdoc="{html.escape(self._page)}"></iframe><p><small>{_HINT}</small></p>'
        )

    def _repr_png_(self) -> bytes | None:
        """For exports that run no script, where there is OpenGL."""
        with suppress(InputError):
            self.load()
            return super()._repr_png_()
        return None

    def _repr_jpeg_(self) -> None:
        """A second picture would only swell the notebook."""


def page_of(content: Content) -> str:
    text = json.dumps(_description(content), separators=(",", ":"))
    packed = base64.b64encode(zlib.compress(text.encode(), 4)).decode()
    script = "\n".join(_static(owner, name) for owner in _SCRIPTS for name in _SCRIPTS[owner])
    page = _static("view", "notebook.html")
    return f'{page}<script id="packed" type="text/plain">{packed}</script><script>{script}</script>'


def _static(command: str, name: str) -> str:
    return (files("fepost.commands") / command / "page" / name).read_text("utf-8")


def _description(content: Content) -> Json:
    fields, parts, settings = content.fields, content.parts, content.settings
    step = float(np.ptp(parts.shapes.points, axis=0).max()) / _GRID or 1.0
    points, faces, owner, band, facing = _faces(content, _LIFT * step)
    strokes = []
    for segments, *style in _strokes(content):
        strokes.append([len(points), len(segments), *style])
        points = np.vstack([points, segments.reshape(-1, 3)])
    middle = (points.min(axis=0) + points.max(axis=0)) / 2 if len(points) else np.zeros(3)
    selected = [] if settings.selected is None else [settings.selected]
    rows, card_of = np.unique(np.append(owner, selected).astype(int), return_inverse=True)
    panels, panel_of = np.unique(np.append(-1, fields.panel[rows]), return_inverse=True)
    panel, is_beam = fields.panel[owner], owner >= len(fields.run.model.shells)
    palette = colours.rgb(content.layer.paint.palette)
    inks = np.where(palette.mean(axis=1, keepdims=True) < 110, 235, colours.rgb((colours.OUTLINE,)))
    around, above = CAMERAS[settings.camera]
    return {
        "scene": {
            "points": [_steps(along) for along in np.round((points - middle) / step).T],
            "corners": [_steps(corner) for corner in faces.T],
            "panel": _steps(panel),
            "group": _steps(np.where(panel >= 0, 6 + panel, facing + 3 * is_beam)),
            "band": _steps(band),
            "axes": [parts.frame.along.tolist(), parts.frame.up.tolist()],
        },
        "colours": {"palette": palette.tolist(), "outlines": inks.tolist(), "firstFailing": -1},
        "badges": {status: colour.ink for status, colour in colours.STATUS.items()},
        "camera": [around + 90, above],
        "strokes": strokes,
        "tags": [asdict(t) | {"place": ((t.place - middle) / step).tolist()} for t in content.tags],
        "heading": asdict(content.heading),
        "legend": _legend(content),
        "elementOfFace": _steps(card_of[: len(owner)]),
        "panelOfElement": _steps(panel_of[1:] - 1),
        "selected": int(card_of[-1]) if selected else -1,
        "panels": _cards(panel_cards(fields, settings, panels[1:])),
        "elements": _cards(element_cards(fields, settings, rows)),
    }


def _faces(content: Content, lift: float) -> tuple[Floats, Ints, Ints, Ints, Ints]:
    """Points, and each face's corners, element, band of colour and nearest global axis."""
    parts, layer, found = content.parts, content.layer, content.parts.shapes
    rows = np.flatnonzero(content.solid[found.face_owner])
    marked = content.marked_panels
    anchors, diamonds = parts.anchors[marked], parts.diamonds(marked)
    off = lift * found.face_normal[anchors, None]
    added = np.vstack([diamonds + off, diamonds - off]).reshape(-1, 3)
    points = np.vstack([found.points, added])
    faces = np.append(found.faces[rows], len(found.points) + np.arange(len(added))).reshape(-1, 4)
    band = np.append(layer.paint.band[found.face_owner[rows]], np.tile(layer.diamond[marked], 2))
    rows = np.append(rows, np.tile(anchors, 2))  # a shell's face has the shell's row
    for axis, level, sign in _planes(content.settings.clip):
        beyond = sign * (points[faces, axis] - level)
        whole = (beyond <= 0).all(axis=1)
        pieces, source = shapes.cut_faces(points[faces[~whole]], beyond[~whole])
        kept = np.append(np.flatnonzero(whole), np.flatnonzero(~whole)[source])
        faces = np.append(faces[whole], len(points) + np.arange(4 * len(pieces))).reshape(-1, 4)
        points, rows, band = np.vstack([points, pieces.reshape(-1, 3)]), rows[kept], band[kept]
    used, faces = np.unique(faces, return_inverse=True)
    facing = np.abs(found.face_normal[rows]).argmax(axis=1)
    return points[used], faces.reshape(-1, 4), found.face_owner[rows], band, facing


def _planes(clip: tuple[Slab, ...]) -> list[tuple[int, float, int]]:
    """The axis, the level, and the side that is taken away."""
    ends = [(s.axis, end, sign) for s in clip for end, sign in ((s.low, -1), (s.high, 1))]
    return [(axis, end + sign * CLIP_MARGIN, sign) for axis, end, sign in ends if np.isfinite(end)]


def _strokes(content: Content) -> list[tuple[Floats, str, float]]:
    """Segments (n, 2, 3) with their colour and width."""
    parts = content.parts
    arrows, frames, places = parts.recognition(content.solid, content.settings.recognition)
    ghost = parts.shapes.points[parts.lines(content.faint, shapes.GIRDER)]
    dots = np.stack([places, places], axis=1)
    found = []
    for lines, colour, width in (
        (ghost, GHOST, 0.9),
        (arrows, ARROW, 1.4),
        (frames, RECTANGLE, 2),
        (dots, FINDING, 10),
    ):
        segments = np.stack([lines[:, :-1], lines[:, 1:]], axis=2).reshape(-1, 2, 3)
        for axis, level, sign in _planes(content.settings.clip):
            segments = segments[(sign * (segments[..., axis] - level) <= 0).any(axis=1)]
            segments[..., axis] = sign * np.minimum(sign * segments[..., axis], sign * level)
        found.append((segments, colour, width))
    return found


def _legend(content: Content) -> Json:
    swatches, file = content.swatches(), BytesIO()
    draw_legend(content.layer.paint.bar, swatches, _LEGEND_WIDTH, 2).save(file, "PNG")
    source = "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()
    return {"src": source, "alt": "; ".join(meaning for _, meaning in swatches)}


def _steps(values: Array) -> list[int]:
    """Differences of whole numbers, which deflate far better than the numbers."""
    return list(np.diff(values.astype(np.int64), prepend=0).tolist())


def _cards(cards: Cards) -> Json:
    return {
        "title": cards.title.tolist(),
        "status": cards.status.tolist(),
        "rows": [(name, texts.tolist()) for name, texts in cards.rows.items()],
        "notes": [texts.tolist() for texts in cards.notes],
    }
