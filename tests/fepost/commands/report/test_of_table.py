"""The report of a panel table shows the run as it was made, or is refused."""

import hashlib
from itertools import pairwise

import numpy as np
import pytest

import fepost
from tests.support.paths import cover
from tests.support.reports import TITLE_BLOCK, badges, rows_in, summary_of, text_of
from tests.support.tables import DECK, EXAMPLE, WEB, read_rows, write_rows

THIN = WEB | {"name": "thin", "t": 5}
# UR S35 Sec 2 asks t_w >= h_w / 22 * sqrt(315 / 235) of a flat bar: 15.8 mm.
SLENDER = DECK | {"name": "slender", "profile": "flat", "hw": 300, "bf": "", "tf": ""}
SLENDER |= {"sigma_x": 10, "tau": 0, "pressure": 0}
VERDICTS = {0: "pass", 1: "fail", 3: "not assessed"}


@pytest.fixture
def run(cli, tmp_path):
    def checked(*rows, out="results.csv", flags=(), record=True):
        table = write_rows(tmp_path / "panels.csv", *rows)
        status = cli("table", table, "-o", tmp_path / out, *flags).status
        if not record:
            (tmp_path / f"{out}.run.json").unlink()
        return tmp_path / out, VERDICTS[status]

    return checked


@pytest.mark.parametrize("record", [True, False])
@pytest.mark.parametrize(
    ("rows", "flags", "out", "verdict"),
    [
        ([WEB, DECK], [], "results.xlsx", "pass"),
        ([WEB, DECK], ["--allowable", 0.1], "results.csv", "fail"),
        ([WEB | {"allowable": 0.9}, DECK], ["--allowable", 0.1], "results.csv", "fail"),
        ([DECK | {"sea_pressure": 30}], [], "results.csv", "not assessed"),
        ([THIN, DECK], ["--rule", "abs", "--rule", "s35"], "results.xlsx", "fail"),
        ([DECK | {"sigma_y": 0, "tau": 0}], ["--rule", "classnk"], "results.csv", "pass"),
    ],
)
def test_the_verdict_is_that_of_the_run(cli, run, rows, flags, out, verdict, record):
    results, given = run(*rows, out=out, flags=flags, record=record)
    shown = cli("report", results)
    assert (shown.status, shown.out.splitlines()[0]) == (0, f"Verdict: {verdict.upper()}")
    found = summary_of(results.parent)
    assert found["Verdict"][0] == given == verdict
    rules = [rule for flag, rule in pairwise(flags) if flag == "--rule"]
    assert [item for item in found if item.startswith("Buckling")] == [
        f"Buckling ({rule})" for rule in rules or ["s35"]
    ]
    assert ("0.1, as given" in found["Allowable utilisation"][1]) == ("--allowable" in flags)
    assert ("No record of the run" in text_of(results.parent)) != record


def test_it_holds_the_inputs_the_defaults_and_the_sheet_of_explain(cli, tmp_path):
    results, job = tmp_path / "results.csv", tmp_path / "job.toml"
    job.write_text(TITLE_BLOCK)
    fepost.check_table(EXAMPLE, out=results)
    assert cli("report", results, "--job", job, "--panel", 6).status == 0
    text = text_of(tmp_path)
    assert "Project Hull <512> Item Revision B" in text
    assert hashlib.sha256(EXAMPLE.read_bytes()).hexdigest() in text
    assert "modulus 206000 6 all" in text
    assert "long_edges = one-free" in text
    sheet = fepost.explain(EXAMPLE, row=6)
    lines = [line for part in sheet.sections for line in part.lines]
    assert sheet.title in text
    assert all(f"{line.shown} " in text.split(sheet.title)[-1] for line in lines)
    assert [row["eta"] for row in rows_in(tmp_path, "Rows")] == pytest.approx(
        [float(row["eta"]) for row in read_rows(results)], rel=1e-5
    )


