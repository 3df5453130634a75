"""Ultimate sagging moments of three boxes against nonlinear finite-element analyses.

The analyses take minutes, so their peaks are recorded here. To repeat them, with CalculiX's
`ccx` on the path: python -m tests.validation.test_hull_nonlinear_fe

Half of the box is meshed with 20-node bricks, from one mid-span over a frame to the next. Its
steel is elastic and perfectly plastic, without residual stress. The deck starts with plate waves
of 0.1 β² t, and its stiffeners with a bow and a tilt of 0.0015 spans. The end planes are turned.
"""

import re
import subprocess
import tempfile
from itertools import pairwise, product
from pathlib import Path

import numpy as np
import pytest

from fepost.commands.hull.api import hull_girder
from tests.support.hull import TEE, box, write_table

SPACING, SPAN, DEPTH, WALL, YIELD, MODULUS = 700, 2100, 1400, 20, 315, 206_000
HALF = 2.5 * SPACING
FEET = (0.5 * SPACING, 1.5 * SPACING)
BOXES = {  # deck thickness, its stiffeners, and the peak moment from CalculiX 2.20 in kNm
    "slender deck, tees": (10, TEE, 21_869),
    "stocky deck, tees": (16, TEE, 30_403),
    "weak flat bars": (12, {"profile": "flat", "hw": 100, "tw": 10}, 14_206),
}


def sagging(folder, name):
    """fepost's ultimate moment over that of the analysis, and its warnings."""
    t, profile, peak = BOXES[name]
    deck = {"t": t, **profile, "count": 4, "side": "down"}
    found = hull_girder(write_table(folder, box(2 * HALF, DEPTH, WALL, deck, span=SPAN)))
    return found["ultimate_sagging_knm"] / peak, found["warnings"]


@pytest.mark.parametrize("name", ["slender deck, tees", "stocky deck, tees"])
def test_sturdy_stiffeners_agree(tmp_path, name):
    # The rule's curves stand for other imperfections than these.
    assert sagging(tmp_path, name) == (pytest.approx(1, abs=0.05), [])


def test_the_rule_overrates_weak_columns_and_the_user_is_told(tmp_path):
    ratio, (warning,) = sagging(tmp_path, "weak flat bars")
    assert 1 < ratio < 1.25
    assert "4 stiffeners buckle as columns" in warning


def _rectangles(t, profile):
    hw, tw, bf, tf = (profile.get(size, 0) for size in ("hw", "tw", "bf", "tf"))
    outside, under = HALF + WALL / 2, DEPTH - t / 2
    yield 0, outside, -WALL / 2, WALL / 2
    yield HALF - WALL / 2, outside, 0, DEPTH
    yield 0, outside, under, DEPTH
    yield 0, outside, DEPTH, DEPTH + t / 2
    for y in FEET:
        yield y - tw / 2, y + tw / 2, under - hw, under
        if bf:
            yield y - bf / 2, y + bf / 2, under - hw - tf, under - hw


def _divided(edges, size):
    parts = [
        np.linspace(a, b, int(np.ceil((b - a) / size)) + 1) for a, b in pairwise(sorted(edges))
    ]
    return list(pairwise(np.unique(np.concatenate(parts))))


def _bricks(t, profile):
    """Node numbers by place, and the twenty of each brick."""
    shapes = list(_rectangles(t, profile))
    ys = _divided({y for shape in shapes for y in shape[:2]}, 175)
    zs = _divided({z for shape in shapes for z in shape[2:]} - {0}, 200)
    face = [(0, 0), (1, 0), (1, 1), (0, 1)]
    between = [(0.5, 0), (1, 0.5), (0.5, 1), (0, 0.5)]
    layers = ((face, 0), (face, 1), (between, 0), (between, 1), (face, 0.5))
    local = np.array([(*spot, level) for spots, level in layers for spot in spots])
    nodes, bricks = {}, []
    for cell in product(_divided({0, SPAN}, 175), ys, zs):
        low, high = np.transpose(cell)
        _, y, z = (low + high) / 2
        if any(y0 < y < y1 and z0 <= z <= z1 for y0, y1, z0, z1 in shapes):
            places = (low + local * (high - low)).round(4)
            bricks.append([nodes.setdefault(tuple(place), len(nodes) + 3) for place in places])
    return nodes, bricks


