"""The check values of ../shared/real/README.md, and the solvers' own printed stresses."""

import re

import numpy as np
import pytest

from readers.common.errors import InputError
from readers.geometry import dot, global_tensor, plane_stress, turn_stress
from readers.nastran.op2_file import index_op2
from readers.nastran.op2_results import op2_contents
from tests.support.nastran_models import assert_same_model, cases_in, model_in
from tests.support.paths import shared

FILES = {
    "wingbox": "wingbox/wingbox_stitched_together-000.bdf",
    "wing": "dummy_wing/dummy_wing_metallic.bdf",
    "plate": "flat_plate_mixed/flat_plate_metallic.bdf",
    "msc": "freedlm/freedlm_msc.bdf",
    "nx": "freedlm/freedlm.op2",
    "mixed": "static_solid_shell_bar/static_solid_shell_bar.bdf",
    "radial": "static_solid_shell_bar/static_solid_shell_bar_global_radial_cd.bdf",
    "64bit": "op2_64bit/d173.bdf",
    "tria6": "omid_tria6/coord_sys_new.bdf",
    "large": "nx_large_field/model1_sim1-solution_1.dat",
    "optistruct": "optistruct_plate/composite_plate_2022.fem",
    "autodesk": "autodesk_solid/9zk6b5uuo.op2",
}


def file(name, suffix=None):
    path = shared(f"real/nastran/{FILES[name]}")
    return path.with_suffix(suffix or path.suffix)


def solved(name, suffix=".op2"):
    model = model_in(file(name))
    return model, cases_in(file(name, suffix), model)


# Set, subcase, element, fibre distance and the stress there.
FIBRES = [
    ("wingbox", 1, 366, 0, (-74.8599, -107.2343, 124.0046)),
    ("wingbox", 1, 366, 0.02, (-46231.96, -15297.12, 1064.01)),
    ("wingbox", 1, 2000, -0.02, (335.1317, -100.9088, 18.94469)),
    ("wingbox", 1, 2000, 0.02, (-335.4604, -243.7740, 43.16166)),
    ("wing", 1, 500048, -4, (-0.557353, -0.1010072, 0.1892936)),
    ("wing", 1, 3878, 4, (-0.6146118, -0.07965864, -0.1129446)),
    ("plate", 3, 10, -0.5, (81.61201, -61.86531, -0.9519914)),
    ("plate", 3, 21, 0.5, (55.53228, -12.767, 62.43235)),
    ("msc", 2, 25033, -0.0296, (-18832.99, 127.7197, 93.43965)),
    ("nx", 2, 25033, -0.0296, (-18833.13, 127.6376, 93.43059)),
    ("mixed", 1, 7, -0.125, (727.9965, 10120.25, 114.7289)),
    ("mixed", 1, 7, 0.125, (752.8859, 10429.39, 151.8844)),
    ("mixed", 1, 9, -0.125, (2050.419, 9683.383, -354.7386)),
    ("64bit", 2, 8, -1.7, (-946.0215, -182.3831, 213.5868)),
    ("64bit", 2, 8, 1.7, (508.7821, 95.8611, -116.375)),
    ("64bit", 2, 15, -1.56, (-124.3828, -21.66144, 61.58332)),
    ("tria6", 1, 2, -5, (0.2300547, 0.2023085, 0.08310262)),
    ("tria6", 1, 2, 5, (0.2300547, 0.2023085, 0.08310262)),
    ("large", 1, 1, -0.5, (922681.6, 5646530, 750346.6)),
    ("large", 1, 789, -0.5, (2223216, 6946710, 39768.84)),
]


