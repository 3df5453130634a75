"""UR S21 [1.4] and [3] on a small cover. σ_a = 284 N/mm², and s = 600 mm."""

import numpy as np
import pytest

import fepost
from readers.reading import read
from tests.support.meshes import X, Y, Z
from tests.support.paths import cover
from tests.support.results import with_job
from tests.support.small_cover import (
    P_HC,
    TEE,
    WEATHER,
    XS,
    YS,
    SmallCover,
    checked_cover,
    failing,
    on_top,
    rows_of,
    turned,
)
from tests.support.yard_decks import Bar

# The tee on 600 x 8: A = 6650 mm², the neutral axis 31.60 mm from the plate's middle.
Z_TEE = (
    4800 * (64 / 12 + 31.60**2) + 1050 * (1875 + 47.40**2) + 800 * (100 / 12 + 127.40**2)
) / 132.40e3
NARROW = {"flange": (100.0, 25.0)}
WIDTH = "girder flange width"


@pytest.mark.parametrize(
    ("stress", "f_p"), [(-227, 1.5), (-230, 1.9 * 230 / 284), (270, 1.9 * 270 / 284)]
)
def test_a_high_stress_along_the_girders_asks_for_thicker_plating(tmp_path, stress, f_p):
    result = checked_cover(tmp_path, SmallCover(), loads=[on_top(100)], stress=(stress, stress, 0))
    required = 0.0158 * f_p * 600 * (100 / 0.95 / 355) ** 0.5
    assert rows_of(result, "top plating")["required"] == pytest.approx(required)
    assert ("top plating thickness" in failing(result)) == (required > 8)


def test_one_thin_or_weak_shell_decides_its_panel(tmp_path):
    mesh = SmallCover()
    mesh.shells[17] = (mesh.shells[17][0], 5.5)
    job = WEATHER + "[[material]]\nelements = 100\nyield = 235"
    found = rows_of(checked_cover(tmp_path, mesh, job, [on_top(90)]), "top plating")
    assert list(found["element"][found["status"] == "fail"]) == [18, 100]


def test_a_container_foot_given_as_pressure_is_no_load_on_the_plate_field(tmp_path):
    foot = lambda x, y, z: on_top(2000)(x, y, z) * (abs(x - 3200) < 400) * (abs(y - 2400) < 300)  # noqa: E731
    result = checked_cover(tmp_path, SmallCover(), WEATHER, [on_top(P_HC), foot])
    assert rows_of(result, "top plating")["required"] == pytest.approx(6)


@pytest.mark.parametrize(("sense", "stress"), [(1, -150), (1, 150), (-1, 150)])
def test_the_girders_bending_adds_to_that_of_the_stiffener(tmp_path, sense, stress):
    job = "[s21]\n[[load_case]]\nid = 1\ntype = 'static+dynamic'"
    result = checked_cover(
        tmp_path, SmallCover(), job, [on_top(70 * sense)], stress=(stress, stress, 0)
    )
    assert rows_of(result, "section modulus")["actual"] == pytest.approx(Z_TEE, rel=1e-4)
    local = (
        70 * 600 * 3.2**2 / 12 / Z_TEE
    )  # compresses the flange at the ends, under pressure from above
    expected = 150 + local * (1 if sense * stress < 0 else 0.5)
    assert rows_of(result, "with girder bending")["actual"] == pytest.approx(expected, rel=1e-4)
    assert failing(result) == (
        {"stiffener stress with girder bending"} if expected > 319.5 else set()
    )


