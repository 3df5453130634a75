"""Halved members, true thicknesses and the side that is not modelled, through a whole run."""

from dataclasses import replace

import numpy as np
import pytest

import fepost
from fepost import InputError
from fepost.commands.convert.api import convert
from fepost.inputs.reading import read_inputs
from readers.common.arrays import take
from readers.sections import Section
from tests.support.hull import Deck
from tests.support.meshes import TEE, X, Y, Z, flat_bar
from tests.support.panels import distinct
from tests.support.part_models import HALF_TEES, SYMMETRIC, centre_cover, cut, made_whole
from tests.support.paths import shared
from tests.support.results import in_case
from tests.support.small_cover import XS, SmallCover, checked_cover

SIZES = ("kind", "height", "web_thickness", "flange_width", "flange_thickness")


def run(case, folder=None, job=None, model="m", results=("m",), **more):
    source = shared(f"faults/modelling/{case}")
    if job is not None:
        (folder / "job.toml").write_text(job)
        more["job"] = folder / "job.toml"
    files = [source / f"{model}.bdf", *(source / f"{name}.op2" for name in results)]
    return fepost.check(*files, yield_stress=None if model == "model" else 355, **more)


def worst(result, *columns):
    row = result.panels["eta"].argmax()
    return pytest.approx(tuple(result.panels[name][row] for name in columns), abs=6e-4)


def test_antisymmetric_half():
    result = run("antisymmetric_half")
    assert worst(result, "b", "eta") == (1200, 1.312)
    assert "cut or support" in str(result)


def test_symmetric_and_antisymmetric():
    cases = run("symmetric_and_antisymmetric", results=("sym", "anti")).cases
    assert list(cases["b"]) == pytest.approx([1200, 1200])
    assert list(cases["eta"]) == pytest.approx([0.656, 0.397], abs=6e-4)


def test_half_thickness_on_centreline():
    result = run("half_thickness_on_centreline")
    assert worst(result, "t", "eta") == (12, 0.614)
    assert "plane of symmetry y = 0 mm, 24 shells (6 to 12 mm)" in str(result)
    assert result.summary["loads"][0]["equilibrium"] == "verified"


def test_centre_girder():
    result = run("centre_girder", model="model", results=["model"])
    assert worst(result, "t", "tw", "eta") == (14, 12, 0.721)


def test_rigid_end_sections():
    result = run("rigid_end_sections")
    assert (worst(result, "eta"), set(result.panels["status"])) == ((0.427,), {"pass"})


@pytest.mark.parametrize("key", ["thickness", "t", "value"])
def test_reduced_thickness_opening(tmp_path, key):
    opening = shared("faults/modelling/reduced_thickness_opening/job.toml").read_text()
    job = f"{opening}\n[[thickness]]\nproperty = 2\n{key} = 12"
    result = run("reduced_thickness_opening", tmp_path, job)
    assert worst(result, "t", "eta") == (12, 0.631)
    as_meshed = run("reduced_thickness_opening")
    assert result.summary["s21"]["yield"]["worst"] == pytest.approx(
        as_meshed.summary["s21"]["yield"]["worst"]
    )


def test_centre_plane_of_the_bulk_carrier():
    model = read_inputs(shared("ships/bulk/bulk.bdf")).model
    central = (model.points[model.beams.nodes, 1] == 0).all(axis=1)
    assert set(model.shells.thickness[model.geometry.centre[:, 1] == 0]) == {13, 15}
    sections = take(model.sections, model.beams.section[central])
    assert distinct(sections, *SIZES[:3], "doubt") == {("flat", 150, 12, "")}


def in_plane(model):
    beams = (model.points[model.beams.nodes, 1] == 0).all(axis=1)
    sections = distinct(take(model.sections, model.beams.section[beams]), *SIZES)
    return set(model.shells.thickness[model.geometry.centre[:, 1] == 0]), sections


@pytest.mark.parametrize(
    ("centre", "habit"),
    [
        *(("beam", {"tee": tee}) for tee in HALF_TEES),
        *(("girder", {"face": face}) for face in ("narrow", "thin")),
        *((centre, {"halved": False}) for centre in ("beam", "shell", "girder")),
    ],
    ids=str,
)
def test_members_in_the_plane_become_those_of_the_whole_model(centre, habit):
    half = made_whole(cut(centre_cover(centre, **habit), SYMMETRIC))
    assert in_plane(half) == in_plane(centre_cover(centre, whole=True).model())


@pytest.mark.parametrize(
    ("meshed", "pattern", "name", "expected"),
    [
        (9.5, SYMMETRIC, "web", 19),
        (9.7, SYMMETRIC, "web", 9.7),
        (9.7, SYMMETRIC, "CL_GIRDER_HALF", 19.4),
        (6, ([Y], []), "web", 12),
        (7, ([Y], []), "web", 7),
    ],
)
def test_the_evidence_for_a_halved_plate(meshed, pattern, name, expected):
    """Its like, the edge girder, is 12 mm thick."""
    model = cut(centre_cover("girder"), pattern)
    own = model.geometry.centre[:, 1] == 0
    shells = replace(model.shells, thickness=np.where(own, meshed, model.shells.thickness))
    model = replace(model, shells=shells, sets={name: model.shells.ids[own]})
    assert in_plane(made_whole(model))[0] == {expected}


