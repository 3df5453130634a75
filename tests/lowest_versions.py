"""Run demo, view and convert from a wheel, with the lowest version of each dependency.

python run.py lowest [--without-view]

It needs Python 3.11, for which those versions have wheels.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv-lowest"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
COVER = ROOT / "example_models" / "beam_stiffened" / "beam_stiffened"
FAILS = 1  # the example cover does


def lowest():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    return [bound.replace(">=", "==") for bound in project["dependencies"]]


def fepost(folder, *arguments, status=0):
    command = [PYTHON, "-m", "fepost", *arguments]
    done = subprocess.run(
        command, cwd=folder, capture_output=True, text=True, errors="replace", check=False
    )
    if done.returncode != status or "Traceback" in done.stderr:
        sys.exit(f"fepost {arguments[0]} ended with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def worst_panels(screen):
    return screen.partition("Worst panels")[2].split("\n\n")[0]


def main():
    parser = argparse.ArgumentParser(prog="run.py lowest", description=__doc__)
    parser.add_argument("--without-view", action="store_true", help="where there is no OpenGL")
    options = parser.parse_args()
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True)
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile"]
    if subprocess.call([*pip, ROOT, *lowest()]):
        sys.exit("The lowest versions could not be installed; pip's message is above.")
    with tempfile.TemporaryDirectory() as folder:
        direct = fepost(folder, "demo", "-o", "out", status=FAILS)
        files = COVER.with_suffix(".bdf"), COVER.with_suffix(".op2")
        fepost(folder, "convert", *files, "--yield", "355", "-o", "cover.vtu")
        converted = fepost(folder, "check", "cover.vtu", "-o", "again", status=FAILS)
        if not worst_panels(direct) or worst_panels(converted) != worst_panels(direct):
            sys.exit(f"The converted model gives other results:\n{direct}\n{converted}")
        if not options.without_view:
            fepost(folder, "size", "out", "--keep", "worse")  # whose field the view reads by VTK
            for field in ("eta", "sizing"):
                fepost(folder, "view", "out", "--field", field, "--screenshot", f"{field}.png")
    print("The commands work with", ", ".join(lowest()))


if __name__ == "__main__":
    main()
