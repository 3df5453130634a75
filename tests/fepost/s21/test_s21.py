"""UR S21 on the covers. The stresses and displacements quoted were read with pyNastran 1.4.1."""

import numpy as np
import pytest

from fepost.common.verdict import FAIL, NOT_ASSESSED, PASS
from fepost.s21.corrosion import double_skin_additions
from fepost.s21.cover import Cover
from fepost.s21.criteria import equivalent_stress
from fepost.s21.yielding import YieldEnvelope
from panel_extraction.extraction import extract_members
from readers.reading import read
from tests.support.copies import with_a_copy
from tests.support.paths import cover
from tests.support.results import checked, with_job


def typed(load_type, more=""):
    """Buckling is allowed much, so that the other checks decide."""
    return f"[[load_case]]\nid = '1-3'\ntype = '{load_type}'\nallowable = 2\n{more}"


def test_von_mises_of_tension_shear_and_equal_biaxial_stress():
    stress = np.array([[100.0, 0, 0], [0, 0, 100], [100, 100, 0], [100, -100, 0]])
    assert equivalent_stress(stress) == pytest.approx([100, 100 * 3**0.5, 100, 100 * 3**0.5])


def test_yield_is_reported_but_not_counted_without_load_types():
    found = checked().summary["s21"]["yield"]
    assert found["status"] == "not counted"
    assert (found["worst"]["element"], found["worst"]["load_case"]) == (3140, 1)
    assert found["worst"]["utilisation"] == pytest.approx(304.7851 / 355, rel=1e-5)


@pytest.mark.parametrize(
    ("load_type", "allowable", "verdict"),
    [("static", 0.72, "fail"), ("weather", 0.8, "fail"), ("static+dynamic", 0.9, "pass")],
)
def test_the_load_type_sets_the_allowable_stress(tmp_path, load_type, allowable, verdict):
    result = with_job(tmp_path, typed(load_type))
    elements = result.elements
    assert result.verdict == verdict
    assert list(elements["yield_status"] == "fail") == list(
        elements["yield_utilisation"] > allowable
    )
    assert set(elements["yield_status"][elements["role"] == "flange"]) <= {"pass", "fail"}
    assert result.panels["eta"] == pytest.approx(checked().panels["eta"])


def test_beams_are_checked_for_yield(tmp_path):
    weak = "[[material]]\nonly = 'beams'\nyield = 100"
    found = with_job(tmp_path, typed("static+dynamic", weak)).summary["s21"]["yield"]
    assert found["status"] == "fail"
    assert found["worst"]["stress"] == pytest.approx(105.80348, rel=1e-5)


@pytest.mark.parametrize(("factor", "warned"), [(0.98, False), (1.02, True)])
def test_a_stiffener_that_the_pressure_bends_too_far_is_pointed_out(tmp_path, factor, warned):
    # T 150 x 7 + 80 x 10 on 600 x 7 plating: neutral axis 38.08 mm up, I = 2132.5 cm⁴.
    modulus = 2132.5e4 / (167 - 38.08)
    pressure = factor * 1000 * 12 * modulus * 0.8 * 355 / (600 * 3200**2)
    text = f"[[pressure]]\nproperty = 1\nload_case = 3\nvalue = {pressure}\ndirection = [0, 0, -1]"
    warnings = with_job(tmp_path, text).summary["warnings"]
    assert any("bends the stiffeners of 80 panels" in text for text in warnings) == warned


def test_an_element_without_a_stress_fails_or_is_not_assessed():
    envelope = YieldEnvelope(np.full(3, 100.0))
    envelope.add(np.array([50.0, 50, 95]), 0.8)
    envelope.add(np.array([70.0, np.nan, np.nan]), 0.72)
    found = envelope.results(np.ones(3, bool))
    assert list(found.status) == [PASS, NOT_ASSESSED, FAIL]
    assert found.utilisation == pytest.approx([0.7, np.nan, 0.95], nan_ok=True)


@pytest.mark.parametrize(
    ("setting", "span", "status"),
    [("", 12800, "pass"), ("[s21]\ngirder_span = 4000", 4000, "fail")],
)
def test_girder_deflection_under_weather_load(tmp_path, setting, span, status):
    found = with_job(tmp_path, typed("weather", setting)).summary["s21"]["deflection"]
    assert found["deflection"] == pytest.approx(22.850273, rel=1e-5)
    assert (found["limit"], found["status"]) == (pytest.approx(0.0056 * span), status)


@pytest.mark.parametrize(
    ("ship", "skin", "outer", "inner"),
    [("other", "single", 2, 2), ("other", "double", 1.5, 1), ("type-2", "double", 2, 1.5)],
)
def test_corrosion_additions_of_table_8(tmp_path, ship, skin, outer, inner):
    text = f"[s21]\nscantlings = 'gross'\nship = '{ship}'\nskin = '{skin}'"
    net, gross = with_job(tmp_path, text, "double_skin").panels, checked("double_skin").panels
    on_rim = np.any([np.isin(gross[x], [gross[x].min(), gross[x].max()]) for x in "xy"], axis=0)
    outside = (gross["role"] == "plating") | on_rim
    assert 0 < outside.sum() < len(outside)
    assert gross["t"] - net["t"] == pytest.approx(np.where(outside, outer, inner))


def test_a_load_cases_own_allowable_never_raises_the_allowable_stress(tmp_path):
    text = "[[load_case]]\nid = 1\nallowable = 2\n[[load_case]]\nid = 2\ntype = 'static+dynamic'"
    found = with_job(tmp_path, text).summary["s21"]["yield"]
    assert (found["status"], found["worst"]["allowable"]) == ("fail", 0.8)  # 304.8 / 355 = 0.859


def test_no_run_allows_a_stress_above_yield(tmp_path):
    text = "[[load_case]]\nid = 3\ntype = 'static'"
    found = with_job(tmp_path, text, allowable=2, yield_stress=300).summary["s21"]["yield"]
    assert (found["status"], found["worst"]["allowable"]) == ("fail", 1)


def test_the_facing_rims_of_two_leaves_are_outside():
    leaf = read(cover("double_skin")[0]).model
    both = with_a_copy(leaf, [np.ptp(leaf.points[:, 0]) + 100, 0, 0])
    one, two = (
        double_skin_additions(Cover(m, *extract_members(m)), "other")[: len(m.shells)]
        for m in (leaf, both)
    )
    assert list(two) == 2 * list(one)
