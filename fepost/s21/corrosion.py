"""UR S21 [7]: the corrosion addition of each element of a hatch cover and its renewal, in mm."""

from dataclasses import dataclass, replace

import numpy as np

from fepost.s21.cover import EDGE, TOP, WEB, Cover
from fepost.s21.criteria import CORROSION_ADDITIONS
from fepost.s21.requirements.table import Kind, Requirements, judged
from fepost.s21.statement import Statement
from readers.common.arrays import Bools, Floats

_INSIDE = ("stiffener", "flange", "bracket", "u-web", "u-face")
ADDITION = Kind(
    "7.1",
    "corrosion addition",
    "mm",
    "Tab 8",
    "a net model's additions must be in the drawings. The job file may give a member under the "
    "top plating the addition of internal structure, as for a closed box girder. Steel is renewed "
    "by [7.2] with t_net as it was checked, since buckling and yield rest on that",
)


@dataclass(frozen=True, eq=False)
class Corrosion:
    """A row per shell, then per beam. NaN where the job file does not tell."""

    addition: Floats  # gross less net
    renewal: Floats  # the thickness below which steel is renewed, less net


def _internal(cover: Cover) -> Bools:
    """Of a double skin. What is not known to lie inside it counts as outside."""
    shells = np.isin(cover.structure.shells.role, _INSIDE) | cover.shells_of(WEB)
    return np.append(shells, np.ones(len(cover.model.beams), bool))


def double_skin_additions(cover: Cover, ship: str) -> Floats:
    """Tab 8."""
    _, outer, inner = CORROSION_ADDITIONS[ship]
    return np.where(_internal(cover), inner, outer)


def corrosion_of(cover: Cover, stated: Statement) -> Corrosion:
    addition, double = np.full(len(stated.deducted), np.nan), stated.skin == "double"
    if stated.ship_type:
        addition[:] = CORROSION_ADDITIONS[stated.ship_type][0]
        addition = double_skin_additions(cover, stated.ship_type) if double else addition
    addition = np.where(stated.deducted > 0, stated.deducted, addition)
    renewal = np.where((addition <= 1.0) | _internal(cover) & double, 0.0, 0.5)
    return Corrosion(addition, np.where(np.isnan(addition), np.nan, renewal))


def additions_requirement(
    cover: Cover, stated: Statement, found: Corrosion, ship: str
) -> Requirements:
    """One row, of the element whose addition falls shortest of Tab 8."""
    single, outer, inner = CORROSION_ADDITIONS[ship]
    outside = np.append(cover.shells_of(TOP, EDGE), np.zeros(len(cover.model.beams), bool))
    required = np.where(outside, outer if stated.skin == "double" else single, inner)
    name = ADDITION.name
    if stated.skin == "double" and not cover.is_double_skin:
        required[:], name = single, f"{name}, of a cover that is open underneath"
    at = int((required / found.addition).argmax())
    return judged(replace(ADDITION, name=name), at, found.addition[at], required[at])
