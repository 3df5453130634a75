"""The tables that users see, column by column. docs/files.md explains each."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from fepost.assessment.gaps import foreseen_reasons
from fepost.assessment.panel_results import UTILISATIONS, across_rules
from fepost.common.verdict import NOT_COUNTED, status_words
from fepost.output.standing import panel_standing
from fepost.rules import rule_suffix
from fepost.store import Run
from fepost.store.records import PanelResults, RuleResults
from panel_extraction.structure import Elements, Structure
from readers.common.arrays import Floats, Ints, Table, Words
from readers.common.groups import best_rows, largest, marked

STRESSES = ("sigma_x", "sigma_x_mean", "sigma_y", "psi_y", "tau")


def panel_table(run: Run) -> Table:
    """panels.csv: a row per panel, at its governing load case."""
    structure = run.structure
    panels = structure.panels
    if run.cases:
        table = _results(run, run.governing) | _yield_of_panels(run)
        rectangle = across_rules(run.governing).rectangle
    else:
        rectangle = np.searchsorted(structure.rectangles.panel, np.arange(len(panels.element)))
        table = _geometry(structure, rectangle) | {"reason": foreseen_reasons(structure)}
    rectangles, stiffener = structure.rectangles, _lightest_stiffener(structure, rectangle)
    source, plate = stiffener.pop("source"), _plate_of(structure, rectangle)
    return {
        **table,
        **dict(zip("xyz", panels.centre.T.round(1), strict=True)),
        "yield": rectangles.yield_stress[rectangle],
        **{n: getattr(rectangles, n)[plate] for n in ("long_edges", "short_edges", "radius")},
        **stiffener,
        "remark": panels.remark,
        **(_overall(run) if run.cases else {}),
        "profile_source": source,
    }


def _overall(run: Run) -> Table:
    found = panel_standing(run)
    part = np.full(len(found.status), "") if run.parts is None else run.parts
    return {"part": part, "overall_status": status_words(found.status), "fails_in": found.causes}


def case_table(run: Run, case: int) -> Table:
    """The rows of cases.csv for one load case."""
    return _results(run, {rule: run.results(rule, case) for rule in run.modes})


def case_tables(run: Run) -> Iterator[Table]:
    return (case_table(run, case) for case in range(len(run.cases)))


def _plate_of(structure: Structure, rectangle: Ints) -> Ints:
    """The panel's own rectangle, in place of one that is only there for its stiffeners."""
    panel = structure.rectangles.panel
    first = np.searchsorted(panel, panel[rectangle])
    return np.where(structure.rectangles.for_stiffeners[rectangle], first, rectangle)


def _geometry(structure: Structure, rectangle: Ints) -> Table:
    panels, rectangles = structure.panels, structure.rectangles
    rectangle = _plate_of(structure, rectangle)
    return {
        "panel": np.arange(1, len(rectangle) + 1),
        **{name: getattr(panels, name) for name in ("element", "elements", "role", "shape")},
        **{name: getattr(rectangles, name)[rectangle] for name in ("model", "a", "b", "t")},
    }


def _results(run: Run, by_rule: Mapping[str, PanelResults]) -> Table:
    worst = across_rules(by_rule)
    stiffeners = run.structure.stiffeners
    sided = marked(stiffeners.rectangle[stiffeners.side != 0], len(run.structure.rectangles.a))
    pressure = worst.loads.pressure.astype(float)
    table = {
        **_geometry(run.structure, worst.rectangle),
        "load_case": case_ids(run, worst.case),
        **{name: getattr(worst.loads, name).astype(float) for name in STRESSES},
        "pressure": np.where(sided[worst.rectangle], pressure, np.abs(pressure)),
        **{name: getattr(worst, name).astype(float) for name in (*UTILISATIONS, "allowable")},
        "mode": mode_words(worst, run.modes.values()),
        "status": status_words(worst.status),
        "reason": worst.reason,
        "violation": worst.violation,
    }
    if len(by_rule) > 1:
        table["rule"] = np.array(list(by_rule))[worst.rule]
        for rule, found in by_rule.items():
            table[f"eta_{rule_suffix(rule)}"] = found.eta.astype(float)
            table[f"status_{rule_suffix(rule)}"] = status_words(found.status)
    for rule, found in by_rule.items():
        for name in sorted(found.own):
            table[f"{name}_{rule_suffix(rule)}" if name in table else name] = found.own[name]
    return table


def mode_names(run: Run) -> list[str]:
    """The modes of all the run's rules, after "" for none."""
    return ["", *dict.fromkeys(mode for modes in run.modes.values() for mode in modes)]


def mode_words(worst: RuleResults, modes: Iterable[Sequence[str]]) -> Words:
    """Each row's mode, from those of each rule; "" for none."""
    listed = [("", *of_rule) for of_rule in modes]
    first = np.cumsum([1, *map(len, listed)])
    return np.concatenate(listed)[first[worst.rule] + worst.mode]


def case_ids(run: Run, case: Ints) -> Ints:
    return np.array([stored.id for stored in run.cases])[case]


def _lightest_stiffener(structure: Structure, rectangle: Ints) -> Table:
    """Of each rectangle's stiffeners, the one of least area; an unknown one before all."""
    found = structure.stiffeners
    area = np.nan_to_num(found.hw * found.tw + found.bf * found.tf)
    lightest = best_rows(found.rectangle, -area, len(structure.rectangles.a))
    names = ("profile", "hw", "tw", "bf", "tf", "ends", "source")
    columns = {name: getattr(found, name) for name in names}
    return {
        name: np.append(values, np.nan if values.dtype.kind == "f" else "")[lightest[rectangle]]
        for name, values in columns.items()
    }


def _yield_of_panels(run: Run) -> Table:
    """A panel takes the status and the utilisation of its worst shell."""
    panel, shells = run.structure.shells.panel, run.s21.shells
    count = len(run.structure.panels.element) + 1  # the last gathers the shells of no panel
    return {
        "yield_utilisation": largest(panel, shells.utilisation, count, 0)[:-1].astype(float),
        "yield_status": status_words(largest(panel, shells.status, count, NOT_COUNTED)[:-1]),
        "mesh": run.s21.mesh,
    }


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
        found = getattr(run.s21, kind)
        table |= {
            "yield_utilisation": found.utilisation,
            "yield_load_case": np.where(found.case >= 0, case_ids(run, found.case), np.nan),
            "yield_status": status_words(found.status),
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
