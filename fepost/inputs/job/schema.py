"""The keys of a job file. Lengths are in mm, stresses in N/mm² and pressures in kN/m².

Users keep these files, so a key is never renamed or given another meaning.
"""

from dataclasses import fields
from typing import Annotated, Self

from pydantic import AliasChoices, BaseModel, ConfigDict, Field, model_validator

from fepost.common.arguments import STRESS_AXES, STRESS_SIGNS
from fepost.inputs.job.values import (
    BY_LOAD_CASE,
    ONE_OR_MORE,
    Allowable,
    Caption,
    Direction,
    Id,
    IdRanges,
    Point,
    Positive,
    Size,
    Span,
    Text,
    Thickness,
    YieldStress,
    choice,
    within,
)
from fepost.rules import RULE_NAMES
from fepost.rules.interface import EDGES, ENDS, MODELS
from fepost.rules.s11a import load_cases as part_f
from fepost.s21.criteria import ALLOWABLES, CORROSION_ADDITIONS
from fepost.s21.ship import FORWARD_QUARTER, FREEBOARDS, FRONTS, Ship
from panel_extraction.framing.profiles import LUMPED_BY

FORMAT_VERSION = 1


class Entry(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, defer_build=True)

    def _require_any(self, *names: str) -> None:
        if not any(getattr(self, name) for name in names):
            raise ValueError(f"it needs {'one of ' * (len(names) > 1)}{', '.join(names)}")

    def _require_all(self, *names: str) -> None:
        if missing := [name for name in names if getattr(self, name) is None]:
            raise ValueError(f"it needs {', '.join(missing)}")


class Selecting(Entry):
    """An element is selected when it meets every key that is given."""

    all: bool = False
    property: IdRanges | None = None
    material: IdRanges | None = None
    elements: IdRanges | None = None
    set: Annotated[list[Text], ONE_OR_MORE, Field(min_length=1)] | None = None
    box: Annotated[list[Point], Field(min_length=2, max_length=2)] | None = None
    only: Annotated[str, choice(("shells", "beams"))] | None = None

    @model_validator(mode="after")
    def _selects(self) -> Self:
        self._require_any(*Selecting.model_fields)
        return self


class Material(Selecting):
    yield_stress: YieldStress = Field(alias="yield")


class Corrosion(Selecting):
    deduction: Annotated[float, within(0, 20, "mm")]


class TrueThickness(Selecting):
    thickness: Thickness | None = Field(
        None, validation_alias=AliasChoices("thickness", "t", "value")
    )
    halved: bool | None = None

    @model_validator(mode="after")
    def _sets_something(self) -> Self:
        if self.halved is None:
            self._require_any("thickness", "halved")
        return self


class Panel(Selecting):
    model: Annotated[str, choice(MODELS)] | None = None
    long_edges: Annotated[str, choice(EDGES)] | None = None
    short_edges: Annotated[str, choice(EDGES)] | None = None
    options: dict[str, float | str] = {}

    @model_validator(mode="after")
    def _sets_something(self) -> Self:
        self._require_any("model", "long_edges", "short_edges", "options")
        return self


_ROLES = ("plating", "web", "girder", "stiffener", "flange", "ignored")


class Member(Selecting):
    role: Annotated[str, choice(_ROLES)] | None = None
    high_rigidity: bool = False

    @model_validator(mode="after")
    def _sets_something(self) -> Self:
        self._require_any("role", "high_rigidity")
        return self


_DIMENSIONS = {
    "flat": ("hw", "tw"),
    "bulb": ("hw", "tw"),
    "angle": ("hw", "tw", "bf", "tf"),
    "tee": ("hw", "tw", "bf", "tf"),
    "L2": ("hw", "tw", "bf", "tf", "df"),
}


class Stiffener(Selecting):
    profile: Annotated[str, choice(_DIMENSIONS)] | None = None
    hw: Size | None = None
    tw: Thickness | None = None
    bf: Size | None = None
    tf: Thickness | None = None
    df: Size | None = None
    as_bulb: bool = False
    lumping: Annotated[float, within(1, 100, "")] | None = None
    lumped_by: Annotated[str, choice(LUMPED_BY)] | None = None
    ends: Annotated[str, choice(ENDS)] | None = None
    tripping_span: Span | None = None
    side: Direction | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        needed = _DIMENSIONS.get(self.profile or "", ())
        if needed != tuple(name for name in _DIMENSIONS["L2"] if getattr(self, name)):
            raise ValueError(
                f"the profile {self.profile} takes {', '.join(needed)} and no other dimension"
                if needed
                else "dimensions need a profile"
            )
        if self.profile and self.as_bulb:
            raise ValueError("as_bulb takes its size from the mesh, so it goes with no profile")
        if self.lumped_by and (self.profile or (self.lumping or 1) == 1):
            raise ValueError("lumped_by goes with a lumping above 1, and with no profile")
        self._require_any("profile", "as_bulb", "lumping", "ends", "tripping_span", "side")
        return self


