import re

import pytest

from fepost import InputError
from fepost.inputs.job import load_job
from tests.support.paths import COVERS, cover
from tests.support.results import checked, with_job

CLEAN = """yield = 355
[[exclude]]
property = 1
reason = "Skjøt"

[[load_case]]
id = 1
type = "static+dynamic"
"""


def loaded(tmp_path, data):
    (tmp_path / "job.toml").write_bytes(data)
    return load_job(tmp_path / "job.toml")[0]


@pytest.mark.parametrize(
    "data",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "cp1252")),
        CLEAN.replace("\n", "\r\n\r\n").encode(),
        CLEAN.replace(" ", "\xa0").replace('"', "”").encode(),
        CLEAN.upper().replace("SKJØT", "Skjøt").encode(),
        CLEAN.replace("c+d", "c + d").replace("load_case", "load-case").encode(),
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, data):
    assert loaded(tmp_path, data) == loaded(tmp_path, CLEAN.encode())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("yeild = 355", "line 1, yeild: unknown key yeild. Did you mean yield?"),
        ("yield = 355e6", "3.55e+08 is not within 60 to 2000 N/mm²"),
        ("yield = true", "valid number"),
        ("allowable = nan", "finite"),
        ("allowable = 0,8", "decimals with a point"),
        ("units = 'furlong'", "line 1, units"),
        ("format = 2", "Upgrade fepost"),
        ("yield = 355\nYield = 235", "two spellings"),
        ("\n[[panels]]\nall = true", "line 2, [[panels]]: unknown key panels. Did you mean panel?"),
        (CLEAN + "[[load_case]]\nid = 2\ntyp = 'static'", "line 11, [[load_case]] typ: unknown"),
        (CLEAN + "units = 'mm,N'", "belongs at the top"),
        ("[[panel]]\nmodel = 'UP-B'", "line 1, [[panel]]: it needs one of all, property"),
        ("[[panel]]\nall = true\nmodel = 'XP'", "line 3, [[panel]] model: 'XP' is none of SP-A"),
        ("[[exclude]]\nall = true", "reason: this key is missing"),
        ("[[exclude]]\nall = true\nreason = ' '", "at least 1 character"),
        ("[[exclude]]\nelements = '9-3'\nreason = 'r'", "rising range"),
        ("[[stiffener]]\nall = true\nprofile = 'tee'\nhw = 200\ntw = 9", "takes hw, tw, bf, tf"),
        ("[[stiffener]]\nall = true\nprofile = 'flat'\nhw = 0.2\ntw = 9", "not within 5"),
        ("[[pressure]]\nall = true\nload_case = 1\nvalue = 30", "needs direction"),
        ("[s21]\nscantlings = 'gross'", "needs ship"),
        pytest.param("a = " + "[" * 5000, "nest more than", id="deep"),
        pytest.param("#" * (17 << 20), "at most 16 MB", id="large"),
    ],
)
def test_a_fault_is_named_with_its_place(tmp_path, text, message):
    with pytest.raises(InputError, match=rf"job\.toml.*{re.escape(message)}"):
        loaded(tmp_path, text.encode())


@pytest.mark.parametrize("name", COVERS[:2])
def test_the_template_changes_nothing_and_its_examples_are_valid(cli, tmp_path, name):
    path = tmp_path / "new.toml"
    assert cli("job", *cover(name), "-o", path).status == 0
    text = path.read_text("utf-8")
    assert list(with_job(tmp_path, text, name).panels["eta"]) == list(checked(name).panels["eta"])
    job = loaded(tmp_path, re.sub(r"(?m)^#(?=\S)", "", text).encode())
    assert [case.id for case in job.load_case] == [[(1, 1)], [(2, 2)], [(3, 3)]]
    assert [case.type for case in job.load_case] == ["weather", *["static+dynamic"] * 2]
    assert ("tee 150 x 7 + 80 x 10" in text) == (name == "beam_stiffened")

    assert cli("job", *cover(name), "-o", path, "--yield", 235).status == 2
    assert path.read_text("utf-8") == text
