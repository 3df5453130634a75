"""Shells and beams from GELMNT1 and GELREF1."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from readers.common.arrays import Floats, Ints, no_notes
from readers.geometry import dot, unit
from readers.model import COMPOSITE, Beams, Sections, Shells
from readers.sesam.numbering import Lookup, keyed
from readers.sesam.records import Archive, Records
from readers.sesam.sections import read_sections

# Element type -> its node count, and which of the nodes are corners. A triangle repeats one.
_TRIANGLE3, _TRIANGLE6 = (3, (0, 1, 2, 2)), (6, (0, 1, 2, 2))
_QUAD4, _QUAD8 = (4, (0, 1, 2, 3)), (8, (0, 2, 4, 6))
_LAYERED = {27: _TRIANGLE6, 29: _QUAD8, 34: _TRIANGLE6, 35: _QUAD8}
_SHELLS = {3: _TRIANGLE3, 9: _QUAD4, 24: _QUAD4, 25: _TRIANGLE3, 26: _TRIANGLE6, 28: _QUAD8}
_SHELLS |= _LAYERED
_TRUSS = 10
_BEAMS = {_TRUSS: (2, (0, 1)), 15: (2, (0, 1)), 23: (3, (0, 2))}
_MASSES, _CONNECTORS, _SOLIDS = (11, 12), (13, 16, 17, 18, 19, 40), (20, 21, 30, 31, 32, 33)

_FIRST_NODE = 4  # field of GELMNT1
_MATERIAL, _GEOMETRY, _HINGE, _ECCENTRICITY, _ORIENTATION, _LISTS = 1, 8, 9, 10, 11, 12  # GELREF1


@dataclass(frozen=True, eq=False)
class Elements:
    """The elements of some types, by ascending external number."""

    records: Records  # GELMNT1
    references: Records  # GELREF1, row for row
    ids: Ints
    types: Ints
    node_count: Ints
    corners: Ints  # places in the element's list of nodes

    def nodes(self, numbering: Lookup) -> Ints:
        internal = self.records.whole(self.records.at(_FIRST_NODE + self.corners))
        return numbering.required(internal, self.records, "a node")

    def reference(self, field: int) -> Ints:
        """A reference at each corner; -1 in its field means that a list by node follows."""
        given = self.references.whole(self.references.block(_GEOMETRY, 4))
        lists_before = (given[:, : field - _GEOMETRY] == -1).sum(axis=1)
        in_list = (_LISTS + lists_before * self.node_count)[:, None] + self.corners
        places = np.where(given[:, field - _GEOMETRY, None] == -1, in_list, field)
        return self.references.whole(self.references.at(places))


def split_elements(archive: Archive) -> tuple[Elements, Elements, Records]:
    """Shells, beams, and the records of all other elements."""
    records, references = archive.records("GELMNT1"), archive.records("GELREF1")
    keyed(records, 1).required(references.integers(0), references, "an element")
    records = records[np.argsort(keyed(records).numbers, kind="stable")]
    types, by_element = records.integers(2), keyed(references)

    def select(layouts: dict) -> Elements:
        layout = Lookup(np.array(list(layouts))).rows(types)
        own, layout = records[layout >= 0], layout[layout >= 0]
        rows = by_element.required(own.integers(1), own, "a record GELREF1")
        counts, corners = (np.array(part)[layout] for part in zip(*layouts.values(), strict=True))
        return Elements(own, references[rows], own.integers(0), own.integers(2), counts, corners)

    return select(_SHELLS), select(_BEAMS), records[~np.isin(types, [*_SHELLS, *_BEAMS])]


def describe_others(others: Records) -> tuple[Counter[str], Ints]:
    """Counts of the structural elements that are not read, and the nodes that others join."""
    others = others[~np.isin(others.integers(2), _MASSES)]
    types, counts = np.unique(others.integers(2), return_counts=True)
    unread: Counter[str] = Counter()
    for kind, count in zip(types.tolist(), counts.tolist(), strict=True):
        if kind not in _CONNECTORS:
            unread["solid" if kind in _SOLIDS else f"element type {kind}"] += count
    _, nodes = others.tails(_FIRST_NODE, others.count)
    return unread, nodes[(nodes > 0) & (nodes < 2**31)].astype(int)


def _materials(archive: Archive, elements: Elements) -> tuple[Ints, Floats]:
    """Material numbers, and modulus, Poisson's ratio and yield stress (NaN if not isotropic)."""
    isotropic = archive.records("MISOSEL")
    yield_stress = isotropic.column(7)
    yield_stress[~(yield_stress > 0)] = np.nan
    values = np.column_stack([isotropic.numbers(1, 2), yield_stress])
    numbers = elements.references.integers(_MATERIAL)
    return numbers, np.vstack([values, np.full(3, np.nan)])[keyed(isotropic).rows(numbers)]


