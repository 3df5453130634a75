"""Any one failure fails a run, any one gap keeps it from passing, and the writers only show it."""

import json
from dataclasses import replace

import numpy as np
import pytest

import fepost
from fepost.assessment import rule_inputs
from fepost.assessment.conclusion import conclude
from fepost.commands.check import pipeline
from fepost.common.verdict import FAIL, NOT_ASSESSED, Verdict
from fepost.rules import RULE_NAMES
from readers.common.arrays import updated
from tests.support.paths import cover
from tests.support.results import with_job

STRONG = """
material = [{ material = 1, yield = 460 }]
girder = [{ all = true, tripping_span = 1600 }]
load_case = [{ id = "1-3", allowable = 2 }, { id = 1, type = "weather" }]
"""


def concluded_after(change, tmp_path, monkeypatch):
    def changed(run, inputs, outcome):
        return conclude(run, *change(run, inputs, outcome))

    monkeypatch.setattr(pipeline, "conclude", changed)
    summary = with_job(tmp_path, STRONG).summary
    return summary["verdict"], summary["exit_status"]


def in_a_panel(**values):
    def change(run, inputs, outcome):
        run.governing = {"s35": updated(run.governing["s35"], 7, **values)}
        return inputs, outcome

    return change


def in_an_element(kind, status):
    def change(run, inputs, outcome):
        run.s21 = replace(run.s21, **{kind: updated(getattr(run.s21, kind), 7, status=status)})
        return inputs, outcome

    return change


def in_a_requirement(status):
    def change(run, inputs, outcome):
        rows = updated(run.requirements.rows, 7, status=status)
        run.requirements = replace(run.requirements, rows=rows)
        return inputs, outcome

    return change


def in_the_deflection(status):
    return lambda run, inputs, found: (
        inputs,
        replace(found, deflection=replace(found.deflection, status=status)),
    )


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (in_a_panel(), ("pass", 0)),
        (in_a_panel(status=FAIL), ("fail", 1)),
        (in_a_panel(violation="too slender"), ("fail", 1)),
        (in_a_panel(status=NOT_ASSESSED), ("not assessed", 3)),  # even without a reason
        (in_a_panel(reason="a check is missing"), ("not assessed", 3)),
        (in_an_element("shells", FAIL), ("fail", 1)),
        (in_an_element("beams", FAIL), ("fail", 1)),
        (in_an_element("beams", NOT_ASSESSED), ("not assessed", 3)),
        (in_a_requirement(FAIL), ("fail", 1)),
        (in_a_requirement(NOT_ASSESSED), ("not assessed", 3)),
        (in_the_deflection(FAIL), ("fail", 1)),
        (in_the_deflection(NOT_ASSESSED), ("not assessed", 3)),
        (
            lambda _, inputs, found: (replace(inputs, missing_loads=("x",)), found),
            ("not assessed", 3),
        ),
    ],
)
def test_one_finding_decides(tmp_path, monkeypatch, change, expected):
    assert concluded_after(change, tmp_path, monkeypatch) == expected


def test_the_files_and_the_exit_status_follow_the_record(cli, tmp_path, monkeypatch):
    doubtful = Verdict(failed=False, incomplete=True)
    monkeypatch.setattr(pipeline, "conclude", lambda *a: replace(conclude(*a), verdict=doubtful))
    done = cli("demo", "-o", tmp_path)  # a cover that fails
    assert (done.status, "Verdict: NOT ASSESSED" in done.out) == (3, True)
    assert json.loads((tmp_path / "summary.json").read_text())["verdict"] == "not assessed"


@pytest.mark.parametrize("name", ["untidy", "shell_stiffened"])
def test_the_size_of_the_blocks_changes_nothing(monkeypatch, name):
    whole = fepost.check(*cover(name), yield_stress=355, rule=RULE_NAMES)
    monkeypatch.setattr(rule_inputs, "BLOCK", 7)
    parted = fepost.check(*cover(name), yield_stress=355, rule=RULE_NAMES)
    np.testing.assert_equal((parted.panels, parted.cases), (whole.panels, whole.cases))
