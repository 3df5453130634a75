"""What a view shows. Flags, the arguments of `plot` and the keys of the window all set this."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from readers.common.errors import InputError

AXES = "xyz"
# Degrees round the vertical from the model's length, and above the horizon.
CAMERAS = {
    "above": (-125, 32),
    "below": (-125, -48),
    "top": (-90, 89.99),
    "bottom": (-90, -89.99),
    "side": (-90, 0),
    "end": (180, 0),
}
SMALLEST_SIZE, LARGEST_SIZE = (640, 400), (4096, 4096)


@dataclass(frozen=True)
class Slab:
    """What lies between two values of a global coordinate, in mm."""

    axis: int
    low: float
    high: float

    def __str__(self) -> str:
        axis = AXES[self.axis]
        if math.isinf(self.high):
            return f"{axis} ≥ {self.low:.0f} mm"
        low = f"{self.low:.0f} ≤ " if math.isfinite(self.low) else ""
        return f"{low}{axis} ≤ {self.high:.0f} mm"


@dataclass(frozen=True)
class Settings:
    field: str
    load_case: int | None = None  # the solver's number; None for each panel's governing one
    failures: bool = False
    hide_top: bool = False
    clip: tuple[Slab, ...] = ()
    recognition: bool = False
    labels: int = 5
    selected: int | None = None  # row among the shells, then the beams
    camera: str = "above"

    @property
    def drawn(self) -> tuple[object, ...]:
        """Where this stays the same, so do the faces and their colours."""
        return self.field, self.load_case, self.failures, self.hide_top, self.recognition


def read_clip(given: str | Sequence[str]) -> tuple[Slab, ...]:
    """From texts such as "x=0:6400" and "z=:-10". Several on one axis leave what they share."""
    slabs: dict[int, Slab] = {}
    for text in [given] if isinstance(given, str) else given:
        slab = _slab(text)
        before = slabs.get(slab.axis, slab)
        if max(before.low, slab.low) >= min(before.high, slab.high):
            raise InputError(f"--clip {text}: it shares nothing with {before}. Give one range.")
        slabs[slab.axis] = Slab(slab.axis, max(before.low, slab.low), min(before.high, slab.high))
    return tuple(slabs.values())


def _slab(text: str) -> Slab:
    try:
        axis, ends = "".join(str(text).lower().split()).split("=")
        low, high = ends.split(":")
        slab = Slab(list(AXES).index(axis), float(low or "-inf"), float(high or "inf"))
    except ValueError:
        slab = None
    if slab is None or not slab.low < slab.high or (math.isinf(slab.low) and math.isinf(slab.high)):
        raise InputError(
            f"--clip {text}: give an axis and the range to keep in mm, the lower end first, "
            "such as x=0:6400, y=3000: or z=:-10."
        )
    return slab


def read_size(given: str | Sequence[int]) -> tuple[int, int]:
    """From "1600x1000" or a pair."""
    try:
        parts = given.lower().replace("×", "x").split("x") if isinstance(given, str) else given
        width, height = (int(part) for part in parts)
    except (TypeError, ValueError):
        width = height = 0
    sides = zip(SMALLEST_SIZE, (width, height), LARGEST_SIZE, strict=True)
    if not all(least <= side <= most for least, side, most in sides):
        limits = " to ".join("x".join(map(str, size)) for size in (SMALLEST_SIZE, LARGEST_SIZE))
        raise InputError(f"--size {given}: give width and height in pixels, from {limits}.")
    return width, height


def one_of(given: str, choices: Sequence[str], flag: str) -> str:
    """The choice that was meant, whatever its case, and with - or _ between its words."""

    def plain(word: str) -> str:
        return word[:1].lower() + word[1:].lower().replace("-", "_")

    for choice in choices:
        if plain(choice) == plain(str(given).strip()):
            return choice
    raise InputError(f"{flag} {given}: unknown here. Choose from {', '.join(choices)}.")
