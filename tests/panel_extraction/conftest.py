"""In these tests, the extractor fails if it writes into a table, or into an array it was given."""

import dataclasses
import inspect
import pkgutil
from functools import wraps
from importlib import import_module

import numpy as np
import pytest

import panel_extraction

MODULES = [
    import_module(found.name)
    for found in pkgutil.walk_packages(panel_extraction.__path__, "panel_extraction.")
    if found.name != "panel_extraction.overrides"  # the tests fill those in themselves
]


def freezing(initialise):
    @wraps(initialise)
    def frozen(self, *arguments, **named):
        initialise(self, *arguments, **named)
        for name, column in vars(self).items():
            if isinstance(column, np.ndarray):
                object.__setattr__(self, name, read_only(column))

    return frozen


def read_only(value):
    if isinstance(value, np.ndarray):
        value = value.view()
        value.flags.writeable = False
    return value


def guarded(function):
    @wraps(function)
    def call(*arguments, **named):
        return function(*map(read_only, arguments), **{k: read_only(v) for k, v in named.items()})

    return call


@pytest.fixture(autouse=True, scope="module")
def nothing_is_written_in_place():
    with pytest.MonkeyPatch.context() as patch:
        for module in MODULES:
            for name, member in list(vars(module).items()):
                home = getattr(member, "__module__", "")
                if inspect.isfunction(member) and home.startswith("panel_extraction."):
                    patch.setattr(module, name, guarded(member))
                elif dataclasses.is_dataclass(member) and home == module.__name__:
                    patch.setattr(member, "__init__", freezing(member.__init__))
        yield
