"""`fepost size`, for scripts."""

from pathlib import Path
from typing import TYPE_CHECKING

from fepost.commands.check.result import Result, run_of
from fepost.commands.size.assumption import KEEP
from fepost.commands.size.catalogue import load_catalogue
from fepost.commands.size.outcome import Outcome, Settings, size_panels
from fepost.commands.size.panel_table import panel_tables
from fepost.commands.size.proposals import THICKEST
from fepost.commands.size.screen import screen
from fepost.commands.size.summary import describe
from fepost.commands.size.table import ACTIONS, sizing_table
from fepost.common.arguments import AnyPath, as_number
from fepost.common.progress import shown
from fepost.output.derived import folder_for
from fepost.output.fields import panel_grid
from fepost.writers.csv_table import write_csv
from fepost.writers.json_file import Json, write_json_file
from fepost.writers.staging import staged_directory
from fepost.writers.vtu import Grid, write_vtu
from readers.common.arrays import Table
from readers.common.errors import InputError

if TYPE_CHECKING:
    import pyvista

FILES = ("sizing.csv", "sizing.vtu", "sizing.json", "sizing_check.csv")
_LARGEST_CORROSION = 10.0  # mm
_FIELDS = (
    *("t_required", "t", "eta_now", "eta_sized", "mass_change"),
    *("t_with_profile", "hw", "mass_change_with_profile", "action"),
)


class Sizing:
    """Made by `size`. `panels` holds the columns of sizing.csv, and `summary` sizing.json."""

    def __init__(self, outcome: Outcome, settings: Settings) -> None:
        self._run = outcome.subject.run
        self.panels: Table = sizing_table(outcome)
        self.summary: Json = describe(outcome, self.panels, settings)

    def __repr__(self) -> str:
        return screen(self.summary)

    def to_pyvista(self) -> "pyvista.UnstructuredGrid":
        """The mesh with the fields of sizing.vtu."""
        from fepost.writers.vtk_grid import to_pyvista

        return to_pyvista(self._grid())

    def _grid(self) -> Grid:
        fields = {name: self.panels[name] for name in _FIELDS}
        fields["t_change"] = fields["t_required"] - fields["t"]
        return panel_grid(self._run, fields, {"action": ACTIONS}, active="t_change")


def size(
    result: Result | AnyPath,
    *,
    out: AnyPath | None = None,
    keep: str = "forces",
    min_thickness: float | None = None,
    catalogue: AnyPath | None = None,
    corrosion: float = 0.0,
    progress: bool = False,
) -> Sizing:
    """Size the panels of a result or an output folder; the arguments are those of `fepost size`.

    Lengths are in mm. Without `out`, no file is written. Refused input raises `InputError`.
    """
    path = None if catalogue is None else Path(catalogue)
    min_thickness = as_number(min_thickness, "min_thickness")
    corrosion = as_number(corrosion, "corrosion") or 0.0
    settings = Settings(keep, min_thickness, str(path) if path else None, corrosion)
    _require_sensible(settings)
    run = run_of(result)
    run.require_checked()
    folder = None if out is None else folder_for(run, Path(out), FILES, [path] if path else [])
    profiles = load_catalogue(path, corrosion)
    with shown(progress) as report:
        outcome = size_panels(run, profiles, settings, report)
        sizing = Sizing(outcome, settings)
        if folder:
            report("Writing")
            _write(folder, sizing, outcome)
    return sizing


def _require_sensible(settings: Settings) -> None:
    if settings.keep not in KEEP:
        raise InputError(f"--keep: {settings.keep!r} is unknown. Choose from {', '.join(KEEP)}.")
    for flag, value, lowest, highest in (
        ("--min-thickness", settings.min_thickness, 0.5, THICKEST),
        ("--corrosion", settings.corrosion, 0.1, _LARGEST_CORROSION),
    ):
        if value and not lowest <= value <= highest:
            raise InputError(
                f"{flag}: {value:g} is out of range. Give it in mm, from {lowest:g} to "
                f"{highest:g}, whatever the model's units."
            )


def _write(folder: Path, sizing: Sizing, outcome: Outcome) -> None:
    with staged_directory(folder) as stage:
        table, grid, summary, check = (stage / name for name in FILES)
        write_csv(table, sizing.panels)
        write_vtu(grid, sizing._grid())
        write_json_file(summary, sizing.summary)
        write_csv(check, panel_tables(outcome))
