"""What every rule takes and gives. All arrays are one row per plate or per stiffener.

Lengths are in mm, stresses in N/mm² with compression positive, and pressure in kN/m².
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from fepost.rules.trace import NO_TRACE, Trace

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Words = NDArray[np.str_]  # from a small fixed vocabulary
Notes = NDArray[np.object_]  # free text; "" where there is nothing to say

MODELS = ("SP-A", "SP-B", "UP-A", "UP-B")
EDGES = ("supported", "clamped", "one-free", "clamped-free")
PROFILES = ("flat", "bulb", "angle", "L2", "tee", "U")
ENDS = ("continuous", "one-sniped", "sniped")
BOTH_EDGES = -1


@dataclass(frozen=True, eq=False)
class Plates:
    """Rectangular plates, with a >= b > 0, t > 0, and a positive yield stress and modulus."""

    model: Words  # one of MODELS
    a: Floats
    b: Floats
    t: Floats
    yield_stress: Floats
    modulus: Floats
    long_edges: Words  # one of EDGES
    short_edges: Words
    rigid_girders: Bools  # (n, 2) a girder of high rigidity lies on that long edge
    radius: Floats  # NaN if plane
    single_field: Bools  # curved, between plane panels
    axis_along_a: Bools  # the cylinder's axis, or the girder beside an opening, runs along a
    beside_opening: Bools  # a strip of web beside an opening; reinforced unless an edge is free
    # (n, 4) length and depth of the web bay, then of its opening, where the stresses were
    # found without the opening; else NaN. `Loads.tau` is then the mean of the whole bay.
    unmeshed_opening: Floats
    field_width: Floats  # of the stiffened field between girders; NaN if unknown
    for_stiffeners: Bools  # another row checks the plate, so that its utilisation is 0 here
    # The rule's own input columns (Rule.columns). One that is absent has its default.
    options: Mapping[str, NDArray[Any]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.a)


@dataclass(frozen=True, eq=False)
class Stiffeners:
    """Stiffeners on the plates' long edges, ordered by plate; a plate has any number of them.

    A long edge without one lies on a girder. Dimensions follow UR S35 Sec 1 Figs 3 and 4;
    those that a profile lacks are 0.
    """

    plate: Ints  # row of Plates
    edge: Ints  # 0, 1 or BOTH_EDGES
    profile: Words  # one of PROFILES; anything where `reason` is given
    hw: Floats
    tw: Floats
    bf: Floats
    tf: Floats
    df: Floats
    b1: Floats  # U-type: plate width inside the trough
    b2: Floats  # U-type: plate width between troughs
    inside_trough: Bools  # U-type: the plate is EPP b1
    is_hat: Bools  # U-type: its webs and face are no plates of their own, so its check has them
    span: Floats
    tripping_span: Floats
    ends: Words  # one of ENDS
    # Loads.pressure * side is positive on the face opposite to the stiffener. 0: side unknown,
    # so the worse of both counts.
    side: Floats
    yield_stress: Floats
    reason: Notes  # why it cannot be assessed; its dimensions may then be NaN

    def __len__(self) -> int:
        return len(self.plate)


@dataclass(frozen=True, eq=False)
class Loads:
    """One load case. The stresses are finite; a pressure that is not known is NaN."""

    sigma_x: Floats  # as fitted for the plate
    sigma_x_mean: Floats
    sigma_y: Floats  # at the more compressed end
    psi_x: Floats
    psi_y: Floats
    tau: Floats  # magnitude
    pressure: Floats
    field_sigma_x: Floats  # means over the stiffened field between girders; NaN if unknown
    field_sigma_y: Floats


@dataclass(frozen=True, eq=False)
class Utilisations:
    """A row per plate. NaN marks a check that does not apply or was not made; inf is a failure."""

    eta_plate: Floats
    eta_overall: Floats
    eta_stiffener: Floats
    eta: Floats  # the largest of the checks that were made
    mode: Ints  # index in Rule.modes of the check that gives `eta`; -1 if none was made
    unchecked: Notes  # why a check that this plate needs was not made
    out_of_range: Notes  # why the figures lie outside the rule's validity: never a pass
    violation: Notes  # a requirement other than the utilisation that is not met
    columns: Mapping[str, NDArray[Any]] = field(default_factory=dict)  # see Rule.outputs
    # Where `eta` may come from a further check beside the three parts: their own governing mode.
    mode_of_parts: Ints | None = None


@dataclass(frozen=True)
class Column:
    """A rule's own input or output column."""

    name: str
    meaning: str
    unit: str = ""
    choices: tuple[str, ...] = ()  # a column of words; without choices, of numbers
    default: float | str = float("nan")  # NaN or "": not given
    minimum: float = -float("inf")
    maximum: float = float("inf")
    envelope: bool = False  # an output that a run reports as its largest over the load cases


class Prepare(Protocol):
    def __call__(
        self, plates: Plates, stiffeners: Stiffeners, trace: Trace = NO_TRACE
    ) -> Callable[[Loads], Utilisations]:
        """Do the work that no load changes. The check may then run in several threads at once."""


@dataclass(frozen=True)
class Rule:
    name: str  # as given to --rule
    title: str
    default_allowable: float
    modes: tuple[str, ...]
    prepare: Prepare
    assumptions: tuple[str, ...] = ()  # scope and readings, a sentence each, for the report
    columns: tuple[Column, ...] = ()  # optional inputs, found in Plates.options
    outputs: tuple[Column, ...] = ()  # found in Utilisations.columns
    needs_stiffeners: bool = True  # else a table may leave a stiffened panel's profile blank
