"""Ansys beams, pipes and links."""

import numpy as np

from readers.ansys.database import BeamSection, Database
from readers.ansys.element_types import RODS
from readers.beam_shapes import general_shape, rod_shape, stand
from readers.common.arrays import Floats, Ints, take
from readers.connectivity import distinct_rows, node_rows, require_nodes
from readers.geometry import dot, unit
from readers.model import Beams, Sections
from readers.profiles.fibres import axis_points, outlined
from readers.sections import section_table

_QUADRATIC = (189, 289)
_TURN_CONSTANT = {4: 5, 44: 52}  # where the real set holds the angle about the beam's axis
_VERTICAL = 1e-4  # slope within which a beam counts as parallel to the global z


def read_beams(data: Database, rows: Ints) -> tuple[Beams, Sections]:
    elements, routine = take(data.elements, rows), data.routine[rows]
    ids, nodes = elements.number, _nodes(data, rows)
    keys = np.column_stack([routine, elements.material, elements.real, elements.section])
    first, which = distinct_rows(keys)
    distinct = keys[first].tolist()
    found = [beam_section(data, kind, real, section) for kind, _, real, section in distinct]
    _, y_axis, z_axis = beam_axes(data, rows)
    shapes, offsets = [s.shape for s, _ in found], [s.offset for s, _ in found]
    standing = stand(shapes, offsets, which, y_axis, z_axis)
    materials = [data.materials.get(key[1], {}) for key in distinct]
    # BEAM44 names its released freedoms by digits; the last two are the bending ones.
    releases = np.column_stack([data.option(7, rows), data.option(8, rows)])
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
        material_id=elements.material,
    )
    return beams, section_table(standing.sections)


def beam_section(data: Database, routine: int, real: int, number: int) -> tuple[BeamSection, int]:
    """The section, and the number of the section or real set that gives it."""
    section, values = data.sections.get(number), data.real(real, 20).tolist()
    by_reals = routine in (4, 8) or (routine == 44 and values[0] > 0)
    if isinstance(section, BeamSection) and not by_reals:
        return section, number
    area, along_y, along_z = values[:3]
    if routine in RODS:
        return BeamSection(rod_shape("", area or np.nan), (0.0, 0.0)), real
    if not by_reals:
        return BeamSection(general_shape(""), (0.0, 0.0)), number
    y, z = ((values[k] + values[k + 3]) / 2 * (routine == 44) for k in (13, 14))
    # BEAM4 gives its two depths, and BEAM44 the distances to the fibres below and above.
    fibres = axis_points(values[4] / 2, values[3] / 2)
    if routine == 44:
        fibres = [(-values[4], -values[3]), (values[19], values[18])]
    return BeamSection(outlined(general_shape("", area, along_z, along_y), fibres), (y, z)), real


def _nodes(data: Database, rows: Ints) -> Ints:
    """Both ends, and the orientation node or -1."""
    ids, listed, routine = data.elements.number[rows], data.elements.nodes[rows], data.routine[rows]
    pointer = np.where(np.isin(routine, _QUADRATIC), listed[:, 3], listed[:, 2])
    pointer[np.isin(routine, RODS)] = 0
    nodes = node_rows(data.node_ids, np.column_stack([listed[:, :2], pointer]), ids, data.path)
    require_nodes(nodes[:, :2], ids, data.path)
    return nodes


def beam_axes(data: Database, rows: Ints) -> tuple[Floats, Floats, Floats]:
    """The orientation node lies in the x-z plane; without one, y is horizontal."""

    def degrees(routine: int, _material: int, real: int, _section: int) -> float:
        return data.real(real, 54)[_TURN_CONSTANT[routine]] if routine in _TURN_CONSTANT else 0.0

    points, nodes = data.node_values[:, :3], _nodes(data, rows)
    turn = np.radians(data.each(rows, degrees))
    start = points[nodes[:, 0]]
    x = unit(points[nodes[:, 1]] - start)
    level = np.cross([0.0, 0.0, 1.0], x)
    level = np.where(dot(level, level)[:, None] > _VERTICAL**2, unit(level), [0.0, 1.0, 0.0])
    turned = np.cos(turn)[:, None] * level + np.sin(turn)[:, None] * np.cross(x, level)
    y = np.where(nodes[:, 2:] < 0, turned, unit(np.cross(points[nodes[:, 2]] - start, x)))
    return x, y, np.cross(x, y)
