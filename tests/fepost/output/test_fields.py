"""The fields of each element, in one load case and in the governing one."""

import meshio
import numpy as np
import pytest

from fepost.commands.check.result import run_of
from fepost.output.fields import deflection
from readers.reading import read
from tests.support.decks import checked_deck
from tests.support.paths import cover
from tests.support.results import checked, with_job


def test_von_mises_and_yield_by_hand(tmp_path):
    """√(30² + 3·40²) = 75.5, and √(400² − 400·100 + 100²) = 360.6, beyond the yield stress."""
    result = checked_deck(tmp_path / "deck", [(30, 0, 40), (-400, -100, 0)], time_steps=True)
    for case, stress, status in ((1, 75.5, 0), (2, 360.6, 2), (None, 360.6, 2)):
        name = "results.vtu" if case is None else f"load_cases_vtu/{case}.vtu"
        stored = meshio.read(tmp_path / "deck" / "out" / name).cell_data
        for field, expected in (
            ("von_mises", stress),
            ("yield_utilisation", stress / 355),
            ("overall_status", status),
        ):
            assert stored[field][0] == pytest.approx(expected, rel=1e-3)
            assert np.array_equal(result.to_pyvista(case)[field][:32], stored[field][0])
        assert "deflection" not in stored  # a table of stresses has no displacements


def test_a_load_case_without_a_stress_leaves_the_governing_one_unknown(tmp_path):
    stresses = [(30, 0, 0), (lambda y: np.nan if y < 600 else 50, 0, 0)]
    mesh = checked_deck(tmp_path / "deck", stresses).to_pyvista()
    assert np.isnan(mesh["von_mises"][mesh["panel"] == 1]).all()
    assert mesh["von_mises"][mesh["panel"] > 1] == pytest.approx(50)


def test_deflection_is_the_solvers(tmp_path):
    """The governing one is that of weather, though another load case bends the cover more."""
    types = '[[load_case]]\nid = [1, 3]\ntype = "static"\n[[load_case]]\nid = 2\ntype = "weather"'
    typed = with_job(tmp_path, f'[s21]\nscantlings = "net"\n{types}')
    deck, results = cover("beam_stiffened")
    solved = read(deck, [results]).load_cases
    largest = [np.abs(case.displacements()[:, 2]).max() for case in solved]
    assert largest[1] < 0.9 * max(largest)
    found = [np.nanmax(typed.to_pyvista(case)["deflection"]) for case in (1, 2, 3, None)]
    assert found == pytest.approx([*largest, largest[1]], rel=1e-3)
    assert "deflection" not in checked().to_pyvista().cell_data
    assert np.nanmax(deflection(run_of(checked()), None)) == pytest.approx(max(largest), rel=1e-3)
