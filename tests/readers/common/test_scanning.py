import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from readers.common import scanning
from readers.common.scanning import character_rows, follow_chain, real_numbers, whole_numbers


def fields(texts):
    return character_rows("".join(f"{text}\n" for text in texts).encode(), len(texts[0]))


@given(st.lists(st.floats(-1e30, 1e30), min_size=1), st.sampled_from(["13.5E", "24.14E", "16.8g"]))
def test_real_numbers_are_those_that_python_reads(values, layout):
    texts = [f"{value:{layout}}" for value in values]
    np.testing.assert_allclose(real_numbers(fields(texts)), list(map(float, texts)), rtol=1e-15)


def test_fortran_spellings_and_blanks():
    assert real_numbers(fields(["1.5D+02 ", " 1.0-100", "        "])).tolist() == [150, 1e-100, 0]
    assert whole_numbers(fields(["  12", "-3  ", "    "])).tolist() == [12, -3, 0]


@pytest.mark.parametrize("text", ["1 2", "1.5", "NaN", "x"])
def test_what_is_no_whole_number_is_an_error(text):
    with pytest.raises(ValueError, match=r"convert|whole|finite"):
        whole_numbers(fields([text]))


@given(st.lists(st.integers(-1, 12), max_size=60))
def test_a_chain_is_followed_as_a_loop_would(lengths):
    starts, at = [], 0
    while at < len(lengths):
        starts.append(at)
        at = at + lengths[at] if lengths[at] > 0 else len(lengths)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(scanning, "_CHAIN_WINDOW", 7)
        assert follow_chain(np.array(lengths, int)).tolist() == starts
