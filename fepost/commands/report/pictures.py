"""Pictures of the utilisation, with its figures and the flags of the calculation sheets."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fepost.commands.report.canvas import ABOVE, BELOW, Canvas, Label, Picture, View, is_dark
from fepost.commands.report.scene import Scene, bands_of, failures_alone
from fepost.common.verdict import NOT_ASSESSED, STATUSES
from fepost.store import Run
from fepost.writers import colours
from fepost.writers.workbook import Worksheet, WorksheetColumn, number
from readers.common.arrays import Bools, Floats, Ints
from readers.common.threads import in_order

_SIZE = (1600, 1240)  # pixels; about twice the size on a screen
_UNKNOWN = STATUSES[NOT_ASSESSED]
_LABEL = np.array([46, 16])  # pixels that a utilisation needs
# In the see-through picture: failures, then what was not assessed, then passes, then the rest.
_LAYERS = np.array([10, 9, 8, 7, 6, 5, 2, 1, 0, 4, 11, 3])

VIEWS = (
    ABOVE._replace(title="See-through: the worst panel on each line of sight", see_through=True),
    ABOVE,
    BELOW,
    View("Plan from above", 0, 90),
    View("Plan from below", 0, -90),
)


def pictures(
    run: Run, scene: Scene, panels: Worksheet, marked: Sequence[int]
) -> tuple[list[Picture], list[Picture]]:
    """The VIEWS; and, with several rules, the first of them again for each."""
    # The figures are those of the legend.
    figure = panels.only(["eta" if run.summary["options"]["allowable"] else "usage"]).columns[0]
    figure = replace(figure, values=np.where(panels["status"] == _UNKNOWN, np.nan, figure.values))
    jobs = [(scene, view, marked) for view in VIEWS]
    for rule, found in run.governing.items() if len(run.modes) > 1 else ():
        own = np.append(bands_of(found, failures_alone(panels["overall_status"])), 0)
        band = np.where(scene.panel < 0, scene.band, own[scene.panel])
        jobs.append((replace(scene, band=band), VIEWS[0]._replace(title=rule), ()))
    made = list(in_order(lambda job: picture(*job, figure), jobs))
    return made[: len(VIEWS)], made[len(VIEWS) :]


def picture(scene: Scene, view: View, marked: Sequence[int], figure: WorksheetColumn) -> Picture:
    canvas = Canvas(scene, view, _SIZE)
    seen = canvas.seen(_LAYERS[scene.band] if view.see_through else None)
    panel = np.append(scene.panel, -1)[seen]
    plan = abs(view.tilt) == 90
    figures = _figures(panel, np.append(scene.band, 0)[seen], figure.values) if plan else []
    title = view.title + f", with {figure.label} in buckling" * bool(figures)
    drawn = canvas.picture(title, seen, scene.band, colours.PALETTE)
    return replace(drawn, figures=figures, markers=[] if plan else _markers(panel, marked))


def _figures(panel: Ints, band: Ints, values: Floats) -> list[Label]:
    """The value in the middle of each assessed panel that shows enough of itself."""
    rows, columns = np.nonzero(np.append(~np.isnan(values), False)[panel])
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
    light = is_dark(colours.rgb())[band[y, x]]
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
