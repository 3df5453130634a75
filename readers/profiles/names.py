"""What a section's name may mean. Names have no grammar, so the section's numbers must decide."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple


class Nominal(NamedTuple):
    """One profile, in any unit of length. A flat bar and a bulb have no flange."""

    kind: str  # flat, bulb, angle or tee
    height: float  # overall
    web: float
    width: float = 0.0
    flange: float = 0.0


def _word(words: str) -> str:
    return rf"(?<![a-z])(?:{words})(?![a-wyz])"


# Kind -> words that tell it wherever they stand, and letters that do so just before the sizes.
_KINDS = {
    "flat": (_word("fb|fl|flat|flatbar|fbar|flb"), "f|bar|pl"),
    "bulb": (rf"bulb(?!ous)|wulst|{_word('hp|bf')}", "b|bp|p"),
    "angle": (_word("angle|ang|lbar|l-bar"), "l|a|ia|ua|ea|lp"),
    "tee": (_word("tee|tbar|t-bar"), "t|tb|tp"),
}
_BY_COUNT = {2: ("flat", "bulb"), 3: ("angle", "tee"), 4: ("tee", "angle")}
_OTHER_SHAPE = re.compile(
    _word("tube|pipe|[crs]hs|box|hat|trough|chan|channel|unp|up[en]|ipe|he[abm]?|u[bc]")
    + r"|(?<![a-z])(?:[chiuz]|ig)[ _-]?[\d.]+x|(?<![a-z])l[23][ _-]+[\d.]+x[\d.]+[+/x]"
)
_NUMBER = r"\d{1,6}(?:\.\d{1,6})?"
_SIZES = re.compile(rf"{_NUMBER}(?:[x+/]{_NUMBER})+")
_SPACED_SIZES = re.compile(rf"{_NUMBER}(?:[ _-]{_NUMBER})+")
_DECIMAL_MARK = re.compile(r"(?<=\d)(?:,(?=\d)|[_p](?=\d{1,2}(?![\dx])))")
_INCH_FRACTION = re.compile(r"(?<![\d.])(\d\d?)/(2|4|8|16)(?!\d)")
_NET = re.compile(_word("net|nett|gross|corr|corroded"))

_LUMP = r"(?:(?<![a-z])|(?<=\dx))lump(?:ed|ing)?"
_NO_LUMP = re.compile(r"(?<![a-z])(?:no|non|not|un)[ _-]?lump(?:ed|ing)?")
_FACTOR = r"(?P<n>\d\d?(?:[.,_p]\d{1,3}(?!\d*x\d))?)"
_LUMPING = [
    re.compile(pattern)
    for pattern in (
        rf"(?<![\dx.,])(?P<n>\d\d?(?:[.,p]\d+)?)[ _-]?x[ _-]?{_LUMP}",
        rf"{_LUMP}[ _=:(-]*(?:factor|by|n|x)?[ _=:-]*{_FACTOR}(?![\d.]|x\d)x?",
        rf"(?<![\da-z.,])x?(?P<n>\d(?:[.,p]\d+)?)[ _-]?{_LUMP}",
        _LUMP,
    )
]
_CAMEL_LUMP = re.compile(r"(?<=[A-Za-z])(?=Lump)")


class Meaning(NamedTuple):
    profiles: tuple[Nominal, ...]  # the likeliest first
    kinds: frozenset[str]  # that the name's words tell of
    lumped: bool
    factor: float  # of the lumping; 1 where the name gives none
    net: bool  # the name speaks of corrosion


@lru_cache(maxsize=4096)
def meaning_of(name: str) -> Meaning:
    text = _NO_LUMP.sub(" ", _CAMEL_LUMP.sub(" ", name[:200]).lower())
    text = re.sub("[×*\u0445]", "x", re.sub(r"(?<=\d) ?mm|\"", "", text))
    lump = next(filter(None, (pattern.search(text) for pattern in _LUMPING)), None)
    factor = float(re.sub("[,_p]", ".", lump.groupdict().get("n", "1"))) if lump else 1.0
    text = f"{text[: lump.start()]} {text[lump.end() :]}" if lump else text
    text = re.sub(r"(?<=\d)[ _]*([x+/])[ _]*(?=\d)", r"\1", text)
    kinds = {kind for kind, (words, _) in _KINDS.items() if re.search(words, text)}
    profiles: list[Nominal] = []
    fractions = _INCH_FRACTION.sub(lambda found: f"{int(found[1]) / int(found[2])}", text)
    spellings = () if _OTHER_SHAPE.search(text) else (text, _DECIMAL_MARK.sub(".", text), fractions)
    worded = frozenset(kinds)
    for spelling in dict.fromkeys(spellings):
        for sizes, lettered in _size_lists(spelling, worded):
            kinds |= lettered
            profiles += nominals(sizes, worded | lettered)
    net = bool(_NET.search(text))
    return Meaning(
        tuple(dict.fromkeys(profiles)), frozenset(kinds), bool(lump), max(factor, 1.0), net
    )


def _size_lists(text: str, worded: frozenset[str]) -> Iterator[tuple[list[float], set[str]]]:
    """Each run of numbers that may be a profile's sizes, and the kind that its letters tell."""

    def sizes(found: re.Match[str]) -> list[float]:
        return [float(number) for number in re.findall(_NUMBER, found[0])]

    def lettered(found: re.Match[str]) -> set[str]:
        before = text[: found.start()]
        return {k for k, (_, own) in _KINDS.items() if re.search(rf"{_word(own)}[ _-]*$", before)}

    runs = [found for found in _SIZES.finditer(text) if "x" in found[0] or worded]
    for first, second in pairwise(runs):  # a web and a flange, with anything between them
        if len(sizes(first)) == len(sizes(second)) == 2:
            yield sizes(first) + sizes(second), lettered(first)
    yield from ((sizes(found), lettered(found)) for found in runs)
    for found in () if runs else _SPACED_SIZES.finditer(text):
        if worded or lettered(found):
            yield sizes(found), lettered(found)


def nominals(sizes: Sequence[float], told: frozenset[str]) -> Iterator[Nominal]:
    """The profiles of these sizes, in whichever order. Surplus sizes, such as radii, come last."""
    usual = _BY_COUNT.get(len(sizes), ())
    kinds = [kind for kind in usual if kind in told] or [*sorted(told), *usual]
    if "bulb" in told and len(sizes) > 2:
        kinds = ["bulb", *(kind for kind in usual if kind in told)]
    for kind in kinds if min(sizes) > 0 else ():
        if kind in ("flat", "bulb"):
            yield Nominal(kind, max(sizes[:2]), min(sizes[:2]))
        elif kind == "angle" or len(sizes) > 2:
            yield from _flanged(kind, sizes[:4])


def _flanged(kind: str, sizes: Sequence[float]) -> Iterator[Nominal]:
    """The height is the whole profile's or the web's, and the flange may be named first."""
    limit = sorted(sizes)[-min(len(sizes) - 1, 2)]
    long, thin = [size for size in sizes if size >= limit], [s for s in sizes if s < limit]
    if thin:
        parts = [(long[0], thin[0]), (long[-1], thin[-1])]
        for (height, web), (width, flange) in (parts, parts[::-1]):
            yield from (Nominal(kind, height + more, web, width, flange) for more in (0, flange))
