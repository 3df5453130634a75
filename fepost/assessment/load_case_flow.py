"""Let the load cases flow through the checks and into the store, a few at a time."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from fepost.assessment.case_check import CaseCheck, CaseResults
from fepost.assessment.doubts import case_doubt, is_doubted, model_doubt
from fepost.assessment.element_flow import ElementFlow, TakenCase
from fepost.assessment.panel_results import worse_of
from fepost.assessment.picture_data import point_loads, supports_of
from fepost.assessment.requirement_flow import Found, RequirementFlow
from fepost.common.orientation import find_up
from fepost.common.progress import Progress
from fepost.inputs.record import Inputs
from fepost.loading.equilibrium import Balance
from fepost.rules import load_rule
from fepost.s21.corrosion import Corrosion
from fepost.s21.cover import Cover
from fepost.s21.deflection import Deflection, GirderDeflection
from fepost.s21.mesh import coarse_mesh, mesh_requirements
from fepost.s21.requirements.table import Requirements
from fepost.s21.stiffeners import overloaded_panels
from fepost.store.layout import stored
from fepost.store.records import PanelResults, S21Results
from fepost.store.run import Run
from fepost.store.writer import Writer
from panel_extraction.mesh.placed_beams import stated
from readers.common.arrays import Floats, Ints, Notes, no_notes, stacked
from readers.common.threads import in_order
from readers.forces import Forces
from readers.model import LoadCase, Model

NOT_CARRYING = ("excluded", "ignored")


@dataclass(frozen=True, eq=False)
class Outcome:
    governing: dict[str, PanelResults]  # as in Run
    s21: S21Results
    requirements: tuple[Requirements, Corrosion] | None  # where UR S21 applies
    deflection: GirderDeflection | None  # None without a weather load case
    overloaded: Ints  # rows of the panels whose stiffeners the pressure bends too far
    unloaded: list[int]  # load cases in which no shell is stressed
    balances: list[Balance]  # by load case
    up: Floats
    doubt: str  # why nothing in the model can pass, if so


def check_load_cases(
    run: Run,
    inputs: Inputs,
    check: CaseCheck,
    elements: ElementFlow,
    cover: Cover | None,
    writer: Writer,
    progress: Progress,
) -> Outcome:
    """`cover` is there once a job file has load types or [s21]."""
    structure, cases, deflection, flow = run.structure, run.cases, None, None
    up = find_up(inputs.model, structure, inputs.vertical)
    if cover and inputs.s21:
        up, flow = cover.up, RequirementFlow(cover, inputs.s21, cases, check.lateral)
    if any(case.load_type == "weather" for case in cases):
        deflection = Deflection(inputs.model, structure, inputs.girder_span, up)

    def solve(numbered: tuple[int, TakenCase]) -> tuple[CaseResults, Balance, LoadCase, Found]:
        index, taken = numbered
        fields = _read_once(inputs.load_cases[index])
        found = check(index, fields, taken, cases[index].allowables)
        met = flow.of_case(index, fields, taken, found.loads) if flow else ([], [])
        return found, taken.balance, fields, met

    has_displacements = any(case.displacements for case in inputs.load_cases)
    forces = []
    balances = []
    governing: dict[str, PanelResults] = {}
    pressure_over_allowable = np.zeros(len(structure.rectangles.a), np.float32)
    for index, (found, balance, fields, met) in enumerate(
        in_order(solve, enumerate(elements.taken))
    ):
        case = cases[index]
        balances.append(balance)
        progress("Checking load cases", index, len(cases))
        writer.results(index, found.loads, found.by_rule)
        for rule, results in found.by_rule.items():
            envelopes = [own.name for own in load_rule(rule).outputs if own.envelope]
            governing[rule] = worse_of(governing[rule], results, envelopes) if index else results
        pressure = np.abs(found.loads.pressure) / np.float32(case.yield_allowable)
        np.fmax(pressure_over_allowable, pressure, out=pressure_over_allowable)
        if flow:
            flow.add(met)
        moved = fields.displacements() if fields.displacements else None
        if has_displacements:
            writer.case("by_case/nodes", index, {"vertical": _along(inputs.model, moved, up)})
        if deflection and case.load_type == "weather":
            deflection.add(case.id, moved)
        forces.append(
            point_loads(inputs.model, index, fields.forces() if fields.forces else Forces())
        )

    writer.table("model/supports", stored(supports_of(inputs.model)))
    writer.table("model/point_loads", stored(stacked(*forces)))
    doubt = next(filter(None, [model_doubt(inputs.model), *map(case_doubt, balances)]), "")
    sagging = deflection.result(doubt) if deflection else None
    ids = [case.id for case in cases]
    others = [deflection.requirement(sagging, ids)] if deflection and sagging else []
    of_mesh = list(mesh_requirements(cover)) if cover else []
    mesh = coarse_mesh(cover, of_mesh) if cover else no_notes(len(structure.panels.element))
    return Outcome(
        governing,
        _s21_results(run, inputs, elements, mesh, deflection, doubt),
        flow.result([*others, *of_mesh], doubt) if flow else None,
        sagging,
        np.empty(0, int) if flow else overloaded_panels(structure, pressure_over_allowable),
        elements.unloaded,
        balances,
        up,
        doubt,
    )


def _s21_results(
    run: Run,
    inputs: Inputs,
    elements: ElementFlow,
    mesh: Notes,
    deflection: Deflection | None,
    doubt: str,
) -> S21Results:
    model, structure = inputs.model, run.structure
    counted = run.has_load_types or inputs.s21 is not None
    doubted = np.split(is_doubted(model) | bool(doubt), [len(model.shells)])
    ignored = stated(inputs.overrides, "ignored", "beams", len(model.beams))
    shells, beams = (
        envelope.results(
            ~np.isin(of.role, NOT_CARRYING) & counted,
            in_doubt,
            (of.role != "excluded") & ~left_out,
        )
        for envelope, of, in_doubt, left_out in (
            (elements.shells, structure.shells, doubted[0], np.False_),
            (elements.beams, structure.beams, doubted[1], ignored),
        )
    )
    moved = deflection.of_shells().astype(np.float32) if deflection else None
    return S21Results(shells, beams, mesh, moved)


def _along(model: Model, moved: Floats | None, up: Floats) -> Floats:
    """NaN where a displacement is missing, or a solver's overflow."""
    with np.errstate(invalid="ignore", over="ignore"):
        found = np.full(len(model.points), np.nan) if moved is None else moved @ up
    return np.where(np.isfinite(found), found, np.nan)


def _read_once(case: LoadCase) -> LoadCase:
    """For the checks that share its fields."""
    return replace(
        case,
        pressure=case.pressure and cache(case.pressure),
        forces=case.forces and cache(case.forces),
        displacements=case.displacements and cache(case.displacements),
    )
