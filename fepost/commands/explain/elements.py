"""Single elements of a stored run: their yield findings, and the sheet of one in no panel."""

import numpy as np

from fepost.commands.explain.plate import STRESS, line, section, sentence
from fepost.commands.explain.requirements import Further, member_requirements
from fepost.common.verdict import FAIL, NOT_ASSESSED, NOT_COUNTED, STATUSES
from fepost.s21.yielding import YieldResults
from fepost.store import Run
from fepost.writers.sheet.text import CalculationSheet
from panel_extraction.structure import Elements
from readers.common.arrays import Ints

_CLAUSE = "UR S21 [3.1.1]"
_STRESSES = {
    "shells": ("σ_vm", "von Mises membrane stress"),
    "beams": ("σ_a", "axial stress, its magnitude"),
}
_NEIGHBOURS_LISTED = 12


def yield_findings(run: Run, kind: str, rows: Ints) -> Further:
    """The worst of some "shells" or "beams" in all load cases; a sentence unless it passes."""
    found = run.table(YieldResults, f"s21/{kind}", rows)
    allowables = run.yield_allowables[found.case]
    used = np.nan_to_num(found.utilisation / allowables, nan=-1.0)
    worst = np.lexsort((used, found.status))[-1]
    status, case, at = int(found.status[worst]), found.case[worst], int(rows[worst])
    element = run.column(f"model/{kind}", "ids", at)
    lines = [
        line("element", "the one that uses most of its allowable stress", element),
        line("load case", "its worst", run.cases[case].id if case >= 0 else np.nan),
        line(*_STRESSES[kind], found.stress[worst], STRESS, _CLAUSE),
        line("R_eH", "yield stress", run.column(f"model/{kind}", "yield_stress", at), STRESS),
        line("η_yield", "stress over yield stress", found.utilisation[worst], "", _CLAUSE),
    ]
    if status == NOT_COUNTED:
        note = "UR S21's limit does not count: no job file names load types, or it is left out."
        return Further([section("Yield, over all load cases", lines, [note])], [], status)
    lines += [
        line("η_all", "allowable", allowables[worst] if run.counts_yield else 1.0, "", _CLAUSE),
        line("status", "", STATUSES[status]),
    ]
    gap = run.summary.get("doubt") or f"element {element} lacks a stress or a yield stress"
    verdict = {
        FAIL: f"The yield check FAILS at element {element}.",
        NOT_ASSESSED: f"Yield is NOT ASSESSED: {gap}.",
    }
    return Further(
        [section("Yield, over all load cases", lines)], [verdict.get(status, "")], status
    )


def element_sheet(run: Run, kind: str, row: int) -> CalculationSheet:
    """For one of the "shells" or "beams" that is part of no panel."""
    rows = np.array([row])
    part = run.table(Elements, f"structure/{kind}", rows)
    role, element = str(part.role[0]), run.column(f"model/{kind}", "ids", row)
    summary = [
        f"This {kind.removesuffix('s')} is part of no panel. Its role is: {role}.",
        sentence("Reason", part.reason[0]),
        _neighbours(run, run.column(f"model/{kind}", "nodes", row), role),
    ]
    sections, status = [], STATUSES[NOT_ASSESSED] if role == "unassessed" else role
    if run.cases:
        among_all = row + (kind == "beams") * run.summary["counts"]["shells"]
        for further in (
            yield_findings(run, kind, rows),
            member_requirements(run, "elements", among_all),
        ):
            sections += further.sections
            summary += further.findings
            status = STATUSES[FAIL] if further.status == FAIL else status
    return CalculationSheet(
        f"Element {element}", status, tuple(filter(None, summary)), tuple(sections)
    )


def _neighbours(run: Run, nodes: Ints, role: str) -> str:
    shared = np.isin(run.column("model/shells", "nodes"), nodes[nodes >= 0]).sum(axis=1)
    panels = np.unique(run.column("structure/shells", "panel")[shared > 1])
    numbers = ", ".join(map(str, panels[panels >= 0][:_NEIGHBOURS_LISTED] + 1))
    hint = "A stiffener is checked with the panels beside it: choose one with --panel."
    return f"{sentence('Panels on its edges', numbers)} {hint * (role == 'stiffener')}".strip()
