import pytest
from hypothesis import given
from hypothesis import strategies as st

from fepost.commands.explain.api import explain
from fepost.commands.explain.plate import outcome
from fepost.rules import RULE_NAMES
from fepost.writers.sheet.spelling import spelt_out
from fepost.writers.sheet.text import render
from tests.support.tables import DECK

CODE_PAGES = ("cp1252", "cp437", "cp850", "cp932", "cp1251", "ascii")


@pytest.mark.parametrize(
    ("text", "spelt"),
    [
        ("σx ≤ λ_c", "sigma_x <= lambda_c"),
        ("10⁻⁶ mm⁴, N/mm²", "10^-6 mm^4, N/mm²"),
        ("½ ℓ", "½ l"),
        ("⅓ λ\u0304", "1/3 lambda_bar"),
        ("船\x1b[0m", "\\u8239 [0m"),
    ],
)
def test_spelling_on_the_western_code_page(text, spelt):
    assert spelt_out(text, "cp1252") == spelt


@given(st.text(), st.sampled_from(CODE_PAGES))
def test_any_text_fits_without_a_question_mark(text, encoding):
    assert b"?" not in spelt_out(text.replace("?", ""), encoding).encode(encoding)


@pytest.mark.parametrize("rule", RULE_NAMES)
def test_every_symbol_of_a_rule_has_a_spelling_and_fits_the_width(rule):
    sheet = explain(DECK, rule=rule)
    for width, encoding in ((120, "cp1252"), (79, "cp437"), (40, "ascii")):
        text = render(sheet, width, encoding)
        assert not {*b"?\\"} & {*text.encode(encoding)}
        assert max(map(len, text.splitlines())) <= width


def test_a_narrow_failure_shows_in_the_digits():
    assert "η = 0.80002 > 0.8" in outcome("fail", 0.80002, 0.8, "plate")
