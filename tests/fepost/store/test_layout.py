"""The names in results.h5 are the store's own, whatever the records call their fields."""

from dataclasses import fields, make_dataclass

import numpy as np
import pytest

import fepost
from fepost.commands.check.result import run_of
from fepost.store import layout
from fepost.store.records import PanelResults
from readers.common.arrays import by_column, take
from tests.support.paths import cover


@pytest.mark.parametrize("kind", layout._NAMES, ids=lambda kind: kind.__name__)
def test_every_field_of_a_stored_record_is_listed(kind):
    apart = {"rule", "own", "loads"} if kind is PanelResults else set()
    listed = layout.fields_by_name(kind).values()
    assert sorted(listed) == sorted({field.name for field in fields(kind)} - apart)


def test_a_renamed_field_keeps_its_name_in_the_file(monkeypatch):
    kind = make_dataclass("Renamed", ["length", "b"])
    monkeypatch.setitem(layout._NAMES, kind, "a=length b")
    assert layout.stored(kind(3200, 600)) == {"a": 3200, "b": 600}
    assert layout.restored(kind, {"a": 3200, "b": 600}) == kind(3200, 600)


def test_results_come_back_as_they_were_made(tmp_path):
    made = fepost.check(*cover("untidy"), yield_stress=355, rule="s35,classnk", out=tmp_path)
    run, rows = run_of(tmp_path), slice(30, 50)
    for rule, found in run_of(made).governing.items():
        assert found.own.keys() == run.governing[rule].own.keys()
        by_column(np.testing.assert_array_equal, found, run.governing[rule])
        some = take(run.results(rule, 1), rows)
        by_column(np.testing.assert_array_equal, some, run.results(rule, 1, rows))
