"""What must hold for any plate, tried on a few thousand at a time."""

from dataclasses import fields, replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fepost.rules.interface import EDGES, ENDS, MODELS, PROFILES
from fepost.rules.s35 import RULE
from fepost.rules.s35.buckling_factors import BUCKLING_FACTORS
from readers.common.arrays import take
from tests.support.s35 import TEE, check, inputs

COUNT = 2000
seeds = given(st.integers(0, 2**32 - 1))
few = settings(max_examples=8)


def random_inputs(seed, **fixed):
    """Ship scantlings, with stresses of either sign, of any size and often exactly 0."""
    random = np.random.default_rng(seed)

    def between(low, high):
        return random.uniform(low, high, COUNT)

    def stress():
        return random.choice([0, 1e-9, 1, 1, 1, 30], COUNT) * between(-150, 250)

    b = between(400, 1000)
    stiffener = {
        "profile": random.choice(PROFILES, COUNT), "ends": random.choice(ENDS, COUNT),
        "hw": between(100, 150), "tw": between(6, 16), "bf": between(60, 250), "tf": between(6, 20),
        "df": 10.0, "b1": between(200, 250), "b2": b, "side": random.choice([-1, 0, 1], COUNT),
    }  # fmt: skip
    values = {
        "model": random.choice(MODELS, COUNT), "a": b * np.maximum(between(0, 10), 1), "b": b,
        "t": between(5, 30), "yield_stress": between(235, 460), "sigma_x": stress(),
        "sigma_y": stress(), "tau": np.abs(stress()), "pressure": between(-150, 150),
        "psi_x": np.minimum(between(-3, 2), 1), "psi_y": 1 - 10 ** between(-3, 3),
        "radius": np.where(between(0, 1) < 0.2, 10 ** between(2.5, 5), np.nan),
    }  # fmt: skip
    return inputs(stiffener, COUNT, **values | fixed)


def run(plates, stiffeners, loads):
    return RULE.prepare(plates, stiffeners)(loads)


def scaled(loads, factor):
    names = ("sigma_x", "sigma_x_mean", "sigma_y", "tau")
    return replace(loads, **{name: factor * getattr(loads, name) for name in names})


@few
@seeds
def test_plate_and_overall_utilisations_scale_with_the_load(seed):
    plates, stiffeners, loads = random_inputs(seed)
    once, more = run(plates, stiffeners, loads), run(plates, stiffeners, scaled(loads, 2.7))
    np.testing.assert_allclose(more.eta_plate, 2.7 * once.eta_plate, rtol=1e-9)
    np.testing.assert_allclose(more.eta_overall, 2.7 * once.eta_overall, rtol=1e-9)


@few
@seeds
def test_no_utilisation_is_nan_or_negative(seed):
    plates, stiffeners, loads = random_inputs(seed)
    found, stiffened = run(plates, stiffeners, loads), np.char.startswith(plates.model, "SP")
    assert not any(found.unchecked)
    assert (found.eta_plate >= 0).all()
    assert ((found.eta_overall >= 0) == stiffened).all()
    assert ((found.eta_stiffener >= 0) == stiffened).all()
    parts = np.array([found.eta_plate, found.eta_overall, *[found.eta_stiffener] * 2])
    cut = found.mode == RULE.modes.index("slender-flange")
    assert (found.eta[~cut] == np.nanmax(parts, axis=0)[~cut]).all()
    assert (found.eta[~cut] == parts[found.mode[~cut], ~cut]).all()
    assert (found.eta[cut] > np.nanmax(parts, axis=0)[cut]).all()
    assert all("flange too thin" in text for text in found.violation[cut])


@few
@seeds
def test_any_edges_give_a_number_or_a_reason(seed):
    long, short = np.random.default_rng(seed).choice(EDGES, (2, COUNT))
    found = run(*random_inputs(seed, long_edges=long, short_edges=short))
    assert ((found.eta >= 0) | found.unchecked.astype(bool)).all()
    assert ((found.mode == -1) == np.isnan(found.eta)).all()


