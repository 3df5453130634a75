"""A stored run. Each part is read when first asked for, and no file stays open."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from io import BytesIO
from os import PathLike
from pathlib import Path
from typing import Any, get_type_hints

import h5py
import numpy as np

from fepost.common.arguments import AnyPath
from fepost.rules.interface import Loads
from fepost.s21.corrosion import Corrosion
from fepost.s21.criteria import equivalent_stress
from fepost.s21.requirements.table import Kind, Marks, Requirements, Rows, Term
from fepost.s21.yielding import YieldResults
from fepost.store import layout
from fepost.store.layout import OWN, fields_by_name, restored
from fepost.store.records import Case, PanelResults, PointLoads, S21Results, Supports
from fepost.writers.staging import recover
from panel_extraction.structure import Structure
from readers.common.arrays import Array, Floats, Record, Table, Words, by_column, take
from readers.common.errors import InputError
from readers.common.text import first_few
from readers.model import Beams, Model, Sections, Shells

ALL = slice(None)


class Run:
    """`rows` is a slice or an ascending array throughout; `case` is a row of `cases`."""

    def __init__(self, source: Path | BytesIO, identity: str, **known: Any) -> None:
        """`known` holds cached properties that the caller has at hand."""
        self.source, self._identity = source, identity
        vars(self).update(known)

    def __str__(self) -> str:
        return str(self.source.parent) if isinstance(self.source, Path) else "the result"

    @contextmanager
    def _group(self, name: str) -> Iterator[h5py.Group]:
        with _opened(self.source) as file:
            if file.attrs["run"] != self._identity:
                raise InputError(f"{self.source}: a later run has replaced it. Load it again.")
            yield file[name]

    def columns(self, group: str, rows: Any = ALL) -> Table:
        with self._group(group) as stored:
            return layout.read_columns(stored, rows)

    def column(self, group: str, name: str, rows: Any = ALL) -> Array:
        with self._group(group) as stored:
            return layout.read_column(stored, name, rows)

    def table(self, kind: type[Record], group: str, rows: Any = ALL) -> Record:
        """Some rows of one of the model's or the structure's tables."""
        return restored(kind, self.columns(group, rows))

    def _has(self, name: str) -> bool:
        """A run lacks what it had no cause to store, and what its format version did not know."""
        with self._group("/") as stored:
            return name in stored

    def _json(self, name: str) -> Any:
        with self._group("/") as stored:
            return layout.read_json(stored, name)

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The content of summary.json."""
        return dict(self._json("summary"))

    @cached_property
    def modes(self) -> dict[str, list[str]]:
        """The rules that were applied, with the names of their modes."""
        return dict(self._json("modes"))

    @cached_property
    def cases(self) -> tuple[Case, ...]:
        """Empty for the output of `fepost panels`."""
        return tuple(restored(Case, case) for case in self._json("cases"))

    @property
    def has_load_types(self) -> bool:
        return any(case.load_type for case in self.cases)

    @cached_property
    def counts_yield(self) -> bool:
        """UR S21's allowable stress is in the verdict, since a job file has load types or [s21]."""
        return self.has_load_types or self.requirements is not None

    @property
    def yield_allowables(self) -> Floats:
        """By row of `cases`; NaN for the row -1."""
        return np.array([*(case.yield_allowable for case in self.cases), np.nan])

    @cached_property
    def model(self) -> Model:
        """The mesh and its properties as they were checked; no loads, sets or restraints."""
        nodes = self.columns("model/nodes")
        return Model(
            files=(),
            format=layout.FORMAT_NAME,
            node_ids=nodes["ids"],
            points=nodes["points"],
            shells=self.table(Shells, "model/shells"),
            beams=self.table(Beams, "model/beams"),
            sections=self.table(Sections, "model/sections"),
        )

    @cached_property
    def structure(self) -> Structure:
        kinds, parts = get_type_hints(Structure), fields_by_name(Structure).items()
        return Structure(**{f: self.table(kinds[f], f"structure/{name}") for name, f in parts})

    @cached_property
    def governing(self) -> dict[str, PanelResults]:
        """By rule, each panel at its worst load case."""
        return {rule: self.worst_results(rule) for rule in self.modes}

    @cached_property
    def s21(self) -> S21Results:
        shells, mesh = self.columns("s21/shells"), self.column("s21/panels", "mesh")
        beams = self.table(YieldResults, "s21/beams")
        return S21Results(restored(YieldResults, shells), beams, mesh, shells.get("deflection"))

    @cached_property
    def requirements(self) -> Requirements | None:
        """None unless the run was judged to UR S21."""
        if not self._has("requirements"):
            return None
        kinds = (restored(Kind, kind) for kind in self._json("requirements/kinds"))
        return Requirements(
            tuple(replace(kind, terms=tuple(map(Term._make, kind.terms))) for kind in kinds),
            self.table(Rows, "requirements/rows"),
            *(self.table(Marks, f"requirements/{name}") for name in ("panels", "elements")),
        )

    @cached_property
    def corrosion(self) -> Corrosion | None:
        """It comes with the requirements, as `parts` does."""
        return self.table(Corrosion, "requirements/corrosion") if self.requirements else None

    @cached_property
    def parts(self) -> Words | None:
        """What each panel is in a cover."""
        return self.column("requirements/parts", "part") if self.requirements else None

    @cached_property
    def supports(self) -> Supports | None:
        return self.table(Supports, "model/supports") if self._has("model/supports") else None

    def point_loads(self, case: int) -> PointLoads | None:
        if not self._has("model/point_loads"):
            return None
        every = self.table(PointLoads, "model/point_loads")
        return take(every, every.case == case)

    def von_mises(self, case: int) -> Floats:
        """Of the shells, then the size of the beams' axial stress; NaN where it is not known."""
        beams = np.full(len(self.model.beams), np.nan, np.float32)
        if self._has("by_case/beams"):
            beams = np.abs(self.column("by_case/beams", "stress", case))
        return np.append(equivalent_stress(self.column("by_case/shells", "stress", case)), beams)

    def deflection(self, case: int) -> Floats | None:
        """The size of each node's vertical displacement in mm; None if the load case has none."""
        if not self._has("by_case/nodes"):
            return None
        moved = np.abs(self.column("by_case/nodes", "vertical", case))
        return None if np.isnan(moved).all() else moved

    def options(self, rule: str, rows: Any = ALL) -> Table:
        """The rule's own inputs, by rectangle."""
        return self.columns(f"options/{rule}", rows)

    def loads(self, case: int, rows: Any = ALL) -> Loads:
        """By rectangle; NaN where a value is missing or the rectangle was not checked."""
        loads = self.table(Loads, "by_case/loads", (case, rows))
        return by_column(lambda values: values.astype(float), loads)

    def worst_results(self, rule: str, rows: Any = ALL) -> PanelResults:
        columns = self.columns(f"governing/{rule}", rows)
        return _panel_results(columns, restored(Loads, columns))

    def results(self, rule: str, case: int, rows: Any = ALL) -> PanelResults:
        """Of one load case."""
        columns = self.columns(f"by_case/{rule}", (case, rows))
        rectangle = columns["rectangle"]  # ascending, so those between the ends suffice
        first, last = rectangle[[0, -1]] if len(rectangle) else (0, -1)
        columns["case"] = np.full(len(rectangle), case, np.int32)
        columns["allowable"] = np.full(len(rectangle), self.cases[case].allowables[rule])
        loads = self.loads(case, slice(first, last + 1))
        return _panel_results(columns, take(loads, rectangle - first))

    def case_row(self, load_case: int) -> int:
        ids = [case.id for case in self.cases]
        if load_case not in ids:
            raise InputError(
                f"{self}: no load case {load_case}. It has {first_few(ids, 30) or 'none'}."
            )
        return ids.index(load_case)

    def require_checked(self) -> None:
        if not self.cases:
            raise InputError(f"{self}: this holds panels but no results. Run `fepost check` first.")


