"""Ranges of the values that users type. They catch a wrong unit, which could pass everything."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from numbers import Integral
from os import PathLike
from typing import Any

from fepost.rules import RULE_NAMES
from readers.common.errors import InputError

AnyPath = str | PathLike[str]

YIELD_STRESS = (60.0, 2000.0)  # N/mm², from soft aluminium to the strongest steel
LARGEST_ALLOWABLE = 2.0
STRESS_AXES = ("global", "element", "edge", "projected")
STRESS_SIGNS = ("tension-positive", "compression-positive")


def as_number(value: Any, name: str) -> float | None:
    """A script's argument as a plain float, such as from a numpy scalar."""
    if value is None:
        return None
    with suppress(TypeError, ValueError):
        if not isinstance(value, bool):
            return float(str(value))  # by its digits, so that a single-precision 0.8 stays 0.8
    raise InputError(f"{name}: {value!r:.60} is no number. Give one number.")


def as_whole(value: Any, name: str) -> int | None:
    """An id from a script. A column with blanks, such as `panel`, holds its ids as floats."""
    number = as_number(value, name)
    if number is not None and not number.is_integer():
        raise InputError(f"{name}: {number:g} is no whole number. Give one from the tables.")
    return None if number is None else int(value if isinstance(value, Integral) else number)


def as_word(value: Any, words: Sequence[str], name: str) -> str | None:
    """A script's argument as one of the words, in any letter case."""
    if value is None:
        return None
    word = str(value).strip().lower().replace("_", "-")
    if word not in words:
        raise InputError(f"{name}: {value!r:.60} is unknown. Choose from {', '.join(words)}.")
    return word


def require_yield_stress(value: float, place: str) -> None:
    if not YIELD_STRESS[0] <= value <= YIELD_STRESS[1]:
        raise InputError(
            f"{place}: {value:g} is no yield stress of a structural metal. Give it in N/mm², "
            f"from {YIELD_STRESS[0]:g} to {YIELD_STRESS[1]:g}, whatever the model's units."
        )


def require_allowable(value: float, place: str) -> None:
    if not 0 < value <= LARGEST_ALLOWABLE:
        raise InputError(
            f"{place}: {value:g} is no allowable utilisation. Give a fraction above 0 and at "
            f"most {LARGEST_ALLOWABLE:g}, such as 0.8."
        )


def rule_names(given: str | Iterable[str] | None, place: str = "--rule") -> tuple[str, ...]:
    """The distinct rules in names that may be joined by commas, in any letter case."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        given = [given or ""]
    text = ",".join(map(str, given))
    names = tuple(dict.fromkeys(re.findall(r"[^,\s]+", text.lower().replace("_", "-"))))
    for name in names:
        if name not in RULE_NAMES:
            raise InputError(f"{place}: no rule {name!r}. Choose from {', '.join(RULE_NAMES)}.")
    return names