def _imperfect(x, y, z, t, profile):
    height = profile["hw"] + profile.get("tf", 0) + t / 2
    if z < DEPTH - height - 1 or y > HALF - WALL:
        return x, y, z
    bow = 0.0015 * SPAN * np.cos(np.pi * x / SPAN)
    wave = 0.1 * SPACING**2 / t * YIELD / MODULUS * np.cos(3 * np.pi * x / SPAN)
    lift = bow * np.cos(np.pi * y / (2 * HALF)) + wave * np.cos(np.pi * y / SPACING)
    return x, y + bow * max(DEPTH - t / 2 - z, 0) / height, z + lift


def _constraints(nodes, t):
    """Node 1 holds the end's shortening, node 2 its rotation. The frame holds the rest."""
    held, equations = ["2,1,1"], []
    for (x, y, z), node in nodes.items():
        held += [f"{node},1,1"] * int(x == 0) + [f"{node},2,2"] * int(y == 0)
        if x == SPAN:
            equations += ["3", f"{node},1,1.,1,1,-1.,2,1,{(z - 333) / DEPTH:.8f}"]
        if x == SPAN / 2 and z in (DEPTH, 0):
            held.append(f"{node},3,3")
        on_web = [foot for foot in FEET if abs(y - foot) < 1e-3]
        if x == SPAN / 2 and on_web and DEPTH / 2 < z < DEPTH - t:
            equations += ["2", f"{node},2,1.,{nodes[x, y, DEPTH]},2,-1."]
    return ["*BOUNDARY", *held, "*EQUATION", *equations]


def peak_moment(t, profile):
    nodes, bricks = _bricks(t, profile)
    lines = ["*NODE", "1,0,0,0", "2,0,0,0"]
    for place, node in nodes.items():
        lines.append(f"{node}," + ",".join(f"{v:.5f}" for v in _imperfect(*place, t, profile)))
    lines.append("*ELEMENT,TYPE=C3D20R,ELSET=BOX")
    for number, brick in enumerate(bricks, 1):
        lines += [",".join(map(str, [number, *brick[:15]])) + ",", ",".join(map(str, brick[15:]))]
    levels = {
        node: _imperfect(*place, t, profile)[2] for place, node in nodes.items() if not place[0]
    }
    lines += ["*NSET,NSET=AFT", *map(str, levels)]
    lines += ["*MATERIAL,NAME=STEEL", "*ELASTIC", f"{MODULUS},0.3"]
    lines += [
        "*PLASTIC",
        f"{YIELD},0",
        f"{YIELD + 1},0.1",
        "*SOLID SECTION,ELSET=BOX,MATERIAL=STEEL",
    ]
    lines += [*_constraints(nodes, t), "*STEP,NLGEOM,INC=200", "*STATIC", "0.04,1,1e-3,0.04"]
    lines += ["*BOUNDARY", f"2,1,1,{3.2 * SPAN * YIELD / MODULUS:.5f}"]
    lines += ["*NODE PRINT,NSET=AFT", "RF", "*END STEP", ""]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "box.inp").write_text("\n".join(lines))
        subprocess.run(["ccx", "box"], cwd=folder, capture_output=True, check=False)
        rows = re.findall(r"^\s+(\d+)\s+(\S+)", Path(folder, "box.dat").read_text(), re.MULTILINE)
    turning = [levels[int(node)] * float(force) for node, force in rows]
    moments = 2 * abs(np.reshape(turning, (-1, len(levels))).sum(axis=1)) / 1e6
    assert moments.argmax() < len(moments) - 1, "the analysis stopped before its peak"
    return moments.max()


if __name__ == "__main__":
    for name, (t, profile, _) in BOXES.items():
        print(f"{name}: {peak_moment(t, profile):.0f} kNm", flush=True)
