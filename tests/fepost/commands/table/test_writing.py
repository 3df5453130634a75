"""The files that `fepost table` writes."""

import datetime

import openpyxl
import pytest

from fepost.commands.table.api import check_table
from fepost.rules import RULE_NAMES, load_rule
from fepost.writers import xlsx
from readers.common.errors import InputError
from tests.support.tables import DECK, EXAMPLE, WEB, read_rows, write_rows

HARMLESS = ["007", "1.10", "-5", "+3,5", "-", 'a "b", c;d', "two\nlines", "船 Ø", "<r>x</r>"]
FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)"]


def cells_of(path):
    header, *rows = openpyxl.load_workbook(path).active.iter_rows()
    return {cell.value: [row[at] for row in rows] for at, cell in enumerate(header)}


@pytest.fixture
def noted(tmp_path):
    return write_rows(tmp_path / "in.csv", *(WEB | {"=note": t} for t in HARMLESS + FORMULAS))


def test_csv_keeps_text_as_typed_and_marks_formulas(noted, tmp_path):
    check_table(noted, out=tmp_path / "out.csv")
    rows = read_rows(tmp_path / "out.csv")
    assert [row["'=note"] for row in rows] == HARMLESS + [f"'{text}" for text in FORMULAS]
    assert rows[0]["sigma_y"] == "-10"


def test_a_workbook_holds_text_as_text_and_numbers_as_numbers(noted, tmp_path):
    result = check_table(noted, out=tmp_path / "out.xlsx")
    cells = cells_of(tmp_path / "out.xlsx")
    assert [str(cell.value) for cell in cells["=note"]] == HARMLESS + FORMULAS
    assert "f" not in {cell.data_type for column in cells.values() for cell in column}
    assert cells["t"][0].value == 12.5
    assert cells["eta"][0].value == pytest.approx(result.panels["eta"][0])
    assert cells["eta_stiffener"][0].value is None


def test_dates_and_an_infinite_utilisation_reach_a_workbook(tmp_path):
    day = datetime.datetime(2024, 2, 1)
    check_table(DECK | {"pressure": 5000, "date": [day]}, out=tmp_path / "out.xlsx")
    cells = cells_of(tmp_path / "out.xlsx")
    assert [cells[name][0].value for name in ("date", "eta", "status")] == [day, "inf", "fail"]


def test_users_columns_with_the_names_of_results_are_kept(tmp_path):
    check_table(WEB | {"Status": "draft", "reason": "new"}, out=tmp_path / "out.csv")
    [row] = read_rows(tmp_path / "out.csv")
    names = ("Status_input", "status", "reason", "reason_fepost")
    assert [row[name] for name in names] == ["draft", "pass", "new", ""]


def test_decimal_commas_give_the_file_of_a_clean_table(tmp_path):
    clean = write_rows(tmp_path / "clean.csv", WEB, DECK)
    text = clean.read_text().replace(",", ";").replace(".", ",").replace("2400", "2.400")
    (tmp_path / "saved.csv").write_text(f"Cover 3\n\n{text}", "utf-16")
    for name in ("clean", "saved"):
        check_table(tmp_path / f"{name}.csv", out=tmp_path / f"{name}_out.csv")
    assert read_rows(tmp_path / "saved_out.csv") == read_rows(tmp_path / "clean_out.csv")


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_results_can_be_checked_again_and_leave_nothing_stale(tmp_path, suffix):
    earlier = tmp_path / f"earlier.{suffix}"
    check_table(EXAMPLE, out=earlier, rule=RULE_NAMES, allowable=0.1)
    check_table(earlier, out=tmp_path / "again.csv")
    check_table(EXAMPLE, out=tmp_path / "fresh.csv")
    assert read_rows(tmp_path / "again.csv") == read_rows(tmp_path / "fresh.csv")


def test_a_refusal_leaves_the_earlier_output(cli, tmp_path, monkeypatch):
    out = tmp_path / "out.xlsx"
    out.write_text("earlier")
    refused = cli("table", write_rows(tmp_path / "in.csv", WEB | {"t": 0}), "-o", out)
    assert refused.status == 2
    assert "line 2, column 't'" in refused.err
    with pytest.raises(InputError, match="at most 32767 characters"):
        check_table(WEB | {"note": ["", "x" * 40_000]}, out=out)
    monkeypatch.setattr(xlsx, "MOST_ROWS", 2)
    with pytest.raises(InputError, match="holds 2 rows"):
        check_table(EXAMPLE, out=out)
    assert out.read_text() == "earlier"
    assert {path.name for path in tmp_path.iterdir()} == {"in.csv", "out.xlsx"}


def test_the_user_s_table_is_never_overwritten(cli, tmp_path):
    table = write_rows(tmp_path / "in.csv", WEB)
    before = table.read_bytes()
    assert cli("table", table, "-o", table).status == 2
    assert cli("table", "--template", "-o", table).status == 2
    assert table.read_bytes() == before


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_the_template_passes_and_offers_the_rules_columns(cli, tmp_path, suffix):
    plain, wide = tmp_path / f"plain.{suffix}", tmp_path / f"wide.{suffix}"
    assert cli("table", "--template", "-o", plain).status == 0
    assert cli("table", plain).status == 0
    cli("table", "--template", "-o", wide, "--rule", ",".join(RULE_NAMES))
    offered = {header.split(" [")[0] for header in check_table(wide, rule=RULE_NAMES).panels}
    assert {column.name for name in RULE_NAMES for column in load_rule(name).columns} <= offered


def test_the_list_of_columns_follows_the_rule(cli):
    assert "pressure_two_hinge" in cli("table", "--columns", "--rule", "classnk").out
    assert "pressure_two_hinge" not in cli("table", "--columns").out
