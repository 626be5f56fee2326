"""A wind record as a site's `[wind]` table."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from common.engine.messages import gettext_noop, refusal
from sizing.engine.hydraulics import DAYS_IN_MONTH, DAYS_PER_YEAR, SECONDS_PER_DAY
from sizing.engine.record import Channel, Kind, WindData, month_of
from sizing.engine.weibull import fit_weibull

LEAST_DAYS_IN_MONTH = 10
"""A month needs readings worth this many days, pooled over the years, to be used for sizing."""
MOST_CALM_PERCENT = 95.0
LONGEST_STEP_WITH_HOURS_S = 6 * 3600


def has_hours(data: WindData) -> bool:
    """Return whether a record has readings through the day, and not only means."""
    return data.step_s is not None and data.step_s <= LONGEST_STEP_WITH_HOURS_S


def one_for_each_height(data: WindData) -> list[Channel]:
    """The channels that a site can take, from the lowest."""
    heights = sorted({c.height_m for c in data.channels if c.height_m is not None})
    return [data.nearest(height) for height in heights] or [data.lowest()]


def days_of_readings(data: WindData, channel: Channel) -> list[float]:
    """How many days of valid readings each calendar month has, pooled over the years."""
    if data.kind is Kind.DISTRIBUTION:
        hours = {part.month: part.hours for part in channel.distributions}
        return [
            (hours[month] or 24 * days) / 24 if month in hours else 0
            for month, days in enumerate(DAYS_IN_MONTH, 1)
        ]
    times = data.times[~np.isnan(channel.speed_m_s)]
    if data.step_s is None:
        counts = np.bincount(month_of(np.unique(times)), minlength=12)
        return [float(days) for days in counts * DAYS_IN_MONTH]
    # Repeated stamps and extra reports within one step add no coverage.
    steps = np.unique(times.astype(np.int64) // data.step_s) * data.step_s
    counts = np.bincount(month_of(steps.astype("datetime64[s]")), minlength=12)
    # A reading every few hours stands for the hours around it.
    return [float(days) for days in counts * data.step_s / SECONDS_PER_DAY]


def usable_monthly_means(data: WindData, channel: Channel) -> list[float | None]:
    """The monthly means, with None for each month that has too little data to trust."""
    pairs = zip(data.monthly_mean_m_s(channel), days_of_readings(data, channel), strict=True)
    return [mean if days >= LEAST_DAYS_IN_MONTH else None for mean, days in pairs]


def wind_table(data: WindData, hub_height_m: float) -> dict[str, Any]:
    """The keys of `[wind]` that a record replaces, from its height nearest the hub."""
    channel = data.nearest(hub_height_m)
    means = usable_monthly_means(data, channel)
    if not any(mean is not None for mean in means):
        text = gettext_noop(
            "Sizing needs at least %(least_days)s of readings in a month, and no month has that "
            "many."
        )
        if data.kind is Kind.DISTRIBUTION:
            text = gettext_noop(
                "This file gives only the annual mean wind speed, %(mean_m_s)s, but sizing needs "
                "the mean of each month. Enter monthly means that average to this value."
            )
        raise refusal(
            "no-months",
            text,
            "wind.monthly_mean_m_s",
            least_days=LEAST_DAYS_IN_MONTH,
            mean_m_s=round(channel.mean_m_s, 2),
        )
    return _table(data, channel, means)


def scaled_means(pattern: Sequence[float | None], mean_m_s: float) -> list[float]:
    """A site's monthly means, scaled to the mean of a record that has no months."""
    known = [mean for mean in pattern if mean is not None]
    if len(known) < 12 or not any(known):
        text = gettext_noop(
            "This record gives only the annual mean wind speed, %(mean_m_s)s, but sizing needs "
            "the mean of each month. Save twelve monthly means from a nearby station, then use "
            "the record to scale them."
        )
        raise refusal("no-pattern", text, mean_m_s=round(mean_m_s, 2))
    factor = mean_m_s / float(np.average(known, weights=DAYS_IN_MONTH))
    return [round(mean * factor, 3) for mean in known]


def is_year_only(data: WindData) -> bool:
    return data.kind is Kind.DISTRIBUTION and not any(data.monthly_mean_m_s())


def scaled_wind_table(
    data: WindData, hub_height_m: float, pattern: Sequence[float | None]
) -> dict[str, Any]:
    """Like `wind_table`, for a record of a whole year: the site's own means give the seasons."""
    channel = data.nearest(hub_height_m)
    return _table(data, channel, [*scaled_means(pattern, channel.mean_m_s)])


def _table(data: WindData, channel: Channel, means: list[float | None]) -> dict[str, Any]:
    table: dict[str, Any] = {"monthly_mean_m_s": means, "measured_years": None}
    if not data.typical_year and data.kind is not Kind.DISTRIBUTION:
        table["measured_years"] = round(sum(days_of_readings(data, channel)) / DAYS_PER_YEAR, 2)
    if channel.height_m is not None:
        table["measured_height_m"] = channel.height_m
    if data.roughness_m is not None:
        table["measured_roughness_m"] = max(data.roughness_m, 0.0002)
    return table


def tables_by_height(data: WindData) -> list[dict[str, Any]]:
    """For each height, from the lowest: its keys of `[wind]`, with the shape of its real hours."""
    tables = []
    for channel in one_for_each_height(data):
        means = [mean and round(mean, 3) for mean in usable_monthly_means(data, channel)]
        tables.append(_table(data, channel, means) | _monthly_shapes(data, channel, means))
    return tables


def _monthly_shapes(data: WindData, channel: Channel, means: list[float | None]) -> dict[str, Any]:
    """Return each month's Weibull k and calm share, or the whole record's if unfitted."""
    whole = fit_weibull(channel.speed_m_s) if has_hours(data) else None
    if whole is None:
        return {}
    months = month_of(data.times)
    fits = [
        (fit_weibull(channel.speed_m_s[months == month]) if mean else None) or whole
        for month, mean in enumerate(means)
    ]
    return {
        "weibull_k": [round(fit.k, 2) for fit in fits],
        "calm_percent": [min(round(100 * fit.calm_share, 1), MOST_CALM_PERCENT) for fit in fits],
    }


def horizontal_kwh_m2_per_day(data: WindData) -> list[float] | None:
    """Each month's sunshine on level ground, or None unless all twelve have enough readings."""
    if data.irradiance_w_m2 is None:
        return None
    if min(days_of_readings(data, Channel("", None, data.irradiance_w_m2))) < LEAST_DAYS_IN_MONTH:
        return None
    # Each hour of the day counts once, so that blank nights or midday gaps don't tilt the mean.
    step_s = data.step_s or SECONDS_PER_DAY
    slots = max(1, SECONDS_PER_DAY // max(step_s, 3600))
    valid = ~np.isnan(data.irradiance_w_m2)
    times = data.times[valid]
    slot = times.astype(np.int64) % SECONDS_PER_DAY * slots // SECONDS_PER_DAY
    cells = month_of(times) * slots + slot
    counts = np.bincount(cells, minlength=12 * slots)
    if not counts.all():
        return None
    means_w_m2 = np.bincount(cells, data.irradiance_w_m2[valid]) / counts
    return [round(float(mean) * 24 / 1000, 3) for mean in means_w_m2.reshape(12, slots).mean(1)]
