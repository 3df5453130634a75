"""The card of a clicked element. A notebook needs them all, so they are made by column."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from fepost.assessment.panel_results import PARTS
from fepost.commands.view.fields import Fields
from fepost.commands.view.scales import eta_figure, figure
from fepost.commands.view.settings import Settings
from fepost.common.verdict import FAIL, PASS, STATUSES
from fepost.store import Run
from readers.common.arrays import Array, Bools, Ints, Notes, Table, take
from readers.common.groups import best_rows, largest

_LOADS = {"σx": "sigma_x", "σy": "sigma_y", "τ": "tau", "Pressure": "pressure"}
_ON_CARD = {"eta", *PARTS, *_LOADS.values(), "status", "mode", "load_case", "yield_utilisation"}
_ON_CARD |= {"role", "shape", "model", "a", "b", "t", "profile", "hw", "tw", "bf", "tf"}
_ON_CARD |= {"overall_status"}
_BADGES = np.array([*STATUSES, ""], object)


@dataclass(frozen=True)
class Card:
    title: str
    rows: list[tuple[str, str]]
    status: str = ""
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Cards:
    """A text for each of some panels or elements; a card leaves out those that are blank."""

    title: Notes
    status: Notes
    rows: dict[str, Notes]
    notes: list[Notes]


def card(fields: Fields, settings: Settings, row: int) -> Card:
    """That of the element's panel, if it has one, and then its own rows."""
    panel = fields.panel[row : row + 1]
    parts = [panel_cards(fields, settings, panel)] if panel[0] >= 0 else []
    parts.append(element_cards(fields, settings, np.array([row])))
    rows = [(name, texts[0]) for part in parts for name, texts in part.rows.items() if texts[0]]
    notes = tuple(texts[0] for part in parts for texts in part.notes if texts[0])
    return Card(parts[0].title[0], rows, parts[0].status[0], notes)


def panel_cards(fields: Fields, settings: Settings, panels: Ints) -> Cards:
    found = {name: values[panels] for name, values in fields.table(settings.load_case).items()}
    number, failures = _written(panels + 1), fields.failures(settings.load_case)
    status = _BADGES[failures.panel_status[panels]]
    rows = {"Fails in": failures.panel_causes[panels]}
    if fields.run.cases:
        rows["Buckling"] = _where(found["status"] != status, found["status"])
        rows |= _result_rows(found)
        used = fields.of_elements("yield_utilisation", settings.load_case)
        worst = largest(fields.panel, used, len(failures.panel_status) + 1, 0)[panels]
        rows["Yield, worst shell"] = _known(worst, eta_figure)
    else:
        status = _where(found["reason"].astype(bool), "not assessed")
    rows |= _geometry_rows(found)
    if settings.field in found and settings.field not in _ON_CARD:
        values = found[settings.field]
        rows[settings.field] = _written(values, str if values.dtype.kind in "UO" else figure)
    notes = [found[name] for name in ("violation", "reason", "remark") if name in found]
    notes += _unmet(fields.run, "panels", panels)
    notes.append("more: fepost explain OUT --panel " + number)
    return Cards("Panel " + number, status, rows, notes)


