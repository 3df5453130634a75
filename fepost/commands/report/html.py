"""report.html: the template filled in, with its style, scripts and data inside it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from fepost.commands.report import pictures
from fepost.commands.report.content import Content
from fepost.commands.report.frame import Front, write_page
from fepost.commands.report.governing import governing_sheets
from fepost.commands.report.payload import payload
from fepost.commands.report.scene import scene_of
from fepost.common.text_codes import tally
from fepost.rules import rule_suffix
from fepost.store import Run
from fepost.writers.workbook import Worksheet

MOST_PANELS_PRINTED = 400
_WORST_SHOWN = 8
_FINDINGS_OF_A_KIND = 5
_SCRIPTS = ("data.js", "raster.js", "viewer.js", "table.js", "main.js")
_IDENTITY = ("panel", "element", "role")
_RESULT = ("eta", "allowable", "usage", "status", "mode")


def write_html(path: Path, run: Run, content: Content, asked: Sequence[int] = ()) -> None:
    scene = scene_of(run, content.panels)
    sheets = governing_sheets(run, content, asked)
    description, packed = payload(run, content, scene)
    by_rule = [f"{name}_{rule_suffix(rule)}" for rule in run.modes for name in ("eta", "status")]
    inputs = ("model", "a", "b", "t", "load_case", "sigma_x", "sigma_y", "tau", "pressure")
    remarks = [name for name in ("reason", "violation") if content.panels[name].astype(bool).any()]
    description["usual"] = [*_IDENTITY, *_RESULT, "rule", *inputs, *by_rule, *remarks]
    ranked = content.panels.rows(content.order[:MOST_PANELS_PRINTED])
    worst = content.panels.rows(content.assessed[:_WORST_SHOWN])
    checked = run.summary["created"][:16].replace("T", " ")
    rules = "; ".join(content.rules["title"])
    origin = f"Checked {checked} UTC by fepost {run.summary['version']}, to {rules}."
    block = run.summary.get("title_block", {})
    write_page(
        path,
        "report.html",
        Front("Buckling report", content.title, origin, content.verdict, content.causes, block),
        _SCRIPTS,
        content=content,
        summary=run.summary,
        worst=worst.only([*_IDENTITY, "x", "y", "z", "t", "load_case", "rule", *_RESULT]),
        printed=ranked.only([*_IDENTITY, *inputs, "rule", "eta", "allowable", "status", "mode"]),
        some_findings=_some_of_each_kind(content.findings),
        side_by_side=worst.only([*_IDENTITY, *by_rule]),
        hatched=scene.hatched.any(),
        pictures=pictures.pictures(
            run, scene, content.panels, [*dict.fromkeys(s.row for s in sheets)]
        ),
        sheets=sheets,
        description=description,
        packed=packed,
    )


def _some_of_each_kind(findings: Worksheet) -> Worksheet:
    kinds = tally(findings["kind"])
    rows = [np.flatnonzero(findings["kind"] == kind)[:_FINDINGS_OF_A_KIND] for kind, _, _ in kinds]
    if sum(map(len, rows)) == len(findings):
        return findings
    counts = ", ".join(f"{count} × {kind}" for kind, count, _ in kinds)
    note = f"The first few of each kind. report.xlsx holds all: {counts}."
    return replace(findings.rows(np.concatenate(rows)), note=note)
