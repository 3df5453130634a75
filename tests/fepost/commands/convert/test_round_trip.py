"""Whatever a reader can fill comes back from the converted file."""

from dataclasses import fields, replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fepost.commands.convert.grid import grid_of
from fepost.writers.vtu import write_vtu
from readers.common.errors import InputError
from readers.forces import BeamForces, Forces, Unresolved, Vectors
from readers.links import FLEXIBLE, RIGID, links
from readers.model import FIELDS, LoadCase, Unknown
from readers.reading import read
from tests.support.small_models import POINTS, sheet

VERSION_1 = Path(__file__).with_name("version_1")  # as that version wrote them: never write again
BASE = read(VERSION_1 / "plain.vtu")  # a shell, a beam, and a node on neither
SHAPES = {"stress": (4, 3), "pressure": 4, "stated_pressure": 4, "beam_stress": 1}
SHAPES |= {"displacements": (8, 3), "rotations": (8, 3), "thermal_strain": 5, "strain_energy": 5}


def random_solved(seed):
    random = np.random.default_rng(seed)

    def maybe(value):
        return value if random.random() < 0.7 else None

    def rows(count):
        return random.integers(count, size=random.integers(5))

    def vectors(count):
        own = rows(count)
        return own, random.normal(0, 1e4, (len(own), 3))

    def constant(value):
        return maybe(lambda: value)

    def field(shape):
        values = random.normal(0, 50, shape)
        values[random.random(len(values)) < 0.2] = np.nan
        return values

    def forces():
        beams, values = vectors(1)
        return Forces(
            *(Vectors(*vectors(count)) for count in (8, 8, 4)),
            BeamForces(beams, values, *np.sort(random.random((2, len(beams))), axis=0)),
            tuple(Unresolved(f"last {n} <ø>", maybe(rows(8))) for n in rows(9)),
            maybe("SPCD") or "",
        )

    def case(number):
        found = {name: constant(field(shape)) for name, shape in SHAPES.items()}
        found |= {"forces": constant(forces()), "reactions": constant(forces())}
        assert found.keys() == set(FIELDS)
        stress = field((4, 3))
        found["stress"] = lambda: stress
        if found.get("displacements"):  # or reading would derive it
            found["beam_stress"] = lambda: stress[0, :1]
        return LoadCase(number, f"case {number}", nonlinear=maybe("NLGEOM") or "", **found)

    joined = rows(8)
    weights = random.choice([RIGID, FLEXIBLE, 0.25], len(joined))
    model = replace(
        sheet(POINTS, beams=replace(BASE.model.beams, ids=np.array([9]))),
        node_ids=np.sort(random.choice(10**9, 8, replace=False)),
        sections=BASE.model.sections,
        links=links(random.integers(8, size=len(joined)), joined, weights, joined * 9),
        shell_offset=maybe(field(4)),
        unknown=tuple(
            Unknown(f"PARAM,{n}", "m.bdf, line 7", maybe(np.unique(rows(4) + 1))) for n in rows(9)
        ),
    )
    return replace(BASE, model=model, load_cases=(case(3), case(20)))


def assert_equal(found, expected):
    if callable(expected):
        assert_equal(found(), expected())
    elif hasattr(expected, "__dataclass_fields__"):
        for column in fields(expected):
            assert_equal(getattr(found, column.name), getattr(expected, column.name))
    elif isinstance(expected, tuple):
        for pair in zip(found, expected, strict=True):
            assert_equal(*pair)
    elif isinstance(expected, np.ndarray):
        np.testing.assert_allclose(found, expected, 1e-12, 1e-12, strict=True)
    else:
        assert found == expected


@given(st.integers(0, 2**32))
def test_loads_links_and_unknowns_come_back(tmp_path_factory, seed):
    solved, path = random_solved(seed), tmp_path_factory.mktemp("trip") / "model.vtu"
    write_vtu(path, grid_of(solved))
    again = read(path)
    assert_equal(again.load_cases, solved.load_cases)
    for name in ("links", "shell_offset", "unknown"):
        assert_equal(getattr(again.model, name), getattr(solved.model, name))


@pytest.fixture
def loaded(tmp_path):
    """In PyVista: a force on the node that a rigid element joins to the first and the fourth."""
    import pyvista

    force = Forces(Vectors(np.array([4]), np.array([[0, 0, -5e3]])))
    case = replace(BASE.load_cases[0], forces=lambda: force, reactions=lambda: force.times(-1))
    model = replace(BASE.model, links=links(4, np.array([0, 3]), RIGID))
    write_vtu(tmp_path / "whole.vtu", grid_of(replace(BASE, model=model, load_cases=(case,))))
    return pyvista.read(tmp_path / "whole.vtu")


def test_a_load_is_not_lost_with_the_node_that_a_viewer_drops(loaded, tmp_path):
    loaded.save(tmp_path / "saved.vtu")
    assert_equal(read(tmp_path / "saved.vtu").load_cases, read(tmp_path / "whole.vtu").load_cases)
    loaded.extract_cells([0]).save(tmp_path / "part.vtu")
    (case,) = read(tmp_path / "part.vtu").load_cases
    assert [load.nodes.tolist() for load in case.forces().unresolved] == [[0, 3]]
    assert (case.reactions, bool(case.forces().driven)) == (None, True)


@pytest.mark.parametrize("table", ["forces_1", "links"])
def test_a_lost_table_is_not_an_empty_one(loaded, tmp_path, table):
    del loaded.field_data[table]
    loaded.save(tmp_path / "saved.vtu")
    with pytest.raises(InputError, match=f"the table {table} is missing"):
        read(tmp_path / "saved.vtu").load_cases[0].forces()


def test_a_file_of_version_1():
    (case,) = BASE.load_cases
    assert case.stress()[0] == pytest.approx([-100, 20, 30])
    assert (case.pressure()[0], case.forces) == (pytest.approx(0.02), None)
    assert BASE.model.node_ids[BASE.model.linked_nodes].tolist() == [1, 4, 5]


@pytest.mark.parametrize("name", ["line_load", "weight"])
def test_loads_that_version_1_left_out_are_unresolved(name):
    (load,) = read(VERSION_1 / f"{name}.vtu").load_cases[0].forces().unresolved
    assert ("convert again" in load.name, load.nodes) == (True, None)
