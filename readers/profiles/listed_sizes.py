"""The profile whose sizes stand, in any order, among the numbers of a shape comment."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from readers.profiles.matching import AREA, Match, best_match, is_nameable
from readers.profiles.names import Nominal
from readers.sections import Section

_MOST_NUMBERS = 30
_HEIGHT = (2.0, 5.0)  # of any profile, in radii of gyration


def listed_match(section: Section, lists: Sequence[Sequence[float]]) -> Match | None:
    """Area and both inertias must agree, since nothing else tells which number is which size."""
    if section.kind != "general" or not (section.bends and is_nameable(section)):
        return None
    nominals = [one for numbers in lists for one in _of_like_area(section, numbers)]
    found = best_match(section, nominals)
    if found is None or found.is_net or not found.is_full:
        return None
    return found._replace(section=found.section._replace(origin="shape comment"))


def _of_like_area(section: Section, numbers: Sequence[float]) -> Iterator[Nominal]:
    sizes = np.unique([number for number in numbers[:_MOST_NUMBERS] if 0 < number < 1e12])
    radius = np.sqrt(np.fmax(section.inertia, section.lateral_inertia) / section.area)
    flanges = np.append(0.0, sizes)
    web, width, flange = np.meshgrid(sizes, flanges, flanges, indexing="ij")
    real = np.where(flange == 0, width == 0, (width > web) & (width > flange))
    web, width, flange = web[real], width[real], flange[real]
    for given in sizes[(sizes > _HEIGHT[0] * radius) & (sizes < _HEIGHT[1] * radius)]:
        for height in (given + 0 * flange, given + flange):  # overall, or the web's
            share = section.area / np.maximum((height - flange) * web + width * flange, 1e-300)
            fits = (share >= AREA[0]) & (share <= AREA[1]) & (height > flange) & (height >= web)
            rows = np.column_stack([height, web, width, flange])[fits].tolist()
            for row, kind in product(rows, ("tee", "angle")):
                yield Nominal(kind if row[-1] else "flat", *row)
