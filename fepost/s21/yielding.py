"""UR S21 [3.1.1]: each element's stress against its yield stress, over all load cases."""

from dataclasses import dataclass

import numpy as np

from fepost.common.verdict import FAIL, NOT_ASSESSED, NOT_COUNTED, PASS
from readers.common.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class YieldResults:
    """A row per shell or beam, in the load case that uses most of its allowable stress."""

    stress: Floats  # N/mm²
    utilisation: Floats  # over the yield stress
    case: Ints  # row of the run's load cases, or -1
    status: Ints  # NOT_COUNTED if the user excludes it, or below yield without load types


class YieldEnvelope:
    """Keeps for each element the load case that uses most of its allowable stress."""

    def __init__(self, yield_stress: Floats) -> None:
        self._yield_stress = yield_stress
        self._demand = np.full(len(yield_stress), -1.0, np.float32)  # stress / allowable
        self._case = np.full(len(yield_stress), -1, np.int32)
        self._gaps = np.isnan(yield_stress)
        self._allowables: list[float] = []

    def add(self, stress: Floats, allowable: float) -> None:
        """The next load case: von Mises stress of shells, or the size of beams' axial stress."""
        demand = stress / np.float32(allowable)
        self._gaps |= np.isnan(demand)
        np.putmask(self._case, demand > self._demand, len(self._allowables))
        np.fmax(self._demand, demand, out=self._demand)
        self._allowables.append(allowable)

    def results(
        self, counted: Bools, doubted: Bools | bool = False, carrying: Bools | bool = False
    ) -> YieldResults:
        """Stresses that are `doubted` may be too low, so they do not pass. A `carrying` element
        that is not `counted` against its allowable still fails beyond its yield stress."""
        allowable = np.array([*self._allowables, np.nan])[self._case]
        stress = self._demand * allowable
        utilisation = stress / self._yield_stress
        failed = utilisation > allowable
        status = np.where(failed, FAIL, np.where(self._gaps | doubted, NOT_ASSESSED, PASS))
        counted = counted | carrying & (utilisation > 1)
        utilisation[status == NOT_ASSESSED] = np.nan
        status = np.where(counted, status, NOT_COUNTED).astype(np.int8)
        return YieldResults(
            stress.astype(np.float32), utilisation.astype(np.float32), self._case, status
        )
