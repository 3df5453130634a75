"""Other programs that tests need. Without one a test skips, unless `--require` names it."""

import pytest

PROGRAMS = {
    "calculix": "the CalculiX solver, ccx, on the PATH",
    "chromium": "chromium on the PATH of a POSIX system",
    "opengl": "OpenGL, such as Debian's libosmesa6",
    "paraview": "ParaView's pvpython, such as Debian's python3-paraview",
    "pdftotext": "pdftotext, such as Debian's poppler-utils",
}
required = set()  # filled from the command line


def lacks(program):
    if program in required:
        pytest.fail(f"--require {program}: this test needs {PROGRAMS[program]}")
    pytest.skip(f"needs {PROGRAMS[program]}")
