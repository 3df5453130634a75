"""What `plot` gives a notebook, opened and clicked in Chromium."""

import html
import re
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from PIL import Image

import fepost
from fepost.commands.view import opengl, shapes
from tests.fepost.commands.report.browser import Browser
from tests.support.decks import checked_deck
from tests.support.results import in_case

FACES = "new Set(viewer.raster.face).size - 1"


@pytest.fixture(autouse=True)
def in_a_notebook(monkeypatch):
    notebook = SimpleNamespace(get_ipython=lambda: SimpleNamespace(kernel=object()))
    monkeypatch.setitem(sys.modules, "IPython", notebook)


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    browser = Browser(tmp_path_factory.mktemp("profile"))
    yield browser
    browser.close()


@pytest.fixture
def show(browser, tmp_path):
    def opened(result, *field, **options):
        (page,) = re.findall('srcdoc="([^"]*)"', result.plot(*field, **options)._repr_html_())
        (tmp_path / "cell.html").write_text(html.unescape(page), "utf-8")
        return browser.open(tmp_path / "cell.html")

    return opened


def card(page):
    return dict(zip(page.texts("#card th"), page.texts("#card td"), strict=True))


def test_a_click_gives_the_numbers_of_the_panel_under_it_and_a_drag_turns(show, out):
    result = fepost.load(out)
    page = show(result, load_case=1, camera="top", clip=["x=6500:9500", "y=3050:3550"])
    page.click("canvas")
    assert page.texts("#card h2 span") == ["Panel 56"]
    assert card(page)["η"] == f"{in_case(result, 1)['eta'][55]:.3f}, allowable 0.8"
    before = page.value("viewer.canvas.toDataURL()")
    page.drag((300, 300), (400, 200))
    assert page.value("viewer.canvas.toDataURL()") != before
    assert page.texts("#card h2 span") == ["Panel 56"]
    assert page.errors() == []


def test_the_arguments_keep_their_effect(show, out):
    result = fepost.load(out)
    page = show(result, "von_mises", hide_top=True, element=1401, labels=2)
    assert page.texts("h1 span") == ["Von Mises stress in N/mm²"]
    assert (card(page)["Shell"], page.value("viewer.view.tags.length")) == ("1401", 2)
    drawn = np.array(page.value("[...new Set(viewer.panel)].filter(row => row >= 0)"))
    assert set(result.panels["role"][drawn]) == {"web"}
    assert show(result, recognition=True).value("viewer.view.strokes[1][1]") >= 4 * 120
    assert show(result, up="-y").value("viewer.axes[1]") == [0, -1, 0]


def test_nothing_to_draw_is_said_and_a_name_stays_text(show, tmp_path):
    job = '[[load_case]]\nid = 1\nlabel = "</script><i>x"'
    page = show(checked_deck(tmp_path / "deck", [(20, 0, 0)], job=job), failures=True)
    page.click("canvas")
    assert page.texts("#notice")[0].startswith("Nothing fails.")
    assert "</script><i>x" in page.texts("header p")[0]
    assert (page.value(FACES), page.errors()) == (0, [])


def test_the_model_needs_no_opengl(out, monkeypatch):
    opengl._first_that_draws.cache_clear()
    monkeypatch.setattr(opengl, "_probe", lambda _: None)
    shown = fepost.load(out).plot()
    assert ("<iframe" in shown._repr_html_(), shown._repr_png_()) == (True, None)


def test_it_is_still_a_picture(needs_opengl, out, tmp_path):
    shown = fepost.load(out).plot("Sigma-X", size="640x400")
    shown.save(tmp_path / "a.png")
    with Image.open(tmp_path / "a.png") as saved:
        assert np.array_equal(saved, shown.copy())
        assert (saved.size, len(saved.getcolors(1 << 20)) > 50) == ((640, 400), True)
    assert shown._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize(("level", "area"), [(-1, 0), (1, 0.5), (3, 3.5), (5, 4)])
def test_a_square_that_is_cut_across_its_corner_keeps_the_right_area(level, area):
    square = np.array([[[0, 0, 0], [2, 0, 0], [2, 2, 0], [0, 2, 0]]], float)
    left, _ = shapes.cut_faces(square, square.sum(axis=2) - level)
    twice = np.cross(left[:, 2] - left[:, 0], left[:, 3] - left[:, 1])[:, 2]
    assert twice.sum() / 2 == pytest.approx(area)
