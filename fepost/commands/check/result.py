"""What a script gets back from a run."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from fepost.commands.view.api import Viewable
from fepost.common.arguments import AnyPath
from fepost.output import columns
from fepost.output.fields import result_grid
from fepost.output.loads import load_table
from fepost.output.requirements import requirement_table
from fepost.output.screen import screen
from fepost.store import Run, open_run
from fepost.writers.json_file import Json
from readers.common.arrays import Table

if TYPE_CHECKING:
    import pyvista


class Result(Viewable):
    """Made by `check`, `find_panels` and `load`. Tables are dicts of numpy arrays, named as the
    columns of the CSV files, so `pandas.DataFrame(result.panels)` works."""

    def __init__(self, run: Run, panels: Table | None = None) -> None:
        self._run = run
        if panels is not None:
            self.panels = panels

    def __repr__(self) -> str:
        return screen(self.summary)

    @property
    def summary(self) -> Json:
        """The content of summary.json."""
        return self._run.summary

    @property
    def verdict(self) -> str:
        """One of "pass", "fail" and "not assessed"."""
        return str(self.summary.get("verdict", "not assessed"))

    @cached_property
    def panels(self) -> Table:
        """A row per panel, at its governing load case."""
        return columns.panel_table(self._run)

    @cached_property
    def cases(self) -> Table:
        """A row per panel and load case."""
        self._run.require_checked()
        tables = list(columns.case_tables(self._run))
        return {name: np.concatenate([table[name] for table in tables]) for name in tables[0]}

    @cached_property
    def loads(self) -> Table:
        """A row per load case: its resultant in kN and kNm, and the audit of its equilibrium."""
        self._run.require_checked()
        return load_table(self.summary)

    @cached_property
    def requirements(self) -> Table:
        """A row per requirement of UR S21 and member; none unless a job file asks for them."""
        self._run.require_checked()
        return requirement_table(self._run)

    @cached_property
    def elements(self) -> Table:
        """A row per shell element."""
        return columns.element_table(self._run)

    def to_pyvista(self, load_case: int | None = None) -> "pyvista.UnstructuredGrid":
        """The mesh with the fields of results.vtu, or with those of one load case."""
        from fepost.writers.vtk_grid import to_pyvista

        run = self._run
        case = None if load_case is None else run.case_row(load_case)
        table = self.panels if case is None else columns.case_table(run, case)
        return to_pyvista(result_grid(run, table, case))


def run_of(source: Result | AnyPath) -> Run:
    """The stored run behind a Result, an output folder or a results.h5."""
    return source._run if isinstance(source, Result) else open_run(source)
