"""The counts of a comparison, and what differs between the runs beside their panels."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from fepost.assessment.gaps import PANEL_GROUPS
from fepost.commands.compare.causes import other_new_failures, requirements_lost
from fepost.commands.compare.matching import MATCHES
from fepost.commands.compare.table import CHANGES
from fepost.common.text_codes import tally
from fepost.common.verdict import Verdict
from fepost.store import Run
from fepost.writers.json_file import Json, as_json
from fepost.writers.screen_text import counted
from readers.common.arrays import Bools, Floats, Table
from readers.common.groups import marked
from readers.common.text import first_few

_LISTED = 10
_LEAST_CHANGE = 0.0005  # of η over its allowable; less does not show in three decimals
_SAME_EXTENT = 1.0  # mm


def describe(before: Run, after: Run, table: Table, shift: Floats, changes_only: bool) -> Json:
    change, moved = table["change"], np.abs(table["usage_change"])
    counts = {word.replace(" ", "_"): int((change == word).sum()) for word in CHANGES}
    failures = list(other_new_failures(before, after, table, shift))
    lost = list(_checks_lost(before, after))
    failed = bool(counts["new_failure"] or failures)
    added_unchecked = ((change == "not assessed") & (table["match"] == "added")).any()
    incomplete = bool(counts["no_longer_assessed"] or added_unchecked or lost)
    verdict = after.summary["verdict"]
    if not changes_only:
        failed, incomplete = verdict == "fail", incomplete or verdict != "pass"
    summary = {
        "exit_status": Verdict(failed, incomplete).exit_status,
        "before": _run(before),
        "after": _run(after),
        "counts": counts,
        "matches": {word: int((table["match"] == word).sum()) for word in MATCHES},
        "new_failures": listed(table, change == "new failure", table["usage_after"]),
        "no_longer_assessed": listed(table, change == "no longer assessed", table["usage_before"]),
        "cured": listed(table, change == "cured", table["usage_before"]),
        "largest_changes": listed(table, moved >= _LEAST_CHANGE, moved),
        "other_new_failures": failures,
        "checks_lost": lost,
        "differences": list(_differences(before, after)),
        "warnings": [*_misplaced(before, after, table, shift), *_doubtful_cures(table)],
    }
    return dict(as_json(summary))


def _run(run: Run) -> Json:
    summary = run.summary
    return {"source": str(run), **{name: summary[name] for name in ("verdict", "counts", "inputs")}}


def listed(table: Table, chosen: Bools, weight: Floats) -> list[Json]:
    rows = np.flatnonzero(chosen)
    rows = rows[np.argsort(-weight[rows], kind="stable")[:_LISTED]]
    return [{name: _plain(name, values[row]) for name, values in table.items()} for row in rows]


def _plain(name: str, value: Any) -> Any:
    """Ids stay whole numbers, though their columns have blanks."""
    is_id = name.startswith(("panel", "element", "load_case")) and not np.isnan(value)
    return int(value) if is_id else value


def _some(values: Iterable[Any]) -> str:
    return first_few([f"{value:g}" if isinstance(value, float) else value for value in values], 8)


def _checks_lost(before: Run, after: Run) -> Iterator[str]:
    if rules := [rule for rule in before.modes if rule not in after.modes]:
        yield f"the later run lacks the rule {_some(rules)}"
    if cases := _cases_only_in(before, after):
        yield f"the later run lacks load case {_some(cases)}"
    yield from requirements_lost(before, after)
    known = {gap["reason"]: gap["count"] for gap in before.summary["not_assessed"]}
    for gap in after.summary["not_assessed"]:
        if gap["what"] not in PANEL_GROUPS and gap["count"] > known.get(gap["reason"], 0):
            yield f"{counted(gap['count'], gap['what'])}: {gap['reason']}"


def _cases_only_in(run: Run, other: Run) -> list[int]:
    return sorted({case.id for case in run.cases} - {case.id for case in other.cases})


def _differences(before: Run, after: Run) -> Iterator[str]:
    if rules := [rule for rule in after.modes if rule not in before.modes]:
        yield f"only the later run has the rule {_some(rules)}"
    if after.requirements and not before.requirements:
        yield "only the later run is judged to the requirements of UR S21"
    if cases := _cases_only_in(after, before):
        yield f"only the later run has load case {_some(cases)}"
    earlier = {case.id: case for case in before.cases}
    pairs = [(earlier[case.id], case) for case in after.cases if case.id in earlier]
    changed: dict[str, list[int]] = {}
    for old, new in pairs:
        for rule in old.allowables.keys() & new.allowables.keys():
            if (was := old.allowables[rule]) != (now := new.allowables[rule]):
                changed.setdefault(f"{rule} went from {was:g} to {now:g}", []).append(new.id)
    for text, ids in sorted(changed.items()):
        yield f"the allowable of {text} in load case {_some(ids)}"
    for what, name in (("title", "label"), ("load type", "load_type")):
        if ids := [new.id for old, new in pairs if getattr(old, name) != getattr(new, name)]:
            yield f"another {what} in load case {_some(ids)}"
    was_yield, now_yield = (run.summary["options"]["yield"] for run in (before, after))
    if was_yield != now_yield:
        yield f"the yield stress went from {_some(was_yield)} to {_some(now_yield)}"
    if before.summary["overruled"] != after.summary["overruled"]:
        yield "the job files' settings differ; see `overruled` in each summary.json"
    if (old_version := before.summary["version"]) != after.summary["version"]:
        yield f"fepost went from version {old_version} to {after.summary['version']}"


def _misplaced(before: Run, after: Run, table: Table, shift: Floats) -> Iterator[str]:
    """A moved model would pair each panel with a look-alike some frames away."""
    moved = _bounds(after) - _bounds(before)
    if np.ptp(moved, axis=0).max() < _SAME_EXTENT < np.abs(moved[0] - shift).max():
        by = ",".join(f"{value + 0.0:.10g}" for value in moved[0].round(1))
        yield (
            "The models are of one size but do not lie in the same place, so the pairs may be "
            f"wrong. If only the origin moved, give --shift {by}."
        )
    elif 2 * (table["match"] == "same").sum() < min(
        len(r.structure.panels.area) for r in (before, after)
    ):
        yield (
            "Fewer than half of the panels lie where one lay before. Check that both models have "
            "the same axes and origin; --shift moves the earlier one."
        )


def _bounds(run: Run) -> Floats:
    nodes = run.model.shells.nodes
    points = run.model.points[marked(nodes[nodes >= 0], len(run.model.points))]
    return np.array([points.min(axis=0), points.max(axis=0)])


def _doubtful_cures(table: Table) -> Iterator[str]:
    for remark, count, _ in tally(table["remark"]):
        yield f"{counted(count, 'cured panels')}: {remark}."
    gone = int(((table["change"] == "removed") & (table["status_before"] == "fail")).sum())
    if gone:
        yield f"{counted(gone, 'failing panels')} removed, and not counted as cured."
