"""The temperatures of an archive: an element's own go before its nodes', and those before TUNIF."""

import numpy as np

from readers.ansys.cdb_blocks import load_block
from readers.ansys.cdb_commands import Command, Handlers
from readers.ansys.cdb_selection import Selection
from readers.ansys.cdb_surface_loads import latest
from readers.ansys.temperatures import PLACES, Temperatures, from_places
from readers.common.arrays import Floats, Ints, rows_of
from readers.common.scanning import whole_numbers
from readers.model import Model

_OTHER_FIELDS = ("HGEN", "DGEN", "CHRG", "JS", "EF")
_NOT_SET = "_TINY"
_ON_A_BEAM = (1, 3, 6, 8)  # counts of values that leave no place to a default


class TemperatureReader:
    def __init__(self, selection: Selection) -> None:
        self.selection = selection
        self.reference = 0.0
        self.uniform: float | None = None
        self.rows: dict[str, list[Floats]] = {"NODE": [], "ELEM": []}  # number, place, value
        self.is_unplaced = False
        self.handlers: Handlers = {
            "TREF": self._reference,
            "TUNIF": lambda command: self._uniform(command, 0),
            "BFUNIF": lambda command: (
                self._is_temperature(command, 0) and self._uniform(command, 1)
            ),
            "BF": lambda command: self._single(command, "NODE"),
            "BFE": lambda command: self._single(command, "ELEM"),
            "BFBLOCK": lambda command: self._block(command, "NODE"),
            "BFEBLOCK": lambda command: self._block(command, "ELEM"),
        }

    @property
    def is_applied(self) -> bool:
        has_own = any(self.rows.values()) or self.is_unplaced
        return has_own or self.uniform not in (None, self.reference)

    def _is_temperature(self, command: Command, index: int) -> bool:
        label = command.choice(index, "TEMP", "ALL", *_OTHER_FIELDS)
        if label not in ("TEMP", "ALL"):
            command.taken, command.has_data = -1, True
        return label in ("TEMP", "ALL")

    def _reference(self, command: Command) -> None:
        self.reference = command.number(0)

    def _uniform(self, command: Command, index: int) -> bool:
        self.uniform = None if command.word(index) == _NOT_SET else command.value(index)
        return True

    def _single(self, command: Command, entity: str) -> None:
        if command.word(0) == "END" and command.word(1) == "LOC":
            command.whole(2)
            return
        if not self._is_temperature(command, 1):
            return
        if entity == "NODE":
            given = [(1, command.value(2))]
        else:
            start = command.whole(2) or 1
            given = [(start + k, command.value(3 + k)) for k in range(4) if command.word(3 + k)]
        if (numbers := self.selection.target(command, 0, entity)) is None:
            self.is_unplaced = True
            return
        for pair in given:
            self.rows[entity].append(np.column_stack([numbers, np.tile(pair, (len(numbers), 1))]))

    def _block(self, command: Command, entity: str) -> None:
        command.whole(0)
        command.numbers(2, 3)  # counts, and whether there are tables
        if self._is_temperature(command, 1):
            keys = 1 if entity == "NODE" else 2
            columns, values = load_block(command, keys)
            numbers = whole_numbers(columns[0])
            start = whole_numbers(columns[1]) if keys == 2 else np.ones(len(numbers))
            for k, column in enumerate(columns[keys:][: 1 if keys == 1 else PLACES]):
                given = (column > 32).any(axis=1) | (k == 0)
                table = np.column_stack([numbers, start + k, values[:, k]]).astype(float)
                self.rows[entity].append(table[given])

    def _latest(self, entity: str) -> tuple[Ints, Ints, Floats]:
        table = np.concatenate([np.empty((0, 3)), *self.rows[entity]])
        keys = table[:, :2].clip(1, 2**31).astype(int)
        last, _, values = latest(keys, table[:, 2], np.zeros(len(table)))
        return keys[last, 0], keys[last, 1], values

    def finish(self, model: Model) -> Temperatures:
        uniform = self.reference if self.uniform is None else self.uniform
        at_nodes = np.full(len(model.points) + 1, np.nan if self.is_unplaced else uniform)
        if not any(self.rows.values()) or self.is_unplaced:
            count = len(model.element_ids)
            return Temperatures(self.reference, np.full(count, at_nodes[0]), np.zeros(count, bool))
        numbers, _, values = self._latest("NODE")
        at_nodes[rows_of(model.node_ids, numbers)] = values
        at_beams = at_nodes[model.beams.nodes].mean(axis=1)
        places = np.concatenate(
            [np.tile(at_nodes[model.shells.nodes], 2), np.outer(at_beams, np.ones(PLACES))]
        )
        rows, own = self._of_elements(model)
        places[rows] = own
        return from_places(self.reference, places, model)

    def _of_elements(self, model: Model) -> tuple[Ints, Floats]:
        """One value serves a whole element, and four both faces of a shell."""
        numbers, place, values = self._latest("ELEM")
        found = model.element_rows(numbers)
        place, values = place[found >= 0], values[found >= 0]
        rows, which = np.unique(found[found >= 0], return_inverse=True)
        table = np.full((len(rows), PLACES + 1), np.nan)
        table[which, np.minimum(place - 1, PLACES)] = values
        counts = np.bincount(which, minlength=len(rows))
        is_shell = rows < len(model.shells)
        is_whole = np.where(is_shell, np.isin(counts, (1, 4, 8)), np.isin(counts, _ON_A_BEAM))
        table = np.take_along_axis(table, np.arange(PLACES) % counts[:, None], axis=1)
        return rows, np.where(is_whole[:, None], table, np.nan)
