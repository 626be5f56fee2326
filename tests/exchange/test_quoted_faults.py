"""A refusal quotes what was typed, but never so much of it that it hides the cause."""

import pytest

from common.engine.messages import InputError
from common.engine.validation import validate
from exchange.engine.sitefile import parse_site
from sizing.engine.description import Water, WindPump


def refusal(read, *arguments):
    with pytest.raises(InputError) as error:
        read(*arguments)
    return error.value.problems[0].message.values


@pytest.mark.parametrize("length", [119, 120, 5000])
def test_a_faulty_line_is_quoted_up_to_120_characters(length):
    quoted = refusal(parse_site, b"format = 1\n  " + b"x" * length + b"\nname = 'A'")["line"]
    assert quoted == "→ " + "x" * min(length, 120)


def test_a_long_format_or_type_is_cut():
    assert refusal(parse_site, b"format = " + b"7" * 30)["found"] == "7" * 20
    assert refusal(validate, WindPump, {"type": "x" * 500})["typed"] == "x" * 40


@pytest.mark.parametrize(
    ("typed", "nearest"), [("drawdwn_m", "drawdown_m"), ("min", "min_storage_days")]
)
def test_an_unknown_key_is_told_the_nearest(typed, nearest):
    tables = {"demand_m3_per_day": 1, "pumping_height_m": 1, typed: 1}
    assert refusal(validate, Water, tables)["nearest"] == nearest
