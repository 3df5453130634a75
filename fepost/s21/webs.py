"""The girder webs of a cover, cut from top to bottom at each of their nodes. Lengths in mm."""

from dataclasses import dataclass

import numpy as np

from panel_extraction.mesh.edges import Edges
from readers.common.arrays import Bools, Floats, Ints
from readers.common.groups import components, first_rows, largest, least, marked, spread
from readers.geometry import closed_corners, dot, norm, unit
from readers.model import Model

_STRAIGHT = 0.996  # cosine of 5°, between the shells of one web seen from above
_SHORTEST_GIRDER = 1000.0  # a shorter web is a diaphragm or a chock
_NEAR = 1.0
_STEEP = 0.87  # sine of 60°


@dataclass(frozen=True, eq=False)
class Webs:
    """A row per shell of the model. A girder is a straight run of web shells."""

    girder: Ints  # -1 for other shells
    along: Floats  # (n, 3) level, and the same for all of a girder
    depth: Floats  # of the web at this shell, at its deeper end
    height: Floats  # of the shell
    # Halves of Edges on the girders' top and bottom lines; not those round an opening.
    top: Ints
    bottom: Ints


def find_webs(model: Model, edges: Edges, upright: Bools, up: Floats) -> Webs:
    """`upright` marks the shells that may be part of a web."""
    count = len(upright)
    girder, along, stations = _girders(model, edges, upright, up)
    shells = np.flatnonzero(girder >= 0)
    corners = closed_corners(model.shells.nodes[shells])
    stations, levels = stations[shells], model.points[corners] @ up
    # The girders are laid end to end, so that one search serves them all.
    stations += (girder[shells] * (np.ptp(model.points) * 4 + 10 * _NEAR))[:, None]
    cuts, cut_of_corner = np.unique(stations.round(), return_inverse=True)
    start, end = stations.min(axis=1), stations.max(axis=1)
    first = np.searchsorted(cuts, start - _NEAR)
    row, cut = spread(first, np.searchsorted(cuts, end + _NEAR) - first)
    low, high = _chords(stations[row], levels[row], np.clip(cuts[cut], start[row], end[row]))
    bottom, top = least(cut, low, len(cuts)), largest(cut, high, len(cuts))

    onward = np.where(edges.onward < 0, -1, girder[edges.shell[edges.onward]])
    halves = np.flatnonzero((girder[edges.shell] >= 0) & (onward != girder[edges.shell]))
    direction = unit(edges.vectors(edges.edge[halves]))
    away = edges.middles(edges.edge[halves]) - model.geometry.centre[edges.shell[halves]]
    # +1 where the side lies above its shell, -1 below it, and 0 at a girder's end.
    facing = np.sign((away - direction * dot(away, direction)[:, None]) @ up)
    facing *= abs(direction @ up) < _STEEP
    own = np.searchsorted(shells, edges.shell[halves])[:, None]
    # The nearest corner, as a tied member may have put further nodes on a shell's side.
    ends = model.points[edges.nodes[edges.edge[halves]]]
    corner = norm(model.points[corners[own]] - ends[:, :, None]).argmin(axis=2)
    at, level = cut_of_corner.reshape(-1, 4)[own, corner], levels[own, corner]
    return Webs(
        girder,
        along,
        depth=largest(shells[row], (top - bottom)[cut], count, 0.0),
        height=largest(shells[row], high - low, count, 0.0),
        top=halves[(facing > 0) & (level > top[at] - 3 * _NEAR).any(axis=1)],
        bottom=halves[(facing < 0) & (level < bottom[at] + 3 * _NEAR).any(axis=1)],
    )


def _girders(model: Model, edges: Edges, upright: Bools, up: Floats) -> tuple[Ints, Floats, Floats]:
    """Each shell's girder, its direction, and the place of the shell's corners along it."""
    heading = unit(np.cross(model.geometry.normal, up))
    halves = np.flatnonzero(upright[edges.shell] & (edges.onward >= 0))
    one, other = edges.shell[halves], edges.shell[edges.onward[halves]]
    joined = upright[other] & (abs(dot(heading[one], heading[other])) > _STRAIGHT)
    count, run = components(len(upright), one[joined], other[joined])
    along = heading[first_rows(run, count)][run]
    stations = dot(model.points[closed_corners(model.shells.nodes)], along[:, None])
    length = largest(run, stations.max(axis=1), count) - least(run, stations.min(axis=1), count)
    is_girder = marked(run[upright], count) & (length >= _SHORTEST_GIRDER)
    return np.where(is_girder, np.cumsum(is_girder) - 1, -1)[run], along, stations


def _chords(stations: Floats, levels: Floats, at: Floats) -> tuple[Floats, Floats]:
    """The lowest and the highest level of each polygon on a vertical line through it."""
    run, rise = (np.roll(values, -1, axis=1) - values for values in (stations, levels))
    gap = at[:, None] - stations
    share = np.where(abs(gap) <= _NEAR, 0.0, gap / np.where(run == 0, 1e-9, run))
    found = np.where((share >= 0) & (share <= 1), levels + share * rise, np.nan)
    return np.fmin.reduce(found, axis=1), np.fmax.reduce(found, axis=1)
