import pytest
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from common.charts import Axis, Chart, Series, tables
from common.engine.messages import Message
from common.text import quantities
from economics.finance.tags import rounded_percent
from economics.studies.words import QuantityLabel


@pytest.mark.parametrize(
    ("percent", "expected"),
    [
        *[(98.63, "98.6%"), (99.5, "99.5%"), (99.96, "99.96%"), (100.3, "100.3%")],
        *[(99.999999, ">99.9999%"), (0.000001, "<0.0001%"), (0.004, "0.0040%")],
        *[(100.0, "100%"), (0.0, "0%"), (95, "95%"), (45.2, "45%"), (2.46, "2.5%")],
        *[(100 * (0.1 + 0.2) / 0.3, "100%"), (1e-13, "0%")],
    ],
)
def test_a_share_keeps_the_digits_that_set_it_apart_from_all_and_nothing(percent, expected):
    assert quantities.quantity("availability_percent", percent) == expected


@given(st.floats(1e-8, 2), st.sampled_from([(0, 1), (100, -1), (100, 1)]))
def test_no_part_reads_as_the_whole_or_as_nothing(gap, side):
    percent = side[0] + side[1] * gap
    message = Message("share", "%(unmet_percent)s", {"unmet_percent": percent})
    for text in (quantities.say(message), rounded_percent(percent)):
        assert float(text.strip("<>%")) not in (0, 100)


def test_studies_and_the_tables_of_charts_keep_such_digits_too():
    assert QuantityLabel("Met", "met_percent").show(99.96) == "99.96%"
    series = Series(name="Unmet", x=[1, 2, 3], y=[100, 99.96, 0.004])
    chart = Chart(title="Unmet", x=Axis("Month"), y=Axis("Unmet", "unmet_percent"), series=[series])
    assert tables.tables(chart)[0].columns[1] == ["100.0", "99.96", "0.0040"]


def test_it_takes_the_languages_decimal_mark():
    with translation.override("fr"):
        assert quantities.number("availability_percent", 99.5) == "99,5"
