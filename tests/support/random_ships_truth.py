"""Where the panels that were found differ from those that a random ship was built with."""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fepost.inputs.halving import plane_members
from fepost.inputs.whole_members import whole_model
from panel_extraction import extract
from panel_extraction.regions.cuts import find_cuts
from readers.profiles.recovery import with_profiles
from tests.support.random_ships_mesh import CHECKED, disguised_ship

SQUARE, SLIGHT = 0.01, 0.06  # of the width, by which a corner lies off a rectangle's


class Difference(NamedTuple):
    member: str
    kind: str
    detail: str
    place: tuple  # before any disguise


def structure_of(model):
    """By the steps that a model takes after it is read."""
    model = with_profiles(model)
    cuts = find_cuts(model)
    return extract(whole_model(model, cuts, plane_members(model, cuts)))


def differences(ship):
    """At most one for each piece. The bays at open ends have no truth, and are left out."""
    model, c = ship.built, ship.c
    old_shell, old_beam = np.arange(len(model.shells)), np.arange(len(model.beams))
    centres = np.vstack([model.geometry.centre, model.points[model.beams.nodes].mean(axis=1)])
    if c.disguised:
        model, old_shell, old_beam = disguised_ship(model, c.seed)
    found = structure_of(model)
    old = np.append(old_shell, len(old_shell) + old_beam)
    piece, centres = np.append(ship.shell_piece, ship.beam_piece)[old], centres[old]
    scored = (abs(centres[:, 0] - 2 * c.frame) < c.frame + 1) | (c.ends != "open")
    elements, out = found.elements, []
    apart = _without_bare_rods(ship, found, old_shell)
    for number in np.unique(piece[scored]):
        true, rows = ship.pieces[number], np.flatnonzero((piece == number) & scored)
        if true.roles == CHECKED:
            faults = _of_panel(ship, true, rows, found, elements)
        else:
            rows = rows[~np.isin(elements.role[rows], true.roles)]
            faults = ((f"role {elements.role[row]}", elements.reason[row]) for row in rows)
        if fault := next(faults, ("checked only with its rods", "") if number in apart else None):
            out.append(Difference(true.member, *fault, tuple(centres[rows[0]].round().tolist())))
    return out


def _of_panel(ship, true, rows, found, elements):
    panels = np.unique(elements.panel[rows])
    if panels[0] < 0:
        row = rows[elements.panel[rows] < 0][0]
        yield f"skipped as {elements.role[row]}", elements.reason[row]
    if len(panels) > 1:
        yield "split", f"into {len(panels)}"
    panel, plates = panels[0], found.rectangles
    if found.panels.elements[panel] > len(rows):
        yield "merged", f"{found.panels.elements[panel]} shells for {len(rows)}"
    if found.panels.reason[panel]:
        yield "not assessed", found.panels.reason[panel]
    shape = found.panels.shape[panel]
    if true.shape != shape and (true.shape or shape in ("curved", "opening")):
        yield "shape", f"{shape} for {true.shape or 'plane'}"
    every = np.flatnonzero(plates.panel == panel)
    own = every if true.shape else every[plates.name[every] == ""]
    own = own if len(own) else every
    free = ["free" in plates.long_edges[row] + plates.short_edges[row] for row in own]
    if any(free) != true.free_edge:
        yield "free edge taken as held" if true.free_edge else "held edge taken as free", ""
    size, off, long_sides = _outline(ship, true)
    if np.isfinite(true.t) and not np.allclose(plates.t[own], true.t, rtol=0.005):
        yield "thickness", f"{plates.t[own[0]]:g} for {true.t:g}"
    got = np.column_stack([plates.a[own], plates.b[own]])
    fits = ((got < 1.02 * size) & (got > 0.98 * size - true.trim)).all(axis=1)
    if off < SQUARE and not true.shape and not fits.any():
        yield "size", f"{got[0].round()} for {size.round()}"
    stiffened = not true.shape and any(edges & ship.stiffened for edges in long_sides)
    accepted = _models(true, off, stiffened)
    if accepted and not set(plates.model[own]) <= accepted:
        lenient = "A" in "".join(plates.model[own]) and "A" not in "".join(accepted)
        kind = f"{'lenient' if lenient else 'model'} {plates.model[own[0]]}"
        yield kind, f"for {'|'.join(sorted(accepted))}, {size.round()}, {off:.1%} off, {shape}"
    yield from _of_stiffeners(true, stiffened and off < SLIGHT, found, every)


