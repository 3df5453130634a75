"""The requirements of UR S21 in a stored run, as sections of a calculation sheet."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fepost.commands.explain.plate import line, section, sentence
from fepost.common.verdict import FAIL, NOT_ASSESSED, NOT_COUNTED, PASS
from fepost.output.requirements import governing_rows, status_names
from fepost.store import Run
from fepost.writers.sheet.model import Section
from fepost.writers.sheet.text import CalculationSheet
from readers.common.arrays import Ints
from readers.common.errors import InputError
from readers.common.groups import best_rows


class Further(NamedTuple):
    """What a check beside buckling adds to a sheet."""

    sections: list[Section]
    findings: list[str]
    status: int


def requirement_section(run: Run, row: int) -> Section:
    """Of a row of requirements.csv, counted from 0."""
    found = run.requirements
    assert found
    rows = found.rows
    kind, element, case = found.kinds[rows.kind[row]], rows.element[row], rows.case[row]
    clause, net = f"UR S21 [{kind.clause}]", ", net" * kind.is_thickness
    actual, required = rows.actual[row], rows.required[row]
    lines = [
        line("element", "", run.model.element_ids[element] if element >= 0 else np.nan),
        line("load case", "its worst", run.cases[case].id if case >= 0 else np.nan),
        *(
            line(term.symbol, term.meaning, value, term.unit)
            for term, value in zip(kind.terms, rows.terms[row], strict=False)
        ),
        line("limit" if kind.at_most else "required", kind.formula, required, kind.unit, clause),
        line("actual", kind.name + net, actual, kind.unit),
    ]
    if kind.is_thickness and run.corrosion:
        addition, renewal = run.corrosion.addition[element], run.corrosion.renewal[element]
        lines += [
            line("t_c", "corrosion addition", addition, "mm", "UR S21 [7.1]"),
            line("required gross", "net + t_c", required + addition, "mm", "UR S21 [1.5]"),
            line("actual gross", "net + t_c", actual + addition, "mm"),
            line("renewal", "steel is renewed below this", actual + renewal, "mm", "UR S21 [7.2]"),
        ]
    lines += [
        line("usage", "above 1 it fails", found.usage[row]),
        line("status", "", status_names(rows.status[row])),
    ]
    notes = sentence("Reason", rows.reason[row]), sentence("Reading", kind.reading)
    return section(f"{clause}: {kind.name}", lines, notes)


def member_requirements(run: Run, what: str, target: int, brief: bool = False) -> Further:
    """Of one of the "panels" or "elements": its worst row of each kind, and what does not pass."""
    if (found := run.requirements) is None:
        return Further([], [], NOT_COUNTED)
    marks = getattr(found, what)
    own = marks.row[marks.target == target]
    best = best_rows(found.rows.kind[own], found.severity[own], len(found.kinds))
    rows = own[best[best >= 0]]
    status = int(found.rows.status[rows].max(initial=NOT_COUNTED))
    shown = rows[found.rows.status[rows] > PASS] if brief else rows
    sections = [requirement_section(run, row) for row in shown]
    return Further(sections, list(_findings(run, rows)), status)


def _findings(run: Run, rows: Ints) -> Iterator[str]:
    found = run.requirements
    assert found
    for status, verb in ((FAIL, "It FAILS UR S21 in"), (NOT_ASSESSED, "NOT ASSESSED to UR S21")):
        kinds = (found.kinds[at] for at in found.rows.kind[rows[found.rows.status[rows] == status]])
        if names := ", ".join(f"{kind.name} [{kind.clause}]" for kind in kinds):
            yield sentence(verb, names)


def clause_sheet(run: Run, clause: str) -> CalculationSheet:
    """The governing member of each requirement of a clause, such as "3.3", or of "all"."""
    if (found := run.requirements) is None:
        raise InputError(
            f"{run}: this run was not judged to UR S21. Check it with a job file that has [s21] "
            "or a load case of the type weather."
        )
    asked = clause.lower().removeprefix("ur").strip().removeprefix("s21").strip(" []") or "all"
    rows = governing_rows(run)
    if asked != "all":
        numbers = [f"{kind.clause}." for kind in found.kinds]
        rows = rows[[n.startswith(f"{asked}.") or asked.startswith(n) for n in numbers]]
    if len(rows) == 0:
        known = ", ".join(dict.fromkeys(kind.clause for kind in found.kinds))
        raise InputError(f"{run}: no requirement of a clause {clause}. It has {known}, or all.")
    worst = rows[found.severity[rows].argmax()]
    return CalculationSheet(
        "UR S21" + f" [{asked}]" * (asked != "all"),
        str(status_names(found.rows.status[worst])),
        ("Each requirement at its worst member; requirements.csv has all.", *_findings(run, rows)),
        tuple(requirement_section(run, row) for row in rows),
    )
