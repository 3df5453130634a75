"""UR S21 [7.1], Tab 8: the corrosion addition of each element of a hatch cover, in mm."""

from dataclasses import dataclass

import numpy as np

from fepost.s21.criteria import CORROSION_ADDITIONS
from fepost.s21.span import WEB_ROLES
from panel_extraction import extract
from panel_extraction.overrides import Overrides
from panel_extraction.structure import Structure
from readers.common.arrays import Bools, Floats, Ints
from readers.common.groups import components
from readers.geometry import closed_corners
from readers.model import Model

_IN_PLANE = 20.0  # mm
_INSIDE = ("stiffener", "flange", "bracket", "u-web", "u-face")


@dataclass(frozen=True, eq=False)
class Corrosion:
    """A row per shell, then per beam. NaN where the job file does not tell."""

    addition: Floats  # gross less net
    renewal: Floats  # the thickness below which steel is renewed, less net


def corrosion_additions(
    model: Model, overrides: Overrides, ship: str, skin: str
) -> tuple[Floats, Floats]:
    """For the shells and the beams. In a double skin, only known internals take the lesser one."""
    single, outer, inner = CORROSION_ADDITIONS[ship]
    if skin == "single":
        return np.full(len(model.shells), single), np.full(len(model.beams), single)
    structure = extract(model, overrides)
    shells = structure.shells
    covers = _cover_of_panels(model, structure)
    inner_web = np.zeros(len(covers) + 1, bool)  # the last is for the shells of no panel
    for cover in np.unique(covers[structure.panels.role == "plating"]):
        inner_web[:-1] |= _inner_webs(structure, covers == cover)
    internal = np.isin(shells.role, _INSIDE) | inner_web[shells.panel]
    return np.where(internal, inner, outer), np.full(len(model.beams), inner)


def _cover_of_panels(model: Model, structure: Structure) -> Ints:
    """A number for each set of shells that hang together, such as a leaf of a folding cover."""
    nodes = closed_corners(model.shells.nodes)
    _, of_node = components(len(model.points), nodes.ravel(), nodes[:, 0].repeat(4))
    covers = np.zeros(len(structure.panels.role) + 1, int)
    covers[structure.shells.panel] = of_node[nodes[:, 0]]
    return covers[:-1]


def _inner_webs(structure: Structure, of_cover: Bools) -> Bools:
    """The web panels with plating on both sides; the others close the cover to the weather."""
    panels, rectangles = structure.panels, structure.rectangles
    plating = panels.centre[of_cover & (panels.role == "plating")]
    webs = np.flatnonzero(of_cover & np.isin(panels.role, WEB_ROLES))
    normals = np.nan_to_num(rectangles.normal[np.searchsorted(rectangles.panel, webs)])
    directions, which = np.unique(normals.round(4), axis=0, return_inverse=True)
    which = which.ravel()
    levels = plating @ directions.T
    level = (panels.centre[webs] * directions[which]).sum(axis=1)
    inner = np.zeros(len(panels.role), bool)
    inner[webs] = (levels.min(axis=0, initial=np.inf)[which] < level - _IN_PLANE) & (
        levels.max(axis=0, initial=-np.inf)[which] > level + _IN_PLANE
    )
    return inner