@pytest.mark.parametrize(
    ("height", "meshed", "expected"), [(120, 10, 10), (200, 12, 12), (105, 7, 7), (106, 7, 14)]
)
def test_whole_stiffeners_on_a_halved_girder_stay(height, meshed, expected):
    """Their like is 120 x 10."""
    mesh = centre_cover("girder")
    mesh.sections[mesh.sections.index(flat_bar(120, 5))] = flat_bar(height, meshed)
    assert ("flat", height, expected, 0, 0) in in_plane(made_whole(cut(mesh, SYMMETRIC)))[1]


@pytest.mark.parametrize(
    ("length", "meshed", "expected"),
    [(6000, 10, 10), (6000, 6.1, 6.1), (6000, 5.9, 11.8), (3000, 4, 4)],
)
def test_a_bulkhead_in_an_end_section_needs_better_evidence(length, meshed, expected):
    """Its like is the girder of 10 mm on x = 3000, unless the model ends there."""
    model = cut(centre_cover(length=length), ([X], [Y, Z]), where=lambda x, y, z: x in (0, length))
    own = model.geometry.centre[:, 0] == 0
    shells = replace(model.shells, thickness=np.where(own, meshed, model.shells.thickness))
    whole = made_whole(replace(model, shells=shells))
    assert set(whole.shells.thickness[own]) == {expected}
    assert np.array_equal(whole.sections.area, model.sections.area)


def test_a_halved_rod_gets_the_profile_of_its_name():
    mesh = centre_cover("beam")
    mesh.sections[-1] = Section("rod", "FB200x12 HALF", 0, 0, 0, 0, 1200, 0, 0)
    assert mesh.sections[-2] == TEE
    assert in_plane(made_whole(cut(mesh, SYMMETRIC)))[1] == {("flat", 200, 12, 0, 0)}


CENTRE = "box = [[0, 4800, -600], [6400, 4800, -1]]\n"


def half_cover(folder, job, meshed=4.0):
    """The girder on y = 4800 is the centre one; the others are 8 mm thick."""
    mesh = SmallCover().hold(lambda x, y, z: y == 4800, *SYMMETRIC)
    mesh.shells = [
        (nodes, meshed if all(mesh.points[node][1] == 4800 for node in nodes) else t)
        for nodes, t in mesh.shells
    ]
    result = checked_cover(folder, mesh, job, stress=(-30, -30, 0))
    return result, take(in_case(result, 1), result.panels["y"] == 4800)


@pytest.mark.parametrize(
    ("meshed", "job", "t", "stress"),
    [
        (4, "", 8, 30),
        (8, "", 8, 30),
        (4, f"[[thickness]]\n{CENTRE}halved = false", 4, 30),
        (4, f"[[thickness]]\n{CENTRE}thickness = 4", 4, 30),
        (8, f"[[thickness]]\n{CENTRE}halved = true", 16, 30),
        (8, f"[[thickness]]\n{CENTRE}thickness = 16", 16, 30),
        (4, f"[[thickness]]\n{CENTRE}thickness = 12", 12, 20),
        (8, f"[[thickness]]\n{CENTRE}thickness = 12\nhalved = false", 12, 20),
        (4, "[[corrosion]]\nall = true\ndeduction = 2", 6, 40),
        (4, f"[[corrosion]]\n{CENTRE}deduction = 2\n[[thickness]]\n{CENTRE}thickness = 12", 10, 24),
    ],
)
def test_the_job_file_overrules_and_the_forces_stay(tmp_path, meshed, job, t, stress):
    result, centre = half_cover(tmp_path, job, meshed)
    assert (*centre["t"], *centre["sigma_x"]) == pytest.approx((t, t, stress, stress))
    doubted = [
        text for text in result.summary["warnings"] if "no sign" in text and "shells" in text
    ]
    assert bool(doubted) == (meshed == 8 and not job)


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("elements = 1\nthickness = 8", "8 mm thick already"),
        ("elements = 1\nhalved = false", "none of its elements lies in a plane of symmetry"),
        ("only = 'beams'\nthickness = 9", "selects no shell"),
        ("all = true", "needs one of thickness, halved"),
    ],
)
def test_a_thickness_without_effect_is_refused(tmp_path, entry, message):
    with pytest.raises(InputError, match=rf"job\.toml, line 3.*{message}"):
        half_cover(tmp_path, f"[[thickness]]\n{entry}")


