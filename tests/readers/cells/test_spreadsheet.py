import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from readers.cells import files
from readers.cells.numbers import STRING, to_floats
from readers.cells.spreadsheet import TEXT, read_sheet
from readers.common.errors import InputError

KNOWN = {"name": TEXT, "a": "mm", "t": "mm", "sigma_x": "N/mm²"}
CLEAN = "name,a,t,sigma_x\nSøm,2400,12.5,-60\nB,800,8,7.25\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def read(tmp_path):
    def from_content(content, known=KNOWN):
        path = tmp_path / "table.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_sheet(path, known)

    return from_content


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


SAVED = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "code page": EUROPEAN.encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "thousands": EUROPEAN.replace("2400", "2.400"),
    "sep line": "sep=|\n" + CLEAN.replace(",", "|"),
    "title and blanks": "Cover 3, rev B\n\n" + EUROPEAN.replace("\nB", "\n;;;\n\nB") + "\n\n",
    "remark": CLEAN.replace("\nB", "\n# checked, twice, by, the, yard\nB"),
    "case and Greek": CLEAN.replace("name,a,t,sigma_x", " NAME , A,T,σx"),
    "units in headers": "name,a [m],t (cm),Sigma X kPa\nSøm,2.4,1.25,−60000\nB,0.8,0.8,7250\n",
    "row of units": CLEAN.replace("\nS", "\n,mm,[mm],MPa\nS"),
    "row of dashes": CLEAN.replace("\nS", "\n,-,-,-\nS"),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_a_table_as_people_save_it(read, content):
    sheet = read(content)
    assert sheet.texts("name").tolist() == ["Søm", "B"]
    numbers = np.array([sheet.numbers(name) for name in ("a", "t", "sigma_x")])
    assert numbers == pytest.approx(np.array([[2400, 800], [12.5, 8], [-60, 7.25]]))


REFUSED = {
    "no header": ("1,2\n3,4\n", "no header"),
    "no rows": ("name,a\n\n", "no rows"),
    "word": ("Title\n\nname,a\nA,1\n\nB,tall\n", "line 6, column 'a': 'tall'"),
    "after a cell of two lines": ('name,a\n"A\nB",1\nC,nan\n', "line 4, column 'a'"),
    "underscore": ("name,a\nA,1_0\n", "not a finite number"),
    "ambiguous": ("name\ta\nA\t2.400\n", "ambiguous"),
    "too many cells": ("name,a\nA,2,5\n", "line 2: 3 cells"),
    "too many cells after a #": ("name,a,t\n#1,2,5,8\n", "line 2: 4 cells"),
    "open quotation": ('name,a,t\n"A,1,2\nB,1,2\nC",1,2\n', "quotation mark"),
    "twice": ("name,a,A\nA,1,2\n", "also read as 'a'"),
    "wrong unit": ("name,a [kN]\nA,1\n", "no unit for this column"),
    "old workbook": (b"\xd0\xcf\x11\xe0" + bytes(50), "old .xls"),
    "damaged workbook": (b"PK\x03\x04" + bytes(50), "no readable .xlsx"),
}


@pytest.mark.parametrize(("content", "message"), REFUSED.values(), ids=REFUSED)
def test_refusal_names_the_place(read, content, message):
    with pytest.raises(InputError, match=message) as refusal:
        read(content).numbers("a")
    assert "table.csv" in str(refusal.value)


def test_a_table_above_a_wider_one_is_no_title(read):
    content = "a,b,c,d,e,f,\n1,2,3,4,5,6,\n\na,b,c,d,e,f,g\n1,2,3,4,5,6,7\n"
    with pytest.raises(InputError, match="line 4, column 'a'"):
        read(content, dict.fromkeys("abcdefg", "")).numbers("a")


@pytest.mark.parametrize("limit", ["MAX_BYTES", "MAX_CELLS", "MAX_COLUMNS"])
def test_limits_of_size(read, monkeypatch, limit):
    monkeypatch.setattr(files, limit, 3)
    with pytest.raises(InputError, match="exceeds the limit"):
        read(CLEAN)


def test_workbook_with_a_title_and_numbers_stored_as_text(tmp_path):
    rows = [["Cover 3"], [], [None, "Name", "A [m]"], [None, 7, 2.4], [], [None, "B", "0,8"]]
    sheet = read_sheet(workbook(tmp_path / "t.xlsx", notes=[["Read me"]], panels=rows), KNOWN)
    assert sheet.numbers("a").tolist() == [2400, 800]
    assert sheet.texts("name").tolist() == ["7", "B"]
    assert sheet.lines.tolist() == [4, 6]


def test_one_of_several_worksheets_must_be_named(tmp_path):
    path = workbook(tmp_path / "t.xlsx", fore=[["a"], [1]], aft=[["a"], [2]])
    with pytest.raises(InputError, match="'fore', 'aft'"):
        read_sheet(path, KNOWN)
    assert read_sheet(path, KNOWN, worksheet="AFT").numbers("a") == [2]


def test_a_formula_without_a_value_is_no_blank(tmp_path):
    sheet = read_sheet(workbook(tmp_path / "t.xlsx", s=[["a", "t"], [1, "=A2*2"]]), KNOWN)
    with pytest.raises(InputError, match="formula without a saved value"):
        sheet.numbers("t", blank=0.0)


@given(st.integers(-(10**11), 10**11), st.sampled_from([",.", ".,", " ,", "'."]))
def test_numbers_with_any_pair_of_marks(cents, marks):
    text = f"{cents / 100:,.2f}".translate(str.maketrans(",.", marks))
    assert to_floats(np.array([text], STRING)) == [cents / 100]
