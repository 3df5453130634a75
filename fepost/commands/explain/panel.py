"""The calculation sheet of a panel of a stored run."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import PureWindowsPath

import numpy as np

from fepost import __version__
from fepost.commands.explain import plate as parts
from fepost.commands.explain.elements import yield_findings
from fepost.commands.explain.plate import line, listing, section, sentence
from fepost.commands.explain.replay import PlateReplay, Replay, replay
from fepost.commands.explain.requirements import member_requirements
from fepost.commands.explain.stresses import stress_sections
from fepost.common.verdict import FAIL, NOT_ASSESSED, PASS, STATUSES, judge, status_words
from fepost.store import Run
from fepost.writers.sheet.model import Section, show
from fepost.writers.sheet.text import CalculationSheet

_SAME = 1e-5  # relative; results are stored in single precision
_SHAPES = {
    "regular": "a rectangle, taken as it is",
    "irregular": "replaced by an equivalent rectangle, UR S35 Sec 4 [2.3.2]",
    "triangular": "replaced by an equivalent rectangle, UR S35 Sec 4 [2.3.3]",
    "curved": "taken as part of a cylinder",
    "opening": "checked as strips beside the opening, UR S35 Sec 5 [2.4]",
}


def panel_sheet(
    run: Run, row: int, load_case: int | None = None, rule: str | None = None, brief: bool = False
) -> CalculationSheet:
    """The panel in `row` (its number less 1); by default in its worst load case and rule.

    A `brief` sheet has only the requirements that fail or are not assessed.
    """
    panel = replay(run, row, load_case, rule)
    title = f"Panel {panel.number} (element {panel.panel.element[0]})"
    sections, status = [_panel_section(run, panel), *_plates(panel)], panel.status
    if panel.rule is None or panel.case is None:
        summary = ["Geometry alone: this run has no stresses.", sentence("Obstacle", panel.reason)]
    else:
        case = panel.case
        title += f", load case {case.id}" + f": {case.label}" * bool(case.label)
        shells = np.flatnonzero(run.column("structure/shells", "panel") == row)
        yielding = yield_findings(run, "shells", shells)
        mesh = run.column("s21/panels", "mesh", slice(row, row + 1))[0]
        required = member_requirements(run, "panels", row, brief)
        others = max(yielding.status, required.status, FAIL if panel.violation else PASS)
        status = STATUSES[max(STATUSES.index(status), others)]
        summary = [
            panel.rule.title,
            *parts.outcomes(
                status, panel.status, panel.eta, case.allowables[panel.rule.name], panel.mode
            ),
            *parts.findings(panel.status, panel.reason, panel.violation),
            _worse_elsewhere(run, row, panel.status),
            *yielding.findings,
            *required.findings,
            sentence("The mesh is coarser than UR S21 [3.5.1] asks", mesh),
            _discrepancy(run, panel),
        ]
        sections += [
            _all_cases(run, row),
            *yielding.sections,
            *required.sections,
            parts.scope_section(panel.rule),
        ]
    return CalculationSheet(
        title, status, tuple(filter(None, summary)), tuple(filter(None, sections))
    )


def _panel_section(run: Run, panel: Replay) -> Section:
    found, summary = panel.panel, run.summary
    shape = str(found.shape[0])
    lines = [
        line("role", "", found.role),
        line("shape", _SHAPES.get(shape, ""), shape),
        line("elements", "number of shells", found.elements),
        line("area", "", found.area / 1e6, "m²"),
        line("centre", "x, y, z", _vector(found.centre[0], 1), "mm"),
    ]
    # A Windows path understands both kinds of slash, whichever system made the run.
    files = ", ".join(PureWindowsPath(file["path"]).name for file in summary["inputs"])
    notes = (
        sentence("Idealisation", found.remark[0]),
        f"From {files}, by fepost {summary['version']} at {summary['created']}.",
    )
    return section("Panel", lines, notes)


def _vector(values: np.ndarray, decimals: int) -> str:
    return ", ".join(show(value) for value in values.astype(float).round(decimals).tolist())


def _plates(panel: Replay) -> Iterator[Section]:
    """Each rectangle in full; of several, an overview and then the governing one first."""
    if len(panel.plates) == 1:
        yield from _plate(panel, panel.plates[0])
        return
    named = {str(plate.rectangle.name[0]) or "Whole panel": plate for plate in panel.plates}
    if len(named) < len(panel.plates):  # a square panel, with either side as a
        named = {f"Plate {number}": plate for number, plate in enumerate(panel.plates, 1)}
    yield _overview(named)
    for name, plate in sorted(named.items(), key=lambda entry: not entry[1].governs):
        yield from (replace(part, title=f"{name}: {part.title}") for part in _plate(panel, plate))


def _overview(named: dict[str, PlateReplay]) -> Section:
    plates = named.values()
    columns = {
        "plate": list(named),
        **{
            name + " [mm]": [getattr(plate.plates, name)[0] for plate in plates]
            for name in ("a", "b", "t")
        },
        "long edges": [plate.plates.long_edges[0] for plate in plates],
        "η": [plate.found.eta[0] if plate.found else np.nan for plate in plates],
        "": ["governs" * plate.governs for plate in plates],
    }
    strips = any(plate.plates.beside_opening[0] for plate in plates)
    title = "Strips beside the opening" if strips else "Plates that stand for the panel"
    return section(title, notes=["The worst gives the panel's result."], listing=listing(columns))


def _plate(panel: Replay, plate: PlateReplay) -> Iterator[Section]:
    rectangle = plate.rectangle
    axes = [
        line("x axis", "direction of a", _vector(rectangle.x_axis[0], 3)),
        line("normal", "towards the stiffeners, if any", _vector(rectangle.normal[0], 3)),
    ]
    note = "t is the mean of the shells by area; the yield stress and the modulus are the least."
    if rectangle.for_stiffeners[0]:
        note += " a and b are the stiffeners' span and spacing, and no plate's: its η counts as 0."
    yield section("Geometry and material", [*parts.plate_lines(plate.plates), *axes], [note])
    element = line("element", "the stiffener's lowest element id", plate.edge_stiffeners.element)
    source = line("source", "what gave the profile", plate.edge_stiffeners.source)
    yield parts.stiffener_section(plate.stiffeners, [element, source])
    if panel.rule and panel.case:
        yield parts.option_section(panel.rule, plate.plates)
        yield from stress_sections(plate)
        if plate.trace and plate.found:
            yield from parts.trace_sections(plate.trace)
            allowable = panel.case.allowables[panel.rule.name]
            yield parts.result_section(panel.rule, plate.found, allowable)


def _all_cases(run: Run, row: int) -> Section:
    columns = {"load case": np.array([case.id for case in run.cases])}
    for rule, modes in run.modes.items():
        eta, status, mode = (
            run.column(f"by_case/{rule}", name, (slice(None), row))
            for name in ("eta", "status", "mode")
        )
        found = {
            "η": eta.astype(float),
            "allowable": np.array([case.allowables[rule] for case in run.cases]),
            "status": status_words(status),
            "mode": np.array([*modes, ""])[mode],
        }
        suffix = f" ({rule})" * (len(run.modes) > 1)
        columns |= {name + suffix: values for name, values in found.items()}
    return section("This panel in every load case", listing=listing(columns))


def _worse_elsewhere(run: Run, row: int, status: str) -> str:
    """A sheet that passes must not hide that the panel does not."""
    for worse in reversed(range(STATUSES.index(status) + 1, len(STATUSES))):
        for rule in run.modes:
            found = run.worst_results(rule, slice(row, row + 1))
            if found.status[0] == worse:
                case = run.cases[found.case[0]]
                verb = "is NOT ASSESSED" if worse == NOT_ASSESSED else "FAILS"
                return f"This is not its worst result: it {verb} in load case {case.id} ({rule})."
    return ""


def _discrepancy(run: Run, panel: Replay) -> str:
    """Another version of fepost may calculate otherwise than the one that made the run."""
    found = next((plate.found for plate in panel.plates if plate.governs), None)
    if found is None or panel.case is None or panel.rule is None:
        return ""
    eta = float(judge(found, panel.case.allowables[panel.rule.name])[1][0])
    if np.isclose(eta, panel.eta, rtol=_SAME, equal_nan=True):
        return ""
    return (
        f"WARNING: the steps below, by fepost {__version__}, give η = {show(eta)}, unlike the run "
        f"by fepost {run.summary['version']}. Run `fepost check` again."
    )
