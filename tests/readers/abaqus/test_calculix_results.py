"""Files that CalculiX wrote for the decks in data/, against closed forms."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from readers.common.errors import InputError
from readers.reading import read
from tests.support.abaqus import DATA, MESH, SECTION, STEEL, deck, model_of, results_of, step
from tests.support.calculix import solve

GRADIENT = np.array([[4, 3, 1], [-1, -2, 2], [0, 0, 3]]) * 1e-4
MODULUS, POISSON = 206000, 0.3
PATCHES, STEPS = ((DATA / f"{name}.inp").read_text() for name in ("patches", "steps"))


def hooke(geometry):
    x, y = geometry.x_axis, geometry.y_axis
    xx, yy, xy, yx = (np.sum(a @ GRADIENT * b, axis=1) for a, b in ((x, x), (y, y), (x, y), (y, x)))
    stress = xx + POISSON * yy, yy + POISSON * xx, (1 - POISSON) / 2 * (xy + yx)
    return MODULUS / (1 - POISSON**2) * np.stack(stress, axis=1)


@pytest.mark.parametrize(
    "name",
    ["patches.frd", "patches_binary.frd", "patches_2d.frd", "patches.dat", "patches_global.dat"],
)
def test_uniform_strain_in_every_shell_type_and_orientation(name):
    model = model_of(DATA / "patches.inp")
    (case,) = results_of(DATA / name, model).load_cases
    assert_allclose(case.stress(), hooke(model.geometry), atol=0.05)
    corners = np.unique(model.shells.nodes[model.shells.nodes >= 0])
    # The offset shell thins by 0.001 between its faces; the displacements reach 1.5.
    assert_allclose(case.displacements()[corners], model.points[corners] @ GRADIENT.T, atol=6e-4)
    if "2d" not in name:
        along = np.array([0.6, 0.8, 0])
        assert_allclose(case.beam_stress(), MODULUS * along @ GRADIENT @ along, rtol=1e-3)


@pytest.mark.parametrize(
    ("name", "ids"),
    [("steps.frd", [1, 2, 3, 4, 5, 6, 7, 10]), ("steps.dat", [1, 2, 3, 4, 5, 6, 7])],
)
def test_each_step_has_the_pressure_that_the_solver_applied(name, ids):
    results = results_of(DATA / name, model_of(DATA / "steps.inp"))
    assert [case.id for case in results.load_cases] == ids
    tips = np.array([case.displacements()[1, 2] for case in results.load_cases])
    pressures = [case.pressure()[0] for case in results.load_cases]
    assert tips[0] > 0
    assert_allclose(pressures, 0.01 * tips / tips[0], rtol=1e-4)
    assert "buckling and modal results are left out" in results.warnings[-1]


@pytest.mark.parametrize("middle", ["*STEP\n*BUCKLE\n1", "*STEP, PERTURBATION\n*STATIC"])
def test_loads_carry_through_other_steps_as_in_the_solver(tmp_path, middle):
    first = STEPS[: STEPS.index("*END STEP")].replace("PLATE, P,", "PLATE, P2,")
    rest = f"*END STEP\n{middle}\n*DSLOAD\nTOP, P, 0.05\n*END STEP\n{step('')}"
    model = deck(tmp_path, first + rest)
    cases = results_of(solve(model.files[0])[0], model).load_cases
    tips = np.array([case.displacements()[1, 2] for case in cases])
    assert cases[-1].id == 3
    assert_allclose([case.pressure()[0] for case in cases], 0.01 * tips / tips[0], rtol=1e-3)


def test_a_step_that_stopped_early_is_left_out(tmp_path):
    model = deck(tmp_path, STEPS.replace("0.5, 2.5", "0.5, 25"))
    results = results_of(DATA / "steps.frd", model)
    assert [case.id for case in results.load_cases] == [1, 2]
    assert "step 3 stops before its full load" in results.warnings[0]


@pytest.mark.parametrize(
    ("old", "new", "name", "difference"),
    [
        ("STEEL\n10", "STEEL\n11", "patches.frd", "element 1 has another thickness"),
        ("\n1, 300, 0, 0", "\n1, 301, 0, 0", "patches.frd", "element 1 lies elsewhere"),
        ("\n1, 300, 0, 0", "\n1, 301, 0, 0", "patches_2d.frd", "element 1 lies elsewhere"),
        ("OFFSET=0.5", "OFFSET=SNEG", "patches.frd", "element 10 lies elsewhere"),
        ("E1\n1, 1,", "E1\n15, 1,", "patches_binary.frd", "element 1 is not in the deck"),
        ("E1\n1, 1,", "E1\n15, 1,", "patches.dat", "element 1 is not in the deck"),
        ("S4, ELSET=E1\n1, 1, 2,", "S3, ELSET=E1\n1, 1,", "patches.dat", "integration points"),
    ],
)
def test_results_of_another_model_are_refused(tmp_path, old, new, name, difference):
    model = deck(tmp_path, PATCHES.replace(old, new))
    with pytest.raises(InputError, match=f"another model.*{difference}"):
        results_of(DATA / name, model).load_cases[0].stress()


def test_composite_results_are_refused_by_name(tmp_path):
    model = deck(tmp_path, PATCHES.replace("E6, MATERIAL=STEEL", "E6, COMPOSITE"))
    with pytest.raises(InputError, match="composite"):
        results_of(DATA / "patches.frd", model)


def test_local_axes_at_the_nodes_are_refused(tmp_path):
    model = deck(tmp_path, PATCHES.replace("*EL FILE", "*EL FILE, GLOBAL=NO"))
    with pytest.raises(InputError, match="Remove GLOBAL=NO"):
        results_of(DATA / "patches.frd", model)


@pytest.mark.parametrize(("procedure", "kind"), [("*FREQUENCY", "modal"), ("*BUCKLE", "buckling")])
def test_modes_are_refused_by_name(tmp_path, procedure, kind):
    first_step = STEPS[: STEPS.index("*END STEP")] + "*END STEP\n"
    model = deck(tmp_path, first_step.replace("*STATIC", f"{procedure}\n1"))
    for path in solve(model.files[0]):
        with pytest.raises(InputError, match=f"holds {kind} results"):
            results_of(path, model)


def test_2d_stresses_averaged_across_a_fold_give_way_to_displacements(tmp_path):
    folded = MESH.replace("3, 2000., 0., 0.", "3, 1000., 0., 900.")
    folded = folded.replace("6, 2000., 800., 0.", "6, 1000., 800., 900.")
    load = step("*Cload\n3, 1, 50.\n*Node File, output=2D\nU\n*El File, output=2D\nS")
    model = deck(tmp_path, f"{folded}{STEEL}{SECTION}*Boundary\n1, 1, 6\n4, 1, 6\n{load}")
    results = results_of(solve(model.files[0])[0], model)
    assert results.load_cases[0].stress is None
    assert results.load_cases[0].displacements()[2, 0] > 0
    assert "those of 2 shells cannot be used" in results.rough


@pytest.mark.parametrize("order", [1, -1])
def test_the_dat_goes_first_and_the_frd_fills_its_gaps(tmp_path, order):
    lines = (DATA / "patches_global.dat").read_text().splitlines(keepends=True)
    # Element 1 loses its stresses, and element 2 gets 7 N/mm² in every direction.
    points = {
        n: [
            k for k, line in enumerate(lines) if line.startswith(f"{n:10}  ") and line[13].isdigit()
        ]
        for n in (1, 2)
    }
    for k in points[2]:
        lines[k] = lines[k][:14] + f"{7:14.6E}" * 3 + f"{0:14.6E}" * 3 + "\n"
    dat = tmp_path / "job.dat"
    dat.write_text("".join(line for k, line in enumerate(lines) if k not in points[1]))
    solved = read(DATA / "patches.inp", [DATA / "patches.frd", dat][::order])
    expected = hooke(solved.model.geometry)
    expected[1] = 7, 7, 0
    assert points[1]
    assert_allclose(solved.load_cases[0].stress(), expected, atol=0.05)
    assert "The stresses are taken from job.dat" in " ".join(solved.warnings)
    assert "lowers peaks" not in " ".join(solved.warnings)


def test_two_files_of_equal_rank_are_refused():
    with pytest.raises(InputError, match="load case 1 is also in"):
        read(DATA / "patches.inp", [DATA / "patches.frd", DATA / "patches_binary.frd"])


def test_s4r_is_warned_of():
    warnings = results_of(DATA / "patches.dat", model_of(DATA / "patches.inp")).warnings
    assert any("shells are S4R" in text for text in warnings)


def test_the_empty_dat_beside_a_frd_is_passed_over(tmp_path):
    frd, dat = tmp_path / "job.frd", tmp_path / "job.dat"
    frd.write_bytes((DATA / "patches.frd").read_bytes())
    dat.touch()
    assert "lowers peaks" in " ".join(read(DATA / "patches.inp", [frd, dat]).warnings)
    with pytest.raises(InputError, match="is empty"):
        read(DATA / "patches.inp", [dat])
