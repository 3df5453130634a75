"""The hull girder against thin-walled beam theory and plastic theory."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fepost.commands.hull.elastic import section_properties, unit_shear_flow
from fepost.commands.hull.sources import section_from_table
from tests.support.hull import TEE, analysed, box, flow_at, plate, write_table

B, D = 20_000.0, 10_000.0


def test_one_cell(tmp_path):
    found = analysed(tmp_path, box(B, D, 20))
    inertia = 20 * B * D**2 / 2 + 20 * D**3 / 6
    corner = 20 * (B / 2) * (D / 2) / inertia
    assert found.properties.area == pytest.approx(2 * (B + D) * 20)
    assert found.properties.neutral_axis == pytest.approx(D / 2)
    assert found.properties.inertia == pytest.approx(inertia)
    assert flow_at(found, B / 2, 1e-6) == pytest.approx([0, corner], abs=1e-12)
    assert flow_at(found, -B / 2, D / 2)[1] == pytest.approx(corner + 20 * D**2 / 8 / inertia)
    assert flow_at(found, 0, D) == pytest.approx([0, 0], abs=1e-15)
    figures = (inertia / 1e12, corner * 1e5, flow_at(found, B / 2, D / 2)[1] * 1e5)
    assert figures == pytest.approx((23.333, 4.286, 5.357), abs=5e-4)


@pytest.mark.parametrize(("t_deck", "t_side", "t_wall"), [(25, 12, 30), (10, 22, 8)])
@pytest.mark.parametrize("cells", [2, 3])
def test_two_and_three_cells(tmp_path, cells, t_deck, t_side, t_wall):
    """One side cell, of width c, holds the only unknown: the flow q at the foot of the side."""
    walls = [0.0] if cells == 2 else [-4000.0, 4000.0]
    rows = [plate(-B / 2, z, B / 2, z, t_deck) for z in (0, D)]
    rows += [plate(y, 0, y, D, t_side) for y in (-B / 2, B / 2)]
    found = analysed(tmp_path, rows + [plate(y, 0, y, D, t_wall) for y in walls])

    inertia = t_deck * B * D**2 / 2 + (2 * t_side + len(walls) * t_wall) * D**3 / 12
    c, gain = B / 2 - walls[-1], t_deck * D / 2 / inertia  # of flow, per mm of bottom
    shared = 2 / len(walls)  # a centre wall takes the flow of both halves
    # The wall's foot gets shared (gain B/2 - q). The integral of q/t round the cell is 0:
    # q D/t_side + 2 (q c - gain c²/2)/t_deck - shared (gain B/2 - q) D/t_wall = 0.
    q = (gain * c**2 / t_deck + shared * gain * B / 2 * D / t_wall) / (
        D / t_side + 2 * c / t_deck + shared * D / t_wall
    )
    rise = D**2 / 8 / inertia
    assert found.section.cells == cells
    assert flow_at(found, B / 2, D / 2)[1] == pytest.approx(q + t_side * rise)
    in_wall = shared * (gain * B / 2 - q) + t_wall * rise
    assert flow_at(found, walls[0], D / 2)[1] == pytest.approx(in_wall)
    assert found.flow.in_plating == pytest.approx(1)


def test_open_i_section(tmp_path):
    rows = [plate(-200, z, 200, z, 20) for z in (0, 1000)] + [plate(0, 0, 0, 1000, 10)]
    found = analysed(tmp_path, rows)
    inertia = 2 * 8000 * 500**2 + 10 * 1000**3 / 12
    assert found.section.cells == 0
    assert flow_at(found, 0, 500)[1] == pytest.approx((8000 * 500 + 10 * 500**2 / 2) / inertia)
    assert flow_at(found, 100, 0)[0] == pytest.approx(-2000 * 500 / inertia)


def test_circular_tube(tmp_path):
    r, t = 2000, 40
    ends = [(r, 0), (0, r), (-r, 0), (0, -r), (r, 0)]
    found = analysed(tmp_path, [plate(*ends[i], *ends[i + 1], t, radius=r) for i in range(4)])
    assert found.properties.inertia == pytest.approx(np.pi * r**3 * t, rel=1e-3)  # 3° chords
    assert flow_at(found, r, 0)[1] == pytest.approx(1 / (np.pi * r), rel=1e-3)


@given(
    walls=st.lists(
        st.tuples(st.integers(-9, 9), st.integers(8, 40)), max_size=4, unique_by=lambda w: w[0]
    ),
    decks=st.lists(
        st.tuples(st.integers(1, 9), st.integers(8, 40)), max_size=3, unique_by=lambda w: w[0]
    ),
)
def test_any_grid_of_cells_carries_the_force_without_twisting(tmp_path_factory, walls, decks):
    rows = box(B, D, 15, deck={**TEE, "spacing": 730, "side": "down"})
    rows += [plate(1000 * y, 0, 1000 * y, D, t) for y, t in walls]
    rows += [plate(-B / 2, 1000 * z, B / 2, 1000 * z, t) for z, t in decks]
    section, _ = section_from_table(
        write_table(tmp_path_factory.mktemp("grid"), rows), None, 0, False
    )
    flow, plating = unit_shear_flow(section, section_properties(section)), section.plating

    mean = (flow.start + 4 * flow.middle + flow.end) / 6
    step = plating.end - plating.start
    assert section.cells == (len(walls) + 1) * (len(decks) + 1)
    assert mean @ step[:, 1] + flow.in_stiffeners == pytest.approx(1)
    assert mean @ step[:, 1] == pytest.approx(1, abs=0.01)
    middle = (plating.start + plating.end) / 2
    outer = (abs(middle[:, 0]) == B / 2) | (middle[:, 1] % D == 0)
    assert (mean * plating.length / plating.t)[outer].sum() == pytest.approx(0, abs=1e-12)


def test_stocky_box_reaches_its_plastic_moment(tmp_path):
    found = analysed(tmp_path, box(1000, 800, 40))
    plastic = 315 * 40 * (1000 * 800 + 800**2 / 2)
    for curve in found.collapses.values():
        assert curve.ultimate == pytest.approx(plastic, rel=1e-3)
        stiffness = curve.moment[1] / curve.curvature[1]
        assert stiffness == pytest.approx(206_000 * found.properties.inertia, rel=1e-3)
        # At twice the curvature of first yield, the middle half of the sides is still elastic.
        elastic_core = 315 * 2 * 40 * 400**2 / 12
        moment = np.interp(2 * 315 / 206_000 / 400, curve.curvature, curve.moment)
        assert moment == pytest.approx(plastic - elastic_core, rel=1e-3)


def test_plastic_axis_of_an_uneven_box_halves_the_yield_force(tmp_path):
    found = analysed(tmp_path, box(1000, 800, 40, deck={"yield": 390}))
    axis = 400 + (390 - 315) * 40 * 1000 / (4 * 315 * 40)
    plastic = 40 * (390e3 * (800 - axis) + 315e3 * axis + 315 * (axis**2 + (800 - axis) ** 2))
    curve = found.collapses["hogging"]
    assert curve.ultimate == pytest.approx(plastic, rel=2e-3)
    assert curve.neutral_axis[-1] == pytest.approx(axis, abs=8)  # half a slice of the side


def test_wide_deck_on_a_strong_bottom_collapses_at_its_panel_strength(tmp_path):
    """With next to no webs, the moment is the deck's peak force times its lever.

    223.30 N/mm² is σ_CR1 at ε = 1 for this panel, from an independent scalar calculation.
    """
    count, depth = 199, 20_000
    y = 700 * (count + 1) / 2
    rows = [
        plate(-y, depth, y, depth, 10, **TEE, count=count, side="down"),
        plate(-y, 0, y, 0, 60, hard_corner="yes"),
        *(plate(side, 0, side, depth, 0.5) for side in (-y, y)),
    ]
    found = analysed(tmp_path, rows)
    lever = depth - 2800 / 9800 * (5 + (1600 * 100 + 1200 * 206) / 2800)
    expected = count * 9800 * 223.30 * lever + 7000 * 315 * depth
    assert found.collapses["sagging"].ultimate == pytest.approx(expected, rel=4e-3)
