"""results.vtu and load_cases.pvd, as ParaView itself reads them."""

import json
import shutil
import subprocess

import numpy as np
import pytest

import fepost
from tests.support.programs import lacks
from tests.support.results import in_case

SCRIPT = """
import json, sys
from paraview import servermanager, simple

def describe(reader, time=None):
    reader.UpdatePipeline(time)
    grid = servermanager.Fetch(reader)
    active = grid.GetCellData().GetScalars()
    return {
        "cells": grid.GetNumberOfCells(),
        "active": active.GetName(),
        "largest": active.GetRange()[1],
        "fail": grid.GetFieldData().GetArray("status = fail").GetValue(0),
    }

steps = simple.OpenDataFile(sys.argv[1] + "/load_cases.pvd")
found = {int(time): describe(steps, time) for time in steps.TimestepValues}
print(json.dumps({"all": describe(simple.OpenDataFile(sys.argv[1] + "/results.vtu")), **found}))
"""


def test_paraview_opens_the_utilisation_and_a_time_step_per_load_case(out, tmp_path):
    if shutil.which("pvpython") is None:
        lacks("paraview")
    script = tmp_path / "read.py"
    script.write_text(SCRIPT)
    child = subprocess.run(["pvpython", script, out], capture_output=True, text=True, check=True)
    result = fepost.load(out)
    tables = {"all": result.panels, **{str(case): in_case(result, case) for case in (1, 2, 3, 4)}}
    assert json.loads(child.stdout.splitlines()[-1]) == {
        step: {
            "cells": 3712 + 512,
            "active": "eta",
            "largest": pytest.approx(np.max(table["eta"])),
            "fail": 2,
        }
        for step, table in tables.items()
    }
