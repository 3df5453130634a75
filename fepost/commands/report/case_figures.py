"""The figures of a load case: its loads, its von Mises stress and its deflection."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fepost.commands.report.canvas import Canvas, Symbols
from fepost.commands.report.figures import Figure, Peak, Sides
from fepost.commands.report.load_cases import RankedCase
from fepost.commands.report.model_figures import OLD_RUN
from fepost.commands.report.tables import STRESS
from fepost.commands.view import scales
from fepost.commands.view.scales import NO_VALUE, Paint
from fepost.store import Run
from fepost.store.records import PointLoads
from fepost.writers import colours
from fepost.writers.screen_text import counted
from readers.common.arrays import Floats, Ints
from readers.common.groups import best_rows, marked
from readers.connectivity import corner_mean
from readers.geometry import norm

_PRESSURE, _FORCE = "#ffffff", "#56b4e9"  # of the arrows
_UNLOADED = "#dfe5ea"
_ARROWS_APART = 90  # pixels
_SLIGHT = 0.05  # share of the largest pressure, below which it gets no arrow
_ARROW = np.array([0, -20 + 11j, -20 + 4j, -56 + 4j, -56 - 4j, -20 - 4j, -20 - 11j])  # tip first


class CaseFigures(NamedTuple):
    title: str
    governs: list[str]
    figures: list[Figure]


def case_figures(run: Run, sides: Sides, ranked: RankedCase) -> CaseFigures:
    case = run.cases[ranked.row]
    title = f"Load case {case.id}" + f": {case.label}" * bool(case.label)
    title += f", of the type {case.load_type}" * bool(case.load_type)
    figures = [draw(run, sides, ranked.row) for draw in (_loads, _von_mises, _deflection)]
    # A figure may stand on another page than its heading.
    named = [replace(one, title=f"Load case {case.id}: {one.title}") for one in figures]
    return CaseFigures(title, ranked.governs, named)


def _painted(values: Floats, *spanned: float) -> Paint:
    """The scale takes in the values `spanned` too."""
    paint = scales.numbers(np.append(values, spanned))
    paint = Paint(paint.band[: len(values)], paint.bar)
    return paint.over(~np.isfinite(values), NO_VALUE, "not known")


def _von_mises(run: Run, sides: Sides, case: int) -> Figure:
    title, stress = f"von Mises stress [{STRESS}]", run.von_mises(case)
    excluded = run.structure.elements.role == "excluded"
    stress = np.where(excluded, np.nan, stress)
    if np.isnan(stress).all():
        return Figure(title, "No element that is checked has a stress in this load case.")
    top = int(np.nanargmax(stress))
    paint = _painted(stress, 0).over(excluded, colours.NO_PANEL, "excluded")
    peak = Peak(np.array([top]), sides.centres(np.array(top)), f"{stress[top]:.1f}")
    strength = run.model.yield_stress[top]
    caption = f"Largest: {peak.text} {STRESS} in element {run.model.element_ids[top]}"
    if run.counts_yield and strength > 0:
        caption += f", which is allowed {strength * run.cases[case].yield_allowable:.1f}"
    elif strength > 0:
        caption += f", whose yield stress is {strength:g}"
    caption += ". Shells show their membrane stress, beams their axial stress."
    return Figure(title, caption, sides.pair(paint, peak), paint)


def _deflection(run: Run, sides: Sides, case: int) -> Figure:
    title, moved, model = "vertical deflection [mm]", run.deflection(case), run.model
    if moved is None and run.supports is None:
        return Figure(title, OLD_RUN.format("the displacements"))
    nodes = np.vstack([model.shells.nodes, np.tile(model.beams.nodes, 2)])
    meshed = np.flatnonzero(marked(nodes[nodes >= 0], len(model.points)))
    if moved is None or np.isnan(moved[meshed]).all():
        return Figure(title, "The results hold no displacements for this load case.")
    top = meshed[np.nanargmax(moved[meshed])]
    paint = _painted(corner_mean(moved, nodes), 0, moved[top])
    peak = Peak(np.flatnonzero((nodes == top).any(axis=1)), model.points[top], f"{moved[top]:.1f}")
    caption = f"Largest: {peak.text} mm at node {model.node_ids[top]}, up or down."
    if run.counts_yield:
        caption += " UR S21 limits that of the girders alone, under the weather load."
    return Figure(title, caption, sides.pair(paint, peak), paint)


def _loads(run: Run, sides: Sides, case: int) -> Figure:
    rectangles, panel = run.structure.rectangles, run.structure.elements.panel
    pressure = run.loads(case).pressure
    size = np.abs(pressure)
    largest = best_rows(rectangles.panel, np.fmax(size, -1), len(run.structure.panels.element))
    shown = np.append(largest, -1)[panel]
    size = np.append(size.round(1), np.nan)[shown]
    push = np.vstack([rectangles.normal * np.sign(pressure)[:, None], [0, 0, 0]])
    paint = _painted(np.where(size > 0, size, np.nan)).over(size == 0, _UNLOADED, "none")
    paint = paint.over(panel < 0, colours.NO_PANEL, "in no panel")
    peak, texts = None, ["No panel has a known pressure other than zero."]
    if (most := np.fmax.reduce(size, initial=0.0)) > 0:
        tops = np.flatnonzero(size == most)
        tops = tops[panel[tops] == panel[tops[len(tops) // 2]]]
        peak = Peak(tops, sides.centres(tops[len(tops) // 2]), f"{most:.1f}")
        texts = [f"Largest lateral pressure: {most:.1f} kN/m². White arrows show its direction."]
    if unknown := int(np.isnan(pressure[largest]).sum()):
        texts.append(f"The pressure is not known for {counted(unknown, 'panels')}, drawn white.")
    forces = run.point_loads(case)

    def arrows(canvas: Canvas, seen: Ints) -> list[Symbols]:
        rows, columns = np.mgrid[: canvas.height : _ARROWS_APART, : canvas.width : _ARROWS_APART]
        element = seen[rows, columns]
        loaded = np.append(size > _SLIGHT * most, False)[element]
        tips = np.column_stack([columns[loaded], rows[loaded]])
        symbols = [Symbols(_arrows(canvas, tips, push[shown[element[loaded]]]), _PRESSURE)]
        if forces is not None and len(forces.force):
            relative = forces.force / norm(forces.force).max()
            symbols.append(Symbols(_arrows(canvas, canvas.project(forces.place), relative), _FORCE))
        return symbols

    caption = " ".join([*texts, _of_forces(forces)]).strip()
    legend = paint if peak else None
    return Figure(
        "loads, with the pressure [kN/m²]", caption, sides.pair(paint, peak, arrows), legend
    )


def _of_forces(forces: PointLoads | None) -> str:
    if forces is None:
        return OLD_RUN.format("the forces on nodes")
    if len(forces.force) == 0:
        return ""
    return (
        f"Blue arrows show the largest forces on nodes: {len(forces.force)} in all, of up "
        f"to {norm(forces.force).max() / 1e3:.1f} kN. One between girders is in the pressure too."
    )


def _arrows(canvas: Canvas, tips: Floats, vectors: Floats) -> str:
    """A vector of the length 1 gives an arrow of full size, and a slight one of half."""
    heading = np.angle(vectors @ canvas.eye[0] + 1j * (vectors @ canvas.eye[1]))
    turned = (0.5 + 0.5 * norm(vectors)) * np.exp(1j * heading)
    outlines = (tips[:, 0] + 1j * tips[:, 1])[:, None] + turned[:, None] * _ARROW
    return "".join(
        "M" + "L".join(f"{point.real:.0f} {point.imag:.0f}" for point in outline) + "z"
        for outline in outlines[np.isfinite(turned)].tolist()
    )
