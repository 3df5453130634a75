"""Joins the checks of plating, stiffeners and the whole field, and says what lies outside them."""

from collections.abc import Callable
from functools import partial

import numpy as np

from fepost.rules.abs.columns import ETA_BUCKLING, ETA_PRESSURE
from fepost.rules.abs.field_check import FieldCheck
from fepost.rules.abs.plate_check import PlateCheck
from fepost.rules.abs.stiffener_check import StiffenerCheck
from fepost.rules.findings import (
    any_stiffener,
    first_note,
    from_compressed_ends,
    governing,
    not_steel,
    of_plate,
    uncovered_plates,
    uncovered_stiffeners,
    unknown_pressure,
    worst_stiffener,
)
from fepost.rules.interface import Floats, Loads, Plates, Stiffeners, Utilisations
from fepost.rules.open_section import open_profiles
from fepost.rules.trace import NO_TRACE, Trace

MODES = (
    "plate ultimate strength",
    "plate under pressure",
    "overall, between girders",
    "overall, with cross girders",
    "stiffener as beam-column",
    "stiffener tripping",
    "stiffener web or flange",
)
HALF_GIVEN = "cross girders need field_length, girder_hw and girder_tw together"
NARROW = "the field is too narrow to hold a stiffener: see field_width"
SHORT = "field_length is shorter than the stiffeners' span"
SNIPED = "the beam-column formula (3/5.1) is for stiffeners that are continuous at both ends"
NEEDS_WIDTH = "overall buckling is found for a wide field; a narrow one may fail: give field_width"


def prepare(
    plates: Plates, stiffeners: Stiffeners, trace: Trace = NO_TRACE
) -> Callable[[Loads], Utilisations]:
    """Find the strengths that no load changes."""
    shapes, profiles = uncovered_plates(plates), uncovered_stiffeners(plates, stiffeners)
    uncovered, odd_profile = shapes != "", profiles != ""
    trace = NO_TRACE if uncovered.all() else trace
    plate_check = PlateCheck(plates, stiffeners, trace)
    trace = NO_TRACE if np.isnan(open_profiles(stiffeners).hw).all() else trace
    stiffener_check = StiffenerCheck(plates, stiffeners, trace)
    field_check = FieldCheck(plates, stiffeners, trace)
    with_any = partial(any_stiffener, plates, stiffeners)
    gaps = (
        (uncovered, shapes),
        (odd_profile, profiles),
        (with_any(field_check.half_given), HALF_GIVEN),
    )
    limits = (
        not_steel(plates),
        (with_any(field_check.narrow), NARROW),
        (with_any(field_check.short), SHORT),
        (with_any(stiffeners.ends != "continuous"), SNIPED),
    )

    def covered(eta: Floats) -> Floats:
        return np.where(uncovered, np.nan, eta)

    def check(loads: Loads) -> Utilisations:
        loads = from_compressed_ends(loads)
        plate = plate_check(loads)
        of_stiffeners = stiffener_check(loads, plate.share_along)
        field = field_check(loads, plate)
        of_plating = [
            covered(of_plate(plates, eta)) for eta in (plate.eta_ultimate, plate.eta_pressure)
        ]
        of_field, of_stiffener = (
            [covered(worst_stiffener(plates, stiffeners, eta)) for eta in etas]
            for etas in ((field.between_girders, field.with_cross_girders), of_stiffeners)
        )
        eta, mode = governing(*of_plating, *of_field, *of_stiffener)
        return Utilisations(
            eta_plate=np.fmax.reduce(of_plating),
            eta_overall=np.fmax.reduce(of_field),
            eta_stiffener=np.fmax.reduce(of_stiffener),
            eta=eta,
            mode=mode,
            unchecked=first_note(*gaps, unknown_pressure(loads)),
            out_of_range=first_note(*limits, (with_any(field.needs_width), NEEDS_WIDTH)),
            violation=np.full(len(plates), "", object),
            columns={
                ETA_BUCKLING.name: covered(plate.eta_buckling),
                ETA_PRESSURE.name: of_plating[1],
            },
        )

    return check
