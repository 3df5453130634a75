"""The page in headless Chromium, without WebGL, used with the mouse."""

import hashlib
from pathlib import Path

import numpy as np
import pytest

from fepost.writers import colours


@pytest.fixture(scope="module")
def page(browser, reported):
    return browser.open(reported.page)


@pytest.fixture(autouse=True)
def _fresh_and_faultless(page):
    yield
    assert page.errors() == []
    page.value("window.report?.table.clear()")


def column(page, name):
    at = page.value(f"document.querySelector('[data-sort={name}]').cellIndex") + 1
    return page.texts(f"#table tbody td:nth-child({at})")


def kept(page):
    return np.flatnonzero(page.value("[...report.table.kept]")).tolist()


def look(page, turn, tilt):
    page.click(f'[data-view="{turn} {tilt}"]')


def offset(page, x, y):
    """From the canvas's middle to a point of the cover, 12.8 m x 12 m, in plan."""
    _, _, width, height = page.box("canvas")
    scale = 0.92 * min(width / 12800, height / 12000)
    return (x - 6400) * scale, (6000 - y) * scale


def colour_at(page, right, down):
    return page.value(
        "(c => [...c.getContext('2d').getImageData("
        f"c.width / 2 + {right} * c.width / c.clientWidth, "
        f"c.height / 2 + {down} * c.width / c.clientWidth, 1, 1).data].slice(0, 3))"
        "(document.querySelector('canvas'))"
    )


def test_it_fetches_nothing(page, reported):
    urls = [sent["request"]["url"] for sent in page.seen("Network.requestWillBeSent")]
    assert [url for url in urls if not url.startswith("data:")] == [reported.page.as_uri()]


def test_the_verdict_names_its_causes_and_the_inputs_their_hashes(page, reported):
    failing = (reported.result.panels["status"] == "fail").sum()
    assert page.texts(".verdict strong") == ["fail"]
    for cause in (f"buckling of {failing} panels", "slenderness", "yield"):
        assert cause in page.texts(".verdict p")[0]
    files = [Path(file["path"]) for file in reported.result.summary["inputs"]]
    assert page.texts("td.sha256") == [hashlib.sha256(f.read_bytes()).hexdigest() for f in files]


def test_names_stay_text(page, reported):
    formula, markup, reason = reported.names
    assert page.texts("h1") == [markup]
    assert page.texts("td.label")[::2] == [formula, markup, markup]
    assert f"Load case 2: {markup}" in page.texts("#colouring option")
    assert any(reason in text for text in page.texts("#gaps td.reason"))
    assert page.texts("#made") == []


def test_every_number_and_text_of_the_table_is_the_result(page, reported):
    shown = page.value(
        "Object.fromEntries(report.columns.map(c => [c.name, [...c.raw].map((_, i) => c.text(i))]))"
    )
    for name, values in reported.result.panels.items():
        if values.dtype.kind not in "fi":
            assert shown[name] == values.tolist()
            continue
        decimals = max(len(text.partition(".")[2]) for text in shown[name])
        numbers = [float(text.replace("∞", "inf") or "nan") for text in shown[name]]
        assert numbers == pytest.approx(values, abs=0.51 / 10**decimals, nan_ok=True), name


def test_it_opens_on_the_worst_and_sorts_by_a_click(page, reported):
    panels = reported.result.panels
    assert column(page, "eta")[0] == "∞"
    for sign in (1, -1):
        page.click("[data-sort=tau] button")
        expected = sign * np.sort(sign * panels["tau"])
        assert list(map(float, column(page, "tau"))) == pytest.approx(expected[:25], abs=0.051)
    page.click("#next")
    assert list(map(float, column(page, "tau"))) == pytest.approx(expected[25:50], abs=0.051)
    page.click("[data-sort=role] button")
    page.click("[data-sort=role] button")
    assert set(column(page, "role")) == {"web"}


