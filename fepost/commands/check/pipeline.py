"""From the solver's files to a stored run and its output, whole or not at all."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, replace
from io import BytesIO
from pathlib import Path

from fepost.assessment.case_check import CaseCheck
from fepost.assessment.conclusion import Conclusion, conclude
from fepost.assessment.criteria import DEFAULT_RULE, case_criteria
from fepost.assessment.element_flow import ElementFlow
from fepost.assessment.gaps import foreseen_gaps
from fepost.assessment.load_case_flow import check_load_cases
from fepost.assessment.requirement_flow import cover_of, waivers
from fepost.assessment.rule_inputs import rectangle_options
from fepost.common.hashing import Hashes
from fepost.common.progress import Progress
from fepost.inputs.record import Inputs
from fepost.inputs.refusals import require_stresses, require_yield, without_false_yield
from fepost.output import files
from fepost.output.columns import case_tables, panel_table
from fepost.output.loads import LOADS_FILE, load_table
from fepost.output.requirements import REQUIREMENTS_FILE, requirement_table
from fepost.output.summary import describe_check, describe_model
from fepost.rules import load_rule
from fepost.store import RESULTS_FILE, Run
from fepost.store.writer import Writer, writing
from fepost.writers.csv_table import write_csv
from fepost.writers.json_file import as_json, write_json_file
from fepost.writers.staging import staged_directory
from panel_extraction import extract
from readers.common.arrays import Table
from readers.common.threads import both, workers
from readers.reading import require_shells


@dataclass(frozen=True)
class Request:
    read: Callable[[], Inputs]
    out: Path | None
    assess: bool = True  # else the panels alone are found
    rules: tuple[str, ...] = ()
    allowable: float | None = None
    all_cases: bool = False
    time_steps: bool = False


def perform(request: Request, hashes: Hashes, progress: Progress) -> tuple[Run, Table]:
    """The run and its panel table. Without an output folder the run is kept in memory."""
    out = request.out
    progress("Reading")
    inputs = without_false_yield(request.read())
    _require_usable(request, inputs)
    with staged_directory(out, files.outdated(out)) if out else nullcontext() as stage:
        target = stage / RESULTS_FILE if stage else BytesIO()
        with writing(target, len(inputs.load_cases)) as writer:
            run = Run(target, writer.identity, model=inputs.model, modes={}, cases=())
            run.requirements = None
            conclusion = None
            if request.assess:
                conclusion = _assess(run, request, inputs, writer, progress)
            else:
                progress("Finding panels")
                run.structure = extract(inputs.model, inputs.overrides)
            progress("Writing")
            table = panel_table(run)
            both(
                lambda: files.write_tables(stage, run, table) if stage else None,
                lambda: _store(run, inputs, hashes, table, conclusion, writer),
            )
        if stage:
            _write_the_rest(stage, run, request, progress)
    # The readers' parts may hold the solver's files open, and cannot pass between processes.
    run.model = replace(run.model, load_cases=(), native=None)
    if out:
        run.source = (out / RESULTS_FILE).absolute()
    return run, table


def _input_files(inputs: Inputs) -> list[Path]:
    return [*inputs.as_read.files, *([inputs.job] if inputs.job else [])]


def _require_usable(request: Request, inputs: Inputs) -> None:
    require_shells(inputs.model)
    if request.assess:
        require_stresses(inputs)
        require_yield(inputs)
    if request.out:
        files.require_room(request.out, _input_files(inputs))


def _assess(
    run: Run, request: Request, inputs: Inputs, writer: Writer, progress: Progress
) -> Conclusion:
    """Find the panels and check them, filling in `run`."""
    names = request.rules or inputs.rules or (DEFAULT_RULE,)
    rules = {name: load_rule(name) for name in names}
    run.modes = {name: list(rule.modes) for name, rule in rules.items()}
    run.cases = case_criteria(inputs, names, request.allowable or inputs.allowable)
    with workers() as start:
        elements = ElementFlow(inputs, run.cases, writer, start)
        progress("Finding panels")
        cover = None
        if inputs.s21 or run.has_load_types:
            cover = cover_of(inputs, run.cases)
        run.structure = structure = (
            cover.structure if cover else extract(inputs.model, inputs.overrides)
        )
        settings = (*waivers(cover, inputs.s21), *inputs.rule_options)
        progress("Checking load cases", 0, len(run.cases))
        options = {
            name: rectangle_options(structure, rule, settings) for name, rule in rules.items()
        }
        check = CaseCheck(inputs.model, structure, options)
        outcome = check_load_cases(run, inputs, check, elements, cover, writer, progress)
    run.governing, run.s21 = outcome.governing, outcome.s21
    if cover and outcome.requirements:
        run.requirements, run.corrosion, run.parts = *outcome.requirements, cover.part
    for name, columns in options.items():
        writer.table(f"options/{name}", columns)
    return conclude(run, inputs, outcome)


def _store(
    run: Run, inputs: Inputs, hashes: Hashes, table: Table, found: Conclusion | None, writer: Writer
) -> None:
    writer.run(run)
    digests = hashes.of(_input_files(inputs))
    run.summary = as_json(
        describe_check(run, inputs, digests, table, found)
        if found
        else describe_model(run, inputs, digests, foreseen_gaps(run.structure, inputs))
    )
    writer.summary(run.summary)


def _write_the_rest(folder: Path, run: Run, request: Request, progress: Progress) -> None:
    """The files that are made from the stored run."""
    write_json_file(folder / "summary.json", run.summary)
    if run.cases:
        write_csv(folder / LOADS_FILE, load_table(run.summary))
    if run.requirements:
        write_csv(folder / REQUIREMENTS_FILE, requirement_table(run))
    if request.all_cases:
        progress("Writing cases.csv")
        write_csv(folder / "cases.csv", case_tables(run))
    if request.time_steps:
        progress("Writing time steps")
        files.write_time_steps(folder, run)
