import tempfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fepost.writers import csv_table
from fepost.writers.csv_table import write_csv
from tests.support.results import rows


def written(values):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        write_csv(path, {"row": np.arange(len(values)), "value": values})
        return [row["value"] for row in rows(path)]


@given(st.lists(st.floats(-1e12, 1e12), min_size=1))
def test_numbers_keep_six_digits(values):
    assert list(map(float, written(np.array(values)))) == pytest.approx(values, 5.1e-6, 5.1e-9)


@given(st.lists(st.integers(-(2**53), 2**53), min_size=1))
def test_ids_keep_every_digit(values):
    assert written(np.array(values)) == list(map(str, values))


def test_nan_is_blank_and_a_failure_without_bound_is_inf():
    values = np.array([np.nan, np.inf, -np.inf, -0.0, 0.05, 1e20])
    assert written(values) == ["", "inf", "-inf", "0", "0.05", "inf"]


def test_text_stays_text():
    texts = ['a "b", c;\nd', "Lukendeckel Ø", "", "=1+1", " @SUM(A1)"]
    assert written(np.array(texts, object)) == [*texts[:3], "'=1+1", "' @SUM(A1)"]


def test_a_users_cells_keep_their_digits_and_their_signs(tmp_path, monkeypatch):
    monkeypatch.setattr(csv_table, "_MOST_BYTES", 100)  # the long remark then halves the rows
    own = np.array([0.123456789012, None, "-5", "-A1", True, "x" * 500, np.nan], object)
    path = tmp_path / "table.csv"
    csv_table.write_columns(path, ["own", "eta"], [[own, np.full(7, 0.123456789012)]], typed=1)
    expected = ["0.123456789012", "", "-5", "'-A1", "True", "x" * 500, ""]
    assert rows(path) == [{"own": text, "eta": "0.123457"} for text in expected]
