"""Write `results.h5` as the load cases flow through, so that memory does not grow with them."""

import uuid
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from fepost.common.text_codes import factorise
from fepost.store.guarded_file import GuardedFile
from fepost.store.layout import FORMAT_NAME, FORMAT_VERSION, write_columns, write_json, write_texts
from panel_extraction.structure import Structure
from readers.model import Model

Columns = Mapping[str, NDArray[Any]]


class Writer:
    def __init__(self, file: h5py.File, case_count: int, raise_fault: Callable[[], None]) -> None:
        self._file, self._case_count, self._raise_fault = file, case_count, raise_fault
        self._series: dict[str, h5py.Dataset] = {}
        self._texts: dict[str, tuple[dict[str, int], NDArray[Any]]] = {}
        self.identity = uuid.uuid4().hex
        file.attrs.update(format=FORMAT_NAME, format_version=FORMAT_VERSION, run=self.identity)

    def table(self, name: str, columns: Columns) -> None:
        write_columns(self._file.create_group(name), columns)
        self._raise_fault()

    def tables(self, group: str, tables: Mapping[str, Columns]) -> None:
        for name, columns in tables.items():
            self.table(f"{group}/{name}", columns)

    def json(self, name: str, value: Any) -> None:
        write_json(self._file, name, value)

    def model(self, model: Model, structure: Structure) -> None:
        self.table("model/nodes", {"ids": model.node_ids, "points": model.points})
        for name in ("shells", "beams", "sections"):
            self.table(f"model/{name}", vars(getattr(model, name)))
        for name, table in vars(structure).items():
            self.table(f"structure/{name}", vars(table))

    def case(self, name: str, index: int, columns: Columns) -> None:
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
            write_texts(self._file, path, list(codes), like)


@contextmanager
def writing(target: Path | BytesIO, case_count: int) -> Iterator[Writer]:
    with ExitStack() as stack:
        file = target if isinstance(target, BytesIO) else stack.enter_context(GuardedFile(target))
        raise_fault = file.raise_fault if isinstance(file, GuardedFile) else lambda: None
        stack.callback(raise_fault)  # it is the cause of whatever else goes wrong after it
        writer = Writer(stack.enter_context(h5py.File(file, "w")), case_count, raise_fault)
        yield writer
        writer.finish()
