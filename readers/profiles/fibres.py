"""The profile that stress points outline, where area and both inertias bear it out."""

from collections.abc import Iterator, Sequence

import numpy as np

from readers.beam_shapes import Pair, Shape
from readers.common.arrays import Floats
from readers.sections import Section, open_section

AGREEMENT = 0.02  # share, ours: by which an outlined profile's numbers may differ from the given


def outlined(shape: Shape, points: Sequence[Pair] | Floats) -> Shape:
    """A shape of numbers alone, as the flat, tee or angle whose extreme fibres are these.

    The points count from the centroid. Any other shape is returned as it is.
    """
    places = np.array(points, float).reshape(-1, 2)
    if not (places.any() and (abs(places) < 1e12).all() and shape.stances[0][0].kind == "general"):
        return shape
    found = [
        (profile, up)
        for section, up in shape.stances
        for profile in _profiles(section, places @ up, places @ up[::-1])
    ]
    found.sort(key=lambda stance: -stance[0].height)
    return shape._replace(stances=tuple(found[:4])) if found else shape


def axis_points(y: float, z: float) -> list[Pair]:
    """Of a section that is said to reach so far to either side of its centroid."""
    return [(-y, -z), (y, z)]


def _profiles(given: Section, levels: Floats, across: Floats) -> Iterator[Section]:
    """With any flange at the upper end. Area and centroid fix the two thicknesses."""
    area, height, width = given.area, float(np.ptp(levels)), float(np.ptp(across))
    if not (0 < area < np.inf and height > 0):
        return
    rise, aside = -float(levels.max() + levels.min()), abs(across.max() + across.min())
    if abs(rise) < AGREEMENT * height:
        outlines = (
            [("flat", area / height, 0.0, 0.0)] if width <= (1 + AGREEMENT) * area / height else []
        )
    elif rise > 0 and width * height > area:
        flange = area * rise / (width * height - area)
        web = (area - width * flange) / (height - flange) if flange < height else 0.0
        kind = "tee" if aside < AGREEMENT * width else "angle"
        outlines = [(kind, web, width, flange)] if 0 < web < width else []
    else:
        return
    for kind, *sizes in outlines:
        web, width, flange = (_rounded(size) for size in sizes)
        profile = open_section(kind, given.name, _rounded(height), web, (width, flange))
        if np.allclose(profile[6:9], given[6:9], rtol=AGREEMENT, atol=0):
            yield Section(*profile[:6], *given[6:9], origin="stress points")


def _rounded(size: float) -> float:
    """A card's eight columns do not bear more digits."""
    return float(f"{size:.4g}")
