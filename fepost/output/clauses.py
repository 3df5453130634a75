"""Every clause of UR S21 with what a run found of it, and a sentence on what was judged."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fepost.common.verdict import FAIL, NOT_ASSESSED, NOT_CHECKED, PASS, STATUSES
from fepost.output.requirements import in_words
from fepost.rules.s35.columns import SECTION_2
from fepost.s21.criteria import ALLOWABLES, HIGHEST_YIELD_STRESS
from fepost.store import Run
from fepost.writers.json_file import Json
from fepost.writers.screen_text import counted

_RULE = "s35"
_BY_SEVERITY = (STATUSES[PASS], NOT_CHECKED, STATUSES[NOT_ASSESSED], STATUSES[FAIL])
_OUTSIDE = "Outside the cover's model."
# Number, title, and what to say where the run has no finding on it.
_CLAUSES = (
    ("1.3", "Material", "Steel grades are not in the model."),
    ("1.4", "No sniped ends", "The plating has no stiffener."),
    ("1.5", "Net scantlings", "Taken as net; the job file does not say so."),
    ("2.1", "Vertical weather load", ""),
    ("2.2", "Horizontal weather load", "No edge girder was found."),
    ("2.3", "Cargo loads", "The job file names none."),
    ("2.4", "Container loads, in sum", "The job file names none."),
    ("2.4.4", "Partial loading", "Its load cases count where the model has them."),
    ("2.5", "Loads from the hull", "They count where the model has them."),
    ("3.1.1", "Yield", ""),
    ("3.1.2", "Girder deflection", "No load case has the type weather."),
    ("3.2", "Plating", ""),
    ("3.2.1", "Wheel loads", "Left to the rules of the society."),
    ("3.3", "Stiffeners", "No stiffener was found."),
    ("3.4", "Girder webs, edge girders", "No girder was found."),
    ("3.5.1", "Mesh", "No girder or stiffener was found."),
    ("3.6.2", "Slenderness, girder flanges", "No stiffener or open girder was checked."),
    ("3.6.3", "Buckling", "UR S35 is not among the rules of this run."),
    ("4", "Foundations, tightness", _OUTSIDE),
    ("5", "Coamings", _OUTSIDE),
    ("6.1", "Closing devices", "Outside the cover's model, with the edge girders' inertia."),
    ("6.2", "Supports and stoppers", _OUTSIDE),
    ("7", "Corrosion and renewal", "The job file does not give the ship's type and the skin."),
)
_OF_EVERY_RUN = ("3.1.1", "3.1.2", "3.6.3")
_OF_REQUIREMENTS = (
    *("1.4", "1.5", "2.1", "2.2", "2.3", "2.4"),
    *("3.2", "3.3", "3.4", "3.5.1", "3.6.2", "7"),
)
_BASIS = dict.fromkeys(("2.1", "2.3", "2.4"), "too small a load") | {"3.5.1": "too coarse a mesh"}
_NO_REQUIREMENTS = "Needs a weather load case or [s21] in a job file."
_OLD_RUN = "The fepost that made this run did not check it. Run `fepost check` again."
Finding = tuple[str, str, str]  # clause, status, text
_SCANTLINGS: dict[str | None, list[Finding]] = {
    "net": [("1.5", STATUSES[PASS], "The job file states that the model is net.")],
    "gross": [("1.5", NOT_CHECKED, "The model was solved gross, and its stresses scaled to net.")],
}


class Clause(NamedTuple):
    number: str
    title: str
    status: str
    finding: str


def scope(run: Run) -> str:
    s21 = run.summary["s21"]
    if s21.get("requirements"):
        return (
            "The cover was judged to UR S21. A clause that is not checked is not in the verdict, "
            "and remains the designer's to show."
        )
    if not s21["counted"]:
        why = (
            "No job file was given"
            if not run.summary["options"]["job"]
            else "The job file names no load type"
        )
        return (
            f"{why}, so only buckling and yield were judged, and yield only against the yield "
            "stress. This is no check of a hatch cover to UR S21."
        )
    judged = "buckling, yield and deflection" if s21["deflection"] else "buckling and yield"
    rest = "" if s21["deflection"] else "deflection and "
    return f"Only {judged} were judged. Not checked: {rest}the other requirements of UR S21."


def clause_rows(run: Run) -> list[Clause]:
    """A clause takes the worst of its findings, and shows those of that status."""
    s21 = run.summary["s21"]
    findings = [
        *_yield(s21, run.summary["options"]["yield"]),
        *_of_requirements(s21),
        *_deflection(s21),
        *_buckling(run),
    ]
    findings += _SCANTLINGS.get(s21.get("scantlings"), [])
    findings += _undermined(findings)
    clauses = []
    for number, title, blank in _CLAUSES:
        own = [entry for entry in findings if number in (entry[0], entry[0].split(".")[0])]
        if number == "3.6.2" and not s21.get("requirements"):  # slenderness is only half of it
            own.append((number, NOT_CHECKED, f"Girder flanges: {_why_not(run)}"))
        status = max((entry[1] for entry in own), key=_BY_SEVERITY.index, default=NOT_CHECKED)
        texts = [entry[2] for entry in own if entry[1] == status]
        absent = (
            _why_not(run) if number in _OF_REQUIREMENTS and not s21.get("requirements") else blank
        )
        shown = texts[:1] if status == STATUSES[PASS] and number != "3.1.1" else texts
        clauses.append(Clause(number, title, status, " ".join(shown) or absent))
    return clauses


def _undermined(findings: list[Finding]) -> list[Finding]:
    """Stresses from too small a load, or too coarse a mesh, prove nothing."""
    failed = {clause for clause, status, _ in findings if status == STATUSES[FAIL]}
    causes = " and ".join(dict.fromkeys(_BASIS[clause] for clause in _BASIS if clause in failed))
    return [
        (clause, STATUSES[NOT_ASSESSED], f"{text} But it rests on {causes}.")
        for clause, status, text in findings
        if causes and clause in _OF_EVERY_RUN and status == STATUSES[PASS]
    ]


def _why_not(run: Run) -> str:
    return _NO_REQUIREMENTS if "requirements" in run.summary["s21"] else _OLD_RUN


def _sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}."


def _of_requirements(s21: Json) -> Iterator[Finding]:
    entries = sorted(s21.get("requirements") or [], key=lambda entry: -float(entry["usage"] or 0))
    for entry in entries:
        if (clause := entry["clause"].removeprefix("S21 ")) != "3.1.2":
            yield clause, entry["status"], _sentence(in_words(entry))


def _yield(s21: Json, strengths: list[float]) -> Iterator[Finding]:
    found, text = s21["yield"], "no element has a stress and a yield stress"
    if worst := found["worst"]:
        limit = worst["allowable"] if s21["counted"] else 1
        text = (
            f"stress {float(worst['stress']):.1f} N/mm², {float(worst['utilisation']):.3f} of "
            f"yield, at most {limit:g} (element {worst['element']}, load case {worst['load_case']})"
        )
    for key, word in (("fail", "failing"), ("not_assessed", "not assessed")):
        text += f"; {counted(found[key], 'elements')} {word}" * bool(found[key])
    if max(strengths, default=0) > HIGHEST_YIELD_STRESS + 0.5:
        text += f"; a yield stress above {HIGHEST_YIELD_STRESS:g} N/mm² is for class to accept"
    if found["status"] in STATUSES:
        yield "3.1.1", found["status"], _sentence(text)
    else:
        yield "3.1.1", NOT_CHECKED, _sentence(f"{text}; the rule's limit needs the load types")


def _deflection(s21: Json) -> Iterator[Finding]:
    if not (found := s21["deflection"]):
        return
    texts = [found["reason"]]
    if found.get("deflection") is not None and found.get("limit"):
        figures = f"{float(found['deflection']):.1f} mm, at most {found['limit']:.1f}"
        texts.insert(0, f"{figures} for a span of {found['span']:.0f} mm (node {found['node']})")
    yield "3.1.2", found["status"], _sentence(": ".join(filter(None, texts)))


def _buckling(run: Run) -> Iterator[Finding]:
    if _RULE not in run.modes:
        yield "3.6.2", NOT_CHECKED, "Slenderness needs UR S35 among the rules."
        return
    found, counts = run.governing[_RULE], run.summary["rules"][_RULE]
    text = f"{counts['pass']} pass, {counts['fail']} fail, {counts['not_assessed']} not assessed"
    if (row := found.worst_assessed) is not None:
        place = f"panel {row + 1}, load case {run.cases[found.case[row]].id}"
        text = f"η = {found.eta[row]:.3f}, at most {found.allowable[row]:g} ({place}); {text}"
    status = found.status.max() if len(found.status) else NOT_ASSESSED
    if status == PASS and (run.structure.elements.role == "unassessed").any():
        status, text = NOT_ASSESSED, f"{text}; some elements are in no panel"
    if status == PASS and (lax := _laxer_than_s21(run)):
        yield "3.6.3", NOT_CHECKED, f"{text}. {lax}"
    else:
        yield "3.6.3", STATUSES[status], f"{text}."
    ratios = found.own["slenderness"]
    if not np.isnan(ratios).all():
        failing = int(found.violation.astype(bool).sum())
        text = f"Stiffeners' slenderness: required over actual size {np.nanmax(ratios):.3f}"
        text += f"; {counted(failing, 'panels')} failing" * bool(failing)
        text += "; waived for some panels" * (SECTION_2.name in run.options(_RULE))
        yield "3.6.2", STATUSES[FAIL if failing else PASS], f"{text}."


def _laxer_than_s21(run: Run) -> str:
    """Where the user's allowable lets a panel pass that Tab 6 would not."""
    for at, case in enumerate(run.cases):
        limit = ALLOWABLES.get(case.load_type or "", max(ALLOWABLES.values()))
        if (
            case.allowables[_RULE] > limit
            and (run.column(f"by_case/{_RULE}", "eta", at) > limit).any()
        ):
            return (
                f"Load case {case.id} exceeds the rule's {limit:g}, and passes by your allowable."
            )
    return ""
