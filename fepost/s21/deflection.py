"""UR S21 [3.1.2]: the girders' vertical deflection under weather pressure."""

from dataclasses import dataclass

import numpy as np

from fepost.common.verdict import FAIL, NOT_ASSESSED, PASS
from fepost.s21.criteria import DEFLECTION_OVER_SPAN
from fepost.s21.requirements.table import Kind, Marks, Requirements, Term, judged
from fepost.s21.span import WEB_ROLES, longest_span
from panel_extraction.structure import Structure
from readers.common.arrays import Floats, Ints
from readers.geometry import closed_corners
from readers.model import Model

DEFLECTION = Kind(
    "3.1.2",
    "girder deflection",
    "mm",
    f"{DEFLECTION_OVER_SPAN} l_g",
    "it is measured from the first position of the supports, and l_g between neighbouring ones",
    at_most=True,
)


@dataclass(frozen=True)
class GirderDeflection:
    """Lengths are in mm. A model without a girder has only the status and the reason."""

    status: int
    reason: str
    deflection: float | None = None  # NaN where a load case lacks it and none fails
    limit: float | None = None
    span: float | None = None
    span_source: str | None = None
    vertical: Floats | None = None
    node: int | None = None
    load_case: int | None = None


class Deflection:
    """Keeps the largest vertical movement of each node; the supports are taken to stay put."""

    def __init__(
        self, model: Model, structure: Structure, span: float | None, vertical: Floats
    ) -> None:
        self._model, self._structure = model, structure
        self._vertical = vertical
        self._span_source = "job file" if span else "supports in the model"
        spans = (span, span) if span else longest_span(model, structure, self._vertical)
        self._span, self._least_span = spans
        self._nodes = _girder_nodes(model, structure)
        self._largest = np.zeros(len(model.points))
        self._case = np.zeros(len(model.points), int)
        self._unknown = np.zeros(len(model.points), bool)
        self._cases_with_gaps: list[int] = []

    def add(self, load_case: int, displacements: Floats | None) -> None:
        moved = np.full(len(self._largest), np.nan)
        if displacements is not None:
            known = np.isfinite(displacements).all(axis=1)
            moved[known] = np.abs(displacements[known] @ self._vertical)
        self._unknown |= np.isnan(moved)
        if np.isnan(moved[self._nodes]).any():
            self._cases_with_gaps.append(load_case)
        self._case[moved > self._largest] = load_case
        self._largest = np.fmax(self._largest, moved)

    def of_shells(self) -> Floats:
        """In mm, the largest of each shell's corners."""
        largest = np.where(self._unknown, np.nan, self._largest)
        return largest[closed_corners(self._model.shells.nodes)].max(axis=1)

    def result(self, doubt: str = "") -> GirderDeflection:
        if len(self._nodes) == 0:
            return GirderDeflection(NOT_ASSESSED, "the model has no girder")
        node = self._nodes[self._largest[self._nodes].argmax()]
        limit, reason = DEFLECTION_OVER_SPAN * self._span, doubt
        if self._cases_with_gaps:
            reason = f"load case {self._cases_with_gaps[0]} lacks the girders' displacements"
        elif np.isnan(limit):
            reason = "no girder rests on two supports; give s21.girder_span in the job file"
        elif limit >= self._largest[node] > DEFLECTION_OVER_SPAN * self._least_span:
            reason = (
                "springs, rigid elements or nearby supports may shorten the span to "
                f"{self._least_span:.0f} mm; give s21.girder_span in the job file"
            )
        status = FAIL if self._largest[node] > limit else NOT_ASSESSED if reason else PASS
        known = status == FAIL or not self._cases_with_gaps
        return GirderDeflection(
            status,
            reason,
            deflection=self._largest[node] if known else np.nan,
            limit=limit,
            span=self._span,
            span_source=self._span_source,
            vertical=self._vertical.round(4),
            node=self._model.node_ids[node],
            load_case=self._case[node],
        )

    def requirement(self, found: GirderDeflection, cases: list[int]) -> Requirements:
        """`found` as a row. Where it fails, it marks the girders' elements that move too far."""
        model, structure, limit = self._model, self._structure, found.limit or np.nan
        ends = np.vstack([closed_corners(model.shells.nodes), model.beams.nodes[:, [0, 1, 1, 1]]])
        moved = self._largest[ends].max(axis=1)
        moved[~np.isin(structure.elements.role, (*WEB_ROLES, "girder"))] = -1.0
        beyond = np.flatnonzero(moved > limit)
        panels = np.setdiff1d(structure.elements.panel[beyond], -1)
        return judged(
            DEFLECTION,
            moved.argmax() if found.node is not None else -1,
            np.nan if found.deflection is None else found.deflection,
            limit,
            {Term("l_g", "longest span of the girders", "mm"): found.span or np.nan},
            case=cases.index(found.load_case) if found.load_case in cases else -1,
            doubt=found.reason,
            slack=0.0,
            panels=Marks(0 * panels, panels),
            elements=Marks(0 * beyond, beyond),
        )


def _girder_nodes(model: Model, structure: Structure) -> Ints:
    webs = model.shells.nodes[np.isin(structure.shells.role, WEB_ROLES)]
    beams = model.beams.nodes[structure.beams.role == "girder"]
    return np.union1d(webs[webs >= 0], beams)
