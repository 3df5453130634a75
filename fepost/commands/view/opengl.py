"""Find an OpenGL that works. VTK ends the process where there is none, so a child tries first."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from readers.common.errors import InputError

CHOICE = "VTK_DEFAULT_OPENGL_WINDOW"
WITHOUT_WINDOW = ("vtkEGLRenderWindow", "vtkOSOpenGLRenderWindow")
_PATIENCE = 60  # seconds
_PROBE = """
import vtkmodules.vtkRenderingOpenGL2
from vtkmodules.vtkCommonCore import vtkUnsignedCharArray
from vtkmodules.vtkRenderingCore import vtkRenderer, vtkRenderWindow

window, renderer, pixel = vtkRenderWindow(), vtkRenderer(), vtkUnsignedCharArray()
window.SetOffScreenRendering(1)
renderer.SetBackground(1, 0, 1)
window.AddRenderer(renderer)
window.Render()
window.GetPixelData(0, 0, 0, 0, 1, pixel, 0)
if pixel.GetTuple3(0) == (255, 0, 255):
    print("draws with", window.GetClassName())
"""
_INSTALL = {
    "win32": "Install the graphics card's driver. On a virtual machine or over Remote Desktop, "
    "put Mesa's opengl32.dll and its companions beside python.exe.",
    "darwin": "Run it from a session that is logged in at the Mac's own screen.",
    "linux": "Install Mesa's software renderer: `apt install libosmesa6` on Debian or Ubuntu, "
    "`dnf install mesa-libOSMesa` on Red Hat, or `conda install -c conda-forge mesalib`.",
}
_INSTEAD = "Give --screenshot FILE.png for a picture, or open results.vtu in ParaView."


def require_display() -> None:
    if sys.platform not in ("win32", "darwin") and not os.environ.get("DISPLAY"):
        raise InputError(f"there is no display to open a window on. {_INSTEAD}")


def working_backend(*, window: bool) -> str:
    """The name of a VTK render window class that draws here."""
    found = _first_that_draws(os.environ.get(CHOICE), os.environ.get("DISPLAY"))
    if window and found in WITHOUT_WINDOW:
        raise InputError(f"the display does not answer or has no OpenGL. {_INSTEAD}")
    return found


@cache  # a refusal is not kept, so the cure takes effect in a running notebook
def _first_that_draws(chosen: str | None, _display: str | None) -> str:
    tries = (chosen,) if chosen else (None, *WITHOUT_WINDOW)
    found = next(filter(None, map(_probe, tries)), None)
    if found is None:
        hint = f" {CHOICE} is set; try without it." if chosen else ""
        raise InputError(
            "nothing can be drawn, since no OpenGL 3.2 or later was found. "
            f"{_INSTALL.get(sys.platform, _INSTALL['linux'])}{hint} "
            "The tables are not affected, and `fepost report` needs no OpenGL."
        )
    return found


def _probe(choice: str | None) -> str | None:
    try:
        child = subprocess.run(
            # -P keeps a user's files in the working folder from standing in for modules.
            [sys.executable, "-P", "-c", _PROBE],
            env=os.environ | ({CHOICE: choice} if choice else {}),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_PATIENCE,
            check=True,
        )
    except (OSError, subprocess.SubprocessError):
        return None
    _, drew, name = child.stdout.decode(errors="replace").rpartition("draws with")
    return name.split()[0] if drew else None


@contextmanager
def backend(name: str) -> Iterator[None]:
    """Render windows that are made within are of this class."""
    before = os.environ.get(CHOICE)
    os.environ[CHOICE] = name
    try:
        yield
    finally:
        if before is None:
            del os.environ[CHOICE]
        else:
            os.environ[CHOICE] = before
