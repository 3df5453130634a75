"""The pressure on each shell at the end of each step, from *DLOAD and *DSLOAD."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from readers.abaqus.axes import Solver
from readers.abaqus.keywords import Block, quick_table
from readers.abaqus.scopes import Scope
from readers.abaqus.steps import Step
from readers.abaqus.surfaces import Surfaces
from readers.common.arrays import Bools, Floats, Ints
from readers.connectivity import corner_mean
from readers.geometry import dot, shell_geometry, unit
from readers.model import Field

LOAD_KEYWORDS = ("DLOAD", "DSLOAD")

# Body forces, line loads on edges and beams, and shear along the surface.
_NO_PRESSURE = re.compile(r"GRAV|NEWTON|B[XYZ]|CENT|ROT|CORIO|ED|TRSHR|P[XYZ]")
# On a shell, CalculiX reads each of these as P.
_NUMBERED_FACES = ("P1", "P2", "P3", "P4", "P5", "P6")


class _Load(NamedTuple):
    keyword: str
    label: str  # the load type
    surface: str
    shells: Ints
    push: Floats  # +1 on the negative face of each shell, -1 on the positive one
    pressure: Floats  # along the normal


@dataclass(eq=False)
class Pressures:
    """Reads each step's loads, and carries them from step to step."""

    top: Scope
    surfaces: Surfaces
    amplitudes: dict[str, Block]
    shell_of: Ints  # for each element row; -1 if it is no shell
    is_overlay: Bools  # for each element row: a membrane or surface that may lie on shells
    points: Floats
    corners: Ints
    unread: set[str] = field(default_factory=set)  # load types that leave a pressure unknown
    _steps: list[tuple[Step, list[_Load]]] = field(default_factory=list)

    def add(self, step: Step) -> None:
        loads = [load for block in step.each(*LOAD_KEYWORDS) for load in self._loads(block, step)]
        self._steps.append((step, loads))

    def fields(self, solver: Solver) -> list[Field]:
        """For each step. A later step replaces a load on the same face; within one they add."""
        fields: list[Field] = []
        carried: list[_Load] = []
        for step, loads in self._steps:
            stands_alone = step.perturbation and solver == "Abaqus"
            # In CalculiX a buckling step drops the earlier loads, and its own carry on.
            is_fresh = stands_alone or step.procedure == "buckling"
            active = loads if is_fresh else _kept(carried, step, loads, solver) + loads
            fields.append(partial(self._sum, active))
            if not stands_alone:
                carried = active
        return fields

    def _sum(self, loads: list[_Load]) -> Floats:
        total = np.zeros(len(self.corners))
        for load in loads:
            np.add.at(total, load.shells, load.pressure)
        return total

    def _loads(self, block: Block, step: Step) -> Iterator[_Load]:
        factor = self._amplitude(block, step)
        for label, surface, rows, push, values in self._entries(block):
            if self.is_overlay[rows].any():
                self.unread.add(f"*{block.keyword} on membranes or surface elements")
                every = np.arange(len(self.corners))
                unknown = np.full(len(every), np.nan)
                yield _Load(block.keyword, "on overlay", surface, every, unknown, unknown)
            on_face = (self.shell_of[rows] >= 0) & (push != 0)
            shells = self.shell_of[rows[on_face]]
            pressure = factor * self._pressure(label, shells, push[on_face], values[on_face])
            if np.isnan(pressure).any():
                how = " with this amplitude" if np.isnan(factor) else ""
                self.unread.add(f"*{block.keyword} {label[:60]}{how}")
            yield _Load(block.keyword, label, surface, shells, push[on_face], pressure)

    def _entries(self, block: Block) -> Iterator[tuple[str, str, Ints, Floats, Floats]]:
        """Load type, surface, element rows, their faces' push and the lines' four values."""
        if block.keyword == "DLOAD" and (table := _plain_pressures(block.text)) is not None:
            rows = self.top.defined_rows("element", block.ids(table[:, 0]), block)
            yield "P", "", rows, np.ones(len(rows)), table[:, 2:]
            return
        by_type = defaultdict(list)
        for line in block.lines():
            if len(line) < 2 or not line[1][:1].isalpha():
                block.refuse("needs a load type, such as P, in its second field.", line[0])
            if not _NO_PRESSURE.match(line[1]):
                by_type["P" if line[1] in _NUMBERED_FACES else line[1]].append(line + [""] * 4)
        for label, lines in by_type.items():
            count = {"P": 1, "HP": 3, "TRVEC": 4}.get(label, 0)
            values = np.array(
                [[block.number(text) for text in line[2 : 2 + count]] for line in lines]
            )
            if "SUBMODEL" in block.parameters or (label == "TRVEC" and block.name("ORIENTATION")):
                values[:] = np.nan
            if block.keyword == "DLOAD":
                rows, source = self.top.named("element", [line[0] for line in lines], block)
                yield label, "", rows, np.ones(len(rows)), values[source]
                continue
            for line, row in zip(lines, values, strict=True):
                rows, push, _ = self.surfaces.named(self.top, line[0], block)
                yield label, line[0], rows, push, np.broadcast_to(row, (len(rows), count))

    def _pressure(self, label: str, shells: Ints, push: Floats, values: Floats) -> Floats:
        if label == "P":
            return push * values[:, 0]
        corners = self.corners[shells]
        if label == "HP":  # the value, the level of zero pressure, and the level of the value
            depth = values[:, 1:2] - self.points[corners, 2]
            head = values[:, 1] - values[:, 2]
            places = np.where(corners < 0, -1, np.arange(corners.size).reshape(-1, 4))
            mean_depth = corner_mean(np.maximum(depth, 0).ravel(), places)
            return push * values[:, 0] * mean_depth / np.where(head > 0, head, np.nan)
        if label == "TRVEC":
            normal = shell_geometry(self.points, corners).normal
            return np.abs(push) * values[:, 0] * dot(unit(values[:, 1:]), normal)
        return np.full(len(shells), np.nan)

    def _amplitude(self, block: Block, step: Step) -> float:
        """At the end of the step; NaN unless it is a table against the step's time."""
        if not (name := block.name("AMPLITUDE")):
            return 1.0
        if name not in self.amplitudes:
            block.refuse(f"names the amplitude {name!r}, which is not defined. Add it.")
        curve = self.amplitudes[name]
        if (
            curve.name("DEFINITION", "TABULAR") not in ("TABULAR", "SMOOTH STEP")
            or curve.name("TIME", "STEP")[:4] != "STEP"
            or set(curve.parameters) - {"NAME", "DEFINITION", "TIME", "SMOOTH", ""}
            or step.perturbation
        ):
            return np.nan
        pairs = [curve.number(text) for line in curve.lines() for text in line]
        times, values = pairs[0::2], pairs[1::2]
        time = step.period - block.value("TIMEDELAY")
        is_smooth = curve.name("DEFINITION") == "SMOOTH STEP"
        if not times or len(times) != len(values) or (is_smooth and time < times[-1]):
            return np.nan
        return float(np.interp(time, times, values))


