"""The table of requirements, and how a check adds its rows to it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fepost.common.verdict import FAIL, NOT_ASSESSED, NOT_COUNTED, PASS
from readers.common.arrays import (
    Array,
    Bools,
    Floats,
    Ints,
    Notes,
    no_notes,
    stacked,
    take,
    updated,
    with_reasons,
    with_rows,
)

_ROUNDING = 1e-4  # a size from rounded coordinates that is the required one meets it


class Term(NamedTuple):
    """A figure that goes into a requirement."""

    symbol: str
    meaning: str
    unit: str = ""


@dataclass(frozen=True)
class Kind:
    """A requirement. It is stored with the run, so that a sheet shows what was then applied."""

    clause: str
    name: str
    unit: str
    formula: str
    reading: str = ""  # where the rule is open
    at_most: bool = False  # `required` is an upper limit
    is_thickness: bool = False
    terms: tuple[Term, ...] = ()


@dataclass(frozen=True, eq=False)
class Rows:
    kind: Ints  # row of Requirements.kinds
    element: Ints  # row among the shells, then the beams; -1 for the whole cover
    case: Ints  # row of the run's load cases; -1 where none bears on it
    actual: Floats
    required: Floats
    status: Ints  # index in STATUSES; NOT_COUNTED where it is not checked
    reason: Notes
    terms: Floats  # a column per term of the kind, then NaN


@dataclass(frozen=True, eq=False)
class Marks:
    """Pairs of a requirement's row and a panel or element that shares its status."""

    row: Ints = field(default_factory=lambda: np.empty(0, int))
    target: Ints = field(default_factory=lambda: np.empty(0, int))


@dataclass(frozen=True, eq=False)
class Requirements:
    kinds: tuple[Kind, ...]
    rows: Rows
    panels: Marks
    elements: Marks  # of those in no panel

    @property
    def usage(self) -> Floats:
        """Above 1 where the requirement is not met; NaN where a figure is missing."""
        at_most = np.array([kind.at_most for kind in self.kinds], bool)[self.rows.kind]
        return _usage(self.rows.actual, self.rows.required, at_most)

    @property
    def severity(self) -> Floats:
        """Orders the rows: failing, not assessed, not checked, passing; then by usage."""
        status = self.rows.status
        rank = np.select([status == FAIL, status == NOT_ASSESSED, status == NOT_COUNTED], [3, 2, 1])
        return rank + 0.99 * (1 - 1 / (1 + np.fmax(self.usage, 0).round(6)))


def _usage(actual: Floats, required: Floats, at_most: ArrayLike) -> Floats:
    need, have = np.where(at_most, actual, required), np.where(at_most, required, actual)
    with np.errstate(all="ignore"):
        return np.where(need <= 0, 0.0, need / np.maximum(have, 0.0))


def judged(
    kind: Kind,
    element: ArrayLike,
    actual: ArrayLike,
    required: ArrayLike,
    terms: Mapping[Term, ArrayLike] | None = None,
    *,
    case: ArrayLike = -1,
    doubt: Array | str = "",
    in_doubt: ArrayLike = NOT_ASSESSED,
    slack: float = _ROUNDING,
    panels: Marks | None = None,
    elements: Marks | None = None,
) -> Requirements:
    """A row with a `doubt` or a missing figure can fail, but not pass: it is `in_doubt`."""
    element, terms = np.atleast_1d(element), terms or {}
    count = len(element)
    actual, required, *columns = (
        np.broadcast_to(np.asarray(values, float), count)
        for values in (actual, required, *terms.values())
    )
    usage = _usage(actual, required, kind.at_most)
    unknown = np.isnan(usage), "a size, yield stress or load is not known"
    reason = with_reasons(no_notes(count), (slice(None), np.asarray(doubt, object)), unknown)
    failed = usage > 1 + slack
    status = np.where(failed, FAIL, np.where(reason == "", PASS, in_doubt)).astype(np.int8)
    rows = Rows(
        np.zeros(count, int),
        element.astype(int),
        np.broadcast_to(case, count).astype(int),
        actual,
        required,
        status,
        np.where(failed, "", reason),
        np.column_stack([np.empty((count, 0)), *columns]),
    )
    kinds = (replace(kind, terms=tuple(terms)),)
    return Requirements(kinds, rows, panels or Marks(), elements or Marks())


def one_each(targets: Ints) -> Marks:
    return Marks(np.arange(len(targets)), targets)


def distinct_marks(rows: Ints, targets: Ints) -> Marks:
    """Each pair once, and none with a -1."""
    kept, size = (rows >= 0) & (targets >= 0), targets.max(initial=0) + 1
    return Marks(*np.divmod(np.unique(rows[kept] * size + targets[kept]), size))


def worse_of(one: Requirements, other: Requirements) -> Requirements:
    """Each row from the load case in which it is worse."""
    rows = np.flatnonzero(other.severity > one.severity)
    return replace(one, rows=with_rows(one.rows, rows, take(other.rows, rows)))


def doubted(found: Requirements, rows: Bools, reason: str) -> Requirements:
    """These rows can still fail, but not pass."""
    rows = rows & (found.rows.status == PASS)
    return replace(found, rows=updated(found.rows, rows, status=NOT_ASSESSED, reason=reason))


def gathered(parts: Iterable[Requirements]) -> Requirements:
    """One table, in the order of the clauses. Each part has one kind."""
    every = [part for part in parts if len(part.rows.kind)]
    kinds = sorted(dict.fromkeys(part.kinds[0] for part in every), key=lambda kind: kind.clause)
    every.sort(key=lambda part: kinds.index(part.kinds[0]))
    width = max(len(kind.terms) for kind in kinds)
    firsts = np.cumsum([0, *(len(part.rows.kind) for part in every)])

    def rows(part: Requirements) -> Rows:
        of = part.rows
        terms = np.pad(of.terms, ((0, 0), (0, width - of.terms.shape[1])), constant_values=np.nan)
        return replace(of, kind=of.kind + kinds.index(part.kinds[0]), terms=terms)

    def marks(name: str) -> Marks:
        each = (getattr(part, name) for part in every)
        return stacked(*(Marks(of.row + firsts[at], of.target) for at, of in enumerate(each)))

    return Requirements(
        tuple(kinds), stacked(*map(rows, every)), marks("panels"), marks("elements")
    )
