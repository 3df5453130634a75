"""What the report calls a pass: on page 1, in the requirements, and for each panel."""

import numpy as np
import openpyxl
import pytest

import fepost
from fepost.commands.check.result import run_of
from fepost.commands.report.api import write_report
from fepost.commands.report.content import content_of
from fepost.commands.report.scene import scene_of
from fepost.writers import colours
from tests.support.paths import shared
from tests.support.results import checked

ROWS = (
    "[...document.querySelectorAll('{} tbody tr')].map(r => [...r.cells].map(c => c.textContent))"
)


def fault(name, job="job.toml"):
    folder = shared(f"faults/s21/{name}")
    return fepost.check(folder / "m.bdf", folder / "m.op2", job=folder / job)


def clauses(page):
    return {row[0]: row[2:] for row in page.value(ROWS.format(".clauses"))}


@pytest.fixture(scope="module")
def thin(tmp_path_factory):
    """Its top plating is 4.5 mm where 6 mm is needed, and nothing buckles."""
    result = fault("thin_plate")
    return result, *write_report(result, tmp_path_factory.mktemp("thin"))


def test_without_a_job_file_there_is_a_plain_sentence_and_no_clause(browser, tmp_path):
    page = browser.open(write_report(checked("u_stiffened"), tmp_path).page)
    assert "only buckling and yield were judged" in page.texts(".scope")[0]
    assert page.texts(".clauses, #requirements") == []


def test_without_a_weather_load_the_deflection_is_not_checked(browser, tmp_path):
    page = browser.open(write_report(fault("deflection", "noweather.toml"), tmp_path).page)
    passing = {number for number, (status, *_) in clauses(page).items() if status == "pass"}
    assert clauses(page)["3.1.2"][0] == "not checked"
    assert passing == {"3.1.1", "3.6.3"}


def test_page_1_and_the_requirements_give_the_figures_of_a_thin_plate(browser, thin):
    page = browser.open(thin[1])
    status, finding = clauses(page)["3.2"]
    assert status == "fail"
    assert "4.5 mm" in finding
    assert "top plating" in page.texts(".verdict p")[0]
    assert {clauses(page)[number][0] for number in ("5", "6.1", "6.2")} == {"not checked"}
    # Required and offered, net and then with 2 mm for corrosion; renewed below net + 0.5.
    tails = [row[-6:] for row in page.value(ROWS.format("#requirements"))]
    assert ["6.00", "4.50", "8.00", "6.50", "5", "fail"] in tails
    assert any("[3.2]" in title for title in page.texts("#requirements .steps h4"))


def test_a_panel_that_fails_in_a_requirement_alone_is_a_failure_all_over_the_page(browser, thin):
    panels, page = thin[0].panels, browser.open(thin[1])
    too_thin = np.flatnonzero(panels["t"] == 4.5)
    assert set(panels["status"][too_thin]) == {"pass"}
    assert page.texts(".tiles .fail b") == [str(len(too_thin))]
    for row in page.value(ROWS.format(".every-panel")):
        assert ("fail" in row) == (int(row[0]) - 1 in too_thin)
    number = page.value("document.querySelector('article:has(h3 .fail)').dataset.sheet")
    assert int(number) - 1 in too_thin
    page.click("#table tbody td")
    assert page.texts("#card .chip") == page.texts("#table .selected .chip") == ["fail"]
    page.enter("#showing", "failures")
    shown = "v => [...v.panel].filter((p, f) => p >= 0 && v.shows(p, v.band[f]))"
    assert set(page.value(f"({shown})(report.viewer)")) == set(too_thin)
    assert page.errors() == []


def test_no_failing_panel_is_painted_blue_or_grey(reported):
    run = run_of(reported.result)
    panels = content_of(run).panels
    scene, own = scene_of(run, panels), panels["status"] != "fail"
    otherwise = own & ((panels["yield_status"] == "fail") | (panels["violation"] != ""))
    assert otherwise.any()
    bands = scene.band[np.append(otherwise, False)[scene.panel]]
    assert set(bands) == {colours.OTHERWISE_BAND}


def test_the_workbook_has_every_requirement_and_shades_no_partial_pass(thin):
    book = openpyxl.load_workbook(thin[2])
    statuses = [row[6] for row in book["Requirements"].iter_rows(min_row=2, values_only=True)]
    assert statuses == thin[0].requirements["status"].tolist()
    sheet = book["Panels"]
    shaded = {
        sheet.cell(1, next(iter(ranges.sqref)).min_col).value
        for ranges in sheet.conditional_formatting
        if any(rule.formula != ['"fail"'] for rule in ranges.rules)
    }
    assert shaded == {"overall_status"}
