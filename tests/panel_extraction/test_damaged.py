"""Whatever is done to a mesh, every shell is accounted for and no free edge is a support."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from readers.common.arrays import take
from tests.support import meshes
from tests.support.panels import Found, loose_edges

BUILT = {
    "beams": lambda: meshes.Cover(300, triangles=0.2).with_beams().model(),
    "shells": lambda: meshes.shell_stiffened(250, (20, 80), triangles=0.2).model(),
    "troughs": meshes.trough_stiffened,
    "bilge": lambda: meshes.bilge(6).model(),
    "frame": lambda: meshes.bracketed_frame(25).model(),
}


@cache
def built(name):
    return BUILT[name]()


def damaged(model, seed):
    """Shells and beams taken out, nodes moved, and shells joined to the wrong node."""
    random = np.random.default_rng(seed)
    share = random.choice([0.01, 0.05, 0.3, 0.8])
    shells = take(model.shells, random.random(len(model.shells)) > share)
    beams = take(model.beams, random.random(len(model.beams)) > share / 2)
    wrong = random.integers(len(shells), size=random.choice([0, 0, 4]))
    shells.nodes[wrong, 1] = random.integers(len(model.points), size=len(wrong))
    noise = random.normal(size=model.points.shape) * random.choice([0, 0, 0.3, 10, 100])
    return replace(model, shells=shells, beams=beams, points=model.points + noise)


@pytest.mark.parametrize("name", BUILT)
@settings(max_examples=15)
@given(seed=st.integers(0, 10**6))
def test_no_long_free_edge_is_a_support(name, seed):
    found = Found(damaged(built(name), seed))
    panels, rectangles = found.panels, found.rectangles
    noticed = (panels.reason != "") | (panels.shape == "opening")
    noticed |= np.array(
        ["cut-outs" in remark or "trough" in remark for remark in panels.remark], bool
    )
    free = np.char.endswith(rectangles.long_edges, "free") | np.char.endswith(
        rectangles.short_edges, "free"
    )
    noticed[rectangles.panel[free]] = True
    assert noticed[loose_edges(found)].all()
