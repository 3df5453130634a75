"""A field in one load case as colours, failures and labels. Rows are elements unless stated."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from fepost.assessment.panel_results import PARTS
from fepost.commands.view import scales
from fepost.commands.view.derived import Derived
from fepost.commands.view.failures import show_failures
from fepost.commands.view.fields import TITLES, Fields
from fepost.commands.view.scales import NO_VALUE, Paint
from fepost.common.verdict import FAIL, NOT_ASSESSED, STATUSES
from fepost.output import columns
from fepost.output.standing import yield_in
from fepost.rules import rule_suffix
from fepost.rules.interface import MODELS
from fepost.writers import colours
from readers.common.arrays import Bools, Floats, Ints, Table, Words

_UNKNOWN = "not assessed"
_EXCLUDED = "#c4b5d6"
_MODEL_COLOURS = {"SP-A": "#9fd3f0", "SP-B": "#5cb8a6", "UP-A": "#b3a4e0", "UP-B": "#ecd466"}
_WORD_COLOURS = {
    **{word: colour.fill for word, colour in colours.STATUS.items()},
    **dict.fromkeys(("still passes", "keep"), colours.PASSING[1]),
    **dict.fromkeys(("cured", "thin"), colours.PASSING[3]),
    **dict.fromkeys(("still fails", "new profile"), colours.FAILING[0]),
    **dict.fromkeys(("thicken", "partly cured"), colours.FAILING[1]),
    **dict.fromkeys(("new failure", "no cure"), colours.FAILING[2]),
    "not sized": colours.NOT_ASSESSED,
    "no longer assessed": "#4d4d4d",
    **_MODEL_COLOURS,
    "flange": colours.NO_PANEL,
    "excluded": _EXCLUDED,
    **dict.fromkeys(("ignored", "degenerate"), NO_VALUE),
}
_ROLES = ("plating", "web", "slotted-web", "bracket", "u-web", "u-face", "stiffener")
_VERDICTS = ("eta", "status", "overall_status")  # blue in these is taken for a pass in everything
_THICKNESSES = ("thickness", "t", "sizing.t_required")
_STATUS_WORDS = np.array([*STATUSES, ""])


@dataclass(frozen=True, eq=False)
class Layer:
    title: str
    rules: str
    paint: Paint
    status: Words  # by panel, or else `by_element`
    rank: Floats  # the highest are labelled; NaN never
    label: Floats
    text: Callable[[float], str] = lambda eta: f"η {scales.eta_figure(eta)}"
    by_element: bool = False
    of_all_checks: bool = False  # the status is not that of this field alone
    as_verdict: bool = False  # all that fails has a colour of failure
    diamond: Ints = field(default_factory=lambda: np.empty(0, int))  # by panel: a band, or -1


def layer_of(
    fields: Fields, name: str, load_case: int | None, *, only_failures: bool = False
) -> Layer:
    layer, as_verdict = _field_layer(fields, name, load_case), only_failures or name in _VERDICTS
    paint, diamond = show_failures(
        layer.paint, fields.failures(load_case), as_verdict=as_verdict, by_element=layer.by_element
    )
    return replace(layer, paint=paint, diamond=diamond, as_verdict=as_verdict)


def _field_layer(fields: Fields, name: str, load_case: int | None) -> Layer:
    run, table = fields.run, fields.table(load_case)
    title = TITLES.get(name, name.replace(".", ": "))
    if name == "yield_utilisation":
        return _yield_layer(fields, title, load_case)
    if not run.cases:
        status = np.where(table["reason"].astype(bool), _UNKNOWN, "")
        nothing = np.full(len(fields.panel), np.nan)
        # A panel whose stiffener alone is in doubt still shows how it was recognised.
        paint = _other_paint(fields, name, None, run.structure.panels.reason.astype(bool))
        return Layer(title, "", paint, status, nothing, nothing)
    rules = list(run.modes)
    eta, allowable, status = table["eta"], table["allowable"], table["status"]
    rule = next((rule for rule in rules if name == f"eta_{rule_suffix(rule)}"), None)
    if rule:
        rules, title = [rule], TITLES["eta"]
        eta, status = table[name], table[name.replace("eta", "status", 1)]
        allowable = _allowables(fields, rule, load_case)
    own_status = _status_of_part(table, name) if name in PARTS else status
    eta = table[name] if name in PARTS else eta
    if rule or name in ("eta", *PARTS):
        paint = scales.utilisation(eta, allowable, own_status == "fail")
        paint = paint.over(np.isnan(eta), NO_VALUE, "this check does not apply")
        paint = _on_elements(fields, paint, own_status == _UNKNOWN)
    else:
        paint = _other_paint(fields, name, load_case, status == _UNKNOWN)
    layer = Layer(
        title,
        ", ".join(rules).upper(),
        paint,
        status if rule else _STATUS_WORDS[fields.failures(load_case).panel_status],
        rank=fields.spread(np.where(own_status == _UNKNOWN, np.nan, eta / allowable)),
        label=fields.spread(eta),
        of_all_checks=not rule,
    )
    if name in ("von_mises", "deflection"):
        values = fields.of_elements(name, load_case)
    elif (found := fields.derived(name)) and not found.words:
        values = found.values
    else:
        return layer
    largest = np.where(values > 0, values, np.nan)
    return replace(layer, rank=largest, label=largest, text=scales.figure)


def _allowables(fields: Fields, rule: str, load_case: int | None) -> Floats:
    run = fields.run
    governing = run.governing[rule].allowable
    if load_case is None:
        return governing
    return np.full(len(governing), run.cases[run.case_row(load_case)].allowables[rule])


def _status_of_part(table: Table, name: str) -> Words:
    """Of a panel that fails, one check may pass, or have been left out."""
    eta, status = table[name], table["status"]
    fails = (status == "fail") & ((eta > table["allowable"]) | (eta == table["eta"]))
    doubt = table["reason"].astype(bool) | (status == _UNKNOWN)
    return np.select([fails, doubt], ["fail", _UNKNOWN], "pass")


def _yield_layer(fields: Fields, title: str, load_case: int | None) -> Layer:
    run, case = fields.run, None if load_case is None else fields.run.case_row(load_case)
    value, status = yield_in(run, case)
    cases = run.s21.elements.case if case is None else np.full(len(value), case)
    allowable = run.yield_allowables[cases]
    excluded, unknown = fields.role == "excluded", np.isnan(value)
    failed = ((status == FAIL) | (value > allowable)) & ~excluded
    unknown |= status == NOT_ASSESSED
    paint = scales.utilisation(value, allowable, failed)
    paint = paint.over(unknown, colours.NOT_ASSESSED, _UNKNOWN)
    return Layer(
        title,
        "S21",
        paint.over(excluded, _EXCLUDED, "excluded"),
        np.select([excluded, failed, unknown], ["", "fail", _UNKNOWN], "pass"),
        rank=np.where(excluded, np.nan, value / allowable),
        label=value,
        text=scales.eta_figure,
        by_element=True,
    )


def _other_paint(fields: Fields, name: str, load_case: int | None, grey: Bools) -> Paint:
    """Any field but a utilisation. `grey` is by panel."""
    if found := fields.derived(name):
        return _derived_paint(fields, name, found, grey)
    if name == "role":
        roles = np.where(fields.role == "unassessed", _UNKNOWN, fields.role)
        return scales.words(roles, _WORD_COLOURS, _ROLES)
    if name in ("thickness", "von_mises", "deflection"):
        return _element_paint(fields, name, load_case)
    if name == "overall_status":
        words = _STATUS_WORDS[fields.failures(load_case).status]
        paint = scales.words(words, _WORD_COLOURS, STATUSES)
        return paint.over((words == "") & (fields.role == "excluded"), _EXCLUDED, "excluded")
    values = fields.table(load_case)[name]
    if name == "load_case":
        paint = scales.words(values.astype(str), {}, list(map(str, np.unique(values))))
    elif values.dtype.kind in "UO":
        order = {"model": MODELS, "status": STATUSES, "mode": columns.mode_names(fields.run)}
        paint = scales.words(values, _WORD_COLOURS, order.get(name, sorted(set(values.tolist()))))
    else:
        paint, grey = _number_paint(name, values.astype(float)), grey & np.isnan(values)
    return _on_elements(fields, paint, grey)


def _number_paint(name: str, values: Floats) -> Paint:
    if name in _THICKNESSES:
        return scales.thicknesses(values)
    paint = scales.numbers(values, signed="change" in name)
    return paint.over(np.isnan(values), NO_VALUE, "no value")


def _element_paint(fields: Fields, name: str, load_case: int | None) -> Paint:
    values = fields.of_elements(name, load_case)
    beams = np.arange(len(values)) >= len(fields.run.model.shells)
    paint = _number_paint(name, values)
    if name == "von_mises":
        return paint.over(np.isnan(values), colours.NOT_ASSESSED, "no stress")
    return paint.over(beams, colours.NO_PANEL, "beams")


def _derived_paint(fields: Fields, name: str, found: Derived, grey: Bools) -> Paint:
    blank = np.isnan(found.values)
    if found.words:
        codes, row = np.unique(np.nan_to_num(found.values, nan=-1), return_inverse=True)
        texts = np.array([found.words.get(int(code), "") for code in codes])
        paint = scales.words(texts[row], _WORD_COLOURS, list(found.words.values()))
    else:
        paint = _number_paint(name, found.values)
    return _outside_panels(fields, paint, blank, blank & fields.spread(grey, False))


def _on_elements(fields: Fields, by_panel: Paint, grey: Bools) -> Paint:
    paint = replace(by_panel, band=fields.spread(by_panel.band, 0))
    return _outside_panels(fields, paint, fields.panel < 0, fields.spread(grey, False))


def _outside_panels(fields: Fields, paint: Paint, blank: Bools, grey: Bools) -> Paint:
    outside = blank & (fields.panel < 0)
    paint = paint.over(outside, colours.NO_PANEL, "stiffeners and flanges")
    paint = paint.over(outside & (fields.role == "excluded"), _EXCLUDED, "excluded")
    return paint.over(
        grey | (outside & (fields.role == "unassessed")), colours.NOT_ASSESSED, _UNKNOWN
    )
