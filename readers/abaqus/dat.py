"""Static results from a CalculiX .dat file: stresses at the integration points."""

import re
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from readers.abaqus import cases
from readers.abaqus.deck import Deck
from readers.abaqus.steps import STATIC, Step
from readers.common.arrays import Bools, Floats, Ints, rows_of
from readers.common.scanning import (
    Characters,
    character_rows,
    damage_refused,
    mapped,
    real_numbers,
    whole_numbers,
)
from readers.geometry import plane_stress
from readers.model import LoadCase, Model, Results
from readers.same_mesh import other_model

_HEADING = re.compile(rb" *([a-z ]+?) \(.*for set (.*?) *and time +(\S+)\s*")
_BLANK_LINE = re.compile(rb"\n[ \r]*\n")
_OTHER_RESULTS = {b"B U C K L I N G": "buckling", b"E I G E N V A L U E   O": "modal"}
_REQUESTS = {"stresses": ("ELPRINT", "ELSET"), "displacements": ("NODEPRINT", "NSET")}
_CENTRE_OF_27 = 14
# By the number of nodes: how many integration points a shell may have.
_POINTS = {3: (2,), 4: (1, 8), 6: (9,), 8: (8, 27)}


class _Printout(NamedTuple):
    name: str
    set: str
    time: float
    start: int
    end: int


class _Points(NamedTuple):
    """The rows that make up the centres of the shells, or of the beams."""

    element: Ints
    tensor: Floats  # xx, yy, zz, xy, yz, xz
    is_local: Bools


@dataclass(frozen=True, eq=False)
class _Fields:
    path: Path
    model: Model
    deck: Deck

    @cached_property
    def direction(self) -> Floats:
        model = self.model
        return self.deck.shells.stress_direction("CalculiX", model.points, model.shells.nodes)

    def stress(self, tables: list[_Printout]) -> Floats:
        stress, geometry = np.full((len(self.model.shells), 3), np.nan), self.model.geometry
        for table in tables:
            rows, tensor, is_local = self._centres(table, self.model.shells.ids)
            local, other = rows[is_local], rows[~is_local]
            in_plane = tensor[is_local][:, [0, 1, 3]]
            stress[local] = cases.in_element_axes(
                self.model, local, in_plane, self.direction[local]
            )
            stress[other] = plane_stress(
                tensor[~is_local], geometry.x_axis[other], geometry.y_axis[other]
            )
        return stress

    def beam_stress(self, tables: list[_Printout]) -> Floats:
        parts = self.deck.beam_parts
        stress = np.full(len(parts.ids), np.nan)
        for table in tables:
            rows, tensor, is_local = self._centres(table, parts.ids)
            axial = cases.axial_stress(self.model, parts.beam[rows], tensor)
            stress[rows] = np.where(is_local, np.nan, axial)
        return parts.joined(stress)

    def displacements(self, tables: list[_Printout]) -> Floats:
        moved = np.full(self.model.points.shape, np.nan)
        for table in tables:
            with damage_refused(self.path):
                lines = self._lines(table, 10, 3, 2)
                ids, values = whole_numbers(lines[:, :10]), _values(lines[:, 10:52])
            rows = rows_of(self.model.node_ids, ids)
            if (rows < 0).any():
                self._refuse(f"node {ids[rows < 0][0]} is not in the deck")
            is_local = lines[:, 53] == ord("L")
            values[is_local] = cases.to_global(self.deck, rows[is_local], values[is_local])
            moved[rows] = values
        return moved

    def _lines(self, table: _Printout, lead: int, values: int, trail: int) -> Characters:
        with mapped(self.path) as file:
            return character_rows(file[table.start : table.end], lead + 14 * values + trail)

    def _centres(self, table: _Printout, wanted: Ints) -> _Points:
        """A name after the values says that they are in local axes."""
        with damage_refused(self.path):
            lines = self._lines(table, 14, 6, 2)
            ids, point = whole_numbers(lines[:, :10]), whole_numbers(lines[:, 10:14])
            first = np.flatnonzero(np.append(True, ids[1:] != ids[:-1]))
            counts = np.diff(np.append(first, len(ids)))
            group = np.repeat(np.arange(len(first)), counts)
            if (point != np.arange(len(ids)) - first[group] + 1).any():
                raise ValueError(f"integration points are missing after byte {table.start}")
            self._require_own(ids[first], counts)
            rows = rows_of(wanted, ids[first])
            used = (rows[group] >= 0) & ((counts[group] != 27) | (point == _CENTRE_OF_27))
            values = _values(lines[used, 14:98])[:, [0, 1, 2, 3, 5, 4]]
        tensor = cases.mean_by_row(group[used], values, len(first))
        return _Points(rows[rows >= 0], tensor[rows >= 0], lines[first[rows >= 0], 99] > 32)

    def _require_own(self, ids: Ints, counts: Ints) -> None:
        if len(strangers := ids[rows_of(self.deck.element_ids, ids) < 0]):
            self._refuse(f"element {strangers[0]} is not in the deck")
        rows = rows_of(self.model.shells.ids, ids)
        ids, counts, rows = ids[rows >= 0], counts[rows >= 0], rows[rows >= 0]
        nodes = self.deck.shells.node_count[rows]
        fits = self.model.shells.unsupported[rows].astype(bool)  # layers multiply the points
        for size, possible in _POINTS.items():
            fits |= (nodes == size) & np.isin(counts, possible)
        if len(fits) > 1 and fits[:-1].all() and counts[-1] < counts[-2] and not fits[-1]:
            raise ValueError(f"element {ids[-1]} lacks its last integration points")
        if not fits.all():
            self._refuse(f"element {ids[~fits][0]} has other integration points, or lacks some")

    def _refuse(self, difference: str) -> None:
        raise other_model(self.path, self.model, difference)


