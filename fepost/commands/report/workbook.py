"""report.xlsx: which tables it holds."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from fepost.commands.report.content import Content
from fepost.commands.report.frame import DISCLAIMER, TITLE_FIELDS
from fepost.commands.report.payload import MOST_CASE_RESULTS
from fepost.commands.report.tables import records, table
from fepost.common.verdict import NOT_ASSESSED
from fepost.store import Run
from fepost.writers.workbook import Worksheet
from fepost.writers.xlsx import write_xlsx

_MOST_CASE_COLUMNS = 16_000  # the format allows 16,384 columns
_ADDED_LAST = ("overall_status", "fails_in")  # so that the released columns keep their places


def write_workbook(path: Path, run: Run, content: Content) -> None:
    cases = len(run.cases)
    results = cases * len(content.panels) * len(run.modes)
    by_case = cases <= _MOST_CASE_COLUMNS and results <= MOST_CASE_RESULTS
    where_filled = (
        *(content.violations, content.yielding, content.mesh, content.outside, content.left_out),
        *(content.overruled, content.remarks, content.warnings, content.findings),
    )
    clauses = records("UR S21", ("clause", "title", "status", "finding"), content.clauses)
    requirements = [content.requirements.every] if content.requirements else []
    names = [column.name for column in content.panels.columns]
    tables = [
        _summary(content, by_case),
        content.panels.only(sorted(names, key=_ADDED_LAST.__contains__)),
        *(_by_case(run, content, rule) for rule in run.modes if by_case),
        content.load_cases,
        *([content.rules] if len(run.modes) > 1 else []),
        content.gaps,
        *filter(len, where_filled),
        content.inputs,
        content.assumptions,
        *filter(len, (clauses, *requirements, content.plates, content.profiles, content.load_sums)),
    ]
    write_xlsx(path, tables)


def _summary(content: Content, by_case: bool) -> Worksheet:
    basis, block = content.basis, content.title_block
    cases = (
        "The sheets 'eta by case' give each panel's η in each load case. Failures are shaded."
        if by_case
        else "Too many for this workbook. `fepost check --all-cases` writes them to cases.csv."
    )
    rows = [
        ("Buckling report", "", content.title),
        ("Verdict", content.verdict, content.causes),
        ("Scope", "", content.scope),
        *((name.capitalize(), "", block[name]) for name in TITLE_FIELDS if name in block),
        *((check.title, check.status, check.finding) for check in content.checks),
        *((item, "", value) for item, value in zip(basis["item"], basis["value"], strict=True)),
        ("Panels", "", "Each at its governing load case; usage is eta over its allowable."),
        ("Panels' status", "", "overall_status is of all checks; status is of buckling alone."),
        ("Load cases", "", content.load_cases.note),
        ("Results by load case", "", cases),
        ("Blank cells", "", "A check that does not apply or was not made; see status and reason."),
        ("inf", "", "An infinite utilisation, which is a failure. It stands as text."),
        ("Approval", "", DISCLAIMER),
    ]
    return records("Summary", ("item", "status", "finding"), rows)


def _by_case(run: Run, content: Content, rule: str) -> Worksheet:
    eta, status = (run.column(f"by_case/{rule}", name) for name in ("eta", "status"))
    eta = np.where(status == NOT_ASSESSED, np.nan, eta)
    columns = {name: content.panels[name] for name in ("panel", "element")}
    columns |= {f"eta_{case.id}": found for case, found in zip(run.cases, eta, strict=True)}
    made = table("eta by case" + f", {rule}" * (len(run.modes) > 1), columns)
    allowables = [None, None, *(case.allowables[rule] for case in run.cases)]
    judged = zip(made.columns, allowables, strict=True)
    return replace(made, columns=tuple(replace(one, allowable=limit) for one, limit in judged))
