"""What the commands share that derive a table of panels from a stored run."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from fepost.common.text_codes import factorise
from fepost.output.columns import panel_numbers
from fepost.output.fields import LEGEND, cell_order, on_cells
from fepost.store import RESULTS_FILE, Run, open_run
from fepost.writers.vtu import Grid, cells_of
from readers.common.arrays import Table
from readers.common.errors import InputError


def default_folder(source: Path) -> Path:
    """The folder of a run that was named by its folder or by its results.h5."""
    return source if source.is_dir() else source.parent


def folder_for(run: Run, out: Path, names: Sequence[str], inputs: Sequence[Path] = ()) -> Path:
    """`out`, unless the files would replace an input or stand beside another run's results."""
    if out.exists() and not out.is_dir():
        raise InputError(f"{out}: this is a file. Give a folder for the output.")
    for path in inputs:
        if path.exists() and any((out / n).exists() and path.samefile(out / n) for n in names):
            raise InputError(f"{path}: the output would replace this input. Rename it.")
    beside = isinstance(run.source, Path) and out.exists() and out.samefile(run.source.parent)
    if not beside and (out / RESULTS_FILE).exists() and open_run(out).summary != run.summary:
        raise InputError(
            f"{out}: this folder holds another run, whose {names[0]} it would seem to be. "
            "Choose another output folder."
        )
    return out


def panel_grid(run: Run, fields: Table, legends: Mapping[str, Sequence[str]], active: str) -> Grid:
    """The cells of results.vtu with other values by panel. `legends` lists each field's words."""
    model, shells, order = run.model, run.structure.shells, cell_order(run)
    no_beams = np.full(len(model.beams), -1)
    panel = np.append(shells.panel, no_beams)[order]
    codes = {name: {word: code for code, word in enumerate(legends[name])} for name in legends}
    numbers: Table = dict(fields)
    numbers |= {name: factorise(fields[name], dict(codes[name]))[0] for name in codes}
    cell_data = {
        "element_id": model.element_ids[order],
        "panel": np.append(panel_numbers(shells), no_beams * np.nan)[order],
        **{name: on_cells(values, panel) for name, values in numbers.items()},
    }
    field_data = {
        f"{name}{LEGEND}{word}": np.array([code], np.int32)
        for name in codes
        for word, code in codes[name].items()
    }
    cells = cells_of(model.shells.nodes, model.beams.nodes)[order]
    return Grid(model.points, cells, cell_data, field_data=field_data, active=active)
