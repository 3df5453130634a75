"""What could hide a failure is not assessed, until the job file answers for it."""

import numpy as np
import pytest

from panel_extraction.overrides import MemberSetting, PanelSetting, StiffenerSetting
from readers.sections import open_section
from tests.support.meshes import Cover, Mesh, X, Y, Z, select, stations
from tests.support.panels import Found


def everywhere(x, y, z):
    return True


@pytest.mark.parametrize("height", [500, 900])
def test_girder_meshed_as_a_beam(height):
    girder = open_section("tee", "", height, 10, (200, 20))
    model = Cover(750).with_beams().beam((1500, 0, 0), (1500, 2400, 0), girder).model()
    chosen = select(model, beams=lambda x, y, z: (x == 1500) & (z == 0))
    assert np.array_equal(Found(model).beams.role == "unassessed", chosen.beams)
    accepted = Found(model, members=[MemberSetting(chosen, "girder")])
    assert set(accepted.beams.role[chosen.beams]) == {"girder"}
    assert accepted.kinds() == set()


def test_stiffener_named_as_lumped():
    model = Cover().with_beams(open_section("tee", "T200_lump3", 200, 27, (240, 20))).model()
    found = Found(model)
    assert set(found.panels.reason) == {""}
    assert all("named as lumped" in reason for reason in found.stiffeners.reason)
    one_each = StiffenerSetting(select(model, beams=everywhere), lumping=1)
    assert set(Found(model, stiffeners=[one_each]).stiffeners.reason) == {""}


def corrugation(height):
    """Flanges and webs 300 x 10, square to each other, held all round.

    Its radius of gyration is 300/√6 = 122 mm and its strips reach yield, so Johnson's parabola
    takes 5 % off at a height of 4140 mm.
    """
    y = np.tile([0, 0, 300, 300], 3)
    x = 300 * (np.arange(1, 13) // 2)
    mesh = Mesh().surface(
        lambda k, z: (x[k], y[k], z), range(12), stations(0, height, size=900), 10
    )
    return mesh.hold(lambda u, v, z: z in (0, height) or u in (0, x[-1]), [X, Y, Z]).model()


def test_corrugation_that_is_weaker_as_a_column():
    assert set(Found(corrugation(4000)).panels.reason) == {""}
    model = corrugation(4300)
    assert all("as a column" in reason for reason in Found(model).panels.reason)
    stated = PanelSetting(select(model, everywhere), model="UP-A")
    assert set(Found(model, panels=[stated]).panels.reason) == {""}
