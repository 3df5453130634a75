"""What the report of a hull section says."""

from collections.abc import Iterator
from pathlib import PureWindowsPath

import numpy as np

from fepost.commands.hull.analysis import SENSES
from fepost.commands.hull.run import HullRun
from fepost.commands.report import hull_tables
from fepost.commands.report.document import (
    Chapter,
    Document,
    Part,
    Picture,
    basis_table,
    check_table,
    checked_by,
)
from fepost.commands.report.frame import Front
from fepost.commands.report.tables import STRESS, records, table
from fepost.common.verdict import FAIL, NOT_ASSESSED, NOT_CHECKED, PASS, STATUSES, Verdict
from fepost.writers.json_file import Json
from fepost.writers.screen_text import counted
from fepost.writers.workbook import Worksheet, number

_RULE = "IACS UR S11A (June 2015), longitudinal strength of container ships"
_CHECKS = {
    "ultimate_hogging": ("Ultimate strength in hogging", "[5]"),
    "ultimate_sagging": ("Ultimate strength in sagging", "[5]"),
    "bending_stress": ("Bending stress", "[3.3]"),
    "shear_stress": ("Shear stress", "[3.3]"),
    "plate_buckling": ("Buckling of plates", "[4]"),
    "stiffener_buckling": ("Buckling of stiffeners", "[4]"),
}
_NOT_JUDGED = (
    "The loads. They are taken as given; the rule's wave loads are not calculated.",
    "The least moment of inertia of UR S11A [3.2], torsion and horizontal bending.",
    "Other sections of the ship, local scantlings and fatigue.",
)
_METHOD = (
    "Clauses in square brackets are those of the IACS text; parts B to E are those of Türk "
    "Loydu's issue of July 2016.",
    "Section properties, stresses and collapse use thicknesses less half of the corrosion addition "
    "t_c; buckling capacity uses them less all of it.",
    "The neutral axis stays horizontal. Sniped stiffeners divide the plating but add no area.",
    "The ultimate moments are those of the incremental-iterative method of part E. fepost's "
    "version of it has not been compared with a physical test or a published benchmark hull.",
    "Buckling is checked under σ with 0.7 τ (case 1) and under 0.7 σ with τ (case 2), in hogging "
    "and in sagging. The shear force acts with both moments.",
)
_PICTURES = {
    "buckling": "Buckling utilisation of plates and stiffeners",
    "shear_flow": "Shear flow under a unit vertical force",
    "moment_curvature": "Moment against curvature",
    "collapse_order": "Order of collapse in hogging and in sagging",
}


def hull_document(run: HullRun, title: str | None) -> Document:
    summary, checks = run.summary, [*_checks(run)]
    name = PureWindowsPath(next(iter(summary["inputs"]))).name
    at = summary["options"]["at"]
    front = Front(
        "Hull girder report",
        title or name + ("" if at is None else f" at x = {number(at)}"),
        f"{checked_by(summary | run.record)}, to {_RULE}.",
        summary["verdict"],
        _causes(run),
        run.record.get("title_block", {}),
    )
    pictures = {name: [Picture(_PICTURES[name], png)] for name, png in run.pictures.items()}
    full, basis = hull_tables.in_full(run), _basis(run)
    inputs = records("Input files", ("file", "sha256"), summary["inputs"].items())
    assumed = table("Assumptions", {"assumption": [*summary["basis"], *_METHOD]})
    gaps = table("Not assessed", {"reason": summary["not_assessed"]})
    warnings = table("Warnings", {"warning": summary["warnings"]})
    left_out = full.get("left_out") or table("", {"reason": []})
    left_out = hull_tables.by_reason(left_out, "Left out of the section")
    properties, ultimate = hull_tables.properties(summary), hull_tables.ultimate(run)
    nothing = "Nothing." if run.loads.given else "No load is given, so nothing was checked."
    results = Chapter("Stresses and buckling", hull_tables.results(full))
    overview = (
        Chapter("", [], pictures["buckling"])
        if run.loads.given
        else Chapter("", [Part(properties), Part(ultimate)])
    )
    chapters = [
        Chapter("Basis", [Part(basis, style="pairs"), Part(inputs), Part(assumed)]),
        Chapter(
            "Not assessed and warnings",
            [
                Part(gaps, otherwise=nothing),
                Part(warnings),
                Part(left_out, otherwise="Nothing."),
            ],
        ),
        Chapter(
            "Section",
            [Part(properties), *hull_tables.scantlings(full, by_name=at is None)],
            pictures["shear_flow"],
        ),
        Chapter(
            "Ultimate moments",
            [Part(ultimate), *hull_tables.first_failures(full)],
            pictures["moment_curvature"] + pictures["collapse_order"],
        ),
        *[results] * run.loads.given,
    ]
    return Document(
        front=front,
        checks=check_table(checks),
        not_judged=_NOT_JUDGED,
        overview=overview,
        basis=basis,
        chapters=chapters,
        sheets=[(sheet, "") for sheet in run.sheets],
        on_sheets=_on_sheets(run),
        worksheets=[properties, ultimate, *full.values(), gaps, warnings, inputs, assumed],
    )


