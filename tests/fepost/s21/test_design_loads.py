"""The model's loads are held to those of UR S21 [2]."""

from collections import Counter
from itertools import pairwise, product

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import fepost
from tests.support.meshes import X, Y, Z
from tests.support.nastran_files import card
from tests.support.small_cover import (
    P_HC,
    SHIP,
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

UPSIDE_DOWN = Rotation.from_rotvec(np.pi * X)
NO_LOAD = on_top(0)


def weather(folder, mesh=None, job=SHIP + WEATHER, **how):
    return rows_of(checked_cover(folder, mesh or SmallCover(), job, **how), "weather pressure")


@pytest.mark.parametrize(("pressure", "status"), [(34.3, "pass"), (34.0, "fail"), (-60, "fail")])
def test_the_pressure_is_held_to_p_hc(tmp_path, pressure, status):
    found = weather(tmp_path, loads=[on_top(pressure)])
    assert (len(found["status"]), set(found["status"])) == (16, {status})
    assert found["actual"] == pytest.approx(pressure)
    assert found["required"] == pytest.approx(P_HC)


@pytest.mark.parametrize("bottom", [None, TEE], ids=["single", "double"])
@pytest.mark.parametrize("turn", [UPSIDE_DOWN, *map(turned, (1, 2, 3))], ids=range(4))
@pytest.mark.parametrize(("sense", "status"), [(1, "pass"), (-1, "fail")])
def test_the_top_is_found_however_the_cover_lies(tmp_path, bottom, turn, sense, status):
    found = weather(tmp_path, SmallCover(bottom=bottom), loads=[on_top(sense * P_HC)], turn=turn)
    assert set(found["status"]) == {status}


@pytest.mark.parametrize("sense", [1, -1])
def test_pressure_on_the_bottom_skin_is_none_on_the_top(tmp_path, sense):
    load = lambda x, y, z: sense * P_HC * Z * (z == -600)  # noqa: E731
    assert set(weather(tmp_path, SmallCover(bottom=TEE), loads=[load])["status"]) == {"fail"}


@pytest.mark.parametrize("z", [1, -1])
def test_the_vertical_may_be_given_in_either_sense(tmp_path, z):
    assert set(weather(tmp_path, job=f"{SHIP}vertical = [0, 0, {z}]\n{WEATHER}")["status"]) == {
        "pass"
    }


def test_one_bare_shell_fails_its_panel_though_the_mean_is_enough(tmp_path):
    load = lambda x, y, z: on_top(50)(x, y, z) * ((x, y) != (200, 150))  # noqa: E731
    found = weather(tmp_path, loads=[load])
    assert Counter(found["status"]) == {"pass": 15, "fail": 1}
    assert (found["element"][0], found["actual"][0]) == (1, 0)


@pytest.mark.parametrize(("factor", "status"), [(1, "pass"), (0.9, "fail")])
def test_nodal_forces_count_as_the_pressure_that_they_stand_for(tmp_path, factor, status):
    corners = [at for xs, ys in product(pairwise(XS), pairwise(YS)) for at in product(xs, ys)]
    forces = [(1, (x, y, 0), -factor * P_HC * 0.12 * 250 * Z) for x, y in corners]
    found = weather(tmp_path, loads=[NO_LOAD], forces=forces)
    assert found["actual"] == pytest.approx(factor * P_HC)
    assert set(found["status"]) == {status}


def test_a_stated_pressure_changes_no_stress_so_it_cures_nothing(tmp_path):
    stated = "[[pressure]]\nload_case = 1\nelements = '1-256'\nvalue = 40\ndirection = [0, 0, -1]"
    found = weather(tmp_path, job=WEATHER + stated, loads=[on_top(3.4)])
    assert (set(found["status"]), found["actual"][0]) == ({"fail"}, pytest.approx(3.4))


def test_a_combination_has_the_pressure_of_its_parts(tmp_path):
    job = SHIP + "[[combination]]\nid = 9\nfactors = { 1 = 3.5 }\ntype = 'weather'"
    found = weather(tmp_path, job=job, loads=[on_top(9.81)])
    assert (set(found["status"]), set(found["load_case"])) == ({"pass"}, {9})


def test_each_weather_load_case_counts_but_not_one_of_the_horizontal_load(tmp_path):
    job = SHIP + WEATHER.replace("1", "[1, 2]")
    assert set(weather(tmp_path, job=job, loads=[on_top(P_HC), on_top(20)])["load_case"]) == {2}
    sea = lambda x, y, z: 300 * X * (x == 0)  # noqa: E731
    assert set(weather(tmp_path, job=job, loads=[sea, sea])["status"]) == {"fail"}
    result = checked_cover(tmp_path, SmallCover(), job, [on_top(P_HC), sea])
    assert failing(result) == {"edge girder thickness"}
    required = rows_of(result, "edge girder thickness")["required"].max()
    assert required == pytest.approx(0.0158 * 600 * (300 / 0.95 / 355) ** 0.5)


@pytest.mark.parametrize(("job", "status"), [("[s21]", "not checked"), (SHIP, "not assessed")])
def test_without_a_weather_load_case_the_scantlings_still_bear_p_hc(tmp_path, job, status):
    result = checked_cover(tmp_path, SmallCover(), job, [NO_LOAD])
    assert set(rows_of(result, "weather pressure")["status"]) == {status}
    pressure = P_HC if job == SHIP else 14.715
    required = rows_of(result, "section modulus")["required"]
    assert required == pytest.approx(pressure * 600 * 3.2**2 / 12 / 284, rel=1e-4)


def test_in_the_forward_quarter_each_panel_has_its_own_place(tmp_path):
    job = SHIP.replace("100", "180") + "freeboard = 'b'\n"
    assert weather(tmp_path, job=job + WEATHER)["required"] == pytest.approx(47.52, abs=0.005)
    found = weather(tmp_path, job=f"{job}forward = [-1, 0, 0]\n{WEATHER}")["required"]
    step = 9.81 * 8.96 * 1.6 / 200
    assert found[[0, -1]] == pytest.approx([47.52 + step, 47.52 - step], abs=0.005)


EDGES = "height = 0.5\nblock_coefficient = 0.8\ncoaming_breadth = 30\nship_breadth = 30\n"
EDGES += "front = 'unprotected'\n"


def test_only_the_front_edge_girder_is_too_thin_for_the_sea(tmp_path):
    result = checked_cover(tmp_path, SmallCover(), f"{SHIP}{EDGES}forward = [1, 0, 0]\n{WEATHER}")
    found = rows_of(result, "edge girder thickness")
    failed = found["status"] == "fail"
    assert set(result.panels["x"][found["panel"][failed].astype(int) - 1]) == {6400}
    pressure = 36.667 * ((1 + 1.5 * 0.066**2) * 9.75 - 0.5)
    assert found["required"][failed] == pytest.approx(9.48 * (pressure / 337.25) ** 0.5, rel=1e-4)

    sheltered = "[[girder]]\nbox = [[6400, 0, -600], [6400, 4800, 0]]\nexposed = false\n"
    job = f"{SHIP}{EDGES}forward = [1, 0, 0]\n{WEATHER}{sheltered}"
    assert failing(checked_cover(tmp_path, SmallCover(), job)) == set()


@pytest.mark.parametrize(
    ("more", "status"), [("", "not checked"), (EDGES, "not assessed"), ("height = 9\n", "pass")]
)
def test_missing_particulars_give_a_pass_only_with_their_worst_values(tmp_path, more, status):
    result = checked_cover(tmp_path, SmallCover(), SHIP + more + WEATHER)
    assert set(rows_of(result, "horizontal pressure")["status"]) == {status}


def cargo(folder, entry, ship=SHIP + "speed = 20\n", kind="static+dynamic", **how):
    job = f"{ship}[[load_case]]\nid = 1\ntype = '{kind}'\n[[cargo]]\nload_case = 1\n{entry}"
    table = checked_cover(folder, SmallCover(), job, **how).requirements
    own = np.isin(table["clause"], ("S21 2.3", "S21 2.4"))
    return set(table["status"][own]), table["required"][own]


A_V = 0.11 * 20 / 200**0.5


@pytest.mark.parametrize(("pressure", "status"), [(40 * (1 + A_V), "pass"), (40, "fail")])
def test_cargo_needs_its_acceleration(tmp_path, pressure, status):
    found, required = cargo(tmp_path, "pressure = 40", loads=[on_top(pressure)])
    assert (found, required) == ({status}, pytest.approx(40 * (1 + A_V)))


def test_cargo_without_the_ship_or_at_rest_alone_does_not_pass(tmp_path):
    assert cargo(tmp_path, "pressure = 40", "", loads=[on_top(44)])[0] == {"fail"}
    assert cargo(tmp_path, "pressure = 40", "", loads=[on_top(45)])[0] == {"not checked"}
    assert cargo(tmp_path, "pressure = 40", kind="static", loads=[on_top(45)])[0] == {
        "not assessed"
    }


@pytest.mark.parametrize(("factor", "status"), [(1 + A_V, "pass"), (1, "fail")])
def test_the_weight_of_the_steel_does_not_stand_in_for_the_acceleration(tmp_path, factor, status):
    """It weighs about 4.5 t, which is more than a_v times the 20 t of cargo."""
    steel = [
        card("MAT1", 1, 206000.0, None, 0.3, 7.85e-9),
        card("GRAV", 1, None, 9810.0, 0.0, 0.0, -1.0),
    ]
    force = [(1, (3200, 2400, 0), -20 * 9810 * factor * Z)]
    found = cargo(tmp_path, "mass = 20", loads=[NO_LOAD], forces=force, cards=steel)
    assert found == ({status}, pytest.approx([196.2 * (1 + A_V)]))


def test_a_heeled_stack_needs_its_side_load(tmp_path):
    entry = "stack_mass = 50\nstacks = 2\ncentre_height = 3\nfoot_distance = 2.26"
    for sideways, statuses in ((480e3, {"pass"}), (0, {"pass", "fail"})):
        force = [(1, (3200, 2400, 0), -981e3 * (1 + A_V) * Z + sideways * Y)]
        found = cargo(tmp_path, entry, loads=[NO_LOAD], forces=force)
        assert found == (statuses, pytest.approx([0.9 * 981 * (1 + A_V), 480]))


@pytest.mark.parametrize(
    ("job", "message"),
    [
        ("[s21]\nx = 50", "it needs load_line_length, position"),
        (SHIP.replace("100", "180"), "it needs freeboard"),
        (SHIP.replace("100", "201"), "beyond the load line length"),
        (SHIP.replace("200", "200000"), "not within 24 to 500 m"),
        (SHIP + "coaming_breadth = 20", "it needs ship_breadth"),
        ("[[cargo]]\nload_case = 1", "exactly one of"),
        ("[[cargo]]\nload_case = 1\nstack_mass = 50", "it needs stacks"),
        ("[[cargo]]\nload_case = 7\nmass = 50", "no checked load case 7"),
        ("[[cargo]]\nload_case = 1\npressure = 5\nelements = 300", "selects no top plating"),
        ("[[girder]]\nelements = 1\ntripping_span = 1000", "has no effect"),
        ("[[girder]]\nelements = 1\nexposed = false", "has no effect"),
    ],
)
def test_refusals_name_the_line(tmp_path, job, message):
    with pytest.raises(fepost.InputError, match=rf"job.toml, line \d.*{message}"):
        checked_cover(tmp_path, SmallCover(), job)
