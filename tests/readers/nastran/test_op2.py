import numpy as np
import pytest

from readers.common.errors import InputError
from readers.reading import read
from tests.benchmarks import ship
from tests.support.nastran_files import CQUAD4, CQUAD4_CORNERS, CTRIA3, Op2Writer
from tests.support.nastran_models import cases_in, model_in, plate
from tests.support.paths import COVERS, cover

STRESS = np.array([[10.0, -20.0, 30.0], [-40.0, 50.0, 60.0]])


def write_stresses(op2, subcase=1, thickness=10, quad=CQUAD4, **header):
    op2.shell_stresses(subcase, [1], subcase * STRESS[:1], thickness, quad, **header)
    op2.shell_stresses(subcase, [2], subcase * STRESS[1:], thickness, CTRIA3, **header)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "plate.op2"


@pytest.mark.parametrize("word", ["<i4", ">i4", "<i8", ">i8"])
@pytest.mark.parametrize("block_words", [5, 16, 1000])
@pytest.mark.parametrize("version", [None, "NX2406.0"])
def test_word_sizes_byte_orders_and_split_records(tmp_path, path, word, block_words, version):
    model, moved = plate(tmp_path, "CONROD,3,1,2,1,5."), np.arange(15).reshape(5, 3)
    with Op2Writer(path, word, block_words, version) as op2:
        op2.table("UNKNOWN", [np.arange(146), np.arange(17)])
        write_stresses(op2, 1, label="Heavy sea")
        write_stresses(op2, 2, quad=CQUAD4_CORNERS, table="OES1")
        op2.displacements(2, [5, 4, 3, 2, 1], moved[::-1])
        op2.result("OES1X", 2, 5, 10, [3], np.array([[77.0, 0, 0, 0]]))
    cases = cases_in(path, model)
    assert cases[1].label == "Heavy sea"
    assert cases[1].displacements is None
    np.testing.assert_allclose([cases[1].stress(), cases[2].stress()], [STRESS, 2 * STRESS], 1e-6)
    np.testing.assert_array_equal(cases[2].displacements(), moved)
    assert cases[2].beam_stress() == [77]


def test_a_missing_or_broken_value_is_no_zero(tmp_path, path):
    with Op2Writer(path) as op2:
        op2.shell_stresses(1, [1], [[np.inf, 1, 1]], 10)
    stress = cases_in(path, plate(tmp_path))[1].stress()
    np.testing.assert_allclose(stress, [[np.nan, 1, 1], [np.nan] * 3], 1e-6)


@pytest.mark.parametrize(("table", "expected"), [("OUGV1", [-2, 1, 3]), ("BOUGV1", [1, 2, 3])])
def test_displacements_are_turned_from_the_grids_system(tmp_path, path, table, expected):
    model = plate(tmp_path, "CORD2C,1,,0.,0.,0.,0.,0.,1.\n,1.", "GRID,9,,0.,50.,0.,1")
    with Op2Writer(path) as op2:
        op2.displacements(1, [9, 101_000_001], [[1, 2, 3], [0, 0, 0]], table)
    assert cases_in(path, model)[1].displacements()[-1] == pytest.approx(expected)


def test_a_cbeams_axial_stress_is_that_at_its_centroid(tmp_path, path):
    points = "\n,30.,1.,30.,-1.,-10.,-1.,-10.,1."
    model = plate(tmp_path, "CBEAM,3,3,1,2,3", f"PBEAM,3,1,5.,4.,3.{points}")
    values = np.zeros((1, 110))
    values[0, 2:6] = [100 + 2 * y + 5 * z for y, z in [(30, 1), (30, -1), (-10, -1), (-10, 1)]]
    with Op2Writer(path) as op2:
        write_stresses(op2)
        op2.result("OES1X", 1, 5, 2, [3], values)
    assert cases_in(path, model)[1].beam_stress() == pytest.approx([100])


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ({"analysis": 2}, "modal"),
        ({"analysis": 8}, "buckling"),
        ({"analysis": 5, "form": 2}, "complex"),
        ({"analysis": 6}, "transient"),
        ({"analysis": 10}, "nonlinear"),
        ({"table": "OSTR1X"}, "strain"),
        ({"stress_code": 11}, "strain"),
        ({"table": "OES1C", "element": 95}, "composite"),
    ],
)
def test_other_results_are_refused_by_name(tmp_path, path, header, name):
    with Op2Writer(path) as op2:
        op2.shell_stresses(1, [1], STRESS[:1], 10, **header)
    with pytest.raises(InputError, match=f"holds {name}.* but no static stresses"):
        cases_in(path, plate(tmp_path))