def _values(characters: Characters) -> Floats:
    fields = characters.reshape(len(characters), characters.shape[1] // 14, 14)
    if (fields[..., -1] <= 32).any():
        raise ValueError("a line is not whole")
    return real_numbers(fields)


def read_dat(path: Path, model: Model, deck: Deck) -> Results:
    with damage_refused(path):
        tables, left_out = _index(path)
    fields, found, warnings = _Fields(path, model, deck), [], list[str]()
    if deck.steps:
        by_case = _by_step(path, deck.steps, tables, warnings)
        static = all(step.procedure == STATIC for step in deck.steps)
        last = max((table.time for table in tables), default=0.0)
        if static and (left_out or last > deck.steps[-1].end_time * (1 + 1e-5)):
            raise other_model(path, model, "it has more steps than the deck")
    else:
        times = [] if left_out else sorted({table.time for table in tables})
        by_case = {k: [t for t in tables if t.time == time] for k, time in enumerate(times, 1)}
    for case, own in by_case.items():
        stress, moved = ([table for table in own if table.name == name] for name in _REQUESTS)
        on_beams = stress if len(model.beams) else []
        found.append(
            LoadCase(
                case,
                stress=partial(fields.stress, stress) if stress else None,
                beam_stress=partial(fields.beam_stress, on_beams) if on_beams else None,
                displacements=partial(fields.displacements, moved) if moved else None,
            )
        )
    left_out |= {step.procedure for step in deck.steps if step.procedure != STATIC}
    shifted = cases.nodes_of_offset_beams(model)
    return cases.static_results(path, deck, "CalculiX", found, left_out, warnings, shifted)


def _index(path: Path) -> tuple[list[_Printout], set[str]]:
    """Headings and tables alternate, parted by blank lines. Reading ends at the first modes."""
    tables: list[_Printout] = []
    with mapped(path) as file:
        start, heading = 0, None
        while start < len(file):
            gap = _BLANK_LINE.search(file, start)
            end, after = (gap.start() + 1, gap.end()) if gap else (len(file), len(file))
            text = file[start : min(end, start + 200)].lstrip(b"\r\n")
            if kinds := {kind for mark, kind in _OTHER_RESULTS.items() if mark in text}:
                return tables, kinds
            if heading and not _HEADING.fullmatch(text) and text.strip():
                name, set_name = heading[1].decode(), heading[2].decode("latin-1")
                if file[end - 1 : end] != b"\n":
                    raise ValueError("its last line is not whole")
                tables.append(_Printout(name, set_name, float(heading[3]), start, end))
            start, heading = after, _HEADING.fullmatch(text)
    return [table for table in tables if table.name in _REQUESTS], set()


def _by_step(
    path: Path, steps: list[Step], tables: list[_Printout], warnings: list[str]
) -> dict[int, list[_Printout]]:
    """The file names no steps, only times; and a buckling step repeats the time before it."""
    by_case: dict[int, list[_Printout]] = {}
    sets: dict[str, set[str]] = {name: set() for name in _REQUESTS}
    for case, step in enumerate(steps, 1):
        if step.procedure != STATIC or np.isnan(step.end_time):
            if any(later.procedure == STATIC for later in steps[case - 1 :]):
                warnings.append(
                    f"{path.name}: from step {step.number} on, the file does not tell the steps "
                    "apart. Put the static steps first, or give the .frd file."
                )
            break
        for name, (keyword, parameter) in _REQUESTS.items():
            sets[name] = {block.name(parameter) for block in step.each(keyword)} or sets[name]
        own: dict[tuple[str, str], _Printout] = {}
        for table in tables:
            at_end = abs(table.time - step.end_time) <= 1e-6 * step.end_time
            if at_end and table.set in sets.get(table.name, ()):
                own.setdefault((table.name, table.set), table)
        if own:
            by_case[case] = list(own.values())
        elif any(0 < step.end_time - table.time < step.period * (1 - 1e-5) for table in tables):
            warnings.append(cases.unfinished(path, step.number))
    return by_case
