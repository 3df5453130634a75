"""The work on each load case that needs no panels, done on another core while they are found."""

from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np

from fepost.inputs.reading import Inputs
from fepost.s21.criteria import equivalent_stress
from fepost.s21.yielding import YieldEnvelope
from fepost.store import Case
from fepost.store.writer import Writer
from readers.common.arrays import Floats

# How far it runs ahead, so that memory does not grow with the load cases.
_MOST_CASES = 24
_MOST_BYTES = 96 << 20
_BYTES_PER_SHELL = 12


class ElementFlow:
    """Reads and stores the stresses in order. The attributes are final once all were taken."""

    def __init__(
        self, inputs: Inputs, cases: Sequence[Case], writer: Writer, worker: ThreadPoolExecutor
    ) -> None:
        self._inputs, self._cases, self._writer, self._worker = inputs, cases, writer, worker
        self.shells = YieldEnvelope(inputs.model.shells.yield_stress)
        self.beams = YieldEnvelope(inputs.model.beams.yield_stress)
        self.unloaded: list[int] = []  # load cases in which no shell is stressed
        room = _MOST_BYTES // (_BYTES_PER_SHELL * len(inputs.model.shells))
        ahead = min(max(room, 2), _MOST_CASES, len(cases))
        self._pending = deque(worker.submit(self._read, index) for index in range(ahead))

    def stresses(self) -> Iterator[Floats]:
        for following in range(len(self._pending), len(self._pending) + len(self._cases)):
            stress = self._pending.popleft().result()
            if following < len(self._cases):
                self._pending.append(self._worker.submit(self._read, following))
            yield stress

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


@contextmanager
def element_flow(inputs: Inputs, cases: Sequence[Case], writer: Writer) -> Iterator[ElementFlow]:
    worker = ThreadPoolExecutor(1)
    try:
        yield ElementFlow(inputs, cases, writer, worker)
    finally:
        worker.shutdown(cancel_futures=True)
