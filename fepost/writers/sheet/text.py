"""A calculation sheet, and its text for any width of terminal and any encoding."""

import textwrap
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from fepost.writers.sheet.model import Line, Listing, Section, show
from fepost.writers.sheet.spelling import spelt_out

Spell = Callable[[str], str]

NARROWEST = 30
_INDENT = "  "
_LEAST_MEANING = 24
_WIDEST_VALUE = 24


@dataclass(frozen=True, repr=False)
class CalculationSheet:
    """How one result came about. `print` it, or walk its sections."""

    title: str
    status: str  # pass, fail or not assessed; for an element in no panel, its role
    summary: tuple[str, ...]  # the outcome, a sentence each
    sections: tuple[Section, ...]

    def __repr__(self) -> str:
        return render(self)


def render(sheet: CalculationSheet, width: int = 100, encoding: str = "utf-8") -> str:
    """The sheet in lines of at most `width`; what `encoding` lacks is spelt out, σ as sigma."""
    width = max(width, NARROWEST)

    def spell(text: str) -> str:
        return spelt_out(text, encoding)

    title = _wrap(spell(sheet.title), width)
    rows = [*title, "=" * max(map(len, title))]
    for sentence in sheet.summary:
        rows += _wrap(spell(sentence), width)
    for section in sheet.sections:
        rows += ["", *_section(section, width, spell)]
    return "\n".join(row.rstrip() for row in rows) + "\n"


def _wrap(text: str, width: int, first: str = "", rest: str = "") -> list[str]:
    return textwrap.wrap(
        text, width, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False
    ) or [first]


def _section(section: Section, width: int, spell: Spell) -> Iterator[str]:
    title = _wrap(spell(section.title), width)
    yield from (*title, "-" * max(map(len, title)))
    if section.lines:
        yield from _lines(section.lines, width, spell)
    if section.listing:
        yield from [""] * bool(section.lines)
        yield from _listing(section.listing, width, spell)
    for note in section.notes:
        yield from _wrap(spell(note), width, f"{_INDENT}* ", _INDENT * 2)


def _lines(lines: Sequence[Line], width: int, spell: Spell) -> Iterator[str]:
    """Symbol, value, meaning and clause in columns, or one below the other if space is short."""
    cells = [
        [spell(text) for text in (line.symbol, _quantity(line), line.meaning, line.clause)]
        for line in lines
    ]
    symbols, _, meanings, clauses = (max(map(len, column)) for column in zip(*cells, strict=True))
    values = max((len(row[1]) for row in cells if len(row[1]) <= _WIDEST_VALUE), default=0)
    start = len(_INDENT) + symbols + 3 + values + 2
    room = width - start - (clauses + 2 if clauses else 0)
    for symbol, value, meaning, clause in cells:
        head = f"{_INDENT}{symbol:<{symbols}} {'=' if symbol else ' '} {value}"
        if room < _LEAST_MEANING:
            yield from _wrap(f"{symbol} = {value}" if symbol else value, width, _INDENT, _INDENT)
            yield from _wrap(f"{meaning}  {clause}", width, _INDENT * 3, _INDENT * 3)
            continue
        if len(value) > values:
            yield from _wrap(head, width, rest=" " * (start - values - 2))
            head = ""
        first, *others = _wrap(meaning, room)
        yield f"{head:<{start}}{first:<{min(room, meanings)}}  {clause}"
        yield from (" " * start + text for text in others)


def _quantity(line: Line) -> str:
    return line.shown if line.unit in ("", "-") else f"{line.shown} {line.unit}"


def _listing(listing: Listing, width: int, spell: Spell) -> Iterator[str]:
    """Columns that do not fit go into further blocks, each led by the first column."""
    columns = [
        [spell(header), *(spell(show(row[i])) for row in listing.rows)]
        for i, header in enumerate(listing.headers)
    ]
    columns = [[cell.rjust(max(map(len, column))) for cell in column] for column in columns]
    leading = [_INDENT + cell for cell in columns[0]]
    block = leading
    for column in columns[1:]:
        if block is not leading and len(block[0]) + 2 + len(column[0]) > width:
            yield from (*block, "")
            block = leading
        block = [f"{row}  {cell}" for row, cell in zip(block, column, strict=True)]
    yield from block
