"""sizing.json: the totals, and all that the proposals assume."""

from collections.abc import Iterator

import numpy as np

from fepost import __version__
from fepost.assessment.gaps import PANEL_GROUPS
from fepost.commands.size import steel
from fepost.commands.size.assumption import KEEP
from fepost.commands.size.floors import is_of_plate
from fepost.commands.size.outcome import Outcome, Settings
from fepost.commands.size.proposals import STEP
from fepost.commands.size.table import ACTIONS, BELOW_S21
from fepost.common.text_codes import tally
from fepost.common.verdict import FAIL, Verdict
from fepost.rules.defaults import STEEL_DENSITY
from fepost.s21.deflection import DEFLECTION
from fepost.store import Run
from fepost.writers.json_file import Json, as_json
from fepost.writers.screen_text import counted
from readers.common.arrays import Floats, Table

_LISTED = 10
_LISTED_COLUMNS = (
    *("panel", "element", "t", "t_required", "governs", "eta_now", "eta_sized"),
    *("profile_required", "t_with_profile"),
)
_LEAST_STEEL_MODULUS = 150_000.0  # N/mm²
_SOLVE_AGAIN = (
    "The model must be solved again with the new sizes, and checked again: a stiffer panel "
    "draws load from its neighbours, so expect a second round."
)


def describe(outcome: Outcome, table: Table, settings: Settings) -> Json:
    run = outcome.subject.run
    counts = {name.replace(" ", "_"): int((table["action"] == name).sum()) for name in ACTIONS}
    uncured = list(_beyond_sizing(run, table, settings))
    gaps = [gap for gap in run.summary["not_assessed"] if gap["what"] not in PANEL_GROUPS]
    verdict = Verdict(bool(counts["no_cure"] or uncured), bool(counts["not_sized"] or gaps))
    summary = {
        "version": __version__,
        "exit_status": verdict.exit_status,
        "inputs": run.summary["inputs"],
        "options": {
            **vars(settings),
            "step": STEP,
            "density": STEEL_DENSITY,
            "profiles": len(outcome.subject.catalogue),
            **{name: run.summary["options"][name] for name in ("rules", "allowables")},
        },
        "assumptions": [KEEP[settings.keep], _SOLVE_AGAIN, _net_sizes(settings)],
        "counts": {
            "panels": len(table["panel"]),
            "load_cases": len(run.cases),
            **counts,
            "with_profile": len(outcome.with_profile.panel),
        },
        "mass_kg": {
            "plating_now": np.nansum(steel.plate_mass(run.structure, table["t"])),
            "thickness_alone": _totals(table["mass_change"]),
            "with_profiles": _totals(table["mass_change_with_profile"]),
        },
        "largest_increases": _largest_increases(table),
        "reasons": [
            {"count": count, "reason": reason, "first_element": table["element"][row]}
            for reason, count, row in tally(table["reason"])
        ],
        "not_cured": uncured,
        "not_assessed": gaps,
        "warnings": list(_warnings(outcome, table)),
    }
    return dict(as_json(summary))


def _net_sizes(settings: Settings) -> str:
    if settings.corrosion:
        return (
            f"Thicknesses are net. {settings.corrosion:g} mm was deducted from the catalogue's "
            "webs and flanges; add it to the plates."
        )
    return (
        "Thicknesses are net, and the catalogue's sizes were taken as net too; --corrosion "
        "deducts from them."
    )


def _totals(change: Floats) -> dict[str, float]:
    added, spare = change[change > 0].sum(), np.abs(change[change < 0]).sum()
    return {"added": added, "spare": spare, "net": added - spare}


def _largest_increases(table: Table) -> list[Json]:
    """Those that no thickness cures come first."""
    increase = np.where(table["action"] == "thicken", table["t_required"] - table["t"], np.inf)
    rows = np.flatnonzero(np.isin(table["action"], ("thicken", "new profile", "no cure")))
    rows = rows[np.lexsort((-table["eta_now"][rows], -increase[rows]))[:_LISTED]]
    return [{name: table[name][row] for name in _LISTED_COLUMNS} for row in rows]


def _beyond_sizing(run: Run, table: Table, settings: Settings) -> Iterator[str]:
    """The run's failures that no proposal addresses."""
    beyond = (run.structure.elements.panel < 0) | (settings.keep != "forces")
    if yielding := int(((run.s21.elements.status == FAIL) & beyond).sum()):
        yield f"yield of {counted(yielding, 'elements')}; see elements.csv and beams.csv"
    deflection = run.summary["s21"]["deflection"]
    if deflection and deflection["status"] == "fail":
        yield "girder deflection"
    if found := run.requirements:
        failing = np.unique(found.rows.kind[(found.rows.status == FAIL) & ~is_of_plate(found)])
        kinds = [found.kinds[at] for at in failing if found.kinds[at].clause != DEFLECTION.clause]
        yield from (f"{kind.name}, UR S21 [{kind.clause}]; see requirements.csv" for kind in kinds)
    if unsized := ((table["action"] == "not sized") & (table["status_now"] == "fail")).sum():
        yield f"{counted(unsized, 'failing panels')} that cannot be fully assessed"


def _warnings(outcome: Outcome, table: Table) -> Iterator[str]:
    run, below, clashes = outcome.subject.run, outcome.below_s21.sum(), outcome.clashes.sum()
    if below:
        yield (
            f"{counted(below, 'panels')} would be {BELOW_S21}. No minimum thickness of a rule "
            "was applied: give --min-thickness, or load types in a job file."
        )
    if clashes:
        yield (
            f"{counted(clashes, 'panels')} would not pass with the profile that a neighbour asks "
            "for on a shared stiffener; see the column remark."
        )
    if run.counts_yield and (table["action"] == "thin").any():
        yield "Thinner plates raise the girders' deflection, which sizing does not check."
    if run.requirements and len(outcome.with_profile.panel):
        yield "Of UR S21 [3.3], a new profile is held to the section modulus alone."
    if (run.structure.rectangles.modulus < _LEAST_STEEL_MODULUS).any():
        yield "Some plates are not of steel, by their modulus. All masses are those of steel."
