"""The last step of every reader: checked values, in time order, as a `WindData`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from common.engine.arrays import Floats, Times
from common.engine.messages import gettext_noop, refusal
from sizing.engine.analysis.quality import LEAST_STUCK_READINGS, STILL_M_S
from sizing.engine.record import Channel, Kind, WindData
from sizing.readers.cells import coordinate, number
from sizing.readers.document import Document
from sizing.readers.headings import Heading, Role
from sizing.readers.nights import with_dark_nights
from sizing.readers.speeds import in_m_s
from sizing.readers.timeline import DAY_S, usual_step_s

About = dict[str, Any]
"""Fields of `WindData` that describe the record, such as `format` and `stamp_position`."""
Series = tuple[Heading, Floats]

_SUSPECT_MEAN_M_S = 15.0
_BRIGHTEST_W_M2 = 1600


def place(latitude: str, longitude: str, altitude: str = "") -> About:
    """Return what is known of the position. A logger that was never set writes 0, 0."""
    north, east, height = coordinate(latitude, 90), coordinate(longitude, 180), number(altitude)
    if north == 0 and east == 0:
        north, east, height = None, None, height or None
    if height is not None and not -450 < height < 9000:
        height = None
    known = {"latitude_deg": north, "longitude_deg": east, "altitude_m": height}
    return {name: value for name, value in known.items() if value is not None}


def utc_offset(hours: str) -> float | None:
    value = number(hours)
    return value if value is not None and -12 <= value <= 14 else None


def time_series(
    document: Document,
    times: Times,
    speeds: Sequence[Series],
    others: Sequence[Series],
    about: About,
    first_line: int,
    monthly: bool = False,
) -> WindData:
    """Build a `WindData` from checked times and speeds.

    `others` are directions, temperatures and irradiances, as the file has them.
    """
    if (times[1:] < times[:-1]).any():
        order = np.argsort(times, kind="stable")
        times = times[order]
        speeds = [(heading, values[order]) for heading, values in speeds]
        others = [(heading, values[order]) for heading, values in others]
    step_s = usual_step_s(times.view(np.int64))
    if monthly or (step_s and 28 * 86_400 <= step_s <= 31 * 86_400):
        times, step_s, monthly = times.astype("datetime64[M]").astype("datetime64[s]"), None, True
    repeats = int(np.count_nonzero(times[1:] == times[:-1]))
    if 2 * repeats > len(times) and not (monthly or (times.view(np.int64) % DAY_S).any()):
        document.note(
            "wind-no-time-of-day",
            gettext_noop(
                "Each day has several rows, but no time of day was found. If a column contains "
                "the time, give that column the heading “Time”."
            ),
        )
    elif repeats:
        document.note(
            "wind-repeats",
            gettext_noop("Rows that repeat an earlier time are kept: %(count)s in total."),
            count=repeats,
        )
    others = [(h, np.where(np.isin(values, h.missing), np.nan, values)) for h, values in others]
    vanes = [series for series in others if series[0].role is Role.DIRECTION]
    channels = [_channel(document, heading, values, vanes) for heading, values in speeds]
    if not any(channel.readings for channel in channels):
        raise refusal(
            "wind-no-readings",
            gettext_noop(
                "“%(column)s” has no usable reading in the %(count)s rows from line %(line)s: "
                "every speed is missing or impossible."
            ),
            column=channels[0].label,
            count=len(times),
            line=first_line + 1,
        )
    return finish(
        document,
        Kind.MONTHLY_MEANS if monthly else Kind.TIME_SERIES,
        _working(document, channels),
        about
        | {
            "times": times,
            "step_s": step_s,
            "temperature_celsius": _temperature(document, others),
            "irradiance_w_m2": _irradiance(document, others, step_s),
        },
    )


def finish(document: Document, kind: Kind, channels: list[Channel], about: About) -> WindData:
    chosen = document.choices.height_m
    if chosen is not None and all(channel.height_m is None for channel in channels):
        channels = [replace(channel, height_m=chosen) for channel in channels]
    elif chosen is not None and all(channel.height_m != chosen for channel in channels):
        text = gettext_noop(
            "The file states the height of the measurement, so %(height_m)s was not used."
        )
        document.note("wind-height-stated", text, height_m=chosen)
    record = WindData(kind=kind, channels=tuple(channels), **about)
    lowest = record.lowest()
    if sum(channel.height_m == lowest.height_m for channel in channels) > 1:
        document.note(
            "wind-same-height",
            gettext_noop(
                "Where several anemometers are at the same height, the first is used, for example "
                "“%(column)s”."
            ),
            column=lowest.label,
        )
    if lowest.mean_m_s > _SUSPECT_MEAN_M_S:
        document.note(
            "wind-very-high",
            gettext_noop("A mean of %(mean_m_s)s is very high. Check the unit and the column."),
            mean_m_s=round(lowest.mean_m_s, 1),
        )
    station = " ".join("".join(c for c in record.station if c.isprintable()).split())[:100]
    return with_dark_nights(replace(record, station=station, notes=tuple(document.notes)))


def _channel(document: Document, speed: Heading, values: Floats, vanes: list[Series]) -> Channel:
    speed_m_s = in_m_s(document, speed, values)
    direction = None
    for _, angles in sorted(vanes, key=lambda v: abs((v[0].height_m or 0) - (speed.height_m or 0))):
        known = (angles >= 0) & (angles <= 360) & (speed_m_s != 0)
        if known.any():
            direction = np.where(known, np.where(angles == 360, 0, angles), np.nan)
            break
    return Channel(speed.label, speed.height_m, speed_m_s, direction)


def _working(document: Document, channels: list[Channel]) -> list[Channel]:
    """Drop the channels with no sensor connected, which read blank, zero or an offset."""
    working = [channel for channel in channels if (channel.speed_m_s > 0).any()]
    if turning := [channel for channel in working if not _at_rest(channel)]:
        working = turning
    elif working:
        text = gettext_noop("The speed never changes from %(speed_m_s)s. Check the anemometer.")
        document.note("wind-never-turned", text, speed_m_s=round(working[0].mean_m_s, 2))
    else:
        document.note("wind-all-calm", gettext_noop("Every reading is zero. Check the anemometer."))
        return [channel for channel in channels if channel.readings]
    for channel in channels:
        if channel not in working:
            document.note(
                "wind-dead-channel",
                gettext_noop("“%(column)s” is ignored, because it shows no wind at all."),
                column=channel.label,
            )
    return working


def _at_rest(channel: Channel) -> bool:
    """Return whether a channel reads only its logger's offset, as a stopped cup does."""
    fastest = np.nanmax(channel.speed_m_s)
    if fastest >= STILL_M_S or channel.readings < LEAST_STUCK_READINGS:
        return False
    return bool(np.nanmin(channel.speed_m_s) == fastest)


