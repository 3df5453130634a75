import math

import pytest

from fepost.commands.explain.api import explain
from fepost.commands.table.api import check_table
from fepost.rules import RULE_NAMES
from tests.support.tables import DECK, EXAMPLE, WEB, values_of, write_rows


@pytest.mark.parametrize("rule", RULE_NAMES)
def test_the_sheet_gives_the_table_s_result(rule):
    found = check_table(EXAMPLE, rule=rule).panels
    for row, (eta, status) in enumerate(zip(found["eta"], found["status"], strict=True), 1):
        sheet = explain(EXAMPLE, row=row, rule=rule)
        assert sheet.status == status
        if math.isnan(eta):
            assert found["reason"][row - 1] in " ".join(sheet.summary)
        else:
            assert values_of(sheet, "η", "Result") == pytest.approx([eta], rel=1e-6)


def test_steps_come_with_unit_and_clause():
    lines = [line for part in explain(DECK).sections for line in part.lines]
    euler = math.pi**2 * 206_000 / (12 * 0.91) * (12.5 / 800) ** 2
    step = next(line for line in lines if line.symbol.replace("_", "") == "σE")
    assert (step.values[0], step.unit) == (pytest.approx(euler), "N/mm²")
    assert step.clause


def test_a_row_is_chosen_by_number_by_name_or_as_the_worst(cli, tmp_path):
    path = write_rows(tmp_path / "in.csv", WEB, WEB | {"name": "thin", "t": 5}, DECK)
    for options, title in (
        ((), "Row 2: thin"),
        (("--row", 1), "Row 1: web"),
        (("--name", "DECK"), "Row 3: deck"),
    ):
        shown = cli("explain", path, *options)
        assert (shown.status, shown.out.splitlines()[0]) == (0, title)


def test_a_table_of_results_tells_its_rule_and_allowable(tmp_path):
    result = check_table(DECK, rule="dnv-rp-c201", allowable=0.1, out=tmp_path / "out.csv")
    sheet = explain(tmp_path / "out.csv")
    assert values_of(sheet, "η", "Result") == pytest.approx(result.panels["eta"])
    assert (sheet.status, values_of(sheet, "η_all", "Result")) == ("fail", (0.1,))


def test_two_stiffeners_stand_side_by_side():
    assert "250 | 300 mm" in str(explain(DECK | {"hw_2": 300}))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--row", 0), "Give 1 to 3"),
        (("--name", "dekc"), "Is 'deck' meant?"),
        (("--name", "web"), "rows 1, 2 are named"),
        (("--name", "deck", "--row", 1), "Give one of them"),
        (("--element", 5), "--element does not apply"),
        (("--rule", "eurocode"), "no rule 'eurocode'"),
    ],
)
def test_refusals(cli, tmp_path, options, message):
    refused = cli("explain", write_rows(tmp_path / "in.csv", WEB, WEB, DECK), *options)
    assert refused.status == 2
    assert message in refused.err
