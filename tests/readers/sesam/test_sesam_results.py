import numpy as np
import pytest

from readers.common.errors import InputError
from readers.geometry import global_tensor
from readers.reading import read
from readers.sesam import sequential
from tests.benchmarks.sesam import plate_records
from tests.support import sesam
from tests.support.damage import assert_same, contents, corruptions, cuts, survivors
from tests.support.paths import shared
from tests.support.sesam import changed, counted, model_records, result_records

STRESSES = {1: (1e7, -2e7, 3e7), 2: (4e7, 0, -1e7)}


@pytest.fixture(params=["R1.SIF", "R1.SIU", "R1.SIN"])
def read_results(tmp_path, request):
    def solve(results, model=None):
        solved = sesam.write(tmp_path / request.param, model_records() + results)
        return read(sesam.write(tmp_path / "T1.FEM", model or model_records()), [solved])

    return solve


def in_global_axes(solved, case):
    geometry = solved.model.geometry
    return global_tensor(case.stress(), geometry.x_axis, geometry.y_axis)[:, [0, 1, 3]]


@pytest.mark.parametrize(
    ("axes", "expected"),
    [
        pytest.param(sesam.GLOBAL_AXES, (10, -20, 30), id="global"),
        pytest.param((0, 1, 0, -1, 0, 0, 0, 0, 1), (-20, 10, -30), id="a quarter turn"),
        pytest.param((1, 0, 0, 0, -1, 0, 0, 0, -1), (10, -20, -30), id="upside down"),
        # With cos = 0.8 and sin = 0.6: xx = 0.64·10 - 0.36·20 - 0.96·30, and so on.
        pytest.param((0.8, 0.6, 0, -0.6, 0.8, 0, 0, 0, 1), (-29.6, 19.6, 22.8), id="skew"),
    ],
)
def test_membrane_stress_is_the_centres_mean_in_the_result_axes(read_results, axes, expected):
    solved = read_results(result_records(STRESSES, axes))
    first = solved.load_cases[0]
    assert in_global_axes(solved, first) == pytest.approx(np.tile(expected, (2, 1)), abs=1e-4)
    assert first.beam_stress() == pytest.approx([10])
    assert (first.label, first.pressure()[0]) == ("sea", pytest.approx(-0.025))


def test_an_element_without_a_record_has_no_stress(read_results):
    records = [r for r in result_records(STRESSES) if r[0] != "RVSTRESS" or r[1][2] != 2]
    stress = read_results(records).load_cases[0].stress()
    assert np.isnan(stress).tolist() == [[False] * 3, [True] * 3]


@pytest.mark.parametrize("name", ["R1.SIU", "R1.SIN"])
@pytest.mark.parametrize("piece", [1000, 20_000, 1 << 22])
def test_cases_that_depart_from_the_first_ones_layout(tmp_path, monkeypatch, name, piece):
    """Case 3 lists its elements backwards, and case 5 lacks one. Each stress is case x element."""
    records = list(plate_records(10, 7))
    for case, row in enumerate([k for k, (kind, _) in enumerate(records) if kind == "RVSTRESS"], 1):
        table = records[row][1]
        table[:, 5::3] = 1e6 * case * table[:, 2:3]
        records[row] = "RVSTRESS", {3: table[::-1], 5: np.delete(table, 40, 0)}.get(case, table)
    monkeypatch.setattr(sequential, "PIECE_BYTES", piece)
    solved = read(sesam.write(tmp_path / name, records))
    expected = np.outer(range(1, 8), range(1, 101)).astype(float)
    expected[4, 40] = np.nan
    found = [case.stress()[:, 0] for case in solved.load_cases]
    np.testing.assert_allclose(found, expected, rtol=1e-6)
    found = [case.displacements()[10, 0] for case in solved.load_cases]
    np.testing.assert_allclose(found, 0.025 * np.arange(1, 8), rtol=1e-6)


def test_combinations_are_summed_also_when_nested(read_results):
    combinations = [
        counted("RDRESCMB", 3, 0, 2, 1, 2.0, 0, 2, -0.5, 0),
        counted("RDRESREF", 3, 1, 30, 100, 0, 0),
        sesam.named("TDRESREF", 3, "ULS a"),
        counted("RDRESCMB", 4, 0, 2, 3, 2.0, 0, 2, 1.0, 0),
    ]
    solved = read_results(result_records(STRESSES) + combinations)
    cases = {case.id: case for case in solved.load_cases}
    assert (list(cases), cases[30].label) == ([1, 2, 4, 30], "ULS a")
    assert in_global_axes(solved, cases[30])[0] == pytest.approx([0, -40, 65], abs=1e-4)
    assert in_global_axes(solved, cases[4])[0] == pytest.approx([40, -80, 120])
    assert cases[30].pressure() == pytest.approx([-0.05, -0.0025])
    assert cases[30].beam_stress() == pytest.approx([15])


@pytest.mark.parametrize(
    ("terms", "reason"),
    [((1, 1.0, 1.57), "complex"), ((9, 1.0, 0), "not read"), ((3, 2.0, 0), "not read")],
    ids=["with a phase", "of a missing case", "of itself"],
)
def test_a_combination_that_cannot_be_summed_stays_unsolved(read_results, terms, reason):
    solved = read_results([*result_records(STRESSES), counted("RDRESCMB", 3, 0, 1, *terms)])
    assert [case.id for case in solved.unsolved] == [3]
    assert reason in solved.warnings[0]


@pytest.mark.parametrize(
    ("kind", "name"),
    [
        ({"analysis": 1}, "modal"),
        ({"analysis": 4}, "buckling"),
        ({"is_complex": 1}, "complex"),
        ({"layers": 3}, "composite"),
    ],
)
def test_other_results_are_refused_by_name(read_results, kind, name):
    with pytest.raises(InputError, match=rf"R1\.SI.: the results are .*{name}"):
        read_results(result_records(STRESSES, **kind))


@pytest.mark.parametrize(
    ("record", "message"),
    [(("GELTH", [1, 0.014]), "thickness"), (("MISOSEL", [1, 7e10, 0.3]), "modulus")],
)
def test_results_of_another_model_are_refused(read_results, record, message):
    with pytest.raises(InputError, match=f"another model .* element 101 has another {message}"):
        read_results(result_records(STRESSES), changed(model_records(), record[0], record))


@pytest.fixture(params=["R1.SIF", "R1.SIU", "R1.SIN", "frame.SIN", "plate.SIU"])
def result_file(tmp_path, request, monkeypatch):
    path = tmp_path / request.param
    if path.stem == "frame":
        path.write_bytes(shared("real/sesam/dnv_frame_sif_sin/R1.SIN").read_bytes())
        return path
    if path.stem == "plate":  # most of its cases are passed over when the file is opened
        monkeypatch.setattr(sequential, "PIECE_BYTES", 2000)
        return sesam.write(path, plate_records(2, 8))
    return sesam.write(path, model_records() + result_records(STRESSES))


def test_a_cut_file_is_refused_or_whole(result_file):
    data, whole = result_file.read_bytes(), contents(read(result_file))
    for found in survivors(result_file, cuts(data, 40), read):
        assert_same(found, whole)


def test_a_corrupt_file_never_crashes(result_file):
    """The formats have no checksum, so a number that became another number goes unseen."""
    versions = corruptions(result_file.read_bytes(), 80)
    assert len(list(survivors(result_file, versions, read))) < 80
