"""Time whole processes of fepost and of pyNastran, side by side, on generated ships.

The models are kept in the folder for the next run. All parts together need 20 GB of disk.
"""

import argparse
import compileall
import os
import platform
import subprocess
import sys
import time
import venv
from pathlib import Path

import psutil

from fepost.assessment.rule_inputs import BLOCK
from tests.benchmarks.engine import rows_per_second
from tests.benchmarks.measuring import measure, median
from tests.benchmarks.ship import write_ship
from tests.support.paths import ROOT

PEER = "pyNastran==1.4.1"
PEER_READS = """
import sys
from pyNastran.bdf.bdf import read_bdf
from pyNastran.op2.op2 import read_op2
model = read_bdf(sys.argv[1], xref=False, validate=False, debug=None)
results = read_op2(sys.argv[2], build_dataframe=False, debug=None)
"""
FLOATER = ROOT.parent / "shared/real/sesam/emulf_floater/floater_T2.FEM"
VERDICTS = (0, 1, 3)


def show(what, figure):
    print(f"{what:46} {figure}", flush=True)


class Benchmark:
    def __init__(self, options):
        self.options, self.out = options, options.folder / "out"
        self.shells, self.cases = options.shells, options.load_cases

    def ship(self, shells, cases):
        folder = self.options.folder / f"ship-{shells}-{cases}"
        if not (folder / "complete").exists():
            write_ship(folder, shells, cases)
            (folder / "complete").touch()
        return folder / "ship.bdf", folder / "ship.op2"

    def fepost(self, *arguments, repeat=None):
        command = (sys.executable, "-m", "fepost", *arguments)
        runs = range(repeat or self.options.repeat)
        return median([measure(*command, statuses=VERDICTS) for _ in runs])

    def check(self, shells, cases, repeat=None):
        files = self.ship(shells, cases)
        return self.fepost("check", *files, "--yield", "355", "-o", self.out, repeat=repeat)

    def peer_python(self):
        """pyNastran needs an older numpy, so it has an environment of its own."""
        home = self.options.folder / "pynastran"
        python = home / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        if not (home / "complete").exists():
            venv.create(home, with_pip=True, clear=True)
            subprocess.run([python, "-m", "pip", "install", "--quiet", PEER], check=True)
            (home / "complete").touch()
        return python

    def peer(self):
        files, python = self.ship(self.shells, self.cases), self.peer_python()
        show("Deck and OP2", " + ".join(f"{path.stat().st_size / 1e6:.0f} MB" for path in files))
        pairs = [
            (self.check(self.shells, self.cases, 1), measure(python, "-c", PEER_READS, *files))
            for _ in range(self.options.repeat)
        ]
        ours, theirs = map(median, zip(*pairs, strict=True))
        show(f"fepost check, {self.shells} shells, {self.cases} cases", ours)
        show(f"{PEER}, reading alone", theirs)
        show("Ratio of the times", f"{theirs.seconds / ours.seconds:7.1f}")
        stages = [sys.executable, "-m", "tests.benchmarks.stages", *files, self.out]
        subprocess.run(stages, stdout=subprocess.DEVNULL, check=True)
        show("Reading the inputs' bytes alone", f"{seconds_to_read(files):7.2f} s")
        show("fepost explain on that run", self.fepost("explain", self.out))

    def scaling(self):
        small, large = (self.check(self.shells // share, self.cases) for share in (10, 1))
        show(f"{self.shells // 10} shells", small)
        show(f"{self.shells} shells", f"{large}: {large.seconds / small.seconds:.1f} x the time")
        many = self.check(self.shells, 10 * self.cases, repeat=1)
        ratio = many.megabytes / large.megabytes
        show(f"{10 * self.cases} load cases", f"{many}: {ratio:.2f} x the memory")

    def million(self):
        show("1000000 shells, 100 cases", self.check(1_000_000, 100, repeat=1))

    def engine(self):
        together, singly = rows_per_second(BLOCK, 1_000_000 // BLOCK), rows_per_second(1, 500)
        show("S35, a million stiffened rows", f"{together:9.0f} rows/s")
        show("The same in one block", f"{rows_per_second(1_000_000, 1):9.0f} rows/s")
        show("S35, row by row", f"{singly:9.0f} rows/s: {together / singly:.0f} x slower")

    def start(self):
        show("fepost --help", self.fepost("--help"))
        show("import fepost", measure(sys.executable, "-c", "import fepost"))

    def floater(self):
        found = "skipped: needs ../shared/real/sesam"
        if FLOATER.exists():
            found = self.fepost("panels", FLOATER, "-o", self.out)
        show("fepost panels, Sesam floater", found)


def seconds_to_read(files):
    block, start = bytearray(1 << 23), time.perf_counter()
    for path in files:
        with path.open("rb", buffering=0) as file:
            while file.readinto(block):
                pass
    return time.perf_counter() - start


def main():
    parts = ["peer", "scaling", "million", "engine", "start", "floater"]
    parser = argparse.ArgumentParser(prog="run.py benchmark", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    parser.add_argument("--folder", type=Path, default=ROOT / "build" / "benchmark")
    parser.add_argument("--shells", type=int, default=300_000)
    parser.add_argument("--load-cases", type=int, default=24)
    parser.add_argument("--repeat", type=int, default=5, help="runs, of which the median counts")
    options = parser.parse_args()
    memory = psutil.virtual_memory().total / 2**30
    system = f"{platform.system()} {platform.machine()}, Python {platform.python_version()}"
    print(f"{system}, {os.cpu_count()} cores, {memory:.0f} GB", flush=True)
    for package in ("fepost", "readers", "panel_extraction", "reference_stress"):
        compileall.compile_dir(ROOT / package, quiet=1)  # as pip does on installing
    benchmark = Benchmark(options)
    for part in options.only:
        getattr(benchmark, part)()


if __name__ == "__main__":
    main()
