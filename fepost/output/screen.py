"""The one screen that ends a run, made from its summary. Long lists end in a count."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import PurePath
from typing import Any

from fepost.common.verdict import FAIL, NOT_CHECKED, STATUSES
from fepost.loading.findings import NOT_VERIFIED, STATES, VERIFIED
from fepost.output.loads import FORCES, LOADS_FILE
from fepost.output.requirements import REQUIREMENTS_FILE, in_words
from fepost.s21.deflection import DEFLECTION
from fepost.writers.json_file import Json
from fepost.writers.screen_text import aligned, blocks, counted, listed, paragraphs, verdict_line
from readers.common.text import first_few

_WORST_SHOWN = 5
_LOADS_SHOWN = 30


def screen(summary: Json) -> str:
    checked = "verdict" in summary
    return blocks(
        paragraphs(_heading(summary)),
        _loads(summary.get("loads", [])),
        _worst_panels(summary) if checked else [],
        paragraphs([*(_results(summary) if checked else ()), *_doubts(summary)]),
        [verdict_line(summary["verdict"], failures(summary))] if checked else [],
    )


def _numbers(values: Sequence[float]) -> str:
    return first_few([f"{value:g}" for value in values], 6)


def _heading(summary: Json) -> list[tuple[str, str]]:
    counts, units = summary["counts"], summary["units"]
    sizes = [name for name in ("shells", "beams", "load_cases") if name in counts]
    sized = ", ".join(counted(counts[name], name.replace("_", " ")) for name in sizes)
    name = PurePath(summary["inputs"][0]["path"]).name
    roles = ", ".join(f"{count} {role}" for role, count in counts["shell_roles"].items())
    entries = [
        ("Model", f"{name} ({summary['format']}): {sized}"),
        ("Units", f"{units['length']},{units['force']} ({units['source']}); results in mm, N/mm²"),
        ("Shells", roles),
    ]
    if recovered := summary.get("profiles"):
        entries.append(("Profiles", _profile_sources(recovered)))
    if "verdict" not in summary:
        return [*entries, ("Panels", str(counts["panels"]))]
    options = summary["options"]
    entries.append(("Yield stress", f"{_numbers(options['yield'])} ({options['yield_source']})"))
    for rule, found in summary["rules"].items():
        allowables = sorted({case["allowables"][rule] for case in summary["load_cases"]})
        several = f": {_statuses(found)}" if len(summary["rules"]) > 1 else ""
        entries.append(("Rule", f"{found['title']}, allowable {_numbers(allowables)}{several}"))
    return [*entries, ("Panels", f"{counts['panels']}: {_statuses(counts)}")]


def _profile_sources(recovered: list[Json]) -> str:
    by_source: dict[str, list[Json]] = {}
    for entry in recovered:
        by_source.setdefault(entry["source"], []).append(entry)
    return "; ".join(
        f"{counted(sum(entry['beams'] for entry in entries), 'beams')} from the {source}: "
        + first_few(list(dict.fromkeys(e["section"] or e["profile"] for e in entries)), 3)
        for source, entries in by_source.items()
    )


def _statuses(counts: Mapping[str, int]) -> str:
    return f"{counts['pass']} pass, {counts['fail']} fail, {counts['not_assessed']} not assessed"


def _loads(loads: list[Json]) -> list[str]:
    """The reason is given once for the load cases that share it; a violation's is a gap."""
    ranked = sorted(loads, key=lambda row: -STATES.index(row["equilibrium"]))[:_LOADS_SHOWN]
    rows = [
        (
            str(row["load_case"]),
            *(
                "unknown" if row[name] is None else f"{round(row[name], 1) + 0.0:.1f}"
                for name in FORCES
            ),
            f"verified by {row['method']}"
            if row["equilibrium"] == VERIFIED
            else row["equilibrium"],
        )
        for row in sorted(ranked, key=lambda row: row["load_case"])
    ]
    lines = aligned("Loads in kN", ("load case", *FORCES, "equilibrium"), rows)
    if len(loads) > len(rows):
        lines.append(f"  and {len(loads) - len(rows)} more in {LOADS_FILE}")
    cases: dict[str, list[int]] = {}
    for row in loads:
        if row["equilibrium"] == NOT_VERIFIED:
            cases.setdefault(row["reason"], []).append(row["load_case"])
    texts = [f"load case {first_few(ids, 8)}: {reason}" for reason, ids in cases.items()]
    return [*lines, *paragraphs(listed("Not verified", texts, LOADS_FILE))]