@pytest.mark.parametrize("name", ["beam_stiffened", "double_skin", "untidy"])
def test_the_combined_stress_bounds_that_of_the_beams_own_curvature(tmp_path, name):
    result = with_job(tmp_path, WEATHER + "[[load_case]]\nid = [2, 3]\nskip = 'x'", name)
    solved = read(cover(name)[0], cover(name)[1:])
    model, case, beams = solved.model, solved.load_cases[0], solved.model.beams
    along, turn = (np.subtract(*of[beams.nodes.T]) for of in (model.points, case.rotations()))
    lift = np.linalg.norm(beams.offset, axis=1)
    # Rotating sections stretch a fibre by its distance from the centroid times their difference.
    arm = (
        beams.offset * ((model.sections.height[beams.section] + 4) / np.fmax(lift, 1) - 1)[:, None]
    )
    bending = 206000 * (np.cross(turn, arm) * along).sum(axis=1) / (along**2).sum(axis=1)
    at_flange = abs(case.beam_stress() + bending)[lift > 1].max()
    assert 1.05 < rows_of(result, "with girder bending")["actual"].max() / at_flange < 1.75


def test_a_sniped_end_takes_the_factor_8(tmp_path):
    job = WEATHER + "[[stiffener]]\nelements = 10001\nends = 'one-sniped'"
    result = checked_cover(tmp_path, SmallCover(), job)
    assert failing(result) == {"sniped ends"}
    required = np.sort(rows_of(result, "section modulus")["required"])
    assert required[-2:] == pytest.approx(P_HC * 600 * 3.2**2 / 284 / np.array([12, 8]))


def test_stiffeners_of_irregular_panels_are_checked_though_buckling_leaves_them_out(tmp_path):
    mesh = SmallCover(bar=Bar("flat", 110, 8))
    result = checked_cover(tmp_path, mesh, warp=lambda x, y, z: (x, y * (1 + x / 8000), z))
    assert "SP-A" not in result.panels["model"]
    found = rows_of(result, "section modulus")
    assert list(found["status"]) == ["fail"] * 12


def test_a_trough_bears_its_whole_pitch(tmp_path):
    result = with_job(tmp_path, WEATHER + "[[load_case]]\nid = [2, 3]\nskip = 'x'", "u_stiffened")
    required = rows_of(result, "section modulus")["required"]
    assert required.max() == pytest.approx(51 * (320 + 450) * 4**2 / 12 / 284)
    assert len(rows_of(result, "stiffener web thickness")["status"]) == 0


def flange_failures(folder, mesh, job=WEATHER, **how):
    return np.count_nonzero(
        rows_of(checked_cover(folder, mesh, job, **how), WIDTH)["status"] == "fail"
    )


@pytest.mark.parametrize("how", [{}, {"turn": turned(4)}], ids=["level", "turned"])
def test_a_flange_is_too_narrow_only_on_spans_over_3_m(tmp_path, how):
    assert flange_failures(tmp_path, SmallCover(**NARROW), **how) == 6
    assert flange_failures(tmp_path, SmallCover(flange=(240.0, 10.0)), **how) == 0
    assert flange_failures(tmp_path, SmallCover(flange=None), **how) == 6
    assert flange_failures(tmp_path, SmallCover(**NARROW, xs=XS * 3000 / 3200), **how) == 0


def test_a_tripping_bracket_holds_the_flange_if_it_reaches_it(tmp_path):
    for foot, failures in ((-600, 5), (-400, 6)):
        mesh = SmallCover(**NARROW)
        for z0, z1 in zip(range(foot, 0, 200), range(foot + 200, 1, 200), strict=True):
            outer = [(1600, 2400 + 300 * (1 - z / foot), z) for z in (z1, z0)]
            mesh.shell([(1600, 2400, z0), (1600, 2400, z1), *outer], 8.0)
        assert flange_failures(tmp_path, mesh) == failures


def test_a_crossing_girder_that_stops_above_the_flange_does_not_hold_it(tmp_path):
    mesh = SmallCover(**NARROW, xs=XS / 2, crossing=400)
    assert flange_failures(tmp_path, mesh) == 3
    assert (
        flange_failures(tmp_path, mesh, WEATHER + "[[girder]]\nall = true\ntripping_span = 1600")
        == 0
    )


