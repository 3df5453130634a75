"""One true stiffener from a lumped one."""

import numpy as np
import pytest

from panel_extraction.overrides import Profile, StiffenerSetting
from readers.profiles.recovery import with_profiles
from readers.sections import open_section
from tests.support.meshes import Cover, select
from tests.support.panels import Found, distinct

SIZES = ("profile", "hw", "tw", "bf", "tf")


def lumped(name, web, flange, height=250, warp=None, **setting):
    section = open_section("angle", name, height, web, flange)
    model = with_profiles(Cover().with_beams(section).model(warp))
    chosen = select(model, beams=lambda x, y, z: z == 0)
    return Found(model, stiffeners=[StiffenerSetting(chosen, **setting)] if setting else [])


@pytest.mark.parametrize("flange", [(180, 20), (90, 40)])
def test_the_name_tells_how_it_was_lumped(flange):
    found = lumped("L250x90x10x20 LUMP2", 20, flange, lumping=2)
    assert distinct(found.stiffeners, *SIZES) == {("angle", 230, 10, 90, 20)}
    assert found.kinds() == set()


@pytest.mark.parametrize(
    ("flange", "true_flanges"),
    [
        ((90, 30.5), {(90, 15.2)}),  # 45 x 30.5 is too stocky for a flange
        ((90, 29.5), {(90, 14.8), (45, 29.5)}),
        ((180, 15.2), {(180, 7.6), (90, 15.2)}),
        ((180, 14.8), {(90, 14.8)}),  # 180 x 7.4 is too thin for a web of 10
    ],
)
def test_the_sizes_tell_or_both_readings_are_checked(flange, true_flanges):
    found = lumped("", 20, flange, lumping=2)
    assert distinct(found.at(1500, 900, 0).stiffeners, "bf", "tf") == true_flanges
    assert found.stiffeners.hw + found.stiffeners.tf == pytest.approx(250)
    assert ("lumping of flange" in found.kinds()) == (len(true_flanges) == 2)


@pytest.mark.parametrize(("by", "flange"), [("width", (90, 20)), ("thickness", (180, 10))])
def test_the_job_file_settles_it(by, flange):
    found = lumped("", 20, (180, 20), lumping=2, lumped_by=by)
    assert (distinct(found.stiffeners, "bf", "tf"), found.kinds()) == ({flange}, set())


@pytest.mark.parametrize("flange", [(3 * 60.75, 34.96), (60.75, 3 * 34.96)])
def test_a_lumped_equivalent_angle_is_its_bulb(flange):
    found = lumped("", 36, flange, height=340, lumping=3)
    assert distinct(found.stiffeners, *SIZES) == {("bulb", 340, 12, 0, 0)}


def test_a_multiple_of_the_named_profile_waits_for_its_factor():
    found = lumped("L250x90x10x20", 30, (270, 20))
    assert found.kinds() == {"lumping by name"}
    assert all("lumping" in reason for reason in found.stiffeners.reason)
    assert lumped("L250x90x10x20", 30, (270, 20), lumping=4).kinds() == {"lumping factor"}


@pytest.mark.parametrize("setting", [{}, {"profile": Profile("flat", 200, 10)}])
def test_a_lumped_stiffener_on_a_short_edge_is_not_skipped(setting):
    found = lumped("4xLump", 40, (90, 60), warp=lambda x, y, z: (x / 6, y, z), **setting)
    assert "lumping" in found.at(250, 900, 0).reason


def test_lumped_stiffeners_both_ways_are_each_checked():
    section = open_section("flat", "lumped", 200, 40)
    cover = Cover(750, ys=[1200]).with_beams(section, lines=[1200])
    for x in (1500, 4500):
        cover.beam((x, 0, 0), (x, 2400, 0), section)
    model = cover.model()
    setting = StiffenerSetting(select(model, beams=lambda x, y, z: z == 0), lumping=4)
    panel = Found(model, stiffeners=[setting]).at(700, 600, 0)
    assert {(1500, 300), (1200, 375)} <= distinct(panel.rectangles, "a", "b")
    assert len(set(panel.stiffeners.element)) == 2


@pytest.mark.parametrize(
    ("degrees", "lift", "heights"),
    [(60, 100, {75, 150}), (75, 100, {38.8, 150}), (76, 100, None), (60, 0, None)],
)
def test_a_leaning_web_is_checked_with_both_heights(degrees, lift, heights):
    up = np.array([0, np.sin(np.radians(degrees)), -np.cos(np.radians(degrees))])
    stiffeners = Found(Cover().with_beams(up=up, lift=lift)).stiffeners
    if heights:
        assert distinct(stiffeners, "hw", "reason") == {(hw, "") for hw in heights}
    else:
        assert set(stiffeners.profile) == {"unknown"}


def test_an_entry_for_all_leaves_out_what_is_plainly_single():
    cover = Cover().with_beams(open_section("flat", "FB200x10 2xLump", 200, 20), lines=[600])
    model = with_profiles(cover.with_beams(lines=[1200, 1800]).model())
    setting = StiffenerSetting(select(model, beams=lambda x, y, z: z == 0), lumping=2)
    found = Found(model, stiffeners=[setting])
    assert distinct(found.stiffeners, "profile", "tw") == {("flat", 10), ("tee", 7)}
    assert (found.at(1500, 1500, 0).b, found.kinds()) == (pytest.approx(600), {"not lumped"})
