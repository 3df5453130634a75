"""The window's keys and mouse, driven by VTK's own events off screen."""

import shutil
from functools import partial

import numpy as np
import pytest
from PIL import Image

import fepost
from fepost.commands.check.result import run_of
from fepost.commands.view import camera
from fepost.commands.view.api import content_of, opened_scene
from fepost.commands.view.controls import Controls
from fepost.commands.view.settings import Settings
from tests.support.decks import checked_deck
from tests.support.paths import cover
from tests.support.results import in_case

pytestmark = pytest.mark.usefixtures("needs_opengl")
OVER_PANEL_56 = (8000, 3300, 0)


class Window:
    def __init__(self, scene):
        self.scene, self.interactor = scene, scene.plotter.iren.interactor
        Controls(scene)
        scene.aim()
        scene.plotter.show(auto_close=False)

    def press(self, *keys):
        for key in keys:
            self.interactor.SetKeyEventInformation(0, 0, key[0], 0, key)
            self.interactor.KeyPressEvent()
            self.interactor.CharEvent()
        return self.scene.settings

    def pixel(self, place):
        size = self.scene.plotter.window_size
        x, y, _ = camera.on_screen(self.scene.plotter.camera, np.array([place]), size)[0]
        return round(x), round(size[1] - y)

    def click(self, place, drag=0):
        x, y = self.pixel(place)
        self.interactor.SetEventInformation(x, y)
        self.interactor.LeftButtonPressEvent()
        self.interactor.SetEventInformation(x + drag, y)
        self.interactor.MouseMoveEvent()
        self.interactor.LeftButtonReleaseEvent()
        return self.scene.card


@pytest.fixture
def window(out, tmp_path):
    shutil.copy(out / "results.h5", tmp_path)
    content = partial(content_of, run_of(tmp_path), Settings("eta"))
    with opened_scene(content, (500, 320), window=False) as scene:
        yield Window(scene)


def test_a_click_shows_the_panels_numbers_in_the_load_case_on_show(window, out):
    assert window.click(OVER_PANEL_56).title == "Panel 56"
    assert window.press("Right").load_case == 1
    expected = in_case(fepost.load(out), 1)["eta"][55]
    assert dict(window.scene.card.rows)["η"] == f"{expected:.3f}, allowable 0.8"
    assert window.click((-3000, -3000, 0)) is None
    direction = window.scene.plotter.camera.direction
    assert window.click(OVER_PANEL_56, drag=60) is None
    assert window.scene.plotter.camera.direction != pytest.approx(direction)


def test_a_click_passes_through_what_is_hidden_or_clipped(window):
    on_a_web = (8000, 3000, -150)
    assert "plating" in dict(window.click(on_a_web).rows)["Kind"]
    window.press("t")
    assert "web" in dict(window.click(on_a_web).rows)["Kind"]
    window.press("t", "z", "z")
    assert "web" in dict(window.click((8000, 3000, -520)).rows)["Kind"]


def test_keys_step_through_fields_cases_and_views(window):
    assert window.press("Down").field == "eta_plate"
    assert window.press("Left").load_case == 4
    assert window.press("r").recognition
    assert [window.press("r").field for _ in range(2)] == ["role", "eta_plate"]
    assert window.press("Down", "Down", "Down", "Right").field == "yield_utilisation"
    assert window.press("F").failures
    assert 2 < window.scene.content.solid.sum() < len(window.scene.content.solid) / 2
    assert window.press("v").camera == "below"
    assert window.scene.plotter.camera.direction[2] > 0
    window.press("l", "h", "3")
    assert (window.scene.content.tags, window.scene.help) == ([], None)
    assert not window.scene.plotter.render_window.GetStereoRender()


def test_the_keys_go_on_working_where_nothing_is_left_to_draw(tmp_path):
    content = partial(
        content_of, run_of(checked_deck(tmp_path / "deck", [(20, 0, 0)])), Settings("eta")
    )
    with opened_scene(content, (500, 320), window=False) as scene:
        window = Window(scene)
        for keys in ("f", "t", "f", "rx"):
            window.press(*keys, "Home")
            assert scene.content.heading.notice
            assert window.click((1500, 300, 0)) is None
        window.press("t")
        assert window.click((1500, 300, 0)).title == "Panel 1"


def test_the_clipping_plane_moves_and_turns_round(window):
    assert str(*window.press("x", "plus").clip) == "x ≥ 6720 mm"
    assert min(tag.place[0] for tag in window.scene.content.tags) > 6720
    assert str(*window.press("x", "minus").clip) == "x ≤ 6400 mm"
    assert window.press("x").clip == ()


def test_the_wheel_zooms_about_the_pointer(window):
    pointer, scale = window.pixel(OVER_PANEL_56), window.scene.plotter.camera.parallel_scale
    window.interactor.SetEventInformation(*pointer)
    window.interactor.MouseWheelForwardEvent()
    assert window.scene.plotter.camera.parallel_scale == pytest.approx(scale / 1.2)
    assert window.pixel(OVER_PANEL_56) == pytest.approx(pointer, abs=1)


def test_saving_never_replaces_a_picture(window, tmp_path):
    (tmp_path / "view-1.png").write_text("mine")
    window.press("s")
    assert (tmp_path / "view-1.png").read_text() == "mine"
    with Image.open(tmp_path / "view-2.png") as saved:
        assert saved.size == tuple(window.scene.plotter.window_size)


def test_a_new_run_in_the_folder_is_reported_and_the_view_stays(window, tmp_path):
    fepost.check(*cover("beam_stiffened"), yield_stress=355, out=tmp_path)
    assert window.press("Right").load_case is None
    assert "a later run has replaced it" in window.scene.help.notes[0]
