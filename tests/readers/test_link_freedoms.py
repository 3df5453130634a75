"""Which degrees of freedom a link ties, by the solvers' manuals."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from readers.links import INTERPOLATED
from readers.reading import read
from tests.support import sesam
from tests.support.abaqus import PLATE, deck
from tests.support.ansys import archived
from tests.support.nastran_models import plate

POINT = "*Node\n7, 1000., 400., 500.\n*Nset, nset=N\n4\n*Surface, name=S, type=node\nN\n"
COUPLING = "*Coupling, constraint name=C, ref node=7, surface=S"
MEAN = "abc"  # the translations of a node that follows several


def tied(model):
    bits = np.bitwise_or.reduce(model.links.freedoms)
    assert INTERPOLATED == 6
    return "".join(name for k, name in enumerate("123456" + MEAN) if bits >> k & 1)


@pytest.mark.parametrize(
    ("card", "expected"),
    [
        ("RBE2,9,4,234,2,5", "234"),
        ("RBAR,9,1,4,123456", "123456"),
        ("RBAR,9,1,4,123456,,,13", "13"),
        ("RBAR1,9,1,4,123", "123"),
        ("RBE1,9,2,123456\n,UM,5,3", "3"),
        ("RROD,9,1,4,2", ""),
        ("RBE3,9,,1,123,1.,123,2,3", ""),
        ("CELAS2,9,4.,1,3,5,3", ""),
        ("MPC,9,2,3,1.,1,3,-1.\n,,1,5,100.", "3"),
        ("MPC,9,2,4,1.,1,4,-1.", "4"),
        ("MPC,9,2,3,1.,1,3,1.", ""),
        ("MPC,9,2,3,1.,1,2,-1.", ""),
        ("MPC,9,2,3,2.,1,3,-1.\n,,5,3,-1.", "c"),
        ("GRID,6,,400.\nRSPLINE,9,.1,1,2,123456,6", MEAN),
    ],
)
def test_nastran(tmp_path, card, expected):
    assert tied(plate(tmp_path, card)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("*Equation\n2\nN, 3, 1., 7, 3, -1.\n2\nN, 1, 1.\n7, 1, -2.", "3"),
        ("*Equation\n3\n7, 2, 2., 1, 2, -1., 2, 2, -1.", "b"),
        ("*MPC\nPIN, N, 7", "123"),
        ("*MPC\nBEAM, N, 7", "123456"),
        ("*MPC\nLINK, N, 7\nSLIDER, 2, 1, 3", ""),
        ("*MPC\nLINEAR, 2, 1, 3", MEAN),
        ("*Rigid Body, pin nset=N, ref node=7", "123"),
        ("*Kinematic Coupling, ref node=7\nN, 2, 4\nN, 6", "2346"),
        (f"{COUPLING}\n*Kinematic", "123456"),
        (f"{COUPLING}\n*Kinematic\n2, 3\n5", "235"),
        (f"{COUPLING}\n*Distributing\n1, 3", ""),
    ],
)
def test_abaqus(tmp_path, text, expected):
    assert tied(deck(tmp_path, f"{PLATE}{POINT}{text}\n")) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("CP,1,UX,1,2\nCP,2,ROTZ,1,2", "16"),
        ("CP,1,ALL,1,2", "123456"),
        ("CERIG,1,2", "123456"),
        ("CERIG,1,2,UY,UZ,ROTX", "234"),
        ("CERIG,1,2,UXYZ", "123"),
        ("CE,1,0,2,UZ,1,1,UZ,-1,1,ROTY,100\nCE,2,0,2,UX,1,1,UX,-1", "13"),
        ("CE,1,0,2,UZ,2,1,UZ,-1,3,UZ,-1", "c"),
    ],
)
def test_ansys(tmp_path, text, expected):
    assert tied(archived(tmp_path, text)) == expected


def test_directions_are_global(tmp_path):
    axes = "CORD2R,3,,0.,0.,0.,0.,0.,1.\n,3.,4.,0.\nGRID,6,,400.,,,3\n"
    turned = "*Orientation, name=O\n3., 4., 0., -4., 3., 0.\n"
    along = np.outer([0.6, 0.8, 0], [0.6, 0.8, 0])
    for model, expected in (
        (plate(tmp_path, f"{axes}RBE2,9,1,1,6"), along),
        (plate(tmp_path, f"{axes}RBE2,9,1,234,6"), np.eye(3) - along),
        (plate(tmp_path, f"{axes}RBE2,9,1,123,6"), np.eye(3)),
        (plate(tmp_path, f"{axes}RBE2,9,1,456,6"), np.zeros((3, 3))),
        (
            deck(tmp_path, f"{PLATE}{POINT}{turned}{COUPLING}, orientation=O\n*Kinematic\n1\n"),
            along,
        ),
    ):
        assert_allclose(model.links.tied_translations, [expected], atol=1e-12)


def test_sesam(tmp_path):
    def follows(node, leader, factor, freedoms):
        terms = [value for k in freedoms for value in (k, k, factor, 0)]
        return "BLDEP", [node, leader, len(freedoms), len(freedoms), *terms]

    def model(*records):
        return read(sesam.write(tmp_path / "T1.FEM", [*sesam.model_records(), *records])).model

    assert tied(model(follows(4, 2, 1, (2, 3, 4)))) == "234"
    assert tied(model(follows(4, 2, 0.25, (1, 2, 3)), follows(4, 3, 0.75, (1, 2, 3)))) == MEAN
