"""Shell elements with their sections."""

from dataclasses import dataclass

import numpy as np

from readers.abaqus.axes import Axes, Solver, first_direction, read_orientation
from readers.abaqus.elements import SHELL_NODES
from readers.abaqus.keywords import Block
from readers.abaqus.materials import Material, material_of
from readers.abaqus.mesh import Mesh
from readers.abaqus.scopes import Scope
from readers.common.arrays import Bools, Floats, Ints
from readers.connectivity import collapse_quads, corner_mean
from readers.geometry import shell_geometry, unit
from readers.model import LAYERED, Shells

SHELL_SECTIONS = ("SHELLSECTION", "SHELLGENERALSECTION")

_FACES = {"SPOS": 0.5, "SNEG": -0.5}


@dataclass(frozen=True)
class _Section:
    material: Material
    thickness: float = np.nan
    unsupported: str = ""
    nodal: bool = False
    offset: float = 0.0
    points: int = 0
    axes: Axes | None = None


@dataclass(frozen=True, eq=False)
class ShellDetails:
    """What result files need to know of each shell, beyond `Shells`."""

    nodes: Ints  # (n, 9) as the deck lists them, -1 where there is none
    offset: Floats  # of the nodes from the mid-plane, in thicknesses along the normal
    section_points: Ints  # through the thickness, in Abaqus
    orientations: list[Axes | None]  # by property id
    property_id: Ints
    is_reduced: Bools  # an S4R, which has a single integration point

    @property
    def node_count(self) -> Ints:
        return (self.nodes >= 0).sum(axis=1)

    def stress_direction(self, solver: Solver, points: Floats, corners: Ints) -> Floats:
        """The direction of S11. Each solver takes the normal at a place of its own."""
        normal, places = shell_geometry(points, corners).normal, corner_mean(points, corners)
        count = self.node_count
        x = points[self.nodes[count >= 8, :8]]
        normal[count >= 8] = unit(np.cross(x[:, 5] - x[:, 7], x[:, 6] - x[:, 4]))
        places[count >= 8] = x[:, 4:].sum(axis=1) / 2 - x[:, :4].sum(axis=1) / 4
        if solver == "CalculiX":
            x = points[self.nodes[count == 6, :6]]
            tangents = 4 * x[:, [3, 5]] - 3 * x[:, :1] - x[:, [1, 2]]
            normal[count == 6] = unit(np.cross(tangents[:, 0], tangents[:, 1]))
            places[count % 3 == 0] = points[self.nodes[count % 3 == 0, 0]]
        direction = first_direction(solver, None, places, normal)
        for number, axes in enumerate(self.orientations):
            if axes is not None:
                rows = np.flatnonzero(self.property_id == number)
                direction[rows] = first_direction(solver, axes, places[rows], normal[rows])
        return direction


def read_shells(
    mesh: Mesh, rows: Ints, ids: Ints, materials: dict[str, Material]
) -> tuple[Shells, ShellDetails]:
    """The shells in these element rows. Property ids count the sections from 1."""
    sections = [_Section(Material(), unsupported="it has no section")]
    section_of = np.zeros(len(mesh.type_of), int)
    shared = _orientations(mesh.scopes[-1])
    for scope in mesh.scopes:
        orientations = shared | _orientations(scope)
        for block in scope.each(*SHELL_SECTIONS):
            section_of[scope.elements_of(block)] = len(sections)
            sections.append(_section(block, materials, orientations))
    which, nodes = section_of[rows], mesh.nodes[rows]
    corners = nodes[:, :4].copy()
    corners[mesh.node_counts(SHELL_NODES)[rows] == 6, 3] = -1
    corners = collapse_quads(corners)
    numbers = np.array([(s.thickness, s.nodal, s.offset, s.points) for s in sections])[which]
    thickness, nodal, offset, points = numbers.T
    thickness = np.where(nodal, corner_mean(_nodal_thickness(mesh), corners), thickness)
    reasons = np.array([s.unsupported or s.material.unsupported for s in sections], object)[which]
    reasons[~(thickness > 0) & (reasons == "")] = "it has no thickness"
    used = [section.material for section in sections]
    values = np.array([(m.modulus, m.poisson, m.yield_stress) for m in used])[which]
    shells = Shells(
        ids=ids,
        nodes=corners,
        thickness=np.where(thickness > 0, thickness, np.nan),
        modulus=values[:, 0],
        poisson=values[:, 1],
        yield_stress=values[:, 2],
        property_id=which,
        material_id=np.array([material.number for material in used])[which],
        unsupported=reasons,
    )
    axes = [section.axes for section in sections]
    is_reduced = np.array([kind == "S4R" for kind in mesh.types])[mesh.type_of[rows]]
    return shells, ShellDetails(nodes, offset, points.astype(int), axes, which, is_reduced)


def _orientations(scope: Scope) -> dict[str, Axes]:
    return {b.required("NAME"): read_orientation(scope, b) for b in scope.each("ORIENTATION")}


def _section(
    block: Block, materials: dict[str, Material], orientations: dict[str, Axes]
) -> _Section:
    if "COMPOSITE" in block.parameters:
        layers = [line[0] for line in block.lines()]
        known = not any(text[:1].isalpha() for text in layers)
        thickness = sum(map(block.number, layers)) if known else np.nan
        return _Section(Material(), thickness, LAYERED)
    if block.keyword == "SHELLGENERALSECTION" and not block.name("MATERIAL"):
        return _Section(Material(), unsupported="its section gives stiffnesses, not a thickness")
    material, offset = material_of(block, materials), block.name("OFFSET")
    if "SHELLTHICKNESS" in block.parameters or (offset not in _FACES and offset[:1].isalpha()):
        return _Section(material, unsupported="its thickness or offset is a distribution")
    orientation = block.name("ORIENTATION")
    if orientation and orientation not in orientations:
        block.refuse(f"names the orientation {orientation!r}, which is not defined. Add it.")
    thickness, points = block.line(0, 2)
    if block.keyword == "SHELLGENERALSECTION":
        points = 3
    return _Section(
        material,
        thickness,
        nodal="NODALTHICKNESS" in block.parameters,
        offset=_FACES.get(offset) or block.number(offset),
        points=int(np.clip(points, 0, 999))
        or (3 if block.name("SECTIONINTEGRATION") == "GAUSS" else 5),
        axes=orientations.get(orientation),
    )


def _nodal_thickness(mesh: Mesh) -> Floats:
    thickness = np.full(len(mesh.points) + 1, np.nan)
    for scope in mesh.scopes:
        for block in scope.each("NODALTHICKNESS"):
            if "GENERATE" not in block.parameters:
                lines = [[*line, ""] for line in block.lines()]
                rows, source = scope.named("node", [line[0] for line in lines], block)
                thickness[rows] = np.array([block.number(line[1]) for line in lines])[source]
    return thickness
