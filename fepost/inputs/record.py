"""What a run starts from: the files as they were read, and what the user states about them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from fepost.s21.statement import Statement
from panel_extraction.overrides import Overrides, Point, Selection
from panel_extraction.regions.cuts import Cut
from readers.common.arrays import Floats
from readers.model import LoadCase, Model
from readers.reading import Solved

GIVEN = "given"  # the source of a yield stress that came as an argument


@dataclass(frozen=True)
class CaseSetting:
    load_type: str | None = None  # a key of s21.criteria.ALLOWABLES
    allowable: float | None = None


@dataclass(frozen=True, eq=False)
class Inputs:
    as_read: Solved
    model: Model  # with whole members, and the user's yield stresses, thicknesses and corrosion
    load_cases: tuple[LoadCase, ...]  # to be checked, with the user's pressures and combinations
    warnings: tuple[str, ...]
    yield_source: str
    cuts: tuple[Cut, ...] = ()  # the planes of symmetry on which the model ends
    made_whole: bool = False  # halved members were doubled
    # The rest comes from a job file.
    gross: Model | None = None  # before corrosion was deducted, if any was
    # Per shell, the equivalent thickness over a greater true one, and else 1. None if all are 1.
    relief: Floats | None = None
    job: Path | None = None
    overrides: Overrides = field(default_factory=Overrides)
    overruled: tuple[str, ...] = ()  # each entry of the job file in words
    rules: tuple[str, ...] = ()
    allowable: float | None = None
    case_settings: Mapping[int, CaseSetting] = field(default_factory=dict)
    skipped_cases: Mapping[int, str] = field(default_factory=dict)  # id -> reason
    skipped: tuple[LoadCase, ...] = ()  # those of them that are solved
    rule_options: tuple[tuple[Selection, Mapping[str, float | str]], ...] = ()
    unread_accepted: bool = False
    girder_span: float | None = None
    vertical: Point | None = None
    s21: Statement | None = None  # where the requirements of UR S21 apply
    title_block: Mapping[str, str] = field(default_factory=dict)
    missing_loads: tuple[str, ...] = ()  # by UR S11A part F, or for the other side of a cut
