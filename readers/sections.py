"""Beam sections from their dimensions, and empty tables for models without beams."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from readers.model import Beams, Sections

BULB_ROUNDING = 0.02  # share, ours: by which a flange may differ from the equivalent angle's


class Section(NamedTuple):
    """One row of `Sections`."""

    kind: str
    name: str = ""
    height: float = np.nan
    web_thickness: float = np.nan
    flange_width: float = np.nan
    flange_thickness: float = np.nan
    area: float = np.nan
    inertia: float = np.nan
    lateral_inertia: float = np.nan
    foot_width: float = 0.0
    origin: str = ""
    doubt: str = ""
    lumping: float = np.nan
    thickened: bool = False
    corrosion: float = 0.0

    @property
    def bends(self) -> bool:
        return self.kind != "rod" and (self.inertia > 0 or self.lateral_inertia > 0)


def open_section(
    kind: str,
    name: str,
    height: float,
    web_thickness: float,
    flange: tuple[float, float] = (0.0, 0.0),
    foot: tuple[float, float] = (0.0, 0.0),
) -> Section:
    """A flat, angle, tee, i or channel; `flange` and `foot` are (width, thickness)."""
    web = height - flange[1] - foot[1]
    widths = np.array([foot[0], web_thickness, flange[0]])
    depths = np.array([foot[1], web, flange[1]])
    areas = widths * depths
    area = float(areas.sum())
    if not (area > 0 and web > 0):
        return Section("general", name)
    levels = np.cumsum(depths) - depths / 2
    sideways = widths / 2 if kind in ("angle", "channel") else np.zeros(3)
    inertias = [
        float(areas @ (size**2 / 12 + (place - areas @ place / area) ** 2))
        for size, place in ((depths, levels), (widths, sideways))
    ]
    return Section(kind, name, height, web_thickness, *flange, area, inertias[0], inertias[1])


def as_hat(
    section: Section, height: float, web: float, top: tuple[float, float], foot: float | None = None
) -> Section:
    """Two webs under a `top` of this overall width and thickness; upright without a `foot`."""
    width, thickness = top
    if not (0 < 2 * web < width and 0 < thickness < height and section.area > 0):
        return section
    section = section._replace(kind="hat", height=height, web_thickness=web, flange_width=width)
    return section._replace(flange_thickness=thickness, foot_width=foot or width - web)


def bulb_flange(height: Any, web_thickness: Any) -> tuple[Any, Any]:
    """UR S35 Sec 5 [2.3.3]: b_f and t_f of a bulb's equivalent angle, which is as high. In mm."""
    alpha = np.where(height <= 120, 1.1 + (120 - height) ** 2 / 3000, 1.0)
    return alpha * (web_thickness + height / 6.7 - 2), np.maximum(height / 9.2 - 2, 0.0)


def is_bulbs_angle(height: Any, web_thickness: Any, width: Any, thickness: Any) -> Any:
    """Whether an angle of this overall height is the equivalent of a bulb. In mm."""
    bf, tf = bulb_flange(height, web_thickness)
    return (abs(width - bf) < BULB_ROUNDING * bf) & (abs(thickness - tf) < BULB_ROUNDING * tf)


def section_table(rows: Sequence[Section]) -> Sections:
    kinds = {"kind": str, "name": object, "origin": object, "doubt": object, "thickened": bool}
    return Sections(
        *(
            np.array([row[k] for row in rows], kinds.get(name, float))
            for k, name in enumerate(Section._fields)
        )
    )


def section_rows(sections: Sections) -> list[Section]:
    columns = (getattr(sections, name).tolist() for name in Section._fields)
    return [Section(*row) for row in zip(*columns, strict=True)]


def no_beams() -> Beams:
    ints, floats, vectors = np.empty(0, int), np.empty(0), np.empty((0, 3))
    ends = np.empty((0, 2), int)
    return Beams(ints, ends, ints, vectors, vectors, ends.astype(bool), floats, floats, ints, ints)
