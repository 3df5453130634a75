"""summary.json: the conclusion of a run, with the inputs and options that led to it."""

from collections import Counter
from dataclasses import asdict
from datetime import UTC, datetime

import numpy as np

from fepost import __version__
from fepost.assessment.conclusion import Conclusion
from fepost.assessment.gaps import Group
from fepost.assessment.panel_results import across_rules
from fepost.common.text_codes import tally
from fepost.common.verdict import status_words
from fepost.inputs.record import Inputs
from fepost.output.loads import load_rows
from fepost.output.requirements import requirement_summary
from fepost.rules import load_rule
from fepost.store import Run
from fepost.store.layout import stored
from fepost.writers.json_file import Json
from readers.common.arrays import Floats, Table
from readers.model import Model

WORST_LISTED = 10
_WORST_COLUMNS = (
    *("panel", "element", "role", "model", "x", "y", "z", "a", "b", "t", "load_case"),
    *("eta", "allowable", "mode", "status", "rule"),
)


def describe_model(run: Run, inputs: Inputs, hashes: list[Json], gaps: list[Group]) -> Json:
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
        "profiles": _recovered_profiles(model),
        "not_assessed": _groups(gaps),
        "findings": [
            {"kind": kind, "count": count, "first": findings.message[row]}
            for kind, count, row in tally(findings.kind)
        ],
        "ignored": model.ignored,
        "overruled": inputs.overruled,
        "warnings": list(inputs.warnings),
    }


def _recovered_profiles(model: Model) -> list[Json]:
    """The sections whose profile the solver was not given, with the evidence for each."""
    sections = model.sections
    counts = np.bincount(model.beams.section, minlength=len(sections))
    beams = Counter[tuple[str, str, str]]()
    for row in np.flatnonzero((sections.origin != "") & (counts > 0)):
        beams[sections.name[row], str(sections.kind[row]), sections.origin[row]] += int(counts[row])
    return [
        {"section": name, "profile": kind, "source": source, "beams": count}
        for (name, kind, source), count in beams.items()
    ]


def describe_check(
    run: Run, inputs: Inputs, hashes: list[Json], table: Table, conclusion: Conclusion
) -> Json:
    summary = describe_model(run, inputs, hashes, conclusion.gaps)
    listed = _worst_panels(table, across_rules(run.governing).usage)
    return {
        "verdict": conclusion.verdict.word,
        "exit_status": conclusion.verdict.exit_status,
        **summary,
        "counts": {**summary["counts"], "load_cases": len(run.cases), **conclusion.panels.by_key()},
        "worst": listed[0] if listed else None,
        "worst_panels": listed,
        "options": _options(run, inputs),
        "rules": {
            name: {"title": load_rule(name).title, **counts.by_key()}
            for name, counts in conclusion.by_rule.items()
        },
        "load_cases": [stored(case) for case in run.cases],
        "loads": load_rows(run.cases, conclusion.balances),
        "up": conclusion.up.round(4) + 0.0,
        "title_block": inputs.title_block,
        "doubt": conclusion.doubt,
        "violations": _groups(conclusion.violations),
        "s21": _s21(run, inputs, conclusion),
        "warnings": conclusion.warnings,
    }


def _entries(record: object, *keys: str) -> Json:
    """The keys are listed here, since scripts rely on them."""
    return {key: getattr(record, key) for key in keys}


def _groups(groups: list[Group]) -> list[Json]:
    return [_entries(group, "what", "count", "reason", "first_element") for group in groups]


def _worst_panels(table: Table, used: Floats) -> list[Json]:
    """Failing panels first; among the rest, those that have a utilisation."""
    rows = np.argsort(-used, kind="stable")[:WORST_LISTED]
    names = [name for name in _WORST_COLUMNS if name in table]
    return [{name: table[name][row] for name in names} for row in rows if used[row] >= 0]


def _options(run: Run, inputs: Inputs) -> Json:
    allowables = sorted({value for case in run.cases for value in case.allowables.values()})
    stresses = run.model.yield_stress
    return {
        "rules": list(run.modes),
        "allowable": allowables[0] if len(allowables) == 1 else None,
        "allowables": allowables,
        "yield": np.unique(stresses[stresses > 0].round(1)),
        "yield_source": inputs.yield_source,
        "job": str(inputs.job) if inputs.job else None,
    }


def _s21(run: Run, inputs: Inputs, conclusion: Conclusion) -> Json:
    worst, deflection = conclusion.worst_yield, None
    if found := conclusion.deflection:
        keys = ("reason", "deflection", "limit", "span", "span_source", "vertical", "node")
        known = {k: v for k, v in _entries(found, *keys, "load_case").items() if v is not None}
        deflection = {"status": status_words(found.status), **known}
    keys_of_worst = ("element", "load_case", "stress", "utilisation", "allowable")
    return {
        "counted": run.counts_yield,
        "yield": {
            "status": status_words(conclusion.yield_status),
            **conclusion.yield_counts.by_key(),
            "worst": _entries(worst, *keys_of_worst) if worst else None,
        },
        "deflection": deflection,
        "mesh": _groups(conclusion.coarse_mesh),
        "scantlings": inputs.s21 and inputs.s21.scantlings,
        "requirements": requirement_summary(run),
    }