@few
@seeds
def test_a_free_edge_never_lowers_the_utilisation_of_a_long_plate(seed):
    shape = {"model": "UP-B", "radius": np.nan, "a": 3000, "sigma_y": 0, "psi_x": 1}
    held = run(*random_inputs(seed, **shape))
    free = run(*random_inputs(seed, long_edges="one-free", **shape))
    assert (free.eta >= held.eta * (1 - 1e-12)).all()


@few
@seeds
def test_inputs_are_never_modified_and_results_share_no_memory(seed):
    tables = random_inputs(seed, long_edges=np.random.default_rng(seed).choice(EDGES, COUNT))
    for table in tables:  # numpy refuses to write to these
        arrays = [getattr(table, field.name) for field in fields(table) if field.name != "options"]
        assert not any(array.flags.writeable for array in arrays)
    prepared = RULE.prepare(*tables[:2])
    first = prepared(tables[2])
    expected = first.eta.copy(), first.unchecked.copy()
    first.eta_plate[:], first.unchecked[:] = 0, "changed"
    prepared(scaled(tables[2], -1))
    second = prepared(tables[2])
    np.testing.assert_equal((second.eta, second.unchecked), expected)


def test_a_plate_gives_the_same_alone_as_among_others():
    plates, stiffeners, loads = random_inputs(1)
    together = run(plates, stiffeners, loads)
    for row in range(150):
        own = take(stiffeners, stiffeners.plate == row)
        alone = run(take(plates, [row]), replace(own, plate=own.plate * 0), take(loads, [row]))
        for name in ("eta_plate", "eta_overall", "eta_stiffener"):
            np.testing.assert_allclose(
                getattr(alone, name), getattr(together, name)[row], rtol=1e-12
            )
        assert alone.violation[0] == together.violation[row]


def test_no_plates_and_no_load():
    assert check(TEE, count=0).eta.shape == (0,)
    found = check(TEE)
    assert (found.eta_plate, found.eta_overall, found.eta_stiffener) == (0, 0, 0)


ALPHA = np.linspace(1, 30, 600)


def jump_across_psi(case, psi):
    psi = np.broadcast_to(psi, ALPHA.shape)
    real = psi <= 0
    above, below = (BUCKLING_FACTORS[case](ALPHA, psi + step)[real] for step in (1e-9, -1e-9))
    return np.abs(below / above - 1).max()


@pytest.mark.parametrize(
    ("case", "border", "own_jump"),
    [
        (1, 0, 0.001), (1, -1, 0.001), (3, 0, 0), (3, -1, 0), (4, -1, 0), (6, 0, 0), (6, -1, 0),
        (7, -1, 0), (2, 0, 0), (2, -1, 0), (2, 1 - ALPHA / 6, 0), (2, 1 - ALPHA / 3, 0),
        (2, 1 - ALPHA / 1.5, 0), (2, 1 - ALPHA, 0), (2, 1 - 4 * ALPHA / 3, 0.003),
    ],
)  # fmt: skip
def test_k_has_no_jump_in_psi_beyond_the_rounding_of_the_rule(case, border, own_jump):
    assert jump_across_psi(case, border) <= own_jump + 1e-6


@pytest.mark.parametrize(
    ("case", "border", "own_jump"),
    [(2, 1.5, 0), (2, 3, 0), (2, 6, 0.001), (5, 1.64, 0.002), (11, 4, 0), (13, 4, 0)],
)
def test_k_has_no_jump_in_alpha_beyond_the_rounding_of_the_rule(case, border, own_jump):
    psi = np.linspace(-8.001, 0.999, 901)  # off the borders in ψ
    above, below = (
        BUCKLING_FACTORS[case](np.full_like(psi, border + step), psi) for step in (1e-9, -1e-9)
    )
    assert np.abs(below / above - 1).max() <= own_jump + 1e-6
