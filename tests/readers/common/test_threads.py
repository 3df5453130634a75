"""The thread helper keeps order, runs only a little ahead, and passes errors on."""

import numpy as np
import pytest

from readers.common.threads import ahead, both, in_order, workers


def test_results_keep_the_order_of_the_items():
    assert list(in_order(lambda n: n * n, range(50))) == [n * n for n in range(50)]


def test_work_starts_at_once_and_stays_a_few_items_ahead():
    taken = []
    with workers() as start:
        results = ahead(start, str, (taken.append(n) or n for n in range(100)), 3)
        assert taken == [0, 1, 2]
        assert (next(results), taken) == ("0", [0, 1, 2, 3])


def test_of_two_errors_the_first_is_raised():
    with pytest.raises(KeyError):
        both(lambda: {}["absent"], lambda: 1 / 0)


def test_a_worker_has_the_callers_error_state():
    with np.errstate(divide="ignore"):
        assert list(in_order(lambda n: np.float64(1) / n, [0])) == [np.inf]
