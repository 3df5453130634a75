"""What fails in any check, and how that shows in a field that tells of one check or none."""

from dataclasses import dataclass

import numpy as np

from fepost.commands.view.scales import NO_VALUE, Paint
from fepost.common.text_codes import tally
from fepost.common.verdict import FAIL, NOT_ASSESSED
from fepost.output.fields import deflection
from fepost.output.standing import element_standing, panel_standing
from fepost.s21.span import WEB_ROLES
from fepost.store import Run
from fepost.writers import colours
from readers.common.arrays import Bools, Ints, Notes, no_notes
from readers.common.groups import marked
from readers.common.text import first_few

_DEFLECTION = "girder deflection"
_CAUSES_NAMED = 3


@dataclass(frozen=True, eq=False)
class Failures:
    """A status is an index in STATUSES, or -1. A shell of a panel stands as its panel does."""

    panel: Ints  # of each element, or -1
    status: Ints  # by element
    causes: Notes
    panel_status: Ints
    panel_causes: Notes

    @property
    def failed(self) -> Bools:
        return self.status == FAIL

    def panels_with(self, elements: Bools) -> Bools:
        return marked(self.panel[elements], len(self.panel_status) + 1)[:-1]


def find_failures(run: Run, case: int | None) -> Failures:
    """`case` is a row of the run's load cases, or None for all of them."""
    panel, count = run.structure.elements.panel, len(run.structure.panels.element)
    if not run.cases:
        blank = np.full(len(panel), -1), no_notes(len(panel)), np.full(count, -1), no_notes(count)
        return Failures(panel, *blank)
    bent = _bent_too_far(run, case)
    of_panels, of_elements = panel_standing(run, case), element_standing(run, case)
    by_panel = _with_deflection(
        of_panels.status, of_panels.causes, marked(panel[bent], count + 1)[:-1]
    )
    status, causes = _with_deflection(of_elements.status, of_elements.causes, bent)
    inside = panel >= 0
    status[inside], causes[inside] = (values[panel[inside]] for values in by_panel)
    return Failures(panel, status, causes, *by_panel)


def _with_deflection(status: Ints, causes: Notes, bent: Bools) -> tuple[Ints, Notes]:
    causes = causes.astype(object)
    causes[bent] = np.where(causes[bent] == "", _DEFLECTION, causes[bent] + f"; {_DEFLECTION}")
    return np.where(bent, FAIL, status), causes


def _bent_too_far(run: Run, case: int | None) -> Bools:
    """The girders' elements beyond the limit. It holds in the weather load cases alone."""
    found, model, structure = run.summary["s21"]["deflection"], run.model, run.structure
    bent = np.zeros(len(model.element_ids), bool)
    if not found or found["status"] != "fail":
        return bent
    if case is None or run.cases[case].load_type == "weather":
        moved = deflection(run, case)
        if moved is not None:
            bent = np.isin(structure.elements.role, WEB_ROLES) & (moved > found["limit"])
    if case is None or run.cases[case].id == found["load_case"]:
        node = np.flatnonzero(model.node_ids == found["node"])[0]
        webs = np.isin(structure.shells.role, WEB_ROLES) & (model.shells.nodes == node).any(axis=1)
        beams = (structure.beams.role == "girder") & (model.beams.nodes == node).any(axis=1)
        bent |= np.append(webs, beams)
    return bent


def show_failures(
    paint: Paint, found: Failures, *, as_verdict: bool, by_element: bool
) -> tuple[Paint, Ints]:
    """The paint with nothing that fails left looking harmless, and the band of each panel's
    diamond, or -1. Unless it is read `as_verdict`, a pass in the field's own check stays blue."""
    harmless = (colours.NOT_ASSESSED, colours.NO_PANEL, NO_VALUE, *colours.PASSING * as_verdict)
    hidden = found.failed & paint.has(*harmless)
    diamond = np.full(len(found.panel_status) + 1, -1)  # the last gathers those of no panel
    if not by_element:
        kept = hidden & paint.has(colours.NOT_ASSESSED, *colours.PASSING)
        diamond[found.panel[kept]] = paint.band[kept]
    diamond = diamond[:-1]
    causes = [cause for text, _, _ in tally(found.causes[hidden]) for cause in text.split("; ")]
    meaning = f"fails in {first_few(list(dict.fromkeys(causes)), _CAUSES_NAMED)}"
    meaning += "; its ◆ has the colour of this field" * bool((diamond >= 0).any())
    paint = paint.over(hidden, colours.FAILS_OTHERWISE, meaning)
    told = found.panels_with(paint.has(colours.FAILS_OTHERWISE, *colours.FAILING))
    blue, grey = (
        found.panels_with(paint.has(*shades))
        for shades in (colours.PASSING, [colours.NOT_ASSESSED])
    )
    doubted = (found.panel_status == NOT_ASSESSED) & blue & ~grey
    for panels, colour, meaning in (
        ((found.panel_status == FAIL) & ~told, colours.FAILS_OTHERWISE, "◆the panel fails a check"),
        (doubted, colours.NOT_ASSESSED, "◆another check of the panel is not assessed"),
    ):
        diamond[panels] = len(paint.palette)
        paint = paint.over(np.zeros(len(hidden), bool), colour, meaning)
    return paint, diamond
