"""report.html of a checked model: what its template is given."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from fepost.commands.report.case_figures import case_figures
from fepost.commands.report.content import Content
from fepost.commands.report.document import checked_by
from fepost.commands.report.figures import Sides
from fepost.commands.report.frame import Front, write_page
from fepost.commands.report.governing import governing_sheets
from fepost.commands.report.load_cases import ranked_cases
from fepost.commands.report.model_figures import support_figure, thickness_figures
from fepost.commands.report.payload import payload
from fepost.commands.report.pictures import pictures
from fepost.commands.report.scene import Scene, element_faces, scene_of
from fepost.common.text_codes import tally
from fepost.common.verdict import NOT_ASSESSED, STATUSES
from fepost.rules import rule_suffix
from fepost.store import Run
from fepost.writers.workbook import Worksheet

MOST_PANELS_PRINTED = 400
MOST_CASES_DRAWN = 6
_LINE, _LINES_ON_PAGE_1 = 60, 50  # characters, and lines of the table
_WORST_SHOWN = 8
_FINDINGS_OF_A_KIND = 5
_SCRIPTS = ("data.js", "raster.js", "viewer.js", "table.js", "main.js")
_IDENTITY = ("panel", "element", "role")
_INPUTS = ("model", "a", "b", "t", "load_case", "sigma_x", "sigma_y", "tau", "pressure")
_OVERALL = ("overall_status", "fails_in")


def write_html(path: Path, run: Run, content: Content, asked: Sequence[int] = ()) -> None:
    panels, order, sums = content.panels, content.order, content.load_sums
    scene = scene_of(run, panels)
    sheets = governing_sheets(run, content, asked)
    description, packed = payload(run, content, scene)
    by_rule = [f"{name}_{rule_suffix(rule)}" for rule in run.modes for name in ("eta", "status")]
    remarks = [name for name in ("reason", "violation") if panels[name].astype(bool).any()]
    buckling = ("eta", "allowable", "usage", "status", "mode", "rule")
    description["usual"] = [*_IDENTITY, *_OVERALL, *buckling, *_INPUTS, *by_rule, *remarks]
    overall = _OVERALL if panels["fails_in"].astype(bool).any() else _OVERALL[:1]
    result = ("rule", "eta", "allowable", "mode", *overall)
    # The rule's name takes the room of two columns.
    for_room = ("element", "model") if len(run.modes) > 1 else ()
    printed = panels.only([*_IDENTITY, *_INPUTS, *result]).without(*for_room)
    unknown = STATUSES[NOT_ASSESSED]
    judged = order[((panels["overall_status"] != unknown) | (panels["status"] != unknown))[order]]
    doubted = sums.rows(sums["reason"] != "").only(["load_case", "equilibrium", "reason"])
    write_page(
        path,
        "report.html",
        _front(run, content),
        _SCRIPTS,
        content=content,
        summary=run.summary,
        standing={word: int((panels["overall_status"] == word).sum()) for word in STATUSES},
        doubted_sums=replace(doubted, note=""),
        worst=panels.rows(judged[:_WORST_SHOWN]).only([*_IDENTITY, *"xyzt", "load_case", *result]),
        printed=printed.rows(order[:MOST_PANELS_PRINTED]),
        some_findings=_some_of_each_kind(content.findings),
        side_by_side=panels.rows(content.assessed[:_WORST_SHOWN]).only([*_IDENTITY, *by_rule]),
        front_scale=_front_scale(content),
        pictures=pictures(run, scene, panels, [*dict.fromkeys(sheet.row for sheet in sheets)]),
        **_figures(run, scene),
        sheets=sheets,
        description=description,
        packed=packed,
    )


def _front(run: Run, content: Content) -> Front:
    summary, of_cover = run.summary, run.requirements is not None
    rules = "; ".join([*["IACS UR S21 (Rev.6)"] * of_cover, *content.rules["title"]])
    return Front(
        "Hatch cover report" if of_cover else "Buckling report",
        content.title,
        f"{checked_by(summary)}, to {rules}.",
        content.verdict,
        content.causes,
        content.title_block,
    )


def _front_scale(content: Content) -> float:
    """The share of its size at which the table of page 1 is printed, so that it fits there."""
    findings = [clause.finding for clause in content.clauses]
    findings += [check.finding for check in content.checks if not check.in_clauses]
    texts = (content.title, content.causes, *content.title_block.values())
    lines = sum(2.0 * (len(text) // _LINE) for text in texts)
    lines += sum(1.3 + len(finding) // _LINE for finding in findings)
    return min(round((_LINES_ON_PAGE_1 / lines) ** 0.5, 2), 1.0)


def _figures(run: Run, scene: Scene) -> dict[str, object]:
    ranked = ranked_cases(run)
    drawn = sorted(ranked[:MOST_CASES_DRAWN])
    # Supports and forces may lie off the mesh, on the reference node of a rigid element.
    beside = [run.model.points[run.supports.node if run.supports else []]]
    beside += [forces.place for case in drawn if (forces := run.point_loads(case.row))]
    sides = Sides(element_faces(run, scene.axes, np.concatenate(beside)))
    return {
        "thicknesses": thickness_figures(run, sides),
        "supports": support_figure(run, sides),
        "cases": [case_figures(run, sides, case) for case in drawn],
        "governing_left_out": sum(bool(case.governs) for case in ranked[MOST_CASES_DRAWN:]),
    }


def _some_of_each_kind(findings: Worksheet) -> Worksheet:
    kinds = tally(findings["kind"])
    rows = [np.flatnonzero(findings["kind"] == kind)[:_FINDINGS_OF_A_KIND] for kind, _, _ in kinds]
    if sum(map(len, rows)) == len(findings):
        return findings
    counts = ", ".join(f"{count} × {kind}" for kind, count, _ in kinds)
    note = f"The first few of each kind. report.xlsx holds all: {counts}."
    return replace(findings.rows(np.concatenate(rows)), note=note)
