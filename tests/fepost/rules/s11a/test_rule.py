import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fepost.common.verdict import FAIL, NOT_ASSESSED, PASS, judge
from tests.validation.test_s11a_panels import TEE, checked


@pytest.mark.parametrize(
    ("plate", "stiffener", "loads", "words"),
    [
        ({}, TEE, {"sigma_y": 20}, "across the stiffeners"),
        ({}, None, {"sigma_x": 40, "sigma_y": 20}, "both directions"),
        ({}, None, {"sigma_x": -400}, "exceeds the yield"),
        ({"beside_opening": True}, None, {"tau": 1}, "beside an opening"),
        ({"unmeshed_opening": [[3000, 700, 600, 300]]}, None, {"sigma_x": 50}, "shear alone"),
        ({"modulus": 70_000}, None, {"sigma_x": 10}, "for steel"),
        ({"long_edges": "one-free"}, None, {"sigma_y": 10}, "free edge"),
        ({"long_edges": "one-free", "short_edges": "one-free"}, None, {"tau": 1}, "free edge"),
        ({}, {**TEE, "profile": "U"}, {"sigma_x": 10}, "U-type"),
        ({}, {**TEE, "profile": "L2"}, {"sigma_x": 10}, "L2"),
        ({}, {**TEE, "hw": np.nan, "reason": "a rod"}, {"sigma_x": 10}, "a rod"),
        ({}, TEE, {"pressure": np.nan}, "pressure is not known"),
        ({"t": 30}, {"hw": 20, "tw": 4}, {}, "D 4.3.7"),
        ({"t": 2, "options": {"compartment": np.array(["sea"])}}, None, {}, "nothing is left"),
    ],
)
def test_outside_the_rule_nothing_passes(plate, stiffener, loads, words):
    status, _, reason = judge(checked(plate, stiffener, **loads)[0], 1.0)
    assert status == NOT_ASSESSED
    assert words in reason[0]


def test_as_built_scantlings_give_the_figures_of_net_ones():
    options = {"compartment": ["void"], "compartment_behind": ["sea"], "voluntary": [1.0]}
    built = {"profile": "tee", "hw": 197.5, "tw": 10.5, "bf": 102.5, "tf": 14.5}
    loads = {"sigma_x": 120, "tau": 25, "pressure": 40}
    found, _ = checked({"t": 13, "options": options}, built, **loads)
    assert found.columns["t_net"] == 10
    assert [*found.eta_plate, *found.eta_stiffener] == pytest.approx([0.5878, 0.5199], abs=5e-5)


def test_tension_passes_and_pressure_alone_can_fail():
    assert judge(checked(None, TEE, sigma_x=-100, sigma_y=-50)[0], 1.0)[0] == PASS
    found, _ = checked(None, TEE, pressure=-400)
    assert (judge(found, 1.0)[0], found.eta) == (FAIL, np.inf)


@given(sigma_x=st.floats(0, 250), tau=st.floats(0, 120), pressure=st.floats(-80, 80))
def test_what_is_not_known_takes_the_worse_reading(sigma_x, tau, pressure):
    def eta(**stiffener):
        loads = {"sigma_x": sigma_x, "tau": tau, "pressure": pressure}
        return checked(None, TEE | stiffener, **loads)[0].eta_stiffener[0]

    assert eta(side=0) == max(eta(side=1), eta(side=-1))
    assert eta(ends="one-sniped") >= 0.97 * max(eta(), eta(ends="sniped"))  # b_eff lies between


@given(
    sigma=st.floats(1, 200), tau=st.floats(0, 120), psi=st.floats(-3, 1), scale=st.floats(0.1, 3)
)
def test_plate_utilisation_is_proportional_to_the_load(sigma, tau, psi, scale):
    for axis in "xy":
        once, scaled = (
            checked(tau=k * tau, **{f"sigma_{axis}": k * sigma, f"psi_{axis}": psi})[0].eta
            for k in (1, scale)
        )
        assert scaled == pytest.approx(scale * once)
        assert once >= sigma / 315