def _panel_results(columns: Table, loads: Loads) -> PanelResults:
    own = {name.removeprefix(OWN): v for name, v in columns.items() if name.startswith(OWN)}
    rule = np.zeros(len(columns["eta"]), np.int8)
    return restored(PanelResults, columns, rule=rule, own=own, loads=loads)


@contextmanager
def _opened(source: Path | BytesIO) -> Iterator[h5py.File]:
    try:
        with h5py.File(source, "r", locking=False) as file:
            yield file
    except (OSError, KeyError, RuntimeError) as error:
        raise InputError(
            f"{source}: the file is damaged, in use or no result of fepost ({error}). "
            "Run `fepost check` again."
        ) from error


def is_foreign(path: Path) -> bool:
    """Whether this is a sound HDF5 file of another program, such as a solver's results."""
    try:
        with _opened(path) as file:
            return bool(file.attrs.get("format") != layout.FORMAT_NAME)
    except InputError:
        return False


def open_run(out: AnyPath) -> Run:
    """The run in an output folder, or in a results.h5 of any name."""
    if not isinstance(out, str | PathLike):
        raise InputError(f"A {type(out).__name__} is no path. Give the folder of a run.")
    path = Path(out) / layout.RESULTS_FILE if Path(out).is_dir() else Path(out)
    recover(path.parent)
    if not path.is_file():
        raise InputError(f"{path}: not found. Give the folder that `fepost check -o` wrote.")
    with _opened(path) as file:
        version, identity = int(file.attrs["format_version"]), str(file.attrs["run"])
    if version > layout.FORMAT_VERSION:
        raise InputError(
            f"{path}: its format version is {version}, and this fepost reads up to "
            f"{layout.FORMAT_VERSION}. Upgrade fepost."
        )
    return Run(path.absolute(), identity)
