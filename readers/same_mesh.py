"""For result files that carry their own mesh: make sure that it is the model's."""

from pathlib import Path

import numpy as np

from readers.common.arrays import Floats, Ints, rows_of
from readers.common.errors import InputError
from readers.model import Field, Model

_PLACE_TOLERANCE = 1e-5  # of the largest coordinate: above the rounding of any format
_PROPERTY_TOLERANCE = 1e-3


def require_same_mesh(own: Model, model: Model) -> None:
    """Refuse unless both have the same elements, in the same places, equally thick and stiff."""
    if difference := _difference(own, model):
        raise other_model(own.files[0], model, difference)


def other_model(path: Path, model: Model, difference: str) -> InputError:
    return InputError(
        f"{path}: these are results of another model than {model.files[0].name}: {difference}. "
        "Solve the model again, or give the model that was solved."
    )


def rows_onto(read: Field | None, ids: Ints, wanted: Ints) -> Field | None:
    """A field with a row for each of `ids` as one for `wanted`; NaN where it has none."""
    if read is None or np.array_equal(ids, wanted):
        return read
    rows = rows_of(ids, wanted)

    def moved() -> Floats:
        values = read()[rows]
        values[rows < 0] = np.nan
        return values

    return moved


def _difference(own: Model, model: Model) -> str:
    tolerance = _PLACE_TOLERANCE * np.abs(model.points).max(initial=0)
    for theirs, ours in ((own.shells, model.shells), (own.beams, model.beams)):
        if not np.array_equal(theirs.ids, ours.ids):
            return f"element {np.setxor1d(theirs.ids, ours.ids)[0]} is in only one of them"
        apart = np.abs(own.points[theirs.nodes] - model.points[ours.nodes]).max(axis=2, initial=0)
        moved = ((apart > tolerance) & (ours.nodes >= 0)) | ((theirs.nodes < 0) != (ours.nodes < 0))
        if moved.any():
            return f"element {ours.ids[moved.any(axis=1)][0]} lies elsewhere"
    for name in ("thickness", "modulus"):
        before, now = getattr(own.shells, name), getattr(model.shells, name)
        if (changed := np.abs(before - now) > _PROPERTY_TOLERANCE * now).any():
            return f"element {model.shells.ids[changed][0]} has another {name}"
    return ""
