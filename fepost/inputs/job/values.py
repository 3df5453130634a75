"""The kinds of value in a job file, each with its range."""

import re
from collections.abc import Iterable
from datetime import date
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, StringConstraints

from fepost.common.arguments import LARGEST_ALLOWABLE, YIELD_STRESS

LARGEST_ID = 10**15 - 1  # ids must survive as floats in a field and in a spreadsheet


def choice(words: Iterable[str]) -> AfterValidator:
    """One of the words, in any letter case and with any separator between its parts."""

    def plain(text: str) -> str:
        return re.sub(r"[\s_+-]", "", text.lower())

    known = {plain(word): word for word in words}

    def match(text: str) -> str:
        if plain(text) not in known:
            raise ValueError(f"{text!r} is none of {', '.join(known.values())}")
        return known[plain(text)]

    return AfterValidator(match)


def within(least: float, most: float, unit: str) -> AfterValidator:
    def check(value: float) -> float:
        if not least <= value <= most:
            raise ValueError(f"{value:g} is not within {least:g} to {most:g} {unit}".rstrip())
        return value

    return AfterValidator(check)


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def _as_text(value: Any) -> Any:
    """A revision or a project is often a number."""
    return str(value) if type(value) in (int, float, date) else value


def _id_range(value: Any) -> tuple[int, int]:
    found = re.fullmatch(r"\s*(\d{1,15})\s*(?:(?:-|–|:|thru)\s*(\d{1,15})\s*)?", str(value), re.I)
    if not found or int(found[2] or found[1]) < int(found[1]):
        raise ValueError(f'{value!r} is neither an id nor a rising range such as "100-199"')
    return int(found[1]), int(found[2] or found[1])


def _by_load_case(table: Any) -> Any:
    if not isinstance(table, dict):
        return table
    for key in table:
        if not re.fullmatch(r"\d{1,15}", key):
            raise ValueError(f"{key!r} is not the number of a load case")
    numbered = {int(key): value for key, value in table.items()}
    if len(numbered) < len(table):
        raise ValueError("a load case is named twice")
    return numbered


def _not_zero(vector: list[float]) -> list[float]:
    if max(map(abs, vector)) < 1e-9:
        raise ValueError("[0, 0, 0] is no direction")
    return vector


ONE_OR_MORE = BeforeValidator(_as_list)
BY_LOAD_CASE = BeforeValidator(_by_load_case)

Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Caption = Annotated[
    str, StringConstraints(strip_whitespace=True, max_length=200), BeforeValidator(_as_text)
]
Id = Annotated[int, Field(ge=0, le=LARGEST_ID)]
IdRanges = Annotated[
    list[Annotated[tuple[int, int], BeforeValidator(_id_range)]], ONE_OR_MORE, Field(min_length=1)
]
Positive = Annotated[float, Field(gt=0)]
Point = Annotated[
    list[Annotated[float, within(-1e9, 1e9, "mm")]], Field(min_length=3, max_length=3)
]
Direction = Annotated[Point, AfterValidator(_not_zero)]
YieldStress = Annotated[float, within(*YIELD_STRESS, "N/mm²")]
Allowable = Annotated[float, within(0.01, LARGEST_ALLOWABLE, "")]
# The lower limits catch a length that was typed in metres.
Thickness = Annotated[float, within(0.5, 500, "mm")]
Size = Annotated[float, within(5, 10_000, "mm")]
Span = Annotated[float, within(50, 1e6, "mm")]
