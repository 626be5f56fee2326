"""Columns whose dates were damaged by a spreadsheet, or joined from two files."""

import random
from datetime import date, timedelta

import pytest
from django.core.management import call_command

from sizing.records.stored import store_record
from tests.api import program

DAYS = [date(2023, 1, 1) + timedelta(days=i) for i in range(90)]
ISO, DAY_FIRST, MONTH_FIRST = "%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y"


def table(dates):
    return "Date,Speed (m/s)\n" + "".join(f"{text},4\n" for text in dates)


def mangled(early, late):
    """Day and month are swapped wherever that gives a date."""
    return [
        date(day.year, day.day, day.month).strftime(early) if day.day <= 12 else day.strftime(late)
        for day in DAYS
    ]


def codes(record):
    return {note.code for note in record.notes}


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    "styles", [(ISO, DAY_FIRST), (ISO, MONTH_FIRST), (ISO, ISO), (DAY_FIRST, DAY_FIRST)]
)
def test_swapped_days_are_swapped_back(read, styles, step):
    record = read(table(mangled(*styles)[::step]))
    assert record.times.astype("datetime64[D]").tolist() == DAYS
    (note,) = (note for note in record.notes if note.code == "wind-dates-swapped")
    assert note.values == {"count": 33}


def test_shuffled_rows_in_two_styles_get_a_warning(read):
    dates = mangled(ISO, DAY_FIRST)
    random.Random(1).shuffle(dates)
    assert "wind-dates-doubtful" in codes(read(table(dates)))


@pytest.mark.parametrize(
    "days",
    [
        random.Random(1).sample(DAYS, len(DAYS)),
        sorted(DAYS, key=lambda day: day.strftime(DAY_FIRST)),
        [date(2023, 3, 1), *DAYS[12:31]],
    ],
)
def test_sound_dates_out_of_order_are_left_alone(read, days):
    record = read(table(days))
    assert record.times.astype("datetime64[D]").tolist() == sorted(days)
    assert not record.notes


@pytest.mark.parametrize(
    ("styles", "code"),
    [
        ((ISO, DAY_FIRST), "wind-dates-two-styles"),
        ((DAY_FIRST, MONTH_FIRST), "wind-dates-both-orders"),
    ],
)
def test_two_files_joined(read, styles, code):
    record = read(table(day.strftime(styles[day.month > 1]) for day in DAYS))
    assert record.times.astype("datetime64[D]").tolist() == DAYS
    assert code in codes(record)


def test_both_orders_that_the_rows_do_not_settle(refused):
    message = refused(table(["13/01/2023", "02/03/2023", "04/14/2023"]))
    assert (message.code, message.values) == ("wind-dates-both-orders", {"line": 2, "other": 4})


def test_the_warning_is_on_the_page_in_the_api_and_from_readwind(
    read, world, owner, tmp_path, capsys
):
    text, warning = table(mangled(ISO, DAY_FIRST)), "The day and the month were swapped in 33 rows"
    record = store_record(world.organisation.pk, "Mast", read(text))
    page = owner.get(record.get_absolute_url())
    assert [flag["code"] for flag in page.context["flags"]][:1] == ["wind-dates-swapped"]
    assert warning in page.content.decode()
    assert warning in program(world.people["owner"]).get(f"/wind-records/{record.code}")["notes"][0]
    (tmp_path / "mast.csv").write_text(text)
    call_command("readwind", str(tmp_path / "mast.csv"))
    assert warning in capsys.readouterr().out
