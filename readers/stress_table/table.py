"""A row per element and load case, or one for each of a shell's two surfaces."""

import re
from functools import partial
from pathlib import Path

import numpy as np

from readers.cells.headers import closest, split_unit, unit_factor
from readers.cells.spreadsheet import Sheet, read_sheet
from readers.common.arrays import Bools, Floats, Ints, rows_of
from readers.common.errors import InputError
from readers.model import Field, LoadCase, Model, Results
from readers.options import ReadOptions
from readers.stated_axes import StatedAxes
from readers.stress_table.columns import ALIASES, COLUMNS, IN_PLANE, MEASURED, REFUSED, TENSOR
from readers.units import Units

_SURFACES = {"lower": "bottom", "bot": "bottom", "sneg": "bottom", "z1": "bottom"}
_SURFACES |= {"upper": "top", "spos": "top", "z2": "top", "middle": "mid", "membrane": "mid"}
_CASE_NUMBER = re.compile(
    r"(?:(?:lc|(?:load|sub|result)?[ _]?case|step)[-_.#: ]*)?([0-9]{1,9})(?:[.,]0*)?", re.IGNORECASE
)
_MOST_CASES = 10_000


def read_table(path: Path, model: Model, options: ReadOptions) -> Results:
    sheet = read_sheet(path, COLUMNS, ALIASES)
    _refuse_other_results(sheet)
    sheet.require("element", *IN_PLANE)
    _refuse_misspelt(sheet)
    axes = StatedAxes(path, model, options)
    components = TENSOR if axes.are_global and any(n in sheet for n in TENSOR[4:]) else IN_PLANE
    sheet.require(*components)
    ids = sheet.integers("element")
    shells, beams = rows_of(model.shells.ids, ids), rows_of(model.beams.ids, ids)
    sheet.refuse(
        (shells < 0) & (beams < 0),
        "element",
        f"is no shell or beam of {model.files[0].name}. Give the model that was solved, and only "
        "the rows of its shells and beams",
    )
    units, cases = _units(sheet), _case_numbers(sheet, model)
    weight = _weights(sheet, cases, ids)
    table = _ByCase(cases, weight)
    stated = table.field(_stresses(sheet, components, shells >= 0), shells, len(model.shells))
    pressure = table.column(sheet, "pressure", shells, len(model.shells))
    axial = table.column(sheet, "axial", beams, len(model.beams), axes.sign)
    load_cases = tuple(
        LoadCase(n, "", partial(_membrane, axes, stated[n]), pressure.get(n), axial.get(n))
        for n in stated
    )
    if not load_cases:
        raise InputError(f"{sheet.source}: no row holds the stresses of a shell. Add them.")
    load_cases += tuple(LoadCase(n) for n in table.numbers if n not in stated)
    return Results(load_cases, axes.doubts(stated[min(stated)]()), units)


def _membrane(axes: StatedAxes, stated: Field) -> Floats:
    return axes.membrane(stated())


def _refuse_other_results(sheet: Sheet) -> None:
    for name, kind in REFUSED.items():
        if name in sheet and not sheet.blank(name).all():
            raise InputError(
                f"{sheet.place(0, name)}: this column marks {kind} results, which are not static "
                "stresses of metal plates. Export a static load case; if it is one, remove the "
                "column."
            )


def _refuse_misspelt(sheet: Sheet) -> None:
    """The optional columns whose loss would change the result."""
    absent = [name for name in ("pressure", "load_case", "surface") if name not in sheet]
    for header in sheet.other_headers:
        if meant := closest(split_unit(header)[0], absent, cutoff=0.8):
            raise sheet.misspelt(header, meant)


def _units(sheet: Sheet) -> Units | None:
    """Values under headers with units are turned into N/mm²; the others are in the model's."""
    present = [name for name in MEASURED if name in sheet]
    if not any(map(sheet.unit, present)):
        return None
    for name in present:
        if not sheet.unit(name) or unit_factor(sheet.unit(name), "MPa") is None:
            raise InputError(
                f"{sheet.place(0, name)}: the header states no unit of stress. State one such as "
                "[MPa] or [kN/m2] for every stress and pressure, or for none if they are in the "
                "model's units."
            )
    return Units("mm", "N")


def _values(sheet: Sheet, name: str) -> Floats:
    return sheet.numbers(name, np.nan) * (unit_factor(sheet.unit(name), "MPa") or 1.0)


