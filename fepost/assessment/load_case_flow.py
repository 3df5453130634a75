"""Let the load cases flow through the checks and into the store, a few at a time."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fepost.assessment.case_check import CaseCheck, CaseFindings
from fepost.assessment.element_flow import ElementFlow
from fepost.assessment.panel_results import OWN, Table, copied, keep_worse
from fepost.common.parallel import in_order
from fepost.common.progress import Progress
from fepost.inputs.reading import Inputs
from fepost.rules import load_rule
from fepost.s21.deflection import Deflection, plating_normal
from fepost.s21.mesh import coarse_mesh
from fepost.s21.stiffeners import overloaded_panels
from fepost.store import Case
from fepost.store.run import in_case
from fepost.store.writer import Writer
from panel_extraction.structure import Structure
from readers.common.arrays import Bools, Floats, Ints, Words, no_notes
from readers.model import Field

_NOT_CARRYING = ("excluded", "ignored")


@dataclass(frozen=True, eq=False)
class Outcome:
    governing: dict[str, Table]  # as in Run
    element_checks: dict[str, Table]
    deflection: dict[str, Any] | None  # None without a weather load case
    overloaded: Ints  # rows of the panels whose stiffeners the pressure bends too far
    unloaded: list[int]  # load cases in which no shell is stressed


def check_load_cases(
    inputs: Inputs,
    structure: Structure,
    cases: tuple[Case, ...],
    check: CaseCheck,
    elements: ElementFlow,
    writer: Writer,
    progress: Progress,
) -> Outcome:
    deflection = None
    if any(case.load_type == "weather" for case in cases):
        deflection = Deflection(inputs.model, structure, inputs.girder_span, inputs.vertical)

    def solve(numbered: tuple[int, Floats]) -> CaseFindings:
        index, stress = numbered
        return check(stress, _read(inputs.load_cases[index].pressure), cases[index].allowables)

    governing: dict[str, Table] = {}
    pressure_over_allowable = np.zeros(len(structure.rectangles.a), np.float32)
    for index, found in enumerate(in_order(solve, enumerate(elements.stresses()))):
        case = cases[index]
        progress("Checking load cases", index, len(cases))
        writer.case("by_case/loads", index, vars(found.loads))
        for rule, findings in found.by_rule.items():
            writer.case(f"by_case/{rule}", index, findings)
            _govern(governing, rule, in_case(findings, found.loads, index, case.allowables[rule]))
        pressure = np.abs(found.loads.pressure) / np.float32(case.yield_allowable)
        np.fmax(pressure_over_allowable, pressure, out=pressure_over_allowable)
        if deflection and case.load_type == "weather":
            deflection.add(case.id, _read(inputs.load_cases[index].displacements))

    element_checks = _element_checks(inputs, structure, elements, any(c.load_type for c in cases))
    if deflection:
        element_checks["shells"]["deflection"] = deflection.of_shells().astype(np.float32)
    return Outcome(
        governing,
        element_checks,
        deflection.finding() if deflection else None,
        overloaded_panels(structure, pressure_over_allowable),
        elements.unloaded,
    )


def _govern(governing: dict[str, Table], rule: str, table: Table) -> None:
    if rule in governing:
        envelopes = [OWN + own.name for own in load_rule(rule).outputs if own.envelope]
        keep_worse(governing[rule], table, envelopes)
    else:
        governing[rule] = copied(table)


def _element_checks(
    inputs: Inputs, structure: Structure, elements: ElementFlow, counted: bool
) -> dict[str, Table]:
    mesh = no_notes(len(structure.panels.element))
    if counted:
        vertical = np.array(inputs.vertical) if inputs.vertical else plating_normal(structure)
        mesh = coarse_mesh(inputs.model, structure, vertical)

    def judged(roles: Words) -> Bools:
        return ~np.isin(roles, _NOT_CARRYING) if counted else np.zeros(len(roles), bool)

    doubted = bool(inputs.model.doubt)
    return {
        "shells": elements.shells.table(judged(structure.shells.role), doubted),
        "beams": elements.beams.table(judged(structure.beams.role), doubted),
        "panels": {"mesh": mesh},
    }


def _read(field: Field | None) -> Floats | None:
    return field() if field else None
