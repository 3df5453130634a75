"""Single plates that lines of the job file hold, and what else the entries share."""

from itertools import pairwise

import numpy as np
import shapely

from panel_extraction.overrides import EdgeLine
from tests.support.meshes import TEE, Mesh
from tests.support.panels import Found


def tan(degrees):
    return np.tan(np.radians(degrees))


def towards(degrees):
    return np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])


def walk(*steps):
    """The points that steps of (length, heading in degrees) reach from the origin."""
    return np.cumsum([(0, 0), *(length * towards(heading) for length, heading in steps)], axis=0)


def rectangle(length, width, x=0, y=0):
    return [(x, y), (x + length, y), (x + length, y + width), (x, y + width)]


def supports(points):
    return [EdgeLine("the line", tuple(a), tuple(b), "supported") for a, b in pairwise(points)]


def plate(outline, holes=(), held=None):
    """The panel within an outline on z = 0. It is held along the chains `held`, or all round."""
    mesh = Mesh()
    for part in shapely.constrained_delaunay_triangles(shapely.Polygon(outline, holes)).geoms:
        mesh.shell([(*corner, 0) for corner in part.exterior.coords], 10)
    chains = [[*outline, outline[0]]] if held is None else held
    lines = [line for chain in chains for line in supports([(*point, 0) for point in chain])]
    return Found(mesh, lines=lines).at(0, 0, 0)


def bent(section, lines=(), beams=()):
    """Plating 3000 long and 10 thick through points (y, z), held all round and along `lines`."""
    mesh = Mesh().surface(lambda x, k: (x, *section[k]), [0, 3000], range(len(section)), 10)
    for k in beams:
        mesh.beam((0, *section[k]), (3000, *section[k]), TEE)
    rim = [(x, *point) for x, points in ((0, section), (3000, section[::-1])) for point in points]
    inner = [line for k in lines for line in supports([(0, *section[k]), (3000, *section[k])])]
    return Found(mesh, lines=supports([*rim, rim[0]]) + inner)


def arc(radius, degrees):
    return [radius * towards(angle) for angle in degrees]


def stiffener(model, column, **overrides):
    """What a column holds for the stiffeners of one panel of plating."""
    values = getattr(Found(model, **overrides).at(1500, 900, 0).stiffeners, column)
    (value,) = set((values.round(1) if values.dtype.kind == "f" else values).tolist())
    return value


def role_at(mesh, *point):
    found = Found(mesh)
    return found.shells.role[np.linalg.norm(found.model.geometry.centre - point, axis=1).argmin()]


def size(panel):
    return round(panel.a), round(panel.b)