class Line(Entry):
    start: Point
    end: Point
    condition: Annotated[str, choice(("supported", "clamped", "free", "symmetry"))]

    @model_validator(mode="after")
    def _has_length(self) -> Self:
        if self.start == self.end:
            raise ValueError("start and end are the same point")
        return self


class Opening(Entry):
    centre: Point
    length: Size
    height: Size
    reinforced: bool = False


class Exclude(Selecting):
    reason: Text


class CaseEntry(Entry):
    """What both a solved load case and a combination may state."""

    label: Text | None = None
    type: Annotated[str, choice(ALLOWABLES)] | None = None
    allowable: Allowable | None = None
    # For UR S11A part F.
    components: list[Annotated[str, choice(part_f.COMPONENTS)]] = []
    wave: Annotated[str, choice(part_f.WAVES)] | None = None
    loading: Annotated[str, choice(part_f.LOADINGS)] | None = None
    draught: Annotated[float, within(0.1, 50, "m")] | None = None
    cargo: Annotated[str, choice(part_f.CARGOES)] | None = None
    tanks_empty: bool | None = None
    still_water: Annotated[str, choice(part_f.STILL_WATER)] | None = None
    empty_bay: Annotated[int, Field(ge=1)] | None = None
    hold_weight: Positive | None = None
    deck_weight: Positive | None = None


class LoadCase(CaseEntry):
    id: IdRanges
    skip: Text | None = None  # the reason


class Combination(CaseEntry):
    id: Id
    factors: Annotated[
        dict[int, Annotated[float, within(-1e6, 1e6, "")]], BY_LOAD_CASE, Field(min_length=1)
    ]


class Pressure(Selecting):
    load_case: IdRanges
    value: Annotated[float, within(0, 10_000, "kN/m²")]
    direction: Direction | None = None

    @model_validator(mode="after")
    def _has_direction(self) -> Self:
        if self.value:
            self._require_any("direction")
        return self


class Input(Entry):
    """See readers.options.ReadOptions. These values alone are in the model's units."""

    stress_axes: Annotated[str, choice(STRESS_AXES)] | None = None
    stress_sign: Annotated[str, choice(STRESS_SIGNS)] | None = None
    element_id: str | None = None
    thickness: str | Positive | None = None
    modulus: str | Positive | None = None
    stress: Annotated[dict[int, str | list[str]], BY_LOAD_CASE] = {}
    pressure: Annotated[dict[int, str], BY_LOAD_CASE] = {}
    displacements: Annotated[dict[int, str], BY_LOAD_CASE] = {}


class S21(Entry):
    scantlings: Annotated[str, choice(("net", "gross"))] | None = None
    ship: Annotated[str, choice(CORROSION_ADDITIONS)] | None = None
    skin: Annotated[str, choice(("single", "double"))] | None = None
    girder_span: Span | None = None
    vertical: Direction | None = None
    dry_hold: bool = False
    project_cargo: bool = False
    # The ship's particulars, in m and knots.
    load_line_length: Annotated[float, within(24, 500, "m")] | None = None
    position: Annotated[int, Field(ge=1, le=2)] | None = None
    x: Annotated[float, within(0, 500, "m")] | None = None
    freeboard: Annotated[str, choice(FREEBOARDS)] | None = None
    raised_deck: bool = False
    forward: Direction | None = None
    rule_length: Annotated[float, within(20, 500, "m")] | None = None
    speed: Annotated[float, within(0, 60, "knots")] | None = None
    block_coefficient: Annotated[float, within(0.2, 1, "")] | None = None
    height: Annotated[float, within(0, 60, "m")] | None = None
    coaming_breadth: Annotated[float, within(0.5, 100, "m")] | None = None
    ship_breadth: Annotated[float, within(2, 100, "m")] | None = None
    front: Annotated[str, choice(FRONTS)] | None = None

    @model_validator(mode="after")
    def _places_the_cover(self) -> Self:
        particulars = {column.name for column in fields(Ship)} | {"forward"}
        if particulars & self.model_fields_set:
            self._require_all("load_line_length", "position", *["x"] * (self.position == 1))
        length, x = self.load_line_length or 0.0, self.x or 0.0
        if x > length:
            raise ValueError(f"x = {x:g} m lies beyond the load line length of {length:g} m")
        if self.position == 1 and not self.raised_deck and x > FORWARD_QUARTER * length > 75:
            self._require_all("freeboard")
        if self.coaming_breadth or self.ship_breadth:
            self._require_all("coaming_breadth", "ship_breadth")
        if (self.coaming_breadth or 0) > (self.ship_breadth or 0):
            raise ValueError("the coaming is broader than the ship")
        return self

    @model_validator(mode="after")
    def _names_the_additions(self) -> Self:
        if self.scantlings == "gross" or self.ship or self.skin:
            self._require_all("scantlings", "ship", "skin")
        return self


