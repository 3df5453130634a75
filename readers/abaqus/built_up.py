"""CalculiX has no T or angle section: decks stack offset rectangles on the same nodes instead."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from readers.beam_shapes import drawn_shape, stand
from readers.common.arrays import Floats, Ints, take
from readers.connectivity import distinct_rows
from readers.geometry import dot, unit
from readers.model import Beams, Sections
from readers.sections import Section, section_table

_MOST_PARTS = 3
_SQUARE = 1e-4  # how far the parts' axes may lean against each other


class BeamParts(NamedTuple):
    """The deck's beam elements, ascending, with the model's beam that each is a part of."""

    ids: Ints
    beam: Ints
    share: Floats  # of that beam's area

    def joined(self, values: Floats) -> Floats:
        return np.bincount(self.beam, self.share * values).astype(float)


def single_parts(beams: Beams) -> BeamParts:
    return BeamParts(beams.ids, np.arange(len(beams)), np.ones(len(beams)))


def join_built_up(
    beams: Beams, sections: Sections, points: Floats
) -> tuple[Beams, Sections, BeamParts]:
    """Flats on the same nodes that form an open profile become one beam, with the lowest id."""
    leaders, group = distinct_rows(np.sort(beams.nodes, axis=1))
    sizes, order = np.bincount(group), np.argsort(group, kind="stable")
    stacks = np.flatnonzero((sizes > 1) & (sizes <= _MOST_PARTS))
    slots = np.minimum(np.arange(_MOST_PARTS), sizes[stacks, None] - 1)
    parts, leaders = order[(np.cumsum(sizes) - sizes)[stacks, None] + slots], leaders[stacks]
    z = beams.up[leaders]
    y = np.cross(z, unit(np.diff(points[beams.nodes[leaders]], axis=1)[:, 0]))
    drawings, which = np.unique(
        _rectangles(beams, sections, parts, y, z), axis=0, return_inverse=True
    )
    shapes = [drawn_shape("", drawing) for drawing in drawings]
    standing = stand(shapes, [shape.centroid for shape in shapes], which, y, z)
    kinds = np.array([section.kind for section in standing.sections], str)
    is_profile = np.isin(kinds, ("tee", "angle", "i", "channel"))[which]
    rows = leaders[is_profile]
    section, up, offset = beams.section.copy(), beams.up.copy(), beams.offset.copy()
    section[rows] = len(sections) + which[is_profile]
    up[rows], offset[rows] = standing.up[is_profile], standing.offset[is_profile]
    owner = np.arange(len(beams))
    owner[parts[is_profile]] = rows[:, None]
    kept, beam = np.unique(owner, return_inverse=True)
    strength = beams.yield_stress.copy()
    strength[rows] = strength[parts[is_profile]].min(axis=1)
    area = np.where(sections.area > 0, sections.area, 1.0)[beams.section]
    own = [Section(*row) for row in zip(*vars(sections).values(), strict=True)]
    return (
        take(replace(beams, section=section, up=up, offset=offset, yield_stress=strength), kept),
        section_table([*own, *standing.sections]),
        BeamParts(beams.ids, beam, area / np.bincount(beam, area)[beam]),
    )


def _rectangles(beams: Beams, sections: Sections, parts: Ints, y: Floats, z: Floats) -> Floats:
    """Each stack's rectangles in its axes (y, z); all empty unless they are aligned flats."""
    row = beams.section[parts]
    along = np.abs(dot(beams.up[parts], z[:, None]))
    size = np.stack([sections.web_thickness[row], sections.height[row]], axis=-1)
    size = np.where(along[..., None] > 0.5, size, size[..., ::-1])
    centre = np.stack([dot(beams.offset[parts], axis[:, None]) for axis in (y, z)], axis=-1)
    boxes = np.stack([centre - size / 2, centre + size / 2], axis=-1)
    fits = (sections.kind[row] == "flat") & (np.minimum(along, 1 - along) < _SQUARE)
    fits &= beams.modulus[parts] == beams.modulus[parts[:, :1]]
    # Rounded, so that like stacks make one section.
    boxes = np.where(fits.all(axis=1)[:, None, None, None], boxes.round(9), 0.0)
    return boxes.reshape(len(parts), 4 * _MOST_PARTS)
