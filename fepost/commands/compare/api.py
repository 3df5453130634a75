"""`fepost compare`, for scripts."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from fepost.commands.check.result import Result, run_of
from fepost.commands.compare.matching import MATCHES, match_panels
from fepost.commands.compare.screen import screen
from fepost.commands.compare.summary import describe
from fepost.commands.compare.table import CHANGES, comparison_table
from fepost.common.arguments import AnyPath
from fepost.common.progress import shown
from fepost.output.derived import folder_for
from fepost.output.fields import panel_grid
from fepost.store import Run
from fepost.writers.csv_table import write_csv
from fepost.writers.json_file import Json
from fepost.writers.staging import staged_directory
from fepost.writers.vtu import Grid, write_vtu
from readers.common.arrays import Floats, Table
from readers.common.errors import InputError

if TYPE_CHECKING:
    import pyvista

FILES = ("comparison.csv", "comparison.vtu")
_FIELDS = (
    *("eta_change", "eta_before", "eta_after", "t_before", "t_after", "change", "match"),
    *("usage_change", "usage_before", "usage_after"),
)
_FARTHEST = 1e10  # mm


class Comparison:
    """Made by `compare`. `panels` holds the columns of comparison.csv."""

    def __init__(self, after: Run, panels: Table, summary: Json) -> None:
        self._after, self.panels, self.summary = after, panels, summary

    def __repr__(self) -> str:
        return screen(self.summary)

    def to_pyvista(self) -> "pyvista.UnstructuredGrid":
        """The later run's mesh with the fields of comparison.vtu."""
        from fepost.writers.vtk_grid import to_pyvista

        return to_pyvista(self._grid())

    def _grid(self) -> Grid:
        count = len(self._after.structure.panels.area)
        fields = {name: self.panels[name][:count] for name in _FIELDS}
        return panel_grid(
            self._after, fields, {"change": CHANGES, "match": MATCHES}, "usage_change"
        )


def compare(
    before: Result | AnyPath,
    after: Result | AnyPath,
    *,
    out: AnyPath | None = None,
    shift: Sequence[float] | str = (0.0, 0.0, 0.0),
    changes_only: bool = False,
    progress: bool = False,
) -> Comparison:
    """Compare two results or output folders; the arguments are those of `fepost compare`.

    `shift` is in mm. Without `out`, no file is written. Refused input raises `InputError`.
    """
    moved = _vector(shift)
    earlier, later = run_of(before), run_of(after)
    earlier.require_checked()
    later.require_checked()
    folder = None if out is None else folder_for(later, Path(out), FILES)
    with shown(progress) as report:
        report("Matching panels")
        table = comparison_table(earlier, later, match_panels(earlier, later, moved), moved)
        comparison = Comparison(later, table, describe(earlier, later, table, moved, changes_only))
        if folder:
            report("Writing")
            with staged_directory(folder) as stage:
                write_csv(stage / FILES[0], table)
                write_vtu(stage / FILES[1], comparison._grid())
    return comparison


def _vector(shift: Sequence[float] | str) -> Floats:
    try:
        vector = np.array(shift.split(",") if isinstance(shift, str) else shift, float)
    except (TypeError, ValueError):
        vector = np.empty(0)
    if vector.shape != (3,) or not (np.abs(vector) < _FARTHEST).all():
        raise InputError(f"--shift: {shift!r} is no vector. Give x, y and z in mm, as in 3200,0,0.")
    return vector
