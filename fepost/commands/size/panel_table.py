"""The proposals as a table that `fepost table` reads, so that each can be confirmed."""

import numpy as np

from fepost.commands.size.outcome import Checked, Outcome
from fepost.commands.table.columns import DIMENSIONS, OPENING, SECOND_EDGE
from fepost.output.columns import case_ids
from readers.common.arrays import Table, take
from readers.common.groups import best_rows

_AS_THEY_ARE = ("modulus", "long_edges", "short_edges", "radius", "field_width")
_SWITCHES = ("single_field", "axis_along_a", "beside_opening")


def panel_tables(outcome: Outcome) -> list[Table]:
    """A row per proposal: its governing rectangle in its governing load case."""
    return [
        _rows(outcome, outcome.required, "thickness"),
        _rows(outcome, outcome.with_profile, "profile"),
    ]


def _rows(outcome: Outcome, checked: Checked, proposal: str) -> Table:
    worst, subject = checked.worst, outcome.subject
    plates = take(checked.trial.rectangles, worst.rectangle)
    rectangle = checked.trial.rectangle[worst.rectangle]
    return {
        "name": np.array([f"panel {panel + 1} {proposal}" for panel in checked.panel], object),
        "panel": checked.panel + 1,
        "proposal": np.full(len(rectangle), proposal),
        "load_case": case_ids(subject.run, worst.case),
        "eta_sized": worst.eta,
        "allowable": worst.allowable,
        **{name: getattr(plates, name) for name in ("model", "a", "b", "t")},
        "yield": plates.yield_stress,
        **vars(worst.loads),
        **_edge(checked, 0),
        **{name + SECOND_EDGE: values for name, values in _edge(checked, 1).items()},
        **{name: getattr(plates, name) for name in _AS_THEY_ARE},
        **{name: np.where(getattr(plates, name), "yes", "no") for name in _SWITCHES},
        **dict(zip(OPENING, plates.unmeshed_opening.T, strict=True)),
        **{
            name: values[rectangle]
            for options in subject.options.values()
            for name, values in options.items()
        },
    }


def _edge(checked: Checked, edge: int) -> Table:
    """A table has room for one section on an edge: the lightest stands for several."""
    trial, plate = checked.trial, checked.worst.rectangle
    found = take(trial.stiffeners, trial.stiffeners.edge == edge)
    area = found.hw * found.tw + found.bf * found.tf
    row = best_rows(found.rectangle, -area, len(trial.design))[plate]
    columns = {
        **{n: getattr(found, n) for n in ("profile", *DIMENSIONS, "span", "tripping_span", "ends")},
        "yield_stiffener": found.yield_stress,
        "inside_trough": np.where(
            found.profile == "U", np.where(found.inside_trough, "yes", "no"), ""
        ),
        "pressure_side": np.select(
            [found.side > 0, found.side < 0], ["plate", "stiffener"], "either"
        ),
    }
    table = {
        name: np.append(values, np.nan if values.dtype.kind == "f" else "")[row]
        for name, values in columns.items()
    }
    girder = np.where(trial.rectangles.rigid_girders[plate, edge], "rigid-girder", "girder")
    stiffened = np.strings.startswith(trial.rectangles.model[plate], "SP")
    return table | {"profile": np.where(stiffened & (row < 0), girder, table["profile"])}
