"""Sec 2."""

import numpy as np
import pytest

from fepost.common.verdict import FAIL, judge, reported
from fepost.rules.s35 import RULE
from fepost.rules.trace import NO_TRACE, Trace
from tests.support.s35 import LOADS, TEE, TROUGH, check, steps


@pytest.mark.parametrize(
    ("stiffener", "ratio", "fault"),
    [
        ({"profile": "flat", "hw": 220, "tw": 10}, 1, ""),
        ({"profile": "flat", "hw": 231, "tw": 10}, 1.05, "web too thin"),
        ({"profile": "flat", "hw": 110, "tw": 10, "yield_stress": 940}, 1, ""),
        ({"profile": "bulb", "hw": 360, "tw": 10}, 0.8, ""),
        (TEE | {"hw": 450, "tw": 5}, 1.2, "web too thin"),
        (TEE | {"bf": 360}, 1.25, "flange too thin"),
        (TEE | {"profile": "angle", "bf": 184}, 1.25, "flange too thin"),
        (TEE | {"profile": "L2", "bf": 204, "df": 20}, 1.25, "flange too thin"),
        (TEE | {"bf": 20}, 2, "flange too narrow"),
        (TEE | {"bf": 20, "tw": 2}, 2, "web too thin, flange too narrow"),
        (TROUGH, np.nan, ""),
        (None, np.nan, ""),
    ],
)
def test_proportions(stiffener, ratio, fault):
    found = check(stiffener, yield_stress=235)
    assert found.columns["slenderness"][0] == pytest.approx(ratio, nan_ok=True)
    assert found.violation[0].partition(": ")[2] == fault
    assert (found.eta[0], found.unchecked[0]) == (0, "")


@pytest.mark.parametrize(
    ("profile", "df", "bf"), [("tee", 0, 288), ("angle", 0, 148), ("L2", 20, 168)]
)
def test_a_slender_flange_counts_to_its_largest_outstand(profile, df, bf):
    shape = TEE | {"profile": profile, "df": df}
    wide, cut = (check(shape | {"bf": width}, yield_stress=235, **LOADS) for width in (400, bf))
    assert wide.eta == pytest.approx(max(cut.eta, wide.eta_stiffener[0]))
    assert wide.eta_overall < cut.eta_overall
    found = steps(shape | {"bf": 400}, "cut", yield_stress=235, **LOADS)
    assert (found["b_f"], found["η_cut"]) == pytest.approx((bf, cut.eta_stiffener[0]))
    assert found["γ_c σ_a+σ_b+σ_w"] == pytest.approx(235)
    assert steps(shape | {"bf": 400}, yield_stress=235)["b_f-out-max"] == 144


@pytest.mark.parametrize(
    "loads",
    [
        pytest.param({"sigma_x": 60, "pressure": -150}, id="stiffener"),
        pytest.param({"a": 6000, "sigma_x": -60, "sigma_y": 14}, id="overall"),
    ],
)
def test_a_panel_fails_that_passes_only_with_its_whole_flange(loads):
    wide, cut = (
        check(TEE | {"bf": width, "hw": 120}, yield_stress=235, **loads) for width in (900, 288)
    )
    allowable = (max(wide.eta_plate, wide.eta_overall, wide.eta_stiffener) + cut.eta) / 2
    assert wide.eta == pytest.approx(cut.eta)
    assert judge(wide, allowable)[0] == FAIL
    assert RULE.modes[reported(wide, allowable).mode[0]] == "slender-flange"
    assert wide.columns["eta_reduced_flange"] == pytest.approx(cut.eta)
    for undisputed in (allowable / 100, allowable * 100):
        as_built = reported(wide, undisputed)
        assert as_built.eta == max(wide.eta_plate, wide.eta_overall, wide.eta_stiffener)
        assert RULE.modes[as_built.mode[0]] != "slender-flange"


def test_only_the_slender_one_of_two_flanges_is_cut():
    pair = TEE | {"bf": [100, 400], "hw": [300, 120], "edge": [0, 1]}
    alone = check(TEE | {"bf": 288, "hw": 120}, yield_stress=235, **LOADS)
    for trace in (Trace(), NO_TRACE):
        found = check(pair, trace, rows=[0, 0], yield_stress=235, **LOADS)
        assert found.eta == pytest.approx(alone.eta)
