"""A cover that is symmetric about y = 0, built whole or as its half."""

from dataclasses import replace

import numpy as np

from fepost.inputs.halving import plane_members
from fepost.inputs.whole_members import whole_model
from panel_extraction.regions.cuts import find_cuts
from readers.sections import open_section
from tests.support.meshes import TEE, Mesh, X, Y, Z, disguised, flat_bar, stations

SYMMETRIC, ANTISYMMETRIC = ([Y], [X, Z]), ([X, Z], [Y])
HALF_TEES = {
    "narrow": open_section("tee", "", 160.0, 3.5, (40.0, 10.0)),
    "thin": open_section("tee", "", 160.0, 3.5, (80.0, 5.0)),
    "one side": open_section("angle", "", 160.0, 3.5, (40.0, 10.0)),
}


def centre_cover(
    centre=None, *, whole=False, halved=True, tee="narrow", length=6000, face="narrow"
):
    """Stiffeners run along x, 600 apart. On y = 0 lies nothing, a "beam" or "shell" stiffener, or a
    "girder" with a flat bar half way down. Girders are 800 deep, with face plates of 250 x 20."""
    share = 0.5 if halved and not whole else 1.0
    lines = np.arange(600 if centre else 300, 2400, 600)
    rim = lines[-1] + 600
    lines = np.append(lines, -lines) if whole else lines
    feet = [*lines, *[0] * (centre == "shell")]
    tips = np.add.outer(feet, [-50, 0, 50]).ravel() if centre == "shell" else feet
    xs, zs = stations(0, 3000, length, size=750), [-800, -600, -400, -200, 0]
    ys = stations(-rim * whole, 0, rim, *(y for y in tips if whole or y >= 0), size=300)
    mesh = Mesh().plane(xs, ys, 0.0, 8.0)
    for x in range(0, length + 1, 3000):
        mesh.plane(x, ys, zs, 10.0).beam((x, ys[0], -800), (x, rim, -800), flat_bar(250, 20), X, 0)
    for y in {rim, ys[0] if whole else rim, 0 if centre == "girder" else rim}:
        own = share if y == 0 else 1.0
        mesh.plane(xs, y, zs, 12.0 * own)
        plate = flat_bar(250 * own, 20) if face == "narrow" else flat_bar(250, 20 * own)
        mesh.beam((0, y, -800), (length, y, -800), plate, Y, 0)
        mesh.beam((0, y, -400), (length, y, -400), flat_bar(120, 10 * own), Y)
    for y in feet:
        if centre == "shell":
            mesh.plane(xs, y, [-200, 0], 8.0 * (share if y == 0 else 1))
            mesh.plane(xs, ys[abs(ys - y) <= 50], -200.0, 12.0)
        else:
            mesh.beam((0, y, 0), (length, y, 0), TEE)
    if centre == "beam":
        mesh.beam((0, 0, 0), (length, 0, 0), HALF_TEES[tee] if share < 1 else TEE)
    return mesh


def cut(mesh, *patterns, where=lambda x, y, z: y == 0, seed=None):
    """The model with a load case for each pattern of translations and rotations, from 1."""
    others, models = list(mesh.held), []
    for pattern in patterns:
        mesh.held = list(others)
        model = mesh.hold(where, *pattern).model()
        models.append(model if seed is None else disguised(model, seed)[0])
    mesh.held = others
    if len(models) == 1:
        return models[0]
    common = mesh.model() if seed is None else disguised(mesh.model(), seed)[0]
    return replace(common, case_restraints={k: m.restraints for k, m in enumerate(models, 1)})


def made_whole(model):
    cuts = find_cuts(model)
    return whole_model(model, cuts, plane_members(model, cuts))
