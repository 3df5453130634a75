import numpy as np
import pytest
from numpy.testing import assert_allclose

from readers.common.errors import InputError
from readers.reading import read
from tests.support.abaqus import as_read
from tests.support.ansys import archive, face_load, result_file
from tests.support.damage import corruptions, cuts, survivors

MISCELLANEOUS, STRESSES, ANGLES = 0, 2, 9


def surfaces(*stresses):
    """The same (xx, yy, xy) at the four corners of each surface."""
    return [[[xx, yy, 0, xy, 0, 0]] * 4 for xx, yy, xy in stresses]


def quad(stresses, angles=(0, 0, 0), layer=()):
    return {7: {STRESSES: stresses, ANGLES: [*angles * 4, *layer]}}


BENT = quad(surfaces((-130, 10, 25), (-70, 30, 35)))


@pytest.fixture(params=[False, True], ids=["plain", "sparse"])
def solved(request, tmp_path):
    def files(sets, model=None, **options):
        path = tmp_path / "job.rst"
        path.write_bytes(result_file(sets, sparse=request.param, **options))
        if model is None:
            return read(path)
        (tmp_path / "model.cdb").write_text(model)
        return read(tmp_path / "model.cdb", [path])

    return files


@pytest.mark.parametrize(
    ("elements", "expected"),
    [
        (BENT, [-100, 20, 30]),
        (quad(surfaces((9, 9, 9), (9, 9, 9), (1, 2, 3))), [1, 2, 3]),
        (quad(surfaces((100, 0, 0)), (45, 0, 0)), [50, 50, 50]),
        (quad(surfaces((100, 0, 0)), (15, 0, 0), [-60]), [50, 50, -50]),
        (quad(surfaces((100, 0, 7)), (0, 180, 0)), [100, 0, -7]),
        (quad(surfaces((100, 0, 7)), (0, 90, 0)), [np.nan] * 3),
        (quad(surfaces((0, 0, 0), (0, 0, 0))), [0, 0, 0]),
    ],
)
def test_membrane_stress_in_the_elements_axes(solved, elements, expected):
    (case,) = solved([(1, 1, elements, {})]).load_cases
    assert_allclose(case.stress(), [[np.nan] * 3, expected], atol=1e-9)


def test_a_triangle_counts_its_third_corner_once(solved):
    corners = [[xx, 0, 0, 0, 0, 0] for xx in (3, 6, 12, 12)]
    pressures = [0] * 17 + [3, 6, 9, 9, 1, 1, 1, 1]
    elements = {3: {STRESSES: [corners] * 2, ANGLES: [0] * 12, MISCELLANEOUS: pressures}}
    result = solved([(1, 1, elements, {5: (1, 0, 3)})])
    (case,) = result.load_cases
    assert_allclose(case.stress()[0], [7, 0, 0])
    assert_allclose(case.pressure(), [5, np.nan])
    assert_allclose(case.displacements()[4], [0, 1, 3], atol=1e-12)
    assert "pressure on 1 shells is not known" in result.warnings[0]


def test_each_load_step_counts_by_its_last_converged_substep(solved):
    half = quad(surfaces((1, 1, 1)))
    result = solved([(1, 1, half, {}), (1, 2, BENT, {}), (4, 1, half, {}), (4, 999999, half, {})])
    assert [case.stress()[1, 0] for case in result.load_cases] == [-100]
    assert [case.id for case in result.unsolved] == [4]


def test_an_archives_pressure_serves_one_load_step_only(solved):
    model = archive(face_load(7, 1, 2, 2, 2, 2))
    assert solved([(1, 1, BENT, {})], model).load_cases[0].pressure().tolist() == [0, 2]
    for case in solved([(1, 1, BENT, {}), (2, 1, BENT, {})], model).load_cases:
        assert np.isnan(case.pressure()).all()


def test_results_of_another_model_are_refused(solved):
    with pytest.raises(InputError, match=r"another model.*another thickness"):
        solved([(1, 1, BENT, {})], archive(), thickness=13.0)


@pytest.mark.parametrize(("analysis", "kind"), [(1, "buckling"), (2, "modal"), (3, "harmonic")])
def test_other_analyses_are_refused_by_name(solved, analysis, kind):
    with pytest.raises(InputError, match=f"holds {kind}"):
        solved([(1, 1, BENT, {})], analysis=analysis)


@pytest.mark.parametrize("sparse", [False, True])
def test_a_damaged_file_is_refused_or_read(tmp_path, sparse):
    path, data = tmp_path / "job.rst", result_file([(1, 1, BENT, {})], sparse=sparse)

    def solved(file):
        return as_read(file, file)

    assert not list(survivors(path, cuts(data, 30), solved))
    assert 0 < len(list(survivors(path, corruptions(data, 120), solved))) < 120
