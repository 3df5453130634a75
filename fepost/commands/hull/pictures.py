"""Pictures of a hull section, drawn without pyplot or a display."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize, to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from fepost.commands.hull.analysis import Analysis
from fepost.commands.hull.collapse import Collapse
from fepost.commands.hull.elements import Elements
from fepost.commands.hull.section import Longitudinals
from fepost.writers.colours import NO_PANEL, STATUS
from readers.common.arrays import Floats, repeat_counts
from readers.geometry import dot, unit

OPTIONAL_FILES = ("buckling.png",)
_WIDTH, _DPI = 11.0, 110  # inches
_UNUSED, _FAIL, _UNASSESSED = "#c4c4c4", STATUS["fail"].ink, STATUS["not assessed"].fill
_NUMBERED = 5  # the first failures


def draw_all(analysis: Analysis, folder: Path) -> None:
    figures = {
        "shear_flow.png": _shear_flow(analysis),
        "collapse_order.png": _collapse_order(analysis),
        "moment_curvature.png": _moment_curvature(analysis),
    }
    if analysis.buckling:
        figures["buckling.png"] = _buckling(analysis)
    for name, figure in figures.items():
        figure.savefig(folder / name, dpi=_DPI)


def _section_axes(analysis: Analysis, count: int = 1) -> tuple[Figure, list[Axes]]:
    """Views of the section at true scale, below each other."""
    points = np.vstack([analysis.section.points, analysis.section.longitudinals.centre]) / 1e3
    low, high = points.min(axis=0), points.max(axis=0)
    margin = 0.04 * (high - low).max()
    breadth, depth = high - low + 2 * margin
    height = min(0.8 * _WIDTH * depth / breadth, 6.5) + 1.3
    figure = Figure((_WIDTH, count * height + 0.5), layout="constrained")
    views = list(figure.subplots(count, squeeze=False).ravel())
    for axes in views:
        axes.set(aspect="equal", xlabel="y (m)", ylabel="z (m)")
        axes.set(xlim=(low[0] - margin, high[0] + margin), ylim=(low[1] - margin, high[1] + margin))
    return figure, views


def _draw(axes: Axes, lines: Floats, colours: Any, width: float) -> None:
    style: dict[str, Any] = {"colors": colours, "linewidths": width, "capstyle": "round"}
    axes.add_collection(LineCollection(list(lines / 1e3), **style))


def _draw_longitudinals(axes: Axes, bars: Longitudinals, colours: Any) -> None:
    colours = np.broadcast_to(colours, (len(bars), 4))
    known = bars.has_profile
    tip = bars.foot + bars.direction * (bars.hw + bars.tf)[:, None]
    # Half of a U-type has its centre above its foot, and its flange on the side that it leans to.
    trough = bars.profile == "U"
    across = np.where(trough[:, None], unit(bars.centre - bars.foot), bars.direction)[:, ::-1] * [
        1,
        -1,
    ]
    flange = (
        across * (bars.bf * np.where(trough & (dot(across, bars.direction) < 0), -1, 1))[:, None]
    )
    heel = tip - flange * (bars.profile == "tee")[:, None] / 2
    for ends in ((bars.foot, tip), (heel, heel + flange)):
        _draw(axes, np.stack(ends, axis=1)[known], colours[known], 1.4)
    y, z = bars.centre[~known].T / 1e3
    axes.scatter(y, z, s=20, color=colours[~known], zorder=3)


def _neutral_axis(axes: Axes, level: float, label: str) -> None:
    axes.axhline(level / 1e3, color="0.3", linewidth=0.8, linestyle="-.")
    axes.set_xlabel(f"y (m)\nChain line: {label}, z = {level / 1e3:.3f} m")


def _shear_flow(analysis: Analysis) -> Figure:
    figure, (axes,) = _section_axes(analysis)
    plating, flow = analysis.section.plating, analysis.flow
    size = np.ptp(analysis.section.points, axis=0).max()
    counts = np.ceil(200 * plating.length / size).astype(int)
    row, number = repeat_counts(counts)
    ends = [plating.at(row, (number + end) / counts[row]) for end in (0, 1)]
    q = flow.at(row, (number + 0.5) / counts[row])
    scale = ScalarMappable(Normalize(0, 1e3 * abs(q).max()), "viridis")
    _draw_longitudinals(axes, analysis.section.longitudinals, (0.6, 0.6, 0.6, 1.0))
    _draw(axes, np.stack(ends, axis=1), scale.to_rgba(1e3 * abs(q)), 4)

    # One arrow in each square of a coarse grid, where the flow is greatest.
    middle, order = (ends[0] + ends[1]) / 2, np.argsort(-abs(q))
    order = order[abs(q[order]) > 0.05 * abs(q).max()]
    square = (24 * (middle[order] - middle.mean(axis=0)) / size).round()
    shown = order[np.unique(square, axis=0, return_index=True)[1]]
    arrow = ((plating.end - plating.start) / plating.length[:, None])[row[shown]].T * np.sign(
        q[shown]
    )
    style: dict[str, Any] = {
        "pivot": "middle",
        "scale": 70,
        "width": 0.002,
        "headwidth": 6,
        "zorder": 4,
    }
    axes.quiver(
        *middle[shown].T / 1e3, *arrow, color="white", edgecolor="k", linewidth=0.5, **style
    )
    _neutral_axis(axes, analysis.properties.neutral_axis, "neutral axis")
    axes.set_title("Shear flow under a unit vertical force")
    figure.colorbar(scale, ax=axes, label="|q| (N/m per N)", shrink=0.85)
    return figure


def _mark_first_failures(axes: Axes, elements: Elements, found: Collapse) -> list[str]:
    """Number the first element to fail in each mode, and return the key."""
    order, y = found.order, elements.centre[:, 0]
    rows = np.lexsort((y, order))
    rows = rows[order[rows] > 0]
    rows = rows[np.sort(np.unique(found.failure_mode[rows], return_index=True)[1])][:_NUMBERED]
    for count, row in enumerate(rows):
        inwards = np.where(elements.centre[row] < [y.mean(), found.neutral_axis[found.peak]], 1, -1)
        axes.annotate(
            str(count + 1),
            elements.centre[row] / 1e3,
            tuple(inwards * [20 + 36 * count, 16]),
            textcoords="offset points",
            fontsize=8,
            ha="center",
            va="center",
            bbox={"boxstyle": "circle,pad=0.2", "facecolor": "white", "linewidth": 0.6},
            arrowprops={"arrowstyle": "-", "linewidth": 0.6},
        )
    return [f"{count}: {mode}" for count, mode in enumerate(found.failure_mode[rows], 1)]


def _collapse_order(analysis: Analysis) -> Figure:
    figure, views = _section_axes(analysis, 2)
    division, bars = analysis.division, analysis.section.longitudinals
    elements = division.elements
    for axes, (sense, found) in zip(views, analysis.collapses.items(), strict=True):
        ratio = found.curvature[found.failure_step] / found.curvature[found.peak]
        ratio = np.where(found.failure_step >= 0, ratio, np.nan)
        first = min(np.nanmin(ratio, initial=1.0), 0.9)
        colour_map = colormaps["plasma"].with_extremes(bad=_UNUSED, over=_UNUSED)
        scale = ScalarMappable(Normalize(first, 2 - first), colour_map)
        colours = scale.to_rgba(np.append(ratio, np.nan))
        of_bar = np.full(len(bars), -1)
        of_bar[elements.longitudinal[elements.longitudinal >= 0]] = np.flatnonzero(
            elements.longitudinal >= 0
        )
        _draw(axes, division.lines, colours[division.line_element], 3)
        _draw_longitudinals(axes, bars, colours[of_bar])
        entries = _mark_first_failures(axes, elements, found)
        _neutral_axis(axes, found.neutral_axis[found.peak], "neutral axis at the peak")
        title = f"{sense.capitalize()}: {found.ultimate / 1e6:,.0f} kNm".replace(",", " ")
        axes.set_title(f"{title}. First to fail in each mode:\n{'; '.join(entries)}", fontsize=11)
        label = "curvature at failure / at peak\n(grey: later, or never)"
        figure.colorbar(scale, ax=axes, label=label, shrink=0.85)
    return figure


def _moment_curvature(analysis: Analysis) -> Figure:
    figure = Figure((8, 5.5), layout="constrained")
    axes = figure.subplots()
    for sign, (sense, found) in zip((1, -1), analysis.collapses.items(), strict=True):
        curvature, moment = sign * 1e6 * found.curvature, sign * found.moment / 1e9
        label = f"{sense}: ultimate {found.ultimate / 1e9:.5g} MNm"
        (line,) = axes.plot(curvature, moment, "-o", markevery=[found.peak], label=label)
        if sense in analysis.loads.moments:
            applied = analysis.loads.moments[sense] / 1e3
            axes.axhline(applied, color=line.get_color(), ls=":", label=f"{sense}: applied")
    axes.set(xlabel="curvature (1/km)", ylabel="bending moment (MNm)")
    axes.set_title("Moment against curvature")
    axes.grid(color="0.9")
    axes.legend(loc="upper left")
    return figure


def _buckling(analysis: Analysis) -> Figure:
    assert analysis.buckling
    figure, (axes,) = _section_axes(analysis)
    section = analysis.section
    plates, stiffeners = analysis.buckling.plates, analysis.buckling.stiffeners
    colour_map = colormaps["viridis"].with_extremes(bad=_UNASSESSED, over=_FAIL)
    scale = ScalarMappable(Normalize(0, 1), colour_map)
    eta = np.minimum(plates["eta"], 2)[analysis.panels.of_segment]
    _draw(axes, section.points[section.nodes], scale.to_rgba(eta), 3)
    colours = np.tile(to_rgba(NO_PANEL), (len(section.longitudinals), 1))
    colours[stiffeners["stiffener"] - 1] = scale.to_rgba(np.minimum(stiffeners["eta"], 2))
    _draw_longitudinals(axes, section.longitudinals, colours)
    axes.set_title("Buckling utilisation of plates and stiffeners")
    figure.colorbar(scale, ax=axes, label="utilisation", extend="max", shrink=0.85)
    keys = [Line2D([], [], color=colour, linewidth=3) for colour in (_FAIL, _UNASSESSED)]
    figure.legend(keys, ["fails", "not assessed"], loc="outside lower center", ncols=2)
    return figure
