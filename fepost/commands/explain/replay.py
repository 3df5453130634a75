"""Calculate one panel of a stored run again, with every intermediate value, reading only it."""

from dataclasses import dataclass, replace

import numpy as np

from fepost.assessment.loads import without_gaps
from fepost.assessment.panel_results import across_rules
from fepost.assessment.rule_inputs import rule_inputs
from fepost.common.verdict import STATUSES
from fepost.rules import load_rule
from fepost.rules.interface import Loads, Plates, Rule, Stiffeners, Utilisations
from fepost.rules.trace import Trace
from fepost.store import Case, Run
from panel_extraction.structure import EdgeStiffeners, Panels, Rectangles, ShellShares
from readers.common.arrays import Floats, Ints, take
from readers.common.errors import InputError
from readers.geometry import ShellGeometry, shell_geometry
from reference_stress import Fit, StressMap


@dataclass(frozen=True, eq=False)
class ElementStresses:
    """The shells of a rectangle in order of x, in its axes, compression positive."""

    element: Ints
    x: Floats  # from the first short edge
    area: Floats
    stress: Floats  # (n, 3) σx, σy, τ
    fitted: bool  # App 1 [2.1] applies, rather than the means of [2.2]
    fit: Fit  # one row; see also reference_stress.appendix1.longitudinal_candidates


@dataclass(frozen=True, eq=False)
class PlateReplay:
    """One rectangle. All tables hold it alone. What was not reached is None."""

    rectangle: Rectangles
    edge_stiffeners: EdgeStiffeners
    governs: bool
    plates: Plates
    stiffeners: Stiffeners
    elements: ElementStresses | None = None
    loads: Loads | None = None  # the pressure is positive along the rectangle's normal
    trace: Trace | None = None
    found: Utilisations | None = None


@dataclass(frozen=True, eq=False)
class Replay:
    number: int  # the panel's, as users see it
    panel: Panels  # one row
    plates: list[PlateReplay]
    # As the run reported them. A run of `fepost panels` has no rule and no case.
    rule: Rule | None = None
    case: Case | None = None
    eta: float = np.nan
    mode: str = ""
    status: str = STATUSES[1]
    reason: str = ""
    violation: str = ""


def replay(run: Run, row: int, load_case: int | None = None, rule: str | None = None) -> Replay:
    """The panel in `row`, by default under the rule and in the load case that govern it."""
    panel = run.table(Panels, "structure/panels", slice(row, row + 1))
    span = _span(run, "rectangles", "panel", row)
    if not run.cases:
        plates = [_geometry(run, at, None, False) for at in range(span.start, span.stop)]
        return Replay(row + 1, panel, plates, reason=panel.reason[0])
    rule, case = _rule_and_case(run, row, load_case, rule)
    stored = run.results(rule, case, slice(row, row + 1))
    plates = [
        _checked(run, _geometry(run, at, rule, at == stored.rectangle[0]), at, rule, case)
        for at in range(span.start, span.stop)
    ]
    mode = int(stored.mode[0])
    return Replay(
        row + 1,
        panel,
        plates,
        load_rule(rule),
        run.cases[case],
        float(stored.eta[0]),
        run.modes[rule][mode] if mode >= 0 else "",
        STATUSES[stored.status[0]],
        stored.reason[0],
        stored.violation[0],
    )


def _rule_and_case(run: Run, row: int, load_case: int | None, rule: str | None) -> tuple[str, int]:
    if rule is not None and rule not in run.modes:
        raise InputError(
            f"{run}: the run applied {', '.join(run.modes)}, not {rule}. Run `fepost check "
            f"--rule {rule}` first."
        )
    names, rows = [rule] if rule else list(run.modes), slice(row, row + 1)
    if load_case is None:
        worst = across_rules({name: run.worst_results(name, rows) for name in names})
        return names[worst.rule[0]], int(worst.case[0])
    case = run.case_row(load_case)
    worst = across_rules({name: run.results(name, case, rows) for name in names})
    return names[worst.rule[0]], case


def _span(run: Run, table: str, owner: str, row: int) -> slice:
    """The rows of a table that belong to one row of the table by which it is ordered."""
    first, last = np.searchsorted(run.column(f"structure/{table}", owner), [row, row + 1])
    return slice(int(first), int(last))


def _geometry(run: Run, row: int, rule: str | None, governs: bool) -> PlateReplay:
    rows = slice(row, row + 1)
    rectangle = run.table(Rectangles, "structure/rectangles", rows)
    on_edges = _span(run, "stiffeners", "rectangle", row)
    stiffeners = run.table(EdgeStiffeners, "structure/stiffeners", on_edges)
    stiffeners = replace(stiffeners, rectangle=stiffeners.rectangle - row)
    options = run.options(rule, rows) if rule else {}
    inputs = rule_inputs(rectangle, stiffeners, options, np.zeros(1, int))
    return PlateReplay(rectangle, stiffeners, bool(governs), *inputs)


def _checked(run: Run, plate: PlateReplay, row: int, rule: str, case: int) -> PlateReplay:
    loads = run.loads(case, slice(row, row + 1))
    if np.isnan(loads.psi_x[0]):  # the rectangle is checked in no load case
        return plate
    plate = replace(plate, elements=_element_stresses(run, plate.rectangle, row, case))
    if without_gaps(loads)[1][0]:
        return plate
    trace = Trace()
    found = load_rule(rule).prepare(plate.plates, plate.stiffeners, trace)(loads)
    return replace(plate, loads=loads, trace=trace, found=found)


def _element_stresses(run: Run, rectangle: Rectangles, row: int, case: int) -> ElementStresses:
    shares = run.table(ShellShares, "structure/members", _span(run, "members", "rectangle", row))
    shells, local = np.unique(shares.shell, return_inverse=True)
    shares = ShellShares(shares.rectangle - row, local, shares.area)
    stress = run.column("by_case/shells", "stress", (case, shells)).astype(float)
    stress_map = StressMap(_shell_geometry(run, shells), rectangle, shares)
    order = np.argsort(stress_map.axes.x, kind="stable")
    return ElementStresses(
        run.column("model/shells", "ids", shells)[local[order]],
        stress_map.axes.x[order],
        take(shares, order).area,
        stress_map.share_stresses(stress[local])[order],
        bool(stress_map.fitted[0]),
        stress_map.fit(stress),
    )


def _shell_geometry(run: Run, shells: Ints) -> ShellGeometry:
    nodes = run.column("model/shells", "nodes", shells)
    used = np.unique(nodes[nodes >= 0])
    points = run.column("model/nodes", "points", used)
    return shell_geometry(points, np.where(nodes < 0, -1, np.searchsorted(used, nodes)))
