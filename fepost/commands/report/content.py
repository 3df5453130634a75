"""What a report says, apart from how it looks."""

from dataclasses import dataclass
from pathlib import PureWindowsPath

import numpy as np

from fepost import __version__
from fepost.commands.report import elements, load_cases, scantlings
from fepost.commands.report.checks import Check, causes, run_checks
from fepost.commands.report.requirements import RequirementTables, requirement_tables
from fepost.commands.report.tables import STRESS, records, relabelled, table, with_partial_statuses
from fepost.common.text_codes import factorise, tally
from fepost.common.verdict import FAIL, NOT_ASSESSED, STATUSES
from fepost.output import columns
from fepost.output.clauses import Clause, clause_rows, scope
from fepost.rules import load_rule
from fepost.store import Run
from fepost.writers.json_file import Json
from fepost.writers.screen_text import counted
from fepost.writers.workbook import Worksheet, number
from readers.common.arrays import Ints, Table

_YIELD_STRESSES_LISTED = 12
_IN_FRONT = ("panel", "element", "overall_status", "fails_in")


@dataclass(frozen=True, eq=False)
class Content:
    title: str
    verdict: str
    causes: str
    scope: str
    title_block: dict[str, str]
    clauses: list[Clause]  # of UR S21; none unless a job file brings that rule in
    checks: list[Check]
    requirements: RequirementTables | None
    plates: Worksheet
    profiles: Worksheet
    basis: Worksheet
    inputs: Worksheet
    load_cases: Worksheet
    load_sums: Worksheet
    rules: Worksheet
    assumptions: Worksheet
    panels: Worksheet  # panels.csv, and `usage`
    order: Ints  # rows of `panels`: by their overall status, the worst first
    violations: Worksheet
    yielding: Worksheet
    mesh: Worksheet
    gaps: Worksheet
    outside: Worksheet
    failing_outside: Worksheet
    left_out: Worksheet
    overruled: Worksheet
    remarks: Worksheet
    warnings: Worksheet
    findings: Worksheet

    @property
    def assessed(self) -> Ints:
        """The panels that were assessed in buckling, the worst in that first."""
        status, used = self.panels["status"], np.fmax(self.panels["usage"], -1.0)
        order = np.lexsort((-used, status != STATUSES[FAIL]))
        return order[status[order] != STATUSES[NOT_ASSESSED]]


def content_of(run: Run, title: str | None = None) -> Content:
    summary, panels = run.summary, columns.panel_table(run)
    clauses = clause_rows(run) if run.counts_yield else []
    checks = run_checks(run, clauses)
    # A Windows path understands both kinds of slash, whichever system made the run.
    title = title or PureWindowsPath(summary["inputs"][0]["path"]).name
    panels = _with_usage({name: panels[name] for name in (*_IN_FRONT, *panels)})
    rank, _ = factorise(panels["overall_status"], {word: at for at, word in enumerate(STATUSES)})
    listed = with_partial_statuses(table("Panels", panels, rules=run.modes))
    inputs = ((file["path"], file["bytes"], file["sha256"]) for file in summary["inputs"])
    remarks = ((text, count, row + 1) for text, count, row in tally(panels["remark"]))
    assumptions = ((rule, text) for rule in run.modes for text in load_rule(rule).assumptions)
    return Content(
        title=title,
        verdict=summary["verdict"],
        causes=causes(run, checks),
        scope=scope(run),
        title_block=summary.get("title_block", {}),
        clauses=clauses,
        checks=checks,
        requirements=requirement_tables(run),
        plates=scantlings.plate_table(run),
        profiles=scantlings.profile_table(run),
        basis=_basis(summary),
        inputs=records("Inputs", ("file", "size", "sha256"), inputs),
        load_cases=load_cases.case_table(run),
        load_sums=load_cases.sum_table(run),
        rules=_rules(run),
        assumptions=records("Assumptions", ("rule", "assumption"), assumptions),
        panels=relabelled(listed, status="buckling"),
        order=np.lexsort((-np.fmax(panels["usage"], -1.0), -rank)),
        violations=_violations(panels),
        yielding=elements.yield_table(run),
        mesh=_groups("Coarse mesh", summary["s21"]["mesh"]),
        gaps=_groups("Not assessed", summary["not_assessed"]),
        outside=elements.outside_panels(run),
        failing_outside=elements.failing_outside(run),
        left_out=elements.left_out(run),
        overruled=table("Job file", {"setting": summary["overruled"]}),
        remarks=records("Idealisations", ("remark", "panels", "first_panel"), remarks),
        warnings=table("Warnings", {"warning": _warnings(summary)}),
        findings=table("Findings", columns.finding_table(run)),
    )