def test_a_span_goes_on_beyond_a_symmetry_plane(tmp_path):
    mesh = SmallCover(**NARROW, xs=XS[:5]).hold(lambda x, y, z: x == 1600, [X], [Y, Z])
    assert flange_failures(tmp_path, mesh) == 3


def test_a_girder_in_a_symmetry_plane_is_no_edge_girder(tmp_path):
    mesh = SmallCover().hold(lambda x, y, z: y == 4800, [Y], [X, Z])
    panels = checked_cover(tmp_path, mesh).panels
    assert set(panels["part"][panels["y"] == 4800]) == {"girder web"}


def test_a_skirt_under_an_overhang_is_an_edge_girder(tmp_path):
    panels = checked_cover(tmp_path, SmallCover().plane(XS, [-250, 0], 0, 8.0)).panels
    assert set(panels["part"][panels["y"] == 0]) == {"edge girder"}


def test_a_rod_has_no_width_until_the_job_file_gives_it(tmp_path):
    mesh = SmallCover(kind="rod")
    found = rows_of(checked_cover(tmp_path, mesh), WIDTH)
    assert list(found["status"]).count("not assessed") == 6
    for width, failures in ((239, 6), (240, 0)):
        job = f"{WEATHER}[[girder]]\nonly = 'beams'\nflange_width = {width}"
        assert flange_failures(tmp_path, mesh, job) == failures


def test_a_girder_meshed_as_a_beam_keeps_its_requirements(tmp_path):
    mesh = SmallCover().line([(1600, y, 0) for y in YS], Bar("tee", 900, 5.5, 200, 20))
    job = (
        WEATHER
        + "[[member]]\nbox = [[1600, 0, -900], [1600, 4800, 0]]\nonly = 'beams'\nrole = 'girder'\n"
    )
    result = checked_cover(tmp_path, mesh, job)
    assert failing(result) == {"girder web thickness"}  # 0.0065 x 900
    assert set(rows_of(result, WIDTH)["status"]) == {"pass", "not assessed"}


@pytest.mark.parametrize("triangles", [0, 1])
@pytest.mark.parametrize(
    ("levels", "count"),
    [((-600, -400, -200, 0), 3), ((-600, -300, 0), 2), ((-600, -300, -150, 0), 2)],
)
def test_no_element_is_higher_than_a_third_of_a_tapered_web(tmp_path, triangles, levels, count):
    mesh = SmallCover(zs=np.array(levels, float), triangles=triangles)
    result = checked_cover(tmp_path, mesh, warp=lambda x, y, z: (x, y, z * (1 - x / 12800)))
    assert rows_of(result, "over the web")["actual"] == pytest.approx(count)
    assert failing(result) == ({"elements over the web"} if count < 3 else set())


def test_lumped_stiffeners_leave_the_elements_too_wide(tmp_path):
    job = WEATHER + "[[stiffener]]\nelements = '10001-10096'\nlumping = 3"
    found = rows_of(
        checked_cover(tmp_path, SmallCover(bar=Bar("flat", 160, 36)), job), "element width"
    )
    assert (set(found["status"]), set(found["actual"]), set(found["required"])) == (
        {"fail"},
        {300},
        {200},
    )


def test_a_slender_element_is_only_a_warning(tmp_path):
    result = checked_cover(tmp_path, SmallCover(zs=np.linspace(-600, 0, 7)))
    assert failing(result) == set()
    assert any("3 times as long as wide" in text for text in result.summary["warnings"])


@pytest.mark.parametrize(("dry", "slender"), [("true", 16), ("false", 32)])
def test_a_dry_hold_waives_the_slenderness_of_the_bottom_alone(tmp_path, dry, slender):
    tall = Bar("flat", 220, 8)  # 22 x 8 x √(235/355) = 143 mm at most
    job = f"[s21]\ndry_hold = {dry}\n{WEATHER}"
    panels = checked_cover(tmp_path, SmallCover(bar=tall, bottom=tall), job).panels
    assert np.count_nonzero(panels["violation"]) == slender
    assert all(panels["violation"][panels["part"] == "top plating"])


