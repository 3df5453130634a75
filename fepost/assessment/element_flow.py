"""The work on each load case that needs no panels, done on another core while they are found."""

from collections.abc import Sequence

import numpy as np

from fepost.inputs.record import Inputs
from fepost.s21.criteria import equivalent_stress
from fepost.s21.yielding import YieldEnvelope
from fepost.store import Case
from fepost.store.writer import Writer
from readers.common.arrays import Floats
from readers.common.threads import Start, ahead

# How far it runs ahead, so that memory does not grow with the load cases.
_MOST_CASES = 24
_MOST_BYTES = 96 << 20
_BYTES_PER_SHELL = 12


class ElementFlow:
    """Reads and stores the stresses in order. The attributes are final once all were taken."""

    def __init__(self, inputs: Inputs, cases: Sequence[Case], writer: Writer, start: Start) -> None:
        """`start` has one worker, which keeps the load cases in order."""
        self._inputs, self._cases, self._writer = inputs, cases, writer
        self.shells = YieldEnvelope(inputs.model.shells.yield_stress)
        self.beams = YieldEnvelope(inputs.model.beams.yield_stress)
        self.unloaded: list[int] = []  # load cases in which no shell is stressed
        room = _MOST_BYTES // (_BYTES_PER_SHELL * len(inputs.model.shells))
        self.stresses = ahead(start, self._read, range(len(cases)), min(max(room, 2), _MOST_CASES))

    def _read(self, index: int) -> Floats:
        fields, case = self._inputs.load_cases[index], self._cases[index]
        assert fields.stress
        with np.errstate(over="ignore"):
            stress = fields.stress().astype(np.float32, copy=False)
        von_mises = equivalent_stress(stress)
        if not np.isfinite(von_mises.max()):  # a solver's overflow counts as no stress
            stress = np.where(np.isinf(stress), np.nan, stress)
            von_mises = equivalent_stress(stress)
        self._writer.case("by_case/shells", index, {"stress": stress})
        self.shells.add(von_mises, case.yield_allowable)
        axial = np.abs(fields.beam_stress()) if fields.beam_stress else None
        self.beams.add(axial, case.yield_allowable)
        if not (von_mises > 0).any():
            self.unloaded.append(case.id)
        return stress
