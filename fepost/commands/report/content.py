"""What a report says, apart from how it looks."""

from dataclasses import dataclass
from pathlib import PureWindowsPath

import numpy as np

from fepost import __version__
from fepost.assessment.panel_results import across_rules
from fepost.commands.report import elements
from fepost.commands.report.checks import causes, run_checks
from fepost.commands.report.tables import STRESS, records, table
from fepost.common.text_codes import tally
from fepost.common.verdict import FAIL, NOT_ASSESSED, STATUSES
from fepost.output import columns
from fepost.rules import load_rule
from fepost.store import Run
from fepost.writers.json_file import Json
from fepost.writers.screen_text import counted
from fepost.writers.workbook import Worksheet, number
from readers.common.arrays import Ints, Table

_YIELD_STRESSES_LISTED = 12
_OF_LOADS = ("fx", "fy", "fz", "equilibrium")


@dataclass(frozen=True, eq=False)
class Content:
    title: str
    verdict: str
    causes: str
    checks: Worksheet
    basis: Worksheet
    inputs: Worksheet
    load_cases: Worksheet
    rules: Worksheet
    assumptions: Worksheet
    panels: Worksheet  # panels.csv, and `usage`
    order: Ints  # rows of `panels`: the failing, the unassessed, the passing; the worst first
    violations: Worksheet
    yielding: Worksheet
    mesh: Worksheet
    gaps: Worksheet
    outside: Worksheet
    left_out: Worksheet
    overruled: Worksheet
    remarks: Worksheet
    warnings: Worksheet
    findings: Worksheet

    @property
    def assessed(self) -> Ints:
        """`order` without the panels that were not assessed."""
        return self.order[self.panels["status"][self.order] != STATUSES[NOT_ASSESSED]]


def content_of(run: Run, title: str | None = None) -> Content:
    summary, panels, checks = run.summary, columns.panel_table(run), run_checks(run)
    # A Windows path understands both kinds of slash, whichever system made the run.
    title = title or PureWindowsPath(summary["inputs"][0]["path"]).name
    panels = _with_usage(panels)
    rank = across_rules(run.governing).status
    inputs = ((file["path"], file["bytes"], file["sha256"]) for file in summary["inputs"])
    remarks = ((text, count, row + 1) for text, count, row in tally(panels["remark"]))
    assumptions = ((rule, text) for rule in run.modes for text in load_rule(rule).assumptions)
    return Content(
        title=title,
        verdict=summary["verdict"],
        causes=causes(run, checks),
        checks=records("Checks", ("check", "status", "finding"), checks),
        basis=_basis(summary),
        inputs=records("Inputs", ("file", "size", "sha256"), inputs),
        load_cases=_load_cases(run),
        rules=_rules(run),
        assumptions=records("Assumptions", ("rule", "assumption"), assumptions),
        panels=table("Panels", panels, rules=run.modes),
        order=np.lexsort((-np.fmax(panels["usage"], -1.0), -rank)),
        violations=_violations(panels),
        yielding=elements.yield_table(run),
        mesh=_groups("Coarse mesh", summary["s21"]["mesh"]),
        gaps=_groups("Not assessed", summary["not_assessed"]),
        outside=elements.outside_panels(run),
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


def _load_cases(run: Run) -> Worksheet:
    """A row per load case and rule."""
    typed, several = run.has_load_types, len(run.modes) > 1
    loads = {row["load_case"]: row for row in run.summary.get("loads", [])}
    names = {
        **{"load_case": True, "label": True, "load_type": typed, "allowable_yield": typed},
        **dict.fromkeys(_OF_LOADS, "loads" in run.summary),
        **{"rule": several, "allowable": True, "eta": True, "failing_panels": True},
    }
    rows = (
        (
            *(case.id, case.label, case.load_type or "", case.yield_allowable),
            *(loads.get(case.id, {}).get(name) for name in _OF_LOADS),
            *(rule, case.allowables[rule], *_in_case(run, rule, at)),
        )
        for at, case in enumerate(run.cases)
        for rule in run.modes
    )
    note = "η is the largest of the panels that were assessed in that load case."
    return records("Load cases", names, rows, note).only(filter(names.get, names))


def _in_case(run: Run, rule: str, case: int) -> tuple[float, int]:
    eta, status = (run.column(f"by_case/{rule}", name, case) for name in ("eta", "status"))
    return np.fmax.reduce(eta[status != NOT_ASSESSED], initial=np.nan), (status == FAIL).sum()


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
