"""The files of an output folder."""

from collections.abc import Callable, Iterable
from pathlib import Path

from fepost.output import columns
from fepost.output.fields import result_grid
from fepost.output.loads import LOADS_FILE
from fepost.output.requirements import REQUIREMENTS_FILE
from fepost.store import RESULTS_FILE, Run
from fepost.store.run import is_foreign
from fepost.writers.csv_table import write_csv
from fepost.writers.staging import require_folder
from fepost.writers.vtu import write_vtu
from readers.common.arrays import Table
from readers.common.errors import InputError
from readers.common.threads import in_order

TIME_STEPS = "load_cases"
ALWAYS = ("panels.csv", "elements.csv", "beams.csv", "findings.csv", "results.vtu")
# A new run removes these too: left from an earlier one, they could show a pass that is no more.
ON_REQUEST = (
    *(LOADS_FILE, REQUIREMENTS_FILE, "cases.csv", f"{TIME_STEPS}.pvd", f"{TIME_STEPS}_vtu"),
    *("report.html", "report.xlsx"),
    *("sizing.csv", "sizing.vtu", "sizing.json", "sizing_check.csv"),
    *("comparison.csv", "comparison.vtu"),
)
_SIGNS_OF_A_RUN = (RESULTS_FILE, "summary.json")
NAMES = (*ALWAYS, *_SIGNS_OF_A_RUN, *ON_REQUEST)


def require_room(out: Path, inputs: Iterable[Path]) -> None:
    """Refuse an output that is no folder, or that would replace an input or a solver's file."""
    require_folder(out, NAMES, inputs, "Choose another output folder.")
    if is_foreign(out / RESULTS_FILE):
        raise InputError(
            f"{out / RESULTS_FILE}: another program wrote this, and the output would replace it. "
            "Choose another output folder."
        )


def outdated(out: Path) -> tuple[str, ...]:
    """What a new run removes. Where there was no run, files of these names are the user's own."""
    return ON_REQUEST if any((out / name).exists() for name in _SIGNS_OF_A_RUN) else ()


def write_tables(folder: Path, run: Run, table: Table) -> None:
    """The files in ALWAYS."""
    writers: list[Callable[[], None]] = [
        lambda: write_vtu(folder / "results.vtu", result_grid(run, table)),
        lambda: write_csv(folder / "panels.csv", table),
        lambda: write_csv(folder / "elements.csv", columns.element_table(run)),
        lambda: write_csv(folder / "beams.csv", columns.element_table(run, "beams")),
        lambda: write_csv(folder / "findings.csv", columns.finding_table(run)),
    ]
    list(in_order(lambda write: write(), writers))


def write_time_steps(folder: Path, run: Run) -> None:
    """A ParaView collection whose times are the numbers of the load cases."""
    (folder / f"{TIME_STEPS}_vtu").mkdir()
    steps = []
    for row, case in enumerate(run.cases):
        name = f"{TIME_STEPS}_vtu/{case.id}.vtu"
        write_vtu(folder / name, result_grid(run, columns.case_table(run, row), row))
        steps.append(f'<DataSet timestep="{case.id}" file="{name}"/>\n')
    (folder / f"{TIME_STEPS}.pvd").write_text(
        '<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0">\n<Collection>\n'
        f"{''.join(steps)}</Collection>\n</VTKFile>\n",
        "ascii",
    )
