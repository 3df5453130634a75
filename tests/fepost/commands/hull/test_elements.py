"""The division into elements, against E 2.2.2 and its figures."""

from itertools import pairwise

import numpy as np
import pytest

from tests.support.hull import TEE, analysed, box, plate


def areas_at(found, z):
    elements, division = found.division.elements, found.division
    rows = np.unique(division.line_element[(division.lines[:, :, 1] == z).all(axis=1)])
    return {kind: elements.area[rows][elements.kind[rows] == kind] for kind in elements.kind[rows]}


def test_corners_reach_half_a_spacing_or_twenty_thicknesses(tmp_path):
    deck = {**TEE, "spacing": 700, "side": "down"}
    found = analysed(tmp_path, box(4200, 1400, 10, deck))
    top, bottom = areas_at(found, 1400), areas_at(found, 0)
    assert top["stiffener"] == pytest.approx([9800] * 5)
    assert top["hard corner"] == pytest.approx([3500] * 2)
    assert bottom["hard corner"] == pytest.approx([2000] * 2)
    assert bottom["plate"] == pytest.approx([38_000])
    assert found.division.elements.area.sum() == pytest.approx(found.properties.area)


def test_a_transverse_field_gives_half_a_spacing_to_each_stiffener(tmp_path):
    rows = box(8000, 1400, 10)
    rows[2:3] = [
        plate(-4000, 1400, 0, 1400, 10, **TEE, count=1, first=600, side="down"),
        plate(4000, 1400, 0, 1400, 10, **TEE, count=1, first=800, side="down"),
    ]
    top = areas_at(analysed(tmp_path, rows), 1400)
    assert top["stiffener"] == pytest.approx([8800, 10_800])
    assert top["plate"].sum() == pytest.approx(10 * (6600 - (600 + 800) / 2))


def test_a_bilge_between_unstiffened_flats_is_a_hard_corner(tmp_path):
    rows = [
        plate(0, 0, 3000, 0, 10),
        plate(3000, 0, 3500, 500, 10, radius=500),
        plate(3500, 500, 3500, 3000, 10),
        plate(3500, 3000, 0, 3000, 10),
    ]
    found = analysed(tmp_path, rows, half=True)
    elements = found.division.elements
    low = (elements.kind == "hard corner") & (elements.centre[:, 1] < 1000)
    assert elements.area[low].sum() == pytest.approx(10 * 500 * np.pi, rel=1e-3)
    assert elements.width[elements.centre[:, 1] == 0] == pytest.approx(6000)


def test_a_tube_with_round_corners_has_four_whole_flats(tmp_path):
    rows = [
        plate(0, 0, 1000, 0, 10),
        plate(1000, 0, 1300, 300, 10, radius=300),
        plate(1300, 300, 1300, 1300, 10),
        plate(1300, 1300, 1000, 1600, 10, radius=300),
        plate(1000, 1600, 0, 1600, 10),
    ]
    panels = analysed(tmp_path, rows, half=True).panels
    assert sorted(panels.width[~panels.bilge]) == pytest.approx([1000, 1000, 2000, 2000])
    assert panels.bilge.sum() == 4


def test_a_zigzag_is_no_bilge(tmp_path):
    rows = box(6000, 3000, 10)
    corners = [(-3000, 0), (-400, 0), (-200, 50), (0, 0), (200, 50), (400, 0), (3000, 0)]
    rows[:1] = [plate(*start, *end, 10) for start, end in pairwise(corners)]
    assert len(analysed(tmp_path, rows).panels) == 4


def test_mixed_plating_is_averaged(tmp_path):
    rows = box(1400, 1400, 10)
    rows[2:3] = [
        plate(-700, 1400, 100, 1400, 10, **TEE, count=1, first=700, side="down"),
        plate(100, 1400, 700, 1400, 16, **{"yield": 355}),
    ]
    elements = analysed(tmp_path, rows).division.elements
    assert elements.t[0] == pytest.approx((450 * 10 + 250 * 16) / 700)
    assert elements.plate_yield[0] == pytest.approx((4500 * 315 + 4000 * 355) / 8500)


@pytest.mark.parametrize(("rise", "knuckle"), [(250, False), (290, True)])
def test_a_fold_of_over_30_degrees_is_a_hard_corner(tmp_path, rise, knuckle):
    rows = box(2000, 1400, 10)
    rows[2:3] = [plate(y, 1400, 0, 1400 + rise, 10) for y in (-1000, 1000)]
    assert len(analysed(tmp_path, rows).panels) == 4 + knuckle


def test_the_slender_deck_fails_first_and_only_in_sagging(tmp_path):
    deck = {"t": 8, "profile": "flat", "hw": 80, "tw": 8, "spacing": 700, "side": "down"}
    found = analysed(tmp_path, box(4200, 1400, 30, deck))
    sagging, hogging = found.collapses["sagging"], found.collapses["hogging"]
    assert set(sagging.failure_mode[sagging.order == 1]) == {"beam column"}
    assert set(hogging.failure_mode[hogging.order == 1]) == {"yield in tension"}
    assert sagging.stress @ found.division.elements.area == pytest.approx(0, abs=100)
