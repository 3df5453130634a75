"""What the extraction finds: panels, the rectangles that stand for them, and stiffeners.

Lengths are in mm and stresses in N/mm². "Row" means an index into the named table.
"""

from dataclasses import dataclass

import numpy as np

from readers.common.arrays import Bools, Floats, Ints, Notes, Words, stacked

SHELLS, JOB_FILE = "shells", "job file"  # as EdgeStiffeners.source
WHOLE_SPAN = "span"  # as Rectangles.name


@dataclass(frozen=True, eq=False)
class Elements:
    """The part that each shell, or each beam, plays. Rows follow the model's."""

    panel: Ints  # row of Panels, or -1
    # Shells in a panel: the panel's role. Others: stiffener, flange, excluded, unassessed, ...
    role: Words
    reason: Notes  # why it is in no panel; only the role "unassessed" keeps a run from passing


@dataclass(frozen=True, eq=False)
class Panels:
    """Elementary plate panels, ordered by their lowest element id. Users see row + 1."""

    element: Ints  # lowest element id
    elements: Ints  # count
    role: Words  # plating, web, slotted-web, u-web, u-face, bracket
    shape: Words  # regular, irregular, triangular, curved, opening
    centre: Floats  # (n, 3)
    area: Floats
    reason: Notes  # why it cannot be assessed at all
    remark: Notes  # how it was idealised or overruled, where a surveyor would ask


@dataclass(frozen=True, eq=False)
class Rectangles:
    """The plates that are checked, ordered by panel; the worst stands for its panel.

    Every panel has at least one. A web with an opening has one per strip, and a square panel
    one per choice of axes.
    """

    panel: Ints  # row of Panels
    name: Words  # "" for a whole panel, else P1, P2, ...
    model: Words  # SP-A, SP-B, UP-A, UP-B
    a: Floats  # a >= b
    b: Floats
    t: Floats  # area-weighted mean
    yield_stress: Floats  # the least
    modulus: Floats  # the least
    centre: Floats  # (n, 3)
    x_axis: Floats  # (n, 3) along a
    normal: Floats  # (n, 3) towards the stiffeners, if it has any
    regular: Bools  # a true rectangle, so App 1 [2.1] may apply
    long_edges: Words  # supported, clamped, one-free, clamped-free
    short_edges: Words
    rigid_girders: Bools  # (n, 2) a girder of high rigidity lies on that long edge
    radius: Floats  # NaN if plane
    single_field: Bools  # curved, between plane panels
    axis_along_a: Bools  # the cylinder's axis, or the girder beside an opening, runs along a
    beside_opening: Bools  # a strip of Sec 5 [2.4]
    # (n, 4) length and depth of the web bay, then of its opening, where the mesh leaves the
    # opening out; else NaN. Such a strip takes the shear stress of its whole panel.
    unmeshed_opening: Floats
    field: Ints  # numbers the stiffened field between girders; -1 if in none
    field_width: Floats  # across the stiffeners

    @property
    def for_stiffeners(self) -> Bools:
        """It has its stiffeners' span and spacing, and stands for no plate."""
        return np.char.endswith(self.name, WHOLE_SPAN)

    @property
    def plate_width(self) -> Floats:
        """b, but 0 where it is unknown or no plate's."""
        return np.where(self.for_stiffeners, 0.0, np.nan_to_num(self.b))


@dataclass(frozen=True, eq=False)
class ShellShares:
    """Which shells give each rectangle its stresses, ordered by rectangle."""

    rectangle: Ints
    shell: Ints  # row of Model.shells
    area: Floats  # the part of the shell's area that lies in the rectangle


@dataclass(frozen=True, eq=False)
class EdgeStiffeners:
    """A row per rectangle, long edge and distinct section on it, ordered by rectangle.

    Dimensions follow UR S35 Sec 1 Figs 3 and 4; those that a profile lacks are 0.
    """

    rectangle: Ints
    edge: Ints  # 0 or 1
    element: Ints  # the stiffener's lowest element id
    profile: Words  # flat, bulb, angle, L2, tee, U; unknown where `reason` says why
    hw: Floats
    tw: Floats
    bf: Floats
    tf: Floats
    df: Floats
    b1: Floats  # U-type: plate width inside the trough
    b2: Floats  # U-type: plate width between troughs
    inside_trough: Bools  # U-type: the rectangle is EPP b1
    span: Floats
    tripping_span: Floats
    ends: Words  # continuous, one-sniped, sniped
    side: Floats  # +1 on the side that the rectangle's normal points to, -1 opposite, 0 unknown
    yield_stress: Floats
    reason: Notes  # why it cannot be assessed
    source: Notes  # of the profile: "dimensions", "shells", "job file", or a Sections.origin

    @property
    def is_hat(self) -> Bools:
        """A U-type that is meshed as a beam, so that its webs and face are no panels."""
        return (self.profile == "U") & np.isin(self.source, (SHELLS, ""), invert=True)


@dataclass(frozen=True, eq=False)
class Findings:
    """Faults of the mesh and doubts of the recognition, each with its place."""

    kind: Words
    element: Ints
    place: Floats  # (n, 3)
    message: Notes


@dataclass(frozen=True, eq=False)
class Structure:
    shells: Elements
    beams: Elements
    panels: Panels
    rectangles: Rectangles
    shares: ShellShares
    stiffeners: EdgeStiffeners
    findings: Findings

    @property
    def elements(self) -> Elements:
        """The shells, then the beams."""
        return stacked(self.shells, self.beams)
