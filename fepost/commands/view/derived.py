"""The fields that `fepost size` and `fepost compare` leave beside a run."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyvista

from fepost.output.fields import LEGEND, cell_order
from fepost.store import Run
from readers.common.arrays import Floats
from readers.common.errors import InputError

COMMANDS = {"sizing": "size", "comparison": "compare"}
_IDENTITIES = ("element_id", "panel", "element")


@dataclass(frozen=True, eq=False)
class Derived:
    values: Floats  # the shells, then the beams
    words: dict[int, str]  # by code; empty for a field of numbers


def derived_files(run: Run) -> dict[str, Path]:
    if not isinstance(run.source, Path):
        return {}
    paths = {name: run.source.with_name(f"{name}.vtu") for name in COMMANDS}
    return {name: path for name, path in paths.items() if path.is_file()}


def read_derived(run: Run, name: str) -> dict[str, Derived]:
    """By "name.field", the file's active field first."""
    path, cure = derived_files(run).get(name), f"Run `fepost {COMMANDS[name]}`"
    if path is None:
        raise InputError(f"{run}: it has no {name}.vtu. {cure} first.")
    with pyvista.vtk_verbosity("off"):
        reader = pyvista.XMLUnstructuredGridReader(path).reader
        reader.Update()
    mesh, order = pyvista.wrap(reader.GetOutput()), cell_order(run)
    ids = run.model.element_ids[order]
    if not np.array_equal(mesh.cell_data.get("element_id", ()), ids):
        raise InputError(f"{path}: the file is damaged, or is of another mesh. {cure} again.")
    codes = {key: int(mesh.field_data[key][0]) for key in mesh.field_data if LEGEND in key}
    active, rows = mesh.cell_data.active_scalars_name, np.argsort(order)
    return {
        f"{name}.{field}": Derived(
            np.asarray(mesh.cell_data[field], float)[rows],
            {
                code: key.removeprefix(field + LEGEND)
                for key, code in codes.items()
                if key.startswith(field + LEGEND)
            },
        )
        for field in sorted(mesh.cell_data, key=lambda field: field != active)
        if field not in _IDENTITIES and mesh.cell_data[field].ndim == 1
    }