@pytest.mark.parametrize(("name", "subcase", "element", "z", "expected"), FIBRES)
def test_stress_at_a_fibre(name, subcase, element, z, expected):
    blocks = op2_contents(index_op2(file(name, ".op2"))).blocks
    shells = [b for b in blocks if b.subcase == subcase and b.kind in ("quad", "triangle")]
    found = [values[ids == element] for block in shells for ids, values in block.read()]
    fibres = np.concatenate(found).reshape(2, 4)
    (fibre,) = fibres[np.isclose(fibres[:, 0], z, rtol=2e-3)]
    assert fibre[1:] == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("name", "suffix", "subcase", "element"),
    [
        ("wingbox", ".op2", 1, 366),
        ("wingbox", ".op2", 1, 2000),
        ("mixed", ".op2", 1, 7),
        ("mixed", ".h5", 1, 7),
        ("radial", ".op2", 1, 7),
        ("64bit", ".op2", 2, 8),
    ],
)
def test_membrane_stress_lies_on_the_line_through_both_fibres(name, suffix, subcase, element):
    key = "mixed" if name == "radial" else name, subcase, element
    z, stresses = zip(*(entry[3:] for entry in FIBRES if entry[:3] == key), strict=True)
    model, cases = solved(name, suffix)
    (found,) = cases[subcase].stress()[model.shells.ids == element]
    assert found == pytest.approx(np.polyfit(z, stresses, 1)[1], rel=1e-5, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "suffix", "subcase", "element", "expected"),
    [
        ("msc", ".op2", 2, 25214, -5366.162),
        ("mixed", ".op2", 1, 13, 10282.865),
        ("mixed", ".h5", 1, 13, 10282.865),
    ],
)
def test_axial_stress_of_a_bar(name, suffix, subcase, element, expected):
    model, cases = solved(name, suffix)
    assert cases[subcase].beam_stress()[model.beams.ids == element] == pytest.approx([expected])


def test_autodesk_displacements():
    model, cases = solved("autodesk")
    assert model.unread_elements == {"CTETRA": 36}
    assert cases[2].displacements()[model.node_ids == 28, 2] == pytest.approx([0.1073925])
    assert cases[3].displacements()[model.node_ids == 26, 1] == pytest.approx([0.4256316])


def printed_membrane_stresses(path):
    """Element -> the mean of its two fibres at the centre, in the last subcase of an F06."""
    number = r" +(-?\d\.\d+E[-+]\d\d)"
    rows = re.compile(rf"^0 +(\d+)(?: +CEN/\d)?{number * 4} .*\n{number * 4}", re.M)
    pages = [page for page in path.read_text().split("\n1") if "S T R E S S E S   I N" in page]
    return {
        int(found[0]): np.array(found[1:], float).reshape(2, 4)[:, 1:].mean(axis=0)
        for page in pages
        for found in rows.findall(page)
    }


def material_angles(deck, model):
    """From each shell's x to the material's, which is THETA from the first edge or an MCID's x."""
    geometry, text = model.geometry, deck.read_text()
    first, second = (model.points[model.shells.nodes[:, corner]] for corner in (0, 1))
    systems, angles = model.native.grids.systems, {}
    fields = {"QUAD4": 6, "QUADR": 6, "QUAD8": 14, "TRIA3": 5, "TRIAR": 5, "TRIA6": 8}
    for card in re.finditer(r"^C(QUAD.|TRIA.).*(?:\n[+ ].*)*", text, re.M):
        data = "".join(line.ljust(72)[8:72] for line in card[0].splitlines())
        entry, element = data[8 * fields[card[1]] :][:8].strip() or "0.", int(data[:8])
        row = np.searchsorted(model.shells.ids, element)
        if "." in entry:
            start, theta = second[row] - first[row], float(re.sub(r"(?<=[\d.])-", "e-", entry))
        else:
            start, theta = systems.axes[systems.ids == int(entry), 0][0], 0.0
        along = np.arctan2(dot(start, geometry.y_axis[row]), dot(start, geometry.x_axis[row]))
        angles[element] = row, along + np.radians(theta)
    return angles


def as_stored(model, stress):
    own, stored = model.native.shells, stress.copy()
    stored[own.turned] = turn_stress(stress[own.turned], own.turn[0], -own.turn[1])
    return stored


