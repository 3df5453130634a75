"""A stored run. Each part is read when first asked for, and no file stays open."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields
from functools import cached_property
from io import BytesIO
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar, get_type_hints

import h5py
import numpy as np
from numpy.typing import NDArray

from fepost.rules.interface import Loads
from fepost.store import layout
from fepost.store.layout import Case
from panel_extraction.structure import Structure
from readers.common.errors import InputError
from readers.model import Beams, Model, Sections, Shells

Table = dict[str, NDArray[Any]]
Kind = TypeVar("Kind")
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

    def column(self, group: str, name: str, rows: Any = ALL) -> NDArray[Any]:
        with self._group(group) as stored:
            return layout.read_column(stored, name, rows)

    def table(self, kind: type[Kind], group: str, rows: Any = ALL) -> Kind:
        """Some rows of one of the model's or the structure's tables."""
        return kind(**self.columns(group, rows))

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
        return tuple(Case(**case) for case in self._json("cases"))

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
        kinds = get_type_hints(Structure).items()
        return Structure(**{name: self.table(kind, f"structure/{name}") for name, kind in kinds})

    @cached_property
    def governing(self) -> dict[str, Table]:
        """By rule, each panel at its worst load case: see assessment.findings, and Loads."""
        return {rule: self.columns(f"governing/{rule}") for rule in self.modes}

    @cached_property
    def element_checks(self) -> dict[str, Table]:
        """The findings of UR S21 for "shells", "beams" and "panels"."""
        names = ("shells", "beams", "panels") if self.cases else ()
        return {name: self.columns(f"s21/{name}") for name in names}

    def options(self, rule: str, rows: Any = ALL) -> Table:
        """The rule's own inputs, by rectangle."""
        return self.columns(f"options/{rule}", rows)

    def loads(self, case: int, rows: Any = ALL) -> Loads:
        """By rectangle; NaN where a value is missing or the rectangle was not checked."""
        stored = self.columns("by_case/loads", (case, rows))
        return Loads(**{column.name: stored[column.name].astype(float) for column in fields(Loads)})

    def findings(self, case: int) -> dict[str, Table]:
        """Like `governing`, for one load case."""
        loads = self.loads(case)
        return {
            rule: in_case(self.columns(f"by_case/{rule}", case), loads, case, allowable)
            for rule, allowable in self.cases[case].allowables.items()
        }

    def case_row(self, load_case: int) -> int:
        ids = [case.id for case in self.cases]
        if load_case not in ids:
            listed = ", ".join(map(str, ids[:30])) + (", ..." if len(ids) > 30 else "")
            raise InputError(f"{self}: no load case {load_case}. It has {listed or 'none'}.")
        return ids.index(load_case)

    def require_checked(self) -> None:
        if not self.cases:
            raise InputError(f"{self}: this holds panels but no results. Run `fepost check` first.")


def in_case(findings: Table, loads: Loads, case: int, allowable: float) -> Table:
    """A case's findings by panel, completed with the loads of the governing rectangles."""
    rectangle = findings["rectangle"]
    return {
        **findings,
        **{name: values[rectangle] for name, values in vars(loads).items()},
        "case": np.full(len(rectangle), case, np.int32),
        "allowable": np.full(len(rectangle), allowable),
    }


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


def open_run(out: str | PathLike[str]) -> Run:
    """The run in an output folder, or in a results.h5 of any name."""
    if not isinstance(out, str | PathLike):
        raise InputError(f"A {type(out).__name__} is no path. Give the folder of a run.")
    path = Path(out) / layout.RESULTS_FILE if Path(out).is_dir() else Path(out)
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
