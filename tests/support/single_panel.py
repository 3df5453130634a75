"""Check one panel, given by keywords, to any rule, and look up the values of its trace."""

from dataclasses import dataclass, fields

import numpy as np

from fepost.common.verdict import STATUSES, judge
from fepost.rules import load_rule
from fepost.rules.defaults import make_loads, make_plates, make_stiffeners
from fepost.rules.interface import Loads, Plates, Rule, Stiffeners, Utilisations
from fepost.rules.trace import Trace


@dataclass
class Checked:
    rule: Rule
    found: Utilisations
    trace: Trace

    def __getattr__(self, name):
        """A utilisation, a note or one of the rule's own columns."""
        return {**vars(self.found), **self.found.columns}[name][0]

    @property
    def mode(self):
        return self.rule.modes[self.found.mode[0]]

    @property
    def status(self):
        return STATUSES[judge(self.found, self.rule.default_allowable)[0][0]]

    def value(self, symbol, section=""):
        steps = [s for s in self.trace.steps if s.symbol == symbol and section in s.section]
        values = [float(v) for step in steps for v in step.values if not np.isnan(v)]
        assert values, f"no {symbol} in {section!r}"
        assert np.allclose(values, values[0], rtol=1e-12), f"{symbol} is ambiguous: {values}"
        return values[0]


def rule_inputs(rule, panel):
    """`yield_stiffener` is the stiffener's yield stress; a panel without `profile` has none."""
    own = {column.name for column in rule.columns} - {"field_width"}
    rest = dict(panel)
    options, plate, loads, stiffener = (
        {name: rest.pop(name) for name in names if name in rest}
        for names in (own, *([f.name for f in fields(k)] for k in (Plates, Loads, Stiffeners)))
    )
    if "yield_stiffener" in rest:
        stiffener["yield_stress"] = rest.pop("yield_stiffener")
    assert not rest, rest
    plates = make_plates(1, {name: np.array([v]) for name, v in options.items()}, **plate)
    rows = [0] * np.size(stiffener.get("profile", []))
    return plates, make_stiffeners(plates, rows, **stiffener), make_loads(1, **loads)


def check(rule_name, panel=(), **changes):
    rule, trace = load_rule(rule_name), Trace()
    plates, stiffeners, loads = rule_inputs(rule, {**dict(panel), **changes})
    return Checked(rule, rule.prepare(plates, stiffeners, trace)(loads), trace)


def matches_printed(value, printed):
    """Whether a value rounds to a figure given as text, allowing for rounded inputs."""
    digits, _, exponent = printed.partition("e")
    unit = 10.0 ** (int(exponent or 0) - len(digits.partition(".")[2]))
    return abs(value - float(printed)) <= 0.6 * unit
