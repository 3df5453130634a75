"""The plating of a hull section, cut from an FE model."""

from dataclasses import dataclass

import numpy as np

from fepost.commands.hull.crossing import Crossing, run_lengths
from fepost.commands.hull.section import JOINING_DISTANCE, Plating, merge_points
from panel_extraction.structure import Structure
from readers.common.arrays import Bools, Floats, Ints, Notes, take, with_reasons
from readers.geometry import closed_corners
from readers.model import Model

STIFFENER_ROLES = ("stiffener", "u-web", "u-face")
_OPEN_END = "its panel ends free, fore or aft"
_OPENING = "its panel has an opening, which only `fepost check` assesses"


@dataclass(frozen=True, eq=False)
class Source:
    """An FE model, with what is known about it."""

    built: Model  # with the true scantlings
    model: Model  # less the job file's corrosion deductions, and with yield stresses
    structure: Structure
    corrosion: float  # t_c where the job file deducts nothing
    pressure: Floats  # per shell, along its normal, in kN/m²

    def additions(self, deducted: Floats) -> Floats:
        return np.where(deducted > 0, deducted, self.corrosion)


@dataclass(frozen=True, eq=False)
class Lines:
    """A row per crossed shell."""

    plating: Plating
    shell: Ints
    nodes: Ints  # (n, 2) numbers the distinct end points
    stiffener: Bools
    opening: Bools  # its panel has one
    short: Bools  # does not run far enough to take part in hull girder bending
    shortest_run: float


def shell_lines(source: Source, crossing: Crossing) -> Lines:
    shell, shells, structure = crossing.shell, source.model.shells, source.structure
    t = source.built.shells.thickness[shell]
    panel, role = structure.shells.panel[shell], structure.shells.role[shell]
    ends = np.stack([crossing.start, crossing.end], axis=1).reshape(-1, 2)
    nodes = merge_points(ends, min(JOINING_DISTANCE, float(t.min())))[1].reshape(-1, 2)
    reason, open_end, opening = _reasons(source, shell)

    breadth, depth = np.ptp(ends, axis=0)
    far = max(depth, breadth / 10)
    run = run_lengths(source.model, crossing, 2 * far)
    shortest = min(far, run.max() / 2)
    plating = Plating(
        name=np.array([f"element {number}" for number in shells.ids[shell]], object),
        start=crossing.start,
        end=crossing.end,
        t=t,
        corrosion=source.additions(t - shells.thickness[shell]),
        yield_stress=shells.yield_stress[shell],
        modulus=shells.modulus[shell],
        span=_spans(source, shell, nodes, role == "flange"),
        radius=_radii(structure)[panel],
        hard=np.zeros(len(shell), bool),
        panel=panel,
        reason=reason,
        open_end=open_end,
    )
    stiffener, short = np.isin(role, STIFFENER_ROLES), (run < shortest) & ~opening
    return Lines(plating, shell, nodes, stiffener, opening, short, float(shortest))


def _radii(structure: Structure) -> Floats:
    """Per panel, and NaN for row -1: the radius of a cylinder whose axis runs along the ship."""
    rectangles = structure.rectangles
    lengthwise = (abs(rectangles.x_axis[:, 0]) > np.sqrt(0.5)) == rectangles.axis_along_a
    radius = np.full(len(structure.panels.area) + 1, np.nan)
    radius[rectangles.panel[lengthwise]] = rectangles.radius[lengthwise]
    return radius


def _reasons(source: Source, shell: Ints) -> tuple[Notes, Bools, Bools]:
    """Why the prescriptive check would not do; and where that is a free end, or an opening."""
    structure, unsupported = source.structure, source.model.shells.unsupported[shell]
    rectangles, panels, own = structure.rectangles, structure.panels, take(structure.shells, shell)
    lengthwise = abs(rectangles.x_axis[:, 0]) > np.sqrt(0.5)
    end_edges = np.where(lengthwise, rectangles.short_edges, rectangles.long_edges)
    opening = np.isin(own.panel, np.flatnonzero(panels.shape == "opening"))
    opening |= np.isin(own.panel, rectangles.panel[rectangles.beside_opening])
    opening &= unsupported == ""
    open_end = np.isin(own.panel, rectangles.panel[np.strings.endswith(end_edges, "free")])
    open_end &= ~opening & (unsupported == "")
    others = np.where(own.role == "unassessed", own.reason, np.append(panels.reason, "")[own.panel])
    cases = (opening, _OPENING), (open_end, _OPEN_END), (slice(None), others)
    return with_reasons(unsupported, *cases), open_end, opening


def _spans(source: Source, shell: Ints, nodes: Ints, flange: Bools) -> Floats:
    """The length of each shell's panel. A flange takes its web's; any other, the model's."""
    model, panel = source.model, source.structure.shells.panel
    inside = np.flatnonzero(np.isin(panel, panel[shell]) & (panel >= 0))
    along = model.points[closed_corners(model.shells.nodes[inside]), 0]
    aft, fore = np.full((2, panel.max(initial=0) + 2), np.nan)
    np.fmin.at(aft, panel[inside], along.min(axis=1))
    np.fmax.at(fore, panel[inside], along.max(axis=1))
    span = (fore - aft)[panel[shell]] / np.sqrt(1 - model.geometry.normal[shell, 0] ** 2)
    while True:
        at_node = np.full(nodes.max() + 1, np.nan)
        np.fmax.at(at_node, nodes, span[:, None])
        offered = np.fmax.reduce(at_node[nodes], axis=1)
        taking = flange & np.isnan(span) & ~np.isnan(offered)
        if not taking.any():
            return np.nan_to_num(span, nan=float(np.ptp(model.points[:, 0])))
        span[taking] = offered[taking]
