"""Pictures of the coloured model, with labels that the page lays over them as text."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass, replace
from io import BytesIO
from typing import NamedTuple

import numpy as np
from PIL import Image

from fepost.commands.report.raster import visible_faces
from fepost.commands.report.scene import Scene, bands_of, normals
from fepost.store import Run
from fepost.writers import colours
from fepost.writers.workbook import Worksheet, WorksheetColumn, number
from readers.common.arrays import Bools, Floats, Ints
from readers.common.threads import in_order

WIDTH, TALLEST = 1600, 1150  # pixels; about twice the size on a screen
_MARGIN, _FOOT = 60, 60  # the foot holds the axes
_LABEL = np.array([46, 16])  # pixels that a utilisation needs
_SHADES = np.linspace(0.8, 1.0, 8)
_DARK_BANDS = [4, 5, 8]  # these take white text and outlines
# In the see-through picture: failures, then what was not assessed, then passes, then the rest.
_LAYERS = np.array([10, 9, 8, 7, 6, 5, 2, 1, 0, 4, 11])
_HATCHED_LAYER = 3


class View(NamedTuple):
    title: str
    turn: float  # degrees about the vertical
    tilt: float  # degrees above the horizon
    see_through: bool = False


VIEWS = (
    View("See-through: the worst panel on each line of sight", -28, 32, see_through=True),
    View("From above", -28, 32),
    View("From below", -28, -38),
    View("Plan from above", 0, 90),
    View("Plan from below", 0, -90),
)


class Label(NamedTuple):
    x: float
    y: float
    text: str
    upright: bool = False  # reads upwards
    light: bool = False


@dataclass(frozen=True)
class Picture:
    title: str
    png: str  # base64
    height: int
    figures: list[Label]  # utilisations, where they fit their panels
    markers: list[Label]  # numbers of the panels that have a calculation sheet
    arrows: list[Label]  # the global axes, as directions on the page
    width: int = WIDTH


def pictures(
    run: Run, scene: Scene, panels: Worksheet, marked: Sequence[int]
) -> tuple[list[Picture], list[Picture]]:
    """The VIEWS; and, with several rules, the first of them again for each."""
    # The figures are those of the legend.
    figure = panels.only(["eta" if run.summary["options"]["allowable"] else "usage"]).columns[0]
    jobs = [(scene, view, marked) for view in VIEWS]
    for rule, found in run.governing.items() if len(run.modes) > 1 else ():
        band = np.where(scene.panel < 0, scene.band, np.append(bands_of(found), 0)[scene.panel])
        jobs.append((replace(scene, band=band), VIEWS[0]._replace(title=rule), ()))
    made = list(in_order(lambda job: picture(*job, figure), jobs))
    return made[: len(VIEWS)], made[len(VIEWS) :]


def camera(axes: Floats, turn: float, tilt: float) -> Floats:
    """Rows: the global directions of rightwards, downwards and away from the eye."""
    across, up = axes
    into = np.cross(up, across)
    turn, tilt = np.radians([turn, tilt])
    right = np.cos(turn) * across + np.sin(turn) * into
    level = np.cross(up, right)
    away = np.cos(tilt) * level - np.sin(tilt) * up
    return np.stack([right, np.cross(away, right), away])


def picture(scene: Scene, view: View, marked: Sequence[int], figure: WorksheetColumn) -> Picture:
    eye = camera(scene.axes, view.turn, view.tilt)
    points = scene.points @ eye.T
    size = np.maximum(np.ptp(points, axis=0), 1e-9)
    scale = min((WIDTH - 2 * _MARGIN) / size[0], (TALLEST - 2 * _MARGIN) / size[1])
    height = int(size[1] * scale) + 2 * _MARGIN + _FOOT
    points = (points - points.min(axis=0) - size / 2) * scale + [WIDTH / 2, (height - _FOOT) / 2, 0]
    corners = points[scene.faces]
    layer = _LAYERS[scene.band]
    layer[scene.hatched] = np.minimum(layer[scene.hatched], _HATCHED_LAYER)
    seen = visible_faces(corners, height, WIDTH, layer if view.see_through else None)
    panel = np.append(scene.panel, -1)[seen]
    plan = abs(view.tilt) == 90
    figures = _figures(panel, np.append(scene.band, 0)[seen], figure.values) if plan else []
    return Picture(
        view.title + f", with {figure.label}" * bool(figures),
        _png(_painted(scene, seen, np.abs(normals(corners)[:, 2]))),
        height,
        figures,
        [] if plan else _markers(panel, marked),
        [Label(x, y, name) for (x, y, z), name in zip(eye.T, "xyz", strict=True) if abs(z) < 0.99],
    )


def _painted(scene: Scene, seen: Ints, facing: Floats) -> Image.Image:
    """With a palette: each band in each shade, then the same under an outline, then the paper."""
    shade = (facing * (len(_SHADES) - 1)).round().astype(int)
    fills = (colours.rgb()[:, None] * _SHADES[:, None]).reshape(-1, 3)
    paper = 2 * len(fills)
    index = np.append(scene.band * len(_SHADES) + shade, paper).astype(np.uint8)[seen]
    if scene.hatched.any():
        rows, columns = np.nonzero(np.append(scene.hatched, False)[seen])
        stripe = (rows + columns) % 14 < 3
        index[rows[stripe], columns[stripe]] = (len(colours.PASSING) + 2) * len(_SHADES) - 1
    edge = _outlines(np.append(scene.group, -1)[seen]) & (seen >= 0)
    index[edge] += len(fills)
    # Outlines fade where panels are so small that they would hide the colours.
    ink = np.clip(0.85 - 2 * edge.sum() / max((seen >= 0).sum(), 1), 0.1, 0.8)
    inked = fills * (1 - ink) + outline_colours().repeat(len(_SHADES), axis=0) * ink
    image = Image.fromarray(index)
    image.putpalette(np.vstack([fills, inked, [[255] * 3]]).round().astype(np.uint8).tobytes())
    return image


def outline_colours() -> Ints:
    """Red, green and blue for each band."""
    rows = range(len(colours.PALETTE))
    return colours.rgb(tuple("#ffffff" if at in _DARK_BANDS else colours.OUTLINE for at in rows))


def _outlines(group: Ints) -> Bools:
    """One pixel wide, and on the model's side of its silhouette."""
    edge = np.zeros(group.shape, bool)
    for axis in (0, 1):
        edge |= group > np.roll(group, 1, axis)
        edge |= group > np.roll(group, -1, axis)
    return edge


