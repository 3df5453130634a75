"""The layout of the VTU that `fepost convert` writes; docs/formats/other.md describes it."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from readers.sections import Section

DESCRIPTION = "fepost"  # the field data that holds a Description, as JSON in UTF-8
PRESSURE_SCALE = 1000.0  # kN/m² in one N/mm²
# LoadCase's field -> the array that holds it, before "_" and the load case's number.
CASE_ARRAYS = {
    "stress": "stress",
    "pressure": "pressure",
    "beam_stress": "beam_stress",
    "displacements": "displacement",
    "rotations": "rotation",
    "thermal_strain": "thermal_strain",
    "strain_energy": "strain_energy",
    "stated_pressure": "stated_pressure",
}
# The tables forces_N and reactions_N: the place in this list, an id, x, y, z, start and end.
FORCE_KINDS = ("at_nodes", "moments", "on_shells", "on_beams")
FORCE_COLUMNS = 7

Id = Annotated[int, Field(gt=-(2**63), lt=2**63)]
Count = Annotated[int, Field(ge=0, lt=2**40)]


class UnresolvedLoad(BaseModel):
    name: str
    nodes: list[Id] | None


class ForceTable(BaseModel):
    rows: Count  # an empty table is not written, and a lost one must not pass for it
    unresolved: list[UnresolvedLoad]
    driven: str


class UnknownInput(BaseModel):
    name: str
    place: str
    elements: list[Id] | None


class Case(BaseModel):
    id: Id
    label: str
    fields: list[Annotated[str, Field(pattern=f"^({'|'.join(CASE_ARRAYS)})$")]]
    forces: ForceTable | None = None
    reactions: ForceTable | None = None
    nonlinear: str = ""


class Description(BaseModel):
    """What is no array of numbers."""

    model_config = ConfigDict(ser_json_inf_nan="strings")

    version: Literal[1, 2] = 2  # 1 lacks the entries that have a default below
    units: Literal["mm, N/mm2, pressure in kN/m2"] = "mm, N/mm2, pressure in kN/m2"
    stress: Literal["membrane, global axes, tension positive"] = (
        "membrane, global axes, tension positive"
    )
    source_format: str
    source_files: list[str]
    source_units: str
    load_cases: list[Case]
    sections: list[Section]  # the cell field `section` counts through them from 0
    unsupported: list[str]  # the same for the cell field of this name
    sets: dict[str, Count]  # sizes within `set_members`
    ignored: dict[str, int]
    unread_elements: dict[str, int]
    warnings: list[str]
    doubt: str = ""
    unknown: list[UnknownInput] = []
    links: Count = 0  # rows of that table
    has_freedoms: bool = False  # the table link_freedoms, of as many rows
    has_offsets: bool = False
    size: tuple[Count, Count] | None = None  # cells and points as written
