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

Legends = Mapping[str, Sequence[str]]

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
    no_beams = np.full(len(run.model.beams), np.nan)
    role, roles = factorise(run.structure.elements.role)
    by_element: Table = {
        "role": role.astype(np.uint8),
        "thickness": np.append(run.model.shells.thickness, no_beams).astype(np.float32),
    }
    if "yield_utilisation" in table:
        by_element["yield_utilisation"] = run.s21.elements.utilisation
        if run.s21.deflection is not None:
            by_element["deflection"] = np.append(run.s21.deflection, no_beams).astype(np.float32)
    legends = {"model": list(MODELS), "mode": columns.mode_names(run), "status": list(STATUSES)}
    legends = {name: words for name, words in legends.items() if name in table}
    by_panel = _numeric_fields(table) | {name: table[name] for name in legends}
    active = "eta" if run.cases else "panel"
    return panel_grid(run, by_panel, legends | {"role": roles}, active, by_element)


def panel_grid(
    run: Run, by_panel: Table, legends: Legends, active: str, by_element: Table | None = None
) -> Grid:
    """The mesh with values by panel, and by element. `legends` lists each field's words."""
    model, order, elements = run.model, cell_order(run), run.structure.elements
    own = {"element_id": model.element_ids, "panel": columns.panel_numbers(elements)}
    cell_data = {name: values[order] for name, values in (own | (by_element or {})).items()}
    panel = elements.panel[order]
    for name, values in by_panel.items():
        numbers = _codes(values, legends[name]) if name in legends else values
        cell_data[name] = _on_cells(numbers, panel)
    cells = cells_of(model.shells.nodes, model.beams.nodes)[order]
    return Grid(model.points, cells, cell_data, field_data=_legend_data(legends), active=active)


def _on_cells(by_panel: Floats, panel: Ints) -> Floats:
    """Values by panel for cells in the given rows of Panels; NaN for the row -1."""
    exact = by_panel.dtype.kind == "i" and np.abs(by_panel).max(initial=0) >= 1 << 24
    with np.errstate(over="ignore"):
        return np.append(by_panel, np.nan).astype(float if exact else np.float32).take(panel)


def _numeric_fields(table: Table) -> Table:
    """Figures that lie outside a rule's validity stay in the tables, but are never painted."""
    fields = {n: v for n, v in table.items() if v.dtype.kind in "fi" and n not in _NO_FIELD}
    for name in [name for name in table if name.split("_")[0] == "status"]:
        eta = name.replace("status", "eta")
        doubtful = (table[name] == STATUSES[1]) & ~np.isnan(table[eta])
        for masked in UTILISATIONS if name == "status" else [eta]:
            fields[masked] = np.where(doubtful, np.nan, fields[masked])
    return fields


def _codes(column: Words, words: Sequence[str]) -> Floats:
    codes, _ = factorise(column, {word: code for code, word in enumerate(words)})
    return np.where(column == "", np.nan, codes)


def _legend_data(legends: Legends) -> Table:
    return {
        f"{name}{LEGEND}{word}": np.array([code], np.int32)
        for name, words in legends.items()
        for code, word in enumerate(words)
        if word
    }
