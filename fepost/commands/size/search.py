"""For each panel, the first of its candidates that passes in every load case.

No candidate is skipped, since a utilisation need not fall with thickness or weight. Most are
ruled out by the few load cases that were worst so far; only the survivor meets them all.
"""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np

from fepost.commands.size.trial import Designs, Subject, Trial, passes
from fepost.rules.interface import Loads
from readers.common.arrays import Bools, Ints, take, with_rows
from readers.common.groups import first_rows, spread

NONE = -1
_CASES_KEPT = 4
_DESIGNS_AT_ONCE = 20_000


@dataclass(frozen=True, eq=False)
class Candidates:
    """Numbered from `first` to `last`. The arrays have a row per panel of the run."""

    first: Ints
    last: Ints
    designs: Callable[[Ints, Ints], Designs]  # from panels and numbers
    tolerated: Bools  # a violation does not rule a candidate out
    plate_only: bool = False


def first_passing(subject: Subject, wanted: Bools, candidates: Candidates, case: Ints) -> Ints:
    """The number for each wanted panel, else NONE. `case` is a guess of each one's worst."""
    number, found = candidates.first.copy(), np.full(len(wanted), NONE)
    case = case.copy()
    panels: Ints = np.flatnonzero(wanted)
    sieves: deque[tuple[Loads, Ints]] = deque(maxlen=_CASES_KEPT)
    while len(panels):
        sieves.append((_loads_in(subject, panels, case), case.copy()))
        panels = _sift(subject, candidates, panels, number, sieves)
        if not len(panels):
            break
        trial = Trial(subject, candidates.designs(panels, number[panels]), candidates.plate_only)
        worst = trial.in_all_cases()
        good = passes(worst, candidates.tolerated[panels])
        found[panels[good]] = number[panels[good]]
        case[panels] = worst.case
        panels = panels[~good]
        number[panels] += 1
    return found


def _loads_in(subject: Subject, panels: Ints, case: Ints) -> Loads:
    """Each rectangle's loads in the load case of its panel."""
    of_rectangle = case[subject.rectangles.panel]
    gathered = Loads(*np.full((len(fields(Loads)), len(of_rectangle)), np.nan))
    for index in np.unique(case[panels]):
        rows = np.flatnonzero(of_rectangle == index)
        gathered = with_rows(gathered, rows, take(subject.run.loads(int(index)), rows))
    return gathered


def _sift(
    subject: Subject,
    candidates: Candidates,
    panels: Ints,
    number: Ints,
    sieves: deque[tuple[Loads, Ints]],
) -> Ints:
    """Advance `number` to the next candidate that no sieve stops. Returns who has one."""
    last, waiting = candidates.last, panels
    while len(waiting := waiting[number[waiting] <= last[waiting]]):
        width = max(_DESIGNS_AT_ONCE // len(waiting), 1)
        count = np.minimum(last[waiting] - number[waiting] + 1, width)
        owner, numbers = spread(number[waiting], count)
        panel = waiting[owner]
        trial = Trial(subject, candidates.designs(panel, numbers), candidates.plate_only)
        left = np.ones(len(panel), bool)
        for loads, case in sieves:
            found = trial.check(loads, case[panel[trial.design]])
            left &= ~trial.rejected(found, candidates.tolerated[panel])
        first = first_rows(owner[left], len(waiting))
        number[waiting] = np.where(
            first >= 0, np.append(numbers[left], 0)[first], number[waiting] + count
        )
        waiting = waiting[first < 0]
    return panels[number[panels] <= last[panels]]
