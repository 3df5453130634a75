"""Symbols spelt out for an encoding that lacks them, such as a Windows code page."""

import re
import unicodedata

from readers.common.text import printable

_SPELLINGS = {
    **dict.fromkeys("−–—", "-"),
    **dict.fromkeys("′’‘", "'"),
    **dict.fromkeys("“”″", '"'),
    "·": "*", "×": "x", "⁄": "/", "≤": "<=", "≥": ">=", "≈": "~", "≠": "!=", "±": "+/-",
    "→": "->", "°": " deg", "√": "sqrt", "∛": "cbrt", "∞": "inf", "∑": "sum", "Σ": "sum",
    "\u0304": "bar", "\u0305": "bar",
    "λ": "lambda",  # Unicode spells it without the b
}  # fmt: skip
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+")


def spelt_out(text: str, encoding: str) -> str:
    """The text in characters that `encoding` has, without any that would steer a terminal."""
    text = printable(text)
    text = _RAISED.sub(lambda run: "^" * (not _fits(run[0], encoding)) + run[0], text)
    # Old code pages hold a few Greek letters; a mixture of σ and "eta" would read badly.
    greek = _fits("σηλψ", encoding)
    spelt = []
    for char, following in zip(text, f"{text} "[1:], strict=True):
        name = unicodedata.name(char, "").split()
        if name[:1] == ["GREEK"] and not greek:
            word = _SPELLINGS.get(char, name[-1].title() if char.isupper() else name[-1].lower())
            joined = following.isalpha() or following.isdecimal() or following in "\u0304\u0305"
            spelt.append(word + "_" * joined)
        else:
            spelt.append(char if _fits(char, encoding) else _plain(char))
    return "".join(spelt)


def _plain(char: str) -> str:
    """What has no spelling is shown by its code, so that two names never look alike."""
    if char in _SPELLINGS:
        return _SPELLINGS[char]
    parts = (
        part for part in unicodedata.normalize("NFKD", char) if not unicodedata.combining(part)
    )
    plain = "".join(_SPELLINGS.get(part, part) for part in parts)
    return plain if plain and plain.isascii() else char.encode("ascii", "backslashreplace").decode()


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True
