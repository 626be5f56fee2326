"""A wind record's statistics, as the JSON that is stored with it.

A statistic is None if the record lacks the data for it.
"""

from dataclasses import asdict
from typing import Any

import numpy as np

from common.engine.arrays import Floats
from sizing.engine.analysis.quality import READERS_FLAGS, flags
from sizing.engine.analysis.series import means_by, runs
from sizing.engine.hydraulics import DAYS_IN_MONTH, SECONDS_PER_DAY
from sizing.engine.record import Channel, Kind, WindData, month_of
from sizing.engine.site_wind import (
    LEAST_DAYS_IN_MONTH,
    days_of_readings,
    has_hours,
    one_for_each_height,
)
from sizing.engine.weibull import WeibullFit, fit_weibull

SECTORS = 12
ROSE_LIMITS_M_S = (3, 6)
LULL_M_S = 3.0
"""About where a wind pump starts."""
SPELL_LIMITS_HOURS = (6, 12, 24, 48, 96, 168)
FASTEST_CLASS_M_S = 40

Json = dict[str, Any]


def summarise(data: WindData) -> Json:
    return {
        "station": data.station,
        "altitude_m": data.altitude_m,
        "notes": [asdict(note) for note in data.notes if note.code not in READERS_FLAGS],
        "flags": [asdict(note) for note in data.notes if note.code in READERS_FLAGS],
        "temperature_celsius": (
            None
            if data.temperature_celsius is None
            else data.monthly_means(data.temperature_celsius)
        ),
        "heights": [_of_channel(data, channel) for channel in one_for_each_height(data)],
    }


def _of_channel(data: WindData, channel: Channel) -> Json:
    return {
        "height_m": channel.height_m,
        "label": channel.label,
        "mean_m_s": channel.mean_m_s,
        "readings": channel.readings,
        "missing": channel.missing,
        "months": months(data, channel),
        "histogram": histogram(data, channel),
        "daily_cycle_m_s": daily_cycle_m_s(data, channel),
        "rose": rose(channel),
        "spells": calm_spells(data, channel),
        "years": years(data, channel),
        "flags": [asdict(flag) for flag in flags(data, channel)],
    }


def months(data: WindData, channel: Channel) -> list[Json]:
    """Return each calendar month's mean speed and coverage, over all the years."""
    days = days_of_readings(data, channel)
    spanned: Any = np.zeros(12)
    if data.step_s or (data.kind is Kind.MONTHLY_MEANS and not data.typical_year):
        first, last = data.times[[0, -1]].astype("datetime64[M]")
        edges = np.arange(first, last + 2)
        index = month_of(edges[:-1])
        lengths = np.diff(edges.astype("datetime64[D]")).astype(float)
        spanned = np.bincount(index, lengths if data.step_s else np.take(DAYS_IN_MONTH, index), 12)
    counted = spanned.any() or any(part.hours and part.month for part in channel.distributions)
    return [
        {
            "month": month + 1,
            "mean_m_s": mean,
            "days": days[month] if counted else None,
            "coverage_percent": (
                min(100.0, 100 * days[month] / float(spanned[month])) if spanned[month] else None
            ),
            "enough": mean is not None and days[month] >= LEAST_DAYS_IN_MONTH,
        }
        for month, mean in enumerate(data.monthly_mean_m_s(channel))
    ]


def histogram(data: WindData, channel: Channel) -> Json | None:
    """Return the share of time in each class of 1 m/s, measured and by the Weibull fit."""
    if data.kind is Kind.MONTHLY_MEANS:
        return None
    speeds = _spread_over_classes(channel) if channel.distributions else channel.speed_m_s
    speeds = speeds[~np.isnan(speeds)]
    shares = np.bincount(np.minimum(speeds, FASTEST_CLASS_M_S).astype(int)) / speeds.size
    fit = fit_weibull(speeds)
    return {
        "percent": (100 * shares).tolist(),
        "fit": fit and asdict(fit),
        "fitted_percent": fit and (100 * _fitted_shares(fit, shares.size)).tolist(),
    }


def _spread_over_classes(channel: Channel) -> Floats:
    """Speeds that stand for a distribution, spread evenly within each of its classes."""
    weights = np.array([part.hours or 1 for part in channel.distributions])
    speeds = []
    for part, count in zip(channel.distributions, 20_000 * weights / weights.sum(), strict=True):
        quantiles = (np.arange(round(count)) + 0.5) / max(1, round(count))
        speeds.append(np.interp(quantiles, np.append(0, part.shares.cumsum()), part.edges_m_s))
    return np.concatenate(speeds)


