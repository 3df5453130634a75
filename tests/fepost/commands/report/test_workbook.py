"""The workbook, as openpyxl reads it."""

import numpy as np
import openpyxl
import pytest


@pytest.fixture(scope="module")
def book(reported):
    return openpyxl.load_workbook(reported.workbook)


def columns(sheet):
    return {header: list(cells) for header, *cells in sheet.iter_cols(values_only=True)}


def test_panels_are_numbers_under_their_units(book, reported):
    found = columns(book["Panels"])
    assert {"a [mm]", "sigma_x [N/mm²]", "pressure [kN/m²]", "t_net [mm]", "eta"} <= set(found)
    found = {header.split(" [")[0]: cells for header, cells in found.items()}
    assert "inf" in found["eta"]
    for name, values in reported.result.panels.items():
        if values.dtype.kind in "fi":
            assert {cell for cell in found[name] if isinstance(cell, str)} <= {"inf"}
            numbers = np.array(found[name], float)
            assert numbers == pytest.approx(values, rel=1e-6, nan_ok=True), name
        else:
            assert found[name] == [text or None for text in values.tolist()]


def test_each_load_case_has_its_allowable_and_its_results(book, reported):
    cases = reported.result.cases
    assert columns(book["Load cases"])["allowable"] == [0.8, 1, 0.9, 1, 0.9, 1]
    second = cases["eta_s35"][cases["load_case"] == 2]
    assert columns(book["eta by case, s35"])["eta_2"] == pytest.approx(second, abs=1e-4)
    statuses = cases["status_s11a"][cases["load_case"] == 2]
    marked = [cell == "not assessed" for cell in columns(book["eta by case, s11a"])["eta_2"]]
    assert marked == (statuses == "not assessed").tolist()
    assert any(marked)
    assert columns(book["Load cases"])["failing_panels"][2] == (second > 0.9).sum()


def test_every_excluded_and_every_yielding_element_is_listed(book, reported):
    elements = reported.result.elements
    excluded = elements["element"][elements["role"] == "excluded"].tolist()
    assert columns(book["Elements left out"])["element"] == excluded != []
    listed = columns(book["Yield"])
    failing = {e for e, s in zip(listed["element"], listed["status"], strict=True) if s == "fail"}
    assert failing == set(elements["element"][elements["yield_status"] == "fail"]) != set()


def test_every_sheet_filters_keeps_its_header_and_holds_no_formula(book, reported):
    for sheet in book:
        assert sheet.freeze_panes in ("A2", "B2")
        assert sheet.auto_filter.ref == sheet.dimensions
        assert not [cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
    assert columns(book["Load cases"])["label"][:3:2] == list(reported.names[:2])
