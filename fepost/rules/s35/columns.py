"""The optional inputs and the further output of UR S35."""

import numpy as np

from fepost.rules.defaults import option
from fepost.rules.interface import Bools, Column, Floats, Plates

STRESS = "N/mm²"
_LONGEST = 1e6
_LARGEST_LOAD = 1e5


def _length(name: str, meaning: str) -> Column:
    return Column(name, meaning, "mm", minimum=0.1, maximum=_LONGEST)


def _load(name: str, meaning: str, unit: str) -> Column:
    return Column(name, meaning, unit, minimum=-_LARGEST_LOAD, maximum=_LARGEST_LOAD)


BASIS = Column(
    "basis",
    "Where the stresses come from: an FE model, the hull girder, or a grillage of beams",
    choices=("fe", "prescriptive", "grillage"),
    default="fe",
)
MEMBER = Column(
    "member_kind",
    "What the plate belongs to; side-skin is a bulk carrier's vertically framed single side",
    choices=("panel", "side-skin", "vertical-corrugation", "horizontal-corrugation"),
    default="panel",
)
SAFETY = Column("safety_factor", "Partial safety factor S", default=1.0, minimum=1, maximum=5)
CASE_X = Column("case_x", "Case of Table 3 for sigma_x: 1, 3, 4, 5, 9, 11 or 13", "", (),
                minimum=1, maximum=13)  # fmt: skip
CASE_Y = Column("case_y", "Case of Table 3 for sigma_y: 2, 6, 7, 8, 10, 12 or 14", "", (),
                minimum=2, maximum=14)  # fmt: skip
CASE_TAU = Column("case_tau", "Case of Table 3 for tau: 15 to 19", minimum=15, maximum=19)
F_LONG = Column("f_long", "F_long agreed with the Society, for Table 2's", minimum=1, maximum=2)
PASSING_HEIGHT = _length("passing_height", "Height of the stiffeners that pass through this web")
SIDE_BRACKETS = Column(
    "side_brackets", "side-skin: tripping brackets on each frame, 0, 1 or 2", minimum=0, maximum=2
)

SECTION_2 = Column(
    "section_2",
    "The slenderness limits of Sec 2; UR S21 waives them at the bottom of a dry double skin",
    choices=("applies", "waived"),
    default="applies",
)

FRAMING = Column(
    "hull_framing",
    "Prescriptive: whether a lies along the ship or across it; needed with hull_stress_1",
    choices=("longitudinal", "transverse"),
    default="",
)
HULL_STRESS_1 = _load("hull_stress_1", "Prescriptive: hull girder stress at point A1", STRESS)
HULL_STRESS_2 = _load("hull_stress_2", "Prescriptive: hull girder stress at point A2", STRESS)
STIFFENER_SHEAR = _load("stiffener_shear", "Prescriptive: tau at the stiffener", STRESS)
LOWER_PRESSURE = _load("lower_pressure", "Prescriptive: at a vertical stiffener's foot", "kN/m²")
UPPER_PRESSURE = _load("upper_pressure", "Prescriptive: at its head, if that is loaded", "kN/m²")
LOADED_LENGTH = _length("loaded_length", "Prescriptive: else from its foot to zero pressure")
THICK_WIDTH = _length("thick_width", "Prescriptive: the part of b that is thicker than t")
THICK_T = _length("thick_t", "Prescriptive: net thickness of that part")
NEIGHBOUR_WIDTH = _length("neighbour_width", "Prescriptive: b of the plate beyond the stiffener")
NEIGHBOUR_T = _length("neighbour_t", "Prescriptive: net thickness of that plate")

FLANGE_WIDTH = _length("corrugation_flange", "horizontal-corrugation: width of a flange")
WEB_WIDTH = _length("corrugation_web", "horizontal-corrugation: slant width of a web")
DEPTH = _length("corrugation_depth", "horizontal-corrugation: between the flanges' mid-planes")
FLANGE_T = _length("corrugation_tf", "horizontal-corrugation: net flange thickness; t if blank")
WEB_T = _length("corrugation_tw", "horizontal-corrugation: net web thickness; t if blank")
COLUMN_AREA = Column(
    "column_area", "horizontal-corrugation: area, in place of its shape's", "mm²", (),
    minimum=1, maximum=1e9,
)  # fmt: skip
COLUMN_INERTIA = Column(
    "column_inertia", "horizontal-corrugation: moment of inertia, in place of its shape's", "mm⁴",
    minimum=1, maximum=1e18,
)  # fmt: skip
COLUMN_LENGTH = _length("column_length", "horizontal-corrugation: unsupported length; a if blank")
COLUMN_ENDS = Column(
    "column_ends",
    "horizontal-corrugation: an end is fixed at a stool wider than twice the depth",
    choices=("pinned", "one-fixed", "fixed"),
    default="pinned",
)

PRESCRIPTIVE = (
    FRAMING, HULL_STRESS_1, HULL_STRESS_2, STIFFENER_SHEAR, LOWER_PRESSURE, UPPER_PRESSURE,
    LOADED_LENGTH, THICK_WIDTH, THICK_T, NEIGHBOUR_WIDTH, NEIGHBOUR_T,
)  # fmt: skip
CORRUGATION = (
    FLANGE_WIDTH, WEB_WIDTH, DEPTH, FLANGE_T, WEB_T, COLUMN_AREA, COLUMN_INERTIA, COLUMN_LENGTH,
    COLUMN_ENDS,
)  # fmt: skip
INPUTS = (
    BASIS, MEMBER, SAFETY, CASE_X, CASE_Y, CASE_TAU, F_LONG, PASSING_HEIGHT, SIDE_BRACKETS,
    SECTION_2, *PRESCRIPTIVE, *CORRUGATION,
)  # fmt: skip

REDUCED_FLANGE = Column(
    "eta_reduced_flange", "Sec 2: overall panel and stiffener with a slender flange cut"
)
SLENDERNESS = Column(
    "slenderness", "Sec 2: largest ratio of a stiffener's required size to its actual size"
)


def given(plates: Plates, column: Column) -> Bools:
    """The plates with a value in this column other than its default."""
    values = option(plates, column)
    return values != column.default if column.choices else ~np.isnan(values)


def chosen(plates: Plates, column: Column, choice: str) -> Bools:
    if column.name not in plates.options:
        return np.full(len(plates), choice == column.default)
    return option(plates, column) == choice


def given_or(plates: Plates, column: Column, otherwise: Floats | float) -> Floats:
    return np.where(given(plates, column), option(plates, column), otherwise)