class Girder(Selecting):
    flange_width: Size | None = None
    tripping_span: Span | None = None
    exposed: bool | None = None

    @model_validator(mode="after")
    def _sets_something(self) -> Self:
        if self.exposed is None:
            self._require_any("flange_width", "tripping_span", "exposed")
        return self


class Cargo(Selecting):
    """At rest. The selection is the plating under a pressure; without one, all of the top."""

    load_case: IdRanges
    pressure: Annotated[float, within(0.1, 10_000, "kN/m²")] | None = None
    mass: Annotated[float, within(0.01, 20_000, "t")] | None = None
    stack_mass: Annotated[float, within(1, 1000, "t")] | None = None
    stacks: Annotated[int, Field(ge=1, le=1000)] | None = None
    centre_height: Annotated[float, within(0.1, 50, "m")] | None = None
    foot_distance: Annotated[float, within(0.5, 20, "m")] | None = None

    @model_validator(mode="after")
    def _selects(self) -> Self:
        if sum(map(bool, (self.pressure, self.mass, self.stack_mass))) != 1:
            raise ValueError("it needs exactly one of pressure, mass, stack_mass")
        if self.stack_mass or self.stacks or self.centre_height or self.foot_distance:
            self._require_all("stack_mass", "stacks")
        if self.centre_height or self.foot_distance:
            self._require_all("centre_height", "foot_distance")
        if self.model_fields_set & set(Selecting.model_fields) and not self.pressure:
            raise ValueError("only a pressure takes a selection")
        return self


class S11a(Entry):
    analysis: Annotated[str, choice(part_f.ANALYSES)]
    ship_length: Annotated[float, within(20, 600, "m")]
    scantling_draught: Annotated[float, within(0.1, 50, "m")] | None = None
    bays: Annotated[int, Field(ge=1, le=50)] | None = None
    north_atlantic: bool = False
    other_analyses: Annotated[list[Annotated[str, choice(part_f.ANALYSES)]], ONE_OR_MORE] = []


class Report(Entry):
    """The title block."""

    project: Caption | None = None
    item: Caption | None = None
    revision: Caption | None = None
    author: Caption | None = None
    checker: Caption | None = None


class Job(Entry):
    format: Annotated[int, Field(ge=1)] = FORMAT_VERSION
    units: Text | None = None
    yield_stress: YieldStress | None = Field(None, alias="yield")
    allowable: Allowable | None = None
    rule: Annotated[list[Annotated[str, choice(RULE_NAMES)]], ONE_OR_MORE] = []
    ignore_unread: Text | None = None  # why the elements that fepost cannot read need no check
    harmless: Annotated[list[Text], ONE_OR_MORE] = []  # statements that fepost does not know
    input: Input = Field(default_factory=Input)
    s21: S21 = Field(default_factory=S21)
    report: Report = Field(default_factory=Report)
    s11a: S11a | None = None
    material: Annotated[list[Material], ONE_OR_MORE] = []
    corrosion: Annotated[list[Corrosion], ONE_OR_MORE] = []
    thickness: Annotated[list[TrueThickness], ONE_OR_MORE] = []
    panel: Annotated[list[Panel], ONE_OR_MORE] = []
    member: Annotated[list[Member], ONE_OR_MORE] = []
    stiffener: Annotated[list[Stiffener], ONE_OR_MORE] = []
    girder: Annotated[list[Girder], ONE_OR_MORE] = []
    cargo: Annotated[list[Cargo], ONE_OR_MORE] = []
    line: Annotated[list[Line], ONE_OR_MORE] = []
    opening: Annotated[list[Opening], ONE_OR_MORE] = []
    exclude: Annotated[list[Exclude], ONE_OR_MORE] = []
    load_case: Annotated[list[LoadCase], ONE_OR_MORE] = []
    combination: Annotated[list[Combination], ONE_OR_MORE] = []
    pressure: Annotated[list[Pressure], ONE_OR_MORE] = []


TABLES: dict[str, type[Entry]] = {
    "input": Input,
    "s21": S21,
    "s11a": S11a,
    "report": Report,
    "material": Material,
    "corrosion": Corrosion,
    "thickness": TrueThickness,
    "panel": Panel,
    "member": Member,
    "stiffener": Stiffener,
    "girder": Girder,
    "cargo": Cargo,
    "line": Line,
    "opening": Opening,
    "exclude": Exclude,
    "load_case": LoadCase,
    "combination": Combination,
    "pressure": Pressure,
}