def _stresses(sheet: Sheet, components: tuple[str, ...], of_shell: Bools) -> Floats:
    values = np.column_stack([_values(sheet, name) for name in components])
    blank = np.isnan(values)
    for name, own in zip(components, blank.T, strict=True):
        partly = own & ~blank.all(axis=1) & of_shell
        sheet.refuse(partly, name, "is not allowed beside other stresses. Type a number")
    return values


def _case_numbers(sheet: Sheet, model: Model) -> Ints:
    """The model's pressures join by these numbers, so they are never made up."""
    if "load_case" not in sheet:
        if len(model.load_cases) > 1:
            raise InputError(
                f"{sheet.source}: the model has {len(model.load_cases)} load cases, and the table "
                "does not say which it holds. Add a column load_case with the solver's number."
            )
        return np.full(len(sheet), model.load_cases[0].id if model.load_cases else 1)
    texts = sheet.texts("load_case")
    starts = np.flatnonzero(np.append(True, texts[1:] != texts[:-1]))
    runs = texts[starts].tolist()
    labels = [case.label.casefold() for case in model.load_cases]
    by_label = {
        label: case.id
        for label, case in zip(labels, model.load_cases, strict=True)
        if label and not label.isdigit() and labels.count(label) == 1
    }
    meanings = {text: by_label.get(text.casefold(), _number_in(text)) for text in set(runs)}
    numbers = np.repeat([meanings[text] for text in runs], np.diff(starts, append=len(texts)))
    sheet.refuse(numbers < 0, "load_case", "is no load case. Give the solver's number of it")
    if len(meanings) > _MOST_CASES:
        raise InputError(f"{sheet.source}: more than {_MOST_CASES:,} load cases. Split the table.")
    return numbers


def _number_in(text: str) -> int:
    return int(found[1]) if (found := _CASE_NUMBER.fullmatch(text)) else -1


def _weights(sheet: Sheet, cases: Ints, ids: Ints) -> Floats:
    """Each row's share in its element's membrane stress."""
    surface = np.full(len(sheet), "mid")
    if "surface" in sheet:
        surface = sheet.words("surface", ("bottom", "mid", "top"), "mid", _SURFACES)
    _, pair = np.unique(
        np.unique(ids, return_inverse=True)[1] + len(ids) * cases, return_inverse=True
    )
    is_mid, is_top = surface == "mid", surface == "top"
    slot = 3 * pair + is_mid + 2 * is_top
    counts = np.bincount(slot, minlength=3 * (pair.max() + 1))
    sheet.refuse(
        counts[slot] > 1,
        "element",
        "has several rows for one load case. Give one, at the element's centre and mid-plane, or "
        "two with a column surface that says top and bottom",
    )
    has_bottom, has_mid, has_top = counts.reshape(-1, 3)[pair].T > 0
    sheet.refuse(
        ~has_mid & ~(has_bottom & has_top),
        "surface",
        "alone includes plate bending. Give the other surface as well, or the mid-plane",
    )
    return np.where(has_mid, is_mid, 0.5)


class _ByCase:
    """Columns of the table as a field for each load case that has values in them."""

    def __init__(self, cases: Ints, weight: Floats) -> None:
        order = np.argsort(cases, kind="stable")
        order = order[weight[order] > 0]
        numbers, starts = np.unique(cases[order], return_index=True)
        self.numbers: list[int] = numbers.tolist()
        self._rows, self._weight = np.split(order, starts[1:]), weight

    def column(
        self, sheet: Sheet, name: str, elements: Ints, count: int, factor: float = 1.0
    ) -> dict[int, Field]:
        return self.field(factor * _values(sheet, name), elements, count) if name in sheet else {}

    def field(self, values: Floats, elements: Ints, count: int) -> dict[int, Field]:
        """`elements` is each table row's row in the field, or -1."""

        def read(rows: Ints) -> Floats:
            found = np.full((count, *values.shape[1:]), np.nan)
            found[elements[rows]] = 0.0
            np.add.at(found, elements[rows], (values[rows].T * self._weight[rows]).T)
            return found

        own = (rows[elements[rows] >= 0] for rows in self._rows)
        return {
            number: partial(read, rows)
            for number, rows in zip(self.numbers, own, strict=True)
            if not np.isnan(values[rows]).all()
        }
