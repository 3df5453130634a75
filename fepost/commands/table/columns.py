"""The columns of a panel table: one list for the reader, the template and the calculation sheet."""

from collections.abc import Iterable
from dataclasses import replace

from fepost.common.arguments import LARGEST_ALLOWABLE, YIELD_STRESS
from fepost.rules.defaults import STEEL_MODULUS
from fepost.rules.interface import EDGES, ENDS, MODELS, PROFILES, Column, Rule
from readers.cells.spreadsheet import TEXT

STRESS = "N/mm²"
YES_NO = ("yes", "no")
GIRDERS = ("girder", "rigid-girder")
SIDES = {"plate": 1.0, "stiffener": -1.0, "either": 0.0}
SECOND_EDGE = "_2"
REQUIRED = ("model", "a", "b", "t", "yield")
STRESSES = ("sigma_x", "sigma_y", "tau")
OPENING = ("bay_length", "bay_depth", "opening_length", "opening_depth")
DIMENSIONS = ("hw", "tw", "bf", "tf", "df", "b1", "b2")

# Wide enough for any metal structure, yet they catch a wrong unit and keep powers finite.
_LONGEST = 1e6
_MODULUS = (30_000.0, 450_000.0)
_LARGEST_LOAD = 1e5


def _length(name: str, meaning: str, least: float = 1e-3) -> Column:
    return Column(name, meaning, "mm", minimum=least, maximum=_LONGEST)


def _stress(name: str, meaning: str, limits: tuple[float, float] | None = None) -> Column:
    least, most = limits or (-_LARGEST_LOAD, _LARGEST_LOAD)
    return Column(name, meaning, STRESS, minimum=least, maximum=most)


def _choice(name: str, meaning: str, choices: Iterable[str], default: str = "") -> Column:
    return Column(name, meaning, choices=tuple(choices), default=default)


def _ratio(name: str, meaning: str) -> Column:
    return Column(name, meaning, default=1.0, minimum=-_LARGEST_LOAD, maximum=1.0)


PLATE = (
    _choice("model", "Stiffened (SP) or unstiffened (UP) panel, by method A or B", MODELS),
    _length("a", "Longer side of the plate, along the stiffeners"),
    _length("b", "Shorter side of the plate"),
    _length("t", "Net thickness of the plate"),
    _stress("yield", "Yield stress of the plate", YIELD_STRESS),
)
LOADS = (
    _stress("sigma_x", "Stress along a, the larger edge value; compression is positive"),
    _stress("sigma_y", "Stress along b, the larger edge value; compression is positive"),
    _stress("tau", "Shear stress; its sign does not count"),
    _ratio("psi_x", "Smaller edge value of sigma_x over the larger"),
    _ratio("psi_y", "Smaller edge value of sigma_y over the larger"),
    replace(_stress("pressure", "Lateral pressure; positive on the plate side"), unit="kN/m²"),
)
STIFFENER = (
    _choice("profile", "What lies on the long edges of a stiffened panel", PROFILES + GIRDERS),
    _length("hw", "Web height; a bulb's full height; the slant length of a U-type's web", 0),
    _length("tw", "Net web thickness", 0),
    _length("bf", "Flange width", 0),
    _length("tf", "Net flange thickness", 0),
    _choice("ends", "End connections of the stiffener", ENDS, "continuous"),
    _stress("yield_stiffener", "Yield stress of the stiffener; the plate's if blank", YIELD_STRESS),
    _length("df", "L2: overhang of the flange behind the web", 0),
    _length("b1", "U-type: plate width inside the trough", 0),
    _length("b2", "U-type: plate width between troughs", 0),
    _choice("inside_trough", "U-type: the plate is b1; told from b if blank", YES_NO),
    _length("span", "Span of the stiffener; a if blank"),
    _length("tripping_span", "Distance between tripping brackets; the span if blank"),
    _choice("pressure_side", "The side on which a positive pressure acts", SIDES, "plate"),
)
SECOND_STIFFENER = tuple(
    replace(
        column,
        name=column.name + SECOND_EDGE,
        meaning=f"{column.name} on the second long edge, where it differs",
        default="" if column.choices else column.default,
    )
    for column in STIFFENER
)
FURTHER = (
    _stress("modulus", f"Young's modulus; {STEEL_MODULUS:.0f} if blank", _MODULUS),
    Column("allowable", "Allowable utilisation of this row", "", (), minimum=0.01,
           maximum=LARGEST_ALLOWABLE),
    _stress("sigma_x_mean", "Mean sigma_x, for stiffeners, columns and strips; sigma_x if blank"),
    _choice("long_edges", "Support of the long edges", EDGES, "supported"),
    _choice("short_edges", "Support of the short edges", EDGES, "supported"),
    replace(_length("radius", "Radius of a curved plate; blank if plane"), maximum=float("inf")),
    _choice("single_field", "The curved plate lies between plane ones", YES_NO, "no"),
    _choice("axis_along_a", "The cylinder's axis, or the girder, runs along a; yes if blank",
            YES_NO),
    _choice("beside_opening", "The plate is a strip of web beside an opening", YES_NO, "no"),
    _length("bay_length", "Length of a strip's web bay, if the stresses ignore its opening"),
    _length("bay_depth", "Depth of that web bay"),
    _length("opening_length", "Length of the opening; without a bay, this plate holds it"),
    _length("opening_depth", "Depth of that opening"),
    _length("field_width", "Width of the stiffened field between girders"),
    _stress("field_sigma_x", "Mean sigma_x of that field"),
    _stress("field_sigma_y", "Mean sigma_y of that field"),
)  # fmt: skip
COMMON = PLATE + LOADS + STIFFENER + FURTHER + SECOND_STIFFENER

ALIASES = {"yield_stress": "yield"}  # `yield` cannot be a keyword argument in Python
SYNONYMS = {
    **dict.fromkeys(("y", "true", "1"), "yes"),
    **dict.fromkeys(("n", "false", "0"), "no"),
    **dict.fromkeys(("flat bar", "fb"), "flat"),
    **dict.fromkeys(("bulb flat", "hp"), "bulb"),
    **dict.fromkeys(("t", "t bar"), "tee"),
    "l": "angle",
    "simply supported": "supported",
}


def input_columns(rules: Iterable[Rule]) -> dict[str, Column]:
    """The common columns, then those of the rules."""
    columns = {column.name: column for column in COMMON}
    for rule in rules:
        for column in rule.columns:
            columns.setdefault(column.name, column)
    return columns


def units_of(columns: Iterable[Column]) -> dict[str, str]:
    """The columns as `read_sheet` wants them."""
    return {"name": TEXT} | {c.name: TEXT if c.choices else c.unit for c in columns}