@pytest.mark.parametrize(("name", "least"), [("wing", 229), ("plate", 36), ("tria6", 8)])
def test_stress_axes_agree_with_the_printed_stresses_in_material_axes(name, least):
    """PARAM,OMID turns the F06 and not the OP2, so this tries the axes of all six shell types."""
    model, cases = solved(name)
    stress, angles = cases[max(cases)].stress(), material_angles(file(name), model)
    # The F06 turns a CQUAD8's stresses as if it had a CQUAD4's axes; see the next test.
    stress = as_stored(model, stress)
    printed = printed_membrane_stresses(file(name, ".f06"))
    assert len(printed) >= least
    assert np.isfinite(stress).all(axis=1).sum() == len(printed)
    for element, expected in printed.items():
        row, angle = angles[element]
        found = turn_stress(stress[row], np.cos(angle), np.sin(angle))
        assert found == pytest.approx(expected, abs=1e-3 * np.abs(expected).max()), element


def test_skewed_cquad8_agree_with_their_neighbours_in_their_own_axes():
    """Their axes lie 8 to 12 degrees from the bisector of the diagonals."""
    model, cases = solved("wing")
    shells, geometry, stress = model.shells, model.geometry, cases[1].stress()
    tensors = global_tensor(stress, geometry.x_axis, geometry.y_axis)

    def direction(plane):
        return np.degrees(np.arctan2(2 * plane[2], plane[0] - plane[1])) / 2

    for row in np.searchsorted(shells.ids, [3851, 3852, 3853, 3854]):
        beside = np.isin(shells.nodes, shells.nodes[row]).sum(axis=1) == 2
        beside &= (shells.ids < 3851) | (shells.ids > 3855)
        beside &= np.isfinite(stress[:, 0]) & (np.abs(geometry.normal @ geometry.normal[row]) > 0.9)
        (other,) = plane_stress(tensors[beside], geometry.x_axis[[row]], geometry.y_axis[[row]])
        assert abs(direction(stress[row]) - direction(other)) < 7
        assert abs(direction(as_stored(model, stress)[row]) - direction(other)) > 10


def test_displacements_do_not_depend_on_the_output_system_or_the_file():
    plain = solved("mixed")[1][1].displacements()
    for other in (solved("radial"), solved("mixed", ".h5")):
        np.testing.assert_allclose(other[1][1].displacements(), plain, atol=1e-4 * plain.max())


@pytest.mark.parametrize(
    ("name", "suffix"),
    [*((n, ".op2") for n in ("mixed", "msc", "large", "tria6", "optistruct")), ("mixed", ".h5")],
)
def test_a_result_files_own_model_equals_its_deck(name, suffix):
    deck, stored = model_in(file(name)), model_in(file(name, suffix))
    assert_same_model(deck, stored, tolerance=1e-4)  # single precision
    for one, other in zip(deck.load_cases, stored.load_cases, strict=True):
        np.testing.assert_equal(
            one.pressure and one.pressure(), other.pressure and other.pressure()
        )


def test_ply_stresses_are_refused_by_name():
    with pytest.raises(InputError, match="holds composite"):
        solved("optistruct")


def test_printed_results_are_refused_by_name():
    with pytest.raises(InputError, match="F06"):
        solved("mixed", ".f06")


@pytest.mark.parametrize(
    ("name", "sizes"),
    [
        ("wingbox", {"skin": 1632, "spar_web": 320, "spar_flange": 512}),
        ("wing", {"PLATE Property": 1982}),
        ("large", {"ThinShell(1)": 1000, "PSHELL1": 1000}),
        ("optistruct", {"Plate": 100, "corners": 12}),
    ],
)
def test_names_from_comments(name, sizes):
    sets = model_in(file(name)).sets
    assert {key: len(sets[key]) for key in sizes} == sizes
