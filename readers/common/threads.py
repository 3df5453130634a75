"""Independent pieces of work on several cores: numpy lets go of the interpreter's lock."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from itertools import islice
from typing import Any, TypeVar

Item = TypeVar("Item")
Value = TypeVar("Value")
Start = Callable[..., Future[Any]]  # takes a function and its arguments

_MOST_WORKERS = min(os.cpu_count() or 1, 4)  # each holds a load case; more gain little


@contextmanager
def workers(count: int = 1) -> Iterator[Start]:
    """Start work beside the caller, in its numpy error state. Leaving drops what has not begun."""
    pool = ThreadPoolExecutor(count)
    try:
        yield lambda work, *arguments: pool.submit(copy_context().run, work, *arguments)
    finally:
        pool.shutdown(cancel_futures=True)


def both(first: Callable[[], Item], second: Callable[[], Value]) -> tuple[Item, Value]:
    """The two results. If both fail, the error is the first's, as if they had run in turn."""
    with workers() as start:
        beside = start(second)
        return first(), beside.result()


def ahead(
    start: Start, work: Callable[[Item], Value], items: Iterable[Item], lead: int
) -> Iterator[Value]:
    """Like `map`, but it begins at once and stays `lead` items ahead, which bounds the memory."""
    started = (start(work, item) for item in items)
    pending = deque(islice(started, lead))

    def results() -> Iterator[Value]:
        while pending:
            pending.extend(islice(started, 1))
            yield pending.popleft().result()

    return results()


def in_order(work: Callable[[Item], Value], items: Iterable[Item]) -> Iterator[Value]:
    """Like `map`, on several cores."""
    with workers(_MOST_WORKERS) as start:
        yield from ahead(start, work, items, _MOST_WORKERS)
