"""Paragraphs and small tables for a screen."""

import textwrap
from collections.abc import Sequence
from functools import partial

from fepost.common.verdict import NOT_ASSESSED, STATUSES
from readers.common.text import printable

_WIDTH = 100
_LABEL = 14
_ITEMS_SHOWN = 4
_INCOMPLETE = "nothing fails, but not everything could be checked"


def figure(value: float | str | None, form: str) -> str:
    """A number of a JSON summary, where infinity is a text and NaN is None."""
    return "-" if value is None else format(float(value), form)


def aligned(heading: str, titles: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    """No line at all without rows."""
    widths = [max(map(len, column)) for column in zip(titles, *rows, strict=True)]
    lines = ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in (titles, *rows)]
    return [heading, *lines] if rows else []


def blocks(*parts: Sequence[str]) -> str:
    return "\n\n".join("\n".join(lines) for lines in parts if lines)


def paragraphs(entries: Sequence[tuple[str, str]]) -> list[str]:
    fill = partial(textwrap.fill, subsequent_indent=" " * (_LABEL + 2), break_on_hyphens=False)
    return [fill(printable(text), _WIDTH, initial_indent=f"{at:{_LABEL}}") for at, text in entries]


def verdict_cause(verdict: str, failures: Sequence[str]) -> str:
    return _INCOMPLETE if verdict == STATUSES[NOT_ASSESSED] else "; ".join(failures)


def verdict_line(verdict: str, failures: Sequence[str]) -> str:
    return ": ".join(filter(None, ("Verdict", verdict.upper(), verdict_cause(verdict, failures))))


def counted(count: int, plural: str) -> str:
    return f"{count} {plural.removesuffix('s') if count == 1 else plural}"


def listed(label: str, texts: Sequence[str], file: str = "summary.json") -> list[tuple[str, str]]:
    shown = list(texts)
    if len(shown) > _ITEMS_SHOWN + 1:
        shown[_ITEMS_SHOWN:] = [f"and {len(texts) - _ITEMS_SHOWN} more in {file}"]
    return [("" if index else label, text) for index, text in enumerate(shown)]
