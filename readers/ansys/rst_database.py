"""The model that an .rst file carries. Positions in the headers count from 0."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from readers.ansys.database import (
    MOST_NODES,
    UNIT_SYSTEMS,
    BeamSection,
    Database,
    ShellSection,
    System,
    at_temperature,
    element_table,
)
from readers.ansys.rst_file import RecordFile, joined, text_of
from readers.beam_shapes import drawn_shape, general_shape, rod_shape, round_shape
from readers.common.arrays import Floats, Ints
from readers.common.errors import InputError

_RESULT_HEADER = 103
_UNIT_CODES = {1: "SI", 3: "BFT", 4: "BIN", 5: "MKS", 6: "MPA"}
_PROPERTIES = {"EX": 1, "EY": 2, "NUXY": 4, "GXY": 7, "ALPX": 10, "ALPY": 11, "DENS": 13}
_PROPERTIES |= {"PRXY": 28, "REFT": 60, "CTEX": 61, "CTEY": 62, "THSX": 64}
_TEMPERATURES = 100  # places before the values of a property
_SHELL_OFFSETS = {0: 0.0, 1: 0.0, 2: -0.5, 3: 0.5}  # of the thickness: none, middle, top, bottom
CONSTRAINTS, NODAL_FORCES = 0, 3  # where the index of boundary conditions counts them
_NUMBERED_TABLE, _OLD_TABLE_WIDTH = -101, 158
_BEAM, _SHELL, _LINK = 1, 2, 16
_SOLID_CIRCLE, _TUBE = 3, 4


class ResultFile(RecordFile):
    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self.header: list[int] = self.integers(_RESULT_HEADER, 80).tolist()
        if joined(*self.header[22:24]) > len(self.words):
            raise ValueError("it is shorter than its header says")
        if self.header[48] not in (0, self.header[2]):
            raise InputError(
                f"{path}: this is one part of a distributed solution. Give the combined file, "
                "which Ansys writes at FINISH or with COMBINE."
            )

    def pointer(self, low: int, high: int) -> int:
        return int(joined(self.header[low], self.header[high]))

    def part(self, start: int, wide: int, narrow: int | None = None) -> int:
        """The pointer to a part of a set by its place in the header, or an older one; else 0."""
        header = self.integers(start, 200).tolist()
        offset = joined(*header[wide : wide + 2]) or (header[narrow] if narrow else 0)
        return offset and start + offset

    def settings(self, start: int) -> Floats:
        """A set's time, temperatures and accelerations."""
        return np.append(self.reals(self.after(start)), np.zeros(28))

    def result_sets(self) -> Iterator[tuple[int, int, int]]:
        """The load step, substep and pointer of each set."""
        count, room = self.header[8], self.header[3]
        index, steps = self.integers(self.pointer(10, 40)), self.integers(self.pointer(12, 42))
        for k in range(count):
            yield int(steps[3 * k]), int(steps[3 * k + 1]), int(joined(index[k], index[room + k]))


def read_database(file: ResultFile) -> Database:
    geometry = file.integers(file.pointer(15, 46), 80).tolist()

    def pointer(low: int) -> int:
        return int(joined(*geometry[low : low + 2]))

    def table(low: int) -> Iterator[tuple[int, int]]:
        """The number and pointer of each entry. Newer files list the numbers first."""
        if start := pointer(low):
            offsets = file.integers(start)
            numbers: Ints = np.arange(1, len(offsets) + 1)
            if geometry[64]:
                numbers, offsets = offsets, file.integers(file.after(start))
            used = offsets != 0
            yield from zip(numbers[used].tolist(), (start + offsets[used]).tolist(), strict=True)

    nodes, _ = file.columns(file.run(pointer(26), geometry[3], 16), np.arange(7))
    items = np.array([8, 0, 1, 2, 3, 4, 5, 7, *range(10, 10 + MOST_NODES)])
    elements, _ = file.columns(pointer(28) + file.pointers(pointer(28)), items)
    if np.abs(nodes[:, 0]).max(initial=0) > 2**31 or np.abs(elements).max(initial=0) > 2**31:
        raise ValueError("a node or element has no number")
    sections = {number: _section(file.reals(at)) for number, at in table(32)}
    data = Database(
        file.path,
        nodes[:, 0].astype(int),
        nodes[:, 1:],
        element_table(elements[:, :8].astype(int), elements[:, 8:].astype(int)),
        types={number: file.integers(at, 14)[1:14].tolist() for number, at in table(20)},
        reals={number: file.reals(at) for number, at in table(22)},
        sections={number: section for number, section in sections.items() if section},
        components=_components(file, pointer(50), geometry[48]),
        units=UNIT_SYSTEMS.get(_UNIT_CODES.get(file.header[19], "")),
    )
    data.systems |= {number: _system(file.reals(at)) for number, at in table(24)}
    if pointer(34):
        _add_materials(data, file, pointer(34), geometry[13])
    return data


