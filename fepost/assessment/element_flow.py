"""The work on each load case that needs no panels, done on another core while they are found."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fepost.inputs.record import Inputs
from fepost.loading.equilibrium import Audit, Balance, combined
from fepost.s21.criteria import equivalent_stress
from fepost.s21.yielding import YieldEnvelope
from fepost.store import Case
from fepost.store.writer import Writer
from readers.common.arrays import Floats
from readers.common.threads import Start, ahead
from readers.model import LoadCase

# How far it runs ahead, so that memory does not grow with the load cases.
_MOST_CASES = 24
_MOST_BYTES = 96 << 20
_BYTES_PER_SHELL = 12


class TakenCase(NamedTuple):
    stress: Floats
    balance: Balance


class ElementFlow:
    """Reads, stores and audits the stresses in order. The attributes are final after the last."""

    def __init__(self, inputs: Inputs, cases: Sequence[Case], writer: Writer, start: Start) -> None:
        """`start` has one worker, which keeps the load cases in order."""
        self._inputs, self._cases, self._writer = inputs, cases, writer
        self.shells = YieldEnvelope(inputs.model.shells.yield_stress)
        self.beams = YieldEnvelope(inputs.model.beams.yield_stress)
        self.unloaded: list[int] = []  # load cases in which no shell is stressed
        self._audit = Audit(inputs.as_read.model)
        self._as_solved = {case.id: case for case in inputs.as_read.load_cases}
        self._balances: dict[int, Balance] = {}
        room = _MOST_BYTES // (_BYTES_PER_SHELL * len(inputs.model.shells))
        self.taken = ahead(start, self._read, range(len(cases)), min(max(room, 2), _MOST_CASES))

    def _read(self, index: int) -> TakenCase:
        fields, case = self._inputs.load_cases[index], self._cases[index]
        assert fields.stress
        with np.errstate(over="ignore"):
            stress = fields.stress().astype(np.float32, copy=False)
        von_mises = equivalent_stress(stress)
        if not np.isfinite(von_mises.max()):  # a solver's overflow counts as no stress
            stress = np.where(np.isinf(stress), np.nan, stress)
            von_mises = equivalent_stress(stress)
        self._writer.case("by_case/shells", index, {"stress": stress})
        if self._inputs.relief is not None:  # the net section at an opening has the mesh's stress
            von_mises = (von_mises / self._inputs.relief).astype(np.float32)
        self.shells.add(von_mises, case.yield_allowable)
        beams = len(self._inputs.model.beams)
        axial = fields.beam_stress() if fields.beam_stress else np.full(beams, np.nan)
        self._writer.case("by_case/beams", index, {"stress": axial})
        self.beams.add(np.abs(axial), case.yield_allowable)
        if not (von_mises > 0).any():
            self.unloaded.append(case.id)
        return TakenCase(stress, self._balance(fields, stress))

    def _balance(self, case: LoadCase, stress: Floats | None = None) -> Balance:
        if case.parts:
            return combined([(factor, part.id, self._balance(part)) for factor, part in case.parts])
        if case.id not in self._balances:
            solved = self._as_solved[case.id]
            unchanged = stress if solved.stress is case.stress else None
            self._balances[case.id] = self._audit(solved, unchanged)
        return self._balances[case.id]
