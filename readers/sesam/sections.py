"""Beam sections: the shape from its own record, area and inertias from GBEAMG."""

from collections.abc import Callable, Sequence

import numpy as np

from readers import beam_shapes
from readers.common.arrays import Floats, Ints
from readers.model import Sections
from readers.profiles.fibres import axis_points, outlined
from readers.sections import Section, open_section, section_table
from readers.sesam.layouts import OTHER_SHAPES
from readers.sesam.screening import Screened

# A section, and +1 or -1 as its flange lies on the local +z or -z side.
Shape = tuple[Section, int]


def _i_beam(size: Sequence[float], top_kind: str = "tee", bottom_kind: str = "tee") -> Shape:
    """Sesam has no T: it is an I with one flange no wider than the web."""
    height, web, top, bottom = size[0], size[1], (size[2], size[3]), (size[4], size[5])
    has_top, has_bottom = (b > 1.05 * web and t > 1e-3 * height for b, t in (top, bottom))
    if has_top and has_bottom:
        return open_section("i", "", height, web, top, bottom), 1
    if has_bottom:
        return open_section(bottom_kind, "", height, web, bottom), -1
    if has_top:
        return open_section(top_kind, "", height, web, top), 1
    return open_section("flat", "", height, web), 1


def _unsymmetrical(size: Sequence[float]) -> Shape:
    height, web, top, top_side, top_thickness, bottom, bottom_side, bottom_thickness = size
    flanges = (top, top_side), (bottom, bottom_side)
    kinds = ["tee" if abs(side - b / 2) < 0.1 * b else "angle" for b, side in flanges]
    return _i_beam((height, web, top, top_thickness, bottom, bottom_thickness), *kinds)


def _angle(size: Sequence[float]) -> Shape:
    return open_section("angle", "", size[0], size[1], (size[2], size[3])), -1


def _channel(size: Sequence[float]) -> Shape:
    flange = size[2], size[3]
    return open_section("channel", "", size[0], size[1], flange, flange), 1


def _bar(size: Sequence[float]) -> Shape:
    return open_section("flat", "", size[0], (size[1] + (size[2] or size[1])) / 2), 1


def _box(size: Sequence[float]) -> Shape:
    return Section("box", "", size[0], size[1], size[4], size[3]), 1


def _pipe(size: Sequence[float]) -> Shape:
    return Section("round", "", size[1], size[2] or (size[1] - size[0]) / 2, 0.0, 0.0), 1


# Record -> how many dimensions follow its number, and what they make.
SHAPES: dict[str, tuple[int, Callable[[Sequence[float]], Shape]]] = {
    "GIORH": (6, _i_beam),
    "GIORHR": (6, _i_beam),
    "GUSYI": (8, _unsymmetrical),
    "GLSEC": (4, _angle),
    "GLSECR": (4, _angle),
    "GCHAN": (4, _channel),
    "GCHANR": (4, _channel),
    "GBARM": (3, _bar),
    "GBOX": (5, _box),
    "GPIPE": (3, _pipe),
}


def read_sections(archive: Screened, numbers: Ints, is_rod: np.ndarray) -> tuple[Sections, Floats]:
    """A section for each geometry number, and the side of local z that its flange is on."""
    shapes: dict[int, Shape] = {}
    tables = {name: archive.records(name) for name in (*SHAPES, *OTHER_SHAPES)}
    archive.flag_repeats(*tables.values())
    for name, (width, make) in SHAPES.items():
        records = tables[name]
        sizes = map(make, records.numbers(1, width).tolist())
        shapes.update(zip(records.integers(0).tolist(), sizes, strict=True))
    general = archive.records("GBEAMG")
    archive.flag_repeats(general)
    values = np.hstack([general.numbers(2, 4), np.nan_to_num(general.block(8, 2))])
    stiffness = dict(zip(general.integers(0).tolist(), values, strict=True))
    names = archive.names("TDSECT")
    rows, sides = [], []
    for number, rod in zip(numbers.tolist(), is_rod, strict=True):
        section, side = shapes.get(number, (Section("general"), 1))
        if number in stiffness:
            area, _, about_y, about_z, *moduli = stiffness[number].tolist()
            section = section._replace(area=area, inertia=about_y, lateral_inertia=about_z)
            if section.kind == "general" and min(moduli) > 0:  # they tell the extreme fibres
                fibres = axis_points(about_z / moduli[1], about_y / moduli[0])
                section = outlined(beam_shapes.Shape(((section, (0.0, 1.0)),)), fibres).stances[0][
                    0
                ]
        if rod:
            section, side = Section("rod", "", 0.0, 0.0, 0.0, 0.0, section.area, 0.0, 0.0), 0
        rows.append(section._replace(name=names.get(number, "")))
        sides.append(side)
    return section_table(rows), np.array(sides, float)
