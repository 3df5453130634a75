"""Beams and trusses with their sections, offsets and releases."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from readers.abaqus.elements import BEAM_NODES
from readers.abaqus.keywords import Block
from readers.abaqus.materials import Material, material_of
from readers.abaqus.mesh import Mesh
from readers.abaqus.nodes import nodal_thickness
from readers.abaqus.normals import Normals
from readers.abaqus.profiles import read_shape, size_lines
from readers.abaqus.scopes import Scope
from readers.abaqus.shells import SECTIONS, SHELL_SECTIONS
from readers.beam_shapes import Pair, Shape, general_shape, rod_shape, stand
from readers.common.arrays import Bools, Floats, Ints
from readers.connectivity import distinct_rows
from readers.geometry import unit
from readers.model import Beams, Sections
from readers.profiles.fibres import outlined
from readers.sections import section_table

_SHIFTS = ("BEAMSECTIONOFFSET", "CENTROID")
_RELEASES = ("M1", "M2", "M1-M2", "M1-T", "M2-T", "ALLM", "T")
_BLANK = re.compile(r"\S[ \t]*\n\s*\n\s*\S")
_DEFAULT_FIRST_AXIS = np.array([0.0, 0.0, -1.0])


@dataclass(frozen=True)
class _Section:
    shape: Shape
    material: Material
    first_axis: Floats
    offset: Pair = (0.0, 0.0)  # of the centroid from the nodes
    number: int = 0  # of its block, from 1


def read_beams(
    mesh: Mesh,
    rows: Ints,
    ids: Ints,
    materials: dict[str, Material],
    normals: Normals,
    first_property: int,
    for_abaqus: bool,
) -> tuple[Beams, Sections, Floats]:
    """The beams in these element rows, and the local 1 of each.

    Property ids count the sections from `first_property`.
    """
    counts = mesh.node_counts(BEAM_NODES)
    reader = _SectionReader(mesh, counts, materials, for_abaqus)
    sections, which = reader.sections, reader.section_of[rows]
    nodes, count, each = mesh.nodes[rows], counts[rows], np.arange(len(rows))
    ends, pointer = np.stack([nodes[:, 0], nodes[each, count - 1]], axis=1), nodes[each, count]
    tangent = unit(mesh.points[ends[:, 1]] - mesh.points[ends[:, 0]])
    first = np.array([section.first_axis for section in sections])[which]
    second = normals.of_beams(rows, ends, pointer, tangent, first)
    numbers = np.array([section.number for section in sections])[which]
    shapes, offsets = [s.shape for s in sections], [s.offset for s in sections]
    standing = stand(shapes, offsets, which, np.cross(second, tangent), second)
    used = [section.material for section in sections]
    beams = Beams(
        ids=ids,
        nodes=ends,
        section=standing.section,
        up=standing.up,
        offset=standing.offset,
        pinned=_releases(mesh)[rows],
        modulus=np.array([material.modulus for material in used])[which],
        yield_stress=np.array([material.yield_stress for material in used])[which],
        property_id=np.where(numbers > 0, numbers + first_property - 1, 0),
        material_id=np.array([material.number for material in used])[which],
    )
    return beams, section_table(standing.sections), np.cross(second, tangent)


class _SectionReader:
    """A block gives one section, or one for each distinct pair of nodal thicknesses."""

    def __init__(
        self, mesh: Mesh, counts: Ints, materials: dict[str, Material], for_abaqus: bool
    ) -> None:
        self._mesh, self._counts, self._materials = mesh, counts, materials
        self._for_abaqus = for_abaqus
        self.sections = [_Section(general_shape(""), Material(), _DEFAULT_FIRST_AXIS)]
        self.section_of = np.zeros(len(counts), int)
        is_truss = np.array([kind.startswith("T") for kind in mesh.types])[mesh.type_of]
        for scope in mesh.scopes:
            first = len(self.sections)
            for block in scope.each(*SECTIONS, *_SHIFTS, "SECTIONPOINTS"):
                if block.keyword == "SECTIONPOINTS":
                    self._outline(first, block)
                    continue
                if block.keyword in _SHIFTS:
                    self._shift(first, block.line(0, 2))
                    continue
                first, rows = len(self.sections), scope.elements_of(block)
                rows = rows[counts[rows] > 0]
                if block.keyword in SHELL_SECTIONS:
                    mesh.unknowns.add(block, " on beams", rows)
                elif len(rows):
                    misfits = is_truss[rows] != (block.keyword == "SOLIDSECTION")
                    mesh.unknowns.add(block, " on another type of element", rows[misfits])
                    self._add(scope, block, rows)

    @cached_property
    def _thickness(self) -> Floats:
        return nodal_thickness(self._mesh.scopes, len(self._mesh.points))

    def _shift(self, first: int, shift: list[float]) -> None:
        for index, section in enumerate(self.sections[first:], first):
            y, z = np.add(section.offset, shift)
            self.sections[index] = replace(section, offset=(y, z))

    def _outline(self, first: int, block: Block) -> None:
        """Points that are no numbers outline nothing; the solver only prints stresses there."""
        for index, section in enumerate(self.sections[first:], first):
            with suppress(ValueError):
                places = [float(text) for line in block.lines() for text in line if text]
                points = np.reshape(places, (-1, 2)) - section.offset
                self.sections[index] = replace(section, shape=outlined(section.shape, points))

    def _add(self, scope: Scope, block: Block, rows: Ints) -> None:
        """The last section of an element counts, as in the solvers."""
        name, number = block.parameters["ELSET"], self.sections[-1].number + 1
        if block.keyword == "SOLIDSECTION":
            shape, material = rod_shape(name, block.line(0, 1, 1.0)[0]), self._material(block)
            self.section_of[rows] = len(self.sections)
            self.sections.append(_Section(shape, material, _DEFAULT_FIRST_AXIS, number=number))
            return
        axis, material = self._axis_and_material(block, rows)
        sizes, which = self._sizes(block, rows)
        self.section_of[rows] = len(self.sections) + which
        for values in sizes.tolist():
            shape = read_shape(block, name, values)
            # CalculiX places the nodes in the section, in multiples of its two sizes.
            outer = [2 * values[0]] * 2 if block.name("SECTION") == "PIPE" else values
            y, z = (
                shape.centroid[k] - block.value(f"OFFSET{k + 1}") * np.nan_to_num(outer[k])
                for k in (0, 1)
            )
            self.sections.append(_Section(shape, material, scope.rotation @ axis, (y, z), number))

    def _material(self, block: Block) -> Material:
        return material_of(block, self._materials)

    def _axis_and_material(self, block: Block, rows: Ints) -> tuple[Floats, Material]:
        line, unknowns = size_lines(block), self._mesh.unknowns
        axis = np.array(block.line(line, 3))
        count = sum(bool(text.strip()) for text in block.text.split("\n"))
        if block.keyword == "BEAMSECTION" or block.name("MATERIAL"):
            material = self._material(block)
            # To Abaqus it is the line of the direction, and CalculiX skips it.
            if count == line + 1 and any(_BLANK.search(text) for _, _, text in block.pieces):
                unknowns.add(block, " with a blank line", rows)
        elif count == line + 1:  # the direction's line is blank
            material, axis = Material(modulus=block.line(line, 1, np.nan)[0]), np.zeros(3)
        else:
            material = Material(modulus=block.line(line + 1, 1, np.nan)[0])
        if not axis.any():
            kept = rows[self.section_of[rows] > 0]  # CalculiX keeps the earlier direction
            unknowns.add(block, " over another, without a direction", kept, "CalculiX")
        return axis if axis.any() else _DEFAULT_FIRST_AXIS, material

    def _sizes(self, block: Block, rows: Ints) -> tuple[Floats, Ints]:
        """Rows of seven sizes, and which of them each beam has."""
        mesh, kind, sizes = self._mesh, block.name("SECTION"), np.array([block.line(0, 7)])
        if "NODALTHICKNESS" in block.parameters and kind in ("RECT", "CIRC"):
            ends = mesh.nodes[rows, 0], mesh.nodes[rows, self._counts[rows] - 1]
            mean = np.nan_to_num(self._thickness[ends[0]] + self._thickness[ends[1]]) / 2
            distinct, which = distinct_rows(mean)
            return np.pad(mean[distinct], ((0, 0), (0, 5))), which
        if kind == "CIRC" and not sizes[0, 1]:
            # Abaqus gives the radius. CalculiX gives the diameter, and needs quadratic beams.
            is_radius = self._for_abaqus or (self._counts[rows] < 3).any()
            mesh.unknowns.add(block, " with one size", rows, "CalculiX" if is_radius else "Abaqus")
            sizes[0, :2] = sizes[0, 0] * (2 if is_radius else 1)
        elif kind == "RECT" and not sizes[0, 1]:
            sizes[0, 1] = sizes[0, 0]
        return sizes, np.zeros(len(rows), int)


def _releases(mesh: Mesh) -> Bools:
    pinned = np.zeros((len(mesh.type_of), 2), bool)
    for scope in mesh.scopes:
        for block in scope.each("RELEASE"):
            lines = [[*line, "", ""] for line in block.lines()]
            rows, source = scope.named("element", [line[0] for line in lines], block)
            ends, codes = (np.array([line[k] for line in lines], str)[source] for k in (1, 2))
            known = np.isin(ends, ("S1", "S2")) & np.isin(codes, _RELEASES)
            mesh.unknowns.add(block, " of another end or freedom", rows[~known])
            bends = known & (codes != "T")
            pinned[rows[bends], (ends[bends] == "S2").astype(int)] = True
    return pinned
