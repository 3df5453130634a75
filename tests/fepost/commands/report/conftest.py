from dataclasses import dataclass
from pathlib import Path

import pytest

import fepost
from fepost.commands.report.api import write_report
from tests.fepost.commands.report.browser import Browser
from tests.support.results import with_job

# Two allowables, names that look like code, an excluded panel, a stiffener that is too slender,
# and a pressure that alone yields a stiffener.
NAMES = ("=1+1", "</script><b id='made'>&amp;{{ 7*7 }}", "<r>Ø _x0041_</r>")
JOB = f"""
[report]
project = "Newbuilding 1234"
author = "{NAMES[1]}"
checker = "{"W" * 70}"
[s21]
scantlings = "net"
ship = "other"
skin = "single"
[[load_case]]
id = 1
type = "weather"
label = "{NAMES[0]}"
[[load_case]]
id = [2, 3]
type = "static+dynamic"
label = "{NAMES[1]}"
[[exclude]]
box = [[0, 0, -1], [3200, 600, 1]]
only = "shells"
reason = "{NAMES[2]}"
[[pressure]]
load_case = 3
box = [[3200, 3000, -1], [6400, 3600, 1]]
value = 900
direction = [0, 0, -1]
[[stiffener]]
box = [[9600, 590, -200], [12800, 610, 1]]
only = "beams"
profile = "flat"
hw = 300
tw = 10
"""


@dataclass
class Reported:
    result: fepost.Result
    page: Path
    workbook: Path
    names: tuple = NAMES


@pytest.fixture(scope="session")
def reported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reported")
    result = with_job(folder, JOB, out=folder / "out", rule=["s35", "s11a"])
    return Reported(result, *write_report(folder / "out", title=NAMES[1], panels=[7]))


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    opened = Browser(tmp_path_factory.mktemp("profile"))
    yield opened
    opened.close()
