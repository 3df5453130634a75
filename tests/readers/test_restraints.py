"""Each load case keeps its own supports."""

import numpy as np
import pytest

from readers.reading import read
from tests.support.ansys import archive, result_file
from tests.support.nastran_files import write_deck


def held(model):
    def listed(own):
        axis = abs(own.direction).argmax(axis=1) + 1 + 3 * own.is_rotation
        return sorted(zip(model.node_ids[own.node].tolist(), axis.tolist(), strict=True))

    return {case: listed(own) for case, own in model.case_restraints.items()}


@pytest.mark.parametrize(
    ("control", "expected"),
    [
        ("SPC = 1\nSUBCASE 1\nSUBCASE 2", {}),
        ("SUBCASE 1\nSPC = 1\nSUBCASE 2\nSPC = 3", {}),
        (
            "SUBCASE 1\nSPC = 1\nSUBCASE 5\nSPC = 2\nSUBCOM 6\nSUBSEQ = 1., 1.",
            {1: [(1, 2), (3, 6)], 5: [(1, 1), (1, 3), (3, 6)]},
        ),
    ],
)
def test_nastran_subcases(tmp_path, control, expected):
    cards = ["GRID,1,,0.,0.,0.", "GRID,2,,900.,0.,0.", "GRID,3,,0.,900.,0.,,6", "CTRIA3,1,1,1,2,3"]
    cards += ["PSHELL,1,1,10.,1", "MAT1,1,206000.,,0.3", "SPC1,1,2,1", "SPC1,2,13,1", "SPCADD,3,1"]
    assert held(read(write_deck(tmp_path / "m.bdf", cards, [control])).model) == expected


@pytest.mark.parametrize("with_archive", [False, True])
def test_ansys_load_steps(tmp_path, with_archive):
    steps = [(k, 1, {}, {}, {"held": {(1, freedom): 0.0}}) for k, freedom in ((1, 2), (2, 3))]
    (tmp_path / "job.rst").write_bytes(result_file(steps))
    (tmp_path / "job.cdb").write_text(archive())
    files = (
        [tmp_path / "job.cdb", [tmp_path / "job.rst"]] if with_archive else [tmp_path / "job.rst"]
    )
    model = read(*files).model
    assert held(model) == {1: [(1, 2)], 2: [(1, 3)]}
    assert with_archive or np.size(model.restraints.node) == 0
