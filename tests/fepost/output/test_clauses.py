"""No clause reads as a pass that was not checked."""

import gzip

import fepost
from fepost.commands.check.result import run_of
from fepost.output.clauses import clause_rows, scope
from tests.support.paths import ROOT
from tests.support.results import checked, with_job

TYPES = "[[load_case]]\nid = '1-3'\ntype = 'static+dynamic'\n"
WEATHER = TYPES + "[[load_case]]\nid = 1\ntype = 'weather'\n"


def judged(result):
    rows = clause_rows(run_of(result))
    assert all(row.finding for row in rows)
    return {row.number: row.status for row in rows if row.status != "not checked"}


def test_without_a_job_file_buckling_alone_is_judged_to_the_rule():
    assert judged(checked()) == {"3.6.3": "fail"}
    assert "only buckling and yield were judged" in scope(run_of(checked()))


def test_load_types_add_the_allowable_stress(tmp_path):
    result = with_job(tmp_path, TYPES)
    assert judged(result) == {"3.1.1": "pass", "3.6.3": "fail"}
    assert "Not checked: deflection" in scope(run_of(result))


def test_a_weather_load_case_adds_the_scantlings(tmp_path):
    """The web's stress is 0.859 of yield, and the edge girders' flanges are 200 on 540 mm."""
    passing = dict.fromkeys(("1.4", "3.1.2", "3.2", "3.3", "3.4", "3.5.1"), "pass")
    failing = dict.fromkeys(("3.1.1", "3.6.2", "3.6.3"), "fail")
    assert judged(with_job(tmp_path, WEATHER)) == passing | failing


def test_buckling_by_a_laxer_allowable_or_another_rule_is_not_that_of_the_clause(tmp_path):
    lax = with_job(tmp_path, WEATHER + "[[load_case]]\nid = '1-3'\nallowable = 2")
    assert (set(lax.panels["status"]), "3.6.3" in judged(lax)) == ({"pass"}, False)
    assert "3.6.3" not in judged(with_job(tmp_path, WEATHER, rule="abs"))


def test_nothing_passes_under_too_small_a_load(tmp_path):
    """The model has 51 kN/m², and the bow of this ship 64.5."""
    ship = "[s21]\nload_line_length = 200\nposition = 1\nx = 180\nfreeboard = 'less-than-B'\n"
    found = judged(with_job(tmp_path, ship + WEATHER))
    assert (found["2.1"], found["3.1.2"], found["3.1.1"]) == ("fail", "not assessed", "fail")


def test_a_run_of_format_version_1_tells_to_check_again(tmp_path):
    packed = ROOT / "tests" / "fepost" / "store" / "format_1" / "results.h5.gz"
    (tmp_path / "results.h5").write_bytes(gzip.decompress(packed.read_bytes()))
    (plating,) = (row for row in clause_rows(run_of(fepost.load(tmp_path))) if row.number == "3.2")
    assert (plating.status, "Run `fepost check` again" in plating.finding) == ("not checked", True)
