"""Threads for work that numpy does without the interpreter's lock."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Value = TypeVar("Value")

WORKERS = min(os.cpu_count() or 1, 4)  # each holds a load case; more gain little


def in_order(work: Callable[[Item], Value], items: Iterable[Item]) -> Iterator[Value]:
    """Like `map`. Unlike Executor.map it runs only a little ahead, which bounds the memory."""
    pending: deque[Future[Value]] = deque()
    with ThreadPoolExecutor(WORKERS) as pool:
        try:
            for item in items:
                pending.append(pool.submit(work, item))
                if len(pending) > WORKERS:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            for future in pending:
                future.cancel()
