"""SHA-256 of the inputs, found in the background while they are read and checked."""

import hashlib
from collections.abc import Iterable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from pathlib import Path
from threading import Event
from typing import Any

from readers.common.errors import InputError
from readers.common.threads import Start, workers

_BLOCK = 1 << 21


class Hashes:
    def __init__(self, start: Start, abandoned: Event) -> None:
        self._start, self._abandoned = start, abandoned
        self._started: dict[Path, Future[dict[str, Any]]] = {}

    def start(self, paths: Iterable[Path]) -> None:
        for path in paths:
            if path not in self._started:
                self._started[path] = self._start(self._describe, path)

    def of(self, paths: Iterable[Path]) -> list[dict[str, Any]]:
        paths = list(paths)
        self.start(paths)
        return [self._started[path].result() for path in paths]

    def _describe(self, path: Path) -> dict[str, Any]:
        digest, block, size = hashlib.sha256(), memoryview(bytearray(_BLOCK)), 0
        try:
            with path.open("rb", buffering=0) as file:
                while (count := file.readinto(block)) and not self._abandoned.is_set():
                    digest.update(block[:count])
                    size += count
        except OSError as error:
            raise InputError(
                f"{path}: cannot be read ({error.strerror}). Close any program that holds it."
            ) from error
        return {"path": str(path), "bytes": size, "sha256": digest.hexdigest()}


@contextmanager
def hashing() -> Iterator[Hashes]:
    abandoned = Event()
    with workers() as start:
        try:
            yield Hashes(start, abandoned)
        finally:
            abandoned.set()  # a refusal need not wait for tens of gigabytes
