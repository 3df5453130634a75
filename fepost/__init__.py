"""Buckling checks of ship structures from solved finite-element shell models.

The names in `__all__` are the public interface. They load on first use, so that importing the
package, and with it `fepost --help`, is instant.
"""

from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fepost.commands.check.api import check, find_panels, load
    from fepost.commands.check.result import Result
    from fepost.commands.compare.api import Comparison, compare
    from fepost.commands.explain.api import explain
    from fepost.commands.hull.analysis import HullSummary
    from fepost.commands.hull.api import hull_girder
    from fepost.commands.report.api import ReportFiles, write_report
    from fepost.commands.size.api import Sizing, size
    from fepost.commands.table.api import check_table
    from fepost.commands.table.result import TableResult
    from fepost.commands.table.source import PanelColumns
    from fepost.writers.sheet.text import CalculationSheet
    from readers.common.errors import InputError

__version__ = "0.1.0"
__all__ = [
    "CalculationSheet", "Comparison", "HullSummary", "InputError", "PanelColumns", "ReportFiles",
    "Result", "Sizing", "TableResult", "check", "check_table", "compare", "explain", "find_panels",
    "hull_girder", "load", "size", "write_report",
]  # fmt: skip

_HOMES = {
    "fepost.commands.check.api": ("check", "find_panels", "load"),
    "fepost.commands.check.result": ("Result",),
    "fepost.commands.compare.api": ("Comparison", "compare"),
    "fepost.commands.explain.api": ("explain",),
    "fepost.commands.hull.api": ("HullSummary", "hull_girder"),
    "fepost.commands.report.api": ("ReportFiles", "write_report"),
    "fepost.commands.size.api": ("Sizing", "size"),
    "fepost.commands.table.api": ("PanelColumns", "TableResult", "check_table"),
    "fepost.writers.sheet.text": ("CalculationSheet",),
    "readers.common.errors": ("InputError",),
}


def _hidden_package() -> str:
    """What to tell the user, if a module of theirs has the name of a package that fepost needs."""
    for name in ("readers", "panel_extraction", "reference_stress"):
        found = find_spec(name)
        origin = Path(found.origin) if found and found.origin else None
        if origin and origin.resolve().parents[1] != Path(__file__).resolve().parents[1]:
            return f"{origin} hides fepost's own package {name!r}. Rename it, or move it away."
    return ""


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            if message := _hidden_package():
                raise ImportError(message)
            return getattr(import_module(home), name)
    raise AttributeError(f"module 'fepost' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
