import pytest
from hypothesis import given
from hypothesis import strategies as st

from common.engine.messages import InputError
from common.engine.numbers import parse_number, parse_row

ROW = [5.0, 5.5, 5.5, 5.2, 5.6, 4.7, 3.6, 3.4, 3.6, 4.5, 4.5, 5.0]


@pytest.mark.parametrize(
    ("typed", "number"),
    [
        ("1.5", 1.5),
        (" 1,5 ", 1.5),
        (",9", 0.9),
        ("0,030", 0.03),
        ("1.225", 1.225),
        ("1 234,5", 1234.5),
        ("1\u202f234", 1234),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1234567),
        ("1.234.567", 1234567),
        ("\u22123,5", -3.5),
        ("1e3", 1000),
    ],
)
def test_numbers_as_people_type_them(typed, number):
    assert parse_number(typed) == number


@pytest.mark.parametrize("typed", ["nan", "inf", "1e999", "", "five", "1,2,3", "1,234,5", "1_0"])
def test_what_is_no_number_is_refused(typed):
    with pytest.raises(InputError, match="is not a number"):
        parse_number(typed)


def test_a_comma_before_three_digits_is_not_guessed():
    with pytest.raises(InputError, match=r"could mean 1\.234 or 1234"):
        parse_number("1,234")


@pytest.mark.parametrize("separator", ["\t", ";", "; ", " ", "\n", "\r\n", ", "])
@pytest.mark.parametrize("mark", [".", ","])
def test_rows_with_any_separator_and_decimal_mark(separator, mark):
    assert parse_row(separator.join(str(x).replace(".", mark) for x in ROW) + "\r\n") == ROW


def test_a_row_of_comma_separated_values():
    assert parse_row(",".join(map(str, ROW))) == ROW


def test_empty_cells_keep_their_months():
    assert parse_row("\t2\t3" + "\t" * 9) == [None, 2, 3] + [None] * 9


@given(st.text(alphabet="0123456789.,;-+e \t\n", max_size=30))
def test_any_text_gives_numbers_or_a_refusal(text):
    try:
        row = parse_row(text)
    except InputError:
        return
    assert all(cell is None or abs(cell) < float("inf") for cell in row)
