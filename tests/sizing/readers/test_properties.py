"""Whatever the bytes, the readers give a sound record or a clear refusal."""

import re
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from common.engine.messages import InputError
from sizing.engine.record import WindData
from sizing.readers import SPEED_UNITS

SAMPLES = [path.read_bytes() for path in sorted((Path(__file__).parent / "samples").glob("[a-z]*"))]
JUNK = [b"", b"\n", b",", b";", b"\t", b" ", b'"', b"-", b"0", b"-1", b"24", b"1e308", b"1e-320"]
JUNK += [b"9" * 30, b"nan", b"True", b"\xff", b"\0", b"Jan", b"2-3", b"%s", "²٣".encode()]


def assert_sound_or_refused(read, data, **choices):
    try:
        record = read(data, **choices)
    except InputError as error:
        codes, text = [problem.message.code for problem in error.problems], str(error)
    else:
        return assert_sound(record)
    assert text
    assert "wind-unforeseen" not in codes


def assert_sound(record):
    assert (np.diff(record.times) >= np.timedelta64(0)).all()
    for channel in record.channels:
        assert len(channel.speed_m_s) == len(record.times)
        assert 0 <= channel.mean_m_s <= 150
        for classes in channel.distributions:
            assert classes.shares.sum() == pytest.approx(1)
            assert (np.diff(classes.edges_m_s) >= 0).all()
    stored = record.to_bytes()
    again = WindData.from_bytes(stored)
    assert again.monthly_mean_m_s() == record.monthly_mean_m_s()
    assert [str(note) for note in again.notes] == [str(note) for note in record.notes]
    assert again.to_bytes() == stored


@st.composite
def damaged_samples(draw):
    parts = re.split(rb"([,;\t \n])", draw(st.sampled_from(SAMPLES)))
    for _ in range(draw(st.integers(0, 4))):
        start = draw(st.integers(0, len(parts)))
        parts[start : start + draw(st.sampled_from([0, 1, 1, 1, 9, 999]))] = [
            draw(st.sampled_from(JUNK))
        ]
    return b"".join(parts)


@settings(max_examples=600)
@given(damaged_samples(), st.sampled_from([{}, {"unit": "knots"}, {"column": "2", "unit": "m/s"}]))
def test_damaged_samples(read, data, choices):
    assert_sound_or_refused(read, data, **choices)


@given(st.sampled_from([b"", b"\x1f\x8b", b"PK\x03\x04", b"Time,Speed (m/s)\n"]), st.binary())
def test_any_bytes(read, start, data):
    assert_sound_or_refused(read, start + data)


@given(
    tenths=st.lists(st.integers(1, 400), min_size=1, max_size=40),
    start=st.datetimes(datetime(1960, 1, 1), datetime(2040, 1, 1)),
    unit=st.sampled_from(["m/s", "km/h", "knots", "mph"]),
    marks=st.sampled_from([",.", ";,", ";.", "\t,", "|."]),
    spelling=st.sampled_from(["%Y-%m-%d %H:%M", "%d/%m/%Y %H:%M", "%d %b %Y %I:%M %p"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_written_series_comes_back(read, tenths, start, unit, marks, spelling, encoding):
    separator, decimal = marks
    times = [
        start.replace(second=0, microsecond=0) + timedelta(hours=7 * i) for i in range(len(tenths))
    ]
    rows = [f"Période{separator}Vent ({unit})"] + [
        f"{time.strftime(spelling)}{separator}{value // 10}{decimal}{value % 10}"
        for time, value in zip(times, tenths, strict=True)
    ]
    record = read("\r\n".join(rows).encode(encoding), date_order="dmy")
    assert record.times.tolist() == times
    assert record.mean_m_s() == pytest.approx(np.mean(tenths) / 10 * SPEED_UNITS[unit])
