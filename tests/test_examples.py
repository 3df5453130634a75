"""Each example script runs as a user would run it, and prints the right numbers."""

import math
import re
import runpy
import sys

import numpy as np
import pytest

from tests.support.paths import COVERS, EXAMPLES
from tests.support.results import numbers, rows


@pytest.fixture
def printed_by(tmp_path, monkeypatch, capsys):
    def run(name, *arguments):
        (script,) = EXAMPLES.rglob(name)
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr(sys, "argv", [str(script), *arguments])
        runpy.run_path(str(script), run_name="__main__")
        return capsys.readouterr().out

    return run


def figures(pattern, text):
    return [float(figure) for figure in re.search(pattern, text).groups()]


def expected_etas(cover):
    """The independent utilisations, which leave out the plating beside girders and troughs."""
    table = rows(EXAMPLES / cover / "expected.csv")
    parts = [numbers(table, name) for name in ("eta_plate", "eta_overall", "eta_stiffener")]
    return numbers(table, "element"), numbers(table, "load_case"), np.fmax.reduce(parts)


def test_every_script_has_a_test():
    scripts = {path.stem for path in EXAMPLES.rglob("*.py")}
    assert {f"test_{name}" for name in scripts} <= globals().keys()


def test_check_covers(printed_by):
    # In these three, a panel without an independent utilisation is worst: the figure is our own.
    own = {"beam_stiffened": 1.32, "shell_stiffened": 1.20, "u_stiffened": 0.99}
    printed = printed_by("check_covers.py")
    for cover in COVERS:
        element, _, eta = expected_etas(cover)
        panels, worst = figures(rf"{cover} +(\d+) panels +fail +eta (\S+)", printed)
        assert panels == len(set(element))
        assert worst == pytest.approx(own.get(cover, np.nanmax(eta)), abs=0.005)
        assert worst >= np.nanmax(eta) - 0.005


def test_write_deck(printed_by, tmp_path):
    printed_by("write_deck.py")
    shipped = EXAMPLES / "s21_cover" / "s21_cover.bdf"
    assert (tmp_path / shipped.name).read_bytes() == shipped.read_bytes()


def test_verify(printed_by, tmp_path):
    printed = printed_by("verify.py")
    element, case, eta = expected_etas("beam_stiffened")
    usage = eta / np.where(case == 1, 0.8, 0.9)
    count, listed = re.search(r"(\d+) panels above 90 % of their allowable: (.*)", printed).groups()
    close = np.unique(element)[np.array(listed.split(), int) - 1]
    known = element[~np.isnan(eta)]
    assert set(close) & set(known) == set(element[usage > 0.9])
    assert int(count) == len(close) == 40
    assert figures(r"120: (\d+) pass, (\d+) fail", printed) == [92, 28]
    assert figures(r"Yield check +(\S+)", printed) == [round(304.8 / 355, 3)]
    deflection = figures(r"Deflection +(\S+) mm in load case 1; limit (\S+) mm", printed)
    assert deflection == [22.9, round(0.0056 * 12800, 1)]
    sheet = (tmp_path / "out" / "worst_panel.txt").read_text("utf-8")
    assert figures(r"FAIL: η = (\S+) > (\S+) allowable", sheet) == [1.184, 0.8]


def web_utilisation(t, a=1600, b=700, r_eh=355, sigma=20, tau=105):
    """UR S35 Sec 5 [2.2.1] with cases 1 and 15 of Table 3, for a slender web."""
    sigma_e = math.pi**2 * 206_000 / (12 * (1 - 0.3**2)) * (t / b) ** 2
    slender_x = math.sqrt(r_eh / (4 * sigma_e))
    slender_tau = math.sqrt(r_eh / (math.sqrt(3) * (5.34 + 4 * (b / a) ** 2) * sigma_e))
    sigma_c = 1.13 * (1 / slender_x - 0.22 / slender_x**2) * r_eh
    tau_c = min(0.84 / slender_tau, 1) * r_eh / math.sqrt(3)
    power = 2 / (b / t * math.sqrt(r_eh / 206_000)) ** 0.25
    return ((sigma / sigma_c) ** power + (tau / tau_c) ** power) ** (1 / power)


def test_thickness_study(printed_by):
    printed = printed_by("thickness_study.py")
    (thinnest,) = figures(r"passes from (\S+) mm", printed)
    assert web_utilisation(thinnest) <= 0.8 < web_utilisation(thinnest - 0.5)
    assert figures(r"PASS: η = (\S+)", printed) == [round(web_utilisation(thinnest), 4)]
    in_table = figures(r"Girder web at the support +(\S+)", printed)
    assert in_table == [round(web_utilisation(10), 3)]


def plastic_moment(folder):
    """In kNm, of the section's elements all at their yield stress."""
    table = rows(folder / "collapse_elements.csv")
    z, force = numbers(table, "z_m"), 1000 * numbers(table, "area_m2") * numbers(table, "yield")
    return (force * abs(z[:, None] - z)).sum(axis=1).min()


def test_check_section(printed_by, tmp_path):
    printed = printed_by("check_section.py", "out")
    hogging, sagging = figures(r"hogging moment: (\d+) kNm\n.*sagging moment: (\d+) kNm", printed)
    # No outside value is known for this invented ship: these are our own, within a sure bound.
    assert (hogging, sagging) == pytest.approx((8.088e6, 8.943e6), rel=1e-3)
    assert max(hogging, sagging) < plastic_moment(tmp_path / "out")
    # UR S11A [5]: 1.05 γ_DB (M_S + 1.2 M_W) / M_U
    by_rule = 1.05 * 1.15 * (2 + 1.2 * 2) * 1e6 / hogging, 1.05 * (1.2 * 2.6 - 0.2) * 1e6 / sagging
    found = figures(r"hogging: utilisation (\S+)\n.*sagging: utilisation (\S+)", printed)
    assert found == pytest.approx(by_rule, abs=0.005)
    assert "Verdict: pass" in printed