def _fitted_shares(fit: WeibullFit, classes: int) -> Floats:
    above = np.exp(-((np.arange(classes + 1) / fit.scale_m_s) ** fit.k))
    shares = -(1 - fit.calm_share) * np.diff(above)
    shares[0] += fit.calm_share
    return shares


def daily_cycle_m_s(data: WindData, channel: Channel) -> list[tuple[int, float]] | None:
    """The mean in each hour of the record's own clock."""
    if not has_hours(data):
        return None
    hours, means = means_by(data.times.astype(np.int64) // 3600 % 24, channel.speed_m_s)
    return list(zip(hours.tolist(), means.tolist(), strict=True))


def rose(channel: Channel) -> Json | None:
    """Return the share of time by sector, in one row or one row for each speed class.

    ROSE_LIMITS_M_S bounds the classes.
    """
    if channel.distributions:
        whole = channel.distributions[0]
        if whole.sector_shares is None or len(channel.distributions) > 1:
            return None
        count = whole.sector_shares.size
        centres = whole.first_sector_deg + np.arange(count) * 360 / count
        return {"sectors_deg": centres.tolist(), "percent": [(100 * whole.sector_shares).tolist()]}
    if channel.direction_deg is None:
        return None
    known = ~np.isnan(channel.direction_deg) & (channel.speed_m_s > 0)
    if not known.any():
        return None
    width = 360 / SECTORS
    sector = ((channel.direction_deg[known] + width / 2) // width).astype(int) % SECTORS
    band = np.digitize(channel.speed_m_s[known], ROSE_LIMITS_M_S)
    counts = np.bincount(band * SECTORS + sector, minlength=(len(ROSE_LIMITS_M_S) + 1) * SECTORS)
    return {
        "sectors_deg": (np.arange(SECTORS) * width).tolist(),
        "percent": (100 * counts.reshape(-1, SECTORS) / known.sum()).tolist(),
    }


def calm_spells(data: WindData, channel: Channel) -> Json | None:
    """How many spells below LULL_M_S fall in each class of length. A gap ends a spell."""
    if data.step_s is None or data.step_s > SECONDS_PER_DAY:
        return None
    step_s = max(data.step_s, 3600)
    steps, means = means_by(data.times.astype(np.int64) // step_s, channel.speed_m_s)
    calm = steps[means < LULL_M_S]
    first, last = runs(np.diff(calm) == 1)
    hours = (last - first + 1)[: calm.size] * step_s / 3600
    classes = np.digitize(hours, SPELL_LIMITS_HOURS)
    return {
        "counts": np.bincount(classes, minlength=len(SPELL_LIMITS_HOURS) + 1).tolist(),
        "longest_hours": float(hours.max(initial=0)),
    }


def years(data: WindData, channel: Channel) -> Json | None:
    """The means of two or more calendar years that have enough readings in every month."""
    if data.typical_year or data.kind is Kind.DISTRIBUTION:
        return None
    stamps = data.times.astype("datetime64[M]").astype(np.int64)
    read, means = means_by(stamps, channel.speed_m_s)
    if data.step_s:
        valid = ~np.isnan(channel.speed_m_s)
        # Repeated stamps and extra reports within one step add no coverage.
        steps = data.times[valid].astype(np.int64) // data.step_s
        of_steps = stamps[valid][np.unique(steps, return_index=True)[1]]
        counts = np.searchsorted(of_steps, read, "right") - np.searchsorted(of_steps, read)
        enough = counts * data.step_s >= LEAST_DAYS_IN_MONTH * SECONDS_PER_DAY
        read, means = read[enough], means[enough]
    found, counts = np.unique(read // 12, return_counts=True)
    whole = found[counts == 12]
    if whole.size < 2:
        return None
    yearly = np.average(means[np.isin(read // 12, whole)].reshape(-1, 12), 1, DAYS_IN_MONTH)
    return {
        "years": (whole + 1970).tolist(),
        "means_m_s": yearly.tolist(),
        "spread_percent": float(100 * yearly.std(ddof=1) / (yearly.mean() or 1)),
    }
