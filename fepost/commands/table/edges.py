"""What lies on the two long edges of each panel in a table: a stiffener, a girder or nothing."""

import numpy as np

from fepost.commands.table.columns import DIMENSIONS, SECOND_EDGE, STIFFENER
from fepost.rules.interface import PROFILES, Bools
from readers.cells.spreadsheet import Sheet
from readers.common.arrays import Array, Table

_FLANGED = ("angle", "L2", "tee", "U")
_PROFILES_WITH = {
    "hw": PROFILES,
    "tw": PROFILES,
    "bf": _FLANGED,
    "tf": _FLANGED,
    "df": ("L2",),
    "b1": ("U",),
    "b2": ("U",),
}
_HINTS = {
    "df": ", the overhang of the L2's flange behind its web",
    "b1": ", the plate width inside the trough, and b2, that between troughs",
    "b2": ", the plate width between troughs",
}
ROUNDING = 0.01  # relative; between two typed lengths that stand for the same one


def given(values: Array) -> Bools:
    return values != "" if values.dtype.kind == "U" else ~np.isnan(values)


def read_edges(
    sheet: Sheet, values: Table, stiffened: Bools
) -> tuple[tuple[Table, Table], dict[str, Bools]]:
    """Both edges' columns, with `profile` "" where nothing is checked; and remarks by row."""
    typed = {column.name: values[column.name] for column in STIFFENER}
    sheet.refuse(
        stiffened & ~given(typed["profile"]),
        "profile",
        "will not do for a stiffened panel. Name its stiffener, or use the model UP-A or UP-B",
    )
    first, surplus = _complete(sheet, typed, values, stiffened, "")
    second, named = first, given(typed["profile"]) | (typed["hw"] > 0)
    if any(name + SECOND_EDGE in sheet for name in typed):
        typed = _second_edge(typed, values)
        second, more = _complete(sheet, typed, values, stiffened, SECOND_EDGE)
        named, surplus = named | given(typed["profile"]), surplus | more
    remarks = {
        "the model is unstiffened, so the stiffener given is not checked": named & ~stiffened,
        "a dimension that this profile does not have is ignored": surplus & stiffened,
    }
    return (first, second), remarks


def _second_edge(first: Table, values: Table) -> Table:
    """A blank repeats the first edge, but no dimension passes to another kind of profile."""
    profile = values["profile" + SECOND_EDGE]
    same_kind = ~given(profile) | (profile == first["profile"])
    second = {}
    for name in first:
        own = values[name + SECOND_EDGE]
        repeats = ~given(own) & (same_kind if name in DIMENSIONS else True)
        second[name] = np.where(repeats, first[name], own)
    return second


def _complete(
    sheet: Sheet, typed: Table, plate: Table, stiffened: Bools, suffix: str
) -> tuple[Table, Bools]:
    """One edge with its blanks filled, and the rows with a dimension too many."""
    edge = dict(typed, profile=np.where(stiffened, typed["profile"], ""))
    kinds = {profile: edge["profile"] == profile for profile in PROFILES}
    surplus = np.zeros(len(sheet), bool)
    for name, profiles in _PROFILES_WITH.items():
        needed = np.any([kinds[profile] for profile in profiles], axis=0)
        present = typed[name] >= 0 if name == "df" else typed[name] > 0
        cure = f"will not do for this profile. Give {name + suffix} in mm{_HINTS.get(name, '')}"
        sheet.refuse(needed & ~present, name + suffix, cure)
        surplus |= ~needed & (typed[name] > 0)
        edge[name] = np.where(needed, typed[name], 0.0)
    for name, default in (("span", plate["a"]), ("yield_stiffener", plate["yield"])):
        edge[name] = np.where(given(typed[name]), typed[name], default)
    edge["tripping_span"] = np.where(
        given(typed["tripping_span"]), typed["tripping_span"], edge["span"]
    )
    edge["inside_trough"] = _inside_trough(sheet, edge, plate["b"], kinds["U"], suffix)
    _check_shape(sheet, edge, plate, kinds, suffix)
    return edge, surplus


def _inside_trough(sheet: Sheet, edge: Table, b: Array, trough: Bools, suffix: str) -> Bools:
    if not trough.any():
        return trough
    to_b1, to_b2 = np.abs(edge["b1"] - b), np.abs(edge["b2"] - b)
    stated = given(edge["inside_trough"])
    sheet.refuse(
        trough & ~stated & (np.minimum(to_b1, to_b2) > ROUNDING * b),
        "b",
        f"is neither b1{suffix} nor b2{suffix}. Give the width of the plate inside the trough or "
        f"between troughs, or say which it is in inside_trough{suffix}",
    )
    return trough & np.where(stated, edge["inside_trough"] == "yes", to_b1 <= to_b2)


def _check_shape(
    sheet: Sheet, edge: Table, plate: Table, kinds: dict[str, Bools], suffix: str
) -> None:
    hw, tw, bf, tf = (edge[name] for name in ("hw", "tw", "bf", "tf"))
    impossible = {
        "tw": ((hw > 0) & (tw > hw), "is more than the web's height"),
        "tf": (tf > bf, "is more than the flange's width"),
        "bf": ((bf > 0) & (bf < tw), "is less than the web's thickness"),
        "df": (kinds["L2"] & (edge["df"] + tw > bf), "leaves no room for the web on the flange"),
        "hw": (kinds["U"] & (2 * hw <= np.abs(edge["b1"] - bf)), "cannot reach from b1 to bf"),
        "span": ((hw > 0) & (edge["span"] <= plate["t"]), "is no longer than the plate is thick"),
        "tripping_span": (
            (hw > 0) & ((edge["tripping_span"] > edge["span"]) | (edge["tripping_span"] <= tw)),
            "is more than the span, or less than the web's thickness",
        ),
    }
    for name, (bad, problem) in impossible.items():
        sheet.refuse(bad, name + suffix, f"{problem}. Check the stiffener's sizes, all in mm")
