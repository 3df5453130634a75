"""The charts of a calculation sheet, laid out as plain shapes for an SVG."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fepost.commands.explain.replay import PlateReplay
from fepost.commands.explain.stresses import MOST_ELEMENTS_LISTED
from fepost.commands.report.interaction import STRESSES, Interaction
from fepost.commands.report.tables import STRESS
from fepost.writers.workbook import number
from readers.common.arrays import Floats

LEFT, RIGHT, TOP, BOTTOM = 50, 388, 10, 230  # the plot within a picture of 400 x 270
_CHECKS = {"plate": "plate", "overall": "overall panel", "stiffener": "stiffener"}


class Series(NamedTuple):
    style: str  # a class of the page's style sheet
    label: str  # "" for none in the legend
    points: Floats  # (n, 2); NaN breaks a line
    shape: str = "line"  # or dots, area


@dataclass(frozen=True)
class Chart:
    title: str
    caption: str
    x_label: str
    y_label: str
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]
    paths: list[tuple[Series, str]]


def fit_chart(plate: PlateReplay) -> Chart | None:
    elements, loads = plate.elements, plate.loads
    if elements is None or loads is None:
        return None
    a, fit = float(plate.plates.a[0]), elements.fit
    x = np.linspace(0, a, 41)
    shown = slice(None, None, -(-len(elements.x) // MOST_ELEMENTS_LISTED))
    curves = (fit.C * x**2 + fit.D * x + fit.E, fit.A + fit.B * x, fit.tau_mean + 0 * x)
    series = []
    for at, (name, curve) in enumerate(zip(STRESSES, curves, strict=True)):
        style = f"stress{at}"
        series.append(Series(style, name, np.column_stack([x, curve])))
        dots = np.column_stack([elements.x, elements.stress[:, at]])[shown]
        series.append(Series(style, "", dots, "dots"))
    lines = "least-squares fits, and the mean τ" if elements.fitted else "means, weighted by area"
    caption = (
        f"Dots are elements; lines are the {lines}. Reference stresses: "
        f"σx = {number(loads.sigma_x[0], 1)}, σy = {number(loads.sigma_y[0], 1)}, "
        f"τ = {number(loads.tau[0], 1)} {STRESS}."
    )
    everything = np.vstack([[[0, 0]], *(one.points for one in series)])
    low, high = everything.min(axis=0), everything.max(axis=0)
    pad = np.array([0, 0.06 * (high[1] - low[1]) or 1.0])
    labels = ("x along the plate [mm]", f"stress [{STRESS}], compression +")
    return _chart("Stress fit", caption, labels, series, low - pad, high + pad)


def interaction_chart(found: Interaction, allowable: float) -> Chart:
    curves, applied = found.curves, found.applied[None]
    series = [Series("passing", "passes", np.vstack([[0, 0], curves["pass"]]), "area")]
    series += [Series(name, label, curves[name]) for name, label in _CHECKS.items()]
    if allowable != 1:
        series.append(Series("capacity", "η = 1", curves["capacity"]))
    series = [one for one in series if np.nan_to_num(one.points).any()]
    held = next(name for name in STRESSES if name not in found.names)
    caption = (
        f"Each solid line is where that check reaches the allowable {allowable:g}, with {held}, "
        "the pressure and the stress ratios held as applied."
    )
    if spent := [label for name, label in _CHECKS.items() if (curves[name] == 0).all()]:
        caption += f" These alone exceed the allowable of the {' and the '.join(spent)}."
    elif not curves["pass"].any():
        caption += " Nothing is shaded, since the panel does not pass even near zero."
    series.append(Series("ray", "", np.vstack([[0, 0], applied])))
    series.append(Series("applied", "applied", applied, "dots"))
    x_label, y_label = (f"{name} [{STRESS}]" for name in found.names)
    low, high = np.minimum(found.reach, 0), np.maximum(found.reach, 0)
    return _chart("Interaction curve", caption, (x_label, y_label), series, low, high)


def _chart(
    title: str,
    caption: str,
    labels: tuple[str, str],
    series: Sequence[Series],
    low: Floats,
    high: Floats,
) -> Chart:
    origin = np.array([LEFT, BOTTOM])
    scale = np.array([RIGHT - LEFT, TOP - BOTTOM]) / (high - low)
    x_ticks, y_ticks = (
        [(round(start + (tick - least) * factor, 1), number(tick)) for tick in ticks(least, most)]
        for start, factor, least, most in zip(origin, scale, low, high, strict=True)
    )
    paths = [(one, _path(origin + (one.points - low) * scale, one.shape)) for one in series]
    return Chart(title, caption, *labels, x_ticks, y_ticks, paths)


def ticks(low: float, high: float) -> Floats:
    """Round values between the two, at most eight."""
    steps = np.array([1, 2, 5, 10]) * 10 ** np.floor(np.log10((high - low) / 7))
    step = steps[np.argmax(steps >= (high - low) / 7)]
    return np.arange(np.ceil(low / step), np.floor(high / step) + 1) * step


def _path(points: Floats, shape: str) -> str:
    known = np.isfinite(points.sum(axis=1))
    joined = np.append(False, known[:-1]) & (shape != "dots")
    dot = "h0" * (shape == "dots")  # with round ends, a line of no length is a dot
    steps = zip(points[known].tolist(), joined[known], strict=True)
    return "".join(f"{'ML'[int(on)]}{x:.1f} {y:.1f}{dot}" for (x, y), on in steps)
