"""Numbers typed with either decimal mark, and with or without marks between the thousands."""

import re
from collections.abc import Iterable

import numpy as np

from readers.common.arrays import Array, Bools, Floats

Texts = Array  # of STRING
STRING = np.dtypes.StringDType()
OTHER_MARK = {".": ",", ",": "."}

_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d*))?")
_PLAIN = re.compile(r"[+-]?(?:\d+([.,])?\d*|([.,])\d+)(?:[eEdD][+-]?\d+)?")
_PLAIN_TO_PYTHON = str.maketrans(",dD", ".ee")
_MINUS = str.maketrans("−–", "--")
_SAMPLE = 500
LONGEST_NUMBER = 60


def ambiguous(texts: Texts, mark: str) -> Bools:
    """Cells such as 2.400, whose one mark may be the decimal mark or part the thousands."""
    position = np.strings.find(texts, mark)
    found = (position > 0) & (np.strings.str_len(texts) - position == 4)
    rows = np.flatnonzero(found)
    head, _, tail = np.strings.partition(texts[rows], np.array(mark, STRING))
    head = np.strings.lstrip(head, "+-−–")
    found[rows] = (
        np.strings.isdigit(tail)
        & np.strings.isdigit(head)
        & (np.strings.str_len(head) <= 3)
        & ~np.strings.startswith(head, "0")
    )
    return found


def decimal_marks(columns: Iterable[Texts]) -> set[str]:
    """The marks that some cell can only be using as its decimal mark."""
    marks = set()
    for texts in columns:
        for mark in OTHER_MARK:
            marked = texts[np.strings.find(texts, mark) >= 0]
            clear = marked[~ambiguous(marked, mark)][:_SAMPLE]
            marks |= {_parse(text)[1] for text in clear.tolist()}
    return marks - {""}


def to_floats(texts: Texts) -> Floats:
    """The cells' values, a single mark being the decimal mark; NaN for what is no number."""
    for attempt in (lambda: texts, lambda: np.strings.replace(texts, ",", ".")):
        try:
            with np.errstate(over="ignore"):
                values = attempt().astype(float)
        except ValueError:
            continue
        return np.where(np.strings.find(texts, "_") < 0, values, np.nan)  # Python reads 1_0 as 10
    return np.array([_parse(text)[0] for text in texts.tolist()], float)


def _parse(text: str) -> tuple[float, str]:
    """One cell's value, and the decimal mark that it shows or implies."""
    text = text.translate(_MINUS) if len(text) <= LONGEST_NUMBER else ""
    if plain := _PLAIN.fullmatch(text):
        return float(text.translate(_PLAIN_TO_PYTHON)), plain[1] or plain[2] or ""
    if grouped := _GROUPED.fullmatch(text):
        whole, gap, mark, fraction = grouped.groups("")
        return float(f"{whole.replace(gap, '')}.{fraction}"), mark or OTHER_MARK.get(gap, "")
    return np.nan, ""
