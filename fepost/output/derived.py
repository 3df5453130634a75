"""What the commands share that derive a table of panels from a stored run."""

from collections.abc import Sequence
from pathlib import Path

from fepost.store import RESULTS_FILE, Run, open_run
from fepost.writers.staging import require_folder
from readers.common.errors import InputError


def default_folder(source: Path) -> Path:
    """The folder of a run that was named by its folder or by its results.h5."""
    return source if source.is_dir() else source.parent


def folder_for(run: Run, out: Path, names: Sequence[str], inputs: Sequence[Path] = ()) -> Path:
    """`out`, unless the files would replace an input or stand beside another run's results."""
    require_folder(out, names, inputs, "Rename it.")
    beside = isinstance(run.source, Path) and out.exists() and out.samefile(run.source.parent)
    if not beside and (out / RESULTS_FILE).exists() and open_run(out).summary != run.summary:
        raise InputError(
            f"{out}: this folder holds another run, whose {names[0]} it would seem to be. "
            "Choose another output folder."
        )
    return out
