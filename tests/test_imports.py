"""Every layer imports only those above it, and starting fepost loads nothing heavy."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

from tests.support.paths import ROOT

# From the top down. A line holds folders and modules that may import each other.
LAYERS = """
    readers: common
    readers: geometry units options forces links inertia proximity
    readers: model sections beam_shapes connectivity formats
    readers: profiles
    readers: same_mesh stated_axes restraints face_links
    readers: cells
    readers: nastran
    readers: sesam
    readers: abaqus
    readers: ansys
    readers: mesh
    readers: stress_table
    readers: unit_choice scaling joining strain derived_stresses disagreement reading __init__
    panel_extraction: structure overrides log thresholds
    panel_extraction: mesh
    panel_extraction: regions
    panel_extraction: framing
    panel_extraction: rectangles
    panel_extraction: results
    panel_extraction: readings stages joints
    panel_extraction: extraction __init__
    reference_stress: appendix1 axes stress_map __init__
    fepost: __init__
    fepost: rules
    fepost: common
    fepost: writers
    fepost: s21
    fepost: inputs
    fepost: loading
    fepost: store
    fepost: assessment
    fepost: output
    fepost.commands: view record __init__
    fepost.commands: check
    fepost.commands: table
    fepost.commands: explain
    fepost.commands: hull
    fepost.commands: report
    fepost.commands: size
    fepost.commands: compare
    fepost.commands: convert
    fepost: cli __main__
"""
RANK = {
    f"{package}.{name}": rank
    for rank, (package, names) in enumerate(re.findall(r"(\S+): (.*)", LAYERS))
    for name in names.split()
}
PACKAGES = ("readers", "panel_extraction", "reference_stress", "fepost")
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): path
    for package in PACKAGES
    for path in (ROOT / package).rglob("*.py")
}


def imported(path):
    """The full names that a file imports, anywhere in it."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path}: a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def module_of(name):
    parent = name.rpartition(".")[0]
    candidates = (name, f"{name}.__init__", parent, f"{parent}.__init__")
    return next((module for module in candidates if module in MODULES), None)


IMPORTS = {module: set(imported(path)) for module, path in MODULES.items()}
OURS = {module: set(filter(None, map(module_of, names))) for module, names in IMPORTS.items()}
OURS["fepost.__init__"] = set()  # it names the public interface, which loads on first use


def rank(module):
    ranks = [rank for layer, rank in RANK.items() if f"{module}.".startswith(f"{layer}.")]
    assert ranks, f"{module} has no place in LAYERS"
    return ranks[0]


def test_every_layer_exists():
    assert {rank(module) for module in MODULES} == set(RANK.values())


def test_no_layer_imports_a_later_one():
    pairs = [(module, other) for module, others in OURS.items() for other in others]
    assert len(pairs) > len(MODULES)
    assert [(module, other) for module, other in pairs if rank(other) > rank(module)] == []


def test_no_modules_import_each_other_in_a_circle():
    assert len(list(TopologicalSorter(OURS).static_order())) == len(MODULES)


def test_the_folders_of_the_tests_are_those_of_the_source():
    tested = {
        path.parent for name in PACKAGES for path in (ROOT / "tests" / name).rglob("test_*.py")
    }
    assert tested
    sources = [ROOT / path.relative_to(ROOT / "tests") for path in tested]
    assert [
        path for path in sources if not (path.is_dir() or path.with_suffix(".py").exists())
    ] == []


def test_rules_need_only_numpy():
    names = {
        name for module in MODULES if module.startswith("fepost.rules.") for name in IMPORTS[module]
    }
    others = {name.split(".")[0] for name in names if not name.startswith("fepost.rules.")}
    assert others - sys.stdlib_module_names == {"numpy"}


@pytest.mark.parametrize(
    ("library", "home"),
    [
        ("concurrent.futures.ThreadPoolExecutor", "readers.common.threads"),
        ("xlsxwriter.Workbook", "fepost.writers.xlsx"),
        ("scipy.sparse.csgraph.connected_components", "readers.common.groups"),
    ],
)
def test_one_module_wraps_the_library(library, home):
    assert [module for module, names in IMPORTS.items() if library in names] == [home]


def test_examples_use_only_the_public_interface():
    names = {name for path in (ROOT / "example_models").rglob("*.py") for name in imported(path)}
    assert {name for name in names if name.split(".")[0] in (*PACKAGES, "tests")} == {"fepost"}


def loaded_by(code):
    program = f"import sys\n{code}\nprint(*{{name.split('.')[0] for name in sys.modules}})"
    output = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True)
    return set(output.stdout.splitlines()[-1].decode().split())


def test_help_loads_no_numerical_library():
    loaded = loaded_by("import fepost.cli; fepost.cli.run(['--help'])")
    assert "click" in loaded
    assert not loaded & {"numpy", "scipy", "h5py", "pyvista", "vtkmodules", "matplotlib"}


def test_a_check_loads_no_graphics(tmp_path):
    loaded = loaded_by(f"import fepost.cli; fepost.cli.run(['demo', '-o', {str(tmp_path)!r}])")
    assert (tmp_path / "results.vtu").exists()
    assert not loaded & {"pyvista", "vtkmodules", "matplotlib"}
