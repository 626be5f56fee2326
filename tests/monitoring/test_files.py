from datetime import datetime, time

import pytest

from common.engine.messages import InputError
from common.spreadsheets import write_xlsx
from monitoring.engine.files import read_readings

MOMENT = datetime(2020, 3, 14, 13, 30)


@pytest.mark.parametrize(
    "content",
    [
        b"date,time,pumped_m3\n2020-03-14,13:30,1200.5",
        "Date;Time;Pumped (m³)\r\n14.03.2020;13h30;1.200,5".encode("utf-16"),
        b'Date and time,Volume pumped in cubic metres\n3/14/2020 1:30 PM,"1,200.5"',
        b"date,pumped m3\n43904.5625,1200.5",
        b"date,time,pumped m3\n43904,0.5625,1200.5",
        b"date,time,pumped m3\n2020-03-14,13.30,1200.5",
        write_xlsx({"Log": [["date", "pumped_m3"], [MOMENT, 1200.5]]}),
        write_xlsx({"Log": [["date", "time", "pumped_m3"], [MOMENT.date(), time(13, 30), 1200.5]]}),
    ],
    ids=range(8),
)
def test_a_reading_as_people_save_it(content):
    (reading,) = read_readings(content).readings.values()
    assert (reading.at, reading.pumped_m3) == (MOMENT, 1200.5)


@pytest.mark.parametrize(
    ("row", "column", "code"),
    [
        ("03/04/2020,9:00,1", "date", "ambiguous-date"),
        ("2020-03,9:00,1", "date", "no-day"),
        (",9:00,1", "date", "missing"),
        ("2020-03-14,25:00,1", "time", "not-a-time"),
        ("2020-03-14,09:00+03:00,1", "time", "not-a-time"),
        ("2020-03-14,9:00,-1", "pumped_m3", "greater_than_equal"),
        ("2020-03-14,9:00,12 l", "pumped_m3", "wrong-unit"),
        ("2020-03-14,9:00,", "pumped_m3", "missing"),
    ],
)
def test_a_fault_names_its_row_and_column(row, column, code):
    (fault,) = read_readings(f"date,time,pumped_m3\n{row}".encode()).faults
    assert (fault.line, fault.column, fault.message.code) == (2, column, code)


def test_each_column_is_read_in_the_unit_of_its_heading():
    content = b"date,Wind run (miles),Pumped [gal],Used in litres,water_level_ft\n2020-03-14,%s"
    file = read_readings(content % b"100,1000 gal,2500,50")
    (reading,) = file.readings.values()
    found = reading.wind_run_km, reading.pumped_m3, reading.used_m3, reading.water_level_m
    assert found == (160.9344, 3.785411784, 2.5, 15.24)
    assert "gallons" in [note.code for note in file.notes]


@pytest.mark.parametrize("heading", ["Pumped", "Water level", "pumped (barrels)", "wind_run_m"])
def test_a_unit_is_never_guessed(heading):
    with pytest.raises(InputError, match="needs a known unit"):
        read_readings(f"date,used_m3,{heading}\n2020-03-14,1,2".encode())


def test_a_line_of_units_a_total_and_a_second_column_of_notes():
    content = b"date,pumped_m3,note,Remarks\n,%s,,\n2020-03-14,5,Greased,checked\nTotal,5,,"
    content += "\nTotal général,5,,".encode()
    file = read_readings(content % b"m3")
    assert file.faults == []
    assert [(r.pumped_m3, r.note) for r in file.readings.values()] == [(5, "Greased; checked")]
    assert [fault.line for fault in read_readings(content % b"gal").faults] == [2]
