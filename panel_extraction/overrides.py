"""Where the user overrules the recognition. Lengths and coordinates are in mm.

Later entries win over earlier ones. `source` names the entry in remarks and in the refusal of
an entry that has no effect.
"""

from dataclasses import dataclass

from readers.common.arrays import Bools

Point = tuple[float, float, float]


@dataclass(frozen=True, eq=False)
class Selection:
    source: str
    shells: Bools
    beams: Bools


@dataclass(frozen=True)
class Exclusion:
    """Shells that need no check. They still support their neighbours."""

    selection: Selection
    reason: str


@dataclass(frozen=True)
class PanelSetting:
    """Applies to each panel that has a selected shell."""

    selection: Selection
    model: str | None = None
    long_edges: str | None = None  # as in Rectangles
    short_edges: str | None = None


@dataclass(frozen=True)
class MemberSetting:
    """What the selected shells or beams are."""

    selection: Selection
    role: str | None = None  # stiffener, girder, flange; "ignored" for a beam that holds nothing
    high_rigidity: bool = False


@dataclass(frozen=True)
class Profile:
    """Net dimensions as in UR S35 Sec 1 Fig 3."""

    kind: str  # flat, bulb, angle, L2, tee
    hw: float
    tw: float
    bf: float = 0.0
    tf: float = 0.0
    df: float = 0.0


@dataclass(frozen=True)
class StiffenerSetting:
    """Applies to each stiffener that has a selected element."""

    selection: Selection
    profile: Profile | None = None  # of one true stiffener
    as_bulb: bool = False  # a bulb that was meshed as its equivalent angle
    lumping: float | None = None  # true stiffeners that one meshed stiffener stands for
    ends: str | None = None
    tripping_span: float | None = None
    side: Point | None = None  # a direction from the plate to the stiffener
    lumped_by: str | None = None  # the flange's "width" or "thickness", beside the web's thickness
    shell_corrosion: float = 0.0  # the most that was deducted from a selected shell


@dataclass(frozen=True)
class EdgeLine:
    """A condition for the mesh edges that lie along a straight line."""

    source: str
    start: Point
    end: Point
    condition: str  # supported, clamped, free, symmetry


@dataclass(frozen=True)
class Opening:
    """An opening in a web that the mesh leaves out."""

    source: str
    centre: Point
    length: float  # along the girder
    height: float
    reinforced: bool = False


@dataclass(frozen=True)
class Overrides:
    exclusions: tuple[Exclusion, ...] = ()
    panels: tuple[PanelSetting, ...] = ()
    members: tuple[MemberSetting, ...] = ()
    stiffeners: tuple[StiffenerSetting, ...] = ()
    lines: tuple[EdgeLine, ...] = ()
    openings: tuple[Opening, ...] = ()
    rods_may_hold: bool = True  # else those without a profile bound no panel
