"""The demo cover with its failing plates thickened as proposed, solved again with CalculiX."""

from dataclasses import replace

import numpy as np
import pytest

import fepost
from fepost.commands.compare.api import compare
from fepost.commands.size.api import size
from tests.support import calculix
from tests.support.results import checked


def test_one_round_with_the_forces_kept_comes_within_a_tenth(tmp_path, monkeypatch):
    """The thicker plates draw load, so the largest utilisation ends above the 0.8 aimed at."""
    before = checked()
    sized = size(before).panels
    panel = np.nan_to_num(before.elements["panel"]).astype(int)
    proposed, sections = np.append(np.nan, sized["t_required"])[panel], calculix._sections
    monkeypatch.setattr(
        calculix,
        "_sections",
        lambda shells: sections(replace(shells, thickness=np.fmax(proposed, shells.thickness))),
    )
    deck = calculix.cover_deck("beam_stiffened", tmp_path / "cover.inp")
    after = fepost.check(deck, calculix.solve(deck)[1], yield_stress=355)

    changes = compare(before, after).panels
    assert set(changes["match"]) == {"same"}
    assert changes["t_after"] == pytest.approx(np.fmax(sized["t_required"], sized["t"]))
    assert changes["eta_before"].max() > 1.3
    assert 0.8 < changes["eta_after"].max() < 0.88
