"""The checks under given loads, against closed-form stresses and `--rule s11a`'s check values."""

import numpy as np
import pytest

from fepost.commands.hull.api import hull_girder
from fepost.commands.hull.yielding import reference_stress
from readers.common.errors import InputError
from tests.support.hull import TEE, analysed, box, plate, write_table

B, D = 20_000, 10_000
INERTIA = 20 * B * D**2 / 2 + 20 * D**3 / 6


def test_deck_panel_gives_the_figures_of_a_single_panel(tmp_path):
    """σ 120 and τ 25 N/mm² with 40 kN/m², as in tests/validation/test_s11a_panels.py."""
    rows = box(7000, 3000, 20, {"t": 10, **TEE, "spacing": 700, "side": "down", "pressure": 40})
    of = analysed(tmp_path, rows).properties
    lever = 3000 - of.neutral_axis
    bar_lever = lever - 5 - (1600 * 100 + 1200 * 206) / 2800
    moment = 120 * of.inertia / lever / 1e6
    # From the centreline to the middle of the first panel lie half a stiffener and 350 mm of deck.
    force = 25 / 0.7 * 10 * of.inertia / (3500 * lever + 1400 * bar_lever) / 1e3
    plates = analysed(tmp_path, rows, sagging=moment, shear=force).buckling.plates
    row = np.flatnonzero((plates["z1_m"] == 3) & np.isclose(plates["y1_m"] + plates["y2_m"], 0.7))
    found = {name: column[row].item() for name, column in plates.items()}
    assert (found["sigma"], found["tau"], found["case"]) == (
        pytest.approx(120),
        pytest.approx(25),
        "sagging 1",
    )
    assert found["eta"] == pytest.approx(0.5878, abs=5e-5)

    force = 25 / 0.7 * 10 * of.inertia / (1400 * bar_lever) / 1e3
    bars = analysed(tmp_path, rows, sagging=moment, shear=force).buckling.stiffeners
    found = [bars[name][4] for name in ("tau", "eta_overall", "eta_si", "eta_pi")]
    assert found == pytest.approx([25, 0.1187, 0.4784, 0.5199], abs=5e-5)


def test_transversely_framed_side_takes_bending_across_its_long_edge(tmp_path):
    found = analysed(tmp_path, box(B, D, 20, span=800), hogging=1e5, shear=5000).buckling.plates
    side = found["y1_m"] == found["y2_m"]
    assert set(found["framing"]) == {"transverse"}
    assert (found["a"][side], found["b"][side]) == (pytest.approx(D), pytest.approx(800))
    assert found["psi"][side] == pytest.approx(-1)
    share = {"hogging 1": (1, 0.7), "hogging 2": (0.7, 1)}[found["case"][side][0]]
    assert found["sigma"][side] == pytest.approx(share[0] * 1e11 * D / 2 / INERTIA)
    assert found["tau"][side] == pytest.approx(share[1] * 5e6 * 5.357e-5 / 20, rel=1e-4)


def test_a_thinner_strake_gives_an_equivalent_width(tmp_path):
    rows = box(800, 600, 20)
    rows[0:1] = [plate(-400, 0, -100, 0, 10), plate(-100, 0, 400, 0, 20)]
    found = analysed(tmp_path, rows, hogging=100).buckling.plates
    assert found["b"][found["t"] == 10] == pytest.approx([300 + 500 * 0.5**1.5])


def test_yield_and_ultimate_criteria(tmp_path):
    loads = {"hogging": 5e5, "still_max": 2e5, "sagging": -3e5, "shear": 2e4}
    found = hull_girder(write_table(tmp_path, box(B, D, 20)), **loads)
    eta = {name: check["eta"] for name, check in found["checks"].items()}
    assert eta["bending_stress"] == pytest.approx(5e11 * D / 2 / INERTIA * 1.24 * 0.78 / 235)
    tau = 2e7 * 5.357e-5 / 20
    assert eta["shear_stress"] == pytest.approx(3**0.5 * tau * 1.13 * 0.78 / 235, rel=1e-4)
    assert eta["ultimate_hogging"] * found["ultimate_hogging_knm"] == pytest.approx(
        5.6e5 * 1.05 * 1.15
    )
    assert eta["ultimate_sagging"] * found["ultimate_sagging_knm"] == pytest.approx(3.6e5 * 1.05)


def test_a_steel_between_grades_counts_as_the_lower():
    found = reference_stress(np.array([200, 235, 300, 315, 355, 390, 460]))
    assert found == pytest.approx([200, 235, 235, 301.28, 326.39, 345.59, 345.59], abs=0.005)


@pytest.mark.parametrize(
    ("change", "loads", "words"),
    [
        ({}, {"hogging": 10, "sagging": 10}, "--shear is not given"),
        ({"modulus": 70_000}, {"hogging": 10, "sagging": 10, "shear": 1}, "for steel"),
    ],
)
def test_what_is_unchecked_never_passes(tmp_path, change, loads, words):
    found = hull_girder(write_table(tmp_path, box(1000, 800, 40, **change)), **loads)
    assert (found["verdict"], found["exit_status"]) == ("not assessed", 3)
    assert words in found["not_assessed"][0]


@pytest.mark.parametrize(
    "loads", [{"hogging": -1}, {"shear": np.nan}, {"still_max": 5}, {"hogging": 4, "still_max": 5}]
)
def test_senseless_loads_are_refused(tmp_path, loads):
    with pytest.raises(InputError, match=r"^--"):
        hull_girder(write_table(tmp_path, box(1000, 800, 40)), **loads)
