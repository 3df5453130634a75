import csv
import json
import runpy
import sys

import pytest
from matplotlib.image import imread

from tests.support.hull import box, write_table
from tests.support.paths import EXAMPLES


def rows_of(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def test_container_ship_example(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["check_section.py", str(tmp_path)])
    runpy.run_path(str(EXAMPLES / "container_ship" / "check_section.py"))
    assert "Verdict: pass" in capsys.readouterr().out

    summary = json.loads((tmp_path / "summary.json").read_text(encoding="utf-8"))
    members = rows_of(tmp_path / "segments.csv") + rows_of(tmp_path / "longitudinals.csv")
    area, first, second = (
        sum(float(row[name]) for row in members)
        for name in ("area_m2", "first_moment_m3", "inertia_about_z0_m4")
    )
    expected = [summary[name] for name in ("area_m2", "neutral_axis_m", "inertia_m4")]
    assert [area, first / area, second - first**2 / area] == pytest.approx(expected, rel=1e-4)
    moments = [float(row["moment_knm"]) for row in rows_of(tmp_path / "moment_curvature.csv")]
    ultimate = [summary[f"ultimate_{sense}_knm"] for sense in ("hogging", "sagging")]
    assert [max(moments), -min(moments)] == pytest.approx(ultimate, rel=1e-5)
    for name in ("shear_flow", "collapse_order", "moment_curvature", "buckling"):
        assert imread(tmp_path / f"{name}.png")[..., :3].std() > 0.05


def test_output_is_replaced_whole_or_not_at_all(cli, tmp_path):
    table, out = write_table(tmp_path, box(1000, 800, 40, name="=1+1")), tmp_path / "out"
    done = cli("hull", table, "-o", out, "--hogging", 99_000, "--sagging", 0, "--shear", 0)
    assert (done.status, "Verdict: fail" in done.out) == (1, True)
    assert rows_of(out / "plate_buckling.csv")[0]["name"] == "'=1+1"
    before = {path.name: path.read_bytes() for path in out.iterdir()}

    assert cli("hull", table, "-o", out, "--at", 3).status == 2
    assert cli("hull", tmp_path / "absent.csv", "-o", out).status == 2
    assert {path.name: path.read_bytes() for path in out.iterdir()} == before

    assert cli("hull", table, "-o", out).status == 0
    assert not list(out.glob("*buckling*"))


def test_an_input_is_never_overwritten(cli, tmp_path):
    table = write_table(tmp_path, box(1000, 800, 40), "segments.csv")
    done = cli("hull", table, "-o", tmp_path)
    assert (done.status, "would replace this input" in done.err) == (2, True)
