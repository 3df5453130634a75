"""The heading of a view, and what it says where there is nothing to draw."""

from dataclasses import dataclass
from pathlib import PureWindowsPath

import numpy as np

from fepost.commands.view.fields import Fields
from fepost.commands.view.layers import Layer
from fepost.commands.view.settings import Settings
from fepost.common.verdict import FAIL
from fepost.output.clauses import scope
from fepost.output.screen import failures
from fepost.writers.screen_text import counted, verdict_cause
from readers.common.arrays import Bools


@dataclass(frozen=True)
class Heading:
    title: str
    lines: tuple[str, ...]
    verdict: str  # of the whole run, whatever is in sight; "" if nothing was checked
    cause: str
    notice: str  # why nothing is drawn; else blank


def heading(fields: Fields, settings: Settings, layer: Layer, shown: Bools) -> Heading:
    """`shown` is by element."""
    summary = fields.run.summary
    name = PureWindowsPath(summary["inputs"][0]["path"]).name  # either kind of separator
    total = counted(len(layer.status), "elements" if layer.by_element else "panels")
    left_out = _left_out(fields, settings, layer, shown)
    notice = "" if shown.any() else _why_empty(fields, settings)
    if not fields.run.cases:
        lines = [f"{name}  ·  {total}, not yet checked", left_out]
        return Heading(layer.title, tuple(filter(None, lines)), "", "", notice)
    counts = ", ".join(
        f"{np.count_nonzero(layer.status == status)} {status}"
        for status in ("pass", "fail", "not assessed")
    )
    total += " in all checks" * layer.of_all_checks
    members = fields.failures(settings.load_case).failed & (fields.panel < 0)
    if members.any() and not layer.by_element:
        counts += f"  ·  failing outside the panels: {counted(members.sum(), 'elements')}"
    lines = [f"{name}  ·  {layer.rules}  ·  {_load_case(fields, settings)}  ·  {total}: {counts}"]
    lines.append(left_out)
    cause = verdict_cause(summary["verdict"], failures(summary))
    if settings.failures and summary["verdict"] == "fail":  # some failures belong to no member
        lines.append(f"the whole run fails in: {cause}")
    if layer.by_element and not fields.run.counts_yield:
        lines.append("only the yield stress is a limit until a job file names the load types")
    return Heading(layer.title, tuple(filter(None, lines)), summary["verdict"], cause, notice)


def _why_empty(fields: Fields, settings: Settings) -> str:
    if not settings.failures:
        return "Nothing is left to draw: all of the model is hidden or clipped away."
    if fields.failures(settings.load_case).failed.any():
        return "All that fails is hidden or clipped away."
    summary = fields.run.summary
    where = "" if settings.load_case is None else f" in load case {settings.load_case}"
    if summary["verdict"] == "fail":
        causes = "; ".join(failures(summary))
        return f"No panel or member fails{where}, but the whole run does: {causes}."
    if summary["verdict"] == "pass":
        return f"Nothing fails. {scope(fields.run)}"
    return "Nothing fails, but this is no pass: not everything could be assessed."


def _load_case(fields: Fields, settings: Settings) -> str:
    run = fields.run
    if settings.load_case is None and len(run.cases) > 1:
        if settings.field == "deflection" and run.s21.deflection is not None:
            return "the largest under weather pressure"
        return f"each at the worst of {len(run.cases)} load cases"
    case = run.cases[0 if settings.load_case is None else run.case_row(settings.load_case)]
    return f"load case {case.id}" + (f" ({case.label[:40]})" if case.label else "")


def _left_out(fields: Fields, settings: Settings, layer: Layer, shown: Bools) -> str:
    """A picture must not look better than the run, so what it leaves out is counted."""
    parts = ["only failures"] * settings.failures + ["top plate hidden"] * settings.hide_top
    parts += map(str, settings.clip)
    found = fields.failures(settings.load_case)
    hidden = ~found.panels_with(shown)
    outside = ~shown & (fields.panel < 0)
    unknown = layer.status[~shown if layer.by_element else hidden] == "not assessed"
    missed = {
        "failing panels": (found.panel_status[hidden] == FAIL).sum(),
        "failing elements": found.failed[outside].sum(),
        "unassessed elements" if layer.by_element else "unassessed panels": unknown.sum(),
    }
    listed = ", ".join(counted(count, what) for what, count in missed.items() if count)
    return "  ·  ".join(parts + [f"not drawn: {listed}"] * bool(listed))
