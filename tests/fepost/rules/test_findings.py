"""What the rules that share fepost.rules.findings promise on any valid input."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fepost.common.verdict import FAIL, PASS, judge
from fepost.rules import load_rule
from fepost.rules.defaults import make_loads, make_plates, make_stiffeners
from fepost.rules.interface import EDGES, ENDS, PROFILES
from readers.common.arrays import take
from tests.support.single_panel import check

pytestmark = pytest.mark.parametrize("name", ["dnv-rp-c201", "abs", "classnk"])
PLATE = {"a": 2400, "b": 700, "t": 16, "yield_stress": 315, "sigma_x": 30, "pressure": 20}
PANEL = dict(PLATE, model="SP-A", profile="tee", hw=200, tw=9, bf=100, tf=12)
COUNT = 400


def random_inputs(rule, seed):
    """From foil to slab, unloaded to far beyond yield. The arrays are read-only."""
    rng = np.random.default_rng(seed)

    def spread(low, high, count=COUNT):
        return np.exp(rng.uniform(np.log(low), np.log(high), count))

    def sometimes(values, other, share=0.25):
        return np.where(rng.random(len(values)) < share, other, values)

    def signed(high):
        return sometimes(spread(1e-3, high) * rng.choice([-1, 1], COUNT), 0.0)

    options = {
        column.name: rng.choice(column.choices, COUNT)
        if column.choices
        else sometimes(np.clip(spread(1, 2e4), column.minimum, column.maximum), column.default, 0.5)
        for column in rule.columns
    }
    b, fy = spread(20, 5000), rng.choice([235.0, 355.0, 690.0], COUNT)
    plates = make_plates(
        COUNT, options, b=b, a=b * sometimes(spread(1, 50), 1), t=spread(0.5, 100), yield_stress=fy,
        long_edges=rng.choice(EDGES, COUNT, p=[0.8, 0.1, 0.05, 0.05]),
        radius=sometimes(np.full(COUNT, np.nan), 2000, 0.05),
    )  # fmt: skip
    rows = np.sort(rng.integers(0, COUNT, COUNT))
    profile, unknown = rng.choice(PROFILES, COUNT), rng.random(COUNT) < 0.05
    flanged, tw = ~np.isin(profile, ("flat", "bulb")), spread(2, 40)
    sizes = {"hw": tw * spread(1, 100), "tw": tw, "bf": tw * spread(1, 30) * flanged}
    sizes |= {"tf": spread(2, 40) * flanged, "df": (sizes["bf"] - tw) / 3 * (profile == "L2")}
    stiffeners = make_stiffeners(
        plates, rows, profile=profile, ends=rng.choice(ENDS, COUNT),
        side=rng.choice([-1, 0, 1], COUNT), span=plates.a[rows] * sometimes(spread(0.5, 3), 1, 0.7),
        reason=np.where(unknown, "unknown profile", ""),
        yield_stress=np.where(unknown, np.nan, rng.choice([235.0, 355.0], COUNT)),
        **{key: np.where(unknown, np.nan, size) for key, size in sizes.items()},
    )  # fmt: skip
    x, y = (sometimes(signed(3000), fy, 0.02) for _ in "xy")
    psi_x, psi_y = (
        sometimes(
            1 - np.sign(s) * spread(0.01, 30),
            rng.choice([1, 1, 0, -1, -1.1], COUNT) ** (s > 0),
            0.6,
        )
        for s in (x, y)
    )
    loads = make_loads(
        COUNT, sigma_x=x, sigma_y=y, psi_x=psi_x, psi_y=psi_y, tau=np.abs(signed(1000)),
        sigma_x_mean=x * rng.random(COUNT), pressure=sometimes(signed(1e5), np.nan, 0.05),
    )  # fmt: skip
    for values in options.values():
        values.flags.writeable = False
    return plates, stiffeners, loads


@settings(max_examples=15)
@given(seed=st.integers(0, 2**32))
def test_every_plate_has_a_utilisation_or_a_reason(name, seed):
    """A RuntimeWarning, or a write to an input, raises."""
    rule = load_rule(name)
    plates, stiffeners, loads = random_inputs(rule, seed)
    found = rule.prepare(plates, stiffeners)(loads)
    checked = found.unchecked == ""
    assert checked.sum() > COUNT / 10
    assert (found.eta_plate[checked] >= 0).all()
    if name != "classnk":
        stiffened = np.isin(np.arange(COUNT), stiffeners.plate)
        assert (found.eta_stiffener[checked & stiffened] >= 0).all()
    for part in (found.eta_plate, found.eta_overall, found.eta_stiffener):
        assert not (part > found.eta).any()
    assert np.array_equal(found.mode == -1, np.isnan(found.eta))
    assert list(found.columns) == [column.name for column in rule.outputs]
    x, y = loads.sigma_x, loads.sigma_y
    yielded = x**2 + y**2 - x * y + 3 * loads.tau**2 > 1.2 * plates.yield_stress**2
    assert (judge(found, rule.default_allowable)[0][yielded] != PASS).all()


def test_a_plate_alone_gives_what_it_gives_among_others(name):
    rule = load_rule(name)
    plates, stiffeners, loads = random_inputs(rule, 1)
    together = rule.prepare(plates, stiffeners)(loads)
    for row in range(60):
        options = {key: values[[row]] for key, values in plates.options.items()}
        columns = {key: v[[row]] for key, v in vars(plates).items() if key != "options"}
        own = take(stiffeners, stiffeners.plate == row)
        prepared = rule.prepare(
            replace(plates, **columns, options=options), replace(own, plate=own.plate * 0)
        )
        alone = prepared(take(loads, np.array([row])))
        assert alone.eta[0] == pytest.approx(together.eta[row], nan_ok=True)
        assert alone.out_of_range[0] == together.out_of_range[row]


def test_no_plates(name):
    plates = make_plates(0, a=1, b=1, t=1, yield_stress=1)
    assert len(load_rule(name).prepare(plates, make_stiffeners(plates))(make_loads(0)).eta) == 0


@pytest.mark.parametrize("panel", [PLATE, PANEL])
def test_a_lightly_loaded_panel_passes_with_a_full_trace(name, panel):
    result = check(name, panel)
    assert result.status == "pass"
    assert all(step.clause and step.meaning for step in result.trace.steps)
    assert any(result.eta in step.values for step in result.trace.steps)


@pytest.mark.parametrize("panel", [PLATE, PANEL])
@pytest.mark.parametrize("stress", ["sigma_x", "sigma_y"])
def test_tension_beyond_yield_fails_without_pressure(name, panel, stress):
    result = check(name, panel, **{"sigma_x": 0, "pressure": 0, stress: -320})
    assert judge(result.found, 1.0)[0][0] == FAIL


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"radius": 3000}, "curved"),
        ({"long_edges": "one-free"}, "free edge"),
        ({"short_edges": "clamped-free"}, "free edge"),
        ({"beside_opening": True}, "opening"),
        ({"unmeshed_opening": [[2400, 700, 500, 300]]}, "opening"),
    ],
)
def test_a_shape_that_is_not_covered_has_no_figures(name, changes, words):
    result = check(name, PANEL, **changes)
    assert words in result.unchecked
    assert np.isnan([result.eta, *(v[0] for v in result.found.columns.values())]).all()
    assert result.trace.steps == []


@pytest.mark.parametrize("panel", [PLATE, PANEL])
@pytest.mark.parametrize("axis", ["x", "y"])
def test_a_varying_stress_may_be_given_by_either_end(name, panel, axis):
    first, second = (
        check(name, panel, sigma_x_mean=30, **{f"sigma_{axis}": stress, f"psi_{axis}": psi})
        for stress, psi in ((120, -0.5), (-60, -2))
    )
    assert (first.eta, first.out_of_range) == (second.eta, second.out_of_range)


def test_an_unknown_pressure_does_not_pass(name):
    result = check(name, PANEL, pressure=np.nan)
    assert (result.status, result.unchecked) == ("not assessed", "the pressure is not known")


def test_aluminium_is_out_of_range(name):
    result = check(name, PANEL, modulus=70_000)
    assert result.status == "not assessed"
    assert "steel" in result.out_of_range


@pytest.mark.parametrize("changes", [{"profile": "U"}, {"reason": "a tube", "hw": np.nan}])
def test_a_stiffener_that_is_not_covered(name, changes):
    result = check(name, PANEL, **changes)
    assert result.eta_plate > 0
    assert np.isnan(result.eta_stiffener)
    assert result.status == ("pass" if name == "classnk" else "not assessed")
    assert check(name, PANEL, **changes, pressure=5000).status == "fail"