def _with_usage(panels: Table) -> Table:
    """η / allowable beside them, since the allowable may differ from row to row."""
    items = list(panels.items())
    items.insert(
        list(panels).index("allowable") + 1, ("usage", panels["eta"] / panels["allowable"])
    )
    return dict(items)


def _violations(panels: Table) -> Worksheet:
    rows = np.flatnonzero(panels["violation"] != "")
    if "slenderness" in panels:
        rows = rows[np.argsort(-panels["slenderness"][rows], kind="stable")]
    names = ("panel", "element", "profile", "hw", "tw", "bf", "tf", "slenderness", "violation")
    note = "Slenderness is required over actual size. The profile is the panel's lightest."
    return table("Requirements not met", panels, note).only(names).rows(rows)


def _groups(title: str, groups: list[Json]) -> Worksheet:
    names = ("count", "what", "reason", "first_element")
    return records(title, names, ([group[name] for name in names] for group in groups))


def _warnings(summary: Json) -> list[str]:
    ignored = ", ".join(f"{count} {name}" for name, count in summary["ignored"].items())
    return [*summary["warnings"], *([f"Not read from the model: {ignored}."] if ignored else [])]


def _basis(summary: Json) -> Worksheet:
    counts, units, options = summary["counts"], summary["units"], summary["options"]
    stresses = [number(stress) for stress in options["yield"]]
    listed = ", ".join(stresses)
    if len(stresses) > _YIELD_STRESSES_LISTED:
        listed = f"{stresses[0]} to {stresses[-1]}"
    sizes = (counted(counts[key], key.replace("_", " ")) for key in ("shells", "beams", "panels"))
    rows = {
        "Model": f"{summary['format']}: {', '.join(sizes)}",
        **{
            f"Roles of the {kind}s": ", ".join(f"{n} {role}" for role, n in roles.items())
            for kind in ("shell", "beam")
            if (roles := counts[f"{kind}_roles"])
        },
        "Rules": "; ".join(rule["title"] for rule in summary["rules"].values()),
        "Units of the model": f"{units['length']}, {units['force']} ({units['source']})",
        "Units of this report": f"mm, {STRESS} and kN/m²; compression is positive",
        "Yield stress": f"{listed} {STRESS} ({options['yield_source']})" if listed else "none used",
        "Checked": f"{summary['created']}, by fepost {summary['version']}",
        "Reported": f"by fepost {__version__}",
    }
    return records("Basis", ("item", "value"), rows.items())


def _rules(run: Run) -> Worksheet:
    failing = sum(found.status == FAIL for found in run.governing.values())
    rows = []
    for rule, found in run.governing.items():
        counts = run.summary["rules"][rule]
        used = np.fmax.reduce(found.usage[found.status != NOT_ASSESSED], initial=np.nan)
        alone = ((found.status == FAIL) & (failing == 1)).sum()
        tallies = [counts[key] for key in ("pass", "fail", "not_assessed")]
        rows.append((rule, counts["title"], *tallies, alone, used))
    names = ("rule", "title", "pass", "fail", "not_assessed", "fail_by_it_alone", "usage")
    note = "Each rule defines its own η and allowable, so compare η / allowable; here the largest."
    return records("Rules", names, rows, note)
