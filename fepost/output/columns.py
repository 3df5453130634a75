"""The tables that users see, column by column. docs/files.md explains each."""

from collections.abc import Iterator, Mapping

import numpy as np

from fepost.assessment.panel_results import OWN, UTILISATIONS, Table, across_rules
from fepost.common.verdict import STATUSES, status_words
from fepost.store import Run
from panel_extraction.structure import Elements, Structure
from readers.common.arrays import Floats, Ints, Notes, Words

STRESSES = ("sigma_x", "sigma_x_mean", "sigma_y", "psi_y", "tau")


def rule_suffix(rule: str) -> str:
    return rule.replace("-", "_")


def panel_table(run: Run) -> Table:
    """panels.csv: a row per panel, at its governing load case."""
    structure = run.structure
    panels = structure.panels
    if run.cases:
        table = _results(run, run.governing) | _yield_of_panels(run)
        rectangle = across_rules(run.governing)["rectangle"]
    else:
        rectangle = np.searchsorted(structure.rectangles.panel, np.arange(len(panels.element)))
        table = _geometry(structure, rectangle) | {"reason": _foreseen_gaps(structure)}
    rectangles = structure.rectangles
    details = {
        name: getattr(rectangles, name)[rectangle]
        for name in ("long_edges", "short_edges", "radius")
    }
    return {
        **table,
        **dict(zip("xyz", panels.centre.T.round(1), strict=True)),
        "yield": rectangles.yield_stress[rectangle],
        **details,
        **_lightest_stiffener(structure, rectangle),
        "remark": panels.remark,
    }


def _foreseen_gaps(structure: Structure) -> Notes:
    """Why a panel, or else one of its stiffeners, will not be assessed."""
    reason, stiffeners = structure.panels.reason.copy(), structure.stiffeners
    panel = structure.rectangles.panel[stiffeners.rectangle]
    counts = np.strings.startswith(structure.rectangles.model, "SP")[stiffeners.rectangle]
    counts &= stiffeners.reason.astype(bool) & (reason[panel] == "")
    reason[panel[counts]] = stiffeners.reason[counts]
    return reason


def case_table(run: Run, case: int) -> Table:
    """The rows of cases.csv for one load case."""
    return _results(run, run.findings(case))


def case_tables(run: Run) -> Iterator[Table]:
    return (case_table(run, case) for case in range(len(run.cases)))


def _geometry(structure: Structure, rectangle: Ints) -> Table:
    panels, rectangles = structure.panels, structure.rectangles
    return {
        "panel": np.arange(1, len(rectangle) + 1),
        **{name: getattr(panels, name) for name in ("element", "elements", "role", "shape")},
        **{name: getattr(rectangles, name)[rectangle] for name in ("model", "a", "b", "t")},
    }


def _results(run: Run, by_rule: Mapping[str, Table]) -> Table:
    worst = across_rules(by_rule)
    sided = np.zeros(len(run.structure.rectangles.a), bool)
    sided[run.structure.stiffeners.rectangle[run.structure.stiffeners.side != 0]] = True
    pressure = worst["pressure"].astype(float)
    table = {
        **_geometry(run.structure, worst["rectangle"]),
        "load_case": case_ids(run, worst["case"]),
        **{name: worst[name].astype(float) for name in STRESSES},
        "pressure": np.where(sided[worst["rectangle"]], pressure, np.abs(pressure)),
        **{name: worst[name].astype(float) for name in (*UTILISATIONS, "allowable")},
        "mode": np.array(mode_names(run))[mode_codes(run, worst)],
        "status": status_words(worst["status"]),
        "reason": worst["reason"],
        "violation": worst["violation"],
    }
    if len(by_rule) > 1:
        table["rule"] = np.array(list(by_rule))[worst["rule"]]
        for rule, found in by_rule.items():
            table[f"eta_{rule_suffix(rule)}"] = found["eta"].astype(float)
            table[f"status_{rule_suffix(rule)}"] = status_words(found["status"])
    for rule, found in by_rule.items():
        for name in sorted(key.removeprefix(OWN) for key in found if key.startswith(OWN)):
            table[f"{name}_{rule_suffix(rule)}" if name in table else name] = found[OWN + name]
    return table


def mode_names(run: Run) -> list[str]:
    """The modes of all the run's rules, after "" for none."""
    return ["", *dict.fromkeys(mode for modes in run.modes.values() for mode in modes)]


def mode_codes(run: Run, worst: Table) -> Ints:
    """Each row's place in `mode_names`."""
    names = mode_names(run)
    codes = np.zeros(len(worst["mode"]), int)
    for index, modes in enumerate(run.modes.values()):
        rows = worst["rule"] == index
        codes[rows] = np.array([*map(names.index, modes), 0])[worst["mode"][rows]]
    return codes


def case_ids(run: Run, case: Ints) -> Ints:
    return np.array([stored.id for stored in run.cases])[case]


def _lightest_stiffener(structure: Structure, rectangle: Ints) -> Table:
    """Of each rectangle's stiffeners, the one of least area; an unknown one before all."""
    found = structure.stiffeners
    area = np.nan_to_num(found.hw * found.tw + found.bf * found.tf)
    order = np.lexsort((area, found.rectangle))
    owners, first = np.unique(found.rectangle[order], return_index=True)
    lightest = np.full(len(structure.rectangles.a), -1)
    lightest[owners] = order[first]
    columns = {name: getattr(found, name) for name in ("profile", "hw", "tw", "bf", "tf", "ends")}
    return {
        name: np.append(values, np.nan if values.dtype.kind == "f" else "")[lightest[rectangle]]
        for name, values in columns.items()
    }


def _yield_of_panels(run: Run) -> Table:
    """A panel takes the status and the utilisation of its worst shell."""
    panel, shells = run.structure.shells.panel, run.element_checks["shells"]
    count = len(run.structure.panels.element) + 1  # the last gathers the shells of no panel
    utilisation, status = np.zeros(count, np.float32), np.full(count, -1, np.int8)
    with np.errstate(invalid="ignore"):
        np.maximum.at(utilisation, panel, shells["utilisation"])
    np.maximum.at(status, panel, shells["status"])
    return {
        "yield_utilisation": utilisation[:-1].astype(float),
        "yield_status": _yield_words(status[:-1]),
        "mesh": run.element_checks["panels"]["mesh"],
    }


def _yield_words(status: Ints) -> Words:
    return np.array([*STATUSES, "not counted"])[status]


def panel_numbers(elements: Elements) -> Floats:
    return np.where(elements.panel >= 0, elements.panel + 1, np.nan)


def element_table(run: Run, kind: str = "shells") -> Table:
    """elements.csv, or beams.csv for the kind "beams"."""
    elements = getattr(run.structure, kind)
    table = {
        "element": getattr(run.model, kind).ids,
        **({"panel": panel_numbers(elements)} if kind == "shells" else {}),
        "role": elements.role,
        "reason": elements.reason,
    }
    if run.cases:
        found = run.element_checks[kind]
        table |= {
            "yield_utilisation": found["utilisation"],
            "yield_load_case": np.where(found["case"] >= 0, case_ids(run, found["case"]), np.nan),
            "yield_status": _yield_words(found["status"]),
        }
    return table


def finding_table(run: Run) -> Table:
    """findings.csv: faults of the mesh and doubts of the recognition."""
    findings = run.structure.findings
    return {
        "kind": findings.kind,
        "element": findings.element,
        **dict(zip("xyz", findings.place.T.round(1), strict=True)),
        "message": findings.message,
    }
