"""The one writer of workbooks, as openpyxl reads it."""

from datetime import UTC, date, datetime, time

import numpy as np
import openpyxl
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.utils.escape import unescape

from fepost.commands.report.tables import table
from fepost.writers.colours import STATUS
from fepost.writers.workbook import Worksheet, WorksheetColumn
from fepost.writers.xlsx import write_xlsx


def test_rows_past_the_limit_go_on_in_further_sheets(tmp_path):
    ids = np.arange(7) + 99_999_990
    write_xlsx(tmp_path / "a.xlsx", [table("Panels", {"id": ids}), table("None", {"id": []})], 3)
    book = openpyxl.load_workbook(tmp_path / "a.xlsx", read_only=True)
    assert book.sheetnames == ["Panels", "Panels (2)", "Panels (3)", "None"]
    found = [row[0] for sheet in book for row in sheet.iter_rows(min_row=2, values_only=True)]
    assert found == ids.tolist()
    book.close()


@given(
    st.lists(st.text(min_size=1) | st.sampled_from(["=A1", " 007", "_x000D_", "a\r\n"]), min_size=1)
)
def test_any_text_comes_back(tmp_path_factory, texts):
    path = tmp_path_factory.getbasetemp() / "texts.xlsx"
    write_xlsx(path, [table("Texts", {"text": texts})])
    cells = openpyxl.load_workbook(path).active["A"][1:]
    assert [(cell.data_type, unescape(cell.value)) for cell in cells] == [("s", t) for t in texts]


def test_each_cell_of_a_mixed_column_keeps_its_kind(tmp_path):
    noon = datetime(2024, 2, 1, 12, 30)
    same = [True, 1, 0.1234567890123, "007", "=A1", None, noon, time(6, 15)]
    cells = np.array([*same, noon.replace(tzinfo=UTC), date(2024, 2, 1), np.nan, np.inf], object)
    write_xlsx(tmp_path / "a.xlsx", [Worksheet("Own", (WorksheetColumn("<r>x</r>", cells),))])
    found = [cell.value for cell in openpyxl.load_workbook(tmp_path / "a.xlsx").active["A"]]
    expected = ["<r>x</r>", *same, noon, datetime(2024, 2, 1), None, "inf"]
    assert list(map(repr, found)) == list(map(repr, expected))


def test_a_status_is_shaded_as_everywhere_and_choices_are_offered(tmp_path):
    column = WorksheetColumn("status", np.array(["pass"]), choices=("pass", "fail"))
    write_xlsx(tmp_path / "a.xlsx", [Worksheet("Results", (column,))])
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx").active
    rules = [rule for cells in sheet.conditional_formatting for rule in cells.rules]
    shades = {rule.formula[0].strip('"'): rule.dxf.fill.bgColor.rgb[2:].lower() for rule in rules}
    assert shades == {word: colour.wash[1:] for word, colour in STATUS.items()}
    assert [one.formula1 for one in sheet.data_validations.dataValidation] == ['"pass,fail"']
