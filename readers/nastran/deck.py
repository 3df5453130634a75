"""A Nastran deck to a `Model`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from readers.common.text import decode
from readers.model import Model
from readers.nastran.assembly import assemble
from readers.nastran.beam_comments import with_commented_shapes
from readers.nastran.cards import Bulk
from readers.nastran.case_control import Subcase, read_case_control
from readers.nastran.deck_cards import read_cards
from readers.nastran.deck_lines import read_lines, refuse_open_end
from readers.nastran.names import Comment, Names
from readers.nastran.supports import CONSTRAINT_CARDS
from readers.nastran.vetting import vetted
from readers.nastran.vetting.control import read_settings


def read_deck(path: Path) -> Model:
    lines = read_lines(path)
    source = lines.source
    statements = [decode(source.data[start:end]) for start, end in lines.control.tolist()]

    def place(index: int) -> str:
        return source.place(int(lines.control[index, 0]))

    control = read_case_control(statements, place)
    bulk, card_lines = read_cards(source, lines.bulk)
    first = len(lines.control)
    comments = [
        Comment(line - first, decode(source.data[start:end]))
        for start, end, line in lines.comments.tolist()
    ]
    sets = {number: (line - first, text) for number, (line, text) in control.sets.items()}
    names = Names(comments, bulk, card_lines, sets)
    model = assemble(bulk, control.subcases, source.files, "Nastran bulk data", names.properties)
    # For this, a comment behind a card's first line belongs to that card.
    behind = [
        source.data[start - 1 : start] not in b"\r\n" for start in lines.comments[:, 0].tolist()
    ]
    at_cards = [
        Comment(line - own, text) for (line, text), own in zip(comments, behind, strict=True)
    ]
    model = with_commented_shapes(model, at_cards, bulk, card_lines)
    model = vetted(model, bulk, read_settings(statements, place))
    warnings = list(lines.warnings)
    if lines.lacks_end:
        if _misses_cards(model, bulk, control.subcases):
            refuse_open_end(path)
        warnings.append(f"{path.name} has no ENDDATA. Check that the deck is not cut short.")
    return replace(model, sets=names.element_sets(model), warnings=(*warnings, *model.warnings))


def _misses_cards(model: Model, bulk: Bulk, subcases: Sequence[Subcase]) -> bool:
    """Whether a property, a material, a load set or a constraint set is not defined."""
    defined = {0, *(n for cards in bulk.present(CONSTRAINT_CARDS) for n in cards.ids(0).tolist())}
    pairs = zip(subcases, model.load_cases, strict=True)
    return (
        any(subcase.loads and case.pressure is None for subcase, case in pairs)
        or any(subcase.constraint_set not in defined for subcase in subcases)
        or bool(np.isnan(model.shells.modulus[~model.shells.composite]).any())
        or bool(np.isnan(model.beams.modulus).any())
    )
