"""Supports, couplings and constraint equations in an archive."""

import numpy as np

from readers.ansys.cdb_blocks import labelled_block
from readers.ansys.cdb_commands import Command, Handlers
from readers.ansys.cdb_selection import Selection
from readers.ansys.database import DEGREES_OF_FREEDOM, Database
from readers.ansys.joints import equation_pairs, united, weighted_pairs
from readers.common.arrays import Floats, Ints
from readers.links import RIGID

ENFORCED = "D enforces displacements"

_OTHER_FIELDS = ("WARP", "TEMP", "TBOT", "TTOP", "VOLT", "MAG", "EMF", "CURR", "PRES", "CONC")
_FREEDOMS = {
    **{label: (index,) for index, label in enumerate(DEGREES_OF_FREEDOM)},
    **dict.fromkeys(_OTHER_FIELDS, ()),
    "ALL": tuple(range(6)),
}
_GROUPS = {"UXYZ": (0, 1, 2), "RXYZ": (3, 4, 5)}


class ConstraintReader:
    def __init__(self, data: Database, selection: Selection) -> None:
        self.data, self.selection = data, selection
        self.values: dict[tuple[int, int], float] = {}  # by node and freedom
        self.at_first_solution: list[tuple[int, int]] | None = None
        self.pairs: list[Floats] = [data.coupled]
        self.couplings: dict[int, list[int]] = {}
        self.coupled: dict[int, int] = {}  # the freedoms of each coupling, as bits
        self.equations: dict[int, list[tuple[int, int, float]]] = {}  # node, freedom, factor
        self.constants: dict[int, float] = {}
        self.highest = {"CP": 0, "CE": 0}
        self.handlers: Handlers = {
            "D": self._hold,
            "DBLOCK": self._hold_block,
            "CP": self._couple,
            "CE": self._equation,
            "CERIG": self._rigid_region,
            "RBE3": self._interpolation,
        }

    @property
    def driven(self) -> str:
        if any(self.constants.values()):
            return "CE has a constant"
        return ENFORCED if any(self.values.values()) else ""

    def solve(self) -> None:
        """What is added later does not hold in every load step."""
        if self.at_first_solution is None:
            self.at_first_solution = list(self.values)

    def _hold(self, command: Command) -> None:
        nodes, value = self.selection.nodes(command), command.value(2)
        command.value(3)  # the imaginary part
        if nodes is None:
            command.doubt("D on a selection")
        for index in (1, *range(6, min(len(command.fields), 11))):
            for freedom in _FREEDOMS.get(command.choice(index, *_FREEDOMS), ()):
                for node in nodes or ():
                    self.values[node, freedom] = value

    def _hold_block(self, command: Command) -> None:
        for node, label, value in labelled_block(command, _FREEDOMS):
            for freedom in _FREEDOMS[label]:
                self.values[node, freedom] = value

    def _set_number(self, command: Command, index: int, *, is_new: bool = False) -> int:
        word, highest = command.word(index), self.highest[command.name]
        if word in ("", "HIGH", "NEXT"):
            return self._counted(command, highest + (word == "NEXT" or (is_new and not word)) or 1)
        return self._counted(command, command.whole(index))

    def _counted(self, command: Command, number: int) -> int:
        self.highest[command.name] = max(self.highest[command.name], number)
        return number

    def _nodes(self, command: Command, index: int) -> Ints:
        if (found := self.selection.target(command, index, "NODE")) is None:
            command.doubt(f"{command.name} on a selection, or on a node that it takes away")
        return np.empty(0, int) if found is None else found

    def _couple(self, command: Command) -> None:
        """CDWRITE puts the number of nodes before the set's, and repeats both on further lines."""
        label = 3 if command.is_archived(0) else 1
        if label == 3:
            command.whole(1)
        freedoms = _FREEDOMS.get(command.choice(label, *_FREEDOMS), (0,))
        number = self._set_number(command, label - 1, is_new=len(freedoms) > 1)
        self._counted(command, number + len(freedoms) - 1)
        if command.word(label) or number not in self.coupled:
            self.coupled[number] = sum(1 << freedom for freedom in freedoms)
        for index in range(label + 1, min(len(command.fields), label + 18)):
            if command.word(index) not in ("", "0") and freedoms:
                self.couplings.setdefault(number, []).extend(self._nodes(command, index).tolist())

    def _equation(self, command: Command) -> None:
        """CDWRITE starts each with DEFI, the number of terms, the equation's, and the constant."""
        part = command.choice(1, "DEFI", "NODE") if command.is_archived(0) else ""
        if part == "DEFI":
            command.numbers(2, 2)
            number = self._counted(command, self.highest["CE"] + 1)
            self.constants[number] = command.value(4)
            return
        number = self.highest["CE"] if part else self._set_number(command, 0)
        if not part and command.word(1):
            self.constants[number] = command.value(1)
        for index in range(2, min(len(command.fields), 11), 3):
            node, factor = command.whole(index), command.number(index + 2)
            freedoms = _FREEDOMS.get(command.choice(index + 1, *DEGREES_OF_FREEDOM, *_OTHER_FIELDS))
            if node < 0:
                command.doubt("CE that takes a term away")
            elif node and factor and freedoms:
                self.equations.setdefault(number, []).append((node, freedoms[0], factor))

    def _rigid_region(self, command: Command) -> None:
        known = _FREEDOMS | _GROUPS
        labels = [command.choice(k, *DEGREES_OF_FREEDOM, *_GROUPS, "ALL") for k in range(2, 7)]
        freedoms = {one for label in labels for one in known.get(label, ())} or known["ALL"]
        tied = sum(1 << freedom for freedom in freedoms)
        reference, nodes = command.whole(0), self._nodes(command, 1)
        self.pairs.append(weighted_pairs(reference, nodes[nodes != reference], RIGID, tied))

    def _interpolation(self, command: Command) -> None:
        command.choice(1, *DEGREES_OF_FREEDOM, *_GROUPS, "ALL")
        reference, listed = command.whole(0), command.script.parameters.listed
        nodes = np.array(listed(command.word(2)) or self._nodes(command, 2))
        weights = np.array(listed(command.word(3))) if command.word(3) else np.ones(len(nodes))
        if len(weights) < len(nodes):
            command.doubt("RBE3 with weights that are not read")
            weights = np.ones(len(nodes))
        pairs = weighted_pairs(reference, nodes.clip(0, 2**31), weights[: len(nodes)])
        self.pairs.append(pairs[nodes != reference])

    def finish(self) -> None:
        self.solve()
        self.data.held = np.array(self.at_first_solution, int).reshape(-1, 2)
        rows = [
            (own[0], node, self.coupled[number])
            for number, own in self.couplings.items()
            for node in own[1:] or own
        ]
        coupled = np.array(rows, int).reshape(-1, 3)
        pairs, tied = united(coupled[:, :2], coupled[:, 2])
        self.pairs.append(weighted_pairs(pairs[:, 0], pairs[:, 1], RIGID, tied))
        terms = [(k, *term) for k, own in enumerate(self.equations.values()) for term in own]
        table = np.array(terms).reshape(-1, 4)
        equation, node, freedom = table[:, :3].astype(int).T
        self.pairs.append(equation_pairs(equation, node, freedom, table[:, 3]))
        self.data.coupled = np.concatenate(self.pairs)