def _png(image: Image.Image) -> str:
    file = BytesIO()
    image.save(file, "png")
    return base64.b64encode(file.getvalue()).decode()


def _figures(panel: Ints, band: Ints, values: Floats) -> list[Label]:
    """The value in the middle of each assessed panel that shows enough of itself."""
    rows, columns = np.nonzero((panel >= 0) & (band != colours.NOT_ASSESSED_BAND))
    shown = panel[rows, columns]
    area = np.bincount(shown)
    large = np.flatnonzero(area > _LABEL.prod())
    x, y = (np.bincount(shown, at)[large] // area[large] for at in (columns, rows))
    x, y = x.astype(int), y.astype(int)

    def fits(half_width: int, half_height: int) -> Bools:
        box = [
            (dx, dy) for dx in (-half_width, 0, half_width) for dy in (-half_height, half_height)
        ]
        return np.all([panel[y + dy, x + dx] == large for dx, dy in box], axis=0)

    level, upright = fits(*_LABEL // 2), fits(*_LABEL[::-1] // 2)
    light = np.isin(band[y, x], _DARK_BANDS)
    return [
        Label(x[at], y[at], number(values[large[at]], 2), not level[at], light[at])
        for at in np.flatnonzero(level | upright)
    ]


def _markers(panel: Ints, marked: Sequence[int]) -> list[Label]:
    """On a pixel of each marked panel that is in sight, and clear of the earlier markers."""
    rows, columns = np.nonzero(np.isin(panel, marked))
    shown, placed = panel[rows, columns], list[Label]()
    for row in marked:
        x, y = columns[shown == row], rows[shown == row]
        clear = np.ones(len(x), bool)
        for other in placed:
            clear &= (np.abs(x - other.x) > 16 * len(other.text) + 30) | (np.abs(y - other.y) > 36)
        if clear.any():
            at = np.where(clear, np.hypot(x - x.mean(), y - y.mean()), np.inf).argmin()
            placed.append(Label(x[at], y[at], str(row + 1)))
    return placed
