"""The solver-independent model and load cases that every reader fills.

A format's reader gives them in the file's own units; `readers.read` converts them once to mm
and N, so stresses, moduli and pressures are in N/mm² from there on.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from readers.common.arrays import Bools, Floats, Ints, Notes, Words, rows_of
from readers.forces import Forces
from readers.geometry import ShellGeometry, norm, shell_geometry
from readers.links import Links, all_links
from readers.units import Units

OPEN_KINDS = ("flat", "bulb", "angle", "tee", "i", "channel", "hat")
SECTION_KINDS = (*OPEN_KINDS, "box", "round", "general", "rod")
EQUIVALENT_ANGLE = "equivalent angle"  # Sections.origin of a bulb that was meshed as one


COMPOSITE, LAYERED = "composite", "it is a composite"  # the readers' two reasons for the same


@dataclass(frozen=True, eq=False)
class Shells:
    """Shell elements by their corners, ids ascending. Unknown values are NaN."""

    ids: Ints
    nodes: Ints  # (n, 4) rows of Model.points; a triangle ends with -1
    thickness: Floats  # mean over the corners
    modulus: Floats
    poisson: Floats
    yield_stress: Floats
    property_id: Ints
    material_id: Ints
    unsupported: Notes  # why no check can use it: composite, no thickness, ...

    @property
    def composite(self) -> Bools:
        return np.isin(self.unsupported, (COMPOSITE, LAYERED))

    def __len__(self) -> int:
        return len(self.ids)


@dataclass(frozen=True, eq=False)
class Sections:
    """Beam cross-sections. "general" gives area and inertia alone, "rod" area alone.

    A flat has `height` along Beams.up and `web_thickness` across it, whichever is larger.
    A bulb has the flange of its equivalent angle, and a hat two webs of `web_thickness`.
    Dimensions that a kind lacks are 0; those that the file does not give are NaN.
    Area and inertias are always the solver's, also where other evidence gave the dimensions.
    """

    kind: Words  # one of SECTION_KINDS
    name: Notes  # as the file names it
    height: Floats  # overall, along Beams.up, flanges included
    web_thickness: Floats
    flange_width: Floats  # of the flange at the +up end, web thickness included
    flange_thickness: Floats
    area: Floats
    inertia: Floats  # about the centroid, for bending that deflects along Beams.up
    lateral_inertia: Floats  # the same, deflecting across it
    foot_width: Floats  # of a hat, between the middles of its webs at the plating
    origin: Notes  # the evidence for the profile, such as "name"; "" if it is the solver's own
    doubt: Notes  # how it disagrees with its name
    lumping: Floats  # how many of the profile in its name it is; NaN if the name tells none
    thickened: Bools  # that lumping multiplied the flange's thickness, not its width
    corrosion: Floats  # what the job file has deducted from its thicknesses

    def __len__(self) -> int:
        return len(self.kind)

    @property
    def is_rod(self) -> Bools:
        """It has no stiffness in bending, whether its profile is known or not."""
        return (self.kind == "rod") | (self.inertia == 0) & (self.lateral_inertia == 0)

    @property
    def lies_flat(self) -> Bools:
        """A flat that is wider than high, such as a face plate."""
        return (self.kind == "flat") & (self.height < self.web_thickness)


@dataclass(frozen=True, eq=False)
class Beams:
    """Beams and rods by their end nodes, ids ascending and distinct from the shells' ids.

    A rod has no offset. Its `up` is 0, or with a known profile the normal of a shell under it.
    """

    ids: Ints
    nodes: Ints  # (n, 2) rows of Model.points
    section: Ints  # row of Model.sections
    up: Floats  # (n, 3) unit vector along the web, from its foot to the flange
    offset: Floats  # (n, 3) from the nodes to the section's centroid, mean of both ends
    pinned: Bools  # (n, 2) bending is released at that end
    modulus: Floats
    yield_stress: Floats
    property_id: Ints
    material_id: Ints

    def __len__(self) -> int:
        return len(self.ids)


@dataclass(frozen=True, eq=False)
class Restraints:
    """Degrees of freedom that are held in every load case, one row each."""

    node: Ints  # row of Model.points
    direction: Floats  # (n, 3) global unit vector
    is_rotation: Bools


def no_restraints() -> Restraints:
    return Restraints(np.empty(0, int), np.empty((0, 3)), np.empty(0, bool))


Field = Callable[[], Floats]
MAY_YIELD = "the material may yield"  # LoadCase.nonlinear, where nothing else is nonlinear


@dataclass(frozen=True, eq=False)
class LoadCase:
    """One static load case. Each field is read when called, and is None if the files lack it.

    NaN marks an element or node without a value, never 0. Fields may be called from several
    threads at once, and hold no file open between calls.
    """

    id: int  # the solver's number
    label: str = ""
    stress: Field | None = None  # (shells, 3) membrane xx, yy, xy in ShellGeometry axes, tension +
    pressure: Field | None = None  # (shells,) positive when it pushes along the shell's normal
    beam_stress: Field | None = None  # (beams,) axial, tension positive
    displacements: Field | None = None  # (points, 3) translations in global axes
    rotations: Field | None = None  # (points, 3) in radians about the global axes
    # Every load that `pressure` does not hold. None only where the files tell nothing of loads.
    forces: Callable[[], Forces] | None = None
    # What the supports put on the model, at nodes. Only where the files hold that of every one.
    reactions: Callable[[], Forces] | None = None
    # (shells + beams,) free thermal or initial strain, NaN where unknown. None if there is none.
    thermal_strain: Field | None = None
    # (shells + beams,) all of each element's elastic energy, for results that lack rotations.
    strain_energy: Field | None = None
    # (shells,) what the user states, NaN elsewhere. It replaces every lateral load on a shell.
    stated_pressure: Field | None = None
    nonlinear: str = ""  # why linear theory does not hold, such as "the step has NLGEOM"
    parts: tuple[tuple[float, "LoadCase"], ...] = ()  # of the user's combination, with factors


# The callable fields of a LoadCase.
FIELDS = (
    *("stress", "pressure", "beam_stress", "displacements", "rotations", "forces", "reactions"),
    *("thermal_strain", "strain_energy", "stated_pressure"),
)


class Unknown(NamedTuple):
    """Something in the files that is neither understood nor known to be harmless.

    What it could touch can fail but not pass, until the job file lists its name as harmless.
    """

    name: str  # as the user would search for it, such as "PARAM,FOO" or "*SHELL SECTION, FOO"
    place: str = ""  # file name and line of the first
    elements: Ints | None = None  # ids of the shells and beams that it could touch; None for all


@dataclass(frozen=True, eq=False)
class Model:
    """A mesh with its properties, in global axes."""

    files: tuple[Path, ...]  # the model file, then every file that it includes
    format: str  # such as "Nastran bulk data"
    node_ids: Ints  # ascending
    points: Floats  # (n, 3)
    shells: Shells
    beams: Beams
    sections: Sections
    sets: Mapping[str, Ints] = field(default_factory=dict)  # name -> element ids
    restraints: Restraints = field(default_factory=no_restraints)
    # All that each load case holds, by its id; like cases share a table. Empty if all are alike.
    case_restraints: Mapping[int, Restraints] = field(default_factory=dict)
    links: Links = field(default_factory=all_links)  # rigid elements, springs, ties, solids
    # (shells,) from the nodes to the mid-plane along the normal, NaN if unknown. None if all are 0.
    shell_offset: Floats | None = None
    # What the model file says of each case, usually label and pressure. Results join by id.
    load_cases: tuple[LoadCase, ...] = ()
    declared_units: Units | None = None  # only where the file states them
    ignored: Mapping[str, int] = field(default_factory=dict)  # harmless card or record -> count
    unknown: tuple[Unknown, ...] = ()
    unread_elements: Mapping[str, int] = field(default_factory=dict)  # solids, shear panels, ...
    warnings: tuple[str, ...] = ()
    doubt: str = ""  # taken over from the Results, so that a converted model keeps it
    native: object = None  # what the same family's result reader needs; no one else looks

    @property
    def element_ids(self) -> Ints:
        """Of the shells, then the beams."""
        return np.concatenate([self.shells.ids, self.beams.ids])

    @property
    def yield_stress(self) -> Floats:
        """Of the shells, then the beams."""
        return np.append(self.shells.yield_stress, self.beams.yield_stress)

    @property
    def beam_lengths(self) -> Floats:
        return norm(self.points[self.beams.nodes[:, 1]] - self.points[self.beams.nodes[:, 0]])

    def element_rows(self, ids: Ints) -> Ints:
        """Of each id among the shells, then the beams; -1 where it is absent."""
        known = self.element_ids
        order = np.argsort(known)
        return np.append(order, -1)[rows_of(known[order], ids)]

    @cached_property
    def linked_nodes(self) -> Ints:
        return np.union1d(self.links.reference, self.links.node)

    @cached_property
    def geometry(self) -> ShellGeometry:
        return shell_geometry(self.points, self.shells.nodes)


@dataclass(frozen=True, eq=False)
class Results:
    """What one result file holds for a model."""

    load_cases: tuple[LoadCase, ...]
    warnings: tuple[str, ...] = ()
    units: Units | None = None  # only where the file states others than the model's
    # A warning that the stresses are not each element's own. Another file's then go first.
    rough: str = ""
    # Why the stresses and displacements may be far too low. They can then fail, but never pass.
    doubt: str = ""
    unknown: tuple[Unknown, ...] = ()
    # Rows of Model.points whose displacements are those of a place beside the shells.
    shifted_nodes: Ints = field(default_factory=lambda: np.empty(0, int))
    case_restraints: Mapping[int, Restraints] = field(default_factory=dict)  # as in Model
