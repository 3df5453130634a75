"""Everything that is calculated for one section, and the verdict under the given loads."""

from dataclasses import dataclass
from typing import TypedDict

import numpy as np

from fepost import __version__
from fepost.commands.hull.buckling import Buckling, check_buckling
from fepost.commands.hull.collapse import Collapse, Responses, collapse, element_responses
from fepost.commands.hull.elastic import Properties, ShearFlow, section_properties, unit_shear_flow
from fepost.commands.hull.elements import Division, divide
from fepost.commands.hull.loads import HullLoads
from fepost.commands.hull.panels import SectionPanels, find_section_panels
from fepost.commands.hull.section import Section
from fepost.commands.hull.sources import Remarks
from fepost.commands.hull.yielding import Yielding, check_yielding
from fepost.common.verdict import STATUSES, Verdict
from fepost.rules.findings import STEEL_MODULI
from fepost.writers.json_file import Json
from readers.common.arrays import Floats, Notes, Table

SENSES = ("hogging", "sagging")
_NEGLIGIBLE = 0.01  # a share of the shear force, or of the section's breadth


@dataclass(frozen=True, eq=False)
class Analysis:
    section: Section
    panels: SectionPanels
    properties: Properties
    flow: ShearFlow
    division: Division
    responses: Responses
    collapses: dict[str, Collapse]  # by SENSES
    loads: HullLoads
    yielding: Yielding
    buckling: Buckling | None  # None without loads


def analyse(section: Section, loads: HullLoads) -> Analysis:
    panels, properties = find_section_panels(section), section_properties(section)
    flow, division = unit_shear_flow(section, properties), divide(section, panels)
    responses = element_responses(division.elements, section.longitudinals)
    collapses = {
        sense: collapse(division.elements, responses, hogging=sense == "hogging")
        for sense in SENSES
    }
    buckling = check_buckling(section, panels, properties, flow, loads) if loads.given else None
    yielding = check_yielding(section, properties, flow, loads)
    return Analysis(
        section, panels, properties, flow, division, responses, collapses, loads, yielding, buckling
    )


class HullSummary(TypedDict):
    """The content of a hull section's summary.json. A name gives its unit."""

    verdict: str  # pass, fail, not assessed, or no loads given
    exit_status: int
    not_assessed: list[str]
    checks: dict[str, Json]
    area_m2: float
    neutral_axis_m: float
    inertia_m4: float
    modulus_bottom_m3: float
    modulus_top_m3: float
    ultimate_hogging_knm: float
    ultimate_sagging_knm: float
    cells: int
    longitudinals: int
    shear_carried: dict[str, float]
    basis: list[str]
    warnings: list[str]
    options: Json
    inputs: dict[str, str]  # the SHA-256 of each file
    version: str


def summarise(analysis: Analysis, remarks: Remarks, options: Json, inputs: Json) -> HullSummary:
    of, section = analysis.properties, analysis.section
    ultimate = {sense: found.ultimate / 1e6 for sense, found in analysis.collapses.items()}
    checks, gaps = _checks(analysis, ultimate, remarks)
    verdict = Verdict(any(check["fail"] for check in checks.values()), incomplete=bool(gaps))
    return {
        "verdict": verdict.word if analysis.buckling else "no loads given",
        "exit_status": verdict.exit_status,
        "not_assessed": gaps,
        "checks": checks,
        "area_m2": of.area / 1e6,
        "neutral_axis_m": of.neutral_axis / 1e3,
        "inertia_m4": of.inertia / 1e12,
        "modulus_bottom_m3": of.inertia / (of.neutral_axis - of.bottom) / 1e9,
        "modulus_top_m3": of.inertia / (of.top - of.neutral_axis) / 1e9,
        "ultimate_hogging_knm": ultimate["hogging"],
        "ultimate_sagging_knm": ultimate["sagging"],
        "cells": section.cells,
        "longitudinals": len(section.longitudinals),
        "shear_carried": {
            name: getattr(analysis.flow, name)
            for name in ("in_plating", "in_stiffeners", "across_gaps")
        },
        "basis": [*remarks.basis, *_basis(analysis, remarks)],
        "warnings": [
            *remarks.warnings,
            *section_doubts(analysis, remarks) * (not analysis.loads.given),
            *_warnings(analysis),
        ],
        "options": options,
        "inputs": inputs,
        "version": __version__,
    }


