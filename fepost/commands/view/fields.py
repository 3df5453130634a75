"""The fields of a run and their values. Elements are the shells, then the beams."""

from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from fepost.commands.view.derived import COMMANDS, Derived, derived_files, read_derived
from fepost.commands.view.failures import Failures, find_failures
from fepost.commands.view.settings import one_of
from fepost.output import columns
from fepost.output.fields import ELEMENT_FIELDS, thickness
from fepost.store import Run
from readers.common.arrays import Array, Floats, Table

TITLES = {
    "eta": "Buckling utilisation η",
    "eta_plate": "Utilisation η of the plate",
    "eta_overall": "Utilisation η of the stiffened panel overall",
    "eta_stiffener": "Utilisation η of the stiffeners",
    "yield_utilisation": "Yield utilisation",
    "von_mises": "Von Mises stress in N/mm²",
    "overall_status": "Status in all checks",
    "status": "Status in buckling",
    "mode": "Governing mode",
    "load_case": "Governing load case",
    "sigma_x": "σx in N/mm², compression positive",
    "sigma_x_mean": "Mean σx in N/mm², compression positive",
    "sigma_y": "σy in N/mm², compression positive",
    "psi_y": "Edge stress ratio ψy",
    "tau": "Shear stress τ in N/mm²",
    "pressure": "Pressure in kN/m²",
    "deflection": "Deflection in mm",
    "model": "Buckling model",
    "role": "Role",
    "shape": "Shape",
    "thickness": "Thickness of the shells in mm",
    "t": "Thickness t in mm",
    "a": "Length a in mm",
    "b": "Breadth b in mm",
    "yield": "Yield stress in N/mm²",
    "profile": "Profile of the lightest stiffener",
    "ends": "Ends of the lightest stiffener",
    "long_edges": "Support of the long edges",
    "short_edges": "Support of the short edges",
    "sizing.t_change": "Change of thickness in mm; the model must be solved again",
    "sizing.t_required": "Required thickness in mm; the model must be solved again",
    "sizing.mass_change": "Change of each panel's mass in kg",
    "sizing.action": "What to change",
    "comparison.usage_change": "Change of η over its allowable since the earlier run",
    "comparison.eta_change": "Change of η since the earlier run",
    "comparison.change": "Change of status since the earlier run",
}
_NO_FIELD = {"panel", "element", "elements", "x", "y", "z", "reason", "remark", "violation", "mesh"}
_NO_FIELD |= {"yield_status", "fails_in"}


def follows_load_case(field: str) -> bool:
    return "." not in field


class Fields:
    def __init__(self, run: Run) -> None:
        self.run = run
        elements = run.structure.elements
        self.panel, self.role = elements.panel, elements.role
        self._governing = columns.panel_table(run)
        self._case: tuple[int | None, Table] = (None, self._governing)
        self._derived: dict[str, dict[str, Derived]] = {}
        self.failures = lru_cache(2)(self._failures)
        self._read = lru_cache(8)(self._read_field)

    @cached_property
    def own_names(self) -> list[str]:
        found = [*(name for name in self._governing if name not in _NO_FIELD), "thickness"]
        if self.run.cases:
            found += [name for name in ELEMENT_FIELDS if self._read(name, None) is not None]
        return list(dict.fromkeys([*(name for name in TITLES if name in found), *found]))

    def names(self) -> list[str]:
        """Reads the files beside the run."""
        beside = (name for file in derived_files(self.run) for name in self._of_file(file))
        return [*self.own_names, *beside]

    def resolve(self, given: str) -> str:
        """The name of the field that was meant."""
        file, dot, _ = str(given).lower().partition(".")
        if file in COMMANDS:
            names = list(self._of_file(file))
            return one_of(given, names, "--field") if dot or not names else names[0]
        if given in TITLES and given not in self.own_names:
            self.run.require_checked()
        known = [*self.own_names, *(ELEMENT_FIELDS if self.run.cases else ())]
        return one_of(given, [*dict.fromkeys(known), *derived_files(self.run)], "--field")

    def table(self, load_case: int | None) -> Table:
        """A row per panel; at its governing load case for None."""
        if load_case is None:
            return self._governing
        if self._case[0] != load_case:
            found = columns.case_table(self.run, self.run.case_row(load_case))
            self._case = (load_case, self._governing | found)
        return self._case[1]

    def spread(self, by_panel: Array, missing: Any = np.nan) -> Array:
        return np.append(by_panel, missing)[self.panel]

    def of_elements(self, name: str, load_case: int | None) -> Floats:
        """The thickness or one of ELEMENT_FIELDS; NaN where it is unknown."""
        found = self._read(name, load_case)
        return np.full(len(self.panel), np.nan) if found is None else found

    def derived(self, name: str) -> Derived | None:
        file, dot, _ = name.partition(".")
        return self._of_file(file)[name] if dot and file in COMMANDS else None

    def _row(self, load_case: int | None) -> int | None:
        return None if load_case is None else self.run.case_row(load_case)

    def _failures(self, load_case: int | None) -> Failures:
        return find_failures(self.run, self._row(load_case))

    def _read_field(self, name: str, load_case: int | None) -> Floats | None:
        if name == "thickness":
            return thickness(self.run)
        return ELEMENT_FIELDS[name](self.run, self._row(load_case))

    def _of_file(self, file: str) -> dict[str, Derived]:
        if file not in self._derived:
            self._derived[file] = read_derived(self.run, file)
        return self._derived[file]
