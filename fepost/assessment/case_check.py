"""Check all panels in one load case. The work that no load changes is done once."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from fepost.assessment.loads import LoadFinder, without_gaps
from fepost.assessment.panel_results import PanelReducer, judged
from fepost.assessment.rule_inputs import blocks, obstacles, rule_inputs
from fepost.rules import load_rule
from fepost.rules.interface import Loads, Utilisations
from fepost.store.records import PanelResults
from panel_extraction.structure import Structure
from readers.common.arrays import Floats, Table, by_column, stacked, take
from readers.common.threads import both
from readers.geometry import ShellGeometry


@dataclass(frozen=True, eq=False)
class CaseResults:
    loads: Loads  # a row per rectangle, NaN where it is not checked
    by_rule: dict[str, PanelResults]


class CaseCheck:
    """May be called from several threads at once."""

    def __init__(
        self,
        geometry: ShellGeometry,
        structure: Structure,
        options: Mapping[str, Table],
        doubt: str = "",
    ) -> None:
        """`options` has an entry for each rule to apply. With a `doubt`, no panel passes."""
        self._doubt = doubt
        rectangles, reasons = structure.rectangles, obstacles(structure)
        self._count = len(rectangles.a)
        self._rows = np.flatnonzero((reasons == "")[rectangles.panel])
        self._by_panel = PanelReducer(rectangles.panel, self._rows, reasons)

        def prepared(name: str, block: slice) -> tuple[slice, Callable[[Loads], Utilisations]]:
            inputs = rule_inputs(rectangles, structure.stiffeners, options[name], self._rows[block])
            return block, load_rule(name).prepare(*inputs)

        parts = blocks(range(len(self._rows)))
        self._find_loads, self._checks = both(
            lambda: LoadFinder(geometry, structure, self._rows),
            lambda: {name: [prepared(name, block) for block in parts] for name in options},
        )

    def __call__(
        self, case: int, stress: Floats, pressure: Floats | None, allowables: Mapping[str, float]
    ) -> CaseResults:
        loads = self._find_loads(stress, pressure)
        complete, no_stress = without_gaps(loads)
        loads, by_rule = by_column(self._on_all_rectangles, loads), {}
        for name, checks in self._checks.items():
            found = (
                judged(self._doubted(check(take(complete, at))), allowables[name], no_stress[at])
                for at, check in checks
            )
            by_rule[name] = self._by_panel(stacked(*found), allowables[name], loads, case)
        return CaseResults(loads, by_rule)

    def _doubted(self, found: Utilisations) -> Utilisations:
        if not self._doubt:
            return found
        own = found.out_of_range
        return replace(found, out_of_range=np.where(own.astype(bool), own, self._doubt))

    def _on_all_rectangles(self, values: Floats) -> Floats:
        whole = np.full(self._count, np.nan, np.float32)
        whole[self._rows] = values
        return whole
