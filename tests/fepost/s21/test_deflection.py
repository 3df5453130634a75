"""The span and the deflection of a cover 12800 mm long and 9600 mm wide, on other supports."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from fepost.common.verdict import FAIL, NOT_ASSESSED, PASS
from fepost.s21.deflection import Deflection
from panel_extraction import extract
from readers.links import lone_links
from readers.model import Restraints
from readers.reading import read
from tests.support.copies import with_a_copy
from tests.support.paths import cover

MODEL = read(cover("beam_stiffened")[0]).model
STRUCTURE = extract(MODEL)
SUPPORTS = np.unique(MODEL.restraints.node)


def held_in_all_axes(nodes):
    count = len(nodes)
    return Restraints(nodes.repeat(3), np.tile(np.eye(3), (count, 1)), np.zeros(3 * count, bool))


def finding(model, sag, vertical=(0, 0, 1)):
    deflection = Deflection(model, extract(model), None, np.array(vertical, float))
    deflection.add(1, np.full((len(model.points), 1), sag) * vertical)
    return deflection.result()


def test_restraints_along_the_global_axes_hold_a_turned_cover():
    turn = Rotation.from_euler("xy", [45, 35], degrees=True).as_matrix()
    model = replace(MODEL, points=MODEL.points @ turn.T, restraints=held_in_all_axes(SUPPORTS))
    found = finding(model, 70.0, turn[:, 2])
    assert (found.span, found.deflection) == pytest.approx((12800, 70))
    assert found.status == PASS


@pytest.mark.parametrize(("sag", "status"), [(35, PASS), (37, NOT_ASSESSED), (72, FAIL)])
def test_springs_that_may_shorten_the_span_leave_doubt(sag, status):
    # 0.0056 of the length is 71.7 mm, and of half of it 35.8 mm.
    springs = np.flatnonzero((MODEL.points[:, :2] % [6400, 4800] == 0).any(axis=1))
    model = replace(MODEL, links=lone_links(springs))
    assert finding(model, sag).status == status


def test_the_way_between_two_covers_is_no_span():
    found = finding(with_a_copy(MODEL, [40_000, 0, 0]), 72.0)
    assert (found.span, found.status) == (pytest.approx(12800), FAIL)


@pytest.mark.parametrize("unknown", [np.nan, np.inf])
def test_a_node_without_a_displacement_never_reads_as_unmoved(unknown):
    nodes = MODEL.shells.nodes
    role = STRUCTURE.shells.role
    lost = np.setdiff1d(nodes[role == "plating"], nodes[role == "web"])[0]
    displacements = np.ones((len(MODEL.points), 3))
    displacements[lost] = unknown
    deflection = Deflection(MODEL, STRUCTURE, None, np.array([0, 0, 1.0]))
    deflection.add(1, displacements)
    assert list(np.isnan(deflection.of_shells())) == list((nodes == lost).any(axis=1))
    deflection.add(2, np.full_like(displacements, unknown))
    assert deflection.result().status == NOT_ASSESSED
