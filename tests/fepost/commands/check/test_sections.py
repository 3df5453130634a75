"""Sections as pre-processors write them, from the files to the verdict."""

import gzip

import numpy as np
import pytest

import fepost
from fepost.commands.view.shapes import tubes
from fepost.rules import load_rule
from fepost.rules.defaults import make_loads, make_plates, make_stiffeners
from fepost.rules.open_section import OpenProfile, as_rectangles
from readers.beam_shapes import round_shape
from readers.sections import bulb_flange
from tests.support.decks import checked_deck
from tests.support.meshes import Cover
from tests.support.nastran_files import card
from tests.support.paths import shared
from tests.support.small_cover import XS, YS, SmallCover, checked_cover


def case(folder, model, results=None, job=None, **arguments):
    at = shared(f"faults/modelling/{folder}")
    results = at / results if results else (at / model).with_suffix(".op2")
    return fepost.check(at / model, results, job=job and at / job, **arguments).panels


@pytest.mark.parametrize(
    ("folder", "model", "profile", "source", "eta"),
    [
        ("femap_beam_property", "m.bdf", ("flat", 150, 12), "stress points", 0.548),
        ("named_bulb", "model.bdf", ("bulb", 300, 12), "name", None),
        ("bulb_as_angle", "model.bdf", ("bulb", 340, 12), "equivalent angle", 0.414),
        ("rod_stiffeners", "model.bdf", ("flat", 150, 12), "name", 0.688),
    ],
)
def test_recovered_profiles_pass(folder, model, profile, source, eta):
    panels = case(folder, model, yield_stress=355 if folder == "femap_beam_property" else None)
    worst = panels["eta"].argmax()
    assert tuple(panels[name][worst] for name in ("profile", "hw", "tw")) == profile
    assert (panels["profile_source"][worst], set(panels["overall_status"])) == (source, {"pass"})
    assert eta is None or panels["eta"][worst] == pytest.approx(eta, abs=1e-3)


def test_as_bulb_is_still_accepted():
    stated = case("bulb_as_angle", "model.bdf", job="job.toml")
    assert stated["eta"] == pytest.approx(case("bulb_as_angle", "model.bdf")["eta"])


def test_named_rods_part_a_web_whose_shears_would_cancel():
    assert case("rod_stiffeners_shear", "model.bdf")["eta"].max() == pytest.approx(1.21, abs=5e-3)


def test_lumped_cases():
    def lumped(folder, job, model="deck.FEM"):
        return case(folder, model, "stress.csv", job)

    assert set(lumped("lump_short_edge", "job.toml")["status"]) == {"not assessed"}
    assert lumped("lump_short_edge", "true.toml")["eta"].max() == pytest.approx(0.873, abs=1e-3)
    assert all(
        "lumping" in text for text in lumped("lump_name", "job.toml", "4xLump.FEM")["reason"]
    )
    found, true = (lumped("lump_thickness", job) for job in ("lumping.toml", "true.toml"))
    for name in ("hw", "tw", "bf", "tf", "eta"):
        assert found[name] == pytest.approx(true[name])


def test_hat_message():
    panels = fepost.find_panels(shared("faults/modelling/hat_message/plate.bdf")).panels
    assert (set(panels["profile"]), set(panels["reason"])) == ({"U"}, {""})


def library(shape, *sizes):
    return card("PBARL", 10**6, 1, None, shape, *[None] * 4, *sizes)


def test_corrosion_thins_a_recovered_profile_and_the_run_says_its_source(tmp_path, cli):
    section = ["$ FB150x12", card("PBAR", 10**6, 1, 1800.0, 3375000.0, 21600.0)]
    job = "[[corrosion]]\nall = true\ndeduction = 2"
    found = checked_deck(tmp_path / "a", [(90, 0, 0)], section=section, job=job)
    drawn = checked_deck(tmp_path / "b", [(90, 0, 0)], job=job)
    assert set(found.panels["tw"]) == {10}
    assert found.panels["eta"] == pytest.approx(drawn.panels["eta"])
    entry = {"section": "FB150x12", "profile": "flat", "source": "name", "beams": 12}
    assert found.summary["profiles"] == [entry]
    assert (
        "12 beams from the name: FB150x12"
        in cli("panels", tmp_path / "a/deck.bdf", "-o", tmp_path / "p").out
    )
    assert "what gave the profile" in cli("explain", tmp_path / "a/out").out


