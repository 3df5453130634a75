"""The roles in ../shared/faults/modelling, with the right values of its README."""

import pytest

import fepost
from tests.support.paths import shared


def run(case, model="model", **more):
    folder = shared(f"faults/modelling/{case}")
    return fepost.check(folder / f"{model}.bdf", folder / f"{model}.op2", **more)


def column(result, name, **where):
    rows = [result.panels[key] == value for key, value in where.items()]
    return result.panels[name][rows[0] if rows else slice(None)]


def test_deep_floor():
    folder = shared("faults/modelling/deep_floor")
    how = {"stress_sign": "tension-positive", "stress_axes": "global", "yield_stress": 355}
    for name in ("db2600", "db2800"):
        result = fepost.check(folder / f"{name}.bdf", folder / f"{name}.csv", **how)
        assert set(column(result, "model", status="fail")) == {"SP-B"}
        assert len(column(result, "eta", status="fail")) == 30


def test_coaming_top():
    assert column(run("coaming_top"), "eta").max() == pytest.approx(1.18, abs=0.005)


@pytest.mark.parametrize(
    ("case", "model", "fault"),
    [
        ("bracketed_frame", "model", "web too thin"),
        ("short_frame", "model", "flange too narrow"),
        ("short_frame", "longer", "flange too narrow"),
    ],
)
def test_frame_with_brackets(case, model, fault):
    result = run(case, model)
    assert column(result, "hw", model="SP-A") == pytest.approx([462, 462])
    assert all(fault in text for text in column(result, "violation", model="SP-A"))


def test_carlings():
    result, without = run("carlings"), run("carlings", "without")
    assert set(column(result, "status")) == {"pass"}
    assert "beam girder" not in str(result)
    assert set(column(result, "profile")) == {"tee"}
    assert column(result, "eta").max() == pytest.approx(column(without, "eta").max(), rel=0.01)
    assert column(result, "a") == pytest.approx(820)


def test_taper():
    result = run("taper")
    assert set(column(result, "model")) == {"SP-A"}
    assert 0.7 < column(result, "eta").max() < 0.77


@pytest.mark.parametrize("model", ["model", "parallel"])
def test_tapered_bilge(model):
    result = run("tapered_bilge", model)
    (eta,) = column(result, "eta", shape="curved")
    assert eta == pytest.approx(
        0.5, abs=0.02
    )  # as the same longitudinal has beside the flat bottom


def test_face_rod_in_bulkhead_plane():
    assert column(run("face_rod_in_bulkhead_plane"), "eta", role="web") == pytest.approx(
        [0.615], abs=1e-3
    )


def test_paired_web_stiffeners():
    found = fepost.find_panels(shared("faults/modelling/paired_web_stiffeners/paired.bdf"))
    assert list(found.panels["reason"]) == [""] * 3


@pytest.mark.parametrize(
    ("case", "eta"), [("rod_stiffeners", 1.438), ("rod_stiffeners_shear", 1.211)]
)
def test_rods_without_a_name_give_the_worse_reading(case, eta, tmp_path):
    folder = shared(f"faults/modelling/{case}")
    deck = tmp_path / "model.bdf"
    deck.write_text((folder / "model.bdf").read_text().replace("FB150x12", "BAR"))
    result = fepost.check(deck, folder / "model.op2")
    assert column(result, "eta").max() == pytest.approx(eta, abs=1e-3)
    assert "rod without profile" in str(result)
