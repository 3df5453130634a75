"""The results as fields on the mesh. A VTU holds numbers only, so words become codes."""

from collections.abc import Mapping, Sequence

import numpy as np

from fepost.assessment.panel_results import UTILISATIONS
from fepost.common.text_codes import factorise
from fepost.common.verdict import STATUSES
from fepost.output import columns
from fepost.output.standing import element_standing, panel_standing, yield_in
from fepost.rules.interface import MODELS
from fepost.store import Run
from fepost.writers.vtu import Grid, cells_of
from readers.common.arrays import Floats, Ints, Table, Words
from readers.geometry import closed_corners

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


def thickness(run: Run) -> Floats:
    return _without_beams(run, run.model.shells.thickness)


def von_mises(run: Run, case: int | None) -> Floats:
    """In N/mm². Without a `case`, in the load case that governs each element's yield check."""
    if case is not None:
        return run.von_mises(case).astype(np.float32)
    found = run.s21.elements
    doubted = np.isnan(found.utilisation) & (len(run.cases) > 1)  # another load case may govern
    return np.where(doubted, np.nan, found.stress)


def yield_utilisation(run: Run, case: int | None) -> Floats:
    return yield_in(run, case)[0].astype(np.float32)


def deflection(run: Run, case: int | None) -> Floats | None:
    """In mm, the largest of each shell's corners. Without a `case`, over the weather load cases,
    or over all where there is none."""
    if case is None and run.s21.deflection is not None:
        return _without_beams(run, run.s21.deflection)
    largest = np.zeros(len(run.model.points))
    for row in range(len(run.cases)) if case is None else [case]:
        if (moved := run.deflection(row)) is None:
            return None
        largest = np.maximum(largest, moved)
    return _without_beams(run, largest[closed_corners(run.model.shells.nodes)].max(axis=1))


# Rows are the shells, then the beams; `case` is a row of the run's load cases.
ELEMENT_FIELDS = {
    "yield_utilisation": yield_utilisation,
    "von_mises": von_mises,
    "deflection": deflection,
}


def _without_beams(run: Run, of_shells: Floats) -> Floats:
    return np.append(of_shells, np.full(len(run.model.beams), np.nan)).astype(np.float32)


def _checked_fields(run: Run, case: int | None) -> Table:
    # In results.vtu it is the deflection under weather pressure, or none.
    absent = ["deflection"] if case is None and run.s21.deflection is None else []
    found = {name: read(run, case) for name, read in ELEMENT_FIELDS.items() if name not in absent}
    panel = run.structure.elements.panel
    of_panel = np.append(panel_standing(run, case).status, -1)[panel]
    status = np.where(panel >= 0, of_panel, element_standing(run, case).status)
    found["overall_status"] = np.where(status < 0, np.nan, status).astype(np.float32)
    return {name: values for name, values in found.items() if values is not None}


def result_grid(run: Run, table: Table, case: int | None = None) -> Grid:
    """The mesh with the fields of `panel_table`, or of the `case_table` of a `case`."""
    role, roles = factorise(run.structure.elements.role)
    by_element: Table = {"role": role.astype(np.uint8), "thickness": thickness(run)}
    legends = {"model": list(MODELS), "mode": columns.mode_names(run), "status": list(STATUSES)}
    legends = {name: words for name, words in legends.items() if name in table}
    by_panel = _numeric_fields(table) | {name: table[name] for name in legends}
    if run.cases:
        by_element |= _checked_fields(run, case)
        legends["overall_status"] = list(STATUSES)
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
