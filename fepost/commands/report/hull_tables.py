"""The tables of a hull section's report."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fepost.commands.hull.analysis import SENSES
from fepost.commands.hull.run import HullRun
from fepost.commands.report.document import Heading, Part, view, with_headings
from fepost.commands.report.tables import STRESS, records, table, with_partial_statuses
from fepost.common.text_codes import factorise, tally
from fepost.common.verdict import FAIL, NOT_ASSESSED, STATUSES
from fepost.writers.json_file import Json
from fepost.writers.workbook import Worksheet
from readers.common.arrays import Bools, Ints, Notes, Table

_TITLES = {
    "segments": "Plating",
    "longitudinals": "Longitudinals",
    "plate_buckling": "Plate buckling",
    "stiffener_buckling": "Stiffener buckling",
    "collapse_elements": "Collapse elements",
    "moment_curvature": "Moment and curvature",
    "left_out": "Left out of the section",
}
_HEADINGS: dict[str, Heading] = {
    **{f"{at}_m": (at, "m", 2) for at in ("y", "z", "y1", "z1", "y2", "z2")},
    **{name: (name, "mm", 0) for name in ("span", "s", "width", "b_eff1")},
    "corrosion": ("t_c", "mm", 1),
    "t_net": ("t net", "mm", 2),
    "area_m2": ("area", "m²", 4),
    "modulus": ("E", STRESS, 0),
    "yield": ("yield", STRESS, None),
    "yield_stiffener": ("yield", STRESS, None),
    "overall_status": ("status", "", None),
    "sigma": ("σ", STRESS, 1),
    "sigma_c": ("σc", STRESS, 1),
    "tau_c": ("τc", STRESS, 1),
    "peak_stress": ("peak stress", STRESS, 1),
    "psi": ("ψ", "", 2),
    "eta_si": ("η SI", "", 3),
    "eta_pi": ("η PI", "", 3),
    **{f"{sense}_{name}": (name, "", None) for sense in SENSES for name in ("order", "mode")},
    "applied_knm": ("applied", "kNm", 0),
    "design_knm": ("design moment", "kNm", 0),
    "ultimate_knm": ("ultimate moment", "kNm", 0),
    "curvature_per_km": ("curvature", "1/km", 4),
    "neutral_axis_m": ("neutral axis, z", "m", 3),
}
_PROPERTIES = {
    "area_m2": ("Area", "m²"),
    "neutral_axis_m": ("Neutral axis, z", "m"),
    "inertia_m4": ("Moment of inertia", "m⁴"),
    "modulus_bottom_m3": ("Section modulus at the lowest plating", "m³"),
    "modulus_top_m3": ("Section modulus at the highest plating", "m³"),
    "cells": ("Closed cells", ""),
    "longitudinals": ("Longitudinals", ""),
}
_STRESSES_PRINTED, _BUCKLING_PRINTED, _NAMED = 6, 35, 40


def in_full(run: HullRun) -> dict[str, Worksheet]:
    """The run's CSV files, by their names."""
    tables = run.tables | {name: _with_overall(run, one) for name, one in run.members.items()}
    return {
        name: with_partial_statuses(with_headings(table(title, tables[name]), _HEADINGS))
        for name, title in _TITLES.items()
        if name in tables
    }


def _with_overall(run: HullRun, members: Table) -> Table:
    """A member that holds in buckling may still fail in stress, or stand in a doubted section."""
    kind = "plate" if "plate" in members else "stiffener"
    parts = run.tables["segments" if kind == "plate" else "longitudinals"]
    stress = np.full(int(parts[kind].max(initial=0)) + 1, np.nan)
    for name in {"eta_bending", "eta_shear"} & parts.keys():
        np.fmax.at(stress, parts[kind].astype(int), parts[name])
    stress, status = stress[members[kind].astype(int)], members["status"].copy()
    if run.in_doubt or run.loads.absent:
        status[status != STATUSES[FAIL]] = STATUSES[NOT_ASSESSED]
    status[stress > 1] = STATUSES[FAIL]
    return members | {"eta_stress": stress, "overall_status": status}


def properties(summary: Json) -> Worksheet:
    rows = ((label, summary[key], unit) for key, (label, unit) in _PROPERTIES.items())
    return records("Net section properties", ("property", "figure", "unit"), rows)


def ultimate(run: HullRun) -> Worksheet:
    curve, loads, rows = run.tables["moment_curvature"], run.loads, []
    for sense in SENSES:
        peak = (abs(curve["moment_knm"]) * (curve["sense"] == sense)).argmax()
        demand = [np.nan] * 3
        if sense in loads.moments:
            eta = run.summary["checks"][f"ultimate_{sense}"]["eta"]
            demand = [abs(loads.moments[sense]), loads.design_moment(sense), eta]
        at_peak = abs(curve["curvature_per_km"][peak]), curve["neutral_axis_m"][peak]
        rows.append((sense, run.summary[f"ultimate_{sense}_knm"], *at_peak, *demand))
    names = ["sense", "ultimate_knm", "curvature_per_km", "neutral_axis_m"]
    names += ["applied_knm", "design_knm", "eta"] * bool(loads.moments)
    note = "The curvature and the neutral axis are those at the ultimate moment."
    return with_headings(records("Ultimate moments", names, rows, note), _HEADINGS)


def scantlings(full: dict[str, Worksheet], by_name: bool) -> list[Part]:
    """Not `by_name` for an FE model, in which every element has a name of its own."""
    plate = ("t", "corrosion", "t_net", "yield", "modulus", "span")
    bar = ("profile", "hw", "tw", "bf", "tf", "corrosion", "yield", "span", "ends")
    tables = (
        _alike(full["segments"], plate, ("z1_m", "z2_m"), "segments", by_name),
        _alike(full["longitudinals"], bar, ("z_m",), "count", by_name),
    )
    return [Part(one, style="dense") for one in tables]


