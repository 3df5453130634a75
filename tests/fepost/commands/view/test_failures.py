"""Every kind of failure shows, and none looks like a pass. No OpenGL is needed."""

import numpy as np
import pytest

import fepost
from fepost.commands.check.result import run_of
from fepost.commands.view.api import content_of
from fepost.commands.view.cards import card
from fepost.commands.view.settings import Settings, read_clip
from fepost.writers import colours
from tests.support.decks import checked_deck
from tests.support.paths import shared
from tests.support.results import rows

FAILING = (*colours.FAILING, colours.FAILS_OTHERWISE)


def viewed(result, field="eta", **settings):
    return content_of(run_of(result), Settings(field, **settings))


def torn(y):
    """Half of the first strip is pulled beyond the yield stress of 355; its mean is far below."""
    return -400 if y < 300 else 20


@pytest.fixture(scope="module")
def yielding(tmp_path_factory):
    return checked_deck(tmp_path_factory.mktemp("yield") / "deck", [(20, 0, 0), (torn, 0, 0)])


@pytest.mark.parametrize("field", ["eta", "status", "overall_status", "yield_utilisation"])
def test_a_panel_that_only_yields_has_the_colour_and_the_badge_of_a_failure(yielding, field):
    assert set(yielding.panels["status"]) == {"pass"}
    content = viewed(yielding, field)
    failing = content.fields.panel[content.layer.paint.has(*FAILING)]
    assert failing.tolist() == [0] * (4 if field == "yield_utilisation" else 8)
    found = card(content.fields, content.settings, 0)
    assert (found.status, dict(found.rows)["Fails in"]) == ("fail", "yield")
    assert dict(found.rows)["Yield utilisation"] == f"{400 / 355:.3f}"


@pytest.mark.parametrize("field", ["thickness", "von_mises", "eta_plate"])
def test_another_field_keeps_its_colours_and_marks_the_panel(yielding, field):
    content = viewed(yielding, field)
    assert not content.layer.paint.has(*FAILING).any()
    assert content.marked_panels.tolist() == [True, False, False, False]
    assert content.layer.paint.palette[content.layer.diamond[0]] == colours.FAILS_OTHERWISE


def test_only_failures_follows_the_load_case(yielding):
    failing = viewed(yielding, failures=True, load_case=2)
    assert np.array_equal(failing.solid, failing.fields.panel == 0)
    assert [(tag.value, tag.name) for tag in failing.tags] == [("yield", "panel 1")]
    notice = viewed(yielding, failures=True, load_case=1).heading.notice
    assert notice == "No panel or member fails in load case 1, but the whole run does: yield."


@pytest.mark.parametrize("hiding", [{"hide_top": True}, {"clip": read_clip("y=1000:")}])
def test_a_hidden_failure_is_not_taken_for_none(yielding, hiding):
    heading = viewed(yielding, failures=True, **hiding).heading
    assert heading.notice == "All that fails is hidden or clipped away."
    assert "not drawn: 1 failing panel" in heading.lines[1]


def test_no_failure_is_no_pass_where_a_panel_is_not_assessed(tmp_path):
    result = checked_deck(tmp_path / "deck", [(lambda y: np.nan if y < 600 else 20, 0, 0)])
    assert "no pass" in viewed(result, failures=True).heading.notice


def test_the_failures_hold_every_element_that_yields(out):
    listed = rows(out / "elements.csv") + rows(out / "beams.csv")
    yields = np.array([row["yield_status"] == "fail" for row in listed])
    content = viewed(out, failures=True)
    assert yields.any()
    assert content.solid[yields].all()
    assert content.layer.paint.has(*FAILING)[content.solid].all()


@pytest.mark.parametrize(
    ("name", "role", "cause", "figures"),
    [
        ("thin_plate", "plating", "top plating thickness", "4.5 mm, at least 6"),
        ("stiffener_web", "stiffener", "stiffener web thickness", "3 mm, at least 4"),
        ("narrow_flange", "flange", "girder flange width", "100 mm, at least 280"),
        ("deflection", "web", "girder deflection", "at most 53.76"),
    ],
)
def test_a_member_that_breaks_a_requirement_is_drawn_and_says_why(name, role, cause, figures):
    folder = shared(f"faults/s21/{name}")
    result = fepost.check(folder / "m.bdf", folder / "m.op2", job=folder / "job.toml")
    content = viewed(result, failures=True)
    row = np.flatnonzero(content.solid & (content.fields.role == role))[0]
    assert viewed(result).layer.paint.has(colours.FAILS_OTHERWISE)[row]
    found = card(content.fields, content.settings, row)
    assert (found.status, dict(found.rows)["Fails in"]) == ("fail", cause)
    assert any(note.endswith(figures) for note in found.notes)