def _outline(ship, true):
    """Length and width, how far the corners lie off a rectangle's, and the long sides' edges."""
    if not true.sides:
        return np.full(2, np.nan), np.inf, []
    corners = ship.built.points[[side[0] for side in true.sides]]
    if true.mirrored:
        corners[:2] = corners[[3, 2]] * [1, -1, 1]
    sides = np.roll(corners, -1, axis=0) - corners
    lengths = np.maximum(np.linalg.norm(sides, axis=1), 1e-9)
    size = (lengths[:2] + lengths[2:]) / 2
    skew = abs((sides * np.roll(sides, 1, axis=0)).sum(axis=1)) / (lengths * np.roll(lengths, 1))
    off = max(skew.max(), abs(lengths[:2] - lengths[2:]).max() / size.min())
    if true.mirrored:  # a camber bends it
        off = max(off, abs(ship.built.points[true.sides[0][0], 2] - corners[0, 2]) / size.min())
    long = [k for k in range(4) if size[k % 2] > 1.02 * size.min()]
    edges = [{frozenset(edge) for edge in pairwise(true.sides[k])} for k in long]
    return np.sort(size)[::-1], off, edges


def _models(true, off, stiffened):
    """The table's models. An irregular or unstiffened panel may also be taken as unstiffened."""
    models = set(true.models)
    if models and not (stiffened and off < (SLIGHT if true.models == ("SP-A",) else SQUARE)):
        models |= {"UP-B", *(model.replace("SP", "UP") for model in models)}
    return models


def _of_stiffeners(true, stiffened, found, rectangles):
    bars = found.stiffeners
    rows = np.flatnonzero(np.isin(bars.rectangle, rectangles))
    if not stiffened or true.free_edge:
        return
    if len(rows) == 0:
        yield "stiffener unchecked", ""
    for reason in filter(None, bars.reason[rows]):
        yield "stiffener not assessed", reason
    # A shallow girder beside the panel may be checked as a stiffener too.
    height, span = true.stiffener or (None, None)
    own = rows[(bars.hw[rows] > height - 30) & (bars.hw[rows] < height + 5)] if height else rows
    if len(own) == 0:
        yield "stiffener's height", f"{bars.hw[rows].round()} for {height:.0f} overall"
    if span and not np.allclose(bars.span[own], span, rtol=0.02):
        yield "stiffener's span", f"{bars.span[own].round()} for {span:.0f}"


def _without_bare_rods(ship, found, old_shell):
    """The shells on both sides of a rod without a profile must also share a rectangle."""
    rectangles, beside = defaultdict(set), defaultdict(list)
    for rectangle, shell in zip(found.shares.rectangle, old_shell[found.shares.shell], strict=True):
        rectangles[shell].add(rectangle)
    for shell, (nodes, _) in enumerate(ship.shells if ship.bare_rods else ()):
        own = [node for node in nodes if node >= 0]
        for edge in map(frozenset, pairwise([*own, own[0]])):
            if edge in ship.bare_rods:
                beside[edge].append(shell)
    joined = defaultdict(bool)  # by the two panels, since a rectangle may leave some shells out
    for one, *other in beside.values():
        if other:
            pair = ship.shell_piece[one], ship.shell_piece[other[0]]
            joined[pair] |= bool(rectangles[one] & rectangles[other[0]])
    return {piece for pair, together in joined.items() if not together for piece in pair}
