import gzip

import pytest

from readers.common.errors import InputError
from readers.options import ReadOptions
from readers.reading import read
from tests.support import sesam

TABLE = "element,case,sx,sy,txy\n101,{},1e6,0,0\n"
STATED = ReadOptions("element", "tension-positive")


@pytest.fixture
def model(tmp_path):
    return sesam.write(tmp_path / "T1.FEM", sesam.model_records())


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b" \n", "is empty"),
        (b"Dear colleague,\nthe model follows.", "matches no format"),
        (bytes(range(256)), "matches no format"),
        (gzip.compress(b"GRID"), "compressed. Unpack it"),
        (TABLE.encode(), "results but no model"),
        (b"\x89HDF\r\n\x1a\n" + bytes(99), "model.bin"),
    ],
)
def test_files_that_hold_no_model(tmp_path, data, message):
    (tmp_path / "model.bin").write_bytes(data)
    with pytest.raises(InputError, match=message):
        read(tmp_path / "model.bin")


def test_a_folder_and_a_missing_file(tmp_path):
    for path in (tmp_path, tmp_path / "absent.bdf"):
        with pytest.raises(InputError, match="cannot be read"):
            read(path)


def test_load_cases_join_from_several_files(model, tmp_path):
    tables = [tmp_path / f"{name}.csv" for name in "abc"]
    for path, case in zip(tables, (5, 1, 5), strict=True):
        path.write_text(TABLE.format(case))
    solved = read(model, tables[:2], options=STATED)
    assert [(case.id, case.label) for case in solved.load_cases] == [(1, "sea"), (5, "")]
    assert [case.id for case in solved.unsolved] == [2]
    with pytest.raises(InputError, match=r"c\.csv: load case 5 is also in .*a\.csv"):
        read(model, tables, options=STATED)
