"""The loads and constraints of a .cdb archive, which holds one state of them."""

from dataclasses import dataclass, field

import numpy as np

from readers.ansys.cdb_commands import PRESSURE_LIST, Command, split_columns, without_end_mark
from readers.ansys.database import DEGREES_OF_FREEDOM, PRESSURE_SURFACE, Database
from readers.common.arrays import Floats, Ints, rows_of
from readers.common.scanning import real_numbers, whole_numbers
from readers.connectivity import collapse_quads, distinct_rows
from readers.geometry import dot, shell_geometry
from readers.model import Model

# These need a selection, a solid model or earlier steps to say where they act.
_UNREAD = ("SF", "SFA", "SFGRAD", "SFFUN", "SFCUM", "SFSCALE", "SFCONTROL", "SFDELE", "SFEDELE")
LOAD_COMMANDS = (
    *("SFE", "SFEBLOCK", PRESSURE_LIST),
    *("D", "DBLOCK", "F", "FBLOCK", "SOLVE", "LSWRITE"),
    *_UNREAD,
)


@dataclass
class Loads:
    faces: list[Floats] = field(default_factory=list)  # element, face, four corner pressures
    held: list[tuple[float, int]] = field(default_factory=list)
    forced: list[float] = field(default_factory=list)  # nodes
    unread: set[str] = field(default_factory=set)
    solutions: int = 0

    def add(self, command: Command) -> None:
        name = command.name
        if name == "SFE" and command.word(2) == "PRES" and command.word(3) != "2":
            self._face(command)
        elif name == "SFEBLOCK" and command.word(1) == "PRES":
            self._face_block(command)
        elif name == PRESSURE_LIST:
            self._face_table(np.array(command.data.split(), float).reshape(-1, 7))
        elif name == "D":
            labels = [command.word(1), *command.fields[6:]]
            self._hold([command.value(command.word(0))] * len(labels), labels)
        elif name == "F":
            self.forced.append(command.value(command.word(0)))
        elif name in ("DBLOCK", "FBLOCK"):
            widths, rows = command.block()
            nodes, names, *_ = split_columns(without_end_mark(rows)[0], widths)
            if name == "FBLOCK":
                self.forced += whole_numbers(nodes).tolist()
            else:
                words = [row.tobytes().decode().strip().upper() for row in names]
                self._hold(whole_numbers(nodes).tolist(), words)
        elif name in ("SOLVE", "LSWRITE"):
            self.solutions += 1
            if self.solutions > 1:
                self.unread.add("more than one load step")
        elif name in _UNREAD:
            self.unread.add(name)

    def _hold(self, nodes: list[float], labels: list[str]) -> None:
        self.held += [
            (node, freedom)
            for node, label in zip(nodes, labels, strict=True)
            for freedom, own in enumerate(DEGREES_OF_FREEDOM)
            if label in (own, "ALL")
        ]

    def _face(self, command: Command) -> None:
        """CDWRITE puts the values on the next line. One value alone serves all corners."""
        texts = (
            command.data.upper().split() if command.word(4).startswith("R5") else command.fields[4:]
        )
        values = [command.value(text) for text in texts[:4]] or [np.nan]
        corners = values * 4 if len(values) == 1 else [*values, 0.0, 0.0][:4]
        element, face = command.value(command.word(0)), command.value(command.word(1)) or 1
        if np.isnan(element + face):
            self.unread.add("SFE on a selection")
        else:
            self.faces.append(np.array([[element, face, *corners]]))

    def _face_block(self, command: Command) -> None:
        widths, rows = command.block()
        columns = split_columns(without_end_mark(rows)[0], widths)
        if (rows == ord("%")).any():
            self.unread.add("SFEBLOCK with a table")
            return
        self._face_table(np.column_stack([real_numbers(column) for column in columns[:7]]))

    def _face_table(self, table: Floats) -> None:
        if not (np.abs(table) < 1e30).all():
            raise ValueError("a pressure is not finite")
        self.faces.append(table[table[:, 2] != 2][:, [0, 1, 3, 4, 5, 6]])  # 2: imaginary

    def pressure(self, data: Database, model: Model) -> Floats:
        """On a shell, face 1 pushes along the normal and face 2 against it; the rest are edges."""
        shells = model.shells
        if self.unread:
            return np.full(len(shells), np.nan)
        table = np.concatenate([np.empty((0, 6)), *self.faces])[::-1]
        keys = table[:, :2].clip(0, 2**31).astype(int)
        last = distinct_rows(keys)[0]  # a later command replaces an earlier one
        (element, face), values = keys[last].T, table[last, 2:]
        total, row = np.zeros(len(shells)), rows_of(shells.ids, element)
        push = np.select([face == 1, face == 2], [1.0, -1.0], 0.0) * (row >= 0)
        on_surface, under, surface_push = _through_surfaces(data, model, element, face)
        row[on_surface], push[on_surface] = under, surface_push
        if len(unplaced := on_surface[(under < 0) & values[on_surface].any(axis=1)]):
            nodes = data.elements[rows_of(data.elements[:, 0], element[unplaced]), 5:9]
            covered = np.append(np.isin(model.node_ids, nodes), True)
            total[covered[shells.nodes].all(axis=1)] = np.nan
        used = (row >= 0) & (push != 0) & values.any(axis=1)
        row, values = row[used], values[used]
        mean = np.where(shells.nodes[row, 3] < 0, values[:, :3].mean(axis=1), values.mean(axis=1))
        np.add.at(total, row, push[used] * mean)
        return total


def _through_surfaces(
    data: Database, model: Model, element: Ints, face: Ints
) -> tuple[Ints, Ints, Floats]:
    """The loads on SURF154 elements, the shell under each (or -1), and their push on it.

    Face 1 pushes against the surface's normal and faces 2 and 3 lie in its plane, unless key
    options turn the load or cut off one sign of it.
    """
    rows = rows_of(data.elements[:, 0], element)
    loads = np.flatnonzero((rows >= 0) & (data.option(0)[rows] == PRESSURE_SURFACE))
    rows, face, count = rows[loads], face[loads], len(model.shells)
    corners = collapse_quads(rows_of(model.node_ids, data.elements[rows, 5:9]))
    first, which = distinct_rows(np.sort(np.concatenate([model.shells.nodes, corners]), axis=1))
    under = np.where(first[which[count:]] < count, first[which[count:]], -1)
    normals = np.append(model.geometry.normal, np.zeros((1, 3)), axis=0)[under]
    facing = np.sign(dot(shell_geometry(model.points, corners).normal, normals))
    plain = (data.option(2)[rows] == 0) & (data.option(6)[rows] == 0)
    return (
        loads,
        under,
        np.select([plain & (face == 1), plain & (face <= 3)], [-facing, 0.0], np.nan),
    )
