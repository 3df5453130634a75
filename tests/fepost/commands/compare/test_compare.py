"""Decks of four strips, whose stresses and stiffener lines say what the comparison must find."""

import meshio
import numpy as np
import pytest

from fepost.commands.compare.api import compare
from fepost.commands.compare.table import CHANGES
from tests.support.decks import checked_deck
from tests.support.paths import COVERS
from tests.support.results import checked, numbers, rows, with_job

LOW, HIGH = 50, 320  # σx that passes, and that fails at any width


def failing(*ranges, gap=(0, 0)):
    def stress(y):
        if gap[0] < y < gap[1]:
            return np.nan
        return HIGH if any(low < y < high for low, high in ranges) else LOW

    return [(stress, 0, 0)]


def by_place(comparison, *names):
    table = comparison.panels
    order = np.argsort(table["y"], kind="stable")
    return [tuple(table[name][row] for name in names) for row in order]


@pytest.fixture(scope="module")
def before(tmp_path_factory):
    """The first two strips fail."""
    return checked_deck(tmp_path_factory.mktemp("before") / "deck", failing((0, 1200)))


@pytest.mark.parametrize("name", COVERS)
def test_a_cover_against_itself(name):
    table = compare(checked(name), checked(name)).panels
    assert table["panel_before"].tolist() == table["panel"].tolist()
    assert set(table["match"]) == {"same"}
    assert set(table["eta_change"]) == {0}


@pytest.mark.parametrize(
    "mesh",
    [
        {"seed": 1},
        {"seed": 2, "cells": (7, 3), "triangles": True},
        {"seed": 3, "cells": (2, 1)},
        {"seed": 4, "cells": (9, 5), "place": lambda points: points + np.array([0, 0, 4.0])},
        {"seed": 5, "lines": (0, 604, 1197, 1803, 2400), "triangles": True},
    ],
    ids=["renumbered", "triangles", "coarse", "other mid-plane", "rounded"],
)
def test_numbers_and_meshes_do_not_matter(before, tmp_path, mesh):
    after = checked_deck(tmp_path / "deck", failing((610, 1790)), **mesh)
    assert by_place(compare(before, after), "panel_before", "match", "change") == [
        (1, "same", "cured"),
        (2, "same", "still fails"),
        (3, "same", "new failure"),
        (4, "same", "still passes"),
    ]


def test_a_split_panel_is_cured_only_if_all_its_parts_pass(before, tmp_path):
    lines = (0, 300, 600, 900, 1200, 1800, 2400)
    after = checked_deck(tmp_path / "deck", failing((900, 1200)), lines=lines, seed=1)
    found = compare(before, after)
    assert by_place(found, "panel_before", "match", "change")[:4] == [
        (1, "split", "cured"),
        (1, "split", "cured"),
        (2, "split", "partly cured"),
        (2, "split", "still fails"),
    ]


def test_merged_panels_are_compared_with_the_worst_of_them(before, tmp_path):
    after = checked_deck(tmp_path / "deck", [(20, 0, 0)], lines=(0, 600, 1800, 2400))
    found = by_place(
        compare(before, after), "match", "panel_before", "other_panels_before", "change"
    )
    assert found[1] == ("merged", 2, "3", "cured")


def test_moved_stiffeners_are_never_called_the_same(before, tmp_path):
    after = checked_deck(tmp_path / "deck", failing(), lines=(0, 650, 1200, 1600, 2000, 2400))
    found = compare(before, after)
    assert found.panels["match"].tolist() == ["reshaped", "reshaped", "split", "regrouped", "split"]


def test_removed_and_added_panels(before, tmp_path):
    after = checked_deck(
        tmp_path / "deck", failing((2400, 3000)), lines=(600, 1200, 1800, 2400, 3000)
    )
    found = compare(before, after)
    pairs = by_place(found, "match", "change")
    assert (pairs[0], pairs[-1]) == (("removed", "removed"), ("added", "new failure"))
    assert found.summary["counts"]["cured"] == 1
    assert "1 failing panel removed" in str(found)


def test_a_parallel_plate_nearby_is_another_plate(before, tmp_path):
    after = checked_deck(tmp_path / "deck", failing(), place=lambda p: p + np.array([0, 0, 100.0]))
    assert compare(before, after).panels["match"].tolist() == ["added"] * 4 + ["removed"] * 4


def test_a_moved_model_is_named_and_can_be_shifted_back(before, tmp_path):
    moved = np.array([0, 600.0, 0])
    after = checked_deck(tmp_path / "deck", failing((0, 1200)), place=lambda p: p + moved)
    assert "--shift 0,600,0" in " ".join(compare(before, after).summary["warnings"])
    shifted = compare(before, after, shift=moved)
    assert shifted.panels["panel_before"].tolist() == [1, 2, 3, 4]
    assert shifted.summary["warnings"] == []


@pytest.mark.parametrize("how", ["no stress", "excluded"])
def test_a_panel_that_is_no_longer_checked_is_not_cured(before, tmp_path, how):
    job = '[[exclude]]\nbox = [[0, 0, -1], [2400, 590, 1]]\nonly = "shells"\nreason = "test"'
    stresses, job = (failing(), job) if how == "excluded" else (failing(gap=(0, 600)), "")
    found = compare(before, checked_deck(tmp_path / "deck", stresses, job=job))
    (change, reason), *_ = by_place(found, "change", "reason")
    assert change == "no longer assessed"
    assert reason
    assert (found.summary["counts"]["cured"], found.summary["exit_status"]) == (1, 3)