@pytest.mark.parametrize(("key", "required"), [("", 5), ("project_cargo = true", 0.0065 * 900)])
def test_bottom_plating(tmp_path, key, required):
    wide = lambda x, y, z: (x, 1.5 * y, z)  # noqa: E731
    result = checked_cover(tmp_path, SmallCover(bottom=TEE), f"[s21]\n{key}\n{WEATHER}", warp=wide)
    assert rows_of(result, "bottom plating")["required"] == pytest.approx([required] * 16)
    assert rows_of(result, "top plating")["required"] == pytest.approx([9] * 16)


def corroded(folder, ship, skin, scantlings="net", more="", bottom=TEE):
    job = f"[s21]\nship = '{ship}'\nskin = '{skin}'\nscantlings = '{scantlings}'\n{WEATHER}{more}"
    return checked_cover(folder, SmallCover(bottom=bottom), job)


@pytest.mark.parametrize(
    ("ship", "scantlings", "name", "expected"),
    [
        ("type-2", "net", "top plating", (8, 10, 8, 8.5)),
        ("type-2", "net", "stiffener web", (7, 8.5, 5.5, 7)),
        ("other", "gross", "edge girder thickness", (6.5, 8, 6.6, 7)),
        ("container", "gross", "bottom plating", (7, 8, 6, 7)),
    ],
)
def test_net_gross_and_renewal_thickness(tmp_path, ship, scantlings, name, expected):
    found = rows_of(corroded(tmp_path, ship, "double", scantlings), name)
    columns = ("actual", "actual_gross", "required_gross", "renewal")
    assert [found[column][0] for column in columns] == pytest.approx(expected)


def test_too_small_a_deduction_fails(tmp_path):
    less = "[[corrosion]]\nelements = 1\ndeduction = 1"
    assert failing(corroded(tmp_path, "other", "single", "gross", less, None)) == {
        "corrosion addition"
    }
    (name,) = failing(corroded(tmp_path, "other", "double", "gross", bottom=None))
    assert "open underneath" in name


def test_the_edge_of_a_one_sided_flange_is_worse_than_its_centre(tmp_path):
    """At the web, its stress is E times the strain between the web's own nodes."""
    deck, results = cover("s21_cover")
    job = "[s21]\n[[combination]]\nid = 9\nfactors = { 3 = 15 }\ntype = 'static+dynamic'"
    result = with_job(tmp_path, job, "s21_cover")
    found, solved = rows_of(result, "edge stress"), read(deck, [results])
    worst, model = found["actual"].argmax(), solved.model
    shell = model.shells.ids == found["element"][worst]
    nodes, moved = model.shells.nodes[shell][0], 15 * solved.load_cases[2].displacements()
    sides, stretch = (of[nodes] - of[np.roll(nodes, 1)] for of in (model.points, moved))
    strains = (stretch * sides).sum(axis=1) / (sides**2).sum(axis=1)
    assert found["actual"][worst] == pytest.approx(206000 * abs(strains).max(), rel=0.02)
    assert (found["status"][worst], result.elements["yield_status"][shell]) == ("fail", "pass")


def test_the_example_meets_every_clause_that_a_model_can_show(cli, tmp_path):
    assert cli("demo", "--s21", "-o", tmp_path).status == 0
    result = fepost.load(tmp_path)
    assert set(result.requirements["status"]) == set(result.panels["overall_status"]) == {"pass"}
    assert result.summary["warnings"] == result.summary["findings"] == []
    sheet = str(fepost.explain(result, clause="UR S21 [3.2]"))
    assert "t_P            = 4.5376 mm" in sheet  # 0.0158 x 1.5 x 600 x √(34.34/337.25)
