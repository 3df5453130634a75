"""What a job file states about a hatch cover, its ship and its cargo."""

from dataclasses import dataclass

from fepost.s21.ship import Ship
from panel_extraction.overrides import Point, Selection
from readers.common.arrays import Bools, Floats


@dataclass(frozen=True, eq=False)
class Cargo:
    """At rest. Exactly one of `pressure`, `mass` and `stack_mass` is given."""

    load_case: int
    shells: Bools | None  # under the pressure; None for all the top plating
    pressure: float | None  # kN/m²
    mass: float | None  # t, of all the point loads
    stack_mass: float | None  # t
    stacks: int
    lever: float | None  # h_m/b, where the ship heels
    source: str  # its place in the job file


@dataclass(frozen=True, eq=False)
class GirderSetting:
    selection: Selection
    flange_width: float | None
    tripping_span: float | None
    exposed: bool | None


@dataclass(frozen=True, eq=False)
class Statement:
    scantlings: str | None
    ship_type: str | None  # a key of CORROSION_ADDITIONS
    skin: str | None
    deducted: Floats  # mm by which each shell, then each beam, was thinned
    ship: Ship | None
    forward: Point | None
    dry_hold: bool
    project_cargo: bool
    cargoes: tuple[Cargo, ...]
    girders: tuple[GirderSetting, ...]
