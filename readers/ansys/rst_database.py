"""The model that an .rst file carries. Positions in the headers count from 0."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from readers.ansys.database import MOST_NODES, UNIT_SYSTEMS, BeamSection, Database, ShellSection
from readers.ansys.rst_file import RecordFile, joined, text_of
from readers.beam_shapes import drawn_shape, general_shape, rod_shape, round_shape
from readers.common.arrays import Floats, Ints
from readers.common.errors import InputError

_RESULT_HEADER = 103
_UNIT_CODES = {1: "SI", 3: "BFT", 4: "BIN", 5: "MKS", 6: "MPA"}
_PROPERTIES = {"EX": 1, "EY": 2, "NUXY": 4, "GXY": 7, "PRXY": 28}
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
    items = np.array([8, 0, 1, 2, 3, *range(10, 10 + MOST_NODES)])
    elements, _ = file.columns(pointer(28) + file.pointers(pointer(28)), items)
    if np.abs(nodes[:, 0]).max(initial=0) > 2**31 or np.abs(elements).max(initial=0) > 2**31:
        raise ValueError("a node or element has no number")
    sections = {number: _section(file.reals(at)) for number, at in table(32)}
    return Database(
        file.path,
        nodes[:, 0].astype(int),
        nodes[:, 1:],
        elements.astype(int),
        types={number: file.integers(at, 14)[1:14].tolist() for number, at in table(20)},
        reals={number: file.reals(at) for number, at in table(22)},
        materials=_materials(file, pointer(34), geometry[13]) if pointer(34) else {},
        sections={number: section for number, section in sections.items() if section},
        components=_components(file, pointer(50), geometry[48]),
        held=_held(file),
        units=UNIT_SYSTEMS.get(_UNIT_CODES.get(file.header[19], "")),
    )


def _materials(file: ResultFile, start: int, count: int) -> dict[int, dict[str, float]]:
    """Each row is a material's number and pointers to its properties, which end in their value."""
    table = file.integers(start)
    if table[0] == _NUMBERED_TABLE:
        rows = table[3:-2].reshape(count, -1)
    else:
        rows = table[:-2].reshape(-1, _OLD_TABLE_WIDTH)
        rows = np.column_stack([np.arange(1, len(rows) + 1), rows])
    return {
        row[0]: {
            name: float(file.reals(start + row[index])[-1])
            for name, index in _PROPERTIES.items()
            if row[index]
        }
        for row in rows.tolist()
    }


def _section(record: Floats) -> ShellSection | BeamSection | None:
    if record[1] == _SHELL:
        return ShellSection(float(record[4]), int(record[5]), int(record[31]))
    if record[1] == _LINK:
        return BeamSection(rod_shape("", record[5]), (0.0, 0.0))
    return _beam_section(record) if record[1] == _BEAM else None


def _beam_section(record: Floats) -> BeamSection:
    """A header, the section's mesh of nine-node cells, its integration points, then the offset."""
    general = general_shape("", *record[[7, 12, 14]].tolist())
    points, nodes, cells = (int(record[index]) for index in (6, 29, 30))
    if cells <= 0:
        return BeamSection(general, (0.0, 0.0))
    first = 31 + 9 * cells
    y, z = record[first + nodes + 1 :][: 2 * nodes].reshape(2, nodes)
    corners = np.clip(record[31:first], 1, nodes).reshape(cells, 9)[:, :4].astype(int) - 1
    node_y, node_z = record[first + 3 * nodes + cells + 11 * points :][2:4]
    boxes = np.column_stack([f(axis[corners], axis=1) for axis in (y, z) for f in (np.min, np.max)])
    shape = drawn_shape("", boxes)
    if record[2] in (_SOLID_CIRCLE, _TUBE):
        radii = np.hypot(y - record[8], z - record[9])
        shape = round_shape("", radii.max(), radii.min() * (record[2] == _TUBE))
    elif not np.isclose(shape.stances[0][0].area, record[7], rtol=1e-4, atol=0):
        shape = general  # its cells are no rectangles
    return BeamSection(shape, (record[8] - node_y, record[9] - node_z))


def _components(file: ResultFile, pointer: int, count: int) -> dict[str, Ints]:
    components = {}
    for _ in range(count if pointer else 0):
        record = file.integers(pointer, 9)
        if record[0] == 2:  # of elements
            components[text_of(record[1:9])] = record[9:]
        pointer = file.after(pointer)
    return components


def boundary_table(file: ResultFile, start: int, first: int) -> Ints:
    """Node and freedom (from 0) of a set's constraints (`first` 0) or its nodal forces (3)."""
    header = file.integers(start, 200).tolist()
    offset = joined(*header[110:112]) or header[14]
    index = file.integers(start + offset, 7).tolist() if offset else [0] * 7
    if not index[first]:
        return np.empty((0, 2), int)
    pointer = start + offset + index[first + 1]
    nodes = file.integers(pointer)
    nodes, freedoms = (nodes, file.integers(file.after(pointer))) if index[6] else divmod(nodes, 32)
    return np.column_stack([nodes, freedoms - 1])


def _held(file: ResultFile) -> Ints:
    """What is held at the end of every load step."""
    always = None
    for start in {step: start for step, _, start in file.result_sets()}.values():
        keys = boundary_table(file, start, 0) @ [64, 1]
        always = keys if always is None else np.intersect1d(always, keys)
    return np.empty((0, 2), int) if always is None else np.column_stack(divmod(always, 64))