def _on_sheets(run: HullRun) -> str:
    if not run.loads.given:
        return "There are none, since no load is given."
    if not run.record:
        return "The version of fepost that made this run kept none. Run `fepost hull` again."
    return (
        "What governs each check. In buckling, the worst of the members that hogging governs, and "
        "of those that sagging governs."
    )


def _causes(run: HullRun) -> str:
    summary = run.summary
    if not run.loads.given:
        return "The section's properties and ultimate moments were found. Nothing was checked."
    if summary["verdict"] == STATUSES[PASS]:
        return "No check below exceeds its limit under the given loads."
    if summary["verdict"] == STATUSES[NOT_ASSESSED]:
        return "Nothing fails, but not everything could be checked. This is not a pass."
    failed = [_CHECKS[name][0].lower() for name, one in summary["checks"].items() if one["fail"]]
    gaps = " In addition, not everything could be checked." * bool(summary["not_assessed"])
    return f"Fails in {'; '.join(failed)}.{gaps}"


def _checks(run: HullRun) -> Iterator[tuple[str, str, str]]:
    summary, loads = run.summary, run.loads
    for name, (title, clause) in _CHECKS.items():
        label, found = f"{title} {clause}", summary["checks"].get(name)
        if not loads.given:
            yield label, NOT_CHECKED, "No load is given."
        elif found is None and name in run.members:
            yield label, NOT_CHECKED, "The section has none."
        elif found is None:
            yield label, STATUSES[NOT_ASSESSED], "Its load is not given."
        else:
            partial = bool(loads.absent) and (name in run.members or name == "bending_stress")
            doubted = run.in_doubt or partial or bool(found.get("not_assessed"))
            finding = _finding(run, name, found) + " Not every load is given." * partial
            finding += " The section is in doubt." * run.in_doubt
            yield label, Verdict(bool(found["fail"]), doubted).word, finding
    if gaps := summary["not_assessed"]:
        more = f" Chapter 2 lists {len(gaps) - 1} more." * (len(gaps) > 1)
        yield "Completeness", STATUSES[NOT_ASSESSED], gaps[0] + more
    if count := len(summary["warnings"]):
        yield (
            "Warnings",
            "see chapter 2",
            f"{counted(count, 'warnings')}, which may bear on the results.",
        )


def _finding(run: HullRun, name: str, found: Json) -> str:
    texts = []
    if "pass" in found:
        counts = (
            f"{found[STATUSES[s].replace(' ', '_')]} {STATUSES[s]}"
            for s in (PASS, FAIL, NOT_ASSESSED)
        )
        texts.append(f"{', '.join(counts)}.")
    if "eta" in found:
        where = f", in {', '.join(found['worst'].values())}" if "worst" in found else ""
        texts.append(f"η = {number(float(found['eta']), 3)} against 1{where}.")
    if (sense := name.removeprefix("ultimate_")) in SENSES:
        design, capacity = run.loads.design_moment(sense), run.summary[f"{name}_knm"]
        texts.append(f"Design moment {_load(design)}; ultimate moment {_load(capacity)}.")
    return " ".join(texts)


def _load(value: float | None, unit: str = "kNm") -> str:
    if value is None:
        return "not given"
    figure = f"{value:,.0f}" if abs(value) >= 1e4 else number(value)
    return figure.replace(",", "\N{NO-BREAK SPACE}") + f" {unit}"


def _basis(run: HullRun) -> Worksheet:
    options, loads, tables = run.summary["options"], run.loads, run.tables

    def stated(name: str, text: str) -> str:
        return "" if options[name] is None else text.format(number(options[name]))

    def moment(sense: str) -> str:
        if sense not in loads.moments:
            return "not given"
        still = _load(loads.still_water(sense), "kNm, hogging positive")
        return f"{_load(abs(loads.moments[sense]))}; its still-water part: {still}"

    stresses = np.unique(np.append(tables["segments"]["yield"], tables["longitudinals"]["yield"]))
    cut = stated("at", "cut from an FE model at x = {}, in the model's length unit")
    return basis_table(
        {
            "Rule": _RULE,
            "Allowable utilisation": "1 in every check",
            "Section": (cut or "from a table") + "; mirrored from a half" * bool(options["half"]),
            "Hogging moment": moment("hogging"),
            "Sagging moment": moment("sagging"),
            "Shear force": _load(loads.shear, "kN"),
            "Pressure on stiffeners": stated("pressure_case", "that of load case {}"),
            "Yield stress": f"{', '.join(map(number, stresses))} {STRESS}",
            "Given with --yield": stated("yield", f"{{}} {STRESS}"),
            "Corrosion addition": f"{number(options['corrosion'])} mm where a member has none",
            "Units of this report": f"mm, {STRESS} and kN/m²; compression is positive",
            "Axes": "x along the ship, y to port, z up",
        }
    )
