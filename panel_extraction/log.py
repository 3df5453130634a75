"""What the user is told: findings with their place, and entries that have no effect."""

import numpy as np

from panel_extraction.structure import Findings
from readers.common.arrays import Bools, Floats, Ints, no_notes, stacked, take
from readers.common.errors import InputError
from readers.common.groups import first_rows


class FindingLog:
    def __init__(self) -> None:
        nothing = Findings(np.empty(0, str), np.empty(0, int), np.empty((0, 3)), no_notes(0))
        self._parts = [nothing]

    def add(
        self, kind: str, message: str, element: Ints, place: Floats, group: Ints | None = None
    ) -> None:
        """With `group`, one finding per group, at its lowest element."""
        if len(element) == 0:
            return
        rows = np.argsort(element, kind="stable")
        if group is not None:
            kinds, label = np.unique(group[rows], return_inverse=True)
            rows = rows[np.sort(first_rows(label, len(kinds)))]
        messages = np.full(len(rows), message, object)
        self._parts.append(Findings(np.full(len(rows), kind), element[rows], place[rows], messages))

    def table(self) -> Findings:
        found = stacked(*self._parts)
        return take(found, np.argsort(found.kind, kind="stable"))


def require_effect(effective: Bools | np.bool_ | bool, source: str, cause: str) -> None:
    if not np.any(effective):
        raise InputError(f"{source} has no effect: {cause}. Correct the entry or remove it.")
