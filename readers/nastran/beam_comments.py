"""What the comments of a deck tell of the beam properties that give only numbers."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from readers.common.arrays import Ints
from readers.common.groups import first_rows
from readers.model import Model
from readers.nastran.cards import Bulk
from readers.nastran.names import Comment
from readers.profiles.listed_sizes import listed_match
from readers.profiles.names import meaning_of
from readers.profiles.recovery import with_sections
from readers.sections import section_rows

_NUMBER = re.compile(r"(?<![\w.+-])(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?(?![\w.])", re.I)
_FEMAP_SHAPE = re.compile(r"\$ Femap[^:]{0,40}? PropShape *(\d{1,15}) *:(.*)", re.I)
_HYPERMESH = re.compile(r"\$HMNAME BEAMSECTS(?: +(PARAMETERS) +(\S+))?", re.I)


def with_commented_shapes(
    model: Model, comments: Sequence[Comment], bulk: Bulk, lines: Mapping[str, Ints]
) -> Model:
    """A comment at a property's card may name its profile, or list its sizes."""
    owners = {
        line: number
        for cards in bulk.present(("PBAR", "PBEAM", "PROD"))
        for line, number in zip(lines[cards.name].tolist(), cards.ids(0).tolist(), strict=True)
    }
    if not (owners and comments):
        return model
    texts, library = defaultdict[int, list[str]](list), list[list[float]]([[]])
    for line, text in comments:
        if femap := _FEMAP_SHAPE.match(text):
            texts[int(femap[1])].insert(0, femap[2])
        elif hypermesh := _HYPERMESH.match(text):  # a library of sections, a size on each line
            if hypermesh[1]:
                library[-1] += _numbers(hypermesh[2])
            elif library[-1]:
                library.append([])
        elif line in owners:
            texts[owners[line]].append(text.strip("$* \t"))
    rows = section_rows(model.sections)
    properties = np.append(model.beams.property_id, 0)[first_rows(model.beams.section, len(rows))]
    turned = np.zeros(len(rows), bool)
    for k, number in enumerate(properties.tolist()):
        names = [text for text in texts[number] if meaning_of(text).profiles]
        if names and not meaning_of(rows[k].name).profiles:
            rows[k] = rows[k]._replace(name=f"{rows[k].name} {names[-1]}".strip())
        listed = [size for text in texts[number] if text not in names for size in _numbers(text)]
        if match := listed_match(rows[k], [sizes for sizes in (listed, *library) if sizes]):
            rows[k], turned[k] = match.section, match.turned
    return with_sections(model, rows, turned)


def _numbers(text: str) -> list[float]:
    return [float(number) for number in _NUMBER.findall(text)]
