"""Two cargo-hold models, checked without a job file, against the panels they were built with."""

import runpy

import pytest

from tests.support.paths import shared


@pytest.mark.parametrize("name", ["bulk", "tanker"])
def test_hold_has_the_panels_it_was_built_from(name, cli, tmp_path):
    folder, compare = shared(f"ships/{name}"), runpy.run_path(shared("ships/score.py"))["compare"]
    files = folder / f"{name}.bdf", folder / f"{name}.op2"
    outcome = cli("check", *files, "--allowable", 1, "-o", tmp_path / "out")
    assert outcome.status == 1, outcome.err  # the scantlings are not designed, so some panels fail
    panels = compare(folder, tmp_path / "out")[0]
    marks = panels[["same", "rect", "size", "model", "skipped", "lenient", "edge"]].eq(True)
    for fault in ("skipped", "lenient", "edge"):
        assert panels.member[marks[fault]].value_counts().to_dict() == {}, fault
    assert marks.same.mean() >= 0.99
    assert marks["size"][marks.rect].mean() >= 0.99
    assert marks.model[marks.rect].mean() >= 0.95
