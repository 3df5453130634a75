"""Write `results.h5` as the load cases flow through, so that memory does not grow with them."""

import uuid
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from fepost.common.text_codes import factorise
from fepost.rules.interface import Loads
from fepost.store import layout
from fepost.store.guarded_file import GuardedFile
from fepost.store.records import PanelResults
from fepost.store.run import Run
from readers.common.arrays import Array, Table


class Writer:
    def __init__(self, file: h5py.File, case_count: int, raise_fault: Callable[[], None]) -> None:
        self._file, self._case_count, self._raise_fault = file, case_count, raise_fault
        self._series: dict[str, h5py.Dataset] = {}
        self._texts: dict[str, tuple[dict[str, int], Array]] = {}
        self.identity = uuid.uuid4().hex
        file.attrs.update(
            format=layout.FORMAT_NAME, format_version=layout.FORMAT_VERSION, run=self.identity
        )

    def table(self, name: str, columns: Table) -> None:
        layout.write_columns(self._file.create_group(name), columns)
        self._raise_fault()

    def run(self, run: Run) -> None:
        """All but the summary, the options, and what was written by load case."""
        model = run.model
        self.table("model/nodes", {"ids": model.node_ids, "points": model.points})
        parts = {"shells": model.shells, "beams": model.beams, "sections": model.sections}
        for group, tables in (("model", parts), ("structure", layout.stored(run.structure))):
            for name, table in tables.items():
                self.table(f"{group}/{name}", layout.stored(table))
        layout.write_json(self._file, "modes", run.modes)
        layout.write_json(self._file, "cases", [layout.stored(case) for case in run.cases])
        if not run.cases:
            return
        for rule, found in run.governing.items():
            self.table(f"governing/{rule}", _with_own(found) | layout.stored(found.loads))
        s21 = run.s21
        deflection = {} if s21.deflection is None else {"deflection": s21.deflection}
        self.table("s21/shells", layout.stored(s21.shells) | deflection)
        self.table("s21/beams", layout.stored(s21.beams))
        self.table("s21/panels", {"mesh": s21.mesh})
        if (met := run.requirements) and run.parts is not None:
            tables = {"rows": met.rows, "panels": met.panels, "elements": met.elements}
            for name, table in (tables | {"corrosion": run.corrosion}).items():
                self.table(f"requirements/{name}", layout.stored(table))
            self.table("requirements/parts", {"part": run.parts})
            layout.write_json(self._file, "requirements/kinds", list(map(layout.stored, met.kinds)))

    def summary(self, summary: Mapping[str, Any]) -> None:
        layout.write_json(self._file, "summary", summary)

    def results(self, index: int, loads: Loads, by_rule: Mapping[str, PanelResults]) -> None:
        """Of one load case, which itself tells the case and the allowables."""
        self.case("by_case/loads", index, layout.stored(loads))
        for rule, found in by_rule.items():
            columns = _with_own(found)
            del columns["case"], columns["allowable"]
            self.case(f"by_case/{rule}", index, columns)

    def case(self, name: str, index: int, columns: Table) -> None:
        """One row of the datasets that have a row per load case. Reals are single precision."""
        for column, given in columns.items():
            path, values = f"{name}/{column}", given
            if given.dtype.kind in "UO":
                values, _ = factorise(given, self._texts.setdefault(path, ({}, given[:0]))[0])
            elif given.dtype.kind == "f":
                with np.errstate(over="ignore"):
                    values = given.astype(np.float32, copy=False)
            if path not in self._series:
                shape = (self._case_count, *values.shape)
                self._series[path] = self._file.create_dataset(path, shape, values.dtype)
            self._series[path][index] = values
        self._raise_fault()

    def finish(self) -> None:
        for path, (codes, like) in self._texts.items():
            layout.write_texts(self._file, path, list(codes), like)


def _with_own(found: PanelResults) -> Table:
    return layout.stored(found) | {layout.OWN + name: values for name, values in found.own.items()}


@contextmanager
def writing(target: Path | BytesIO, case_count: int) -> Iterator[Writer]:
    with ExitStack() as stack:
        file = target if isinstance(target, BytesIO) else stack.enter_context(GuardedFile(target))
        raise_fault = file.raise_fault if isinstance(file, GuardedFile) else lambda: None
        stack.callback(raise_fault)  # it is the cause of whatever else goes wrong after it
        writer = Writer(stack.enter_context(h5py.File(file, "w")), case_count, raise_fault)
        yield writer
        writer.finish()
