"""`fepost view --screenshot` and `plot`, judged by their pixels."""

import os
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

import fepost
from fepost.commands.view import opengl, parts
from fepost.writers import colours
from tests.support.decks import checked_deck
from tests.support.paths import cover
from tests.support.results import checked, contents


def share(image, *wanted):
    """The part of the picture between heading and legend that has these very colours."""
    pixels = np.asarray(image)[80:-70]
    return (pixels[..., None, :] == colours.rgb(wanted)).all(axis=-1).any(axis=-1).mean()


@pytest.fixture
def plot(needs_opengl, tmp_path):
    def draw(result, *field, **options):
        return result.plot(*field, screenshot=tmp_path / "a.png", size=(640, 480), **options)

    return draw


def test_from_the_top_the_failing_area_is_that_of_the_failing_panels(cli, needs_opengl, out):
    path = out.parent / "new folder" / "top.png"
    flags = ("--camera", "Top", "--labels", 0, "--size", "800x800", "--load-case", 2)
    assert cli("view", out, "--screenshot", path, *flags).status == 0
    cases = fepost.load(out).cases
    plating = cases["status"][(cases["role"] == "plating") & (cases["load_case"] == 2)]
    with Image.open(path) as image:
        assert image.size == (800, 800)
        fails, passes = share(image, *colours.FAILING), share(image, *colours.PASSING)
    assert fails / (fails + passes) == pytest.approx((plating == "fail").mean(), abs=0.02)


def test_filters_take_away_what_they_name(plot):
    failures = plot(checked(), failures=True, labels=0)
    assert share(failures, *colours.FAILING) > 0.03
    assert share(failures, *colours.PASSING[1:]) == 0
    for options in ({"hide_top": True}, {"clip": "x=:3000"}):
        assert share(plot(checked(), labels=0, **options), *colours.FAILING) == 0


def test_a_panel_that_passes_but_is_too_slender_stays_among_the_failures(plot):
    assert share(plot(checked("shell_stiffened"), failures=True), colours.FAILS_OTHERWISE) > 0.001


def test_panels_without_results_show_the_recognition(plot, tmp_path):
    unsolved = fepost.find_panels(cover("untidy")[0])
    options = {"size": (1400, 900), "camera": "below"}
    image = unsolved.plot(screenshot=tmp_path / "b.png", **options)
    assert share(image, parts.RECTANGLE) > 0
    assert share(image, *colours.FAILING, *colours.PASSING[2:]) == 0
    with pytest.raises(fepost.InputError, match="fepost check"):
        plot(unsolved, "eta")


def test_without_a_failure_it_says_so(cli, needs_opengl, tmp_path):
    checked_deck(tmp_path / "deck", [(20, 0, 0)])
    flags = ("--failures", "--size", "640x400", "--screenshot", tmp_path / "a.png")
    outcome = cli("view", tmp_path / "deck" / "out", *flags)
    assert (outcome.status, outcome.out[:14]) == (0, "Nothing fails.")
    with Image.open(tmp_path / "a.png") as image:
        assert share(image, *colours.FAILING, *colours.PASSING[1:]) == 0


@pytest.mark.parametrize(
    ("flags", "cure"),
    [
        (["--field", "etta"], "eta_plate"),
        (["--field", "sizing"], "fepost size"),
        (["--load-case", 9], "It has 1, 2, 3, 4"),
        (["--clip", "x=5"], "x=0:6400"),
        (["--clip", "x=nan:1"], "x=0:6400"),
        (["--clip", "x=:5", "--clip", "x=9:"], "shares nothing"),
        (["--clip", "y=20000:"], "y = "),
        (["--size", "99999x400"], "4096"),
        (["--camera", "left"], "below"),
        (["--up", "w"], "-z"),
        (["--labels", 10**6], "0 to 50"),
        (["--panel", 0], "It has 120"),
        (["--element", 10**30], "elements.csv"),
    ],
)
def test_a_bad_option_is_refused_with_its_cure(cli, out, tmp_path, flags, cure):
    outcome = cli("view", out, "--screenshot", tmp_path / "a.png", *flags)
    assert (outcome.status, cure in outcome.err) == (2, True)
    assert contents(tmp_path) == {}


def test_a_screenshot_cannot_replace_a_table(cli, out):
    assert ".png" in cli("view", out, "--screenshot", out / "panels.csv").err


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_it_points_to_screenshots(cli, out, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    outcome = cli("view", out)
    assert (outcome.status, "--screenshot" in outcome.err) == (2, True)


@pytest.mark.skipif(sys.platform != "linux", reason="hides the libraries from Linux's loader")
def test_without_opengl_it_says_what_to_install(out, tmp_path):
    for name in ("libEGL.so", "libOSMesa.so"):
        for version in ("", ".1", ".6", ".8"):
            (tmp_path / f"{name}{version}").touch()
    environment = {**os.environ, "LD_LIBRARY_PATH": str(tmp_path), "DISPLAY": ""}
    command = [sys.executable, "-m", "fepost", "view", out, "--screenshot", tmp_path / "a.png"]
    child = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert child.returncode == 2
    assert child.stderr.startswith("Refused")
    assert "libosmesa6" in child.stderr
    assert not (tmp_path / "a.png").exists()


def test_a_driver_that_kills_its_process_leaves_the_script_running(monkeypatch, tmp_path):
    opengl._first_that_draws.cache_clear()
    monkeypatch.setattr(opengl, "_PROBE", "import os; os._exit(139)")
    with pytest.raises(fepost.InputError, match="OpenGL"):
        checked().plot(screenshot=tmp_path / "a.png")
