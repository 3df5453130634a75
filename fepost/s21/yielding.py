"""UR S21 [3.1.1]: each element's stress against its yield stress, over all load cases."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fepost.common.verdict import FAIL, NOT_ASSESSED, PASS
from readers.common.arrays import Bools, Floats

NOT_COUNTED = -1  # a status: excluded by the user, or no load types were named


class YieldEnvelope:
    """Keeps for each element the load case that uses most of its allowable stress."""

    def __init__(self, yield_stress: Floats) -> None:
        self._yield_stress = yield_stress
        self._demand = np.full(len(yield_stress), -1.0, np.float32)  # stress / allowable
        self._case = np.full(len(yield_stress), -1, np.int32)
        self._gaps = np.isnan(yield_stress)
        self._allowables: list[float] = []

    def add(self, stress: Floats | None, allowable: float) -> None:
        """The next load case: von Mises stress of shells, or the size of beams' axial stress."""
        if stress is None:
            self._gaps[:] = True
        else:
            demand = stress / np.float32(allowable)
            self._gaps |= np.isnan(demand)
            np.putmask(self._case, demand > self._demand, len(self._allowables))
            np.fmax(self._demand, demand, out=self._demand)
        self._allowables.append(allowable)

    def table(self, counted: Bools, doubted: bool = False) -> dict[str, NDArray[Any]]:
        """Stresses that are `doubted` may be too low, so no element passes."""
        allowable = np.array([*self._allowables, np.nan])[self._case]
        stress = self._demand * allowable
        utilisation = stress / self._yield_stress
        failed = utilisation > allowable
        status = np.where(failed, FAIL, np.where(self._gaps | doubted, NOT_ASSESSED, PASS))
        utilisation[status == NOT_ASSESSED] = np.nan
        return {
            "stress": stress.astype(np.float32),
            "utilisation": utilisation.astype(np.float32),
            "case": self._case,
            "status": np.where(counted, status, NOT_COUNTED).astype(np.int8),
        }