def test_a_buckling_run_gives_its_static_case_alone(tmp_path, path):
    with Op2Writer(path) as op2:
        write_stresses(op2, 1)
        write_stresses(op2, 2, analysis=8)
    solved = read(plate(tmp_path).files[0], [path])
    assert [case.id for case in solved.load_cases] == [1]
    assert "plate.op2: its buckling results are not read." in solved.warnings


def test_a_subcase_with_two_results_is_refused(tmp_path, path):
    with Op2Writer(path) as op2:
        write_stresses(op2)
        op2.shell_stresses(1, [1], STRESS[1:], 10)
    with pytest.raises(InputError, match="subcase 1 occurs twice"):
        cases_in(path, plate(tmp_path))[1].stress()


@pytest.mark.parametrize("deck", COVERS)
def test_results_of_another_cover_are_refused(deck):
    model = model_in(cover(deck)[0])
    for other in set(COVERS) - {deck}:
        with pytest.raises(InputError, match=f"results of another model than {deck}.bdf"):
            cases_in(cover(other)[1], model)


def test_plating_solved_thicker_is_refused_and_thinner_is_pointed_out(tmp_path, path):
    deck = plate(tmp_path).files[0]
    with Op2Writer(path) as op2:
        write_stresses(op2, thickness=8)
    assert any("element 1 with 8 for 10" in text for text in read(deck, [path]).warnings)
    with Op2Writer(path) as op2:
        write_stresses(op2, thickness=12)
    with pytest.raises(InputError, match=r"another model.*element 1 with 12 for 10"):
        read(deck, [path])


def test_without_its_end_mark_a_file_must_hold_every_subcase(tmp_path, path):
    with Op2Writer(path) as op2:
        write_stresses(op2)
    path.write_bytes(path.read_bytes()[:-12])
    assert list(cases_in(path, plate(tmp_path))) == [1]
    with pytest.raises(InputError, match="cut short"):
        cases_in(path, plate(tmp_path, control=["SUBCASE 1", "SUBCASE 2"]))


def test_mscs_version_record_after_a_tables_name(tmp_path, path):
    with Op2Writer(path) as op2:
        write_stresses(op2)
    name = b"OES1X1  " + np.int32(8).tobytes()
    version = np.array([4, 6, 4, 24, 1, 2, 3, 4, 5, 6, 24], "<i4").tobytes()
    path.write_bytes(path.read_bytes().replace(name, name + version))
    np.testing.assert_allclose(cases_in(path, plate(tmp_path))[1].stress(), STRESS, 1e-6)


def test_empty_and_changed_files_are_refused(tmp_path, path):
    with Op2Writer(path) as op2:
        write_stresses(op2)
    model = plate(tmp_path)
    case = cases_in(path, model)[1]
    path.write_bytes(b"")
    with pytest.raises(InputError, match="changed or vanished"):
        case.stress()
    with pytest.raises(InputError, match="empty"):
        cases_in(path, model)


def test_the_benchmark_ship_is_read_as_it_was_built(tmp_path):
    deck, results = ship.write_ship(tmp_path, 20_000, 2, beam_stresses=True)
    built, solved = ship.build_ship(20_000), read(deck, [results])
    model = solved.model
    assert solved.warnings == ()
    assert len(model.shells) == pytest.approx(20_000, rel=0.1)
    np.testing.assert_array_equal(model.points[model.shells.nodes], built.points[built.shells])
    np.testing.assert_allclose(model.beams.up, built.up, atol=1e-12)
    heights = model.geometry.centre[:, 2]
    assert [case.id for case in solved.load_cases] == [1, 2]
    for case in solved.load_cases:
        sea, _, weather = ship.load_factors(case.id)
        moved = ship.displacements(built, case.id)
        np.testing.assert_allclose(case.stress(), ship.membrane_stresses(built, moved), atol=1e-3)
        bottom = sea * 1.005e-5 * 0.6 * heights.max()
        np.testing.assert_allclose(case.pressure()[heights == 0], bottom, rtol=1e-3)
        np.testing.assert_allclose(case.pressure()[heights == heights.max()], -0.034 * weather)
