"""A .cdb archive as a `Model`."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

from readers.ansys.assembly import build_model
from readers.ansys.cdb_commands import WRITE_AGAIN, Command, read_commands
from readers.ansys.cdb_loads import LOAD_COMMANDS, Loads
from readers.ansys.cdb_mesh import element_block, integer_block, node_block, real_block
from readers.ansys.cdb_sections import SECTION_COMMANDS, SectionDraft
from readers.ansys.database import DEGREES_OF_FREEDOM, ELEMENT_COLUMNS, UNIT_SYSTEMS, Database
from readers.common.arrays import Floats, Ints, rows_of
from readers.common.errors import InputError
from readers.connectivity import nodal_force_warning
from readers.model import LoadCase, Model

_PROPERTIES = ("EX", "EY", "NUXY", "PRXY", "GXY")
# By their first four letters: commands that make or change the mesh outside the blocks.
_REFUSED = (
    *("E", "EN", "EMOD", "EGEN", "ENGE", "EDEL", "ENSY", "ESYM", "ENOR", "MPCH", "RMOD"),
    *("NGEN", "NMOD", "NSCA", "NUMM", "NUMC", "AMES", "LMES", "VMES", "CDRE", "/INP"),
)
# Likewise: what CDWRITE always adds, and has no bearing on the mesh or its pressures.
_SETTINGS = (
    *("N", "NUMO", "DOF", "LOCA", "CSCI", "CSYS", "MPTE", "TBTE", "SECC", "EXTO", "BFUN", "KUSE"),
    *("TIME", "TREF", "ALPH", "BETA", "DMPR", "DMPS", "CRPL", "NCNV", "NEQI", "ERES", "ANTY"),
    *("ACEL", "OMEG", "DOME", "CGLO", "CGOM", "DCGO", "IRLF"),
)


class _Archive:
    def __init__(self, path: Path) -> None:
        self.nodes: list[Floats] = [np.empty((0, 7))]
        self.elements: list[Ints] = [np.empty((0, ELEMENT_COLUMNS), int)]
        self.data = Database(path, np.empty(0, int), np.empty((0, 6)), self.elements[0])
        self.loads, self.ignored = Loads(), Counter[str]()
        self.sections: dict[int, SectionDraft] = {}
        self.section = SectionDraft("", "", "")
        self.plastic: dict[str, float] | None = None  # the material whose yield stress comes next
        self.is_open = False  # CDWRITE has begun the file and not ended it

    def add(self, command: Command) -> None:
        name = command.name
        if name in LOAD_COMMANDS:
            self.loads.add(command)
        elif name[:4] in _REFUSED or (name == "N" and command.word(2) != "-1"):
            command.refuse(f"is not read: the mesh must stand in NBLOCK and EBLOCK. {WRITE_AGAIN}")
        elif name[:4] == "SECT":
            self.section = SectionDraft(command.word(1), command.word(2), command.word(3))
            self.sections[command.whole(0) or max(self.sections, default=0) + 1] = self.section
        elif name[:4] in SECTION_COMMANDS:
            self.section.add(command)
        elif not (self._add_mesh(command) or self._add_material(command)):
            self._add_other(command)

    def _add_mesh(self, command: Command) -> bool:
        name, data = command.name, self.data
        if name == "NBLOCK":
            self.nodes.append(node_block(command))
        elif name == "EBLOCK":
            self.elements.append(element_block(command))
        elif name == "ETBLOCK":
            data.types |= {row[0]: row[1:] for row in integer_block(command).tolist()}
        elif name == "ET":
            command.fields[1:2] = [command.word(1).lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ")]
            data.types[command.whole(0)] = [command.whole(index) for index in range(1, 20)]
        elif name[:4] == "KEYO":
            if command.whole(0) in data.types and 0 < command.whole(1) < 19:
                data.types[command.whole(0)][command.whole(1)] = command.whole(2)
        elif name == "RLBLOCK":
            data.reals |= real_block(command)
        elif name == "R":
            self._add_reals(command)
        elif name == "CMBLOCK":
            if command.word(1).startswith("ELEM"):
                listed = integer_block(command, closed=False).ravel()
                data.components[command.word(0)] = listed[listed != 0]
        else:
            return False
        return True

    def _add_reals(self, command: Command) -> None:
        if not command.word(0).startswith("R5"):
            values = [command.value(text) for text in command.fields[1:]]
            self.data.reals[command.whole(0)] = np.array(values)
        elif command.word(2) == "LOC":  # R, R5.0, set, LOC, position, values
            before = self.data.real(command.whole(1), int(np.clip(command.whole(3) - 1, 0, 1000)))
            self.data.reals[command.whole(1)] = np.append(before, command.numbers(4))

    def _add_material(self, command: Command) -> bool:
        """Values that depend on temperature are taken at the first."""
        name, materials = command.name, self.data.materials
        if name in ("MP", "MPDATA"):
            label = 2 if command.word(0).startswith("R5") else 0
            is_first = name == "MP" or command.word(label + 2) in ("", "0", "1")
            if command.word(label) in _PROPERTIES and is_first:
                values = materials.setdefault(command.whole(label + 1) or 1, {})
                values[command.word(label)] = command.number(label + (2 if name == "MP" else 3))
        elif name == "TB":
            is_plastic = command.word(0)[:4] in ("BISO", "BKIN", "MISO", "KINH", "PLAS")
            self.plastic = materials.setdefault(command.whole(1) or 1, {}) if is_plastic else None
        elif name[:4] in ("TBDA", "TBPT"):
            stress = command.value(command.word(2 if name == "TBPT" else 1))
            is_first = name == "TBPT" or command.word(0) in ("", "1")
            if self.plastic is not None and is_first and stress > 0:
                self.plastic["YIELD"], self.plastic = stress, None
        else:
            return False
        return True

    def _add_other(self, command: Command) -> None:
        name, fields = command.name, command.fields
        if name == "/UNITS":
            self.data.units = UNIT_SYSTEMS.get(command.word(0))
        elif name in ("CE", "CP"):
            labels = [k for k, text in enumerate(fields) if text in DEGREES_OF_FREEDOM]
            if name == "CP":
                texts = fields[labels[0] + 1 :] if labels else []
            else:
                texts = [fields[index - 1] for index in labels]
            self.data.coupled += [int(t) for t in texts if t.isdecimal() and len(t) < 11]
        elif name == "/COM" and command.word(0).startswith("ANSYS RELEASE"):
            self.is_open = True
        elif name in ("/GO", "FINI", "FINISH"):
            self.is_open = False
        elif name.isalnum() and name[:4] not in _SETTINGS:
            self.ignored[name[:20]] += 1

    def finish(self) -> Database:
        data, nodes = self.data, np.concatenate(self.nodes)
        data.node_ids, data.node_values = nodes[:, 0].astype(int), nodes[:, 1:]
        data.elements = np.concatenate(self.elements)
        sections = {number: draft.finish() for number, draft in self.sections.items()}
        data.sections = {number: section for number, section in sections.items() if section}
        data.held = _numbers(self.loads.held).reshape(-1, 2)
        return data


def _numbers(values: object) -> Ints:
    """0, which no node has, for what is not a number."""
    return np.nan_to_num(np.array(values, float)).clip(0, 2**31).astype(int)


def read_cdb(path: Path) -> Model:
    archive = _Archive(path)
    for command in read_commands(path):
        try:
            archive.add(command)
        except InputError:
            raise
        except (ValueError, IndexError) as error:
            command.refuse(
                f"has a line that does not fit its format ({error!s:.80}). {WRITE_AGAIN}"
            )
    data, loads = archive.finish(), archive.loads
    if archive.is_open or len(data.elements) == 0:
        problem = "is cut short" if archive.is_open else "has no EBLOCK of elements"
        raise InputError(f"{path}: the file {problem}. {WRITE_AGAIN}")
    model = build_model(data, "Ansys archive")
    warnings = list(model.warnings)
    forced = rows_of(model.node_ids, _numbers(loads.forced))
    warnings += nodal_force_warning(model.shells.nodes, forced, len(model.points), "the archive")
    if np.isnan([node for node, _ in loads.held]).any():
        warnings.append("Constraints (D) on a selection or a component are not read.")
    cases: tuple[LoadCase, ...] = ()
    # An archive without any load was written before the loads, and says nothing of the pressure.
    if loads.faces or loads.forced or loads.unread:
        pressure = loads.pressure(data, model)
        cases = (LoadCase(1, pressure=pressure.copy),)
        if count := int(np.isnan(pressure).sum()):
            cause = ", ".join(sorted(loads.unread)) or "tables, or SURF154 loads with a direction"
            warnings.append(
                f"{path.name}: it does not give the pressure on {count} shells. Not read: {cause}."
            )
    ignored = {**model.ignored, **archive.ignored}
    return replace(model, load_cases=cases, ignored=ignored, warnings=tuple(warnings))
