"""Choose what to explain: a panel of a run, or a row of a table."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

import fepost
from fepost.common.arguments import AnyPath, as_whole, rule_names
from fepost.writers.sheet.text import CalculationSheet
from fepost.writers.staging import recover
from readers.common.errors import InputError
from readers.common.text import read_bytes

if TYPE_CHECKING:
    from fepost.store import Run

_HDF5 = b"\x89HDF"


def explain(
    source: "fepost.Result | AnyPath | fepost.PanelColumns",
    *,
    element: int | None = None,
    panel: int | None = None,
    load_case: int | None = None,
    row: int | None = None,
    name: str | None = None,
    rule: str | None = None,
    allowable: float | None = None,
    worksheet: str | None = None,
    clause: str | None = None,
) -> CalculationSheet:
    """The calculation sheet of one panel, by default the worst; `print` it or walk its sections.

    `source` is a Result or its output folder, with `element` or `panel`, and `load_case`. Or it
    is what `check_table` takes, with `row` (from 1) or `name`, `allowable` and `worksheet`.
    For a run, `clause` gives the requirements of a clause of UR S21, such as "3.3", or "all".
    """
    element, panel = as_whole(element, "element"), as_whole(panel, "panel")
    load_case, row = as_whole(load_case, "load_case"), as_whole(row, "row")
    given: Any = source  # which kind it is shows only in the file
    if not _is_run(source):
        from fepost.commands.explain.row import row_sheet

        options = {
            "--element": element,
            "--panel": panel,
            "--load-case": load_case,
            "--clause": clause,
        }
        _refuse_options(source, "a table", options, "Choose a row with --row or --name")
        _refuse_both("--row", row, "--name", name)
        return row_sheet(given, row, name, rule or (), allowable, worksheet)
    from fepost.commands.check.result import run_of

    run = run_of(given)
    unused = {"--row": row, "--name": name, "--allowable": allowable, "--worksheet": worksheet}
    _refuse_options(run, "a run", unused, "Choose with --element, --panel and --load-case")
    _refuse_both("--element", element, "--panel", panel)
    if clause is not None:
        from fepost.commands.explain.requirements import clause_sheet

        unused = {"--element": element, "--panel": panel, "--load-case": load_case, "--rule": rule}
        _refuse_options("--clause", "a choice of its own", unused, "Give one of them")
        return clause_sheet(run, str(clause))
    return _run_sheet(run, element, panel, load_case, _one_rule(rule))


def _is_run(source: Any) -> bool:
    if not isinstance(source, str | os.PathLike):
        return not hasattr(source, "items") and hasattr(source, "summary")
    path = Path(source)
    if not path.is_dir():
        recover(path.parent)
    if not path.exists():
        raise InputError(f"{path}: not found. Give the folder of a run, or a table of panels.")
    return path.is_dir() or path.suffix.lower() == ".h5" or read_bytes(path, 4) == _HDF5


def _refuse_options(source: object, kind: str, options: dict[str, Any], cure: str) -> None:
    for flag, value in options.items():
        if value is not None:
            place = "The input" if hasattr(source, "items") else source
            raise InputError(f"{place} is {kind}, to which {flag} does not apply. {cure}.")


def _refuse_both(first: str, one: object, second: str, other: object) -> None:
    if one is not None and other is not None:
        raise InputError(f"{first} and {second} each choose a panel. Give one of them.")


def _one_rule(rule: str | None) -> str | None:
    names = rule_names(rule or ())
    if len(names) > 1:
        raise InputError("--rule: a sheet follows one rule. Name one, or none for the worst.")
    return names[0] if names else None


def _run_sheet(
    run: "Run", element: int | None, panel: int | None, load_case: int | None, rule: str | None
) -> CalculationSheet:
    from fepost.commands.explain.elements import element_sheet
    from fepost.commands.explain.panel import panel_sheet

    if load_case is not None:
        run.require_checked()
        run.case_row(load_case)
    if element is not None:
        kind, row = _find_element(run, element)
        if kind == "beams" or (own := int(run.column("structure/shells", "panel", row))) < 0:
            return element_sheet(run, kind, row)
        return panel_sheet(run, own, load_case, rule)
    count = run.summary["counts"]["panels"]
    if count == 0:
        raise InputError(f"{run}: there is no panel. Ask for an element with --element.")
    if panel is None:
        return panel_sheet(run, _worst_panel(run, load_case, rule), load_case, rule)
    if not 1 <= panel <= count:
        raise InputError(f"{run}: no panel {panel}. The panels are numbered from 1 to {count}.")
    return panel_sheet(run, panel - 1, load_case, rule)


def _find_element(run: "Run", element: int) -> tuple[str, int]:
    for kind in ("shells", "beams"):
        if len(rows := np.flatnonzero(run.column(f"model/{kind}", "ids") == element)):
            return kind, int(rows[0])
    raise InputError(f"{run}: no shell or beam {element}. elements.csv lists the element ids.")


def _worst_panel(run: "Run", load_case: int | None, rule: str | None) -> int:
    """The panel that uses most of its allowable, as in the summary of the run."""
    if not run.cases:
        raise InputError(f"{run}: without results, no panel is worst. Give --element or --panel.")
    names = [rule] if rule in run.modes else list(run.modes)
    case = None if load_case is None else run.case_row(load_case)
    found = (run.worst_results(name) if case is None else run.results(name, case) for name in names)
    return int(np.max([one.usage for one in found], axis=0).argmax())