def _system(record: Floats) -> System:
    return System(int(record[20]), tuple(record[9:12]), tuple(record[15:18]))


def _add_materials(data: Database, file: ResultFile, start: int, count: int) -> None:
    """Each row is a material's number and pointers to its properties over temperature."""
    reference = next((file.settings(at)[4] for *_, at in file.result_sets()), 0.0)
    table = file.integers(start)
    if table[0] == _NUMBERED_TABLE:
        rows = table[3:-2].reshape(count, -1)
    else:
        rows = table[:-2].reshape(-1, _OLD_TABLE_WIDTH)
        rows = np.column_stack([np.arange(1, len(rows) + 1), rows])
    for row in rows.tolist():
        for name, index in _PROPERTIES.items():
            if row[index]:
                record = file.reals(start + row[index])
                values = record[_TEMPERATURES:]
                value = at_temperature(record[: len(values)], values, reference)
                data.materials.setdefault(row[0], {})[name] = value
                if np.ptp(values):
                    data.varying.setdefault(row[0], set()).add(name)


def _section(record: Floats) -> ShellSection | BeamSection | None:
    if record[1] == _SHELL:
        layers = record[30:][: 4 * int(record[5])].reshape(-1, 4)[:, :2].tolist()
        return ShellSection(
            float(record[4]),
            tuple((depth, int(material)) for depth, material in layers),
            _SHELL_OFFSETS.get(int(record[7]), np.nan) * record[4],
            float(record[23]),
        )
    if record[1] == _LINK:
        return BeamSection(rod_shape("", record[5]), (0.0, 0.0), _unknown_unless_zero(record[6:]))
    return _beam_section(record) if record[1] == _BEAM else None


def _unknown_unless_zero(controls: Floats) -> float:
    """The added mass, for it is not known which of a section's controls holds it."""
    return np.nan if controls.any() else 0.0


def _beam_section(record: Floats) -> BeamSection:
    """A header, the section's mesh of nine-node cells, its integration points, then the offset."""
    general = general_shape("", *record[[7, 12, 14]].tolist())
    points, nodes, cells = (int(record[index]) for index in (6, 29, 30))
    first = 31 + 9 * cells
    tail = record[first + 3 * nodes + cells + 11 * points :]
    node_y, node_z = tail[2:4]
    offset, added_mass = (record[8] - node_y, record[9] - node_z), _unknown_unless_zero(tail[17:20])
    if cells <= 0:
        return BeamSection(general, offset, added_mass)
    y, z = record[first + nodes + 1 :][: 2 * nodes].reshape(2, nodes)
    corners = np.clip(record[31:first], 1, nodes).reshape(cells, 9)[:, :4].astype(int) - 1
    boxes = np.column_stack([f(axis[corners], axis=1) for axis in (y, z) for f in (np.min, np.max)])
    shape = drawn_shape("", boxes)
    if record[2] in (_SOLID_CIRCLE, _TUBE):
        radii = np.hypot(y - record[8], z - record[9])
        shape = round_shape("", radii.max(), radii.min() * (record[2] == _TUBE))
    elif not np.isclose(shape.stances[0][0].area, record[7], rtol=1e-4, atol=0):
        shape = general  # its cells are no rectangles
    return BeamSection(shape, offset, added_mass)


def _components(file: ResultFile, pointer: int, count: int) -> dict[str, Ints]:
    components = {}
    for _ in range(count if pointer else 0):
        record = file.integers(pointer, 9)
        if record[0] == 2:  # of elements
            components[text_of(record[1:9])] = record[9:]
        pointer = file.after(pointer)
    return components


def boundary_table(file: ResultFile, start: int, first: int) -> Floats | None:
    """Node, freedom (from 0) and value of a set's CONSTRAINTS or NODAL_FORCES, if it lists them."""
    if not (pointer := file.part(start, 110, 14)):
        return None
    index = file.integers(pointer, 7).tolist()
    if not index[first]:
        return np.empty((0, 3))
    nodes, after = file.integers(pointer + index[first + 1]), file.after(pointer + index[first + 1])
    nodes, freedoms = (nodes, file.integers(after)) if index[6] else divmod(nodes, 32)
    return np.column_stack([nodes, freedoms - 1, file.reals(pointer + index[first + 2])[::4]])


def held_by_step(file: ResultFile) -> dict[int, Ints]:
    """What is held at the end of each load step, as 64 times the node plus the freedom."""
    held = {}
    for step, start in {step: start for step, _, start in file.result_sets()}.items():
        table = boundary_table(file, start, CONSTRAINTS)
        held[step] = np.unique(
            np.empty(0, int) if table is None else table[:, :2].astype(int) @ [64, 1]
        )
    return held or {0: np.empty(0, int)}