def _checks(analysis: Analysis, ultimate: Json, remarks: Remarks) -> tuple[Json, list[str]]:
    """Each check's result, and what was not assessed."""
    loads, buckling = analysis.loads, analysis.buckling
    if buckling is None:
        return {}, []
    checks: dict[str, Json] = {}
    for sense in loads.moments:
        eta = loads.ultimate_utilisation(sense, ultimate[sense])
        checks[f"ultimate_{sense}"] = {"eta": eta, "fail": int(eta > 1)}
    checks |= _yield_checks(analysis)
    gaps = [f"--{name} is not given; give 0 if there is none." for name in loads.absent]
    for name, table in (("plates", buckling.plates), ("stiffeners", buckling.stiffeners)):
        if len(table["eta"]):
            checks[f"{name[:-1]}_buckling"] = _tally(table)
        reasons, counts = np.unique(
            table["reason"][table["status"] == "not assessed"], return_counts=True
        )
        gaps += [f"{n} of the {name}: {reason}." for reason, n in zip(reasons, counts, strict=True)]
    return checks, gaps + section_doubts(analysis, remarks)


def section_doubts(analysis: Analysis, remarks: Remarks) -> list[str]:
    """What keeps the section as a whole from passing."""
    section, (least, most) = analysis.section, STEEL_MODULI
    moduli = np.append(section.plating.modulus, section.longitudinals.modulus)
    other = f"The rule is for steel, and a modulus lies outside {least:.0f} to {most:.0f} N/mm²."
    gap = "Part of the shear force crosses a gap between separate parts of the section."
    return [
        *[gap] * bool(analysis.loads.shear and abs(analysis.flow.across_gaps) > _NEGLIGIBLE),
        *remarks.doubts,
        *[other] * bool(((moduli < least) | (moduli > most)).any()),
    ]


def _yield_checks(analysis: Analysis) -> dict[str, Json]:
    def worst(eta: Floats, names: Notes) -> Json:
        name = str(names[eta.argmax()])
        return {"eta": float(eta.max()), "fail": int((eta > 1).sum()), "worst": {"name": name}}

    found, section, checks = analysis.yielding, analysis.section, {}
    if analysis.loads.moments:
        names = np.append(section.plating.name, section.longitudinals.name)
        checks["bending_stress"] = worst(np.append(found.bending, found.longitudinals), names)
    if analysis.loads.shear is not None:
        checks["shear_stress"] = worst(found.shear, section.plating.name)
    return checks


def _tally(table: Table) -> Json:
    counts = {word.replace(" ", "_"): int((table["status"] == word).sum()) for word in STATUSES}
    if np.isnan(table["eta"]).all():
        return counts
    row = int(np.nanargmax(table["eta"]))
    eta = float(table["eta"][row])
    worst = {"name": str(table["name"][row]), "case": str(table["case"][row])}
    return {"eta": eta if np.isfinite(eta) else "inf", **counts, "worst": worst}


def _basis(analysis: Analysis, remarks: Remarks) -> list[str]:
    section, loads = analysis.section, analysis.loads
    bars = section.longitudinals
    sniped = np.count_nonzero(bars.effective_area == 0)
    unsplit = [sense for sense in loads.moments if loads.still_water(sense) is None]
    sentences = {
        "No corrosion addition is given: thicknesses are taken as net.": (
            not section.plating.corrosion.any()
        ),
        f"{sniped} sniped stiffeners add no area.": sniped,
        f"{len(remarks.left_out)} elements are left out; see left_out.csv.": remarks.left_out,
        "No lateral pressure acts on the stiffeners.": (
            loads.given and len(bars) and not bars.pressure.any()
        ),
        f"In the ultimate check, the whole {' and '.join(unsplit)} moment counts as wave.": unsplit,
        "The least moment of inertia of UR S11A [3.2] is not checked.": loads.given,
    }
    return [sentence for sentence, holds in sentences.items() if holds]


def _warnings(analysis: Analysis) -> list[str]:
    y = analysis.section.points[:, 0]
    warnings = []
    if abs(analysis.properties.centroid_y - (y.min() + y.max()) / 2) > _NEGLIGIBLE * np.ptp(y):
        warnings.append("The section is not symmetric. Its neutral axis is held horizontal.")
    if parts := int(analysis.section.part.max()):
        warnings.append(f"The section is in {parts + 1} separate parts, taken to bend as one.")
    if count := np.count_nonzero(analysis.responses.weak_column):
        warnings.append(
            f"{count} stiffeners buckle as columns well before they fail locally. The rule's curve "
            "can overrate such columns, and with them the ultimate moments."
        )
    return warnings
