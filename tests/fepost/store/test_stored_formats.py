"""What users stored with an earlier fepost opens, whole. Never write these folders again."""

import gzip
from pathlib import Path

import h5py
import pytest

import fepost
from fepost.store.layout import FORMAT_VERSION
from fepost.writers.csv_table import write_csv
from tests.support.results import rows

FOLDERS = [Path(__file__).parent / f"format_{n}" for n in range(1, FORMAT_VERSION + 1)]


@pytest.fixture(params=FOLDERS, ids=lambda folder: folder.name)
def stored(request, tmp_path):
    packed = (request.param / "results.h5.gz").read_bytes()
    (tmp_path / "results.h5").write_bytes(gzip.decompress(packed))
    return request.param


def check_again(stored, out=None):
    return fepost.check(
        stored / "deck.bdf",
        stored / "stresses.csv",
        job=stored / "job.toml",
        stress_axes="global",
        stress_sign="tension-positive",
        out=out,
    )


@pytest.mark.parametrize("table", ["panels", "cases", "requirements"])
def test_a_stored_run_gives_the_tables_that_it_wrote(stored, tmp_path, table):
    write_csv(tmp_path / "now.csv", getattr(fepost.load(tmp_path), table))
    if not (stored / f"{table}.csv").exists():
        assert rows(tmp_path / "now.csv") == []
        return
    for now, then in zip(rows(tmp_path / "now.csv"), rows(stored / f"{table}.csv"), strict=True):
        assert {name: now[name] for name in then} == then


def test_the_later_commands_work_on_a_stored_run(stored, tmp_path, cli):
    sheet = cli("explain", tmp_path, "--element", 8, "--load-case", 7, "--rule", "s35")
    assert (sheet.status, "clamped" in sheet.out) == (0, True)
    assert cli("report", tmp_path).status == 0
    assert cli("size", tmp_path).status != 2
    assert cli("compare", tmp_path, tmp_path, "--changes-only").status == 0


def test_a_stored_job_file_keeps_its_meaning(stored):
    result = check_again(stored)
    assert list(result.panels["yield"]) == [315, 355, 355, 355]
    assert [case["allowables"]["s35"] for case in result.summary["load_cases"]] == [0.8, 0.8, 0.72]


def datasets(path):
    names = []
    with h5py.File(path) as file:
        file.visit(names.append)
    return [name for name in names if "/own/" not in name]


def test_the_layout_changes_only_with_the_format_version(tmp_path):
    check_again(FOLDERS[-1], tmp_path)
    with gzip.open(FOLDERS[-1] / "results.h5.gz") as latest:
        assert datasets(tmp_path / "results.h5") == datasets(latest)


def test_a_later_or_damaged_file_is_refused(stored, tmp_path):
    path = tmp_path / "results.h5"
    with h5py.File(path, "r+") as file:
        file.attrs["format_version"] = FORMAT_VERSION + 1
    with pytest.raises(fepost.InputError, match="Upgrade fepost"):
        fepost.load(tmp_path)
    path.write_bytes(path.read_bytes()[:5000])
    with pytest.raises(fepost.InputError, match="damaged"):
        fepost.load(tmp_path)
