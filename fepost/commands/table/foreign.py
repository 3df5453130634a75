"""Inputs that one rule alone reads, yet without which another would check a different panel."""

import numpy as np

from fepost.commands.table.edges import given
from fepost.rules.interface import Notes, Plates, Rule
from fepost.rules.s35.columns import INPUTS, MEMBER

# Read whichever rule is chosen, since no user's own column has such a name.
ALWAYS_READ = (MEMBER, *(column for column in INPUTS if column.unit in ("N/mm²", "kN/m²")))
# Each with the value that changes nothing. With those of UR S11A, thicknesses are not net.
_REDEFINING = {column.name: column.default for column in ALWAYS_READ} | {
    "compartment": "",
    "compartment_behind": "",
    "voluntary": 0.0,
}


def unread_inputs(plates: Plates, rule: Rule) -> Notes:
    """For each row, why this rule cannot judge it as it was meant; else ""."""
    reasons = np.full(len(plates), "", object)
    read = {column.name for column in rule.columns}
    for name, neutral in reversed(_REDEFINING.items()):
        if name in plates.options and name not in read:
            values = plates.options[name]
            reason = f"the row depends on {name}, which {rule.name} does not read"
            reasons[given(values) & (values != neutral)] = reason
    return reasons
