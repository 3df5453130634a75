"""The report of a hull section shows the run as it was made, or is refused."""

import json
import shutil

import pytest
from matplotlib.figure import Figure

import fepost
from fepost.commands.hull.run import reopen
from fepost.rules import RULE_NAMES
from tests.support.hull import TEE, box, write_table
from tests.support.paths import cover
from tests.support.reports import TITLE_BLOCK, badges, rows_in, summary_of, text_of
from tests.support.tables import DECK

LOADS = {"hogging": 1000, "sagging": 800, "shear": 500}
STOCKY = box(1000, 800, 40)
STIFFENED = box(2800, 1400, 12, TEE | {"count": 3, "side": "down", "pressure": 50}, name="=1+1")


@pytest.fixture(autouse=True)
def quick_pictures(monkeypatch):
    monkeypatch.setattr(Figure, "savefig", lambda _, path, **__: path.write_bytes(b"picture"))


@pytest.fixture
def run(tmp_path):
    def checked(rows=STOCKY, **loads):
        fepost.hull_girder(write_table(tmp_path, rows), tmp_path / "out", **loads)
        return tmp_path / "out"

    return checked


def statuses(folder):
    return [status for item, (status, _) in summary_of(folder).items() if item.endswith("]")]


def test_the_stresses_of_a_box_are_those_worked_by_hand(cli, run, tmp_path):
    out = run(**LOADS)
    (tmp_path / "section.csv").unlink()
    (tmp_path / "job.toml").write_text(TITLE_BLOCK)
    shown = cli("report", out, "--job", tmp_path / "job.toml")
    assert (shown.status, shown.out.splitlines()[0]) == (0, "Verdict: PASS")
    assert statuses(out) == ["pass"] * 5 + ["not checked"]  # it has no stiffeners
    inertia = 2 * 1000 * 40 * 400**2 + 2 * 40 * 800**3 / 12
    sigma = 1000e6 * 400 / inertia
    tau = 500e3 * (1000 * 40 * 400 + 2 * 40 * 400**2 / 2) / (inertia * 2 * 40)
    text = text_of(out)
    assert f"σ {sigma:.5g} N/mm²" in text
    assert f"τ {tau:.5g} N/mm²" in text
    assert f"η = {sigma * 1.24 * 0.78 / 235:.3f} against 1" in text
    assert "Design moment 1200 kNm" in text  # all of it is wave
    assert "Project Hull <512> Item Revision B" in text


def test_the_steps_of_a_sheet_lead_to_the_result_of_the_run(run):
    out = run(STIFFENED, hogging=9000, sagging=30_000, shear=500)
    fepost.write_report(out)
    assert summary_of(out)["Verdict"][0] == summary_of(out)["Buckling of plates [4]"][0] == "fail"
    assert rows_in(out, "Plating")[0]["name"] == "=1+1"
    for kind, steps in (("plate", ["η_plane"]), ("stiffener", ["η_overall", "η_SI", "η_PI"])):
        sheet = next(one for one in reopen(out).sheets if f"of {kind}" in one.title)
        lines = [line for part in sheet.sections for line in part.lines]
        found = max(float(line.shown) for line in lines if line.symbol in steps)
        etas = [row["eta"] for row in rows_in(out, f"{kind.capitalize()} buckling")]
        assert found == pytest.approx(max(etas), rel=1e-4)


def test_a_plate_that_fails_in_stress_alone_wears_no_pass(run):
    # M z / I = 278 N/mm², over 235 / (1.24 k) = 243 and below the stocky plates' 315.
    fepost.write_report(out := run(hogging=11_250, sagging=11_250, shear=0))
    plates = rows_in(out, "Plate buckling")
    assert {(row["status"], row["overall_status"]) for row in plates} == {("pass", "fail")}
    assert {sheet.status for sheet in reopen(out).sheets if "Ultimate" not in sheet.title} == {
        "fail"
    }


def test_without_loads_nothing_passes(run):
    fepost.write_report(out := run())
    assert summary_of(out)["Verdict"][0] == "no loads given"
    assert set(badges(out)) == {"no loads given", "not checked"}


def test_a_check_that_lacks_a_load_does_not_pass(run):
    fepost.write_report(out := run(hogging=1000))
    assert statuses(out) == ["pass", *["not assessed"] * 4, "not checked"]
    assert summary_of(out)["Verdict"][0] == "not assessed"


