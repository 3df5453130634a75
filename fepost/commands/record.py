"""What a table's or a hull's run notes beside its output, so that a report shows that very run."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

from fepost import __version__
from fepost.common.hashing import hashing
from fepost.writers.json_file import Json
from readers.common.errors import InputError
from readers.common.text import read_bytes

PAGE, WORKBOOK = REPORT_FILES = ("report.html", "report.xlsx")
TABLE_MARK = "<!-- report of the table "


def new_record(**content: object) -> Json:
    created = datetime.now(UTC).isoformat(timespec="seconds")
    return {"created": created, "version": __version__, **content}


def digest_of(path: Path) -> str:
    with hashing() as hashes:
        return str(hashes.of([path])[0]["sha256"])


def require_unchanged(path: Path, digest: str, cure: str) -> None:
    if not path.is_file() or digest_of(path) != digest:
        state = "has changed" if path.is_file() else "has gone"
        raise InputError(f"{path}: this {state} since the run. {cure}")


def read_json(path: Path) -> Json:
    return {**json.loads(read_bytes(path))}


@contextmanager
def as_written(path: Path | str, cure: str) -> Iterator[None]:
    """Refuse output that lacks what fepost writes into it."""
    try:
        yield
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise InputError(f"{path}: this is not as fepost wrote it ({error!r}). {cure}") from error


def mark_of(results: Path) -> str:
    """Stands in a table's report, since a folder may hold the results of several tables."""
    name = results.name.casefold().encode(errors="replace")
    return f"{TABLE_MARK}{hashlib.sha256(name).hexdigest()} -->"


def has_report(folder: Path, mark: str) -> bool:
    return (folder / PAGE).is_file() and mark.encode() in read_bytes(folder / PAGE)
