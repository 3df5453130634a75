"""The command line. Each command's module holds a click `command` that returns the exit status.

Those modules import numpy and the rest inside the command, so that --help is instant.
"""

import codecs
import gc
import io
import os
import signal
import sys
import traceback
from collections.abc import Sequence
from importlib import import_module

import click

from fepost import __version__, _hidden_package

COMMANDS = (
    "check",
    "demo",
    "panels",
    "job",
    "convert",
    "table",
    "explain",
    "view",
    "report",
    "size",
    "compare",
    "hull",
)
REFUSED = 2
INTERRUPTED = 130


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"fepost.cli.{cmd_name}").command if cmd_name in COMMANDS else None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="fepost")
def _fepost() -> None:
    """Buckling checks of ship structures from solved finite-element shell models.

    Exit status: 0 everything passes; 1 something exceeds its limit; 2 input refused;
    3 nothing fails, but something was not assessed.
    """


def run(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    try:
        return int(_fepost.main(arguments, prog_name="fepost", standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
    except click.Abort:
        click.echo("Interrupted. Earlier output is unchanged.", err=True)
        return INTERRUPTED
    except Exception as error:
        from readers.common.errors import InputError

        if isinstance(error, InputError):
            click.echo(f"Refused: {error}", err=True)
        elif isinstance(error, OSError) and error.filename:
            cure = "Check the name, and that you may use its folder."
            click.echo(f"Refused: {error.filename}: {error.strerror}. {cure}", err=True)
        else:  # Python's own status for a crash is 1, which scripts would read as a verdict.
            traceback.print_exc()
            click.echo("This is a fault in fepost; nothing was assessed or written.", err=True)
    return REFUSED


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    from fepost.writers.sheet.spelling import spelt_out

    assert isinstance(error, UnicodeEncodeError)
    return spelt_out(error.object[error.start : error.end], "ascii"), error.end


def prepare_process() -> None:
    """Settings that a command may make, but a library may not."""
    # fepost runs its own threads and multiplies no large dense matrices; idle BLAS threads spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000)  # loading libraries makes many objects and no garbage
    # Once a large block was freed, glibc reuses such blocks instead of mapping new pages for each.
    bytes(31 << 20)
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # clean up as after Ctrl+C
    codecs.register_error("spell-out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows code page lacks σ, η and some names
            stream.reconfigure(errors="spell-out")


def main() -> None:
    prepare_process()
    if message := _hidden_package():
        click.echo(f"Refused: {message}", err=True)
        sys.exit(REFUSED)
    status = run()
    gc.freeze()  # spares a last search for garbage
    sys.exit(status)
