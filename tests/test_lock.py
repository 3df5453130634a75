"""The lock file pins what the project declares."""

import tomllib

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support.paths import ROOT


def test_every_dependency_is_locked_within_its_bounds():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = (line for lines in project["optional-dependencies"].values() for line in lines)
    locked = list(map(Requirement, (ROOT / "requirements.lock").read_text("utf-8").splitlines()))
    for declared in map(Requirement, [*project["dependencies"], *extras]):
        name = canonicalize_name(declared.name)
        pins = [pin for entry in locked if entry.name == name for pin in entry.specifier]
        assert pins, f"{name} is not locked; see docs/development.md"
        assert all(pin.operator == "==" and pin.version in declared.specifier for pin in pins), name
