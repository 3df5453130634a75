"""Tables of single shells and beams: their yield, and those that are in no panel."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fepost.commands.report.tables import records, relabelled, table, with_partial_statuses
from fepost.common.text_codes import tally
from fepost.common.verdict import FAIL, status_words
from fepost.output.columns import case_ids, panel_numbers
from fepost.output.standing import element_standing
from fepost.store import Run
from fepost.writers.workbook import Worksheet
from readers.common.arrays import Ints, stacked, take

KINDS = ("shells", "beams")
_MOST_STRESSED = 10
_LEFT_OUT = ("unassessed", "excluded", "ignored")


def yield_table(run: Run) -> Worksheet:
    """Every element that fails, or else the most stressed few."""
    found, counted = run.s21.elements, run.counts_yield
    allowable = run.yield_allowables[found.case]
    used = found.utilisation / (allowable if counted else 1.0)
    rows = np.flatnonzero((used >= 0) & ((found.status >= 0) | (not counted)))
    listed = max((found.status == FAIL).sum(), _MOST_STRESSED)
    rows = rows[np.lexsort((-used[rows], found.status[rows] != FAIL))[:listed]]
    found, parts = take(found, rows), take(run.structure.elements, rows)
    columns = {
        "element": run.model.element_ids[rows],
        "role": parts.role,
        "panel": panel_numbers(parts),
        "load_case": case_ids(run, found.case),
        "stress": found.stress,
        "yield": run.model.yield_stress[rows],
        "yield_utilisation": found.utilisation,
        **({"allowable": allowable[rows]} if counted else {}),
        "status": status_words(found.status),
    }
    note = (
        "Von Mises membrane stress of shells, axial stress of beams; each at its worst load case."
    )
    return relabelled(with_partial_statuses(table("Yield", columns, note)), status="yield")


def outside_panels(run: Run) -> Worksheet:
    """The elements that are in no panel, by role and reason."""
    names = ("count", "what", "role", "reason", "first_element")
    return records("Outside the panels", names, (row for k in KINDS for row in _groups(run, k)))


def _groups(run: Run, kind: str) -> Iterator[tuple[Any, ...]]:
    part, ids = getattr(run.structure, kind), getattr(run.model, kind).ids
    outside = np.flatnonzero(part.panel < 0)
    for role, _, _ in tally(part.role[outside]):
        rows = outside[part.role[outside] == role]
        for reason, count, first in tally(
            np.where(part.reason[rows] == "", " ", part.reason[rows])
        ):
            yield count, kind, role, reason.strip(), ids[rows[first]]


def failing_outside(run: Run) -> Worksheet:
    """The elements in no panel that fail, by role and cause."""
    found, parts, ids = element_standing(run), run.structure.elements, run.model.element_ids
    failing = np.flatnonzero((found.status == FAIL) & (parts.panel < 0))
    groups = (
        (count, role, causes, ids[rows[first]])
        for role, _, _ in tally(parts.role[failing])
        for rows in [failing[parts.role[failing] == role]]
        for causes, count, first in tally(found.causes[rows])
    )
    return records(
        "Failing outside the panels", ("count", "role", "fails_in", "first_element"), groups
    )


def left_out(run: Run) -> Worksheet:
    """Every element that no check covers, with its place."""

    def columns(kind: str) -> dict[str, Any]:
        part, elements = getattr(run.structure, kind), getattr(run.model, kind)
        rows = np.flatnonzero(np.isin(part.role, _LEFT_OUT))
        return {
            "element": elements.ids[rows],
            "kind": np.full(len(rows), kind.removesuffix("s")),
            "role": part.role[rows],
            "reason": part.reason[rows],
            **dict(zip("xyz", _centres(run, elements.nodes[rows]).T, strict=True)),
        }

    return table("Elements left out", stacked(*map(columns, KINDS)))


def _centres(run: Run, nodes: Ints) -> Any:
    present = (nodes >= 0)[..., None]
    return (run.model.points[nodes] * present).sum(axis=1) / present.sum(axis=1)
