"""ERA5 and ERA5-Land as CSV, from the Climate Data Store or from a NetCDF file's table."""

from dataclasses import replace

import numpy as np

from common.engine.arrays import Floats
from common.engine.messages import Message, gettext_noop
from sizing.engine.record import STAMP_AT_END, Kind, WindData
from sizing.readers.assemble import About
from sizing.readers.components import checked_for_means, with_components
from sizing.readers.document import Document
from sizing.readers.headings import Role
from sizing.readers.series import read_series
from sizing.readers.table import WindTable, key, table_with

_HOUR_S, _DAY_S = 3600, 86_400
_MOST_IN_AN_HOUR_J_M2 = 5.1e6
"""The sun gives no more than this above the atmosphere."""
ROUNDING_J_M2 = 1000
_WINDS = (("u10", "v10"), ("u100", "v100"), ("si10",))
_MARKS = ("valid_time", "expver", "t2m", "ssrd", "fg10", "i10fg")
ABOUT: About = {
    "format": "ERA5",
    "measured": False,
    "utc_offset_hours": 0.0,
    "stamp_position": STAMP_AT_END,
}
KNOWN = {
    "latitude": "latitude",
    "longitude": "longitude",
    "si10": "speed 10 m (m/s)",
    "fg10": "gust",
    "i10fg": "gust",
    "t2m": "temperature (K)",
    # True of monthly means. `with_hourly_sun` corrects it for the others.
    "ssrd": "global radiation (J/m2/day)",
}


def read(document: Document) -> WindData | None:
    table = next(filter(None, (table_with(document, *names) for names in _WINDS)), None)
    if table is None or not _is_era5(table):
        return None
    # Where both are given, "time" is the start of the forecast.
    stamp = "time" if table.index("valid_time") is None else "valid_time"
    headings = [
        replace(found, unit="m/s", by_convention=True) if found.role is Role.SPEED else found
        for found in with_components(table, table.described(KNOWN | {stamp: "time"}))
    ]
    return with_hourly_sun(checked_for_means(read_series(table, headings, ABOUT), headings))


def _is_era5(table: WindTable) -> bool:
    """Return whether a table is ERA5's.

    Other models have u10 and v10 too, and a speed of the user's own is not ERA5's.
    """
    speeds = (key(found.label) for found in table.headings() if found.role is Role.SPEED)
    own_speed = any(not name.startswith("v") for name in speeds)
    return any(table.index(mark) is not None for mark in _MARKS) and not own_speed


def with_hourly_sun(record: WindData) -> WindData:
    """Convert ERA5's accumulated radiation to irradiance.

    ERA5 sums the radiation over the hour before each stamp, and ERA5-Land since 00 UTC.
    """
    if record.irradiance_w_m2 is None or record.kind is Kind.MONTHLY_MEANS:
        return record
    if (record.step_s or _DAY_S) >= _DAY_S:
        text = gettext_noop(
            "The solar radiation is ignored, because the period that each value covers is not "
            "clear."
        )
        note = Message("wind-sun-unclear", text)
        return replace(record, irradiance_w_m2=None, notes=(*record.notes, note))
    joules, seconds = record.irradiance_w_m2 * _DAY_S, record.times.astype(np.int64)
    # The sum at 00:00 is that of the whole day before.
    since_midnight = (seconds - 1) % _DAY_S + 1
    elapsed = np.diff(seconds, prepend=seconds[0] - _DAY_S)
    same_day = (elapsed < since_midnight) & (elapsed > 0)
    gained = np.where(same_day, np.diff(joules, prepend=0), joules)
    if not _runs_on(joules, gained[same_day], record.step_s):
        return replace(record, irradiance_w_m2=joules / _HOUR_S)
    span_s = np.where(same_day, elapsed, since_midnight)
    watts = np.where(span_s <= (record.step_s or 0), np.maximum(gained, 0) / span_s, np.nan)
    text = gettext_noop(
        "The solar radiation is accumulated over each day, so the differences between its values "
        "are used."
    )
    notes = (*record.notes, Message("wind-sun-summed", text))
    return replace(record, irradiance_w_m2=watts, notes=notes)


def _runs_on(joules: Floats, gained: Floats, step_s: int | None) -> bool:
    """Whether the values are running sums: too much for an hour, or never falling in a day."""
    whole_day = step_s == _HOUR_S and len(gained) >= 23
    rising = whole_day and not (gained < -ROUNDING_J_M2).any()
    return rising or bool(np.nanmax(joules) > _MOST_IN_AN_HOUR_J_M2)
