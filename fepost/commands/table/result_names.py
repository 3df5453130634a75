"""The names of the result columns, and what happens where a table already has one of them."""

from collections.abc import Iterable, Sequence

from fepost.rules import RULE_NAMES, load_rule, rule_suffix
from readers.cells.headers import key

ALLOWABLE = "allowable_used"  # not `allowable`, which is an input when the file is read again
ASSUMED = "assumed"
MAIN = {
    "eta_plate": "Utilisation of the plate",
    "eta_overall": "Utilisation of the stiffened panel as a whole",
    "eta_stiffener": "Utilisation of the worse stiffener",
    "eta": "The largest utilisation; blank if a needed check was not made and none fails",
    "mode": "The check that gives eta",
    "status": "pass, fail or not assessed",
}
FURTHER = {
    "rule": "The rule that gives these columns: of several, the worst for this row",
    ALLOWABLE: "The allowable utilisation that was applied",
    "reason": "Why the row is not assessed, or why its figures are in doubt",
    "violation": "Another requirement that is not met, such as slenderness",
    ASSUMED: "Values taken for blanks, inputs that were not used, and what is not covered",
}
OF_INPUT, OF_FEPOST = "_input", "_fepost"


def side_by_side(name: str, rule: str) -> str:
    """As in the panels.csv of a run."""
    return f"{name}_{rule_suffix(rule)}"


def earlier_results(headers: Sequence[str]) -> dict[str, int]:
    """The result columns by name, if the table is itself a result; they are calculated anew."""
    if not set(MAIN) <= set(headers):
        return {}
    names = {*MAIN, *FURTHER}
    for rule in map(load_rule, RULE_NAMES):
        outputs = [column.name for column in rule.outputs]
        names |= {*outputs, *(side_by_side(n, rule.name) for n in ("eta", "status", *outputs))}
    return {
        name: index
        for index in range(headers.index("eta_plate"), len(headers))
        if (name := headers[index].removesuffix(OF_FEPOST)) in names
    }


def distinct_headers(own: Sequence[str], results: Iterable[str]) -> tuple[list[str], list[str]]:
    """Scripts rely on the main results, so these keep their names; else the user's column does."""
    taken = {*map(key, own)}

    def free(name: str, suffix: str) -> str:
        while key(name) in taken:
            name += suffix
        taken.add(key(name))
        return name

    kept = [free(name.strip(), OF_INPUT) if key(name) in MAIN else name for name in own]
    return kept, [name if name in MAIN else free(name, OF_FEPOST) for name in results]