def test_each_lumped_stiffener_loses_the_whole_corrosion(tmp_path):
    job = "[[corrosion]]\nall = true\ndeduction = 2\n[[stiffener]]\nall = true\nlumping = 2\n"
    section, job = [library("T", 100.0, 200.0, 24.0, 20.0)], job + 'lumped_by = "thickness"'
    panels = checked_deck(tmp_path / "a", [(90, 0, 0)], section=section, job=job).panels
    assert [set(panels[name]) for name in ("hw", "tw", "bf", "tf")] == [{190}, {8}, {100}, {10}]


@pytest.mark.parametrize("top", [206.0, 406.0])
def test_a_hat_has_the_plates_of_its_trough(tmp_path, top):
    """Against the rule itself, for the wider of b1 and b2. Walls of 12 mm do not buckle."""
    section = [library("HAT", 156.0, 12.0, top + 6, 30.0)]
    panels = checked_deck(tmp_path / "a", [(150, 20, 0)], section=section, t=8.0).panels
    b1 = top - 6
    plates = make_plates(1, a=2400, b=max(b1, 600 - b1), t=8, yield_stress=355, model="SP-A")
    sizes = {"hw": 150, "tw": 12, "bf": b1, "tf": 12, "b1": b1, "b2": 600 - b1}
    troughs = make_stiffeners(plates, [0], profile="U", inside_trough=b1 > 300, **sizes)
    expected = load_rule("s35").prepare(plates, troughs)(make_loads(1, sigma_x=150, sigma_y=20))
    assert (panels["b"][1], panels["eta"][1]) == pytest.approx((400, expected.eta[0]), rel=1e-5)


def test_the_slender_face_of_a_hat_is_checked(tmp_path, cli):
    section = [library("HAT", 102.0, 4.0, 304.0, 30.0)]
    panels = checked_deck(tmp_path / "a", [(200, 0, 0)], section=section, t=12.0).panels
    slenderness = np.sqrt(355 / (4 * 0.9038 * 206000 * (4 / 300) ** 2))
    c_x = 1.13 * (1 / slenderness - 0.22 / slenderness**2)
    assert panels["eta"] == pytest.approx(200 / (c_x * 355), rel=1e-3)
    assert set(panels["status"]) == {"fail"}
    assert "Walls of the hat section" in cli("explain", tmp_path / "a/out").out


def test_hats_as_wide_as_their_spacing_are_not_assessed(tmp_path):
    section = [library("HAT", 200.0, 20.0, 700.0, 30.0)]
    panels = checked_deck(tmp_path / "a", [(50, 0, 0)], section=section, t=20.0).panels
    assert panels["status"][1] == "not assessed"


def test_the_readers_and_the_rules_have_the_same_equivalent_angle():
    height, web = np.linspace(60, 430, 38), np.linspace(4, 20, 38)
    angle = as_rectangles(np.full(38, "bulb"), OpenProfile(height, web, 0 * web, 0 * web))
    assert np.allclose(bulb_flange(height, web), (angle.bf, angle.tf))


def test_a_round_beam_is_drawn_as_a_tube():
    pipe = round_shape("", 200.0, 180.0).stances[0][0]
    model = Cover().beam((0, 0, 0), (6000, 0, 0), pipe, lift=0).model()
    facets, beam, _ = tubes(model)
    assert np.hypot(facets[..., 1], facets[..., 2]) == pytest.approx(200)
    assert set(model.sections.kind[model.beams.section[beam]]) == {"round"}


def test_the_semi_submersible_needs_only_its_lumping_factor(tmp_path):
    packed = shared("real/sesam/oc4_semisub/mesh.SIN.gz").read_bytes()
    (tmp_path / "mesh.SIN").write_bytes(gzip.decompress(packed))
    (tmp_path / "job.toml").write_text("[[stiffener]]\nall = true\nlumping = 4")
    panels = fepost.find_panels(tmp_path / "mesh.SIN", job=tmp_path / "job.toml").panels
    angles = panels["profile"] == "angle"
    found = set(zip(*(panels[name][angles].round() for name in ("tw", "bf", "tf")), strict=True))
    assert (found, set(panels["reason"])) == ({(12, 100, 17), (13, 90, 17), (10, 90, 15)}, {""})


def test_each_lumped_stiffener_of_shells_loses_the_whole_corrosion(tmp_path):
    mesh = SmallCover(bar=None, zs=[-600, -400, -150, 0]).plane(XS, YS, 0.0, 8.0)
    for y in (1200.0, 3600.0):
        mesh.plane(XS, y, [-150, 0], 24.0)
    job = "[[corrosion]]\nall = true\ndeduction = 2\n[[stiffener]]\nall = true\nlumping = 2\n"
    panels = checked_cover(tmp_path, mesh, job).panels
    assert set(panels["tw"][panels["profile"] == "flat"]) == {10}
