"""From utilisations to a status per panel, and from those to the verdict of a run."""

from dataclasses import replace
from enum import IntEnum

import numpy as np

from fepost.rules.interface import Floats, Ints, Notes, Utilisations, Words

STATUSES = ("pass", "not assessed", "fail")  # from best to worst
PASS, NOT_ASSESSED, FAIL = range(3)


class ExitStatus(IntEnum):
    PASS = 0
    FAIL = 1
    REFUSED = 2
    NOT_ASSESSED = 3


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


def status_words(status: Ints) -> Words:
    return np.array(STATUSES)[status]


def exit_status(*, failed: bool, incomplete: bool) -> ExitStatus:
    if failed:
        return ExitStatus.FAIL
    return ExitStatus.NOT_ASSESSED if incomplete else ExitStatus.PASS
