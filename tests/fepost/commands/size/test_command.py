import json

import meshio
import numpy as np
import pytest

import fepost
from tests.support.decks import checked_deck
from tests.support.results import contents, numbers, rows


@pytest.fixture
def out(tmp_path):
    checked_deck(tmp_path / "deck", [(lambda y: y / 10, 0, 0)], seed=1)
    return tmp_path / "deck" / "out"


def test_the_files_and_the_assumptions(cli, out):
    outcome = cli("size", out)
    assert outcome.status == 0
    assumptions = json.loads((out / "sizing.json").read_text())["assumptions"]
    for text in (" ".join(outcome.out.split()), " ".join(assumptions)):
        assert "loads stay as they are" in text
        assert "must be solved again" in text
    table, checked = rows(out / "sizing.csv"), rows(out / "panels.csv")
    for name in ("panel", "element", "t"):
        assert [row[name] for row in table] == [row[name] for row in checked]
    sized, results = (meshio.read(out / name).cell_data for name in ("sizing.vtu", "results.vtu"))
    assert np.array_equal(sized["element_id"][0], results["element_id"][0])
    by_cell = numbers(table, "t_required")[results["panel"][0].astype(int) - 1]
    assert len(set(by_cell)) == 4
    assert np.array_equal(sized["t_required"][0], by_cell)


@pytest.mark.parametrize(
    "arguments",
    [
        ("--min-thickness", 0.006),
        ("--min-thickness", "nan"),
        ("--corrosion", -1),
        ("--catalogue", "none.csv"),
    ],
)
def test_a_refusal_leaves_the_earlier_sizing(cli, out, arguments):
    cli("size", out)
    earlier = contents(out)
    assert cli("size", out, *arguments).status == 2
    assert contents(out) == earlier


def test_it_writes_neither_over_its_catalogue_nor_beside_another_run(cli, out, tmp_path):
    (out / "sizing.csv").write_text("profile,hw,tw\nflat,100,10")
    assert "would replace this input" in cli("size", out, "--catalogue", out / "sizing.csv").err
    checked_deck(tmp_path / "other", [(1, 0, 0)])
    assert "holds another run" in cli("size", out, "-o", tmp_path / "other" / "out").err


def test_panels_without_results_are_refused(cli, out, tmp_path):
    fepost.find_panels(out.parent / "deck.bdf", out=tmp_path / "panels")
    assert "Run `fepost check` first" in cli("size", tmp_path / "panels").err


def test_a_run_without_any_assessed_panel(cli, tmp_path):
    gaps = [(lambda y: np.nan if y % 600 < 300 else 50, 0, 0)]
    checked_deck(tmp_path / "deck", gaps, rule="s35,s11a,abs,dnv-rp-c201,classnk")
    assert cli("size", tmp_path / "deck" / "out").status == 3
    assert [row["t_required"] for row in rows(tmp_path / "deck/out/sizing.csv")] == [""] * 4
