"""The PDF that Chromium prints without scripts, as pdftotext reads it."""

import html
import re
import shutil
import subprocess
import unicodedata
from collections import Counter
from typing import NamedTuple

import pytest

from tests.support.programs import lacks

RIGHT_MARGIN = (210 - 13) / 25.4 * 72  # points, on A4
TEXT_WIDTH = round((210 - 2 * 13) / 25.4 * 96)  # CSS pixels
# Subscripts are set apart from their symbols, and very long words may wrap.
PRINTED_TEXT = """
    document.querySelectorAll("details").forEach(steps => { steps.open = true; });
    document.querySelectorAll(".long, .lines th:has(sub), .picture text").forEach(e => e.remove());
    document.querySelector("main").innerText
"""
TOO_WIDE = """
    document.querySelectorAll("details").forEach(steps => { steps.open = true; });
    [...document.querySelectorAll("table, dl")]
        .filter(e => e.scrollWidth > e.parentElement.getClientRects()[0]?.width + 1)
        .map(e => e.textContent.slice(0, 80))
"""


class Printed(NamedTuple):
    pages: list[str]
    right: float  # of the word that ends furthest to the right
    text: str  # of the page in the browser
    too_wide: list[str]


@pytest.fixture(scope="module")
def printed(browser, reported, tmp_path_factory):
    if not shutil.which("pdftotext"):
        lacks("pdftotext")
    path = tmp_path_factory.mktemp("printed") / "report.pdf"
    path.write_bytes(browser.open(reported.page, scripts=False).pdf())
    with browser.on_paper(TEXT_WIDTH):
        too_wide, text = browser.value(TOO_WIDE), browser.value(PRINTED_TEXT)
    command = ["pdftotext", "-bbox", "-enc", "UTF-8", path, "-"]
    boxes = subprocess.run(command, capture_output=True, check=True).stdout.decode()
    pages = [" ".join(re.findall(">(.*)</word>", page)) for page in boxes.split("<page ")[1:]]
    pages = [unicodedata.normalize("NFKC", html.unescape(page)) for page in pages]
    right = max(map(float, re.findall('xMax="([^"]*)"', boxes)))
    return Printed(pages, right, unicodedata.normalize("NFKC", text), too_wide)


def test_every_word_and_number_is_printed_whole(printed):
    def words(text):
        return Counter(re.findall(r"[A-Za-z]{4,}|\d+\.\d+", text))

    assert words(printed.text)["slenderness"] > 3
    assert words(printed.text) - words(" ".join(printed.pages)) == {}


def test_no_table_passes_the_margin(printed):
    """Chromium shrinks a page that is too wide, so the PDF alone would not show it."""
    assert printed.too_wide == []
    assert RIGHT_MARGIN - 5 < printed.right < RIGHT_MARGIN + 1


def test_the_first_page_holds_the_title_block_every_clause_and_the_disclaimer(printed):
    first, second = printed.pages[:2]
    for text in ("Newbuilding 1234", "FAIL", "Coamings", "Closing devices", "Equilibrium"):
        assert text in first
    assert "remain the designer's responsibility" in first
    assert second.startswith("1 Summary")


def test_every_panel_and_step_is_printed_and_no_control(printed, reported):
    table = printed.text.split("Failing panels first")[1].split("The rules side by side")[0]
    rows = re.findall(r"^(\d+)\t", table, re.MULTILINE)
    assert sorted(map(int, rows)) == reported.result.panels["panel"].tolist()
    text = " ".join(printed.pages)
    assert text.count("This panel in every load case") == text.count("Geometry and material") > 3
    assert "Clear filters" not in text
