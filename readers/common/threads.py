"""Independent pieces of array work on several cores: numpy lets go of the interpreter's lock."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from typing import TypeVar

First = TypeVar("First")
Second = TypeVar("Second")


def both(first: Callable[[], First], second: Callable[[], Second]) -> tuple[First, Second]:
    """The two results. If both fail, the error is the first's, as if they had run in turn."""
    with ThreadPoolExecutor(1) as pool:
        beside = pool.submit(copy_context().run, second)  # the context holds numpy's error state
        return first(), beside.result()
