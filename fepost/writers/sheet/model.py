"""The sections of a calculation sheet as plain data, for any renderer."""

import math
from dataclasses import dataclass

Value = float | int | str


@dataclass(frozen=True)
class Line:
    symbol: str
    meaning: str
    values: tuple[Value, ...]  # one, or one per stiffener
    unit: str = ""
    clause: str = ""

    @property
    def shown(self) -> str:
        """The values as they are printed; those of different stiffeners stand side by side."""
        texts = [show(value) for value in self.values]
        return " | ".join(texts if len(set(texts)) > 1 else texts[:1])


@dataclass(frozen=True)
class Listing:
    headers: tuple[str, ...]
    rows: tuple[tuple[Value, ...], ...]


@dataclass(frozen=True)
class Section:
    """Rendered in the order of its fields; all but the title may be empty."""

    title: str
    lines: tuple[Line, ...] = ()
    listing: Listing | None = None
    notes: tuple[str, ...] = ()  # a sentence each

    def __bool__(self) -> bool:
        return bool(self.lines or self.listing or self.notes)


def show(value: Value) -> str:
    """Five significant digits, without an exponent up to ten million; "-" for NaN."""
    if not isinstance(value, float):
        return str(value)
    if math.isnan(value):
        return "-"
    return f"{value:.0f}" if 1e4 <= abs(value) < 1e7 else f"{value + 0.0:.5g}"
