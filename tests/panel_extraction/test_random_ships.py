"""Cargo holds drawn at random, against their own construction."""

from dataclasses import replace

import pytest

from tests.support.random_ships import RandomShip
from tests.support.random_ships_draw import draw
from tests.support.random_ships_truth import differences

# Few seeds that between them hold every choice of `draw`.
SEEDS = (1, 29, 52, 71, 72, 114, 127, 170, 187, 209, 249, 268)
PLAIN = {"half": True, "ends": "held", "across": 1, "longitudinals": "beam", "disguised": False}


@pytest.mark.parametrize("seed", SEEDS)
def test_ship_has_the_panels_it_was_built_from(seed):
    assert differences(RandomShip(draw(seed))) == []


def test_the_seeds_hold_every_choice():
    """Sizes, which take many values, are left out."""
    many, ours = ([vars(draw(seed)) for seed in seeds] for seeds in (range(150), SEEDS))
    for name in many[0].keys() - {"hold", "bilge", "girders", "breadth", "side_width"}:
        choices = {c[name] or None for c in many}
        assert len(choices) > 5 or {c[name] or None for c in ours} == choices, name


@pytest.mark.parametrize(
    ("depth", "bars", "half"),
    [(1000, "rod", False), (2000, "beam", True), (3000, "named rod", True), (4000, "beam", False)],
)
def test_double_bottom_of_any_depth(depth, bars, half):
    fixed = PLAIN | {"double_bottom": depth, "web_stiffeners": bars, "half": half}
    assert differences(RandomShip(draw(3, **fixed))) == []


def test_longitudinals_as_shells_900_deep():
    sizes = {"spacing": 1000, "frame": 6000, "double_bottom": 3000, "height": 900, "bf": 160}
    fixed = PLAIN | sizes | {"longitudinals": "shell", "profile": "tee", "half": False}
    assert differences(RandomShip(draw(3, side="double", side_width=3, **fixed))) == []


def test_the_comparison_notices_a_model_that_is_not_as_built():
    ship = RandomShip(draw(3, **PLAIN))
    model, shells = ship.built, ship.built.shells
    ship.built = replace(model, shells=replace(shells, thickness=1.1 * shells.thickness))
    assert {found.kind for found in differences(ship)} == {"thickness"}
    ship.built = replace(model, beams=replace(model.beams, nodes=model.beams.nodes[:, [0, 0]]))
    assert "merged" in {found.kind for found in differences(ship)}