def build_shells(archive: Archive, elements: Elements, numbering: Lookup) -> Shells:
    nodes, geometry = elements.nodes(numbering), elements.reference(_GEOMETRY)
    nodes[nodes[:, 3] == nodes[:, 2], 3] = -1
    thicknesses = archive.records("GELTH")
    at_corners = np.append(thicknesses.column(1), np.nan)[keyed(thicknesses).rows(geometry)]
    # From the first corner, so that equal values keep their last digit.
    thickness = at_corners[:, 0] + (at_corners - at_corners[:, :1]).mean(axis=1, where=nodes >= 0)
    thickness[~(thickness > 0)] = np.nan
    material, values = _materials(archive, elements)
    unsupported = no_notes(len(nodes))
    unsupported[np.isnan(thickness)] = "no thickness"
    unsupported[~(values[:, 0] > 0)] = "no isotropic material"
    unsupported[np.isin(elements.types, list(_LAYERED))] = COMPOSITE
    modulus, poisson, yield_stress = values.T
    return Shells(
        elements.ids,
        nodes,
        thickness,
        modulus,
        poisson,
        yield_stress,
        geometry[:, 0],
        material,
        unsupported,
    )


def offset_warnings(shells: Elements) -> list[str]:
    if not (count := np.count_nonzero(shells.references.column(_ECCENTRICITY))):
        return []
    return [
        f"{count} shells have an offset (GECCEN). Their dimensions, and any stresses computed "
        "from displacements, are taken in the plane of their nodes."
    ]


def build_beams(
    archive: Archive, elements: Elements, numbering: Lookup, points: Floats
) -> tuple[Beams, Sections]:
    nodes, geometry = elements.nodes(numbering), elements.reference(_GEOMETRY)[:, 0]
    used, section = np.unique(2 * geometry + (elements.types == _TRUSS), return_inverse=True)
    sections, flange_side = read_sections(archive, used // 2, used % 2 == 1)
    offsets = _referred(archive.records("GECCEN"), elements, _ECCENTRICITY, 3)
    local_z = _referred(archive.records("GUNIVEC"), elements, _ORIENTATION, 3).sum(axis=1)
    along = unit(np.diff(points[nodes] + offsets, axis=1)[:, 0])
    up = unit(local_z - dot(local_z, along)[:, None] * along) * flange_side[section, None]
    material, values = _materials(archive, elements)
    beams = Beams(
        elements.ids,
        nodes,
        section,
        up,
        offsets.mean(axis=1),
        _pinned(archive, elements),
        values[:, 0],
        values[:, 2],
        geometry,
        material,
    )
    return beams, sections


def _referred(table: Records, elements: Elements, field: int, width: int) -> Floats:
    """The values of the record that each beam end refers to; zeros where it refers to none."""
    numbers = Lookup(np.append(keyed(table).numbers, 0))
    rows = numbers.required(
        elements.reference(field), elements.references, f"a record {table.name}"
    )
    return np.vstack([table.numbers(1, width), np.zeros(width)])[rows]


def _pinned(archive: Archive, elements: Elements) -> np.ndarray:
    """Any flexibility in bending counts as a release."""
    hinges = _referred(archive.records("BELFIX"), elements, _HINGE, 9)
    option, axes, rotations = hinges[..., :1], hinges[..., 1], hinges[..., 6:]
    # Options 1 and 3 give a degree of fixation; 2 and 4 a spring stiffness, or -1 for rigid.
    flexible = np.where(option % 2 == 1, rotations < 1, rotations >= 0) & (option > 0)
    return flexible[..., 1:].any(axis=-1) | (flexible[..., 0] & (axes != 0))
