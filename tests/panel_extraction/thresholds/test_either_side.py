"""Each threshold has a model just below it and one just above, which the user can tell apart."""

import pytest

from panel_extraction import thresholds
from tests.panel_extraction.thresholds import (  # noqa: F401 - they fill the registry
    curves,
    joints,
    mesh,
    openings,
    profiles,
    rectangles,
    regions,
    roles,
    upstands,
)
from tests.panel_extraction.thresholds.registry import SIDES


@pytest.mark.parametrize("side", SIDES, ids=lambda side: f"{side.threshold} at {side.value}")
def test_outcome(side):
    assert side.outcome() == side.expected


def test_every_threshold_has_an_entry():
    names = set()
    for name, value in vars(thresholds).items():
        if name.isupper():
            names |= {f"{name}[{k}]" for k in range(len(value))} if type(value) is tuple else {name}
    assert {side.threshold for side in SIDES} == names
