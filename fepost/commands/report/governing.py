"""Which panels get a calculation sheet, and those sheets with their charts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fepost.commands.explain.panel import panel_sheet
from fepost.commands.explain.replay import replay
from fepost.commands.report.charts import Chart, fit_chart, interaction_chart
from fepost.commands.report.checks import slenderness
from fepost.commands.report.content import Content
from fepost.commands.report.interaction import interaction
from fepost.common.text_codes import tally
from fepost.store import Run
from fepost.writers.sheet.text import CalculationSheet
from readers.common.arrays import Ints
from readers.common.errors import InputError

MOST_CHOSEN = 12
MOST_ASKED = 500
_REASONS_SHOWN = 2

Choice = tuple[int, str, str]  # row of Panels, rule, why


@dataclass(frozen=True)
class Governing:
    row: int
    rule: str
    status: str  # the panel's, in all checks, load cases and rules
    reasons: list[str]  # why this panel has a sheet
    sheet: CalculationSheet
    charts: list[Chart]


def require_panels(run: Run, numbers: Sequence[int]) -> None:
    count = run.summary["counts"]["panels"]
    if len(numbers) > MOST_ASKED:
        raise InputError(
            f"--panel: a report takes up to {MOST_ASKED} sheets. Use `fepost explain` for the rest."
        )
    for panel in numbers:
        if panel not in range(1, count + 1):
            raise InputError(f"{run}: no panel {panel}. The panels are numbered from 1 to {count}.")


def governing_sheets(run: Run, content: Content, asked: Sequence[int] = ()) -> list[Governing]:
    """The sheets that `_choices` ranks first, then those of the panel numbers `asked`."""
    names = [column.name for column in content.panels.columns]
    rules = content.panels["rule"] if "rule" in names else [*run.modes] * len(content.panels)
    chosen: dict[tuple[int, str], list[str]] = {}
    for row, rule, why in _choices(run, content):
        key = (row, rule or str(rules[row]))
        if key in chosen or len(chosen) < MOST_CHOSEN:
            chosen.setdefault(key, []).append(why)
    for panel in dict.fromkeys(map(int, asked)):
        chosen.setdefault((panel - 1, str(rules[panel - 1])), []).append("asked for")
    overall = content.panels["overall_status"]
    return [_governing(run, *key, str(overall[key[0]]), why) for key, why in chosen.items()]


def _choices(run: Run, content: Content) -> Iterator[Choice]:
    """The rule is "" where it is the one that governs the panel."""
    panels, order, assessed = content.panels, content.order, content.assessed
    for row in assessed[:1]:
        yield (
            int(row),
            "",
            "the worst of all" + " that were assessed" * (len(assessed) < len(order)),
        )
    for rule, found in run.governing.items():
        if len(run.modes) > 1 and (found.usage >= 0).any():
            yield int(found.usage.argmax()), rule, f"the worst by {rule}"
    yield from _first_of_each(panels["mode"], assessed, "the worst in the mode {}")
    yield from _first_of_each(panels["role"], assessed, "the worst {}")
    for rule, found in run.governing.items():
        ratio = np.nan_to_num(slenderness(found))
        if len(rows := np.flatnonzero(found.violation != "")):
            yield int(rows[ratio[rows].argmax()]), rule, "a requirement is not met"
    otherwise = order[((panels["status"] != "fail") & (panels["violation"] == ""))[order]]
    for causes, count, at in tally(panels["fails_in"][otherwise])[:_REASONS_SHOWN]:
        yield int(otherwise[at]), "", f"one of {count} failing in {causes}"
    unassessed = order[panels["status"][order] == "not assessed"]
    for _, count, at in tally(panels["reason"][unassessed])[:_REASONS_SHOWN]:
        yield int(unassessed[at]), "", f"one of {count} not assessed for this reason"
    yield from _first_of_each(panels["shape"], assessed, "the worst of the shape {}")
    failing = assessed[panels["status"][assessed] == "fail"]
    yield from _first_of_each(panels["load_case"], failing, "the worst that load case {} governs")


def _first_of_each(kind: np.ndarray, order: Ints, why: str) -> Iterator[Choice]:
    first = np.sort(np.unique(kind[order], return_index=True)[1])
    if len(first) > 1:
        yield from ((int(row), "", why.format(kind[row])) for row in order[first])


def _governing(run: Run, row: int, rule: str, status: str, reasons: list[str]) -> Governing:
    panel = replay(run, row, rule=rule)
    charts = []
    plate = next((plate for plate in panel.plates if plate.governs), None)
    if plate and panel.rule and panel.case:
        allowable = panel.case.allowables[rule]
        curves = None if np.isnan(panel.eta) else interaction(plate, panel.rule, allowable)
        charts = [fit_chart(plate), interaction_chart(curves, allowable) if curves else None]
    sheet = panel_sheet(run, row, rule=rule, brief=True)
    strip = str(plate.rectangle.name[0]) if plate else ""
    named = [replace(one, title=one.title + f", {strip}" * bool(strip)) for one in charts if one]
    return Governing(row, rule, status, reasons, sheet, named)
