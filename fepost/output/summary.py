"""summary.json: the verdict, and all that it rests on."""

import math
from collections.abc import Mapping
from dataclasses import asdict
from datetime import UTC, datetime
from typing import Any

import numpy as np

from fepost import __version__
from fepost.assessment.cautions import check_warnings
from fepost.assessment.load_case_flow import Outcome
from fepost.assessment.panel_results import Table, across_rules
from fepost.common.text_codes import tally
from fepost.common.verdict import FAIL, NOT_ASSESSED, PASS, STATUSES, exit_status
from fepost.inputs.reading import Inputs
from fepost.rules import load_rule
from fepost.store import Run
from readers.common.arrays import Ints, Notes

Summary = dict[str, Any]

WORST_LISTED = 10
_WORST_COLUMNS = (
    *("panel", "element", "role", "model", "x", "y", "z", "a", "b", "t", "load_case"),
    *("eta", "allowable", "mode", "status", "rule"),
)


def describe_model(run: Run, inputs: Inputs, hashes: list[dict[str, Any]], table: Table) -> Summary:
    """The part that needs no stresses; all of the summary of `fepost panels`."""
    model, solved, structure = inputs.model, inputs.as_read, run.structure
    findings = structure.findings
    return {
        "version": __version__,
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "inputs": hashes,
        "format": model.format,
        "units": {**asdict(solved.units), "source": solved.units_source},
        "counts": {
            "shells": len(model.shells),
            "beams": len(model.beams),
            "panels": len(structure.panels.element),
            "shell_roles": {role: count for role, count, _ in tally(structure.shells.role)},
            "beam_roles": {role: count for role, count, _ in tally(structure.beams.role)},
        },
        "not_assessed": [
            *_grouped("panels", table["reason"], table["element"]),
            *_outside_panels(run, inputs),
        ],
        "findings": [
            {"kind": kind, "count": count, "first": findings.message[row]}
            for kind, count, row in tally(findings.kind)
        ],
        "ignored": model.ignored,
        "overruled": inputs.overruled,
        "warnings": list(inputs.warnings),
    }


def describe_check(
    run: Run, inputs: Inputs, hashes: list[dict[str, Any]], table: Table, outcome: Outcome
) -> Summary:
    summary = describe_model(run, inputs, hashes, table)
    worst = across_rules(run.governing)
    s21 = _s21(run, outcome)
    counts = _status_counts(worst["status"])
    violations = _grouped("panels", worst["violation"], table["element"])
    gaps = [
        *_gaps_of_rules(run),
        *_outside_panels(run, inputs),
        *_outside_load_cases(inputs, outcome),
        *_s21_gaps(s21, inputs.model.doubt),
    ]
    if len(table["panel"]) == 0:
        gaps.append(_gap("model", 1, "no plate panel was found"))
    s21_statuses = [part["status"] for part in (s21["yield"], s21["deflection"]) if part]
    failed = bool(counts["fail"] or violations or STATUSES[FAIL] in s21_statuses)
    incomplete = bool(gaps or counts["not_assessed"])
    listed = _worst_panels(table, worst)
    return {
        "verdict": STATUSES[FAIL if failed else NOT_ASSESSED if incomplete else PASS],
        "exit_status": int(exit_status(failed=failed, incomplete=incomplete)),
        **summary,
        "counts": {**summary["counts"], "load_cases": len(run.cases), **counts},
        "worst": listed[0] if listed else None,
        "worst_panels": listed,
        "options": _options(run, inputs),
        "rules": {
            name: {"title": load_rule(name).title, **_status_counts(found["status"])}
            for name, found in run.governing.items()
        },
        "load_cases": [asdict(case) for case in run.cases],
        "doubt": inputs.model.doubt,
        "violations": violations,
        "s21": s21,
        "not_assessed": gaps,
        "warnings": [*summary["warnings"], *check_warnings(run, inputs, outcome, s21)],
    }


def _status_counts(status: Ints) -> dict[str, int]:
    counts = np.bincount(status[status >= 0], minlength=len(STATUSES))
    return {word.replace(" ", "_"): int(n) for word, n in zip(STATUSES, counts, strict=True)}


def _gap(what: str, count: int, reason: str, element: int | None = None) -> dict[str, Any]:
    return {"what": what, "count": count, "reason": reason, "first_element": element}


def _grouped(what: str, reasons: Notes, ids: Ints) -> list[dict[str, Any]]:
    return [_gap(what, count, reason, int(ids[row])) for reason, count, row in tally(reasons)]


def _gaps_of_rules(run: Run) -> list[dict[str, Any]]:
    """A panel that fails is counted as failing, so its missing checks are listed apart."""
    several, ids = len(run.governing) > 1, run.structure.panels.element
    return [
        gap | {"reason": f"{rule}: {gap['reason']}"} if several else gap
        for what, fails in (("panels", False), ("failing panels", True))
        for rule, found in run.governing.items()
        for rows in [(found["status"] == FAIL) == fails]
        for gap in _grouped(what, found["reason"][rows], ids[rows])
    ]


