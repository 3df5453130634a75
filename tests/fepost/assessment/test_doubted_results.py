"""Results that may be far too low can fail a model, but never pass it."""

from dataclasses import replace

import numpy as np
import pytest

import fepost
from readers import reading
from tests.support.abaqus import DATA
from tests.support.calculix import cover_deck, solve
from tests.support.paths import cover
from tests.support.results import checked, rows, with_job

DOUBT = "the solver is not to be trusted"


@pytest.fixture
def doubted(monkeypatch):
    """Every result file is doubted from here on. Gives the same cover's undoubted result."""
    sound, read = checked(), reading._read_results
    monkeypatch.setattr(reading, "_read_results", lambda *a: replace(read(*a), doubt=DOUBT))
    return sound


def test_failures_and_figures_stay_and_the_rest_is_not_assessed(doubted):
    cases = fepost.check(*cover("beam_stiffened"), yield_stress=355).cases
    assert set(doubted.cases["status"]) == {"pass", "fail"}
    expected = np.where(doubted.cases["status"] == "fail", "fail", "not assessed")
    np.testing.assert_array_equal(cases["status"], expected)
    np.testing.assert_array_equal(cases["eta"], doubted.cases["eta"])
    assert set(cases["reason"]) == {DOUBT}


@pytest.mark.usefixtures("doubted")
def test_yield_and_deflection_do_not_pass(tmp_path):
    job = '[[load_case]]\nid = 1\ntype = "weather"\n[s21]\ngirder_span = 50000\n'
    result = with_job(tmp_path, job, yield_stress=690)  # so that no element yields
    found = result.summary["s21"]
    assert (found["yield"]["status"], found["yield"]["pass"]) == ("not assessed", 0)
    assert (found["deflection"]["status"], found["deflection"]["reason"]) == ("not assessed", DOUBT)
    assert f"Yield is NOT ASSESSED: {DOUBT}" in str(fepost.explain(result, panel=1))


@pytest.mark.usefixtures("doubted")
def test_no_size_is_proposed(cli, tmp_path):
    assert cli("check", *cover("beam_stiffened"), "--yield", 355, "-o", tmp_path).status == 1
    assert cli("size", tmp_path).status == 1
    assert {row["action"] for row in rows(tmp_path / "sizing.csv")} == {"not sized"}


def test_a_converted_model_keeps_the_doubt(cli, tmp_path):
    out = tmp_path / "patches.vtu"
    assert cli("convert", DATA / "patches.inp", DATA / "patches.dat", "-o", out).status == 0
    assert "S4R" in reading.read(out).model.doubt


@pytest.mark.parametrize(("element", "status"), [("S4", 0), ("S4R", 3)])
def test_calculix_passes_a_cover_only_without_s4r(cli, tmp_path, element, status):
    deck = cover_deck("beam_stiffened", tmp_path / "cover.inp")
    deck.write_text(deck.read_text().replace("TYPE=S4,", f"TYPE={element},"))
    for results in solve(deck):
        flags = "--yield", 355, "--allowable", 1.5, "-o", tmp_path / "out"
        assert cli("check", deck, results, *flags).status == status
