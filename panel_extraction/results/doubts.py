"""Doubts of the recognition, which the user should look at."""

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.framing.flanges import report_slender_flanges
from panel_extraction.framing.framing import Framing
from panel_extraction.framing.profiles import report_section_names
from panel_extraction.framing.roles import FLANGE, PLATING, WEB
from panel_extraction.log import FindingLog
from panel_extraction.overrides import Overrides
from panel_extraction.results.elements import UNCHECKED
from readers.common.arrays import Bools, Notes
from readers.common.groups import components, marked, sums
from readers.model import Model


def report_doubts(framing: Framing, idle: Bools, overrides: Overrides, log: FindingLog) -> None:
    """`idle` marks the spans that bound a panel and that no rectangle checks."""
    regions, bars, span = framing.regions, framing.bars, framing.spans.of_bar
    model, edges, borders = regions.model, regions.edges, regions.borders
    report_section_names(model, bars, framing.profiles, log)
    report_slender_flanges(regions, framing.roles.role == FLANGE, framing.outstand_width, log)

    def report(kind: str, text: str, rows: Bools) -> None:
        log.add(kind, text, bars.element[rows], edges.middles(bars.edge[rows]), span[rows])

    inner = marked(borders.edge[borders.inner], len(edges))[bars.edge]
    report("stiffener stops", "the stiffener stops inside a panel, so it is no support", inner)
    report("stiffener not checked", UNCHECKED, (idle & ~framing.spans.carrying)[span])
    gaps = np.flatnonzero((regions.lines.bridges >= 0) & ~regions.lines.under_slot)
    text = "a member stops just short of the next; it is taken to reach it, with a sniped end"
    element = model.shells.ids[edges.a_shell(gaps)]
    log.add("end gap", text, element, edges.middles(gaps), regions.lines.bridges[gaps])
    _report_shallow_girders(framing, overrides, log)


def report_beams(model: Model, reason: Notes, doubted: dict[str, Bools], log: FindingLog) -> None:
    """One finding for each group of beams that are doubted alike, and hang together."""
    for kind, rows in doubted.items():
        if rows.any():
            nodes, text = model.beams.nodes[rows], reason[rows][0]
            group = components(len(model.points), *nodes.T)[1][nodes[:, 0]]
            log.add(kind, text, model.beams.ids[rows], model.points[nodes].mean(axis=1), group)


def _report_shallow_girders(framing: Framing, overrides: Overrides, log: FindingLog) -> None:
    """A stiffener that is taken for a girder would lose its check as a column."""
    regions, borders, role = framing.regions, framing.regions.borders, framing.roles.role
    sheet, count = regions.sheet, regions.count
    perimeter = sums(sheet, regions.total(borders.onward < 0), count)
    shallow = (2 * sums(sheet, regions.area, count) < limits.SHALLOW_GIRDER * perimeter)[sheet]
    shallow &= role == WEB
    if not shallow.any():
        return
    long_edge = regions.lengthwise & (borders.onward >= 0) & (role == PLATING)[borders.region]
    shallow &= regions.total(regions.meets(long_edge)) > limits.MAJORITY * regions.boxes.length
    shallow &= ~framing.roles.between_skins
    shallow &= ~regions.stated(overrides, "girder")
    text = "this shallow web is checked as a girder's; if it is a stiffener, say so in the job file"
    log.add(
        "shallow girder", text, regions.element[shallow], regions.centre[shallow], sheet[shallow]
    )
