"""The entries about a hatch cover, its ship and its cargo, for the requirements of UR S21."""

from collections.abc import Iterator
from dataclasses import fields

import numpy as np

from fepost.inputs.job.document import Document
from fepost.inputs.job.idealisation import as_point
from fepost.inputs.job.schema import Job, Selecting
from fepost.inputs.job.selecting import Selector, in_ranges
from fepost.inputs.record import CaseSetting, Inputs
from fepost.s21.ship import Ship
from fepost.s21.statement import Cargo, GirderSetting, Statement
from readers.common.arrays import Floats


def statement_of(
    inputs: Inputs, job: Job, document: Document, select: Selector, deducted: Floats
) -> Statement | None:
    """None unless the job file has a weather load case, [s21] or another of these tables."""
    types = (
        inputs.case_settings.get(case.id, CaseSetting()).load_type for case in inputs.load_cases
    )
    if "weather" not in types and not job.model_fields_set & {"s21", "girder", "cargo"}:
        return None
    s21 = job.s21
    particulars = s21.model_dump(include={column.name for column in fields(Ship)})
    return Statement(
        s21.scantlings,
        s21.ship,
        s21.skin,
        deducted,
        Ship(**particulars) if s21.load_line_length else None,
        as_point(s21.forward) if s21.forward else None,
        s21.dry_hold,
        s21.project_cargo,
        tuple(_cargoes(inputs, job, document, select)) if inputs.load_cases else (),
        tuple(
            GirderSetting(select(place, of), of.flange_width, of.tripping_span, of.exposed)
            for place, of in document.placed("girder", job.girder)
        ),
    )


def _cargoes(inputs: Inputs, job: Job, document: Document, select: Selector) -> Iterator[Cargo]:
    ids = np.array([case.id for case in inputs.load_cases], int)
    for place, entry in document.placed("cargo", job.cargo):
        selects = entry.model_fields_set & set(Selecting.model_fields)
        shells = select(place, entry, of_shells=True).shells if selects else None
        heeled = entry.centre_height and entry.foot_distance
        lever = (entry.centre_height or 0) / (entry.foot_distance or 1) if heeled else None
        for number in ids[in_ranges(ids, entry.load_case, place, "checked load case")].tolist():
            amounts = entry.pressure, entry.mass, entry.stack_mass, entry.stacks or 0
            yield Cargo(number, shells, *amounts, lever, place)