def _worst_panels(summary: Json) -> list[str]:
    titles = ("panel", "element", "eta", "status", "mode", "load case", "role", "centre x, y, z")
    rows = []
    for panel in summary["worst_panels"][:_WORST_SHOWN]:
        mode = f"{panel['mode']} ({panel['rule']})" if "rule" in panel else panel["mode"]
        place = ", ".join(f"{round(panel[axis])}" for axis in "xyz")
        cells = (panel["panel"], panel["element"], f"{float(panel['eta']):.3f}", panel["status"])
        rows.append(tuple(map(str, (*cells, mode, panel["load_case"], panel["role"], place))))
    return aligned("Worst panels", titles, rows)


def _results(summary: Json) -> Iterator[tuple[str, str]]:
    yielding, deflection = summary["s21"]["yield"], summary["s21"]["deflection"]
    if worst := yielding["worst"]:
        above = "TOO HIGH, but " if float(worst["utilisation"]) > worst["allowable"] else ""
        judged = f"{above}only the yield stress limits it until a job file names the load types"
        if yielding["fail"]:
            judged = f"above the yield stress in {counted(yielding['fail'], 'elements')}: fail"
        if summary["s21"]["counted"]:
            judged = f"allowable {worst['allowable']:g}: {yielding['status']}"
            judged += f" in {counted(yielding['fail'], 'elements')}" if yielding["fail"] else ""
        place = f"element {worst['element']}, load case {worst['load_case']}"
        yield "Yield check", f"{float(worst['utilisation']):.3f} at {place}; {judged}"
    if deflection and deflection.get("deflection") is not None and deflection["limit"]:
        found = f"{deflection['deflection']:.1f} mm in load case {deflection['load_case']}"
        span = f"span of {deflection['span']:.0f} mm ({deflection['span_source']})"
        limit = f"limit {deflection['limit']:.1f} mm for a {span}"
        yield "Deflection", f"{found}; {limit}: {deflection['status']}"
    yield from _of_requirements(_requirements(summary), summary["violations"])


def _of_requirements(entries: list[Json], violations: list[Json]) -> Iterator[tuple[str, str]]:
    def texts(status: str) -> list[str]:
        return [f"{e['clause']}, {in_words(e)}" for e in entries if e["status"] == status]

    if not entries:
        yield from listed("Not met", list(map(_group, violations)))
        return
    words = [word for word in (*STATUSES, NOT_CHECKED) if texts(word)]
    counts = ", ".join(f"{len(texts(word))} {word}" for word in words)
    yield "UR S21", f"{counted(len(entries), 'requirements')}: {counts}; see {REQUIREMENTS_FILE}"
    yield from listed("Not met", [*map(_group, violations), *texts(STATUSES[FAIL])])
    yield from listed(
        "Not checked", [*texts(NOT_CHECKED), "coamings, supports and closing devices"]
    )


def _requirements(summary: Json) -> list[Json]:
    """The deflection has its own line."""
    entries = summary["s21"].get("requirements") or []
    return [entry for entry in entries if entry["clause"] != f"S21 {DEFLECTION.clause}"]


def _doubts(summary: Json) -> Iterator[tuple[str, str]]:
    yield from listed("Not assessed", [_group(group) for group in summary["not_assessed"]])
    findings = [
        f"{found['count']} x {found['kind']}: {found['first']}" for found in summary["findings"]
    ]
    yield from listed("Findings", findings, "findings.csv")
    yield from listed("Warnings", summary["warnings"])
    if summary["overruled"]:
        yield "Job file", f"{counted(len(summary['overruled']), 'settings')}, see summary.json"
    if summary["ignored"]:
        cards = [f"{count} {name}" for name, count in summary["ignored"].items()]
        yield "Not read", first_few(cards, 12)


def _group(group: Mapping[str, Any]) -> str:
    place = f" (element {group['first_element']})" if group["first_element"] is not None else ""
    return f"{counted(group['count'], group['what'])}{place}: {group['reason']}"


def failures(summary: Json) -> list[str]:
    """What the run fails in, in words."""
    s21, failing = summary["s21"], summary["counts"]["fail"]
    violating = sum(group["count"] for group in summary["violations"])
    causes = {
        f"buckling of {counted(failing, 'panels')}": failing,
        f"other requirements in {counted(violating, 'panels')}": violating,
        "yield": s21["yield"]["fail"],
        "girder deflection": s21["deflection"] and s21["deflection"]["status"] == "fail",
        **{entry["requirement"]: entry["fail"] for entry in _requirements(summary)},
    }
    return [cause for cause, applies in causes.items() if applies]
