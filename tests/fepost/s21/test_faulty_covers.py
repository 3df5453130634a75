"""The solved covers that each break UR S21 in one way. σ_a = 0.8 x 355 = 284, s = 600."""

import pytest

import fepost
from tests.support.paths import shared
from tests.support.results import rows

# Flat 110 x 8 on 600 x 8: the neutral axis lies 9.14 mm from the plate's middle, I = 350.2 cm⁴.
FLAT_BAR = 350.16 / 10.486
CASES = {
    "thin_plate": ("3.2", "top plating thickness", 4.5, 6),
    "weak_stiffener": (
        "3.3",
        "stiffener section modulus",
        FLAT_BAR,
        34.34 * 600 * 3.2**2 / 12 / 284,
    ),
    "stiffener_web": ("3.3", "stiffener web thickness", 3, 4),
    "shear_area": ("3.3", "stiffener shear area", 7.4 * 0.4, 8.7e-3 * 190 * 600 * 1.2 / 284),
    "thin_web": ("3.4", "girder web thickness", 4.5, 5),
    "narrow_flange": ("3.6.2", "girder flange width", 100, 0.4 * 700),
    "low_pressure": ("2.1", "weather pressure", 3.4, 14.715),
    "pressure_upward": ("2.1", "weather pressure", -34.34, 14.715),
    "sniped": ("1.4", "sniped ends", 2, 0),
    "coarse_mesh": ("3.5.1", "elements over the web", 1, 3),
    "deflection": ("3.1.2", "girder deflection", 68.26, 0.0056 * 9600),
}


def check(cli, name, out, job="job.toml"):
    folder = shared(f"faults/s21/{name}")
    return cli("check", folder / "m.bdf", folder / "m.op2", "--job", folder / job, "-o", out)


@pytest.mark.parametrize("name", CASES)
def test_it_fails_in_its_own_clause_and_no_other(cli, tmp_path, name):
    clause, requirement, actual, required = CASES[name]
    done = check(cli, name, tmp_path)
    failed = [row for row in rows(tmp_path / "requirements.csv") if row["status"] == "fail"]
    assert (done.status, {row["clause"] for row in failed}) == (1, {f"S21 {clause}"})
    row = next(row for row in failed if row["requirement"] == requirement)
    assert [float(row["actual"]), float(row["required"])] == pytest.approx([actual, required], 1e-3)
    assert requirement in done.out.split("Verdict")[1]

    panel = rows(tmp_path / "panels.csv")[int(row["panel"]) - 1]
    assert (panel["status"], panel["overall_status"]) == ("pass", "fail")
    for choice in (("--panel", row["panel"]), ("--element", row["element"]), ("--clause", clause)):
        assert "It FAILS UR S21 in: " in cli("explain", tmp_path, *choice).out


def test_the_sound_one_passes_and_says_what_it_lacks(cli, tmp_path):
    done = check(cli, "sound", tmp_path)
    table = rows(tmp_path / "requirements.csv")
    assert list(table[0])[:7] == [
        "clause",
        "requirement",
        "element",
        "actual",
        "required",
        "unit",
        "status",
    ]
    unchecked = {row["clause"] for row in table if row["status"] != "pass"}
    assert (done.status, unchecked) == (0, {"S21 2.1", "S21 2.2"})
    assert {row["status"] for row in table} == {"pass", "not checked"}
    plating = next(row for row in table if row["clause"] == "S21 3.2")
    names = ("actual", "required", "actual_gross", "required_gross", "renewal")
    assert [float(plating[name]) for name in names] == [8, 6, 10, 8, 8.5]


def test_a_run_without_weather_has_no_requirements_and_leaves_none_behind(cli, tmp_path):
    check(cli, "deflection", tmp_path)
    assert check(cli, "deflection", tmp_path, "noweather.toml").status == 0
    assert not (tmp_path / "requirements.csv").exists()
    assert len(fepost.load(tmp_path).requirements["status"]) == 0
    assert "was not judged to UR S21" in cli("explain", tmp_path, "--clause", "all").err


@pytest.mark.parametrize(("name", "status"), [("thin_plate", 0), ("narrow_flange", 1)])
def test_sizing_thickens_a_thin_plate_and_admits_what_it_cannot_cure(cli, tmp_path, name, status):
    check(cli, name, tmp_path)
    assert cli("size", tmp_path).status == status
    plating = [row for row in rows(tmp_path / "sizing.csv") if row["role"] == "plating"]
    assert min(float(row["t_required"]) for row in plating) == 6
