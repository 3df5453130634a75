"""Progress of long work, on standard error. Short work stays silent."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol

_SECONDS_BETWEEN_LINES = 2.0


class Progress(Protocol):
    def __call__(self, stage: str, done: int = 0, total: int | None = None) -> None: ...


def _silent(stage: str, done: int = 0, total: int | None = None) -> None:
    """No progress is shown."""


class _Lines:
    """For a log file, where a bar cannot be redrawn."""

    def __init__(self) -> None:
        self._last = time.monotonic()

    def __call__(self, stage: str, done: int = 0, total: int | None = None) -> None:
        if time.monotonic() - self._last >= _SECONDS_BETWEEN_LINES:
            self._last = time.monotonic()
            print(
                f"{stage}: {done + 1} of {total}" if total else stage, file=sys.stderr, flush=True
            )


@contextmanager
def shown(wanted: bool) -> Iterator[Progress]:
    if not (wanted and sys.stderr.isatty()):
        yield _Lines() if wanted else _silent
        return
    from rich import progress
    from rich.console import Console

    columns = ("{task.description}", progress.BarColumn(), progress.TaskProgressColumn())
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        stages: list[str] = []

        def show(stage: str, done: int = 0, total: int | None = None) -> None:
            if stage not in stages:
                stages.append(stage)
                for task in bar.task_ids:
                    bar.remove_task(task)
                bar.add_task(stage, total=total)
            bar.update(bar.task_ids[0], completed=done)

        yield show
