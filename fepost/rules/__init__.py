"""A subpackage per rule: pure functions on arrays that know nothing of meshes or files."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fepost.rules.interface import Rule

RULE_NAMES = ("s35", "s11a", "dnv-rp-c201", "abs", "classnk")


def load_rule(name: str) -> "Rule":
    """The rule of that name, one of RULE_NAMES."""
    return import_module(f"fepost.rules.{rule_suffix(name)}").RULE


def rule_suffix(name: str) -> str:
    """As a rule's name stands in that of a column, such as eta_dnv_rp_c201."""
    return name.replace("-", "_")