def _alike(
    members: Worksheet, sizes: Sequence[str], levels: Sequence[str], counted: str, by_name: bool
) -> Worksheet:
    """A row for the members that have the same sizes, with the first one's name."""
    if not len(members):
        return members
    names = _plate_names(members)
    keys = [*(members[name].astype(str) for name in sizes), *[names] * by_name]
    codes = [factorise(key)[0] for key in keys]
    _, first, group = np.unique(codes, axis=1, return_index=True, return_inverse=True)
    group, z = group.ravel(), np.array([members[name] for name in levels])
    low, high = np.full(len(first), np.inf), np.full(len(first), -np.inf)
    np.minimum.at(low, group, z.min(axis=0))
    np.maximum.at(high, group, z.max(axis=0))
    columns = {"name": names[first]} | {name: members[name][first] for name in sizes}
    columns |= {counted: np.bincount(group), "z1_m": low, "z2_m": high}
    columns["area_m2"] = np.bincount(group, members["area_m2"])
    note = "Members of the same sizes share a row, under the name of the first. " * (not by_name)
    note += "Sizes are as built, less any voluntary addition; areas are net, of the whole section."
    if "profile" in sizes and not by_name:
        note += " A beam of no known profile stands as the flat bar of its area and inertia."
    headings = _HEADINGS | {"z1_m": ("z from", "m", 2), "z2_m": ("z to", "m", 2)}
    return with_headings(table(members.title, columns, note), headings).rows(np.argsort(first))


def _plate_names(members: Worksheet) -> Notes:
    """A table's stiffeners are numbered after their plate, as in "deck L3"."""
    names = members["name"]
    if not members.only(["stiffener"]).columns:
        return names
    return np.array([re.sub(r" L\d+$", "", name) for name in names], object)


def _first_of_each(kind: Notes, order: Ints) -> Ints:
    return order[np.sort(np.unique(kind[order], return_index=True)[1])]


def first_failures(full: dict[str, Worksheet]) -> list[Part]:
    elements, parts = full["collapse_elements"], []
    for sense in SENSES:
        order = elements[f"{sense}_order"]
        failed = np.argsort(order, kind="stable")[: np.count_nonzero(order > 0)]
        rows = _first_of_each(elements["kind"] + elements[f"{sense}_mode"], failed)
        names = (f"{sense}_order", "name", "kind", "y_m", "z_m", "yield", f"{sense}_mode")
        parts.append(
            Part(
                view(
                    elements.rows(rows),
                    f"The first of each kind and mode to fail in {sense}",
                    names,
                )
            )
        )
    return parts


def results(full: dict[str, Worksheet]) -> list[Part]:
    place, parts = ("name", "y1_m", "z1_m", "y2_m", "z2_m"), []
    for name, title, sizes, eta in (
        ("segments", "Bending stress in plating", (*place, "t_net"), "eta_bending"),
        ("longitudinals", "Bending stress in longitudinals", ("name", "y_m", "z_m"), "eta_bending"),
        ("segments", "Shear stress", (*place, "t_net"), "eta_shear"),
    ):
        if full[name].only([eta]).columns and len(full[name]):
            shown = view(full[name], title, (*sizes, "yield", eta))
            parts.append(
                _worst(shown, eta, shown[eta] > 1, _plate_names(full[name]), _STRESSES_PRINTED)
            )
    plate = ("plate", "name", "y1_m", "z1_m", "a", "b", "t", "yield", "case", "sigma", "psi", "tau")
    bar = ("stiffener", "name", "y_m", "z_m", "s", "pressure", "case", "sigma", "tau")
    for name, names in (
        ("plate_buckling", (*plate, "sigma_c", "tau_c")),
        ("stiffener_buckling", (*bar, "eta_overall", "eta_si", "eta_pi")),
    ):
        if name in full:
            parts += _buckling(full[name], names)
    return parts


def _buckling(members: Worksheet, names: Sequence[str]) -> list[Part]:
    note = "Each at its governing case; sizes are net. "
    note += "η is that of buckling, and η stress that of [3.3]; the status is the worse of both. "
    note += "SI is stiffener-induced, PI plate-induced. " * ("eta_si" in names)
    shown = view(members, members.title, (*names, "eta", "eta_stress", "overall_status"), note)
    failing, unassessed = (members["status"] == STATUSES[s] for s in (FAIL, NOT_ASSESSED))
    parts = [_worst(shown, "eta", failing, _plate_names(members), _BUCKLING_PRINTED)]
    if unassessed.any():
        parts.append(Part(by_reason(members.rows(unassessed), f"{members.title}: not assessed")))
    return parts


def by_reason(members: Worksheet, title: str) -> Worksheet:
    def named(reason: str) -> str:
        names = [*dict.fromkeys(members["name"][members["reason"] == reason])]
        return ", ".join(names[:_NAMED]) + ", and others in report.xlsx" * (len(names) > _NAMED)

    rows = ((count, reason, named(reason)) for reason, count, _ in tally(members["reason"]))
    return records(title, ("count", "reason", "members"), rows)


def _worst(members: Worksheet, eta: str, failing: Bools, names: Notes, most: int) -> Part:
    order = np.argsort(-members[eta], kind="stable")[: np.count_nonzero(members[eta] >= 0)]
    rows = order[failing[order] | np.isin(order, _first_of_each(names, order)[:most])]
    note = f"Failures, then the worst member of each name, up to {most}. The workbook has the rest."
    return Part(replace(members.rows(rows), note=members.note + note), 5 * most, "dense")