def _plain_pressures(text: str) -> Floats | None:
    """Lines of `element, P, value` as a table, without a loop over them."""
    table = quick_table(text.replace("P", "0").replace("p", "0"))
    letters = text.count("P") + text.count("p")
    if table is None or table.shape != (letters, 3) or table[:, 1].any():
        return None
    return None if re.search(r"[Pp](?:[^ ,]| *\n)", text) else table


def _kept(carried: list[_Load], step: Step, loads: list[_Load], solver: Solver) -> list[_Load]:
    """Abaqus keeps the two keywords apart, and each surface; CalculiX knows only faces."""
    blocks = step.each(*LOAD_KEYWORDS)
    if solver == "CalculiX":
        renewed = set(LOAD_KEYWORDS) if blocks and blocks[0].name("OP") == "NEW" else set()
    else:
        renewed = {block.keyword for block in blocks if block.name("OP") == "NEW"}

    def key(load: _Load) -> tuple[str, str]:
        return load.label, load.surface if solver == "Abaqus" else ""

    def faces(load: _Load) -> Ints:
        return 2 * load.shells + (load.push < 0)

    parts = defaultdict(list)
    for load in loads:
        parts[key(load)].append(faces(load))
    replaced = {name: np.concatenate(found) for name, found in parts.items()}
    kept = []
    for load in carried:
        if load.keyword in renewed:
            continue
        if key(load) not in replaced:
            kept.append(load)
        elif (stays := ~np.isin(faces(load), replaced[key(load)])).any():
            kept.append(
                _Load(*load[:3], load.shells[stays], load.push[stays], load.pressure[stays])
            )
    return kept
