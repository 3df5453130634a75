"""The rules of a run, and the allowables of each load case."""

from fepost.inputs.record import CaseSetting, Inputs
from fepost.rules import load_rule
from fepost.s21.criteria import ALLOWABLES
from fepost.store import Case

DEFAULT_RULE = "s35"


def case_criteria(
    inputs: Inputs, rules: tuple[str, ...], allowable: float | None
) -> tuple[Case, ...]:
    """A case's own allowable comes first, then its load type, the run's and the rule's default.

    Load types are those of UR S21, so they set the allowable of S35 and of the yield check alone.
    """
    defaults = {name: load_rule(name).default_allowable for name in {*rules, DEFAULT_RULE}}
    cases = []
    for case in inputs.load_cases:
        setting = inputs.case_settings.get(case.id, CaseSetting())
        by_type = {DEFAULT_RULE: ALLOWABLES.get(setting.load_type or "")}
        allowables = {
            name: setting.allowable or by_type.get(name) or allowable or default
            for name, default in defaults.items()
        }
        for_yield = by_type[DEFAULT_RULE] or min(allowable or defaults[DEFAULT_RULE], 1.0)
        chosen = {name: allowables[name] for name in rules}
        cases.append(Case(int(case.id), case.label, setting.load_type, chosen, for_yield))
    return tuple(cases)
