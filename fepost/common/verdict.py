"""From utilisations to a status per panel, and from those to the verdict of a run."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from fepost.rules.interface import Floats, Ints, Notes, Utilisations, Words

STATUSES = ("pass", "not assessed", "fail")  # from best to worst
PASS, NOT_ASSESSED, FAIL = range(3)
NOT_COUNTED = -1  # the status of a check that is not in the verdict
NOT_CHECKED = "not checked"  # unlike "not assessed", it leaves the verdict alone


@dataclass(frozen=True)
class Verdict:
    """Of any command that judges. A failure decides, whatever else is missing."""

    failed: bool
    incomplete: bool

    @property
    def word(self) -> str:
        return STATUSES[FAIL if self.failed else NOT_ASSESSED if self.incomplete else PASS]

    @property
    def exit_status(self) -> int:
        return 1 if self.failed else 3 if self.incomplete else 0


class StatusCounts(NamedTuple):
    passing: int
    not_assessed: int
    failing: int

    @classmethod
    def of(cls, status: Ints) -> Self:
        return cls(*np.bincount(status[status != NOT_COUNTED], minlength=len(STATUSES)).tolist())

    def by_key(self) -> dict[str, int]:
        """As the JSON files name them."""
        return dict(zip(("pass", "not_assessed", "fail"), self, strict=True))


def reported(found: Utilisations, allowable: Floats | float) -> Utilisations:
    """`eta` is the largest of its three parts, unless a further check alone fails the row."""
    if found.mode_of_parts is None or np.array_equal(found.mode, found.mode_of_parts):
        return found
    parts = np.fmax(found.eta_plate, np.fmax(found.eta_overall, found.eta_stiffener))
    of_parts = (found.eta > parts) & ((found.eta > allowable) == (parts > allowable))
    return replace(
        found,
        eta=np.where(of_parts, parts, found.eta),
        mode=np.where(of_parts, found.mode_of_parts, found.mode),
    )


def judge(found: Utilisations, allowable: Floats | float) -> tuple[Ints, Floats, Notes]:
    """Each row's index in STATUSES, the utilisation to report, and the reason for any doubt.

    A check that fails decides, whatever else is missing. Otherwise a missing check leaves the
    utilisation NaN, so that a part is never read as the whole.
    """
    found = reported(found, allowable)
    unchecked = found.unchecked.astype(bool)
    passes = (found.eta <= allowable) & ~unchecked & ~found.out_of_range.astype(bool)
    status = np.where(found.eta > allowable, FAIL, np.where(passes, PASS, NOT_ASSESSED))
    eta = np.where(unchecked & (status != FAIL), np.nan, found.eta)
    return status, eta, np.where(unchecked, found.unchecked, found.out_of_range)


def status_words(status: Ints | int) -> Words:
    return np.array([*STATUSES, "not counted"])[status]
