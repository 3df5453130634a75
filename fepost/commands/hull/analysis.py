"""Everything that is calculated for one section, and the verdict under the given loads."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fepost.commands.hull.buckling import Buckling, Table, check_buckling
from fepost.commands.hull.collapse import Collapse, Responses, collapse, element_responses
from fepost.commands.hull.elastic import Properties, ShearFlow, section_properties, unit_shear_flow
from fepost.commands.hull.elements import Division, divide
from fepost.commands.hull.loads import HullLoads
from fepost.commands.hull.section import Section
from fepost.commands.hull.sources import Remarks
from fepost.commands.hull.strips import Strips, find_strips
from fepost.commands.hull.yielding import Yielding, check_yielding
from fepost.common.verdict import STATUSES, exit_status
from fepost.rules.findings import STEEL_MODULI
from readers.common.arrays import Floats, Notes

SENSES = ("hogging", "sagging")
_NEGLIGIBLE = 0.01  # a share of the shear force, or of the section's breadth


@dataclass(frozen=True, eq=False)
class Analysis:
    section: Section
    strips: Strips
    properties: Properties
    flow: ShearFlow
    division: Division
    responses: Responses
    collapses: dict[str, Collapse]  # by SENSES
    loads: HullLoads
    yielding: Yielding
    buckling: Buckling | None  # None without loads


def analyse(section: Section, loads: HullLoads) -> Analysis:
    strips, properties = find_strips(section), section_properties(section)
    flow, division = unit_shear_flow(section, properties), divide(section, strips)
    responses = element_responses(division.elements, section.longitudinals)
    collapses = {
        sense: collapse(division.elements, responses, hogging=sense == "hogging")
        for sense in SENSES
    }
    buckling = check_buckling(section, strips, properties, flow, loads) if loads.given else None
    yielding = check_yielding(section, properties, flow, loads)
    return Analysis(
        section, strips, properties, flow, division, responses, collapses, loads, yielding, buckling
    )


def summarise(analysis: Analysis, remarks: Remarks) -> dict[str, Any]:
    """The content of summary.json."""
    of, section = analysis.properties, analysis.section
    ultimate = {sense: found.ultimate / 1e6 for sense, found in analysis.collapses.items()}
    return {
        **_verdict(analysis, ultimate, remarks),
        "area_m2": of.area / 1e6,
        "neutral_axis_m": of.neutral_axis / 1e3,
        "inertia_m4": of.inertia / 1e12,
        "modulus_bottom_m3": of.inertia / (of.neutral_axis - of.bottom) / 1e9,
        "modulus_top_m3": of.inertia / (of.top - of.neutral_axis) / 1e9,
        **{f"ultimate_{sense}_knm": moment for sense, moment in ultimate.items()},
        "cells": section.cells,
        "longitudinals": len(section.longitudinals),
        "shear_carried": {
            name: getattr(analysis.flow, name)
            for name in ("in_plating", "in_stiffeners", "across_gaps")
        },
        "basis": [*remarks.basis, *_basis(analysis, remarks)],
        "warnings": [
            *remarks.warnings,
            *_doubts(analysis, remarks) * (not analysis.loads.given),
            *_warnings(analysis),
        ],
    }


def _verdict(analysis: Analysis, ultimate: dict[str, float], remarks: Remarks) -> dict[str, Any]:
    loads, buckling = analysis.loads, analysis.buckling
    if buckling is None:
        return {"verdict": "no loads given", "exit_status": 0, "not_assessed": [], "checks": {}}
    checks: dict[str, dict[str, Any]] = {}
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
    if loads.shear and abs(analysis.flow.across_gaps) > _NEGLIGIBLE:
        gaps.append("Part of the shear force crosses a gap between separate parts of the section.")
    gaps += _doubts(analysis, remarks)
    failed = any(check["fail"] for check in checks.values())
    return {
        "verdict": "fail" if failed else "not assessed" if gaps else "pass",
        "exit_status": int(exit_status(failed=failed, incomplete=bool(gaps))),
        "not_assessed": gaps,
        "checks": checks,
    }


def _doubts(analysis: Analysis, remarks: Remarks) -> list[str]:
    section, (least, most) = analysis.section, STEEL_MODULI
    moduli = np.append(section.plating.modulus, section.longitudinals.modulus)
    other = f"The rule is for steel, and a modulus lies outside {least:.0f} to {most:.0f} N/mm²."
    return [*remarks.doubts, *[other] * bool(((moduli < least) | (moduli > most)).any())]


def _yield_checks(analysis: Analysis) -> dict[str, dict[str, Any]]:
    def worst(eta: Floats, names: Notes) -> dict[str, Any]:
        name = str(names[eta.argmax()])
        return {"eta": float(eta.max()), "fail": int((eta > 1).sum()), "worst": {"name": name}}

    found, section, checks = analysis.yielding, analysis.section, {}
    if analysis.loads.moments:
        names = np.append(section.plating.name, section.longitudinals.name)
        checks["bending_stress"] = worst(np.append(found.bending, found.longitudinals), names)
    if analysis.loads.shear is not None:
        checks["shear_stress"] = worst(found.shear, section.plating.name)
    return checks


def _tally(table: Table) -> dict[str, Any]:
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
