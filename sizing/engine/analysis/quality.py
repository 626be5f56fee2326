"""Detecting readings that a working instrument is unlikely to give.

The limits are model-estimated.
"""

from collections.abc import Iterator

import numpy as np

from common.engine.arrays import Flags, Floats
from common.engine.messages import Message, gettext_noop
from sizing.engine.analysis.series import runs
from sizing.engine.record import Channel, WindData

STUCK_HOURS = 18
STILL_HOURS = 72
STUCK_VANE_HOURS = 48
LEAST_STUCK_READINGS = 7
STILL_M_S = 0.5
"""A cup at rest reads its logger's offset, which is below this."""
SPIKE_M_S = 20.0

READERS_FLAGS = frozenset(
    {
        "wind-all-calm",
        "wind-daily-components",
        "wind-dates-both-orders",
        "wind-dates-doubtful",
        "wind-dates-swapped",
        "wind-dates-two-styles",
        "wind-dead-channel",
        "wind-impossible",
        "wind-never-turned",
        "wind-no-time-of-day",
        "wind-very-high",
    }
)
"""The readers' notes that tell of a fault, and not of an assumption."""


def _unchanging(data: WindData, values: Floats, least_hours: float) -> Flags:
    """Flag the readings in long runs of one value. A gap of over two readings ends a run."""
    found = np.zeros(values.size, bool)
    valid = np.flatnonzero(~np.isnan(values))
    if data.step_s is None or not valid.size:
        return found
    seconds = data.times[valid].astype(np.int64)
    first, last = runs((np.diff(values[valid]) == 0) & (np.diff(seconds) <= 3 * data.step_s))
    counts = last - first + 1
    long = seconds[last] - seconds[first] + data.step_s >= least_hours * 3600
    found[valid] = np.repeat(long & (counts >= LEAST_STUCK_READINGS), counts)
    return found


def stuck(data: WindData, channel: Channel) -> Flags:
    speeds = channel.speed_m_s
    turning = _unchanging(data, speeds, STUCK_HOURS) & (speeds >= STILL_M_S)
    return turning | _unchanging(data, speeds, STILL_HOURS)


def spikes(data: WindData, channel: Channel) -> Flags:
    """Flag single readings that are far above both of their neighbours."""
    speeds = channel.speed_m_s
    found = np.zeros(speeds.size, bool)
    found[1:-1] = speeds[1:-1] - np.maximum(speeds[:-2], speeds[2:]) > SPIKE_M_S
    return found


def flags(data: WindData, channel: Channel) -> Iterator[Message]:
    if data.step_s is None:
        return
    checks = [
        (
            "stuck-speed",
            gettext_noop(
                "The anemometer may have been stuck. The speed does not change for long periods: "
                "%(stuck_hours)s in total, first on %(day)s."
            ),
            stuck(data, channel),
        ),
        (
            "spike",
            gettext_noop(
                "Some single readings are more than %(leap_m_s)s higher than the readings before "
                "and after them: %(count)s in total, first on %(day)s."
            ),
            spikes(data, channel),
        ),
    ]
    if channel.direction_deg is not None:
        text = gettext_noop(
            "The wind vane may have been stuck. The direction does not change for long periods: "
            "%(stuck_hours)s in total, first on %(day)s."
        )
        checks.append(
            ("stuck-vane", text, _unchanging(data, channel.direction_deg, STUCK_VANE_HOURS))
        )
    for code, text, found in checks:
        if count := int(found.sum()):
            values = {
                "count": count,
                "stuck_hours": round(count * data.step_s / 3600),
                "leap_m_s": round(SPIKE_M_S),
                "day": str(data.times[found.argmax()].astype("datetime64[D]")),
            }
            yield Message(code, text, values)
