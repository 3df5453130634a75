"""The verdict of a run, check by check."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fepost.commands.report.tables import STRESS
from fepost.common.verdict import FAIL, NOT_ASSESSED, PASS, STATUSES
from fepost.loading.findings import NOT_VERIFIED, STATES, VERIFIED, VIOLATED
from fepost.output.clauses import Clause
from fepost.store import Run
from fepost.store.records import PanelResults
from fepost.writers.json_file import Json
from fepost.writers.screen_text import counted
from fepost.writers.workbook import number
from readers.common.arrays import Floats

_RULE_OF_S21 = "s35"
_YIELD_AND_DEFLECTION = ("3.1.1", "3.1.2")


class Check(NamedTuple):
    title: str
    status: str
    finding: str
    cause: str = ""  # its name among the causes of a failure, beside buckling
    in_clauses: bool = False  # a clause of UR S21 says the same


def run_checks(run: Run, clauses: list[Clause]) -> list[Check]:
    summary = run.summary
    of_clauses = [
        Check(f"{title} (UR S21 [{at}])", status, finding, title.lower(), in_clauses=True)
        for at, title, status, finding in clauses
        if at in _YIELD_AND_DEFLECTION
    ]
    return [
        *(_buckling(run, rule) for rule in run.modes),
        *_requirements(run),
        *(of_clauses or [_below_yield(summary["s21"]["yield"])]),
        *_equilibrium(summary.get("loads", [])),
        _completeness(summary),
    ]


def causes(run: Run, checks: list[Check]) -> str:
    """Why the verdict is what it is, in a sentence or two."""
    summary = run.summary
    verdict = summary["verdict"]
    if verdict == STATUSES[PASS]:
        aside = " UR S21's limits of stress and deflection are not in this verdict."
        return f"Nothing that was checked exceeds its limit.{aside * (not run.counts_yield)}"
    if verdict == STATUSES[NOT_ASSESSED]:
        return "Nothing fails, but not everything could be checked. This is not a pass."
    failed = [check.cause for check in checks if check.cause and check.status == STATUSES[FAIL]]
    if count := summary["counts"]["fail"]:
        failed.insert(0, f"buckling of {counted(count, 'panels')}")
    entries = summary["s21"].get("requirements") or []
    failed += [entry["requirement"] for entry in entries if entry["fail"]]
    gaps = " In addition, not everything could be checked." * bool(summary["not_assessed"])
    return f"Fails in {'; '.join(dict.fromkeys(failed))}.{gaps}"


def _buckling(run: Run, rule: str) -> Check:
    found, counts = run.governing[rule], run.summary["rules"][rule]
    status = found.status.max() if len(found.status) else NOT_ASSESSED
    text = (
        f"{counted(len(found.status), 'panels')}: {counts['pass']} pass, {counts['fail']} fail, "
        f"{counts['not_assessed']} not assessed."
    )
    if (row := found.worst_assessed) is not None:
        text += (
            f" Worst assessed: panel {row + 1}, η = {number(found.eta[row], 3)} against "
            f"{found.allowable[row]:g}, {run.modes[rule][found.mode[row]]}, load case "
            f"{run.cases[found.case[row]].id}."
        )
    return Check(f"Buckling ({rule})", STATUSES[status], text, in_clauses=rule == _RULE_OF_S21)


def _requirements(run: Run) -> Iterator[Check]:
    name, alone = "Slenderness and other requirements", list(run.modes) == [_RULE_OF_S21]
    ratios = np.concatenate([slenderness(found) for found in run.governing.values()])
    if violations := run.summary["violations"]:
        texts = (f"{counted(group['count'], 'panels')}: {group['reason']}." for group in violations)
        yield Check(name, STATUSES[FAIL], " ".join(texts), name.lower(), alone)
    elif not np.isnan(ratios).all():
        largest = number(np.nanmax(ratios), 3)
        text = f"Stiffeners that were checked: required over actual size is at most {largest}."
        yield Check(name, STATUSES[PASS], text, in_clauses=alone)


def slenderness(found: PanelResults) -> Floats:
    """NaN for a rule that gives none."""
    return found.own.get("slenderness", np.full(len(found.eta), np.nan))


def _below_yield(found: Json) -> Check:
    """Without a job file's load types, the only limit is the yield stress itself."""
    text = "No element has a stress and a yield stress."
    if worst := found["worst"]:
        text = (
            f"Worst: element {worst['element']}, {number(float(worst['stress']), 1)} {STRESS}, "
            f"{number(float(worst['utilisation']), 3)} of yield, load case {worst['load_case']}. "
            f"Above the yield stress: {counted(found['fail'], 'elements')}. No lower limit "
            "counts, since no job file names the load types."
        )
    return Check("Yield", found["status"], text, "yield")


def _equilibrium(loads: list[Json]) -> Iterator[Check]:
    cases = {state: [row for row in loads if row["equilibrium"] == state] for state in STATES}
    texts = [f"{len(rows)} {state}" for state, rows in cases.items() if rows]
    text = f"{counted(len(loads), 'load cases')}: {', '.join(texts)}."
    if doubted := cases[VIOLATED] or cases[NOT_VERIFIED]:
        text += f" Load case {doubted[0]['load_case']}: {doubted[0]['reason']}."
    status = STATUSES[NOT_ASSESSED] if cases[VIOLATED] else NOT_VERIFIED if doubted else VERIFIED
    if loads:
        yield Check("Equilibrium of the results", status, text)


def _completeness(summary: Json) -> Check:
    gaps: dict[str, int] = {}
    for gap in summary["not_assessed"]:
        gaps[gap["what"]] = gaps.get(gap["what"], 0) + gap["count"]
    if gaps:
        listed = ", ".join(counted(count, what) for what, count in gaps.items())
        return Check("Completeness", STATUSES[NOT_ASSESSED], f"A check is missing for {listed}.")
    counts = summary["counts"]
    excluded = sum(counts[roles].get("excluded", 0) for roles in ("shell_roles", "beam_roles"))
    text = "Every element is in a panel or has a stated role."
    if excluded:
        text += f" Excluded from the checks: {counted(excluded, 'elements')}."
    return Check("Roles of the elements", STATUSES[PASS], text)
