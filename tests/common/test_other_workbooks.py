""".xls and .ods. LibreOffice 7.4 saved the files in workbooks/, whose values are made up."""

import io
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from common.engine.limits import MB
from common.engine.messages import InputError
from common.spreadsheets import Column, read_table
from exchange.engine import site_columns
from sizing.readers import read_wind
from sizing.readers.choices import Choices
from tests.limits import files

WORKBOOKS = Path(__file__).parent / "workbooks"
COLUMNS = [
    Column("name", required=True),
    Column("people", "number"),
    Column("date", "date"),
    Column("done", "flag"),
]
both = pytest.mark.parametrize("ending", ["xls", "ods"])


def survey(ending):
    return (WORKBOOKS / f"survey.{ending}").read_bytes()


def rows(ending, *more):
    return read_table(survey(ending), [*COLUMNS, *more], MB, 10).rows


@both
def test_a_table_under_a_title_keeps_its_values_and_row_numbers(ending):
    assert {row.line: row.values for row in rows(ending)} == {
        5: {"name": "École", "people": 1200, "date": date(2025, 3, 4), "done": True},
        6: {"name": "水井 7", "date": date(2025, 12, 31), "done": False},
        7: {"name": "1042", "people": 80},
    }


@both
def test_a_formula_gives_its_result(ending):
    lifts = [row.values.get("lift") for row in rows(ending, Column("lift", "number"))]
    assert lifts == [Decimal("12.5"), 30, None]


def test_an_error_in_a_cell_is_named():
    ((key, message),) = rows("ods", Column("lift", "number"))[2].problems
    assert (key, message.values["typed"]) == ("lift", "#DIV/0!")


def test_a_percentage_is_read_as_shown_or_named_as_unclear():
    interest = Column("interest_percent", "number")
    read = [
        (row.values[interest.key], row.units[interest.key]) for row in rows("ods", interest)[:2]
    ]
    assert read == [(5, "%"), (Decimal("12.5"), "%")]
    with pytest.raises(InputError, match=r"0\.05 could mean 0\.05% or 5%"):
        rows("xls", interest)


def test_the_percentages_of_a_sheet_of_sites_are_known_as_such():
    (interest,) = (c.key for c in site_columns.COLUMNS if "interest" in c.key)
    with pytest.raises(InputError, match="could mean"):
        read_table(survey("xls"), site_columns.COLUMNS, MB, 10, {1: "name", 4: interest})


@both
def test_wind_with_times_up_to_midnight_even_in_a_zip(ending):
    record = read_wind(io.BytesIO(files.zipped({"a": [survey(ending)]})), Choices(sheet="Wind"))
    assert record.mean_m_s() == 5.5
    # A stamp of 24:00 shows that each ends its interval, and a record keeps the starts.
    assert list(map(str, record.times[::2])) == ["2024-01-02T23:30:00", "2024-01-02T23:50:00"]


@both
def test_a_file_that_is_cut_short(ending):
    with pytest.raises(InputError, match="damaged"):
        read_table(survey(ending)[:2000], COLUMNS, MB, 10)
