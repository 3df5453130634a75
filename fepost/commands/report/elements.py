"""Tables of single shells and beams: their yield, and those that are in no panel."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from fepost.commands.report.tables import Table, records, table
from fepost.common.text_codes import tally
from fepost.common.verdict import FAIL, STATUSES
from fepost.output.columns import case_ids, panel_numbers
from fepost.store import Run
from readers.common.arrays import Ints

KINDS = ("shells", "beams")
_MOST_STRESSED = 10
_LEFT_OUT = ("unassessed", "excluded", "ignored")


def yield_table(run: Run) -> Table:
    """Every element that fails, or else the most stressed few."""
    found = _joined(lambda kind: _yield_columns(run, kind))
    allowable = np.array([*(case.yield_allowable for case in run.cases), np.nan])[found["case"]]
    counted = run.summary["s21"]["counted"]
    used = found["utilisation"] / (allowable if counted else 1.0)
    rows = np.flatnonzero((used >= 0) & ((found["status"] >= 0) | (not counted)))
    listed = max((found["status"] == FAIL).sum(), _MOST_STRESSED)
    rows = rows[np.lexsort((-used[rows], found["status"][rows] != FAIL))[:listed]]
    columns = {
        **{name: found[name][rows] for name in ("element", "role", "panel")},
        "load_case": case_ids(run, found["case"][rows]),
        **{name: found[name][rows] for name in ("stress", "yield")},
        "yield_utilisation": found["utilisation"][rows],
        **({"allowable": allowable[rows]} if counted else {}),
        "status": np.array([*STATUSES, "not counted"])[found["status"][rows]],
    }
    note = (
        "Von Mises membrane stress of shells, axial stress of beams; each at its worst load case."
    )
    return table("Yield", columns, note)


def _yield_columns(run: Run, kind: str) -> dict[str, Any]:
    elements, part = getattr(run.model, kind), getattr(run.structure, kind)
    return {
        **{name: run.element_checks[kind][name] for name in run.element_checks["beams"]},
        "element": elements.ids,
        "role": part.role,
        "panel": panel_numbers(part),
        "yield": elements.yield_stress,
    }


def outside_panels(run: Run) -> Table:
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


def left_out(run: Run) -> Table:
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

    return table("Elements left out", _joined(columns))


def _centres(run: Run, nodes: Ints) -> Any:
    present = (nodes >= 0)[..., None]
    return (run.model.points[nodes] * present).sum(axis=1) / present.sum(axis=1)


def _joined(columns: Callable[[str], dict[str, Any]]) -> dict[str, Any]:
    shells, beams = map(columns, KINDS)
    return {name: np.concatenate([shells[name], beams[name]]) for name in shells}
