"""Write whole or not at all: files are made aside, then moved into place."""

import shutil
import time
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from readers.common.errors import InputError

_ABANDONED_SECONDS = 24 * 3600


def require_folder(out: Path, names: Sequence[str], inputs: Iterable[Path], cure: str) -> None:
    """Refuse an output that is no folder, or whose files of these names would replace an input."""
    if out.exists() and not out.is_dir():
        raise InputError(f"{out}: this is a file. Give a folder for the output.")
    for path in inputs:
        if path.exists() and any((out / n).exists() and path.samefile(out / n) for n in names):
            raise InputError(f"{path}: the output would replace this input. {cure}")


@contextmanager
def staged_directory(folder: Path, outdated: Iterable[str] = ()) -> Iterator[Path]:
    """Yield an empty folder whose content replaces that of the same name in `folder` on success.

    Names in `outdated` are removed with the same step; the user's other files stay.
    """
    missing = [path for path in (folder, *folder.parents) if not path.exists()]
    # Not mkdtemp: on Windows its private permissions would follow the files into place.
    work = folder / f".fepost-{uuid.uuid4().hex[:8]}"
    try:
        _remove_abandoned(folder)
        (work / "new").mkdir(parents=True)
        yield work / "new"
        _swap(work, folder, outdated)
        missing = []
    except OSError as error:
        name = Path(error.filename).name if isinstance(error.filename, str) else "the output"
        raise InputError(
            f"{folder}: cannot write {name} ({error.strerror or error}). Close any program that "
            "has it open, free disk space, or choose another output. Earlier output is unchanged."
        ) from error
    finally:
        shutil.rmtree(work / "new", ignore_errors=True)
        # Only empty folders go: `old` still holds files if even the roll-back failed.
        for path in (work / "old", work, *missing):
            with suppress(OSError):
                path.rmdir()


@contextmanager
def staged_file(path: Path) -> Iterator[Path]:
    """Yield a path to write, which replaces `path` on success."""
    if path.is_dir():
        raise InputError(f"{path}: this is a folder. Give the name of a file to write.")
    with staged_directory(path.parent) as stage:
        yield stage / path.name


def _remove_abandoned(folder: Path) -> None:
    """A killed run leaves its half-written files. Younger ones may be another run's, at work."""
    for new in folder.glob(".fepost-*/new"):
        with suppress(OSError):
            if time.time() - new.stat().st_mtime > _ABANDONED_SECONDS:
                shutil.rmtree(new)
                new.parent.rmdir()


def _swap(work: Path, folder: Path, outdated: Iterable[str]) -> None:
    """Move the old files out and the new ones in; undo every move if one is refused."""
    new, old = work / "new", work / "old"
    old.mkdir()
    written = sorted(path.name for path in new.iterdir())
    replaced = [name for name in sorted({*written, *outdated}) if (folder / name).exists()]
    for name in replaced:
        if Path(name).suffix and (folder / name).is_dir():  # the user's, and all in it would go
            raise InputError(f"{folder / name}: a folder has the name of an output. Rename it.")
    moves = [(folder / name, old / name) for name in replaced]
    moves += [(new / name, folder / name) for name in written]
    started = []
    try:
        for source, target in moves:
            started.append((source, target))
            source.rename(target)
    except BaseException:
        for source, target in reversed(started):
            if not source.exists():
                target.rename(source)
        raise
    shutil.rmtree(old, ignore_errors=True)
