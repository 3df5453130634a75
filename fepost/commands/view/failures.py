"""What fails in any check, and how that shows in a field that tells of one check or none."""

from dataclasses import dataclass

import numpy as np

from fepost.commands.view.scales import NO_VALUE, Paint
from fepost.common.text_codes import tally
from fepost.common.verdict import FAIL, NOT_ASSESSED
from fepost.output.standing import element_standing, panel_standing
from fepost.store import Run
from fepost.writers import colours
from readers.common.arrays import Bools, Ints, Notes, no_notes
from readers.common.groups import marked
from readers.common.text import first_few

_CAUSES_NAMED = 2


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
    of_panels, of_elements = panel_standing(run, case), element_standing(run, case)
    status, causes, inside = of_elements.status.copy(), of_elements.causes.copy(), panel >= 0
    status[inside], causes[inside] = (
        of_panels.status[panel[inside]],
        of_panels.causes[panel[inside]],
    )
    return Failures(panel, status, causes, of_panels.status, of_panels.causes)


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
    meaning += "; its ◆ shows this field" * bool((diamond >= 0).any())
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
