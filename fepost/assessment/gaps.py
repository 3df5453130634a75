"""What a run has not checked, in groups with their reasons."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fepost.assessment.doubts import case_doubt, not_understood
from fepost.assessment.load_case_flow import Outcome
from fepost.common.text_codes import tally
from fepost.common.verdict import FAIL, NOT_ASSESSED
from fepost.inputs.record import Inputs
from fepost.s21.deflection import DEFLECTION
from fepost.store.run import Run
from panel_extraction.structure import Structure
from readers.common.arrays import Ints, Notes, with_reasons
from readers.common.text import first_few


@dataclass(frozen=True)
class Group:
    """Things of one kind of which the same is said."""

    what: (
        str  # panels, failing panels, shells, beams, elements, members, load cases, check or model
    )
    count: int
    reason: str
    first_element: int | None = None


PANEL_GROUPS = ("panels", "failing panels")


def grouped(what: str, reasons: Notes, ids: Ints) -> list[Group]:
    return [Group(what, count, reason, int(ids[row])) for reason, count, row in tally(reasons)]


def foreseen_reasons(structure: Structure) -> Notes:
    """Why a panel, or else one of its stiffeners, will not be assessed."""
    stiffeners, rectangles = structure.stiffeners, structure.rectangles
    counts = np.strings.startswith(rectangles.model, "SP")[stiffeners.rectangle]
    counts &= stiffeners.reason.astype(bool)
    panel = rectangles.panel[stiffeners.rectangle[counts]]
    return with_reasons(structure.panels.reason, (panel, stiffeners.reason[counts]))


def foreseen_gaps(structure: Structure, inputs: Inputs) -> list[Group]:
    """Of a model that is not solved yet."""
    of_panels = grouped("panels", foreseen_reasons(structure), structure.panels.element)
    return [*of_panels, *_outside_panels(structure, inputs)]


def gaps_of_check(run: Run, inputs: Inputs, outcome: Outcome) -> Iterator[Group]:
    yield from _of_rules(run)
    yield from _outside_panels(run.structure, inputs)
    yield from _of_load_cases(inputs, outcome)
    if count := np.count_nonzero(run.s21.elements.status == NOT_ASSESSED):
        reason = outcome.doubt or "no yield stress, or no stress in some load case"
        yield Group("elements", int(count), f"yield check: {reason}")
    if outcome.deflection and outcome.deflection.status == NOT_ASSESSED:
        yield Group("check", 1, f"girder deflection: {outcome.deflection.reason}")
    yield from _of_requirements(run, outcome.doubt)
    if len(run.structure.panels.element) == 0:
        yield Group("model", 1, "no plate panel was found")


def _of_rules(run: Run) -> Iterator[Group]:
    """A panel that fails is counted as failing, so its missing checks are listed apart."""
    for what, fails in zip(PANEL_GROUPS, (False, True), strict=True):
        for rule, found in run.governing.items():
            rows, prefix = (found.status == FAIL) == fails, f"{rule}: " * (len(run.governing) > 1)
            for gap in grouped(what, found.reason[rows], run.structure.panels.element[rows]):
                yield replace(gap, reason=prefix + gap.reason)


def _of_requirements(run: Run, doubt: str) -> Iterator[Group]:
    """A doubt of the whole run, and the deflection, are told already."""
    if (found := run.requirements) is None:
        return
    rows, ids = found.rows, np.append(run.model.element_ids, -1)
    for number, kind in enumerate(found.kinds):
        own = (rows.kind == number) & (rows.status == NOT_ASSESSED) & (rows.reason != doubt)
        own &= kind.clause != DEFLECTION.clause
        for gap in grouped("members", rows.reason[own], ids[rows.element[own]]):
            element = gap.first_element if gap.first_element != -1 else None
            yield replace(gap, reason=f"{kind.name}: {gap.reason}", first_element=element)


def _outside_panels(structure: Structure, inputs: Inputs) -> Iterator[Group]:
    for kind in ("shells", "beams"):
        elements = getattr(structure, kind)
        rows = elements.role == "unassessed"
        reasons = np.where(elements.reason[rows] == "", "in no panel", elements.reason[rows])
        yield from grouped(kind, reasons, getattr(inputs.model, kind).ids[rows])
    for entry in inputs.model.unknown:
        place = f" ({entry.place})" * bool(entry.place)
        cure = "if it changes nothing, name it in the job file's `harmless`"
        reason = f"{not_understood(entry)}{place}; {cure}"
        if entry.elements is None or len(entry.elements) == 0:
            yield Group("model", 1, reason)
        else:
            yield Group("elements", len(entry.elements), reason, int(entry.elements.min()))
    if not inputs.unread_accepted:
        for name, count in inputs.model.unread_elements.items():
            yield Group("elements", count, f"fepost does not read {name} elements")


def _of_load_cases(inputs: Inputs, outcome: Outcome) -> Iterator[Group]:
    unsolved = [case.id for case in inputs.as_read.unsolved if case.id not in inputs.skipped_cases]
    if unsolved:
        numbers = first_few(unsolved, 20)
        yield Group("load cases", len(unsolved), f"the files give no stresses for {numbers}")
    if len(outcome.unloaded) == len(inputs.load_cases):
        yield Group("load cases", len(outcome.unloaded), "no shell has a membrane stress")
    for case, balance in zip(inputs.load_cases, outcome.balances, strict=True):
        if case_doubt(balance):
            reason = f"load case {case.id} is not in equilibrium: {balance.finding.reason}"
            yield Group("load cases", 1, reason)
    yield from (Group("load cases", 1, text) for text in inputs.missing_loads)
