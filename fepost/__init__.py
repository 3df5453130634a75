"""Buckling checks of ship structures from solved finite-element shell models.

The names in `__all__` are the public interface. They load on first use, so that importing the
package, and with it `fepost --help`, is instant.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fepost.commands.check.api import check, find_panels, load
    from fepost.commands.check.result import Result
    from fepost.commands.compare.api import compare
    from fepost.commands.explain.api import explain
    from fepost.commands.hull.api import hull_girder
    from fepost.commands.report.api import write_report
    from fepost.commands.size.api import size
    from fepost.commands.table.api import check_table
    from readers.common.errors import InputError

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "Result",
    "check",
    "check_table",
    "compare",
    "explain",
    "find_panels",
    "hull_girder",
    "load",
    "size",
    "write_report",
]

_HOMES = {
    "InputError": "readers.common.errors",
    "Result": "fepost.commands.check.result",
    "check": "fepost.commands.check.api",
    "check_table": "fepost.commands.table.api",
    "compare": "fepost.commands.compare.api",
    "explain": "fepost.commands.explain.api",
    "find_panels": "fepost.commands.check.api",
    "hull_girder": "fepost.commands.hull.api",
    "load": "fepost.commands.check.api",
    "size": "fepost.commands.size.api",
    "write_report": "fepost.commands.report.api",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'fepost' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
