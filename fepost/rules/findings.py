"""Utilisations and the reasons beside them, for rules that cover plane, supported steel plates."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from fepost.rules.defaults import option
from fepost.rules.interface import Bools, Column, Floats, Ints, Loads, Notes, Plates, Stiffeners

STEEL_MODULI = (190_000.0, 220_000.0)
POISSON = 0.3
KN_PER_M2 = 1e-3  # in N/mm²
FIELD_WIDTH = Column(
    "field_width", "width of the stiffened field, across the stiffeners", "mm", minimum=1
)

Finding = tuple[Bools, str | Notes]
Stress = tuple[Floats, Floats, Floats]  # σx, σy, τ


def first_note(*findings: Finding) -> Notes:
    """For each row, the text of the first finding that holds, or ""."""
    notes = np.full(len(findings[0][0]), "", object)
    for holds, text in reversed(findings):
        notes[holds] = text if isinstance(text, str) else text[holds]
    return notes


def ratio(demand: ArrayLike, capacity: ArrayLike) -> Floats:
    """Demand over a capacity that may be 0: no demand gives 0, and any other then gives inf."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return np.where(np.equal(demand, 0), 0.0, np.divide(demand, np.abs(capacity)))


def root(square: Floats) -> Floats:
    """The square root of what is left of a capacity; 0 once it is used up."""
    return np.sqrt(np.maximum(square, 0.0))


def von_mises(sigma_x: Floats, sigma_y: Floats, tau: Floats) -> Floats:
    """The equivalent stress of a plane stress state."""
    return np.sqrt(sigma_x * (sigma_x - sigma_y) + sigma_y**2 + 3 * tau**2)


def from_compressed_ends(loads: Loads) -> Loads:
    """The same loads, where a stress was given by its tensile end and its other is compressed."""
    turned = {}
    for stress, psi in (("sigma_x", "psi_x"), ("sigma_y", "psi_y")):
        near, factor = getattr(loads, stress), getattr(loads, psi)
        swap = near * factor > np.maximum(near, 0.0)
        if swap.any():
            turned[stress] = np.where(swap, near * factor, near)
            turned[psi] = np.where(swap, ratio(near, near * factor), factor)
    return replace(loads, **turned)


def worst_corner(loads: Loads) -> Stress:
    """The stresses at the corner of each plate where the von Mises stress is largest."""
    x, y = loads.sigma_x, loads.sigma_y
    far_x, far_y = x * loads.psi_x, y * loads.psi_y
    for other_x, other_y in ((x, far_y), (far_x, y), (far_x, far_y)):
        worse = other_x * (other_x - other_y) + other_y**2 > x * (x - y) + y**2
        x, y = np.where(worse, other_x, x), np.where(worse, other_y, y)
    return x, y, loads.tau


def pressure_usage(pressure: Floats, resistance: Floats, yield_usage: Floats) -> Floats:
    """p over a resistance that ends at yield. Beyond yield a plate fails even without pressure."""
    eta = ratio(np.abs(pressure), resistance)
    return np.where(yield_usage > 1, np.fmax(eta, yield_usage), eta)


def of_plate(plates: Plates, eta: Floats) -> Floats:
    """A utilisation of the plate, left out of the rows that are there for their stiffeners."""
    return np.where(plates.for_stiffeners, 0.0, eta) if plates.for_stiffeners.any() else eta


def governing(*etas: Floats) -> tuple[Floats, Ints]:
    """The largest of the utilisations that are not NaN, and its position; NaN and -1 if none."""
    largest = np.fmax.reduce(etas)
    return largest, np.select([eta == largest for eta in etas], range(len(etas)), -1)


def worst_stiffener(plates: Plates, stiffeners: Stiffeners, values: Floats) -> Floats:
    """For each plate, the largest value of its stiffeners; NaN if it has none."""
    worst = np.full(len(plates), np.nan)
    np.fmax.at(worst, stiffeners.plate, values)
    return worst


def any_stiffener(plates: Plates, stiffeners: Stiffeners, holds: Bools | bool = True) -> Bools:
    """The plates that have a stiffener for which `holds` is true."""
    found = np.zeros(len(plates), bool)
    found[stiffeners.plate[np.broadcast_to(holds, len(stiffeners))]] = True
    return found


def field_width(plates: Plates) -> Floats:
    """The user's width of the stiffened field, else the one found in the mesh, else NaN."""
    given = option(plates, FIELD_WIDTH)
    return np.where(np.isnan(given), plates.field_width, given)


def uncovered_plates(plates: Plates) -> Notes:
    """Why a plate is not a plane, whole rectangle with four supported edges."""
    free = ("one-free", "clamped-free")
    opening = plates.beside_opening | ~np.isnan(plates.unmeshed_opening).all(axis=1)
    return first_note(
        (opening, "this rule has no check of a plate with an opening"),
        (~np.isnan(plates.radius), "this rule has no check of a curved plate"),
        (
            np.isin(plates.long_edges, free) | np.isin(plates.short_edges, free),
            "this rule has no check of a plate with a free edge",
        ),
    )


def uncovered_stiffeners(plates: Plates, stiffeners: Stiffeners) -> Notes:
    """For each plate, why its stiffeners are not all open profiles of known size."""
    reasons = first_note(
        (stiffeners.reason != "", stiffeners.reason),
        (stiffeners.profile == "U", "this rule has no check of a U-type stiffener"),
    )
    notes = np.full(len(plates), "", object)
    given = reasons != ""
    notes[stiffeners.plate[given]] = reasons[given]
    return notes


def unknown_pressure(loads: Loads) -> Finding:
    return np.isnan(loads.pressure), "the pressure is not known"


def not_steel(plates: Plates) -> Finding:
    """The plates whose modulus is not that of steel, for which the rule was not written."""
    least, most = STEEL_MODULI
    return (
        (plates.modulus < least) | (plates.modulus > most),
        f"this rule is for steel, and the modulus lies outside {least:.0f} to {most:.0f} N/mm²",
    )
