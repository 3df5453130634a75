"""Position, numbering, normals and first nodes change nothing."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from readers.common.arrays import take
from readers.reading import read
from tests.support import meshes
from tests.support.meshes import Cover, X, Y, Z
from tests.support.panels import Found
from tests.support.paths import COVERS, cover

BUILT = {
    "bilge": lambda: meshes.bilge(4).model(),
    "bracket": lambda: meshes.bracketed_frame(25).model(),
    "corrugation": lambda: meshes.corrugated_bulkhead().model(),
    "L2": lambda: meshes.shell_stiffened(250, (20, 80), triangles=0.3).model(),
    "trough": meshes.trough_stiffened,
    "skew": lambda: (
        Cover().with_beams(pinned=(True, False)).model(lambda x, y, z: (x + x * y / 9000, y, z))
    ),
    "symmetry": lambda: (
        Cover(300)
        .with_beams(end=4500)
        .remove(lambda x, y, z: x > 4500)
        .hold(lambda x, y, z: x == 4500, [X], [Y, Z])
        .model()
    ),
}


@cache
def original(name):
    model = BUILT[name]() if name in BUILT else read(cover(name)[0], with_results=False).model
    return model, description(Found(model), np.arange(len(model.shells)))


def description(found, old_shell):
    """Per panel, known by its shells: its words, and its numbers in an order of their own."""
    rectangles, shares, panels = found.rectangles, found.shares, {}
    geometry = found.model.geometry
    offset = geometry.centre[shares.shell] - rectangles.centre[shares.rectangle]
    along = (offset * rectangles.x_axis[shares.rectangle]).sum(axis=1)
    spread = np.sqrt(
        np.bincount(shares.rectangle, shares.area * along**2)
        / np.bincount(shares.rectangle, shares.area)
    )
    for row, panel in enumerate(rectangles.panel):
        r, s = take(rectangles, row), take(found.stiffeners, found.stiffeners.rectangle == row)
        words, numbers = panels.setdefault(
            frozenset(old_shell[found.shells.panel == panel]), ([], [])
        )
        p = take(found.panels, panel)
        words += [p.role, p.shape, p.reason, p.remark, r.name, r.model, r.long_edges, r.short_edges]
        words += [*s.profile, *s.ends, *s.reason]
        numbers += [r.a, r.b, r.t, spread[row], *np.nan_to_num([r.radius, r.field_width])]
        numbers += [*s.hw, *s.tw, *s.bf, *s.tf, *s.df, *s.b1, *s.b2, *s.span, *s.side]
    return {key: (sorted(words), sorted(numbers)) for key, (words, numbers) in panels.items()}


@pytest.mark.parametrize("name", [*COVERS, *BUILT])
@settings(max_examples=3)
@given(seed=st.integers(0, 10**6))
def test_disguise_changes_nothing(name, seed):
    model, expected = original(name)
    moved, old_shell = meshes.disguised(model, seed)
    moved.points[:] = moved.points.round(2)  # as an eight-column deck would
    panels = description(Found(moved), old_shell)
    assert panels.keys() == expected.keys()
    for key, (words, numbers) in expected.items():
        assert panels[key][0] == words
        assert panels[key][1] == pytest.approx(numbers, rel=1e-3, abs=0.05)