def test_a_slender_stiffener_is_a_failure(before, tmp_path):
    found = compare(before, checked_deck(tmp_path / "deck", failing(), bar=(240.0, 10.0))).panels
    assert found["change"].tolist() == ["still fails"] * 2 + ["new failure"] * 2
    assert set(found["mode_after"]) == {"violation"}


def test_cures_by_other_criteria_are_named(tmp_path):
    strict = checked_deck(tmp_path / "strict", [(100, 0, 0), (HIGH, 0, 0)], allowable=0.2)
    lax = checked_deck(tmp_path / "lax", [(100, 0, 0)], rule="s35,s11a")
    found = compare(strict, lax)
    assert found.summary["checks_lost"] == ["the later run lacks load case 2"]
    assert found.summary["differences"] == [
        "only the later run has the rule s11a",
        "the allowable of s35 went from 0.2 to 0.8 in load case 1",
    ]
    assert all("is not in the later run" in text for text in found.panels["remark"])
    eased = compare(checked_deck(tmp_path / "one", [(100, 0, 0)], allowable=0.2), lax)
    assert all("has a higher allowable" in text for text in eased.panels["remark"])
    assert (lax.verdict, found.summary["exit_status"]) == ("pass", 3)


def test_another_governing_load_case_is_no_rise(tmp_path):
    """η is proportional to the stress, so 90 over 0.9 uses what 72 over 0.72 does."""
    job = "[[load_case]]\nid = 1\nallowable = 0.72\n[[load_case]]\nid = 2\nallowable = 0.9"
    before = checked_deck(tmp_path / "one", [(72, 0, 0), (50, 0, 0)], job=job)
    first_strip = (lambda y: 80 if y < 600 else 40, 0, 0)
    found = compare(before, checked_deck(tmp_path / "two", [first_strip, (90, 0, 0)], job=job))
    assert found.panels["eta_after"][1:] == pytest.approx(1.25 * found.panels["eta_before"][1:])
    assert found.panels["usage_change"][1:] == pytest.approx(0, abs=1e-5)
    assert [panel["panel"] for panel in found.summary["largest_changes"]] == [1]


def test_a_panel_that_buckled_and_now_yields_too_is_worse(before, tmp_path):
    after = checked_deck(tmp_path / "deck", [(lambda y: 400 if y < 600 else LOW, 0, 0)])
    found = compare(before, after, changes_only=True)
    assert by_place(found, "change", "newly_fails_in")[0] == ("still fails", "yield")
    assert found.summary["exit_status"] == 1
    assert compare(after, after, changes_only=True).summary["exit_status"] == 0


def test_yield_that_moves_to_another_flange_is_worse(tmp_path):
    elements = checked().elements
    stressed = (elements["role"] == "flange") & (elements["yield_utilisation"] > 0.5)
    flanges = elements["element"][stressed]
    one, other = (
        with_job(tmp_path, f"[[material]]\nelements = [{weak}]\nyield = 100")
        for weak in flanges[:2]
    )
    found = compare(one, other, changes_only=True).summary
    assert found["other_new_failures"] == [
        f"yield of 1 element outside the panels, such as {flanges[1]}"
    ]
    assert found["exit_status"] == 1
    assert compare(other, other, changes_only=True).summary["exit_status"] == 0


def test_a_requirement_that_newly_fails_is_worse_and_one_that_is_dropped_is_no_cure(tmp_path):
    """S21 3.2 asks for 6 mm of top plating; the first strip buckles in both."""
    job = '[s21]\nscantlings = "net"\n[[load_case]]\nid = 1\ntype = "weather"'
    thick, thin = (
        checked_deck(tmp_path / name, failing((0, 600)), t=t, pressure=15, job=job)
        for name, t in (("thick", 10), ("thin", lambda y: 5.5 if y < 600 else 10))
    )
    found = compare(thick, thin, changes_only=True)
    assert "top plating thickness" in found.panels["newly_fails_in"][0]
    assert (found.panels["change"][0], found.summary["exit_status"]) == ("still fails", 1)
    dropped = compare(thick, checked_deck(tmp_path / "plain", failing()), changes_only=True)
    assert "requirements of UR S21" in " ".join(dropped.summary["checks_lost"])
    assert dropped.summary["exit_status"] == 3


def test_the_command(cli, tmp_path):
    stresses = {"bad": failing((0, 1200)), "better": failing((0, 600)), "good": failing()}
    for seed, (name, stress) in enumerate(stresses.items()):
        checked_deck(tmp_path / name, stress, seed=seed)
    bad, better, good = (tmp_path / name / "out" for name in stresses)
    assert cli("compare", bad, good).status == 0
    assert cli("compare", better, bad, "--changes-only").status == 1
    assert cli("compare", bad, better, "--changes-only").status == 0
    outcome = cli("compare", bad, better)
    assert outcome.status == 1
    assert "0 new failures, 1 cured" in outcome.out

    table, panels = rows(better / "comparison.csv"), rows(better / "panels.csv")
    assert numbers(table, "eta_after").tolist() == numbers(panels, "eta").tolist()
    difference = numbers(table, "eta_after") - numbers(table, "eta_before")
    assert numbers(table, "eta_change") == pytest.approx(difference, abs=1e-5)
    mesh = meshio.read(better / "comparison.vtu")
    y = mesh.points[mesh.cells[0].data].mean(axis=1)[:, 1]
    cured = mesh.cell_data["change"][0] == CHANGES.index("cured")
    assert cured.tolist() == ((y > 600) & (y < 1200)).tolist()
    assert ((mesh.cell_data["eta_change"][0] < -0.1) == cured).all()

    for refused in ((bad, tmp_path), (bad, good, "--shift", "1,2"), (bad, good, "-o", bad)):
        assert cli("compare", *refused).status == 2