def _left_out(document: Document, heading: Heading) -> None:
    document.note(
        "wind-extra-without-unit",
        gettext_noop("“%(column)s” is ignored, because its unit is not clear."),
        column=heading.label,
    )


def _temperature(document: Document, others: Sequence[Series]) -> Floats | None:
    found = [series for series in others if series[0].role is Role.TEMPERATURE]
    for heading, values in sorted(found, key=lambda series: series[0].height_m or 0):
        if heading.unit is None:
            _left_out(document, heading)
            continue
        if heading.unit.startswith("0.1"):
            values = values / 10
        if heading.unit.endswith("F"):
            values = np.where(values <= -99, np.nan, (values - 32) / 1.8)
        elif heading.unit.endswith("K"):
            values = values - 273.15
        if (possible := (values > -90) & (values < 65)).any():
            return np.where(possible, values, np.nan)
    return None


def _irradiance(document: Document, others: Sequence[Series], step_s: int | None) -> Floats | None:
    for heading, values in others:
        if heading.role is not Role.IRRADIANCE:
            continue
        seconds = heading.energy and (heading.energy[1] or step_s)
        if not heading.energy or not seconds:
            _left_out(document, heading)
            continue
        watts = values * (heading.energy[0] / seconds)
        # Pyranometers read a little below zero at night.
        if (possible := (watts > -20) & (watts < _BRIGHTEST_W_M2) & (values > -99)).any():
            return np.where(possible, np.maximum(watts, 0), np.nan)
    return None