@pytest.mark.parametrize("flags", [[], ["--rule", "s11a", "--rule", "s35"]])
def test_a_row_that_is_only_too_slender_wears_no_pass(run, flags):
    results, verdict = run(SLENDER | {"sigma_y": 0}, flags=flags)
    assert (read_rows(results)[0]["status"], verdict) == ("pass", "fail")
    fepost.write_report(results)
    assert summary_of(results.parent)["Slenderness and other requirements"][0] == "fail"
    on_page_1 = [status for status, _ in summary_of(results.parent).values()]
    assert badges(results.parent).count("pass") == on_page_1.count("pass")
    assert "PASS" not in text_of(results.parent)


@pytest.mark.parametrize("record", [True, False])
def test_a_title_that_the_results_lack_still_keeps_the_rows_from_passing(tmp_path, record):
    table = write_rows(tmp_path / "panels.csv", WEB)
    table.write_text("Corrosion: 1.5\n" + table.read_text())
    assert fepost.check_table(table, out=tmp_path / "results.csv").verdict == "not assessed"
    if not record:
        (tmp_path / "results.csv.run.json").unlink()
    fepost.write_report(tmp_path / "results.csv")
    assert "pass" not in badges(tmp_path)
    assert "line 1 gives 'Corrosion'" in text_of(tmp_path)
    assert fepost.explain(tmp_path / "results.csv").status == "not assessed"


@pytest.mark.parametrize(
    ("change", "record", "message"),
    [
        (lambda rows: rows[:1], True, "has changed since the run"),
        (lambda rows: [rows[0], rows[1] | {"status": "pass"}], False, "line 3: 'status'"),
        (lambda rows: [rows[0], rows[1] | {"t": 20}], False, "line 3: 'eta'"),
        (lambda rows: [row | {"allowable_used": 99} for row in rows], False, "not what the row"),
        (lambda rows: [row | {"rule": "mine"} for row in rows], False, "names no rule"),
    ],
)
def test_edited_results_are_refused(cli, run, change, record, message):
    results, _ = run(WEB, THIN, record=record)
    write_rows(results, *change(read_rows(results)))
    shown = cli("report", results)
    assert (shown.status, message in shown.err, "again" in shown.err) == (2, True, True)
    assert not list(results.parent.glob("report.*"))


def test_a_new_run_removes_its_own_report_and_no_other(run, tmp_path):
    earlier = fepost.check_table(WEB, out=tmp_path / "results.csv")
    page, workbook = fepost.write_report(earlier)
    run(THIN, out="others.csv")
    assert (page.exists(), workbook.exists()) == (True, True)
    run(THIN)
    assert (page.exists(), workbook.exists()) == (False, False)
    with pytest.raises(fepost.InputError, match="holds another run"):
        fepost.write_report(earlier)


def test_arrays_that_change_after_the_check_do_not_change_the_report(tmp_path):
    t = np.array([5.0])
    result = fepost.check_table(WEB | {"t": t})
    t += 20
    fepost.write_report(result, tmp_path)
    assert [(row["t [mm]"], row["status"]) for row in rows_in(tmp_path, "Rows")] == [(5, "fail")]


def test_of_a_long_table_the_page_shows_the_failures(tmp_path):
    t = np.append(np.full(450, 12.5), 5)
    fepost.write_report(fepost.check_table(WEB | {"t": t, "name": t.astype(str)}), tmp_path)
    assert "451 5.0 UP-B 2400 800 5.0" in text_of(tmp_path)
    assert len(rows_in(tmp_path, "Rows")) == 451


def test_refusals_name_the_cure(cli, run, tmp_path):
    results, _ = run(WEB)
    (tmp_path / "job.toml").write_text("allowable = 0.5")
    fepost.find_panels(cover("untidy")[0], out=tmp_path / "model")
    (tmp_path / "report.xlsx").write_text("the user's own")
    for arguments, cure in (
        ([tmp_path / "panels.csv"], "Give the file that `fepost table -o` wrote"),
        ([results], "Move it"),
        ([results, "-o", tmp_path / "model"], "Choose another folder"),
        ([results, "-o", tmp_path / "new", "--panel", 2], "numbered from 1 to 1"),
        ([results, "--job", tmp_path / "job.toml"], "Add the table [report]"),
    ):
        shown = cli("report", *arguments)
        assert (shown.status, cure in shown.err) == (2, True), shown.err
    (tmp_path / "results.csv.run.json").write_text("{}")
    assert "not as fepost wrote it" in cli("report", results).err