@pytest.mark.parametrize(("true", "counted"), [(20, 14), (10, 10)])
def test_the_hull_girder_has_the_thinner_of_the_true_and_the_meshed_plate(tmp_path, true, counted):
    deck = Deck()
    for z in (0, 1000):
        deck.strake(XS, (0, z), (2000, z), 20, 4)
    deck.strake(XS, (0, 0), (0, 1000), 7, 2)
    deck.strake(XS, (2000, 0), (2000, 1000), 14, 2)
    deck.cards += [f"SPC1,1,246,{node}" for (_, y, _), node in deck.nodes.items() if y == 0]
    job = tmp_path / "job.toml"
    job.write_text(f"[[thickness]]\nbox = [[0, 0, 0], [6400, 0, 1000]]\nthickness = {true}")
    model = deck.write(tmp_path / "box.bdf", "SPC=1\n")
    found = fepost.hull_girder(model, at=3000, yield_stress=315, half=True, job=job)
    assert found["area_m2"] == pytest.approx(8 * 0.020 + 2 * 0.014 + counted / 1000)


def test_the_span_of_a_girder_goes_on_beyond_the_plane(tmp_path):
    mesh = SmallCover(xs=XS[:7]).hold(lambda x, y, z: x == 2400, [X], [Y, Z])
    assert checked_cover(tmp_path, mesh).summary["s21"]["deflection"]["span"] == pytest.approx(4800)


def half_plate(folder, job=""):
    """2400 x 600 x 7, in tension along x: 20 N/mm² when symmetric, and 100 when antisymmetric."""
    grid = np.arange(1, 29).reshape(7, 4)
    lines = ["*NODE", *(f"{n}, {400 * i}, {200 * j}" for (i, j), n in np.ndenumerate(grid))]
    lines += ["*ELEMENT, TYPE=S4, ELSET=ALL"]
    lines += [f"{n}, {n}, {n + 4}, {n + 5}, {n + 1}" for n in grid[:-1, :-1].ravel()]
    lines += ["*MATERIAL, NAME=STEEL", "*ELASTIC", "206000, 0.3"]
    lines += ["*SHELL SECTION, ELSET=ALL, MATERIAL=STEEL", "7"]
    for kind in ("YSYMM", "YASYMM"):
        lines += ["*STEP", "*STATIC", "*BOUNDARY, OP=NEW", *(f"{n}, {kind}" for n in grid[:, 0])]
        lines += [*(f"{n}, 3" for n in {*grid[0], *grid[-1], *grid[:, -1]}), "*END STEP"]
    rows = [f"{n},{k},{s},0,0" for k, s in ((1, 20), (2, 100)) for n in grid[:-1, :-1].ravel()]
    texts = {"m.inp": lines, "s.csv": ["element,load_case,sigma_x,sigma_y,tau_xy", *rows]}
    for name, text in (*texts.items(), ("job.toml", [job])):
        (folder / name).write_text("\n".join(text) + "\n")
    how = {"stress_axes": "element", "stress_sign": "tension-positive", "job": folder / "job.toml"}
    return folder / "m.inp", folder / "s.csv", how


@pytest.mark.parametrize(
    ("factors", "compressions"),
    [
        ([], [-20, -100, 100]),
        (["1 = 1, 2 = 0.5"], [-20, -100, -70, 100, 30]),
        (["1 = 1, 2 = 0.5", "1 = 1, 2 = -0.5"], [-20, -100, -70, 30, 100]),
    ],
)
def test_the_other_side_has_the_antisymmetric_stresses_reversed(tmp_path, factors, compressions):
    job = "".join(
        f"[[combination]]\nid = {k}\nfactors = {{{f}}}\n" for k, f in enumerate(factors, 7)
    )
    *files, how = half_plate(tmp_path, job)
    cases = fepost.check(*files, yield_stress=355, **how).cases
    assert list(cases["sigma_x"]) == pytest.approx(compressions)
    assert set(cases["b"].round()) == {1200}


def test_a_converted_model_keeps_the_supports_of_each_load_case(tmp_path):
    *files, how = half_plate(tmp_path)
    convert(files[0], files[1:], tmp_path / "m.vtu", yield_stress=355, **how)
    assert list(fepost.check(tmp_path / "m.vtu").cases["sigma_x"]) == pytest.approx(
        [-20, -100, 100]
    )


@pytest.mark.parametrize(("solved", "compressions"), [((1, 2, 3), [-70, 30]), ((3,), [-70])])
def test_a_sum_that_nastran_made_has_another_side_too(tmp_path, solved, compressions):
    deck = shared("faults/modelling/symmetric_and_antisymmetric/m.bdf").read_text()
    (tmp_path / "m.bdf").write_text(deck.replace("BEGIN", "SUBCOM 3\nSUBSEQ = 0.5, 1.\nBEGIN"))
    tension = {1: 100, 2: 20, 3: 70}
    rows = [f"{n},{k},{tension[k]},0,0" for k in solved for n in range(1, 19)]
    (tmp_path / "s.csv").write_text("\n".join(["element,load_case,sigma_x,sigma_y,tau_xy", *rows]))
    (tmp_path / "job.toml").write_text("[[load_case]]\nid = [1, 2]\nskip = 'parts'")
    how = {"stress_axes": "element", "stress_sign": "tension-positive", "yield_stress": 355}
    result = fepost.check(tmp_path / "m.bdf", tmp_path / "s.csv", job=tmp_path / "job.toml", **how)
    assert list(result.cases["sigma_x"]) == pytest.approx(compressions)
    assert result.summary["exit_status"] == (3 if len(solved) == 1 else 0)