def test_no_check_of_a_section_in_doubt_passes(run):
    fepost.write_report(out := run(box(1000, 800, 40, modulus=70_000), **LOADS))
    assert set(statuses(out)) == {"not assessed", "not checked"}
    assert {sheet.status for sheet in reopen(out).sheets} == {"not assessed"}
    assert "The rule is for steel" in text_of(out)
    assert "pass" not in badges(out)


def test_a_new_run_removes_the_report(run):
    page, workbook = fepost.write_report(run(**LOADS))
    run(**LOADS | {"hogging": 99_000})
    assert (page.exists(), workbook.exists()) == (False, False)


def test_changed_output_is_refused_and_that_of_the_first_release_is_reported(cli, run):
    out = run(**LOADS | {"hogging": 99_000})
    written = (out / "summary.json").read_text()
    passing = json.dumps(json.loads(written) | {"verdict": "pass", "exit_status": 0})
    (out / "summary.json").write_text(passing)
    assert "has changed since the run" in cli("report", out).err
    (out / "hull_run.json").unlink()
    assert "not of one run" in cli("report", out).err
    (out / "summary.json").write_text(written)
    assert cli("report", out).out.startswith("Verdict: FAIL")
    assert "kept none. Run `fepost hull` again" in text_of(out)
    (out / "segments.csv").write_text("name\n")
    assert "not as fepost wrote it" in cli("report", out).err


def test_a_summary_is_reported_while_its_inputs_give_it(tmp_path):
    table = write_table(tmp_path, STOCKY)
    summary = fepost.hull_girder(table, **LOADS | {"hogging": 99_000})
    fepost.write_report(summary, tmp_path / "new")
    assert summary_of(tmp_path / "new")["Verdict"][0] == "fail"
    with pytest.raises(fepost.InputError, match="not what its inputs give"):
        fepost.write_report(summary | {"verdict": "pass"}, tmp_path / "new")
    write_table(tmp_path, box(9000, 8000, 40))
    with pytest.raises(fepost.InputError, match="has changed since the run"):
        fepost.write_report(summary, tmp_path / "new")


def test_a_folder_with_a_model_and_a_hull_gives_the_run_that_is_named(cli, run, tmp_path):
    out, job = run(**LOADS), tmp_path / "job.toml"
    job.write_text(TITLE_BLOCK)
    shutil.copytree(out, tmp_path / "hull")
    result = fepost.check(*cover("untidy"), yield_stress=355, allowable=0.05, out=out)
    assert "holds another run" in cli("report", out, "-o", tmp_path / "hull").err
    fepost.write_report(result, job=job)
    assert summary_of(out)["Verdict"][0] == "fail"
    assert "earlier `fepost hull`" in text_of(out)
    assert "Project Hull <512>" in text_of(out)
    assert not result.summary["title_block"]

    shutil.copytree(tmp_path / "hull", out, dirs_exist_ok=True)
    assert "and one of `fepost hull`" in cli("report", out).err
    assert "holds another run" in cli("report", out / "summary.json").err
    assert cli("report", out / "summary.json", "-o", tmp_path / "new").out.startswith(
        "Verdict: PASS"
    )


def test_no_table_of_a_hull_or_of_panels_is_wider_than_the_paper(browser, run, tmp_path):
    name = "inner_bottom_between_frames_96_and_100_port_side_outboard"
    rows = [plate | {"name": name} for plate in STIFFENED]
    panels = fepost.check_table(DECK | {"name": name, "remark": name}, rule=RULE_NAMES)
    pages = [fepost.write_report(run(rows, hogging=9000)), fepost.write_report(panels, tmp_path)]
    widest = (
        "(document.querySelector('main').style.width = '184mm',"  # A4 less its margins
        "Math.max(...[...document.querySelectorAll('.wide')].map(e => e.scrollWidth)))"
    )
    browser.call("Emulation.setEmulatedMedia", media="print")
    try:
        widths = [browser.open(page, scripts=False).value(widest) for page, _ in pages]
    finally:
        browser.call("Emulation.setEmulatedMedia", media="")
    assert max(widths) == pytest.approx(184 / 25.4 * 96, abs=1)
