"""comparison.csv: a row per panel of the later run, then one per panel that is gone."""

import numpy as np

from fepost.assessment.panel_results import severity
from fepost.commands.compare.causes import inherited, new_in_panels
from fepost.commands.compare.matching import WHOLE, Links, Matching
from fepost.common.verdict import FAIL, NOT_ASSESSED, PASS, STATUSES, status_words
from fepost.output.columns import panel_table
from fepost.store import Run
from readers.common.arrays import (
    Array,
    Bools,
    Floats,
    Ints,
    Notes,
    Table,
    Words,
    joined_notes,
    no_notes,
)
from readers.common.groups import best_rows, marked, sums

CHANGES = (
    *("still passes", "added", "now assessed", "cured", "partly cured", "removed"),
    *("not assessed", "no longer assessed", "still fails", "new failure"),
)
_COMPARED = ("eta", "status", "mode", "load_case", "allowable", "t")
_AS_THEY_ARE = ("panel", "element", "role", "load_case", "allowable", "t", "x", "y", "z")
_PANELS_NAMED = 20


def comparison_table(before: Run, after: Run, matching: Matching, shift: Floats) -> Table:
    old, new, links = _panels(before), _panels(after), matching.links
    count = len(new["panel"])
    worst = best_rows(links.after, old["severity"][links.before], count)
    gone = np.flatnonzero(~marked(links.before, len(old["panel"])))
    old_row = np.append(np.append(links.before, -1)[worst], gone)
    new_row = np.append(np.arange(count), np.full(len(gone), -1))
    was, now = (
        {n: _rows(v, row) for n, v in t.items()} for t, row in ((old, old_row), (new, new_row))
    )
    both = (("before", was), ("after", now))
    fate = np.where(matching.dropped[gone], "no longer assessed", "removed")
    change = np.append(_changes(old["code"], new["code"], links, was["code"][:count]), fate)
    newly = new_in_panels(old["fails_in"], new["fails_in"], links)
    return {
        "panel": now["panel"],
        "element": now["element"],
        "role": np.append(new["role"], old["role"][gone]),
        "change": change,
        "match": np.append(matching.match, np.full(len(gone), "removed")),
        "panel_before": was["panel"],
        "element_before": was["element"],
        "eta_change": _rise(was["eta"], now["eta"]),
        **{f"{n}_{when}": t[n] for n in _COMPARED for when, t in both},
        "overlap": np.append(sums(links.after, links.share_after, count).clip(0, 1), gone * np.nan),
        "other_panels_before": np.append(_others(links, worst), no_notes(len(gone))),
        "reason": np.where(new_row < 0, _why_gone(change), now["reason"]),
        "remark": _remarks(before, after, was, change),
        **{
            axis: np.append(new[axis], old[axis][gone] + moved)
            for axis, moved in zip("xyz", shift, strict=True)
        },
        "usage_change": _rise(was["usage"], now["usage"]),
        **{f"{n}_{when}": t[n] for n in ("usage", "fails_in") for when, t in both},
        "newly_fails_in": np.append(newly, no_notes(len(gone))),
    }


def _rise(was: Floats, now: Floats) -> Floats:
    with np.errstate(invalid="ignore"):  # infinity in both
        return np.where(now == was, 0.0, now - was)


def _panels(run: Run) -> Table:
    """A panel fails by whatever fails the run in it."""
    table = panel_table(run)
    buckling, yielding, code = (
        np.select([table[name] == word for word in STATUSES], range(len(STATUSES)), PASS)
        for name in ("status", "yield_status", "overall_status")
    )
    violated = table["violation"].astype(bool)
    eta = np.where(buckling == NOT_ASSESSED, np.nan, table["eta"])
    other = [(buckling != FAIL) & fails for fails in (violated, yielding == FAIL, code == FAIL)]
    reason = np.where(table["reason"].astype(bool), table["reason"], table["violation"])
    reason[(yielding == NOT_ASSESSED) & (reason == "")] = "the yield check was not made"
    reason[(code == NOT_ASSESSED) & (reason == "")] = "see requirements.csv"
    return {
        **{name: table[name] for name in _AS_THEY_ARE},
        "eta": eta,
        "usage": eta / table["allowable"],
        "fails_in": table["fails_in"],
        "code": code,
        "status": status_words(code),
        "severity": severity(code, eta, np.nan_to_num(table["allowable"], nan=1.0)),
        "mode": np.select(other, ["violation", "yield", "requirement"], table["mode"]),
        "reason": reason,
    }


def _rows(values: Array, rows: Ints) -> Array:
    """Blank for the row -1."""
    return np.append(values, "" if values.dtype.kind in "UO" else np.nan)[rows]


def _changes(old: Ints, new: Ints, links: Links, worst_before: Floats) -> Words:
    """By later panel. A failure is cured only where all of its area now passes."""
    count, failed = len(new), old[links.before] == FAIL
    passing = new[links.after] == PASS
    healed = sums(links.before, links.share_before * passing, len(old)) >= WHOLE
    healed &= ~marked(links.before[~passing], len(old))
    was_assessed = marked(links.after[old[links.before] != NOT_ASSESSED], count)
    cases = {
        "still fails": (new == FAIL) & inherited(old == FAIL, links, count),
        "new failure": new == FAIL,
        "no longer assessed": (new == NOT_ASSESSED) & was_assessed,
        "not assessed": new == NOT_ASSESSED,
        "partly cured": marked(links.after[failed & ~healed[links.before]], count),
        "cured": worst_before == FAIL,
        "now assessed": worst_before == NOT_ASSESSED,
        "still passes": worst_before == PASS,
    }
    return np.select(list(cases.values()), list(cases), "added")


def _others(links: Links, worst: Ints) -> Notes:
    """The earlier panels beside the worst one, by later panel."""
    rows = np.flatnonzero(~marked(worst[worst >= 0], len(links.after)))
    rows = rows[np.lexsort((links.before[rows], links.after[rows]))]
    panel = links.after[rows]
    rank = np.arange(len(rows)) - np.searchsorted(panel, panel)
    text = no_notes(len(worst))
    for place in range(min(rank.max(initial=-1), _PANELS_NAMED) + 1):
        chosen = rank == place
        number = (links.before[rows[chosen]] + 1).astype(str).astype(object)
        text[panel[chosen]] += (" " if place else "") + (number if place < _PANELS_NAMED else "...")
    return text


def _why_gone(change: Words) -> Words:
    return np.where(change == "removed", "", "its shells are now in no panel; see elements.csv")


def _remarks(before: Run, after: Run, was: Table, change: Words) -> Notes:
    """Cures that may owe nothing to the structure. `was` holds the earlier run's columns."""
    cured, load_case = np.isin(change, ("cured", "partly cured")), was["load_case"]
    later = {case.id: case.allowables for case in after.cases}
    eased = [
        case.id
        for case in before.cases
        if case.id in later
        and any(later[case.id].get(rule, np.inf) > old for rule, old in case.allowables.items())
    ]
    found: dict[str, Bools] = {
        "the load case that failed has a higher allowable or fewer rules": np.isin(
            load_case, eased
        ),
        "the load case that failed is not in the later run": ~np.isin(load_case, list(later)),
        "the later run is not judged to UR S21": (was["mode"] == "requirement")
        & (after.requirements is None),
    }
    return joined_notes({text: cured & rows for text, rows in found.items()})
