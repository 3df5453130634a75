"""Check all panels in one load case. The work that no load changes is done once."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from fepost.assessment.doubts import case_doubt, panel_doubts
from fepost.assessment.element_flow import TakenCase
from fepost.assessment.loads import LoadFinder, without_gaps
from fepost.assessment.panel_results import PanelReducer, judged
from fepost.assessment.rule_inputs import blocks, obstacles, rule_inputs
from fepost.loading.lateral import LateralLoads
from fepost.rules import load_rule
from fepost.rules.interface import Loads, Utilisations
from fepost.store.records import PanelResults
from panel_extraction.structure import Structure
from readers.common.arrays import Floats, Notes, Table, by_column, stacked, take, with_reasons
from readers.common.threads import both
from readers.model import LoadCase, Model


@dataclass(frozen=True, eq=False)
class CaseResults:
    loads: Loads  # a row per rectangle, NaN where it is not checked
    by_rule: dict[str, PanelResults]


class CaseCheck:
    """May be called from several threads at once."""

    def __init__(self, model: Model, structure: Structure, options: Mapping[str, Table]) -> None:
        """`options` has an entry for each rule to apply."""
        rectangles, reasons = structure.rectangles, obstacles(structure)
        self._count = len(rectangles.a)
        self._rows = np.flatnonzero((reasons == "")[rectangles.panel])
        doubts = panel_doubts(model, structure)[rectangles.panel[self._rows]]
        self._doubts = doubts if doubts.astype(bool).any() else None
        self._by_panel = PanelReducer(rectangles.panel, self._rows, reasons)

        def prepared(name: str, block: slice) -> tuple[slice, Callable[[Loads], Utilisations]]:
            inputs = rule_inputs(rectangles, structure.stiffeners, options[name], self._rows[block])
            return block, load_rule(name).prepare(*inputs)

        parts = blocks(range(len(self._rows)))
        self._find_loads, self._checks = both(
            lambda: LoadFinder(model, structure, self._rows),
            lambda: {name: [prepared(name, block) for block in parts] for name in options},
        )

    @property
    def lateral(self) -> LateralLoads:
        return self._find_loads.lateral

    def __call__(
        self, index: int, case: LoadCase, taken: TakenCase, allowables: Mapping[str, float]
    ) -> CaseResults:
        lateral = self._find_loads.lateral(case)
        loads = self._find_loads(taken.stress, lateral.pressure)
        complete, no_stress = without_gaps(loads)
        loads, by_rule = by_column(self._on_all_rectangles, loads), {}
        doubts = self._doubts
        if doubt := case_doubt(taken.balance):
            doubts = np.full(len(self._rows), doubt, object)
        for name, checks in self._checks.items():
            found = []
            for at, check in checks:
                rows = _with_causes(check(take(complete, at)), at, doubts, lateral.reason)
                found.append(judged(rows, allowables[name], no_stress[at]))
            by_rule[name] = self._by_panel(stacked(*found), allowables[name], loads, index)
        return CaseResults(loads, by_rule)

    def _on_all_rectangles(self, values: Floats) -> Floats:
        whole = np.full(self._count, np.nan, np.float32)
        whole[self._rows] = values
        return whole


def _with_causes(
    found: Utilisations, at: slice, doubts: Notes | None, no_pressure: Notes | None
) -> Utilisations:
    """A row in doubt cannot pass. One that lacks its pressure names the load that is to blame."""
    if doubts is not None:
        reasons = with_reasons(found.out_of_range, (slice(None), doubts[at]))
        found = replace(found, out_of_range=reasons)
    if no_pressure is not None:
        blamed = found.unchecked.astype(bool) & no_pressure[at].astype(bool)
        found = replace(found, unchecked=np.where(blamed, no_pressure[at], found.unchecked))
    return found
