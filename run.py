"""Set up a private environment beside this file, then run fepost or its checks in it.

python run.py check cover.bdf cover.op2 --yield 355 -o out    any fepost command
python run.py test [pytest arguments]                         the tests
python run.py lint                                            ruff and mypy
python run.py lowest                                          the oldest declared dependencies
python run.py benchmark [arguments]                           speed and memory
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
LOCK = "requirements.lock"
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(extra: str) -> None:
    """Install the locked versions with one optional extra, unless that is already up to date."""
    stamp = ENVIRONMENT / f"installed-{extra or 'main'}"
    declared = (ROOT / "pyproject.toml").read_bytes() + (ROOT / LOCK).read_bytes()
    wanted = hashlib.sha256(bytes(ROOT) + declared).hexdigest()
    if stamp.exists() and stamp.read_text(encoding="ascii") == wanted:
        return
    print("Setting up .venv (first run only) ...", file=sys.stderr, flush=True)
    if not any(ENVIRONMENT.glob("installed-*")):
        venv.create(ENVIRONMENT, with_pip=True, clear=True)
    pip = ("pip", "install", "--quiet", "--disable-pip-version-check", "--constraint", LOCK)
    if run_module(*pip, "--editable", f".[{extra}]" if extra else "."):
        sys.exit("The installation failed; pip's message is above.")
    stamp.write_text(wanted, encoding="ascii")


def run_module(*arguments: str) -> int:
    return subprocess.call([str(PYTHON), "-m", *arguments], cwd=ROOT)


def main(arguments: list[str]) -> int:
    command, rest = (arguments or ["--help"])[0], arguments[1:]
    if command == "test":
        install("test")
        return run_module("pytest", "-q", "-n", "auto", *rest)
    if command == "lint":
        install("lint")
        checks = (["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"])
        return max(abs(run_module(*check)) for check in checks)
    if command == "lowest":
        return subprocess.call([sys.executable, "-m", "tests.lowest_versions", *rest], cwd=ROOT)
    if command == "benchmark":
        install("benchmark")
        return run_module("tests.benchmarks", *rest)
    install("")
    # -P keeps a user's files in the working folder from standing in for modules.
    return subprocess.call([str(PYTHON), "-P", "-m", "fepost", command, *rest])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
