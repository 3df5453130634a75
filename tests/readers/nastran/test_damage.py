"""Seeded cutting and corruption. A changed digit gives another valid file, and goes unnoticed."""

import contextlib

import numpy as np
import pytest

from readers.common.errors import InputError
from tests.support.nastran_models import assert_same_model, cases_in, model_in
from tests.support.paths import cover, shared

MIXED = "real/nastran/static_solid_shell_bar/static_solid_shell_bar"
SOURCES = {
    "deck": lambda: cover("double_skin")[0],
    "op2": lambda: cover("double_skin")[1],
    "op2 with its model": lambda: shared(f"{MIXED}.op2"),
    "hdf5": lambda: shared(f"{MIXED}.h5"),
}


def reader_for(source):
    """A function that reads a copy of the file to its last value."""
    deck = model_in(SOURCES["deck"]()) if source == "op2" else None

    def read(path):
        model = deck or model_in(path)
        cases = model.load_cases if source == "deck" else cases_in(path, model).values()
        fields = [(c.stress, c.pressure, c.beam_stress, c.displacements) for c in cases]
        return model, [field() for own in fields for field in own if field]

    return read


@pytest.mark.parametrize("source", SOURCES)
def test_a_cut_file_is_refused(tmp_path, source):
    data, read = SOURCES[source]().read_bytes(), reader_for(source)
    random = np.random.default_rng(1)
    for size in [*random.integers(1, len(data) - 1, 20), *range(1, 150, 13), len(data) - 4]:
        (tmp_path / "cut").write_bytes(data[:size])
        with pytest.raises(InputError, match="cut"):  # the message names the file
            read(tmp_path / "cut")


@pytest.mark.parametrize("source", SOURCES)
def test_corruption_ends_in_a_result_or_a_refusal(tmp_path, source):
    data, read = SOURCES[source]().read_bytes(), reader_for(source)
    random, refused = np.random.default_rng(2), 0
    for number in range(25):
        damaged = bytearray(data)
        for at in random.integers(0, len(data) - 40, 4):
            count = random.integers(1, 40)
            damaged[at : at + count] = random.bytes(count)
        (path := tmp_path / f"damaged{number}").write_bytes(damaged)
        try:
            read(path)
        except InputError:
            refused += 1
    assert refused


@pytest.mark.parametrize("source", ["deck", "op2", "op2 with its model"])
def test_a_hole_of_zeros_or_a_lost_block_changes_no_result(tmp_path, source):
    data, read = SOURCES[source]().read_bytes(), reader_for(source)
    model, values = read(SOURCES[source]())
    random = np.random.default_rng(3)
    for number, at in enumerate(random.integers(0, len(data) - 4096, 20)):
        filling = bytes(4096) if number % 2 or source == "deck" else b""
        (path := tmp_path / f"holed{number}").write_bytes(data[:at] + filling + data[at + 4096 :])
        with contextlib.suppress(InputError):
            found_model, found = read(path)
            assert_same_model(found_model, model)
            np.testing.assert_equal(found, values)
