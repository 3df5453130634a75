"""The hull girder loads that the user gives, and the ultimate strength criterion of UR S11A [5]."""

import math
from dataclasses import asdict, dataclass

from readers.common.errors import InputError

WAVE_FACTOR, CAPACITY_FACTOR = 1.2, 1.05
DOUBLE_BOTTOM_FACTOR = {"hogging": 1.15, "sagging": 1.0}
_LARGEST = 1e12


@dataclass(frozen=True)
class HullLoads:
    """Still water plus wave, in kNm and kN. None is not given."""

    hogging: float | None = None
    sagging: float | None = None  # of either sign
    shear: float | None = None
    still_max: float | None = None  # M_Smax, the still-water part of `hogging`; hogging positive
    still_min: float | None = None  # M_Smin, that of `sagging`; hogging positive too

    def __post_init__(self) -> None:
        for name, value in asdict(self).items():
            if value is not None and not (math.isfinite(value) and abs(value) < _LARGEST):
                flag = name.replace("_", "-")
                raise InputError(f"--{flag}: {value:g} is no load. Give a number in kNm or kN.")
        if (self.hogging or 0) < 0:
            raise InputError("--hogging: the moment is negative. Give a sagging one as --sagging.")
        for sense, flag, sign in (("hogging", "--still-max", 1), ("sagging", "--still-min", -1)):
            still = self.still_water(sense)
            total = self.moments.get(sense)
            if still is not None and (total is None or sign * still > abs(total)):
                raise InputError(
                    f"{flag}: this is the still-water part of --{sense}. Give --{sense} as the "
                    "sum of the still-water and wave moments."
                )

    @property
    def moments(self) -> dict[str, float]:
        """Those that are given, hogging positive."""
        senses = (("hogging", 1, self.hogging), ("sagging", -1, self.sagging))
        return {name: sign * abs(size) for name, sign, size in senses if size is not None}

    @property
    def absent(self) -> list[str]:
        return [name for name in ("hogging", "sagging", "shear") if getattr(self, name) is None]

    @property
    def given(self) -> bool:
        return len(self.absent) < 3

    def design_moment(self, sense: str) -> float:
        """[5.2], its size in kNm. A moment not split counts as all wave."""
        still = self.still_water(sense) or 0.0
        return abs(still + WAVE_FACTOR * (self.moments[sense] - still))

    def ultimate_utilisation(self, sense: str, capacity: float) -> float:
        """[5.4], for a capacity in kNm."""
        return self.design_moment(sense) * CAPACITY_FACTOR * DOUBLE_BOTTOM_FACTOR[sense] / capacity

    def still_water(self, sense: str) -> float | None:
        return self.still_max if sense == "hogging" else self.still_min
