"""Check all panels in one load case. The work that no load changes is done once."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from fepost.assessment.loads import LoadFinder, without_gaps
from fepost.assessment.panel_results import PanelReducer, Table, judged
from fepost.assessment.rule_inputs import Options, obstacles, rule_inputs
from fepost.rules import load_rule
from fepost.rules.interface import Loads, Utilisations
from panel_extraction.structure import Structure
from readers.common.arrays import Floats
from readers.common.threads import both
from readers.geometry import ShellGeometry


@dataclass(frozen=True, eq=False)
class CaseFindings:
    loads: Loads  # a row per rectangle, NaN where it is not checked
    by_rule: dict[str, Table]  # a row per panel


class CaseCheck:
    """May be called from several threads at once."""

    def __init__(
        self,
        geometry: ShellGeometry,
        structure: Structure,
        options: Mapping[str, Options],
        doubt: str = "",
    ) -> None:
        """`options` has an entry for each rule to apply. With a `doubt`, no panel passes."""
        self._doubt = doubt
        rectangles, reasons = structure.rectangles, obstacles(structure)
        self._count = len(rectangles.a)
        self._rows = np.flatnonzero((reasons == "")[rectangles.panel])
        self._by_panel = PanelReducer(rectangles.panel, self._rows, reasons)

        def prepared(name: str) -> Callable[[Loads], Utilisations]:
            inputs = rule_inputs(rectangles, structure.stiffeners, options[name], self._rows)
            return load_rule(name).prepare(*inputs)

        self._find_loads, self._checks = both(
            lambda: LoadFinder(geometry, structure, self._rows),
            lambda: {name: prepared(name) for name in options},
        )

    def __call__(
        self, stress: Floats, pressure: Floats | None, allowables: Mapping[str, float]
    ) -> CaseFindings:
        loads = self._find_loads(stress, pressure)
        complete, no_stress = without_gaps(loads)
        by_rule = {
            name: self._by_panel(
                judged(self._doubted(check(complete)), allowables[name], no_stress)
            )
            for name, check in self._checks.items()
        }
        spread = {name: self._on_all_rectangles(values) for name, values in vars(loads).items()}
        return CaseFindings(Loads(**spread), by_rule)

    def _doubted(self, found: Utilisations) -> Utilisations:
        if not self._doubt:
            return found
        own = found.out_of_range
        return replace(found, out_of_range=np.where(own.astype(bool), own, self._doubt))

    def _on_all_rectangles(self, values: Floats) -> Floats:
        whole = np.full(self._count, np.nan, np.float32)
        whole[self._rows] = values
        return whole
