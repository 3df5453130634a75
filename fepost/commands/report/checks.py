"""The verdict of a run, check by check."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from fepost.commands.report.tables import STRESS, Table, number, records
from fepost.common.verdict import FAIL, NOT_ASSESSED, PASS, STATUSES
from fepost.store import Run
from fepost.writers.screen_text import counted

Check = tuple[str, str, str]  # what, status, finding

NOT_COUNTED = "not counted"


def check_table(run: Run) -> Table:
    summary = run.summary
    rows = [
        *(_buckling(run, rule) for rule in run.modes),
        *_requirements(run),
        _yielding(summary["s21"]),
        _deflection(summary["s21"]),
        _completeness(summary),
    ]
    return records("Checks", ("check", "status", "finding"), rows)


def causes(run: Run, checks: Table) -> str:
    """Why the verdict is what it is, in a sentence or two."""
    summary = run.summary
    verdict = summary["verdict"]
    if verdict == STATUSES[PASS]:
        aside = " Yield and deflection are not in this verdict." * (not summary["s21"]["counted"])
        return f"No panel exceeds its limit in any load case that was checked.{aside}"
    if verdict == STATUSES[NOT_ASSESSED]:
        return "Nothing fails, but not everything could be checked. This is not a pass."
    names = checks["check"][checks["status"] == STATUSES[FAIL]]
    failed = [name.split(" (")[0].lower() for name in names if not name.startswith("Buckling")]
    if count := summary["counts"]["fail"]:
        failed.insert(0, f"buckling of {counted(count, 'panels')}")
    gaps = " In addition, not everything could be checked." * bool(summary["not_assessed"])
    return f"Fails in {'; '.join(failed)}.{gaps}"


def usage(found: Mapping[str, Any]) -> Any:
    """η over its allowable, for ranking: -1 where there is none."""
    return np.where(np.isnan(found["eta"]), -1.0, found["eta"] / found["allowable"])


def _buckling(run: Run, rule: str) -> Check:
    found, counts = run.governing[rule], run.summary["rules"][rule]
    status = found["status"].max() if len(found["status"]) else NOT_ASSESSED
    text = (
        f"{counted(len(found['status']), 'panels')}: {counts['pass']} pass, {counts['fail']} fail, "
        f"{counts['not_assessed']} not assessed."
    )
    used = np.where(found["status"] == NOT_ASSESSED, -1.0, usage(found))
    if (used >= 0).any():
        row = int(used.argmax())
        text += (
            f" Worst assessed: panel {row + 1}, η = {number(found['eta'][row], 3)} against "
            f"{found['allowable'][row]:g}, {run.modes[rule][found['mode'][row]]}, load case "
            f"{run.cases[found['case'][row]].id}."
        )
    return f"Buckling ({rule})", STATUSES[status], text


def _requirements(run: Run) -> Iterator[Check]:
    name = "Slenderness and other requirements"
    ratios = [found["own/slenderness"] for found in run.governing.values() if _has_ratio(found)]
    if violations := run.summary["violations"]:
        texts = (f"{counted(group['count'], 'panels')}: {group['reason']}." for group in violations)
        yield name, STATUSES[FAIL], " ".join(texts)
    elif ratios:
        largest = number(np.nanmax(ratios), 3)
        text = f"Stiffeners that were checked: required over actual size is at most {largest}."
        yield name, STATUSES[PASS], text


def _has_ratio(found: Mapping[str, Any]) -> bool:
    return not np.isnan(found.get("own/slenderness", np.nan)).all()


def _yielding(s21: Mapping[str, Any]) -> Check:
    found, texts = s21["yield"], []
    if s21["counted"]:
        texts.append(
            f"Elements: {found['pass']} pass, {found['fail']} fail, "
            f"{found['not_assessed']} not assessed."
        )
    if worst := found["worst"]:
        against = f" against {worst['allowable']:g}" * s21["counted"]
        texts.append(
            f"Worst: element {worst['element']}, {number(float(worst['stress']), 1)} {STRESS}, "
            f"{number(float(worst['utilisation']), 3)} of yield{against}, load case "
            f"{worst['load_case']}."
        )
    if not s21["counted"]:
        texts.append("Not in the verdict, since no job file names the load types.")
    return "Yield (UR S21 [3.1.1])", found["status"], " ".join(texts)


def _deflection(s21: Mapping[str, Any]) -> Check:
    name, found = "Girder deflection (UR S21 [3.1.2])", s21["deflection"]
    if not found:
        return name, NOT_COUNTED, "Not checked, since no load case is of the type weather."
    texts = []
    if found.get("deflection") is not None:
        place = f"at node {found['node']}, load case {found['load_case']}"
        texts.append(f"{number(float(found['deflection']), 1)} mm {place}.")
    if found.get("limit"):
        span = f"a span of {found['span']:.0f} mm ({found['span_source']})"
        texts.append(f"The limit is {found['limit']:.1f} mm, for {span}.")
    if found["reason"]:
        texts.append(f"In doubt: {found['reason']}.")
    return name, found["status"], " ".join(texts)


def _completeness(summary: Mapping[str, Any]) -> Check:
    gaps: dict[str, int] = {}
    for gap in summary["not_assessed"]:
        gaps[gap["what"]] = gaps.get(gap["what"], 0) + gap["count"]
    if gaps:
        listed = ", ".join(counted(count, what) for what, count in gaps.items())
        return "Completeness", STATUSES[NOT_ASSESSED], f"A check is missing for {listed}."
    counts = summary["counts"]
    excluded = sum(counts[roles].get("excluded", 0) for roles in ("shell_roles", "beam_roles"))
    text = "Every element is in a panel or has a stated role."
    if excluded:
        text += f" Excluded from the checks: {counted(excluded, 'elements')}."
    return "Completeness", STATUSES[PASS], text
