"""The results as fields on the mesh. A VTU holds numbers only, so words become codes."""

from collections.abc import Mapping, Sequence

import numpy as np

from fepost.assessment.panel_results import UTILISATIONS
from fepost.common.text_codes import factorise
from fepost.common.verdict import STATUSES
from fepost.output import columns
from fepost.rules.interface import MODELS
from fepost.store import Run
from fepost.writers.vtu import Grid, cells_of
from readers.common.arrays import Floats, Ints, Table, Words

# Numbers of the panel table that say nothing as a field, or that the elements have themselves.
_NO_FIELD = {"panel", "element", "elements", "x", "y", "z", "yield", "yield_utilisation"}
_NO_FIELD |= {"radius", "hw", "tw", "bf", "tf"}
LEGEND = " = "  # field data named "mode = plate" holds the code of that word


def cell_order(run: Run) -> Ints:
    """For each cell its row among the shells, then the beams. meshio wants like cells together."""
    shells, beams = run.model.shells, run.model.beams
    by_corners = np.argsort(shells.nodes[:, 3] < 0, kind="stable")
    return np.concatenate([by_corners, len(shells) + np.arange(len(beams))])


def result_grid(run: Run, table: Table) -> Grid:
    """The mesh with the fields of `panel_table` or of a `case_table`."""
    model, structure, order = run.model, run.structure, cell_order(run)
    no_beams = np.full(len(model.beams), np.nan)
    role, roles = factorise(np.concatenate([structure.shells.role, structure.beams.role]))
    by_element = {
        "element_id": model.element_ids,
        "panel": np.concatenate([columns.panel_numbers(structure.shells), no_beams]),
        "role": role.astype(np.uint8),
        "thickness": np.concatenate([model.shells.thickness, no_beams]).astype(np.float32),
    }
    if "yield_utilisation" in table:
        by_element["yield_utilisation"] = run.s21.elements.utilisation
        if run.s21.deflection is not None:
            by_element["deflection"] = np.append(run.s21.deflection, no_beams).astype(np.float32)

    legends = {"model": list(MODELS), "mode": columns.mode_names(run), "status": list(STATUSES)}
    legends = {name: words for name, words in legends.items() if name in table}
    by_panel = _numeric_fields(table) | {
        name: _codes(table[name], words) for name, words in legends.items()
    }
    panel = np.concatenate([structure.shells.panel, np.full(len(model.beams), -1)])[order]
    cell_data = {name: values[order] for name, values in by_element.items()}
    cell_data |= {name: on_cells(values, panel) for name, values in by_panel.items()}
    return Grid(
        model.points,
        cells_of(model.shells.nodes, model.beams.nodes)[order],
        cell_data,
        field_data=_legend_data({**legends, "role": roles}),
        active="eta" if run.cases else "panel",
    )


def on_cells(by_panel: Floats, panel: Ints) -> Floats:
    """Values by panel for cells in the given rows of Panels; NaN for the row -1."""
    exact = by_panel.dtype.kind == "i" and np.abs(by_panel).max(initial=0) >= 1 << 24
    with np.errstate(over="ignore"):
        return np.append(by_panel, np.nan).astype(float if exact else np.float32).take(panel)


def _numeric_fields(table: Table) -> Table:
    """Figures that lie outside a rule's validity stay in the tables, but are never painted."""
    fields = {
        name: values
        for name, values in table.items()
        if values.dtype.kind in "fi" and name not in _NO_FIELD
    }
    for name in [name for name in table if name.split("_")[0] == "status"]:
        eta = name.replace("status", "eta")
        doubtful = (table[name] == STATUSES[1]) & ~np.isnan(table[eta])
        for masked in UTILISATIONS if name == "status" else [eta]:
            fields[masked] = np.where(doubtful, np.nan, fields[masked])
    return fields


def _codes(column: Words, words: Sequence[str]) -> Floats:
    codes, _ = factorise(column, {word: code for code, word in enumerate(words)})
    return np.where(column == "", np.nan, codes)


def _legend_data(legends: Mapping[str, Sequence[str]]) -> Table:
    return {
        f"{name}{LEGEND}{word}": np.array([code], np.int32)
        for name, words in legends.items()
        for code, word in enumerate(words)
        if word
    }
