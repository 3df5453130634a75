"""Ansys beams, pipes and links."""

import numpy as np

from readers.ansys.database import RODS, BeamSection, Database
from readers.beam_shapes import general_shape, rod_shape, stand
from readers.common.arrays import Floats, Ints
from readers.connectivity import distinct_rows, node_rows, require_nodes
from readers.geometry import dot, unit
from readers.model import Beams, Sections
from readers.sections import section_table

_QUADRATIC = (189, 289)
_TURN_CONSTANT = {4: 5, 44: 52}  # where the real set holds the angle about the beam's axis
_VERTICAL = 1e-4  # slope within which a beam counts as parallel to the global z


def read_beams(data: Database, rows: Ints) -> tuple[Beams, Sections]:
    elements, routine = data.elements[rows], data.option(0)[rows]
    ids = elements[:, 0]
    pointer = np.where(np.isin(routine, _QUADRATIC), elements[:, 8], elements[:, 7])
    pointer[np.isin(routine, RODS)] = 0
    nodes = node_rows(data.node_ids, np.column_stack([elements[:, 5:7], pointer]), ids, data.path)
    require_nodes(nodes[:, :2], ids, data.path)
    keys = np.column_stack([routine, elements[:, [1, 3, 4]]])
    first, which = distinct_rows(keys)
    distinct = keys[first].tolist()
    found = [_section(data, kind, real, section) for kind, _, real, section in distinct]
    turns = [
        data.real(real, 54)[_TURN_CONSTANT[k]] if k in _TURN_CONSTANT else 0.0
        for k, _, real, _ in distinct
    ]
    y_axis, z_axis = _axes(data.node_values[:, :3], nodes, np.radians(turns)[which])
    shapes, offsets = [s.shape for s, _ in found], [s.offset for s, _ in found]
    standing = stand(shapes, offsets, which, y_axis, z_axis)
    materials = [data.materials.get(key[1], {}) for key in distinct]
    # BEAM44 names its released freedoms by digits; the last two are the bending ones.
    releases = np.column_stack([data.option(7)[rows], data.option(8)[rows]])
    beams = Beams(
        ids=ids,
        nodes=np.ascontiguousarray(nodes[:, :2]),
        section=standing.section,
        up=standing.up,
        offset=standing.offset,
        pinned=(routine == 44)[:, None] & (releases % 100 > 0),
        modulus=np.array([values.get("EX", np.nan) for values in materials])[which],
        yield_stress=np.array([values.get("YIELD", np.nan) for values in materials])[which],
        property_id=np.array([number for _, number in found], int)[which],
        material_id=elements[:, 1],
    )
    return beams, section_table(standing.sections)


def _section(data: Database, routine: int, real: int, number: int) -> tuple[BeamSection, int]:
    """The section, and the number of the section or real set that gives it."""
    section, values = data.sections.get(number), data.real(real, 18).tolist()
    by_reals = routine in (4, 8) or (routine == 44 and values[0] > 0)
    if isinstance(section, BeamSection) and not by_reals:
        return section, number
    area, along_y, along_z = values[:3]
    if routine in RODS:
        return BeamSection(rod_shape("", area or np.nan), (0.0, 0.0)), real
    if not by_reals:
        return BeamSection(general_shape(""), (0.0, 0.0)), number
    y, z = ((values[k] + values[k + 3]) / 2 * (routine == 44) for k in (13, 14))
    return BeamSection(general_shape("", area, along_z, along_y), (y, z)), real


def _axes(points: Floats, nodes: Ints, turn: Floats) -> tuple[Floats, Floats]:
    """The orientation node lies in the x-z plane; without one, y is horizontal."""
    start = points[nodes[:, 0]]
    x = unit(points[nodes[:, 1]] - start)
    level = np.cross([0.0, 0.0, 1.0], x)
    level = np.where(dot(level, level)[:, None] > _VERTICAL**2, unit(level), [0.0, 1.0, 0.0])
    turned = np.cos(turn)[:, None] * level + np.sin(turn)[:, None] * np.cross(x, level)
    y = np.where(nodes[:, 2:] < 0, turned, unit(np.cross(points[nodes[:, 2]] - start, x)))
    return y, np.cross(x, y)