def element_cards(fields: Fields, settings: Settings, rows: Ints) -> Cards:
    """For the shell of a panel, what its panel's card does not say."""
    run, failures = fields.run, fields.failures(settings.load_case)
    alone, ids = fields.panel[rows] < 0, _written(run.model.element_ids[rows])
    found = {
        "Fails in": _where(alone, failures.causes[rows]),
        "Role": _where(alone, fields.role[rows]),
        "Shell": _where(~alone, ids),
    }

    def values(name: str) -> Array:
        return fields.of_elements(name, settings.load_case)[rows]

    if settings.field == "thickness":
        found["Thickness"] = _known(values("thickness"), lambda value: f"{figure(value)} mm")
    if run.cases:
        found["Von Mises"] = _known(values("von_mises"), "{:.1f} N/mm²".format)
        used = _known(values("yield_utilisation"), eta_figure)
        found["Yield utilisation"] = np.where(used == "", "not assessed", used)
    if settings.field == "deflection":
        found["Deflection"] = _known(values("deflection"), "{:.1f} mm".format)
    if derived := fields.derived(settings.field):
        form = (lambda code: derived.words.get(int(code), "")) if derived.words else figure
        found[settings.field.partition(".")[2]] = _known(derived.values[rows], form)
    status = _BADGES[failures.status[rows]]
    status[(fields.role[rows] == "unassessed") & ~failures.failed[rows]] = "not assessed"
    kind = np.where(rows < len(run.model.shells), "Shell ", "Beam ").astype(object)
    notes = [_where(alone, run.structure.elements.reason[rows]), *_unmet(run, "elements", rows)]
    return Cards(_where(alone, kind + ids), _where(alone, status), found, notes)


def _unmet(run: Run, what: str, targets: Ints) -> Iterator[Notes]:
    """For each requirement of UR S21, the figures or the doubt of these "panels" or "elements"."""
    if (found := run.requirements) is None:
        return
    rows, marks, worst = found.rows, getattr(found, what), found.severity
    count = max(marks.target.max(initial=0), targets.max(initial=0)) + 1
    for number, kind in enumerate(found.kinds):
        own = take(marks, (rows.kind[marks.row] == number) & (rows.status[marks.row] > PASS))
        if len(own.row) == 0:
            continue
        row = np.append(own.row, -1)[best_rows(own.target, worst[own.row], count)[targets]]
        actual, required = (_written(of[row], figure) for of in (rows.actual, rows.required))
        limit = f" {kind.unit}".rstrip() + (", at most " if kind.at_most else ", at least ")
        text = np.where(rows.status[row] == FAIL, actual + limit + required, rows.reason[row])
        yield _where(row >= 0, f"S21 {kind.clause}, {kind.name}: " + text)


def _result_rows(found: Table) -> dict[str, Notes]:
    eta = _known(found["eta"], eta_figure)
    rule = " (" + _written(found["rule"]) + ")" if "rule" in found else ""
    rows = {
        "Load case": _written(found["load_case"]),
        "η": _where(eta != "", eta + _written(found["allowable"], ", allowable {:.3g}".format)),
        "Mode": _where(eta != "", _written(found["mode"]) + rule),
        **{name.replace("eta_", "η "): _known(found[name], eta_figure) for name in PARTS},
    }
    for symbol, name in _LOADS.items():
        form = "{:.1f} kN/m²" if name == "pressure" else "{:.1f} N/mm²"
        rows[symbol] = _known(found[name], form.format)
    return rows


def _geometry_rows(found: Table) -> dict[str, Notes]:
    a, b, t, hw, tw, bf, tf = (
        _written(found[name], figure) for name in ("a", "b", "t", "hw", "tw", "bf", "tf")
    )
    shape, model = (
        _where(found[name] != "", ", " + _written(found[name])) for name in ("shape", "model")
    )
    flange = _where(found["bf"] > 0, " + " + bf + " × " + tf)
    profile = _written(found["profile"]) + " " + hw + " × " + tw + flange
    return {
        "Kind": _written(found["role"]) + shape + model,
        "a × b × t": _where(~np.isnan(found["a"]), a + " × " + b + " × " + t + " mm"),
        "Stiffener": _where(found["hw"] > 0, profile),
    }


def _written(values: Array, form: Callable[..., str] = str) -> Notes:
    distinct, row = np.unique(values, return_inverse=True)
    return np.array(list(map(form, distinct.tolist())), object)[row]


def _known(values: Array, form: Callable[..., str]) -> Notes:
    known = ~np.isnan(values)
    return _where(known, _written(np.where(known, values, 0), form))


def _where(rows: Bools, texts: Array | str) -> Notes:
    return np.where(rows, np.asarray(texts, object), "")