@pytest.mark.parametrize(
    ("typed", "test"),
    [
        (">0.7", lambda eta: eta > 0.7),
        (" <= 0,3", lambda eta: eta <= 0.3),
        ("0.5..0.9", lambda eta: (eta >= 0.5) & (eta <= 0.9)),
        ("inf", np.isinf),
    ],
)
def test_filters_combine(page, reported, typed, test):
    panels = reported.result.panels
    page.enter("[data-filter=eta]", typed)
    page.enter("[data-filter=role]", "plating")
    expected = np.flatnonzero(test(panels["eta"].round(3)) & (panels["role"] == "plating"))
    assert kept(page) == expected.tolist() != []
    assert {int(number) - 1 for number in column(page, "panel")} <= set(expected)
    assert f"of {len(expected)} panel" in page.texts("#count")[0]


def test_a_filter_that_cannot_be_read_is_marked_and_hides_nothing(page, reported):
    page.enter("[data-filter=eta]", "high")
    assert len(page.texts("input.invalid")) == 1
    assert len(kept(page)) == len(reported.result.panels["panel"])


def test_a_click_on_the_model_picks_the_panel_that_lies_there(page, reported):
    panels = reported.result.panels
    look(page, 0, 90)
    for row in np.flatnonzero(panels["role"] == "plating")[3::27]:
        page.click("canvas", *offset(page, panels["x"][row], panels["y"][row]))
        assert page.texts("#card h3") == [f"Panel {row + 1} {panels['overall_status'][row]}"]
        assert page.texts("#table .selected td")[0] == str(row + 1)
    page.click("canvas", *offset(page, 1600, 300))
    assert page.texts("#card h3") == ["In no panel"]
    assert reported.names[2] in page.texts("#card")[0]


def test_the_model_takes_the_colours_of_the_chosen_load_case(page, reported):
    cases = reported.result.cases
    here = (cases["element"] == 1401) & (cases["load_case"] == 3)
    assert cases["eta"][here] < 0.2 * cases["allowable"][here]
    look(page, 0, 90)
    place = offset(page, 8000, 3300)
    assert colour_at(page, *place) == pytest.approx(colours.rgb(colours.FAILING)[-1], abs=1)
    page.enter("#showing", "failures")
    page.enter("#colouring", f"Load case 3: {reported.names[1]}")
    assert colour_at(page, *place) == [255, 255, 255]
    page.enter("#showing", "everything")
    assert colour_at(page, *place) == pytest.approx(colours.rgb(colours.PASSING)[0], abs=1)
    page.enter("#colouring", "Governing result")


def test_a_cut_opens_the_plating_and_a_drag_turns_the_model(page):
    look(page, 0, 90)
    place = offset(page, 8000, 3300)
    page.enter("#cut", "100")
    assert colour_at(page, *place) == [255, 255, 255]
    page.enter("#cut", "0")
    assert colour_at(page, *place) != [255, 255, 255]
    x, y, _, _ = page.box("canvas")
    page.drag((x + 300, y + 400), (x + 300, y + 175))
    assert page.value("report.viewer.tilt") == pytest.approx(0)
    assert colour_at(page, *place) == [255, 255, 255]


def test_a_row_and_a_shell_id_lead_to_their_panel(page, reported):
    page.click("#table tbody tr:nth-child(3) td")
    assert page.texts("#card h3")[0].split()[1] == column(page, "panel")[2]
    elements = reported.result.elements
    page.enter("#element", "1585")
    assert (
        int(page.texts("#card h3")[0].split()[1]) == elements["panel"][elements["element"] == 1585]
    )
    page.enter("#element", "99999")
    assert page.texts("#card") == ["There is no shell 99999."]


def test_a_column_of_many_texts_is_searched(page):
    found = page.value(
        "(texts => { const [input, test] = textFilter({texts}); input.value = 'PART 29';"
        "return texts.filter((_, code) => test(input.value)(code)); })"
        "(Array.from({length: 300}, (_, i) => `Part ${i}`))"
    )
    assert found == ["Part 29", *(f"Part {number}" for number in range(290, 300))]


def test_the_worst_and_the_asked_panel_have_sheets_with_charts(page, reported):
    worst = reported.result.summary["worst"]["panel"]
    assert page.value("document.querySelector('article').dataset.sheet") == str(worst)
    assert page.texts('[data-sheet="7"] .chart h4') == ["Stress fit", "Interaction curve"]
    assert "alone exceed the allowable of the stiffener" in page.texts("#sheet-1 figcaption")[1]
    assert page.texts(".by-rule figcaption") == ["s35", "s11a"]
