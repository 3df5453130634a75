"""A flat deck between supports, with stiffeners and stresses of the test's choice."""

import numpy as np

import fepost
from tests.support.nastran_files import card, write_deck

SPAN = 2400.0
LINES = (0, 600, 1200, 1800, 2400)


def checked_deck(
    folder,
    stresses,
    *,
    lines=LINES,
    t=10.0,
    bar=(150.0, 12.0),
    pressure=0.0,
    cells=(4, 2),
    triangles=False,
    seed=None,
    place=lambda points: points,
    job="",
    section=None,
    **arguments,
):
    """One bay along x, with a flat bar on each inner line y and its rim held.

    `stresses` has a row per load case of (σx, σy, τ), compression positive, each a number or a
    function of y. `t` may be such a function too. A `seed` shuffles the ids and flips normals.
    `section` holds the lines of another property 1000000 for the bars.
    """
    folder.mkdir(parents=True)
    xs = np.linspace(0, SPAN, cells[0] + 1)
    ys = np.interp(np.arange((len(lines) - 1) * cells[1] + 1) / cells[1], range(len(lines)), lines)
    grid = np.arange(len(xs) * len(ys)).reshape(len(xs), len(ys))
    points = np.array([(x, y, 0.0) for x in xs for y in ys])
    shells = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], -1)
    shells = shells.reshape(-1, 4)
    if triangles:
        shells = np.vstack([shells[:, :3], shells[:, [0, 2, 3]]])
    inner = grid[:, cells[1] : -1 : cells[1]]
    bars = np.stack([inner[:-1].ravel(), inner[1:].ravel()], -1)
    ids = np.arange(len(shells) + len(bars)) + 1
    if seed is not None:
        ids = np.random.default_rng(seed).permutation(ids) * 7
        shells[::3] = shells[::3, ::-1]
    middles = points[shells].mean(axis=1)[:, 1]
    rim = np.setdiff1d(grid, grid[1:-1, 1:-1])
    bulk = [
        *(section or [card("PBARL", 10**6, 1, None, "BAR", *[None] * 4, bar[1], bar[0])]),
        *_mesh_cards(place(points), shells, bars, ids.tolist(), [_at(t, y) for y in middles], bar),
        *(card("SPC1", 1, 123, node + 1) for node in rim.tolist()),
        *(card("PLOAD2", 1, -pressure / 1000, shell) for shell in ids[: len(shells)].tolist()),
    ]
    control = ["SPC = 1", "LOAD = 1", *(f"SUBCASE {n + 1}" for n in range(len(stresses)))]
    deck = write_deck(folder / "deck.bdf", bulk, control)
    table = ["element,load_case,sigma_x,sigma_y,tau_xy,sigma_z,tau_yz,tau_xz"] + [
        ",".join(map(str, (shell, case, *(-_at(part, y) for part in stress), 0, 0, 0)))
        for case, stress in enumerate(stresses, 1)
        for shell, y in zip(ids, middles, strict=False)
        if not np.isnan(_at(stress[0], y))
    ]
    (folder / "stresses.csv").write_text("\n".join(table))
    (folder / "job.toml").write_text(f'yield = 355\nunits = "mm,N"\n{job}')
    return fepost.check(
        deck,
        folder / "stresses.csv",
        out=folder / "out",
        job=folder / "job.toml",
        stress_axes="global",
        stress_sign="tension-positive",
        **arguments,
    )


def _at(value, y):
    return float(value(y) if callable(value) else value)


def _mesh_cards(points, shells, bars, ids, thickness, bar):
    yield card("MAT1", 1, 206000.0, None, 0.3)
    for node, point in enumerate(points.tolist(), 1):
        yield card("GRID", node, None, *point, style="free")
    for number, nodes, t in zip(ids, (shells + 1).tolist(), thickness, strict=False):
        yield card("PSHELL", number, 1, t, 1)
        yield card("CQUAD4" if len(nodes) == 4 else "CTRIA3", number, number, *nodes)
    offset = (0.0, 0.0, -bar[0] / 2) * 2
    for number, nodes in zip(ids[len(shells) :], (bars + 1).tolist(), strict=True):
        yield card("CBAR", number, 10**6, *nodes, 0.0, 0.0, -1.0, None, None, None, *offset)
