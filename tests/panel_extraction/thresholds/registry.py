"""Each threshold's entry: a model with one parameter, and what it gives on either side.

The values are written out, never read from thresholds.py, so that a changed threshold fails.
"""

from collections.abc import Callable
from typing import NamedTuple

from readers.common.errors import InputError

REFUSED = "refused"


class Side(NamedTuple):
    threshold: str
    value: float
    expected: object
    model: Callable
    fixed: dict

    def outcome(self):
        try:
            return self.model(self.value, **self.fixed)
        except InputError:
            return REFUSED


SIDES = []


def limit(thresholds, outcomes, **fixed):
    """`thresholds` are names such as "FOLD" or "END_GAP[0]", with spaces between them.

    `outcomes` maps the two values of the function's first argument to what it returns.
    """
    below, above = outcomes.values()
    assert below != above

    def register(model):
        for name in thresholds.split():
            SIDES.extend(Side(name, *side, model, fixed) for side in outcomes.items())
        return model

    return register
