"""A cover whose girders are tied to its plating, against the same on shared nodes."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from tests.support.nastran_files import card
from tests.support.small_cover import SHIP, WEATHER, SmallCover, checked_cover


def tied(finer):
    """With `finer`, the plating has twice the nodes of the girders under it."""
    mesh, top = SmallCover(), {}
    level = np.array(mesh.points)[:, 2] == 0
    for row, (nodes, t) in enumerate(mesh.shells.copy()):
        if not level[nodes].all():
            top |= {n: mesh.node(mesh.points[n], "girders") for n in nodes if level[n]}
            mesh.shells[row] = ([top.get(n, n) for n in nodes], t)
        elif finer:
            a, b, c, d = nodes
            e, f = (mesh.node((mesh.points[p] + mesh.points[q]) / 2) for p, q in ((a, d), (b, c)))
            mesh.shells[row] = ([a, b, f, e], t)
            mesh.shells.append(([e, f, c, d], t))
    cards = [card("RBE2", 50_000 + n, n + 1, 123456, own + 1) for n, own in top.items()]
    return mesh, [card("MAT1", 1, 206000.0, None, 0.3), *cards]


def requirements(folder, mesh, **more):
    folder.mkdir()
    checked_cover(folder, mesh, WEATHER + SHIP, stress=(-120, -120, 0), out=folder / "out", **more)
    table = pd.read_csv(folder / "out" / "requirements.csv")
    table = table[table.requirement != "element width"]
    return table.groupby(["requirement", "status"])[["actual", "required"]].agg(["size", "max"])


@pytest.mark.parametrize("finer", [False, True])
def test_the_requirements_are_those_of_the_twin(tmp_path, finer):
    mesh, cards = tied(finer)
    found, twin = (
        requirements(tmp_path / "a", mesh, cards=cards),
        requirements(tmp_path / "b", SmallCover()),
    )
    assert found.index.tolist() == twin.index.tolist()
    assert_allclose(found, twin, rtol=1e-4)
