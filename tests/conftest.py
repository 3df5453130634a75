from dataclasses import dataclass

import pytest
from hypothesis import settings

from fepost.cli import run
from tests.support import programs

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    text = "fail, instead of skipping, where this program is missing"
    parser.addoption("--require", action="append", default=[], choices=programs.PROGRAMS, help=text)


def pytest_configure(config):
    programs.required.update(config.getoption("require"))


@dataclass
class Outcome:
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    """Run a fepost command in this process. A crash fails the test."""

    def invoke(*arguments):
        capsys.readouterr()
        status = run([str(argument) for argument in arguments])
        captured = capsys.readouterr()
        assert "Traceback" not in captured.err, captured.err
        return Outcome(status, captured.out, captured.err)

    return invoke


def pytest_make_parametrize_id(val, argname):
    """Bytes make poor names: an archive's hold the time, so parallel workers would disagree."""
    return argname if isinstance(val, bytes) else None
