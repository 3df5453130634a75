"""What newly fails, check by check: an old failure of one kind must not hide a new one."""

from collections.abc import Iterator

import numpy as np
from scipy.spatial import cKDTree

from fepost.commands.compare.matching import Links
from fepost.common.text_codes import factorise
from fepost.common.verdict import FAIL, NOT_COUNTED
from fepost.output.standing import element_standing
from fepost.store import Run
from fepost.writers.screen_text import counted
from readers.common.arrays import Bools, Floats, Notes, Table, joined_notes, no_notes
from readers.common.groups import marked, sums
from readers.geometry import norm

_MOSTLY = 0.5  # of a panel's area
_NEAR = 0.75  # of the larger element's size, within which it stands for the other


def by_check(causes: Notes) -> dict[str, Bools]:
    """The rows that fail in each check that a Standing names."""
    code, texts = factorise(causes)
    named = [text.split("; ") for text in texts]
    checks = dict.fromkeys(name for names in named for name in names if name)
    return {check: np.array([check in names for names in named])[code] for check in checks}


def inherited(failed: Bools, links: Links, count: int) -> Bools:
    """The later panels that mostly lie on, or mostly take in, an earlier one that `failed`."""
    failed = failed[links.before]
    lies_on = sums(links.after, links.share_after * failed, count) >= _MOSTLY
    return lies_on | marked(links.after[failed & (links.share_before >= _MOSTLY)], count)


def new_in_panels(before: Notes, after: Notes, links: Links) -> Notes:
    """By later panel, the checks that it fails and that did not fail in its place."""
    old, never = by_check(before), np.zeros(len(before), bool)
    found = {
        check: fails & ~inherited(old.get(check, never), links, len(after))
        for check, fails in by_check(after).items()
    }
    return joined_notes(found) if found else no_notes(len(after))


def other_new_failures(before: Run, after: Run, table: Table, shift: Floats) -> Iterator[str]:
    """Those that do not make a panel a "new failure"."""
    again = by_check(table["newly_fails_in"][table["change"] == "still fails"])
    for check, rows in again.items():
        yield f"{check} in {counted(rows.sum(), 'panels')} that failed only otherwise before"
    members = dict(_new_in_members(before, after, shift))
    yield from members.values()
    named = {*by_check(table["newly_fails_in"]), *members}
    was = _requirements(before, FAIL)
    for name, (count, of_cover) in _requirements(after, FAIL).items():
        earlier = was.get(name, (0, 0))
        if name not in named and (of_cover > earlier[1] or count > earlier[0] == 0):
            yield name
    if not after.requirements and _deflection(after) == "fail" != _deflection(before):
        yield "girder deflection"  # format version 1 has it as no requirement


def _new_in_members(before: Run, after: Run, shift: Floats) -> Iterator[tuple[str, str]]:
    """Stiffeners, flanges and beams. Each element is held against the nearest earlier one."""
    rows = np.flatnonzero(after.structure.elements.panel < 0)
    failing = by_check(element_standing(after).causes[rows])
    if not failing:
        return
    earlier = np.flatnonzero(before.structure.elements.panel < 0)
    old, never = by_check(element_standing(before).causes[earlier]), np.zeros(len(earlier), bool)
    (old_centre, old_size), (centre, size) = _places(before), _places(after)
    distance, nearest = cKDTree(old_centre[earlier] + shift).query(centre[rows])
    near = distance <= _NEAR * np.maximum(size[rows], np.append(old_size[earlier], 0)[nearest])
    for check, fails in failing.items():
        new = rows[fails & ~(near & np.append(old.get(check, never), False)[nearest])]
        if len(new):
            count, first = counted(len(new), "elements"), after.model.element_ids[new[0]]
            yield check, f"{check} of {count} outside the panels, such as {first}"


def _places(run: Run) -> tuple[Floats, Floats]:
    """The centre and the longest side of the shells, then the beams."""
    model = run.model
    ends, corners = model.points[model.beams.nodes], model.points[model.shells.nodes[:, :3]]
    sides = np.maximum(norm(corners[:, 1] - corners[:, 0]), norm(corners[:, 2] - corners[:, 1]))
    centre = np.vstack([model.geometry.centre, ends.mean(axis=1)])
    return centre, np.append(sides, norm(ends[:, 1] - ends[:, 0]))


def _requirements(run: Run, status: int) -> dict[str, tuple[int, int]]:
    """For each requirement its rows of this status: all, and those of the whole cover."""
    if run.requirements is None:
        return {}
    rows = run.requirements.rows
    found = {}
    for number, kind in enumerate(run.requirements.kinds):
        elements = rows.element[(rows.kind == number) & (rows.status == status)]
        found[kind.name] = len(elements), int((elements < 0).sum())
    return found


def _deflection(run: Run) -> str | None:
    return (run.summary["s21"]["deflection"] or {}).get("status")


def requirements_lost(before: Run, after: Run) -> Iterator[str]:
    """What UR S21 judged in the earlier run, and no longer does."""
    if before.counts_yield and not after.counts_yield:
        yield "the later run has no load types, so yield and deflection do not count in it"
    elif _deflection(before) and not _deflection(after):
        yield "the later run has no weather load case, so its deflection is not checked"
    if before.requirements and not after.requirements:
        yield "the later run is not judged to the requirements of UR S21"
    was = _requirements(before, NOT_COUNTED)
    for name, (count, _) in _requirements(after, NOT_COUNTED).items():
        if count and name in was and not was[name][0]:
            yield f"{name} is no longer checked"
