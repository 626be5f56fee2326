import json
from io import StringIO

import pytest
from django.core.management import call_command

from economics.engine.conclusions import year_spans
from exchange.engine.sitefile import EXAMPLES_DIR


def appraise(name, *options):
    out = StringIO()
    call_command("appraise", str(EXAMPLES_DIR / f"{name}.toml"), *options, stdout=out)
    return out.getvalue()


def test_appraise_prints_the_farm_s_answer_and_cash_flow():
    text = appraise("farm-no-irrigation")
    assert "Farm: Wind pump is the most profitable: it adds 4,596 LKR a year" in text
    assert ["1", "4,250", "4,754"] in [line.split() for line in text.splitlines()]


@pytest.mark.parametrize(
    ("name", "tables"),
    [
        ("flamengos", []),
        ("farm-equal-benefits", ["farm"]),
        ("hambantota", ["lifecycle"]),
        ("turbine-business", ["electricity"]),
        ("alosaylat", ["ranking"]),
    ],
)
def test_json_has_an_answer_for_each_table(name, tables):
    answers = json.loads(appraise(name, "--json"))["answers"]
    assert list(answers) == tables
    assert all(found["conclusion"] for found in answers.values())


def test_years_are_listed_as_spans():
    assert year_spans([0, 2, 3, 4, 7, 8]) == "0, 2–4, 7–8"
