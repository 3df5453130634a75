"""Cards from the columns in which OP2 and HDF5 files store them, under MSC's column names."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from readers.common.arrays import Floats, Ints
from readers.nastran import stored_loads
from readers.nastran.cards import Bulk, Cards, from_columns, from_rows
from readers.nastran.links import DEPENDENT_FIELDS, GRID_FIELDS

Columns = Mapping[str, np.ndarray]
Row = Sequence[float | str]

_BLANK = 1.7368e-18  # stands for a blank field where 0 would be a value
_GRID_COLUMNS = ("G", "G1", "G2", "GA", "GB", "GC")
_OPTIONAL = ("TFLAG", "SEID", "BK", "MID4")
_BAR = "EID PID GA GB X OFFT PA PB WA WB"
# Card -> the columns that fill its fields in turn; "-" leaves one blank.
FIELDS = {
    "GRID": "ID CP X CD PS SEID",
    **{f"CORD1{shape}": "CID G1 G2 G3" for shape in "RCS"},
    **{f"CORD2{shape}": "CID RID A1 A2 A3 B1 B2 B3 C1 C2 C3" for shape in "RCS"},
    **dict.fromkeys(("CQUAD4", "CQUADR"), "EID PID G - ZOFFS - TFLAG T"),
    **dict.fromkeys(("CTRIA3", "CTRIAR"), "EID PID G - ZOFFS - - TFLAG T"),
    "CQUAD8": "EID PID G T - ZOFFS TFLAG",
    "CTRIA6": "EID PID G - ZOFFS T TFLAG",
    **dict.fromkeys(("CBAR", "CBEAM"), _BAR),
    **dict.fromkeys(("CROD", "CTUBE"), "EID PID G"),
    "CONROD": "EID G1 G2 MID A - - NSM",
    "PSHELL": "PID MID1 T MID2 BK - - NSM Z1 Z2 MID4",
    "PBAR": "PID MID A I1 I2 - NSM",
    "PROD": "PID MID A - - NSM",
    "PTUBE": "PID MID OD T NSM",
    "MAT1": "MID E G NU RHO A TREF - ST SC",
    "MATS1": "MID TID TYPE H YF HR LIMIT1",
    "MATT1": "MID TE TG TNU TRHO TA - - TST TSC",
    **stored_loads.FIELDS,
}


@dataclass
class Stored:
    """What a binary file holds of the bulk data."""

    columns: dict[str, Columns] = field(default_factory=dict)  # cards of one length
    rows: dict[str, list[Row]] = field(default_factory=dict)  # cards of any length
    counts: dict[str, int] = field(default_factory=dict)  # cards that are only counted

    def add(self, name: str, columns: Columns) -> None:
        """Cards of one name may lie in several records."""
        if earlier := self.columns.get(name):
            shared = [key for key in earlier if key in columns]
            columns = {key: np.concatenate([earlier[key], columns[key]]) for key in shared}
        self.columns[name] = columns

    def bulk(self, path: Path) -> Bulk:
        # Nastran stores a PBAR beside each PBARL, and a PBEAM beside each PBEAML.
        shaped = {row[0] for name in ("PBARL", "PBEAML") for row in self.rows.get(name, ())}
        beams = [row for row in self.rows.get("PBEAM", ()) if row[0] not in shaped]
        rows = self.rows | {"PBEAM": beams}
        tables = {name: from_rows(name, path, own) for name, own in rows.items() if own}
        for name, columns in self.columns.items():
            kept = ~np.isin(columns["PID"], list(shaped)) if name == "PBAR" else slice(None)
            own = {key: column[kept] for key, column in columns.items()}
            if len(next(iter(own.values()))):
                tables[name] = _fixed_cards(name, path, own)
        return Bulk(path, tables, self.counts)


def _fixed_cards(name: str, path: Path, stored: Columns) -> Cards:
    """The cards of FIELDS and the grids of links. Of other cards, only the first column."""
    if name in GRID_FIELDS:
        grids = np.column_stack([stored[key] for key in _GRID_COLUMNS if key in stored])
        named = dict(zip(GRID_FIELDS[name], grids.T, strict=False))
        if places := DEPENDENT_FIELDS.get(name):
            digits = [stored[key] for key in ("C", "CB", "CMA", "CMB") if key in stored]
            last = np.column_stack([0 * grids, *digits]).T[-len(places) :]
            named.update(zip(places, last, strict=True))
        return from_columns(
            name, path, {0: stored["EID"], 1: stored.get("PID", 0 * grids[:, 0]), **named}
        )
    if name not in FIELDS:
        return from_columns(name, path, {0: next(iter(stored.values()))})
    count = len(next(iter(stored.values())))
    columns = {**dict.fromkeys(_OPTIONAL, np.zeros(count)), "SORL": np.full(count, ""), **stored}
    if name in ("CBAR", "CBEAM"):
        columns |= _orientation(stored["F"], stored["X"], stored["G0"])
    elif name == "MATS1":
        columns["TYPE"] = np.where(stored["TYPE"] == 2, "PLASTIC", "NLELAST")
    elif name == "PLOAD1":
        columns |= stored_loads.line_load_words(stored)
    elif name == "PSHELL":
        columns |= {z: np.where(_is_blank(stored[z]), np.nan, stored[z]) for z in ("Z1", "Z2")}
    fields: list[np.ndarray | None] = []
    for key in FIELDS[name].split():
        fields += [None] if key == "-" else list(columns[key].reshape(count, -1).T)
    return from_columns(name, path, {k: c for k, c in enumerate(fields) if c is not None})


def _is_blank(values: Floats) -> np.ndarray:
    return np.abs(values - _BLANK) < 1e-3 * _BLANK


def _orientation(flags: Ints, vector: Floats, grid: Ints) -> Columns:
    """Two bits tell a basic vector, a global one and a grid apart; OFFT takes the higher ones."""
    by_grid = (flags & 3) == 2
    given = np.where(by_grid[:, None], np.nan, vector.astype(float))
    given[by_grid, 0] = grid[by_grid]
    letters = np.array(list("GOB?"))
    first = np.where(((flags & 3) == 0) | ((flags & 64) > 0), "B", "G")
    return {"X": given, "OFFT": first + letters[flags >> 2 & 3] + letters[flags >> 4 & 3]}


def beam_rows(ids: Ints, materials: Ints, stations: Floats, axes: Floats) -> list[Row]:
    """PBEAM cards from (n, 11, 16) values at the stations and (n, 4) of the neutral axis."""
    rows: list[Row] = []
    for number, material, own, axis in zip(ids, materials, stations.tolist(), axes, strict=True):
        further = [entry for at in own[1:] if at[1] > 0 for entry in ("NO", *at[1:8])]
        rows.append([number, material, *own[0][2:], *further, *[0.0] * 12, *axis])
    return rows


def library_row(
    ids: Sequence[float], group: str, shape: str, stations: Sequence[Sequence[float]]
) -> Row:
    """A PBARL or PBEAML from its two ids, and the dimensions and NSM at each station."""
    row: list[float | str] = [*ids, group, shape, np.nan, np.nan, np.nan, np.nan, *stations[0]]
    for sizes in stations[1:]:
        row += ["NO", 1.0, *sizes]
    return row


def constraint_row(number: int, components: int, grids: Sequence[int], is_range: bool) -> Row:
    return [number, components, *([grids[0], "THRU", grids[-1]] if is_range else grids)]


def averaging_row(head: Sequence[int], weight: float, group: Sequence[int]) -> Row:
    """An RBE3 from its id, grid and components, and one group: components, then grids.

    Each group makes a card, as a stored weight of 1 cannot be told from grid 1 by its kind.
    """
    return [head[0], np.nan, *head[1:], weight, *group]


def equation_row(number: int, terms: Sequence[Sequence[float]]) -> Row:
    """An MPC from the grid, the component and the factor of each term."""
    row: list[float] = [number]
    for count, term in enumerate(terms):
        row += [*term, *[np.nan] * (2 * (count % 2))]
    return row