def _outside_panels(run: Run, inputs: Inputs) -> list[dict[str, Any]]:
    gaps = []
    for kind in ("shells", "beams"):
        elements = getattr(run.structure, kind)
        rows = elements.role == "unassessed"
        reasons = np.where(elements.reason[rows] == "", "in no panel", elements.reason[rows])
        gaps += _grouped(kind, reasons, getattr(run.model, kind).ids[rows])
    if not inputs.unread_accepted:
        for name, count in inputs.model.unread_elements.items():
            gaps.append(_gap("elements", count, f"fepost does not read {name} elements"))
    return gaps


def _outside_load_cases(inputs: Inputs, outcome: Outcome) -> list[dict[str, Any]]:
    unsolved = [case.id for case in inputs.as_read.unsolved if case.id not in inputs.skipped_cases]
    gaps = []
    if unsolved:
        numbers = ", ".join(map(str, unsolved[:20])) + (", ..." if len(unsolved) > 20 else "")
        gaps.append(_gap("load cases", len(unsolved), f"the files give no stresses for {numbers}"))
    if len(outcome.unloaded) == len(inputs.load_cases):
        gaps.append(_gap("load cases", len(outcome.unloaded), "no shell has a membrane stress"))
    return gaps + [_gap("load cases", 1, text) for text in inputs.missing_loads]


def _worst_panels(table: Table, worst: Table) -> list[dict[str, Any]]:
    """Failing panels first; among the rest, those that have a utilisation."""
    used = np.where(np.isnan(worst["eta"]), -1.0, worst["eta"] / worst["allowable"])
    rows = np.argsort(-used, kind="stable")[:WORST_LISTED]
    names = [name for name in _WORST_COLUMNS if name in table]
    return [{name: table[name][row] for name in names} for row in rows if used[row] >= 0]


def _options(run: Run, inputs: Inputs) -> dict[str, Any]:
    allowables = sorted({value for case in run.cases for value in case.allowables.values()})
    stresses = np.append(run.model.shells.yield_stress, run.model.beams.yield_stress)
    return {
        "rules": list(run.modes),
        "allowable": allowables[0] if len(allowables) == 1 else None,
        "allowables": allowables,
        "yield": np.unique(stresses[stresses > 0].round(1)),
        "yield_source": inputs.yield_source,
        "job": str(inputs.job) if inputs.job else None,
    }


def _s21(run: Run, outcome: Outcome) -> dict[str, Any]:
    shells, beams = run.element_checks["shells"], run.element_checks["beams"]
    found = {name: np.append(shells[name], beams[name]) for name in beams}
    counted = any(case.load_type for case in run.cases)
    counts = _status_counts(found["status"])
    status = STATUSES[found["status"].max(initial=PASS)] if counted else "not counted"
    allowable = np.array([case.yield_allowable for case in run.cases])[found["case"]]
    used = np.where((found["status"] >= 0) | (not counted), found["utilisation"] / allowable, -1)
    row, worst = int(np.fmax(used, -1).argmax()), None
    if used[row] >= 0:
        worst = {
            "element": np.append(run.model.shells.ids, run.model.beams.ids)[row],
            "load_case": run.cases[found["case"][row]].id,
            "stress": found["stress"][row],
            "utilisation": found["utilisation"][row],
            "allowable": allowable[row],
        }
    panels = run.structure.panels
    return {
        "counted": counted,
        "yield": {"status": status, **counts, "worst": worst},
        "deflection": outcome.deflection,
        "mesh": _grouped("panels", run.element_checks["panels"]["mesh"], panels.element),
    }


def _s21_gaps(s21: Mapping[str, Any], doubt: str) -> list[dict[str, Any]]:
    gaps = []
    if count := s21["yield"]["not_assessed"]:
        reason = f"yield check: {doubt or 'no yield stress, or no stress in some load case'}"
        gaps.append(_gap("elements", count, reason))
    if s21["deflection"] and s21["deflection"]["status"] == STATUSES[NOT_ASSESSED]:
        gaps.append(_gap("check", 1, f"girder deflection: {s21['deflection']['reason']}"))
    return gaps


def as_json(value: Any) -> Any:
    """Plain Python values. JSON knows neither NaN, which becomes null, nor infinity: "inf"."""
    if isinstance(value, Mapping):
        return {str(key): as_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [as_json(item) for item in value]
    if isinstance(value, np.generic):
        return as_json(value.item())
    if isinstance(value, float):
        return None if math.isnan(value) else str(value) if math.isinf(value) else _rounded(value)
    return value


def _rounded(value: float) -> float:
    return float(f"{value:.7g}")
